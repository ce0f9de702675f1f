//! Compiles values, working out at once whatever is constant.

use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Access, Arithmetic, Bitwise, Comparison, Expr, ExprKind, Operator};
use crate::lang::value::Value;
use crate::lang::vocabulary::Topic;

/// Where an expression's last instruction puts its result.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    /// Saves a move, if the caller has a register in mind.
    preferred: Option<Register>,
    /// The first local register that the expression may use. All are free again once it is done.
    floor: u32,
}

impl Compiler<'_> {
    #[inline]
    pub(super) fn expression(&mut self, expr: &Expr) -> Computed {
        self.expression_for(expr, None)
    }

    pub(super) fn in_register(&mut self, expr: &Expr) -> Register {
        let computed = self.expression(expr);
        self.register(computed)
    }

    pub(super) fn expression_into(&mut self, expr: &Expr, to: Register) {
        let floor = self.function.next_local;
        let computed = self.expression_for(expr, Some(to));
        self.move_to(to, computed, expr.span);
        self.function.next_local = floor;
    }

    pub(super) fn move_to(&mut self, to: Register, computed: Computed, span: Span) {
        let from = self.register(computed);
        if from != to {
            self.emit(Op::Move { to, from }, span);
        }
    }

    pub(super) fn expression_for(&mut self, expr: &Expr, preferred: Option<Register>) -> Computed {
        let destination = Destination { preferred, floor: self.function.next_local };
        match &expr.kind {
            ExprKind::Number(number) => Computed::Known(Value::Number(*number)),
            ExprKind::Point(point) => Computed::Known(Value::Point(*point)),
            ExprKind::Color(color) => {
                self.note_color(expr.span, Computed::Known(Value::Color(Some(*color))))
            }
            ExprKind::String(text) => self.folded(Value::text(text), expr.span),
            ExprKind::Name => self.name(expr.span, false),
            ExprKind::Invalid => Computed::UNKNOWN,
            ExprKind::Brackets(items) => match &items[..] {
                [inner] => self.expression_for(inner, preferred),
                [_, _] => self.point(items, expr.span, destination),
                [_, _, _] => self.point3(items, expr.span, destination),
                _ => {
                    self.skip(expr.span, items);
                    self.fail(self.not_a_point(items, expr.span))
                }
            },
            ExprKind::List(items) => self.list(items, expr.span, destination),
            ExprKind::Record(fields) => self.record(fields, expr.span, destination),
            ExprKind::Conditional(choice) => self.conditional(choice, destination),
            ExprKind::Invert(inner) => {
                let operands = (self.expression(inner), Computed::Known(Value::Number(0.0)));
                self.arithmetic(
                    Arithmetic::Bitwise(Bitwise::Invert),
                    operands,
                    expr.span,
                    destination,
                )
            }
            ExprKind::Call(call) => {
                self.call(call.name, &call.arguments, expr.span, Some(destination))
            }
            ExprKind::Access(access) => self.access(&access.0, &access.1, destination),
            ExprKind::Negate(inner) => match self.expression(inner) {
                Computed::Known(value) => self.folded(value.negated(), expr.span),
                Computed::At(from) => {
                    self.produce(destination, expr.span, |to| Op::Negate { to, from })
                }
            },
            ExprKind::Chain(chain) if !matches!(chain.1[0].0, Operator::And | Operator::Or) => {
                self.chain(&chain.0, &chain.1, destination)
            }
            ExprKind::Chain(_) | ExprKind::Not(_) => self.truth_value(expr, destination),
        }
    }

    /// Frees an expression's temporaries, and picks the register for its result.
    pub(super) fn result_register(&mut self, destination: Destination) -> Register {
        self.function.next_local = destination.floor;
        destination.preferred.unwrap_or_else(|| Register::temporary(self.reserve(1)))
    }

    pub(super) fn produce(
        &mut self,
        destination: Destination,
        span: Span,
        op: impl FnOnce(Register) -> Op,
    ) -> Computed {
        let to = self.result_register(destination);
        self.emit(op(to), span);
        Computed::At(to)
    }

    pub(super) fn temporary_destination(&self) -> Destination {
        Destination { preferred: None, floor: self.function.next_local }
    }

    /// Copies a variable's value aside, so that what is evaluated next cannot change it.
    pub(super) fn pinned(&mut self, computed: Computed, span: Span) -> Computed {
        match computed {
            Computed::At(from) if !from.is_temporary() => {
                self.produce(self.temporary_destination(), span, |to| Op::Move { to, from })
            }
            _ => computed,
        }
    }

    /// Compiles values that are all needed at once, from the left.
    pub(super) fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr, IntoIter: Clone>,
    ) -> Vec<Computed> {
        let exprs = exprs.into_iter().enumerate();
        let last_effect = exprs
            .clone()
            .filter(|(_, expr)| self.names.functions.has_side_effects(expr))
            .last()
            .map_or(0, |(index, _)| index);
        let operand = |(index, expr): (usize, &Expr)| {
            let computed = self.expression(expr);
            if index < last_effect { self.pinned(computed, expr.span) } else { computed }
        };
        exprs.map(operand).collect()
    }

    fn list(&mut self, items: &[Expr], span: Span, destination: Destination) -> Computed {
        let operands = self.operands(items);
        match all_known(&operands) {
            Some(values) => self.folded(Value::list(values.into_iter()), span),
            None => {
                let items = self.register_list(operands);
                self.produce(destination, span, |to| Op::MakeList { to, items })
            }
        }
    }

    fn access(&mut self, base: &Expr, mut path: &[Access], destination: Destination) -> Computed {
        let is_canvas = matches!(base.kind, ExprKind::Name)
            && self.source(base.span).eq_ignore_ascii_case("canvas")
            && self.names.variables.get(base.span).is_none();
        let partial = Destination { preferred: None, ..destination };
        let mut value = match path {
            [Access::Field(field), rest @ ..] if is_canvas => {
                path = rest;
                let Some(axis) = self.canvas_axis(*field) else {
                    return Computed::UNKNOWN;
                };
                let side = || Topic::value(["canvas.width", "canvas.height"][axis as usize]);
                self.note_value(base.span, side);
                self.note_built_in(*field, side, |_, _| false);
                self.produce(partial, base.span.to(*field), |to| Op::CanvasSide { axis, to })
            }
            _ => self.expression(base),
        };
        for (position, access) in path.iter().enumerate() {
            let span = base.span.to(access.span());
            let destination = if position + 1 == path.len() { destination } else { partial };
            value = match access {
                Access::Field(name) => match (self.field(*name), value) {
                    (field, Computed::Known(owner)) => self.known_field(field, *name, &owner, span),
                    (field, Computed::At(owner)) => {
                        self.produce(destination, span, |to| Op::Field { field, to, owner })
                    }
                },
                Access::Index(_, index) => match self.then(value, index) {
                    (Computed::Known(list), Computed::Known(index)) => {
                        self.folded(list.item(&index), span)
                    }
                    (list, index) => {
                        let (list, index) = (self.register(list), self.register(index));
                        self.produce(destination, span, |to| Op::Item { to, list, index })
                    }
                },
            };
        }
        value
    }

    /// Compiles the value that follows `first`, keeping `first` as it was.
    pub(super) fn then(&mut self, first: Computed, second: &Expr) -> (Computed, Computed) {
        // No other function can reach a local variable.
        let may_change = match first {
            Computed::At(register) if !register.is_static() => {
                second.contains(&|it| it.is_pop_call(self.text))
            }
            _ => self.names.functions.has_side_effects(second),
        };
        let first = if may_change { self.pinned(first, second.span) } else { first };
        (first, self.expression(second))
    }

    fn chain(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        destination: Destination,
    ) -> Computed {
        let mut value = self.expression(first);
        for (position, (operator, next)) in rest.iter().enumerate() {
            let preferred = destination.preferred.filter(|_| position + 1 == rest.len());
            let span = first.span.to(next.span);
            if position > 0
                && let Some(mistake) = misjoined(&rest[position - 1], *operator, span)
            {
                rest[position..].iter().for_each(|(_, operand)| self.skip(operand.span, []));
                return self.fail(mistake);
            }
            let destination = Destination { preferred, ..destination };
            value = match (*operator, self.then(value, next)) {
                (Operator::Arithmetic(operator), operands) => {
                    self.arithmetic(operator, operands, span, destination)
                }
                (Operator::Compare(comparison), (Computed::Known(a), Computed::Known(b))) => self
                    .folded(
                        a.compare(comparison, &b, &self.folding.halt).map(Value::Boolean),
                        span,
                    ),
                (Operator::Compare(comparison), (a, b)) => {
                    let (a, b) = (self.register(a), self.register(b));
                    self.produce(destination, span, |to| Op::Compare { comparison, to, a, b })
                }
                (Operator::And | Operator::Or, _) => unreachable!("logic compiles to jumps"),
            };
        }
        value
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: (Computed, Computed),
        span: Span,
        destination: Destination,
    ) -> Computed {
        match &operands {
            // A repeated list is only checked. A few signs can ask for a huge one, and an editor
            // compiles at every key.
            (Computed::Known(Value::List(list)), Computed::Known(times @ Value::Number(_)))
            | (Computed::Known(times @ Value::Number(_)), Computed::Known(Value::List(list)))
                if operator == Arithmetic::Multiply =>
            {
                if let Err(fault) = list.repeated_length(times) {
                    return self.folded(Err(fault), span);
                }
            }
            // Nor is a list or record written out, since each level doubles its backslashes.
            (
                Computed::Known(Value::Text(_)),
                Computed::Known(Value::List(_) | Value::Record(_)),
            )
            | (
                Computed::Known(Value::List(_) | Value::Record(_)),
                Computed::Known(Value::Text(_)),
            ) if operator == Arithmetic::Add => {}
            (Computed::Known(a), Computed::Known(b)) if self.can_fold([a, b]) => {
                let (Computed::Known(mut a), Computed::Known(b)) = operands else {
                    unreachable!("both are known")
                };
                let result = a.apply(operator, &b, &self.folding.halt);
                return self.folded(result.map(|()| a), span);
            }
            _ => {}
        }
        let (a, b) = (self.register(operands.0), self.register(operands.1));
        self.produce(destination, span, |to| Op::Arithmetic { operator, to, a, b })
    }
}

fn bitwise(operator: Bitwise) -> Operator {
    Operator::Arithmetic(Arithmetic::Bitwise(operator))
}

/// For two comparisons in a row, as in `0 < x < 10` and `x == 1 | y == 2`.
fn misjoined(
    (before, between): &(Operator, Expr),
    after: Operator,
    span: Span,
) -> Option<Diagnostic> {
    let (Operator::Compare(before), Operator::Compare(after)) = (*before, after) else {
        return None;
    };
    let words = [(bitwise(Bitwise::And), "and"), (bitwise(Bitwise::Or), "or")];
    if let Some((sign, word)) = words.iter().find(|(sign, _)| between.top_operator() == Some(*sign))
    {
        let error = Diagnostic::error(format!("`{}` joins bits, not conditions", sign.sign()))
            .at(between.span, "this is worked out before the comparisons");
        return Some(
            error.with_hint(format!("join conditions with `{word}`, as in `x < 0 {word} y < 0`")),
        );
    }
    let is_ordering = |it| !matches!(it, Comparison::Equal | Comparison::NotEqual);
    (is_ordering(before) && is_ordering(after)).then(|| {
        Diagnostic::error("comparisons cannot be chained")
            .at(span, "this compares a boolean")
            .with_hint("join two with `and`, as in `0 < x and x < 10`")
    })
}

pub(super) fn all_known(operands: &[Computed]) -> Option<Vec<Value>> {
    operands.iter().map(|operand| operand.known().cloned()).collect()
}
