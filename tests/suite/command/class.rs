//! What `scan mark` makes of a class as it is really handed in: every student gets a row.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Folder, Output};

const KEY: &str = "canvas 5, 5; def f(p) { point p }; f((1, 1)); f((2, 3))";
const RIGHT: &[u8] = b"def f(p) { point p }\n";
const WRONG: &[u8] = b"def f(p) { point (0, 0) }\n";
const MARK: [&str; 6] = ["mark", "key.scan", "--function", "f", "--format", "json"];

/// Names and contents. A name that ends with `/` is an empty folder.
type Files<'a> = [(&'a str, &'a [u8])];

fn zip_with(options: SimpleFileOptions, files: &Files<'_>) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, contents) in files {
        writer.start_file(name, options).unwrap();
        writer.write_all(contents).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub(super) fn zip(files: &Files<'_>) -> Vec<u8> {
    zip_with(SimpleFileOptions::default(), files)
}

fn stored_zip(files: &Files<'_>) -> Vec<u8> {
    zip_with(SimpleFileOptions::default().compression_method(CompressionMethod::Stored), files)
}

/// Replaces bytes in a ZIP file with as many others, to make what `ZipWriter` would not.
fn replaced(mut zip: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(start) = zip.windows(old.len()).position(|bytes| bytes == old) {
        zip[start..][..old.len()].copy_from_slice(new);
    }
    zip
}

/// Overwrites a field of each entry in a ZIP file's central directory.
fn with_field(mut zip: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    for start in 0..zip.len() {
        if zip[start..].starts_with(b"PK\x01\x02") {
            zip[start + offset..][..value.len()].copy_from_slice(value);
        }
    }
    zip
}

const FLAGS_FIELD: usize = 8;
const METHOD_FIELD: usize = 10;
const SIZE_FIELD: usize = 24;

/// Makes a folder with the key, and the files in `class` below it.
fn class_of(files: &Files<'_>) -> Folder {
    let folder = Folder::with(&[("key.scan", KEY)]);
    for (name, contents) in files {
        let name = format!("class/{name}");
        match name.ends_with('/') {
            true => std::fs::create_dir_all(folder.path(&name)).unwrap(),
            false => folder.write(&name, contents),
        }
    }
    folder
}

fn mark(folder: &Folder, arguments: &[&str]) -> Output {
    folder.scan(&[&MARK, arguments].concat())
}

/// Asserts each row's path below `root`, and words of its reason, which are none if it passed.
#[track_caller]
fn assert_rows(output: &Output, root: &str, expected: &[(&str, &str)]) {
    let rows = output.json();
    let rows = rows.as_array().unwrap();
    let paths = rows.iter().map(|row| row["submission"].as_str().unwrap().replace('\\', "/"));
    let expected_paths = expected.iter().map(|(path, _)| format!("{root}{path}"));
    assert_eq!(Vec::from_iter(paths), Vec::from_iter(expected_paths), "{}", output.out);
    for (row, (_, words)) in rows.iter().zip(expected) {
        assert_eq!(row["passed"], words.is_empty(), "{row}");
        assert!(row["reason"].as_str().unwrap_or_default().contains(words), "{row}");
    }
    let has_failure = expected.iter().any(|(_, words)| !words.is_empty());
    assert_eq!(output.status, Some(has_failure.into()), "{}", output.err);
}

/// Asserts that a class gets the same rows as a folder and as a ZIP file, and wrapped in either.
#[track_caller]
fn assert_class(files: &Files<'_>, expected: &[(&str, &str)]) {
    let folder = class_of(files);
    assert_rows(&mark(&folder, &["class"]), "class/", expected);
    folder.write("class.ZIP", zip(files));
    assert_rows(&mark(&folder, &["class.ZIP"]), "class.ZIP/", expected);

    let names = Vec::from_iter(files.iter().map(|(name, _)| format!("Lab 1/{name}")));
    let mut wrapped = Vec::from_iter(names.iter().zip(files).map(|(name, it)| (&**name, it.1)));
    wrapped.extend([("__MACOSX/Lab 1/._lab.scan", &b"\0\x05\x16\x07"[..]), (".DS_Store", b"\0")]);
    let folder = class_of(&wrapped);
    assert_rows(&mark(&folder, &["class"]), "class/Lab 1/", expected);
    folder.write("outer.zip", zip(&[("inner.zip", &zip(&wrapped))]));
    assert_rows(&mark(&folder, &["outer.zip"]), "outer.zip/inner.zip/Lab 1/", expected);
    assert_eq!(folder.names(), ["class", "key.scan", "outer.zip"]);
}

#[test]
fn a_students_folder_is_marked_if_it_holds_a_script_and_fails_if_not() {
    let page = b"<!DOCTYPE html><html><head><title>Lab (1)</title></head><body><p>def f(p) {</p>\r\n\
        <p dir=\"ltr\">&nbsp; if 1 &lt; 2 and (3 &amp; 1) == 1 { point p } // &quot;<br />}</p></body></html>"
        .as_slice();
    assert_class(
        &[
            ("a/lab.zip", &zip(&[("lab/lab.scan", RIGHT), ("__MACOSX/lab/._lab.scan", b"\0")])),
            ("b/onlinetext.html", page),
            ("c/lab.txt", RIGHT),
            ("c/lab.diff.png", b""),
            ("d/lab.scan (1).txt", WRONG),
            ("e/.lab.scan", RIGHT),
            ("f/", b""),
            ("g/onlinetext.html", b"<p>Sorry, I was ill.</p>"),
            ("h/lab.txt", b"def f(p) {\n  pont p\n}"),
            ("i/lab.zip", &zip(&[("report.pdf", b"%PDF")])),
            ("j/lab.scan", RIGHT),
            ("j/notes/old.txt", WRONG),
            ("j/._lab.scan", b"\0"),
            ("k.zip", &zip(&[("more.zip", &zip(&[("lab.scan", RIGHT)]))])),
            ("l.zip", &zip(&[])),
        ],
        &[
            ("a/lab.zip/lab/lab.scan", ""),
            ("b/onlinetext.html", ""),
            ("c/lab.txt", ""),
            ("d/lab.scan (1).txt", "wrongly paints"),
            ("e/.lab.scan", ""),
            ("f", "no submission in this folder"),
            ("g", "only `onlinetext.html`"),
            ("h/lab.txt", "error on line 2"),
            ("i", "only `report.pdf`"),
            ("j/lab.scan", ""),
            ("k.zip/more.zip/lab.scan", ""),
            ("l.zip", "no submission"),
        ],
    );
}

#[test]
fn moodles_folders_for_one_student_count_together() {
    assert_class(
        &[
            ("José Müller_7_assignsubmission_file/lab (2).scan", RIGHT),
            ("José Müller_7_assignsubmission_file/lab.scan", WRONG),
            ("José Müller_7_assignsubmission_onlinetext/onlinetext.html", b"<p>Done</p>"),
            ("José Müller_8_assignsubmission_file_/lab.docx", b"PK\x03\x04"),
            ("Wei_9_assignsubmission_file_lab.pdf", b"%PDF"),
            ("Yan_5_assignsubmission_file/lab.diff.png", b""),
            ("old/Zoe_4_assignsubmission_file-lab.diff.png", b""),
        ],
        &[
            ("José Müller_7_assignsubmission_file/lab (2).scan", ""),
            ("José Müller_7_assignsubmission_file/lab.scan", "wrongly paints"),
            ("José Müller_8_assignsubmission_file_", "only `lab.docx`"),
            ("Wei_9_assignsubmission_file_lab.pdf", "no submission"),
            ("Yan_5_assignsubmission_file", "no submission"),
        ],
    );
}

#[test]
fn canvas_files_that_share_a_students_prefix_count_together() {
    assert_class(
        &[
            ("ada_1_10_lab.scan", WRONG),
            ("ada_1_11_report.pdf", b"%PDF"),
            ("ada_LATE_1_19_lab-1.scan", RIGHT),
            ("bo_2_12_lab.zip", &zip(&[("lab.scan", RIGHT)])),
            ("cy_3_13_a.pdf", b"%PDF"),
            ("cy_LATE_3_14_b.jpg", b"\xff\xd8\xff"),
            ("di_4_text.html", b"<h1>Lab: Di</h1><div><pre>def f(p) { point p }</pre></div>"),
        ],
        &[
            ("ada_1_10_lab.scan", "wrongly paints"),
            ("ada_LATE_1_19_lab-1.scan", ""),
            ("bo_2_12_lab.zip/lab.scan", ""),
            ("cy_3_13_a.pdf", "only `cy_3_13_a.pdf`, `cy_LATE_3_14_b.jpg`"),
            ("di_4_text.html", ""),
        ],
    );
}

#[test]
fn the_teachers_own_files_and_folders_get_no_row() {
    let folder = Folder::with(&[
        ("key.scan", &format!("use \"lib/a.scan\"; {KEY}")),
        ("key.scan.bak", KEY),
        ("lib/a.scan", "def g() {}"),
        ("README.md", "Write\n\n    def f(p) {\n"),
    ]);
    folder.write("ada/lab.scan", RIGHT);
    for _ in 0..2 {
        let output = mark(&folder, &[".", "-o", "panels"]).fails(0, "2 other files: README.md");
        assert_rows(&output, "", &[("ada/lab.scan", "")]);
    }
}

#[test]
fn names_that_only_look_alike_belong_to_different_students() {
    let files =
        [("j.doe.txt", RIGHT), ("j.roe.scan", RIGHT), ("s_1_2_a/a.scan", RIGHT), ("s_1_2_b/", b"")];
    let rows = [
        ("j.doe.txt", ""),
        ("j.roe.scan", ""),
        ("s_1_2_a/a.scan", ""),
        ("s_1_2_b", "no submission"),
    ];
    let folder = class_of(&[("lab_1_2027_spring.zip", &zip(&files))]);
    let output = mark(&folder, &["class/lab_1_2027_spring.zip"]);
    assert_rows(&output, "class/lab_1_2027_spring.zip/", &rows);
}

#[test]
fn every_loose_file_that_gets_no_row_is_named() {
    let folder = class_of(&[("ada/lab.scan", RIGHT), ("ada/report.pdf", b"%PDF")]);
    (10..30).for_each(|number| folder.write(&format!("class/s{number}.pdf"), "%PDF"));
    let output = mark(&folder, &["class"]).fails(0, "passed over 21 other files");
    assert!(output.err.ends_with("s29.pdf, …\n"), "{}", output.err);
}

#[test]
fn a_document_among_scripts_that_are_named_after_students_gets_a_row() {
    let files: &Files<'_> = &[
        ("Lab 1 handout.pdf", b"%PDF"),
        ("ada.pdf", b"%PDF"),
        ("bo-report.pdf", b"%PDF"),
        ("bo.pdf", b"%PDF"),
        ("bo.scan", WRONG),
        ("bo.scan (1).txt", RIGHT),
        ("mark.docx", b"PK"),
        ("marks.csv", b"a,b"),
        ("panels/", b""),
    ];
    let rows = [
        ("ada.pdf", "only `ada.pdf`"),
        ("bo.scan", "wrongly paints"),
        ("bo.scan (1).txt", ""),
        ("mark.docx", "no submission"),
    ];
    assert_rows(&mark(&class_of(files), &["class"]), "class/", &rows);
}

#[test]
fn a_readme_beside_the_folder_that_wraps_a_class_hides_no_student() {
    let files = [("README.md", &b"Hello"[..]), ("g/ada/a.scan", RIGHT), ("g/bo/a.pdf", b"%PDF")];
    let rows = [("ada/a.scan", ""), ("bo", "only `a.pdf`")];
    assert_rows(&mark(&class_of(&files), &["class"]), "class/g/", &rows);
}

#[test]
fn the_folders_of_a_student_whom_the_command_names_are_not_students() {
    let folder = class_of(&[
        ("ada/line.scan", RIGHT),
        ("ada/thoughts.pdf", b"%PDF"),
        ("ada/my pictures/a.jpg", b"\xff\xd8\xff"),
        ("bo/src/lab.scan", RIGHT),
        ("bo/build/", b""),
        ("bo/.git/config", b""),
    ]);
    let rows = [("ada/line.scan", ""), ("bo/src/lab.scan", "")];
    assert_rows(&mark(&folder, &["class/ada", "class/bo"]), "class/", &rows);
    assert_rows(&mark(&folder, &["class/bo"]), "class/", &rows[1..]);
}

#[test]
fn each_of_several_classes_has_its_own_students() {
    let folder = class_of(&[("1/a/lab.scan", RIGHT), ("1/b/", b""), ("2/c/lab.scan", WRONG)]);
    let rows = [("1/a/lab.scan", ""), ("1/b", "no submission"), ("2/c/lab.scan", "wrongly")];
    assert_rows(&mark(&folder, &["./class/1", "./class/2", "-o", "out"]), "class/", &rows);
    assert!(folder.path("out/c-lab.diff.png").exists());
}

#[test]
fn names_in_a_zip_file_are_read_as_each_system_writes_them() {
    let names =
        ["Jos#/a.scan", "M%%ller/a.scan", "Zoe\u{308}/a.scan", "win\\a.scan", "../../x.scan"];
    let class = stored_zip(&names.map(|name| (name, WRONG)));
    let class = replaced(replaced(class, b"Jos#", b"Jos\x82"), b"M%%", "Mü".as_bytes());
    let folder = class_of(&[("c.zip", &class)]);
    let paths = ["José/a.scan", "Müller/a.scan", "Zoë/a.scan", "win/a.scan", "x.scan"];
    let output = mark(&folder, &["class/c.zip", "-o", "out"]);
    assert_rows(&output, "class/c.zip/", &paths.map(|path| (path, "wrongly paints")));
    assert!(folder.path("out/Zoë-a.diff.png").exists() && folder.path("out/x.diff.png").exists());
}

#[test]
fn of_two_files_with_one_name_in_a_zip_file_the_later_is_marked() {
    let class = replaced(stored_zip(&[("a.scan", WRONG), ("b.scan", RIGHT)]), b"b.scan", b"a.scan");
    let output = mark(&class_of(&[("c.zip", &class)]), &["class"]);
    assert_rows(&output, "class/", &[("c.zip/a.scan", "")]);
    assert_eq!(output.err.matches("the last of each counts").count(), 1);
}

#[test]
fn a_zip_file_that_is_damaged_or_past_a_limit_costs_one_row() {
    let lab = || stored_zip(&[("lab.scan", RIGHT)]);
    let names = Vec::from_iter((0..1001).map(|number| format!("{number}.scan")));
    let many = |count| stored_zip(&Vec::from_iter(names[..count].iter().map(|it| (&**it, RIGHT))));
    let with_size = |zip, bytes: u32| with_field(zip, SIZE_FIELD, &bytes.to_le_bytes());
    let spaces = zip(&[("lab.scan", &[b' '; 100_000])]);
    let cases = [
        (lab()[..60].to_vec(), "", "damaged or cut short"),
        (RIGHT.to_vec(), "", "is not a ZIP file"),
        (replaced(lab(), b"point p", b"point q"), "/lab.scan", "damaged"),
        (with_field(lab(), FLAGS_FIELD, &[1]), "/lab.scan", "needs a password"),
        (with_field(lab(), METHOD_FIELD, &[12]), "/lab.scan", "packed with Deflate"),
        (with_size(spaces.clone(), 2 << 30), "/lab.scan", "at most 64 MiB"),
        (with_size(spaces, 10), "/lab.scan", "damaged"),
        (with_size(many(5), 60 << 20), "", "256 MiB in ZIP files"),
        (with_size(many(70), 60 << 20), "", "at most 4 GiB"),
        (many(1001), "", "at most 1000 files"),
        (
            (0..6).fold(lab(), |inner, _| zip(&[("a.zip", &inner), ("b.zip", &inner)])),
            "",
            "nested only 4 deep",
        ),
    ];
    for (bad, below, words) in cases {
        let folder = class_of(&[("a.scan", RIGHT), ("b.zip", &bad), ("c.zip", &lab())]);
        let rows = [("a.scan", ""), (&*format!("b.zip{below}"), words), ("c.zip/lab.scan", "")];
        assert_rows(&mark(&folder, &["class"]), "class/", &rows);
    }
    let folder = class_of(&[("a.scan", RIGHT), ("b.zip", b"PK\x03\x04")]);
    let output = mark(&folder, &["class/b.zip", "class/a.scan"]);
    assert_rows(&output, "class/", &[("b.zip", "damaged"), ("a.scan", "")]);
}

#[test]
fn pictures_are_marked_inside_a_zip_file() {
    let class = zip(&[("a/out.pbm", b"P1 2 1 0 1"), ("b/output", b"1 0"), ("c/main.c", b"int a;")]);
    let folder = Folder::with(&[("key.scan", "canvas 2, 1; point (1, 0)")]);
    folder.write("c.zip", class);
    let output = folder.scan(&["mark", "key.scan", "c.zip", "--format", "json"]);
    assert_rows(&output, "c.zip/", &[("a/out.pbm", ""), ("b/output", ""), ("c", "only `main.c`")]);
}

#[cfg(unix)]
#[test]
fn links_out_of_the_class_and_special_files_are_refused_unread() {
    let folder = class_of(&[("a/lab.scan", RIGHT), ("b/", b""), ("c/", b""), ("f/", b"")]);
    folder.write("model/lab.scan", RIGHT);
    folder.write("secret", "password");
    for (link, target) in [
        ("b/lab.scan", "../../model/lab.scan"),
        ("c/lab.txt", "../../secret"),
        ("d", "../model"),
        ("e.scan", "a/lab.scan"),
        ("g.scan", "/dev/zero"),
        ("h.scan", "h.scan"),
        ("i", "."),
    ] {
        std::os::unix::fs::symlink(target, folder.path("class").join(link)).unwrap();
    }
    let mut mkfifo = std::process::Command::new("mkfifo");
    assert!(mkfifo.arg(folder.path("class/f/lab.scan")).status().unwrap().success());
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.add_symlink("lab.scan", "../model/lab.scan", SimpleFileOptions::default()).unwrap();
    folder.write("class/j.zip", writer.finish().unwrap().into_inner());

    let outside = "leads out of the class";
    let rows = [
        ("a/lab.scan", ""),
        ("b/lab.scan", outside),
        ("c", outside),
        ("d", outside),
        ("e.scan", ""),
        ("f/lab.scan", "not a regular file"),
        ("g.scan", outside),
        ("h.scan", "cannot read"),
        ("i", "no submission"),
        ("j.zip/lab.scan", "it is a link"),
    ];
    assert_rows(&mark(&folder, &["class"]), "class/", &rows);
    // A wildcard names the links themselves.
    let output = mark(&folder, &["class/a/lab.scan", "class/b/lab.scan"]);
    assert_rows(&output, "class/", &rows[..2]);
    assert_rows(&mark(&folder, &["class/b/lab.scan"]), "class/", &[("b/lab.scan", "")]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_cannot_be_read_costs_one_row() {
    // Permissions do not stop the superuser, but a path that is too long stops everyone.
    let folder = class_of(&[("a/lab.scan", RIGHT), ("b/", b""), ("c/lab.scan", RIGHT)]);
    let long_name = "x".repeat(250);
    for _ in 0..17 {
        std::fs::create_dir(folder.path("outer")).unwrap();
        std::fs::rename(folder.path("class/b"), folder.path("outer").join(&long_name)).unwrap();
        std::fs::rename(folder.path("outer"), folder.path("class/b")).unwrap();
    }
    let rows = [("a/lab.scan", ""), ("b", "cannot read"), ("c/lab.scan", "")];
    assert_rows(&mark(&folder, &["class"]), "class/", &rows);
}

#[test]
fn a_submission_reads_only_the_files_that_data_names() {
    let folder = Folder::with(&[
        ("lab/key.scan", "canvas 5, 5; def f() { point (load(\"art/a.pbm\").width, 0) }; f()"),
        ("lab/art/a.pbm", "P1 2 1 0 1"),
        ("lab/lib.scan", "def plot(x) { point (x, 0) }"),
        ("lab/answer.scan", "def f() { point (2, 0) }"),
        ("class/a.scan", "use \"lib.scan\"; def f() { plot(load(\"art/a.pbm\").width) }"),
        ("class/b.scan", "use \"answer.scan\""),
        ("class/c.scan", "use \"a.scan\""),
    ]);
    let mark = |data| {
        folder.scan(&[&["mark", "lab/key.scan", "class", "--data", data], &MARK[2..]].concat())
    };
    let refusal = "not one of the files that this script may read";
    let rows = [("a.scan", ""), ("b.scan", refusal), ("c.scan", refusal)];
    assert_rows(&mark("art\\a.pbm, ./lib.scan"), "class/", &rows);
    assert_eq!(mark("lib.scn").fails(1, "did you mean `lib.scan`?").out, "");
    mark("../class/a.scan").fails(1, "outside the script's folder");
}

#[test]
fn csv_for_a_spreadsheet_starts_with_a_byte_order_mark() {
    let folder = class_of(&[("José Müller.scan", RIGHT)]);
    let csv = |flag| folder.scan(&[&MARK[..4], &["class", flag]].concat()).succeeds().out;
    assert!(csv("--format=csv").starts_with("submission,"));
    assert_eq!(csv("--spreadsheet"), format!("\u{feff}{}", csv("--format=csv")));
    mark(&folder, &["class", "--spreadsheet"]).fails(2, "only for `--format csv`");
}

#[test]
fn a_submission_that_needs_much_memory_is_marked_like_any_other() {
    let with = |extra: &str| [RIGHT, extra.as_bytes()].concat();
    let folder = class_of(&[
        ("a.scan", &with("let xs = [0] * 2000000")),
        ("b.scan", &with("canvas 2100, 2100; point (0, 0)")),
        ("c.scan", &with(&format!("// {}", "x".repeat(5 << 20)))),
    ]);
    let output = folder
        .scan_with_input(&[&MARK[..], &["class", "-"]].concat(), with("let xs = [0] * 2000000"));
    let rows = ["class/a.scan", "class/b.scan", "class/c.scan", "<stdin>"];
    assert_rows(&output, "", &rows.map(|path| (path, "")));
}

#[test]
fn a_script_too_large_to_compile_safely_is_refused_but_a_list_of_pixels_is_not() {
    let script = format!("let xs = [{}1]", "1,".repeat(2_000_000));
    let folder = class_of(&[("a.scan", script.as_bytes())]);
    let refusal = ("a.scan", "at most 4 million");
    assert_rows(&mark(&folder, &["class"]), "class/", &[refusal]);
    folder.write("class/b.txt", format!("1 1\n{}2 3", " ".repeat(2 << 20)));
    let output = folder.scan(&["mark", "key.scan", "class", "--format", "json"]);
    assert_rows(&output, "class/", &[refusal, ("b.txt", "")]);
}

#[cfg(target_os = "linux")]
#[test]
fn submissions_that_exhaust_the_machines_memory_cost_only_their_own_marks() {
    let folder = class_of(&[
        ("b.scan", b"def f(p) { let xs = []; while true { xs += [[p] * 300] } }"),
        ("c.scan", b"def f(p) { let xs = [p]; while true { xs += xs } }"),
        ("d.scan", b"def f(p) { point p }; let xs = [0] * 2000000"),
        ("e.scan", RIGHT),
    ]);
    // With less than the limit on values, the machine's memory runs out first.
    let mut command = std::process::Command::new("sh");
    command.args(["-c", r#"ulimit -v 1000000; exec "$0" "$@""#, env!("CARGO_BIN_EXE_scan")]);
    command.args(MARK).args(["class", "--timeout", "0"]).current_dir(folder.path(""));
    let failures = ["b.scan", "c.scan"].map(|path| (path, "no more memory"));
    let rows = [&failures[..], &[("d.scan", ""), ("e.scan", "")]].concat();
    assert_rows(&command.output().unwrap().into(), "class/", &rows);
}
