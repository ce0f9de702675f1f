//! A call as one script made it, kept so that another script's function can answer it.

use super::value::{Constant, Value, ValueRef};
use super::watch::Setting;

/// A copy of a value, which outlives its run and can cross threads.
pub(crate) struct Kept(pub(super) Constant);

pub(crate) struct Call {
    pub arguments: Vec<Kept>,
    pub setting: Setting,
    pub frame: u32,
}

impl Kept {
    /// Takes the copy's bytes from `budget`, unless they are more.
    pub fn of(value: ValueRef<'_>, budget: &mut usize) -> Option<Self> {
        value.charge(budget).map(|()| Self(Constant::of(value.0)))
    }

    /// Whether a value is this one, with each of its numbers within `tolerance`.
    pub fn is_near(&self, other: ValueRef<'_>, tolerance: f64) -> bool {
        is_near(&self.0, other.0, tolerance)
    }
}

/// It follows the constant, so its work is bounded whatever the value is.
#[deny(clippy::wildcard_enum_match_arm)]
fn is_near(constant: &Constant, value: &Value, tolerance: f64) -> bool {
    let near = |a: f64, b: f64| (a - b).abs() <= tolerance;
    let all_near = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| near(a, b));
    let holds = |constant, value| is_near(constant, value, tolerance);
    match constant {
        Constant::Unset => false,
        Constant::Number(a) => matches!(value, Value::Number(b) if near(*a, *b)),
        Constant::Boolean(a) => matches!(value, Value::Boolean(b) if a == b),
        Constant::Point(a) => matches!(value, Value::Point(b) if near(a.x, b.x) && near(a.y, b.y)),
        Constant::Point3(a) => {
            matches!(value, Value::Point3(b) if all_near(a.parts(), b.value.parts()))
        }
        Constant::Matrix(a) => {
            let Value::Matrix(b) = value else { return false };
            a.size == b.value.size && a.rows().zip(b.value.rows()).all(|(a, b)| all_near(a, b))
        }
        Constant::Color(a) => matches!(value, Value::Color(b) if a == b),
        Constant::Text(a) => matches!(value, Value::Text(b) if **a == *b.as_str()),
        Constant::List(a) => {
            let Value::List(b) = value else { return false };
            a.len() == b.items().len() && a.iter().zip(b.items()).all(|(a, b)| holds(a, b))
        }
        Constant::Record(a) => {
            let (Value::Record(b), (names, items)) = (value, &**a) else { return false };
            let fields = || b.names().iter().zip(b.items());
            let has = |(name, a)| fields().any(|(other, b)| name == other && holds(a, b));
            items.len() == b.items().len() && names.iter().zip(items).all(has)
        }
    }
}
