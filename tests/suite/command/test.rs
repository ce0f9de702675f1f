//! `scan test`.

use super::{Folder, decode_png};

const SCENE: &str =
    "canvas 8, 6 origin bottomleft\nline (0, 0) to (7, 0)\npoint (2, 4) color red\n";

#[test]
fn update_creates_expected_pictures_that_then_pass_in_a_stable_order() {
    let files =
        ["b.scan", "a/z.scan", "c.scan", ".hidden/d.scan", "e.txt"].map(|name| (name, SCENE));
    let folder = Folder::with(&files);
    folder.scan(&["test"]).fails(1, "").prints("scan test --update b.scan").prints("3 failed");
    folder.scan(&["test", "--update"]).succeeds().prints("3 created, 0 updated");
    assert_eq!(decode_png(&folder.read("a/expected/z.png")).0, (8, 6));
    assert_eq!(
        folder.scan(&["test", ".", "b.scan"]).succeeds().out,
        "ok      a/z.scan\nok      b.scan\nok      c.scan\n\n3 passed, 0 failed\n"
    );
}

#[test]
fn a_mismatch_reports_its_count_position_and_statement_and_is_drawn() {
    let folder = Folder::with(&[("a.scan", SCENE)]);
    folder.scan(&["test", "--update"]).succeeds();
    folder.write("a.scan", format!("{SCENE}line (5, 3) to (3, 1)\npoint (5, 3) color blue"));
    folder
        .scan(&["test"])
        .fails(1, "")
        .prints("3 pixels differ, within (3, 1) to (5, 3)")
        .prints("the first is (5, 3)")
        .prints("expected  white\n")
        .prints("actual    blue, painted by line 5: point (5, 3) color blue");
    let ((width, height), rgba) = decode_png(&folder.read("expected/a.diff.png"));
    let marked = rgba.chunks(4).filter(|&pixel| pixel == [255, 0, 64, 255]).count();
    assert!(width > 3 * height);
    assert_eq!(marked, 3 * 50 * 50);

    folder.scan(&["test", "--update"]).succeeds().prints("updated a.scan").prints("3 pixels");
    assert!(!folder.path("expected/a.diff.png").exists());
    folder.scan(&["test"]).succeeds();
}

#[test]
fn update_leaves_a_file_with_equal_pixels_alone() {
    let folder = Folder::with(&[("a.scan", SCENE)]);
    folder.scan(&["test", "--update"]).succeeds();
    let marked = [folder.read("expected/a.png"), b"mine".to_vec()].concat();
    folder.write("expected/a.png", &marked);
    folder.scan(&["test", "--update"]).succeeds().prints("1 unchanged");
    assert_eq!(folder.read("expected/a.png"), marked);
}

#[test]
fn test_compares_every_frame_of_an_animation() {
    let film = |frames, rest| format!("canvas 5, 1; animate {frames}; point (frame, 0)\n{rest}");
    let folder = Folder::with(&[("a.scan", &film(4, ""))]);
    folder.scan(&["test", "--update"]).succeeds();
    folder.scan(&["test"]).succeeds();
    folder.write("a.scan", film(4, "if frame == 3 { point (0, 0) }"));
    folder
        .scan(&["test"])
        .fails(1, "")
        .prints("1 of 4 frames differs; in frame 3")
        .prints("line 2");
    folder.write("a.scan", film(5, ""));
    folder.scan(&["test"]).fails(1, "").prints("expected has 4 frames, but actual has 5");
    folder.write("a.scan", film(3, ""));
    folder.scan(&["test"]).fails(1, "").prints("expected has 4 frames, but actual has 3");
}

#[test]
fn a_failed_assert_fails_the_test_and_update_writes_no_picture() {
    let folder = Folder::with(&[("a.scan", "print \"so far\"; assert 1 > 2, \"too small\"")]);
    for args in [&["test"][..], &["test", "--update"]] {
        folder.scan(args).fails(1, "too small").prints("FAILED  a.scan\n        | so far\n");
    }
    assert_eq!(folder.names(), ["a.scan"]);
}

#[test]
fn test_fails_if_it_finds_no_script() {
    let folder = Folder::with(&[("notes.txt", "")]);
    folder.scan(&["test"]).fails(1, "no script");
    folder.scan(&["test", "gone"]).fails(1, "no such file");
}

#[test]
fn a_damaged_expected_picture_fails_until_it_is_updated() {
    let folder = Folder::with(&[("a.scan", SCENE), ("expected/a.png", "not a picture")]);
    folder.scan(&["test"]).fails(1, "not a PNG");
    folder.scan(&["test", "--update"]).succeeds().prints("1 updated");
    folder.scan(&["test"]).succeeds();
}

#[test]
fn update_replaces_a_truncated_expected_animation() {
    let folder = Folder::with(&[("a.scan", "canvas 5, 1; animate 4; point (frame, 0)")]);
    folder.scan(&["test", "--update"]).succeeds();
    let whole = folder.read("expected/a.png");
    folder.write("expected/a.png", &whole[..whole.len() - 50]);
    folder.scan(&["test"]).fails(1, "cut short");
    folder.scan(&["test", "--update"]).succeeds().prints("1 updated");
    assert_eq!(folder.read("expected/a.png"), whole);
}

#[test]
fn a_library_can_be_left_out() {
    let folder = Folder::with(&[("a.scan", SCENE), ("lib.scan", "def f() { }")]);
    let ran = folder.scan(&["test"]).fails(1, "").prints("make an empty file lib.scanignore");
    assert!(!ran.out.contains("a.scanignore"));
    folder.write("lib.scanignore", "");
    folder.scan(&["test", "--update"]).succeeds().prints("1 created");
    folder.scan(&["test", "--update", "lib.scan"]).succeeds().prints("its picture is blank");
    assert_eq!(folder.scan(&["test"]).succeeds().prints("1 passed").err, "");
}

#[test]
fn an_expected_picture_without_a_script_gets_a_note() {
    let folder = Folder::with(&[("a.SCAN", SCENE), ("b.1.scan", SCENE), ("old/c.scan", SCENE)]);
    folder.scan(&["test", "--update"]).succeeds();
    folder.write("expected/gone.diff.png", "");
    for name in ["b.1.scan", "old/c.scan"] {
        std::fs::remove_file(folder.path(name)).unwrap();
    }
    let notes = folder.scan(&["test"]).succeeds().err.replace('\\', "/");
    assert_eq!(notes.lines().count(), 2, "{notes}");
    assert!(notes.contains("`expected/b.1.png` is not tested, because there is no `b.1.scan`"));
    assert!(notes.contains("`old/expected/c.png`"));
    assert_eq!(folder.scan(&["test", "a.SCAN"]).succeeds().err, "");
}
