//! Decides how each token is spelt, and whether a space comes before it.

use std::borrow::Cow;

use crate::lang::compile::index::{Referent, SemanticIndex};
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::literal::with_plain_minus;
use crate::lang::syntax::tree::{self, Node, Rule, Token, TokenKind, Tree};
use crate::lang::vocabulary::Topic;

/// A token as the formatter will write it.
pub(super) struct SpacedToken<'a> {
    pub kind: TokenKind,
    pub text: Cow<'a, str>,
    pub has_space_before: bool,
    /// Whether the statement continues past a line end that follows this token.
    pub continues_statement: bool,
}

impl SpacedToken<'_> {
    pub fn is_comment(&self) -> bool {
        self.kind == TokenKind::Comment
    }
}

/// Returns the formatted tokens of a script that has no errors.
pub(super) fn spaced_tokens<'a>(
    script: &'a str,
    tree: &'a Tree<'_>,
    index: &SemanticIndex,
) -> Vec<SpacedToken<'a>> {
    let mut spaced: Vec<SpacedToken<'_>> = Vec::new();
    let mut tokens = tree.root().tokens();
    let mut before = None::<(Node<'_>, Token<'_>)>;
    let mut in_statement = false;
    while let Some((node, token)) = tokens.next() {
        if token.kind == TokenKind::Semicolon && !(in_statement && separates(tokens.clone())) {
            continue;
        }
        let is_sign = |node: Node<'_>, token: Token<'_>| {
            node.rule() == Rule::prefix && token.kind == TokenKind::Operator
        };
        let is_minus = |node, token: Token<'_>| is_sign(node, token) && !token.is("~");
        let follows_sign = before.is_some_and(|(node, token)| is_sign(node, token));
        let follows_opener =
            follows_sign || before.is_some_and(|(_, it)| matches!(it.text, "(" | "[" | "."));
        let has_space_before = match (token.kind, token.text) {
            (TokenKind::Comma | TokenKind::Semicolon | TokenKind::Dot, _) | (_, ")" | "]") => false,
            (_, ":") if node.parent().rule() == Rule::record => false,
            (TokenKind::Comment, text) => !follows_opener || !text.starts_with("/*"),
            _ if spaced.last().is_some_and(SpacedToken::is_comment) => true,
            (_, "(" | "[") => match node.parent().rule() {
                Rule::arguments | Rule::parameters | Rule::index => false,
                _ => {
                    !follows_opener
                        && !before.is_some_and(|(_, word)| names_a_function(word, index))
                }
            },
            // `--x` would look like C's decrement.
            _ => {
                !follows_opener
                    || (is_minus(node, token)
                        && before.is_some_and(|(node, it)| is_minus(node, it)))
            }
        };
        let continues_statement = matches!(token.kind, TokenKind::Comma | TokenKind::Operator)
            || matches!(node.rule(), Rule::operator | Rule::prefix);
        let text = spelling(token, script, index);
        spaced.push(SpacedToken { kind: token.kind, text, has_space_before, continues_statement });
        if token.kind != TokenKind::Comment {
            let is_between = matches!(node.parent().rule(), Rule::script | Rule::block);
            in_statement = !is_between || token.is("}");
            before = Some((node, token)).filter(|_| token.kind != TokenKind::LineEnd).or(before);
        }
    }
    spaced
}

/// Returns whether a `;` is needed before these tokens: `print; #fade` prints no colour.
fn separates<'a>(following: impl Iterator<Item = (Node<'a>, Token<'a>)>) -> bool {
    let next = following.map(|(_, token)| token).find(|token| !token.text.starts_with("/*"));
    next.is_some_and(|next| {
        let after_hash = next.text.strip_prefix('#').and_then(|rest| rest.chars().next());
        next.kind == TokenKind::Word || after_hash.is_some_and(|it| tree::is(Rule::word_part, it))
    })
}

/// Returns whether a word names a function. Only the compiler can tell the call `point(1, 2)` from
/// the statement `point (1, 2)`.
fn names_a_function(word: Token<'_>, index: &SemanticIndex) -> bool {
    match index.referents.get(&word.span) {
        Some(Referent::Symbol(symbol)) => symbol.kind == SymbolKind::Function,
        Some(Referent::BuiltIn { topic, .. }) => matches!(topic, Topic::Function(_)),
        None => false,
    }
}

fn spelling<'a>(token: Token<'a>, script: &'a str, index: &SemanticIndex) -> Cow<'a, str> {
    let keeps_its_case = || {
        let referent = index.referents.get(&token.span);
        matches!(
            referent,
            Some(Referent::Symbol(_) | Referent::BuiltIn { is_case_significant: true, .. })
        )
    };
    // The tree's text may have moved a zero-width joiner, which in prose has a meaning.
    let as_typed = || {
        let lexeme = script.get(token.span.range());
        lexeme
            .filter(|lexeme| lexeme.chars().next() == token.text.chars().next())
            .unwrap_or(token.text)
    };
    let has_capitals = token.text.bytes().any(|byte| byte.is_ascii_uppercase());
    match token.kind {
        TokenKind::Word | TokenKind::Color if has_capitals && !keeps_its_case() => {
            token.text.to_ascii_lowercase().into()
        }
        TokenKind::Number | TokenKind::Operator => with_plain_minus(token.text),
        TokenKind::String => {
            let mut inside = as_typed().chars();
            inside.next();
            let last = inside.next_back();
            let has_closing_quote = last == token.text.chars().next_back();
            if has_closing_quote {
                format!("\"{}\"", inside.as_str()).into()
            } else {
                token.text.into()
            }
        }
        TokenKind::Comment => {
            let text = as_typed().replace("\r\n", "\n");
            let lines = text.split(['\n', '\r']).map(|line| line.trim_end_matches([' ', '\t']));
            lines.collect::<Vec<_>>().join("\n").into()
        }
        _ => token.text.into(),
    }
}
