//! Explains brackets, strings and comments that are left open, and nesting that goes too deep.

use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind};

/// Reports the first string or bracket of an invalid statement that has no partner.
pub(super) fn unmatched(statement: Node<'_>) -> Option<Diagnostic> {
    // A string that is left open has swallowed the closing brackets, and is the mistake to report.
    let nodes = statement.outside_blocks();
    if let Some(string) = nodes.clone().find(|node| node.rule() == Rule::unclosed_string) {
        let quote = string.text().chars().next().map_or(1, char::len_utf8);
        return Some(
            Diagnostic::error("this string is never closed")
                .at(start_of(string, quote), "opened here")
                .with_hint(
                    "end it with `\"` on the same line; inside a string, `\\n` starts a new line",
                ),
        );
    }
    let mut open = Vec::new();
    for token in nodes.filter_map(Node::token) {
        match (token.kind, open.last()) {
            (TokenKind::Open, _) => open.push(token),
            (TokenKind::Close, Some(&opener)) if token.is(partner(opener)) => drop(open.pop()),
            (TokenKind::Close, Some(&opener)) => {
                let message = format!("this `{}` is closed by `{}`", opener.text, token.text);
                return Some(
                    Diagnostic::error(message)
                        .at(opener.span, "opened here")
                        .at(token.span, format!("`{}` was expected", partner(opener)))
                        .with_hint("points and calls go in `( )`, and lists in `[ ]`"),
                );
            }
            (TokenKind::Close, None) => {
                let hint = format!("remove it, or add the `{}` that it belongs to", partner(token));
                let error = Diagnostic::error(format!("this `{}` closes nothing", token.text));
                return Some(error.at(token.span, "one too many").with_hint(hint));
            }
            _ => {}
        }
    }
    open.first().copied().map(never_closed)
}

/// Reports a string of SVG path data that has line breaks, as in the file that it came from. Also
/// returns the offset of its closing quote.
pub(crate) fn broken_path_data(text: &str, statement: Node<'_>) -> Option<(Diagnostic, usize)> {
    let string = statement.outside_blocks().find(|node| node.rule() == Rule::unclosed_string)?;
    let data = text[string.span().range().start..].strip_prefix('"')?;
    let numbers = data.trim_start().strip_prefix(['M', 'm'])?.trim_start();
    if numbers.starts_with(char::is_alphabetic) {
        return None;
    }
    let rest = numbers.trim_start_matches(|it: char| {
        it.is_whitespace() || "0123456789+-.,EMLHVCSQTAZ".contains(it.to_ascii_uppercase())
    });
    let error = Diagnostic::error("this path data has line breaks")
        .at(start_of(string, 1), "a string must end on the line where it starts")
        .with_hint("change the line breaks to spaces");
    rest.starts_with('"').then_some((error, text.len() - rest.len()))
}

/// Reports the blocks or the comment that are still open at the end of a script.
pub(crate) fn unclosed_at_end(script: Node<'_>) -> Vec<Diagnostic> {
    let is_last = |node: &Node<'_>| node.span().end == script.span().end;
    let last = script.descendants().filter(is_last);
    if let Some(comment) = last.clone().find(|node| node.rule() == Rule::unclosed_comment) {
        let error = Diagnostic::error("this comment is never closed");
        return vec![error.at(start_of(comment, 2), "opened here").with_hint("end it with `*/`")];
    }
    let open: Vec<_> =
        last.filter(|node| node.rule() == Rule::unclosed_block).map(Node::parent).collect();
    let Some(&outermost) = open.last().filter(|&&block| excess_nesting(block.parent()).is_none())
    else {
        return Vec::new();
    };
    // A `}` that stands further left than the line of its `{` was probably meant for an outer one.
    let indent = |offset| indentation(script, offset).map(str::len);
    let suspects = outermost.descendants().filter(|node| node.rule() == Rule::close_brace);
    let suspects = suspects.map(Node::parent).filter(|block| {
        let Span { start, end } = block.span();
        indent(end - 1).zip(indent(start)).is_some_and(|(close, open)| close < open)
    });
    let blamed = suspects.chain(open.iter().copied()).take(open.len());
    blamed.filter_map(|block| block.children().next()?.token()).map(never_closed).collect()
}

/// Returns the spaces that start the line at `offset`, unless it is the first line or very long.
pub(super) fn indentation(script: Node<'_>, offset: u32) -> Option<&str> {
    /// A longer line was not typed by hand.
    const MAX_LINE_BYTES: usize = 200;
    let before = &script.text()[..(offset - script.span().start) as usize];
    let length = before.bytes().rev().take(MAX_LINE_BYTES).position(|it| b"\n\r".contains(&it))?;
    let line = &before[before.len() - length..];
    Some(&line[..length - line.trim_ascii_start().len()])
}

/// Reports blocks or brackets that are nested past the limit.
pub(crate) fn excess_nesting(statement: Node<'_>) -> Option<Diagnostic> {
    if statement.descendants().len() <= limits::NESTING {
        return None;
    }
    // Where each one that is open ends.
    let mut blocks = Vec::new();
    let mut brackets = Vec::new();
    statement.descendants().find_map(|node| {
        let (what, open) = match node.rule() {
            Rule::open_brace => ("blocks", &mut blocks),
            Rule::open_round | Rule::open_square => ("brackets", &mut brackets),
            Rule::question => ("brackets and `? :`", &mut brackets),
            _ => return None,
        };
        while open.pop_if(|end| *end <= node.span().start).is_some() {}
        open.push(node.parent().span().end);
        (open.len() > limits::NESTING).then(|| nested_too_deeply(what, node.span()))
    })
}

pub(crate) fn nested_too_deeply(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} are nested deeper than the limit of {}", limits::NESTING))
        .at(span, "one level too deep")
        .with_hint("check that each one is closed, or move the inner part to a `let` or a `def`")
}

fn start_of(node: Node<'_>, bytes: usize) -> Span {
    Span { end: node.span().start + bytes as u32, ..node.span() }
}

fn never_closed(opener: Token<'_>) -> Diagnostic {
    Diagnostic::error(format!("this `{}` is never closed", opener.text))
        .at(opener.span, "opened here")
        .with_hint(format!("add the `{}` that ends it", partner(opener)))
}

pub(super) fn partner(bracket: Token<'_>) -> &'static str {
    match bracket.text {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        ")" => "(",
        "]" => "[",
        _ => "{",
    }
}
