//! Makes a well-formed script full of extreme numbers from any bytes, and checks any script.
//! The fuzzer in `tests/fuzz/` uses this file too.

use std::sync::Arc;
use std::time::Duration;

use scanlang::grading::Lesson;
use scanlang::{FileError, Files, Recording, RenderOptions, Report, Script, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Hundreds of times as quick as running, so it tries far more syntax.
    Compile,
    Run,
}

/// Takes any bytes as a script, and panics if a message would be unfit to show.
pub fn check(bytes: Vec<u8>, depth: Depth) {
    check_source(Source::from_bytes("fuzz.scan", bytes), depth);
}

const LESSON_TAGS: &str = "a blockquote br code details div em h1 h2 h3 h4 h5 h6 hr img li ol p pre \
    strong summary table tbody td th thead tr ul";

/// Takes any bytes as a picture, a font, a used script and data, and panics if a message is unfit to show.
pub fn check_file(bytes: &[u8]) {
    struct Only(Vec<u8>);

    impl Files for Only {
        fn read(&self, path: &str, _: usize) -> Result<Vec<u8>, FileError> {
            if path == "a" { Ok(self.0.clone()) } else { Err(FileError::NotFound) }
        }
    }

    for script in [
        "let it = load(\"a\"); rotate 9; image (2, 2), it; clear pattern(it)",
        "font file(\"a\"); text (1, 1), \"AVé Ж\"; text (1, 1), \"fig\" size 200",
        "use \"a\"",
        "for word in split(read(\"a\")) { print number(word) }",
    ] {
        let source = Source::new("fuzz.scan", format!("canvas 24, 24; {script}"));
        check_source(Ok(source.with_files(Arc::new(Only(bytes.to_vec())), "")), Depth::Run);
    }
}

/// Takes any bytes as a recording, and panics unless it can be written and read back, or gets a
/// message that is fit to show.
pub fn check_recording(bytes: &[u8]) {
    match Recording::from_bytes("fuzz.input", bytes.to_vec()) {
        Ok(read) => assert_eq!(Recording::from_bytes("", read.to_string().into()).unwrap(), read),
        Err(report) => check_messages(&report),
    }
}

/// Takes any bytes as a lesson, and panics if its HTML is unsafe or a message is unfit to show.
pub fn check_lesson(bytes: &[u8]) {
    let mut options = RenderOptions::default();
    options.time_limit = Some(Duration::from_millis(30));
    let check = |lesson: Lesson| {
        let html = lesson.html();
        for tag in html.split('<').skip(1).map(|rest| rest.split('>').next().unwrap_or_default()) {
            let name = tag.trim_start_matches('/').split(' ').next().unwrap_or_default();
            assert!(LESSON_TAGS.split(' ').any(|known| known == name), "{html}");
            let starts = ["a href=\"http", "a href=\"mailto:", "img src=\"data:image/"];
            let has_address = tag.starts_with("a ") || tag.starts_with("img ");
            let is_safe = starts.iter().any(|start| tag.to_lowercase().starts_with(start));
            assert!(is_safe || !has_address, "{html}");
        }
        drop(lesson.without_solution());
        lesson.check(&options)
    };
    let lesson = Source::from_bytes("fuzz.md", bytes.to_vec()).and_then(Lesson::parse);
    let report = lesson.map_or_else(|report| report, check);
    let text = report.to_string();
    assert!(!text.contains(|sign: char| sign.is_control() && sign != '\n'), "{text:?}");
    for range in report.diagnostics().iter().filter_map(|diagnostic| diagnostic.range()) {
        assert!(report.script().text().get(range).is_some(), "{text}");
    }
}

fn check_source(source: Result<Source, Report>, depth: Depth) {
    let mut options = RenderOptions::default();
    options.time_limit = Some(Duration::from_millis(30));
    let run = || {
        let input = Recording::from_bytes("", "0 move -1000000000 7\n0 down a".into())?;
        let script = Script::compile(source?)?.with_recording(input);
        let mut warnings = script.warnings().to_vec();
        if depth == Depth::Run {
            warnings.extend(script.render(&options, |_| {})?.warnings);
        }
        Ok(Report::new(script.source().clone(), warnings))
    };
    check_messages(&run().unwrap_or_else(|report: Report| report));
}

fn check_messages(report: &Report) {
    let text = report.to_string();
    assert!(!text.contains(|sign: char| sign.is_control() && sign != '\n'), "{text:?}");
    assert!(!text.contains("Failed to read") && text.len() < 100_000, "{text}");
    for diagnostic in report.diagnostics() {
        assert!(diagnostic.hint().is_some(), "{text}");
        let Some(range) = diagnostic.range() else { continue };
        let (file, start) = report.script().locate(range.start);
        assert!(range.start <= range.end && start + range.len() <= file.text().len());
    }
}

/// A script with no mistake that can be found before it runs.
pub fn script(bytes: &[u8]) -> String {
    let mut writer = Writer { bytes: bytes.iter() };
    let mut script = writer.expand(
        "let z = frame; keep n = 3, p = (1, 2); keep ps = [p, (9, 4), (3, 20)]\n\
         let r = (at: p, n: 2), c = red; param s = \"añb\"; param k = 2 from 0 to 9 step 1\n\
         def two(a) { return a, a + 1 }\n\
         canvas <side>, <side> origin <origin> background <color>\n\
         def f(n, p) { <shape>; if n > 0 { f(n - 1, p / 2) } }\n",
        0,
    );
    while writer.bytes.len() > 0 {
        script += &writer.expand("<statement>\n", 0);
    }
    // In a template, `|` and `<` have other work.
    script.replace('¦', "|").replace('«', "<<")
}

struct Writer<'a> {
    bytes: std::slice::Iter<'a, u8>,
}

impl Writer<'_> {
    /// Replaces each `<kind>` in a template with one of that kind's forms.
    fn expand(&mut self, template: &str, depth: usize) -> String {
        let Some((before, (kind, after))) = template
            .split_once('<')
            .and_then(|(before, rest)| Some((before, rest.split_once('>')?)))
        else {
            return template.to_owned();
        };
        let forms: Vec<&str> = forms(kind).split('|').map(str::trim).collect();
        // The first form of each kind leads to an end.
        let pick = if depth > 8 {
            0
        } else {
            self.bytes.next().map_or(0, |&byte| usize::from(byte) % forms.len())
        };
        format!("{before}{}{}", self.expand(forms[pick], depth + 1), self.expand(after, depth))
    }
}

/// Adding `z` keeps a value from being checked before the script runs.
fn forms(kind: &str) -> &'static str {
    match kind {
        "statement" => {
            "<shape> | <shape> | <shape> | <shape> | <shape> | <style> | <style> | <style> | <transform> | <change>
            | group { <transform>; <style>; <shape> } | for i in 0 to 3 { <statement> } | f(3, <point>)
            | for q in ps { <statement>; if q.x == 9 { break } } | if <test> { <statement> } else { <statement> }
            | for i in <number> to <number> step <number> { n += 1; if n > 9 { break } }
            | <values> | <values> | for x, y in ps { point (y, x) } | for letter in <string> { text p, letter }"
        }
        "shape" => {
            "point <point> | line <point> to <point> <line> | polyline <points> <line> | rect <point> to <point> <fill>
            | triangle <point>, <point>, <point> <fill> <line> | polygon <points> <fill> rule nonzero
            | polygon <points> <fill> <line> | circle <point> radius <length> <fill> <oval>
            | circle <point> radius <length> using <whole> | ellipse <point> radius (<length>, <length>) <fill> <oval>
            | arc <point> radius <radius> from <angle> to <angle> <oval> | arc <point> radius <radius> from <angle> to 9 using dda
            | sector <point> radius <radius> from <angle> to <angle> <fill> <oval> | bezier <points> | bezier <points> using dda
            | bspline <points> | bspline <points> degree 1 knots uniform | bspline <points> knots uniform
            | fill <point> <flood> | text <point>, <text> align <align> | koch <point> to <point> depth <depth> <line>
            | ccurve <point> to <point> depth <depth> <line> | gasket <point>, <point>, <point> depth <depth> | clear <ink>
            | image <point>, <image> | triangle <point>, <point>, <point> fill [<color>, <color>, <color>]
            | path \"M\" <xy> <pieces> <fill> | path \"m\" <xy> <pieces> <fill> rule nonzero | bezier <points> <fill>
            | bspline <points> <fill> | arc <point> radius <radius> from <angle> to <angle> <fill> <oval>
            | rect <point> to <point> radius <length> <fill> | text <point>, <text> valign <valign>"
        }
        "xy" => "+ \" \" + (<number>) + \" \" + (<number>) | + \" \" + (z + <near>) + \" <near>\"",
        "pieces" => {
            "+ \"z\" | + \"L\" <xy> <pieces> | + \"q\" <xy> <xy> <pieces> | + \"C\" <xy> <xy> <xy> | + \"t\" <xy> <pieces>
            | + \"A <length> <length> <angle> 1 0\" <xy> <pieces> | + \"a <size> <size> 0 0 1\" <xy> | + \"ZM\" <xy> <pieces>"
        }
        "style" => {
            "color <ink> | mode xor | mode normal | width <size> | width <size> cap round join round | cap square join bevel | cap butt join miter
            | dash dashed | dash dotted | dash solid | dash [<length>, 1] | dash [1, <length>, <length>] | antialias on
            | antialias soft | antialias off width 1 | snap floor | snap away | snap truncate | snap off | snap off color none | direction given
            | font stroke | font starburst | font outline | font outline size <size> | size <size>"
        }
        "transform" => {
            "translate <point> | rotate <angle> | rotate <angle> around <point> | scale <factor> | scale (<factor>, <factor>)
            | shear (<factor>, <factor>) | reflect <point> to (7, 7.5) | clip <point> to <point> | transform <matrix>"
        }
        "change" => {
            "n = <number> | p = <point> | ps += [<point>] | ps[0].x = <number> | ps = sutherland_hodgman(ps, <point>, <point>)
            | line cohen_sutherland(<point>, <point>, <point>, <point>) | line liang_barsky(<point>, <point>, <point>, <point>)
            | line midpoint_subdivision(<point>, <point>, <point>, <point>) | line cyrus_beck(<point>, <point>, <window>)
            | ps = sutherland_hodgman(ps, <window>) | p = bezier_at(ps, <share>) | p = bspline_at(ps, <share>)
            | print <text>, pop(ps) | seed <number>"
        }
        "window" => "ps | [<point>, <point>, <point>] | [(0, 0), (0, 40), (0, 40), (20, 60), (40, 40), (40, 20), (40, 0)]",
        "share" => "0 | 0.3 | 1 | random(0, 1) | <number>",
        "values" => {
            "n, p.x = p.x, n | ps[0], ps[1] = ps[1], ps[0] | let u, v = two(<number>) | let u = <bits>, v = u | n, r.n = <point>
            | r.at.y += <number> | r = (n: <number>, at: <point>) | ps = <list> | s = <string> | c = <color> | c.g = <number>
            | n %= <number> | n &= <bits> | n ¦= <bits> | n «= <count> | n >>= <count> | print r, r == (at: p, n: n), sum(<list>)
            | print sort([r, (n: <number>)], \"n\"), sort(split(<string>, <string>))
            | ps = <matrix> * ps | print <matrix>, <space> * <vector> | let u, v, w = <vector> | n = dot(<vector>, <vector>)
            | print split(<string>), <homogeneous> | let u, v, w, t = <homogeneous> | let h = <homogeneous>; h.w = <number>
            | let m = <matrix>; m[<count>][2] = <number>; transform m"
        }
        "matrix" => {
            "rotation(z + <angle>) | translation(<point> * n) | scaling(z + <factor>) | <matrix> * <matrix> | inverse(<matrix>)
            | transpose(<matrix>) | matrix([[<number>, 0, 1], [1, <number>, 0], [0, <number>, n]])"
        }
        "space" => {
            "perspective(z + <size>) | rotation(<angle>, <vector>) | translation(<vector>) | scaling(<vector>)
            | <space> * <space> | inverse(<space>)"
        }
        "vector" => {
            "(n, 1, z) | (<number>, <number>, n) | cross(<vector>, <vector>) | normalize(<vector>) | (<vector>) * <factor>
            | <vector> - <vector> | (<space> * <vector>) | lerp(<vector>, <vector>, <number>)"
        }
        "homogeneous" => {
            "(n, 1, z, 1) | (<number>, <number>, n, <number>) | (<space> * <homogeneous>) | (<homogeneous>) * <factor>
            | <homogeneous> - <homogeneous> | normalize(<homogeneous>) | lerp(<homogeneous>, <homogeneous>, <number>)"
        }
        "bits" => {
            "z + 5 | z + 0xFF | z - 0b1000 | z + 0x20000000000000 | int(<number>) | n | (<bits>) & (<bits>) | (<bits>) ¦ (<bits>)
            | ~(<bits>) | xor(<bits>, <bits>) | (<bits>) « <count> | (<bits>) >> <count>"
        }
        "count" => "(z + 1) | z | (z + 2) | (z + 3) | (z + 64) | (z - 1) | (z + 0.5) | (z + 1e12) | (z + 1e300)",
        "list" => "ps | [p] * <count> | reverse(<list>) | sort(<list>, \"y\") | slice(<list>, <count>, <count>)",
        "string" => {
            "s | \"\" + s[<count>] | reverse(<string>) | slice(<string>, <count>, <count>) | replace(<string>, s[1], <string>)
            | fixed(<number>, <count>) | pad(<number>, <count>, \"0\") | pad(<string>, <count>)"
        }
        "key" => "\"a\" | \"Left\" | \"mouse\" | s[<count>]",
        "test" => "true | held(<key>) | pressed(<key>) | <number> >= <number> | inside(<point>, ps) | not <test> or <test> | pixel(<point>) == <color> | pixel(<image>, <point>) == c",
        "line" => "| | using midpoint | using dda | using direct | using wu",
        "oval" => "| | using polynomial | using trigonometric | using polynomial step <size> | using trigonometric step <size>",
        "whole" => "bresenham | dda",
        "flood" => "| connect 8 | using recursive | boundary black tolerance 99 | boundary red connect 8 using recursive",
        "fill" => "| fill <ink> | color none fill <ink>",
        "ink" => {
            "<color> | <color> | <color> | gradient(<point>, <point>, [<color>, <color>]) | pattern(<image>)
            | radial(<point>, <length>, [<color>, c, <color>]) | hatch(\"bricks\", <color>)"
        }
        "image" => {
            "sprite([\"a\"], \"a\", <color>) | sprite([<string>, \"ab\", \"\", \"b.a\"], \"a\", c, \"b\", <color>)
            | slice(<image>, (z, <count>), (<count>, z)) | slice(<image>, (0, 0), <point>)"
        }
        "color" => "red | black | #00f8 | none | transparent | hsl(<number>, 100, <number>) | lerp(red, blue, <number>) | rgba(c, <number>) | c * (<number>)",
        "points" => "<point>, <point> | <point>, <points> | <point>, <points> | p, <point>, p",
        "point" => "(<number>, <number>) | (<number>, <number>) | (<near>, <near>) | (<near>, <near>) | p | mouse | polar(<number>, <angle>)",
        "radius" => "<length> | (<length>, <length>)",
        "near" => "5 | 0 | 1 | -1 | 0.5 | 12.5 | 19 | 31 | -7.49 | 40",
        "number" => {
            "z + <near> | z + <length> | z - <length> | n | k | z + <near> | random(-50, 50) | (<number>) / 3 | (<number>) % 7
            | sqrt(abs(<number>)) | round(<number>) | tan(z + <angle>) | (<number>) * <factor>
            | (<bits>) | (<test> ? <number> : <number>) | r.n | c.a | length(<vector>) | (<vector>).z | measure(<text>).x
            | (<homogeneous>).w | number(\" \" + (z + <size>)) | number(<string>)"
        }
        "length" => "<size> | <size> | 0",
        "size" => "3 | 1 | 0.5 | 2 | 1.0000001 | 9.5 | 25 | 300 | 46341 | 500000000 | 999999999.5 | 1e9 | 1e-9 | 1e-300 | 5e-324",
        "factor" => "2 | 0 | -1 | 0.5 | 1 | 1e-9 | 1e-300 | 0.9999999 | 1000 | 1e9",
        "angle" => "0 | 30 | 45 | -45 | 89.9999999 | 180 | 360 | 359.9999999 | 1e-300 | 1e18 | -1e308 | 1e308",
        "depth" => "0 | 1 | 3 | 5 | 12",
        "text" => "\"Ag\" | \"\" | \"é\\n\\tЖ☃\" | ps | <number> | \"a\" + <color> | <string> | r",
        "align" => "left | center | right",
        "valign" => "top | middle | baseline | bottom",
        "side" => "32 | 1 | 2 | 17 | 65",
        "origin" => "topleft | bottomleft | center",
        _ => unreachable!("there is no kind {kind}"),
    }
}
