//! How each token is spelt, and whether a space comes before it.

use std::borrow::Cow;

use crate::lang::compile::index::{Index, Mention};
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::literal::with_plain_minus;
use crate::lang::syntax::tree::{self, Kind, Node, Rule, Token, Tree};
use crate::lang::vocabulary::Topic;

pub(super) struct Piece<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub has_space_before: bool,
    /// Whether its statement goes on after a line end that follows it.
    pub goes_on: bool,
}

impl Piece<'_> {
    pub fn is_comment(&self) -> bool {
        self.kind == Kind::Comment
    }
}

/// The pieces of a script that has no errors.
pub(super) fn pieces<'a>(script: &'a str, tree: &'a Tree<'_>, index: &Index) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece<'_>> = Vec::new();
    let (mut tokens, mut before) = (tree.root().tokens(), None::<(Node<'_>, Token<'_>)>);
    let mut in_statement = false;
    while let Some((node, token)) = tokens.next() {
        if token.kind == Kind::Semicolon && !(in_statement && separates(tokens.clone())) {
            continue;
        }
        let is_sign = |node: Node<'_>, token: Token<'_>| {
            node.rule() == Rule::prefix && token.kind == Kind::Sign
        };
        let is_minus = |node, token: Token<'_>| is_sign(node, token) && !token.is("~");
        let follows_sign = before.is_some_and(|(node, token)| is_sign(node, token));
        let is_led_in =
            follows_sign || before.is_some_and(|(_, it)| matches!(it.text, "(" | "[" | "."));
        let has_space_before = match (token.kind, token.text) {
            (Kind::Comma | Kind::Semicolon | Kind::Dot, _) | (_, ")" | "]") => false,
            (_, ":") if node.parent().rule() == Rule::record => false,
            (Kind::Comment, text) => !is_led_in || !text.starts_with("/*"),
            _ if pieces.last().is_some_and(Piece::is_comment) => true,
            (_, "(" | "[") => match node.parent().rule() {
                Rule::arguments | Rule::parameters | Rule::index => false,
                _ => !is_led_in && !before.is_some_and(|(_, word)| names_a_function(word, index)),
            },
            // `--x` would look like C's decrement.
            _ => {
                !is_led_in
                    || (is_minus(node, token)
                        && before.is_some_and(|(node, it)| is_minus(node, it)))
            }
        };
        let goes_on = matches!(token.kind, Kind::Comma | Kind::Sign)
            || matches!(node.rule(), Rule::operator | Rule::prefix);
        let text = spelling(token, script, index);
        pieces.push(Piece { kind: token.kind, text, has_space_before, goes_on });
        if token.kind != Kind::Comment {
            let is_between = matches!(node.parent().rule(), Rule::script | Rule::block);
            in_statement = !is_between || token.is("}");
            before = Some((node, token)).filter(|_| token.kind != Kind::LineEnd).or(before);
        }
    }
    pieces
}

/// Whether a `;` is needed before these tokens: `print; #fade` prints no colour.
fn separates<'a>(following: impl Iterator<Item = (Node<'a>, Token<'a>)>) -> bool {
    let next = following.map(|(_, token)| token).find(|token| !token.text.starts_with("/*"));
    next.is_some_and(|next| {
        let after_hash = next.text.strip_prefix('#').and_then(|rest| rest.chars().next());
        next.kind == Kind::Word || after_hash.is_some_and(|it| tree::is(Rule::word_part, it))
    })
}

/// Only the compiler can tell the call `point(1, 2)` from the statement `point (1, 2)`.
fn names_a_function(word: Token<'_>, index: &Index) -> bool {
    match index.mentions.get(&word.span) {
        Some(Mention::Own(symbol)) => symbol.kind == SymbolKind::Function,
        Some(Mention::BuiltIn { topic, .. }) => matches!(topic, Topic::Function(_)),
        None => false,
    }
}

fn spelling<'a>(token: Token<'a>, script: &'a str, index: &Index) -> Cow<'a, str> {
    let keeps_its_case = || {
        let mention = index.mentions.get(&token.span);
        matches!(mention, Some(Mention::Own(_) | Mention::BuiltIn { needs_its_case: true, .. }))
    };
    // The tree's text may have moved a zero-width joiner, which in prose has a meaning.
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
        Kind::Number | Kind::Sign => with_plain_minus(token.text),
        Kind::String => {
            let mut inside = as_typed().chars();
            let (_, last) = (inside.next(), inside.next_back());
            let is_whole = last == token.text.chars().next_back();
            if is_whole { format!("\"{}\"", inside.as_str()).into() } else { token.text.into() }
        }
        Kind::Comment => {
            let text = as_typed().replace("\r\n", "\n");
            let lines = text.split(['\n', '\r']).map(|line| line.trim_end_matches([' ', '\t']));
            lines.collect::<Vec<_>>().join("\n").into()
        }
        _ => token.text.into(),
    }
}
