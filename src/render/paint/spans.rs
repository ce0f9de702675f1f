//! Blends anti-aliased spans in solid colours, four pixels at a time with SIMD.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u16x8, u32x4, u32x16, u64x2};

use super::Band;
use super::blend::{self, FULL_COVERAGE, OPAQUE_BITS};
use super::coverage_buffer::{INTERIOR, OUTLINE};
use crate::base::color::Color;
use crate::base::simd::vectorised;
use crate::raster::{Coverage, CoveredSpan};

/// Paints spans that lie within the band. `colors` are the outline's and the interior's.
pub(super) fn paint(band: &mut Band<'_>, spans: &[CoveredSpan], colors: [Color; 2]) {
    // Prefetch: most spans start on a cache miss, and loading them all first overlaps the misses.
    let firsts = spans.iter().map(|span| band.pixel(span.first, span.y).alpha());
    std::hint::black_box(firsts.fold(0, |all, alpha| all ^ alpha));
    vectorised!(simd => {
        let mut band = band.reborrow();
        let blender = Blender::new(colors, simd);
        for span in spans {
            let count = (span.last - span.first + 1) as usize;
            blender.paint(band.pixels_from(span.first, span.y), count, span.coverages);
        }
    });
}

/// Blends two solid colours into four pixels, which it holds in planar order: their reds, then
/// their greens, blues and alphas.
struct Blender<S: Simd> {
    colors: [Color; 2],
    /// The channels of each colour, as if it were opaque.
    channels: [f32x16<S>; 2],
    shifts: u32x16<S>,
}

impl<S: Simd> Blender<S> {
    #[inline(always)]
    fn new(colors: [Color; 2], simd: S) -> Self {
        let shifts =
            u32x16::load_array(simd, [0, 0, 0, 0, 8, 8, 8, 8, 16, 16, 16, 16, 24, 24, 24, 24]);
        let mut channels = [f32x16::splat(simd, 0.0); 2];
        for (channels, color) in channels.iter_mut().zip(colors) {
            let bits = u32x16::splat(simd, bytemuck::cast::<_, u32>(color) | OPAQUE_BITS);
            *channels = ((bits >> shifts) & 255).cast_signed().to_float();
        }
        Self { colors, channels, shifts }
    }

    /// Paints the first `count` of `pixels`.
    #[inline(always)]
    fn paint(&self, mut pixels: &mut [Color], mut count: usize, coverages: [Coverage; 4]) {
        const EACH: u64 = 0x0001_0001_0001_0001;
        const FULL: [u64; 2] = [0x00ff * EACH, 0xff00 * EACH];
        let mut coverages = bytemuck::cast::<_, u64>(coverages).to_le();
        while coverages != FULL[OUTLINE] && coverages != FULL[INTERIOR] {
            self.paint_four(pixels, coverages & u64::MAX >> (16 * (4 - count.min(4))));
            if count <= 4 {
                return;
            }
            (pixels, count, coverages) = (&mut pixels[4..], count - 4, (coverages >> 48) * EACH);
        }
        let color = self.colors[usize::from(coverages == FULL[INTERIOR])];
        if color.is_opaque() {
            blend::fill(&mut pixels[..count], color);
        } else {
            blend::paint_translucent(&mut pixels[..count], color, self.shifts.simd);
        }
    }

    /// Does what `blend::paint_covered` does, for four pixels whose coverages are packed as bytes.
    /// Over opaque pixels every sum is an integer below 2²⁴, so single precision is exact.
    #[inline(always)]
    fn paint_four(&self, pixels: &mut [Color], coverages: u64) {
        const OPAQUE: f32 = 255.0 * 255.0;
        let simd = self.shifts.simd;
        let Some(four) = pixels.first_chunk_mut::<4>() else {
            return paint_scalar(pixels, coverages, self.colors);
        };
        let under = u32x4::load_array(simd, bytemuck::cast(*four));
        if under.simd_lt(OPAQUE_BITS).any_true() {
            return paint_scalar(four, coverages, self.colors);
        }
        let under: f32x16<S> =
            ((u32x16::block_splat(under) >> self.shifts) & 255).cast_signed().to_float();
        let (coverages, _) = u64x2::splat(simd, coverages).bitcast::<u16x8<S>>().widen();
        let coverages = u32x16::block_splat(coverages).cast_signed();
        let outline =
            (coverages & 255).to_float::<f32x16<S>>() * f32::from(self.colors[OUTLINE].alpha());
        let interior =
            (coverages >> 8).to_float::<f32x16<S>>() * f32::from(self.colors[INTERIOR].alpha());
        let sum = (self.channels[OUTLINE] * outline
            + self.channels[INTERIOR] * interior
            + (OPAQUE - 1.0) / 2.0)
            + under * (-(outline + interior) + OPAQUE);
        let (low, high) =
            ((sum / OPAQUE).to_int::<i32x16<S>>().cast_unsigned() << self.shifts).split();
        let (low, high) = (low | high).split();
        *four = bytemuck::cast((low | high).to_array());
    }
}

#[cold]
fn paint_scalar(pixels: &mut [Color], coverages: u64, colors: [Color; 2]) {
    for (pixel, parts) in pixels.chunks_mut(1).zip(coverages.to_le_bytes().chunks(2)) {
        blend::paint_covered(
            pixel,
            [0, 1].map(|i| (colors[i], u16::from(parts[i]) * (FULL_COVERAGE / 255))),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::simd::at_every_level;

    #[test]
    fn simd_span_blending_matches_scalar_blending() {
        let mut seed = 1965_u64;
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 32) as u32
        };
        at_every_level(|| {
            for _ in 0..20_000 {
                let colors: [Color; 2] =
                    bytemuck::cast([random(), random() | (random() & OPAQUE_BITS)]);
                let parts = [0; 4].map(|_| (random() as u8, random() as u8));
                let coverages = bytemuck::cast(parts.map(|(a, b)| [a.min(b), a.abs_diff(b)]));
                let mut scalar: [Color; 4] = bytemuck::cast([0; 4].map(|_| random() | OPAQUE_BITS));
                let mut vector = scalar;
                paint_scalar(&mut scalar, coverages, colors);
                vectorised!(simd => Blender::new(colors, simd).paint_four(&mut vector, coverages));
                assert_eq!(vector, scalar);
            }
        });
    }
}
