//! Rewrites a foreign call, or a statement with its values in the wrong form, as valid Scan.

use super::translate::{substitute, tokens, translate};
use super::{ErrorContext, expected, span_of};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, shortened};
use crate::lang::hint::Hint;
use crate::lang::syntax::literal::with_plain_minus;
use crate::lang::syntax::tree::{Node, Rule, Token, TokenKind};
use crate::lang::vocabulary::{self, P5_CALLS, StatementSpec, Values};

/// The longest statement to rewrite. A longer one was not typed by hand.
const MAX_TOKENS: usize = 80;

/// Recognizes a call or statement from another language that starts at `call`.
pub(crate) fn foreign_call(text: &str, call: Span) -> Option<Diagnostic> {
    let context = ErrorContext::new(text, call);
    let [name, rest @ ..] = &context.tokens[..] else { return None };
    let Some(foreign) = vocabulary::foreign_call(name.text) else {
        let is_call = rest.first().is_some_and(|next| next.is("("));
        let advice = vocabulary::hint_for_foreign_call(name.text).filter(|_| is_call);
        return Some(foreign_word_error(
            name.text,
            name.span,
            advice.or(vocabulary::hint_for_foreign_word(name.text).map(Hint::from))?,
        ));
    };
    let error =
        Diagnostic::error(format!("Scan has no `{}`", name.text)).at(name.span, "this is C");
    if foreign.scan.is_empty() {
        return Some(error.with_hint(format!("leave it out. {}", foreign.note)));
    }
    let before = text[..call.range().start].trim_end_matches(' ');
    let after = text[call.range().end..].trim_start_matches(' ');
    // Whether a neighbouring sign would take a part, as in `getmaxx() / 2`.
    let is_split = |scan: &str| match foreign.scan {
        "a ^ b" => after.starts_with('^'),
        _ => {
            scan.ends_with(" - 1")
                && !after.starts_with("//")
                && (before.ends_with(['-', '*', '/', '%', '^'])
                    || after.starts_with(['*', '/', '%', '^']))
        }
    };
    let values = arguments(&context, rest).unwrap_or_else(|| values(&context, rest));
    let scan = translate(text, call, foreign, &values);
    let example = scan.as_deref().unwrap_or(foreign.scan);
    let error = error.with_hint(format!("write it as in `{}`", shortened(example, 200)));
    let error = match scan.filter(|_| foreign.is_exact) {
        Some(scan) if is_split(&scan) => error.with_correction(call, format!("({scan})")),
        Some(scan) => error.with_correction(call, scan),
        None => error,
    };
    Some(with_optional_note(error, foreign.note))
}

pub(crate) fn foreign_word_error(lexeme: &str, word: Span, advice: impl Into<Hint>) -> Diagnostic {
    Diagnostic::error(format!("Scan has no `{lexeme}`"))
        .at(word, "from another language")
        .with_hint(advice)
}

fn with_optional_note(error: Diagnostic, note: &str) -> Diagnostic {
    if note.is_empty() { error } else { error.with_note(note) }
}

/// Returns the arguments of a call, if these tokens are just its brackets. They need not be valid
/// Scan, and a number loses the `f` of C's `0.5f`.
fn arguments<'a>(context: &ErrorContext<'a>, brackets: &[Token<'a>]) -> Option<Vec<&'a str>> {
    let [open, inside @ .., close] = brackets else { return None };
    let (mut depth, mut lowest) = (0, 0);
    let parts = inside.split(|token| {
        depth += token.depth_change();
        lowest = lowest.min(depth);
        depth == 0 && token.is(",")
    });
    let source = |part| {
        let value = context.source(part);
        value.strip_suffix('f').filter(|number| number.parse::<f64>().is_ok()).unwrap_or(value)
    };
    let found = parts.filter(|part| !part.is_empty()).map(source).collect();
    (open.is("(") && close.is(")") && lowest == 0).then_some(found)
}

/// Recognizes a statement with the right values in the wrong form, like `line 0 0 9 9`.
pub(crate) fn wrong_argument_form(text: &str, statement: Span) -> Option<Diagnostic> {
    let context = ErrorContext::new(text, statement);
    let [word, rest @ ..] = &context.tokens[..] else { return None };
    let spec = vocabulary::statement(word.text)
        .filter(|_| rest.len() <= MAX_TOKENS && !context.has_block)?;
    // A stray sign has a message of its own, unless it is that of `640×480`. So has a broken record.
    let has = |sign| rest.iter().any(|token| token.is(sign));
    if rest.iter().any(|token| token.kind == TokenKind::Stray && !token.is("×"))
        || has("?") != has(":")
    {
        return None;
    }
    let form = tokens(spec.form);
    let in_form = |token: &Token<'_>| form.iter().any(|part| part.text == token.text);
    // In brackets, a word such as p5.js's `width` is a value.
    let mut depth = 0;
    let is_extra = |token: &Token<'_>| {
        depth += token.depth_change();
        depth == 0 && spec.clause(token.text).is_some() && !in_form(token)
    };
    let (head, clauses) = rest.split_at(rest.iter().position(is_extra).unwrap_or(rest.len()));
    let mut values = if has("?") { arguments(&context, head)? } else { values(&context, head) };
    values.retain(|value| spec.clause(value).is_none());
    // `640x480`.
    if let [_, height] = &mut values[..] {
        let digits = height.trim_start_matches(['x', 'X']);
        *height = if digits.parse::<u32>().is_ok() { digits } else { height };
    }
    let from_c = vocabulary::foreign_call(word.text)
        .filter(|_| !head.iter().any(|token| token.is("radius")));
    let is_caption_first = matches!(values[..], [first, .., last] if first.parse::<f64>().is_err() && !last.contains('"'));
    // One pair of brackets holds all the values, and none of them is a point.
    let is_call = matches!(head, [open, .., close] if open.is("(") && close.is(")"))
        && !head.iter().any(|token| token.kind == TokenKind::Word && in_form(token))
        && head.iter().filter(|token| token.is("(")).count()
            == 1 + values.iter().map(|it| it.matches('(').count()).sum::<usize>()
        && (spec.name != "text" || is_caption_first);
    let from_p5 = P5_CALLS.iter().filter(|call| is_call && call.name == spec.name);
    let translated = from_c
        .into_iter()
        .chain(from_p5)
        .find_map(|call| Some((translate(text, statement, call, &values)?, call.note)));
    let (mut corrected, note) = translated.or_else(|| Some((arrange(spec, &values)?, "")))?;
    let note = if is_call { note } else { "" };
    if !clauses.is_empty() {
        corrected = format!("{corrected} {}", context.source(clauses));
    }
    let again = ErrorContext::new(&corrected, Span::new(0, corrected.len()));
    let same = again.tokens.iter().map(|it| it.text).eq(context.tokens.iter().map(|it| it.text));
    (!same && expected::first_error(&again).is_none()).then(|| {
        let error = Diagnostic::error(format!("`{}` is written `{}`", spec.name, spec.form));
        with_optional_note(
            error.at(span_of(head), "not in that form").with_correction(context.span(), &corrected),
            note,
        )
    })
}

/// Returns the statement's form with these values in it, if there are just enough.
fn arrange(spec: &StatementSpec, values: &[&str]) -> Option<String> {
    let is_number = |value: &&str| value.parse::<f64>().is_ok();
    if let Values::Points { least, most } = spec.values
        && spec.form.ends_with('…')
    {
        let points: Vec<_> =
            values.chunks_exact(2).map(|xy| format!("({}, {})", xy[0], xy[1])).collect();
        let fits = values.len() == 2 * points.len() && (least..=most).contains(&points.len());
        return (fits && values.iter().any(is_number))
            .then(|| format!("{} {}", spec.name, points.join(", ")));
    }
    // First with two values for each point, and then with one, which must not be a number.
    [true, false].into_iter().filter(|_| !matches!(spec.values, Values::Any)).find_map(|in_pairs| {
        let mut values = values.iter();
        let arranged = substitute(spec.form, |word| match word {
            "A" | "B" | "C" | "P" | "S" if in_pairs && (word != "S" || spec.name == "scale") => {
                Some(format!("({}, {})", values.next()?, values.next()?))
            }
            "A" | "B" | "C" | "P" => {
                values.next().filter(|value| !is_number(value)).map(|&value| value.to_owned())
            }
            _ if word.starts_with(char::is_uppercase) => {
                values.next().map(|&value| value.to_owned())
            }
            _ => Some(word.to_owned()),
        });
        arranged.filter(|_| values.next().is_none())
    })
}

/// Returns the separate values among some of a statement's tokens, without commas and brackets.
fn values<'a>(context: &ErrorContext<'a>, among: &[Token<'a>]) -> Vec<&'a str> {
    let mut found = Vec::new();
    let within = span_of(among);
    context.statement().into_iter().for_each(|node| find_values(node, within.start, &mut found));
    found.retain(|value| within.start <= value.start && value.end <= within.end);
    found.iter().map(|value| &context.text[value.range()]).collect()
}

/// Adds the values under a node to `found`. Brackets that hold several values, or that start at
/// `first`, are not a value themselves.
fn find_values(node: Node<'_>, first: u32, found: &mut Vec<Span>) {
    match node.rule() {
        Rule::word => return found.push(node.span()),
        Rule::value | Rule::nested => {}
        _ => return node.children().for_each(|child| find_values(child, first, found)),
    }
    let mut parts = node.children().filter(|it| !it.is_trivia()).peekable();
    let mut open = None::<Span>;
    while let Some(part) = parts.next() {
        let span = part.span();
        let is_apart = open.is_none_or(|open| open.end < span.start);
        let gathers = span.start == first || part.children().any(|it| it.rule() == Rule::comma);
        match part.rule() {
            Rule::brackets | Rule::arguments if is_apart && gathers => {
                found.extend(open.take());
                find_values(part, first, found);
                continue;
            }
            // In `line 0 -5 9 9` the minus starts a new value.
            Rule::operator if is_apart && with_plain_minus(part.text()) == "-" => {
                found.extend(
                    open.take_if(|_| parts.peek().is_some_and(|it| it.span().start == span.end)),
                );
            }
            _ => {}
        }
        open = Some(open.unwrap_or(span).to(span));
    }
    found.extend(open);
}
