//! `scan check`.

use serde_json::json;

use super::{Folder, run};

#[test]
fn check_runs_every_frame_and_writes_nothing() {
    let late = "canvas 2, 2; animate 3; point (0, 0); assert frame < 2, \"late\"";
    let folder = Folder::with(&[("good.scan", "point (1, 1)"), ("late.scan", late)]);
    let ran = folder.scan(&["check", "good.scan"]).succeeds();
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("", ""));
    folder.scan(&["check", "late.scan", "good.scan"]).fails(1, "late");
    assert_eq!(folder.names(), ["good.scan", "late.scan"]);
}

#[test]
fn check_json_counts_columns_in_characters() {
    let folder = Folder::with(&[("a.scan", "point (0, 0)\nlet é = \"π\"; cirlce (5, 5) radius 3")]);
    let all =
        folder.scan(&["check", "a.scan", "gone.scan", "--format", "json"]).fails(1, "").json();
    let fields = ["file", "severity", "line", "column", "end_line", "end_column"];
    assert_eq!(json!(fields.map(|name| &all[0][name])), json!(["a.scan", "error", 2, 14, 2, 20]));
    assert!(all[0]["hint"].as_str().unwrap().contains("circle"));
    assert_eq!(all[0]["fix"]["replacement"], "circle");
    let missing = json!(["gone.scan", "error", null, null, null, null]);
    assert_eq!(json!(fields.map(|name| &all[1][name])), missing);
}

#[test]
fn warnings_do_not_fail_check_and_print_stays_out_of_its_json() {
    let ran = run(&["check", "-e", "print 7; point (-5, -5)", "--format", "json"]).succeeds();
    assert_eq!((&ran.json()[0]["severity"], ran.err.as_str()), (&json!("warning"), "7\n"));
    assert_eq!(run(&["check", "-e", "point (1, 1)", "--format", "json"]).succeeds().out, "[]\n");
}
