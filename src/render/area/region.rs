//! The part of a window that a shape covers: the union of its stroke's convex pieces, and its fill.

use std::ops::Range;

use fearless_simd::Simd;

use super::disc::Disc;
use super::grid::{Grid, LineEdge, lanes_of, strips_of};
use super::interior::Interior;
use super::runs::{Runs, Strips};
use super::simd::{ABSENT, LANES, Lanes, Positions};
use super::{Bounds, PathSink, Sampling, Segment};
use crate::base::geometry::{Point, SAMPLE_BIAS};
use crate::base::simd::vectorised;
use crate::render::shape::FillRule;

/// An offset that makes samples exactly on an edge fall as they would if y grew the other way.
pub(crate) const MIRROR_TIES: Point = Point::new(0.0, 2.0 * SAMPLE_BIAS.y);
/// A distance that is too small to see but larger than `SAMPLE_BIAS`, for shapes that should be
/// symmetric.
pub(crate) const TIE_BREAK: f64 = 1e-5;

/// Collects the stroke and the fill of one shape, within one window.
pub(crate) struct Region<'a> {
    pub(super) grid: Grid,
    pub(super) stroke: Strips,
    pub(super) interior: Interior,
    view: Bounds,
    is_cancelled: &'a dyn Fn() -> bool,
}

/// A convex piece of a stroke: a bounding box, cut by up to three edges on the left and three on
/// the right.
struct ConvexPiece {
    bounds: Bounds,
    lines: Range<usize>,
    left: [LineEdge; 3],
    right: [LineEdge; 3],
    counts: (usize, usize),
}

impl ConvexPiece {
    #[inline(always)]
    fn new(grid: &Grid, bounds: Bounds) -> Self {
        let lines = grid.lines_between(bounds.min.y, bounds.max.y);
        Self { bounds, lines, left: Default::default(), right: Default::default(), counts: (0, 0) }
    }

    /// Adds an edge. The piece lies 90°, from +x towards +y, from `direction`. A horizontal edge is
    /// skipped, since the bounding box already cuts there.
    #[inline(always)]
    fn add_side(&mut self, grid: &Grid, through: Point, direction: Point) {
        if direction.y.abs() > 1e-12 {
            let (sides, count) = if direction.y < 0.0 {
                (&mut self.left, &mut self.counts.0)
            } else {
                (&mut self.right, &mut self.counts.1)
            };
            sides[*count] = grid.line_edge(through - SAMPLE_BIAS, direction.x / direction.y);
            *count += 1;
        }
    }

    /// Returns whether a single edge puts the piece wholly outside the view.
    fn is_outside(&self, view: Bounds) -> bool {
        let xs = |side: &LineEdge| [view.min.y, view.max.y].map(|y| side.x_at(y));
        self.left[..self.counts.0].iter().map(xs).any(|[a, b]| a.min(b) > view.max.x)
            || self.right[..self.counts.1].iter().map(xs).any(|[a, b]| a.max(b) < view.min.x)
    }

    /// Adds the piece's runs to `stroke`, intersected with `disc` if there is one.
    #[inline(always)]
    fn add_to(&self, stroke: &mut Strips, grid: &Grid, disc: Option<Disc>, simd: impl Simd) {
        let (first, last) =
            (grid.position_of(self.bounds.min.x), grid.position_of(self.bounds.max.x));
        for strip in strips_of(&self.lines) {
            let mut left = Lanes::splat(simd, first);
            let mut right = Lanes::splat(simd, last).keep_lanes(lanes_of(&self.lines, strip));
            if let Some(disc) = disc {
                let (disc_left, disc_right) = disc.chords(grid, strip, simd);
                (left, right) = (left.max(disc_left), right.min(disc_right));
            }
            for side in &self.left[..self.counts.0] {
                if !side.is_before(first, strip) {
                    left = left.max(grid.crossings(
                        simd,
                        side,
                        strip,
                        #[inline(always)]
                        |y| side.xs_at(y),
                    ));
                }
            }
            for side in &self.right[..self.counts.1] {
                if !side.is_after(last, strip) {
                    right = right.min(grid.crossings(
                        simd,
                        side,
                        strip,
                        #[inline(always)]
                        |y| side.xs_at(y),
                    ));
                }
            }
            stroke.add(strip, &Runs::new(left, right), simd);
        }
    }
}

impl<'a> Region<'a> {
    pub(super) fn new(grid: Grid, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        let view = Bounds::of_window(grid.window);
        let stroke = Strips::new(grid.strips());
        Self { grid, stroke, interior: Interior::default(), view, is_cancelled }
    }

    /// Returns the bounds outside which geometry may be culled.
    pub fn view(&self) -> Bounds {
        self.view
    }

    pub fn is_aliased(&self) -> bool {
        self.grid.sampling == Sampling::Centres
    }

    pub fn set_fill_rule(&mut self, rule: FillRule) {
        self.interior.rule = rule;
    }

    /// Adds a triangle or a convex quadrilateral to the stroke.
    pub fn add_convex<const N: usize>(&mut self, corners: [Point; N]) {
        let mut piece = ConvexPiece::new(&self.grid, Bounds::around(corners).moved(-SAMPLE_BIAS));
        let twice_area = (corners[2] - corners[0]).cross(corners[N - 1] - corners[1]);
        if piece.lines.is_empty() || !piece.bounds.intersects(self.view) || twice_area == 0.0 {
            return;
        }
        for (i, &corner) in corners.iter().enumerate() {
            piece.add_side(
                &self.grid,
                corner,
                (corners[(i + 1) % N] - corner) * twice_area.signum(),
            );
        }
        self.add_piece(&piece, None);
    }

    /// Adds a convex polygon with many corners to the stroke. Its run on each sample line is from
    /// the first crossing to the last.
    pub(super) fn add_convex_polygon(&mut self, corners: &[Point]) {
        let Self { grid, stroke, .. } = self;
        let absent = Positions([ABSENT; LANES]);
        let mut strips = vec![Runs { left: absent, right: absent }; grid.strips()];
        vectorised!(simd => {
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (through, slope) = (from - SAMPLE_BIAS, (to.x - from.x) / (to.y - from.y));
                let Bounds { min, max } = Bounds::around([through, to - SAMPLE_BIAS]);
                let lines = grid.lines_between(min.y, max.y);
                for strip in strips_of(&lines) {
                    let found = grid.positions(
                        simd,
                        strip,
                        #[inline(always)]
                        |y| (y - through.y) * slope + through.x,
                    );
                    let found = found.keep_lanes(lanes_of(&lines, strip));
                    let (left, right) = strips[strip].load(simd);
                    let (left, right) = (left.min_unsigned(found), right.max(found));
                    strips[strip] = Runs { left: left.store(), right: right.store() };
                }
            }
            for (strip, runs) in strips.iter().enumerate() {
                let (left, right) = runs.load(simd);
                stroke.add(strip, &Runs::new(left, right), simd);
            }
        });
    }

    fn add_piece(&mut self, piece: &ConvexPiece, disc: Option<Disc>) {
        if piece.lines.len() <= 8 * LANES || !piece.is_outside(self.view) {
            vectorised!(simd => piece.add_to(&mut self.stroke, &self.grid, disc, simd));
        }
    }

    /// Adds the slice of a disc between two unit vectors. `to` lies at most half a turn from
    /// `from`, counted from +x towards +y.
    pub(super) fn add_wedge(&mut self, center: Point, radius: f64, from: Point, to: Point) {
        let axes =
            [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y));
        let extremes =
            axes.into_iter().filter(|&axis| from.cross(axis) > 0.0 && axis.cross(to) > 0.0);
        let rim = extremes.chain([from, to, Point::default()]);
        let bounds =
            Bounds::around(rim.map(|direction| center + direction * radius)).moved(-SAMPLE_BIAS);
        let mut piece = ConvexPiece::new(&self.grid, bounds);
        piece.add_side(&self.grid, center, from);
        piece.add_side(&self.grid, center, -to);
        if bounds.intersects(self.view) {
            self.add_piece(&piece, Some(Disc { center: center - SAMPLE_BIAS, radius }));
        }
    }

    /// Sets the fill to a disc, whose edge must be hidden by the stroke.
    pub fn fill_disc(&mut self, center: Point, radius: f64) {
        self.interior.disc = Some(Disc { center, radius });
    }

    /// Adds an annulus to the stroke, or a whole disc if `inner` is not above 0.
    pub fn add_ring(&mut self, center: Point, inner: f64, outer: f64) {
        if !Bounds::around([center]).grown(outer).intersects(self.view) {
            return;
        }
        let center = center - SAMPLE_BIAS;
        let Self { grid, stroke, .. } = self;
        let lines = grid.lines_between(center.y - outer, center.y + outer);
        vectorised!(simd => for strip in strips_of(&lines) {
            let (left, right) = Disc { center, radius: outer }.chords(grid, strip, simd);
            let mut right = right.keep_lanes(lanes_of(&lines, strip));
            if inner > 0.0 {
                let (hole_left, hole_right) = Disc { center, radius: inner }.chords(grid, strip, simd);
                stroke.add(strip, &Runs::new(hole_right, right), simd);
                right = right.min(hole_left);
            }
            stroke.add(strip, &Runs::new(left, right), simd);
        });
    }
}

/// A path that is sent to a region becomes the boundary of its fill.
impl PathSink for Region<'_> {
    fn segment(&mut self, segment: &Segment) {
        self.interior.add_edge(&self.grid, segment.from, segment.to);
    }

    fn end(&mut self, start: Point, last: Point, _closed: bool) {
        self.interior.add_edge(&self.grid, last, start);
    }

    fn is_stopped(&self) -> bool {
        self.stroke.overflowed || (self.is_cancelled)()
    }
}
