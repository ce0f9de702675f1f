//! The pixels that a part of a run may have painted.

use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::CanvasSpec;

/// A shape that is taller than this counts as painting everything, which is quicker to record.
const MAX_ROWS: i64 = 32;

/// A set of pixels with a bit for each. It may hold pixels that were not painted, but it misses none.
#[derive(Default)]
pub(super) struct PaintedPixels {
    bits: Vec<u64>,
    has_all: bool,
}

impl PaintedPixels {
    #[inline]
    pub fn add(&mut self, spec: &CanvasSpec, pixel: Pixel) {
        if let Some(index) = index_of(spec, pixel) {
            self.bits(spec)[index / 64] |= 1 << (index % 64);
        }
    }

    pub fn add_rect(&mut self, spec: &CanvasSpec, rect: PixelRect) {
        let PixelRect { min, max } = rect.intersection(spec.window());
        self.has_all |= max.y - min.y > MAX_ROWS;
        if self.has_all || min.x > max.x {
            return;
        }
        for first in (min.y..=max.y).filter_map(|y| index_of(spec, Pixel::new(min.x, y))) {
            let last = first + (max.x - min.x) as usize;
            let bits = self.bits(spec);
            for start in (first / 64 * 64..=last).step_by(64) {
                let from_first = u64::MAX << first.saturating_sub(start);
                let up_to_last = u64::MAX >> (start + 63).saturating_sub(last);
                bits[start / 64] |= from_first & up_to_last;
            }
        }
    }

    #[inline]
    fn bits(&mut self, spec: &CanvasSpec) -> &mut [u64] {
        if self.bits.is_empty() {
            self.bits = vec![0; (spec.width as usize * spec.height as usize).div_ceil(64)];
        }
        &mut self.bits
    }

    pub fn add_all(&mut self, other: Self) {
        self.has_all |= other.has_all;
        if self.bits.is_empty() {
            self.bits = other.bits;
        } else {
            self.bits.iter_mut().zip(other.bits).for_each(|(word, more)| *word |= more);
        }
    }

    pub fn contains(&self, spec: &CanvasSpec, pixel: Pixel) -> bool {
        let is_set = |index: usize| Some(self.bits.get(index / 64)? >> (index % 64) & 1 == 1);
        self.has_all || index_of(spec, pixel).and_then(is_set) == Some(true)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bits[..])
    }
}

#[inline]
fn index_of(spec: &CanvasSpec, pixel: Pixel) -> Option<usize> {
    let (column, row) = spec.cell_of(pixel);
    let (width, height) = (i64::from(spec.width), i64::from(spec.height));
    let is_inside = (0..width).contains(&column) && (0..height).contains(&row);
    is_inside.then(|| (row * width + column) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_low_rectangle_adds_just_its_pixels_on_the_canvas() {
        let spec = CanvasSpec { width: 150, height: 4, ..CanvasSpec::default() };
        for (left, right) in [(3, 3), (-9, 63), (42, 106), (20, 999), (200, 300)] {
            let rect = PixelRect::between(Pixel::new(left, 1), Pixel::new(right, 2));
            let mut painted = PaintedPixels::default();
            painted.add_rect(&spec, rect);
            for pixel in (0..600).map(|index| Pixel::new(index % 150, index / 150)) {
                assert_eq!(painted.contains(&spec, pixel), rect.contains(pixel), "{pixel}");
            }
        }
    }
}
