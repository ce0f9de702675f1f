//! `scan check` and `scan mark` on a lesson.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::Folder;
use super::class::zip;
use crate::lessons::{DOT, LESSON, TWICE};
use crate::support::scan;

const OTHER_LESSON: &str = "```scan key function=twice\ndef twice(n) { return n }; twice(1)\n```";

fn course_with(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[files, &[("02-dots.md", LESSON), ("01-other.md", OTHER_LESSON)]].concat())
}

fn right() -> String {
    format!("{DOT}{TWICE}")
}

fn mark(folder: &Folder, arguments: &[&str]) -> Vec<Value> {
    let output = folder.scan(&[&["mark", "02-dots.md", "--format", "json"], arguments].concat());
    serde_json::from_str(&output.out).unwrap_or_else(|_| panic!("{output:?}"))
}

/// Returns each row's student, id, file name and score.
fn summary(rows: &[Value]) -> Value {
    let file =
        |row: &Value| row["submission"].as_str()?.rsplit(['/', '\\']).next().map(str::to_owned);
    rows.iter().map(|row| json!([row["student"], row["id"], file(row), row["score"]])).collect()
}

#[test]
fn check_reports_on_a_lesson_at_its_own_lines() {
    let folder = course_with(&[("bad.MD", &LESSON.replace("2 * n", "2 * m"))]);
    let output = folder.scan(&["check", "02-dots.md", "--set", "variant=7"]);
    assert_eq!((output.status, &*output.err), (Some(0), ""));
    let output = folder.scan(&["check", "bad.MD", "--format", "json"]);
    let error = &serde_json::from_str::<Value>(&output.out).unwrap()[0];
    assert_eq!(
        json!([output.status, error["file"], error["line"], error["column"]]),
        json!([1, "bad.MD", 16, 27])
    );
}

#[test]
fn check_refuses_a_question_with_nothing_to_fill_in() {
    let folder = course_with(&[("empty.md", "# Empty\n\n```scan question\nprint 1\n```\n")]);
    let output = folder.scan(&["check", "empty.md", "--format", "json"]);
    let error = &serde_json::from_str::<Value>(&output.out).unwrap()[0];
    assert_eq!(
        json!([output.status, error["line"], error["message"]]),
        json!([1, 3, "this question has no table to fill in"])
    );
}

#[test]
fn the_manual_shows_the_sample_lesson_and_its_real_marks() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |name| fs::read_to_string(root.join(name)).unwrap().replace("\r\n", "\n");
    let manual = read("docs/teaching.md");
    assert!(manual.contains(&read("examples/class/lesson.md")));
    let run = |command: &str| {
        scan().current_dir(root.join("examples/class")).args(command.split(' ')).assert()
    };
    run("check lesson.md --set variant=7").success().stderr("");
    let (command, rest) = manual.split_once("$ scan ").unwrap().1.split_once('\n').unwrap();
    run(command).code(1).stdout(rest.split("```").next().unwrap().to_owned());
}

#[test]
fn a_lessons_json_and_csv_have_a_score_for_each_part() {
    let square = format!("{DOT}def twice(n) {{ return n * n }}");
    let folder = course_with(&[("class/=Ada L_12_assignsubmission_file/lab.scan", &square)]);
    let mut rows = mark(&folder, &["class"]);
    let reason = rows[0]["parts"][1]["reason"].take();
    assert!(reason.as_str().unwrap().starts_with("twice(1) returns 1, not 2"), "{reason}");
    let path = rows[0]["submission"].as_str().unwrap();
    let expected = json!({
        "student": "=Ada L", "id": "12", "submission": path, "score": 4, "out_of": 6, "passed": false,
        "remarks": [],
        "parts": [
            {"name": "A dot", "marks": 2, "score": 2, "cases": 2, "cases_passed": 2, "reason": null},
            {"name": "Doubling", "marks": 4, "score": 2, "cases": 4, "cases_passed": 2, "reason": null},
        ],
    });
    assert_eq!(rows, [expected]);
    let output = folder.scan(&["mark", "02-dots.md", "class", "--spreadsheet"]);
    let header = "\u{feff}student,id,submission,score,out_of,passed,A dot,Doubling,reason";
    let start = format!("{header}\n'=Ada L,12,{path},4,6,false,2,2,\"Doubling: twice(1) returns");
    assert!(output.out.starts_with(&start) && output.status == Some(1), "{output:?}");
}

#[test]
fn full_marks_for_a_script_with_an_error_come_with_a_remark() {
    let folder = course_with(&[("ada.scan", &format!("{}print 1 / 0", right()))]);
    let remark = "left out some of the script, because it has an error on line 3: division by zero";
    for format in ["text", "csv", "json"] {
        folder
            .scan(&["mark", "02-dots.md", "ada.scan", "--format", format])
            .succeeds()
            .prints(remark);
    }
}

#[test]
fn a_part_never_repeats_a_heading_of_the_csv() {
    let folder = course_with(&[("ada.scan", DOT)]);
    folder.write("02-dots.md", LESSON.replace("A dot", "score").replace("Doubling", "Reason"));
    let csv = folder.scan(&["mark", "02-dots.md", "ada.scan", "--format", "csv"]).out;
    let header = "student,id,submission,score,out_of,passed,score (part),Reason (part),reason";
    assert_eq!(csv.lines().next(), Some(header));
}

#[test]
fn every_student_of_a_class_gets_one_row_for_a_lesson() {
    let right = right();
    let files = [
        ("Ada L_1_assignsubmission_file/report.pdf", "%PDF"),
        ("Ada L_1_assignsubmission_onlinetext/onlinetext.html", &right),
        ("bo_2_70_lab.scan", DOT),
        ("bo_LATE_2_71_lab-1.scan", &right),
        ("cy/report.pdf", "%PDF"),
        ("di.scan", TWICE),
        ("ed/notes.scan", "point (1, 1)"),
        ("ed/work/lab.scan", &right),
    ];
    let expected = json!([
        ["Ada L", "1", "onlinetext.html", 6],
        ["bo", "2", "bo_LATE_2_71_lab-1.scan", 6],
        ["cy", null, "cy", 0],
        ["di", null, "di.scan", 4],
        ["ed", null, "lab.scan", 6],
    ]);
    let folder = course_with(&[]);
    files.iter().for_each(|(name, text)| folder.write(&format!("class/{name}"), text));
    folder.write("class.zip", zip(&files.map(|(name, text)| (name, text.as_bytes()))));
    assert_eq!(summary(&mark(&folder, &["class"])), expected);
    assert_eq!(summary(&mark(&folder, &["class.zip"])), expected);
    let loose = mark(&folder, &["class/bo_2_70_lab.scan", "class/bo_LATE_2_71_lab-1.scan"]);
    assert_eq!(summary(&loose), json!([expected[1]]));
    let text = folder.scan(&["mark", "02-dots.md", "class"]).out;
    for line in [
        "took `bo_LATE_2_71_lab-1.scan`, which passes every part, and not `bo_2_70_lab.scan`",
        "there is no submission in this folder, only `report.pdf`",
        "3 passed, 2 failed",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn of_a_whole_courses_files_the_one_named_after_the_lesson_is_taken() {
    let right = right();
    let saved = [
        ("01-other.scan", right.as_bytes()),
        ("02-dots.scan", DOT.as_bytes()),
        ("03-more.scan", b""),
    ];
    let folder = course_with(&[("bo/01-other.scan", TWICE), ("bo/01-other (1).scan", TWICE)]);
    saved.iter().for_each(|(name, text)| folder.write(&format!("ada/{name}"), text));
    folder.write("ada.zip", zip(&saved));
    folder.write("nested.zip", zip(&[("ada.zip", &zip(&saved))]));
    folder.write(
        "class.zip",
        zip(&[("ada/01-other.scan", saved[0].1), ("ada/02-dots.scan", saved[1].1)]),
    );
    for argument in ["ada", "ada.zip", "nested.zip", "class.zip"] {
        let rows = mark(&folder, &[argument]);
        assert_eq!(summary(&rows), json!([["ada", null, "02-dots.scan", 2]]), "{argument}");
    }
    assert_eq!(summary(&mark(&folder, &["bo"])), json!([["bo", null, "bo", 0]]));
}

#[test]
fn of_a_students_scripts_the_best_is_taken_whatever_its_name() {
    let folder = course_with(&[
        ("class/ada/02-dots.scan", DOT),
        ("class/ada/final.scan", &right()),
        ("class/bo/dot.scan", DOT),
        ("class/bo/main.scan", "use \"dot.scan\"\nuse \"twice.scan\""),
        ("class/bo/twice.scan", TWICE),
        ("class/cy/0.scan", DOT),
        ("class/cy/02-dots.scan", DOT),
    ]);
    let expected = json!([
        ["ada", null, "final.scan", 6],
        ["bo", null, "main.scan", 6],
        ["cy", null, "02-dots.scan", 2],
    ]);
    assert_eq!(summary(&mark(&folder, &["class"])), expected);
}

#[test]
fn loose_scripts_stay_separate_students_if_one_is_named_after_the_lesson() {
    let right = right();
    let folder = course_with(&[
        ("a/02-dots.scan", DOT),
        ("a/bo.scan", &right),
        ("b/02-dots.scan", DOT),
        ("b/02-dots (1).scan", &right),
    ]);
    assert_eq!([mark(&folder, &["a"]).len(), mark(&folder, &["b"]).len()], [2, 2]);
}

#[test]
fn a_student_may_use_their_own_scripts_and_the_lessons_data_but_nothing_else() {
    let using = |name: &str| format!("use \"{name}\"\n{DOT}");
    let folder = course_with(&[
        ("shared.scan", TWICE),
        ("secret.scan", TWICE),
        ("class/ada/02-dots.scan", &using("lib/Mine.scan")),
        ("class/ada/lib/mine.scan", TWICE),
        ("class/bo/02-dots.scan", &using("../ada/lib/mine.scan")),
        ("class/cy/deep/02-dots.scan", &using("shared.scan")),
        ("class/di/02-dots.scan", &using("../../secret.scan")),
        ("class/ed_5_60_02-dots.scan", &using("mine.scan")),
        ("class/ed_5_61_mine.scan", TWICE),
    ]);
    folder.write("02-dots.md", LESSON.replace("marks=4", "marks=4 data=shared.scan"));
    let scores: Value = mark(&folder, &["class"]).iter().map(|row| row["score"].clone()).collect();
    assert_eq!(scores, json!([6, 2, 6, 2, 6]));
    folder.write("class/ada/lib/mine.scan", "\n\ndef twice(n) { return n }");
    let text = folder.scan(&["mark", "02-dots.md", "class"]).out;
    assert!(text.contains("it returns at line 3 of Mine.scan"), "{text}");
}

#[test]
fn set_reaches_the_keys_that_have_the_parameter() {
    let table = format!("param variant = true\ndef dot_at(p) {{ point (1, p.y) }}\n{TWICE}");
    let folder = course_with(&[("ada.scan", &table)]);
    assert_eq!(mark(&folder, &["ada.scan"])[0]["score"], 6);
    assert_eq!(mark(&folder, &["ada.scan", "--set", "variant=7"])[0]["score"], 5);
    for flag in ["--set=varient=7", "--set=variant=red", "--function=twice"] {
        let output = folder.scan(&["mark", "02-dots.md", "ada.scan", flag]);
        assert!(output.status == Some(2) && output.err.contains("does not suit"), "{output:?}");
    }
}

#[test]
fn feedback_is_one_page_for_each_student_in_which_names_stay_text() {
    let wrong = format!("def dot_at(p) {{ point (0, 0) }} // </ol><script>\n{TWICE}");
    let folder = course_with(&[]);
    let files: [(&str, &[u8]); 2] = [
        ("A&amp;B_1_assignsubmission_file/<i>.scan", wrong.as_bytes()),
        ("bo_2_70_lab.scan", b"\x89PNG"),
    ];
    folder.write("class.zip", zip(&files));
    assert_eq!(mark(&folder, &["class.zip", "-o", "out"]).len(), 2);
    let page =
        |name: &str| String::from_utf8(folder.read(&format!("out/{name}/feedback.html"))).unwrap();
    let first = page("A&amp;B_1_assignsubmission_file");
    for text in [
        "A&amp;amp;B (1): <b>4 of 6</b>",
        "&lt;i&gt;.scan",
        "wrongly paints (0, 0)",
        "base64,iVBOR",
    ] {
        assert!(first.contains(text), "{first}");
    }
    assert!(!first.contains("<script") && !first.contains("<i>"), "{first}");
    assert!(page("bo_2").contains("this is a PNG picture, not a script"));
}
