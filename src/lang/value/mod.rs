//! The values that a script computes with.

mod access;
mod bits;
mod constant;
mod field;
mod list;
mod matrix;
pub(super) mod memory;
mod operators;
mod picture;
mod show;
mod text;
mod vector;
mod view;

use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use super::fault::Fault;
use crate::base::color::Color;
use crate::base::geometry::Point;
use memory::Counted;
use picture::{HeldImage, HeldPaint};

pub(super) use access::{Key, index_of};
pub(super) use bits::{nearest_whole, small_whole};
pub(super) use constant::Constant;
pub(super) use field::{Axis, Field};
pub(super) use list::{FieldNames, List};
pub(super) use matrix::Matrix;
pub(super) use operators::{fast_remainder, number_function, number_result};
pub(super) use text::{ASCII, Text};
pub(super) use vector::{FLATTEN, Vector};
pub(crate) use view::{ValueRef, View};

/// Strings, lists and records are shared until one holder changes them, so they behave as values.
// With a tag of one byte, values are copied in odd pieces, which stalls the processor.
#[derive(Clone, Debug, Default)]
#[repr(u64)]
pub(super) enum Value {
    /// Always finite, as are the numbers of points and matrices.
    Number(f64),
    Boolean(bool),
    Point(Point),
    /// `None` is the colour `none`.
    Color(Option<Color>),
    /// What a register holds before it is written. No script can get hold of it.
    #[default]
    Unset,
    Text(Rc<Text>),
    List(Rc<List>),
    /// A list whose items have names.
    Record(Rc<List>),
    Point3(Rc<Counted<Vector>>),
    Matrix(Rc<Counted<Matrix>>),
    Image(Rc<HeldImage>),
    Paint(Rc<HeldPaint>),
}

// The manual promises this size, and the machine's speed depends on it.
const _: () = assert!(size_of::<Value>() == 24);

impl Value {
    pub fn text(text: &str) -> Result<Self, Fault> {
        let mut own = Text::new()?;
        own.push(text)?;
        Ok(Self::Text(Rc::new(own)))
    }

    pub fn list(items: impl ExactSizeIterator<Item = Self>) -> Result<Self, Fault> {
        let mut list = List::new()?;
        list.extend(items)?;
        Ok(Self::List(Rc::new(list)))
    }

    pub fn record(
        names: &FieldNames,
        values: impl ExactSizeIterator<Item = Self>,
    ) -> Result<Self, Fault> {
        let mut record = List::named(Some(names.clone()))?;
        record.extend(values)?;
        Ok(Self::Record(Rc::new(record)))
    }

    pub fn point(x: &Self, y: &Self) -> Result<Self, Fault> {
        match (x, y) {
            (Self::Number(x), Self::Number(y)) => Ok(Self::Point(Point::new(*x, *y))),
            (Self::Number(_), other) | (other, _) => Err(Fault::new(
                "a point is made of two numbers",
                format!("this holds {}", other.described()),
                "a point is written `(10, 20)`, and a list of other values `[a, b]`",
            )),
        }
    }

    #[inline(always)]
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    /// How many items a list has, or characters a string.
    #[inline(always)]
    pub fn len(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.items().len()),
            Self::Text(text) => Some(text.characters()),
            _ => None,
        }
    }

    /// Whether it holds no memory of its own.
    #[inline(always)]
    pub fn is_scalar(&self) -> bool {
        use Value::{Boolean, Color, Number, Point, Unset};
        matches!(self, Number(_) | Boolean(_) | Point(_) | Color(_) | Unset)
    }

    /// Assigns, with the code that drops the old value kept out of the way.
    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        // Or it would be kept in memory, to be dropped if `clear` unwinds.
        let value = ManuallyDrop::new(value);
        if !self.is_scalar() {
            self.clear();
        }
        self.overwrite(ManuallyDrop::into_inner(value));
    }

    /// Assigns to a value that is plain.
    #[inline(always)]
    fn overwrite(&mut self, value: Self) {
        mem::forget(mem::replace(self, value));
    }

    #[cold]
    #[inline(never)]
    pub fn clear(&mut self) {
        *self = Self::Unset;
    }

    /// Leaves it holding no memory, unless that would free some, and says whether it now is so.
    #[inline(always)]
    pub fn drop_if_shared(&mut self) -> bool {
        if self.is_scalar() {
            return true;
        }
        match mem::take(self) {
            Self::List(list) | Self::Record(list) if Rc::strong_count(&list) > 1 => drop(list),
            Self::Point3(point) if Rc::strong_count(&point) > 1 => drop(point),
            other => self.overwrite(other),
        }
        self.is_scalar()
    }

    /// `clone`, always inline.
    #[inline(always)]
    pub fn clone_inline(&self) -> Self {
        let mut copy = Self::Unset;
        self.copy_to(&mut copy);
        copy
    }

    /// Replaces a plain value with a copy of this one, making no call.
    #[inline(always)]
    pub fn copy_to(&self, to: &mut Self) {
        match self {
            Self::Number(number) => to.overwrite(Self::Number(*number)),
            Self::Boolean(holds) => to.overwrite(Self::Boolean(*holds)),
            Self::Point(point) => to.overwrite(Self::Point(*point)),
            Self::Color(color) => to.overwrite(Self::Color(*color)),
            Self::Unset => to.overwrite(Self::Unset),
            Self::Text(text) => to.overwrite(Self::Text(text.clone())),
            Self::List(list) => to.overwrite(Self::List(list.clone())),
            Self::Record(record) => to.overwrite(Self::Record(record.clone())),
            Self::Point3(point) => to.overwrite(Self::Point3(point.clone())),
            Self::Matrix(matrix) => to.overwrite(Self::Matrix(matrix.clone())),
            Self::Image(image) => to.overwrite(Self::Image(image.clone())),
            Self::Paint(paint) => to.overwrite(Self::Paint(paint.clone())),
        }
    }

    /// Whether it is slow to copy, or is a record or short list with a part that is.
    pub fn is_long(&self) -> bool {
        const SHORT: usize = 32;
        let has_many = |value: &Self| match value {
            Self::List(list) => list.items().len() > SHORT,
            Self::Text(text) => text.as_str().len() > SHORT * size_of::<Self>(),
            _ => false,
        };
        has_many(self)
            || matches!(self, Self::List(it) | Self::Record(it) if it.items().iter().any(has_many))
    }

    pub fn condition(&self) -> Result<bool, Fault> {
        match self {
            Self::Boolean(holds) => Ok(*holds),
            Self::List(_) => Err(self.not_a_condition("test its length, as in `len(xs) > 0`")),
            _ => Err(self.not_a_condition("compare it with something, as in `n != 0`")),
        }
    }

    fn not_a_condition(&self, hint: &str) -> Fault {
        self.is_not("`true` or `false`", "a condition", hint)
    }

    /// The type, with its article.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Boolean(_) => "a boolean",
            Self::Point(_) => "a point",
            Self::Point3(_) => "a 3D point",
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
