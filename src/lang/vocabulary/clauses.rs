//! The values and clauses that statements take.

use crate::base::geometry::Snap;
use crate::base::limits;
use crate::render::shape::{
    Align, Antialias, BezierMethod, Cap, Direction, FillMethod, FillRule, Font, Join, Knots,
    LineMethod, Mode, Origin, OvalMethod, VerticalAlign,
};

/// A clause, or a value that follows a statement's word.
#[derive(Debug)]
pub(crate) struct Parameter {
    /// A clause's word. For a plain value, what messages call it.
    pub name: &'static str,
    pub role: Role,
    /// What stands for the value in a form, such as `R`. It is empty if there are only choices.
    pub placeholder: &'static str,
    /// The words that the value may be. The first is the default.
    pub choices: &'static [(&'static str, Choice)],
    /// The default value, as a script would write it. It is empty if there is none, or if there are
    /// choices.
    pub default: &'static str,
    pub summary: &'static str,
    /// A valid value, for examples in hints.
    pub sample: &'static str,
}

/// What a value is for, which also says what type and range it must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Point,
    /// A list of points.
    Points,
    /// Any value, shown as text.
    Text,
    /// A string of SVG path data.
    Path,
    /// The name in `font file(NAME)`.
    FontFile,
    Number,
    CanvasSide,
    FrameCount,
    /// A number for both axes, or a pair.
    Scale,
    /// An affine 3×3 matrix, which is passed on as its three columns.
    Matrix,
    Image,
    /// The colour or paint of a stroke.
    Color,
    /// The colour or paint of an interior.
    Fill,
    /// A colour, a paint, or a list of three colours for the corners of a triangle.
    CornerFill,
    Background,
    Boundary,
    Radius,
    CornerRadius,
    RadiusOrRadii,
    Radii,
    From,
    To,
    Step,
    Depth {
        limit: u32,
    },
    Degree,
    Connect,
    Tolerance,
    Width,
    Size,
    /// One of the choices, or a list of lengths.
    Dash,
    Choice,
    Around,
    Fps,
}

/// The meaning of a word such as `dda` or `round`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Origin(Origin),
    Line(LineMethod),
    Oval(OvalMethod),
    Bezier(BezierMethod),
    Fill(FillMethod),
    Rule(FillRule),
    Knots(Knots),
    Align(Align),
    VerticalAlign(VerticalAlign),
    Cap(Cap),
    Join(Join),
    Solid,
    Dashed,
    Dotted,
    Antialias(Antialias),
    Mode(Mode),
    Snap(Snap),
    SnapOff,
    Direction(Direction),
    Font(Font),
}

const fn clause(
    name: &'static str,
    role: Role,
    placeholder: &'static str,
    sample: &'static str,
) -> Parameter {
    Parameter { name, role, placeholder, choices: &[], default: "", summary: "", sample }
}

/// Makes a plain value, which its statement's form and summary describe.
const fn value(name: &'static str, role: Role, sample: &'static str) -> Parameter {
    clause(name, role, "", sample)
}

const fn one_of(
    name: &'static str,
    choices: &'static [(&'static str, Choice)],
    summary: &'static str,
) -> Parameter {
    Parameter { choices, ..clause(name, Role::Choice, "", choices[1].0).summary(summary) }
}

impl Parameter {
    const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    const fn with_default(self, default: &'static str) -> Self {
        Self { default, ..self }
    }

    pub fn choice(&self, lexeme: &str) -> Option<Choice> {
        self.choices.iter().find(|(name, _)| super::spells(lexeme, name)).map(|&(_, choice)| choice)
    }

    pub fn choice_names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.choices.iter().map(|&(name, _)| name)
    }

    /// Returns whether the value is a colour.
    pub fn takes_color(&self) -> bool {
        matches!(
            self.role,
            Role::Color | Role::Fill | Role::CornerFill | Role::Background | Role::Boundary
        )
    }
}

// Plain values.

pub(super) const POSITION: Parameter = value("the position", Role::Point, "(10, 20)");
pub(super) const CENTER: Parameter = value("the centre", Role::Point, "(50, 50)");
pub(crate) const EACH_POINT: Parameter = value("each value", Role::Point, "(10, 20)");
pub(crate) const POINT_LIST: Parameter = value("the points", Role::Points, "[(0, 0), (9, 9)]");
pub(super) const CAPTION: Parameter = value("the text", Role::Text, "\"Hello\"");
pub(super) const PICTURE: Parameter = value("the second value", Role::Image, "load(\"logo.png\")");
pub(super) const PATH_DATA: Parameter = value("the path", Role::Path, "\"M 10 10 L 90 40\"");
pub(crate) const FONT_FILE: Parameter = value("the font's file", Role::FontFile, "\"name.ttf\"");
pub(super) const CANVAS_WIDTH: Parameter = value("the width", Role::CanvasSide, "640");
pub(super) const CANVAS_HEIGHT: Parameter = value("the height", Role::CanvasSide, "480");
pub(super) const FRAME_COUNT: Parameter = value("the number of frames", Role::FrameCount, "60");
pub(super) const SEED: Parameter = value("the seed", Role::Number, "7");
pub(super) const OFFSET: Parameter = value("the offset", Role::Point, "(10, 20)");
pub(super) const ANGLE: Parameter = value("the angle", Role::Number, "30");
pub(super) const FACTOR: Parameter = value("the scale", Role::Scale, "2");
pub(super) const SLANT: Parameter = value("the shear", Role::Point, "(0.5, 0)");
pub(super) const MATRIX: Parameter =
    value("the transform", Role::Matrix, "rotation(30) * scaling(2)");
pub(super) const NEW_COLOR: Parameter = value("the colour", Role::Color, "white");

// Clauses that belong to particular statements.

pub(super) const TO_POINT: Parameter =
    clause("to", Role::Point, "B", "(90, 40)").summary("The other end, or the opposite corner.");
pub(super) const BACKGROUND: Parameter = clause("background", Role::Background, "COLOR", "black")
    .summary("The colour of the empty canvas, which may be `transparent`.")
    .with_default("white");
pub(super) const ORIGIN: Parameter = one_of(
    "origin",
    &[
        ("topleft", Choice::Origin(Origin::TopLeft)),
        ("bottomleft", Choice::Origin(Origin::BottomLeft)),
        ("center", Choice::Origin(Origin::Center)),
    ],
    "Where (0, 0) is. y grows downwards from `topleft`, and upwards from the other two.",
);
pub(super) const FPS: Parameter =
    clause("fps", Role::Fps, "N", "12").summary("Frames each second.").with_default("30");
pub(super) const AROUND: Parameter = clause("around", Role::Around, "P", "(50, 50)")
    .summary("The point that stays in place.")
    .with_default("(0, 0)");
pub(crate) const FILL: Parameter = clause("fill", Role::Fill, "COLOR", "gold")
    .summary("The colour or paint of the inside.")
    .with_default("none");
pub(super) const CORNER_FILL: Parameter = Parameter { role: Role::CornerFill, ..FILL }
    .summary("The colour or paint of the inside, or a list with a colour for each corner.");
pub(super) const RADIUS: Parameter =
    clause("radius", Role::Radius, "R", "20").summary("The radius, which may be fractional.");
pub(super) const CORNER_RADIUS: Parameter = clause("radius", Role::CornerRadius, "R", "8")
    .summary("Rounds the corners. More than half the shorter side counts as that much.")
    .with_default("0");
pub(super) const RADII: Parameter =
    clause("radius", Role::Radii, "(RX, RY)", "(30, 20)").summary("The radii along x and y.");
pub(super) const RADIUS_OR_RADII: Parameter = clause("radius", Role::RadiusOrRadii, "R", "20")
    .summary("One radius for part of a circle, or `(RX, RY)` for part of an ellipse.");
pub(super) const FROM_ANGLE: Parameter = clause("from", Role::From, "S", "0")
    .summary("The starting angle, in degrees from +x towards +y.");
pub(super) const TO_ANGLE: Parameter =
    clause("to", Role::To, "E", "90").summary("The angle at which the sweep ends, as it grows.");
pub(crate) const STEP: Parameter = clause("step", Role::Step, "N", "5")
    .summary("The stride of a naive method: pixels for `polynomial`, degrees for `trigonometric`.");
pub(super) const KOCH_DEPTH: Parameter = depth(limits::KOCH_DEPTH);
pub(super) const CCURVE_DEPTH: Parameter = depth(limits::CCURVE_DEPTH);
pub(super) const GASKET_DEPTH: Parameter = depth(limits::GASKET_DEPTH);

const fn depth(limit: u32) -> Parameter {
    let summary = "How many times to divide. 0 is the plain line or triangle.";
    clause("depth", Role::Depth { limit }, "N", "3").summary(summary)
}

pub(super) const DEGREE: Parameter = clause("degree", Role::Degree, "N", "2")
    .summary(
        "The degree of each piece. With too few points for the default, the highest that they \
         allow.",
    )
    .with_default("3");
pub(super) const KNOTS: Parameter = one_of(
    "knots",
    &[("clamped", Choice::Knots(Knots::Clamped)), ("uniform", Choice::Knots(Knots::Uniform))],
    "A clamped curve starts and ends on its end points; a uniform one stops short of them.",
);
pub(crate) const RULE: Parameter = one_of(
    "rule",
    &[("evenodd", Choice::Rule(FillRule::EvenOdd)), ("nonzero", Choice::Rule(FillRule::NonZero))],
    "Which parts of a polygon or path that crosses itself are inside.",
);
pub(super) const BOUNDARY: Parameter = clause("boundary", Role::Boundary, "COLOR", "black")
    .summary(
        "Spread until this colour or the fill colour, and not only over the colour found at P.",
    );
pub(super) const CONNECT: Parameter = clause("connect", Role::Connect, "4 | 8", "8")
    .summary("With 8, the fill also spreads diagonally.")
    .with_default("4");
pub(super) const TOLERANCE: Parameter = clause("tolerance", Role::Tolerance, "T", "40")
    .summary("Colours count as the same when no channel differs by more than this, from 0 to 255.")
    .with_default("0");
pub(super) const ALIGN: Parameter = one_of(
    "align",
    &[
        ("left", Choice::Align(Align::Left)),
        ("center", Choice::Align(Align::Center)),
        ("right", Choice::Align(Align::Right)),
    ],
    "Which part of each line of text lies at P.",
);
pub(super) const VALIGN: Parameter = one_of(
    "valign",
    &[
        ("top", Choice::VerticalAlign(VerticalAlign::Top)),
        ("middle", Choice::VerticalAlign(VerticalAlign::Middle)),
        ("baseline", Choice::VerticalAlign(VerticalAlign::Baseline)),
        ("bottom", Choice::VerticalAlign(VerticalAlign::Bottom)),
    ],
    "Which height of the text lies at P. `baseline` is where the first line's capitals stand.",
);

// The algorithms.

pub(super) const USING_LINE: Parameter = one_of(
    "using",
    &[
        ("bresenham", Choice::Line(LineMethod::Bresenham)),
        ("midpoint", Choice::Line(LineMethod::Midpoint)),
        ("dda", Choice::Line(LineMethod::Dda)),
        ("direct", Choice::Line(LineMethod::Direct)),
        ("wu", Choice::Line(LineMethod::Wu)),
    ],
    "The algorithm that draws each straight line.",
);
const MIDPOINT: (&str, Choice) = ("midpoint", Choice::Oval(OvalMethod::Midpoint));
const BRESENHAM: (&str, Choice) = ("bresenham", Choice::Oval(OvalMethod::Bresenham));
const DDA: (&str, Choice) = ("dda", Choice::Oval(OvalMethod::Dda));
const POLYNOMIAL: (&str, Choice) = ("polynomial", Choice::Oval(OvalMethod::Polynomial));
const TRIGONOMETRIC: (&str, Choice) = ("trigonometric", Choice::Oval(OvalMethod::Trigonometric));
pub(super) const USING_CIRCLE: Parameter = one_of(
    "using",
    &[MIDPOINT, BRESENHAM, DDA, POLYNOMIAL, TRIGONOMETRIC],
    "The algorithm that draws the circle.",
);
pub(super) const USING_ELLIPSE: Parameter = one_of(
    "using",
    &[MIDPOINT, POLYNOMIAL, TRIGONOMETRIC],
    "The algorithm that draws the ellipse.",
);
pub(super) const USING_ARC: Parameter = one_of(
    "using",
    &[MIDPOINT, DDA, POLYNOMIAL, TRIGONOMETRIC],
    "The algorithm that draws the arc.",
);
pub(super) const USING_BEZIER: Parameter = one_of(
    "using",
    &[
        ("casteljau", Choice::Bezier(BezierMethod::Casteljau)),
        ("dda", Choice::Bezier(BezierMethod::Dda)),
    ],
    "De Casteljau's construction, or forward differences.",
);
pub(super) const USING_FILL: Parameter = one_of(
    "using",
    &[("span", Choice::Fill(FillMethod::Span)), ("recursive", Choice::Fill(FillMethod::Recursive))],
    "Row by row, or in the textbook's depth-first order. The pixels are the same.",
);

// Style: each is a clause, and a statement of its own.

pub(crate) const COLOR: Parameter = clause("color", Role::Color, "COLOR", "red")
    .summary("The colour or paint of outlines, points, text and the `fill` statement. `none` paints nothing.")
    .with_default("black");
pub(super) const WIDTH: Parameter = clause("width", Role::Width, "W", "3")
    .summary("The thickness of outlines in pixels, whatever the transform.")
    .with_default("1");
pub(super) const CAP: Parameter = one_of(
    "cap",
    &[
        ("butt", Choice::Cap(Cap::Butt)),
        ("round", Choice::Cap(Cap::Round)),
        ("square", Choice::Cap(Cap::Square)),
    ],
    "The shape of the ends of a wide line, and of its dashes.",
);
pub(super) const JOIN: Parameter = one_of(
    "join",
    &[
        ("miter", Choice::Join(Join::Miter)),
        ("round", Choice::Join(Join::Round)),
        ("bevel", Choice::Join(Join::Bevel)),
    ],
    "The shape of the corners of a wide outline.",
);
pub(super) const DASH: Parameter = Parameter {
    role: Role::Dash,
    placeholder: "[ON, OFF, …]",
    ..one_of(
        "dash",
        &[("solid", Choice::Solid), ("dashed", Choice::Dashed), ("dotted", Choice::Dotted)],
        "The pattern of an outline, counted in pixels along the path.",
    )
};
pub(super) const ANTIALIAS: Parameter = one_of(
    "antialias",
    &[
        ("off", Choice::Antialias(Antialias::Off)),
        ("on", Choice::Antialias(Antialias::On)),
        ("soft", Choice::Antialias(Antialias::Soft)),
    ],
    "`on` paints each pixel by its coverage, the part of it in the shape; `soft` is the 0.67/0.33 brush.",
);
pub(super) const MODE: Parameter = one_of(
    "mode",
    &[("normal", Choice::Mode(Mode::Normal)), ("xor", Choice::Mode(Mode::Xor))],
    "`xor` combines red, green and blue with the pixel's own bit by bit, so that drawing twice \
     restores the picture.",
);
pub(super) const SNAP: Parameter = one_of(
    "snap",
    &[
        ("round", Choice::Snap(Snap::Round)),
        ("floor", Choice::Snap(Snap::Floor)),
        ("away", Choice::Snap(Snap::Away)),
        ("truncate", Choice::Snap(Snap::Truncate)),
        ("off", Choice::SnapOff),
    ],
    "How a point becomes a pixel: by ⌊v + ½⌋, by ⌊v⌋, with halves away from zero as C's `round` does, \
     or towards zero as C's cast does. `off` rounds no area, so that fills with `color none` and images \
     tile under any transform; hairlines still snap as by `round`.",
);
pub(super) const DIRECTION: Parameter = one_of(
    "direction",
    &[
        ("ascending", Choice::Direction(Direction::Ascending)),
        ("given", Choice::Direction(Direction::Given)),
    ],
    "Where a one-pixel line by `bresenham`, `midpoint` or `wu` starts: at the end with the smaller \
     major coordinate, or at the first as written.",
);
pub(crate) const FONT: Parameter = one_of(
    "font",
    &[
        ("bitmap", Choice::Font(Font::Bitmap)),
        ("stroke", Choice::Font(Font::Stroke)),
        ("starburst", Choice::Font(Font::Starburst)),
        ("outline", Choice::Font(Font::Outline)),
    ],
    "How characters are made: of dots, of line segments, of 24 fixed segments, or of filled \
     outlines. `font file(\"name.ttf\")` takes the outlines from a TrueType or OpenType file.",
);
pub(super) const SIZE: Parameter = clause("size", Role::Size, "N", "20")
    .summary("The height of a line of text in pixels.")
    .with_default("13");

/// Every style clause.
pub(crate) const STYLE: &[&Parameter] =
    &[&COLOR, &WIDTH, &CAP, &JOIN, &DASH, &ANTIALIAS, &MODE, &SNAP, &DIRECTION, &FONT, &SIZE];
