//! The fast path for the midpoint circle and Bresenham's: only the steps inside the sink's window.
//!
//! Summing the updates shows that p = (x + 1)² + y(y − 1) − L, for a constant L that is R² when R
//! is whole. So the octant's y at any x is the largest for which x² + y(y − 1) < L, and the loop
//! can start there. Bresenham's d is 2p + 1, which has the same sign.

use std::ops::RangeInclusive;

use super::midpoint::first_decision;
use crate::geometry::{Pixel, Snap};
use crate::raster::Sink;
use crate::raster::exact::square_root;
use crate::raster::oval::Ring;
use crate::raster::polygon::rows;

/// The pixels from (0, R) to the diagonal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Octant {
    radius: i64,
    l: i64,
    last_x: i64,
}

impl Octant {
    #[inline]
    pub fn new(radius: f64) -> Self {
        let y = Snap::Round.coordinate(radius);
        let l = (1 + y * (y - 1) - first_decision(radius)).max(1);
        let near = square_root(l / 2) + 1;
        let last_x = if near * (2 * near - 1) < l { near } else { near - 1 };
        Self { radius: y, l, last_x: last_x.min(y) }
    }

    #[inline]
    fn y_at(self, x: i64) -> i64 {
        let most = self.l - x * x - 1;
        let root = square_root(most);
        (root + i64::from(root * (root + 1) <= most)).min(self.radius)
    }

    /// The last x at which the octant is still as high as `y`, or −1 if it never is.
    #[inline]
    fn last_x_at(self, y: i64) -> i64 {
        if y > self.radius { -1 } else { square_root(self.l - y * (y - 1) - 1) }
    }

    #[inline]
    fn walk(self, xs: RangeInclusive<i64>, mut plot: impl FnMut(i64, i64)) {
        let (first, last) = (*xs.start(), self.last_x.min(*xs.end()));
        if first > last {
            return;
        }
        let mut y = self.y_at(first);
        let mut p = (first + 1) * (first + 1) + y * (y - 1) - self.l;
        for x in first..last + 1 {
            plot(x, y);
            // All ones if y falls. A branch here would be mispredicted all the time.
            let falls = !(p >> 63);
            p += 2 * x + 3 + ((2 - 2 * y) & falls);
            y += falls;
        }
    }

    #[inline]
    pub fn outline<S: Sink + ?Sized>(self, center: Pixel, sink: &mut S) {
        let (window, Pixel { x: cx, y: cy }) = (sink.window(), center);
        let nearest_column = (window.min.x - cx).max(cx - window.max.x).max(0);
        let farthest_column = (window.max.x - cx).max(cx - window.min.x);
        let halves =
            [(1, window.min.y - cy, window.max.y - cy), (-1, cy - window.max.y, cy - window.min.y)];
        for (sign, nearest_row, farthest_row) in halves {
            let nearest_row = nearest_row.max(0);
            if nearest_row > farthest_row.min(self.radius) {
                continue;
            }
            self.walk(nearest_row..=farthest_row, |x, y| {
                sink.pixel(cx - y, cy + sign * x);
                sink.pixel(cx + y, cy + sign * x);
            });
            if farthest_row >= self.last_x {
                let first = nearest_column.max(self.last_x_at(farthest_row + 1) + 1);
                self.walk(first..=farthest_column.min(self.last_x_at(nearest_row)), |x, y| {
                    sink.pixel(cx - x, cy + sign * y);
                    sink.pixel(cx + x, cy + sign * y);
                });
            }
        }
    }

    /// The outline and all within it.
    #[inline]
    pub fn disc<S: Sink + ?Sized>(self, center: Pixel, sink: &mut S) {
        let span_of = |y: i64| {
            let row = (y - center.y).abs();
            let reach = if row <= self.last_x { self.y_at(row) } else { self.last_x_at(row) };
            (center.x - reach, center.x + reach)
        };
        rows::fill((center.y - self.radius, center.y + self.radius), span_of, sink);
    }

    /// The number of steps along the outline from (R, 0) to a pixel of the first quadrant.
    pub fn steps_to(self, Pixel { x, y }: Pixel) -> i64 {
        let quadrant = 2 * self.last_x + i64::from(self.y_at(self.last_x) > self.last_x);
        if y <= x { y } else { quadrant - x }
    }

    pub fn ring(self) -> Ring {
        Ring::from_octant(self.last_x + 1, move |x| Pixel::new(x, self.y_at(x)))
    }
}
