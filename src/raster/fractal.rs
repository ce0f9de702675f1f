//! Fractals: each piece is replaced by smaller copies of itself, in real coordinates.
//!
//! Each function shows every piece to `visit`, in path order, and goes on to the smaller pieces
//! that replace it if `visit` returns true. Those of depth 0 are the ones to draw.

use crate::base::geometry::Point;

/// Visits the Koch curve. A segment becomes four, each a third as long: straight on, turned by
/// −60°, turned by +60°, and straight on again.
pub(crate) fn koch(segment: Segment, visit: &mut impl FnMut(Segment) -> bool) {
    let Segment { from: a, to: e, depth } = segment;
    if visit(segment) && depth > 0 {
        let third = (e - a) / 3.0;
        let (b, c, d) = (a + third, segment.place(0.5, -KOCH_PEAK), e - third);
        for (from, to) in [(a, b), (b, c), (c, d), (d, e)] {
            koch(Segment { from, to, depth: depth - 1 }, visit);
        }
    }
}

/// Visits the Lévy C curve. A segment becomes the two short sides of the right-angled isosceles
/// triangle that stands on it: first turned by +45°, then by −45°.
pub(crate) fn ccurve(segment: Segment, visit: &mut impl FnMut(Segment) -> bool) {
    let Segment { from: a, to: c, depth } = segment;
    if visit(segment) && depth > 0 {
        let b = segment.place(0.5, 0.5);
        for (from, to) in [(a, b), (b, c)] {
            ccurve(Segment { from, to, depth: depth - 1 }, visit);
        }
    }
}

/// Visits the Sierpiński gasket. The midpoints of a triangle's sides cut it into four, and the
/// three at the corners remain.
pub(crate) fn gasket(
    corners: [Point; 3],
    depth: u32,
    visit: &mut impl FnMut([Point; 3], u32) -> bool,
) {
    if visit(corners, depth) && depth > 0 {
        let [a, b, c] = corners;
        let (ab, bc, ca) = ((a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0);
        for corners in [[a, ab, ca], [ab, b, bc], [ca, bc, c]] {
            gasket(corners, depth - 1, visit);
        }
    }
}

/// The height of the peak over the middle of a segment: sin 60° / 3 = √3/6.
pub(crate) const KOCH_PEAK: f64 = 0.288_675_134_594_812_9;

/// The part of a curve between two of its vertices, with `depth` replacements still to come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
    pub depth: u32,
}

impl Segment {
    /// Returns the point `along` the segment and `across` it towards +90°, in units of its length.
    #[inline]
    pub fn place(self, along: f64, across: f64) -> Point {
        let run = self.to - self.from;
        self.from + run * along + run.normal() * across
    }
}
