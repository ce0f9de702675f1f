//! Finds what kind of word fits at the cursor, from where the grammar puts a word that stands
//! there.

use std::collections::HashSet;

use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::syntax::operators;
use crate::lang::syntax::tree::{Node, Rule, Tree};
use crate::lang::vocabulary::{self, Parameter, StatementSpec, Values, Verb, clauses};

pub(super) enum Context {
    /// A comment, string, number or new name.
    Nothing,
    Statement {
        after_block: bool,
    },
    Value {
        /// What the value is for, if that is known.
        parameter: Option<&'static Parameter>,
        /// Whether the word would be the whole value, and not follow an operator or bracket.
        is_whole: bool,
    },
    Clauses(Vec<&'static Parameter>),
    Fields(Vec<String>),
    Words(Vec<&'static str>),
}

/// Returns the token that holds the letter at `offset`, and what fits in its place.
pub(super) fn at(text: &str, offset: usize) -> Option<(Span, Context)> {
    let tree = Tree::of(text, Span::new(0, text.len()));
    let mut tokens = tree.root().tokens().map(|(node, _)| node);
    let mut before = tree.root();
    let word = loop {
        match tokens.next()? {
            node if offset < node.span().range().end => break node,
            node if !node.is_trivia() => before = node,
            _ => {}
        }
    };
    let is_in_number = before.rule() == Rule::number && before.span().end == word.span().start;
    let is_word = word.rule() == Rule::word && !is_in_number;
    Some((word.span(), if is_word { of_word(word, before) } else { Context::Nothing }))
}

fn of_word(word: Node<'_>, before: Node<'_>) -> Context {
    let parent = word.parent();
    let statement = word.ancestors().find(|it| it.rule() == Rule::statement);
    // What follows a fault is not parsed as clauses, but a clause's word still says what it takes.
    if let Some(statement) = statement.filter(|it| it.first_error().is_some())
        && let Some(spec) = statement.children().next().and_then(spec_of)
        && let parameter @ Some(_) = spec.clause(before.text())
    {
        return Context::Value { parameter, is_whole: true };
    }
    let is_at_cursor = |error_node: &Node<'_>| {
        (before.span().end..=word.span().start).contains(&error_node.span().start)
    };
    if let Some(error_node) = statement.and_then(Node::first_error).filter(is_at_cursor) {
        return at_syntax_error(error_node, before);
    }
    match parent.rule() {
        Rule::command | Rule::assignment => {
            Context::Statement { after_block: before.rule() == Rule::close_brace }
        }
        Rule::clause => after_value(parent.parent(), word),
        Rule::field => {
            let owner =
                parent.parent().children().take_while(|it| it.span() != parent.span()).last();
            Context::Fields(
                fields_of(owner.unwrap_or(parent)).into_iter().map(String::from).collect(),
            )
        }
        Rule::bound => Context::Words(vec!["from", "to", "step", "in"]),
        Rule::value | Rule::nested => Context::Value {
            parameter: parameter_at(word),
            is_whole: parent.rule() == Rule::value && parent.span().start == word.span().start,
        },
        _ => Context::Nothing,
    }
}

/// Returns the fields of what stands before a dot, as far as its text or its `let` tells. Failing
/// that, it returns every field that a value in this script could have.
fn fields_of(owner: Node<'_>) -> Vec<&str> {
    const AXES: [&str; 4] = ["x", "y", "z", "w"];
    const CHANNELS: [&str; 4] = ["r", "g", "b", "a"];
    fn names(node: Node<'_>) -> impl Iterator<Item = &str> {
        node.children().filter(|it| it.rule() == Rule::word).map(Node::text)
    }
    let script = owner.ancestors().last().unwrap_or(owner);
    let declares_owner = |it: &Node<'_>| {
        it.rule() == Rule::binding
            && it.span().end <= owner.span().start
            && names(*it).eq([owner.text()])
    };
    let value_of_owner =
        script.descendants().rfind(declares_owner).and_then(|binding| binding.children().last());
    let parts: Vec<_> =
        value_of_owner.map_or_else(|| vec![owner], |value| value.children().collect());
    let is_color = |word: Node<'_>| ["rgb", "rgba", "hsl", "pixel"].contains(&word.text());
    let size = |point: Node<'_>| point.children().filter(|it| it.rule() == Rule::nested).count();
    match parts[..] {
        [word] if word.text().eq_ignore_ascii_case("canvas") => vec!["width", "height"],
        [record] if record.rule() == Rule::record => names(record).collect(),
        [point] if point.rule() == Rule::brackets && size(point) > 1 => {
            AXES.into_iter().take(size(point)).collect()
        }
        [color] if color.rule() == Rule::hex_color || Color::named(color.text()).is_some() => {
            CHANNELS.into()
        }
        [word, values] if values.rule() == Rule::arguments && is_color(word) => CHANNELS.into(),
        [word, values]
            if values.rule() == Rule::arguments && ["load", "sprite"].contains(&word.text()) =>
        {
            vec!["width", "height"]
        }
        _ => {
            let records = script.descendants().filter(|it| it.rule() == Rule::record);
            let mut seen = HashSet::new();
            records
                .flat_map(names)
                .chain(AXES)
                .chain(CHANNELS)
                .filter(|&it| seen.insert(it))
                .collect()
        }
    }
}

/// Returns the context of a word that stands where the grammar expected something else.
fn at_syntax_error(error_node: Node<'_>, before: Node<'_>) -> Context {
    let owner = error_node.parent();
    let has = |rule| owner.children().any(|child| child.rule() == rule);
    Context::Words(match (error_node.rule(), owner.rule()) {
        (Rule::no_in, _) => vec!["in"],
        (Rule::no_block, _) if before.rule() == Rule::ELSE => vec!["if"],
        (Rule::no_block, Rule::for_loop) if !has(Rule::TO) => vec!["to"],
        (Rule::no_block, Rule::for_loop) if !has(Rule::STEP) => vec!["step"],
        _ if before.ancestors().any(|it| matches!(it.rule(), Rule::value | Rule::nested)) => {
            return word_operators();
        }
        _ => Vec::new(),
    })
}

fn word_operators() -> Context {
    Context::Words(
        operators::symbols().filter(|sign| sign.starts_with(char::is_alphabetic)).collect(),
    )
}

fn spec_of(command: Node<'_>) -> Option<&'static StatementSpec> {
    vocabulary::statement(command.children().next()?.text())
}

/// Returns the clauses that a command does not have yet, not counting the unfinished one at `word`.
fn after_value(command: Node<'_>, word: Node<'_>) -> Context {
    let Some(spec) = spec_of(command).filter(|spec| !matches!(spec.values, Values::Any)) else {
        return word_operators();
    };
    // The unfinished clause has taken the next one's word for its value, so any later word counts.
    let is_given = |node: &Node<'_>| {
        node.span().start > word.span().start || node.parent().rule() == Rule::clause
    };
    let words = command.parent().outside_blocks().filter(|it| it.rule() == Rule::word);
    let own_word = (spec.verb == Verb::Style).then_some(spec.name);
    let given: Vec<_> = words.filter(is_given).map(Node::text).chain(own_word).collect();
    let is_open = |clause: &&Parameter| !given.iter().any(|it| vocabulary::spells(it, clause.name));
    Context::Clauses(spec.clauses().filter(is_open).collect())
}

/// Returns the value or clause of a command that a word is part of, unless it is inside a call.
fn parameter_at(word: Node<'_>) -> Option<&'static Parameter> {
    let is_owner =
        |rule| matches!(rule, Rule::clause | Rule::command | Rule::arguments | Rule::statement);
    let owner = word.ancestors().find(|node| is_owner(node.rule()))?;
    match owner.rule() {
        Rule::clause => spec_of(owner.parent())?.clause(owner.children().next()?.text()),
        Rule::command => match spec_of(owner)?.values {
            Values::Fixed(wanted) => {
                let earlier = owner.children().take_while(|it| it.span().end <= word.span().start);
                wanted.get(earlier.filter(|it| it.rule() == Rule::value).count()).copied()
            }
            Values::Segment | Values::Points { .. } => Some(&clauses::EACH_POINT),
            Values::Any => None,
        },
        _ => None,
    }
}
