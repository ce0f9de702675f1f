//! Reads the numbers and words of an answer, however a student has typed them.

use std::iter::Peekable;
use std::str::Chars;

/// A table's four decimal places differ from the exact value by no more than this.
const DISPLAY_ERROR: f64 = 0.000_051;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A number, and how far from it the right answer may be.
    Number {
        value: f64,
        tolerance: f64,
    },
    Word(String),
}

impl Token {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number { value, .. } => Some(value),
            Self::Word(_) => None,
        }
    }
}

/// Returns a text in lower case, with ASCII in place of its signs and full-width characters.
pub(super) fn normalized(text: &str) -> String {
    let ascii = |character: char| match character {
        '−' | '‐'..='—' => '-',
        '！'..='～' => char::from_u32(u32::from(character) - 0xfee0).unwrap_or(character),
        _ => character,
    };
    let text: String = text.chars().map(ascii).collect();
    let spellings = [("→", "->"), ("∞", "inf"), ("½", " 1/2"), ("¼", " 1/4"), ("¾", " 3/4")];
    spellings.iter().fold(text.to_lowercase(), |text, (from, to)| text.replace(from, to))
}

/// Returns a text in which each comma between two digits is a decimal point.
pub(super) fn with_decimal_commas(text: &str) -> String {
    let is_digit = |character: char| character.is_ascii_digit();
    let is_decimal =
        |at: usize| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    text.char_indices().map(|(at, it)| if it == ',' && is_decimal(at) { '.' } else { it }).collect()
}

/// Splits a normalized text. Brackets and commas only separate, and a name before `=` is dropped.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = text.chars().peekable();
    loop {
        let mut after_number = rest.clone();
        if let Some(number) = fraction(&mut after_number) {
            tokens.push(number);
            rest = after_number;
            continue;
        }
        match rest.next() {
            None => return tokens,
            Some('=') if matches!(tokens.last(), Some(Token::Word(_))) => _ = tokens.pop(),
            Some(it) if it.is_whitespace() || ",;:()[]{}\"'“”".contains(it) => {}
            Some(it) if it.is_alphabetic() || it == '#' => {
                let word = it.to_string() + &take_while(&mut rest, char::is_alphanumeric);
                if word != "and" {
                    tokens.push(Token::Word(word));
                }
            }
            Some(symbol) => tokens.push(Token::Word(symbol.into())),
        }
    }
}

type Rest<'a> = Peekable<Chars<'a>>;

fn take_while(rest: &mut Rest<'_>, accepts: impl Fn(char) -> bool) -> String {
    std::iter::from_fn(|| rest.next_if(|&it| accepts(it))).collect()
}

/// Reads a decimal, or one divided by another.
fn fraction(rest: &mut Rest<'_>) -> Option<Token> {
    let (value, places) = decimal(rest)?;
    let mut after = rest.clone();
    take_while(&mut after, char::is_whitespace);
    if after.next() == Some('/') {
        take_while(&mut after, char::is_whitespace);
        let (divisor, _) = decimal(&mut after)?;
        *rest = after;
        return Some(Token::Number { value: value / divisor, tolerance: DISPLAY_ERROR });
    }
    // From two places on, a decimal may have been rounded or cut off.
    let last_place = match places {
        0 | 1 => 0.0,
        2 => 0.01,
        3 => 0.001,
        _ => 0.000_11,
    };
    Some(Token::Number { value, tolerance: DISPLAY_ERROR.max(0.999 * last_place) })
}

/// Reads a decimal with its sign, and returns it with its number of places.
fn decimal(rest: &mut Rest<'_>) -> Option<(f64, usize)> {
    let sign = rest.next_if(|it| matches!(it, '-' | '+'));
    if sign.is_some() {
        take_while(rest, char::is_whitespace);
    }
    let mut digits = take_while(rest, |it| it.is_ascii_digit());
    let mut places = 0;
    if rest.next_if_eq(&'.').is_some() {
        let decimals = take_while(rest, |it| it.is_ascii_digit());
        places = decimals.len();
        digits.extend([".", &decimals]);
    }
    let value: f64 = digits.parse().ok()?;
    Some((if sign == Some('-') { -value } else { value }, places))
}
