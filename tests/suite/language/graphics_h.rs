//! Each quick fix for a call of `graphics.h`, OpenGL or C must do what that call means.
//!
//! A case is ported by taking every fix that the language server offers. The expected pixels come
//! from the call's documented meaning, and never from a Scan statement.

use std::collections::BTreeSet;
use std::sync::Arc;

use scanlang::{Color, FileError, Files, LanguageServer, Recording, RenderOptions, Script, Source};
use serde_json::{Value, json};

use crate::support::{render, try_render};

const MANUAL: &str = include_str!("../../../docs/graphics-h.md");

/// The pixel in a column and row of the screen, or `None` where the call's meaning leaves it open.
type Pixels = Box<dyn Fn(i32, i32) -> Option<Color>>;

enum Meaning {
    Draws(Pixels),
    Prints(&'static str),
}

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &str, _: usize) -> Result<Vec<u8>, FileError> {
        Err(FileError::NotFound)
    }
}

/// Returns a script after each one of the fixes that it is offered.
fn fixed_versions(script: &str) -> Vec<String> {
    let mut server = LanguageServer::new(Arc::new(NoFiles));
    let mut send = |message: Value| server.receive(&message.to_string());
    let actions = json!({ "codeAction": { "codeActionLiteralSupport": {} } });
    let params = json!({ "capabilities": { "textDocument": actions } });
    send(json!({ "id": 1, "method": "initialize", "params": params }));
    let file = json!({ "uri": "untitled:1", "languageId": "scan", "version": 1, "text": script });
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": file } }));
    let [start, end] = [0, 999].map(|line| json!({ "line": line, "character": 0 }));
    let range = json!({ "start": start, "end": end });
    let params = json!({ "textDocument": file, "range": range, "context": { "diagnostics": [] } });
    let reply = send(json!({ "id": 2, "method": "textDocument/codeAction", "params": params }));
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        script.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let apply = |action: &Value| {
        let edit = &action["edit"]["changes"]["untitled:1"][0];
        let [start, end] = ["start", "end"].map(|it| offset(&edit["range"][it]));
        [&script[..start], edit["newText"].as_str().unwrap(), &script[end..]].concat()
    };
    let reply: Value = serde_json::from_str(&reply[0]).unwrap();
    reply["result"].as_array().unwrap().iter().map(apply).collect()
}

/// Takes the first or the last fix that is offered, until there is none.
fn ported(script: &str, from_the_top: bool) -> String {
    let next = |script: &String| {
        let mut versions = fixed_versions(script).into_iter();
        if from_the_top { versions.next() } else { versions.next_back() }
    };
    std::iter::successors(Some(script.to_owned()), next).take(50).last().unwrap()
}

/// A colour of the palette, from the bits of its number: intensity, red, green and blue.
fn vga(number: u8) -> Color {
    let channel = |bit: u8| 0xaa * (number >> bit & 1) + 0x55 * (number >> 3);
    Color::rgb(channel(2), if number == 6 { 0x55 } else { channel(1) }, channel(0))
}

fn draws(pixel: impl Fn(i32, i32) -> Option<u8> + 'static) -> Meaning {
    Meaning::Draws(Box::new(move |x, y| pixel(x, y).map(vga)))
}

/// Exactly the pixels that pass a test have this colour, on black.
fn only(color: u8, is_painted: impl Fn(i32, i32) -> bool + 'static) -> Meaning {
    draws(move |x, y| Some(if is_painted(x, y) { color } else { 0 }))
}

fn in_box(x: i32, y: i32, [left, top, right, bottom]: [i32; 4]) -> bool {
    (left..=right).contains(&x) && (top..=bottom).contains(&y)
}

fn on_box(x: i32, y: i32, [left, top, right, bottom]: [i32; 4]) -> bool {
    in_box(x, y, [left, top, right, bottom])
        && !in_box(x, y, [left + 1, top + 1, right - 1, bottom - 1])
}

/// A white part of an ellipse around column 50 and row 40, anticlockwise on the screen from 3
/// o'clock. With a fill, it is a slice. Pixels that an edge only comes near are left open.
fn oval(radii: (f64, f64), start: f64, sweep: f64, fill: Option<u8>) -> Meaning {
    draws(move |x, y| {
        let (across, up) = (f64::from(x - 50) / radii.0, f64::from(40 - y) / radii.1);
        let distance = across.hypot(up);
        let outside = (distance - 1.0) * distance / (across / radii.0).hypot(up / radii.1);
        let angle = (up.atan2(across).to_degrees() - start).rem_euclid(360.0);
        let margin = (2.0 / (distance * radii.0.min(radii.1))).to_degrees();
        let is_swept = sweep == 360.0 || (margin..sweep - margin).contains(&angle);
        let is_missed = (sweep + margin..360.0 - margin).contains(&angle);
        match outside {
            _ if is_missed => Some(0),
            1.0.. => Some(0),
            ..-1.0 if is_swept => fill.or(Some(0)),
            -0.2..0.2 if is_swept => Some(15),
            _ => None,
        }
    })
}

fn arc_cases() -> Vec<(String, Meaning)> {
    let mut cases = Vec::new();
    for (angles, start, sweep) in [
        ("0, 90", 0.0, 90.0),
        ("200, 340", 200.0, 140.0),
        ("340, 200", 340.0, 220.0),
        ("300, 420", 300.0, 120.0),
        ("-30, 45", 330.0, 75.0),
        ("0, 360", 0.0, 360.0),
        ("a - 20, a + 70", 10.0, 90.0),
        ("-a, a > 0 ? 2 * a : 0", 330.0, 90.0),
    ] {
        for (origin, center) in
            [("topleft", "50, 40"), ("bottomleft", "50, 39"), ("center", "0, 0")]
        {
            let height = if origin == "center" { 81 } else { 80 };
            let start_up = format!(
                "canvas 101, {height} background black origin {origin}\ncolor white\nlet a = 30\n\
                 let fill_style = #00aa00"
            );
            for (call, radii, axes, fill) in [
                ("arc", "30", (30.0, 30.0), None),
                ("ellipse", "a + 10, 20", (40.0, 20.0), None),
                ("pieslice", "a", (30.0, 30.0), Some(2)),
                ("sector", "20, 35", (20.0, 35.0), Some(2)),
            ] {
                let script = format!("{start_up}\n{call}({center}, {angles}, {radii});");
                cases.push((script, oval(axes, start, sweep, fill)));
            }
        }
    }
    cases
}

fn graphics_h_cases() -> Vec<(&'static str, Meaning)> {
    const BOX: [i32; 4] = [10, 5, 30, 20];
    let is_row = |x, y| in_box(x, y, [0, 5, 59, 5]);
    vec![
        ("putpixel(3, 4, LIGHTRED);", only(12, |x, y| (x, y) == (3, 4))),
        ("putpixel(getmaxx() / 2, getmaxy(), 1);", only(1, |x, y| (x, y) == (49, 79))),
        ("putpixel(3, 4, COLOR(170, 0, 0));", only(4, |x, y| (x, y) == (3, 4))),
        ("line(0, 0, getmaxy(), getmaxy());", only(15, |x, y| x == y)),
        ("let w = 7\nline(w / 2, 0, w / 2, w * 2);", only(15, |x, y| x == 3 && y <= 14)),
        (
            "let i = 7\nputpixel(i / 4 * 40 + (i / 2) * 2, 50 - i / 2 - i % 4 / 2, 1);",
            only(1, |x, y| (x, y) == (46, 46)),
        ),
        (
            "let i = 7\nputpixel(i / 2.0 * 4, 10 * i / (i - 3), 1);",
            only(1, |x, y| (x, y) == (14, 17)),
        ),
        (
            "setfillstyle(1, 2);\ndef blue() { setfillstyle(1, 9); }\nblue()\nbar(10, 5, 30, 20);",
            only(9, |x, y| in_box(x, y, BOX)),
        ),
        ("def start() { moveto(0, 5); }\nmoveto(9, 9);\nstart()\nlineto(59, 5);", only(15, is_row)),
        ("setcolor(BROWN);\nrectangle(30, 20, 10, 5);", only(6, |x, y| on_box(x, y, BOX))),
        ("setcolor(4);\nbar(10, 5, 30, 20);", only(15, |x, y| in_box(x, y, BOX))),
        ("setfillstyle(1, 9);\nbar(10, 5, 30, 20);", only(9, |x, y| in_box(x, y, BOX))),
        (
            "setfillstyle(1, 9);\nbar(0, 0, 99, 79);\nif true {\nsetfillstyle(EMPTY_FILL, 3);\n}\n\
             bar(10, 5, 30, 20);",
            only(9, |x, y| !in_box(x, y, BOX)),
        ),
        ("circle(50, 40, 25);", oval((25.0, 25.0), 0.0, 360.0, None)),
        ("ellipse(50, 40, 200, 340, 20, 9);", oval((20.0, 9.0), 200.0, 140.0, None)),
        (
            "setfillstyle(SOLID_FILL, CYAN);\nfillellipse(50, 40, 30, 15);",
            oval((30.0, 15.0), 0.0, 360.0, Some(3)),
        ),
        (
            "line(0, 9, 99, 9);\nsetcolor(4);\nrectangle(10, 5, 30, 20);\n\
             setfillstyle(SOLID_FILL, YELLOW);\nfloodfill(15, 15, RED);",
            draws(|x, y| match (on_box(x, y, BOX), in_box(x, y, BOX)) {
                (true, _) => Some(4),
                (_, true) => Some(14),
                _ => Some(if y == 9 { 15 } else { 0 }),
            }),
        ),
        ("bar(10, 5, 30, 20);\ncleardevice();", only(15, |_, _| false)),
        (
            "moveto(10, 5);\nlineto(30, 5);\nlinerel(0, 15);\nmoverel(-20, -15);\n\
             lineto(10, 20);\nmoveto(30, 20);\nlinerel(-20, 0);",
            only(15, |x, y| on_box(x, y, BOX)),
        ),
        (
            "setlinestyle(SOLID_LINE, 0, THICK_WIDTH);\nline(-5, 5, 200, 5);",
            only(15, |_, y| (4..=6).contains(&y)),
        ),
        ("dash dotted\nsetlinestyle(0, 0, NORM_WIDTH);\nline(0, 5, 59, 5);", only(15, is_row)),
        (
            "line(0, 5, 59, 5);\nsetwritemode(XOR_PUT);\nsetcolor(BLUE);\nline(0, 5, 59, 5);",
            only(14, is_row),
        ),
        (
            "mode xor\nsetwritemode(COPY_PUT);\nline(0, 5, 59, 5);\nline(0, 5, 59, 5);",
            only(15, is_row),
        ),
        (
            "let s = sprite([\"##\"], \"#\", white)\nputimage(3, 4, s, COPY_PUT);\n\
             putimage(4, 4, s, XOR_PUT);",
            only(15, |x, y| y == 4 && (x == 3 || x == 5)),
        ),
        (
            // The letters are Scan's own, so only their place is known: right of and below the point.
            "outtextxy(20, 30, \"HH\");\nlet n = 0\n\
             for x in 0 to 99 { for y in 0 to 79 { if pixel((x, y)) == white {\n\
             assert x >= 20 and y >= 30\nassert x < 20 + textwidth(\"HH\")\n\
             assert y < 30 + textheight(\"HH\")\nn += 1 } } }\n\
             print n > 20, textwidth(\"HH\") / textwidth(\"H\"), textheight(\"HH\") / textheight(\"H\")",
            Meaning::Prints("true 2 1"),
        ),
        ("print getmaxx(), 2 * getmaxy(), -getmaxx()", Meaning::Prints("99 158 -99")),
        (
            "putpixel(3, 4, RED);\nprint getpixel(3, 4) == RED, getpixel(4, 3) == BLACK",
            Meaning::Prints("true true"),
        ),
        (
            "putpixel(3, 4, 4);\nprint getpixel(3, 4) == 4, getpixel(4, 3) != 0",
            Meaning::Prints("true false"),
        ),
        ("print mousex(), mousey()", Meaning::Prints("20 31")),
        (
            "let x = 0, y = 0\nif true { getmouseclick(WM_LBUTTONDOWN, x, y); }\nprint x, y",
            Meaning::Prints("20 31"),
        ),
        (
            "let a = 1, b = 2\nswap(a, b);\nprint a, b, pow(a + b, a), pow(-a, 2), pow(a, b) ^ 2",
            Meaning::Prints("2 1 9 4 4"),
        ),
        (
            "print fabs(-2.5), trunc(-2.5), strlen(\"abc\"), log(exp(2)), tan(atan(0.5))",
            Meaning::Prints("2.5 -2 3 2 0.5"),
        ),
        (
            "let seen = [0] * 3\nfor i in 1 to 99 { seen[rand() % 3] = 1 }\nprint seen",
            Meaning::Prints("[1, 1, 1]"),
        ),
    ]
}

fn opengl_cases() -> Vec<(&'static str, Meaning)> {
    vec![
        ("glColor3f(1.0f, 1.0f, 1 / 3);\npoint (3, 0)", only(14, |x, y| (x, y) == (3, 79))),
        ("glColor3d(1 - 1 / 3, 0, 0);\npoint (3, 0)", only(4, |x, y| (x, y) == (3, 79))),
        ("glColor4f(1, 1, 1, 1 / 3);\npoint (3, 0)", only(8, |x, y| (x, y) == (3, 79))),
        ("glColor3ub(0, 170, 0);\npoint (3, 0)", only(2, |x, y| (x, y) == (3, 79))),
        ("glPointSize(3.0);\npoint (5, 5)", only(15, |x, y| in_box(x, y, [4, 73, 6, 75]))),
        ("glLineWidth(3);\nline (5, -9) to (5, 99)", only(15, |x, _| (4..=6).contains(&x))),
        (
            "glTranslatef(10.0f, 20.0f, 0.0f);\nglScalef(2, 3, 1);\npoint (1, 1)",
            only(15, |x, y| (x, y) == (12, 79 - 23)),
        ),
    ]
}

fn cases() -> Vec<(String, Meaning)> {
    let after =
        |start: &'static str| move |(script, meaning)| (format!("{start}\n{script}"), meaning);
    let mut cases = arc_cases();
    cases.extend(graphics_h_cases().into_iter().map(after("initwindow(100, 80, \"Lab\");")));
    cases.extend(opengl_cases().into_iter().map(after("glutInitWindowSize(100, 80);")));
    let whole_scripts = [
        (
            "initgraph(&gd, &gm, \"\");\nline(639, 0, 639, 479);\nassert canvas.height == 480",
            only(15, |x, _| x == 639),
        ),
        ("canvas 9, 9 background 1\npoint (1, 1)\ncleardevice();", draws(|_, _| Some(1))),
        ("// canvas 9, 9 background red\npoint (1, 1)\ncleardevice();", draws(|_, _| Some(15))),
    ];
    cases.extend(whole_scripts.map(|(script, meaning)| (script.to_owned(), meaning)));
    cases
}

#[test]
fn a_ported_script_does_what_its_calls_mean() {
    for (original, meaning) in cases() {
        for text in BTreeSet::from([true, false].map(|order| ported(&original, order))) {
            let script =
                Script::compile(Source::new("", &text)).unwrap_or_else(|it| panic!("{it}"));
            let input = Recording::from_bytes("", b"0 move 20 31\n".to_vec()).unwrap();
            let mut lines = Vec::new();
            let frame = script
                .with_recording(input)
                .render(&RenderOptions::default(), |line| lines.push(line.to_owned()));
            let picture = frame.unwrap_or_else(|report| panic!("{report}")).picture;
            match &meaning {
                Meaning::Prints(expected) => assert_eq!(lines, [*expected], "{text}"),
                Meaning::Draws(expected) => {
                    let width = picture.width() as i32;
                    for (index, &found) in (0..).zip(picture.pixels()) {
                        let (x, y) = (index % width, index / width);
                        assert_eq!(found, expected(x, y).unwrap_or(found), "({x}, {y}) of {text}");
                    }
                }
            }
        }
    }
}

/// The manual's table of calls is generated from the one that the fixes come from.
#[test]
fn every_call_with_a_quick_fix_has_a_case() {
    let cases = cases();
    let words =
        cases.iter().flat_map(|it| it.0.split(|sign: char| !sign.is_alphanumeric() && sign != '('));
    let called: BTreeSet<_> = words.flat_map(|it| it.split_inclusive('(')).collect();
    let rows: Vec<_> = MANUAL.lines().filter(|row| row.contains("| yes |")).collect();
    assert!(rows.len() > 40);
    for row in rows {
        let call = &row["| `".len()..=row.find('(').unwrap()];
        assert!(called.contains(call), "{row}");
    }
}

#[test]
fn no_fix_is_offered_where_it_would_draw_something_else() {
    for script in [
        "setbkcolor(BLUE);\ncleardevice();",
        "setlinestyle(USERBIT_LINE, 0xF0F0, 1);",
        "setfillstyle(USER_FILL, RED);",
        "setwritemode(AND_PUT);",
        "setviewport(0, 0, 9, 9, 0);",
        "let corners = [0, 0, 9, 0, 9, 9]\ndrawpoly(3, corners);",
        "glBegin(GL_LINES);\nglVertex2i(1, 2);",
        "setcolor(16);",
        "glColor3i(1, 0, 0);",
        "def f() { setfillstyle(SOLID_FILL, RED); }",
    ] {
        assert!(try_render(script).is_err() && fixed_versions(script).is_empty(), "{script}");
    }
}

#[test]
fn a_fix_leaves_a_string_as_it_is() {
    assert_eq!(ported("outtextxy(1, 2, \"getmaxx()\")", true), "text (1, 2), \"getmaxx()\"");
}

#[test]
fn each_dashed_style_leaves_gaps_of_its_own() {
    let line = |style: &str| {
        let script = format!("canvas 64, 1\nsetlinestyle({style}, 0, 1);\nline(0, 0, 63, 0);");
        crate::support::art(&render(&ported(&script, true))).concat()
    };
    let dashes =
        |style| line(style).split('.').map(str::len).filter(|&it| it > 0).collect::<Vec<_>>();
    let [dotted, center, dashed] = ["DOTTED_LINE", "CENTER_LINE", "DASHED_LINE"].map(dashes);
    assert!(dotted[0] == dotted[1] && dashed[0] == dashed[1] && dotted[0] < dashed[0]);
    assert!(center[0] > center[1] && center[0] == center[2]);
    assert_eq!(["1", "2", "3"].map(dashes), [dotted, center, dashed]);
}

#[test]
fn each_hatch_runs_its_own_way_and_paints_its_gaps() {
    let [across, down, rising, falling] = [(1, 0), (0, 1), (1, -1), (1, 1)];
    for (style, along) in [
        ("LINE_FILL", vec![across]),
        ("LTSLASH_FILL", vec![rising]),
        ("SLASH_FILL", vec![rising]),
        ("BKSLASH_FILL", vec![falling]),
        ("LTBKSLASH_FILL", vec![falling]),
        ("HATCH_FILL", vec![across, down]),
        ("XHATCH_FILL", vec![rising, falling]),
        ("INTERLEAVE_FILL", vec![rising, falling]),
        ("WIDE_DOT_FILL", vec![]),
        ("CLOSE_DOT_FILL", vec![]),
    ] {
        let script = format!(
            "initwindow(48, 48);\nclear red\nsetfillstyle({style}, GREEN);\nbar(0, 0, 47, 47);"
        );
        let picture = render(&ported(&script, true));
        let colors: std::collections::HashSet<_> = picture.pixels().iter().copied().collect();
        assert_eq!(colors, [vga(0), vga(2)].into(), "{style}");
        let is_ink = |x: i32, y: i32| picture.pixels()[(48 * y + x) as usize] == vga(2);
        let has_line = |&(dx, dy): &(i32, i32)| {
            (0..256).any(|at| (0..16).all(|k| is_ink(16 + at % 16 + k * dx, 16 + at / 16 + k * dy)))
        };
        let found: Vec<_> = [across, down, rising, falling].into_iter().filter(has_line).collect();
        assert_eq!(found, along, "{style}");
    }
}

#[test]
fn a_colour_of_the_palette_is_reached_by_number_and_by_name() {
    let names = "BLACK BLUE GREEN CYAN RED MAGENTA BROWN LIGHTGRAY DARKGRAY LIGHTBLUE LIGHTGREEN \
                 LIGHTCYAN LIGHTRED LIGHTMAGENTA YELLOW WHITE";
    let color = |statement: &str| {
        render(&ported(&format!("canvas 1, 1 background teal\n{statement}\npoint (0, 0)"), true))
            .pixels()[0]
    };
    for (number, name) in (0..).zip(names.split(' ')) {
        for form in
            [format!("color {number}"), format!("setcolor({number})"), format!("setcolor({name})")]
        {
            assert_eq!(color(&form), vga(number), "{form}");
        }
        assert!(MANUAL.contains(&format!("| {number} | `{name}` | `{}` |", vga(number))), "{name}");
    }
    assert_eq!(color("color LIGHTRED"), vga(12));
    assert_eq!(color("let c = lightmagenta; color c"), vga(13));
    assert_eq!(color("color RED"), Color::rgb(255, 0, 0));
    assert_eq!(color("color DARKGRAY"), Color::rgb(169, 169, 169));
}
