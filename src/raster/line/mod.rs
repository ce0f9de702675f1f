//! Lines. Each method includes both ends, and takes one step for each pixel of the major axis.

pub(crate) mod bresenham;
mod clipped;
mod dda;
mod direct;
mod midpoint;
mod wu;

use std::ops::RangeInclusive;

use super::Sink;
use crate::base::geometry::{Pixel, PixelRect, Snap};
use crate::render::shape::LineMethod;

#[inline]
pub(crate) fn draw<S: Sink + ?Sized>(
    from: Pixel,
    to: Pixel,
    method: LineMethod,
    snap: Snap,
    sink: &mut S,
) {
    let observed = sink.observer().is_some();
    if !observed && PixelRect::between(from, to).intersection(sink.window()).is_empty() {
        return;
    }
    match method {
        LineMethod::Bresenham if observed => bresenham::draw(from, to, sink),
        LineMethod::Midpoint if observed => midpoint::draw(from, to, sink),
        LineMethod::Bresenham => clipped::draw(from, to, clipped::Tie::Diagonal, sink),
        LineMethod::Midpoint => clipped::draw(from, to, clipped::Tie::Straight, sink),
        LineMethod::Dda => dda::draw(from, to, snap, sink),
        LineMethod::Direct => direct::draw(from, to, snap, sink),
        LineMethod::Wu => wu::draw(from, to, sink),
    }
}

/// The number of steps from one pixel to another: |dmajor|.
pub(crate) fn length(from: Pixel, to: Pixel) -> i64 {
    (to.x - from.x).abs().max((to.y - from.y).abs())
}

/// A line as the textbooks like it: x is the major axis, and grows. A steep line has its axes
/// swapped to make it so.
#[derive(Clone, Copy)]
struct Gentle {
    steep: bool,
    /// The end with the smaller major coordinate, with its axes swapped if the line is steep.
    start: Pixel,
    /// |dmajor|
    dx: i64,
    /// |dminor|
    dy: i64,
    /// Which way the minor coordinate moves: 1 or −1.
    sy: i64,
}

impl Gentle {
    #[inline]
    fn new(from: Pixel, to: Pixel) -> Self {
        let steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let (a, b) = (transposed_if(steep, from), transposed_if(steep, to));
        let (start, end) = if a.x <= b.x { (a, b) } else { (b, a) };
        let sy = if end.y < start.y { -1 } else { 1 };
        Self { steep, start, dx: end.x - start.x, dy: (end.y - start.y).abs(), sy }
    }

    /// The pixel with these major and minor coordinates.
    #[inline]
    fn pixel(self, major: i64, minor: i64) -> Pixel {
        transposed_if(self.steep, Pixel::new(major, minor))
    }

    /// |dx| and |dy| along the script's own axes.
    fn extents(self) -> (i64, i64) {
        if self.steep { (self.dy, self.dx) } else { (self.dx, self.dy) }
    }

    /// Picks the wording that fits the script's own axes.
    fn either(self, gentle: &'static str, steep: &'static str) -> &'static str {
        if self.steep { steep } else { gentle }
    }

    /// What a step does to the script's x and y.
    fn choice(self, diagonal: bool) -> &'static str {
        match (diagonal, self.sy > 0) {
            (false, _) => self.either("x+1", "y+1"),
            (true, true) => "x+1, y+1",
            (true, false) => self.either("x+1, y−1", "x−1, y+1"),
        }
    }
}

#[inline]
fn transposed_if(swap: bool, pixel: Pixel) -> Pixel {
    if swap { Pixel::new(pixel.y, pixel.x) } else { pixel }
}

/// Of the steps from one end to the other, those worth taking: all for an observer, and otherwise
/// the ones whose major coordinate is in the sink's window.
fn wanted_steps<S: Sink + ?Sized>(from: Pixel, to: Pixel, sink: &mut S) -> RangeInclusive<i64> {
    let Gentle { steep, dx: count, .. } = Gentle::new(from, to);
    if sink.observer().is_some() {
        return 0..=count;
    }
    let window = sink.window();
    let [from, to, min, max] =
        [from, to, window.min, window.max].map(|pixel| transposed_if(steep, pixel).x);
    let (first, last) =
        if from <= to { (min - from, max - from) } else { (from - max, from - min) };
    first.max(0)..=last.min(count)
}

/// Snaps the fraction `numerator / denominator`, with no rounding error. The denominator is positive.
fn snap_fraction(numerator: i128, denominator: i64, snap: Snap) -> i64 {
    let half = match snap {
        Snap::Round => denominator / 2,
        Snap::Floor => 0,
    };
    let numerator = numerator + i128::from(half);
    match i64::try_from(numerator) {
        Ok(narrow) => narrow.div_euclid(denominator),
        Err(_) => numerator.div_euclid(denominator.into()) as i64,
    }
}
