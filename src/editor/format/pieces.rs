//! How each token is spelt, and whether a space comes before it.

use std::borrow::Cow;

use crate::editor::outline::{Meaning, Outline, SymbolKind};
use crate::editor::topic::Topic;
use crate::lang::syntax::tokens::{Kind, Token, is_minus, is_quote, is_word_part, tokens};

pub(super) struct Piece<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub has_space_before: bool,
}

impl Piece<'_> {
    pub fn is_comment(&self) -> bool {
        self.kind == Kind::Comment
    }
}

/// What a token does to a `-`, `[` or `(` that follows it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// The end of a value: `-` subtracts, and `[` indexes.
    Value,
    /// `(` calls it.
    Function,
    /// `(`, `[`, `.` or a minus sign that negates: what follows needs no space.
    Prefix,
    Other,
}

/// The pieces of a script that has no errors.
pub(super) fn pieces<'a>(script: &'a str, outline: &'a Outline) -> Vec<Piece<'a>> {
    let tokens = tokens(&outline.text).collect::<Vec<_>>();
    let mut pieces: Vec<Piece<'_>> = Vec::with_capacity(tokens.len());
    let (mut before, mut in_statement) = (Part::Other, false);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::Semicolon && !(in_statement && separates(&tokens[index + 1..])) {
            continue;
        }
        let follows_comment = pieces.last().is_some_and(Piece::is_comment);
        let has_space_before = match (token.kind, token.text) {
            (Kind::Comma | Kind::Semicolon | Kind::Dot, _) | (_, ")" | "]") => false,
            (Kind::Comment, text) => before != Part::Prefix || !text.starts_with("/*"),
            _ if follows_comment => true,
            (_, "(") => before != Part::Prefix && before != Part::Function,
            (_, "[") => before != Part::Prefix && before != Part::Value,
            // `--x` would look like C's decrement.
            (Kind::Sign, _) => before != Part::Prefix || tokens[index - 1].kind == Kind::Sign,
            _ => before != Part::Prefix,
        };
        let text = spelling(token, script, outline);
        pieces.push(Piece { kind: token.kind, text, has_space_before });
        if !token.is_trivia() {
            before = part(token, before, outline);
            in_statement = !matches!(token.kind, Kind::LineEnd | Kind::Semicolon) && !token.is("{");
        }
    }
    pieces
}

/// Whether a `;` is needed before these tokens: `print; #fade` prints no colour.
fn separates(following: &[Token<'_>]) -> bool {
    let next = following.iter().find(|token| !token.text.starts_with("/*"));
    next.is_some_and(|next| {
        let like_a_color =
            next.text.strip_prefix('#').is_some_and(|it| it.starts_with(is_word_part));
        next.kind == Kind::Word || like_a_color
    })
}

fn part(token: &Token<'_>, before: Part, outline: &Outline) -> Part {
    match token.kind {
        Kind::Open | Kind::Close if token.is("{") || token.is("}") => Part::Other,
        Kind::Number | Kind::String | Kind::Color | Kind::Close => Part::Value,
        Kind::Open | Kind::Dot => Part::Prefix,
        Kind::Sign if token.text.chars().all(is_minus) && before != Part::Value => Part::Prefix,
        Kind::Word => match outline.mention(token.span).map(|mention| mention.meaning) {
            Some(Meaning::Own(index)) if outline.symbols[index].kind == SymbolKind::Function => {
                Part::Function
            }
            Some(Meaning::BuiltIn(Topic::Function(_))) => Part::Function,
            Some(Meaning::BuiltIn(Topic::Statement(_) | Topic::Clause(_))) | None => Part::Other,
            Some(_) => Part::Value,
        },
        _ => Part::Other,
    }
}

fn spelling<'a>(token: &Token<'a>, script: &'a str, outline: &Outline) -> Cow<'a, str> {
    let keeps_its_case = || {
        let mention = outline.mention(token.span);
        mention.is_some_and(|it| it.needs_its_case || matches!(it.meaning, Meaning::Own(_)))
    };
    // The outline's text may have moved a zero-width joiner, which in prose has a meaning.
    let as_typed = || {
        let typed = script.get(token.span.range());
        typed
            .filter(|typed| typed.chars().next() == token.text.chars().next())
            .unwrap_or(token.text)
    };
    let has_capitals = token.text.bytes().any(|byte| byte.is_ascii_uppercase());
    match token.kind {
        Kind::Word | Kind::Color if has_capitals && !keeps_its_case() => {
            token.text.to_ascii_lowercase().into()
        }
        Kind::Number | Kind::Sign if !token.text.is_ascii() => {
            token.text.replace(is_minus, "-").into()
        }
        Kind::String => {
            let inside = as_typed().strip_prefix(is_quote).and_then(|it| it.strip_suffix(is_quote));
            inside.map_or(token.text.into(), |inside| format!("\"{inside}\"").into())
        }
        Kind::Comment => {
            let text = as_typed().replace("\r\n", "\n");
            let lines = text.split(['\n', '\r']).map(|line| line.trim_end_matches([' ', '\t']));
            lines.collect::<Vec<_>>().join("\n").into()
        }
        _ => token.text.into(),
    }
}
