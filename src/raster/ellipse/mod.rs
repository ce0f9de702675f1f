//! Ellipses. An upright one is worked out in one quadrant, and mirrored four ways.

pub(super) mod midpoint;
pub(super) mod polynomial;
pub(crate) mod regions;
pub(super) mod trigonometric;
pub(super) mod turned;
