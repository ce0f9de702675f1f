//! Variables that outlive a frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use scanlang::{Host, RenderOptions, Report, Script, Source};

use super::printed;
use crate::support::scan;

fn compile(text: &str) -> Script {
    Script::compile(Source::new("test.scan", text)).unwrap()
}

fn at(frame: u32) -> RenderOptions {
    let mut options = RenderOptions::default();
    options.frame = frame;
    options
}

fn printed_lines(script: &Script, options: &RenderOptions) -> Result<String, Report> {
    let mut text = String::new();
    script.render(options, |line| text += line).map(|_| text)
}

#[test]
fn frames_with_keep_agree_in_any_order_and_earlier_ones_print_nothing() {
    let script = compile(
        "animate 700; keep total = 0, r = (xs: [0]); def add() { total += frame }\n\
         add(); r.xs[0] += 2; print total, r.xs[0]",
    );
    for frame in [5, 0, 1, 2, 699, 698, 3, 350, 350] {
        let expected = format!("{} {}", frame * (frame + 1) / 2, 2 * (frame + 1));
        assert_eq!(printed_lines(&script, &at(frame)).unwrap(), expected);
    }
}

#[test]
fn the_initial_value_of_keep_is_evaluated_once() {
    let script = compile(
        "def first() { print \"made\"; return 1, 2 }; keep a, b = first(); a, b = b, a; print a",
    );
    let frames = [0, 1, 2].map(|frame| printed_lines(&script, &at(frame)).unwrap());
    assert_eq!(frames, ["made2", "1", "2"]);
}

#[test]
fn earlier_frames_are_painted_for_a_script_that_reads_pixels() {
    let script = compile(
        "canvas 2, 2; keep n = 0; point (1, 1); if pixel((1, 1)) == black { n += 1 }; print n",
    );
    assert_eq!(printed_lines(&script, &at(6)).unwrap(), "7");
}

#[test]
fn clones_of_a_script_with_keep_agree_across_threads() {
    let script = compile("canvas 1, 1; keep total = 0; total += frame; print total");
    std::thread::scope(|scope| {
        for frames in [[900, 3, 600], [1, 700, 2], [400, 899, 0]] {
            let script = script.clone();
            scope.spawn(move || {
                for frame in frames {
                    let expected = (frame * (frame + 1) / 2).to_string();
                    assert_eq!(printed_lines(&script, &at(frame)).unwrap(), expected);
                }
            });
        }
    });
}

#[test]
fn a_frame_that_is_cancelled_half_way_keeps_nothing() {
    let script = compile("keep n = 0; n += 1; print n; while frame == 2 { }; n += 10");
    let (mut options, flag) = (at(2), Arc::new(AtomicBool::new(false)));
    options.host = Some(flag.clone());
    assert!(script.render(&options, |_| flag.store(true, Relaxed)).is_err());
    // Frame 3 can be reached only through frame 2, which never ends.
    let mut options = at(3);
    options.time_limit = Some(Duration::from_millis(20));
    assert!(printed_lines(&script, &options).is_err());
    assert_eq!(printed_lines(&script, &at(1)).unwrap(), "12");
}

#[test]
fn the_painter_of_a_pixel_comes_from_the_requested_frame() {
    let script = compile("canvas 9, 1; keep x = 0; x += 2\npoint (x, 0)");
    for (frame, column) in [(3, 8), (1, 4)] {
        let painters = script.painters(&at(frame)).unwrap();
        let painted = (0..9).filter_map(|x| Some((x, painters.at(x, 0)?.line)));
        assert_eq!(painted.collect::<Vec<_>>(), [(column, 2)]);
    }
}

#[test]
fn keep_can_be_the_name_of_a_variable() {
    assert_eq!(printed("let keep = [1]; keep[0] += 1; keep = keep + [3]; print keep"), "[2, 3]");
    assert_eq!(
        printed("def keep(x) { print x }; keep(1); keep (2); keep keep = 3; keep(keep)"),
        "1\n2\n3"
    );
}

#[test]
fn an_earlier_frame_can_fail_or_be_cancelled() {
    let script = compile("animate 9; keep n = 3; n -= 1; print 1 / n");
    assert!(printed_lines(&script, &at(7)).unwrap_err().to_string().contains("in frame 2"));
    let mut options = at(u32::MAX);
    options.host = Some(Arc::new(AtomicBool::new(true)));
    assert!(
        printed_lines(&compile("keep n = 0"), &options)
            .unwrap_err()
            .to_string()
            .contains("cancelled")
    );
}

#[test]
fn the_time_limit_is_for_each_frame() {
    /// A clock that advances by a second each time that it is read.
    struct Hasty(AtomicU64);
    impl Host for Hasty {
        fn now(&self) -> Option<Duration> {
            Some(Duration::from_secs(self.0.fetch_add(1, Relaxed)))
        }
    }
    let mut options = at(2000);
    options.time_limit = Some(Duration::from_secs(1000));
    options.host = Some(Arc::new(Hasty(AtomicU64::new(0))));
    assert_eq!(printed_lines(&compile("keep n = 0; n += 1; print n"), &options).unwrap(), "2001");
}

#[test]
fn subcommands_see_the_kept_values_of_their_frame() {
    let kept = "canvas 20, 9; animate 6; keep x = 0; x += 3; for y in 1 to 2 { point (x, y) }";
    let plain = "canvas 20, 9; animate 6; let x = 3 * frame + 3; for y in 1 to 2 { point (x, y) }";
    for command in [
        &["render", "--format", "gif", "-o", "-", "--crop", "auto"][..],
        &["render", "--format", "gif", "-o", "-", "--frame", "4", "--steps"],
        &["trace", "--format", "csv", "--frame", "4"],
        &["trace", "--format", "csv", "--frame", "4", "--variables"],
    ] {
        let [a, b] = [kept, plain].map(|script| {
            scan().args(command).args(["-e", script]).assert().success().get_output().stdout.clone()
        });
        assert!(!a.is_empty() && a == b, "{command:?}");
    }
}
