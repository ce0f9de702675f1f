//! A fast path for the rows in which an anti-aliased shape is only the area between two straight
//! edges, as in most of a line.
//!
//! Such rows need no runs, and all have the same number of spans, which the edges' equations place.
//! So each span gets a SIMD lane, and nothing has to be compared or added across a vector.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32};

use super::MAX_SPANS;
use super::coverage::{Layer, single_layer_coverages};
use super::grid::{FRACTION_BITS, Grid, LineEdge, ONE_PIXEL};
use super::piece::ConvexPiece;
use super::runs::Strips;
use super::simd::{LANES, Lanes};
use crate::base::geometry::Pixel;
use crate::base::simd::vectorised;
use crate::raster::CoveredSpan;

/// The limit on |dx/dy|. Within a row, an edge then stays within 12,800 positions of where it
/// crosses the middle line.
const MAX_SLOPE: f64 = 100.0;
/// An edge that is more positions from a span is treated as this far away. It then fits in 16 bits
/// on every line of the row, and still misses the span.
const MAX_DISTANCE: i32 = 1 << 14;
/// With more, a pixel's sum would not fit in 16 bits.
const MAX_LINES_PER_ROW: usize = 128;
/// In units of 2⁻¹⁶ of a position, an estimate is less than this below the exact value, and less
/// than 1 above it. With this added, only a fraction up to this can have the wrong whole part.
const MAX_ERROR: u16 = 3;

pub(super) struct Trapezoid<'a> {
    piece: &'a ConvexPiece,
    /// The rows that have not been read yet.
    pub rows: Range<usize>,
    /// The left edge and the right edge.
    sides: [&'a LineEdge; 2],
}

impl<'a> Trapezoid<'a> {
    /// Returns a trapezoid of `piece`, in rows where the shape has nothing else, and adds the rest
    /// of the piece to `stroke`. Every other piece must be there already.
    pub fn split_off(
        piece: &'a ConvexPiece,
        stroke: &mut Strips,
        has_fill: bool,
        grid: &Grid,
    ) -> Option<Self> {
        let (Range { start, end }, per_row) = (piece.lines.clone(), grid.sampling.lines_per_row());
        let strips = stroke.first_gap(start.div_ceil(LANES)..end / LANES);
        let rows = (strips.start * LANES).div_ceil(per_row)..strips.end * LANES / per_row;
        let found = if has_fill { None } else { Self::within(piece, rows, grid) };
        let skipped = found.as_ref().map(|it| it.rows.start * per_row..it.rows.end * per_row);
        let skipped = skipped.unwrap_or(end..end);
        piece.add_to(stroke, grid, start..skipped.start, None);
        piece.add_to(stroke, grid, skipped.end..end, None);
        found
    }

    /// Finds those of `rows` that only the two edges beside the middle row bound.
    fn within(piece: &'a ConvexPiece, mut rows: Range<usize>, grid: &Grid) -> Option<Self> {
        let per_row = grid.sampling.lines_per_row();
        let sides = piece.sides_at(grid.y_of((rows.start + rows.end) * per_row / 2))?;
        let fits = |side: &LineEdge| side.has_estimate() && side.slope.abs() < MAX_SLOPE;
        let is_between = |line| piece.is_bounded_only_by(sides, grid.y_of(line));
        let first = rows.find(|row| is_between(row * per_row))?;
        let last = rows.rfind(|row| is_between((row + 1) * per_row - 1))?;
        let trapezoid = Self { piece, rows: first..last + 1, sides };
        (sides.into_iter().all(fits) && per_row <= MAX_LINES_PER_ROW).then_some(trapezoid)
    }

    /// Appends the spans of the next rows, and returns the row after them. If the estimates in that
    /// row are too near an integer to be rounded with certainty, it is added to `stroke` instead.
    pub fn read(
        &mut self,
        stroke: &mut Strips,
        grid: &Grid,
        (corner, layer): (Pixel, Layer),
        spans: &mut Vec<CoveredSpan>,
    ) -> usize {
        let per_row = grid.sampling.lines_per_row();
        let layout = self.layout(per_row);
        let rows = self.rows.len().min(MAX_SPANS / layout.count as usize);
        let (first_row, total) = (self.rows.start, rows * layout.count as usize);
        self.rows.start += rows;
        let uncertain_row = vectorised!(simd => {
            for index in (0..total).step_by(LANES) {
                let block = Block::new(self.sides, &layout, grid, (first_row, index as i32), simd);
                let (sums, uncertain) = block.sum(self.sides, per_row as i64);
                let count = LANES.min(total - index);
                block.append(count, sums, (corner, layer), per_row, spans);
                let lane = uncertain.trailing_zeros() as usize;
                if lane < count {
                    return Some(block.rows.store().0[lane] as usize);
                }
            }
            None
        });
        let Some(row) = uncertain_row else { return self.rows.start };
        spans.truncate(spans.partition_point(|span| span.y < corner.y + row as i64));
        self.piece.add_to(stroke, grid, row * per_row..(row + 1) * per_row, None);
        self.rows.start = row + 1;
        row
    }

    fn layout(&self, per_row: usize) -> Layout {
        let [left, right] = self.sides;
        let reach = |side: &LineEdge| ((side.delta.abs() * per_row as i64 / 2) >> 32) as i32 + 3;
        let reaches = [reach(left), reach(right)];
        // So many positions, wherever they start, lie within this many groups of four pixels.
        let groups = |positions: i32| (positions.max(0) + 5 * ONE_PIXEL - 2) / (4 * ONE_PIXEL);
        let width =
            |row| ((right.estimate(row * per_row) - left.estimate(row * per_row)) >> 32) as i32;
        let whole =
            groups(width(self.rows.start).max(width(self.rows.end)) + reaches[0] + reaches[1] + 1);
        // The last pixel of the left edge's spans must be wholly covered, to stand for the middle.
        let (on_left, on_right) = (groups(2 * reaches[0] + ONE_PIXEL), groups(2 * reaches[1]));
        if whole <= on_left + on_right {
            Layout { reaches, count: whole, before_middle: whole + 1 }
        } else {
            Layout { reaches, count: on_left + on_right, before_middle: on_left }
        }
    }
}

/// How each row is cut into spans of four pixels.
struct Layout {
    /// A bound on how far each edge moves from its position on a row's middle line.
    reaches: [i32; 2],
    /// The number of spans in each row.
    count: i32,
    /// The number of spans for the left edge, of which the last extends over the wholly covered
    /// middle. It exceeds `count` if there is no such middle.
    before_middle: i32,
}

/// A span for each lane. One that is outside the window ends before it starts.
struct Block<S: Simd> {
    rows: Lanes<S>,
    firsts: Lanes<S>,
    lasts: Lanes<S>,
    /// The distance from the span's start to each edge on the middle line, in 16.16 fixed point.
    wholes: [i16x32<S>; 2],
    fractions: [u16x32<S>; 2],
}

impl<S: Simd> Block<S> {
    /// Places the spans from the one that is `index` after the start of `row`.
    #[inline(always)]
    fn new(
        sides: [&LineEdge; 2],
        layout: &Layout,
        grid: &Grid,
        (row, index): (usize, i32),
        simd: S,
    ) -> Self {
        let all = |value: i32| Lanes::splat(simd, value);
        let &Layout { reaches, count, before_middle } = layout;
        let (row, per_row) = (row + (index / count) as usize, grid.sampling.lines_per_row());
        let indexes = Lanes::indexes_minus(simd, -(index % count));
        // This divides by `count`, exactly for numbers as small as these.
        let rows = (indexes * all((1 << 16) / count + 1)) >> 16;
        let groups = indexes - rows * all(count);
        let (mut wholes, mut fractions) = ([rows; 2], [rows; 2]);
        for (i, side) in sides.into_iter().enumerate() {
            // Adding one whole position turns the floor into the ceiling.
            let bias = (1 << 32) + (i64::from(MAX_ERROR) << 16);
            let start = side.estimate(row * per_row + per_row / 2) + bias;
            let step = side.delta * per_row as i64;
            let fraction = all((start as u32 >> 8) as i32) + rows * all((step as u32 >> 8) as i32);
            wholes[i] =
                all((start >> 32) as i32) + rows * all((step >> 32) as i32) + (fraction >> 24);
            fractions[i] = fraction >> 8;
        }
        let left = (wholes[0] - all(reaches[0])) >> FRACTION_BITS;
        let right = (wholes[1] - all(reaches[1])) >> FRACTION_BITS;
        let middle = (right - left - all(4 * before_middle)).max(all(0));
        let (start, before_middle) = (left + (groups << 2), all(before_middle));
        let firsts = (start + (middle & groups.is_at_least(before_middle))).max(all(0));
        let ends = start + all(4) + (middle & (groups + all(1)).is_at_least(before_middle));
        let lasts = ends.min(all(grid.end >> FRACTION_BITS)) - all(1);
        for whole in &mut wholes {
            *whole =
                (*whole - (firsts << FRACTION_BITS)).max(all(-MAX_DISTANCE)).min(all(MAX_DISTANCE));
        }
        Self {
            rows: rows + all(row as i32),
            firsts,
            lasts,
            wholes: [wholes[0].narrow(), wholes[1].narrow()],
            fractions: [
                fractions[0].narrow().cast_unsigned(),
                fractions[1].narrow().cast_unsigned(),
            ],
        }
    }

    /// Does as `RunExtent::sum` for each span. Also returns a bit for each span that is uncertain.
    #[inline(always)]
    fn sum(&self, sides: [&LineEdge; 2], lines: i64) -> ([u64; LANES], u64) {
        let simd = self.rows.0.simd;
        let mut least_fraction = u16x32::splat(simd, u16::MAX);
        // The runs' right ends, cut off at the left of each of five pixels. Only differences
        // matter, so these sums may wrap.
        let mut ends = [i16x32::splat(simd, 0); 5];
        for line in -lines / 2..lines / 2 {
            let mut run = self.wholes;
            for ((position, before), side) in run.iter_mut().zip(self.fractions).zip(sides) {
                let offset = (side.delta * line) >> 16;
                let fraction = before + offset as u16;
                *position =
                    *position + (offset >> 16) as i16 - fraction.simd_lt(before).to_vector();
                least_fraction = least_fraction.min(fraction);
            }
            for (pixel, end) in ends.iter_mut().enumerate() {
                *end += run[1].min(pixel as i16 * ONE_PIXEL as i16).max(run[0]);
            }
        }
        // A span that the window cuts short has no coverage past its end.
        let last = (self.lasts - self.firsts).min(Lanes::splat(simd, 3)).narrow();
        for pixel in 0..4 {
            ends[pixel] = (ends[pixel + 1] - ends[pixel]) & last.simd_ge(pixel as i16).to_vector();
        }
        let (even, odd) = (ends[0].interleave(ends[2]), ends[1].interleave(ends[3]));
        let ((a, b), (c, d)) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
        let sums = bytemuck::cast([a.to_array(), b.to_array(), c.to_array(), d.to_array()]);
        (sums, least_fraction.simd_le(MAX_ERROR).to_bitmask())
    }

    /// Appends those of the first `count` spans that are in the window.
    #[inline(always)]
    fn append(
        &self,
        count: usize,
        sums: [u64; LANES],
        (corner, layer): (Pixel, Layer),
        lines: usize,
        spans: &mut Vec<CoveredSpan>,
    ) {
        let mut coverages = [Default::default(); LANES];
        for (coverages, sums) in coverages.iter_mut().zip(sums) {
            *coverages = single_layer_coverages(layer, sums, lines);
        }
        let [rows, firsts, lasts] =
            [self.rows.store().0, self.firsts.store().0, self.lasts.store().0];
        let start = spans.len();
        spans.extend(
            (0..count).map(|i| {
                CoveredSpan::at(corner, rows[i] as usize, firsts[i], lasts[i], coverages[i])
            }),
        );
        if (self.lasts - self.firsts).any() {
            spans.extract_if(start.., |span| span.first > span.last).for_each(drop);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::base::geometry::{PixelRect, Point};
    use crate::base::simd::at_every_level;
    use crate::render::area::rows::Rows;
    use crate::render::area::{Region, Sampling};
    use crate::render::tests::shapes::seeded;

    const WINDOW: PixelRect = PixelRect { min: Pixel::new(-90, -15), max: Pixel::new(90, 15) };

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn a_trapezoid_has_the_spans_of_its_runs(
            x in prop_oneof![-95.0..95.0, (0..512).prop_map(|n| f64::from(n) / 512.0 + 2e-6)],
            slope in prop_oneof![-2.0..2.0, -99.0..99.0, (-8..8).prop_map(|n| f64::from(n) / 4.0)],
            width in prop_oneof![0.1..4.0, 4.0..300.0],
            widening in prop_oneof![Just(0.0), 0.0..30.0],
            lines in select(&[32, 32, 64, 128][..]),
        ) {
            let corners = [(-20.0, 0.0), (-20.0, width), (20.0, width + widening), (20.0, 0.0)]
                .map(|(y, offset)| Point::new(x + y * slope + offset, y));
            // A second copy of the piece adds no area, but takes the general route.
            let spans_of = |copies| {
                let mut region = Region::new(Grid::new(WINDOW, Sampling::Lines(lines)), &|| false);
                (0..copies).for_each(|_| region.add_convex(corners));
                let is_in_view = region.parts.tall_piece.is_some();
                let mut rows = Rows::new(&mut region.parts, Pixel::default(), false);
                assert_eq!(rows.trapezoid.is_some(), is_in_view && copies == 1);
                let (mut spans, mut all) = (Vec::new(), Vec::new());
                while rows.read(&mut spans, &|| false) {
                    all.extend(CoveredSpan::uniform(&spans));
                }
                Vec::from_iter(all.iter().map(|it| (it.y, it.first, it.last, it.coverages)))
            };
            let expected = spans_of(2);
            at_every_level(|| assert_eq!(spans_of(1), expected));
        }
    }
}
