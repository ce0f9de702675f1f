//! Builds the tree from what pest matched.

mod values;

use pest::Token;
use pest::iterators::Tokens;

use super::ast::{
    Argument, Assignment, Block, Command, Definition, ForLoop, Operator, Statement, StatementKind,
};
use super::{Rule, mistakes, tokens};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::vocabulary;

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
}
