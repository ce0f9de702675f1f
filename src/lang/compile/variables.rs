//! Compiles `let` and assignments.

use std::collections::HashSet;

use super::{Compiler, Operand};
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
    pub(super) fn declare_binding(&mut self, Binding { names, value }: &Binding, header: Span) {
        self.check_distinct(names);
        let registers: Vec<_> = names.iter().map(|&name| self.register_for(name)).collect();
        self.track_lists(&registers, value);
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
                    self.check_redeclaration(name, earlier);
                    self.index_symbol(name, earlier.symbol);
                    self.record_use(name, earlier.symbol.name, Use::Change);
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
            None => Register::local(self.allocate_locals(1)),
        }
    }

    /// Reports a repeated name among those that a value is unpacked into. As in Python, `_` may
    /// repeat.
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

    /// Leaves the parts of a value in `count` new temporaries, and returns the first of those.
    fn unpack(&mut self, value: &Expr, count: usize) -> u32 {
        let first = self.allocate_locals(count as u32);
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
                let operand = self.expression(value);
                if let Operand::Constant(constant) = &operand
                    && let Err(fault) = constant.unpack(&mut vec![Value::Unset; count])
                {
                    self.report(fault.at(value.span));
                }
                let from = self.register_of(operand);
                self.emit(Op::Unpack { from, first, count: count as u32 }, value.span);
            }
        }
        self.function.next_local = first + count as u32;
        first
    }

    pub(super) fn assign(&mut self, assignment: &Assignment, span: Span) {
        let Assignment { targets, operator, value } = assignment;
        let [target @ Target { name, path }] = &targets[..] else {
            return self.assign_several(targets, value, span);
        };
        let Some(variable) = self.variable_to_assign(target) else {
            self.report_undeclared(*name, (path.is_empty() && operator.is_none()).then_some(span));
            return drop(self.expression(value));
        };
        if operator.is_none()
            && let Some((first, rest)) = self.self_append_terms(*name, path, value)
        {
            return self.self_append(variable, target, (first, rest), span);
        }
        let op = match (&path[..], *operator) {
            ([], None) => {
                self.track_lists(&[variable], value);
                self.record_last_use(value, vec![variable]);
                return self.expression_into(value, variable);
            }
            ([], Some(operator)) => Op::Arithmetic {
                operator,
                to: variable,
                a: variable,
                b: self.expression_in_register(value),
            },
            (_, operator) => {
                let path = self.path(variable, path, self.names.functions.has_side_effects(value));
                if operator.is_none() {
                    self.record_replaced_part(value, path);
                }
                Op::Store { operator, path, from: self.expression_in_register(value) }
            }
        };
        self.emit(op, span);
        if !path.is_empty() {
            self.hook_store(*name, span);
        }
    }

    /// Returns the terms of a sum such as `xs = xs + [f(i)] + [b]`, which would copy `xs` if it
    /// were compiled as other sums are.
    fn self_append_terms<'e>(
        &self,
        name: Span,
        path: &[Access],
        value: &'e Expr,
    ) -> Option<Terms<'e>> {
        let ExprKind::Chain(chain) = &value.unwrapped().kind else { return None };
        let first = &chain.first;
        let rest = &chain.rest[..];
        let is_in_place = path.is_empty()
            && rest.len() == 1
            && !self.names.functions.has_side_effects(&rest[0].1);
        let is_sum = rest.iter().all(|(sign, _)| *sign == Operator::Arithmetic(Arithmetic::Add));
        let is_own = self.source(first.root().span) == self.source(name);
        (is_sum && is_own && !is_in_place).then_some((first, rest))
    }

    /// Compiles a sum that starts with its own target, so that a list or string grows in place.
    fn self_append(
        &mut self,
        variable: Register,
        Target { name, path: segments }: &Target,
        (first, rest): Terms<'_>,
        span: Span,
    ) {
        let effects_follow = self.names.functions.has_side_effects(first)
            || rest.iter().any(|it| self.names.functions.has_side_effects(&it.1));
        let path = (!segments.is_empty()).then(|| self.path(variable, segments, effects_follow));
        let partial = Register::temporary(self.allocate_locals(2));
        let first_free = self.function.next_local;
        let mut sum = self.expression(first);
        for (position, (_, term)) in rest.iter().enumerate() {
            let (a, b) = self.right_operand(sum, term);
            let (a, b) = (self.register_of(a), self.register_of(b));
            let to = if path.is_none() && position + 1 == rest.len() { variable } else { partial };
            self.emit(
                Op::ChainedAdd { is_first: position == 0, to, a, b },
                first.span.to(term.span),
            );
            self.function.next_local = first_free;
            sum = Operand::Register(to);
        }
        if let Some(path) = path {
            self.emit(Op::StoreSum { path, from: partial }, span);
            self.hook_store(*name, span);
        }
    }

    /// Compiles `a, b = …`. Every value is evaluated first, and then the targets are set from the
    /// left.
    fn assign_several(&mut self, targets: &[Target], value: &Expr, span: Span) {
        let variable = |it: &Target| Some(self.names.variables.get(it.name)?.register);
        // An index in a target is worked out after the value, and might read any of them.
        if targets.iter().all(|target| target.path.is_empty()) {
            let variables: Vec<_> = targets.iter().filter_map(variable).collect();
            self.track_lists(&variables, value);
            self.record_last_use(value, variables);
        }
        let first = self.unpack(value, targets.len());
        let is_new =
            |it: &Target| it.path.is_empty() && self.names.variables.get(it.name).is_none();
        if targets.iter().all(is_new) {
            self.report_undeclared(targets[0].name, Some(span));
            return targets.iter().for_each(|target| self.names.suppress(target.name));
        }
        for (target, from) in targets.iter().zip((first..).map(Register::temporary)) {
            let Target { name, path } = target;
            let Some(to) = self.variable_to_assign(target) else {
                self.report_undeclared(*name, None);
                continue;
            };
            if path.is_empty() {
                self.emit(Op::Move { to, from }, span);
            } else {
                let path = self.path(to, path, false);
                self.emit(Op::Store { operator: None, path, from }, span);
                self.hook_store(*name, span);
            }
        }
    }

    /// Compiles the indexes and fields that lead to a part of a variable. `effects_follow` says
    /// that the indexes could change before they are used.
    pub(super) fn path(
        &mut self,
        variable: Register,
        path: &[Access],
        effects_follow: bool,
    ) -> Slice {
        let mut later_indexes = path.iter().skip(1).filter_map(Access::index);
        let must_copy = effects_follow
            || later_indexes.any(|index| self.names.functions.has_side_effects(index));
        let mut segments = vec![PathSegment::Register(variable)];
        for access in path {
            segments.push(match access {
                Access::Field(field) => PathSegment::Field(self.field(*field)),
                Access::Index(span, index) => {
                    let index = self.expression(index);
                    let index = if must_copy { self.copy_if_variable(index, *span) } else { index };
                    PathSegment::Register(self.register_of(index))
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
    fn a_sum_that_may_append_takes_no_more_instructions_than_a_difference() {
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
