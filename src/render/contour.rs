//! Lines, Bézier curves and arcs laid end to end: a subpath of `path`, or a loop of a glyph.

use crate::base::geometry::{Point, atan2_degrees, rect_corners};

/// A subpath: a start point, and the lines, curves and arcs that follow it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    pub start: Point,
    pub pieces: Vec<Piece>,
    /// Whether the outline returns to the start. A fill always does.
    pub is_closed: bool,
}

/// One segment of a contour. It starts where the previous one ended, and ends on its last point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Line(Point),
    Quadratic([Point; 2]),
    Cubic([Point; 3]),
    Arc(Box<EllipticArc>, Point),
}

/// An elliptical arc: the points centre + u·a·cos θ + v·b·sin θ, as θ grows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EllipticArc {
    /// The vector from the arc's start to its centre. Being relative, it is exact under
    /// translation.
    pub to_center: Point,
    /// The axes u and v, which are perpendicular unit vectors.
    pub frame: [Point; 2],
    /// The radii a and b.
    pub radii: [f64; 2],
    /// The first and the last θ in degrees, up to a turn apart.
    pub angles: (f64, f64),
}

impl Contour {
    pub fn new(start: Point) -> Self {
        Self { start, pieces: Vec::new(), is_closed: false }
    }

    pub fn end(&self) -> Point {
        self.pieces.last().map_or(self.start, Piece::end)
    }

    /// Returns each piece with its start point.
    pub fn walk(&self) -> impl Iterator<Item = (Point, &Piece)> {
        [self.start].into_iter().chain(self.pieces.iter().map(Piece::end)).zip(&self.pieces)
    }

    /// Returns the ends and control points of all the pieces.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        [self.start].into_iter().chain(self.pieces.iter().flat_map(Piece::points).copied())
    }

    /// Returns each arc with its centre.
    pub fn arcs(&self) -> impl Iterator<Item = (Point, &EllipticArc)> {
        self.walk().filter_map(|(from, piece)| piece.arc().map(|arc| (from + arc.to_center, arc)))
    }

    /// Returns points whose convex hull contains the contour.
    pub fn hull(&self) -> impl Iterator<Item = Point> {
        self.points().chain(self.arcs().flat_map(|(center, arc)| {
            let [u, v] = arc.axes();
            let corners = rect_corners(Point::new(-1.0, -1.0), Point::new(1.0, 1.0));
            corners.map(|corner| center + u * corner.x + v * corner.y)
        }))
    }
}

impl Piece {
    /// Returns the piece's control points, and then its end.
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Line(end) | Self::Arc(_, end) => std::slice::from_ref(end),
            Self::Quadratic(points) => points,
            Self::Cubic(points) => points,
        }
    }

    pub fn end(&self) -> Point {
        self.points()[self.points().len() - 1]
    }

    pub fn arc(&self) -> Option<&EllipticArc> {
        if let Self::Arc(arc, _) = self { Some(arc) } else { None }
    }
}

impl EllipticArc {
    /// Returns one of the four elliptical arcs that span a chord, as SVG chooses it. Radii that are
    /// too small are scaled up. Returns `None` if the arc degenerates to the chord.
    pub fn spanning(
        chord: Point,
        [a, b]: [f64; 2],
        slant: f64,
        is_large: bool,
        turns_towards_y: bool,
    ) -> Option<Self> {
        let u = Point::polar(1.0, if a == b { 0.0 } else { slant });
        let v = u.normal() * if turns_towards_y { 1.0 } else { -1.0 };
        // Divided by the radii, the ellipse is the unit circle. `half` is the vector
        // from the middle of the chord to the start.
        let half = Point::new(chord.dot(u) / a, chord.dot(v) / b) / -2.0;
        let length = half.length();
        if a == 0.0 || b == 0.0 || length < 1e-11 {
            return None;
        }
        let along = half / length;
        let sin = length.min(1.0);
        let growth = length.max(1.0);
        // The root would magnify the rounding errors of a half turn, and move its centre.
        let cos = if sin > 1.0 - 1e-13 { 0.0 } else { ((1.0 - sin) * (1.0 + sin)).sqrt() };
        let cos = if is_large { -cos } else { cos };
        let start = along * sin + along.normal() * cos;
        let a = a * growth;
        let b = b * growth;
        let from = atan2_degrees(start.y, start.x);
        Some(Self {
            to_center: -(u * (a * start.x) + v * (b * start.y)),
            frame: [u, v],
            radii: [a, b],
            angles: (from, from + 2.0 * atan2_degrees(sin, cos)),
        })
    }

    /// Returns the semi-axes u·a and v·b.
    pub fn axes(&self) -> [Point; 2] {
        [0, 1].map(|axis| self.frame[axis] * self.radii[axis])
    }
}
