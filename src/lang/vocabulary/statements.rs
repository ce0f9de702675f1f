//! The statements that are a word, its values, and then clauses.

use super::clauses::*;
use Values::{Any, Fixed, Points, Segment};

type Parameters = &'static [&'static Parameter];

/// The description of one command: its word, values, clauses and documentation.
#[derive(Debug)]
pub(crate) struct StatementSpec {
    pub name: &'static str,
    pub verb: Verb,
    /// The shortest way to write the statement. `A`, `B`, `C` and `P` stand for points.
    pub form: &'static str,
    pub values: Values,
    pub required: Parameters,
    pub optional: Parameters,
    /// The style clauses that can affect the statement.
    pub style: Parameters,
    pub summary: &'static str,
    /// A whole script that uses the statement.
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
    Path,
    Fill,
    Text,
    Image,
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
    Transform,
    Clip,
    Print,
    Assert,
    Style,
}

/// What a statement acts on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    Drawing,
    Style,
    /// The transform or the clip.
    Transform,
    /// The canvas, the output, or the run as a whole.
    Run,
}

impl Verb {
    #[inline]
    pub fn effect(self) -> Effect {
        use Verb::*;
        match self {
            Line | Circle | Point | Polygon | Rect | Polyline | Ellipse | Arc | Sector | Bezier
            | BSpline | Path | Fill | Text | Image | Koch | CCurve | Gasket | Clear => {
                Effect::Drawing
            }
            Style => Effect::Style,
            Translate | Rotate | Scale | Shear | Reflect | Transform | Clip => Effect::Transform,
            Canvas | Animate | Seed | Print | Assert => Effect::Run,
        }
    }
}

/// What comes between a statement's word and its clauses.
#[derive(Debug)]
pub(crate) enum Values {
    /// Exactly these values, with commas between.
    Fixed(Parameters),
    /// `A to B`, or one list of two points.
    Segment,
    /// Points with commas between, or one list of them.
    Points { least: usize, most: usize },
    /// Values of any type.
    Any,
}

impl StatementSpec {
    /// Returns every clause that the statement takes.
    pub fn clauses(&self) -> impl Iterator<Item = &'static Parameter> + Clone + use<> {
        let to: Parameters = if matches!(self.values, Segment) { &[&TO_POINT] } else { &[] };
        to.iter().chain(self.required).chain(self.optional).chain(self.style).copied()
    }

    pub fn clause(&self, lexeme: &str) -> Option<&'static Parameter> {
        self.clauses().find(|clause| super::spells(lexeme, clause.name))
    }

    /// Returns the hint that shows how the statement is written.
    pub fn usage(&self) -> String {
        super::usage(self.form, self.example)
    }

    const fn required(self, required: Parameters) -> Self {
        Self { required, ..self }
    }

    const fn optional(self, optional: Parameters) -> Self {
        Self { optional, ..self }
    }

    const fn style(self, style: Parameters) -> Self {
        Self { style, ..self }
    }

    const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }
}

const fn row(name: &'static str, verb: Verb, form: &'static str, values: Values) -> StatementSpec {
    let required = &[];
    let optional = &[];
    let style = &[];
    StatementSpec { name, verb, form, values, required, optional, style, summary: "", example: "" }
}

/// Makes the statement that sets a style clause.
const fn style_statement(
    clause: &'static [&'static Parameter; 1],
    form: &'static str,
) -> StatementSpec {
    row(clause[0].name, Verb::Style, form, Fixed(clause)).style(STYLE).summary(clause[0].summary)
}

const PEN: Parameters = &[&COLOR, &WIDTH, &CAP, &JOIN, &DASH, &ANTIALIAS, &MODE, &SNAP, &DIRECTION];
/// The style clauses for strokes that have no corners to join, and no straight lines.
const SMOOTH_PEN: Parameters = &[&COLOR, &WIDTH, &CAP, &DASH, &ANTIALIAS, &MODE, &SNAP];

/// Every command. Words are looked up in order, so the commonest come first.
pub(crate) static STATEMENTS: &[StatementSpec] = &[
    row("line", Verb::Line, "line A to B", Segment)
        .optional(&[&USING_LINE])
        .style(&[&COLOR, &WIDTH, &CAP, &DASH, &ANTIALIAS, &MODE, &SNAP, &DIRECTION])
        .summary("Draws a straight line, both ends included.")
        .example("line (10, 10) to (90, 40) using dda"),
    row("circle", Verb::Circle, "circle C radius R", Fixed(&[&CENTER]))
        .required(&[&RADIUS])
        .optional(&[&FILL, &USING_CIRCLE, &STEP])
        .style(SMOOTH_PEN)
        .summary("Draws a circle around C.")
        .example("circle (50, 50) radius 20 fill gold"),
    row("point", Verb::Point, "point P", Fixed(&[&POSITION]))
        .style(&[&COLOR, &WIDTH, &ANTIALIAS, &MODE, &SNAP])
        .summary("Paints one pixel, or a dot as wide as the pen.")
        .example("point (10, 20) color red"),
    row("triangle", Verb::Polygon, "triangle A, B, C", Points { least: 3, most: 3 })
        .optional(&[&CORNER_FILL, &RULE, &USING_LINE])
        .style(PEN)
        .summary("Draws a triangle. With `fill [red, lime, blue]`, its corners' colours are mixed across it.")
        .example("triangle (10, 80), (50, 10), (90, 80) fill gold"),
    row("rect", Verb::Rect, "rect A to B", Segment)
        .optional(&[&FILL, &CORNER_RADIUS])
        .style(PEN)
        .summary("Draws the rectangle with opposite corners A and B, both included.")
        .example("rect (10, 10) to (90, 40) fill wheat"),
    row("polygon", Verb::Polygon, "polygon P, P, …", Points { least: 1, most: usize::MAX })
        .optional(&[&FILL, &RULE, &USING_LINE])
        .style(PEN)
        .summary("Draws a closed outline through the points, and fills it by scan line.")
        .example("polygon (10, 10), (90, 20), (70, 80), (20, 60) fill teal"),
    row("polyline", Verb::Polyline, "polyline P, P, …", Points { least: 1, most: usize::MAX })
        .optional(&[&USING_LINE])
        .style(PEN)
        .summary("Draws straight lines from each point to the next.")
        .example("polyline (10, 40), (30, 10), (50, 40), (70, 10)"),
    row("ellipse", Verb::Ellipse, "ellipse C radius (RX, RY)", Fixed(&[&CENTER]))
        .required(&[&RADII])
        .optional(&[&FILL, &USING_ELLIPSE, &STEP])
        .style(SMOOTH_PEN)
        .summary("Draws an ellipse around C.")
        .example("ellipse (50, 50) radius (40, 15)"),
    row("arc", Verb::Arc, "arc C radius R from S to E", Fixed(&[&CENTER]))
        .required(&[&RADIUS_OR_RADII, &FROM_ANGLE, &TO_ANGLE])
        .optional(&[&FILL, &USING_ARC, &STEP])
        .style(SMOOTH_PEN)
        .summary(
            "Draws the part of a circle or ellipse that the angle sweeps as it grows from S to E.",
        )
        .example("arc (50, 50) radius 30 from 0 to 135"),
    row("sector", Verb::Sector, "sector C radius R from S to E", Fixed(&[&CENTER]))
        .required(&[&RADIUS_OR_RADII, &FROM_ANGLE, &TO_ANGLE])
        .optional(&[&FILL, &USING_ARC, &STEP])
        .style(PEN)
        .summary("Draws an arc with both its ends joined to the centre.")
        .example("sector (50, 50) radius 30 from 30 to 330 fill gold"),
    row("bezier", Verb::Bezier, "bezier P, P, …", Points { least: 2, most: usize::MAX })
        .optional(&[&FILL, &USING_BEZIER])
        .style(SMOOTH_PEN)
        .summary("Draws the Bézier curve with these control points, of any degree.")
        .example("bezier (10, 80), (30, 0), (70, 100), (90, 20)"),
    row("bspline", Verb::BSpline, "bspline P, P, …", Points { least: 2, most: usize::MAX })
        .optional(&[&FILL, &DEGREE, &KNOTS])
        .style(&[&COLOR, &WIDTH, &CAP, &JOIN, &DASH, &ANTIALIAS, &MODE, &SNAP])
        .summary("Draws the B-spline with these control points.")
        .example("bspline (10, 80), (30, 0), (50, 90), (70, 0), (90, 80)"),
    row("path", Verb::Path, "path DATA", Fixed(&[&PATH_DATA]))
        .optional(&[&FILL, &RULE])
        .style(PEN)
        .summary(
            "Draws a string of SVG path data: `M` moves; `L`, `H` and `V` are lines; `C`, `S`, `Q` \
             and `T` are Bézier curves; `A` is an arc; and `Z` closes. Small letters are relative. \
             For an icon from an SVG file, first write `snap off` and `translate (-0.5, -0.5)`.",
        )
        .example("path \"M 10 80 Q 50 0 90 80 Z\" fill gold"),
    row("fill", Verb::Fill, "fill P", Fixed(&[&POSITION]))
        .optional(&[&BOUNDARY, &CONNECT, &TOLERANCE, &USING_FILL])
        .style(&[&COLOR, &MODE, &SNAP])
        .summary("Floods the connected pixels that have the colour found at P.")
        .example("fill (50, 50) color tomato"),
    row("text", Verb::Text, "text P, VALUE", Fixed(&[&POSITION, &CAPTION]))
        .optional(&[&ALIGN, &VALIGN])
        .style(STYLE)
        .summary("Writes any value, with P at the top left of its first character as seen on screen.")
        .example("text (10, 10), \"Hello\" size 20"),
    row("image", Verb::Image, "image P, IMAGE", Fixed(&[&POSITION, &PICTURE]))
        .style(&[&ANTIALIAS, &MODE, &SNAP])
        .summary(
            "Draws an image, with its top left pixel at P as seen on screen. `scale` makes each pixel a block. \
             Under `snap off`, it is exactly the rectangle from P to P + (width, height).",
        )
        .example("image (10, 10), sprite([\".#.\", \"###\"], \"#\", red)"),
    row("koch", Verb::Koch, "koch A to B depth N", Segment)
        .required(&[&KOCH_DEPTH])
        .optional(&[&USING_LINE])
        .style(PEN)
        .summary("Draws a Koch curve, which turns −60° first.")
        .example("koch (10, 60) to (190, 60) depth 3"),
    row("ccurve", Verb::CCurve, "ccurve A to B depth N", Segment)
        .required(&[&CCURVE_DEPTH])
        .optional(&[&USING_LINE])
        .style(PEN)
        .summary("Draws a Lévy C curve, which turns +45° first.")
        .example("ccurve (60, 30) to (140, 30) depth 8"),
    row("gasket", Verb::Gasket, "gasket A, B, C depth N", Points { least: 3, most: 3 })
        .required(&[&GASKET_DEPTH])
        .style(PEN)
        .summary("Draws a Sierpiński gasket, whose smallest triangles are filled in `color`.")
        .example("gasket (10, 90), (60, 5), (110, 90) depth 3"),
    row("clear", Verb::Clear, "clear COLOR", Fixed(&[&NEW_COLOR]))
        .summary("Replaces every pixel inside the clip with a colour or a paint, without blending.")
        .example("clear navy"),
    row("canvas", Verb::Canvas, "canvas W, H", Fixed(&[&CANVAS_WIDTH, &CANVAS_HEIGHT]))
        .optional(&[&BACKGROUND, &ORIGIN])
        .summary(
            "Sets the size of the picture, at most once and before any drawing. Without it: 640 \
             by 480.",
        )
        .example("canvas 320, 200 background black"),
    row("animate", Verb::Animate, "animate N", Fixed(&[&FRAME_COUNT]))
        .optional(&[&FPS])
        .summary("Runs the script once for each `frame` from 0 to N − 1.")
        .example("animate 60 fps 30"),
    row("seed", Verb::Seed, "seed N", Fixed(&[&SEED]))
        .summary("Picks another sequence for `random`.")
        .example("seed 7"),
    row("translate", Verb::Translate, "translate (DX, DY)", Fixed(&[&OFFSET]))
        .summary("Moves the shapes that follow.")
        .example("translate (40, 20)"),
    row("rotate", Verb::Rotate, "rotate ANGLE", Fixed(&[&ANGLE]))
        .optional(&[&AROUND])
        .summary("Turns the shapes that follow, in degrees from +x towards +y.")
        .example("rotate 30 around (50, 50)"),
    row("scale", Verb::Scale, "scale S", Fixed(&[&FACTOR]))
        .optional(&[&AROUND])
        .summary("Enlarges the shapes that follow by S, or by `(SX, SY)`. `width` stays in pixels.")
        .example("scale (2, 1)"),
    row("shear", Verb::Shear, "shear (KX, KY)", Fixed(&[&SLANT]))
        .optional(&[&AROUND])
        .summary("Slants the shapes that follow: x gains KX·y, and y gains KY·x.")
        .example("shear (0.5, 0)"),
    row("reflect", Verb::Reflect, "reflect A to B", Segment)
        .summary("Mirrors the shapes that follow in the line through A and B.")
        .example("reflect (50, 0) to (50, 100)"),
    row("transform", Verb::Transform, "transform MATRIX", Fixed(&[&MATRIX]))
        .summary("Applies a 3×3 matrix, whose last row is 0, 0, 1, to the shapes that follow.")
        .example("transform translation((40, 20)) * rotation(30)"),
    row("clip", Verb::Clip, "clip A to B", Segment)
        .summary(
            "Hides what lies outside a rectangle, both corners included. It follows the \
             transform now in force, and clips intersect.",
        )
        .example("clip (10, 10) to (90, 90)"),
    row("print", Verb::Print, "print VALUE, …", Any)
        .summary("Writes its values to the terminal, joined by spaces.")
        .example("print \"half is\", 1 / 2"),
    row("assert", Verb::Assert, "assert CONDITION, MESSAGE", Any)
        .summary("Stops the script with an error unless the condition holds. The message is optional.")
        .example("assert pixel((0, 0)) == white, \"the corner is untouched\""),
    style_statement(&[&COLOR], "color COLOR").example("color red width 3"),
    style_statement(&[&WIDTH], "width W").example("width 3"),
    style_statement(&[&CAP], "cap CHOICE").example("cap round"),
    style_statement(&[&JOIN], "join CHOICE").example("join bevel"),
    style_statement(&[&DASH], "dash PATTERN").example("dash [6, 2, 1, 2]"),
    style_statement(&[&ANTIALIAS], "antialias CHOICE").example("antialias on"),
    style_statement(&[&MODE], "mode CHOICE").example("mode xor color white"),
    style_statement(&[&SNAP], "snap CHOICE").example("snap floor"),
    style_statement(&[&DIRECTION], "direction CHOICE").example("direction given"),
    style_statement(&[&FONT], "font CHOICE").example("font stroke"),
    style_statement(&[&SIZE], "size N").example("size 20"),
];
