//! Thread-safe copies of values, for a program's constants and for snapshots and checkpoints.

use std::sync::Arc;

use super::{FieldNames, Matrix, Value, Vector};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::fault::Fault;
use crate::render::shape::{Image, Paint};

/// A deep copy of a `Value`, which can cross threads.
pub(in crate::lang) enum Constant {
    Unset,
    Number(f64),
    Boolean(bool),
    Point(Point),
    Point3(Box<Vector>),
    Matrix(Box<Matrix>),
    Color(Option<Color>),
    Image(Arc<Image>),
    Paint(Arc<Paint>),
    Text(Box<str>),
    List(Box<[Self]>),
    Record(Box<(FieldNames, Box<[Self]>)>),
}

impl Constant {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Number(number) => Self::Number(*number),
            Value::Boolean(boolean) => Self::Boolean(*boolean),
            Value::Point(point) => Self::Point(*point),
            Value::Point3(point) => Self::Point3(Box::new(point.value)),
            Value::Matrix(matrix) => Self::Matrix(Box::new(matrix.value)),
            Value::Color(color) => Self::Color(*color),
            Value::Image(counted) => Self::Image(counted.image.clone()),
            Value::Paint(counted) => Self::Paint(counted.paint.clone()),
            Value::Text(text) => Self::Text(text.as_str().into()),
            Value::List(list) => Self::List(list.items().iter().map(Self::of).collect()),
            Value::Record(record) => Self::Record(Box::new((
                record.field_names(),
                record.items().iter().map(Self::of).collect(),
            ))),
        }
    }

    pub fn value(&self) -> Result<Value, Fault> {
        let values = |items: &[Self]| items.iter().map(Self::value).collect::<Result<Vec<_>, _>>();
        Ok(match self {
            Self::Unset => Value::Unset,
            Self::Number(number) => Value::Number(*number),
            Self::Boolean(boolean) => Value::Boolean(*boolean),
            Self::Point(point) => Value::Point(*point),
            Self::Point3(point) => point.value()?,
            Self::Matrix(matrix) => matrix.value()?,
            Self::Color(color) => Value::Color(*color),
            Self::Image(image) => Value::image(image)?,
            Self::Paint(paint) => Value::paint(paint.clone())?,
            Self::Text(text) => Value::text(text)?,
            Self::List(items) => Value::list(values(items)?.into_iter())?,
            Self::Record(record) => Value::record(&record.0, values(&record.1)?.into_iter())?,
        })
    }
}
