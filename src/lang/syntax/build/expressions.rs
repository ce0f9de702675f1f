//! Builds an expression from the parse tree, by precedence climbing.

use std::iter::Peekable;

use super::{Builder, is_name, is_value, name};
use crate::base::geometry::Point;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::syntax::ast::{
    Access, AccessPath, Arithmetic, Call, Chain, Conditional, Expr, ExprKind, Operator,
};
use crate::lang::syntax::operators::{NEGATE_PRECEDENCE, NOT_PRECEDENCE};
use crate::lang::syntax::tree::{Node, Rule};
use crate::lang::syntax::{literal, recovery};

/// The operators and operands of one value, as they were written.
trait Parts<'a>: Iterator<Item = Node<'a>> {}
impl<'a, T: Iterator<Item = Node<'a>>> Parts<'a> for T {}

fn take<'a>(parts: &mut Peekable<impl Parts<'a>>, rule: Rule) -> Option<Node<'a>> {
    parts.next_if(|part| part.rule() == rule)
}

fn next_operator<'a>(parts: &mut Peekable<impl Parts<'a>>) -> Option<Operator> {
    Operator::from_symbol(parts.peek().filter(|part| part.rule() == Rule::operator)?.text())
}

fn invalid(span: Span) -> Expr {
    Expr { span, kind: ExprKind::Invalid }
}

impl Builder<'_> {
    /// Builds the first expression directly in a node.
    pub(super) fn value_in(&mut self, node: Node<'_>) -> Expr {
        node.children().find(is_value).map_or(invalid(node.span()), |value| self.value(value))
    }

    /// Builds the expressions directly in a node. Several of them make a list.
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
        let parts = &mut parts.peekable();
        let mut branches = Vec::new();
        let mut last = self.binary(parts, node.span(), 0);
        while let Some(then) = take(parts, Rule::then).or_else(|| take(parts, Rule::nested_then)) {
            branches.push((last, self.value_in(then)));
            last = self.binary(parts, then.span(), 0);
        }
        let Some(span) = branches.first().map(|(first, _)| first.span.to(last.span)) else {
            return last;
        };
        Expr {
            span,
            kind: ExprKind::Conditional(Box::new(Conditional { branches, otherwise: last })),
        }
    }

    /// Builds an expression whose operators are all above `min_precedence`. `after` is the operator
    /// that needs it.
    fn binary<'a>(
        &mut self,
        parts: &mut Peekable<impl Parts<'a>>,
        after: Span,
        min_precedence: u8,
    ) -> Expr {
        let mut first = self.unary(parts, after, min_precedence);
        while let Some(precedence) =
            next_operator(parts).map(Operator::precedence).filter(|&it| it > min_precedence)
        {
            let mut rest = Vec::new();
            while let Some(operator) =
                next_operator(parts).filter(|next| next.precedence() == precedence)
            {
                let sign = parts.next().map_or(after, Node::span);
                // Powers group from the right, and an exponent may have a sign.
                let next = match operator {
                    Operator::Arithmetic(Arithmetic::Power) => {
                        self.nested_operand(parts, sign, NEGATE_PRECEDENCE)
                    }
                    _ => self.binary(parts, sign, precedence),
                };
                rest.push((operator, next));
            }
            let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
            first = Expr { span, kind: ExprKind::Chain(Box::new(Chain { first, rest })) };
        }
        first
    }

    fn unary<'a>(
        &mut self,
        parts: &mut Peekable<impl Parts<'a>>,
        after: Span,
        min_precedence: u8,
    ) -> Expr {
        let Some(sign) = take(parts, Rule::prefix) else { return self.postfix(parts, after) };
        let is_not = sign.text().eq_ignore_ascii_case("not");
        let precedence =
            if is_not { NOT_PRECEDENCE.max(min_precedence) } else { NEGATE_PRECEDENCE };
        let inner = Box::new(self.nested_operand(parts, sign.span(), precedence));
        let span = sign.span().to(inner.span);
        let kind = match sign.text() {
            "~" => ExprKind::Invert(inner),
            _ if is_not => ExprKind::Not(inner),
            _ => ExprKind::Negate(inner),
        };
        Expr { span, kind }
    }

    /// Builds the operand of a prefix or power operator, unless that nests past the limit.
    fn nested_operand<'a>(
        &mut self,
        parts: &mut Peekable<impl Parts<'a>>,
        sign: Span,
        min_precedence: u8,
    ) -> Expr {
        if self.operator_depth == limits::NESTING {
            self.report(|| recovery::nested_too_deeply("operators", sign));
            parts.for_each(drop);
            return invalid(sign);
        }
        self.operator_depth += 1;
        let inner = self.binary(parts, sign, min_precedence);
        self.operator_depth -= 1;
        inner
    }

    fn postfix<'a>(&mut self, parts: &mut Peekable<impl Parts<'a>>, after: Span) -> Expr {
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
        let is_access = |part: &Node<'_>| matches!(part.rule(), Rule::index | Rule::field);
        let accesses = std::iter::from_fn(|| parts.next_if(is_access));
        let path: Box<[Access]> = accesses.filter_map(|node| self.access(node)).collect();
        let Some(span) = path.last().map(|last| base.span.to(last.span())) else { return base };
        Expr { span, kind: ExprKind::Access(Box::new(AccessPath { base, path })) }
    }

    pub(super) fn primary(&mut self, node: Node<'_>) -> Expr {
        let span = node.span();
        let lexeme = node.text();
        let number = |lexeme: &str| literal::number(lexeme.trim_ascii_start(), span);
        let kind = match node.rule() {
            Rule::plain_point => {
                let comma = lexeme.bytes().position(|byte| byte == b',').unwrap_or(0);
                let (x, y) =
                    (number(&lexeme[1..comma]), number(&lexeme[comma + 1..lexeme.len() - 1]));
                x.and_then(|x| Ok(ExprKind::Point(Point::new(x, y?))))
            }
            Rule::number | Rule::decimal => number(lexeme).map(ExprKind::Number),
            Rule::hex_color => literal::color(lexeme, span).map(ExprKind::Color),
            Rule::string => literal::string(lexeme, span).map(|text| ExprKind::String(text.into())),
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
        let reported = |error| {
            self.report(|| error);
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
