//! `scan render --crop`.

use super::{Folder, Output, decode_png, run};

fn render(script: &str, crop: &str, options: &[&str]) -> Output {
    run(&[&["render", "-e", script, "--crop", crop, "-o", "-"], options].concat())
}

fn rows(script: &str, crop: &str, options: &[&str]) -> String {
    let text = render(script, crop, &[options, &["--format", "txt"]].concat()).succeeds().out;
    text.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

#[test]
fn crop_corners_are_in_the_scripts_coordinates() {
    for (origin, expected) in
        [("topleft", "#... .##."), ("bottomleft", ".##. #..."), ("center", ".##. #...")]
    {
        let script = format!("canvas 30, 20 origin {origin}; line (2, 3) to (4, 4)");
        assert_eq!(rows(&script, "(2, 3) to (5, 4)", &[]), expected);
        assert_eq!(rows(&script, "(5,3)to(2,4)", &[]), expected);
    }
    assert_eq!(rows("point (7, 7)", "(7, 7) to (8, 7)", &["--zoom", "2"]), "##.. ##..");
}

#[test]
fn crop_auto_keeps_what_was_drawn_in_any_frame() {
    assert_eq!(rows("line (20, 10) to (22, 11)", "auto", &[]), "#.. .##");
    assert_eq!(rows("clear red; point (9, 9)", "auto", &["--zoom", "3"]), "### ### ###");
    let film = "animate 3; point (50 + frame, 60)";
    assert_eq!(rows(film, "auto", &["--frame", "1"]), ".#.");
    let cropped = render(film, "auto", &[]).succeeds().bytes;
    let expected = "canvas 3, 1; animate 3; point (frame, 0)";
    Folder::with(&[]).scan_with_input(&["diff", "-", "-e", expected], cropped).succeeds();
    assert!(render("canvas 2, 1", "auto", &[]).succeeds().err.contains("nothing to crop to"));
}

#[test]
fn steps_and_grid_show_only_the_cropped_part() {
    let line = "line (20, 10) to (30, 18)";
    assert_eq!(decode_png(&render(line, "auto", &["--steps", "--zoom", "2"]).bytes).0, (22, 18));
    let ((width, height), _) = decode_png(&render(line, "auto", &["--grid"]).bytes);
    assert!((440..600).contains(&width) && (360..500).contains(&height), "{width} by {height}");
    let svg = render(line, "(22, 11) to (24, 12)", &["--grid", "--format", "svg"]).succeeds().out;
    let labels: Vec<_> =
        svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next()).collect();
    assert_eq!(labels, ["22", "23", "24", "11", "12", "x", "y"]);
}

#[test]
fn a_crop_off_the_canvas_is_trimmed_or_refused() {
    assert_eq!(rows("canvas 2, 1; point (0, 0)", "(-5, -5) to (0, 9)", &[]), "#");
    render("canvas 2, 1", "(2, 0) to (3, 0)", &[]).fails(1, "run from (0, 0) to (1, 0)");
    render("canvas 2, 1", "(0.5, 0) to (1, 0)", &[]).fails(2, "two whole corners");
}
