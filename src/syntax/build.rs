//! Builds the tree from what pest matched.

use pest::Token;
use pest::iterators::Tokens;

use super::ast::{
    Access, Argument, Arithmetic, Assignment, Block, Call, Command, Definition, Expr, ExprKind,
    ForLoop, Operator, Statement, StatementKind,
};
use super::operators::{NEGATE_RANK, NOT_RANK};
use super::{Rule, literal, mistakes, tokens};
use crate::diagnostic::Diagnostic;
use crate::geometry::Point;
use crate::source::Span;
use crate::{limits, vocabulary};

/// The statements of a batch that starts at `offset` in `text`, and the mistakes among them.
pub(super) fn statements(text: &str, offset: usize, tokens: Tokens<'_, Rule>) -> super::Parsed {
    let mut builder = Builder {
        text,
        offset,
        tokens,
        upcoming: None,
        at: 0,
        operator_depth: 0,
        arguments: Vec::new(),
        mistakes: Vec::new(),
    };
    builder.advance();
    builder.advance();
    (builder.body(), builder.mistakes)
}

/// Reads pest's flat list of rule starts and ends, which is much quicker than walking its pairs.
struct Builder<'a> {
    text: &'a str,
    offset: usize,
    tokens: Tokens<'a, Rule>,
    /// The rule that starts next; `None` if the rule now open ends next.
    upcoming: Option<Rule>,
    /// Where that happens in `text`.
    at: usize,
    operator_depth: usize,
    /// Reused, so that each command allocates once.
    arguments: Vec<Argument>,
    mistakes: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    /// Passes the next start or end, and says where it was.
    #[inline]
    fn advance(&mut self) -> usize {
        let passed = self.at;
        (self.upcoming, self.at) = match self.tokens.next() {
            Some(Token::Start { rule, pos }) => (Some(rule), self.offset + pos.pos()),
            Some(Token::End { pos, .. }) => (None, self.offset + pos.pos()),
            None => (None, passed),
        };
        passed
    }

    /// Passes a rule with nothing inside it.
    #[inline]
    fn leaf(&mut self) -> (Span, &'a str) {
        let span = Span::new(self.advance(), self.advance());
        (span, &self.text[span.range()])
    }

    /// Passes a rule, reading everything inside it with `read`.
    fn each<T>(&mut self, mut read: impl FnMut(&mut Self) -> T) -> (Span, Vec<T>) {
        let start = self.advance();
        let mut items = Vec::new();
        while self.upcoming.is_some() {
            items.push(read(self));
        }
        (Span::new(start, self.advance()), items)
    }

    fn report(&mut self, mistake: impl FnOnce() -> Diagnostic) {
        if self.mistakes.len() <= limits::DIAGNOSTICS {
            self.mistakes.push(mistake());
        }
    }

    fn body(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while let Some(rule) = self.upcoming.filter(|&rule| rule != Rule::EOI) {
            statements.push(self.statement(rule));
        }
        statements
    }

    fn block(&mut self) -> Block {
        let start = self.advance();
        let statements = self.body();
        Block { span: Span::new(start, self.advance()), statements }
    }

    fn statement(&mut self, rule: Rule) -> Statement {
        let start = self.advance();
        let mut kind = match rule {
            Rule::let_statement => {
                StatementKind::Let { name: self.leaf().0, value: Box::new(self.value()) }
            }
            Rule::assignment => StatementKind::Assign(Box::new(self.assignment())),
            Rule::call_statement => StatementKind::Call(Box::new(self.call().1)),
            Rule::if_statement => self.branches(),
            Rule::for_statement => StatementKind::For(Box::new(ForLoop {
                name: self.leaf().0,
                first: self.value(),
                last: self.optional_value(),
                step: self.optional_value(),
                body: self.block(),
            })),
            Rule::while_statement => StatementKind::While(Box::new((self.value(), self.block()))),
            Rule::definition => StatementKind::Def(Box::new(self.definition())),
            Rule::group => StatementKind::Group(Box::new(self.block())),
            Rule::return_statement => StatementKind::Return(self.optional_value().map(Box::new)),
            Rule::break_statement => StatementKind::Break,
            Rule::continue_statement => StatementKind::Continue,
            Rule::mistake => self.broken_blocks(),
            Rule::unknown_statement => {
                let word = self.leaf().0;
                StatementKind::Command(self.command(word))
            }
            _ => {
                let length = self.text.as_bytes()[start..]
                    .iter()
                    .take_while(|b| b.is_ascii_alphabetic())
                    .count();
                StatementKind::Command(self.command(Span::new(start, start + length)))
            }
        };
        let mut span = Span::new(start, self.advance());
        if let StatementKind::Command(command) = &kind {
            // The rule has also matched any spaces after the last value.
            span = span.to(command.arguments.last().map_or(command.word, |last| last.value.span));
        }
        // Such as `let x` or `if (x)`, which happen to look like a command or a call.
        let first_word = match &kind {
            StatementKind::Command(command) if rule == Rule::unknown_statement => {
                Some(command.word)
            }
            StatementKind::Call(call) => Some(call.name),
            StatementKind::Assign(assignment) => Some(assignment.name),
            _ => None,
        };
        if first_word.is_some_and(|word| vocabulary::is_reserved(&self.text[word.range()])) {
            kind = StatementKind::Broken(Box::default());
        }
        if matches!(kind, StatementKind::Broken(_)) {
            let text = self.text;
            self.report(|| mistakes::explain(text, span));
        }
        Statement { span, kind }
    }

    fn command(&mut self, word: Span) -> Command {
        while let Some(rule) = self.upcoming {
            let is_clause =
                rule == Rule::plain_clause || (rule == Rule::word && !self.value_is_due());
            let clause = is_clause.then(|| self.leaf().0);
            let value = self.value();
            self.arguments.push(Argument { clause, value });
        }
        Command { word, arguments: self.arguments.drain(..).collect() }
    }

    /// Whether the next word is a command's first value, or follows a comma, and so is no clause.
    fn value_is_due(&self) -> bool {
        self.arguments.last().is_none_or(|last| {
            let between = Span::new(last.value.span.range().end, self.at);
            tokens::tokens_in(self.text, between).any(|token| token.is(","))
        })
    }

    fn assignment(&mut self) -> Assignment {
        let (name, path) = (self.leaf().0, self.path());
        let operator = match Operator::from_sign(self.leaf().1.trim_end_matches('=')) {
            Some(Operator::Arithmetic(operator)) => Some(operator),
            _ => None,
        };
        Assignment { name, path, operator, value: self.value() }
    }

    fn branches(&mut self) -> StatementKind {
        let mut branches = Vec::new();
        while let Some(condition) = self.optional_value() {
            branches.push((condition, self.block()));
        }
        let otherwise = self.upcoming.map(|_| Box::new(self.block()));
        StatementKind::If { branches: branches.into(), otherwise }
    }

    fn definition(&mut self) -> Definition {
        let (name, mut parameters) = (self.leaf().0, Vec::new());
        while self.upcoming == Some(Rule::word) {
            parameters.push(self.leaf().0);
        }
        Definition { name, parameters, body: self.block() }
    }

    fn broken_blocks(&mut self) -> StatementKind {
        let mut blocks = Vec::new();
        while let Some(rule) = self.upcoming {
            if rule == Rule::block {
                blocks.push(self.block());
            } else {
                self.leaf();
            }
        }
        StatementKind::Broken(blocks.into())
    }

    fn optional_value(&mut self) -> Option<Expr> {
        self.upcoming.filter(|&rule| rule != Rule::block).map(|_| self.value())
    }

    #[inline]
    fn value(&mut self) -> Expr {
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

    fn call(&mut self) -> (Span, Call) {
        let name = self.leaf().0;
        self.call_of(name)
    }

    fn call_of(&mut self, name: Span) -> (Span, Call) {
        let (brackets, arguments) = self.each(Self::value);
        (name.to(brackets), Call { name, arguments: arguments.into() })
    }

    fn path(&mut self) -> Box<[Access]> {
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
