//! Semantic tokens. Words are not reserved, so only the compiler knows how to colour each.

use lsp_types::{Position, Range};

use super::document::Document;
use super::hover::topic_of;
use crate::base::span::Span;
use crate::lang::compile::index::Mention;
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::tree::{Kind, Node, Rule, Token, Tree};
use crate::lang::vocabulary::Topic;

/// In the order of `Type`.
pub(super) const TYPES: [&str; 8] =
    ["keyword", "function", "variable", "property", "enumMember", "number", "string", "comment"];
/// A generated script can be far longer, and nobody reads it.
const MAX_BYTES: usize = 1 << 20;
/// Finding a token's column takes time with the length of its line.
const LONGEST_LINE: u32 = 10_000;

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

/// Five numbers for each: lines and columns since the one before, length, type and modifiers.
pub(super) fn all(document: &Document) -> Vec<u32> {
    let text = Some(document.parsed_text()).filter(|text| text.len() <= MAX_BYTES);
    let text = text.unwrap_or_default();
    let tree = Tree::of(text, Span::new(0, text.len()));
    let (mut data, mut last, mut is_cut_off) = (Vec::new(), Position::default(), false);
    for (node, token) in tree.root().tokens() {
        is_cut_off &= token.kind != Kind::LineEnd;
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
                (last, is_cut_off) = (start, end.character > LONGEST_LINE);
            }
        }
    }
    data
}

fn type_of(document: &Document, node: Node<'_>, token: Token<'_>) -> Option<Type> {
    Some(match token.kind {
        Kind::Number | Kind::Color => Type::Number,
        Kind::String => Type::String,
        Kind::Comment => Type::Comment,
        Kind::Word => match document.index().mentions.get(&token.span) {
            Some(Mention::Own(symbol)) if symbol.kind == SymbolKind::Function => Type::Function,
            Some(Mention::Own(symbol)) if symbol.kind == SymbolKind::Field => Type::Property,
            Some(Mention::Own(_)) => Type::Variable,
            Some(&Mention::BuiltIn { topic, .. }) => type_of_topic(topic),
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
