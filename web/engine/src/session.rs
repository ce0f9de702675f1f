//! Answers the page's queries about one script, with a debugger and with further runs.

use std::error::Error;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use scanlang::inspect::{Debugger, DebuggerState, IdealOptions, Mark, Painter, Painters, Snapshot};
use scanlang::raster::Pixel;
use scanlang::{AnimationEncoder, Format, Host, Report, Script};
use serde::Deserialize;

use crate::commands::{PageCommand, PageState};
use crate::input::RecordingChange;
use crate::outcome::Outcome;
use crate::platform::Platform;
use crate::problem::{Problem, first_error_message, line_label};
use crate::protocol::{Reply, Response};
use crate::question::Question;
use crate::script_input::ScriptInput;
use crate::tables::{Trace, TraceFilter};

const MAX_IDEAL_SEGMENTS: usize = 200_000;

/// What the page wants to know about a script.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Query {
    /// Carries out the debugger's commands from `state`, and asks what to show.
    Show {
        state: PageState,
        commands: Vec<PageCommand>,
        speed: f64,
        /// The milliseconds after which to give up, if the script has not been shown before.
        timeout: Option<u64>,
    },
    /// Asks what painted a pixel.
    Painter { column: u32, row: u32, among: PainterSearch },
    /// Asks for the ideal shapes of the picture that was last shown, between two corners.
    Ideal { corners: [[i64; 2]; 2], tolerance: f64 },
    /// Asks for the tables of a frame, cut short after about `max_rows`.
    Trace { frame: u32, filter: TraceFilter, max_rows: usize },
    /// Asks for the script as a lesson's question, with `answers` checked. `variant` counts from
    /// the script's own value.
    Question { variant: u32, answers: Vec<String> },
    /// Asks for a file of the picture that a state shows, even if it is unfinished, or else of the
    /// whole of frame 0. A GIF of an animation has every frame.
    Encode { state: Option<PageState>, format: ImageFormat },
}

/// The shapes among which to look for a pixel's painter.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum PainterSearch {
    /// The latest shape of the moment that was last shown. This runs nothing.
    Latest,
    /// The first `count` shapes of a frame, or else all of them.
    First { frame: u32, count: Option<u64> },
}

/// A format in which the page downloads pictures.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ImageFormat {
    Png,
    Gif,
    Svg,
}

impl Query {
    /// Returns the reply to this query for a script that does not compile.
    pub fn reply_to_compile_error(&self, report: &Report) -> Reply {
        match self {
            Self::Show { .. } => {
                let outcome = Some(Outcome::of_compile_error(report).into());
                Reply::Show { outcome, recorded: None }
            }
            Self::Painter { .. } => Reply::Painter { painter: None },
            Self::Ideal { .. } => Reply::Ideal { is_cut_short: false },
            Self::Trace { .. } => Reply::Trace { trace: None },
            Self::Question { .. } => Reply::Question { question: Err(Problem::all_in(report)) },
            Self::Encode { .. } => {
                Reply::Encode { error: Some(first_error_message(report).to_owned()) }
            }
        }
    }
}

/// A clock that also cancels the debugger's work once a deadline has passed.
struct Deadline {
    clock: Arc<dyn Host>,
    time: Mutex<Option<Duration>>,
}

impl Host for Deadline {
    fn now(&self) -> Option<Duration> {
        self.clock.now()
    }

    fn is_cancelled(&self) -> bool {
        self.time.lock().unwrap().is_some_and(|time| self.now() >= Some(time))
    }
}

/// The debugger of one script with one set of values, and what it last showed.
pub struct Session {
    platform: Platform,
    pub input: ScriptInput,
    /// The script, with the recording that the page was last told of.
    pub script: Script,
    debugger: Debugger,
    deadline: Arc<Deadline>,
    shown: Option<Snapshot>,
    /// The painters of the pixels, with the frame and the number of shapes that they are for.
    painters: Option<((u32, u64), Painters)>,
}

impl Session {
    pub fn new(platform: Platform, input: ScriptInput, script: Script) -> Self {
        let deadline = Arc::new(Deadline { clock: platform.clock.clone(), time: Mutex::default() });
        let mut options = platform.render_options(0);
        options.host = Some(deadline.clone());
        let debugger = Debugger::new(script.clone(), &options);
        Self { platform, input, script, debugger, deadline, shown: None, painters: None }
    }

    pub fn answer(&mut self, query: Query) -> Response {
        match query {
            Query::Show { state, commands, speed, timeout } => {
                self.show(state, &commands, speed, timeout.map(Duration::from_millis))
            }
            Query::Painter { column, row, among: PainterSearch::Latest } => {
                let progress = || self.shown.as_ref()?.moment.as_ref()?.progress.as_ref();
                self.name_painter(progress().and_then(|it| it.painter_at(column, row)))
            }
            Query::Painter { column, row, among: PainterSearch::First { frame, count } } => {
                let painter = self.painter(column, row, frame, count.unwrap_or(u64::MAX));
                self.name_painter(painter)
            }
            Query::Ideal { corners, tolerance } => self.ideal(corners, tolerance),
            Query::Trace { frame, filter, max_rows } => {
                let options = self.platform.render_options(frame);
                let trace = Trace::run(&self.script, options, filter, max_rows);
                Reply::Trace { trace: Some(trace) }.into()
            }
            Query::Question { variant, answers } => {
                let options = self.platform.render_options(0);
                let question = Question::new(&self.script, &options, variant, &answers);
                Reply::Question { question: question.map_err(|it| Problem::all_in(&it)) }.into()
            }
            Query::Encode { state, format } => match self.encode(state, format) {
                Ok(bytes) => Response { reply: Reply::Encode { error: None }, bytes },
                Err(error) => {
                    let message = error.downcast_ref().map(first_error_message).map(str::to_owned);
                    Reply::Encode { error: message.or_else(|| Some(error.to_string())) }.into()
                }
            },
        }
    }

    fn show(
        &mut self,
        state: PageState,
        commands: &[PageCommand],
        speed: f64,
        timeout: Option<Duration>,
    ) -> Response {
        let timeout = timeout.filter(|_| self.shown.is_none());
        *self.deadline.time.lock().unwrap() =
            timeout.and_then(|it| Some(self.deadline.now()? + it));
        let commands: Vec<_> = commands.iter().filter_map(|it| it.at_speed(speed)).collect();
        self.debugger.restore(state.into());
        self.shown = self.debugger.execute(&commands);
        let script = self.shown.as_ref().map_or(&self.script, |shown| &shown.script).clone();
        let recorded = RecordingChange::between(self.script.recording(), script.recording());
        self.script = script;
        if recorded.is_some() {
            self.painters = None;
        }
        let outcome = self.shown.as_ref().map(|snapshot| Outcome::new(snapshot, speed).into());
        let picture = self.shown.as_ref().and_then(|snapshot| snapshot.picture.as_ref());
        let bytes = picture.map(|picture| picture.as_rgba().to_vec()).unwrap_or_default();
        Response { reply: Reply::Show { outcome, recorded }, bytes }
    }

    fn painter(&mut self, column: u32, row: u32, frame: u32, shapes: u64) -> Option<Painter> {
        if self.painters.as_ref().is_none_or(|(known, _)| *known != (frame, shapes)) {
            let options = self.platform.render_options(frame);
            let painters = self.script.painters_after(&options, shapes).ok()?;
            self.painters = Some(((frame, shapes), painters));
        }
        self.painters.as_ref()?.1.at(column, row)
    }

    fn name_painter(&self, painter: Option<Painter>) -> Response {
        let name = |painter: Painter| {
            let line = line_label(self.script.source(), painter.file, painter.line);
            format!("{line}, {}", painter.algorithm)
        };
        Reply::Painter { painter: painter.map(name) }.into()
    }

    fn ideal(&self, corners: [[i64; 2]; 2], tolerance: f64) -> Response {
        let Some(shown) = self.shown.as_ref().filter(|shown| shown.shapes_begun() > 0) else {
            return Reply::Ideal { is_cut_short: false }.into();
        };
        let [a, b] = corners.map(|[x, y]| Pixel::new(x, y));
        let mut ideal = IdealOptions::between(a, b);
        ideal.shapes = shown.shapes_begun();
        ideal.tolerance = tolerance;
        let mut segments = Vec::<[f64; 5]>::new();
        let visit = |element| {
            match element {
                Mark::Segment(a, b) | Mark::Dot(a @ b) => segments.push([0.0, a.x, a.y, b.x, b.y]),
                Mark::ControlEdge(a, b) | Mark::ControlPoint(a @ b) => {
                    segments.push([1.0, a.x, a.y, b.x, b.y]);
                }
                _ => {}
            }
            let is_full = segments.len() >= MAX_IDEAL_SEGMENTS;
            if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = self.platform.render_options(shown.frame);
        let has_failed = self.script.ideal_shapes(&options, ideal, visit).is_err();
        let is_cut_short = has_failed || segments.len() >= MAX_IDEAL_SEGMENTS;
        let bytes = bytemuck::cast_slice(&segments).to_vec();
        Response { reply: Reply::Ideal { is_cut_short }, bytes }
    }

    fn encode(
        &mut self,
        state: Option<PageState>,
        format: ImageFormat,
    ) -> Result<Vec<u8>, Box<dyn Error>> {
        let mut wanted = DebuggerState::from(state.unwrap_or_default());
        // A game that is playing might go live, and change the recording.
        wanted.is_animation_paused = true;
        self.debugger.restore(wanted);
        let snapshot = self.debugger.execute(&[]).ok_or("the run was cancelled")?;
        if let Some(report) = snapshot.error
            && (state.is_none() || snapshot.picture.is_none())
        {
            return Err(report.into());
        }
        let picture = snapshot.picture.ok_or("nothing has been drawn")?;
        let mut file = Vec::new();
        match (format, snapshot.animation) {
            (ImageFormat::Png, _) => picture.encode(Format::Png, &mut file)?,
            (ImageFormat::Svg, _) => picture.encode(Format::Svg, &mut file)?,
            (ImageFormat::Gif, None) => picture.encode(Format::Gif, &mut file)?,
            (ImageFormat::Gif, Some(animation)) => {
                let mut encoder = AnimationEncoder::new(Format::Gif, animation, &mut file)?;
                for frame in 0..animation.frames {
                    let options = self.platform.render_options(frame);
                    encoder.add(&self.script.render(&options, |_| {})?.picture)?;
                    (self.platform.report_progress)(f64::from(frame) / f64::from(animation.frames));
                }
                encoder.finish()?;
            }
        }
        Ok(file)
    }
}
