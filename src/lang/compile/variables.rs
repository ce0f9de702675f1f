//! Compiles the statements that make and change variables.

use std::collections::HashSet;

use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::Use;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::bytecode::program::PathSegment;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::fault::Fault;
use crate::lang::symbols::{Symbol, SymbolKind, name_at};
use crate::lang::syntax::ast::{
    Access, Arithmetic, Assignment, Binding, Expr, ExprKind, Operator, Target,
};
use crate::lang::value::Value;

/// The first term of a sum, and the rest.
type Terms<'e> = (&'e Expr, &'e [(Operator, Expr)]);

impl Compiler<'_> {
    pub(super) fn make_variables(&mut self, Binding { names, value }: &Binding, header: Span) {
        self.check_distinct(names);
        let registers: Vec<_> = names.iter().map(|&name| self.register_for(name)).collect();
        self.note_holders(&registers, value);
        if let [register] = registers[..] {
            self.expression_into(value, register);
        } else {
            let first = self.unpack(value, names.len());
            for (&to, from) in registers.iter().zip((first..).map(Register::temporary)) {
                self.emit(Op::Move { to, from }, value.span);
            }
            self.function.next_local = first;
        }
        for (&name, register) in names.iter().zip(registers) {
            match self.names.variables.get_in_block(name) {
                Some(earlier) => {
                    self.check_remaking(name, earlier);
                    self.note_own(name, earlier.symbol);
                    self.note_use(name, earlier.symbol.name, Use::Change);
                }
                None => self.declare(Symbol { kind: SymbolKind::Variable, name, header }, register),
            }
        }
    }

    fn register_for(&mut self, name: Span) -> Register {
        match self.names.variables.get_in_block(name) {
            // A second `let` in one block changes the first, so functions see one variable.
            Some(earlier) => earlier.register,
            None if self.names.variables.is_top_level() => self.new_static(&Value::Unset),
            None => Register::local(self.reserve(1)),
        }
    }

    /// For names that one value is unpacked into. As in Python, `_` may stand for several.
    pub(super) fn check_distinct(&mut self, names: &[Span]) {
        let mut seen = HashSet::new();
        let mut is_repeated =
            |name: Span| self.source(name) != "_" && !seen.insert(name_at(self.text, name));
        if names.len() > 1
            && let Some(&name) = names.iter().find(|&&name| is_repeated(name))
        {
            let error = Diagnostic::error(format!("`{}` is named twice", brief(self.source(name))));
            self.report(
                error.at(name, "the second time").with_hint("give each value its own name"),
            );
        }
    }

    /// Leaves the parts of a value in `count` new temporaries, and gives the first of those.
    fn unpack(&mut self, value: &Expr, count: usize) -> u32 {
        let first = self.reserve(count as u32);
        match &value.kind {
            // `a, b = b, a` makes no list.
            ExprKind::List(items) if items.len() == count => {
                for (item, to) in items.iter().zip((first..).map(Register::temporary)) {
                    self.expression_into(item, to);
                }
            }
            ExprKind::List(items) => {
                self.skip(value.span, items);
                self.report(
                    Fault::unpack_mismatch(count, items.len(), "these are unpacked").at(value.span),
                );
            }
            _ => {
                let whole = self.expression(value);
                if let Computed::Known(known) = &whole
                    && let Err(fault) = known.unpack(&mut vec![Value::Unset; count])
                {
                    self.report(fault.at(value.span));
                }
                let from = self.register(whole);
                self.emit(Op::Unpack { from, first, count: count as u32 }, value.span);
            }
        }
        self.function.next_local = first + count as u32;
        first
    }

    pub(super) fn assign(&mut self, assignment: &Assignment, span: Span) {
        let Assignment { targets, operator, value } = assignment;
        let [Target { name, path }] = &targets[..] else {
            return self.assign_several(targets, value, span);
        };
        let Some(variable) = self.variable(*name) else {
            self.undeclared(*name, (path.is_empty() && operator.is_none()).then_some(span));
            return drop(self.expression(value));
        };
        if operator.is_none()
            && let Some((first, rest)) = self.growth(*name, path, value)
        {
            return self.grow(variable, path, (first, rest), span);
        }
        let op = match (&path[..], *operator) {
            ([], None) => {
                self.note_holders(&[variable], value);
                self.spend_on(value, vec![variable]);
                return self.expression_into(value, variable);
            }
            ([], Some(operator)) => {
                Op::Arithmetic { operator, to: variable, a: variable, b: self.in_register(value) }
            }
            (_, operator) => {
                let path = self.path(variable, path, self.names.functions.has_side_effects(value));
                Op::Store { operator, path, from: self.in_register(value) }
            }
        };
        self.emit(op, span);
    }

    /// The terms of a sum such as `xs = xs + [f(i)] + [b]`, which would copy `xs` if it were
    /// compiled as other sums are.
    fn growth<'e>(&self, name: Span, path: &[Access], value: &'e Expr) -> Option<Terms<'e>> {
        let ExprKind::Chain(chain) = &value.unwrapped().kind else { return None };
        let (first, rest) = (&chain.0, &chain.1[..]);
        let is_in_place = path.is_empty()
            && rest.len() == 1
            && !self.names.functions.has_side_effects(&rest[0].1);
        let is_sum = rest.iter().all(|(sign, _)| *sign == Operator::Arithmetic(Arithmetic::Add));
        let is_own = self.source(first.root().span) == self.source(name);
        (is_sum && is_own && !is_in_place).then_some((first, rest))
    }

    fn grow(
        &mut self,
        variable: Register,
        segments: &[Access],
        (first, rest): Terms<'_>,
        span: Span,
    ) {
        let effects_follow = self.names.functions.has_side_effects(first)
            || rest.iter().any(|it| self.names.functions.has_side_effects(&it.1));
        let path = (!segments.is_empty()).then(|| self.path(variable, segments, effects_follow));
        let partial = Register::temporary(self.reserve(2));
        let floor = self.function.next_local;
        let mut sum = self.expression(first);
        for (position, (_, term)) in rest.iter().enumerate() {
            let (a, b) = self.then(sum, term);
            let (a, b) = (self.register(a), self.register(b));
            let to = if path.is_none() && position + 1 == rest.len() { variable } else { partial };
            self.emit(
                Op::ChainedAdd { is_first: position == 0, to, a, b },
                first.span.to(term.span),
            );
            self.function.next_local = floor;
            sum = Computed::At(to);
        }
        if let Some(path) = path {
            self.emit(Op::StoreSum { path, from: partial }, span);
        }
    }

    /// Every value is worked out first, and then the targets are set from the left.
    fn assign_several(&mut self, targets: &[Target], value: &Expr, span: Span) {
        let variable = |it: &Target| Some(self.names.variables.get(it.name)?.register);
        // An index in a target is worked out after the value, and might read any of them.
        if targets.iter().all(|target| target.path.is_empty()) {
            let variables: Vec<_> = targets.iter().filter_map(variable).collect();
            self.note_holders(&variables, value);
            self.spend_on(value, variables);
        }
        let first = self.unpack(value, targets.len());
        let is_new =
            |it: &Target| it.path.is_empty() && self.names.variables.get(it.name).is_none();
        if targets.iter().all(is_new) {
            self.undeclared(targets[0].name, Some(span));
            return targets.iter().for_each(|target| self.names.suppress(target.name));
        }
        for (Target { name, path }, from) in targets.iter().zip((first..).map(Register::temporary))
        {
            let Some(to) = self.variable(*name) else {
                self.undeclared(*name, None);
                continue;
            };
            let op = match &path[..] {
                [] => Op::Move { to, from },
                _ => Op::Store { operator: None, path: self.path(to, path, false), from },
            };
            self.emit(op, span);
        }
    }

    /// The way to a part of a variable. `effects_follow` if its indexes could change before use.
    pub(super) fn path(
        &mut self,
        variable: Register,
        path: &[Access],
        effects_follow: bool,
    ) -> Slice {
        let mut later_indexes = path.iter().skip(1).filter_map(Access::index);
        let must_pin = effects_follow
            || later_indexes.any(|index| self.names.functions.has_side_effects(index));
        let mut segments = vec![PathSegment::Register(variable)];
        for access in path {
            segments.push(match access {
                Access::Field(field) => PathSegment::Field(self.field(*field)),
                Access::Index(span, index) => {
                    let index = self.expression(index);
                    let index = if must_pin { self.pinned(index, *span) } else { index };
                    PathSegment::Register(self.register(index))
                }
            });
        }
        Slice::appended(&mut self.program.path_segments, segments)
    }
}

#[cfg(test)]
mod tests {
    use super::super::compile;
    use crate::lang::source::Source;

    #[test]
    fn a_sum_that_might_grow_takes_no_more_instructions_than_a_difference() {
        for change in ["t = t + a + b", "t = t + f(a)", "p.x = p.x + a", "p.x = p.x + a + f(b)"] {
            let length = |change: &str| {
                let start = "let t = 0, a = 1, b = 2, p = (0, 0); def f(x) { return x }";
                let script = format!("{start}; for i in 1 to 9 {{ {change} }}");
                compile(&Source::new("", script)).0.code.len()
            };
            assert_eq!(length(change), length(&change.replace('+', "-")), "{change}");
        }
    }
}
