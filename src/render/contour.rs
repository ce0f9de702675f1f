//! Lines, Bézier curves and arcs laid end to end: a subpath of `path`, or a loop of a glyph.

use crate::base::geometry::{Point, atan2_degrees, rect_corners};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    pub start: Point,
    pub pieces: Vec<Piece>,
    /// Whether the pen goes back to the start. A fill does so in any case.
    pub is_closed: bool,
}

/// Starts where the piece before it ended, and ends on its last point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Line(Point),
    Quadratic([Point; 2]),
    Cubic([Point; 3]),
    Arc(Box<EllipticArc>, Point),
}

/// The points centre + u·a·cos θ + v·b·sin θ, as θ grows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EllipticArc {
    /// From the arc's start, so that moving the arc changes no arithmetic.
    pub to_center: Point,
    /// u and v, which are unit vectors at right angles.
    pub frame: [Point; 2],
    /// a and b.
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

    /// Each piece, after the point at which it starts.
    pub fn walk(&self) -> impl Iterator<Item = (Point, &Piece)> {
        [self.start].into_iter().chain(self.pieces.iter().map(Piece::end)).zip(&self.pieces)
    }

    /// The ends and control points of its pieces.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        [self.start].into_iter().chain(self.pieces.iter().flat_map(Piece::points).copied())
    }

    /// Each arc, after its centre.
    pub fn arcs(&self) -> impl Iterator<Item = (Point, &EllipticArc)> {
        self.walk().filter_map(|(from, piece)| piece.arc().map(|arc| (from + arc.to_center, arc)))
    }

    /// Points whose convex hull holds it.
    pub fn hull(&self) -> impl Iterator<Item = Point> {
        self.points().chain(self.arcs().flat_map(|(center, arc)| {
            let [u, v] = arc.axes();
            let corners = rect_corners(Point::new(-1.0, -1.0), Point::new(1.0, 1.0));
            corners.map(|corner| center + u * corner.x + v * corner.y)
        }))
    }
}

impl Piece {
    /// Its control points, and then its end.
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
    /// One of the four arcs of an ellipse that span a chord, as SVG chooses it. Radii that are too
    /// small grow until they do span it. `None` if the arc is as good as the chord.
    pub fn spanning(
        chord: Point,
        [a, b]: [f64; 2],
        slant: f64,
        is_large: bool,
        turns_towards_y: bool,
    ) -> Option<Self> {
        let u = Point::polar(1.0, if a == b { 0.0 } else { slant });
        let v = u.normal() * if turns_towards_y { 1.0 } else { -1.0 };
        // Divided by the radii, the ellipse is the unit circle. This leads from mid-chord to the start.
        let half = Point::new(chord.dot(u) / a, chord.dot(v) / b) / -2.0;
        let length = half.length();
        if a == 0.0 || b == 0.0 || length < 1e-11 {
            return None;
        }
        let (along, sin, growth) = (half / length, length.min(1.0), length.max(1.0));
        // The root would magnify the rounding errors of a half turn, and move its centre.
        let cos = if sin > 1.0 - 1e-13 { 0.0 } else { ((1.0 - sin) * (1.0 + sin)).sqrt() };
        let cos = if is_large { -cos } else { cos };
        let start = along * sin + along.normal() * cos;
        let (a, b, from) = (a * growth, b * growth, atan2_degrees(start.y, start.x));
        Some(Self {
            to_center: -(u * (a * start.x) + v * (b * start.y)),
            frame: [u, v],
            radii: [a, b],
            angles: (from, from + 2.0 * atan2_degrees(sin, cos)),
        })
    }

    /// u·a and v·b.
    pub fn axes(&self) -> [Point; 2] {
        [0, 1].map(|axis| self.frame[axis] * self.radii[axis])
    }
}
