//! Makes a value from what pest matched, ranking its operators.

use std::iter::Peekable;

use super::{Builder, is_name, is_value, name};
use crate::base::geometry::Point;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::syntax::ast::{Access, Arithmetic, Call, Conditional, Expr, ExprKind, Operator};
use crate::lang::syntax::operators::{NEGATE_RANK, NOT_RANK};
use crate::lang::syntax::tree::{Node, Rule};
use crate::lang::syntax::{literal, recovery};

/// The operators and operands of one value, as they were written.
trait Parts<'a>: Iterator<Item = Node<'a>> {}
impl<'a, T: Iterator<Item = Node<'a>>> Parts<'a> for T {}

fn take<'a>(parts: &mut Peekable<impl Parts<'a>>, rule: Rule) -> Option<Node<'a>> {
    parts.next_if(|part| part.rule() == rule)
}

fn next_operator<'a>(parts: &mut Peekable<impl Parts<'a>>) -> Option<Operator> {
    Operator::from_sign(parts.peek().filter(|part| part.rule() == Rule::operator)?.text())
}

fn invalid(span: Span) -> Expr {
    Expr { span, kind: ExprKind::Invalid }
}

impl Builder<'_> {
    /// The first value directly in a node.
    pub(super) fn value_in(&mut self, node: Node<'_>) -> Expr {
        node.children().find(is_value).map_or(invalid(node.span()), |value| self.value(value))
    }

    /// The values directly in a node, of which several make a list.
    pub(super) fn values_in(&mut self, node: Node<'_>) -> Expr {
        if node.children().filter(is_value).nth(1).is_none() {
            return self.value_in(node);
        }
        let items = self.items(node);
        Expr { span: items[0].span.to(items[items.len() - 1].span), kind: ExprKind::List(items) }
    }

    pub(super) fn value(&mut self, node: Node<'_>) -> Expr {
        let parts =
            node.children().filter(|part| !part.is_trivia() && part.rule() != Rule::touching);
        let (parts, mut branches) = (&mut parts.peekable(), Vec::new());
        let mut last = self.ranked(parts, node.span(), 0);
        while let Some(then) = take(parts, Rule::then).or_else(|| take(parts, Rule::nested_then)) {
            branches.push((last, self.value_in(then)));
            last = self.ranked(parts, then.span(), 0);
        }
        let Some(span) = branches.first().map(|(first, _)| first.span.to(last.span)) else {
            return last;
        };
        Expr {
            span,
            kind: ExprKind::Conditional(Box::new(Conditional { branches, otherwise: last })),
        }
    }

    /// A value whose operators all outrank `floor`. `after` is the sign that asks for it.
    fn ranked<'a>(&mut self, parts: &mut Peekable<impl Parts<'a>>, after: Span, floor: u8) -> Expr {
        let mut first = self.prefixed(parts, after, floor);
        while let Some(rank) = next_operator(parts).map(Operator::rank).filter(|&it| it > floor) {
            let mut rest = Vec::new();
            while let Some(operator) = next_operator(parts).filter(|next| next.rank() == rank) {
                let sign = parts.next().map_or(after, Node::span);
                // Powers group from the right, and an exponent may have a sign.
                let next = match operator {
                    Operator::Arithmetic(Arithmetic::Power) => {
                        self.deeper(parts, sign, NEGATE_RANK)
                    }
                    _ => self.ranked(parts, sign, rank),
                };
                rest.push((operator, next));
            }
            let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
            first = Expr { span, kind: ExprKind::Chain(Box::new((first, rest))) };
        }
        first
    }

    fn prefixed<'a>(
        &mut self,
        parts: &mut Peekable<impl Parts<'a>>,
        after: Span,
        floor: u8,
    ) -> Expr {
        let Some(sign) = take(parts, Rule::prefix) else { return self.term(parts, after) };
        let is_not = sign.text().eq_ignore_ascii_case("not");
        let rank = if is_not { NOT_RANK.max(floor) } else { NEGATE_RANK };
        let inner = Box::new(self.deeper(parts, sign.span(), rank));
        let span = sign.span().to(inner.span);
        let kind = match sign.text() {
            "~" => ExprKind::Invert(inner),
            _ if is_not => ExprKind::Not(inner),
            _ => ExprKind::Negate(inner),
        };
        Expr { span, kind }
    }

    /// The value after an operator that nests, unless that is past the limit.
    fn deeper<'a>(&mut self, parts: &mut Peekable<impl Parts<'a>>, sign: Span, floor: u8) -> Expr {
        if self.operator_depth == limits::NESTING {
            self.report(|| recovery::nested_too_deeply("operators", sign));
            parts.for_each(drop);
            return invalid(sign);
        }
        self.operator_depth += 1;
        let inner = self.ranked(parts, sign, floor);
        self.operator_depth -= 1;
        inner
    }

    fn term<'a>(&mut self, parts: &mut Peekable<impl Parts<'a>>, after: Span) -> Expr {
        let Some(first) = parts.next() else { return invalid(after) };
        let base = match take(parts, Rule::arguments) {
            Some(arguments) => Expr {
                span: first.span().to(arguments.span()),
                kind: ExprKind::Call(Box::new(Call {
                    name: first.span(),
                    arguments: self.items(arguments),
                })),
            },
            None => self.primary(first),
        };
        let is_step = |part: &Node<'_>| matches!(part.rule(), Rule::index | Rule::field);
        let steps = std::iter::from_fn(|| parts.next_if(is_step));
        let path: Box<[Access]> = steps.filter_map(|step| self.access(step)).collect();
        let Some(span) = path.last().map(|last| base.span.to(last.span())) else { return base };
        Expr { span, kind: ExprKind::Access(Box::new((base, path))) }
    }

    pub(super) fn primary(&mut self, node: Node<'_>) -> Expr {
        let (span, typed) = (node.span(), node.text());
        let number = |typed: &str| literal::number(typed.trim_ascii_start(), span);
        let kind = match node.rule() {
            Rule::plain_point => {
                let comma = typed.bytes().position(|byte| byte == b',').unwrap_or(0);
                let (x, y) = (number(&typed[1..comma]), number(&typed[comma + 1..typed.len() - 1]));
                x.and_then(|x| Ok(ExprKind::Point(Point::new(x, y?))))
            }
            Rule::number | Rule::decimal => number(typed).map(ExprKind::Number),
            Rule::hex_color => literal::color(typed, span).map(ExprKind::Color),
            Rule::string => literal::string(typed, span).map(|text| ExprKind::String(text.into())),
            Rule::word => Ok(ExprKind::Name),
            Rule::brackets => Ok(ExprKind::Brackets(self.items(node))),
            Rule::list => Ok(ExprKind::List(self.items(node))),
            Rule::plain_list => {
                Ok(ExprKind::List(node.children().map(|it| self.primary(it)).collect()))
            }
            Rule::record => {
                let names = node.children().filter(is_name).map(Node::span);
                Ok(ExprKind::Record(names.zip(self.items(node)).collect()))
            }
            _ => Ok(ExprKind::Invalid),
        };
        let reported = |mistake| {
            self.report(|| mistake);
            ExprKind::Invalid
        };
        Expr { span, kind: kind.unwrap_or_else(reported) }
    }

    fn items(&mut self, brackets: Node<'_>) -> Box<[Expr]> {
        brackets.children().filter(is_value).map(|item| self.value(item)).collect()
    }

    pub(super) fn access(&mut self, node: Node<'_>) -> Option<Access> {
        match node.rule() {
            Rule::field => Some(Access::Field(name(node))),
            Rule::index => Some(Access::Index(node.span(), self.value_in(node))),
            _ => None,
        }
    }
}
