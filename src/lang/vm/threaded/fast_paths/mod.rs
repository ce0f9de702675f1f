//! The fast path of each opcode. One that returns `None` has changed nothing that a script can see,
//! and `Machine::execute` then runs the instruction.
//!
//! The commonest make no calls, not even to drop a `Value`: one call anywhere in a handler makes it
//! save and restore processor registers every time. A case that needs a call is a fallback.

pub mod arithmetic;
pub mod canvas;
pub mod control;
pub mod hooks;
pub mod lists;
pub mod variables;

use crate::base::geometry::Point;
use crate::lang::value::Value;

#[inline(always)]
fn finite(number: f64) -> Option<f64> {
    // Quicker than `is_finite`, which goes through the bits.
    #[expect(clippy::eq_op, reason = "it is NaN for an infinity")]
    (!(number - number).is_nan()).then_some(number)
}

#[inline(always)]
fn finite_point(point: Point) -> Option<Value> {
    Some(Value::Point(Point::new(finite(point.x)?, finite(point.y)?)))
}
