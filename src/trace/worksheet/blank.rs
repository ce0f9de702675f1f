//! One answer of a question, and whether what a student has typed is that answer.

use super::typed::{Token, normalized, tokens, with_decimal_commas};
use crate::raster::field::AnswerForm;

/// A longer answer is wrong without being read.
const MAX_TYPED_BYTES: usize = 4000;
/// A longer run of pixels has to be typed as a run.
const MAX_LISTED_RUN: u32 = 50;
/// A number this near is taken to have been rounded too much.
const NEAR: f64 = 0.0501;
/// The ways to say that a list is empty.
const NOTHING: [&str; 8] = ["none", "nothing", "empty", "no", "-", "∅", "[]", "()"];

/// A cell that a student fills in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blank {
    /// The cell's name, such as "p₀" or "next p (k = 2)".
    pub label: String,
    /// The right answer. It is empty if that is an empty list.
    pub answer: String,
    /// The rule that gives the answer, with the numbers of its row.
    pub explanation: String,
    /// Whether the question is solved with this cell left empty.
    pub is_optional: bool,
    pub(super) form: AnswerForm,
}

/// How a student's text compares with the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correctness {
    /// The text is the answer.
    Right,
    /// The text has the answer's numbers, but with too few decimal places.
    Imprecise,
    /// The text is not the answer.
    Wrong,
    /// There is no text, and the answer is not an empty list.
    Missing,
}

impl Blank {
    /// Returns the texts to choose from, or none if the answer is typed.
    pub fn choices(&self) -> &'static [&'static str] {
        if let AnswerForm::Choice(choices) = self.form { choices } else { &[] }
    }

    /// Compares a student's text with the answer.
    ///
    /// Spaces, brackets, letter case and the kind of minus sign do not matter. A number may be a
    /// fraction, or a decimal that is rounded or cut off after two places or more.
    pub fn check(&self, typed: &str) -> Correctness {
        if typed.len() > MAX_TYPED_BYTES {
            return Correctness::Wrong;
        }
        let typed = normalized(typed);
        let typed = typed.trim();
        if self.answer.is_empty() && (typed.is_empty() || NOTHING.contains(&typed)) {
            return Correctness::Right;
        }
        let answer = normalized(&self.answer);
        let result = typed.rsplit('=').next().unwrap_or(typed);
        let readings = [typed.to_owned(), result.to_owned(), with_decimal_commas(result)];
        let is_within = |slack| readings.iter().any(|it| self.matches(it, &answer, slack));
        if typed.is_empty() {
            Correctness::Missing
        } else if is_within(0.0) {
            Correctness::Right
        } else if is_within(NEAR) {
            Correctness::Imprecise
        } else {
            Correctness::Wrong
        }
    }

    /// Compares normalized texts. Any number may be off by `slack`.
    fn matches(&self, typed: &str, answer: &str, slack: f64) -> bool {
        // An outcode may be typed as "1 0 1 0".
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        if squeezed(typed) == answer {
            return true;
        }
        let [mut found, expected] = [typed, answer].map(|it| tokens(&with_pixel_runs_listed(it)));
        let to = Token::Word("to".into());
        // A segment may be typed as "(4, 4) to (10, 7)".
        if answer.contains('(') && !expected.contains(&to) {
            found.retain(|it| *it != to);
        }
        if expected.len() == 1 && typed.contains('/') {
            join_mixed_number(&mut found);
        }
        let are_same = |found: &[Token], expected: &[Token]| {
            found.len() == expected.len()
                && found.iter().zip(expected).all(|pair| match pair {
                    (Token::Number { value, tolerance }, Token::Number { value: right, .. }) => {
                        (value - right).abs() <= tolerance.max(slack)
                    }
                    (found, expected) => found == expected,
                })
        };
        let item_size = if answer.contains('(') { 2 } else { 1 };
        match self.form {
            AnswerForm::Choice(_) => {
                squeezed(typed).replace(',', "") == squeezed(answer).replace(',', "")
            }
            AnswerForm::Sequence => are_same(&found, &expected),
            AnswerForm::Cycle => (0..expected.len())
                .step_by(item_size)
                .any(|start| are_same(&found, &[&expected[start..], &expected[..start]].concat())),
            AnswerForm::Set => {
                let (found_items, items) = (found.chunks(item_size), expected.chunks(item_size));
                found.len() >= expected.len()
                    && found_items.clone().all(|it| items.clone().any(|item| are_same(it, item)))
                    && items.clone().all(|item| found_items.clone().any(|it| are_same(it, item)))
            }
            AnswerForm::Spans => {
                let expected = runs(answer).unwrap_or_default();
                // "[2, 5]" is a run too.
                let ends = expected.iter().flat_map(|&(first, last)| [Some(first), Some(last)]);
                runs(typed).is_some_and(|found| found == expected)
                    || !typed.contains("to") && found.iter().map(Token::number).eq(ends)
            }
        }
    }
}

/// Replaces each run such as "(0 to 4, 2)" by its pixels.
fn with_pixel_runs_listed(text: &str) -> String {
    let pixels_of = |piece: &str| {
        let (run, rest) = piece.split_once(')')?;
        let (xs, y) = run.split_once(',')?;
        let (first, last) = xs.split_once("to")?;
        let (first, last): (i32, i32) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        if first.abs_diff(last) >= MAX_LISTED_RUN {
            return None;
        }
        let step = (last - first).signum();
        let pixel = |index| format!("{}, {y}", first + index * step);
        let pixels: Vec<_> = (0..=(last - first).abs()).map(pixel).collect();
        Some(format!("{}){rest}", pixels.join(") (")))
    };
    let pieces = text.split('(').map(|piece| pixels_of(piece).unwrap_or_else(|| piece.into()));
    pieces.collect::<Vec<_>>().join("(")
}

/// Makes one number of a whole number and a fraction, as in "38 1/4".
fn join_mixed_number(tokens: &mut Vec<Token>) {
    if let [Token::Number { value: whole, .. }, Token::Number { value, tolerance }] = tokens[..]
        && whole.fract() == 0.0
        && (0.0..1.0).contains(&value)
    {
        *tokens = vec![Token::Number { value: whole + value.copysign(whole), tolerance }];
    }
}

/// Reads runs such as "2 to 5, 8", "2-5" or "2..5", and joins those that touch.
fn runs(text: &str) -> Option<Vec<(f64, f64)>> {
    let mut spelled = String::new();
    for character in text.replace("..", " to ").chars() {
        let follows_number = spelled.trim_end().ends_with(|it: char| it.is_ascii_digit());
        match character {
            '-' if follows_number => spelled += " to ",
            _ => spelled.push(character),
        }
    }
    let mut runs: Vec<(f64, f64)> = Vec::new();
    let mut tokens = tokens(&spelled).into_iter().peekable();
    while let Some(first) = tokens.next() {
        let first = first.number()?;
        let has_last = tokens.next_if_eq(&Token::Word("to".into())).is_some();
        let last = if has_last { tokens.next()?.number()? } else { first };
        match runs.last_mut() {
            Some(run) if run.1 + 1.0 == first && first <= last => run.1 = last,
            _ => runs.push((first, last)),
        }
    }
    Some(runs)
}
