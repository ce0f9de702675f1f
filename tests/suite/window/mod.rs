//! The real window, under Xvfb and driven by xdotool.

mod controls;
mod desktop;
mod input;

use std::fs;

use desktop::{Desktop, Patch};

/// Colours that the window never uses itself.
const RED: u32 = 0xfe0102;
const BLUE: u32 = 0x0102fe;
const BANNER: u32 = 0x8c1820;

/// One blue pixel on red.
const DOT: &str = "canvas 20, 10 background #fe0102; point (5, 3) color #0102fe";

fn shows(patch: Patch) -> bool {
    patch.dots > 0
}

fn is_square(patch: Patch) -> bool {
    shows(patch) && patch.width == patch.height && patch.dots == patch.width * patch.height
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_names_render() {
    let mut scan = crate::support::scan();
    scan.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("XDG_RUNTIME_DIR");
    let output = scan.args(["watch", "-e", DOT]).assert().code(1).get_output().clone();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.contains("cannot open a window") && message.contains("`scan render"),
        "{message}"
    );
}

#[test]
fn saves_reload_and_errors_keep_the_last_good_picture() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch("canvas 20, 10 background #fe0102; print \"first\"");
    desktop.see(RED, shows);
    assert_eq!(desktop.on_window("getwindowname", "").trim(), "picture.scan - Scan");

    desktop.save(DOT);
    let dot = desktop.see(BLUE, is_square);

    desktop.save("canvas 20, 10\ncirlce (5, 5) radius 3");
    let banner = desktop.see(BANNER, shows);
    // The banner takes room of its own, and all 200 pixels are fitted below it.
    let moved = desktop.see(BLUE, |patch| is_square(patch) && patch != dot);
    let canvas = desktop.see(RED, |patch| patch.dots == 199 * moved.dots);
    assert!(canvas.top >= banner.top + banner.height);
    assert_eq!(desktop.log("stderr").matches("picture.scan:2:1").count(), 1);

    fs::write(desktop.path("new"), "canvas 20, 10 background #0102fe").unwrap();
    fs::remove_file(desktop.path("picture.scan")).unwrap();
    fs::rename(desktop.path("new"), desktop.path("picture.scan")).unwrap();
    desktop.see(BLUE, |patch| patch.dots == 200 * dot.dots);
    assert!(!shows(desktop.patch(BANNER)));
    assert!(desktop.close().success());
    assert_eq!(desktop.log("stdout"), "first\n");
}

#[test]
fn an_imported_file_is_watched_even_while_it_is_missing_or_has_an_error() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch("use \"dot.scan\"; canvas 20, 10 background #fe0102; dot()");
    for (told, text) in [
        ("no such file", "def dot() {"),
        ("dot.scan:1:11", "\ndef dot() { assert false }"),
        ("dot.scan:2:", "def dot() { point (5, 3) color #0102fe }"),
    ] {
        desktop.wait(told, || desktop.log("stderr").contains(told).then_some(()));
        fs::write(desktop.path("dot.scan"), text).unwrap();
    }
    desktop.see(BLUE, is_square);
    assert!(desktop.close().success());
}

#[test]
fn a_file_that_is_read_as_text_is_watched() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch("canvas 20, 10 background rgb(254, 1, number(read(\"blue.txt\")))");
    for (told, text) in [("no such file", "two"), ("is not a number", "2")] {
        desktop.wait(told, || desktop.log("stderr").contains(told).then_some(()));
        fs::write(desktop.path("blue.txt"), text).unwrap();
    }
    desktop.see(RED, shows);
    assert!(desktop.close().success());
}

#[test]
fn a_save_or_escape_cancels_an_endless_loop() {
    let Some(mut desktop) = Desktop::start() else { return };
    // Output goes to a file in batches, so it takes this much to show that the loop has begun.
    let endless = |word| format!("for i in 1 to 9000 {{ print \"{word}\" }}; while true {{ }}");
    let has_begun = |desktop: &Desktop, word| {
        desktop.wait("the loop", || desktop.log("stdout").contains(word).then_some(()));
    };
    desktop.save(&endless("one"));
    desktop.launch(&["picture.scan", "--timeout", "0"], "");
    has_begun(&desktop, "one");
    desktop.save(DOT);
    desktop.see(BLUE, is_square);
    desktop.save(&endless("two"));
    has_begun(&desktop, "two");
    assert!(desktop.close().success());
    assert_eq!(desktop.log("stderr"), "");
}

#[test]
fn it_zooms_pans_and_follows_a_resize() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch(DOT);
    let fitted = desktop.see(BLUE, is_square);
    let (x, y) = (fitted.left + 5, fitted.top + 5);
    let is_pointed_at = |dot: Patch| {
        is_square(dot)
            && (dot.left..dot.left + 20).contains(&x)
            && (dot.top..dot.top + 20).contains(&y)
    };
    desktop.point_at((x, y), BLUE);
    desktop.xdotool("click 4");
    desktop.see(BLUE, |dot| dot.width == 64 && is_pointed_at(dot));
    desktop.xdotool("key plus plus minus");
    let zoomed = desktop.see(BLUE, |dot| dot.width == 96 && is_pointed_at(dot));

    // The button is polled, so the pointer goes on moving until the canvas follows.
    desktop.xdotool("mousedown 1");
    desktop.wait("a drag", || {
        desktop.xdotool("mousemove_relative 1 0");
        Some(desktop.patch(BLUE)).filter(|dot| is_square(*dot) && dot.left > zoomed.left)
    });
    desktop.xdotool("mouseup 1");
    desktop.save(&DOT.replace("(5, 3)", "(5, 4)"));
    desktop.see(BLUE, |dot| dot.width == 96 && dot.top == zoomed.top + 96);

    desktop.xdotool("mousemove 2 2 key 0");
    desktop.see(BLUE, |dot| is_square(dot) && dot.width == fitted.width);
    desktop.on_window("windowsize", "500 400");
    let smaller = desktop.see(BLUE, |dot| is_square(dot) && dot.width < 25);
    desktop.see(RED, |canvas| {
        (canvas.width, canvas.height) == (20 * smaller.width, 10 * smaller.width)
    });
    desktop.on_window("windowsize", "3 3");
    desktop.see(RED, |canvas| canvas.dots < 9);
    desktop.on_window("windowsize", "500 400");
    desktop.see(BLUE, |dot| dot == smaller);
}

#[test]
fn quick_taps_and_held_keys_step_and_a_picture_is_saved() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.watch(
        "canvas 40, 9 background #fe0102\ncolor #0102fe\npoint (0, 0)\nline (0, 4) to (39, 4)",
    );
    desktop.see(BLUE, shows);
    desktop.xdotool("key Home");
    desktop.see(BLUE, |line| !shows(line));
    let side = desktop.see(RED, shows).width / 40;
    let pixels = |count: usize| move |line: Patch| line.width.div_ceil(side) == count;

    desktop.xdotool(&format!("key --delay 0 Down {} Left Left", "Right ".repeat(12)));
    desktop.see(BLUE, pixels(10));
    fs::write(desktop.path("picture-1.png"), "mine").unwrap();
    desktop.xdotool("key s");
    desktop.wait("a save", || desktop.log("stderr").contains("Saved picture-2.png").then_some(()));
    assert_eq!(fs::read(desktop.path("picture-1.png")).unwrap(), b"mine");
    let same =
        "canvas 40, 9 background #fe0102; color #0102fe; point (0, 0); line (0, 4) to (9, 4)";
    fs::write(desktop.path("same.scan"), same).unwrap();
    let mut diff = crate::support::scan();
    diff.arg("diff")
        .args(["same.scan", "picture-2.png"].map(|name| desktop.path(name)))
        .assert()
        .success();

    desktop.xdotool("keydown Right");
    desktop.see(BLUE, |line| line.width > 13 * side);
    desktop.xdotool("keyup Right key Home bracketright bracketright bracketright space");
    desktop.see(BLUE, pixels(40));
}

#[test]
fn an_animation_from_standard_input_loops_and_prints_once() {
    let Some(mut desktop) = Desktop::start() else { return };
    let film = "canvas 4, 1 background #fe0102; animate 3 fps 15
        point (frame, 0) color #0102fe; print frame";
    desktop.launch(&["watch", "-"], film);
    let canvas = desktop.see(RED, |canvas| canvas.width == 4 * canvas.height && shows(canvas));
    let frame =
        |frame| move |dot: Patch| is_square(dot) && dot.left == canvas.left + frame * dot.width;
    for expected in [2, 0, 2, 1] {
        desktop.see(BLUE, frame(expected));
    }
    assert!(desktop.close().success());
    assert_eq!(desktop.log("stdout"), "0\n1\n2\n");
}

#[test]
fn a_frame_that_is_cancelled_and_run_again_prints_once() {
    let Some(mut desktop) = Desktop::start() else { return };
    // Output goes to a file in batches, so it takes this much to show that the frame has begun.
    desktop.save("animate 2; if frame == 1 { for i in 1 to 9000 { print i }; while true { } }");
    desktop.launch(&["picture.scan", "--timeout", "2"], "");
    desktop.wait("frame 1", || desktop.log("stdout").contains('1').then_some(()));
    desktop.xdotool("key space period");
    desktop.wait("the error", || desktop.log("stderr").contains("time limit").then_some(()));
    assert!(desktop.close().success());
    assert_eq!(desktop.log("stdout").lines().count(), 9000);
}

#[test]
fn lines_are_stepped_a_click_goes_to_a_pixel_and_an_error_stops_beside_the_picture() {
    let Some(mut desktop) = Desktop::start() else { return };
    let row = "canvas 20, 10 background #fe0102
               def dot(x) { point (x, 0) color #0102fe }
               for x in 0 to 3 { dot(x) }";
    let pixels = |count: usize| {
        move |patch: Patch| shows(patch) && (patch.width + patch.height / 2) / patch.height == count
    };
    desktop.watch(row);
    let blue = desktop.see(BLUE, pixels(4));
    desktop.xdotool(&format!(
        "mousemove {} {} click 1",
        blue.left + blue.width * 3 / 8,
        blue.top + 9
    ));
    desktop.see(BLUE, pixels(2));
    desktop.xdotool("mousemove 2 2 key b");
    desktop.see(BLUE, pixels(1));
    desktop.xdotool("key u m m");
    desktop.see(BLUE, pixels(3));
    desktop.xdotool("key v v n");
    desktop.see(BLUE, pixels(2));

    desktop.save(&row.replace("dot(x) }", "dot(x); assert x < 2 }"));
    let (message, canvas) = (desktop.see(BANNER, shows), desktop.patch(RED));
    desktop.see(BLUE, pixels(3));
    assert!(message.left > canvas.left + canvas.width);
}
