//! The width, caps, joins and dashes of a stroke.

use std::f64::consts::SQRT_2;

use super::dash::DashIntervals;
use crate::render::shape::{Cap, Join, Style};

/// A miter longer than this many widths is bevelled, which happens at corners below about 29°.
const MITER_LIMIT: f64 = 4.0;
/// How far a butt cap extends past the end of a path, so that it covers the end pixel.
pub(super) const BUTT_EXTENSION: f64 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub half_width: f64,
    pub draws_rectangle: bool,
    pub(super) cap: Cap,
    pub(super) join: Join,
    pub(super) dashes: Option<DashIntervals>,
}

impl Pen {
    pub fn new(style: &Style) -> Self {
        // The ignored fields say where the path lies and how it is sampled, or are for text.
        let Style {
            width,
            cap,
            join,
            ref dash,
            antialias: _,
            snap: _,
            is_exact: _,
            direction: _,
            mode: _,
            font: _,
            font_file: _,
            size: _,
            transform: _,
            clip: _,
        } = *style;
        let dashes = DashIntervals::new(dash, width, cap);
        Self { half_width: width / 2.0, cap, join, dashes, draws_rectangle: false }
    }

    pub fn solid(self) -> Self {
        Self { dashes: None, ..self }
    }

    pub fn is_solid(&self) -> bool {
        self.dashes.is_none()
    }

    /// Returns how far the stroke can extend from its path.
    pub fn outset(&self) -> f64 {
        Self::outset_for(self.half_width, self.join, self.cap)
    }

    pub fn outset_of(style: &Style) -> f64 {
        Self::outset_for(style.width / 2.0, style.join, style.cap)
    }

    fn outset_for(half_width: f64, join: Join, cap: Cap) -> f64 {
        let factor = match (join, cap) {
            (Join::Miter, _) => MITER_LIMIT,
            (Join::Round | Join::Bevel, Cap::Square) => SQRT_2,
            (Join::Round | Join::Bevel, Cap::Butt | Cap::Round) => 1.0,
        };
        half_width * factor + BUTT_EXTENSION
    }

    pub(super) fn is_in_dash(&self, distance: f64) -> bool {
        self.dashes.as_ref().is_none_or(|dashes| dashes.contains(distance))
    }
}

/// Returns whether a corner is bevelled, given the cosine of the angle by which the path turns
/// there.
pub(crate) fn is_bevelled(join: Join, cos: f64) -> bool {
    match join {
        // A miter is 1/cos(turn/2) widths long, and cos²(turn/2) = (1 + cos turn)/2.
        Join::Miter => (1.0 + cos) * MITER_LIMIT * MITER_LIMIT < 2.0,
        Join::Round => false,
        Join::Bevel => true,
    }
}
