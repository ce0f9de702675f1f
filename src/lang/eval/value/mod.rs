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

use std::rc::Rc;

use super::fault::Fault;
use crate::base::color::Color;
use crate::base::geometry::Point;
use memory::Counted;
use picture::{HeldImage, HeldPaint};

pub(super) use access::Key;
pub(super) use constant::Constant;
pub(super) use field::{Axis, Field};
pub(super) use list::{FieldNames, List};
pub(super) use matrix::Matrix;
pub(super) use operators::number_result;
pub(super) use text::Text;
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
