//! Blends anti-aliased spans in solid colours, four pixels at a time with SIMD.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u8x32, u16x8, u16x16, u32x4, u32x16, u64x2, u64x4};

use super::Band;
use super::blend::{self, FULL_COVERAGE, OPAQUE_BITS};
use super::coverage_buffer::{INTERIOR, OUTLINE};
use crate::base::color::Color;
use crate::base::simd::vectorised;
use crate::raster::{Coverage, CoveredSpan};

/// Paints spans that lie within the band. `colors` are the outline's and the interior's.
pub(super) fn paint(band: &mut Band<'_>, spans: &[CoveredSpan], colors: [Color; 2]) {
    vectorised!(simd => {
        let mut band = band.reborrow();
        let blender = Blender::new(colors, simd);
        if colors.iter().all(|color| color.alpha() % 255 == 0) {
            blender.paint::<true>(&mut band, spans);
        } else {
            blender.paint::<false>(&mut band, spans);
        }
    });
}

/// Blends two solid colours into four pixels.
struct Blender<S: Simd> {
    colors: [Color; 2],
    /// The channels of each colour, as if it were opaque, in planar order: four reds, then four
    /// greens, blues and alphas.
    channels: [f32x16<S>; 2],
    shifts: u32x16<S>,
    /// Four copies of each colour, with 16 bits for each channel.
    wide: [u16x16<S>; 2],
    /// Both colours' alphas, packed like four coverages. As a mask, it hides a transparent colour.
    alphas: u64,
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
        let [outline, interior] = colors.map(Color::alpha);
        let alphas = u64::from(u16::from_le_bytes([outline, interior])) * CoveredSpan::EACH;
        let wide = colors.map(|color| bytemuck::cast([color.channels().map(u16::from); 4]));
        let wide = [u16x16::load_array(simd, wide[0]), u16x16::load_array(simd, wide[1])];
        Self { colors, channels, shifts, wide, alphas }
    }

    /// Paints spans. `OPAQUE` promises that each colour is either opaque or transparent.
    #[inline(always)]
    fn paint<const OPAQUE: bool>(&self, band: &mut Band<'_>, spans: &[CoveredSpan]) {
        for span in spans {
            let count = (span.last - span.first + 1) as usize;
            self.paint_span::<OPAQUE>(band.pixels_from(span.first, span.y), count, span.coverages);
        }
    }

    /// Paints the first `count` of `pixels`.
    #[inline(always)]
    fn paint_span<const OPAQUE: bool>(
        &self,
        mut pixels: &mut [Color],
        mut count: usize,
        coverages: [Coverage; 4],
    ) {
        const EACH: u64 = CoveredSpan::EACH;
        const FULL: [u64; 2] = [0x00ff * EACH, 0xff00 * EACH];
        const FIRST_PIXELS: [u64; 5] = [0, 0xffff, 0xffff_ffff, 0xffff_ffff_ffff, u64::MAX];
        let mut coverages = bytemuck::cast::<_, u64>(coverages).to_le();
        if count <= 4 {
            return self.paint_four::<OPAQUE>(pixels, coverages & FIRST_PIXELS[count]);
        }
        while coverages != FULL[OUTLINE] && coverages != FULL[INTERIOR] {
            self.paint_four::<OPAQUE>(pixels, coverages & FIRST_PIXELS[count.min(4)]);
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
    fn paint_four<const OPAQUE: bool>(&self, pixels: &mut [Color], coverages: u64) {
        const FULL: f32 = 255.0 * 255.0;
        let simd = self.shifts.simd;
        let Some(four) = pixels.first_chunk_mut::<4>() else {
            return paint_scalar(pixels, coverages, self.colors);
        };
        let under = u32x4::load_array(simd, bytemuck::cast(*four));
        if under.simd_lt(OPAQUE_BITS).any_true() {
            return paint_scalar(four, coverages, self.colors);
        }
        if OPAQUE {
            let spread = u8x32::from_fn(simd, |byte| (byte / 8 * 2 + byte % 2) as u8);
            let coverages: u16x16<S> = u64x4::splat(simd, coverages & self.alphas)
                .swizzle_dyn_within_blocks(spread)
                .bitcast();
            let (outline, interior) = (coverages & 255, coverages >> 8);
            let (under, _) = under.combine(under).to_bytes().widen();
            let sum = self.wide[OUTLINE] * outline
                + self.wide[INTERIOR] * interior
                + 128
                + under * ((outline + interior) ^ 255);
            // With the 128 above, this is an exact division by 255, rounded to the nearest.
            let (low, high) = ((sum + (sum >> 8)) >> 8).split();
            *four = bytemuck::cast(low.relaxed_narrow(high).to_array());
            return;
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
            + (FULL - 1.0) / 2.0)
            + under * (-(outline + interior) + FULL);
        let (low, high) =
            ((sum / FULL).to_int::<i32x16<S>>().cast_unsigned() << self.shifts).split();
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
    use crate::base::geometry::Pixel;
    use crate::base::simd::at_every_level;
    use crate::render::shape::CanvasSpec;

    #[test]
    fn simd_span_blending_matches_scalar_blending() {
        let mut seed = 1965_u64;
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 32) as u32
        };
        let spec = CanvasSpec { width: 4, height: 1, ..CanvasSpec::default() };
        at_every_level(|| {
            for _ in 0..20_000 {
                let colors: [Color; 2] = bytemuck::cast([0; 2].map(|_| match random() % 4 {
                    0 => random(),
                    1 => random() & !OPAQUE_BITS,
                    _ => random() | OPAQUE_BITS,
                }));
                let parts = [0; 4].map(|_| (random() as u8, random() as u8));
                let coverages = bytemuck::cast(parts.map(|(a, b)| [a.min(b), a.abs_diff(b)]));
                let mut scalar: [Color; 4] = bytemuck::cast([0; 4].map(|_| random() | OPAQUE_BITS));
                let mut vector = scalar;
                paint_scalar(&mut scalar, coverages, colors);
                let span = CoveredSpan::at(Pixel::default(), 0, 0, 3, bytemuck::cast(coverages));
                paint(&mut Band::whole(&spec, &mut vector), &[span], colors);
                assert_eq!(vector, scalar);
            }
        });
    }
}
