//! How the names and values of a trace are written for people.

use std::fmt::{self, Display};

use crate::base::geometry::Point;
use crate::base::number::Number;
use crate::lang::diagnostic::printable;
use crate::raster::{Cell, Given};

const STATEMENT_CHARACTERS: usize = 72;

/// `stack_depth` as "stack depth", and `p0` as "p₀".
pub(crate) fn heading(name: &str) -> String {
    let subscript = |digit: u32| char::from_u32(0x2080 + digit);
    let mut words: Vec<char> = name.replace('_', " ").chars().collect();
    if let [.., before, last] = &mut words[..]
        && before.is_alphabetic()
    {
        *last = last.to_digit(10).and_then(subscript).unwrap_or(*last);
    }
    words.into_iter().collect()
}

/// A starting value, as in "p₀ = 2dy − dx = 1".
pub(crate) fn given_text(given: &Given<'_>) -> String {
    let (name, value) = (heading(given.name), cell_text(&given.value));
    let parts = [name.as_str(), given.formula, value.as_str()];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" = ")
}

/// With four decimal places, as by hand, and safe for a terminal.
pub(crate) fn cell_text(cell: &Cell<'_>) -> String {
    written(cell, |real| Real(to_four_places(real)))
}

/// With all the digits that `print` shows.
pub(super) fn precise_cell_text(cell: &Cell<'_>) -> String {
    written(cell, Real)
}

fn written(cell: &Cell<'_>, real: impl Fn(f64) -> Real) -> String {
    let point = |point: &Point| format!("({}, {})", real(point.x), real(point.y));
    match cell {
        Cell::Empty => String::new(),
        Cell::Whole(whole) => whole.to_string(),
        Cell::Real(value) => real(*value).to_string(),
        Cell::Text(text) => printable(text).into_owned(),
        Cell::Point(at) => point(at),
        Cell::Reals(values) => joined(values, ", ", |&value| real(value).to_string()),
        Cell::Points(points) => joined(points, " ", point),
        Cell::Pixels(pixels) => joined(pixels, " ", ToString::to_string),
        Cell::Spans(spans) => joined(spans, ", ", |(first, last)| {
            if first == last { first.to_string() } else { format!("{first} to {last}") }
        }),
    }
}

fn joined<T>(items: &[T], separator: &str, text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(separator)
}

/// A small number keeps four significant digits, unless it is only the dust of rounding.
fn to_four_places(value: f64) -> f64 {
    let text = match value.abs() {
        ..1e-12 => return 0.0,
        ..0.01 => format!("{value:.3e}"),
        _ => format!("{value:.4}"),
    };
    text.parse().unwrap_or(value)
}

/// Like `Number`, but a decision value can be too large for twelve digits, and a slope infinite.
pub(super) struct Real(pub f64);

impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            f64::INFINITY => f.write_str("∞"),
            f64::NEG_INFINITY => f.write_str("-∞"),
            large if (1e9..1e21).contains(&large.abs()) => large.fmt(f),
            value => Number(value).fmt(f),
        }
    }
}

/// A statement's text on one short line, safe for a terminal.
pub(crate) fn abridged(statement: &str) -> String {
    let lines = statement.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut characters = lines.flat_map(|line| line.chars().chain([' ']));
    let start: String = characters.by_ref().take(STATEMENT_CHARACTERS).collect();
    let more = if characters.any(|character| character != ' ') { "…" } else { "" };
    format!("{}{more}", printable(&start.trim_end().replace('\t', " ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_have_four_places_or_four_digits() {
        let reals = [2.0 / 3.0, -1.450_000_000_000_000_2, 0.000_012_345_67, 1e-16, 1e12 + 0.25];
        assert_eq!(
            cell_text(&Cell::Reals(&reals)),
            "0.6667, -1.45, 0.00001235, 0, 1000000000000.25"
        );
    }

    #[test]
    fn a_final_digit_is_a_subscript() {
        assert_eq!(["p0", "stack_depth", "code_24"].map(heading), ["p₀", "stack depth", "code 24"]);
    }
}
