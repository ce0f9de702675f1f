//! Shaders for linear and radial gradients, and for Gouraud-shaded triangles.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::simd::{inverse_rows, is_bounded, premultiplied, shade_in_batches, to_colors};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point, Transform};
use crate::base::simd::vectorised;
use crate::raster::barycentric::Triangle;

/// A gradient with evenly spaced stops. It maps each pixel to a parameter t, which is 0 at the
/// first colour, 1 at the second, and so on.
pub(super) struct Gradient<'a> {
    colors: &'a [Color],
    pub is_opaque: bool,
    /// The point at which t is 0.
    origin: Point,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    /// A linear gradient, with dt/dx and dt/dy.
    Linear(Point),
    /// A radial gradient: t is the length of the offset after the matrix with these rows is
    /// applied.
    Radial([Point; 2]),
}

impl<'a> Gradient<'a> {
    /// Creates a linear gradient, or returns `None` if it has no length.
    pub fn linear(
        from: Point,
        to: Point,
        colors: &'a [Color],
        transform: &Transform,
    ) -> Option<Self> {
        let [first, second] = inverse_rows(transform)?;
        let along = to - from;
        let slope =
            (first * along.x + second * along.y) * (colors.len() - 1) as f64 / along.dot(along);
        is_bounded(slope).then(|| Self::new(colors, transform.apply(from), Kind::Linear(slope)))
    }

    /// Creates a radial gradient, or returns `None` if it has no radius.
    pub fn radial(
        center: Point,
        radius: f64,
        colors: &'a [Color],
        transform: &Transform,
    ) -> Option<Self> {
        let rows = inverse_rows(transform)?.map(|row| row * (colors.len() - 1) as f64 / radius);
        rows.into_iter()
            .all(is_bounded)
            .then(|| Self::new(colors, transform.apply(center), Kind::Radial(rows)))
    }

    fn new(colors: &'a [Color], origin: Point, kind: Kind) -> Self {
        Self { colors, is_opaque: colors.iter().all(|color| color.is_opaque()), origin, kind }
    }

    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        let is_constant_in_x = matches!(self.kind, Kind::Linear(slope) if slope.x == 0.0);
        let count = if is_constant_in_x { out.len().min(8) } else { out.len() };
        let (shaded, rest) = out.split_at_mut(count);
        if self.is_opaque {
            vectorised!(simd => self.shade_with::<true, _>(start, shaded, simd));
        } else {
            vectorised!(simd => self.shade_with::<false, _>(start, shaded, simd));
        }
        rest.fill(shaded[0]);
    }

    #[inline(always)]
    fn shade_with<const OPAQUE: bool, S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let Self { colors, origin, kind, .. } = *self;
        let mut interval = Interval::new::<OPAQUE>(colors, 0);
        let dy = start.y as f64 - origin.y;
        let end = (colors.len() - 1) as f64;
        let index_of = |t: f64| (t as usize).min(colors.len() - 2);
        shade_in_batches(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let dx = x - origin.x;
                let t = match kind {
                    Kind::Linear(slope) => (dx * slope.x + dy * slope.y).max(0.0),
                    Kind::Radial([first, second]) => {
                        let (u, v) = (dx * first.x + dy * first.y, dx * second.x + dy * second.y);
                        (u * u + v * v).sqrt()
                    }
                }
                .min(end);
                let fraction = t - interval.start;
                if !(fraction.simd_lt(0.0) | fraction.simd_gt(1.0)).any_true() {
                    return to_colors::<OPAQUE, S>(
                        interval.add_to(splat(interval.base, simd), fraction),
                    );
                }
                // An interval that a lane has passed adds integers, so the sum is the same.
                let (first, last) = (index_of(t.reduce_min()), index_of(t.reduce_max()));
                let mut channels = splat(premultiplied::<OPAQUE>(colors[first]), simd);
                for index in first..last + 1 {
                    let crossed = Interval::new::<OPAQUE>(colors, index);
                    channels = crossed.add_to(channels, (t - crossed.start).max(0.0).min(1.0));
                }
                interval = Interval::new::<OPAQUE>(colors, index_of(t[7]));
                to_colors::<OPAQUE, S>(channels)
            },
        );
    }
}

/// The interval between two adjacent stops of a gradient.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    base: [f64; 4],
    change: [f64; 4],
}

impl Interval {
    #[inline(always)]
    fn new<const OPAQUE: bool>(colors: &[Color], index: usize) -> Self {
        let (base, next) =
            (premultiplied::<OPAQUE>(colors[index]), premultiplied::<OPAQUE>(colors[index + 1]));
        let change = [next[0] - base[0], next[1] - base[1], next[2] - base[2], next[3] - base[3]];
        Self { start: index as f64, base, change }
    }

    #[inline(always)]
    fn add_to<S: Simd>(&self, channels: [f64x8<S>; 4], fraction: f64x8<S>) -> [f64x8<S>; 4] {
        add_scaled(channels, self.change, fraction)
    }
}

/// Shades a triangle with a colour at each corner. The triangle has some area.
pub(super) fn shade_gouraud(
    triangle: &Triangle,
    colors: [Color; 3],
    start: Pixel,
    out: &mut [Color],
) {
    if colors.iter().all(|color| color.is_opaque()) {
        vectorised!(simd => mix_corners::<true, _>(triangle, colors, start, out, simd));
    } else {
        vectorised!(simd => mix_corners::<false, _>(triangle, colors, start, out, simd));
    }
}

/// Interpolates the corners' colours by the weights of `Triangle::weights`, dividing last.
#[inline(always)]
fn mix_corners<const OPAQUE: bool, S: Simd>(
    triangle: &Triangle,
    colors: [Color; 3],
    start: Pixel,
    out: &mut [Color],
    simd: S,
) {
    let sides = triangle.sides;
    let colors = colors.map(premultiplied::<OPAQUE>);
    shade_in_batches(
        out,
        start.x,
        simd,
        #[inline(always)]
        |x| {
            let (mut sum, mut total_area) =
                (splat([0.0; 4], simd), f64x8::splat(simd, f64::MIN_POSITIVE));
            for ((from, along), color) in sides.into_iter().zip(colors) {
                let area = ((x - from.x) * -along.y + (start.y as f64 - from.y) * along.x).max(0.0);
                (sum, total_area) = (add_scaled(sum, color, area), total_area + area);
            }
            let fraction = total_area.recip();
            to_colors::<OPAQUE, S>([
                sum[0] * fraction,
                sum[1] * fraction,
                sum[2] * fraction,
                sum[3] * fraction,
            ])
        },
    );
}

#[inline(always)]
fn splat<S: Simd>([red, green, blue, alpha]: [f64; 4], simd: S) -> [f64x8<S>; 4] {
    [
        f64x8::splat(simd, red),
        f64x8::splat(simd, green),
        f64x8::splat(simd, blue),
        f64x8::splat(simd, alpha),
    ]
}

#[inline(always)]
fn add_scaled<S: Simd>(sum: [f64x8<S>; 4], color: [f64; 4], times: f64x8<S>) -> [f64x8<S>; 4] {
    [
        sum[0] + times * color[0],
        sum[1] + times * color[1],
        sum[2] + times * color[2],
        sum[3] + times * color[3],
    ]
}
