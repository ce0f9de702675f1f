//! Read-only views of values, for monitors such as the debugger.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::Value;
use crate::base::geometry::Point;
use crate::render::shape::Image;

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
    /// The coordinates of a 3D or homogeneous point.
    Vector(&'a [f64]),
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
            Value::Vector(point) => View::Vector(point.value.components()),
            Value::Matrix(matrix) => View::Matrix(matrix.value.rows().collect()),
            Value::Text(text) => View::Text(text.as_str()),
            Value::List(list) => View::List(list.items().len()),
            Value::Record(record) => View::Record(record.names()),
            _ => View::Other,
        }
    }

    /// Returns the items of a list or record.
    pub fn items(self) -> impl Iterator<Item = Self> {
        self.item_values().iter().map(Self)
    }

    fn item_values(self) -> &'a [Value] {
        if let Value::List(list) | Value::Record(list) = self.0 { list.items() } else { &[] }
    }

    /// Returns the item that some positions in nested lists and records lead to, with its path as a
    /// script would write it, such as `[3].depth`.
    pub fn item_at(self, positions: &[usize]) -> Option<(String, Self)> {
        positions.iter().try_fold((String::new(), self), |(path, owner), &position| {
            let item = Self(owner.item_values().get(position)?);
            Some(match owner.view() {
                View::Record(names) => (format!("{path}.{}", names[position]), item),
                _ => (format!("{path}[{position}]"), item),
            })
        })
    }

    /// Returns whether the value holds more than `count` items and fields, at any depth.
    pub fn has_more_items_than(self, count: usize) -> bool {
        let mut remaining = count + 1;
        self.walk(&mut |_| remaining.checked_sub(1).map(|less| remaining = less)).is_none()
    }

    /// Returns whether `quoted` leaves some of the value out.
    pub fn is_cut_when_quoted(self) -> bool {
        self.0.is_cut_when_quoted()
    }

    /// Returns the value as a script would write it, cut short if it is long.
    pub fn quoted(self) -> String {
        self.0.quoted()
    }

    pub fn quoted_with_names(self) -> String {
        self.0.quoted_with_names()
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
                View::Vector(components) => {
                    components.iter().for_each(|it| it.to_bits().hash(&mut hasher))
                }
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
        self.charge(budget, &mut HashSet::new())
    }

    /// Returns what `charge_copy` counts for these values, unless they hold an image, whose count
    /// depends on what came before.
    pub(super) fn bytes_of_copies(values: &[Value]) -> Option<usize> {
        let (mut budget, mut images) = (usize::MAX, HashSet::new());
        values.iter().try_for_each(|value| ValueRef(value).charge(&mut budget, &mut images))?;
        images.is_empty().then_some(usize::MAX - budget)
    }

    fn charge(self, budget: &mut usize, images: &mut HashSet<*const Image>) -> Option<()> {
        let image = self.0.image_data().filter(|it| images.insert(Arc::as_ptr(it)));
        let mut counted_items = 0;
        let heap_bytes = match self.0 {
            Value::Vector(point) => size_of::<usize>() + size_of_val(point.value.components()),
            Value::Matrix(_) => size_of::<usize>() + size_of::<[[f64; 4]; 4]>(),
            Value::Text(text) => text.as_str().len(),
            Value::Record(record) => record.names().iter().map(|name| 32 + name.len()).sum(),
            Value::Paint(counted) => counted.paint.bytes(),
            Value::List(list) => {
                let start = list.copied_start().and_then(|it| Some((it.length, it.bytes?)));
                let (length, bytes) = start.unwrap_or_default();
                counted_items = length;
                bytes
            }
            _ => 0,
        } + image.map_or(0, |image| image.bytes());
        *budget = budget.checked_sub(size_of::<Value>() + heap_bytes)?;
        self.item_values()[counted_items..]
            .iter()
            .try_for_each(|it| Self(it).charge(budget, images))
    }

    /// Visits the value and all that it contains, until `visit` returns `None`.
    fn walk(self, visit: &mut impl FnMut(Self) -> Option<()>) -> Option<()> {
        visit(self)?;
        self.items().try_for_each(|item| item.walk(visit))
    }
}
