//! Shades spans with colours that change smoothly: along a line, outwards, or across a triangle.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::lanes::{in_eights, is_tame, rounded, undoing, weighted};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point, Transform};
use crate::base::simd::vectorised;
use crate::raster::barycentric::Triangle;

/// Gives each pixel a place among some colours: 0 at the first, 1 at the second, and so on.
pub(super) struct Gradient<'a> {
    colors: &'a [Color],
    pub is_opaque: bool,
    /// Where the place is 0.
    origin: Point,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    /// What a step in x, and one in y, adds to the place.
    Linear(Point),
    /// The place is the length of the vector that these rows of a matrix give.
    Radial([Point; 2]),
}

impl<'a> Gradient<'a> {
    /// `None` if it has no length.
    pub fn linear(
        from: Point,
        to: Point,
        colors: &'a [Color],
        transform: &Transform,
    ) -> Option<Self> {
        let ([first, second], along) = (undoing(transform)?, to - from);
        let step =
            (first * along.x + second * along.y) * (colors.len() - 1) as f64 / along.dot(along);
        is_tame(step).then(|| Self::new(colors, transform.apply(from), Form::Linear(step)))
    }

    /// `None` if it has no radius.
    pub fn radial(
        center: Point,
        radius: f64,
        colors: &'a [Color],
        transform: &Transform,
    ) -> Option<Self> {
        let rows = undoing(transform)?.map(|row| row * (colors.len() - 1) as f64 / radius);
        rows.into_iter()
            .all(is_tame)
            .then(|| Self::new(colors, transform.apply(center), Form::Radial(rows)))
    }

    fn new(colors: &'a [Color], origin: Point, form: Form) -> Self {
        Self { colors, is_opaque: colors.iter().all(|color| color.is_opaque()), origin, form }
    }

    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        let is_level = matches!(self.form, Form::Linear(step) if step.x == 0.0);
        let count = if is_level { out.len().min(8) } else { out.len() };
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
        let Self { colors, origin, form, .. } = *self;
        let mut stretch = Stretch::new::<OPAQUE>(colors, 0);
        let (dy, end) = (start.y as f64 - origin.y, (colors.len() - 1) as f64);
        let index_of = |place: f64| (place as usize).min(colors.len() - 2);
        in_eights(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let dx = x - origin.x;
                let place = match form {
                    Form::Linear(step) => (dx * step.x + dy * step.y).max(0.0),
                    Form::Radial([first, second]) => {
                        let (u, v) = (dx * first.x + dy * first.y, dx * second.x + dy * second.y);
                        (u * u + v * v).sqrt()
                    }
                }
                .min(end);
                let share = place - stretch.start;
                if !(share.simd_lt(0.0) | share.simd_gt(1.0)).any_true() {
                    return rounded::<OPAQUE, S>(stretch.onto(splat(stretch.base, simd), share));
                }
                // A stretch that a lane has passed adds whole numbers, so the sum is the same.
                let (least, most) = (index_of(place.reduce_min()), index_of(place.reduce_max()));
                let mut channels = splat(weighted::<OPAQUE>(colors[least]), simd);
                for index in least..most + 1 {
                    let part = Stretch::new::<OPAQUE>(colors, index);
                    channels = part.onto(channels, (place - part.start).max(0.0).min(1.0));
                }
                stretch = Stretch::new::<OPAQUE>(colors, index_of(place[7]));
                rounded::<OPAQUE, S>(channels)
            },
        );
    }
}

/// From one colour of a gradient to the next.
#[derive(Clone, Copy)]
struct Stretch {
    start: f64,
    base: [f64; 4],
    change: [f64; 4],
}

impl Stretch {
    #[inline(always)]
    fn new<const OPAQUE: bool>(colors: &[Color], index: usize) -> Self {
        let (base, next) =
            (weighted::<OPAQUE>(colors[index]), weighted::<OPAQUE>(colors[index + 1]));
        let change = [next[0] - base[0], next[1] - base[1], next[2] - base[2], next[3] - base[3]];
        Self { start: index as f64, base, change }
    }

    #[inline(always)]
    fn onto<S: Simd>(&self, channels: [f64x8<S>; 4], share: f64x8<S>) -> [f64x8<S>; 4] {
        plus(channels, self.change, share)
    }
}

/// Shades a triangle with a colour at each corner. The triangle has some area.
pub(super) fn shade_corners(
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

/// The weights are those of `Triangle::weights`, with the division left until last.
#[inline(always)]
fn mix_corners<const OPAQUE: bool, S: Simd>(
    triangle: &Triangle,
    colors: [Color; 3],
    start: Pixel,
    out: &mut [Color],
    simd: S,
) {
    let (sides, colors) = (triangle.sides, colors.map(weighted::<OPAQUE>));
    in_eights(
        out,
        start.x,
        simd,
        #[inline(always)]
        |x| {
            let (mut sum, mut whole) =
                (splat([0.0; 4], simd), f64x8::splat(simd, f64::MIN_POSITIVE));
            for ((from, along), color) in sides.into_iter().zip(colors) {
                let area = ((x - from.x) * -along.y + (start.y as f64 - from.y) * along.x).max(0.0);
                (sum, whole) = (plus(sum, color, area), whole + area);
            }
            let share = whole.recip();
            rounded::<OPAQUE, S>([sum[0] * share, sum[1] * share, sum[2] * share, sum[3] * share])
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
fn plus<S: Simd>(sum: [f64x8<S>; 4], color: [f64; 4], times: f64x8<S>) -> [f64x8<S>; 4] {
    [
        sum[0] + times * color[0],
        sum[1] + times * color[1],
        sum[2] + times * color[2],
        sum[3] + times * color[3],
    ]
}
