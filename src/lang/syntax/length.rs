//! Refuses a statement or a script that is too long to parse. It only counts tokens, which is far
//! quicker than the parser and takes no memory.

use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};

const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// Returns an error if a text is too long for work that holds all of it. `subject` names the script.
pub(crate) fn oversized_script(text: &str, subject: &str) -> Option<Diagnostic> {
    let limit = limits::WHOLE_SCRIPT_TOKENS;
    let mut each_counted = tokens(text).flat_map(|(_, token)| 0..weight(token));
    let is_over = text.len() > limit && each_counted.nth(limit).is_some();
    let millions = limit / 1_000_000;
    is_over.then(|| {
        Diagnostic::error(format!(
            "{subject} may have at most {millions} million words, numbers and signs"
        ))
    })
}

/// Returns the error for the first statement after `start` that is past the limit, if there is one.
pub(super) fn oversized_statement(text: &str, start: usize) -> Option<Diagnostic> {
    let first = first_longer_than(limits::STATEMENT_TOKENS, &text[start..])?;
    let millions = limits::STATEMENT_TOKENS / 1_000_000;
    let error = Diagnostic::error(format!(
        "this statement is past the limit of {millions} million words, numbers and signs"
    ));
    Some(error.with_kind(DiagnosticKind::File).at(first.moved(start), "it starts here").with_hint(
        "check that its brackets are closed; then split it into several lines and statements, \
         or keep the data in a file for `read`",
    ))
}

/// Returns the first token of the first top-level statement, or line, with over `limit` tokens.
fn first_longer_than(limit: usize, text: &str) -> Option<Span> {
    if text.len() <= limit {
        return None;
    }
    let mut first = Span::default();
    let mut count = 0;
    let mut depth = 0_usize;
    let mut previous = "";
    let mut may_start = true;
    for (span, token) in tokens(text) {
        match token.as_bytes() {
            [b'\n' | b'\r'] => may_start = depth == 0 && !needs_more(previous),
            [b'/', b'/' | b'*', ..] | [b'#', ..] if !is_color(token) => {}
            bytes => {
                if may_start && token != "{" && !token.eq_ignore_ascii_case("else") {
                    (first, count) = (span, 0);
                }
                match bytes {
                    [b'(' | b'[' | b'{'] => depth += 1,
                    [b')' | b']' | b'}'] => depth = depth.saturating_sub(1),
                    _ => {}
                }
                (previous, may_start) = (token, false);
            }
        }
        count += if may_start { 0 } else { weight(token) };
        if count > limit {
            return Some(first);
        }
    }
    None
}

/// Returns the tokens of a text, with its comments and line ends.
fn tokens(text: &str) -> impl Iterator<Item = (Span, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start_matches([' ', '\t']);
        let token = first_token(rest);
        end = text.len() - rest.len() + token.len();
        (!token.is_empty()).then(|| (Span::new(end - token.len(), end), token))
    })
}

/// Returns the most tokens that the parser can make of one. Where a value is expected, `#fad3d` is
/// a wrong colour and starts no comment, so the rest of its line may be code.
fn weight(token: &str) -> usize {
    let may_be_code = token.strip_prefix('#').is_some_and(|it| !it.starts_with([' ', '#']));
    if may_be_code && !is_color(token) { token.len() } else { 1 }
}

/// Returns the word, number, string, comment or single sign that a text starts with.
fn first_token(text: &str) -> &str {
    let bytes = text.as_bytes();
    let length_while = |is_inside: fn(u8) -> bool| {
        1 + bytes[1..].iter().take_while(|&&byte| is_inside(byte)).count()
    };
    let word = || length_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let length = match bytes {
        [b'0'..=b'9', ..] => {
            let after_digits = |it| str::trim_start_matches(it, |it: char| it.is_ascii_digit());
            let rest = after_digits(text);
            text.len() - rest.strip_prefix('.').map_or(rest, after_digits).len()
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => word(),
        [b'#', ..] if is_color(&text[..word()]) => word(),
        [b'#', ..] | [b'/', b'/', ..] => length_while(|byte| byte != b'\n' && byte != b'\r'),
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |inside| inside + 4),
        [b'"', ..] => string_length(text),
        [..0x80, ..] => 1,
        _ if text.starts_with(CURLY_QUOTES) => string_length(text),
        _ => text.chars().next().map_or(0, char::len_utf8),
    };
    &text[..length]
}

fn string_length(text: &str) -> usize {
    let is_curly = !text.starts_with('"');
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        match character {
            '\n' | '\r' => return offset,
            '\\' => drop(characters.next()),
            _ if character == '"' || (is_curly && CURLY_QUOTES.contains(&character)) => {
                return offset + character.len_utf8();
            }
            _ => {}
        }
    }
    text.len()
}

fn is_color(token: &str) -> bool {
    matches!(token.as_bytes(), [b'#', digits @ ..]
        if matches!(digits.len(), 3 | 4 | 6 | 8) && digits.iter().all(u8::is_ascii_hexdigit))
}

/// Returns whether a statement goes on after this token, even on the next line.
fn needs_more(token: &str) -> bool {
    token.starts_with([',', '+', '-', '*', '/', '%', '^', '<', '>', '=', '&', '|', '?', ':', '~'])
        || ["and", "or", "not", "else"].iter().any(|word| token.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refused_at(script: &str) -> Option<usize> {
        first_longer_than(50, script).map(|span| span.range().start)
    }

    #[test]
    fn a_statement_is_counted_across_its_lines() {
        for (start, repeated) in [
            ("let xs = [", "1\n"),
            ("def f() {\n", "point (1, 1) color #fff\n"),
            ("polygon ", "(1, 1), // next\r\n"),
            ("print ", "1 +\r"),
            ("print ", "true AND\n"),
            ("if a { }\n", "else\nif b\n{ }\n"),
            ("group {", "print \"}\" /* } */ # }\n"),
            ("", "print 1; "),
            ("print #12345", ", 1"),
            ("print ", "1.1.1."),
        ] {
            let script = format!("seed 1\n{start}{}", repeated.repeat(30));
            assert_eq!(refused_at(&script), Some(7), "{script}");
        }
    }

    #[test]
    fn separate_statements_are_counted_apart() {
        for repeated in [
            "point (1, 1)\r",
            "if a { print [#fff] }\r\n",
            "print \"(\\\"(\", “[”\n",
            "print 1 // one, (\n",
            "print 1 /* {\n */\n",
            "print é #added, (\n",
            "\n// nothing\n",
        ] {
            assert_eq!(refused_at(&repeated.repeat(60)), None, "{repeated}");
        }
        assert_eq!(refused_at(&format!("print \"{}\"", "a, ".repeat(60))), None);
    }
}
