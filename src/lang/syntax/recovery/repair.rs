//! Proposes repairs for a bracket, brace or quote that has no partner.
//!
//! The parser cannot tell where the partner belongs, so these are only candidates, likeliest first.
//! `compile::repairs` compiles each, and offers the best.

use super::brackets::{indentation, partner, unmatched};
use super::span_of;
use crate::base::sort;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind, Tree};

/// A part of the script, and the text to put in its place.
pub(crate) type Edit = (Span, String);

/// Returns up to `limit` edits that might correct a syntax error. `script` is the tree of the whole
/// file.
pub(crate) fn candidates(script: Node<'_>, error: &Diagnostic, limit: usize) -> Vec<Edit> {
    let token_at = |span: Span| script.tokens().find(|(_, token)| token.span.start == span.start);
    let labelled: Vec<_> = error.labels().iter().filter_map(|it| token_at(it.span)).collect();
    let Some(&(node, token)) = labelled.first() else { return Vec::new() };
    let statement = node.ancestors().find(|&it| it.is_statement()).unwrap_or(script);
    let code = statement.outside_blocks().filter(|it| !it.is_trivia());
    let tokens: Vec<_> = code.filter_map(Node::token).collect();
    let text = script.text();
    let mut edits = match (node.rule(), &labelled[1..]) {
        (Rule::open_brace, _) => unclosed_block(script, node),
        (Rule::close_brace, _) => stray_brace(script, node),
        (Rule::ELSE, _) => return vec![insertion(token.span.start, "} ")],
        _ if unmatched(statement).is_none() => missing_braces(statement.outside_blocks()),
        (Rule::unclosed_string, _) => unclosed_string(text, &tokens, token),
        (_, &[(_, closer)]) => [
            vec![(closer.span, partner(token).into()), (token.span, partner(closer).into())],
            unclosed_bracket(text, statement, &tokens, token),
            stray_bracket(text, &tokens, closer),
        ]
        .concat(),
        _ if token.kind == TokenKind::Open => unclosed_bracket(text, statement, &tokens, token),
        _ => stray_bracket(text, &tokens, token),
    };
    edits.truncate(limit);
    if matches!(node.rule(), Rule::open_brace | Rule::close_brace) {
        return edits;
    }
    let mut ranked: Vec<_> =
        edits.into_iter().map(|edit| (cost(text, span_of(&tokens), &edit), edit)).collect();
    sort::by_key(&mut ranked, |&(cost, _)| cost);
    // Only those that parse best are worth compiling.
    let best = ranked.chunk_by(|a, b| a.0.syntax_errors == b.0.syntax_errors).next();
    best.unwrap_or_default().iter().map(|(_, edit)| edit.clone()).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    syntax_errors: usize,
    unusual_forms: usize,
}

/// Parses `code` with an edit made, and returns what is still wrong with it.
fn cost(text: &str, code: Span, (part, replacement): &Edit) -> Cost {
    let before = text.get(code.range().start..part.range().start).unwrap_or_default();
    let after = text.get(part.range().end..code.range().end).unwrap_or_default();
    let edited = [before, replacement, after].concat();
    let tree = Tree::of(&edited, Span::new(0, edited.len()));
    let nodes = tree.root().descendants();
    // Ending a string may uncover the `}` of a block that starts before `code`.
    let is_error = |it: &Node<'_>| it.expected().is_some() && it.parent().rule() != Rule::unopened;
    Cost {
        syntax_errors: nodes.clone().filter(is_error).count(),
        unusual_forms: nodes.filter(|&it| is_unusual(it)).count(),
    }
}

/// Returns whether a node is valid, but more likely the result of a misplaced bracket than meant.
fn is_unusual(node: Node<'_>) -> bool {
    fn has(node: Node<'_>, rule: Rule) -> bool {
        node.children().any(|it| it.rule() == rule)
    }
    // The opening bracket of a value that is a point or list.
    let bracket = |value: Node<'_>| {
        let first = value.children().next()?;
        let is_compound = first.rule() == Rule::list
            || (first.rule() == Rule::brackets && has(first, Rule::comma));
        first.text().chars().next().filter(|_| is_compound)
    };
    let is_test = |value: Node<'_>| {
        let compares = |it: Node<'_>| ["==", "!=", "<", "<=", ">", ">="].contains(&it.text());
        value.children().any(compares) && !has(value, Rule::nested_then)
    };
    let is_operation = |value| has(value, Rule::operator) || has(value, Rule::nested_then);
    let first_word = node.parent().parent().children().next().filter(|it| it.rule() == Rule::word);
    let values: Vec<_> =
        node.children().filter(|it| matches!(it.rule(), Rule::value | Rule::nested)).collect();
    match (node.rule(), &values[..]) {
        // The brackets of a call that is a statement.
        (Rule::brackets, _) if first_word.is_some_and(|it| it.span().end == node.span().start) => {
            false
        }
        // `(x)`, `((1, 2))` and `f((a + b), c)`
        (Rule::brackets, &[only]) => {
            let is_whole_item =
                node.parent().rule() == Rule::nested && !is_operation(node.parent());
            is_whole_item || !is_operation(only)
        }
        // `(1, 2, (3, 4))`
        (Rule::brackets, _) => values.iter().any(|&it| bracket(it).is_some()),
        // `[[1, 2]]` and `[1, 2, (3, 4)]`
        (Rule::list, &[only]) => bracket(only) == Some('['),
        (Rule::list, _) => values.windows(2).any(|pair| bracket(pair[0]) != bracket(pair[1])),
        // `xs[[1]]`, `xs[i == 1]` and `xs[i + xs[j]]`
        (Rule::index, &[only]) => {
            bracket(only).is_some()
                || is_test(only)
                || (is_operation(only) && has(only, Rule::index))
        }
        // `abs(x > 1)`
        (Rule::arguments, _) => values.iter().any(|&it| is_test(it)),
        // `let p = 1, 2`
        (Rule::binding, _) => values.len() > 1,
        _ => false,
    }
}

/// Closes a `(` or `[` as late as possible, or else removes one.
fn unclosed_bracket(
    text: &str,
    statement: Node<'_>,
    tokens: &[Token<'_>],
    opener: Token<'_>,
) -> Vec<Edit> {
    let error_offset = statement.first_error().map_or(statement.span().end, |it| it.span().start);
    let parsed = &tokens[..tokens.partition_point(|it| it.span.start < error_offset)];
    let inside = &parsed[parsed.partition_point(|it| it.span < opener.span)..];
    let mut closers = Vec::new();
    for &token in inside {
        match token.kind {
            TokenKind::Open => closers.push(partner(token)),
            TokenKind::Close => drop(closers.pop()),
            _ => {}
        }
    }
    closers.reverse();
    let close_all = inside.last().map(|last| insertion(last.span.end, closers.concat()));
    // After another closing bracket is the same as before it.
    let ends = inside.iter().rev().filter(|it| is_in_operand(it) && !it.is(partner(opener)));
    // `xs[i + ys[j]` is not `xs[i + ys][j]`, but `grid[y[x]` may be `grid[y][x]`.
    let splits_a_term = |it: &Token<'_>| {
        it.span.start > opener.span.end && text[it.span.range().end..].starts_with(['(', '['])
    };
    let close_one =
        ends.filter(|it| !splits_a_term(it)).map(|it| insertion(it.span.end, partner(opener)));
    close_all.into_iter().chain(close_one).chain(removals(text, tokens, opener)).collect()
}

/// Removes a `)` or `]`, or opens it as early as possible.
fn stray_bracket(text: &str, tokens: &[Token<'_>], closer: Token<'_>) -> Vec<Edit> {
    let up_to_closer = &tokens[..tokens.partition_point(|it| it.span <= closer.span)];
    let starts = up_to_closer.windows(2).filter(|pair| pair[1].kind != TokenKind::Comma);
    let openings = starts.map(|pair| insertion(pair[1].span.start, partner(closer)));
    let removals = removals(text, up_to_closer, closer);
    // In `a + b) / 2`, the bracket has a purpose.
    match tokens[up_to_closer.len().saturating_sub(2)..] {
        [before, _, after, ..]
            if closer.is(")") && !before.is(")") && after.kind == TokenKind::Operator =>
        {
            openings.chain(removals).collect()
        }
        _ => removals.chain(openings).collect(),
    }
}

/// Ends a string at the first place where code might follow it, or else removes or opens its quote.
fn unclosed_string(text: &str, tokens: &[Token<'_>], string: Token<'_>) -> Vec<Edit> {
    let line_start =
        text[..string.span.range().start].rfind(['\n', '\r']).map_or(0, |offset| offset + 1);
    let line = tokens.iter().filter(|it| line_start <= it.span.range().start);
    let line = line.filter(|it| it.span <= string.span);
    // In `print "a, "b"`, it is the first string that has lost its quote.
    let first_string = line.clone().find(|it| it.kind == TokenKind::String).unwrap_or(&string);
    let start = first_string.span.range().start;
    let end = text[..string.span.range().end].trim_end().len();
    let could_be_code = |rest: &str| match rest.strip_prefix(' ') {
        Some(next) if next.starts_with(char::is_alphabetic) => true,
        Some(next) => ["+", "==", "!=", "{", "}", "//"].iter().any(|it| next.starts_with(it)),
        None => rest.starts_with([',', ';', ')', ']']),
    };
    // The first two characters are passed over, since an empty string is seldom meant.
    let inner = text[start..end].char_indices().skip(2).map(|(offset, _)| start + offset);
    let ends = inner.filter(|&offset| could_be_code(&text[offset..end])).chain([end]);
    let mut edits: Vec<_> = ends.map(|offset| insertion(offset as u32, "\"")).collect();
    let doubled = text[start..end].match_indices("\"\"").map(|(offset, _)| start + offset);
    let quotes = doubled.chain(string.text.starts_with('"').then_some(string.span.range().start));
    edits.extend(quotes.map(|offset| removal(text, Span::new(offset, offset + 1))));
    edits.extend(line.rev().map(|it| insertion(it.span.start, "\"")));
    edits
}

/// Closes a block where its indentation ends, or before its function is called, or on its own line,
/// or else as late as possible.
fn unclosed_block(script: Node<'_>, brace: Node<'_>) -> Vec<Edit> {
    let text = script.text();
    let block = brace.parent();
    let margin = margin_of(script, block.parent());
    let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let line_end = |node: Node<'_>| {
        let end = text[..node.span().range().end].trim_end().len();
        text[end..].find(['\n', '\r']).map_or(text.len(), |length| end + length) as u32
    };
    let close_below = |node| insertion(line_end(node), format!("{line_break}{margin}}}"));
    let first_line_end = line_end(brace);
    let is_on_first_line = |node: &Node<'_>| node.span().start < first_line_end;
    let statements = block.children().filter(|&it| it.is_statement());
    let below: Vec<_> = statements.skip_while(is_on_first_line).collect();
    let indented = below.iter().take_while(|&&it| margin_of(script, it).len() > margin.len());
    let first_line = block.tokens().map(|(node, _)| node).take_while(is_on_first_line).skip(1);
    let first_line: Vec<_> = first_line.filter(|it| !it.is_trivia()).collect();

    // Indentation that never ends says little, as an editor adds it by itself.
    let mut ends = ends_before_call(text, block, &below);
    let rank = if indented.clone().count() < below.len() { 0 } else { ends.len() };
    ends.splice(rank..rank, indented.last().copied());

    let mut edits: Vec<_> = ends.into_iter().map(close_below).collect();
    edits.push(removal(text, brace.span()));
    edits.extend(first_line.iter().rev().map(|it| insertion(it.span().end, " }")));
    edits.extend(below.iter().copied().rev().chain([brace]).map(close_below));
    edits
}

/// Returns the statements that a function's body may end with, if later ones call the function: the
/// last before a blank line, and then each that comes straight before a call.
fn ends_before_call<'a>(text: &str, body: Node<'a>, statements: &[Node<'a>]) -> Vec<Node<'a>> {
    let is_name = |it: &Node<'_>| it.rule() == Rule::word && it.parent().rule() == Rule::definition;
    let name = body.parent().children().find(is_name).map(Node::text);
    let calls = |pair: &&[Node<'_>]| pair[1].descendants().any(|it| Some(it.text()) == name);
    let is_apart = |pair: &&[Node<'_>]| {
        text[pair[0].span().range().end..pair[1].span().range().start].matches('\n').count() > 1
    };
    let pairs = statements.windows(2);
    let up_to_call = pairs.clone().position(|pair| calls(&pair)).map_or(0, |index| index + 1);
    let gap = pairs.clone().take(up_to_call).rfind(is_apart);
    gap.into_iter().chain(pairs.filter(calls)).map(|pair| pair[0]).collect()
}

/// Adds a `{` that a `}` was meant for, or else removes that `}` or an earlier one.
fn stray_brace(script: Node<'_>, brace: Node<'_>) -> Vec<Edit> {
    let width = |node: Node<'_>| margin_of(script, node).len();
    let is_earlier = |node: &Node<'_>| node.span().start < brace.span().start;
    let statements = script.children().take_while(is_earlier).filter(|&it| it.is_statement());
    let owner = statements.filter(|&it| width(it) <= width(brace)).last();
    // A `}` that is indented further than the header of its block has ended that block too soon.
    let is_early = |&node: &Node<'_>| {
        node.rule() == Rule::close_brace && width(node) > width(node.parent().parent())
    };
    let strays = owner.into_iter().flat_map(Node::descendants).filter(is_early).chain([brace]);
    let mut edits = missing_braces(script.descendants().take_while(is_earlier));
    edits.extend(strays.map(|it| removal(script.text(), it.span())));
    edits
}

/// Opens a block at each of `nodes` that marks a missing one.
fn missing_braces<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Edit> {
    let missing = nodes.filter(|it| it.rule() == Rule::no_block);
    missing.map(|it| insertion(it.span().start, " {")).collect()
}

fn margin_of<'a>(script: Node<'a>, node: Node<'_>) -> &'a str {
    indentation(script, node.span().start).unwrap_or_default()
}

fn is_in_operand(token: &Token<'_>) -> bool {
    !matches!(token.kind, TokenKind::Comma | TokenKind::Dot | TokenKind::Operator)
}

fn insertion(offset: u32, text: impl Into<String>) -> Edit {
    (Span { start: offset, end: offset }, text.into())
}

/// Removes each of `tokens` that is the same as `bracket`, the last one first.
fn removals(text: &str, tokens: &[Token<'_>], bracket: Token<'_>) -> impl Iterator<Item = Edit> {
    let same = tokens.iter().rev().filter(move |it| it.text == bracket.text);
    same.map(|it| removal(text, it.span))
}

/// Removes a symbol, and leaves no empty line, trailing space or joined words behind.
fn removal(text: &str, symbol: Span) -> Edit {
    let before = &text[..symbol.range().start];
    match text[symbol.range().end..].chars().next() {
        None | Some('\n' | '\r') => {
            (Span::new(before.trim_end().len(), symbol.range().end), String::new())
        }
        Some(next) if next.is_alphanumeric() && before.ends_with(char::is_alphanumeric) => {
            (symbol, " ".into())
        }
        Some(_) => (symbol, String::new()),
    }
}
