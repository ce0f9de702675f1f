//! Playing a script in the real window, and recording it.

use std::fs;

use super::desktop::Desktop;
use super::{BLUE, RED, is_square, shows};

/// A click places a blue pixel, and S, which would otherwise save a picture, moves it right.
const GAME: &str = "canvas 20, 10 background #fe0102; keep p = (0, 0)
    if pressed(\"mouse\") { p = mouse }; if pressed(\"s\") { p.x += 1 }; point p color #0102fe";

/// Returns the events of `play.input`, without their frames.
fn recorded(desktop: &Desktop) -> Vec<String> {
    let text = fs::read_to_string(desktop.path("play.input")).unwrap();
    text.lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
}

#[test]
fn quick_clicks_and_taps_reach_the_script_and_are_recorded_and_replayed() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.save(GAME);
    desktop.launch(&["watch", "picture.scan", "--record", "play.input"], "");
    let dot = desktop.see(BLUE, is_square);
    let (x, y) = (dot.left + 5 * dot.width, dot.top + 3 * dot.height);
    desktop.xdotool(&format!("mousemove {} {} click 1 key --delay 0 s s", x + 2, y + 2));
    let is_moved = |patch: super::Patch| (patch.left, patch.top) == (x + 2 * dot.width, y);
    desktop.see(BLUE, is_moved);
    assert!(!desktop.path("picture-1.png").exists());
    desktop.xdotool("key F2 s");
    assert!(desktop.close().success());
    assert!(desktop.path("picture-1.png").exists());
    let mut events = recorded(&desktop);
    events.drain(..events.iter().position(|event| event == "move 5 3").unwrap());
    events.retain(|event| !event.starts_with("up"));
    assert_eq!(events, ["move 5 3", "down mouse", "down s", "down s", "end"]);

    desktop.launch(&["watch", "picture.scan", "--input", "play.input"], "");
    desktop.see(BLUE, is_moved);
    assert!(desktop.close().success());
}

#[test]
fn a_recording_survives_ctrl_c_and_never_replaces_another_kind_of_file() {
    let Some(mut desktop) = Desktop::start() else { return };
    desktop.save(GAME);
    let script = desktop.path("picture.scan");
    let mut mistake = crate::support::scan();
    mistake.env_remove("DISPLAY").arg("watch").arg(&script).arg("--record").arg(&script);
    let message = mistake.assert().code(1).get_output().stderr.clone();
    assert!(String::from_utf8(message).unwrap().contains("is not a recording"));

    desktop.launch(&["watch", "picture.scan", "--record", "play.input"], "");
    desktop.see(RED, shows);
    let dot = desktop.see(BLUE, is_square);
    desktop.xdotool("key s");
    desktop.see(BLUE, |patch| is_square(patch) && patch != dot);
    assert_eq!(desktop.interrupt().code(), Some(130));
    assert!(recorded(&desktop).contains(&"down s".to_owned()));
    assert_eq!(desktop.log("stderr"), "Saved play.input\n");
}
