//! Puts into words what the grammar expected at the place where a statement first goes wrong.

use super::{ErrorContext, missing_separator, unknown_clause, unknown_statement};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::hint::Hint;
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind};
use crate::lang::vocabulary::{self, Parameter, StatementSpec};

const ELSE_WITHOUT_IF: &str = "this `else` follows no `if`";

/// Returns whether an `else` lacks its `if` only because that has an error of its own, as in C's
/// `if (p < 0) p = 1;`. The body of the `if` may stand on a line between them.
pub(crate) fn is_else_of_invalid_if(text: &str, earlier: &Diagnostic, later: &Diagnostic) -> bool {
    let (Some(earlier), Some(word)) = (earlier.range(), later.range()) else { return false };
    if later.message() != ELSE_WITHOUT_IF || word.start < earlier.start {
        return false;
    }
    let line_start = text[..earlier.start].rfind(['\n', '\r']).map_or(0, |offset| offset + 1);
    let mut lines =
        text[line_start..word.start].split(['\n', '\r']).filter(|it| !it.trim().is_empty());
    let mut words = lines.next().unwrap_or_default().split(|it: char| !it.is_alphanumeric());
    words.any(|it| it.eq_ignore_ascii_case("if")) && lines.count() <= 1
}

/// Returns the general error for an invalid statement, when no common mistake is recognized.
pub(super) fn first_error(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let first = *context.tokens.first()?;
    let statement = context.statement()?;
    let form = statement.children().next()?;
    let error_node = statement.first_error();
    let is_named = matches!(form.rule(), Rule::command | Rule::assignment);
    if form.rule() == Rule::no_statement || (is_named && vocabulary::is_reserved(first.text)) {
        let message = format!("a statement cannot start with `{}`", brief(first.text));
        return Some(
            Diagnostic::error(message)
                .at(first.span, "a word such as `line` or `let` should be here")
                .with_hint(
                    "to go on from the line above, end that line with a comma or an operator",
                ),
        );
    }
    let in_command = match vocabulary::statement(first.text) {
        _ if form.rule() != Rule::command => None,
        Some(spec) => in_command(context, spec, form, error_node),
        None => after_unknown_word(context, error_node?),
    };
    in_command.or_else(|| Some(explain(context, error_node?)))
}

fn explain(context: &ErrorContext<'_>, error_node: Node<'_>) -> Diagnostic {
    let next = context.position(error_node);
    let last = context.tokens[next.max(1) - 1];
    let found = context.tokens.get(next).copied();
    let touching =
        found.filter(|it| last.kind == TokenKind::Number && it.span.start == last.span.end);
    let what = error_node.expected().unwrap_or_default();
    let is_target =
        error_node.rule() == Rule::no_equals && error_node.parent().rule() == Rule::assignment;
    let is_field = next > 1
        && context.tokens[next - 2].kind == TokenKind::Dot
        && found.is_some_and(|it| it.span.start == last.span.end);
    match (error_node.rule(), found, touching) {
        (_, _, Some(unit)) if ["px", "deg", "f"].iter().any(|name| unit.is(name)) => {
            let error = Diagnostic::error("a number takes no unit").at(unit.span, "leave this out");
            context.correct(error, unit.span, "")
        }
        (_, _, Some(next)) if next.kind == TokenKind::Word || next.is("(") => {
            Diagnostic::error("an operator is missing after this number")
                .at(last.span.to(next.span), "these touch")
                .with_hint(
                    "a product needs its sign, as in `2 * x`, and a clause needs a space before it",
                )
        }
        (_, Some(string), _) if last.is("f") && string.kind == TokenKind::String => {
            Diagnostic::error("Scan has no f-strings")
                .at(last.span, "this is Python")
                .with_hint("`+` joins a string with any value, as in `\"x is \" + x`")
        }
        (Rule::no_comma, Some(word), _) if word.is("for") => missing(context, what, next)
            .with_hint("build a list in a loop: `let xs = []; for i in 0 to 9 { xs += [i * i] }`"),
        (Rule::no_comma, Some(sign), _)
            if sign.is("=") && last.kind == TokenKind::Word && !context.tokens[0].is("let") =>
        {
            missing(context, what, next).with_hint(
                "the values of a call go in order, with no names and no defaults; `==` compares",
            )
        }
        (Rule::no_if, ..) => {
            let word = error_node.parent().children().next().unwrap_or(error_node).span();
            let error = Diagnostic::error(ELSE_WITHOUT_IF)
                .at(word, "nothing to be the alternative to")
                .with_hint("it must come straight after the `}` of an `if`, with no `;` between");
            match context.text[..word.range().start].trim_end().strip_suffix("};") {
                Some(before) => error.with_fix(Span::new(before.len() + 1, before.len() + 2), ""),
                None => error,
            }
        }
        (Rule::no_close, Some(comma), _) if comma.is(",") => missing(context, what, next)
            .with_hint("each index has brackets of its own, as in `m[row][column]`"),
        (_, Some(open), _) if open.is("(") && (is_target || is_field) => {
            let function = vocabulary::function(last.text)
                .map(|spec| format!("`{}` is a function: {}", spec.name, spec.usage()).into());
            let hint = (vocabulary::hint_for_method(last.text).map(Hint::from))
                .or(function)
                .or_else(|| vocabulary::hint_for_foreign_call(last.text))
                .unwrap_or("for a list, write `xs += [item]`, `pop(xs)` and `len(xs)`".into());
            Diagnostic::error("values have no methods in Scan")
                .at(last.span, "this is a method call")
                .with_hint(hint)
        }
        (Rule::no_equals, Some(sign), _)
            if sign.kind == TokenKind::Operator
                && sign.text.ends_with('=')
                && error_node.parent().rule() == Rule::assignment
                && !sign.is("==")
                && error_node.parent().children().any(|it| it.rule() == Rule::comma) =>
        {
            Diagnostic::error(format!("`{}` changes one variable at a time", sign.text))
                .at(sign.span, "several stand before this")
                .with_hint("give each its own statement, as in `x += 1; y += 2`")
        }
        (Rule::no_equals, ..)
            if error_node.parent().rule() == Rule::binding
                && error_node
                    .parent()
                    .parent()
                    .descendants()
                    .any(|it| it.rule() == Rule::comma) =>
        {
            missing(context, what, next)
                .with_hint("every variable needs a first value, as in `let x = 0, y = 0`")
        }
        _ if error_node.parent().rule() == Rule::record => missing(context, what, next)
            .with_hint("each field of a record has a name and a value, as in `(x: 1, speed: 2)`"),
        (Rule::no_block, None, _) => missing(context, what, next)
            .with_note("a block goes between `{` and `}`, even if it is one statement"),
        (Rule::no_colon, ..) => missing(context, what, next)
            .with_hint("`?` chooses between two values, as in `dx > 0 ? 1 : -1`"),
        (Rule::no_comma, ..) if error_node.parent().rule() == Rule::parameters => {
            missing(context, "`,` or `)`", next)
        }
        (Rule::no_comma, ..) => missing(context, what, next)
            .with_hint("values in brackets have commas between them, as in `(10, 20)`"),
        (Rule::leftover, None, _) => Diagnostic::error("this statement takes no block")
            .at(context.span(), "a `{` follows")
            .with_hint(
                "to limit a style or transform, put it inside `group { … }`; a list goes in `[ ]`",
            ),
        (Rule::leftover, Some(word), _) if word.kind == TokenKind::Word => {
            missing_separator(word.text, word.span)
                .unwrap_or_else(|| missing(context, "an operator or the end of the line", next))
        }
        _ => missing(context, what, next),
    }
}

/// Returns an error saying that `what` should stand in the place of the token at `next`.
fn missing(context: &ErrorContext<'_>, what: &str, next: usize) -> Diagnostic {
    let first = context.tokens[0];
    let last = context.tokens[next.max(1) - 1];
    let after = brief(last.text);
    let error = match context.tokens.get(next) {
        Some(found) => {
            let message =
                format!("expected {what} after `{after}`, but found `{}`", brief(found.text));
            Diagnostic::error(message).at(found.span, format!("{what} should be here"))
        }
        None => Diagnostic::error(format!("{what} is missing after `{after}`"))
            .at(last.span, format!("{what} should follow")),
    };
    let usage = vocabulary::keyword(first.text).map(vocabulary::Word::usage);
    let usage = usage.or_else(|| vocabulary::statement(first.text).map(StatementSpec::usage));
    error.with_hint(
        usage.as_deref().unwrap_or("a statement ends at the end of its line, or at a `;`"),
    )
}

/// Explains a command whose first word is unknown. It returns `None` for what may well be a call or
/// an assignment with an error further on.
fn after_unknown_word(context: &ErrorContext<'_>, error_node: Node<'_>) -> Option<Diagnostic> {
    let [word, next, ..] = context.tokens[..] else {
        return Some(unknown_statement(context.text, context.span(), context.span()));
    };
    let is_within = |rule| {
        error_node
            .ancestors()
            .any(|node| node.rule() == rule && node.span().start == next.span.start)
    };
    if is_within(Rule::list) || (is_within(Rule::brackets) && !context.has_block) {
        return None;
    }
    let error = Diagnostic::error("this works out a value, and does nothing with it");
    Some(match next.kind {
        TokenKind::Operator if next.is("==") => context.correct(error.at(next.span, "`==` only compares"), next.span, "="),
        TokenKind::Operator => error.at(context.span(), "not a statement").with_hint(
            "keep it with `let` or show it with `print`; a variable changes by `=`, or by a sign such as `+=` or `|=`",
        ),
        _ if context.tokens.get(context.position(error_node)).is_some_and(|it| it.kind == TokenKind::Operator) && next.is("(") => return None,
        _ => unknown_statement(context.text, word.span, context.span()),
    })
}

/// Checks a command against the vocabulary, up to the error that the grammar found.
fn in_command(
    context: &ErrorContext<'_>,
    spec: &StatementSpec,
    command: Node<'_>,
    error_node: Option<Node<'_>>,
) -> Option<Diagnostic> {
    let tokens = &context.tokens;
    let clause_at = |index: usize| tokens.get(index).and_then(|token| spec.clause(token.text));
    // As in `circle radius 5`, where `radius` cannot be a variable.
    let starts_clause = |index: usize| {
        let starts_value = |next: &Token<'_>| {
            !matches!(next.kind, TokenKind::Operator | TokenKind::Comma | TokenKind::Dot)
        };
        clause_at(index).is_some()
            && tokens.get(index + 1).is_some_and(starts_value)
            && clause_at(index + 1).is_none()
    };
    let end = error_node.map_or(tokens.len(), |error_node| context.position(error_node));
    let leftover = error_node.filter(|error_node| error_node.rule() == Rule::leftover);
    command.children().skip(1).chain(leftover).find_map(|part| {
        let index = context.position(part);
        let token = *tokens.get(index).filter(|_| index < end || part.rule() == Rule::leftover)?;
        match part.rule() {
            Rule::leftover if index == 1 => Some(missing(context, "a value", index)),
            Rule::value if index == 1 && starts_clause(index) => {
                Some(missing(context, "a value", index))
            }
            Rule::comma | Rule::leftover if token.is(",") && starts_clause(index + 1) => Some(
                Diagnostic::error("a clause takes no comma before it")
                    .at(token.span, "leave this out")
                    .with_hint("commas go between values, and spaces between clauses")
                    .with_fix(token.span, ""),
            ),
            Rule::clause => {
                let Some(Parameter { name, sample, .. }) = clause_at(index) else {
                    return Some(not_a_clause(context, spec, token));
                };
                let error = match tokens.get(index + 1) {
                    Some(equals) if equals.is("=") => Diagnostic::error("a clause takes no `=`")
                        .at(equals.span, "leave this out")
                        .with_fix(equals.span, " "),
                    Some(_) if !starts_clause(index + 1) => return None,
                    _ => Diagnostic::error(format!("`{name}` needs a value"))
                        .at(token.span, "its value is missing"),
                };
                Some(error.with_hint(format!("write it as in `{name} {sample}`")))
            }
            _ => None,
        }
    })
}

fn not_a_clause(context: &ErrorContext<'_>, spec: &StatementSpec, word: Token<'_>) -> Diagnostic {
    let is_color = Color::named(word.text).is_some();
    let takes = |clause: &&Parameter| {
        clause.choice(word.text).is_some() || (is_color && clause.name == "color")
    };
    let Some(Parameter { name, .. }) = spec.clauses().find(takes) else {
        return unknown_clause(spec, word.text, word.span);
    };
    let error = Diagnostic::error(format!("`{}` needs the word `{name}` before it", word.text))
        .at(word.span, "a value without its clause");
    context.correct(error, word.span, &format!("{name} {}", word.text))
}
