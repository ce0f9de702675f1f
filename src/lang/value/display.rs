//! Formats values: in full for `print`, and shortened for messages.

use std::fmt::{self, Write};
use std::rc::Rc;

use super::{List, Text, Value};
use crate::base::cancel::CancelToken;
use crate::base::number::Number;
use crate::lang::diagnostic::shortened;
use crate::lang::fault::Fault;

/// The most characters of a value that a message shows.
const MAX_QUOTED: usize = 60;
/// The most items that a message shows. An item and its comma take at least three characters.
const MAX_QUOTED_ITEMS: usize = MAX_QUOTED / 3 + 1;

/// Formats a value as a script would write it. With `{:#}`, a colour that has a name is named.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => Number(*number).fmt(f),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Point(point) => point.fmt(f),
            Self::Vector(point) => point.value.fmt(f),
            Self::Matrix(matrix) => {
                for (index, row) in matrix.value.rows().enumerate() {
                    let cells: Vec<_> = row.iter().map(|&cell| Number(cell).to_string()).collect();
                    write!(
                        f,
                        "{}[{}]",
                        if index == 0 { "matrix([" } else { ", " },
                        cells.join(", ")
                    )?;
                }
                f.write_str("])")
            }
            Self::Color(Some(color)) if f.alternate() => f.write_str(&color.name_or_hex()),
            Self::Color(Some(color)) => color.fmt(f),
            Self::Color(None) => f.write_str("none"),
            Self::Image(counted) => counted.image.fmt(f),
            Self::Paint(counted) => counted.paint.fmt(f),
            Self::Unset => Ok(()),
            Self::Text(text) => {
                f.write_char('"')?;
                text.as_str().chars().try_for_each(|character| match character {
                    '"' | '\\' | '\n' | '\t' => character.escape_default().fmt(f),
                    _ => f.write_char(character),
                })?;
                f.write_char('"')
            }
            Self::List(list) => {
                f.write_char('[')?;
                for (index, item) in list.items().iter().enumerate() {
                    f.write_str(if index == 0 { "" } else { ", " })?;
                    item.fmt(f)?;
                }
                f.write_char(']')
            }
            Self::Record(record) => {
                for (index, (name, item)) in record.names().iter().zip(record.items()).enumerate() {
                    write!(f, "{}{name}: ", if index == 0 { "(" } else { ", " })?;
                    item.fmt(f)?;
                }
                f.write_char(')')
            }
        }
    }
}

/// A writer that passes each piece of text to a closure, which returns false to stop.
struct FnWriter<F>(F);

impl<F: FnMut(&str) -> bool> Write for FnWriter<F> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if (self.0)(piece) { Ok(()) } else { Err(fmt::Error) }
    }
}

/// Formats a text, but stops once it has more than `max_characters`.
fn start_of(text: impl fmt::Display, max_characters: usize) -> String {
    let mut start = String::new();
    let append = |piece: &str| {
        start.push_str(piece);
        start.len() <= 4 * max_characters
    };
    let _ = write!(FnWriter(append), "{text}");
    start
}

impl Value {
    /// Appends what `print` shows: a string as it is, a matrix in rows, and anything else as it
    /// would be written.
    pub fn write(&self, out: &mut Text, cancel: &CancelToken) -> Result<(), Fault> {
        match self {
            Self::Text(text) => return out.append(text),
            Self::Matrix(matrix) => return matrix.value.write(out),
            _ => {}
        }
        let mut outcome = Ok(());
        let append = |piece: &str| {
            outcome = if cancel.is_cancelled() { Err(Fault::cancelled()) } else { out.push(piece) };
            outcome.is_ok()
        };
        let _ = write!(FnWriter(append), "{self}");
        outcome
    }

    /// Returns what `print` shows, as a new string.
    #[inline]
    pub fn to_text(&self, cancel: &CancelToken) -> Result<Text, Fault> {
        let mut text = Text::new()?;
        self.write(&mut text, cancel)?;
        Ok(text)
    }

    /// Returns the value as a script would write it, cut short if it is long.
    pub fn quoted(&self) -> String {
        self.quoted_within(MAX_QUOTED)
    }

    /// Returns the value as a script would write it, cut short after `max_characters`.
    pub fn quoted_within(&self, max_characters: usize) -> String {
        if let Self::Color(Some(color)) = self
            && let Some(name) = color.name()
        {
            return name.to_owned();
        }
        shortened(&start_of(self, max_characters), max_characters).into_owned()
    }

    /// Returns the `quoted` text, but also names the colours inside lists and records.
    pub fn quoted_with_names(&self) -> String {
        shortened(&start_of(format_args!("{self:#}"), MAX_QUOTED), MAX_QUOTED).into_owned()
    }

    /// Returns whether `quoted_with_names` leaves some of the value out.
    pub fn is_cut_when_quoted(&self) -> bool {
        start_of(format_args!("{self:#}"), MAX_QUOTED).chars().count() > MAX_QUOTED
    }

    /// Returns a small value with the same `quoted` text, which shares no list or string with this
    /// one.
    pub fn truncated(&self) -> Result<Self, Fault> {
        self.first_items(&mut { MAX_QUOTED_ITEMS })
    }

    /// Returns true only if `truncated` would give the same as `earlier`. This is far quicker.
    pub fn truncates_to(&self, earlier: &Self) -> bool {
        let (Self::List(whole), Self::List(start)) = (self, earlier) else { return false };
        let is_same = |pair: (&Self, &Self)| match pair {
            (Self::Number(a), Self::Number(b)) => a.to_bits() == b.to_bits(),
            (a, b) => a.is_scalar() && a.fast_eq(b) == Some(true),
        };
        start.items().len() == MAX_QUOTED_ITEMS
            && whole.items().len() >= MAX_QUOTED_ITEMS
            && whole.items().iter().zip(start.items()).all(is_same)
    }

    /// Copies the value as far as its first `budget` leaves, and subtracts those from `budget`.
    fn first_items(&self, budget: &mut usize) -> Result<Self, Fault> {
        let (whole, wrap): (_, fn(_) -> _) = match self {
            Self::List(list) if !list.items().is_empty() => (list, Self::List),
            Self::Record(record) => (record, Self::Record),
            leaf => {
                *budget -= 1;
                let Self::Text(text) = leaf else { return Ok(leaf.clone()) };
                return Self::text(text.substring(0, text.characters().min(MAX_QUOTED)));
            }
        };
        let mut part = List::with_capacity((*budget).min(whole.items().len()))?.named_like(whole);
        if let Some(items) =
            whole.items().get(..*budget).filter(|it| it.iter().all(Self::is_scalar))
        {
            part.extend(items.iter().map(Self::clone_inline))?;
            *budget = 0;
        }
        for item in whole.items() {
            if *budget == 0 {
                break;
            }
            part.extend([item.first_items(budget)?].into_iter())?;
        }
        Ok(wrap(Rc::new(part)))
    }

    /// Returns the `quoted` text, with every digit of a number that only rounding makes look whole.
    pub fn quoted_exactly(&self) -> String {
        match (self, self.quoted()) {
            (Self::Number(number), short)
                if number.abs() < 1e17
                    && number.abs() >= 1.0
                    && (number.fract() == 0.0 || !short.contains('.')) =>
            {
                number.to_string()
            }
            (_, short) => short,
        }
    }

    /// Returns the fault for this value not being what `subject` must be.
    #[cold]
    pub fn is_not(&self, wanted: &str, subject: &str, hint: impl Into<String>) -> Fault {
        Fault::new(
            format!("{subject} must be {wanted}"),
            format!("this is {}", self.described()),
            hint,
        )
    }

    /// Returns the hint for finding this where a number is needed. The words of a data file are
    /// strings, even if they look like numbers.
    pub fn hint_needs_number<'a>(&self, otherwise: &'a str) -> &'a str {
        match self {
            Self::Text(text) if text.as_str().trim().parse().is_ok_and(f64::is_finite) => {
                "`number(s)` gives the number that a string spells"
            }
            _ => otherwise,
        }
    }

    /// Returns the value with its type, such as "the number 3".
    pub fn described(&self) -> String {
        match self {
            Self::Matrix(_) | Self::Image(_) | Self::Paint(_) => self.kind().to_owned(),
            _ => format!("the {} {}", self.kind().trim_start_matches("a "), self.quoted()),
        }
    }
}
