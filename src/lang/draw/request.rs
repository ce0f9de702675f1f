//! Gathers the arguments of one command, and makes its geometry.

#![deny(clippy::wildcard_enum_match_arm)]

use std::sync::Arc;

use super::argument::Argument;
use crate::base::color::Color;
use crate::base::geometry::{Point, Snap};
use crate::lang::fault::Fault;
use crate::lang::vocabulary::{Choice, Effect, StatementSpec, Values, Verb};
use crate::raster::curve::bspline::BSpline;
use crate::render::contour::Contour;
use crate::render::shape::{
    Align, BezierMethod, ColorSource, Connectivity, Dash, FillMethod, FillRule, Font, FractalCurve,
    FractalKind, Geometry, Image, Knots, LineMethod, Origin, Oval, OvalMethod, Part, PlacedImage,
    Radius, RoundedRect, SeedFill, Style, Sweep, Text, VerticalAlign,
};

/// The colour and style that the style statements set.
#[derive(Clone)]
pub(in crate::lang) struct GraphicsState {
    pub color: Option<ColorSource>,
    pub style: Arc<Style>,
    /// Whether the script has set `antialias`. Until it does, outline text is anti-aliased.
    pub antialias_is_explicit: bool,
}

/// The arguments of one command. The compiler has checked that all required ones get added.
pub(in crate::lang) struct Request<'a> {
    /// The current graphics state, with the command's clauses applied.
    pub graphics: GraphicsState,
    pub points: &'a mut Vec<Point>,
    pub clauses: Clauses,
}

/// The arguments of a command besides its points and style.
#[derive(Default)]
pub(in crate::lang) struct Clauses {
    /// The last two plain numbers.
    pub numbers: [f64; 2],
    pub fill: Option<ColorSource>,
    pub background: Option<Color>,
    pub origin: Option<Origin>,
    pub around: Point,
    pub fps: Option<f64>,
    text: Box<str>,
    image: Option<Arc<Image>>,
    contours: Option<Arc<[Contour]>>,
    radius: Option<Radius>,
    sweep: (f64, f64),
    step: Option<f64>,
    depth: u32,
    degree: Option<usize>,
    boundary: Option<Color>,
    connect: Connectivity,
    tolerance: u8,
    rule: FillRule,
    knots: Knots,
    align: Align,
    valign: VerticalAlign,
    line_method: Option<LineMethod>,
    oval_method: Option<OvalMethod>,
    bezier_method: Option<BezierMethod>,
    fill_method: FillMethod,
}

impl Request<'_> {
    #[inline]
    pub fn add(&mut self, argument: &Argument) {
        let clauses = &mut self.clauses;
        match *argument {
            Argument::Point(point) => self.points.push(point),
            Argument::Points(ref points) => self.points.extend_from_slice(points),
            Argument::Number(number) => clauses.numbers = [clauses.numbers[1], number],
            Argument::Text(ref text) => clauses.text.clone_from(text),
            Argument::Path(ref contours) => {
                self.points.extend(contours.first().map(|contour| contour.start));
                clauses.contours = Some(Arc::clone(contours));
            }
            Argument::Typeface(ref face) => {
                let style = self.style();
                style.font = Font::Outline;
                style.font_file = Some(Arc::clone(face));
            }
            Argument::Image(ref image) => {
                clauses.image = Some(image.clone());
                self.graphics.color = None;
            }
            Argument::Color(ref source) => self.graphics.color = source.clone(),
            Argument::Fill(ref source) => clauses.fill = source.clone(),
            Argument::Background(color) => clauses.background = Some(color),
            Argument::Boundary(color) => clauses.boundary = Some(color),
            Argument::Radius(radius) => clauses.radius = Some(radius),
            Argument::From(angle) => clauses.sweep.0 = angle,
            Argument::To(angle) => clauses.sweep.1 = angle,
            Argument::Step(step) => clauses.step = Some(step),
            Argument::Depth(depth) => clauses.depth = depth,
            Argument::Degree(degree) => clauses.degree = Some(degree),
            Argument::Connect(connect) => clauses.connect = connect,
            Argument::Tolerance(tolerance) => clauses.tolerance = tolerance,
            Argument::Around(point) => clauses.around = point,
            Argument::Fps(fps) => clauses.fps = Some(fps),
            Argument::Width(width) => self.style().width = width,
            Argument::Size(size) => self.style().size = size,
            Argument::Dash(ref dash) => self.style().dash = dash.clone(),
            Argument::Choice(choice) => self.choose(choice),
        }
    }

    fn choose(&mut self, choice: Choice) {
        let clauses = &mut self.clauses;
        match choice {
            Choice::Origin(origin) => clauses.origin = Some(origin),
            Choice::Line(method) => clauses.line_method = Some(method),
            Choice::Oval(method) => clauses.oval_method = Some(method),
            Choice::Bezier(method) => clauses.bezier_method = Some(method),
            Choice::Fill(method) => clauses.fill_method = method,
            Choice::Rule(rule) => clauses.rule = rule,
            Choice::Knots(knots) => clauses.knots = knots,
            Choice::Align(align) => clauses.align = align,
            Choice::VerticalAlign(valign) => clauses.valign = valign,
            Choice::Cap(cap) => self.style().cap = cap,
            Choice::Join(join) => self.style().join = join,
            Choice::Solid => self.style().dash = Dash::Solid,
            Choice::Dashed => self.style().dash = Dash::Dashed,
            Choice::Dotted => self.style().dash = Dash::Dotted,
            Choice::Antialias(antialias) => {
                self.style().antialias = antialias;
                self.graphics.antialias_is_explicit = true;
            }
            Choice::Mode(mode) => self.style().mode = mode,
            Choice::Snap(snap) => {
                let style = self.style();
                style.snap = snap;
                style.is_exact = false;
            }
            Choice::SnapOff => {
                let style = self.style();
                style.snap = Snap::Round;
                style.is_exact = true;
            }
            Choice::Direction(direction) => self.style().direction = direction,
            Choice::Font(font) => {
                let style = self.style();
                style.font = font;
                style.font_file = None;
            }
        }
    }

    fn style(&mut self) -> &mut Style {
        Arc::make_mut(&mut self.graphics.style)
    }

    /// Makes the geometry of a drawing statement whose points have passed `check_point_count`.
    #[inline]
    pub fn geometry(&mut self, verb: Verb) -> Result<Geometry, Fault> {
        let Self { points, clauses, .. } = self;
        let using = clauses.line_method;
        let sweep = Sweep { from: clauses.sweep.0, to: clauses.sweep.1 };
        let curve = |kind, depth| {
            Geometry::Fractal(FractalCurve { kind, from: points[0], to: points[1], depth, using })
        };
        Ok(match verb {
            Verb::Point => Geometry::Point(points[0]),
            Verb::Line => Geometry::Line { from: points[0], to: points[1], using },
            Verb::Rect => clauses.rect(points[0], points[1]),
            Verb::Polyline => Geometry::Polyline { points: points.to_vec(), using },
            Verb::Polygon => {
                Geometry::Polygon { points: points.to_vec(), rule: clauses.rule, using }
            }
            Verb::Circle | Verb::Ellipse => clauses.oval(points[0], Part::Whole),
            Verb::Arc => clauses.oval(points[0], Part::Arc(sweep)),
            Verb::Sector => clauses.oval(points[0], Part::Sector(sweep)),
            Verb::Bezier => {
                Geometry::Bezier { points: points.to_vec(), using: clauses.bezier_method }
            }
            Verb::BSpline => Geometry::BSpline {
                points: points.to_vec(),
                degree: clauses.degree(points.len())?,
                knots: clauses.knots,
            },
            Verb::Path => Geometry::Path {
                contours: clauses.contours.take().unwrap_or_default(),
                rule: clauses.rule,
            },
            Verb::Fill => Geometry::Fill(SeedFill {
                seed: points[0],
                boundary: clauses.boundary,
                connect: clauses.connect,
                tolerance: clauses.tolerance,
                using: clauses.fill_method,
            }),
            Verb::Text => Geometry::Text(Text {
                at: points[0],
                text: std::mem::take(&mut clauses.text).into(),
                align: clauses.align,
                valign: clauses.valign,
            }),
            Verb::Image => Geometry::Image(PlacedImage {
                at: points[0],
                image: clauses.image.take().expect("the statement requires one"),
            }),
            Verb::Koch => curve(FractalKind::Koch, clauses.depth),
            Verb::CCurve => curve(FractalKind::C, clauses.depth),
            Verb::Gasket => Geometry::Gasket {
                corners: [points[0], points[1], points[2]],
                depth: clauses.depth,
            },
            Verb::Clear => Geometry::Clear,
            Verb::Canvas
            | Verb::Animate
            | Verb::Seed
            | Verb::Translate
            | Verb::Rotate
            | Verb::Scale
            | Verb::Shear
            | Verb::Reflect
            | Verb::Transform
            | Verb::Clip
            | Verb::Print
            | Verb::Assert
            | Verb::Style => unreachable!("{verb:?} draws nothing"),
        })
    }
}

impl Clauses {
    /// Returns the plain number of a statement that takes one, such as `rotate`.
    pub fn number(&self) -> f64 {
        self.numbers[1]
    }

    #[inline]
    fn rect(&self, from: Point, to: Point) -> Geometry {
        let max_radius = || (to.x - from.x).abs().min((to.y - from.y).abs()) / 2.0;
        match self.radius.map(|radius| radius.semi_axes().0.min(max_radius())) {
            Some(radius) if radius > 0.0 => Geometry::RoundedRect(RoundedRect { from, to, radius }),
            _ => Geometry::Rect { from, to },
        }
    }

    fn oval(&self, center: Point, part: Part) -> Geometry {
        let radius = self.radius.unwrap_or(Radius::Circle(0.0));
        let using = self.oval_method;
        // A loop that compares algorithms may give `step` to all of them.
        Geometry::Oval(Oval {
            center,
            radius,
            part,
            using,
            step: self.step.filter(|_| takes_step(using)),
        })
    }

    fn degree(&self, points: usize) -> Result<usize, Fault> {
        match self.degree {
            Some(degree) if degree >= points => Err(Fault::new(
                format!("a B-spline of degree {degree} needs at least {} points", degree + 1),
                format!("this has {points}"),
                "add points, or lower the degree",
            )),
            degree => Ok(degree.unwrap_or(BSpline::default_degree(points))),
        }
    }
}

/// Returns whether a circle or ellipse algorithm has a `step` clause.
pub(in crate::lang) fn takes_step(using: Option<OvalMethod>) -> bool {
    match using.unwrap_or_default() {
        OvalMethod::Polynomial | OvalMethod::Trigonometric => true,
        OvalMethod::Midpoint | OvalMethod::Bresenham | OvalMethod::Dda => false,
    }
}

/// Checks how many points a statement has. An empty list passes: the clipping functions return one
/// when there is nothing to draw.
#[inline]
pub(in crate::lang) fn check_point_count(
    statement: &StatementSpec,
    count: usize,
) -> Result<(), Fault> {
    let (least, most) = match statement.values {
        Values::Segment => (2, 2),
        Values::Points { least, most } => (least, most),
        Values::Fixed(_) | Values::Any => return Ok(()),
    };
    if (least..=most).contains(&count) || (count == 0 && statement.verb.effect() == Effect::Drawing)
    {
        return Ok(());
    }
    let at_least = if least == most { "" } else { "at least " };
    Err(Fault::new(
        format!("`{}` needs {at_least}{least} points", statement.name),
        format!("this has {count}"),
        statement.usage(),
    ))
}
