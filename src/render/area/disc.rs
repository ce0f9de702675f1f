//! The one curved edge that is cut by a formula, and not flattened first.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::grid::Grid;
use super::lanes::Lanes;
use crate::base::geometry::Point;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub center: Point,
    pub radius: f64,
}

impl Disc {
    /// Where the lines of a strip enter it and leave it. One that misses does both at the centre's x.
    #[inline(always)]
    pub fn chords<S: Simd>(self, grid: &Grid, strip: usize, simd: S) -> (Lanes<S>, Lanes<S>) {
        (
            grid.places(
                simd,
                strip,
                #[inline(always)]
                |y| -self.half_chord(y) + self.center.x,
            ),
            grid.places(
                simd,
                strip,
                #[inline(always)]
                |y| self.half_chord(y) + self.center.x,
            ),
        )
    }

    #[inline(always)]
    fn half_chord<S: Simd>(self, y: f64x8<S>) -> f64x8<S> {
        let rise = y - self.center.y;
        ((-rise + self.radius) * (rise + self.radius)).max(0.0).sqrt()
    }
}
