//! The part of the plane that a shape covers within one window: the union of the pieces of its
//! outline, and its inside.

use std::ops::Range;

use fearless_simd::Simd;

use super::disc::Disc;
use super::grid::{Grid, Straight, lanes_of, strips_of};
use super::interior::Interior;
use super::lanes::{LANES, Lanes};
use super::runs::{Runs, Strips};
use super::{Bounds, PathSink, Sampling, Segment};
use crate::base::geometry::{NUDGE, Point};
use crate::base::simd::vectorised;
use crate::render::shape::FillRule;

/// Moving a shape by this settles its ties as if y grew the other way.
pub(crate) const MIRROR_TIES: Point = Point::new(0.0, 2.0 * NUDGE.y);
/// A distance that is too small to see but overrules the nudge, for shapes that should be symmetric.
pub(crate) const TIE_BREAK: f64 = 1e-5;

pub(crate) struct Region<'a> {
    pub(super) grid: Grid,
    pub(super) outline: Strips,
    pub(super) interior: Interior,
    view: Bounds,
    halted: &'a dyn Fn() -> bool,
}

/// A convex piece of an outline: what is left of its bounds by its straight sides, which cut each
/// line from the left and from the right.
struct Piece {
    bounds: Bounds,
    lines: Range<usize>,
    left: [Straight; 3],
    right: [Straight; 3],
    counts: (usize, usize),
}

impl Piece {
    #[inline(always)]
    fn new(grid: &Grid, bounds: Bounds) -> Self {
        let lines = grid.lines_between(bounds.min.y, bounds.max.y);
        Self { bounds, lines, left: Default::default(), right: Default::default(), counts: (0, 0) }
    }

    /// The piece lies a quarter turn, from +x towards +y, from `direction`. A level side needs no
    /// entry, since the bounds stand in for it.
    #[inline(always)]
    fn add_side(&mut self, grid: &Grid, through: Point, direction: Point) {
        if direction.y.abs() > 1e-12 {
            let (sides, count) = match direction.y < 0.0 {
                true => (&mut self.left, &mut self.counts.0),
                false => (&mut self.right, &mut self.counts.1),
            };
            sides[*count] = grid.straight(through - NUDGE, direction.x / direction.y);
            *count += 1;
        }
    }

    /// Whether one side alone shuts the piece out of the view.
    fn is_outside(&self, view: Bounds) -> bool {
        let xs = |side: &Straight| [view.min.y, view.max.y].map(|y| side.x_at(y));
        self.left[..self.counts.0].iter().map(xs).any(|[a, b]| a.min(b) > view.max.x)
            || self.right[..self.counts.1].iter().map(xs).any(|[a, b]| a.max(b) < view.min.x)
    }

    /// Adds its runs to `outline`, cut also by any disc.
    #[inline(always)]
    fn add_to(&self, outline: &mut Strips, grid: &Grid, disc: Option<Disc>, simd: impl Simd) {
        let (first, last) = (grid.place_of(self.bounds.min.x), grid.place_of(self.bounds.max.x));
        for strip in strips_of(&self.lines) {
            let mut left = Lanes::splat(simd, first);
            let mut right = Lanes::splat(simd, last).only(lanes_of(&self.lines, strip));
            if let Some(disc) = disc {
                let (near, far) = disc.chords(grid, strip, simd);
                (left, right) = (left.max(near), right.min(far));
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
            outline.add(strip, &Runs::new(left, right), simd);
        }
    }
}

impl<'a> Region<'a> {
    pub(super) fn new(grid: Grid, halted: &'a dyn Fn() -> bool) -> Self {
        let view = Bounds::of_window(grid.window);
        let outline = Strips::new(grid.strips());
        Self { grid, outline, interior: Interior::default(), view, halted }
    }

    /// What lies outside these bounds may be left out.
    pub fn view(&self) -> Bounds {
        self.view
    }

    pub fn is_aliased(&self) -> bool {
        self.grid.sampling == Sampling::Centres
    }

    pub fn set_fill_rule(&mut self, rule: FillRule) {
        self.interior.rule = rule;
    }

    /// Adds a triangle or a convex quadrilateral to the outline.
    pub fn add_convex<const N: usize>(&mut self, corners: [Point; N]) {
        let mut piece = Piece::new(&self.grid, Bounds::around(corners).moved(-NUDGE));
        let twice_area = (corners[2] - corners[0]).cross(corners[N - 1] - corners[1]);
        if piece.lines.is_empty() || !piece.bounds.meets(self.view) || twice_area == 0.0 {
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

    fn add_piece(&mut self, piece: &Piece, disc: Option<Disc>) {
        if piece.lines.len() <= 8 * LANES || !piece.is_outside(self.view) {
            vectorised!(simd => piece.add_to(&mut self.outline, &self.grid, disc, simd));
        }
    }

    /// Adds the slice of a disc between two unit vectors. `to` lies at most half a turn from
    /// `from`, counted from +x towards +y.
    pub(super) fn add_wedge(&mut self, center: Point, radius: f64, from: Point, to: Point) {
        let axes =
            [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y));
        let bulges =
            axes.into_iter().filter(|&axis| from.cross(axis) > 0.0 && axis.cross(to) > 0.0);
        let rim = bulges.chain([from, to, Point::default()]);
        let bounds = Bounds::around(rim.map(|direction| center + direction * radius)).moved(-NUDGE);
        let mut piece = Piece::new(&self.grid, bounds);
        piece.add_side(&self.grid, center, from);
        piece.add_side(&self.grid, center, -to);
        if bounds.meets(self.view) {
            self.add_piece(&piece, Some(Disc { center: center - NUDGE, radius }));
        }
    }

    /// Makes a disc the whole inside. Its edge must lie under the outline.
    pub fn fill_disc(&mut self, center: Point, radius: f64) {
        self.interior.disc = Some(Disc { center, radius });
    }

    /// Adds what lies between two circles; a whole disc unless `inner` is above 0.
    pub fn add_ring(&mut self, center: Point, inner: f64, outer: f64) {
        if !Bounds::around([center]).grown(outer).meets(self.view) {
            return;
        }
        let (center, Self { grid, outline, .. }) = (center - NUDGE, self);
        let lines = grid.lines_between(center.y - outer, center.y + outer);
        vectorised!(simd => for strip in strips_of(&lines) {
            let (left, right) = Disc { center, radius: outer }.chords(grid, strip, simd);
            let mut right = right.only(lanes_of(&lines, strip));
            if inner > 0.0 {
                let (hole_left, hole_right) = Disc { center, radius: inner }.chords(grid, strip, simd);
                outline.add(strip, &Runs::new(hole_right, right), simd);
                right = right.min(hole_left);
            }
            outline.add(strip, &Runs::new(left, right), simd);
        });
    }
}

/// A closed path traced onto a region is the edge of its inside.
impl PathSink for Region<'_> {
    fn segment(&mut self, segment: &Segment) {
        self.interior.add_edge(&self.grid, segment.from, segment.to);
    }

    fn end(&mut self, start: Point, at: Point, _closed: bool) {
        self.interior.add_edge(&self.grid, at, start);
    }

    fn is_stopped(&self) -> bool {
        self.outline.overflowed || (self.halted)()
    }
}
