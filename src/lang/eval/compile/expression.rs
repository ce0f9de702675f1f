//! Compiles values, working out at once whatever is constant.

use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::eval::instruction::{Op, Register};
use crate::lang::eval::value::{Axis, Value};
use crate::lang::syntax::ast::{Access, Comparison, Expr, ExprKind, Operator};
use crate::lang::syntax::recovery;
use crate::lang::syntax::tree::tokens_in;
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
        let floor = self.next_local;
        let computed = self.expression_for(expr, Some(to));
        let from = self.register(computed);
        if from != to {
            self.emit(Op::Move { to, from }, expr.span);
        }
        self.next_local = floor;
    }

    fn expression_for(&mut self, expr: &Expr, preferred: Option<Register>) -> Computed {
        let destination = Destination { preferred, floor: self.next_local };
        match &expr.kind {
            ExprKind::Number(number) => Computed::Known(Value::Number(*number)),
            ExprKind::Point(point) => Computed::Known(Value::Point(*point)),
            ExprKind::Color(color) => {
                self.note_color(expr.span, Computed::Known(Value::Color(Some(*color))))
            }
            ExprKind::String(text) => self.folded(Value::text(text), expr.span),
            ExprKind::Name => self.name(expr.span, false),
            ExprKind::Broken => Computed::UNKNOWN,
            ExprKind::Brackets(items) => match &items[..] {
                [inner] => self.expression_for(inner, preferred),
                [_, _] => self.point(items, expr.span, destination),
                _ => {
                    self.skim(items);
                    self.fail(self.not_a_point(items, expr.span))
                }
            },
            ExprKind::List(items) => self.list(items, expr.span, destination),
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
        self.next_local = destination.floor;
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
        Destination { preferred: None, floor: self.next_local }
    }

    /// Whether evaluating this could change a variable.
    pub(super) fn has_effects(&self, expr: &Expr) -> bool {
        expr.contains(&|part| match &part.kind {
            ExprKind::Call(call) => {
                self.scopes.function(call.name).is_some()
                    || self.source(call.name).eq_ignore_ascii_case("pop")
            }
            _ => false,
        })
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
            .filter(|(_, expr)| self.has_effects(expr))
            .last()
            .map_or(0, |(index, _)| index);
        let operand = |(index, expr): (usize, &Expr)| {
            let computed = self.expression(expr);
            if index < last_effect { self.pinned(computed, expr.span) } else { computed }
        };
        exprs.map(operand).collect()
    }

    fn point(&mut self, items: &[Expr], span: Span, destination: Destination) -> Computed {
        let (operands, zero) = (self.operands(items), Value::Number(0.0));
        let (x, y) = (operands[0].known(), operands[1].known());
        let point = Value::point(x.unwrap_or(&zero), y.unwrap_or(&zero));
        if point.is_err() || x.and(y).is_some() {
            return self.folded(point, span);
        }
        let [x, y] = [0, 1].map(|index| self.register(operands[index].clone()));
        self.produce(destination, span, |to| Op::MakePoint { to, x, y })
    }

    fn not_a_point(&self, items: &[Expr], span: Span) -> Diagnostic {
        let error = Diagnostic::error("a point has two coordinates")
            .at(span, format!("this has {}", items.len()));
        match self.with_decimal_points(span).filter(|_| items.len() <= 4) {
            Some(corrected) => Diagnostic::error("decimals take a point, not a comma")
                .at(span, format!("this reads as {} numbers", items.len()))
                .offering(span, corrected),
            None => error.with_hint("a point is written `(10, 20)`, a list `[1, 2, 3]`, and a colour `rgb(255, 136, 0)`"),
        }
    }

    /// `(1,5, 2,5)` as `(1.5, 2.5)`, if that leaves two coordinates.
    pub(super) fn with_decimal_points(&self, span: Span) -> Option<String> {
        let tokens = tokens_in(self.text, span);
        let mut corrected = self.source(span).to_owned();
        for three in tokens.windows(3) {
            if recovery::is_decimal_comma(three) {
                let at = (three[1].span.start - span.start) as usize;
                corrected.replace_range(at..=at, ".");
            }
        }
        (corrected.matches(',').count() == 1 && corrected != self.source(span)).then_some(corrected)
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
            && self.scopes.variable(base.span).is_none();
        let partial = Destination { preferred: None, ..destination };
        let mut value = match path {
            [Access::Field(field), rest @ ..] if is_canvas => {
                path = rest;
                let Some(axis) = self.axis(*field, ["width", "height"]) else {
                    return Computed::UNKNOWN;
                };
                let side = || Topic::value(["canvas.width", "canvas.height"][axis as usize]);
                self.note_value(base.span, side);
                self.note_built_in(*field, side, |_, _| false);
                self.produce(partial, base.span.to(*field), |to| Op::CanvasSide { axis, to })
            }
            _ => self.expression(base),
        };
        for (position, step) in path.iter().enumerate() {
            let (span, destination) = (
                base.span.to(step.span()),
                if position + 1 == path.len() { destination } else { partial },
            );
            value = match step {
                Access::Field(field) => match (self.axis(*field, ["x", "y"]), value) {
                    (None, _) => Computed::UNKNOWN,
                    (Some(axis), Computed::Known(point)) => {
                        self.folded(point.coordinate(axis).map(Value::Number), span)
                    }
                    (Some(axis), Computed::At(point)) => {
                        self.produce(destination, span, |to| Op::Coordinate { axis, to, point })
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

    /// Which of two fields is named.
    pub(super) fn axis(&mut self, field: Span, names: [&str; 2]) -> Option<Axis> {
        let typed = self.source(field);
        let found = names
            .into_iter()
            .zip([Axis::X, Axis::Y])
            .find(|(name, _)| typed.eq_ignore_ascii_case(name));
        if found.is_none() {
            let hint = match typed {
                "length" | "len" | "size" => "the length of a list is `len(xs)`".to_owned(),
                "append" | "push" => "add to a list with `xs += [item]`".to_owned(),
                _ => format!("it has `.{}` and `.{}`", names[0], names[1]),
            };
            let owner = if names[0] == "x" { "a point" } else { "the canvas" };
            let error = Diagnostic::error(format!("{owner} has no `.{}`", brief(typed)));
            self.report(error.at(field, "unknown field").with_hint(hint));
        }
        found.map(|(_, axis)| axis)
    }

    /// Compiles the value that follows `first`, keeping `first` as it was.
    pub(super) fn then(&mut self, first: Computed, second: &Expr) -> (Computed, Computed) {
        let first = if self.has_effects(second) { self.pinned(first, second.span) } else { first };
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
            if position > 0 && is_ordering(*operator) && is_ordering(rest[position - 1].0) {
                let error = Diagnostic::error("comparisons cannot be chained")
                    .at(span, "this compares a boolean");
                return self.fail(error.with_hint("join two with `and`, as in `0 < x and x < 10`"));
            }
            value = match (*operator, self.then(value, next)) {
                (Operator::Arithmetic(operator), (Computed::Known(mut a), Computed::Known(b))) => {
                    let result = a.apply(operator, &b, &self.halt);
                    self.folded(result.map(|()| a), span)
                }
                (Operator::Compare(comparison), (Computed::Known(a), Computed::Known(b))) => {
                    self.folded(a.compare(comparison, &b, &self.halt).map(Value::Boolean), span)
                }
                (operator, (a, b)) => {
                    let (a, b) = (self.register(a), self.register(b));
                    self.produce(
                        Destination { preferred, ..destination },
                        span,
                        |to| match operator {
                            Operator::Compare(comparison) => Op::Compare { comparison, to, a, b },
                            Operator::Arithmetic(operator) => Op::Arithmetic { operator, to, a, b },
                            Operator::And | Operator::Or => unreachable!("logic compiles to jumps"),
                        },
                    )
                }
            };
        }
        value
    }
}

fn is_ordering(operator: Operator) -> bool {
    use Comparison::{Equal, NotEqual};
    matches!(operator, Operator::Compare(it) if !matches!(it, Equal | NotEqual))
}

pub(super) fn all_known(operands: &[Computed]) -> Option<Vec<Value>> {
    operands.iter().map(|operand| operand.known().cloned()).collect()
}
