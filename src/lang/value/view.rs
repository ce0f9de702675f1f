//! Read-only views of values, for monitors such as the debugger.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::{Matrix, Value, Vector};
use crate::base::geometry::Point;

/// How many items of a value its fingerprint covers.
const FINGERPRINTED_ITEMS: usize = 1 << 16;

/// A borrowed value of a paused run.
#[derive(Clone, Copy)]
pub(crate) struct ValueRef<'a>(pub(in crate::lang) &'a Value);

/// A value's type and top-level contents.
pub(crate) enum View<'a> {
    Number(f64),
    Boolean(bool),
    Point(Point),
    Point3([f64; 3]),
    /// A matrix, by rows.
    Matrix(Vec<&'a [f64]>),
    Text(&'a str),
    /// A list, with its length.
    List(usize),
    /// A record, with the names of its fields.
    Record(&'a [Arc<str>]),
    /// A value that is best shown as a script would write it.
    Other,
}

impl<'a> ValueRef<'a> {
    pub fn view(self) -> View<'a> {
        match self.0 {
            Value::Number(number) => View::Number(*number),
            Value::Boolean(boolean) => View::Boolean(*boolean),
            Value::Point(point) => View::Point(*point),
            Value::Point3(point) => {
                View::Point3([0, 1, 2].map(|axis| point.value.components()[axis]))
            }
            Value::Matrix(matrix) => View::Matrix(matrix.value.rows().collect()),
            Value::Text(text) => View::Text(text.as_str()),
            Value::List(list) => View::List(list.items().len()),
            Value::Record(record) => View::Record(record.names()),
            _ => View::Other,
        }
    }

    /// Returns the items of a list or record.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let items =
            if let Value::List(list) | Value::Record(list) = self.0 { list.items() } else { &[] };
        items.iter().map(Self)
    }

    /// Returns the value as a script would write it, cut short if it is long.
    pub fn quoted(self) -> String {
        self.0.quoted()
    }

    /// Returns a hash of the value, to detect that it has changed.
    pub fn fingerprint(self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let mut remaining = FINGERPRINTED_ITEMS;
        self.walk(&mut |value| {
            match value.view() {
                View::Number(number) => number.to_bits().hash(&mut hasher),
                View::Boolean(boolean) => boolean.hash(&mut hasher),
                View::Point(Point { x, y }) => [x, y].map(f64::to_bits).hash(&mut hasher),
                View::Point3(components) => components.map(f64::to_bits).hash(&mut hasher),
                View::Matrix(rows) => {
                    rows.concat().iter().for_each(|cell| cell.to_bits().hash(&mut hasher))
                }
                View::Text(text) => {
                    (text.len(), text.get(..remaining).unwrap_or(text)).hash(&mut hasher)
                }
                View::List(length) => length.hash(&mut hasher),
                View::Record(names) => names.hash(&mut hasher),
                View::Other => (value.0.to_string(), value.0.image_data().map(|it| it.digest()))
                    .hash(&mut hasher),
            }
            remaining = remaining.checked_sub(1)?;
            Some(())
        });
        hasher.finish()
    }

    /// Subtracts the size of a deep copy from `budget`, or returns `None` if that does not fit.
    /// Each image counts once.
    pub(in crate::lang) fn charge_copy(self, budget: &mut usize) -> Option<()> {
        let mut images = HashSet::new();
        self.walk(&mut |value| {
            let image = value.0.image_data().filter(|it| images.insert(std::ptr::from_ref(&***it)));
            let heap_bytes = match value.0 {
                Value::Point3(_) => size_of::<Vector>(),
                Value::Matrix(_) => size_of::<Matrix>(),
                Value::Text(text) => text.as_str().len(),
                Value::Record(record) => record.names().iter().map(|name| 32 + name.len()).sum(),
                Value::Paint(counted) => counted.paint.bytes(),
                _ => 0,
            } + image.map_or(0, |image| image.bytes());
            *budget = budget.checked_sub(size_of::<Value>() + heap_bytes)?;
            Some(())
        })
    }

    /// Visits the value and all that it contains, until `visit` returns `None`.
    fn walk(self, visit: &mut impl FnMut(Self) -> Option<()>) -> Option<()> {
        visit(self)?;
        self.items().try_for_each(|item| item.walk(visit))
    }
}
