//! Converts number, colour and string literals to their values.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::tree::{self, Rule};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::source::is_invisible;

pub(crate) fn number(lexeme: &str, span: Span) -> Result<f64, Diagnostic> {
    if let Ok(whole) = lexeme.parse::<i32>() {
        return Ok(whole.into());
    }
    if let Some(radix) = radix(lexeme) {
        return in_radix(lexeme, radix, span);
    }
    let value = lexeme.parse().or_else(|_| with_plain_minus(lexeme).parse::<f64>());
    value.ok().filter(|value| value.is_finite()).ok_or_else(|| {
        Diagnostic::error("this number is too large")
            .at(span, "too large")
            .with_hint("numbers reach about 1e308")
    })
}

/// Returns 16 for a number that starts with `0x`, and 2 for `0b`.
pub(crate) fn radix(lexeme: &str) -> Option<u32> {
    match lexeme.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

fn in_radix(lexeme: &str, radix: u32, span: Span) -> Result<f64, Diagnostic> {
    let digits = &lexeme[2..];
    if let Some(wrong) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        let (kind, hint) = match radix {
            16 => ("hex", "after `0x` come the digits 0 to 9 and A to F, as in `0xFF`"),
            _ => ("binary", "after `0b` come only 0 and 1, as in `0b1000`"),
        };
        let error = Diagnostic::error(format!("`{}` is not a number", brief(lexeme)));
        return Err(error.at(span, format!("`{wrong}` is not a {kind} digit")).with_hint(hint));
    }
    let whole =
        u64::from_str_radix(digits, radix).ok().filter(|&whole| whole <= limits::EXACT_INTEGER);
    whole.map(|whole| whole as f64).ok_or_else(|| {
        Diagnostic::error("this whole number is past the limit of 2^53")
            .at(span, "too large")
            .with_hint("past that, a number cannot hold every bit")
    })
}

/// Returns a number or operator with `-` for any of the dashes that get pasted in its place.
pub(crate) fn with_plain_minus(lexeme: &str) -> Cow<'_, str> {
    if lexeme.is_ascii() {
        return lexeme.into();
    }
    lexeme.replace(|character| tree::is(Rule::minus, character), "-").into()
}

pub(super) fn color(lexeme: &str, span: Span) -> Result<Color, Diagnostic> {
    let digits = &lexeme[1..];
    Color::from_hex(digits).ok_or_else(|| {
        let error = Diagnostic::error(format!("`{}` is not a colour", brief(lexeme)));
        if Color::named(digits).is_some() {
            return error.at(span, "a name needs no `#`").with_correction(span, digits);
        }
        let label = match digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            Some(letter) => format!("`{letter}` is not a hex digit"),
            None => format!("{} digits", digits.len()),
        };
        error.at(span, label).with_hint(
            "a hex colour is `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, such as `#f80`; \
             for a comment here, put a space after the `#`",
        )
    })
}

/// Returns the text between the quotes, with accents composed, as fonts have them.
pub(super) fn string(lexeme: &str, span: Span) -> Result<String, Diagnostic> {
    let mut characters = lexeme.char_indices();
    characters.next();
    characters.next_back();
    let mut text = String::with_capacity(lexeme.len());
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => text.push(match characters.next().map_or('\\', |(_, next)| next) {
                'n' => '\n',
                't' => '\t',
                '\\' => '\\',
                quote if tree::is(Rule::quote, quote) => '"',
                other => {
                    let start = span.range().start + offset;
                    return Err(Diagnostic::error(format!(
                        "`\\{other}` means nothing in a string"
                    ))
                    .at(Span::new(start, start + 1 + other.len_utf8()), "unknown escape")
                    .with_hint(r#"the escapes are `\n`, `\t`, `\"`, and `\\` for a backslash"#));
                }
            }),
            '\u{a0}' | '\u{202f}' => text.push(' '),
            _ if is_invisible(character) => {}
            _ => text.push(character),
        }
    }
    Ok(if text.is_ascii() { text } else { text.nfc().collect() })
}

/// Returns where a string's character was written, or its closing quote if it has no more.
pub(crate) fn character_span(character: usize, lexeme: &str, span: Span) -> Span {
    let mut written = lexeme.char_indices().skip(1).filter(|&(_, it)| !is_invisible(it));
    let characters = std::iter::from_fn(|| {
        let (start, first) = written.next()?;
        let (offset, last) = if first == '\\' { written.next()? } else { (start, first) };
        Some(Span::new(span.range().start + start, span.range().start + offset + last.len_utf8()))
    });
    characters.take(character + 1).last().unwrap_or(span)
}
