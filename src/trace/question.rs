//! Restates a statement or a call with the values that it ran with, so that a worksheet's question
//! can be answered from the sheet.

use std::fmt::{Debug, Display};

use crate::base::geometry::{Point, atan2_degrees};
use crate::base::number::Number;
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::vocabulary;
use crate::raster::curve::bspline::BSpline;
use crate::render::contour::{Contour, Piece};
use crate::render::shape::{
    ColorSource, Dash, FractalCurve, Geometry, Oval, Part, Radius, RoundedRect, Shape, Style,
};

/// A longer question is cut short.
pub(super) const MAX_CHARACTERS: usize = 2000;
/// This many points or pieces of a path already exceed `MAX_CHARACTERS`.
const MAX_ITEMS: usize = MAX_CHARACTERS / 4;

/// A statement or call as a script would write it with literal values.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Question {
    /// The call, or the statement with its required clauses, such as `line (1, 1) to (8, 5)`.
    pub text: String,
    /// The optional clauses and the styles in force that can change the tables, such as
    /// `snap floor`. Those that have their default values are left out.
    pub clauses: Vec<String>,
    pub is_call: bool,
}

impl Question {
    pub fn of_call(function: &str, arguments: &str) -> Self {
        Self {
            text: cleaned(&format!("{function}({arguments})")),
            is_call: true,
            ..Self::default()
        }
    }

    /// Returns `None` for `clear`, whose table depends on no value.
    pub fn of_shape(shape: &Shape) -> Option<Self> {
        let spec = vocabulary::statement(shape.statement)?;
        let mut clauses = Clauses::default();
        let operands = operands(&shape.geometry, &mut clauses)?;
        match (&shape.color, &shape.geometry) {
            (None, _) => clauses.add("color", "none"),
            (Some(color), Geometry::Fill(_)) => clauses.add("color", color_source(color)),
            _ => {}
        }
        if let Some(fill) = &shape.fill {
            clauses.add("fill", color_source(fill));
        }
        add_style(&shape.style, &mut clauses);
        if let Geometry::Text(_) = shape.geometry {
            let default = Style::default();
            clauses.add_choice("font", shape.style.font, default.font);
            clauses.add_number("size", shape.style.size, default.size);
        }
        let accepted = clauses.0.iter().filter(|(name, _)| spec.clause(name).is_some());
        Some(Self {
            text: cleaned(&format!("{} {operands}", shape.statement)),
            clauses: accepted.map(|(name, value)| cleaned(&format!("{name} {value}"))).collect(),
            is_call: false,
        })
    }
}

fn cleaned(text: &str) -> String {
    printable(&shortened(text, MAX_CHARACTERS)).into_owned()
}

/// The name and the value of each clause.
#[derive(Default)]
struct Clauses(Vec<(&'static str, String)>);

impl Clauses {
    fn add(&mut self, name: &'static str, value: impl Display) {
        self.0.push((name, value.to_string()));
    }

    fn add_number(&mut self, name: &'static str, number: f64, default: f64) {
        if number != default {
            self.add(name, Number(number));
        }
    }

    /// Adds a choice unless it is the default. Its variant must be named after the script's word.
    fn add_choice<T: Debug + PartialEq>(&mut self, name: &'static str, choice: T, default: T) {
        if choice != default {
            self.add(name, format!("{choice:?}").to_lowercase());
        }
    }

    fn add_method<T: Debug + Default + PartialEq>(&mut self, method: Option<T>) {
        self.add_choice("using", method.unwrap_or_default(), T::default());
    }
}

/// Returns what must follow a statement's word, and adds the statement's optional clauses.
fn operands(geometry: &Geometry, clauses: &mut Clauses) -> Option<String> {
    Some(match *geometry {
        Geometry::Clear => return None,
        Geometry::Point(point) => point.to_string(),
        Geometry::Line { from, to, using } => {
            clauses.add_method(using);
            format!("{from} to {to}")
        }
        Geometry::Rect { from, to } => format!("{from} to {to}"),
        Geometry::RoundedRect(RoundedRect { from, to, radius }) => {
            format!("{from} to {to} radius {}", Number(radius))
        }
        Geometry::Polyline { ref points, using } => {
            clauses.add_method(using);
            list(points)
        }
        Geometry::Polygon { ref points, rule, using } => {
            clauses.add_method(using);
            clauses.add_choice("rule", rule, Default::default());
            list(points)
        }
        Geometry::Oval(oval) => oval_operands(oval, clauses),
        Geometry::Bezier { ref points, using } => {
            clauses.add_method(using);
            list(points)
        }
        Geometry::BSpline { ref points, degree, knots } => {
            clauses.add_choice("degree", degree, BSpline::default_degree(points.len()));
            clauses.add_choice("knots", knots, Default::default());
            list(points)
        }
        Geometry::Path { ref contours, rule } => {
            clauses.add_choice("rule", rule, Default::default());
            let commands: Vec<_> =
                contours.iter().flat_map(path_commands).take(MAX_ITEMS).collect();
            format!("\"{}\"", commands.join(" "))
        }
        Geometry::Fill(fill) => {
            if let Some(boundary) = fill.boundary {
                clauses.add("boundary", boundary.name_or_hex());
            }
            clauses.add_choice("connect", fill.connect.neighbours().len(), 4);
            clauses.add_choice("tolerance", fill.tolerance, 0);
            clauses.add_method(Some(fill.using));
            fill.seed.to_string()
        }
        Geometry::Text(ref text) => {
            clauses.add_choice("align", text.align, Default::default());
            clauses.add_choice("valign", text.valign, Default::default());
            let caption = shortened(&text.text, MAX_CHARACTERS);
            let caption = caption.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
            format!("{}, \"{caption}\"", text.at)
        }
        Geometry::Image(ref placed) => format!("{}, {}", placed.at, placed.image),
        Geometry::Fractal(FractalCurve { from, to, depth, using, .. }) => {
            clauses.add_method(using);
            format!("{from} to {to} depth {depth}")
        }
        Geometry::Gasket { corners, depth } => format!("{} depth {depth}", list(corners)),
    })
}

fn oval_operands(
    Oval { center, radius, part, using, step }: Oval,
    clauses: &mut Clauses,
) -> String {
    clauses.add_method(using);
    if let Some(step) = step {
        clauses.add("step", Number(step));
    }
    let outline = match radius {
        Radius::Circle(r) => format!("{center} radius {}", Number(r)),
        Radius::Ellipse(a, b) => format!("{center} radius {}", Point::new(a, b)),
    };
    match part {
        Part::Whole => outline,
        Part::Arc(sweep) | Part::Sector(sweep) => {
            format!("{outline} from {} to {}", Number(sweep.from), Number(sweep.to))
        }
    }
}

fn add_style(style: &Style, clauses: &mut Clauses) {
    let default = Style::default();
    clauses.add_number("width", style.width, default.width);
    clauses.add_choice("cap", style.cap, default.cap);
    clauses.add_choice("join", style.join, default.join);
    match &style.dash {
        Dash::Pattern(lengths) => {
            clauses.add("dash", format!("[{}]", list(lengths.iter().map(|&it| Number(it)))));
        }
        named => clauses.add_choice("dash", named, &default.dash),
    }
    clauses.add_choice("antialias", style.antialias, default.antialias);
    clauses.add_choice("snap", style.snap, default.snap);
    if style.is_exact {
        clauses.add("snap", "off");
    }
    clauses.add_choice("direction", style.direction, default.direction);
}

fn color_source(source: &ColorSource) -> String {
    match source {
        ColorSource::Color(color) => color.name_or_hex(),
        ColorSource::Paint(paint) => paint.to_string(),
    }
}

/// Returns a contour as commands of SVG path data.
fn path_commands(contour: &Contour) -> impl Iterator<Item = String> {
    let command = |letter: &str, points: &[Point]| {
        let pairs = points.iter().map(|point| format!(" {} {}", Number(point.x), Number(point.y)));
        letter.to_owned() + &pairs.collect::<String>()
    };
    let pieces = contour.pieces.iter().map(move |piece| match piece {
        Piece::Line(end) => command("L", &[*end]),
        Piece::Quadratic(points) => command("Q", points),
        Piece::Cubic(points) => command("C", points),
        Piece::Arc(arc, end) => {
            let [u, v] = arc.frame;
            let [a, b] = arc.radii.map(Number);
            let rotation = Number(atan2_degrees(u.y, u.x));
            let large_arc_flag = u8::from(arc.angles.1 - arc.angles.0 > 180.0);
            let sweep_flag = u8::from(u.cross(v) > 0.0);
            command(&format!("A {a} {b} {rotation} {large_arc_flag} {sweep_flag}"), &[*end])
        }
    });
    let close = contour.is_closed.then(|| "Z".to_owned());
    std::iter::once(command("M", &[contour.start])).chain(pieces).chain(close)
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().take(MAX_ITEMS).map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
