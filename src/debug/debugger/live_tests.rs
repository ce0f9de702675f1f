//! Tests of recording, rewinding and replaying input.

use super::Command::{GoToFrame, Input, Replay, ScriptEdited, ToggleInput, TogglePlay};
use super::tests::{TICK, columns, debugger, run};
use super::*;
use crate::lang::input::{Key, Recording};
use crate::lang::source::Source;

const WALKER: &str = "canvas 99, 1; keep x = 0; if held(\"a\") { x += 1 }; point (x, 0)";

fn down(name: &str) -> Command {
    Input(InputEvent::Down(Key::named(name).unwrap()))
}

fn up(name: &str) -> Command {
    Input(InputEvent::Up(Key::named(name).unwrap()))
}

fn recorded(snapshot: &Snapshot) -> String {
    snapshot.script.recording().to_string().trim_end().replace('\n', ", ")
}

fn with_recording(text: &str, recording: Recording) -> Debugger {
    let script = Script::compile(Source::new("", text)).unwrap();
    Debugger::new(script.with_recording(recording), &RenderOptions::default())
}

fn edit(text: &str, from: &Snapshot) -> Debugger {
    let mut debugger = with_recording(text, from.script.recording().clone());
    debugger.restore(from.state);
    debugger.execute(&[ScriptEdited]).unwrap();
    debugger
}

#[test]
fn live_input_loses_no_tap_and_no_place_of_a_click() {
    let taps = [down("a"), down("a"), up("a"), down("a"), up("a"), TICK, TICK, TICK, TICK];
    let tapped = run(WALKER, &taps);
    assert_eq!(recorded(&tapped), "1 down a, 2 up a, 3 down a, 4 up a, 4 end");
    assert_eq!(columns(&tapped), [2]);

    let to = |x| Input(InputEvent::Move(x, 0));
    let drag = [to(1), to(2), down("mouse"), to(3), to(4), up("mouse"), to(5), TICK];
    let expected = "1 move 2 0, 1 down mouse, 2 move 4 0, 2 up mouse, 3 move 5 0, 3 end";
    assert_eq!(recorded(&run("point mouse", &drag)), expected);
}

#[test]
fn a_tap_just_before_a_pause_is_shown_and_survives_playing_on() {
    for toggle in [ToggleInput, TogglePlay] {
        let mut debugger = debugger(WALKER);
        let paused = debugger.execute(&[TICK, down("a"), up("a"), toggle]).unwrap();
        assert_eq!((paused.frame, columns(&paused), paused.is_playing()), (2, vec![1], false));
        let resumed = debugger.execute(&[toggle, TICK, TICK]).unwrap();
        assert_eq!(recorded(&resumed), "2 down a, 3 up a, 4 end");
    }
}

#[test]
fn going_back_replays_and_playing_on_discards_the_later_events() {
    for play_on in [ToggleInput, TogglePlay] {
        let mut debugger = debugger(WALKER);
        debugger.execute(&[down("a"), TICK, TICK, TICK, TICK, up("a"), TICK]).unwrap();
        let back = debugger.execute(&[GoToFrame(2), down("b"), TICK]).unwrap();
        assert_eq!((columns(&back), back.takes_input()), (vec![2], false));
        assert_eq!(recorded(&back), "1 down a, 5 up a, 5 end");
        let on = debugger.execute(&[play_on, TICK, TICK]).unwrap();
        assert_eq!((on.frame, columns(&on), on.takes_input()), (4, vec![2], true));
        assert_eq!(recorded(&on), "1 down a, 3 up a, 4 end");
    }
}

#[test]
fn a_skip_past_the_end_of_a_recording_adds_a_frame_and_loses_no_play() {
    let next = Command::SkipFrames(1);
    let stepped = run(WALKER, &[down("a"), TICK, ToggleInput, next, next]);
    assert_eq!((stepped.frame, columns(&stepped), stepped.is_playing()), (3, vec![3], false));
    assert_eq!(recorded(&stepped), "1 down a, 3 end");

    let mut failing = debugger(&format!("{WALKER}; assert x == 0"));
    failing.execute(&[down("a"), TICK]).unwrap();
    assert_eq!(failing.execute(&[next, next]).unwrap().frame, 1);
}

#[test]
fn a_replay_ignores_input_and_survives_a_pause_and_then_goes_live() {
    let recording = Recording::from_bytes("", "1 down a\n3 end".into()).unwrap();
    let mut debugger = with_recording(WALKER, recording);
    let early = debugger.execute(&[TICK, up("a"), TogglePlay, TogglePlay, TICK]).unwrap();
    assert_eq!((columns(&early), early.takes_input()), (vec![2], false));
    let late = debugger.execute(&[TICK, TICK]).unwrap();
    assert_eq!((columns(&late), late.takes_input()), (vec![3], true));
    let again = debugger.execute(&[ToggleInput, Replay, TICK]).unwrap();
    assert_eq!((again.frame, &*recorded(&again)), (1, "1 down a, 4 up a, 4 end"));
}

#[test]
fn an_edit_runs_the_recording_under_the_new_code_and_an_error_loses_none_of_it() {
    let played = run(WALKER, &[down("a"), TICK, TICK, TICK]);
    let failed = edit(&format!("{WALKER}; assert x < 2"), &played).execute(&[ToggleInput]).unwrap();
    assert_eq!((failed.frame, failed.takes_input()), (2, false));
    let mut corrected = edit(&WALKER.replace("+= 1", "+= 10"), &failed);
    let replayed = corrected.execute(&[TICK]).unwrap();
    assert_eq!((replayed.frame, columns(&replayed), replayed.takes_input()), (3, vec![30], true));
}

#[test]
fn an_error_is_forgotten_with_the_input_that_caused_it() {
    let mut debugger = debugger("assert not pressed(\"a\")");
    assert!(debugger.execute(&[TICK, down("a"), TICK]).unwrap().error.is_some());
    let retried = debugger.execute(&[GoToFrame(1), ToggleInput, TICK]).unwrap();
    assert!(retried.frame == 2 && retried.error.is_none());
}

#[test]
fn stepping_sees_the_input_of_its_frame() {
    let text = "canvas 9, 1; for i in 0 to 2000 {}; if held(\"a\") { point mouse }";
    let start = [Input(InputEvent::Move(7, 0)), down("a"), TICK, Command::Move(Move::End)];
    let mut debugger = debugger(text);
    debugger.execute(&start).unwrap();
    debugger.execute(&[Command::Move(Move::PreviousLine)]).unwrap();
    assert_eq!(columns(&debugger.execute(&[Command::Move(Move::End)]).unwrap()), [7]);
}

#[test]
fn play_stops_at_the_last_frame_of_animate_unless_nothing_was_recorded() {
    let mut debugger = debugger(&format!("animate 3; {WALKER}"));
    assert_eq!(debugger.execute(&[TICK; 3]).unwrap().frame, 0);
    let over = debugger.execute(&[down("a"), TICK, TICK, TICK]).unwrap();
    assert_eq!((over.frame, over.is_playing(), &*recorded(&over)), (2, false, "1 down a, 2 end"));
    let again = debugger.execute(&[ToggleInput]).unwrap();
    assert_eq!((again.takes_input(), &*recorded(&again)), (true, "0 end"));
}

#[test]
fn play_stops_at_the_limit_of_a_recording() {
    let last = Recording::MAX_FRAMES - 1;
    let recording = Recording::from_bytes("", format!("{} end", last - 1).into()).unwrap();
    let commands = [GoToFrame(last), ToggleInput, down("a"), up("a"), TICK, down("b"), TICK];
    let over = with_recording("point mouse", recording).execute(&commands).unwrap();
    assert_eq!((over.frame, over.is_playing()), (last, false));
    assert_eq!(recorded(&over), format!("{last} down a, {last} end"));
}

#[test]
fn a_live_frame_runs_no_earlier_frame_again() {
    let mut debugger = debugger(WALKER);
    debugger.set_first_run(Box::new(|script, options, print| {
        // This is the frame from whose `keep` variables the run starts.
        assert_eq!(script.failed_frame(options.frame), options.frame);
        script.render(options, print)
    }));
    for _ in 0..300 {
        debugger.execute(&[down("b"), TICK]).unwrap();
        debugger.execute(&[up("b"), TICK]).unwrap();
    }
    assert_eq!(debugger.execute(&[]).unwrap().frame, 600);
}
