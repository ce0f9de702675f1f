//! Handles, the panel of parameters and the timeline. Nothing here waits between two events of the
//! mouse, as the window must hear each one however far behind it is.

use std::fs;
use std::process::Command;

use super::desktop::{Desktop, Patch};
use super::{BLUE, DOT, RED, is_square, shows};

/// In a new window: the middle of the first control's row, and the distance to the next.
const FIRST_ROW: usize = 20;
const ROW: usize = 30;
/// In a new window: the middle of the timeline, the middle of its button, and the ends of its track.
const TIMELINE: usize = 655;
const PLAY: usize = 15;
const TRACK: [usize; 2] = [38, 1112];

/// `X Y` in the middle of a column and row of a canvas that is so many pixels wide.
fn place(canvas: Patch, width: usize, (column, row): (usize, usize)) -> String {
    let side = canvas.width / width;
    format!("{} {}", canvas.left + column * side + side / 2, canvas.top + row * side + side / 2)
}

/// Whether a patch spans these columns and rows. A handle covers only the middle of a pixel.
fn spans(
    canvas: Patch,
    width: usize,
    from: (usize, usize),
    to: (usize, usize),
) -> impl Fn(Patch) -> bool {
    let side = canvas.width / width;
    move |patch| {
        (patch.left, patch.top) == (canvas.left + from.0 * side, canvas.top + from.1 * side)
            && (patch.width, patch.height)
                == ((to.0 + 1 - from.0) * side, (to.1 + 1 - from.1) * side)
    }
}

fn canvas_of(desktop: &Desktop, (width, height): (usize, usize)) -> Patch {
    desktop.see(RED, |it| shows(it) && it.width * height == it.height * width)
}

#[test]
fn a_dragged_point_survives_a_save_and_is_printed_and_reset() {
    let Some(mut desktop) = Desktop::start() else { return };
    let script = "canvas 12, 8 origin bottomleft background #fe0102\nparam a = (2, 2)
        rect (0, 0) to (0, 0) color none; point a color #0102fe";
    desktop.save(script);
    desktop.launch(&["watch", "picture.scan", "--set", "a=3,1"], "");
    let canvas = canvas_of(&desktop, (12, 8));
    let (at, only) = (|cell| place(canvas, 12, cell), |cell| spans(canvas, 12, cell, cell));
    desktop.see(BLUE, only((3, 6)));
    desktop.xdotool(&format!("mousemove {} mousedown 1 mousemove {}", at((3, 6)), at((5, 5))));
    desktop.see(BLUE, only((5, 5)));
    desktop.xdotool(&format!("mousemove {} mouseup 1 mousemove 2 2", at((9, 2))));
    desktop.see(BLUE, only((9, 2)));
    assert_eq!(desktop.flags(), r#"--set "a=(9, 5)""#);
    assert_eq!(fs::read_to_string(desktop.path("picture.scan")).unwrap(), script);

    desktop.save(&script.replace("point a", "point a + (1, 0)"));
    desktop.see(BLUE, only((10, 2)));
    desktop.xdotool("key r");
    desktop.see(BLUE, only((3, 5)));
    desktop.save(&script.replace("(2, 2)", "(7, 7)"));
    desktop.see(BLUE, only((7, 0)));
}

#[test]
fn a_double_click_adds_a_point_and_a_right_click_removes_one() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch(
        "canvas 12, 8 background #fe0102; param ps = [(1, 1), (9, 1)]
         for p in ps { point p color #0102fe }",
    );
    let canvas = canvas_of(&desktop, (12, 8));
    let at = |cell| place(canvas, 12, cell);
    desktop.xdotool(&format!("mousemove {} click --repeat 2 --delay 0 1", at((5, 4))));
    desktop.see(BLUE, spans(canvas, 12, (1, 1), (9, 4)));
    desktop.xdotool(&format!("mousemove {} click 3 mousemove 2 2", at((1, 1))));
    desktop.see(BLUE, spans(canvas, 12, (5, 1), (9, 4)));
    assert_eq!(desktop.flags(), r#"--set "ps=[(5, 4), (9, 1)]""#);
}

#[test]
fn the_panel_sets_values_even_past_an_endless_one_and_a_shell_reads_its_flags() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.save(
        r#"param n = 3 from 0 to 9; param on = false; param s = "a" in ["a", "$HOME `5%` \"!"]
           canvas 12, 8 background #fe0102; while n == 9 { }
           point (n, on ? 1 : 0) color #0102fe; if len(s) > 1 { point (2, 5) color #0102fe }
           print n, on, s"#,
    );
    desktop.launch(&["watch", "picture.scan", "--timeout", "0"], "");
    let canvas = canvas_of(&desktop, (12, 8));
    desktop.xdotool(&format!("mousemove 950 {FIRST_ROW} mousedown 1 mousemove 1199 300"));
    desktop.wait("the slider's end", || (desktop.flags() == "--set n=9").then_some(()));
    desktop.xdotool("mousemove 300 300 mouseup 1");
    desktop.see(BLUE, spans(canvas, 12, (0, 0), (0, 0)));
    // A turn of the wheel has no position of its own, so the window must first see the move.
    desktop.xdotool(&format!("mousemove 950 {FIRST_ROW}"));
    assert_eq!(desktop.flags(), "--set n=0");
    desktop.xdotool("click 4");
    desktop.see(BLUE, spans(canvas, 12, (1, 0), (1, 0)));
    let [switch, choice] = [1, 2].map(|row| FIRST_ROW + row * ROW);
    desktop.xdotool(&format!("mousemove 790 {switch} click 1 mousemove 850 {choice} click 1"));
    desktop.see(BLUE, spans(canvas, 12, (1, 1), (2, 5)));

    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!(r#""$0" check "$1" {}"#, desktop.flags()),
        env!("CARGO_BIN_EXE_scan"),
    ]);
    let printed = shell.arg(desktop.path("picture.scan")).output().unwrap().stdout;
    assert_eq!(String::from_utf8(printed).unwrap(), "1 true $HOME `5%` \"!\n");
}

#[test]
fn the_timeline_is_dragged_through_frames_that_keep_and_through_steps() {
    let Some(mut desktop) = Desktop::start() else { return };
    let along =
        |tenths: usize| format!("{} {TIMELINE}", TRACK[0] + (TRACK[1] - TRACK[0]) * tenths / 10);
    desktop.watch(
        "canvas 24, 3 background #fe0102; animate 11 fps 2
         keep x = 0; point (x, 1) color #0102fe; x += 2",
    );
    let canvas = canvas_of(&desktop, (24, 3));
    let (only, row) =
        (|x| spans(canvas, 24, (x, 1), (x, 1)), |x| spans(canvas, 24, (0, 1), (x, 1)));
    desktop.xdotool(&format!("mousemove {} mousedown 1", along(9)));
    desktop.see(BLUE, only(18));
    desktop.xdotool(&format!("mousemove {} mouseup 1", along(3)));
    desktop.see(BLUE, only(6));
    desktop.xdotool(&format!("mousemove {PLAY} {TIMELINE} click 1"));
    desktop.see(BLUE, |dot| is_square(dot) && !only(6)(dot));

    desktop.save("canvas 24, 3 background #fe0102; line (0, 1) to (19, 1) color #0102fe");
    desktop.see(BLUE, row(19));
    // The panel opens, so the canvas is smaller, and a green frame lies over the last pixel's edge.
    let pixels = |count: usize| move |it: Patch| shows(it) && it.width.div_ceil(it.height) == count;
    desktop.xdotool(&format!("mousemove {} click 1", along(4)));
    desktop.see(BLUE, pixels(8));
    desktop.xdotool(&format!("mousemove {PLAY} {TIMELINE} click 1"));
    desktop.see(BLUE, pixels(20));
}

#[test]
fn a_wrong_flag_is_refused_before_any_window_opens() {
    let mut scan = crate::support::scan();
    let output =
        scan.args(["watch", "-e", DOT, "--set", "n=1"]).assert().code(2).get_output().clone();
    assert!(String::from_utf8(output.stderr).unwrap().contains("there is no parameter `n`"));
}
