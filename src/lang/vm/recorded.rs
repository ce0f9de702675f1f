//! A call recorded in one script to be replayed in another, and the comparison of their results.

use std::borrow::Cow;

use super::monitor::DrawState;
use crate::base::cancel::CancelToken;
use crate::lang::value::{Constant, Value, ValueRef};

/// A deep copy of a value, which outlives its run and can cross threads.
pub(crate) struct OwnedValue(pub(super) Constant);

/// The arguments of a call, with the drawing state and frame in which it was made.
pub(crate) struct RecordedCall {
    pub arguments: Vec<OwnedValue>,
    pub setting: DrawState,
    pub frame: u32,
}

/// The first part in which two values differ.
pub(crate) struct Mismatch {
    /// The access path to the part, such as `[2].speed`. It is empty for the whole value.
    pub path: String,
    pub expected: String,
    pub found: String,
}

impl OwnedValue {
    /// Copies a value and subtracts its size from `budget`, or returns `None` if it does not fit.
    pub fn of(value: ValueRef<'_>, budget: &mut usize) -> Option<Self> {
        value.charge_copy(budget).map(|()| Self(Constant::of(value.0)))
    }

    /// Returns where `found` first differs from this value. Numbers may differ by `tolerance`.
    pub fn mismatch(&self, found: ValueRef<'_>, tolerance: f64) -> Option<Mismatch> {
        mismatch(&self.0.value().unwrap_or(Value::Unset), found.0, tolerance)
    }
}

/// Compares two values by walking `expected`, so the work is bounded whatever was found.
fn mismatch(expected: &Value, found: &Value, tolerance: f64) -> Option<Mismatch> {
    let is_same = match (expected, found) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= tolerance,
        (Value::Record(a), Value::Record(b))
            if a.items().len() == b.items().len()
                && a.names().iter().all(|name| b.position_of(name).is_some()) =>
        {
            return a.names().iter().zip(a.items()).find_map(|(name, item)| {
                let inner = mismatch(item, &b.items()[b.position_of(name)?], tolerance)?;
                Some(Mismatch { path: format!(".{name}{}", inner.path), ..inner })
            });
        }
        _ => match (parts(expected), parts(found)) {
            (Some(a), Some(b)) if a.len() == b.len() => {
                let inner = (0..).zip(a.iter().zip(&*b)).find_map(|(index, (a, b))| {
                    let inner = mismatch(a, b, tolerance)?;
                    Some(Mismatch { path: format!("[{index}]{}", inner.path), ..inner })
                });
                // A point is short enough to show whole.
                if !matches!(expected, Value::Point(_) | Value::Point3(_)) {
                    return inner;
                }
                inner.is_none()
            }
            (None, None) => {
                expected.equals(found, &CancelToken::default()).is_ok_and(|is_equal| is_equal)
            }
            _ => false,
        },
    };
    if is_same {
        return None;
    }
    let [expected, found] = [expected, found].map(described);
    Some(Mismatch { path: String::new(), expected, found })
}

/// Returns the items of a list, point or matrix. `return x, y` gives a list where the key may have
/// a point, so only these are compared.
fn parts(value: &Value) -> Option<Cow<'_, [Value]>> {
    let numbers = |numbers: &[f64]| numbers.iter().copied().map(Value::Number).collect::<Vec<_>>();
    Some(match value {
        Value::List(list) => list.items().into(),
        Value::Point(point) => numbers(&[point.x, point.y]).into(),
        Value::Point3(point) => numbers(point.value.components()).into(),
        Value::Matrix(matrix) => {
            let rows = matrix.value.rows().map(|row| Value::list(numbers(row).into_iter()).ok());
            rows.collect::<Option<_>>()?
        }
        _ => return None,
    })
}

/// Describes a value for a mismatch. A long list is given by its length, as two may start alike.
fn described(value: &Value) -> String {
    match (value, value.quoted()) {
        (Value::List(list), text) if text.ends_with('…') => {
            format!("a list of {}", list.items().len())
        }
        (_, text) => text,
    }
}
