//! The word under the cursor: what it means, and where it was made.

use lsp_types::{
    GotoDefinitionResponse, Hover, HoverContents, Location, MarkupContent, MarkupKind,
};

use super::document::Document;
use crate::base::span::Span;
use crate::editor::description::Description;
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::eval::{Mention, Symbol, SymbolKind};
use crate::lang::syntax::tree::{Kind, Rule, Tree};
use crate::lang::vocabulary::Topic;

pub(super) fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let text = document.parsed_text();
    let (word, mention) = mention_at(document, offset).or_else(|| keyword_at(text, offset))?;
    let (form, body) = match mention {
        Mention::Own(symbol) => (header(text, symbol), about(text, symbol)),
        Mention::BuiltIn { topic, .. } => {
            let description = Description::of(topic);
            (description.form.clone(), description.markdown())
        }
    };
    let contents = HoverContents::Markup(markdown(format!("```scan\n{form}\n```\n\n{body}")));
    Some(Hover { contents, range: Some(document.range(word)) })
}

pub(super) fn definition(document: &Document, offset: usize) -> Option<GotoDefinitionResponse> {
    let (_, Mention::Own(symbol)) = mention_at(document, offset)? else { return None };
    Some(Location::new(document.uri.clone(), document.range(symbol.name)).into())
}

pub(super) fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

/// The statement that makes a name, on one short line.
pub(super) fn header(text: &str, symbol: Symbol) -> String {
    let words = text[symbol.header.range()].split_whitespace().take(100);
    printable(&shortened(&words.collect::<Vec<_>>().join(" "), 100)).into_owned()
}

/// What kind of name it is, and any comment on the lines just above the statement that makes it.
fn about(text: &str, symbol: Symbol) -> String {
    let kind = match symbol.kind {
        SymbolKind::Parameter => return "A parameter.".to_owned(),
        SymbolKind::LoopVariable => return "The variable of a loop.".to_owned(),
        SymbolKind::Variable => "A variable.",
        SymbolKind::Function => "A function of this script.",
    };
    let above = text[..symbol.header.range().start].trim_end_matches([' ', '\t']);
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

fn mention_at(document: &Document, offset: usize) -> Option<(Span, Mention)> {
    let mut before = document.index().mentions.range(..Span::new(offset + 1, 0));
    let (&word, &mention) = before.rfind(|(word, _)| word.start < word.end)?;
    (offset <= word.range().end).then_some((word, mention))
}

fn keyword_at(text: &str, offset: usize) -> Option<(Span, Mention)> {
    let tree = Tree::of(text, Span::new(0, text.len()));
    let mut words = tree.root().tokens().filter(|(_, token)| token.kind == Kind::Word);
    let (node, word) = words.find(|(_, word)| offset <= word.span.range().end)?;
    let is_of_loop = node.rule() != Rule::word && node.parent().rule() == Rule::for_loop;
    let topic = Topic::keyword(if is_of_loop { "for" } else { word.text })?;
    let mention = Mention::BuiltIn { topic, needs_its_case: false };
    (word.span.range().start <= offset).then_some((word.span, mention))
}
