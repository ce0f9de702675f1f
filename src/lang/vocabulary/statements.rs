//! The statements that are a word, its values, and then clauses.

use super::clauses::{self as c, Parameter};

#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "its prose is for the editor"))]
pub(crate) struct StatementSpec {
    pub name: &'static str,
    pub verb: Verb,
    /// The shortest way to write it. `A`, `B`, `C` and `P` stand for points.
    pub form: &'static str,
    pub values: Values,
    pub required: &'static [&'static Parameter],
    pub optional: &'static [&'static Parameter],
    /// The style clauses that can affect it.
    pub style: &'static [&'static Parameter],
    pub summary: &'static str,
    /// A whole script.
    pub example: &'static str,
}

/// What a statement does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Line,
    Circle,
    Point,
    Polygon,
    Rect,
    Polyline,
    Ellipse,
    Arc,
    Sector,
    Bezier,
    BSpline,
    Fill,
    Text,
    Koch,
    CCurve,
    Gasket,
    Clear,
    Canvas,
    Animate,
    Seed,
    Translate,
    Rotate,
    Scale,
    Shear,
    Reflect,
    Clip,
    Print,
    Assert,
    Style,
}

/// What comes between a statement's word and its clauses.
#[derive(Debug)]
pub(crate) enum Values {
    /// These, with commas between.
    Fixed(&'static [&'static Parameter]),
    /// `A to B`, or one list of two points.
    Segment,
    /// Points with commas between, or one list of them.
    Points { least: usize, most: usize },
    /// Values of any type.
    Any,
}

impl StatementSpec {
    /// Every clause that it takes.
    pub fn clauses(&self) -> impl Iterator<Item = &'static Parameter> + Clone + use<> {
        let to: &[&Parameter] =
            if matches!(self.values, Values::Segment) { &[&c::TO_POINT] } else { &[] };
        to.iter().chain(self.required).chain(self.optional).chain(self.style).copied()
    }

    pub fn clause(&self, typed: &str) -> Option<&'static Parameter> {
        self.clauses().find(|clause| super::spells(typed, clause.name))
    }

    /// The hint that shows how the statement is written.
    pub fn usage(&self) -> String {
        format!("the form is `{}`, as in `{}`", self.form, self.example)
    }

    /// A style clause as a statement of its own.
    const fn style(
        clause: &'static [&'static Parameter; 1],
        form: &'static str,
        example: &'static str,
    ) -> Self {
        let (name, summary, values) = (clause[0].name, clause[0].summary, Values::Fixed(clause));
        Self { name, verb: Verb::Style, form, values, style: c::STYLE, summary, example, ..PLAIN }
    }
}

const PLAIN: StatementSpec = StatementSpec {
    name: "",
    verb: Verb::Style,
    form: "",
    values: Values::Any,
    required: &[],
    optional: &[],
    style: &[],
    summary: "",
    example: "",
};
const PEN: &[&Parameter] =
    &[&c::COLOR, &c::WIDTH, &c::CAP, &c::JOIN, &c::DASH, &c::ANTIALIAS, &c::SNAP];
/// For outlines that have no corners to join.
const SMOOTH_PEN: &[&Parameter] =
    &[&c::COLOR, &c::WIDTH, &c::CAP, &c::DASH, &c::ANTIALIAS, &c::SNAP];

/// Words are looked up in order, so the commonest come first.
pub(crate) static STATEMENTS: &[StatementSpec] = &[
    StatementSpec {
        name: "line",
        verb: Verb::Line,
        form: "line A to B",
        values: Values::Segment,
        optional: &[&c::USING_LINE],
        style: SMOOTH_PEN,
        summary: "Draws a straight line, both ends included.",
        example: "line (10, 10) to (90, 40) using dda",
        ..PLAIN
    },
    StatementSpec {
        name: "circle",
        verb: Verb::Circle,
        form: "circle C radius R",
        values: Values::Fixed(&[&c::CENTER]),
        required: &[&c::RADIUS],
        optional: &[&c::FILL, &c::USING_CIRCLE, &c::STEP],
        style: SMOOTH_PEN,
        summary: "Draws a circle around C.",
        example: "circle (50, 50) radius 20 fill gold",
    },
    StatementSpec {
        name: "point",
        verb: Verb::Point,
        form: "point P",
        values: Values::Fixed(&[&c::POSITION]),
        style: &[&c::COLOR, &c::WIDTH, &c::ANTIALIAS, &c::SNAP],
        summary: "Paints one pixel, or a dot as wide as the pen.",
        example: "point (10, 20) color red",
        ..PLAIN
    },
    StatementSpec {
        name: "triangle",
        verb: Verb::Polygon,
        form: "triangle A, B, C",
        values: Values::Points { least: 3, most: 3 },
        optional: &[&c::FILL, &c::RULE, &c::USING_LINE],
        style: PEN,
        summary: "Draws a triangle.",
        example: "triangle (10, 80), (50, 10), (90, 80) fill gold",
        ..PLAIN
    },
    StatementSpec {
        name: "rect",
        verb: Verb::Rect,
        form: "rect A to B",
        values: Values::Segment,
        optional: &[&c::FILL],
        style: PEN,
        summary: "Draws the rectangle with opposite corners A and B, both included.",
        example: "rect (10, 10) to (90, 40) fill wheat",
        ..PLAIN
    },
    StatementSpec {
        name: "polygon",
        verb: Verb::Polygon,
        form: "polygon P, P, …",
        values: Values::Points { least: 1, most: usize::MAX },
        optional: &[&c::FILL, &c::RULE, &c::USING_LINE],
        style: PEN,
        summary: "Draws a closed outline through the points, and fills it by scan line.",
        example: "polygon (10, 10), (90, 20), (70, 80), (20, 60) fill teal",
        ..PLAIN
    },
    StatementSpec {
        name: "polyline",
        verb: Verb::Polyline,
        form: "polyline P, P, …",
        values: Values::Points { least: 1, most: usize::MAX },
        optional: &[&c::USING_LINE],
        style: PEN,
        summary: "Draws straight lines from each point to the next.",
        example: "polyline (10, 40), (30, 10), (50, 40), (70, 10)",
        ..PLAIN
    },
    StatementSpec {
        name: "ellipse",
        verb: Verb::Ellipse,
        form: "ellipse C radius (RX, RY)",
        values: Values::Fixed(&[&c::CENTER]),
        required: &[&c::RADII],
        optional: &[&c::FILL, &c::USING_ELLIPSE, &c::STEP],
        style: SMOOTH_PEN,
        summary: "Draws an ellipse around C.",
        example: "ellipse (50, 50) radius (40, 15)",
    },
    StatementSpec {
        name: "arc",
        verb: Verb::Arc,
        form: "arc C radius R from S to E",
        values: Values::Fixed(&[&c::CENTER]),
        required: &[&c::RADIUS_OR_RADII, &c::FROM_ANGLE, &c::TO_ANGLE],
        optional: &[&c::USING_ARC, &c::STEP],
        style: SMOOTH_PEN,
        summary: "Draws the part of a circle or ellipse that the angle sweeps as it grows from S to E.",
        example: "arc (50, 50) radius 30 from 0 to 135",
    },
    StatementSpec {
        name: "sector",
        verb: Verb::Sector,
        form: "sector C radius R from S to E",
        values: Values::Fixed(&[&c::CENTER]),
        required: &[&c::RADIUS_OR_RADII, &c::FROM_ANGLE, &c::TO_ANGLE],
        optional: &[&c::FILL, &c::USING_ARC, &c::STEP],
        style: PEN,
        summary: "Draws an arc with both its ends joined to the centre.",
        example: "sector (50, 50) radius 30 from 30 to 330 fill gold",
    },
    StatementSpec {
        name: "bezier",
        verb: Verb::Bezier,
        form: "bezier P, P, …",
        values: Values::Points { least: 2, most: usize::MAX },
        optional: &[&c::USING_BEZIER],
        style: SMOOTH_PEN,
        summary: "Draws the Bézier curve with these control points, of any degree.",
        example: "bezier (10, 80), (30, 0), (70, 100), (90, 20)",
        ..PLAIN
    },
    StatementSpec {
        name: "bspline",
        verb: Verb::BSpline,
        form: "bspline P, P, …",
        values: Values::Points { least: 2, most: usize::MAX },
        optional: &[&c::DEGREE, &c::KNOTS],
        style: PEN,
        summary: "Draws the B-spline with these control points.",
        example: "bspline (10, 80), (30, 0), (50, 90), (70, 0), (90, 80)",
        ..PLAIN
    },
    StatementSpec {
        name: "fill",
        verb: Verb::Fill,
        form: "fill P",
        values: Values::Fixed(&[&c::POSITION]),
        optional: &[&c::BOUNDARY, &c::CONNECT, &c::TOLERANCE, &c::USING_FILL],
        style: &[&c::COLOR, &c::SNAP],
        summary: "Floods the connected pixels that have the colour found at P.",
        example: "fill (50, 50) color tomato",
        ..PLAIN
    },
    StatementSpec {
        name: "text",
        verb: Verb::Text,
        form: "text P, VALUE",
        values: Values::Fixed(&[&c::POSITION, &c::CAPTION]),
        optional: &[&c::ALIGN],
        style: c::STYLE,
        summary: "Writes any value, with P at the top left of its first character as seen on screen.",
        example: "text (10, 10), \"Hello\" size 20",
        ..PLAIN
    },
    StatementSpec {
        name: "koch",
        verb: Verb::Koch,
        form: "koch A to B depth N",
        values: Values::Segment,
        required: &[&c::KOCH_DEPTH],
        optional: &[&c::USING_LINE],
        style: PEN,
        summary: "Draws a Koch curve, which turns −60° first.",
        example: "koch (10, 60) to (190, 60) depth 3",
    },
    StatementSpec {
        name: "ccurve",
        verb: Verb::CCurve,
        form: "ccurve A to B depth N",
        values: Values::Segment,
        required: &[&c::CCURVE_DEPTH],
        optional: &[&c::USING_LINE],
        style: PEN,
        summary: "Draws a Lévy C curve, which turns +45° first.",
        example: "ccurve (60, 30) to (140, 30) depth 8",
    },
    StatementSpec {
        name: "gasket",
        verb: Verb::Gasket,
        form: "gasket A, B, C depth N",
        values: Values::Points { least: 3, most: 3 },
        required: &[&c::GASKET_DEPTH],
        style: PEN,
        summary: "Draws a Sierpiński gasket, whose smallest triangles are filled in `color`.",
        example: "gasket (10, 90), (60, 5), (110, 90) depth 3",
        ..PLAIN
    },
    StatementSpec {
        name: "clear",
        verb: Verb::Clear,
        form: "clear COLOR",
        values: Values::Fixed(&[&c::NEW_COLOR]),
        summary: "Replaces every pixel inside the clip with a colour, without blending.",
        example: "clear navy",
        ..PLAIN
    },
    StatementSpec {
        name: "canvas",
        verb: Verb::Canvas,
        form: "canvas W, H",
        values: Values::Fixed(&[&c::CANVAS_WIDTH, &c::CANVAS_HEIGHT]),
        optional: &[&c::BACKGROUND, &c::ORIGIN],
        summary: "Sets the size of the picture, at most once and before any drawing. Without it: 640 by 480.",
        example: "canvas 320, 200 background black",
        ..PLAIN
    },
    StatementSpec {
        name: "animate",
        verb: Verb::Animate,
        form: "animate N",
        values: Values::Fixed(&[&c::FRAME_COUNT]),
        optional: &[&c::FPS],
        summary: "Runs the script once for each `frame` from 0 to N − 1.",
        example: "animate 60 fps 30",
        ..PLAIN
    },
    StatementSpec {
        name: "seed",
        verb: Verb::Seed,
        form: "seed N",
        values: Values::Fixed(&[&c::SEED]),
        summary: "Picks another sequence for `random`.",
        example: "seed 7",
        ..PLAIN
    },
    StatementSpec {
        name: "translate",
        verb: Verb::Translate,
        form: "translate (DX, DY)",
        values: Values::Fixed(&[&c::OFFSET]),
        summary: "Moves the shapes that follow.",
        example: "translate (40, 20)",
        ..PLAIN
    },
    StatementSpec {
        name: "rotate",
        verb: Verb::Rotate,
        form: "rotate ANGLE",
        values: Values::Fixed(&[&c::ANGLE]),
        optional: &[&c::AROUND],
        summary: "Turns the shapes that follow, in degrees from +x towards +y.",
        example: "rotate 30 around (50, 50)",
        ..PLAIN
    },
    StatementSpec {
        name: "scale",
        verb: Verb::Scale,
        form: "scale S",
        values: Values::Fixed(&[&c::FACTOR]),
        optional: &[&c::AROUND],
        summary: "Enlarges the shapes that follow by S, or by `(SX, SY)`. `width` stays in pixels.",
        example: "scale (2, 1)",
        ..PLAIN
    },
    StatementSpec {
        name: "shear",
        verb: Verb::Shear,
        form: "shear (KX, KY)",
        values: Values::Fixed(&[&c::SLANT]),
        optional: &[&c::AROUND],
        summary: "Slants the shapes that follow: x gains KX·y, and y gains KY·x.",
        example: "shear (0.5, 0)",
        ..PLAIN
    },
    StatementSpec {
        name: "reflect",
        verb: Verb::Reflect,
        form: "reflect A to B",
        values: Values::Segment,
        summary: "Mirrors the shapes that follow in the line through A and B.",
        example: "reflect (50, 0) to (50, 100)",
        ..PLAIN
    },
    StatementSpec {
        name: "clip",
        verb: Verb::Clip,
        form: "clip A to B",
        values: Values::Segment,
        summary: "Hides what lies outside a rectangle, both corners included. It follows the transform now in force, and clips intersect.",
        example: "clip (10, 10) to (90, 90)",
        ..PLAIN
    },
    StatementSpec {
        name: "print",
        verb: Verb::Print,
        form: "print VALUE, …",
        values: Values::Any,
        summary: "Writes its values to the terminal, joined by spaces.",
        example: "print \"half is\", 1 / 2",
        ..PLAIN
    },
    StatementSpec {
        name: "assert",
        verb: Verb::Assert,
        form: "assert CONDITION, MESSAGE",
        values: Values::Any,
        summary: "Stops the script with an error unless the condition holds. The message is optional.",
        example: "assert pixel((0, 0)) == white, \"the corner is untouched\"",
        ..PLAIN
    },
    StatementSpec::style(&[&c::COLOR], "color COLOR", "color red width 3"),
    StatementSpec::style(&[&c::WIDTH], "width W", "width 3"),
    StatementSpec::style(&[&c::CAP], "cap CHOICE", "cap round"),
    StatementSpec::style(&[&c::JOIN], "join CHOICE", "join bevel"),
    StatementSpec::style(&[&c::DASH], "dash PATTERN", "dash [6, 2, 1, 2]"),
    StatementSpec::style(&[&c::ANTIALIAS], "antialias CHOICE", "antialias on"),
    StatementSpec::style(&[&c::SNAP], "snap CHOICE", "snap floor"),
    StatementSpec::style(&[&c::FONT], "font CHOICE", "font stroke"),
    StatementSpec::style(&[&c::SIZE], "size N", "size 20"),
];
