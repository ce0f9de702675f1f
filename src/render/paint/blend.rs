//! Blends colours into spans of pixels: source-over, or by exclusive or.

use fearless_simd::prelude::*;
use fearless_simd::{u16x16, u16x32, u32x8, u32x16};

use crate::base::color::Color;
use crate::base::simd::vectorised;

/// The coverage of a fully covered pixel. It represents both 255ths and hundredths exactly.
pub(super) const FULL_COVERAGE: u16 = 25_500;

/// Paints a colour over whole pixels.
#[inline]
pub(crate) fn paint(pixels: &mut [Color], color: Color) {
    if color.is_opaque() {
        fill(pixels, color);
    } else {
        vectorised!(simd => paint_translucent(pixels, color, simd));
    }
}

/// Sets every pixel to a colour. Overlapping stores avoid a tail loop, whose exit is mispredicted
/// on short spans.
#[inline(always)]
pub(super) fn fill(pixels: &mut [Color], color: Color) {
    let count = pixels.len();
    match count {
        0 => {}
        1..4 => (pixels[0], pixels[count / 2], pixels[count - 1]) = (color, color, color),
        4..=16 => {
            for start in [0, 4, 8, 12] {
                pixels[start.min(count - 4)..][..4].fill(color);
            }
        }
        _ => {
            pixels[count - 16..].fill(color);
            pixels.as_chunks_mut::<16>().0.fill([color; 16]);
        }
    }
}

#[inline(always)]
pub(super) fn paint_translucent<S: Simd>(pixels: &mut [Color], color: Color, simd: S) {
    // The last eight overlap those before them, so they are read before anything is stored.
    let Some(&last) = pixels.last_chunk() else {
        return pixels.iter_mut().for_each(|pixel| paint_pixel(pixel, color));
    };
    let source = u32x8::splat(simd, bits(color));
    for eight in pixels.chunks_exact_mut(8) {
        paint_vector::<S, _, u16x16<S>>(eight, source, simd);
    }
    if let Some(eight) = pixels.last_chunk_mut::<8>() {
        *eight = last;
        paint_vector::<S, _, u16x16<S>>(eight, source, simd);
    }
}

/// Paints each colour over its own pixel.
pub(super) fn paint_each(pixels: &mut [Color], colors: &[Color]) {
    let ((blocks, rest), (sources, others)) = (pixels.as_chunks_mut::<16>(), colors.as_chunks());
    let ((eight, rest), (source, others)) = (rest.as_chunks_mut::<8>(), others.as_chunks());
    vectorised!(simd => {
        for (pixels, &colors) in blocks.iter_mut().zip::<&[[Color; 16]]>(sources) {
            let source = u32x16::load_array(simd, bytemuck::cast(colors));
            paint_vector::<_, _, u16x32<_>>(pixels, source, simd);
        }
        if let ([pixels], &[colors]) = (eight, source) {
            let source = u32x8::load_array(simd, bytemuck::cast::<[Color; 8], _>(colors));
            paint_vector::<_, _, u16x16<_>>(pixels, source, simd);
        }
    });
    rest.iter_mut().zip(others).for_each(|(pixel, &color)| paint_pixel(pixel, color));
}

/// Paints a colour over the first pixels, with its own alpha for each. There may be fewer pixels
/// than alphas.
#[inline(always)]
pub(super) fn paint_alphas<S: Simd>(pixels: &mut [Color], color: Color, alphas: &[u8], simd: S) {
    let rgb = u32x16::splat(simd, bits(color) & !OPAQUE_BITS);
    for (pixels, alphas) in pixels.chunks_mut(16).zip(alphas.as_chunks::<16>().0) {
        let source = rgb | u32x16::load_array(simd, alphas.map(u32::from)) << 24;
        match pixels.first_chunk_mut::<16>() {
            Some(pixels) => paint_vector::<S, _, u16x32<S>>(pixels, source, simd),
            None => paint_over_any(pixels, source.as_slice()),
        }
    }
}

/// Paints a vector of colours over as many pixels, as `over_opaque` does, on alternate channels at
/// a time. `Pairs` is a vector of the same size, with two channels in each lane.
#[inline(always)]
fn paint_vector<S, Colors, Pairs>(pixels: &mut [Color], source: Colors, simd: S)
where
    S: Simd,
    Colors: SimdInt<S, Element = u32>,
    Pairs: SimdInt<S, Element = u16, ByteVector = Colors::ByteVector>,
{
    let under = Colors::from_bytes(SimdBase::from_slice(simd, bytemuck::cast_slice(pixels)));
    if under.simd_lt(Colors::splat(simd, OPAQUE_BITS)).any_true() {
        return paint_over_any(pixels, source.to_array().as_ref());
    }
    let alpha: Pairs = ((source >> 24) | (source >> 24 << 16)).bitcast();
    let (source, under): (Pairs, Pairs) = (source.bitcast(), under.bitcast());
    let low = (source & 255) * alpha + 128 + (under & 255) * (alpha ^ 255);
    let high = (source >> 8) * alpha + 128 + (under >> 8) * (alpha ^ 255);
    let mixed = ((low + (low >> 8)) >> 8) | ((high + (high >> 8)) & 0xff00);
    let mixed = mixed.bitcast::<Colors>() | OPAQUE_BITS;
    mixed.to_bytes().store_slice(bytemuck::cast_slice_mut(pixels));
}

#[cold]
fn paint_over_any(pixels: &mut [Color], colors: &[u32]) {
    for (pixel, &color) in pixels.iter_mut().zip(colors) {
        paint_pixel(pixel, bytemuck::cast(color));
    }
}

#[inline]
pub(crate) fn paint_pixel(pixel: &mut Color, color: Color) {
    *pixel = if color.is_opaque() {
        color
    } else if pixel.is_opaque() {
        over_opaque(color, *pixel)
    } else {
        color.over(*pixel)
    };
}

pub(super) const OPAQUE_BITS: u32 = 0xff00_0000;

/// Packs a colour with alpha in the top byte, and red in the lowest.
#[inline]
fn bits(color: Color) -> u32 {
    u32::from_le_bytes(color.channels())
}

/// Composites a colour over an opaque one, as `Color::over` does, but with no division and two
/// channels at a time.
#[inline]
fn over_opaque(color: Color, below: Color) -> Color {
    const PAIR: u32 = 0x00ff_00ff;
    let alpha = u32::from(color.alpha());
    let mix = |source: u32, under: u32| {
        let sum = (source & PAIR) * alpha + (under & PAIR) * (255 - alpha) + 0x0080_0080;
        ((sum + ((sum >> 8) & PAIR)) >> 8) & PAIR
    };
    let (source, under) = (bits(color), bits(below));
    let mixed = mix(source, under) | mix(source >> 8, under >> 8) << 8 | OPAQUE_BITS;
    bytemuck::cast(mixed.to_le())
}

/// Blends two colours that cover disjoint parts of each pixel. Each comes with its coverage.
#[inline]
pub(super) fn paint_covered(pixels: &mut [Color], colors: [(Color, u16); 2]) {
    const OPAQUE: u64 = 255 * FULL_COVERAGE as u64;
    if let [(color, FULL_COVERAGE), _] | [_, (color, FULL_COVERAGE)] = colors {
        return paint(pixels, color);
    }
    let weights = colors.map(|(color, coverage)| u64::from(color.alpha()) * u64::from(coverage));
    let weight = weights[0] + weights[1];
    if weight == 0 {
        return;
    }
    let [first, second] = colors.map(|(color, _)| color.channels().map(u64::from));
    let source = [0, 1, 2].map(|i| first[i] * weights[0] + second[i] * weights[1]);
    for pixel in pixels {
        let under = pixel.channels().map(u64::from);
        let under_weight = under[3] * (OPAQUE - weight);
        let mix = |total: u64| {
            let channel =
                |i: usize| (source[i] * 255 + under[i] * under_weight + total / 2) / total;
            let alpha = (total + OPAQUE / 2) / OPAQUE;
            Color::rgba(channel(0) as u8, channel(1) as u8, channel(2) as u8, alpha as u8)
        };
        // The same sum, but the usual case divides by a constant.
        let mixed =
            if under[3] == 255 { mix(255 * OPAQUE) } else { mix(255 * weight + under_weight) };
        if mixed.alpha() > 0 {
            *pixel = mixed;
        }
    }
}

/// Returns the result of `paint_covered` on a black pixel. These are the bits that `mode xor`
/// flips: they do not depend on the pixel, so flipping them again restores it.
#[inline]
pub(super) fn over_black(colors: [(Color, u16); 2]) -> Color {
    let mut black = [Color::BLACK];
    paint_covered(&mut black, colors);
    black[0]
}

/// Flips bits of a pixel's red, green and blue. A transparent pixel is left alone.
#[inline]
pub(super) fn xor(pixel: &mut Color, color: Color) {
    let flipped = if bits(*pixel) & OPAQUE_BITS == 0 { 0 } else { bits(color) & !OPAQUE_BITS };
    *pixel = bytemuck::cast((bits(*pixel) ^ flipped).to_le());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::simd::at_every_level;

    #[test]
    fn simd_blending_of_a_row_matches_source_over() {
        let colors: Vec<_> =
            (0..=255).chain(0..11).map(|v| Color::rgba(255 - v, v / 2, 77, v)).collect();
        at_every_level(|| {
            for below in
                (0..=255).map(|v| Color::rgba(v, 255 - v, 9, if v % 9 == 0 { v } else { 255 }))
            {
                let mut pixels = vec![below; colors.len()];
                paint_each(&mut pixels, &colors);
                assert!(pixels.into_iter().eq(colors.iter().map(|color| color.over(below))));
            }
        });
    }

    #[test]
    fn blending_by_alphas_matches_blending_by_coverage() {
        let (color, alphas) = (Color::rgb(255, 131, 0), Vec::from_iter(0..=255));
        at_every_level(|| {
            for below in
                (0..=255).map(|v| Color::rgba(v, 255 - v, 9, if v % 3 == 0 { v } else { 255 }))
            {
                let (mut found, mut expected) = ([below; 250], [below; 250]);
                vectorised!(simd => paint_alphas(&mut found, color, &alphas, simd));
                for (pixel, alpha) in expected.chunks_mut(1).zip(0..) {
                    paint_covered(pixel, [(color, alpha * (FULL_COVERAGE / 255)), (color, 0)]);
                }
                assert_eq!(found, expected);
            }
        });
    }

    #[test]
    fn the_fast_blend_is_source_over_for_every_alpha_and_shade() {
        let under: Vec<_> = (0..=255).map(|v| Color::rgb(v, 255 - v, v / 3)).collect();
        for color in (0..=255).map(|alpha| Color::rgba(255, 131, 0, alpha)) {
            let mut pixels = under.clone();
            paint(&mut pixels, color);
            assert!(pixels.iter().copied().eq(under.iter().map(|&below| color.over(below))));
            let mut one_by_one = under.clone();
            one_by_one.iter_mut().for_each(|pixel| paint_pixel(pixel, color));
            assert_eq!(one_by_one, pixels);
        }
    }

    #[test]
    fn two_colours_at_half_coverage_hide_the_background() {
        let halves = [
            (Color::rgb(200, 0, 0), FULL_COVERAGE / 2),
            (Color::rgb(0, 0, 100), FULL_COVERAGE / 2),
        ];
        let mut pixels = [Color::WHITE, Color::TRANSPARENT];
        paint_covered(&mut pixels, halves);
        assert_eq!(pixels, [Color::rgb(100, 0, 50); 2]);
    }
}
