//! A call recorded in one script to be replayed in another, and the comparison of their results.

use std::borrow::Cow;

use super::monitor::DrawState;
use crate::base::cancel::CancelToken;
use crate::base::geometry::Point;
use crate::base::geometry::outline::{
    UnmatchedEdge, is_same_segment, unmatched_edge, without_repeats,
};
use crate::lang::value::{Constant, Value, ValueRef};

/// How far a number may be from the expected one.
const TOLERANCE: f64 = 1e-6;
/// How many vertices a polygon may have beyond twice the expected number. This bounds the time.
const MAX_SPARE_VERTICES: usize = 100;

/// A deep copy of a value, which outlives its run and can cross threads.
pub(crate) struct OwnedValue(pub(super) Constant);

/// The arguments of a call, with the drawing state and frame in which it was made.
pub(crate) struct RecordedCall {
    pub arguments: Vec<OwnedValue>,
    pub draw_state: DrawState,
    pub frame: u32,
}

/// How lists of points are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PointLists {
    InOrder,
    AsSegments,
    AsPolygons,
}

/// How a value differs from the expected one.
pub(crate) struct Mismatch {
    /// The part that differs and then those around it, each as a noun and its index or name, such
    /// as `("item", "2")`. It is empty for the whole value.
    pub path: Vec<(&'static str, String)>,
    pub expected: String,
    pub found: String,
    /// An edge by which the parts differ, if they are polygons. The expected one is the first.
    pub edge: Option<UnmatchedEdge>,
}

impl Mismatch {
    fn within(mut self, noun: &'static str, name: String) -> Self {
        self.path.push((noun, name));
        self
    }
}

impl OwnedValue {
    /// Copies a value and subtracts its size from `budget`, or returns `None` if it does not fit.
    pub fn of(value: ValueRef<'_>, budget: &mut usize) -> Option<Self> {
        value.charge_copy(budget).map(|()| Self(Constant::of(value.0)))
    }

    /// Calls `read` with a view of the value.
    pub fn read<T>(&self, read: impl FnOnce(ValueRef<'_>) -> T) -> T {
        read(ValueRef(&self.0.value().unwrap_or(Value::Unset)))
    }

    /// Returns the value as a script would write it, with every digit of its numbers and points.
    pub fn literal(&self) -> String {
        self.read(|value| literal(value.0))
    }

    /// Returns how `found` differs from this value. Short values are given whole, and long ones by
    /// the first part that differs.
    pub fn mismatch(&self, found: ValueRef<'_>, lists: PointLists) -> Option<Mismatch> {
        self.read(|expected| {
            let part = mismatch(expected.0, found.0, lists)?;
            if expected.0.is_cut_when_quoted() || found.0.is_cut_when_quoted() {
                return Some(part);
            }
            let [expected, found] = [expected, found].map(ValueRef::quoted_with_names);
            Some(Mismatch { path: Vec::new(), expected, found, ..part })
        })
    }
}

fn literal(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Point(Point { x, y }) => format!("({x}, {y})"),
        Value::List(list) => {
            format!("[{}]", list.items().iter().map(literal).collect::<Vec<_>>().join(", "))
        }
        _ => format!("{value:#}"),
    }
}

/// Compares two values by walking `expected`, so that a deeply nested `found` costs no more.
fn mismatch(expected: &Value, found: &Value, lists: PointLists) -> Option<Mismatch> {
    let mut edge = None;
    let is_same = match (expected, found) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= TOLERANCE,
        (Value::Record(a), Value::Record(b))
            if a.items().len() == b.items().len()
                && a.names().iter().all(|name| b.position_of(name).is_some()) =>
        {
            return a.names().iter().zip(a.items()).find_map(|(name, item)| {
                let inner = mismatch(item, &b.items()[b.position_of(name)?], lists)?;
                Some(inner.within("field", format!("`{name}`")))
            });
        }
        _ => match (shapes(expected, found, lists), parts(expected), parts(found)) {
            (Some([a, b]), ..) if is_same_segment(&a, &b, TOLERANCE) => true,
            (Some([a, b]), ..) if lists == PointLists::AsPolygons => {
                edge = unmatched_edge(&a, &b, TOLERANCE);
                edge.is_none()
            }
            (_, Some(a), Some(b)) if a.len() == b.len() => {
                let inner = a.iter().zip(&*b).enumerate().find_map(|(index, (a, b))| {
                    let mut inner = mismatch(a, b, lists)?;
                    if !matches!(expected, Value::Matrix(_)) {
                        return Some(inner.within("item", index.to_string()));
                    }
                    inner.path.iter_mut().for_each(|(noun, _)| *noun = "column");
                    Some(inner.within("row", index.to_string()))
                });
                // A point is short enough to show whole.
                if !matches!(expected, Value::Point(_) | Value::Vector(_)) {
                    return inner;
                }
                inner.is_none()
            }
            (_, None, None) => expected.equals(found, &CancelToken::default()).unwrap_or(false),
            _ => false,
        },
    };
    if is_same {
        return None;
    }
    let [expected, found] =
        [expected, found].map(if edge.is_some() { Value::quoted_with_names } else { describe });
    Some(Mismatch { path: Vec::new(), expected, found, edge })
}

/// Returns the vertices of both values, if they are lists of points to be compared as shapes.
fn shapes(expected: &Value, found: &Value, lists: PointLists) -> Option<[Vec<Point>; 2]> {
    let (Value::List(expected), Value::List(found)) = (expected, found) else { return None };
    let is_point = |item: &Value| matches!(item, Value::Point(_));
    if lists == PointLists::InOrder || !expected.items().iter().all(is_point) {
        return None;
    }
    let vertex = |item: &Value| match *parts(item)? {
        [Value::Number(x), Value::Number(y)] => Some(Point::new(x, y)),
        _ => None,
    };
    let vertices = |items: &[Value]| {
        Some(without_repeats(items.iter().map(vertex).collect::<Option<_>>()?, TOLERANCE))
    };
    let (expected, found) = (vertices(expected.items())?, vertices(found.items())?);
    (found.len() <= 2 * expected.len() + MAX_SPARE_VERTICES).then_some([expected, found])
}

/// Returns the items of a list, point or matrix. `return x, y` gives a list where the key may have
/// a point, so only these are compared.
fn parts(value: &Value) -> Option<Cow<'_, [Value]>> {
    let numbers = |numbers: &[f64]| numbers.iter().copied().map(Value::Number).collect::<Vec<_>>();
    Some(match value {
        Value::List(list) => list.items().into(),
        Value::Point(point) => numbers(&[point.x, point.y]).into(),
        Value::Vector(point) => numbers(point.value.components()).into(),
        Value::Matrix(matrix) => {
            let rows = matrix.value.rows().map(|row| Value::list(numbers(row).into_iter()).ok());
            rows.collect::<Option<_>>()?
        }
        _ => return None,
    })
}

/// Describes a value for a mismatch. A long list is given by its length, as two may start alike.
fn describe(value: &Value) -> String {
    match value {
        Value::List(list) if value.is_cut_when_quoted() => {
            format!("a list of {}", list.items().len())
        }
        _ => value.quoted_with_names(),
    }
}
