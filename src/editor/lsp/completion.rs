//! The words that fit at the cursor, likeliest first. The editor narrows them by what is typed.

use lsp_types::{
    CompletionItem, CompletionItemKind as ItemKind, CompletionResponse, Documentation, TextEdit,
};

use super::client::Client;
use super::context::{self, Context};
use super::document::{Document, semantic_index};
use super::hover::header;
use crate::base::color::Color;
use crate::base::span::Span;
use crate::editor::description::Description;
use crate::lang::source::{Source, is_invisible};
use crate::lang::symbols::{Symbol, SymbolKind};
use crate::lang::syntax::operators;
use crate::lang::vocabulary::{
    Builtin, CONSTANTS, FUNCTIONS, KEYWORDS, Parameter, Role, STATEMENTS, Topic,
};

pub(super) fn complete(
    document: &Document,
    offset: usize,
    client: &Client,
) -> Option<CompletionResponse> {
    // With a letter typed at the cursor, the grammar and the compiler tell what a word would be.
    let (before, after) = document.parsed_text().split_at_checked(offset)?;
    let text = format!("{before}z{after}");
    let (word, context) = context::at(&text, offset)?;
    let script = document.linked().with_text(0, text.clone());
    let declared = || {
        semantic_index(&script, Some(offset)).visible.into_iter().map(|it| symbol_item(&script, it))
    };
    let mut items: Vec<CompletionItem> = match context {
        Context::Nothing => Vec::new(),
        Context::Statement { after_block } => {
            statements(after_block).map(item).chain(declared()).collect()
        }
        Context::Clauses(clauses) => clauses.into_iter().map(clause_item).collect(),
        Context::Fields(names) => names.into_iter().map(field_item).collect(),
        Context::Words(words) => words.into_iter().map(word_item).collect(),
        Context::Value { parameter: Some(clause), is_whole: true }
            if !clause.choices.is_empty() =>
        {
            let choices = clause.choice_names().map(|name| item(Topic::Choice(clause, name)));
            choices.chain(declared()).collect()
        }
        Context::Value { parameter, .. } => {
            let mut items: Vec<_> = declared().collect();
            let is_hidden = |topic: &Topic| {
                let is_function = matches!(topic, Topic::Function(_));
                items.iter().any(|item| {
                    item.label == topic.name()
                        && is_function == (item.kind == Some(ItemKind::FUNCTION))
                })
            };
            let built_in: Vec<_> = values(parameter).filter(|topic| !is_hidden(topic)).collect();
            items.extend(built_in.into_iter().map(item));
            items
        }
    };
    let range = document.range(Span { end: word.end - 1, ..word });
    for (rank, item) in items.iter_mut().enumerate() {
        if let Some(Documentation::String(markdown)) = item.documentation.take() {
            item.documentation = Some(client.documentation(markdown));
        }
        item.kind = item.kind.map(|kind| client.item_kind(kind));
        item.sort_text = Some(format!("{rank:05}"));
        item.text_edit = Some(TextEdit::new(range, item.label.clone()).into());
    }
    Some(items.into())
}

fn statements(after_block: bool) -> impl Iterator<Item = Topic> {
    let keywords = KEYWORDS.iter().filter(move |word| match word.name {
        "not" => false,
        "else" => after_block,
        name => !operators::symbols().any(|sign| sign == name),
    });
    STATEMENTS.iter().map(Topic::Statement).chain(keywords.map(Topic::Keyword))
}

/// Returns the built-in words that could start a value for this parameter.
fn values(parameter: Option<&Parameter>) -> impl Iterator<Item = Topic> {
    let wants_color = parameter.filter(|it| it.role != Role::Text).map(Parameter::takes_color);
    let all = FUNCTIONS.iter().map(Topic::Function).chain(CONSTANTS.iter().map(Topic::Constant));
    all.chain(Topic::keyword("not")).chain(Topic::colors()).filter(move |&topic| {
        let is_color = match topic {
            Topic::Function(function) => match function.builtin {
                Builtin::Lerp | Builtin::Pop => return true,
                Builtin::Rgb | Builtin::Rgba | Builtin::Hsl | Builtin::Pixel => true,
                Builtin::Gradient | Builtin::Radial | Builtin::Pattern | Builtin::Hatch => true,
                _ => false,
            },
            Topic::Color(_) => true,
            _ if ["true", "false", "not"].contains(&topic.name()) => return wants_color.is_none(),
            _ => ["none", "transparent"].contains(&topic.name()),
        };
        wants_color.is_none_or(|wanted| wanted == is_color)
    })
}

fn item(topic: Topic) -> CompletionItem {
    let description = Description::of(topic);
    let documentation = Some(Documentation::String(description.markdown()));
    let (kind, detail) = match topic {
        // From this detail, an editor makes a swatch.
        Topic::Color(name) => (ItemKind::COLOR, Color::named(name).map(|it| it.to_string())),
        Topic::Clause(_) => (ItemKind::PROPERTY, Some(description.form)),
        Topic::Choice(..) => (ItemKind::ENUM_MEMBER, Some(description.form)),
        Topic::Function(_) | Topic::Foreign(_) => (ItemKind::FUNCTION, Some(description.form)),
        Topic::Constant(_) => (ItemKind::CONSTANT, None),
        Topic::Statement(_) | Topic::Keyword(_) | Topic::Form(_) => {
            (ItemKind::KEYWORD, Some(description.form))
        }
    };
    let label = topic.name().to_owned();
    CompletionItem { label, kind: Some(kind), detail, documentation, ..CompletionItem::default() }
}

fn clause_item(clause: &'static Parameter) -> CompletionItem {
    CompletionItem { kind: Some(ItemKind::PROPERTY), ..item(Topic::clause(clause)) }
}

fn field_item(label: String) -> CompletionItem {
    CompletionItem { label, kind: Some(ItemKind::FIELD), ..CompletionItem::default() }
}

fn word_item(word: &str) -> CompletionItem {
    let plain = || CompletionItem { label: word.to_owned(), ..CompletionItem::default() };
    Topic::keyword(word).map_or_else(plain, item)
}

fn symbol_item(script: &Source, symbol: Symbol) -> CompletionItem {
    let is_function = symbol.kind == SymbolKind::Function;
    CompletionItem {
        label: script.slice(symbol.name).replace(is_invisible, ""),
        kind: Some(if is_function { ItemKind::FUNCTION } else { ItemKind::VARIABLE }),
        detail: Some(header(script, symbol)),
        ..CompletionItem::default()
    }
}
