//! The value in one cell of a trace, and how it is displayed.

use std::fmt::{self, Display};

use crate::base::geometry::Point;
use crate::base::number::{Number, to_four_places};
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::value::{ValueRef, View};
use crate::raster::Cell;

/// The value in a cell. It displays with four decimal places, or with `{:#}` as many as `print`
/// shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The column does not apply to this step.
    Empty,
    /// An exact whole number.
    Whole(i128),
    /// A number that is not known to be whole, which may be infinite.
    Real(f64),
    /// Words, or characters from the script.
    Text(String),
    /// A point or a pixel.
    Point(Point),
    /// A script's 3D point.
    Point3([f64; 3]),
    /// A list of numbers.
    Reals(Vec<f64>),
    /// A list of points or pixels.
    Points(Vec<Point>),
    /// Runs of x, both ends included.
    Spans(Vec<(i64, i64)>),
    /// A script's `true` or `false`.
    Boolean(bool),
    /// A script's list.
    List(Vec<Value>),
    /// A script's record.
    Record(Vec<(String, Value)>),
    /// A value of a script that has no variant of its own, such as a colour, as the script would
    /// write it.
    Written(String),
    /// The last item of a list that was cut short, in place of this many items.
    Omitted(usize),
    /// A script's homogeneous point.
    Point4([f64; 4]),
    /// The first assignments that an iteration made to a list or record that is too long to show.
    #[non_exhaustive]
    Assignments {
        /// Each item's path, such as `[3].depth`, with its new value.
        items: Vec<(String, Value)>,
        /// Whether more assignments followed.
        is_cut_short: bool,
    },
}

impl Value {
    /// Copies a script's value, with at most `max_items` list items in all, and four times as many
    /// characters.
    pub(crate) fn of_script(value: ValueRef<'_>, max_items: usize) -> Self {
        Self::copy_within_limits(value, &mut { max_items }, max_items * 4)
    }

    /// Copies a value, and takes the items that it uses from `items_left`.
    fn copy_within_limits(
        value: ValueRef<'_>,
        items_left: &mut usize,
        max_characters: usize,
    ) -> Self {
        match value.view() {
            View::Number(number) => Self::Real(number),
            View::Boolean(boolean) => Self::Boolean(boolean),
            View::Point(point) => Self::Point(point),
            View::Vector(&[x, y, z]) => Self::Point3([x, y, z]),
            View::Vector(parts) => Self::Point4(std::array::from_fn(|axis| parts[axis])),
            View::Matrix(rows) => {
                *items_left = items_left.saturating_sub(rows.len() * rows.len());
                let row = |row: &[f64]| Self::List(row.iter().copied().map(Self::Real).collect());
                Self::List(rows.into_iter().map(row).collect())
            }
            View::Text(text) => {
                let text = shortened(text, max_characters).into_owned();
                *items_left = items_left.saturating_sub(text.len() / 16);
                Self::Text(text)
            }
            View::List(length) => {
                let item = |item| {
                    *items_left = items_left.checked_sub(1)?;
                    Some(Self::copy_within_limits(item, items_left, max_characters))
                };
                let mut items: Vec<_> = value.items().map_while(item).collect();
                if items.len() < length {
                    items.push(Self::Omitted(length - items.len()));
                }
                Self::List(items)
            }
            View::Record(names) if *items_left >= names.len() => {
                *items_left -= names.len();
                let values = value
                    .items()
                    .map(|item| Self::copy_within_limits(item, items_left, max_characters));
                Self::Record(names.iter().map(|name| name.to_string()).zip(values).collect())
            }
            View::Record(_) | View::Other => Self::Written(value.quoted()),
        }
    }

    /// Returns whether this is a cell of assignments that the next one would change.
    pub(crate) fn takes_assignments(&self) -> bool {
        matches!(self, Self::Assignments { is_cut_short: false, .. })
    }

    /// Returns about how many plain values would take as much memory as this one.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Self::Text(text) | Self::Written(text) => text.len() / size_of::<Self>(),
            Self::List(items) => items.iter().map(Self::weight).sum(),
            Self::Record(fields) => fields.iter().map(|(_, value)| 1 + value.weight()).sum(),
            _ => 0,
        }
    }

    /// Copies what an algorithm reported, with at most `max_items` items of a list.
    pub(super) fn of(cell: &Cell<'_>, max_items: usize) -> Self {
        match *cell {
            Cell::Empty => Self::Empty,
            Cell::Whole(whole) => Self::Whole(whole),
            Cell::Real(real) => Self::Real(real),
            Cell::Text(text) => Self::Text(text.chars().take(max_items).collect()),
            Cell::Point(point) => Self::Point(point),
            Cell::Reals(all) => Self::Reals(all.iter().take(max_items).copied().collect()),
            Cell::Points(all) => Self::Points(all.iter().take(max_items).copied().collect()),
            Cell::Pixels(all) => {
                Self::Points(all.iter().take(max_items).map(|&pixel| pixel.into()).collect())
            }
            Cell::Spans(all) => Self::Spans(all.iter().take(max_items).copied().collect()),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let real = |&real: &f64| Real(if f.alternate() { real } else { to_four_places(real) });
        let point = |point: &Point| format!("({}, {})", real(&point.x), real(&point.y));
        let item = |item: &Self| match item {
            Self::Text(_) => format!("\"{item}\""),
            _ if f.alternate() => format!("{item:#}"),
            _ => item.to_string(),
        };
        let text = match self {
            Self::Empty => String::new(),
            Self::Whole(whole) => whole.to_string(),
            Self::Real(value) => real(value).to_string(),
            Self::Text(text) | Self::Written(text) => printable(text).into_owned(),
            Self::Point(position) => point(position),
            Self::Point3([x, y, z]) => format!("({}, {}, {})", real(x), real(y), real(z)),
            Self::Point4(parts) => format!("({})", joined(parts, ", ", |it| real(it).to_string())),
            Self::Reals(values) => joined(values, ", ", |value| real(value).to_string()),
            Self::Points(points) => joined(points, " ", point),
            Self::Spans(spans) => joined(spans, ", ", |(first, last)| {
                if first == last { first.to_string() } else { format!("{first} to {last}") }
            }),
            Self::Boolean(boolean) => boolean.to_string(),
            Self::List(items) => format!("[{}]", joined(items, ", ", item)),
            Self::Record(fields) => {
                format!(
                    "({})",
                    joined(fields, ", ", |(name, value)| format!("{name}: {}", item(value)))
                )
            }
            Self::Assignments { items, is_cut_short } => {
                let list = joined(items, ", ", |(path, value)| format!("{path} = {}", item(value)));
                if *is_cut_short { list + ", …" } else { list }
            }
            Self::Omitted(count) if f.alternate() => format!("... {count} more"),
            Self::Omitted(count) => format!("… {count} more"),
        };
        f.pad(&text)
    }
}

fn joined<T>(items: &[T], separator: &str, text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(separator)
}

/// Displays a real in a table. `Number` will not do: a decision value can need more than twelve
/// digits, and a slope can be infinite.
struct Real(f64);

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_cell_has_four_decimal_places_or_four_significant_digits() {
        let reals = [2.0 / 3.0, -1.450_000_000_000_000_2, 0.000_012_345_67, 1e-16, 1e12 + 0.25];
        assert_eq!(
            Value::Reals(reals.into()).to_string(),
            "0.6667, -1.45, 0.00001235, 0, 1000000000000.25"
        );
    }
}
