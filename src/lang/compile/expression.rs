//! Compiles expressions, and folds those that are constant.

use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Access, Arithmetic, Bitwise, Comparison, Expr, ExprKind, Operator};
use crate::lang::value::Value;
use crate::lang::vocabulary::Topic;

/// Where an expression's last instruction puts its result.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    /// The register that the caller wants the result in, which saves a move.
    preferred: Option<Register>,
    /// The first local register that the expression may use. All are free again once it is done.
    first_free: u32,
}

impl Compiler<'_> {
    #[inline]
    pub(super) fn expression(&mut self, expr: &Expr) -> Operand {
        self.expression_for(expr, None)
    }

    pub(super) fn expression_in_register(&mut self, expr: &Expr) -> Register {
        let operand = self.expression(expr);
        self.register_of(operand)
    }

    /// Compiles an expression so that its value ends in `to`.
    pub(super) fn expression_into(&mut self, expr: &Expr, to: Register) {
        let first_free = self.function.next_local;
        let operand = self.expression_for(expr, Some(to));
        self.move_to(to, operand, expr.span);
        self.function.next_local = first_free;
    }

    pub(super) fn move_to(&mut self, to: Register, operand: Operand, span: Span) {
        let from = self.register_of(operand);
        if from != to {
            self.emit(Op::Move { to, from }, span);
        }
    }

    /// Compiles an expression. Its value may end in `preferred`, but need not.
    pub(super) fn expression_for(&mut self, expr: &Expr, preferred: Option<Register>) -> Operand {
        let destination = Destination { preferred, first_free: self.function.next_local };
        match &expr.kind {
            ExprKind::Number(number) => Operand::Constant(Value::Number(*number)),
            ExprKind::Point(point) => Operand::Constant(Value::Point(*point)),
            ExprKind::Color(color) => {
                self.index_color(expr.span, Operand::Constant(Value::Color(Some(*color))))
            }
            ExprKind::String(text) => self.folded(Value::text(text), expr.span),
            ExprKind::Name => self.name(expr.span, false),
            ExprKind::Invalid => Operand::ERROR,
            ExprKind::Brackets(items) => match &items[..] {
                [inner] => self.expression_for(inner, preferred),
                [_, _] | [_, _, _] | [_, _, _, _] => self.point(items, expr.span, destination),
                _ => {
                    self.skip(expr.span, items);
                    self.fail(self.not_a_point(items, expr.span))
                }
            },
            ExprKind::List(items) => self.list(items, expr.span, destination),
            ExprKind::Record(fields) => self.record(fields, expr.span, destination),
            ExprKind::Conditional(choice) => self.conditional(choice, destination),
            ExprKind::Invert(inner) => {
                let operands = (self.expression(inner), Operand::Constant(Value::Number(0.0)));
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
            ExprKind::Access(access) => self.access(&access.base, &access.path, destination),
            ExprKind::Negate(inner) => match self.expression(inner) {
                Operand::Constant(value) => self.folded(value.negated(), expr.span),
                Operand::Register(from) => {
                    self.emit_with_result(destination, expr.span, |to| Op::Negate { to, from })
                }
            },
            ExprKind::Chain(chain) if !matches!(chain.rest[0].0, Operator::And | Operator::Or) => {
                self.chain(&chain.first, &chain.rest, destination)
            }
            ExprKind::Chain(_) | ExprKind::Not(_) => self.truth_value(expr, destination),
        }
    }

    /// Frees an expression's temporaries, and picks the register for its result.
    pub(super) fn result_register(&mut self, destination: Destination) -> Register {
        self.function.next_local = destination.first_free;
        destination.preferred.unwrap_or_else(|| Register::temporary(self.allocate_locals(1)))
    }

    /// Emits the instruction that `op` makes for the result's register.
    pub(super) fn emit_with_result(
        &mut self,
        destination: Destination,
        span: Span,
        op: impl FnOnce(Register) -> Op,
    ) -> Operand {
        let to = self.result_register(destination);
        self.emit(op(to), span);
        Operand::Register(to)
    }

    pub(super) fn temporary_destination(&self) -> Destination {
        Destination { preferred: None, first_free: self.function.next_local }
    }

    /// Copies a variable to a temporary, so that what is evaluated next cannot change the operand.
    pub(super) fn copy_if_variable(&mut self, operand: Operand, span: Span) -> Operand {
        match operand {
            Operand::Register(from) if !from.is_temporary() => {
                self.emit_with_result(self.temporary_destination(), span, |to| Op::Move {
                    to,
                    from,
                })
            }
            _ => operand,
        }
    }

    /// Compiles values that are all needed at once, from the left.
    pub(super) fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr, IntoIter: Clone>,
    ) -> Vec<Operand> {
        let exprs = exprs.into_iter().enumerate();
        let last_effect = exprs
            .clone()
            .filter(|(_, expr)| self.names.functions.has_side_effects(expr))
            .last()
            .map_or(0, |(index, _)| index);
        let operand = |(index, expr): (usize, &Expr)| {
            let operand = self.expression(expr);
            if index < last_effect { self.copy_if_variable(operand, expr.span) } else { operand }
        };
        exprs.map(operand).collect()
    }

    fn list(&mut self, items: &[Expr], span: Span, destination: Destination) -> Operand {
        let operands = self.operands(items);
        match all_constant(&operands) {
            Some(values) => self.folded(Value::list(values.into_iter()), span),
            None => {
                let items = self.register_list(operands);
                self.emit_with_result(destination, span, |to| Op::MakeList { to, items })
            }
        }
    }

    fn access(&mut self, base: &Expr, mut path: &[Access], destination: Destination) -> Operand {
        let is_canvas = matches!(base.kind, ExprKind::Name)
            && self.source(base.span).eq_ignore_ascii_case("canvas")
            && self.names.variables.get(base.span).is_none();
        let partial = Destination { preferred: None, ..destination };
        let mut value = match path {
            [Access::Field(field), rest @ ..] if is_canvas => {
                path = rest;
                let Some(axis) = self.canvas_axis(*field) else {
                    return Operand::ERROR;
                };
                let side = || Topic::value(["canvas.width", "canvas.height"][axis as usize]);
                self.index_built_in_value(base.span, side);
                self.index_built_in(*field, side, |_, _| false);
                self.emit_with_result(partial, base.span.to(*field), |to| Op::CanvasSide {
                    axis,
                    to,
                })
            }
            _ => self.expression(base),
        };
        for (position, access) in path.iter().enumerate() {
            let span = base.span.to(access.span());
            let destination = if position + 1 == path.len() { destination } else { partial };
            value = match access {
                Access::Field(name) => match (self.field(*name), value) {
                    (field, Operand::Constant(owner)) => {
                        self.known_field(field, *name, &owner, span)
                    }
                    (field, Operand::Register(owner)) => {
                        self.emit_with_result(destination, span, |to| Op::Field {
                            field,
                            to,
                            owner,
                        })
                    }
                },
                Access::Index(_, index) => match self.right_operand(value, index) {
                    (Operand::Constant(list), Operand::Constant(index)) => {
                        self.folded(list.item(&index), span)
                    }
                    (list, index) => {
                        let list = self.register_of(list);
                        let index = self.register_of(index);
                        self.emit_with_result(destination, span, |to| Op::Item { to, list, index })
                    }
                },
            };
        }
        value
    }

    /// Compiles the second operand, and returns both. The first is copied if the second could
    /// change it.
    pub(super) fn right_operand(&mut self, first: Operand, second: &Expr) -> (Operand, Operand) {
        // No other function can reach a local variable.
        let may_change = match first {
            Operand::Register(register) if !register.is_static() => {
                second.contains(&|it| it.is_pop_call(self.text))
            }
            _ => self.names.functions.has_side_effects(second),
        };
        let first = if may_change { self.copy_if_variable(first, second.span) } else { first };
        (first, self.expression(second))
    }

    fn chain(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        destination: Destination,
    ) -> Operand {
        let mut value = self.expression(first);
        for (position, (operator, next)) in rest.iter().enumerate() {
            let preferred = destination.preferred.filter(|_| position + 1 == rest.len());
            let span = first.span.to(next.span);
            if position > 0
                && let Some(error) = chained_comparison_error(&rest[position - 1], *operator, span)
            {
                rest[position..].iter().for_each(|(_, operand)| self.skip(operand.span, []));
                return self.fail(error);
            }
            let destination = Destination { preferred, ..destination };
            value = match (*operator, self.right_operand(value, next)) {
                (Operator::Arithmetic(operator), operands) => {
                    self.arithmetic(operator, operands, span, destination)
                }
                (Operator::Compare(comparison), (Operand::Constant(a), Operand::Constant(b))) => {
                    self.folded(
                        a.compare(comparison, &b, &self.folding.cancel).map(Value::Boolean),
                        span,
                    )
                }
                (Operator::Compare(comparison), (a, b)) => {
                    let (a, b) = (self.register_of(a), self.register_of(b));
                    self.emit_with_result(destination, span, |to| Op::Compare {
                        comparison,
                        to,
                        a,
                        b,
                    })
                }
                (Operator::And | Operator::Or, _) => unreachable!("logic compiles to jumps"),
            };
        }
        value
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: (Operand, Operand),
        span: Span,
        destination: Destination,
    ) -> Operand {
        match &operands {
            // A repeated list is only checked. A few signs can ask for a huge one, and an editor
            // compiles at every key.
            (Operand::Constant(Value::List(list)), Operand::Constant(times @ Value::Number(_)))
            | (Operand::Constant(times @ Value::Number(_)), Operand::Constant(Value::List(list)))
                if operator == Arithmetic::Multiply =>
            {
                if let Err(fault) = list.repeated_length(times) {
                    return self.folded(Err(fault), span);
                }
            }
            // Nor is a list or record written out, since each level doubles its backslashes.
            (
                Operand::Constant(Value::Text(_)),
                Operand::Constant(Value::List(_) | Value::Record(_)),
            )
            | (
                Operand::Constant(Value::List(_) | Value::Record(_)),
                Operand::Constant(Value::Text(_)),
            ) if operator == Arithmetic::Add => {}
            // The machine gives the warning for this.
            (Operand::Constant(Value::Matrix(matrix)), Operand::Constant(points))
                if matrix.value.point_behind_eye(points).is_some() => {}
            (Operand::Constant(a), Operand::Constant(b)) if self.can_fold([a, b]) => {
                let (Operand::Constant(mut a), Operand::Constant(b)) = operands else {
                    unreachable!("both are known")
                };
                let result = a.apply(operator, &b, &self.folding.cancel);
                return self.folded(result.map(|()| a), span);
            }
            _ => {}
        }
        let (a, b) = (self.register_of(operands.0), self.register_of(operands.1));
        self.emit_with_result(destination, span, |to| Op::Arithmetic { operator, to, a, b })
    }
}

fn bitwise(operator: Bitwise) -> Operator {
    Operator::Arithmetic(Arithmetic::Bitwise(operator))
}

/// Returns the error for two comparisons in a row, as in `0 < x < 10` and `x == 1 | y == 2`.
fn chained_comparison_error(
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
        let error = Diagnostic::error(format!("`{}` joins bits, not conditions", sign.symbol()))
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

pub(super) fn all_constant(operands: &[Operand]) -> Option<Vec<Value>> {
    operands.iter().map(|operand| operand.as_constant().cloned()).collect()
}
