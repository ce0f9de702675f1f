//! `scan render`: where pictures and `print` go, and its options.

use super::{Folder, decode_png, run};
use crate::support::render;

const LINE: &str = "canvas 9, 6; line (1, 1) to (8, 5) color red";
const ANIMATION: &str = "canvas 4, 1; animate 3 fps 10; point (frame, 0)";

#[test]
fn a_script_comes_from_a_file_standard_input_or_the_command_line() {
    let folder = Folder::with(&[("in/a.b.scan", LINE)]);
    assert_eq!(folder.scan(&["render", "in/a.b.scan"]).succeeds().err, "");
    let picture = folder.read("in/a.b.png");
    assert_eq!(decode_png(&picture), ((9, 6), render(LINE).as_rgba().to_vec()));
    assert_eq!(folder.scan_with_input(&["render", "-", "-o", "-"], LINE).succeeds().bytes, picture);
    assert!(folder.scan(&["render", "-e", LINE]).succeeds().err.contains("out.png"));
    assert_eq!(folder.read("out.png"), picture);
}

#[test]
fn print_output_stays_out_of_a_picture_on_standard_output() {
    let script = "canvas 1, 1; print 1 + 1";
    assert_eq!(run(&["render", "-e", script, "-o", "a.png"]).succeeds().out, "2\n");
    let piped = run(&["render", "-e", script, "-o", "-"]).succeeds();
    assert_eq!((decode_png(&piped.bytes).0, piped.err.as_str()), ((1, 1), "2\n"));
}

#[test]
fn one_failing_script_does_not_stop_the_rest() {
    let folder = Folder::with(&[("a.scan", LINE), ("b.scan", "cirlce"), ("c.scan", LINE)]);
    let ran =
        folder.scan(&["render", "a.scan", "b.scan", "gone.scan", "c.scan"]).fails(1, "cirlce");
    assert!(ran.err.find("cirlce") < ran.err.find("gone.scan"));
    assert_eq!(folder.names(), ["a.png", "a.scan", "b.scan", "c.png", "c.scan"]);
}

#[test]
fn several_pictures_go_into_a_folder_unless_their_names_clash() {
    let folder = Folder::with(&[("a.scan", LINE), ("x/a.scan", LINE), ("x/b.scan", LINE)]);
    folder.scan(&["render", "x/a.scan", "x/b.scan", "-o", ".", "--format", "gif"]).succeeds();
    assert_eq!(folder.names(), ["a.gif", "a.scan", "b.gif", "x"]);
    folder.scan(&["render", "a.scan", "x/a.scan", "-o", "x"]).fails(2, "the same place");
}

#[test]
fn zoom_enlarges_up_to_the_limit() {
    let zoomed = |zoom| {
        run(&["render", "-e", "canvas 2, 1; point (1, 0)", "--format", "txt", "--zoom", zoom])
    };
    zoomed("2").succeeds().prints("..##\n..##\n\n");
    zoomed("8193").fails(1, "16,384");
    zoomed("4294967295").fails(1, "--zoom 8192");
}

#[test]
fn render_frame_writes_only_that_frame() {
    let frame = |script, n| run(&["render", "-e", script, "--format", "txt", "--frame", n]);
    frame(ANIMATION, "2").succeeds().prints("..#.\n");
    frame(ANIMATION, "3").fails(1, "0 to 2");
    frame(LINE, "1").fails(1, "only frame 0");
    let broken_at_first = "canvas 4, 1; animate 3; assert frame > 0; point (frame, 0)";
    frame(broken_at_first, "2").succeeds().prints("..#.\n");
    frame(broken_at_first, "3").fails(1, "0 to 2");
}

#[test]
fn all_frames_of_an_animation_must_have_the_same_size() {
    let script = "canvas 4 + frame, 1; animate 2; point (0, 0)";
    let folder = Folder::with(&[]);
    folder.scan(&["render", "-e", script, "-o", "a.gif"]).fails(1, "frame");
    assert!(folder.names().is_empty());
}

#[test]
fn a_warning_is_shown_once_for_all_frames() {
    // The warning about the text names another character in each frame.
    let script = "canvas 4, 4; animate 3; point (0, 0); fill (frame * 7 + 10, 0)
        text (0, 0), [\"一\", \"二\", \"三\"][frame]";
    let [one, all] = [&["--frame", "0"][..], &[]]
        .map(|rest| run(&[&["render", "-e", script, "-o", "a.png"], rest].concat()).succeeds().err);
    assert!(one.contains("this `fill` starts off") && one.contains("the font lacks"), "{one}");
    assert_eq!(all, one);
}

#[test]
fn the_time_limit_can_be_changed() {
    run(&["render", "-e", "while true { }", "--timeout", "0.05"]).fails(1, "--timeout");
}

#[test]
fn the_time_limit_also_stops_grid_and_steps() {
    // Each is painted in a moment, but its lines are slow to enlarge or to follow.
    let long = "canvas 4, 4; for i in 1 to 20000 { line (0, 0) to (3, 3) }";
    let far = "canvas 4, 4; for i in 1 to 120 { line (-1e9, 1) to (1e9, 2) }";
    for (script, options, words) in [
        (long, &["--grid", "--zoom", "900"][..], "drawing the ideal shapes ran past"),
        (far, &["--steps"], "filming the steps ran past"),
    ] {
        let folder = Folder::with(&[]);
        let args = [&["render", "-e", script, "--timeout", "0.3"], options].concat();
        folder.scan(&args).fails(1, words).fails(1, "this was running");
        assert!(folder.names().is_empty());
    }
}

#[test]
fn grid_makes_a_larger_figure() {
    let figure = run(&["render", "-e", LINE, "--grid", "--zoom", "10", "-o", "-"]).succeeds();
    let ((width, height), _) = decode_png(&figure.bytes);
    assert!(width > 90 && height > 60);
    run(&["render", "-e", LINE, "--grid", "--format", "svg", "-o", "-"]).succeeds().prints("<text");
}

#[test]
fn steps_go_from_the_empty_canvas_to_the_finished_picture() {
    let film = run(&["render", "-e", LINE, "--steps", "--format", "gif", "-o", "-"]).succeeds();
    let frames = super::formats::decode_gif(&film.bytes);
    assert!(frames.len() > 8);
    assert_eq!(frames[0].0, render("canvas 9, 6").as_rgba());
    assert_eq!(frames[frames.len() - 1].0, render(LINE).as_rgba());
}
