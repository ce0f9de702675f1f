//! Semantic tokens. Words are not reserved, so only the compiler knows how to colour each.

use lsp_types::{Position, Range};

use super::document::Document;
use super::hover::topic_of;
use crate::base::span::Span;
use crate::lang::compile::index::Referent;
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind, Tree};
use crate::lang::vocabulary::Topic;

/// The protocol's names for the token types, in the order of `Type`.
pub(super) const TYPES: [&str; 8] =
    ["keyword", "function", "variable", "property", "enumMember", "number", "string", "comment"];
/// The largest script to colour. A longer one is generated, and nobody reads it.
const MAX_BYTES: usize = 1 << 20;
/// How much of a line to colour. Finding a token's column takes time with the length of its line.
const MAX_LINE_LENGTH: u32 = 10_000;

#[derive(Clone, Copy)]
enum Type {
    Keyword,
    Function,
    Variable,
    Property,
    EnumMember,
    Number,
    String,
    Comment,
}

/// Returns five numbers for each token: lines and columns since the one before, length, type and
/// modifiers.
pub(super) fn all(document: &Document) -> Vec<u32> {
    let text = Some(document.parsed_text()).filter(|text| text.len() <= MAX_BYTES);
    let text = text.unwrap_or_default();
    let tree = Tree::of(text, Span::new(0, text.len()));
    let mut data = Vec::new();
    let mut last = Position::default();
    let mut is_cut_off = false;
    for (node, token) in tree.root().tokens() {
        is_cut_off &= token.kind != TokenKind::LineEnd;
        let Some(kind) = type_of(document, node, token).filter(|_| !is_cut_off) else { continue };
        // Many editors take no token that spans lines, as a comment may.
        let mut offset = token.span.range().start;
        for line in token.text.split(['\r', '\n']) {
            let Range { start, end } = document.range(Span::new(offset, offset + line.len()));
            offset += line.len() + 1;
            if start < end {
                let since = if start.line == last.line { last.character } else { 0 };
                let length = end.character - start.character;
                data.extend([
                    start.line - last.line,
                    start.character - since,
                    length,
                    kind as u32,
                    0,
                ]);
                last = start;
                is_cut_off = end.character > MAX_LINE_LENGTH;
            }
        }
    }
    data
}

fn type_of(document: &Document, node: Node<'_>, token: Token<'_>) -> Option<Type> {
    Some(match token.kind {
        TokenKind::Number | TokenKind::Color => Type::Number,
        TokenKind::String => Type::String,
        TokenKind::Comment => Type::Comment,
        TokenKind::Word => match document.index().referents.get(&token.span) {
            Some(Referent::Symbol(symbol)) if symbol.kind == SymbolKind::Function => Type::Function,
            Some(Referent::Symbol(symbol)) if symbol.kind == SymbolKind::Field => Type::Property,
            Some(Referent::Symbol(_)) => Type::Variable,
            Some(&Referent::BuiltIn { topic, .. }) => type_of_topic(topic),
            None if node.parent().rule() == Rule::field => Type::Property,
            None => topic_of(node, token).map_or(Type::Variable, type_of_topic),
        },
        _ => return None,
    })
}

fn type_of_topic(topic: Topic) -> Type {
    match topic {
        Topic::Keyword(_) | Topic::Form(_) => Type::Keyword,
        Topic::Statement(_) | Topic::Function(_) | Topic::Foreign(_) => Type::Function,
        Topic::Clause(_) => Type::Property,
        Topic::Choice(..) | Topic::Constant(_) | Topic::Color(_) => Type::EnumMember,
    }
}
