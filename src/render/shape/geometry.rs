//! The geometry of each drawing statement, before its transform.

use std::sync::Arc;

use super::{PlacedImage, RoundedRect};
use crate::base::color::Color;
use crate::base::geometry::{Point, Radius, rect_corners};
use crate::raster::FillRule;
use crate::raster::curve::bspline::Knots;
use crate::raster::fill::Connectivity;
use crate::raster::fractal::{self, KOCH_PEAK, Segment};
use crate::render::contour::Contour;

/// What a drawing statement draws. Its points and radii are within `limits::MAGNITUDE` before and
/// after the transform, and no list of points is empty. `using` is `None` unless the script named a
/// method.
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
    RoundedRect(RoundedRect),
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
    /// A B-spline whose `degree` is at least 1, and less than the number of points.
    BSpline {
        points: Vec<Point>,
        degree: usize,
        knots: Knots,
    },
    /// A path with at least one contour, none of which is empty.
    Path {
        contours: Arc<[Contour]>,
        rule: FillRule,
    },
    Fill(SeedFill),
    Text(Text),
    Image(PlacedImage),
    Fractal(FractalCurve),
    Gasket {
        corners: [Point; 3],
        depth: u32,
    },
}

impl Geometry {
    /// Returns the points that define the shape: its corners, its control points or its centre.
    pub fn vertices(&self) -> Vec<Point> {
        match *self {
            Self::Clear => Vec::new(),
            Self::Point(at)
            | Self::Oval(Oval { center: at, .. })
            | Self::Fill(SeedFill { seed: at, .. })
            | Self::Image(PlacedImage { at, .. })
            | Self::Text(Text { at, .. }) => vec![at],
            Self::Line { from, to, .. } | Self::Fractal(FractalCurve { from, to, .. }) => {
                vec![from, to]
            }
            Self::Rect { from, to } | Self::RoundedRect(RoundedRect { from, to, .. }) => {
                rect_corners(from, to).into()
            }
            Self::Path { ref contours, .. } => contours.iter().flat_map(Contour::points).collect(),
            Self::Polyline { ref points, .. }
            | Self::Polygon { ref points, .. }
            | Self::Bezier { ref points, .. }
            | Self::BSpline { ref points, .. } => points.clone(),
            Self::Gasket { corners, .. } => corners.into(),
        }
    }

    /// Estimates the shape's size, as a number of points or characters.
    pub fn point_count(&self) -> usize {
        match self {
            Self::Clear | Self::Point(_) | Self::Fill(_) | Self::Image(_) => 1,
            Self::Line { .. } | Self::Rect { .. } | Self::Oval(_) => 4,
            Self::Polyline { points, .. }
            | Self::Polygon { points, .. }
            | Self::Bezier { points, .. }
            | Self::BSpline { points, .. } => points.len(),
            Self::RoundedRect(_) => 8,
            // A piece takes the memory of about four points.
            Self::Path { contours, .. } => contours.iter().map(|it| 4 * it.pieces.len() + 3).sum(),
            Self::Text(text) => text.text.len(),
            Self::Fractal(_) | Self::Gasket { .. } => 3,
        }
    }

    /// Returns whether the script named a one-pixel algorithm for the outline, with `using`.
    #[inline]
    pub fn names_a_method(&self) -> bool {
        match self {
            Self::Line { using, .. }
            | Self::Polyline { using, .. }
            | Self::Polygon { using, .. }
            | Self::Fractal(FractalCurve { using, .. }) => using.is_some(),
            Self::Oval(oval) => oval.using.is_some(),
            Self::Bezier { using, .. } => using.is_some(),
            Self::Clear
            | Self::Point(_)
            | Self::Rect { .. }
            | Self::RoundedRect(_)
            | Self::BSpline { .. }
            | Self::Path { .. }
            | Self::Fill(_)
            | Self::Text(_)
            | Self::Image(_)
            | Self::Gasket { .. } => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub at: Point,
    pub text: String,
    pub align: Align,
    pub valign: VerticalAlign,
}

/// A `circle`, `ellipse`, `arc` or `sector`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Oval {
    pub center: Point,
    pub radius: Radius,
    pub part: Part,
    pub using: Option<OvalMethod>,
    /// The increment of a naive method, above 0: pixels for `polynomial`, degrees for
    /// `trigonometric`.
    pub step: Option<f64>,
}

/// How much of an oval is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Whole,
    Arc(Sweep),
    Sector(Sweep),
}

impl Part {
    /// Returns the angles of an arc or sector, or `None` if it goes all the way round.
    pub fn partial_sweep(self) -> Option<Sweep> {
        match self {
            Self::Whole => None,
            Self::Arc(sweep) | Self::Sector(sweep) => (sweep.extent() < 360.0).then_some(sweep),
        }
    }
}

/// The start and end angles of an arc, as written: any finite numbers of degrees.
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

    /// The angle swept from the start, from 0° to a full 360°.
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
    pub kind: FractalKind,
    pub from: Point,
    pub to: Point,
    pub depth: u32,
    pub using: Option<LineMethod>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FractalKind {
    Koch,
    C,
}

impl FractalKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Koch => "koch",
            Self::C => "ccurve",
        }
    }

    /// Returns the number of line segments in the curve at a depth.
    pub fn segments(self, depth: u32) -> i64 {
        match self {
            Self::Koch => 1 << (2 * depth),
            Self::C => 1 << depth,
        }
    }

    pub fn generate(self, segment: Segment, visit: &mut impl FnMut(Segment) -> bool) {
        match self {
            Self::Koch => fractal::koch(segment, visit),
            Self::C => fractal::ccurve(segment, visit),
        }
    }

    /// Returns the corners of a rectangle that contains a segment's expansion to any depth.
    pub fn hull(self, segment: Segment) -> [Point; 4] {
        let (along, across) = match self {
            Self::Koch => ((0.0, 1.0), (-KOCH_PEAK, 0.0)),
            Self::C => ((-0.5, 1.5), (-0.25, 1.0)),
        };
        [(along.0, across.0), (along.1, across.0), (along.1, across.1), (along.0, across.1)]
            .map(|(along, across)| segment.place(along, across))
    }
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

impl LineMethod {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bresenham => "bresenham",
            Self::Midpoint => "midpoint",
            Self::Dda => "dda",
            Self::Direct => "direct",
            Self::Wu => "wu",
        }
    }

    pub fn is_antialiased(self) -> bool {
        match self {
            Self::Bresenham | Self::Midpoint | Self::Dda | Self::Direct => false,
            Self::Wu => true,
        }
    }
}

/// An algorithm for ovals. `Bresenham` comes only from `circle`, and `Dda` never from `ellipse`.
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Align {
    #[default]
    Left,
    Center,
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum VerticalAlign {
    #[default]
    Top,
    Middle,
    Baseline,
    Bottom,
}
