//! Reads the info string after a block's opening fence: `scan`, a role, and a key's options.

use std::time::Duration;

use crate::grading::MarkOptions;
use crate::grading::mark::rules::allowable_word;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::options::parse_seconds;
use crate::lang::vocabulary::closest;

const NAMED_ROLES: [Role; 5] =
    [Role::Figure, Role::Question, Role::Starter, Role::Key, Role::Solution];
const OPTIONS: [&str; 9] =
    ["name", "marks", "function", "allow", "exact", "tolerance", "any-order", "data", "timeout"];
const MAX_MARKS: f64 = 1000.0;

/// What a block of a lesson is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A script that is shown with its picture. A block with no role is one.
    Listing,
    /// A live picture, without its script.
    Figure,
    /// A script whose trace is a table to fill in.
    Question,
    /// The first text of the student's script.
    Starter,
    /// The key of one part of the exercise.
    Key,
    /// A right answer to the exercise.
    Solution,
}

/// One part of a lesson's exercise, as the options of its `key` block describe it.
#[derive(Clone, Debug)]
pub struct Part {
    /// The part's name, which is "Part 1" and so on by default.
    pub name: String,
    /// The score for passing every case.
    pub marks: f64,
    /// The files of the lesson's folder that a submission may read.
    pub data: Vec<String>,
    pub(crate) options: MarkOptions,
    /// The part's own time limit, where zero means none.
    pub(super) timeout: Option<Duration>,
    /// The key's index among the lesson's blocks.
    pub(super) block: usize,
}

impl Role {
    /// Returns the role's word, such as `figure`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Listing => "listing",
            Self::Figure => "figure",
            Self::Question => "question",
            Self::Starter => "starter",
            Self::Key => "key",
            Self::Solution => "solution",
        }
    }
}

pub(super) fn is_scan(info: &str) -> bool {
    info.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("scan"))
}

/// Returns whether an info string begins with `scan` or a role, perhaps among signs, as in
/// `solution` or `{scan-key}`.
pub(super) fn is_meant_as_scan(info: &str) -> bool {
    let first = info.split(|it: char| !it.is_alphanumeric()).find(|word| !word.is_empty());
    let mut known = NAMED_ROLES.map(Role::name).into_iter().chain(["scan"]);
    first.is_some_and(|first| known.any(|word| word.eq_ignore_ascii_case(first)))
}

/// Returns the role in an info string that begins with `scan`, and the options after it.
pub(super) fn role(info: &str) -> Result<(Role, Vec<String>), Diagnostic> {
    let mut words = words(info)?.into_iter().skip(1);
    let Some(word) = words.next() else { return Ok((Role::Listing, Vec::new())) };
    let role = NAMED_ROLES.into_iter().find(|role| word.eq_ignore_ascii_case(role.name()));
    let role = role.ok_or_else(|| unknown("role", &word, &NAMED_ROLES.map(Role::name)))?;
    let options: Vec<_> = words.collect();
    if role != Role::Key && !options.is_empty() {
        let error = Diagnostic::error(format!("a `{}` has no options", role.name()));
        return Err(error.with_hint("only a `key` has them"));
    }
    Ok((role, options))
}

/// Splits a text at the spaces outside quotes, and drops the quotes.
fn words(text: &str) -> Result<Vec<String>, Diagnostic> {
    let mut words = vec![String::new()];
    let mut is_quoted = false;
    for character in text.chars() {
        match character {
            // A word processor curls the quotes.
            '"' | '“' | '”' => is_quoted = !is_quoted,
            _ if character.is_whitespace() && !is_quoted => words.push(String::new()),
            _ => words.last_mut().expect("there is always a word").push(character),
        }
    }
    if is_quoted {
        return Err(Diagnostic::error("a quote on this line is not closed"));
    }
    words.retain(|word| !word.is_empty());
    Ok(words)
}

fn unknown(kind: &str, word: &str, known: &[&str]) -> Diagnostic {
    let hint = match closest(word, known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the {kind}s are {}", known.join(", ")),
    };
    Diagnostic::error(format!("there is no {kind} `{}`", brief(word))).with_hint(hint)
}

impl Part {
    /// Reads the options of the part with this number, whose key is the block at index `block`.
    pub(super) fn parse(
        options: &[String],
        number: usize,
        block: usize,
    ) -> Result<Self, Diagnostic> {
        let mut part = Self {
            name: format!("Part {number}"),
            marks: 1.0,
            data: Vec::new(),
            options: MarkOptions::default(),
            timeout: None,
            block,
        };
        let mut given = Vec::new();
        for option in options {
            let (name, value) = option.split_once('=').unwrap_or((option, ""));
            let Some(name) = OPTIONS.into_iter().find(|it| it.eq_ignore_ascii_case(name)) else {
                let note = "an option has no spaces, unless in quotes, as in name=\"Steep lines\"";
                return Err(unknown("option", name, &OPTIONS).with_note(note));
            };
            if given.contains(&name) {
                return Err(Diagnostic::error(format!("`{name}` is given twice")));
            }
            given.push(name);
            part.set(name, value.trim()).map_err(|hint| {
                Diagnostic::error(format!("`{}` is not a valid option", brief(option)))
                    .with_hint(hint)
            })?;
        }
        if part.options.any_order && part.options.function.is_none() {
            let error = Diagnostic::error("`any-order` needs `function`");
            return Err(error.with_hint("it is about the value that a function returns"));
        }
        Ok(part)
    }

    /// Sets one of the `OPTIONS`, or returns a hint on how to write it.
    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let items = value.split(',').map(str::trim).filter(|item| !item.is_empty());
        match name {
            "exact" | "any-order" if !value.is_empty() => {
                return Err(format!("write `{name}` alone"));
            }
            "exact" => self.options.exact = true,
            "any-order" => self.options.any_order = true,
            _ if value.is_empty() => {
                return Err(format!("write its value after `{name}=`, with no spaces between"));
            }
            "name" => self.name = value.to_owned(),
            "function" => self.options.function = Some(value.to_owned()),
            "marks" => {
                let marks = value.parse().ok().filter(|it| (0.0..=MAX_MARKS).contains(it));
                self.marks = marks.ok_or(format!("give a number from 0 to {MAX_MARKS}"))?;
            }
            "tolerance" => {
                let tolerance = value.parse().or(Err("give a whole number from 0 to 255"))?;
                self.options.tolerance = Some(tolerance);
            }
            "allow" => {
                let words = items.map(|word| allowable_word(word).map(str::to_owned));
                self.options.allow = words.collect::<Result<_, _>>()?;
            }
            "data" => self.data = items.map(str::to_owned).collect(),
            _ => self.timeout = Some(parse_seconds(value)?),
        }
        Ok(())
    }
}
