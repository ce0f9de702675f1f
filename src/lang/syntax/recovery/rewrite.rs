//! Puts the values of a statement that has the wrong shape into the right one.

use super::{Attempt, expected, span_of};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::hint::Hint;
use crate::lang::syntax::literal::with_plain_minus;
use crate::lang::syntax::tree::{Kind, Node, Rule, Token, tokens_in};
use crate::lang::vocabulary::{self, ForeignCall, P5_CALLS, StatementSpec, Values};

/// Longer statements were not typed by hand, and a corrected copy would not help.
const MAX_TYPED: usize = 80;

/// For a call or statement from another language that starts at `call`.
pub(crate) fn foreign_call(text: &str, call: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, call);
    let [name, rest @ ..] = &attempt.tokens[..] else { return None };
    let Some(foreign) = vocabulary::foreign_call(name.text) else {
        let is_call = rest.first().is_some_and(|next| next.is("("));
        let advice = vocabulary::advice_on_call(name.text).filter(|_| is_call);
        return Some(from_elsewhere(
            name.text,
            name.span,
            advice.or(vocabulary::advice_on_word(name.text).map(Hint::from))?,
        ));
    };
    let error =
        Diagnostic::error(format!("Scan has no `{}`", foreign.name)).at(name.span, "this is C");
    let error = error.with_hint(format!("write it as in `{}`", foreign.scan));
    let (before, after) = (
        text[..call.range().start].trim_end_matches(' '),
        text[call.range().end..].trim_start_matches(' '),
    );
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
    let error = match translate(foreign, &values(&attempt, rest)) {
        _ if foreign.scan.is_empty() => {
            return Some(error.with_hint(format!("leave it out. {}", foreign.note)));
        }
        Some(_) if foreign.name == "rand" && after.starts_with('%') => {
            error.with_hint("for `rand() % n`, write `floor(random(0, n))`")
        }
        Some(scan) if is_split(&scan) => error.offering(call, format!("({scan})")),
        Some(scan) => error.offering(call, scan),
        None => error,
    };
    Some(noting(error, foreign.note))
}

pub(crate) fn from_elsewhere(typed: &str, word: Span, advice: impl Into<Hint>) -> Diagnostic {
    Diagnostic::error(format!("Scan has no `{typed}`"))
        .at(word, "from another language")
        .with_hint(advice)
}

fn noting(error: Diagnostic, note: &str) -> Diagnostic {
    if note.is_empty() { error } else { error.with_note(note) }
}

fn translate(foreign: &ForeignCall, values: &[&str]) -> Option<String> {
    let names: Vec<&str> = foreign.parameters.split(", ").filter(|name| !name.is_empty()).collect();
    if names.len() != values.len() || names.contains(&"…") {
        return None;
    }
    substitute(foreign.scan, |word| {
        Some(match names.iter().position(|&name| name == word).map(|index| values[index]) {
            Some(color) if Color::named(color).is_some() => color.to_ascii_lowercase(),
            Some(sum) if foreign.scan.contains(['^', '/']) && tokens(sum).len() > 1 => {
                format!("({sum})")
            }
            value => value.unwrap_or(word).to_owned(),
        })
    })
}

/// `template` with each of its words replaced.
fn substitute(template: &str, mut replace: impl FnMut(&str) -> Option<String>) -> Option<String> {
    let (mut result, mut done) = (String::new(), 0);
    for word in tokens(template).into_iter().filter(|token| token.kind == Kind::Word) {
        result += &template[done..word.span.range().start];
        result += &replace(word.text)?;
        done = word.span.range().end;
    }
    Some(result + &template[done..])
}

/// For one of Scan's statements with the right numbers in the wrong shape, like `line 0 0 9 9`.
pub(crate) fn misshapen(text: &str, statement: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, statement);
    let [word, rest @ ..] = &attempt.tokens[..] else { return None };
    let known = vocabulary::statement(word.text)
        .filter(|_| rest.len() <= MAX_TYPED && !attempt.has_block)?;
    // A stray sign has a message of its own, unless it is that of `640×480`. So has a broken
    // record or `? :`.
    if rest.iter().any(|token| {
        (token.kind == Kind::Stray && !token.is("×")) || token.is("?") || token.is(":")
    }) {
        return None;
    }
    let form = tokens(known.form);
    let in_form = |token: &Token<'_>| form.iter().any(|part| part.text == token.text);
    // In brackets, a word such as p5.js's `width` is a value.
    let mut depth = 0;
    let is_extra = |token: &Token<'_>| {
        depth += token.depth_change();
        depth == 0 && known.clause(token.text).is_some() && !in_form(token)
    };
    let (head, clauses) = rest.split_at(rest.iter().position(is_extra).unwrap_or(rest.len()));
    let mut values = values(&attempt, head);
    values.retain(|value| known.clause(value).is_none());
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
        && !head.iter().any(|token| token.kind == Kind::Word && in_form(token))
        && head.iter().filter(|token| token.is("(")).count()
            == 1 + values.iter().map(|it| it.matches('(').count()).sum::<usize>()
        && (known.name != "text" || is_caption_first);
    let from_p5 = P5_CALLS.iter().filter(|call| is_call && call.name == known.name);
    let translated = from_c
        .into_iter()
        .chain(from_p5)
        .find_map(|call| Some((translate(call, &values)?, call.note)));
    let (mut corrected, note) = translated.or_else(|| Some((arrange(known, &values)?, "")))?;
    let note = if is_call { note } else { "" };
    if !clauses.is_empty() {
        corrected = format!("{corrected} {}", attempt.source(clauses));
    }
    let again = Attempt::new(&corrected, Span::new(0, corrected.len()));
    let same = again.tokens.iter().map(|it| it.text).eq(attempt.tokens.iter().map(|it| it.text));
    (!same && expected::first_fault(&again).is_none()).then(|| {
        let error = Diagnostic::error(format!("`{}` is written `{}`", known.name, known.form));
        noting(
            error.at(span_of(head), "not in that form").offering(attempt.span(), &corrected),
            note,
        )
    })
}

/// The statement's form with these values in it, if there are just enough.
fn arrange(known: &StatementSpec, values: &[&str]) -> Option<String> {
    let is_number = |value: &&str| value.parse::<f64>().is_ok();
    if let Values::Points { least, most } = known.values
        && known.form.ends_with('…')
    {
        let points: Vec<_> =
            values.chunks_exact(2).map(|xy| format!("({}, {})", xy[0], xy[1])).collect();
        let fits = values.len() == 2 * points.len() && (least..=most).contains(&points.len());
        return (fits && values.iter().any(is_number))
            .then(|| format!("{} {}", known.name, points.join(", ")));
    }
    // First with two values for each point, and then with one, which must not be a number.
    [true, false].into_iter().filter(|_| !matches!(known.values, Values::Any)).find_map(
        |in_pairs| {
            let mut values = values.iter();
            let arranged = substitute(known.form, |word| match word {
                "A" | "B" | "C" | "P" | "S"
                    if in_pairs && (word != "S" || known.name == "scale") =>
                {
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
        },
    )
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    tokens_in(text, Span::new(0, text.len()))
}

/// The separate values among some of a statement's tokens, without the commas and brackets.
fn values<'a>(attempt: &Attempt<'a>, among: &[Token<'a>]) -> Vec<&'a str> {
    let (mut found, within) = (Vec::new(), span_of(among));
    attempt.statement().into_iter().for_each(|node| find_values(node, within.start, &mut found));
    found.retain(|value| within.start <= value.start && value.end <= within.end);
    found.iter().map(|value| &attempt.text[value.range()]).collect()
}

/// Brackets that hold several values, or that start at `first`, only gather them.
fn find_values(node: Node<'_>, first: u32, found: &mut Vec<Span>) {
    match node.rule() {
        Rule::word => return found.push(node.span()),
        Rule::value | Rule::nested => {}
        _ => return node.children().for_each(|child| find_values(child, first, found)),
    }
    let (mut parts, mut open) =
        (node.children().filter(|it| !it.is_trivia()).peekable(), None::<Span>);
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
