//! Hover and go to definition, for the word under the cursor.

use lsp_types::{Hover, HoverContents};
use serde_json::Value;

use super::client::Client;
use super::document::Document;
use crate::base::span::Span;
use crate::editor::description::Description;
use crate::lang::compile::index::Referent;
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::source::Source;
use crate::lang::symbols::{Symbol, SymbolKind};
use crate::lang::syntax::literal::{radix, with_plain_minus};
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind, Tree};
use crate::lang::vocabulary::{self, Topic};

pub(super) fn hover(document: &Document, offset: usize, client: &Client) -> Option<Hover> {
    let text = document.parsed_text();
    // A name also answers from just after its end, unless a sign there has more to say.
    let name = referent_at(document, offset);
    let under = name.filter(|(word, _)| offset < word.range().end);
    let (word, referent) = under.or_else(|| syntax_at(text, offset, name.is_none())).or(name)?;
    let (form, body) = match referent {
        Referent::Symbol(symbol) => {
            (header(document.linked(), symbol), describe_symbol(document.linked(), symbol))
        }
        Referent::BuiltIn { topic, .. } => {
            let description = Description::of(topic);
            (description.form.clone(), description.markdown())
        }
    };
    let contents = HoverContents::Markup(client.hover(format!("```scan\n{form}\n```\n\n{body}")));
    Some(Hover { contents, range: Some(document.range(word)) })
}

pub(super) fn definition(document: &Document, offset: usize) -> Option<Value> {
    if let Some((_, &start)) =
        document.index().files.iter().find(|it| it.0.range().contains(&offset))
    {
        return Some(document.location(Span::new(start, start)));
    }
    let (_, Referent::Symbol(symbol)) = referent_at(document, offset)? else { return None };
    Some(document.location(symbol.name))
}

/// Returns the statement that declares a name, on one short line.
pub(super) fn header(script: &Source, symbol: Symbol) -> String {
    let words = script.slice(symbol.header).split_whitespace().take(100);
    printable(&shortened(&words.collect::<Vec<_>>().join(" "), 100)).into_owned()
}

/// Says what kind of name a symbol is, with any comment on the lines just above its declaration.
fn describe_symbol(script: &Source, symbol: Symbol) -> String {
    let (file, start) = script.locate(symbol.header.range().start);
    let imported = format!("A function of `{}`.", printable(file.path()).replace('`', "'"));
    let kind = match symbol.kind {
        SymbolKind::Parameter => return "A parameter.".to_owned(),
        SymbolKind::LoopVariable => return "The variable of a loop.".to_owned(),
        SymbolKind::Field => return "A field of a record.".to_owned(),
        SymbolKind::Variable => "A variable.",
        SymbolKind::Function if script.number_at(symbol.name.range().start) > 0 => &imported,
        SymbolKind::Function => "A function of this script.",
    };
    let above = file.text()[..file.boundary(start)].trim_end_matches([' ', '\t']);
    let line_end = if above.ends_with('\r') { '\r' } else { '\n' };
    let lines = above.strip_suffix(line_end).unwrap_or_default().rsplit(line_end);
    let comment =
        lines.map_while(|line| line.trim().strip_prefix("//").or(line.trim().strip_prefix("# ")));
    let mut comment: Vec<_> = comment.take(20).map(|line| printable(line.trim())).collect();
    comment.reverse();
    // In a code block, the comment cannot pass for Markdown.
    let comment: String = comment.iter().map(|line| format!("// {line}\n")).collect();
    if comment.is_empty() { kind.to_owned() } else { format!("{kind}\n\n```scan\n{comment}```") }
}

fn referent_at(document: &Document, offset: usize) -> Option<(Span, Referent)> {
    let mut before = document.index().referents.range(..Span::new(offset + 1, 0));
    let (&word, &referent) = before.rfind(|(word, _)| word.start < word.end)?;
    (offset <= word.range().end).then_some((word, referent))
}

/// Returns the keyword or operator at an offset, or perhaps one that ends there.
fn syntax_at(text: &str, offset: usize, may_end_there: bool) -> Option<(Span, Referent)> {
    let tree = Tree::of(text, Span::new(0, text.len()));
    let touching = tree.root().tokens().take_while(|(_, token)| token.span.range().start <= offset);
    let touching =
        touching.filter(|(_, token)| offset < token.span.range().end + usize::from(may_end_there));
    let (span, topic) =
        touching.filter_map(|(node, token)| Some((token.span, topic_of(node, token)?))).last()?;
    Some((span, Referent::BuiltIn { topic, is_case_significant: false }))
}

pub(super) fn topic_of(node: Node<'_>, token: Token<'_>) -> Option<Topic> {
    let form = match (token.kind, node.parent().rule()) {
        (TokenKind::Word, Rule::field) => vocabulary::form(&format!(".{}", token.text)),
        (TokenKind::Word, Rule::for_loop) if node.rule() != Rule::word => {
            return Topic::keyword("for");
        }
        (TokenKind::Word, Rule::bound) => return Topic::keyword("param"),
        (TokenKind::Word, _) => return Topic::keyword(token.text),
        (TokenKind::Operator, Rule::record) => vocabulary::form("record"),
        (TokenKind::Operator, _) if !token.is("=") => {
            vocabulary::form(&with_plain_minus(token.text))
        }
        (TokenKind::Number, _) => {
            radix(token.text).and_then(|_| vocabulary::form(&token.text[..2]))
        }
        (
            TokenKind::Comma,
            Rule::binding | Rule::assignment | Rule::for_loop | Rule::return_value,
        ) => vocabulary::form(","),
        _ => None,
    };
    form.map(Topic::Form)
}
