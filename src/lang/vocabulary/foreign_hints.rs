//! Hints for the words of C, OpenGL, Python and p5.js that have no plain translation.

use crate::lang::hint::{Hint, HintAction};

/// Words with spaces between, and the advice for any of them.
type Advice = (&'static str, &'static str);

const NO_PROMPT: &str =
    "a script cannot ask for a value: declare it at the top, as in `param n = 5`";
const KEYS: &str = "test a key in each frame: `held(\"left\")` while it is down, or `pressed(\"a\")` as it goes down";
const BUTTON: &str = "test the button in each frame: `held(\"mouse\")` while it is down, or `pressed(\"mouse\")` as it goes down";
const NO_CLOCK: &str =
    "there is no clock: with `animate 60 fps 30`, the seconds so far are `frame / 30`";
const REMOVE: &str = "`pop(xs)` removes a list's last item, and `slice` takes a part of it";

#[rustfmt::skip]
const CALLS: &[Advice] = &[
    ("scanf scanf_s input gets fgets prompt createSlider", NO_PROMPT),
    ("getchar getche _getch _kbhit keyIsDown keyPressed keyReleased GetAsyncKeyState btn btnp", KEYS),
    ("mousePressed mouseClicked mouseDragged mouseReleased mouseclick", BUTTON),
    ("time clock millis sleep Sleep", NO_CLOCK),
    ("push append", "add to a list with `xs += [item]`; to save and restore styles and transforms, use `group { … }`"),
    ("extend concat insert strcat strcpy join", "`+` joins lists or strings, and `slice` takes a part of one"),
    ("map", "rescale with `lerp(c, d, (x - a) / (b - a))`; to change each item of a list, use a `for` loop"),
    ("filter any all", "go through the list with `for item in xs { … }`"),
    ("enumerate zip", "count with `for i in 0 to len(xs) - 1`, and read `xs[i]`"),
    ("range", "count with `for i in 0 to 9`, which includes both ends"),
    ("sorted qsort", "`sort(xs)` gives a sorted copy"),
    ("reversed", "`reverse(xs)` gives a reversed copy, and `step -1` counts down"),
    ("str String itoa", "`+` makes a string of any value, as in `\"\" + n`; `fixed(x, 2)` sets the decimals"),
    ("float double", "leave it out: every number is a float, and `7 / 2` is 3.5; for a string, write `number(s)`"),
    ("list tuple malloc calloc Array", "a list is written `[1, 2, 3]`, or `[0] * n`"),
    ("dict", "a record has named fields, as in `(x: 1, speed: 2)`"),
    ("sizeof", "the length of a list is `len(xs)`"),
    ("glutInit glutInitDisplayMode glutInitWindowPosition glutCreateWindow glutMainLoop glutReshapeFunc glutSwapBuffers glutPostRedisplay glFlush glFinish glMatrixMode glViewport", "leave it out: Scan makes the window, and shows each frame by itself"),
    ("glVertex2iv glVertex2fv glVertex3fv", "a point is one value, as in `point p` or `polygon a, b, c`"),
    ("glColor3fv glColor4fv glColor3i glColor3s glColor4i glColor4ub", "a colour is one value, as in `let c = rgb(255, 136, 0)` and then `color c`"),
    ("getcolor getbkcolor getmaxcolor", "keep the colour in a variable of your own; the last of the palette is `white`"),
    ("glLoadIdentity", "leave it out: each frame starts with no transform, and `group { … }` ends those inside it"),
    ("glRasterPos2f glRasterPos2i outtext", "`text` takes the place itself, as in `text (10, 10), \"Hello\"`"),
    ("glEnable glDisable glBlendFunc", "leave it out: colours always blend, and `antialias on` smooths edges"),
    ("gluPerspective gluLookAt glFrustum", "project 3D points yourself, as in `perspective(500) * rotation(30, \"y\") * p`"),
    ("glutSpecialFunc glutMotionFunc", "read `held(\"left\")`, `held(\"mouse\")` and `mouse` in each frame"),
    ("free clrscr fclose detectgraph graphresult restorecrtmode swapbuffers setactivepage setvisualpage", "leave it out: Scan has no need of it"),
    ("exit quit", "a script ends at its last line; `assert false, \"why\"` stops it with an error"),
    ("radians angleMode", "leave it out: all angles are degrees"),
    ("srand randomSeed randomize", "`seed 7` starts another sequence of random numbers"),
    ("randint randrange", "a whole number from 1 to 6 is `floor(random(1, 7))`"),
    ("uniform", "`random(low, high)` gives a number between the two"),
    ("noise", "there is no noise function, but there is `random(low, high)`"),
    ("constrain", "`clamp(x, low, high)` holds a value in a range"),
    ("dist hypot mag", "write `distance((x1, y1), (x2, y2))`, or `length((x, y))`"),
    ("sq", "a square is `x ^ 2`"),
    ("fmod divmod", "the remainder is `a % b`, and the whole quotient `floor(a / b)`"),
    ("log10 log2", "divide logarithms, as in `ln(x) / ln(10)`"),
    ("createVector", "a point is a vector, as in `(3, 4)`"),
    ("loadImage imread drawImage blit", "`load(\"logo.png\")` reads a picture, and `image (10, 10), logo` draws it"),
    ("getimage imagesize", "`slice(image, A, B)` cuts a part from an image; what lies under a sprite needs no saving, as each `frame` is drawn afresh"),
    ("get copy crop subsurface getImageData", "`slice(image, A, B)` cuts a part from an image, and `pixel(image, P)` reads a colour"),
    ("fopen fopen_s open fread ifstream loadStrings readFile readFileSync readline readlines getline fetch", "`read(\"data.txt\")` gives a file's text, and `split(text, \"\\n\")` its lines"),
    ("loadModel loadTable loadJSON", "`read(\"head.obj\")` gives a file's text, and `split` and `number` take it apart"),
    ("fscanf sscanf", "`split(text)` gives the words of a string or of `read(\"data.txt\")`, and `number(word)` the number in one"),
    ("strtok splitTokens trim strip", "`split(s)` gives the words of a string, and `split(s, \",\")` what lies between commas"),
    ("atof strtod strtof stof stod parseFloat", "`number(s)` gives the number that a string spells"),
    ("atoi atol strtol stoi parseInt", "`number(s)` gives the number that a string spells, and `int(x)` drops its fraction"),
    ("vec2 vec3 vec4 Vec2f Vec3f Vec4f", "brackets alone make a vector: `(x, y)`, `(x, y, z)` or `(x, y, z, w)`"),
    ("createLinearGradient createRadialGradient", "write `fill gradient(A, B, [red, blue])`, or `fill radial(C, R, [red, blue])`"),
    ("blendMode", "there are two: `mode normal` and `mode xor`"),
    ("lerpColor", "`lerp(red, blue, 0.5)` mixes two colours"),
    ("createCanvas size", "the size is set by `canvas 400, 300`"),
    ("background bgcolor", "give it to the canvas, as in `canvas 400, 300 background rgb(220, 220, 220)`, or paint over all with `clear silver`"),
    ("stroke pencolor", "the pen's colour is set as in `color red`, or `color rgb(255, 136, 0)`"),
    ("strokeWeight pensize", "the pen's width is set as in `width 3`"),
    ("noStroke", "`color none` leaves out outlines"),
    ("noFill", "leave it out: a shape is filled only if it has a `fill` clause"),
    ("smooth noSmooth", "write `antialias on`, or `antialias off`"),
    ("textSize", "the height of text is set as in `size 20`"),
    ("textFont loadFont createFont", "a font's file is named as in `font file(\"name.ttf\")`"),
    ("textWidth measureText textAscent", "`measure(value)` gives the width and height of a text"),
    ("roundRect", "give `rect` a clause, as in `rect (10, 10) to (90, 40) radius 8`"),
    ("beginPath closePath curveTo quadraticCurveTo bezierCurveTo bezierVertex", "give the whole path at once, as in `path \"M 10 80 Q 50 0 90 80 Z\"`"),
    ("textAlign", "give `text` a clause, as in `align center` or `valign middle`"),
    ("beginShape endShape vertex quad", "give all the corners at once, as in `polygon (0, 0), (9, 0), (9, 9), (0, 9)`"),
    ("rectMode ellipseMode colorMode", "there are no modes: `rect` takes two corners, `circle` a centre and a radius, and `rgb` and `hsl` make colours"),
    ("frameRate noLoop", "a script is one picture, unless it has a line such as `animate 60 fps 30`"),
    ("forward backward left right penup pendown goto", "there is no turtle: step with `p + polar(length, angle)`, and draw with `line`"),
    ("sinh cosh tanh", "there are no hyperbolic functions: work them out from `exp(x)`"),
    ("exp2 cbrt", "write a power, as in `2 ^ x` or `x ^ (1 / 3)`"),
    ("bin hex oct", "numbers are printed in decimal; bit `k` of `n` is `n >> k & 1`"),
    ("remove", REMOVE),
];

#[rustfmt::skip]
const WORDS: &[Advice] = &[
    ("time millis deltaTime", NO_CLOCK),
    ("frameCount", "the number of the frame is `frame`, from 0"),
    ("cin", NO_PROMPT),
    ("DETECT VGA VGAHI", "leave it out: there is no driver to choose"),
    ("NORM_WIDTH THICK_WIDTH", "`NORM_WIDTH` is 1, and `THICK_WIDTH` is 3"),
    ("RAND_MAX", "`random(0, 1)` gives a fraction"),
    ("mouseX mouseY", "the pointer is at `mouse`, whose coordinates are `mouse.x` and `mouse.y`"),
    ("pmouseX pmouseY", "remember it with `keep last = mouse`, and end the script with `last = mouse`"),
    ("mouseIsPressed mouseButton WM_LBUTTONDOWN WM_LBUTTONUP", BUTTON),
    ("keyIsPressed keyCode LEFT_ARROW RIGHT_ARROW UP_ARROW DOWN_ARROW", KEYS),
    ("M_PI TWO_PI HALF_PI QUARTER_PI TAU", "there is `pi`, but angles are degrees: a full turn is 360"),
    ("NULL null nil nullptr undefined", "there is no null: use `false` or `[]` for a value that is missing"),
    ("INT_MAX Infinity INFINITY inf", "every number is finite: use a large one, such as `1e9`"),
    ("math Math", "write the function or `pi` alone, as in `sqrt(2)`"),
    ("import include", "every built-in function is always there; for those of your own file, write `use \"lines.scan\"`"),
    ("global nonlocal", "leave it out: a function can change any variable made outside a block"),
    ("pass", "leave it out: a block may be empty"),
    ("struct class typedef", "a record needs no declaration: `let ball = (x: 1, speed: 2)`"),
    ("switch case", "choose with `if`, `else if` and `else`"),
    ("roundPixels pixelSnap crispEdges", "points are rounded to pixels, unless `snap off` keeps areas exact"),
    ("enum", "name each number, as in `let left = 1, right = 2`"),
    ("del delete", REMOVE),
    ("this self", "there are no objects: give a record to a function, and return the changed one"),
    ("goto", "repeat with `while`, and leave with `break` or `return`"),
];

/// Methods whose names mean something else, or nothing, as functions.
#[rustfmt::skip]
const METHODS: &[Advice] = &[
    ("size length len count", "the length of a list or a string is `len(xs)`, and of a vector `length(p)`"),
    ("empty isEmpty", "a list is empty if `len(xs) == 0`"),
    ("push push_back emplace_back append add", "add to a list with `xs += [item]`"),
    ("pop_back pop_front shift erase", REMOVE),
    ("front back top peek at charAt", "a list's first item is `xs[0]`, and its last `xs[len(xs) - 1]`"),
    ("clear", "empty a list with `xs = []`"),
    ("copy clone", "`let ys = xs` makes a copy, and `slice` takes a part of a list or an image"),
    ("substr substring", "a part of a string is `slice(s, first, last)`, which includes both ends"),
    ("log println", "write it as in `print \"x is\", x`"),
];

fn find(table: &[Advice], lexeme: &str) -> Option<&'static str> {
    table.iter().find(|(words, _)| words.split(' ').any(|word| word == lexeme)).map(|row| row.1)
}

/// Returns the hint for a call of another language's function.
pub(crate) fn hint_for_foreign_call(lexeme: &str) -> Option<Hint> {
    if matches!(lexeme, "save" | "saveCanvas" | "show") {
        return Some(Hint::with_action(
            "leave it out: `scan render FILE -o out.png` saves the picture",
            HintAction::SavePicture,
            "leave it out: a script does not save its own picture",
        ));
    }
    let is_opengl = ["gl", "glu", "glut"].iter().any(|prefix| {
        lexeme.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    });
    let opengl = "one statement draws a whole shape, as in `polygon A, B, C fill red`; there is no state for lights, depth or textures";
    find(CALLS, lexeme).or(is_opengl.then_some(opengl)).map(Hint::from)
}

/// Returns the hint for another language's word, used as a value or to start a statement.
pub(crate) fn hint_for_foreign_word(lexeme: &str) -> Option<&'static str> {
    find(WORDS, lexeme)
}

/// Returns the hint for another language's method, as in `xs.size()`.
pub(crate) fn hint_for_method(lexeme: &str) -> Option<&'static str> {
    find(METHODS, lexeme)
}
