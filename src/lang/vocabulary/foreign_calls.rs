//! What the calls of `graphics.h`, OpenGL, the C library and p5.js become in Scan.

/// A function of another language or library, and its translation.
#[derive(Debug)]
pub(crate) struct ForeignCall {
    pub name: &'static str,
    /// The names of the parameters, with commas between. A last `…` stands for any more.
    pub parameters: &'static str,
    /// The equivalent in Scan, in terms of the parameters. It is empty if there is none.
    pub scan: &'static str,
    pub note: &'static str,
    /// Whether `scan` does all that the call does, and so is offered as a quick fix.
    pub is_exact: bool,
}

type Text = &'static str;

const fn exact(name: Text, parameters: Text, scan: Text, note: Text) -> ForeignCall {
    ForeignCall { name, parameters, scan, note, is_exact: true }
}

const fn similar(name: Text, parameters: Text, scan: Text, note: Text) -> ForeignCall {
    ForeignCall { is_exact: false, ..exact(name, parameters, scan, note) }
}

const ANGLES: &str = "`graphics.h` turns anticlockwise. With the default origin, Scan turns clockwise, so the angles change their signs and their order.";
const COLORS: &str =
    "A number, or a name in capitals, is a colour from the palette of `graphics.h`.";
const POINTS: &str = "The points are a list such as `[(1, 2), (3, 4)]`.";
const FILL_STYLE: &str = "Scan has no current fill, so a variable holds it. Write `let fill_style = white` once, at the top of the script.";
const POSITION: &str = "Scan has no current position, so a variable holds it. Write `let pen_position = (0, 0)` once, at the top of the script.";
const VERTICES: &str = "Write `point` for each vertex of `GL_POINTS`, and `line A to B` for each pair of `GL_LINES`. Give all the vertices to `polyline` for `GL_LINE_STRIP`, to `polygon` for `GL_LINE_LOOP`, and to `polygon … fill COLOR` for a filled shape.";
const GROUP: &str =
    "Put the lines between the two calls in `group { … }`. Its transforms end at the `}`.";

#[rustfmt::skip]
pub(crate) static GRAPHICS_H_CALLS: &[ForeignCall] = &[
    exact("initgraph", "…", "canvas 640, 480 background black; color white", "There is no driver to choose."),
    exact("initwindow", "w, h, …", "canvas w, h background black; color white", ""),
    similar("closegraph", "", "", "The picture stays when the script ends."),
    similar("getch", "", "", "The window stays open until you press Escape. To read a key, test `pressed(\"a\")` in each frame."),
    similar("kbhit", "", "pressed(\"space\")", "Name the key. The script runs once for each frame, so it needs no loop."),
    exact("mousex", "", "mouse.x", ""),
    exact("mousey", "", "mouse.y", ""),
    similar("ismouseclick", "kind", "pressed(\"mouse\")", "`held(\"mouse\")` is true until the button comes up."),
    exact("getmouseclick", "kind, x, y", "x, y = mouse", "Test `pressed(\"mouse\")` first."),
    similar("clearmouseclick", "kind", "", "A click lasts for one frame."),
    similar("delay", "ms", "", "To watch the drawing, step through it in the window or the playground. For movement, write `animate 60 fps 30` at the top: the script then runs once for each `frame`."),
    exact("cleardevice", "", "clear BACKGROUND", "`clear` takes the colour of the canvas's background."),
    similar("setbkcolor", "c", "canvas 640, 480 background c", "A script has one `canvas`, so change the one that is there."),
    exact("setcolor", "c", "color c", COLORS),
    exact("setlinestyle", "style, bits, thickness", "dash style width thickness", "The styles are `solid`, `dotted`, `dashed`, or a list of lengths. They apply to circles too."),
    exact("setfillstyle", "tile, c", "let fill_style = tile", FILL_STYLE),
    similar("setfillpattern", "bits, c", "let fill_style = pattern(sprite([\"#.\", \".#\"], \"#\", c))", FILL_STYLE),
    exact("setwritemode", "op", "mode op", "`COPY_PUT` is `normal`, and `XOR_PUT` is `xor`."),
    exact("putimage", "x, y, bitmap, op", "image (x, y), bitmap mode op", "`sprite` and `load` make images."),
    similar("readimagefile", "name, x1, y1, x2, y2", "image (x1, y1), load(name)", "`scale` changes its size."),
    exact("getmaxx", "", "canvas.width - 1", ""),
    exact("getmaxy", "", "canvas.height - 1", ""),
    exact("putpixel", "x, y, c", "point (x, y) color c", COLORS),
    exact("getpixel", "x, y", "pixel((x, y))", "The result is a colour, so compare it with a colour and not with a number."),
    exact("line", "x1, y1, x2, y2", "line (x1, y1) to (x2, y2)", ""),
    exact("moveto", "x, y", "let pen_position = (x, y)", POSITION),
    exact("moverel", "dx, dy", "pen_position += (dx, dy)", POSITION),
    exact("lineto", "x, y", "line pen_position to (x, y); pen_position = (x, y)", POSITION),
    exact("linerel", "dx, dy", "line pen_position to pen_position + (dx, dy); pen_position += (dx, dy)", POSITION),
    exact("rectangle", "x1, y1, x2, y2", "rect (x1, y1) to (x2, y2)", ""),
    exact("bar", "x1, y1, x2, y2", "rect (x1, y1) to (x2, y2) color none fill FILL", ""),
    similar("bar3d", "x1, y1, x2, y2, d, top", "rect (x1, y1) to (x2, y2) fill FILL", "Draw the side and the top with `polygon`."),
    exact("circle", "x, y, r", "circle (x, y) radius r", "In p5.js the last value is a diameter: halve it."),
    exact("arc", "x, y, s, e, r", "arc (x, y) radius r from -e to -s", ANGLES),
    exact("ellipse", "x, y, s, e, rx, ry", "arc (x, y) radius (rx, ry) from -e to -s", ANGLES),
    exact("fillellipse", "x, y, rx, ry", "ellipse (x, y) radius (rx, ry) fill FILL", ""),
    exact("pieslice", "x, y, s, e, r", "sector (x, y) radius r from -e to -s fill FILL", ANGLES),
    exact("sector", "x, y, s, e, rx, ry", "sector (x, y) radius (rx, ry) from -e to -s fill FILL", ANGLES),
    similar("drawpoly", "n, points", "polyline points", POINTS),
    similar("fillpoly", "n, points", "polygon points fill FILL", POINTS),
    exact("floodfill", "x, y, border", "fill (x, y) color FILL boundary border", ""),
    exact("outtextxy", "x, y, s", "text (x, y), s", ""),
    exact("textwidth", "s", "measure(s).x", ""),
    exact("textheight", "s", "measure(s).y", ""),
    similar("settextjustify", "horizontal, vertical", "", "Give `text` the clauses `align` and `valign`, as in `align center valign middle`."),
    similar("settextstyle", "face, direction, n", "font stroke size 20", "`rotate` turns text."),
    similar("setviewport", "x1, y1, x2, y2, on", "clip (x1, y1) to (x2, y2); translate (x1, y1)", "Put each viewport in a `group { … }` of its own."),
];

/// A name that ends in `f` also stands for the same name with `i`, `d` or `s`.
#[rustfmt::skip]
pub(crate) static OPENGL_CALLS: &[ForeignCall] = &[
    exact("glutInitWindowSize", "w, h", "canvas w, h background black origin bottomleft; color white", "It must come before any drawing."),
    similar("glutDisplayFunc", "display", "display()", "Call the function yourself, on the script's last line."),
    similar("glutTimerFunc", "ms, callback, value", "animate 60 fps 30", "The script then runs once for each `frame`, and `keep` remembers a variable."),
    similar("glutIdleFunc", "callback", "animate 60 fps 30", "The script then runs once for each `frame`, and `keep` remembers a variable."),
    similar("glutKeyboardFunc", "callback", "pressed(\"a\")", "Test each key with `if`. The script runs once for each frame."),
    similar("glutMouseFunc", "callback", "pressed(\"mouse\")", "Test it with `if`, and read the position from `mouse`, which follows the canvas's origin."),
    similar("glutBitmapCharacter", "face, character", "text (10, 10), \"Hello\"", "`text` takes the position of `glRasterPos2f`, and the whole string."),
    similar("gluOrtho2D", "x1, x2, y1, y2", "scale (canvas.width / (x2 - x1), canvas.height / (y2 - y1)); translate (-x1, -y1)", "Put it after `canvas … origin bottomleft`, outside any function. Leave it out if it only gives the window's own size."),
    similar("glOrtho", "x1, x2, y1, y2, near, far", "scale (canvas.width / (x2 - x1), canvas.height / (y2 - y1)); translate (-x1, -y1)", "See `gluOrtho2D`."),
    similar("glClearColor", "r, g, b, a", "canvas 640, 480 background rgb(r * 255, g * 255, b * 255)", "A script has one `canvas`, so change the one that is there."),
    similar("glClear", "mask", "", "Every frame starts with the canvas's background."),
    exact("glColor3f", "r, g, b", "color rgb(r * 255, g * 255, b * 255)", "This colours points and outlines. Give a filled shape its colour in a `fill` clause."),
    exact("glColor4f", "r, g, b, a", "color rgba(r * 255, g * 255, b * 255, a)", ""),
    exact("glColor3ub", "r, g, b", "color rgb(r, g, b)", ""),
    exact("glPointSize", "n", "width n", "Points and lines have the same `width`."),
    exact("glLineWidth", "n", "width n", "Points and lines have the same `width`."),
    similar("glLineStipple", "factor, bits", "dash [6, 2]", "The list has the lengths that are on and off."),
    similar("glBegin", "kind", "", VERTICES),
    similar("glVertex2f", "x, y", "point (x, y)", VERTICES),
    similar("glVertex3f", "x, y, z", "point (x, y)", VERTICES),
    similar("glEnd", "", "", "One statement draws a whole shape."),
    similar("glRectf", "x1, y1, x2, y2", "rect (x1, y1) to (x2, y2) color none fill COLOR", "`COLOR` is the colour of the last `glColor3f`."),
    exact("glTranslatef", "x, y, z", "translate (x, y)", ""),
    similar("glRotatef", "angle, x, y, z", "rotate angle", "That turns about the z axis. For another, multiply 3D points by `rotation(angle, (x, y, z))`."),
    exact("glScalef", "x, y, z", "scale (x, y)", ""),
    similar("glPushMatrix", "", "", GROUP),
    similar("glPopMatrix", "", "", GROUP),
    similar("glReadPixels", "x, y, …", "pixel((x, y))", "The result is a colour, which `==` compares as a whole."),
];

#[rustfmt::skip]
pub(crate) static C_CALLS: &[ForeignCall] = &[
    similar("printf", "format, …", "print \"x is\", x", "Values are joined by spaces, and `+` joins a string with anything."),
    exact("rand", "", "floor(random(0, 32768))", "For `rand() % n`, `floor(random(0, n))` is shorter."),
    exact("pow", "a, b", "a ^ b", ""),
    exact("fabs", "x", "abs(x)", ""),
    exact("trunc", "x", "int(x)", ""),
    exact("swap", "a, b", "a, b = b, a", ""),
    exact("strlen", "s", "len(s)", ""),
    similar("sprintf", "s, format, …", "s = pad(7, 2, \"0\") + fixed(2.5, 1)", "`pad` does the work of `%02d`, and `fixed` of `%.1f`."),
    exact("log", "x", "ln(x)", ""),
    exact("atan", "x", "atan2(x, 1)", "The result is in degrees."),
];

/// The p5.js calls that have the name of a statement, but whose arguments mean something else.
#[rustfmt::skip]
pub(crate) static P5_CALLS: &[ForeignCall] = &[
    exact("ellipse", "x, y, w, h", "ellipse (x, y) radius (w / 2, h / 2)", "p5.js takes diameters, and Scan radii."),
    exact("ellipse", "x, y, d", "circle (x, y) radius d / 2", "p5.js takes a diameter, and Scan a radius."),
    exact("rect", "x, y, w, h", "rect (x, y) to (x + w - 1, y + h - 1)", "p5.js takes a width and a height, and Scan the opposite corner."),
    exact("arc", "x, y, w, h, s, e", "arc (x, y) radius (w / 2, h / 2) from s to e", "p5.js takes diameters and radians, and Scan radii and degrees."),
    exact("image", "picture, x, y", "image (x, y), picture", ""),
    exact("text", "s, x, y", "text (x, y), s", ""),
];

/// Returns the calls that can be looked up by name.
pub(crate) fn foreign_calls() -> impl Iterator<Item = &'static ForeignCall> {
    GRAPHICS_H_CALLS.iter().chain(OPENGL_CALLS).chain(C_CALLS)
}

pub(crate) fn foreign_call(lexeme: &str) -> Option<&'static ForeignCall> {
    // A colour of whole numbers does not run from 0 to 1.
    let stem = lexeme.strip_suffix(if lexeme.starts_with("glColor") {
        &['d'][..]
    } else {
        &['i', 'd', 's']
    });
    let is_variant = |call: &&ForeignCall| stem.is_some() && call.name.strip_suffix('f') == stem;
    foreign_calls()
        .find(|call| super::spells(lexeme, call.name))
        .or_else(|| OPENGL_CALLS.iter().find(is_variant))
}
