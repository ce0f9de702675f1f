//! The built-in functions.

use std::ops::RangeInclusive;

use Builtin::*;

/// The description of one built-in function.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: &'static str,
    pub builtin: Builtin,
    /// The names of the parameters, with commas between.
    pub parameters: &'static str,
    /// How many arguments the function takes: either end of the range, or any number from the start
    /// if the end is `usize::MAX`.
    pub count: RangeInclusive<usize>,
    pub summary: &'static str,
    /// A whole script that calls the function.
    pub example: &'static str,
    /// What the example prints.
    pub prints: &'static str,
}

impl Function {
    pub fn takes(&self, values: usize) -> bool {
        let least = *self.count.start();
        let most = *self.count.end();
        values == least || values == most || (values > least && most == usize::MAX)
    }

    /// Returns the signature, such as `atan2(y, x)`.
    pub fn form(&self) -> String {
        format!("{}({})", self.name, self.parameters)
    }

    /// Returns the hint that shows how the function is called.
    pub fn usage(&self) -> String {
        // What follows the statement with the call only shows its effect.
        let mut ends = self.example.match_indices("; ").map(|(at, _)| &self.example[..at]);
        let example = ends.find(|start| start.contains(self.name)).unwrap_or(self.example);
        super::usage(&self.form(), example.trim_start_matches("print "))
    }

    const fn with_count(self, count: RangeInclusive<usize>) -> Self {
        Self { count, ..self }
    }

    const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    const fn example(self, example: &'static str, prints: &'static str) -> Self {
        Self { example, prints, ..self }
    }
}

/// Makes a function that takes one argument for each parameter.
const fn row(name: &'static str, builtin: Builtin, parameters: &'static str) -> Function {
    let mut count = !parameters.is_empty() as usize;
    let mut rest = parameters.as_bytes();
    while let [first, others @ ..] = rest {
        count = count + (*first == b',') as usize;
        rest = others;
    }
    let count = count..=count;
    Function { name, builtin, parameters, count, summary: "", example: "", prints: "" }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan2,
    Degrees,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    Int,
    Xor,
    Min,
    Max,
    Clamp,
    Exp,
    Ln,
    Lerp,
    Distance,
    Polar,
    Dot,
    Cross,
    Length,
    Normalize,
    Matrix,
    Inverse,
    Transpose,
    Translation,
    Scaling,
    Rotation,
    Perspective,
    Len,
    Pop,
    Sort,
    Reverse,
    Sum,
    Slice,
    Replace,
    Split,
    Number,
    Read,
    Fixed,
    Pad,
    Rgb,
    Rgba,
    Hsl,
    Gradient,
    Radial,
    Pattern,
    Hatch,
    Sprite,
    Load,
    Random,
    Pixel,
    Measure,
    Held,
    Pressed,
    Inside,
    CohenSutherland,
    MidpointSubdivision,
    LiangBarsky,
    CyrusBeck,
    SutherlandHodgman,
    BezierAt,
    BSplineAt,
}

pub(crate) static FUNCTIONS: &[Function] = &[
    row("sin", Sin, "angle")
        .summary("The sine of an angle in degrees.")
        .example("print sin(30)", "0.5"),
    row("cos", Cos, "angle")
        .summary("The cosine of an angle in degrees.")
        .example("print cos(180)", "-1"),
    row("tan", Tan, "angle")
        .summary("The tangent of an angle in degrees.")
        .example("print tan(45)", "1"),
    row("asin", Asin, "x")
        .summary("The angle from −90° to 90° whose sine is x.")
        .example("print asin(0.5)", "30"),
    row("acos", Acos, "x")
        .summary("The angle from 0° to 180° whose cosine is x.")
        .example("print acos(0.5)", "60"),
    row("atan2", Atan2, "y, x")
        .summary("The angle of the point (x, y), above −180° and up to 180°.")
        .example("print atan2(1, -1)", "135"),
    row("degrees", Degrees, "radians")
        .summary("An angle in radians, as degrees.")
        .example("print degrees(pi / 2)", "90"),
    row("sqrt", Sqrt, "x").summary("The square root.").example("print sqrt(2)", "1.41421356237"),
    row("abs", Abs, "x").summary("A number without its sign.").example("print abs(-3)", "3"),
    row("sign", Sign, "x").summary("−1, 0 or 1.").example("print sign(-3)", "-1"),
    row("floor", Floor, "x")
        .summary("A number, or each coordinate of a point, rounded down.")
        .example("print floor(-2.5)", "-3"),
    row("ceil", Ceil, "x")
        .summary("A number, or each coordinate of a point, rounded up.")
        .example("print ceil(2.1)", "3"),
    row("round", Round, "x")
        .summary("A number, or each coordinate of a point, rounded as pixels are: ⌊x + ½⌋.")
        .example("print round((2.5, -2.5))", "(3, -2)"),
    row("int", Int, "x")
        .summary("A number, or each coordinate of a point, rounded towards zero, as by C's cast.")
        .example("print int(-2.7)", "-2"),
    row("xor", Xor, "a, b")
        .summary("The bits that are set in just one of two whole numbers.")
        .example("print xor(0b1100, 0b1010)", "6"),
    row("min", Min, "a, b, …")
        .with_count(1..=usize::MAX)
        .summary("The least of several numbers, or of one list.")
        .example("print min(3, 1, 2)", "1"),
    row("max", Max, "a, b, …")
        .with_count(1..=usize::MAX)
        .summary("The greatest of several numbers, or of one list.")
        .example("print max([3, 1, 2])", "3"),
    row("clamp", Clamp, "x, low, high")
        .summary("The number nearest to x from low to high.")
        .example("print clamp(300, 0, 255)", "255"),
    row("exp", Exp, "x").summary("e to the power x.").example("print exp(1)", "2.71828182846"),
    row("ln", Ln, "x").summary("The natural logarithm.").example("print ln(1)", "0"),
    row("lerp", Lerp, "a, b, t")
        .summary("The number, point or colour that is the share t of the way from a to b. Colours count by their opacity.")
        .example("print lerp((0, 0), (10, 20), 0.5)", "(5, 10)"),
    row("distance", Distance, "a, b")
        .summary("The distance between two points.")
        .example("print distance((0, 0), (3, 4))", "5"),
    row("polar", Polar, "radius, angle")
        .summary("The point at a distance and angle from (0, 0).")
        .example("print polar(10, 90)", "(0, 10)"),
    row("dot", Dot, "a, b")
        .summary("The dot product of two points, taken as vectors.")
        .example("print dot((1, 2, 3), (4, 5, 6))", "32"),
    row("cross", Cross, "a, b")
        .summary("The cross product of two 3D points. Of two 2D points it is a number, the z.")
        .example("print cross((1, 0, 0), (0, 1, 0))", "(0, 0, 1)"),
    row("length", Length, "point")
        .summary("The distance of a point from the origin.")
        .example("print length((2, 3, 6))", "7"),
    row("normalize", Normalize, "point")
        .summary("The vector of length 1 in the same direction.")
        .example("print normalize((3, 4))", "(0.6, 0.8)"),
    row("matrix", Matrix, "rows")
        .summary("A 3×3 or 4×4 matrix, from a list of its rows. `m[row][column]` counts from 0.")
        .example("print matrix([[1, 0, 5], [0, 1, 5], [0, 0, 1]]) * (1, 2)", "(6, 7)"),
    row("inverse", Inverse, "matrix")
        .summary("The matrix that undoes another. A singular one is an error.")
        .example("print inverse(scaling(2)) * (6, 8)", "(3, 4)"),
    row("transpose", Transpose, "matrix")
        .summary("A matrix with its rows as columns.")
        .example("print transpose(translation((5, 7)))[2]", "[5, 7, 1]"),
    row("translation", Translation, "offset")
        .summary("The matrix that moves points: 3×3 for a 2D offset, and 4×4 for a 3D one.")
        .example("print translation((5, 7)) * (1, 1)", "(6, 8)"),
    row("scaling", Scaling, "factors")
        .summary(
            "The matrix that enlarges about the origin: 3×3 for a number or `(SX, SY)`, and 4×4 \
             for `(SX, SY, SZ)`.",
        )
        .example("print scaling((2, 3)) * (1, 1)", "(2, 3)"),
    row("rotation", Rotation, "angle, axis")
        .with_count(1..=2)
        .summary(
            "The 3×3 matrix that turns +x towards +y, in degrees. With an axis, which is `\"x\"`, \
             `\"y\"`, `\"z\"` or a 3D point, it is 4×4 and right-handed.",
        )
        .example("print rotation(90, \"x\") * (0, 1, 0)", "(0, 0, 1)"),
    row("perspective", Perspective, "d")
        .summary(
            "The 4×4 matrix that projects onto z = 0, for an eye at (0, 0, d). It multiplies x and \
             y by d / (d − z).",
        )
        .example("print perspective(10) * (3, 4, 5)", "(6, 8, 0)"),
    row("len", Len, "list")
        .summary("The number of items in a list, or of characters in a string.")
        .example("print len([4, 5, 6])", "3"),
    row("pop", Pop, "list")
        .summary("Takes the last item off the list in a variable, and gives that item.")
        .example("let xs = [4, 5]; print pop(xs), xs", "5 [4]"),
    row("sort", Sort, "list, field")
        .with_count(1..=2)
        .summary(
            "A new list with numbers or strings in rising order. Records and points need the \
             name of a field, as in `sort(points, \"y\")`. Equal items keep their order.",
        )
        .example("print sort([3, 1, 2])", "[1, 2, 3]"),
    row("reverse", Reverse, "list")
        .summary("A new list or string, from last to first.")
        .example("print reverse([1, 2, 3])", "[3, 2, 1]"),
    row("sum", Sum, "list")
        .summary("The total of a list of numbers, or of points; 0 if it is empty.")
        .example("print sum([1, 2, 3])", "6"),
    row("slice", Slice, "list, first, last")
        .summary(
            "The part of a list or string from one index to another, both included. It is empty \
             if last is before first. `slice(image, A, B)` is the part of an image between two \
             corners, both included.",
        )
        .example("print slice([4, 5, 6, 7], 1, 2)", "[5, 6]"),
    row("replace", Replace, "string, old, new")
        .summary("A new string with every occurrence of old replaced, from the left.")
        .example("print replace(\"F+F\", \"F\", \"F-F\")", "F-F+F-F"),
    row("split", Split, "string, separator")
        .with_count(1..=2)
        .summary(
            "The list of the strings between separators. The separator `\"\"` gives each \
             character. With no separator, it gives the words between runs of white space.",
        )
        .example("print split(\"3,4\", \",\")", "[\"3\", \"4\"]"),
    row("number", Number, "string")
        .summary("The number that a string spells, with any white space around it. Any other string is an error.")
        .example("print number(\" -1.5e-3\") * 2", "-0.003"),
    row("read", Read, "name")
        .summary("The text of a file in the script's folder, as a string with `\\n` line ends.")
        .example("print split(read(\"cube.obj\"))[0]", "v"),
    row("fixed", Fixed, "x, places")
        .summary("A number as a string with so many decimal places, rounded as by C's `printf`.")
        .example("print fixed(21, 1)", "21.0"),
    row("pad", Pad, "value, width, filler")
        .with_count(2..=3)
        .summary(
            "A value as a string, filled on the left to at least a width. The filler is one \
             character, and a space unless given. Zeros go after a minus sign.",
        )
        .example("print pad(7, 2, \"0\")", "07"),
    row("rgb", Rgb, "red, green, blue")
        .summary("A colour from channels that are rounded and held to 0–255.")
        .example("print rgb(255, 136, 0)", "#ff8800"),
    row("rgba", Rgba, "red, green, blue, alpha")
        .with_count(2..=4)
        .summary(
            "Like `rgb`, with an opacity from 0 to 1. `rgba(c, alpha)` gives the colour c \
             another opacity.",
        )
        .example("print rgba(255, 136, 0, 0.5)", "#ff880080"),
    row("hsl", Hsl, "hue, saturation, lightness")
        .summary("A colour from a hue in degrees and two percentages.")
        .example("print hsl(32, 100, 50)", "#ff8800"),
    row("gradient", Gradient, "a, b, colors")
        .summary("The paint that goes evenly through a list of colours, from the point a to the point b.")
        .example("clear gradient((0, 0), (10, 0), [black, red]); print pixel((5, 0))", "#800000"),
    row("radial", Radial, "center, radius, colors")
        .summary("The paint that goes evenly through a list of colours, from a centre out to a radius.")
        .example("clear radial((0, 0), 10, [black, red]); print pixel((3, 4))", "#800000"),
    row("pattern", Pattern, "image")
        .summary("The paint that repeats an image, one copy of which has its top left at (0, 0).")
        .example("clear pattern(sprite([\"#.\"], \"#\", red)); print pixel((8, 3))", "#ff0000"),
    row("hatch", Hatch, "name, color, background")
        .with_count(2..=3)
        .summary(
            "The paint that repeats an 8×8 pattern: `\"horizontal\"`, `\"vertical\"`, `\"diagonal\"`, \
             `\"backdiagonal\"`, `\"thickdiagonal\"`, `\"thickbackdiagonal\"`, `\"cross\"`, \
             `\"diagonalcross\"`, `\"checker\"`, `\"dots\"`, `\"densedots\"` or `\"bricks\"`. Its gaps \
             are transparent unless it has a background.",
        )
        .example("print hatch(\"diagonal\", red)", "hatch(\"diagonal\", #ff0000)"),
    row("sprite", Sprite, "rows, sign, color, …")
        .with_count(3..=usize::MAX)
        .summary("An image from a list of strings, then pairs of a sign and its colour. Other signs are transparent.")
        .example("print sprite([\".#.\", \"###\"], \"#\", red)", "image(3×2)"),
    row("load", Load, "name")
        .summary("The image in a file of the script's folder: PNG, GIF, BMP, TGA, Netpbm or `txt`. It has `.width` and `.height`.")
        .example("print load(\"logo.png\").width", "3"),
    row("random", Random, "low, high")
        .summary(
            "A real number from low up to high. The sequence is the same on every run, frame \
             and machine.",
        )
        .example("print random(0, 10) < 10", "true"),
    row("pixel", Pixel, "point")
        .with_count(1..=2)
        .summary(
            "The colour now at the pixel that `point` would paint; `none` off the canvas. \
             `pixel(image, point)` reads an image, whose top left pixel is (0, 0).",
        )
        .example("print pixel((0, 0))", "#ffffff"),
    row("measure", Measure, "value")
        .summary(
            "The point (width, height) that `text` would take in the font and size now in force, \
             before any transform.",
        )
        .example("print measure(\"Hello\")", "(35, 13)"),
    row("held", Held, "key")
        .summary(
            "Whether a key is down in this frame. Its name is a letter, a digit, `\"left\"`, \
             `\"right\"`, `\"up\"`, `\"down\"`, `\"space\"` or `\"enter\"`, or `\"mouse\"` for the \
             main button or a touch.",
        )
        .example("print held(\"left\")", "false"),
    row("pressed", Pressed, "key")
        .summary(
            "Whether a key went down in this frame, even if it has come up again. The names are \
             those of `held`.",
        )
        .example("print pressed(\"space\")", "false"),
    row("inside", Inside, "point, points, rule")
        .with_count(2..=3)
        .summary(
            "Whether a point is inside a polygon, by the rule `\"evenodd\"` (the default) or \
             `\"nonzero\"`.",
        )
        .example("print inside((2, 1), [(0, 0), (9, 0), (0, 9)])", "true"),
    row("cohen_sutherland", CohenSutherland, "a, b, min, max")
        .summary(
            "The part of a segment inside a rectangle, found by outcodes: two points, or an \
             empty list.",
        )
        .example(
            "print cohen_sutherland((7, 9), (11, 4), (4, 4), (10, 8))",
            "[(7.8, 8), (10, 5.25)]",
        ),
    row("midpoint_subdivision", MidpointSubdivision, "a, b, min, max")
        .summary(
            "The part of a segment inside a rectangle, found by halving it: two points, or an \
             empty list.",
        )
        .example(
            "print midpoint_subdivision((-1, 7), (11, 1), (0, 2), (8, 6))",
            "[(1, 6), (8, 2.5)]",
        ),
    row("liang_barsky", LiangBarsky, "a, b, min, max")
        .summary(
            "The part of a segment inside a rectangle, found by its parameter t: two points, or \
             an empty list.",
        )
        .example("print liang_barsky((-1, 7), (11, 1), (0, 2), (8, 6))", "[(1, 6), (8, 2.5)]"),
    row("cyrus_beck", CyrusBeck, "a, b, window")
        .summary(
            "The part of a segment inside a convex polygon, found by the normals of its edges: \
             two points, or an empty list.",
        )
        .example(
            "print cyrus_beck((-2, 2), (10, 2), [(0, 0), (8, 0), (4, 8)])",
            "[(1, 2), (7, 2)]",
        ),
    row("sutherland_hodgman", SutherlandHodgman, "points, min, max")
        .with_count(2..=3)
        .summary(
            "The part of a polygon inside a rectangle, as a list of points. \
             `sutherland_hodgman(points, window)` clips to any convex polygon.",
        )
        .example(
            "print sutherland_hodgman([(0, 0), (8, 0), (0, 8)], (0, 0), (4, 9))",
            "[(0, 0), (4, 0), (4, 4), (0, 8)]",
        ),
    row("bezier_at", BezierAt, "points, t")
        .summary("The point at t, from 0 to 1, of the Bézier curve with these control points.")
        .example("print bezier_at([(0, 0), (0, 8), (8, 8), (8, 0)], 0.5)", "(4, 6)"),
    row("bspline_at", BSplineAt, "points, t")
        .summary("The point at t, from 0 to 1, of the curve that `bspline points` draws.")
        .example("print bspline_at([(0, 0), (0, 8), (4, 0), (8, 8), (8, 0)], 0.5)", "(4, 4)"),
];
