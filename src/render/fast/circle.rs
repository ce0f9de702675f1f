//! The midpoint circle and Bresenham's, with only the steps inside the sink's window.
//!
//! Summing the updates shows that p = (x + 1)² + y(y − 1) − L, for a constant L that is R² when R
//! is whole. So the octant's y at any x is the largest for which x² + y(y − 1) < L, and the loop
//! can start there. Bresenham's d is 2p + 1, which has the same sign.

use std::ops::RangeInclusive;

use super::perimeter::Perimeter;
use crate::base::geometry::{Pixel, PixelRect, Snap};
use crate::raster::Sink;
use crate::raster::circle::midpoint::floor_of_p0;
use crate::raster::polygon::fill_convex;

/// One octant of a midpoint circle: the pixels from (0, R) to the diagonal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Octant {
    radius: i64,
    /// The L of p = (x + 1)² + y(y − 1) − L.
    l: i64,
    last_x: i64,
}

/// An octant in eight bytes, for holding many.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedOctant(i16, i32, i16);

impl PackedOctant {
    #[inline]
    pub fn unpack(self) -> Octant {
        Octant { radius: self.0.into(), l: self.1.into(), last_x: self.2.into() }
    }
}

impl Octant {
    #[inline]
    pub fn new(radius: f64) -> Self {
        let y = Snap::Round.coordinate(radius);
        let l = (1 + y * (y - 1) - floor_of_p0(radius)).max(1);
        let estimate = square_root(l / 2) + 1;
        let last_x = if estimate * (2 * estimate - 1) < l { estimate } else { estimate - 1 };
        Self { radius: y, l, last_x: last_x.min(y) }
    }

    /// Packs the octant, or returns `None` if it is too large.
    #[inline]
    pub fn pack(self) -> Option<PackedOctant> {
        Some(PackedOctant(self.radius.try_into().ok()?, self.l as i32, self.last_x as i16))
    }

    pub fn radius(self) -> i64 {
        self.radius
    }

    #[inline]
    fn y_at(self, x: i64) -> i64 {
        let limit = self.l - x * x - 1;
        let root = square_root(limit);
        (root + i64::from(root * (root + 1) <= limit)).min(self.radius)
    }

    /// The last x at which the octant is still as high as `y`, or −1 if it never is.
    #[inline]
    fn last_x_at(self, y: i64) -> i64 {
        if y > self.radius { -1 } else { square_root(self.l - y * (y - 1) - 1) }
    }

    /// Takes the steps in a range of x. It is not inlined, so that its variables fit in registers.
    #[inline(never)]
    fn walk<S>(self, xs: RangeInclusive<i64>, sink: &mut S, plot: impl Fn(&mut S, i64, i64)) {
        let (first, last) = (*xs.start(), self.last_x.min(*xs.end()));
        if first > last {
            return;
        }
        let mut y = if first == 0 { self.radius } else { self.y_at(first) };
        let mut p = (first + 1) * (first + 1) + y * (y - 1) - self.l;
        for x in first..last + 1 {
            plot(sink, x, y);
            // All ones if y falls. A branch here would be mispredicted all the time.
            let falls = !(p >> 63);
            p += 2 * x + 3 + ((2 - 2 * y) & falls);
            y += falls;
        }
    }

    pub fn outline<S: Sink>(self, center: Pixel, sink: &mut S) {
        let window = sink.window();
        let Pixel { x: cx, y: cy } = center;
        let bounds = PixelRect::at(center).grown(self.radius);
        let PixelRect { min, max } = bounds.intersection(window);
        let eight = move |x: i64, y: i64| {
            [(x, y), (-x, y), (x, -y), (-x, -y), (y, x), (-y, x), (y, -x), (-y, -x)]
        };
        if (min, max) == (bounds.min, bounds.max) {
            self.walk(0..=self.last_x, sink, move |sink, x, y| {
                eight(x, y).into_iter().for_each(|(x, y)| sink.plot_visible(cx + x, cy + y));
            });
        } else if (min.x, max.x) == (bounds.min.x, bounds.max.x) {
            self.rows_within(PixelRect { min, max }, center, sink, S::plot_visible);
        } else {
            self.rows_within(PixelRect { min, max }, center, sink, move |sink, x, y| {
                if (min.x..=max.x).contains(&x) {
                    sink.plot_visible(x, y);
                }
            });
        }
    }

    /// Plots the pixels in a window's rows, a left and a right one at a time.
    #[inline]
    fn rows_within<S>(
        self,
        PixelRect { min, max }: PixelRect,
        Pixel { x: cx, y: cy }: Pixel,
        sink: &mut S,
        plot: impl Fn(&mut S, i64, i64) + Copy,
    ) {
        for (sign, nearest, farthest) in [(1, min.y - cy, max.y - cy), (-1, cy - max.y, cy - min.y)]
        {
            let nearest = nearest.max(0);
            if nearest > farthest {
                continue;
            }
            self.walk(nearest..=farthest, sink, move |sink, x, y| {
                plot(sink, cx - y, cy + sign * x);
                plot(sink, cx + y, cy + sign * x);
            });
            let first = (min.x - cx).max(cx - max.x).max(self.last_x_at(farthest + 1) + 1);
            let last = (max.x - cx).max(cx - min.x).min(self.last_x_at(nearest));
            self.walk(first..=last, sink, move |sink, x, y| {
                plot(sink, cx - x, cy + sign * y);
                plot(sink, cx + x, cy + sign * y);
            });
        }
    }

    /// The largest x in a row of the first quadrant, or −1 above the top.
    #[inline]
    fn half_width(self, row: i64) -> i64 {
        if row <= self.last_x { self.y_at(row) } else { self.last_x_at(row) }
    }

    /// Returns the x at which the right half of the outline leaves row `y` for `y + 1`.
    #[inline]
    pub fn crossing(self, y: i64) -> i64 {
        if y < self.last_x {
            self.half_width(y.abs())
        } else {
            self.half_width(y).min(self.half_width(y + 1) + 1)
        }
    }

    /// Fills the outline and everything inside it.
    #[inline]
    pub fn disc<S: Sink>(self, center: Pixel, sink: &mut S) {
        let span_of = |y: i64| {
            let half_width = self.half_width((y - center.y).abs());
            (center.x - half_width, center.x + half_width)
        };
        fill_convex((center.y - self.radius, center.y + self.radius), span_of, sink);
    }

    /// The number of steps along the outline from (R, 0) to a pixel of the first quadrant.
    pub fn path_distance_to(self, Pixel { x, y }: Pixel) -> i64 {
        let last = self.last_x;
        let ends_above_diagonal = last < self.radius && last * (2 * last + 1) < self.l;
        let quadrant = 2 * last + i64::from(ends_above_diagonal);
        if y <= x { y } else { quadrant - x }
    }

    pub fn perimeter(self) -> Perimeter {
        Perimeter::from_octant(self.last_x + 1, move |x| Pixel::new(x, self.y_at(x)))
    }
}

/// ⌊√n⌋, for n from 0 to 2⁶². Several times as fast as `i64::isqrt`.
#[inline]
fn square_root(n: i64) -> i64 {
    let guess = (n as f64).sqrt() as i64;
    guess - i64::from(guess * guess > n)
}
