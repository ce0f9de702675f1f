//! How to go about a batch: which bands, on how many threads, and in which direction.

use super::primitive::Primitive;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::parallel;
use crate::render::shape::{CanvasSpec, Dash, Shape};

/// Spans are quickest in the nearest cache. An outline pays for each band that it crosses.
const BAND_PIXELS_FOR_SPANS: usize = 1 << 17;
const BAND_PIXELS_FOR_SHAPES: usize = 1 << 18;
const BAND_PIXELS_FOR_OUTLINES: usize = 1 << 19;
/// With less work than this, bands and threads cost more than they save.
const SMALL_WORK: i64 = 1 << 17;
/// A span paints about this many pixels in the time that a primitive's outline paints one.
const SPAN_SPEED: i64 = 8;
/// Any other shape's outline takes about this many times as long as a primitive's.
const SHAPE_COST: i64 = 8;
/// A part of its geometry takes as long as this many of its pixels.
const PART_COST: i64 = 16;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The rows in each band, from the top. None is 0.
    pub heights: Vec<usize>,
    pub threads: usize,
    /// The items from this one on are opaque primitives, to be painted from the last to the first.
    pub backwards_from: usize,
}

/// Rough counts of the pixels to paint.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    outlines: i64,
    insides: i64,
    /// Of the shapes that are no primitives, in the time of an outline's pixel.
    others: i64,
    /// How much of that each band would do again, as it goes through a shape's whole path.
    repeated: i64,
    /// The last items, if they are all opaque primitives: the first of them, and their insides.
    pile_start: usize,
    pile: i64,
}

impl Work {
    /// `count` is the number of items so far, with this one.
    #[inline]
    pub fn add_primitive(
        &mut self,
        primitive: &Primitive,
        (width, height): (i64, i64),
        count: usize,
    ) {
        let inside = primitive.inside_color().map_or(0, |_| width * height / 2);
        self.outlines += width + height;
        self.insides += inside;
        self.pile += inside;
        if !primitive.is_opaque() {
            (self.pile_start, self.pile) = (count, 0);
        }
    }

    pub fn add_shape(&mut self, shape: &Shape, PixelRect { min, max }: PixelRect, count: usize) {
        let (width, height) = (max.x - min.x + 1, max.y - min.y + 1);
        let (parts, pixels) = (PART_COST * shape.geometry.parts() as i64, width + height);
        // Dashes are counted from the start of the path, and the naive methods take every step.
        let skips_hidden = shape.style.dash == Dash::Solid && !shape.geometry.names_a_method();
        self.others += SHAPE_COST * (parts + pixels) + width * height / SPAN_SPEED;
        self.repeated += SHAPE_COST * (parts + if skips_hidden { 0 } else { pixels });
        (self.pile_start, self.pile) = (count, 0);
    }

    pub fn is_small(&self) -> bool {
        self.outlines + self.insides / SPAN_SPEED + self.others < SMALL_WORK
    }

    /// Whether the last items mostly hide each other.
    pub fn piles_up(&self, spec: &CanvasSpec) -> bool {
        self.pile > 4 * self.outlines
            && self.pile > 2 * i64::from(spec.width) * i64::from(spec.height)
    }

    /// `rows` has the lowest and highest y of each item.
    pub fn plan(&self, spec: &CanvasSpec, rows: &[(i16, i16)]) -> Plan {
        let (threads, pixels) = (parallel::cores(), spec.width as usize * spec.height as usize);
        let primitives = self.outlines + self.insides / SPAN_SPEED;
        let band_pixels = if 3 * self.repeated > self.others + primitives {
            pixels
        } else if self.others > primitives {
            BAND_PIXELS_FOR_SHAPES
        } else if self.insides > 4 * self.outlines {
            BAND_PIXELS_FOR_SPANS
        } else {
            BAND_PIXELS_FOR_OUTLINES
        };
        let bands = pixels.div_ceil(band_pixels).next_multiple_of(threads);
        let backwards_from = if self.piles_up(spec) { self.pile_start } else { rows.len() };
        Plan { heights: even_bands(spec, rows, bands), threads, backwards_from }
    }
}

/// The heights of up to `count` bands that have about as much of the shapes as each other.
fn even_bands(spec: &CanvasSpec, rows: &[(i16, i16)], count: usize) -> Vec<usize> {
    const LEAST_ROWS: usize = 16;
    let (mut changes, mut total) = (vec![0_i64; spec.height as usize + 1], 0);
    for &(low, high) in rows {
        let [a, b] = [low, high].map(|y| spec.cell_of(Pixel::new(0, y.into())).1 as usize);
        changes[a.min(b)] += 1;
        changes[a.max(b) + 1] -= 1;
        total += a.abs_diff(b) as i64 + 1;
    }
    let (mut heights, mut height, mut crossing, mut so_far) = (Vec::new(), 0, 0, 0);
    for change in &changes[..spec.height as usize] {
        let has_its_share = so_far * count as i64 >= total * (heights.len() as i64 + 1);
        if height >= LEAST_ROWS && has_its_share && heights.len() + 1 < count {
            heights.push(std::mem::take(&mut height));
        }
        crossing += change;
        (so_far, height) = (so_far + crossing, height + 1);
    }
    heights.push(height);
    heights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_are_thinner_where_the_shapes_are() {
        let spec = CanvasSpec { width: 10, height: 400, ..CanvasSpec::default() };
        assert_eq!(even_bands(&spec, &[(0, 399)], 4), [100; 4]);
        assert_eq!(even_bands(&spec, &[(0, 99), (0, 99), (200, 399)], 4), [50, 50, 200, 100]);
        assert_eq!(even_bands(&spec, &[(399, 399)], 4), [400]);
    }
}
