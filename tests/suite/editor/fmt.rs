//! `scan fmt`: its style, and its care with files.

use std::fs;
use std::path::Path;

use crate::support::scan;

fn formatted_bytes(script: &[u8]) -> Vec<u8> {
    scan().args(["fmt", "-"]).write_stdin(script).assert().success().get_output().stdout.clone()
}

/// Also checks that formatting again changes nothing.
#[track_caller]
fn assert_formats(script: &str, expected: &str) {
    for input in [script, expected] {
        assert_eq!(String::from_utf8(formatted_bytes(input.as_bytes())).unwrap(), expected);
    }
}

#[test]
fn spaces_go_after_commas_and_around_operators() {
    assert_formats(
        "let  xs=[ 1 ,-2,- - 3 ]\nxs [0]+=2^-xs[1]*(1+2)-sin (30)\nline(0,0)to(xs[0],-1)dash[1,2]\n\
         def f (a,b){return-a.x}\nif not(1<2)or f((1,2),3)>=0{}\nfor p in[(1,2)]{text p\"a\"}",
        "let xs = [1, -2, - -3]\nxs[0] += 2 ^ -xs[1] * (1 + 2) - sin(30)\n\
         line (0, 0) to (xs[0], -1) dash [1, 2]\ndef f(a, b) { return -a.x }\n\
         if not (1 < 2) or f((1, 2), 3) >= 0 { }\nfor p in [(1, 2)] { text p \"a\" }\n",
    );
}

#[test]
fn bitwise_operators_conditionals_and_records_are_spaced() {
    assert_formats(
        "let a,b=0xFF&~ 0b1,- ~ ~1<<2\na|=a>b?-1:(2)\na,b=b<0?\n1:\n2,a\nlet r=( n :-1,m:[0]*2 )",
        "let a, b = 0xFF & ~0b1, -~~1 << 2\na |= a > b ? -1 : (2)\na, b = b < 0 ?\n  1 :\n  2, a\n\
         let r = (n: -1, m: [0] * 2)\n",
    );
}

#[test]
fn points_in_3d_and_matrices_are_spaced() {
    assert_formats(
        "TRANSFORM(Rotation (30)*matrix ([[1,0,0],[0,1,0],[0,0,1]]))\nprint (0,0,-1).Z\nprint (1,2,3)",
        "transform (rotation(30) * matrix([[1, 0, 0], [0, 1, 0], [0, 0, 1]]))\n\
         print (0, 0, -1).z\nprint (1, 2, 3)\n",
    );
}

#[test]
fn only_the_fields_of_records_keep_their_capitals() {
    assert_formats(
        "def f(r) { r.X = r.Top }\nprint (1, 2).Y, red.G, (X: 1, Top: 2)",
        "def f(r) { r.X = r.Top }\nprint (1, 2).y, red.g, (X: 1, Top: 2)\n",
    );
}

#[test]
fn line_breaks_are_kept_and_lines_are_indented() {
    assert_formats(
        "\n\nlet ps = [\n(1, 2),\n\t[3,\n4][0],\n      ]\n\n\n\nif true and\ntrue\n{ print 1,\n2;\n\
         group { print 3;;print 4; } }\nelse { // why\nprint 5\n    }\n\n",
        "let ps = [\n  (1, 2),\n  [3,\n    4][0],\n]\n\nif true and\n  true\n{\n  print 1,\n    2\n  \
         group { print 3; print 4 }\n}\nelse { // why\n  print 5\n}\n",
    );
    assert_formats(" \n\n", "");
}

#[test]
fn a_block_is_broken_into_lines_past_a_hundred_columns() {
    let line = |length: usize| {
        format!("if true {{ print \"{}\" }} else {{ print 1 }}\n", "x".repeat(length))
    };
    assert_eq!(line(63).trim_end().len(), 100);
    assert_formats(&line(63), &line(63));
    let opened = format!("if true {{\n  print \"{}\"\n}} else {{\n  print 1\n}}\n", "x".repeat(64));
    assert_formats(&line(64), &opened);
}

#[test]
fn only_built_in_words_go_to_lower_case() {
    assert_formats(
        "LET Red = BLUE\nDEF Sin(X) { RETURN X.Y }\nFOR I IN 1 TO 2 STEP 1 {\n\
         LINE (I, Sin((1, 2))) TO (COS(PI), Canvas.Width) USING DDA COLOUR Red\n}\nCLEAR #FFF",
        "let Red = blue\ndef Sin(X) { return X.y }\nfor I in 1 to 2 step 1 {\n  \
         line (I, Sin((1, 2))) to (cos(pi), canvas.width) using dda colour Red\n}\nclear #fff\n",
    );
}

#[test]
fn a_built_in_word_keeps_its_capitals_where_they_tell_it_from_an_own_name() {
    let script = "let red = 1; let dda = \"wu\"; let canvas = 2\ndef sin(x) { }\ndef point(x, y) { }\n\
                  line (0, SIN(1)) to (9, Canvas.width) color RED using DDA\nPoint (1, 2)\npoint(1, 2)\n";
    assert_formats(script, script);
    assert_formats("def point(p) { }\nPOINT (1,2)", "def point(p) { }\npoint (1, 2)\n");
}

#[test]
fn pasted_characters_become_plain_outside_strings_and_comments() {
    assert_formats(
        "pri\u{200b}nt\u{a0}“a − b”,−1e–2 – 1, \"“x”\u{a0}\" // “mi\u{200c}x” −",
        "print \"a − b\", -1e-2 - 1, \"“x”\u{a0}\" // “mi\u{200c}x” −\n",
    );
}

#[test]
fn comments_are_kept_and_never_become_colours() {
    assert_formats(
        "#Top  \nprint;#fade\nprint (/*a*/1/*b*/,2);// X\n\ngroup {\n/* one\n     two */\n}\n\
         def f(a, #First,ONE\nb) { }",
        "#Top\nprint;                   #fade\nprint (/*a*/ 1 /*b*/, 2) // X\n\n\
         group {\n  /* one\n     two */\n}\ndef f(a, #First,ONE\n  b) { }\n",
    );
}

#[test]
fn a_comment_that_starts_with_a_foreign_digit_is_left_alone() {
    assert_formats("print #١ Some  NOTE,x", "print #١ Some  NOTE,x\n");
}

#[test]
fn formatting_keeps_line_ends_byte_order_marks_and_encodings() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for (mark, end) in [("", "\r\n"), ("\u{feff}", "\r"), ("\u{feff}", "\n")] {
            let file = |text: &str| encode(&format!("{mark}{}", text.replace('\n', end)));
            let formatted = formatted_bytes(&file("/* é\n*/\nprint  \"π😀\""));
            assert_eq!(formatted, file("/* é\n*/\nprint \"π😀\"\n"));
        }
    }
    assert_eq!(formatted_bytes(b"print  \x93caf\xe9\x94"), b"print \"caf\xe9\"\n");
}

#[test]
fn a_file_that_would_turn_into_other_text_is_refused() {
    // Without its Windows-1252 quotes this would be UTF-8, and `Ã©` would be read as `é`.
    let run = scan().args(["fmt", "-"]).write_stdin(&b"print \x93\xc3\xa9\x94"[..]).assert();
    let message = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
    run.code(1).stdout("");
    assert!(message.contains("save it as UTF-8"), "{message}");
}

#[test]
fn only_untidy_files_without_errors_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let scripts = [("bad", "print  nope"), ("tidy", "print 1\n"), ("untidy", "print 1\nprint  2")];
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    for (name, text) in scripts {
        fs::write(folder.path().join(name), text).unwrap();
        let file = fs::File::options().write(true).open(folder.path().join(name)).unwrap();
        file.set_modified(long_ago).unwrap();
    }
    let fmt = |args: &[&str]| scan().current_dir(&folder).arg("fmt").args(args).assert();
    let written = || {
        let modified = |name| fs::metadata(folder.path().join(name)).unwrap().modified().unwrap();
        scripts.map(|(name, _)| modified(name) != long_ago)
    };

    fmt(&["--check", "tidy"]).success().stdout("");
    fmt(&["--check", "tidy", "untidy"]).code(1).stdout("untidy:2: not formatted\n");
    assert_eq!(written(), [false; 3]);

    let run = fmt(&["bad", "missing", "tidy", "untidy"]).code(1).stdout("");
    let errors = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(errors.contains("`nope`") && errors.contains("`missing`"), "{errors}");
    assert_eq!(written(), [false, false, true]);
    assert_eq!(fs::read_to_string(folder.path().join("untidy")).unwrap(), "print 1\nprint 2\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn text_on_the_command_line_is_printed_and_never_run() {
    scan().args(["fmt", "-e", "while true{print 1}"]).assert().stdout("while true { print 1 }\n");
    scan().args(["fmt", "--check", "-e", "print 1"]).assert().success();
    scan().args(["fmt", "--check", "-e", "print  1"]).assert().code(1);
}

#[test]
fn the_examples_are_formatted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["examples", "examples/labs"].map(|it| fs::read_dir(root.join(it)).unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let scripts = paths.filter(|path| path.extension().is_some_and(|ending| ending == "scan"));
    scan().args(["fmt", "--check"]).args(scripts).assert().stdout("").success();
}
