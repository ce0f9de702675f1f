//! A disc, which is intersected with sample lines by formula instead of being flattened.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::grid::Grid;
use super::simd::Lanes;
use crate::base::geometry::Point;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub center: Point,
    pub radius: f64,
}

impl Disc {
    /// Returns where a strip's lines enter and leave the disc. A line that misses it does both at
    /// the centre's x.
    #[inline(always)]
    pub fn chords<S: Simd>(self, grid: &Grid, strip: usize, simd: S) -> (Lanes<S>, Lanes<S>) {
        (
            grid.positions(
                simd,
                strip,
                #[inline(always)]
                |y| -self.half_chord(y) + self.center.x,
            ),
            grid.positions(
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
