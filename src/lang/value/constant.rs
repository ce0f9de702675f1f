//! Thread-safe copies of values, for a program's constants and for snapshots and checkpoints.

use std::iter::successors;
use std::rc::Rc;
use std::sync::Arc;

use super::{FieldNames, List, ListCopy, Matrix, Value, ValueRef, Vector};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::fault::Fault;
use crate::render::shape::{Image, Paint};

/// How many items of a long list are copied, and shared, together.
const CHUNK_ITEMS: usize = 32;

#[cfg(test)]
thread_local! {
    /// How many chunks this thread has copied to or from a `ListCopy`.
    pub(in crate::lang) static CHUNKS_COPIED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// A deep copy of a `Value`, which can cross threads.
pub(in crate::lang) enum Constant {
    Unset,
    Number(f64),
    Boolean(bool),
    Point(Point),
    Vector(Box<Vector>),
    Matrix(Box<Matrix>),
    Color(Option<Color>),
    Image(Arc<Image>),
    Paint(Arc<Paint>),
    Text(Box<str>),
    List(Box<[Self]>),
    LongList(Arc<ListCopy>),
    Numbers(Box<[f64]>),
    Record(Box<(FieldNames, Box<[Self]>)>),
}

impl ListCopy {
    fn of(list: &List) -> Arc<Self> {
        let mut copy = list.copied_start();
        if let Some(partial) = copy.take_if(|it| it.rest.len() < CHUNK_ITEMS) {
            copy = partial.start.clone();
        }
        let (mut length, mut bytes) =
            copy.as_ref().map_or((0, Some(0)), |it| (it.length, it.bytes));
        for items in list.items()[length..].chunks(CHUNK_ITEMS) {
            #[cfg(test)]
            CHUNKS_COPIED.set(CHUNKS_COPIED.get() + 1);
            let rest = items.iter().map(Constant::of).collect();
            length += items.len();
            bytes = bytes.and_then(|bytes| Some(bytes + ValueRef::bytes_of_copies(items)?));
            copy = Some(Arc::new(Self { start: copy, rest, length, bytes }));
        }
        let copy = copy.expect("the list is not empty");
        list.remember_copy(&copy);
        copy
    }

    fn list(self: &Arc<Self>) -> Result<List, Fault> {
        let chunks: Vec<_> = successors(Some(self), |it| it.start.as_ref()).collect();
        #[cfg(test)]
        CHUNKS_COPIED.set(CHUNKS_COPIED.get() + chunks.len());
        let mut list = List::with_capacity(self.length)?;
        for chunk in chunks.iter().rev() {
            list.extend(Constant::values(&chunk.rest)?.into_iter())?;
        }
        list.remember_copy(self);
        Ok(list)
    }
}

impl Drop for ListCopy {
    /// Frees the chunks in a loop, since there may be too many for recursion.
    fn drop(&mut self) {
        while let Some(mut start) = self.start.take().and_then(Arc::into_inner) {
            self.start = start.start.take();
        }
    }
}

impl Constant {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Number(number) => Self::Number(*number),
            Value::Boolean(boolean) => Self::Boolean(*boolean),
            Value::Point(point) => Self::Point(*point),
            Value::Vector(point) => Self::Vector(Box::new(point.value)),
            Value::Matrix(matrix) => Self::Matrix(Box::new(matrix.value)),
            Value::Color(color) => Self::Color(*color),
            Value::Image(counted) => Self::Image(counted.image.clone()),
            Value::Paint(counted) => Self::Paint(counted.paint.clone()),
            Value::Text(text) => Self::Text(text.as_str().into()),
            Value::List(list) if list.items().len() > CHUNK_ITEMS => {
                Self::LongList(ListCopy::of(list))
            }
            Value::List(list) => Self::List(list.items().iter().map(Self::of).collect()),
            Value::Record(record) => Self::Record(Box::new((
                record.field_names(),
                record.items().iter().map(Self::of).collect(),
            ))),
        }
    }

    /// Copies a value with its lists of numbers packed, which suits those that change all over, as
    /// a z-buffer does. Subtracts its size from `budget`, or returns `None` if that does not fit.
    pub fn packed(value: &Value, budget: &mut usize) -> Option<Self> {
        let mut pack_items = |list: &List| {
            *budget = budget.checked_sub(size_of::<Self>())?;
            list.items().iter().map(|item| Self::packed(item, budget)).collect::<Option<_>>()
        };
        match value {
            Value::Record(record) => {
                Some(Self::Record(Box::new((record.field_names(), pack_items(record)?))))
            }
            Value::List(list) if matches!(list.items(), [Value::List(_), ..]) => {
                pack_items(list).map(Self::List)
            }
            Value::List(list) if list.items().iter().all(|it| it.number().is_some()) => {
                let bytes = size_of::<Self>() + list.items().len() * size_of::<f64>();
                *budget = budget.checked_sub(bytes)?;
                let numbers = list.items().iter().map(|it| it.number().unwrap_or_default());
                Some(Self::Numbers(numbers.collect()))
            }
            _ => ValueRef(value).charge_copy(budget).map(|()| Self::of(value)),
        }
    }

    pub fn values(items: &[Self]) -> Result<Vec<Value>, Fault> {
        items.iter().map(Self::value).collect()
    }

    pub fn value(&self) -> Result<Value, Fault> {
        Ok(match self {
            Self::Unset => Value::Unset,
            Self::Number(number) => Value::Number(*number),
            Self::Boolean(boolean) => Value::Boolean(*boolean),
            Self::Point(point) => Value::Point(*point),
            Self::Vector(point) => point.value()?,
            Self::Matrix(matrix) => matrix.value()?,
            Self::Color(color) => Value::Color(*color),
            Self::Image(image) => Value::image(image)?,
            Self::Paint(paint) => Value::paint(paint.clone())?,
            Self::Text(text) => Value::text(text)?,
            Self::List(items) => Value::list(Self::values(items)?.into_iter())?,
            Self::Numbers(numbers) => Value::list(numbers.iter().map(|&it| Value::Number(it)))?,
            Self::LongList(copy) => Value::List(Rc::new(copy.list()?)),
            Self::Record(record) => Value::record(&record.0, Self::values(&record.1)?.into_iter())?,
        })
    }
}
