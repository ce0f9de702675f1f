//! The columns and the pieces of rules that several algorithms share.

use super::rule::Values;
use super::{Field, answer, row_name};

/// The number of a step.
pub(crate) const K: Field = row_name("k");

pub(crate) const ROUNDED_X: Field = answer("x").rule(
    "Round the real x, {real_x}, to a whole number. Unless the question says otherwise, take the \
     nearest one, and round a half up.",
);

pub(crate) const ROUNDED_Y: Field = answer("y").rule(
    "Round the real y, {real_y}, to a whole number. Unless the question says otherwise, take the \
     nearest one, and round a half up.",
);

/// The decision value with which a step begins.
pub(crate) const P: Field = answer("p").rule_by(carried_p);

pub(crate) fn carried_p(row: &dyn Values) -> String {
    if row.has("previous next_p") {
        "p is the next p of the row above, which is {previous next_p}.".into()
    } else {
        "The first p is p₀, which is {p0}.".into()
    }
}

/// Begins a sentence with the sign of p. `tie` is "above" or "below": what a p of 0 counts as.
pub(crate) fn sign_of_p(row: &dyn Values, tie: &str) -> String {
    match row.number("p") {
        0.0 => format!("p was 0, which counts as {tie} 0 here"),
        ..0.0 => "p was {p}, which is below 0".into(),
        _ => "p was {p}, which is above 0".into(),
    }
}
