//! Cuts text into tokens, whether or not it is a valid script.
//!
//! Parsing is pest's work. Tokens serve where there is no tree: matching brackets, explaining a
//! mistake, keeping comments when formatting, and completing a half-typed line.

use std::borrow::Cow;

use crate::base::span::Span;
use crate::lang::source::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Including `and`, `or` and `not`.
    Word,
    Number,
    String,
    /// From an opening quote to the end of its line.
    UnclosedString,
    Color,
    /// `//…`, `#…` or `/*…*/`, without a final line end.
    Comment,
    UnclosedComment,
    /// One of `(`, `[` and `{`.
    Open,
    /// One of `)`, `]` and `}`.
    Close,
    Comma,
    Semicolon,
    /// An operator of Scan, `=` and `+=` included, or one of C such as `&&`.
    Sign,
    Dot,
    /// A line end that ends a statement, unless `{` or `else` follows.
    LineEnd,
    /// A line end inside `( )` or `[ ]`, or after a comma or operator.
    Continuation,
    /// A character that has no use in Scan.
    Stray,
}

impl Token<'_> {
    /// Whether this is a given sign, or a given word in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    /// Whether the grammar passes over it.
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::UnclosedComment | Kind::Continuation)
    }
}

/// What may come next, which decides whether `#fade` is a colour or a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Statement,
    /// After the word of a statement or clause.
    Value,
    /// After a comma, operator or opening bracket: a value, even on the next line.
    Operand,
    /// After a value: an operator, a clause or the end.
    Sequel,
    /// After `def`, up to its block: names, and never a value.
    Parameters,
}

/// An iterator over the tokens of some text, leaving out spaces.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    text: &'a str,
    at: usize,
    expecting: Expecting,
    open_brackets: usize,
}

pub(crate) fn tokens(text: &str) -> Tokens<'_> {
    tokens_in(text, Span::new(0, text.len()))
}

/// The tokens of a part of `text` that begins with a statement.
pub(crate) fn tokens_in(text: &str, part: Span) -> Tokens<'_> {
    let (at, text) = (part.range().start, &text[..part.range().end]);
    Tokens { text, at, expecting: Expecting::Statement, open_brackets: 0 }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.at += run_of(&self.text[self.at..], is_space);
        let rest = &self.text[self.at..];
        let (kind, length) = self.measure(rest, rest.chars().next()?);
        let token =
            Token { kind, text: &rest[..length], span: Span::new(self.at, self.at + length) };
        self.at += length;
        self.pass(token);
        Some(token)
    }
}

impl Tokens<'_> {
    #[inline]
    fn measure(&self, rest: &str, first: char) -> (Kind, usize) {
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let second = rest.as_bytes().get(1).copied();
        match first {
            '0'..='9' => (Kind::Number, number_length(rest)),
            '(' | '[' | '{' => (Kind::Open, 1),
            ')' | ']' | '}' => (Kind::Close, 1),
            ',' => (Kind::Comma, 1),
            ';' => (Kind::Semicolon, 1),
            '\n' | '\r' => {
                let goes_on = self.open_brackets > 0 || self.expecting == Expecting::Operand;
                let length = 1 + usize::from(first == '\r' && second == Some(b'\n'));
                (if goes_on { Kind::Continuation } else { Kind::LineEnd }, length)
            }
            '#' => {
                let wanted = matches!(self.expecting, Expecting::Value | Expecting::Operand);
                match run_of(&rest[1..], is_word_part) {
                    digits @ 1.. if wanted && second != Some(b'_') => (Kind::Color, 1 + digits),
                    _ => (Kind::Comment, line()),
                }
            }
            '/' if second == Some(b'/') => (Kind::Comment, line()),
            '/' if second == Some(b'*') => match rest[2..].find("*/") {
                Some(inside) => (Kind::Comment, inside + 4),
                None => (Kind::UnclosedComment, rest.len()),
            },
            '.' if second.is_some_and(|digit| digit.is_ascii_digit()) => {
                (Kind::Number, number_length(rest))
            }
            '.' if second == Some(b'.') => (Kind::Sign, 2),
            '.' => (Kind::Dot, 1),
            _ if is_word_start(first) => (Kind::Word, run_of(rest, is_word_part)),
            _ if is_quote(first) => match string_length(rest, first) {
                Some(length) => (Kind::String, length),
                None => (Kind::UnclosedString, line()),
            },
            '+' | '*' | '&' | '|' if second == Some(first as u8) => (Kind::Sign, 2),
            _ if is_minus(first) || "+*/%^=!<>".contains(first) => {
                let length = first.len_utf8();
                (Kind::Sign, length + usize::from(rest[length..].starts_with('=')))
            }
            _ => (Kind::Stray, first.len_utf8()),
        }
    }

    #[inline]
    fn pass(&mut self, token: Token<'_>) {
        use Expecting::{Operand, Parameters, Sequel, Statement, Value};
        let is_any = |words: &[&str]| words.iter().any(|word| token.is(word));
        let next = match token.kind {
            Kind::Comment | Kind::UnclosedComment | Kind::Continuation => self.expecting,
            Kind::LineEnd | Kind::Semicolon => Statement,
            Kind::Open | Kind::Close if is_any(&["{", "}"]) => {
                self.open_brackets = 0;
                Statement
            }
            Kind::Open => {
                self.open_brackets += 1;
                Operand
            }
            Kind::Close => {
                self.open_brackets = self.open_brackets.saturating_sub(1);
                Sequel
            }
            Kind::Comma | Kind::Sign => Operand,
            Kind::Dot => Value,
            Kind::Word => match self.expecting {
                Statement if is_any(&["else", "group", "break", "continue"]) => Statement,
                Statement if token.is("def") => Parameters,
                Sequel if is_any(&["and", "or"]) => Operand,
                Statement | Sequel | Parameters => Value,
                Value | Operand if token.is("not") => Operand,
                Value | Operand => Sequel,
            },
            Kind::Number | Kind::String | Kind::UnclosedString | Kind::Color | Kind::Stray => {
                Sequel
            }
        };
        if self.expecting != Parameters || next == Statement {
            self.expecting = next;
        }
    }
}

/// The length in bytes of the characters at the start of `text` that pass a test.
#[inline]
fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

#[inline]
fn number_length(text: &str) -> usize {
    let digits = |from: usize| {
        from + text.as_bytes()[from..].iter().take_while(|b| b.is_ascii_digit()).count()
    };
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits(end + 1);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let unsigned =
            exponent.strip_prefix(|sign| sign == '+' || is_minus(sign)).unwrap_or(exponent);
        let start = text.len() - unsigned.len();
        if digits(start) > start {
            end = digits(start);
        }
    }
    end
}

/// A straight quote prefers a straight partner, so that a string may hold curly ones.
fn string_length(text: &str, opening: char) -> Option<usize> {
    let closed_by = |closes: &dyn Fn(char) -> bool| {
        let mut escaped = false;
        let line =
            text.char_indices().skip(1).take_while(|&(_, next)| next != '\n' && next != '\r');
        for (at, next) in line {
            if !escaped && closes(next) {
                return Some(at + next.len_utf8());
            }
            escaped = !escaped && next == '\\';
        }
        None
    };
    let straight = (opening == '"').then(|| closed_by(&|next| next == '"'));
    straight.flatten().or_else(|| closed_by(&is_quote))
}

#[inline]
fn is_word_start(character: char) -> bool {
    character.is_ascii_alphabetic()
        || character == '_'
        || (!character.is_ascii() && pest::unicode::XID_START(character))
}

#[inline]
pub(crate) fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character == '_'
        || (!character.is_ascii()
            && !is_invisible(character)
            && pest::unicode::XID_CONTINUE(character))
}

#[inline]
fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\x0b' | '\x0c')
        || (!character.is_ascii()
            && (is_invisible(character) || pest::unicode::SPACE_SEPARATOR(character)))
}

pub(crate) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '–')
}

pub(crate) fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

/// Moves each invisible character that splits a word or number to the end of it. The text keeps
/// its length, so offsets into it still serve for the original.
pub(crate) fn rejoin_words(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let (mut joined, mut held) = (String::with_capacity(text.len()), String::new());
    let in_word = |character: char| is_word_part(character) || character == '.' || character == '#';
    for character in text.chars() {
        if is_invisible(character) && joined.ends_with(in_word) {
            // Unicode counts the joiners as parts of a word, but not the zero-width space.
            held.push(if character.len_utf8() == 3 { '\u{200b}' } else { character });
            continue;
        }
        if !in_word(character) {
            joined.extend(held.drain(..));
        }
        joined.push(character);
    }
    Cow::Owned(joined + &held)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hash_is_a_colour_only_where_a_value_is_expected() {
        let text = "#a\ncolor #b #c\nline p to q #d\nlet x = [#e, # f\n #g #h\n]\nelse #i\ndef f(a, #j\n b) { return #k }";
        let found =
            |kind| tokens(text).filter(move |token| token.kind == kind).map(|token| token.text);
        assert_eq!(found(Kind::Color).collect::<Vec<_>>(), ["#b", "#e", "#g", "#k"]);
        assert_eq!(
            found(Kind::Comment).collect::<Vec<_>>(),
            ["#a", "#c", "#d", "# f", "#h", "#i", "#j"]
        );
    }
}
