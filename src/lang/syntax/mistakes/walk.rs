//! Reads a broken statement from the left, to say what was expected where it first goes wrong.

use super::{Attempt, unknown_statement};
use crate::base::color::Color;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::Operator;
use crate::lang::syntax::tokens::{Kind, Token, is_minus};
use crate::lang::vocabulary::{self, KEYWORDS, Statement};

type Walked = Result<(), Diagnostic>;

pub(super) fn first_fault(attempt: &Attempt<'_>) -> Option<Diagnostic> {
    let first = *attempt.tokens.first()?;
    let keyword = KEYWORDS.iter().find(|keyword| first.is(keyword.name));
    let known = vocabulary::statement(first.text);
    let usage = keyword.map(vocabulary::Word::usage).or_else(|| known.map(Statement::usage));
    Walk { attempt, next: 1, usage }.statement(first, known).err()
}

struct Walk<'a> {
    attempt: &'a Attempt<'a>,
    next: usize,
    usage: Option<String>,
}

impl<'a> Walk<'a> {
    fn peek(&self) -> Option<Token<'a>> {
        self.attempt.tokens.get(self.next).copied()
    }

    fn last(&self) -> Token<'a> {
        self.attempt.tokens[self.next - 1]
    }

    fn take(&mut self, test: impl Fn(Token<'a>) -> bool) -> bool {
        let taken = self.peek().is_some_and(test);
        self.next += usize::from(taken);
        taken
    }

    fn take_text(&mut self, text: &str) -> bool {
        self.take(|token| token.is(text))
    }

    fn require(&mut self, what: &str, test: impl Fn(Token<'a>) -> bool) -> Walked {
        if self.take(test) { Ok(()) } else { Err(self.missing(what)) }
    }

    fn name(&mut self) -> Walked {
        self.require("a name", |token| token.kind == Kind::Word)
    }

    fn missing(&self, what: &str) -> Diagnostic {
        let after = brief(self.last().text);
        let error = match self.peek() {
            Some(found) => Diagnostic::error(format!(
                "expected {what} after `{after}`, but found `{}`",
                brief(found.text)
            ))
            .at(found.span, format!("{what} should be here")),
            None => Diagnostic::error(format!("{what} is missing after `{after}`"))
                .at(self.last().span, format!("{what} should follow")),
        };
        error.with_hint(
            self.usage.as_deref().unwrap_or("a statement ends at the end of its line, or at a `;`"),
        )
    }

    fn statement(&mut self, first: Token<'a>, known: Option<&Statement>) -> Walked {
        let assigns = |token: Token<'_>| ["=", "+=", "-=", "*=", "/="].contains(&token.text);
        match first.text.to_ascii_lowercase().as_str() {
            "let" => {
                self.name()?;
                self.require("`=`", |token| token.is("="))?;
                self.value()?;
            }
            "if" | "while" => return self.value().and_then(|()| self.block()),
            "else" => return self.block(),
            "for" => return self.loop_header(),
            "def" => return self.signature(),
            "return" => self.value()?,
            "break" | "continue" => {}
            "group" if !self.peek().is_some_and(assigns) => return self.block(),
            _ if first.kind != Kind::Word || vocabulary::is_reserved(first.text) => {
                return Err(Diagnostic::error(format!(
                    "a statement cannot start with `{}`",
                    brief(first.text)
                ))
                .at(first.span, "a word such as `line` or `let` should be here")
                .with_hint(
                    "to go on from the line above, end that line with a comma or an operator",
                ));
            }
            _ if self.peek().is_some_and(|next| {
                assigns(next) || (known.is_none() && (next.is(".") || next.is("[")))
            }) =>
            {
                self.suffixes()?;
                if self.peek().is_some_and(|next| next.is("(")) {
                    return Err(Diagnostic::error("values have no methods in Scan")
                        .at(self.last().span, "this is a method call")
                        .with_hint("for a list, write `xs += [item]`, `pop(xs)` and `len(xs)`"));
                }
                self.require("`=`", assigns)?;
                self.value()?;
            }
            _ => match known {
                Some(known) => self.command(known)?,
                None => self.call(first)?,
            },
        }
        self.end()
    }

    fn call(&mut self, name: Token<'a>) -> Walked {
        let unknown = || unknown_statement(self.attempt.text, name.span, self.attempt.span());
        match self.peek() {
            Some(sign) if sign.kind == Kind::Sign && !sign.text.starts_with(is_minus) => {
                let error = Diagnostic::error("this works out a value, and does nothing with it");
                Err(match sign.text {
                    "==" => self.attempt.correct(error.at(sign.span, "`==` only compares"), sign.span, "="),
                    _ => error.at(self.attempt.span(), "not a statement").with_hint(
                        "keep it with `let` or show it with `print`; a variable changes by `=`, `+=`, `-=`, `*=` or `/=`",
                    ),
                })
            }
            Some(open) if open.is("(") && !self.attempt.has_block => {
                self.next += 1;
                self.items()?;
                if self.peek().is_some_and(|next| next.kind != Kind::Sign) {
                    Err(unknown())
                } else {
                    Ok(())
                }
            }
            _ => Err(unknown()),
        }
    }

    fn loop_header(&mut self) -> Walked {
        self.name()?;
        self.require("`in`", |token| token.is("in"))?;
        self.value()?;
        if self.take_text("to") {
            self.value()?;
            if self.take_text("step") {
                self.value()?;
            }
        }
        self.block()
    }

    fn signature(&mut self) -> Walked {
        self.name()?;
        self.require("`(`", |token| token.is("("))?;
        while !self.take_text(")") {
            self.name()?;
            if !self.take_text(",") {
                self.require("`,` or `)`", |token| token.is(")"))?;
                break;
            }
        }
        self.block()
    }

    fn block(&self) -> Walked {
        if self.peek().is_none() && self.attempt.has_block {
            Ok(())
        } else {
            Err(self.missing("`{`"))
        }
    }

    fn command(&mut self, known: &Statement) -> Walked {
        let tokens = &self.attempt.tokens;
        let is_clause = |index: usize| tokens.get(index).and_then(|token| known.clause(token.text));
        // `circle radius 5`, where `radius` cannot be a variable.
        let starts_clause = |index: usize| {
            let starts_value =
                |next: &Token<'_>| !matches!(next.kind, Kind::Sign | Kind::Comma | Kind::Dot);
            is_clause(index).is_some()
                && tokens.get(index + 1).is_some_and(starts_value)
                && is_clause(index + 1).is_none()
        };
        if starts_clause(self.next) {
            return Err(self.missing("a value"));
        }
        self.value()?;
        while self.take_text(",")
            || self.peek().is_some_and(|next| known.name == "text" && next.kind == Kind::String)
        {
            if starts_clause(self.next) && self.last().is(",") {
                return Err(comma_before_clause(self.last()));
            }
            self.value()?;
        }
        while let Some(word) = self.peek().filter(|token| token.kind == Kind::Word) {
            let Some(clause) = known.clause(word.text) else {
                return Err(self.not_a_clause(known, word));
            };
            self.next += 1;
            if let Some(equals) = self.peek().filter(|next| next.is("=")) {
                let error =
                    Diagnostic::error("a clause takes no `=`").at(equals.span, "leave this out");
                return Err(error
                    .with_hint(format!("write it as in `{} {}`", clause.name, clause.sample))
                    .with_fix(equals.span, " "));
            }
            if self.peek().is_none() || starts_clause(self.next) {
                let error = Diagnostic::error(format!("`{}` needs a value", clause.name))
                    .at(word.span, "its value is missing");
                return Err(
                    error.with_hint(format!("write it as in `{} {}`", clause.name, clause.sample))
                );
            }
            self.value()?;
            if starts_clause(self.next + 1) && self.take_text(",") {
                return Err(comma_before_clause(self.last()));
            }
        }
        Ok(())
    }

    fn not_a_clause(&self, known: &Statement, word: Token<'a>) -> Diagnostic {
        let is_color = Color::named(word.text).is_some();
        let takes = |clause: &&vocabulary::Parameter| {
            clause.choice(word.text).is_some() || (is_color && clause.name == "color")
        };
        if let Some(clause) = known.clauses().find(takes) {
            let error = Diagnostic::error(format!(
                "`{}` needs the word `{}` before it",
                word.text, clause.name
            ))
            .at(word.span, "a value without its clause");
            return self.attempt.correct(
                error,
                word.span,
                &format!("{} {}", clause.name, word.text),
            );
        }
        super::unknown_clause(known, word.text, word.span)
    }

    fn end(&self) -> Walked {
        match self.peek() {
            Some(extra) => Err(super::run_together(extra.text, extra.span).unwrap_or_else(|| {
                self.missing(if extra.kind == Kind::Word {
                    "an operator or the end of the line"
                } else {
                    "the end of the statement"
                })
            })),
            None if self.attempt.has_block => Err(Diagnostic::error(
                "this statement takes no block",
            )
            .at(self.attempt.span(), "a `{` follows")
            .with_hint(
                "to limit a style or transform, put it inside `group { … }`; a list goes in `[ ]`",
            )),
            None => Ok(()),
        }
    }

    fn value(&mut self) -> Walked {
        loop {
            while self.take(|token| token.is("not") || token.text.chars().all(is_minus)) {}
            self.operand()?;
            if !self.take(|token| Operator::from_sign(token.text).is_some()) {
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Walked {
        let starts_value = |token: Token<'_>| {
            matches!(
                token.kind,
                Kind::Word | Kind::Number | Kind::String | Kind::Color | Kind::Open
            )
        };
        self.require("a value", starts_value)?;
        let token = self.last();
        if token.kind == Kind::Open || (token.kind == Kind::Word && self.take_text("(")) {
            self.items()?;
        }
        let touching = self
            .peek()
            .filter(|next| token.kind == Kind::Number && next.span.start == token.span.end);
        match touching {
            Some(unit) if ["px", "deg", "f"].iter().any(|name| unit.is(name)) => {
                let error =
                    Diagnostic::error("a number takes no unit").at(unit.span, "leave this out");
                Err(self.attempt.correct(error, unit.span, ""))
            }
            Some(next) if next.kind == Kind::Word || next.is("(") => Err(Diagnostic::error(
                "an operator is missing after this number",
            )
            .at(token.span.to(next.span), "these touch")
            .with_hint(
                "a product needs its sign, as in `2 * x`, and a clause needs a space before it",
            )),
            _ => self.suffixes(),
        }
    }

    fn suffixes(&mut self) -> Walked {
        loop {
            if self.take_text(".") {
                self.require("`x` or `y`", |token| token.kind == Kind::Word)?;
            } else if self.take_text("[") {
                self.value()?;
                self.require("`]`", |token| token.is("]"))?;
            } else {
                return Ok(());
            }
        }
    }

    /// What follows an opening bracket.
    fn items(&mut self) -> Walked {
        let closes = |token: Token<'_>| token.kind == Kind::Close;
        while !self.take(closes) {
            self.value()?;
            if !self.take_text(",") {
                return self.require("a comma", closes).map_err(|fault| {
                    fault.with_hint("values in brackets have commas between them, as in `(10, 20)`")
                });
            }
        }
        Ok(())
    }
}

fn comma_before_clause(comma: Token<'_>) -> Diagnostic {
    Diagnostic::error("a clause takes no comma before it")
        .at(comma.span, "leave this out")
        .with_hint("commas go between values, and spaces between clauses")
        .with_fix(comma.span, "")
}
