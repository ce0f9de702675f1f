//! Recognizes other languages' casts, records, slices, conditionals and multiple assignments.

use super::foreign_statements::TYPES;
use super::{ErrorContext, span_of};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::tree::{Node, Rule, TokenKind};

pub(super) fn recognize(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let rules = [
        cast,
        braced_record,
        colon_in_brackets,
        bracketed_names,
        two_assignments,
        infix_xor,
        python_conditional,
    ];
    rules.iter().find_map(|rule| rule(context))
}

/// Recognizes `(int) x`.
fn cast(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let tokens = &context.tokens;
    let start = tokens.windows(4).position(|four| {
        four[0].is("(")
            && TYPES.iter().any(|name| four[1].is(name))
            && four[2].is(")")
            && (matches!(four[3].kind, TokenKind::Word | TokenKind::Number) || four[3].is("("))
    })?;
    let (cast, rest) = tokens[start..].split_at(3);
    let error = Diagnostic::error("Scan has no casts").at(span_of(cast), "this is C");
    if ["float", "double"].iter().any(|name| cast[1].is(name)) {
        return Some(error.with_hint("leave it out: every number is a float, and `7 / 2` is 3.5"));
    }
    // The cast takes one term, with its brackets and fields.
    let mut depth = 0;
    let mut length = 0;
    for (index, token) in rest.iter().enumerate() {
        let is_joined = matches!(token.kind, TokenKind::Open | TokenKind::Dot);
        if index > 0 && depth == 0 && !is_joined && rest[index - 1].kind != TokenKind::Dot {
            break;
        }
        depth += token.depth_change();
        length += 1;
    }
    let term = context.source(&rest[..length]);
    let is_bracketed = rest[0].is("(") && term.ends_with(')');
    let call = if is_bracketed { format!("int{term}") } else { format!("int({term})") };
    Some(context.correct(error, span_of(&tokens[start..start + 3 + length]), &call))
}

/// Recognizes `{x: 1}`.
fn braced_record(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let record =
        context.first_error().filter(|error_node| error_node.rule() == Rule::braced_record)?;
    let span = record.span();
    let inside = &record.text()[1..record.text().len() - 1];
    let error = Diagnostic::error("a record goes in round brackets")
        .at(span, "braces hold statements")
        .with_hint("write it as in `(x: 1, speed: 2)`, with no quotes around the names");
    Some(if inside.contains("\":") || inside.contains(['\n', '\r']) {
        error
    } else {
        context.correct(error, span, &format!("({})", inside.trim()))
    })
}

/// Returns whether a block stands after `=`, as in `let xs = {1, 2}`.
fn is_braced_list(text: &str, block: Node<'_>) -> bool {
    block.rule() == Rule::block && text[..block.span().range().start].trim_end().ends_with('=')
}

/// Returns whether a block of an invalid statement is a list, or the body of a `switch` or the
/// like. To parse it as statements would only give more errors.
pub(crate) fn is_foreign_block(text: &str, statement: Node<'_>, block: Node<'_>) -> bool {
    let word = statement
        .text()
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .next()
        .unwrap_or_default();
    ["switch", "struct", "class", "typedef", "enum"].contains(&word) || is_braced_list(text, block)
}

pub(super) fn braced_list(context: &ErrorContext<'_>, statement: Node<'_>) -> Option<Diagnostic> {
    let list = statement.outside_blocks().find(|&node| is_braced_list(context.text, node))?;
    let error = Diagnostic::error("a list goes in square brackets")
        .at(list.span(), "braces hold statements");
    let corrected = list.text().replace('{', "[").replace('}', "]");
    super::foreign_statements::declaration(context)
        .or_else(|| Some(error.with_correction(list.span(), corrected)))
}

/// Recognizes `xs[1:3]`, `f(x: 1)`, `(1, y: 2)` and `(x = 1, y = 2)`.
fn colon_in_brackets(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let error_node = context.first_error()?;
    let is_record = || {
        error_node.parent().rule() == Rule::brackets
            && !context.has_block
            && error_node.descendants().any(|it| it.rule() == Rule::comma)
    };
    let colon = context
        .tokens
        .get(context.position(error_node))
        .filter(|it| it.is(":") || (it.is("=") && is_record()))?;
    let hint = match error_node.parent().rule() {
        Rule::index | Rule::list => {
            "a part of a list is `slice(xs, first, last)`, which includes both ends"
        }
        Rule::arguments => {
            "a function's values have no names; a record has brackets of its own, as in `f((x: 1))`"
        }
        Rule::brackets => {
            "each field of a record has a plain name and a `:`, as in `(x: 1, speed: 2)`"
        }
        _ => return None,
    };
    Some(
        Diagnostic::error(format!("`{}` has no meaning here", colon.text))
            .at(colon.span, "unexpected")
            .with_hint(hint),
    )
}

/// Recognizes `let (x, y) = p`, `for (x, y) in ps` and `[a, b] = [b, a]`.
fn bracketed_names(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let first = context.tokens.first()?;
    let tokens =
        &context.tokens[usize::from(first.is("let") || first.is("keep") || first.is("for"))..];
    let [open, rest @ ..] = tokens else { return None };
    let count =
        rest.iter().take_while(|it| matches!(it.kind, TokenKind::Word | TokenKind::Comma)).count();
    let (names, [close, sign, ..]) = rest.split_at(count) else { return None };
    let fits = open.kind == TokenKind::Open
        && close.kind == TokenKind::Close
        && (sign.is("=") || sign.is("in"));
    (fits && names.get(1).is_some_and(|it| it.is(","))).then(|| {
        let span = open.span.to(close.span);
        let error =
            Diagnostic::error("several names take no brackets").at(span, "leave the brackets out");
        let space = if first.kind == TokenKind::Word { " " } else { "" };
        context.correct(error, span, &format!("{space}{} ", context.source(names)))
    })
}

/// Recognizes `x = 1, y = 2`.
fn two_assignments(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let form = context.statement()?.children().next().filter(|it| it.rule() == Rule::assignment)?;
    let leftover = context.first_error().filter(|it| it.rule() == Rule::leftover)?;
    let sign = context.tokens.get(context.position(leftover))?;
    let values = form.children().skip_while(|it| it.rule() != Rule::value);
    let comma = values.filter(|it| it.rule() == Rule::comma).last()?.span();
    (sign.kind == TokenKind::Operator && sign.text.ends_with('=')).then(|| {
        let error =
            Diagnostic::error("two assignments have run together").at(comma, "`;` goes here");
        context.correct(error, comma, "; ")
    })
}

/// Recognizes `a xor b` and `a ^= b`.
fn infix_xor(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let tokens = &context.tokens;
    if let Some(index) = tokens.windows(2).position(|two| two[0].is("^") && two[1].is("=")) {
        let target = context.source(&tokens[..index]);
        let value = context.source(&tokens[index + 2..]);
        let error = Diagnostic::error("Scan has no `^=`, and `^` is the power")
            .at(span_of(&tokens[index..index + 2]), "this is C");
        return Some(
            error.with_correction(context.span(), format!("{target} = xor({target}, {value})")),
        );
    }
    let word = tokens.get(context.position(context.first_error()?)).filter(|it| it.is("xor"))?;
    let error = Diagnostic::error("`xor` is a function").at(word.span, "not an operator");
    Some(error.with_hint("write `xor(a, b)` for bits, and `a != b` for conditions"))
}

/// Recognizes `a if c else b`.
fn python_conditional(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let rest = context.tokens.get(1..)?;
    let index = rest.iter().position(|token| token.is("if"))?;
    let otherwise = rest[index..].iter().find(|token| token.is("else"))?;
    Some(
        Diagnostic::error("a choice of values is written `CONDITION ? A : B`")
            .at(rest[index].span.to(otherwise.span), "this is how Python writes it")
            .with_hint("the condition comes first, as in `dx > 0 ? 1 : -1`"),
    )
}
