//! Builds the tree of a value, ranking its operators.

use super::Builder;
use crate::base::geometry::Point;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::syntax::ast::{Access, Arithmetic, Call, Expr, ExprKind, Operator};
use crate::lang::syntax::operators::{NEGATE_RANK, NOT_RANK};
use crate::lang::syntax::{Rule, literal, mistakes, tokens};

impl Builder<'_> {
    pub(super) fn optional_value(&mut self) -> Option<Expr> {
        self.upcoming.filter(|&rule| rule != Rule::block).map(|_| self.value())
    }

    #[inline]
    pub(super) fn value(&mut self) -> Expr {
        self.ranked(0)
    }

    /// A value whose operators all outrank `floor`.
    fn ranked(&mut self, floor: u8) -> Expr {
        let mut first = self.prefixed(floor);
        while let Some(rank) =
            self.upcoming_operator().map(Operator::rank).filter(|&rank| rank > floor)
        {
            let mut rest = Vec::new();
            while let Some(operator) = self.upcoming_operator().filter(|next| next.rank() == rank) {
                let sign = self.leaf().0;
                // Powers group from the right, and an exponent may have a sign.
                let is_power = operator == Operator::Arithmetic(Arithmetic::Power);
                rest.push((
                    operator,
                    if is_power { self.deeper(sign, NEGATE_RANK) } else { self.ranked(rank) },
                ));
            }
            let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
            first = Expr { span, kind: ExprKind::Chain(Box::new((first, rest))) };
        }
        first
    }

    fn upcoming_operator(&self) -> Option<Operator> {
        self.upcoming.filter(|&rule| rule == Rule::operator)?;
        let rest = &self.text[self.at..];
        // No operator is the start of another, but for `<` and `>`.
        let spelled = |length: usize| rest.get(..length).and_then(Operator::from_sign);
        spelled(2).or_else(|| spelled(1)).or_else(|| spelled(3))
    }

    fn prefixed(&mut self, floor: u8) -> Expr {
        if self.upcoming != Some(Rule::prefix) {
            return self.operand();
        }
        let (sign, typed) = self.leaf();
        let is_minus = typed.starts_with(tokens::is_minus);
        let inner =
            Box::new(self.deeper(sign, if is_minus { NEGATE_RANK } else { NOT_RANK.max(floor) }));
        let span = sign.to(inner.span);
        Expr { span, kind: if is_minus { ExprKind::Negate(inner) } else { ExprKind::Not(inner) } }
    }

    /// The value after an operator that nests, unless that is past the limit.
    fn deeper(&mut self, sign: Span, floor: u8) -> Expr {
        if self.operator_depth == limits::NESTING {
            self.report(|| mistakes::nested_too_deeply("operators", sign));
            self.skip_value();
            return Expr { span: sign, kind: ExprKind::Broken };
        }
        self.operator_depth += 1;
        let inner = self.ranked(floor);
        self.operator_depth -= 1;
        inner
    }

    fn skip_value(&mut self) {
        loop {
            while self.upcoming == Some(Rule::prefix) {
                self.leaf();
            }
            self.operand();
            if self.upcoming != Some(Rule::operator) {
                return;
            }
            self.leaf();
        }
    }

    fn operand(&mut self) -> Expr {
        let (span, kind) = match self.upcoming {
            Some(Rule::brackets) => {
                let (span, items) = self.each(Self::value);
                (span, ExprKind::Brackets(items.into()))
            }
            Some(Rule::list) => {
                let (span, items) = self.each(Self::value);
                (span, ExprKind::List(items.into()))
            }
            Some(Rule::word) => {
                let name = self.leaf().0;
                if self.upcoming == Some(Rule::arguments) {
                    let (span, call) = self.call_of(name);
                    (span, ExprKind::Call(Box::new(call)))
                } else {
                    (name, ExprKind::Name)
                }
            }
            rule => self.literal(rule),
        };
        let base = Expr { span, kind };
        if !matches!(self.upcoming, Some(Rule::index | Rule::field)) {
            return base;
        }
        let path = self.path();
        let span = path.last().map_or(span, |last| span.to(last.span()));
        Expr { span, kind: ExprKind::Access(Box::new((base, path))) }
    }

    fn literal(&mut self, rule: Option<Rule>) -> (Span, ExprKind) {
        let (span, typed) = self.leaf();
        let number = |typed: &str| literal::number(typed.trim_ascii_start(), span);
        let kind = match rule {
            Some(Rule::plain_point) => {
                let comma = typed.bytes().position(|byte| byte == b',').unwrap_or(0);
                let (x, y) = (number(&typed[1..comma]), number(&typed[comma + 1..typed.len() - 1]));
                x.and_then(|x| Ok(ExprKind::Point(Point::new(x, y?))))
            }
            Some(Rule::hex_color) => literal::color(typed, span).map(ExprKind::Color),
            Some(Rule::string) => {
                literal::string(typed, span).map(|text| ExprKind::String(text.into()))
            }
            _ => number(typed).map(ExprKind::Number),
        };
        let broken = |mistake| {
            self.report(|| mistake);
            ExprKind::Broken
        };
        (span, kind.unwrap_or_else(broken))
    }

    pub(super) fn call(&mut self) -> (Span, Call) {
        let name = self.leaf().0;
        self.call_of(name)
    }

    fn call_of(&mut self, name: Span) -> (Span, Call) {
        let (brackets, arguments) = self.each(Self::value);
        (name.to(brackets), Call { name, arguments: arguments.into() })
    }

    pub(super) fn path(&mut self) -> Box<[Access]> {
        let mut path = Vec::new();
        loop {
            match self.upcoming {
                Some(Rule::field) => {
                    let span = self.leaf().0;
                    path.push(Access::Field(Span { start: span.start + 1, ..span }));
                }
                Some(Rule::index) => {
                    let (start, index) = (self.advance(), self.value());
                    path.push(Access::Index(Span::new(start, self.advance()), index));
                }
                _ => return path.into(),
            }
        }
    }
}
