//! Values as a watcher sees them.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::{Matrix, Value, Vector};
use crate::base::geometry::Point;

/// Of a larger value, a fingerprint covers only the start.
const FINGERPRINTED_ITEMS: usize = 1 << 16;

/// A value of a run that stands still.
#[derive(Clone, Copy)]
pub(crate) struct ValueRef<'a>(pub(in crate::lang) &'a Value);

pub(crate) enum View<'a> {
    Number(f64),
    Boolean(bool),
    Point(Point),
    Point3([f64; 3]),
    /// By rows.
    Matrix(Vec<&'a [f64]>),
    Text(&'a str),
    /// With its length.
    List(usize),
    /// With the names of its items.
    Record(&'a [Arc<str>]),
    /// Best shown as a script would write it.
    Other,
}

impl<'a> ValueRef<'a> {
    pub fn view(self) -> View<'a> {
        match self.0 {
            Value::Number(number) => View::Number(*number),
            Value::Boolean(holds) => View::Boolean(*holds),
            Value::Point(point) => View::Point(*point),
            Value::Point3(point) => View::Point3([0, 1, 2].map(|at| point.value.parts()[at])),
            Value::Matrix(matrix) => View::Matrix(matrix.value.rows().collect()),
            Value::Text(text) => View::Text(text.as_str()),
            Value::List(list) => View::List(list.items().len()),
            Value::Record(record) => View::Record(record.names()),
            _ => View::Other,
        }
    }

    /// The values that it holds.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let items =
            if let Value::List(list) | Value::Record(list) = self.0 { list.items() } else { &[] };
        items.iter().map(Self)
    }

    /// As it would be written, cut short if it is long.
    pub fn quoted(self) -> String {
        self.0.quoted()
    }

    /// Differs between values that differ.
    pub fn fingerprint(self) -> u64 {
        let (mut hasher, mut left) = (DefaultHasher::new(), FINGERPRINTED_ITEMS);
        self.walk(&mut |value| {
            match value.view() {
                View::Number(number) => number.to_bits().hash(&mut hasher),
                View::Boolean(holds) => holds.hash(&mut hasher),
                View::Point(Point { x, y }) => [x, y].map(f64::to_bits).hash(&mut hasher),
                View::Point3(parts) => parts.map(f64::to_bits).hash(&mut hasher),
                View::Matrix(rows) => {
                    rows.concat().iter().for_each(|cell| cell.to_bits().hash(&mut hasher))
                }
                View::Text(text) => {
                    (text.len(), text.get(..left).unwrap_or(text)).hash(&mut hasher)
                }
                View::List(length) => length.hash(&mut hasher),
                View::Record(names) => names.hash(&mut hasher),
                View::Other => (value.0.to_string(), value.0.own_image().map(|it| it.digest()))
                    .hash(&mut hasher),
            }
            left = left.checked_sub(1)?;
            Some(())
        });
        hasher.finish()
    }

    /// Takes the bytes of a copy that shares nothing but images from `budget`, unless they are more.
    pub(in crate::lang) fn charge(self, budget: &mut usize) -> Option<()> {
        let mut images = HashSet::new();
        self.walk(&mut |value| {
            let image = value.0.own_image().filter(|it| images.insert(std::ptr::from_ref(&***it)));
            let beyond = match value.view() {
                View::Point3(_) => size_of::<Vector>(),
                View::Matrix(_) => size_of::<Matrix>(),
                View::Text(text) => text.len(),
                View::Record(names) => names.iter().map(|name| 32 + name.len()).sum(),
                _ => {
                    if let Value::Paint(held) = value.0 {
                        held.paint.bytes()
                    } else {
                        0
                    }
                }
            } + image.map_or(0, |image| image.bytes());
            *budget = budget.checked_sub(size_of::<Value>() + beyond)?;
            Some(())
        })
    }

    /// Visits it and all that it holds, until `visit` gives `None`.
    fn walk(self, visit: &mut impl FnMut(Self) -> Option<()>) -> Option<()> {
        visit(self)?;
        self.items().try_for_each(|item| item.walk(visit))
    }
}
