//! What the calls of `graphics.h`, the C library and p5.js become in Scan.

/// A function of another language or library, and its translation.
#[derive(Debug)]
pub(crate) struct ForeignCall {
    pub name: &'static str,
    /// The names of the parameters, with commas between.
    pub parameters: &'static str,
    /// The equivalent in Scan, in terms of the parameters. It is empty if nothing is needed.
    pub scan: &'static str,
    pub note: &'static str,
}

const fn call(
    name: &'static str,
    parameters: &'static str,
    scan: &'static str,
    note: &'static str,
) -> ForeignCall {
    ForeignCall { name, parameters, scan, note }
}

const PALETTE: &str = "A colour is a name such as `red`, not a number.";
const ANGLES: &str = "`graphics.h` turns anticlockwise on screen, and so does Scan with `origin bottomleft`; under the default origin, negate and swap the angles.";

pub(crate) static FOREIGN_CALLS: &[ForeignCall] = &[
    call("initgraph", "", "canvas 640, 480", "There is no driver to choose."),
    call("initwindow", "w, h", "canvas w, h", ""),
    call("closegraph", "", "", "The picture stays when the script ends."),
    call(
        "getch",
        "",
        "",
        "The window stays open until you press Escape. To read a key, test `pressed(\"a\")` in each frame.",
    ),
    call(
        "kbhit",
        "",
        "pressed(\"space\")",
        "Name the key. The script runs once for each frame, so it needs no loop.",
    ),
    call("mousex", "", "mouse.x", ""),
    call("mousey", "", "mouse.y", ""),
    call(
        "ismouseclick",
        "kind",
        "pressed(\"mouse\")",
        "`held(\"mouse\")` is true until the button comes up.",
    ),
    call("getmouseclick", "kind, x, y", "let x, y = mouse", "Test `pressed(\"mouse\")` first."),
    call("clearmouseclick", "kind", "", "A click lasts for one frame."),
    call("delay", "ms", "animate 60 fps 30", "An animation draws each `frame` afresh."),
    call("cleardevice", "", "clear white", ""),
    call("setbkcolor", "c", "canvas 640, 480 background c", ""),
    call("setcolor", "c", "color c", PALETTE),
    call("setlinestyle", "style, pattern, thickness", "dash dashed width thickness", ""),
    call(
        "setfillstyle",
        "pattern, c",
        "",
        "Give each shape a `fill` clause, as in `circle (50, 50) radius 20 fill red`, or `fill hatch(\"diagonal\", red)`.",
    ),
    call(
        "setfillpattern",
        "bits, c",
        "",
        "Give each shape a `fill` clause, as in `fill pattern(sprite([\"#.\", \".#\"], \"#\", red))`.",
    ),
    call("setwritemode", "m", "mode xor", "`COPY_PUT` is `mode normal`."),
    call(
        "putimage",
        "x, y, bitmap, op",
        "image (x, y), bitmap",
        "`sprite` and `load` make images. For `XOR_PUT`, add `mode xor`.",
    ),
    call(
        "readimagefile",
        "name, x1, y1, x2, y2",
        "image (x1, y1), load(name)",
        "`scale` changes its size.",
    ),
    call("getmaxx", "", "canvas.width - 1", ""),
    call("getmaxy", "", "canvas.height - 1", ""),
    call("putpixel", "x, y, c", "point (x, y) color c", PALETTE),
    call("getpixel", "x, y", "pixel((x, y))", ""),
    call("line", "x1, y1, x2, y2", "line (x1, y1) to (x2, y2)", ""),
    call(
        "moveto",
        "x, y",
        "",
        "There is no current position: `polyline` joins a list of points, and `path` takes moves and lines.",
    ),
    call(
        "lineto",
        "x, y",
        "",
        "There is no current position: `polyline` joins a list of points, and `path` takes moves and lines.",
    ),
    call("rectangle", "x1, y1, x2, y2", "rect (x1, y1) to (x2, y2)", ""),
    call("bar", "x1, y1, x2, y2", "rect (x1, y1) to (x2, y2) color none fill black", ""),
    call(
        "circle",
        "x, y, r",
        "circle (x, y) radius r",
        "In p5.js the last value is a diameter: halve it.",
    ),
    call("arc", "x, y, s, e, r", "arc (x, y) radius r from s to e", ANGLES),
    call(
        "ellipse",
        "x, y, s, e, rx, ry",
        "arc (x, y) radius (rx, ry) from s to e",
        "The whole outline is `ellipse C radius (RX, RY)`.",
    ),
    call("fillellipse", "x, y, rx, ry", "ellipse (x, y) radius (rx, ry) fill black", ""),
    call("pieslice", "x, y, s, e, r", "sector (x, y) radius r from s to e fill black", ANGLES),
    call(
        "sector",
        "x, y, s, e, rx, ry",
        "sector (x, y) radius (rx, ry) from s to e fill black",
        ANGLES,
    ),
    call(
        "drawpoly",
        "n, points",
        "polyline points",
        "The points are a list such as `[(1, 2), (3, 4)]`.",
    ),
    call(
        "fillpoly",
        "n, points",
        "polygon points fill black",
        "The points are a list such as `[(1, 2), (3, 4)]`.",
    ),
    call("floodfill", "x, y, border", "fill (x, y) boundary border", ""),
    call("outtextxy", "x, y, s", "text (x, y), s", ""),
    call("textwidth", "s", "measure(s).x", ""),
    call("textheight", "s", "measure(s).y", ""),
    call(
        "settextjustify",
        "horizontal, vertical",
        "",
        "Give `text` the clauses `align` and `valign`, as in `align center valign middle`.",
    ),
    call("settextstyle", "face, direction, n", "font stroke size 20", "`rotate` turns text."),
    call("setviewport", "x1, y1, x2, y2, on", "clip (x1, y1) to (x2, y2); translate (x1, y1)", ""),
    call(
        "printf",
        "format, …",
        "print \"x is\", x",
        "Values are joined by spaces, and `+` joins a string with anything.",
    ),
    call("rand", "", "random(0, 1)", ""),
    call("pow", "a, b", "a ^ b", ""),
    call("fabs", "x", "abs(x)", ""),
    call("trunc", "x", "int(x)", ""),
    call("swap", "a, b", "a, b = b, a", ""),
    call("strlen", "s", "len(s)", ""),
    call(
        "sprintf",
        "s, format, …",
        "s = pad(7, 2, \"0\") + fixed(2.5, 1)",
        "`pad` does the work of `%02d`, and `fixed` of `%.1f`.",
    ),
    call("log", "x", "ln(x)", ""),
    call("atan", "x", "atan2(x, 1)", "The result is in degrees."),
];

/// The p5.js calls that have the name of a statement, but whose arguments mean something else.
pub(crate) static P5_CALLS: &[ForeignCall] = &[
    call(
        "ellipse",
        "x, y, w, h",
        "ellipse (x, y) radius (w / 2, h / 2)",
        "p5.js takes diameters, and Scan radii.",
    ),
    call(
        "ellipse",
        "x, y, d",
        "circle (x, y) radius d / 2",
        "p5.js takes a diameter, and Scan a radius.",
    ),
    call(
        "rect",
        "x, y, w, h",
        "rect (x, y) to (x + w - 1, y + h - 1)",
        "p5.js takes a width and a height, and Scan the opposite corner.",
    ),
    call(
        "arc",
        "x, y, w, h, s, e",
        "arc (x, y) radius (w / 2, h / 2) from s to e",
        "p5.js takes diameters and radians, and Scan radii and degrees.",
    ),
    call("image", "picture, x, y", "image (x, y), picture", ""),
    call("text", "s, x, y", "text (x, y), s", ""),
];
