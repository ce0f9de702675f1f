use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Command::{GoToFrame, ScriptEdited, SkipFrames, TogglePlay, WholePicture};
use super::*;
use crate::debug::replay::state::Phase;
use crate::debug::replay::tests::painted_pixels;
use crate::lang::diagnostic::DiagnosticKind;
use crate::lang::source::Source;

const NEXT_STEP: Command = Command::Move(Move::NextStep);
const BACK_A_LINE: Command = Command::Move(Move::PreviousLine);
pub(super) const TICK: Command = Command::Tick { elapsed: Duration::from_millis(100), speed: 1.0 };

const LINE: &str = "canvas 20, 1\nline (0, 0) to (8, 0)";
const ANIMATION: &str = "canvas 9, 1; animate 4 fps 10; point (frame, 0)";
/// Frame 5 fails, and every later frame depends on it.
const FAILING: &str =
    "canvas 99, 1; animate 11; keep x = 0; point (x, 0); assert x < 20; x += 4; print x";

fn debugger_with(text: &str, options: &RenderOptions) -> Debugger {
    Debugger::new(Script::compile(Source::new("", text)).unwrap(), options)
}

pub(super) fn debugger(text: &str) -> Debugger {
    debugger_with(text, &RenderOptions { time_limit: None, ..RenderOptions::default() })
}

/// Runs commands in a new debugger that resumes from a snapshot.
fn resume(text: &str, from: &Snapshot, commands: &[Command]) -> Snapshot {
    let mut debugger = debugger(text);
    debugger.restore(from.state);
    debugger.execute(commands).unwrap()
}

pub(super) fn run(text: &str, commands: &[Command]) -> Snapshot {
    debugger(text).execute(commands).unwrap()
}

pub(super) fn columns(snapshot: &Snapshot) -> Vec<u32> {
    painted_pixels(snapshot.picture.as_ref().unwrap()).iter().map(|pixel| pixel.0).collect()
}

fn phase(snapshot: &Snapshot) -> Option<Phase> {
    snapshot.moment.as_ref().map(|moment| moment.state.phase)
}

#[test]
fn a_move_forwards_from_the_whole_picture_starts_at_the_beginning() {
    assert_eq!(columns(&run(LINE, &[NEXT_STEP, NEXT_STEP])), [0, 1]);
    assert_eq!(run(LINE, &[Command::Move(Move::NextLine)]).moment.unwrap().state.step, 1);
    assert_eq!(columns(&run(LINE, &[Command::Move(Move::PreviousStep)])).len(), 8);
    let whole = run(LINE, &[NEXT_STEP, WholePicture]);
    assert_eq!((columns(&whole).len(), phase(&whole)), (9, None));
}

#[test]
fn a_debugger_restored_before_each_command_shows_the_same_as_one_that_is_kept() {
    let commands = [
        TICK,
        NEXT_STEP,
        BACK_A_LINE,
        GoToFrame(9),
        BACK_A_LINE,
        BACK_A_LINE,
        WholePicture,
        SkipFrames(-1),
        Command::ToggleStepping,
        Command::ToggleStepping,
        // No tick follows: the state has whole steps, and not the part of one that has been played.
        TogglePlay,
        TogglePlay,
    ];
    let describe = |it: &Snapshot| {
        (it.state, it.frame, columns(it), it.moment.as_ref().map(|moment| moment.state.step))
    };
    for text in [LINE, ANIMATION, FAILING] {
        let mut kept = debugger(text);
        let mut before = kept.execute(&[]).unwrap();
        for command in commands {
            let after = kept.execute(&[command]).unwrap();
            let restored = resume(text, &before, &[command]);
            assert_eq!(describe(&restored), describe(&after), "{command:?} in {text}");
            before = after;
        }
    }
}

#[test]
fn ticks_loop_an_animation_until_it_is_paused() {
    let mut debugger = debugger(ANIMATION);
    let frames = [TICK, TICK, TICK, TICK, TICK, TogglePlay, TICK, SkipFrames(-2), TogglePlay]
        .map(|command| debugger.execute(&[command]).unwrap().frame);
    assert_eq!(frames, [1, 2, 3, 0, 1, 1, 1, 3, 0]);
    let playing = debugger.execute(&[]).unwrap();
    assert_eq!(playing.tick_interval(2.0), Some(Duration::from_millis(50)));
    assert_eq!(debugger.execute(&[GoToFrame(99)]).unwrap().tick_interval(1.0), None);
}

#[test]
fn steps_play_to_the_end_and_a_late_tick_does_not_jump_ahead() {
    let mut debugger = debugger(LINE);
    let late = Command::Tick { elapsed: Duration::from_secs(60), speed: 2.0 };
    assert_eq!(columns(&debugger.execute(&[TogglePlay, late]).unwrap()), [0]);
    let end = debugger.execute(&[TICK; 40]).unwrap();
    assert_eq!((columns(&end).len(), end.is_playing()), (9, false));
}

#[test]
fn an_edit_restarts_a_playing_animation_and_leaves_a_paused_one_on_its_frame() {
    assert_eq!(resume(ANIMATION, &run(ANIMATION, &[TICK]), &[ScriptEdited]).frame, 0);
    let stepping = run(ANIMATION, &[GoToFrame(2), NEXT_STEP]);
    let edited = resume(ANIMATION, &stepping, &[ScriptEdited]);
    assert_eq!((edited.frame, phase(&edited)), (2, None));
    assert_eq!(resume(LINE, &stepping, &[ScriptEdited]).state.frame, 0);
}

#[test]
fn a_failed_frame_stops_an_animation_at_its_error_and_play_moves_on() {
    let mut debugger = debugger(&format!("{ANIMATION}; print frame; assert frame != 1"));
    let failed = debugger.execute(&[TICK]).unwrap();
    assert_eq!((phase(&failed), failed.is_playing()), (Some(Phase::Failed), false));
    assert_eq!(failed.output.lines, ["1"]);
    assert_eq!(debugger.execute(&[TICK]).unwrap().frame, 1);
    assert_eq!(phase(&debugger.execute(&[BACK_A_LINE]).unwrap()), Some(Phase::Before));
    assert_eq!(phase(&debugger.execute(&[WholePicture]).unwrap()), Some(Phase::Failed));
    let next = debugger.execute(&[TogglePlay]).unwrap();
    assert_eq!((next.frame, next.is_playing()), (2, true));
}

#[test]
fn an_earlier_frame_that_fails_is_shown_until_other_values_get_past_it() {
    let stopped = run(FAILING, &[GoToFrame(9)]);
    assert_eq!((stopped.frame, columns(&stopped)), (5, vec![20]));
    assert_eq!(stopped.moment.unwrap().state.variables[0].value, "20");

    let sound = FAILING.replace("x += 4", "x += 1");
    let stopped = resume(FAILING, &run(&sound, &[GoToFrame(9)]), &[]);
    assert_eq!((stopped.frame, phase(&stopped)), (5, Some(Phase::Failed)));
    assert_eq!(resume(&sound, &stopped, &[]).frame, 9);
}

#[test]
fn a_failed_frame_is_not_run_again_for_the_later_frames_that_depend_on_it() {
    let script = Script::compile(Source::new("", FAILING)).unwrap();
    let mut debugger = Debugger::new(script, &RenderOptions::default());
    debugger.set_first_run(Box::new(|script, options, print| {
        assert!([0, 9].contains(&options.frame), "frame {} was run", options.frame);
        script.render(options, print)
    }));
    for frame in [9, 10, 6] {
        let stopped = debugger.execute(&[GoToFrame(frame)]).unwrap();
        assert_eq!((stopped.frame, phase(&stopped)), (5, Some(Phase::Failed)));
    }
}

#[test]
fn the_step_is_restored_after_runs_that_were_too_short_for_it_or_failed() {
    let short = resume(&LINE.replace("(8,", "(2,"), &run(LINE, &[NEXT_STEP; 5]), &[]);
    assert_eq!(columns(&short).len(), 3);
    let failed = resume(&format!("{LINE}; assert false"), &short, &[]);
    assert_eq!(phase(&failed), Some(Phase::Failed));
    assert_eq!(columns(&resume(LINE, &failed, &[])).len(), 5);
}

#[test]
fn an_endless_loop_is_stopped_with_its_picture_and_can_be_stepped_back() {
    let time_limit = Some(Duration::from_millis(300));
    let options = RenderOptions { time_limit, ..RenderOptions::default() };
    let text = "canvas 3, 1; point (1, 0); let n = 0\nwhile true { n += 1 }";
    let mut debugger = debugger_with(text, &options);
    let stopped = debugger.execute(&[]).unwrap();
    assert_eq!((phase(&stopped), columns(&stopped)), (Some(Phase::Failed), vec![1]));
    assert_eq!(stopped.error.unwrap().diagnostics()[0].kind(), DiagnosticKind::TimeLimit);
    let back = debugger.execute(&[BACK_A_LINE]).unwrap();
    assert_eq!(back.moment.unwrap().state.step, stopped.moment.unwrap().state.step - 1);
}

#[test]
fn the_error_of_a_time_limit_names_the_statement_that_is_shown() {
    let time_limit = Some(Duration::from_millis(100));
    let options = RenderOptions { time_limit, ..RenderOptions::default() };
    let text = format!("let n = 0\nwhile true {{\n{}}}", "n += 1\n".repeat(100));
    let stopped = debugger_with(&text, &options).execute(&[]).unwrap();
    let range = stopped.error.unwrap().diagnostics()[0].range();
    assert_eq!(range, Some(stopped.moment.unwrap().state.range));
}

#[test]
fn a_cancelled_debugger_keeps_its_state_and_works_again() {
    let flag = Arc::new(AtomicBool::new(false));
    let options = RenderOptions { host: Some(flag.clone()), ..RenderOptions::default() };
    let mut debugger = debugger_with("canvas 9, 1; animate 4; line (0, 0) to (8, 0)", &options);
    debugger.execute(&[NEXT_STEP]).unwrap();
    flag.store(true, Relaxed);
    assert!(debugger.execute(&[NEXT_STEP]).is_none());
    assert!(debugger.execute(&[GoToFrame(2)]).is_none());
    flag.store(false, Relaxed);
    let after = debugger.execute(&[NEXT_STEP]).unwrap();
    assert_eq!((after.frame, columns(&after)), (0, vec![0, 1]));
}

#[test]
fn a_canvas_that_is_too_large_is_shown_whole_and_not_stepped_through() {
    let side = Debugger::MAX_STEPPING_SIDE;
    let refused = run(&format!("canvas {}, {side}", side + 1), &[TogglePlay]);
    assert!(matches!(refused.step_error, Some(StepError::CanvasTooLarge)));
    assert!(refused.picture.is_some() && refused.moment.is_none() && !refused.is_playing());
}

#[test]
fn output_keeps_its_last_lines_and_counts_the_rest() {
    let output = run("canvas 1, 1; for i in 1 to 600 { print i }", &[]).output;
    assert_eq!((output.omitted, output.lines.len(), &*output.lines[0]), (100, 500, "101"));
}
