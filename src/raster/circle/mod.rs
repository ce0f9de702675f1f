//! Circles. All methods but `dda` work out one octant, and mirror it eight ways.

pub(super) mod bresenham;
pub(crate) mod clipped;
pub(super) mod dda;
pub(super) mod midpoint;
pub(super) mod polynomial;
pub(super) mod trigonometric;
