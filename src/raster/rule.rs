//! The rules that explain a table's cells to a student who has one wrong.
//!
//! A rule is a sentence with names in braces, which stand for values of the right table:
//!
//! | Name | Value |
//! |---|---|
//! | `{p}` | the cell of this row, or else the starting value |
//! | `{previous p}`, `{first p}`, `{last p}` | the cell of another row |
//! | `{starting p}` | the starting value, even if a column has its name |
//! | `{min.x}` | one coordinate of a point |
//! | `{p0.formula}` | the formula of a starting value |
//!
//! A rule puts the numbers in, and leaves the arithmetic to the student. A starting value that has
//! a formula needs no rule.

use super::Point;

/// The values around one cell of a table, by the names that a rule uses.
pub(crate) trait Values {
    /// Returns a value as it is displayed, or an empty string if there is none.
    fn text(&self, name: &str) -> &str;

    /// Returns the numbers in a value. A point has two.
    fn numbers(&self, name: &str) -> Vec<f64>;

    fn has(&self, name: &str) -> bool {
        !self.text(name).is_empty()
    }

    /// Returns a value's first number, or NaN if it has none.
    fn number(&self, name: &str) -> f64 {
        self.numbers(name).first().copied().unwrap_or(f64::NAN)
    }

    fn points(&self, name: &str) -> Vec<Point> {
        self.numbers(name).chunks_exact(2).map(|pair| Point::new(pair[0], pair[1])).collect()
    }

    fn point(&self, name: &str) -> Point {
        self.points(name).first().copied().unwrap_or_default()
    }
}

/// The rule of a column or starting value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule {
    Fixed(&'static str),
    /// The sentence depends on the row.
    PerRow(fn(&dyn Values) -> String),
}
