//! The values that a script computes with.

mod access;
mod bits;
mod constant;
mod display;
mod field;
mod image;
mod list;
mod matrix;
pub(super) mod memory;
mod operators;
mod text;
mod vector;
mod view;

use std::mem::{self, ManuallyDrop};
use std::rc::Rc;
use std::sync::Arc;

use super::fault::Fault;
use crate::base::color::Color;
use crate::base::geometry::Point;
use image::{CountedImage, CountedPaint};
use memory::Counted;

pub(super) use access::{Key, index_of};
pub(super) use bits::{exact_i32, round_to_integer};
#[cfg(test)]
pub(super) use constant::CHUNKS_COPIED;
pub(super) use constant::Constant;
pub(super) use field::{Axis, Field};
#[cfg(test)]
pub(crate) use list::COPIED_ITEMS;
pub(super) use list::{FieldNames, List};
pub(super) use matrix::Matrix;
pub(super) use operators::{fast_remainder, number_function, number_result};
pub(super) use text::{ASCII, Text};
pub(super) use vector::Vector;
pub(crate) use view::{ValueRef, View};

/// A script's value. Strings, lists and records are copied on write, so they behave as values.
// With a tag of one byte, values are copied in odd pieces, which stalls the processor.
#[derive(Clone, Debug, Default)]
#[repr(u64)]
pub(super) enum Value {
    /// A number. It is always finite, as are those in points and matrices.
    Number(f64),
    Boolean(bool),
    Point(Point),
    /// A colour, where `None` is the colour `none`.
    Color(Option<Color>),
    /// What a register holds before it is written. No script can get hold of it.
    #[default]
    Unset,
    Text(Rc<Text>),
    List(Rc<List>),
    /// A list whose items have names.
    Record(Rc<List>),
    /// A 3D point, or a homogeneous one.
    Vector(Rc<Counted<Vector>>),
    Matrix(Rc<Counted<Matrix>>),
    Image(Rc<CountedImage>),
    Paint(Rc<CountedPaint>),
}

/// A copy of a list, which shares its start with earlier copies. So a `keep` list that grows in
/// every frame is not copied whole in every frame.
pub(super) struct ListCopy {
    start: Option<Arc<Self>>,
    /// The last chunk of items.
    rest: Box<[Constant]>,
    length: usize,
    /// What `ValueRef::charge_copy` counts for all the items, unless they hold an image.
    bytes: Option<usize>,
}

// The manual promises this size, and the machine's speed depends on it.
const _: () = assert!(size_of::<Value>() == 24);

impl Value {
    pub fn text(text: &str) -> Result<Self, Fault> {
        let mut copy = Text::new()?;
        copy.push(text)?;
        Ok(Self::Text(Rc::new(copy)))
    }

    pub fn list(items: impl ExactSizeIterator<Item = Self>) -> Result<Self, Fault> {
        List::build(None, items.len(), |list| list.extend(items)).map(Self::List)
    }

    pub fn record(
        names: &FieldNames,
        values: impl ExactSizeIterator<Item = Self>,
    ) -> Result<Self, Fault> {
        let names = Some(names.clone());
        List::build(names, values.len(), |record| record.extend(values)).map(Self::Record)
    }

    pub fn point(x: &Self, y: &Self) -> Result<Self, Fault> {
        match (x, y) {
            (Self::Number(x), Self::Number(y)) => Ok(Self::Point(Point::new(*x, *y))),
            (Self::Number(_), other) | (other, _) => Err(Fault::new(
                "a point is made of two numbers",
                format!("this holds {}", other.described()),
                other.hint_needs_number(match other {
                    Self::Vector(_) => "write each coordinate, as in `(p.x, p.y, p.z, 1)`",
                    _ => "a point is written `(10, 20)`, and a list of other values `[a, b]`",
                }),
            )),
        }
    }

    #[inline(always)]
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    /// Returns how many items a list has, or characters a string.
    #[inline(always)]
    pub fn len(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.items().len()),
            Self::Text(text) => Some(text.characters()),
            _ => None,
        }
    }

    /// Returns whether the value owns no heap memory, and so needs no drop.
    #[inline(always)]
    pub fn is_scalar(&self) -> bool {
        use Value::{Boolean, Color, Number, Point, Unset};
        matches!(self, Number(_) | Boolean(_) | Point(_) | Color(_) | Unset)
    }

    /// Assigns a value, with the code that drops the old one out of line.
    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        // Otherwise it would be spilled to the stack, to be dropped if `clear` unwinds.
        let value = ManuallyDrop::new(value);
        if !self.is_scalar() {
            self.clear();
        }
        self.overwrite(ManuallyDrop::into_inner(value));
    }

    /// Assigns to a scalar, without the code to drop it.
    #[inline(always)]
    pub fn overwrite(&mut self, value: Self) {
        mem::forget(mem::replace(self, value));
    }

    #[cold]
    #[inline(never)]
    pub fn clear(&mut self) {
        if !self.drop_if_shared() {
            self.free();
        }
    }

    #[inline(never)]
    fn free(&mut self) {
        let list =
            if let Self::List(it) | Self::Record(it) = self { Some(it.clone()) } else { None };
        *self = Self::Unset;
        if let Some(list) = list {
            List::recycle(list);
        }
    }

    /// Drops this reference unless that would free memory, and returns whether a scalar is left.
    #[inline(always)]
    pub fn drop_if_shared(&mut self) -> bool {
        if self.is_scalar() {
            return true;
        }
        // Every variant is named, so that this compiles to no call.
        match mem::take(self) {
            Self::Number(_) | Self::Boolean(_) | Self::Point(_) | Self::Color(_) | Self::Unset => {
                true
            }
            Self::Text(text) => self.drop_or_keep(text, Self::Text),
            Self::List(list) => self.drop_or_keep(list, Self::List),
            Self::Record(record) => self.drop_or_keep(record, Self::Record),
            Self::Vector(point) => self.drop_or_keep(point, Self::Vector),
            Self::Matrix(matrix) => self.drop_or_keep(matrix, Self::Matrix),
            Self::Image(image) => self.drop_or_keep(image, Self::Image),
            Self::Paint(paint) => self.drop_or_keep(paint, Self::Paint),
        }
    }

    /// Drops a reference that was taken from here and returns true, or puts it back if it is the last.
    #[inline(always)]
    fn drop_or_keep<T>(&mut self, taken: Rc<T>, wrap: fn(Rc<T>) -> Self) -> bool {
        // Returning drops `taken` with no call. With `drop(taken)`, the optimiser would forget that
        // the count is above 1.
        if Rc::strong_count(&taken) > 1 {
            return true;
        }
        self.overwrite(wrap(taken));
        false
    }

    /// Clones the value, always inline.
    #[inline(always)]
    pub fn clone_inline(&self) -> Self {
        let mut copy = Self::Unset;
        self.copy_to(&mut copy);
        copy
    }

    /// Overwrites a scalar with a copy of this value, making no call.
    #[inline(always)]
    pub fn copy_to(&self, to: &mut Self) {
        match self {
            Self::Number(number) => to.overwrite(Self::Number(*number)),
            Self::Boolean(boolean) => to.overwrite(Self::Boolean(*boolean)),
            Self::Point(point) => to.overwrite(Self::Point(*point)),
            Self::Color(color) => to.overwrite(Self::Color(*color)),
            Self::Unset => to.overwrite(Self::Unset),
            Self::Text(text) => to.overwrite(Self::Text(text.clone())),
            Self::List(list) => to.overwrite(Self::List(list.clone())),
            Self::Record(record) => to.overwrite(Self::Record(record.clone())),
            Self::Vector(point) => to.overwrite(Self::Vector(point.clone())),
            Self::Matrix(matrix) => to.overwrite(Self::Matrix(matrix.clone())),
            Self::Image(image) => to.overwrite(Self::Image(image.clone())),
            Self::Paint(paint) => to.overwrite(Self::Paint(paint.clone())),
        }
    }

    /// Returns whether the value is slow to copy, or is a record or short list with an item that
    /// is.
    pub fn is_large(&self) -> bool {
        let is_long = |value: &Self| match value {
            Self::List(list) => list.items().len() > List::SHORT,
            Self::Text(text) => text.as_str().len() > List::SHORT * size_of::<Self>(),
            _ => false,
        };
        is_long(self)
            || matches!(self, Self::List(it) | Self::Record(it) if it.items().iter().any(is_long))
    }

    pub fn condition(&self) -> Result<bool, Fault> {
        match self {
            Self::Boolean(boolean) => Ok(*boolean),
            Self::List(_) => Err(self.not_a_condition("test its length, as in `len(xs) > 0`")),
            _ => Err(self.not_a_condition("compare it with something, as in `n != 0`")),
        }
    }

    fn not_a_condition(&self, hint: &str) -> Fault {
        self.is_not("`true` or `false`", "a condition", hint)
    }

    /// Returns the name of the value's type, with its article.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Boolean(_) => "a boolean",
            Self::Point(_) => "a point",
            Self::Vector(point) if point.value.size == 3 => "a 3D point",
            Self::Vector(_) => "a homogeneous point",
            Self::Matrix(matrix) if matrix.value.size == 3 => "a 3×3 matrix",
            Self::Matrix(_) => "a 4×4 matrix",
            Self::Color(_) => "a colour",
            Self::Image(_) => "an image",
            Self::Paint(_) => "a paint",
            Self::Text(_) => "a string",
            Self::List(_) => "a list",
            Self::Record(_) => "a record",
            Self::Unset => "nothing",
        }
    }
}
