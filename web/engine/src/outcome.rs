//! Describes a debugger's snapshot for the page.

use scanlang::Report;
use scanlang::inspect::{Debugger, Snapshot, StepError};
use serde::Serialize;

use crate::commands::PageState;
use crate::moment::{self, PageMoment};
use crate::problem::Problem;

/// The result of the debugger's commands.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Outcome {
    problems: Vec<Problem>,
    /// The last lines that the script printed.
    prints: Vec<String>,
    /// How many lines it printed before those.
    omitted_prints: u64,
    /// The debugger's state, or null if the script does not compile.
    playback: Option<Playback>,
    /// The picture, or null if there is none to show.
    view: Option<View>,
}

/// The debugger's state, and what it is playing.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Playback {
    state: PageState,
    is_playing: bool,
    /// Whether the keys and the pointer go to the script.
    takes_input: bool,
    /// The names of the keys that the script reads, or null if it reads no input at all.
    keys: Option<Vec<String>>,
    /// The milliseconds from one tick to the next, or null if none is needed.
    tick_interval: Option<f64>,
}

/// The description of a picture, whose pixels are sent as the response's bytes.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct View {
    width: u32,
    height: u32,
    /// The script's coordinates of the top left pixel.
    origin: [i64; 2],
    /// The change in y from one row to the row below: 1 or -1.
    y_step: i64,
    frame: u32,
    /// The animation's length, or null for a still picture.
    frame_count: Option<u32>,
    /// Whether the play button and the timeline go through frames, and not through steps.
    timeline_has_frames: bool,
    has_failed: bool,
    moment: Option<PageMoment>,
}

impl Outcome {
    pub fn of_compile_error(report: &Report) -> Self {
        Self { problems: Problem::all_in(report), ..Self::default() }
    }

    pub fn new(snapshot: &Snapshot, speed: f64) -> Self {
        let source = snapshot.script.source();
        let mut problems: Vec<_> =
            snapshot.warnings.iter().map(|warning| Problem::new(source, warning)).collect();
        match (&snapshot.error, &snapshot.step_error) {
            (Some(report), _) | (None, Some(StepError::Failed(report))) => {
                problems.extend(Problem::all_in(report));
            }
            (None, Some(StepError::CanvasTooLarge)) => {
                let side = Debugger::MAX_STEPPING_SIDE;
                let message = format!("the page steps through at most {side} × {side} pixels");
                problems.push(Problem::warning(message));
            }
            _ => {}
        }
        let keys = snapshot.script.keys_read().map(|key| key.to_string());
        let playback = Playback {
            state: snapshot.state.into(),
            is_playing: snapshot.is_playing(),
            takes_input: snapshot.takes_input(),
            keys: snapshot.script.reads_input().then(|| keys.collect()),
            tick_interval: snapshot.tick_interval(speed).map(|it| it.as_secs_f64() * 1000.0),
        };
        let origin = snapshot.pixel_at(0, 0);
        let view = snapshot.picture.as_ref().map(|picture| View {
            width: picture.width(),
            height: picture.height(),
            origin: [origin.x, origin.y],
            y_step: snapshot.pixel_at(0, 1).y - origin.y,
            frame: snapshot.frame,
            frame_count: snapshot.animation.map(|animation| animation.frames),
            timeline_has_frames: snapshot.timeline_has_frames(),
            has_failed: snapshot.error.is_some(),
            moment: snapshot.moment.as_ref().map(|moment| moment::describe(source, moment)),
        });
        let prints = snapshot.output.lines.iter().cloned().collect();
        let omitted_prints = snapshot.output.omitted;
        Self { problems, prints, omitted_prints, playback: Some(playback), view }
    }
}
