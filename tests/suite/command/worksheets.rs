//! `scan trace --blank`, `--format html`, `-o` and `--spreadsheet`.

use serde_json::Value;

use super::{Folder, run};

const WORKSHEET_FORMATS: [&str; 4] = ["table", "markdown", "latex", "html"];

fn sheet(script: &str, options: &[&str]) -> String {
    run(&[&["trace", "-e", script, "--blank"], options].concat()).succeeds().out
}

/// Returns the statements and calls that a worksheet restates with their values.
fn questions(script: &str) -> Vec<String> {
    let sheet = sheet(script, &["--format", "markdown"]);
    let restated = sheet.lines().filter_map(|line| line.strip_prefix("With its values: "));
    restated.map(|question| question.replace('\\', "")).collect()
}

/// Returns the runs of a script's trace, without their line numbers.
fn runs(script: &str) -> Vec<Value> {
    let json = run(&["trace", "-e", script, "--format", "json"]).succeeds().json();
    let mut runs = json.as_array().unwrap().clone();
    runs.iter_mut().for_each(|run| run["line"] = Value::Null);
    runs
}

#[test]
fn a_worksheet_and_its_key_show_a_parameter_as_it_was_set_in_every_format() {
    let script = "param b = (8, 5)\nline (1, 1) to b";
    for format in WORKSHEET_FORMATS {
        let options = ["--set", "b=4,2", "--format", format];
        let sheet = sheet(script, &options).replace("\\ ", " ");
        assert!(sheet.contains("param b = (4, 2)") && !sheet.contains("(8, 5)"), "{sheet}");
        assert!(sheet.contains("line (1, 1) to (4, 2)"), "{sheet}");
        let key = run(&[&["trace", "-e", script], &options[..]].concat());
        key.succeeds().prints("line (1, 1) to (4, 2)");
    }
}

#[test]
fn a_parameter_of_several_lines_keeps_the_listings_line_numbers() {
    let script = "param ps = [(0, 0),\r\n  (3, 1)]\r\npolyline ps\r\n";
    let sheet = sheet(script, &["--set", "ps=[(1, 1), (2, 5)]"]);
    assert!(
        sheet.starts_with("  1  param ps = [(1, 1), (2, 5)]\n  2  \n  3  polyline ps\n"),
        "{sheet}"
    );
}

#[test]
fn a_restated_question_run_alone_has_the_same_trace_as_the_original() {
    let variables = "let n = round(random(3, 6)), a = (1, 2), b = a + (n + 0.5, 3), c = (2, n + 6)
                     let ps = [a, b, c, (9, 9), (n, -2)]";
    for statements in [
        "point b",
        "snap floor; point b",
        "snap away; line -b to a using dda",
        "snap truncate; line -b to a using direct",
        "direction given; line b to a using midpoint",
        "dash [n, 1]; line a to b * 2",
        "dash dotted; polyline ps using wu",
        "width n cap square join bevel; polyline ps",
        "antialias on; line a to b",
        "rect a to b fill red",
        "rect a to b * 2 radius n / 2",
        "polygon ps color none fill red rule nonzero",
        "triangle a, b, c fill [red, lime, blue]",
        "circle b radius n using bresenham",
        "circle a radius n using polynomial step n / 2",
        "ellipse b radius (n, 2)",
        "arc a radius n from 10 * n to 170",
        "sector a radius (n, 7) from 30 to 20 * n fill gold",
        "bezier a, b, c using dda",
        "bspline ps degree n - n + 2 knots uniform",
        "path \"M 0 0 h \" + n + \" q 4 4 0 8 c 0 3 -3 3 -3 0 z m 20 0 l 1 2\" fill red",
        "path \"M 0 0 A 6 6 0 1 0 \" + n + \" 2 A 9 5 0 0 1 12 9\"",
        "color red; fill a connect 8 tolerance n boundary blue using recursive",
        "font stroke size 4 * n; text a, n align right valign middle",
        "koch a to b * 3 depth n - n + 1 using dda",
        "gasket a, b, c depth n - n + 1",
        "print cohen_sutherland(a, b, (2, 2), c + (2, 0))",
        "print sutherland_hodgman(ps + ps + ps, a, b)",
        "print bezier_at(ps, 1 / 4)",
        "print inside(a + (1, 1), ps)",
    ] {
        let script = format!("canvas 6, 6; {variables}\n{statements}");
        let [question] = &questions(&script)[..] else { panic!("{statements}") };
        let print = if statements.starts_with("print") { "print " } else { "" };
        assert_eq!(runs(&format!("canvas 6, 6; {print}{question}")), runs(&script), "{question}");
    }
}

#[test]
fn a_statement_is_restated_only_if_its_heading_lacks_a_value() {
    assert_eq!(
        questions("LINE (1,1) to (8,5) color red using dda\ncircle (0, 0) radius 2"),
        [""; 0]
    );
    assert_eq!(questions("circle (0, 0) radius 2 * 1"), ["circle (0, 0) radius 2"]);
    let long = format!("polyline {}(7, 3)", "(1, 1), (2, 2), ".repeat(5));
    assert_eq!(questions(&long), [long]);
}

#[test]
fn the_listing_has_the_frame_the_random_numbers_and_the_arguments_of_transforms() {
    let script = "animate 5; let k = 30\nrotate k * frame\nline (0, 0) to (4, 0)";
    let listing = sheet(script, &["--frame", "3"]);
    assert!(listing.starts_with("// This is frame 3.\n"), "{listing}");
    assert!(listing.contains("  2  rotate k * frame\n     // k * frame is 90\n"), "{listing}");

    let script = "for x in 1 to 3 { let y = random(0, 9); print y; point (x, y) }";
    let printed = run(&["trace", "-e", script]).succeeds().err;
    let values = Vec::from_iter(printed.lines()).join(", then ");
    assert!(sheet(script, &[]).contains(&format!("// random(0, 9) is {values}\n")));
    let many = sheet("for x in 1 to 70 { point (x, random(0, 9)) }", &[]);
    assert!(many.contains(", and 10 more values\n"), "{many}");
}

#[test]
fn random_numbers_are_listed_once_and_only_if_a_restated_question_needs_them() {
    let clip = "let kept = liang_barsky((0, n), (12, 9), (2, 2), (8, 8))";
    for (statements, is_listed) in [
        ("line (1, 1) to (8, n); circle (9, 9) radius n", false),
        (clip, false),
        (&format!("{clip}; line kept"), true),
        ("canvas 8, 8; rect (0, 0) to (n, 4); fill (1, 1) color red", true),
        ("if n > 0 { rotate 90 }; line (0, 0) to (4, 0)", true),
    ] {
        let sheet = sheet(&format!("let n = round(random(3, 6))\n{statements}"), &[]);
        assert_eq!(sheet.contains("// random(3, 6) is "), is_listed, "{sheet}");
    }
    let sheet = sheet("rotate random(9, 90); line (0, 0) to (4, 0)", &[]);
    assert!(sheet.contains("// random(9, 90) is ") && !sheet.contains(", then"), "{sheet}");
}

#[test]
fn the_result_of_one_question_stays_out_of_the_questions_that_use_it() {
    for clipper in ["cohen_sutherland", "liang_barsky", "midpoint_subdivision"] {
        let script = format!(
            "let kept = {clipper}((0, 11), (40, 31), (6, 0), (22, 40))
             line kept
             circle kept[1] radius 1
             def dots(p) {{ for i in 0 to 1 {{ point p }} }}
             dots(kept[0])
             translate kept[0]
             line kept[1] to (0, 11)"
        );
        run(&["trace", "-e", &script]).succeeds().prints("line (6, 14) to (22, 22)");
        for format in WORKSHEET_FORMATS {
            let sheet = sheet(&script, &["--format", format]);
            assert!(sheet.contains("With your earlier answers"), "{sheet}");
            // The last line has its ends swapped, and would start at (28, 36).
            for answer in ["(6, 14)", "(22, 22)", "(28, 36)"] {
                assert!(!sheet.contains(answer), "{answer} in {sheet}");
            }
        }
    }
}

#[test]
fn a_rounded_or_transformed_argument_is_an_answer() {
    let scaled = sheet("scale 2; circle (10, 10) radius 5", &[]);
    assert!(scaled.contains("center = __________, r = __________"), "{scaled}");
    let rounded = sheet("ellipse (0, 0) radius (2.6, 13)", &[]);
    assert!(rounded.contains("a = __________, b = 13"), "{rounded}");
}

#[test]
fn an_html_key_has_the_table_and_the_pixels_and_its_worksheet_has_neither() {
    let script = "canvas 9, 9 origin bottomleft; line (1, 1) to (3, 2)";
    let key = run(&["trace", "-e", script, "--format", "html"]).succeeds();
    let key = key.prints(
        r#"<td>0</td><td>0</td><td>-2</td><td class="text">x+1, y+1</td><td>2</td><td>2</td>"#,
    );
    // The grid runs from 0 to 5, with y = 5 in its first row.
    let squares = key.out.lines().filter_map(|line| line.strip_prefix("<rect ")?.get(..11));
    assert_eq!(Vec::from_iter(squares), [r#"x="1" y="4""#, r#"x="2" y="3""#, r#"x="3" y="3""#]);

    let sheet = sheet(script, &["--format", "html"]);
    assert_eq!(sheet.matches("<tr>").count(), key.out.matches("<tr>").count());
    assert!(sheet.contains("<svg") && !sheet.contains("<rect") && !sheet.contains("x+1"));
}

#[test]
fn html_says_when_a_shape_has_no_grid() {
    let page = |script| run(&["trace", "-e", script, "--format", "html"]).succeeds();
    page("line (0, 0) to (1, 119)").prints("<svg");
    page("line (0, 0) to (1, 120)").prints("too large for a grid");
}

#[test]
fn a_scripts_text_stays_text_in_html() {
    let script = "param s = \"\" // <i>&amp;
                  text (0, 0), s + \"<i>\"
                  for t in [s, \"(<i>) (\"] { point (0, len(\"<i>\")) }";
    let folder = Folder::with(&[("a&b.scan", script)]);
    for blank in [&[][..], &["--blank"]] {
        let trace = ["trace", "a&b.scan", "--set", "s=</title><i>", "--format", "html"];
        let page = folder.scan(&[&trace, blank].concat()).succeeds().prints("a&amp;b.scan").out;
        assert!(!page.contains("<i>") && page.matches("</title>").count() == 1, "{page}");
        assert!(page.ends_with("</html>\n") && !page.contains("http"), "{page}");
    }
}

#[test]
fn an_output_file_has_the_format_of_its_extension_unless_one_is_given() {
    let folder = Folder::with(&[("a.scan", "line (0, 0) to (3, 1)")]);
    for (name, format) in [
        ("out.HTML", "html"),
        ("out.tex", "latex"),
        ("out.md", "markdown"),
        ("out.csv", "csv"),
        ("out.json", "json"),
        ("out.txt", "table"),
        ("out", "table"),
    ] {
        assert_eq!(folder.scan(&["trace", "a.scan", "-o", name]).succeeds().out, "");
        assert_eq!(folder.read(name), folder.scan(&["trace", "a.scan", "--format", format]).bytes);
    }
    folder.scan(&["trace", "a.scan", "-o", "out.dat", "--format", "json"]).succeeds();
    assert_eq!(folder.read("out.dat"), folder.read("out.json"));
    folder.scan(&["trace", "a.scan", "-o", "out.pdf"]).fails(2, "print that page");
    folder.scan(&["trace", "a.scan", "-o", "-"]).succeeds().prints("bresenham");
}

#[test]
fn a_failed_trace_leaves_the_output_file_as_it_was_and_no_input_is_overwritten() {
    let files = [
        ("a.txt", "let picture = load(\"dot.pbm\"); point (0, 0)"),
        ("bad.scan", "point (0, 0); assert false"),
        ("dot.pbm", "P1 1 1 1"),
        ("old.html", "old"),
    ];
    let folder = Folder::with(&files);
    folder.scan(&["trace", "bad.scan", "-o", "old.html"]).fails(1, "assert");
    folder.scan(&["trace", "a.txt", "--line", "9", "-o", "old.html"]).fails(1, "nothing to trace");
    for input in ["a.txt", "./a.txt", "bad.scan", "dot.pbm"] {
        let trace = ["trace", "a.txt", "--format", "html", "-o", input];
        folder.scan(&trace).fails(1, "will not overwrite");
    }
    assert_eq!(folder.names(), files.map(|(name, _)| name));
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), text.as_bytes()));
}

#[test]
fn csv_for_a_spreadsheet_has_a_byte_order_mark_and_outcodes_as_text() {
    let script = "print cohen_sutherland((7, 9), (11, 4), (4, 4), (10, 8)); line (0, 0) to (3, 1)";
    let plain = run(&["trace", "-e", script, "--format", "csv"]).succeeds().prints(",0010,").out;
    let safe = run(&["trace", "-e", script, "--spreadsheet"]).succeeds();
    let safe = safe.prints(r#","=""0010""","=""0000""","#).prints(",x+1,0,-1,1,0,").out;
    let bare = safe.replace(r#""="""#, "").replace(r#"""""#, "");
    assert_eq!(bare, format!("\u{feff}{plain}"));
    let own_text = r#"for s in ["=\"1\"&A1", "=1+1"] { point (0, 0) }"#;
    let own = run(&["trace", "-e", own_text, "--show", "s", "--spreadsheet"]).succeeds();
    assert!(!own.out.contains(",=") && !own.out.contains(",\"="), "{}", own.out);
    run(&["trace", "-e", script, "--spreadsheet", "--format", "json"]).fails(2, "only for");
}
