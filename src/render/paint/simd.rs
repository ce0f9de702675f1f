//! SIMD helpers for shaders, which compute eight pixels at a time.
//!
//! A lane goes through the same operations wherever its span starts and however wide the
//! processor's vectors are, so neither changes a colour.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x8, u64x8};

use super::blend::OPAQUE_BITS;
use crate::base::color::Color;
use crate::base::geometry::{Point, Transform};
use crate::base::simd::ROUNDER;

/// Fills `out`, which starts at x = `first`, with what `shade` gives for eight x at a time.
#[inline(always)]
pub(super) fn shade_in_batches<S: Simd>(
    out: &mut [Color],
    first: i64,
    simd: S,
    mut shade: impl FnMut(f64x8<S>) -> [Color; 8],
) {
    let mut x = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + first as f64;
    for part in out.chunks_mut(8) {
        let colors = shade(x);
        match part.first_chunk_mut() {
            Some(eight) => *eight = colors,
            None => part.copy_from_slice(&colors[..part.len()]),
        }
        x += 8.0;
    }
}

/// Returns red, green, blue and alpha, premultiplied by alpha unless `OPAQUE`.
#[inline(always)]
pub(super) fn premultiplied<const OPAQUE: bool>(color: Color) -> [f64; 4] {
    let [red, green, blue, alpha] = color.channels();
    let weight = if OPAQUE { 1.0 } else { f64::from(alpha) };
    [f64::from(red) * weight, f64::from(green) * weight, f64::from(blue) * weight, alpha.into()]
}

/// Converts premultiplied channels to eight straight-alpha colours, rounding halves upwards.
#[inline(always)]
pub(super) fn to_colors<const OPAQUE: bool, S: Simd>(channels: [f64x8<S>; 4]) -> [Color; 8] {
    const TIE: f64 = 1e-9;
    let [mut red, mut green, mut blue, alpha] = channels;
    if !OPAQUE {
        // What rounds to no alpha is `transparent`, with no hidden colour to stop a flood fill.
        let shows = (alpha + TIE).simd_gt(0.5);
        let scale = shows.select(alpha.recip(), f64x8::splat(alpha.token(), 0.0));
        (red, green, blue) = (red * scale, green * scale, blue * scale);
    }
    let rgb =
        rounded_bits(red + TIE) | rounded_bits(green + TIE) << 8 | rounded_bits(blue + TIE) << 16;
    let bits = if OPAQUE {
        low_halves(rgb) | OPAQUE_BITS
    } else {
        low_halves(rgb | rounded_bits(alpha + TIE) << 24)
    };
    bytemuck::cast(bits.to_array())
}

/// Rounds to the nearest integers, which it leaves in the low half of each lane.
#[inline(always)]
fn rounded_bits<S: Simd>(numbers: f64x8<S>) -> u64x8<S> {
    (numbers + ROUNDER).bitcast()
}

/// Rounds each lane to the nearest integer.
#[inline(always)]
pub(super) fn round_to_u32<S: Simd>(numbers: f64x8<S>) -> u32x8<S> {
    low_halves(rounded_bits(numbers))
}

#[inline(always)]
fn low_halves<S: Simd>(lanes: u64x8<S>) -> u32x8<S> {
    let (low, high) = lanes.split();
    low.narrow(high)
}

/// Returns the rows of the inverse of a transform's linear part, or `None` if that is nearly
/// singular.
pub(super) fn inverse_rows(&Transform { x_axis, y_axis, .. }: &Transform) -> Option<[Point; 2]> {
    let determinant = x_axis.cross(y_axis);
    let rows = [Point::new(y_axis.y, -y_axis.x), Point::new(-x_axis.y, x_axis.x)];
    Some(rows.map(|row| row / determinant)).filter(|rows| rows.iter().all(|&row| is_bounded(row)))
}

/// Returns whether the factors' products with coordinates, and their squares, are sure to be
/// finite.
pub(super) fn is_bounded(factors: Point) -> bool {
    factors.x.abs() + factors.y.abs() < 1e100
}
