//! The part of a window that a shape covers: the union of its stroke's convex pieces, and its fill.

use super::disc::Disc;
use super::grid::{Grid, lanes_of, strips_of};
use super::interior::Interior;
use super::piece::ConvexPiece;
use super::runs::{Runs, Strips};
use super::simd::{ABSENT, LANES, Lanes, Positions};
use super::{Bounds, PathSink, Sampling, Segment};
use crate::base::geometry::{Point, SAMPLE_BIAS, sides};
use crate::base::simd::vectorised;
use crate::render::shape::FillRule;

/// An offset that makes samples exactly on an edge fall as they would if y grew the other way.
pub(crate) const MIRROR_TIES: Point = Point::new(0.0, 2.0 * SAMPLE_BIAS.y);
/// A distance that is too small to see but larger than `SAMPLE_BIAS`, for shapes that should be
/// symmetric.
pub(crate) const TIE_BREAK: f64 = 1e-5;

/// A shorter piece is not worth reading as a `Trapezoid`.
const MIN_TRAPEZOID_ROWS: usize = 12;

/// Collects the stroke and the fill of one shape, within one window.
pub(crate) struct Region<'a> {
    pub(super) parts: Parts,
    view: Bounds,
    is_cancelled: &'a dyn Fn() -> bool,
}

/// What a region has collected.
pub(super) struct Parts {
    pub grid: Grid,
    pub stroke: Strips,
    pub interior: Interior,
    /// The first tall piece of an anti-aliased stroke, which is not yet in `stroke`.
    pub tall_piece: Option<ConvexPiece>,
}

impl<'a> Region<'a> {
    pub(super) fn new(grid: Grid, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        let view = Bounds::of_window(grid.window);
        let stroke = Strips::new(grid.strips());
        let parts = Parts { grid, stroke, interior: Interior::default(), tall_piece: None };
        Self { parts, view, is_cancelled }
    }

    /// Returns the bounds outside which geometry may be culled.
    pub fn view(&self) -> Bounds {
        self.view
    }

    pub fn is_aliased(&self) -> bool {
        self.parts.grid.sampling == Sampling::Centres
    }

    pub fn set_fill_rule(&mut self, rule: FillRule) {
        self.parts.interior.rule = rule;
    }

    /// Adds a triangle or a convex quadrilateral to the stroke.
    pub fn add_convex<const N: usize>(&mut self, corners: [Point; N]) {
        let bounds = Bounds::around(corners).moved(-SAMPLE_BIAS);
        let twice_area = (corners[2] - corners[0]).cross(corners[N - 1] - corners[1]);
        if !bounds.intersects(self.view) || twice_area == 0.0 {
            return;
        }
        let Parts { grid, stroke, tall_piece, .. } = &mut self.parts;
        let mut piece = ConvexPiece::new(grid, bounds);
        if piece.lines.is_empty() {
            return;
        }
        for (i, &corner) in corners.iter().enumerate() {
            piece.add_side(grid, corner, (corners[(i + 1) % N] - corner) * twice_area.signum());
        }
        let is_tall = piece.lines.len() >= MIN_TRAPEZOID_ROWS * grid.sampling.lines_per_row();
        if is_tall && tall_piece.is_none() && grid.sampling != Sampling::Centres {
            *tall_piece = Some(piece);
        } else {
            piece.add_to(stroke, grid, piece.lines.clone(), None);
        }
    }

    /// Adds a convex polygon with many corners to the stroke. Its run on each sample line is from
    /// the first crossing to the last.
    pub(super) fn add_convex_polygon(&mut self, corners: &[Point]) {
        let Parts { grid, stroke, .. } = &mut self.parts;
        let absent = Positions([ABSENT; LANES]);
        let mut strips = vec![Runs { left: absent, right: absent }; grid.strips()];
        vectorised!(simd => {
            let (first, last) = (Lanes::splat(simd, 0), Lanes::splat(simd, grid.end));
            for (from, to) in sides(corners) {
                let edge = grid.line_edge(from - SAMPLE_BIAS, (to.x - from.x) / (to.y - from.y));
                let Bounds { min, max } = Bounds::around([from, to]).moved(-SAMPLE_BIAS);
                let lines = grid.lines_between(min.y, max.y);
                for strip in strips_of(&lines) {
                    let found = grid.line_crossings(simd, &edge, strip).max(first).min(last);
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
        if bounds.intersects(self.view) {
            let Parts { grid, stroke, .. } = &mut self.parts;
            let mut piece = ConvexPiece::new(grid, bounds);
            piece.add_side(grid, center, from);
            piece.add_side(grid, center, -to);
            let disc = Disc { center: center - SAMPLE_BIAS, radius };
            piece.add_to(stroke, grid, piece.lines.clone(), Some(disc));
        }
    }

    /// Sets the fill to a disc, whose edge must be hidden by the stroke.
    pub fn fill_disc(&mut self, center: Point, radius: f64) {
        self.parts.interior.disc = Some(Disc { center, radius });
    }

    /// Adds an annulus to the stroke, or a whole disc if `inner` is not above 0.
    pub fn add_ring(&mut self, center: Point, inner: f64, outer: f64) {
        if !Bounds::around([center]).grown(outer).intersects(self.view) {
            return;
        }
        let center = center - SAMPLE_BIAS;
        let Parts { grid, stroke, .. } = &mut self.parts;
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
        self.parts.interior.add_edge(&self.parts.grid, segment.from, segment.to);
    }

    fn end(&mut self, start: Point, last: Point, _closed: bool) {
        self.parts.interior.add_edge(&self.parts.grid, last, start);
    }

    fn is_stopped(&self) -> bool {
        self.parts.stroke.overflowed || (self.is_cancelled)()
    }
}
