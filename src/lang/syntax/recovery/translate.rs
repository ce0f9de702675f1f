//! Fills in the Scan form of a foreign call, so that it means what the call does in its script.

use crate::base::span::Span;
use crate::lang::syntax::tree::{Rule, Token, TokenKind, Tree, tokens_in};
use crate::lang::vocabulary::{self, ForeignCall, GRAPHICS_H_CALLS, PALETTE};

/// How much of a script is searched for its canvas and its variables.
const MAX_SEARCHED_BYTES: usize = 64 << 10;

/// Returns the foreign call at `call` in Scan, with these values for its parameters.
pub(super) fn translate(
    text: &str,
    call: Span,
    foreign: &ForeignCall,
    values: &[&str],
) -> Option<String> {
    let script = (0..=text.len().min(MAX_SEARCHED_BYTES)).rev().find_map(|end| text.get(..end))?;
    let mut names: Vec<_> = foreign.parameters.split(", ").filter(|it| !it.is_empty()).collect();
    let takes_more = names.pop_if(|name| *name == "…").is_some();
    if values.len() < names.len() || (values.len() > names.len() && !takes_more) {
        return None;
    }
    let value_of = |word: &str| Some(values[names.iter().position(|&name| name == word)?]);
    let with_constants = substitute(&adapted(foreign, script, call), |word| {
        match vocabulary::enumeration(word).zip(value_of(word)) {
            Some((constants, value)) => constants.translate(value).map(str::to_owned),
            None => Some(word.to_owned()),
        }
    })?;
    let is_graphics_h = GRAPHICS_H_CALLS.iter().any(|call| std::ptr::eq(call, foreign));
    substitute(&with_constants, |word| match (word, value_of(word)) {
        ("BACKGROUND", _) => background(script),
        ("FILL", _) => Some(fill(script).to_owned()),
        (_, Some(value)) if is_graphics_h => Some(graphics_h_value(word, value)),
        (_, value) => Some(value.unwrap_or(word).to_owned()),
    })
}

/// Adapts a call's template to the script's origin. A variable is made only outside any block,
/// where every function sees it.
fn adapted(foreign: &ForeignCall, script: &str, call: Span) -> String {
    let template = foreign.scan;
    let above = script.get(..call.range().start).unwrap_or(script);
    let is_in_block = above.matches('{').count() > above.matches('}').count();
    if let Some((declaration, _)) = template.split_once('=')
        && let Some(assignment) = template.strip_prefix("let ")
        && (is_in_block || above.contains(declaration))
    {
        return assignment.to_owned();
    }
    match canvas_clause(script, "origin") {
        Some(origin) if !origin.trim_matches('"').eq_ignore_ascii_case("topleft") => {
            template.replace("from -e to -s", "from s to e")
        }
        _ => template.to_owned(),
    }
}

/// Returns the value of a clause of the script's `canvas` statement, as it is written.
fn canvas_clause(script: &str, name: &str) -> Option<String> {
    let mut lines = script.split(['\n', '\r']).filter(|it| it.to_lowercase().contains(name));
    lines.find_map(|line| {
        let tree = Tree::of(line, Span::new(0, line.len()));
        let mut clauses = tree.root().descendants().filter(|it| it.rule() == Rule::clause);
        clauses.find_map(|clause| {
            clause.children().next().filter(|word| word.text().eq_ignore_ascii_case(name))?;
            Some(clause.children().last()?.text().to_owned())
        })
    })
}

/// Returns the background's colour, unless a call that is still to be ported will change it.
fn background(script: &str) -> Option<String> {
    let starts_black = ["initgraph", "initwindow"].iter().any(|call| has_code(script, call));
    let default = if starts_black { "black" } else { "white" };
    let color = canvas_clause(script, "background").unwrap_or_else(|| default.to_owned());
    (!has_code(script, "setbkcolor")).then_some(color)
}

/// Returns what shapes are filled with: white unless the script sets a style, as in `graphics.h`,
/// but black where white would not show.
fn fill(script: &str) -> &'static str {
    if ["setfillstyle", "setfillpattern", "fill_style"].iter().any(|it| has_code(script, it)) {
        return "fill_style";
    }
    let is_white = background(script).is_some_and(|it| it.eq_ignore_ascii_case("white"));
    if is_white { "black" } else { "white" }
}

/// Returns whether a word occurs outside comments and strings.
fn has_code(script: &str, word: &str) -> bool {
    let mut lines = script.split(['\n', '\r']).filter(|line| line.contains(word));
    lines.any(|line| tokens(line).iter().any(|token| token.text == word))
}

/// Returns an argument of a `graphics.h` call in Scan.
fn graphics_h_value(parameter: &str, value: &str) -> String {
    match (parameter, value) {
        ("c" | "border", _) => match value.strip_prefix("COLOR(") {
            Some(channels) => format!("rgb({channels}"),
            None => PALETTE.translate(value).unwrap_or(value).to_owned(),
        },
        ("thickness", "NORM_WIDTH") => "1".to_owned(),
        ("thickness", "THICK_WIDTH") => "3".to_owned(),
        (_, "getmaxx()") => "canvas.width - 1".to_owned(),
        (_, "getmaxy()") => "canvas.height - 1".to_owned(),
        _ if value.starts_with('"') => value.to_owned(),
        _ => with_whole_divisions(value)
            .replace("getmaxx()", "(canvas.width - 1)")
            .replace("getmaxy()", "(canvas.height - 1)"),
    }
}

/// Drops the fractions that C drops. The types are unknown, so a division by a whole number is taken
/// to be one of whole numbers, as in `i / 4 * 40`, unless the value shows a sign of fractions.
fn with_whole_divisions(value: &str) -> String {
    let all = tokens(value);
    let has_fractions = all.iter().any(|it| match it.kind {
        TokenKind::Number => it.text.contains('.'),
        _ => ["sin", "cos", "tan", "sqrt"].contains(&it.text),
    });
    let mut result = String::new();
    // Where the current product starts in `result`, at each depth of brackets.
    let mut starts = vec![0];
    let mut previous = "";
    let mut done = 0;
    for token in all {
        result += &value[done..token.span.range().end];
        done = token.span.range().end;
        let depth = starts.len() - 1;
        let is_product = |sign| matches!(sign, "*" | "/" | "%");
        match token.kind {
            TokenKind::Open => starts.push(result.len()),
            TokenKind::Close => starts.truncate(depth.max(1)),
            TokenKind::Number if previous == "/" && !has_fractions => {
                let start = result.len() - result[starts[depth]..].trim_start().len();
                result = format!("{}int({})", &result[..start], &result[start..]);
            }
            _ if is_product(token.text) || is_product(previous) => {}
            TokenKind::Operator | TokenKind::Comma => starts[depth] = result.len(),
            _ => {}
        }
        previous = token.text;
    }
    let divides = outer_operators(&result).any(|sign| sign.is("/"));
    if divides { format!("int({result})") } else { result }
}

/// Returns `template` with each of its words replaced, in brackets where a sign would split it.
pub(super) fn substitute(
    template: &str,
    mut replace: impl FnMut(&str) -> Option<String>,
) -> Option<String> {
    let all = tokens(template);
    let is_sign = |index: usize| {
        all.get(index).is_some_and(|it| it.kind == TokenKind::Operator && !it.text.ends_with('='))
    };
    let mut result = String::new();
    let mut done = 0;
    for (index, word) in all.iter().enumerate().filter(|(_, it)| it.kind == TokenKind::Word) {
        result += &template[done..word.span.range().start];
        done = word.span.range().end;
        let value = replace(word.text)?;
        match value.parse::<f64>() {
            Ok(number) if result.ends_with('-') => {
                result.pop();
                result += &(0.0 - number).to_string();
            }
            _ if (is_sign(index.wrapping_sub(1)) || is_sign(index + 1))
                && outer_operators(&value).next().is_some() =>
            {
                result += &format!("({value})");
            }
            _ => result += &value,
        }
    }
    Some(result + &template[done..])
}

/// Returns the operators of an expression that are outside all brackets.
fn outer_operators(expression: &str) -> impl Iterator<Item = Token<'_>> {
    let mut depth = 0;
    tokens(expression).into_iter().filter(move |token| {
        depth += token.depth_change();
        depth == 0 && token.kind == TokenKind::Operator
    })
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    tokens_in(text, Span::new(0, text.len()))
}
