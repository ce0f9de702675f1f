//! The word under the cursor: what it means, and where it was made.

use lsp_types::{
    GotoDefinitionResponse, Hover, HoverContents, Location, MarkupContent, MarkupKind,
};

use super::document::Document;
use crate::base::span::Span;
use crate::editor::description::Description;
use crate::editor::outline::{Meaning, Outline, Symbol, SymbolKind, composed};
use crate::editor::topic::{FOR_WORDS, Topic};
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::syntax::tokens::{Kind, Token, tokens};
use crate::lang::vocabulary;

enum Found<'a> {
    Own(&'a Symbol),
    BuiltIn(Topic),
}

pub(super) fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let outline = document.outline();
    let (word, found) = look_up(outline, offset)?;
    let (form, body) = match found {
        Found::Own(symbol) => (heading(outline, symbol), about(outline, symbol)),
        Found::BuiltIn(topic) => {
            let description = Description::of(topic);
            (description.form.clone(), description.markdown())
        }
    };
    let contents = HoverContents::Markup(markdown(format!("```scan\n{form}\n```\n\n{body}")));
    Some(Hover { contents, range: Some(document.range(word)) })
}

pub(super) fn definition(document: &Document, offset: usize) -> Option<GotoDefinitionResponse> {
    let (_, Found::Own(symbol)) = look_up(document.outline(), offset)? else { return None };
    Some(Location::new(document.uri.clone(), document.range(symbol.name)).into())
}

pub(super) fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

/// The statement that makes a name, on one short line.
pub(super) fn heading(outline: &Outline, symbol: &Symbol) -> String {
    let words = outline.text[symbol.heading.range()].split_whitespace().take(100);
    printable(&shortened(&words.collect::<Vec<_>>().join(" "), 100)).into_owned()
}

/// What kind of name it is, and any comment on the lines just above the statement that makes it.
fn about(outline: &Outline, symbol: &Symbol) -> String {
    let kind = match symbol.kind {
        SymbolKind::Parameter => return "A parameter.".to_owned(),
        SymbolKind::LoopVariable => return "The variable of a loop.".to_owned(),
        SymbolKind::Variable => "A variable.",
        SymbolKind::Function => "A function of this script.",
    };
    let above = outline.text[..symbol.heading.range().start].trim_end_matches([' ', '\t']);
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

fn look_up(outline: &Outline, offset: usize) -> Option<(Span, Found<'_>)> {
    let mut rest = tokens(&outline.text).filter(|token| !token.is_trivia());
    let mut earlier = Vec::new();
    let word = loop {
        let token = rest.next().filter(|token| token.span.range().start <= offset)?;
        match token.kind {
            Kind::Word if offset <= token.span.range().end => break token,
            Kind::LineEnd | Kind::Semicolon => earlier.clear(),
            _ if token.is("{") || token.is("}") => earlier.clear(),
            _ => earlier.push(token),
        }
    };
    let found = match outline.mention(word.span).map(|mention| mention.meaning) {
        Some(Meaning::Own(index)) => Found::Own(&outline.symbols[index]),
        Some(Meaning::BuiltIn(topic)) => Found::BuiltIn(topic),
        None if earlier.last().is_none_or(|last| last.kind != Kind::Dot) => {
            guess(outline, word, &earlier, rest.next().is_some_and(|next| next.is("(")))?
        }
        Some(Meaning::Coordinate) | None => return None,
    };
    Some((word.span, found))
}

/// For a keyword, or a word of a statement that is not finished. `earlier` is the part of that
/// statement before the word.
fn guess<'a>(
    outline: &'a Outline,
    word: Token<'_>,
    earlier: &[Token<'_>],
    is_before_bracket: bool,
) -> Option<Found<'a>> {
    let name = composed(word.text);
    let own = outline.visible_at(word.span.range().start).find(|symbol| {
        let is_function = symbol.kind == SymbolKind::Function;
        composed(outline.name(symbol)) == name && (is_before_bracket || !is_function)
    });
    let of_statement = || match earlier {
        [] => vocabulary::statement(word.text).map(Topic::Statement),
        [_] => None,
        [.., last] if matches!(last.kind, Kind::Open | Kind::Comma | Kind::Sign) => None,
        [first, ..] if first.is("for") && FOR_WORDS.iter().any(|it| word.is(it)) => {
            Topic::keyword("for")
        }
        [first, ..] => vocabulary::statement(first.text)?.clause(word.text).map(Topic::clause),
    };
    let of_grammar = Topic::keyword(word.text).or_else(of_statement);
    let is_function = |topic: &Topic| matches!(topic, Topic::Function(_) | Topic::Foreign(_));
    let any =
        || Topic::named(word.text).into_iter().find(|it| is_function(it) == is_before_bracket);
    let first_choice = of_grammar.map(Found::BuiltIn).or(own.map(Found::Own));
    first_choice.or_else(|| any().map(Found::BuiltIn))
}
