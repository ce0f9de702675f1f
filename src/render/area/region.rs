//! The part of the plane that a shape covers within one window: the union of the pieces of its
//! outline, and its inside.

use super::grid::Grid;
use super::interior::Interior;
use super::runs::Runs;
use super::{Bounds, PathSink, Sampling, Segment};
use crate::base::geometry::Point;
use crate::render::shape::FillRule;

/// Pixel centres often lie exactly on the edge of a piece, where rounding errors would decide.
/// Pieces are therefore sampled slightly towards +x and +y, at a slope that no edge is likely to
/// have. Of two opposite edges just one then counts, and pieces that meet leave no crack.
const NUDGE: Point = Point::new(2e-6, 1.236_068e-6);
/// Moving a shape by this settles its ties as if y grew the other way.
pub(crate) const MIRROR_TIES: Point = Point::new(0.0, 2.0 * NUDGE.y);
/// A distance that is too small to see but overrules the nudge, for shapes that should be symmetric.
pub(crate) const TIE_BREAK: f64 = 1e-5;

pub(crate) struct Region<'a> {
    pub(super) grid: Grid,
    pub(super) outline: Runs,
    pub(super) interior: Interior,
    view: Bounds,
    halted: &'a dyn Fn() -> bool,
}

/// The straight sides of a convex piece, which cut each line from the left and from the right.
#[derive(Default)]
struct Sides {
    /// A point of each side, and how much x grows with y.
    left: [(Point, f64); 3],
    right: [(Point, f64); 3],
    counts: (usize, usize),
}

impl Sides {
    /// The piece lies a quarter turn, from +x towards +y, from `direction`. A level side needs no
    /// entry, since the bounds of the piece stand in for it.
    #[inline]
    fn add(&mut self, through: Point, direction: Point) {
        if direction.y.abs() > 1e-12 {
            let (sides, count) = match direction.y < 0.0 {
                true => (&mut self.left, &mut self.counts.0),
                false => (&mut self.right, &mut self.counts.1),
            };
            sides[*count] = (through - NUDGE, direction.x / direction.y);
            *count += 1;
        }
    }

    #[inline]
    fn cut(&self, y: f64, (mut left, mut right): (f64, f64)) -> (f64, f64) {
        let x_on = |&(through, slope): &(Point, f64)| through.x + (y - through.y) * slope;
        for x in self.left[..self.counts.0].iter().map(x_on) {
            left = if x > left { x } else { left };
        }
        for x in self.right[..self.counts.1].iter().map(x_on) {
            right = if x < right { x } else { right };
        }
        (left, right)
    }

    /// Whether one side alone shuts the piece out of the view.
    fn exclude(&self, view: Bounds) -> bool {
        let xs = |&(through, slope): &(Point, f64)| {
            [view.min.y, view.max.y].map(|y| through.x + (y - through.y) * slope)
        };
        self.left[..self.counts.0].iter().map(xs).any(|[a, b]| a.min(b) > view.max.x)
            || self.right[..self.counts.1].iter().map(xs).any(|[a, b]| a.max(b) < view.min.x)
    }
}

impl<'a> Region<'a> {
    pub(super) fn new(grid: Grid, halted: &'a dyn Fn() -> bool) -> Self {
        let view = Bounds::of_window(grid.window);
        Self { grid, outline: Runs::new(grid.lines), interior: Interior::default(), view, halted }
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
        let bounds = Bounds::around(corners).moved(-NUDGE);
        let lines = self.grid.lines_between(bounds.min.y, bounds.max.y);
        if lines.is_empty() || !bounds.meets(self.view) {
            return;
        }
        let twice_area = (corners[2] - corners[0]).cross(corners[N - 1] - corners[1]);
        if twice_area == 0.0 {
            return;
        }
        let mut sides = Sides::default();
        for (i, &corner) in corners.iter().enumerate() {
            sides.add(corner, (corners[(i + 1) % N] - corner) * twice_area.signum());
        }
        if lines.len() > 32 && sides.exclude(self.view) {
            return;
        }
        for line in lines {
            self.add_run(line, sides.cut(self.grid.y_of(line), (bounds.min.x, bounds.max.x)));
        }
        self.outline.keep_small();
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
        let mut sides = Sides::default();
        sides.add(center, from);
        sides.add(center, -to);
        if !bounds.meets(self.view) || sides.exclude(self.view) {
            return;
        }
        let center = center - NUDGE;
        for line in self.grid.lines_between(bounds.min.y, bounds.max.y) {
            let y = self.grid.y_of(line);
            let half = half_chord(radius, y - center.y);
            let chord = ((center.x - half).max(bounds.min.x), (center.x + half).min(bounds.max.x));
            self.add_run(line, sides.cut(y, chord));
        }
        self.outline.keep_small();
    }

    /// Adds what lies between two circles; a whole disc unless `inner` is above 0.
    pub fn add_ring(&mut self, center: Point, inner: f64, outer: f64) {
        if !Bounds::around([center]).grown(outer).meets(self.view) {
            return;
        }
        let center = center - NUDGE;
        for line in self.grid.lines_between(center.y - outer, center.y + outer) {
            let rise = self.grid.y_of(line) - center.y;
            let (near, far) = (half_chord(inner.max(0.0), rise), half_chord(outer, rise));
            self.add_run(line, (center.x - far, center.x - near));
            self.add_run(line, (center.x + near, center.x + far));
        }
        self.outline.keep_small();
    }

    #[inline]
    fn add_run(&mut self, line: usize, (left, right): (f64, f64)) {
        self.outline.add(line, (self.grid.place_of(left), self.grid.place_of(right)));
    }
}

/// Half the width of a disc at `rise` from its centre.
#[inline]
fn half_chord(radius: f64, rise: f64) -> f64 {
    ((radius - rise) * (radius + rise)).max(0.0).sqrt()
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
