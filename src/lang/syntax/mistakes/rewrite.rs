//! Puts the values of a statement that has the wrong shape into the right one.

use super::{Attempt, span_of};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::tokens::{Kind, Token, is_minus, tokens};
use crate::lang::vocabulary::{self, ForeignCall, Statement, Values};

/// Longer statements were not typed by hand, and a corrected copy would not help.
const MOST_TYPED: usize = 80;

/// For a call from `graphics.h` or the C library that starts at `call`.
pub(crate) fn foreign_call(text: &str, call: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, call);
    let [name, rest @ ..] = &attempt.tokens[..] else { return None };
    let foreign = vocabulary::foreign_call(name.text)?;
    let error =
        Diagnostic::error(format!("Scan has no `{}`", foreign.name)).at(name.span, "this is C");
    let error = match translate(foreign, &values(&attempt, rest)) {
        _ if foreign.scan.is_empty() => {
            return Some(error.with_hint(format!("leave it out. {}", foreign.note)));
        }
        Some(scan) => error.offering(call, scan),
        None => error.with_hint(format!("write it as in `{}`", foreign.scan)),
    };
    Some(noting(error, foreign.note))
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
            Some(sum) if foreign.scan.contains('^') && tokens(sum).count() > 1 => {
                format!("({sum})")
            }
            value => value.unwrap_or(word).to_owned(),
        })
    })
}

/// `template` with each of its words replaced.
fn substitute(template: &str, mut replace: impl FnMut(&str) -> Option<String>) -> Option<String> {
    let (mut result, mut done) = (String::new(), 0);
    for word in tokens(template).filter(|token| token.kind == Kind::Word) {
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
        .filter(|_| rest.len() <= MOST_TYPED && !attempt.has_block)?;
    let in_form = |token: &Token<'_>| tokens(known.form).any(|part| part.text == token.text);
    let is_extra = |token: &Token<'_>| known.clause(token.text).is_some() && !in_form(token);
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
    let translated = from_c.and_then(|call| Some((translate(call, &values)?, call.note)));
    let (mut corrected, note) = translated.or_else(|| Some((arrange(known, &values)?, "")))?;
    if !clauses.is_empty() {
        corrected = format!("{corrected} {}", attempt.source(clauses));
    }
    let same = tokens(&corrected)
        .map(|token| token.text)
        .eq(attempt.tokens.iter().map(|token| token.text));
    (!same
        && super::walk::first_fault(&Attempt::new(&corrected, Span::new(0, corrected.len())))
            .is_none())
    .then(|| {
        let error = Diagnostic::error(format!("`{}` is written `{}`", known.name, known.form));
        noting(
            error.at(span_of(head), "not in that form").offering(attempt.span(), corrected),
            note,
        )
    })
}

/// The statement's form with these values in it, if there are just enough.
fn arrange(known: &Statement, values: &[&str]) -> Option<String> {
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
                "A" | "B" | "C" | "P" if in_pairs => {
                    Some(format!("({}, {})", values.next()?, values.next()?))
                }
                "A" | "B" | "C" | "P" => {
                    values.next().filter(|value| !is_number(value)).map(|&value| value.to_owned())
                }
                "S" if in_pairs && known.name == "scale" => {
                    Some(format!("({}, {})", values.next()?, values.next()?))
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

/// The separate values among some tokens, without the commas and brackets around them.
fn values<'a>(attempt: &Attempt<'a>, tokens: &[Token<'a>]) -> Vec<&'a str> {
    let (mut found, mut index) = (Vec::new(), 0);
    while let Some(token) = tokens.get(index) {
        let holds_several =
            token.is("(") && (index == 0 || has_comma(&tokens[index..group_end(tokens, index)]));
        if holds_several
            || matches!(token.kind, Kind::Comma | Kind::Close)
            || token.is("=")
            || token.is("×")
        {
            index += 1;
            continue;
        }
        let end = value_end(tokens, index);
        found.push(attempt.source(&tokens[index..end]));
        index = end;
    }
    found
}

fn value_end(tokens: &[Token<'_>], start: usize) -> usize {
    let (mut index, mut complete) = (start, false);
    while let Some(token) = tokens.get(index) {
        let touches_last = index > start && tokens[index - 1].span.end == token.span.start;
        let touches_next =
            tokens.get(index + 1).is_some_and(|next| next.span.start == token.span.end);
        // In `line 0 -5 9 9` the minus starts a new value.
        let is_sign_of_next = token.text.starts_with(is_minus) && touches_next && !touches_last;
        match token.kind {
            Kind::Sign | Kind::Dot if !(complete && (is_sign_of_next || token.is("="))) => {
                complete = false
            }
            Kind::Open if !complete || (touches_last && tokens[index - 1].kind == Kind::Word) => {
                (index, complete) = (group_end(tokens, index) - 1, true);
            }
            Kind::Comma | Kind::Close => break,
            _ if complete => break,
            _ => complete = true,
        }
        index += 1;
    }
    index.max(start + 1)
}

/// The index after the bracket that closes the one at `open`.
fn group_end(tokens: &[Token<'_>], open: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token<'_>| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0
    };
    tokens[open..].iter().position(closes).map_or(tokens.len(), |length| open + length + 1)
}

/// Whether a bracketed group has a comma of its own.
fn has_comma(group: &[Token<'_>]) -> bool {
    let mut index = 1;
    while let Some(token) = group.get(index).filter(|token| token.kind != Kind::Comma) {
        index = if token.kind == Kind::Open { group_end(group, index) } else { index + 1 };
    }
    index < group.len()
}
