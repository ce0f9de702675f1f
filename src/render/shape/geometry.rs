//! The geometry of each drawing statement, before its transform.

use crate::base::color::Color;
use crate::base::geometry::Point;

/// The points and radii of a figure are within `limits::MAGNITUDE` before and after its
/// transform, and no list of points is empty. `using` is `None` unless the script named a method.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Geometry {
    /// Replaces every pixel inside the clip with the shape's colour, without blending.
    Clear,
    Point(Point),
    Line {
        from: Point,
        to: Point,
        using: Option<LineMethod>,
    },
    Polyline {
        points: Vec<Point>,
        using: Option<LineMethod>,
    },
    Rect {
        from: Point,
        to: Point,
    },
    /// A `polygon` or a `triangle`.
    Polygon {
        points: Vec<Point>,
        rule: FillRule,
        using: Option<LineMethod>,
    },
    Oval(Oval),
    Bezier {
        points: Vec<Point>,
        using: Option<BezierMethod>,
    },
    /// `degree` is at least 1, and less than the number of points.
    BSpline {
        points: Vec<Point>,
        degree: usize,
        knots: Knots,
    },
    Fill(SeedFill),
    Text {
        at: Point,
        text: String,
        align: Align,
    },
    Koch(FractalCurve),
    CCurve(FractalCurve),
    Gasket {
        corners: [Point; 3],
        depth: u32,
    },
}

/// A `circle`, `ellipse`, `arc` or `sector`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Oval {
    pub center: Point,
    pub radius: Radius,
    pub part: Part,
    pub using: Option<OvalMethod>,
    /// Above 0, and only with a naive method: pixels for `polynomial`, degrees for `trigonometric`.
    pub step: Option<f64>,
}

/// Never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Radius {
    Circle(f64),
    Ellipse(f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Whole,
    Arc(Sweep),
    Sector(Sweep),
}

/// The angles as written: any finite numbers of degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sweep {
    pub from: f64,
    pub to: f64,
}

impl Sweep {
    /// The starting angle, from 0° up to 360°.
    pub fn start(self) -> f64 {
        self.from.rem_euclid(360.0) % 360.0
    }

    /// How far the angle grows from the start: 0° to 360°, which is the whole outline.
    pub fn extent(self) -> f64 {
        // Rounding aside, 152.3 + 360 is a whole turn from 152.3, and 0.3 no turn from 0.1 * 3.
        const ALMOST_A_TURN: f64 = 360.0 - 1e-9;
        if self.to - self.from >= ALMOST_A_TURN {
            return 360.0;
        }
        let extent = (self.to % 360.0 - self.from % 360.0).rem_euclid(360.0);
        if extent >= ALMOST_A_TURN { 0.0 } else { extent }
    }
}

/// The `fill` statement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SeedFill {
    pub seed: Point,
    pub boundary: Option<Color>,
    pub connect: Connectivity,
    pub tolerance: u8,
    pub using: FillMethod,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FractalCurve {
    pub from: Point,
    pub to: Point,
    pub depth: u32,
    pub using: Option<LineMethod>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LineMethod {
    #[default]
    Bresenham,
    Midpoint,
    Dda,
    Direct,
    Wu,
}

/// `Bresenham` comes only from `circle`, and `Dda` never from `ellipse`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum OvalMethod {
    #[default]
    Midpoint,
    Bresenham,
    Dda,
    Polynomial,
    Trigonometric,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BezierMethod {
    #[default]
    Casteljau,
    /// Forward differences.
    Dda,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FillMethod {
    #[default]
    Span,
    Recursive,
}

/// Which points a polygon that crosses itself holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// Those from which a ray crosses an odd number of edges.
    #[default]
    EvenOdd,
    /// Those that the outline winds around.
    NonZero,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Knots {
    #[default]
    Clamped,
    Uniform,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Connectivity {
    #[default]
    Four,
    Eight,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Align {
    #[default]
    Left,
    Center,
    Right,
}
