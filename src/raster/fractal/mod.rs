//! Fractals: each piece is replaced by smaller copies of itself, in real coordinates.
//!
//! A generator shows every piece to a visitor, before the pieces that replace it and in path
//! order. Those of depth 0 are the ones to draw. Nothing is stored, whatever the depth.

pub(crate) mod ccurve;
pub(crate) mod gasket;
pub(crate) mod koch;

use std::ops::ControlFlow;

use crate::base::geometry::Point;

/// What a visitor wants after seeing a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    /// The smaller pieces that replace this one, if it has any.
    Enter,
    /// The piece after this one.
    Skip,
    Stop,
}

/// The part of a curve between two of its vertices, with `depth` replacements still to come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
    pub depth: u32,
}

/// A part of a gasket, with `depth` replacements still to come. It stays within its corners.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Triangle {
    pub corners: [Point; 3],
    pub depth: u32,
}

/// The fractals that replace a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Curve {
    Koch,
    C,
}

impl Curve {
    pub fn generate(
        self,
        segment: Segment,
        visit: &mut impl FnMut(Segment) -> Next,
    ) -> ControlFlow<()> {
        match self {
            Self::Koch => koch::generate(segment, visit),
            Self::C => ccurve::generate(segment, visit),
        }
    }

    /// The corners of a rectangle that holds all that becomes of a segment, at any depth.
    pub fn hull(self, segment: Segment) -> [Point; 4] {
        let (along, across) = match self {
            Self::Koch => koch::REACH,
            Self::C => ccurve::REACH,
        };
        [(along.0, across.0), (along.1, across.0), (along.1, across.1), (along.0, across.1)]
            .map(|(along, across)| segment.place(along, across))
    }
}

/// The least and greatest distance along a segment, then across it, as `Segment::place` takes them.
type Reach = ((f64, f64), (f64, f64));

impl Segment {
    /// The point `along` the segment and `across` it towards +90°, in units of its length.
    #[inline]
    fn place(self, along: f64, across: f64) -> Point {
        let run = self.to - self.from;
        self.from + run * along + Point::new(-run.y, run.x) * across
    }
}

impl Next {
    /// Breaks to stop, and otherwise says whether to replace a piece of this depth.
    #[inline]
    fn enters(self, depth: u32) -> ControlFlow<(), bool> {
        match self {
            Self::Stop => ControlFlow::Break(()),
            _ => ControlFlow::Continue(self == Self::Enter && depth > 0),
        }
    }
}
