//! Runs one scene: its frames, the steps within one, and what explains them.

use std::collections::VecDeque;
use std::error::Error;
use std::ops::ControlFlow;
use std::time::Duration;

use scanlang::inspect::{
    IdealOptions, Mark, Moment, Move, Painters, Stepper, Subject, TraceOptions,
};
use scanlang::raster::Pixel;
use scanlang::{
    Animation, AnimationEncoder, DiagnosticKind, Format, Frame, Picture, RenderOptions, Report,
    Script,
};
use serde::{Deserialize, Serialize};

use crate::moment::{self, PageMoment, PageMove, begun};
use crate::platform::Platform;
use crate::problem::{Problem, first_error_message, line_label};
use crate::protocol::{Reply, Response};
use crate::scene::ScriptInput;
use crate::sheet::{Block, Sheet, short};

const MAX_PRINTS: usize = 500;
const MAX_MARKS: usize = 200_000;
/// Stepping holds about ten copies of the canvas.
const SIDE_TO_STEP: usize = 4096;
/// A script that ran out of time is run for this long again, to be looked at.
const ENDLESS_TIME: Duration = Duration::from_secs(1);

/// What the page wants to know about one frame of a script.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Query {
    /// With neither a place nor moves, the whole picture. A trial gives up after its milliseconds.
    Show {
        place: Option<PageMove>,
        moves: Vec<PageMove>,
        trial: Option<u64>,
    },
    /// This and the next are about what was last shown.
    Painter {
        column: u32,
        row: u32,
    },
    Ideal {
        corners: [[i64; 2]; 2],
        tolerance: f64,
    },
    Trace {
        line: Option<usize>,
    },
    Encode {
        format: ImageFormat,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ImageFormat {
    Png,
    Gif,
    Svg,
}

/// The result of running a frame.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outcome {
    problems: Vec<Problem>,
    /// The last lines that the script printed.
    prints: Vec<String>,
    /// The picture, or null if there is none to show.
    view: Option<View>,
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
    animation: Option<Timing>,
    has_failed: bool,
    moment: Option<PageMoment>,
}

/// The length and speed of an animation.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Timing {
    frames: u32,
    fps: f64,
}

impl Query {
    /// Returns the reply to this query for a script that does not compile.
    pub fn reply_to_compile_error(&self, report: &Report) -> Reply {
        match self {
            Self::Show { .. } => {
                let problems = Problem::all_in(report);
                Reply::Show { outcome: Some(Outcome { problems, prints: Vec::new(), view: None }) }
            }
            Self::Painter { .. } => Reply::Painter { painter: None },
            Self::Ideal { .. } => Reply::Ideal,
            Self::Trace { .. } => Reply::Trace { blocks: None },
            Self::Encode { .. } => {
                Reply::Encode { error: Some(first_error_message(report).to_owned()) }
            }
        }
    }
}

pub struct Stage {
    platform: Platform,
    pub input: ScriptInput,
    script: Script,
    /// Known once frame 0 has run.
    animation: Option<Animation>,
    shown: Option<Run>,
}

/// One frame.
struct Run {
    frame: u32,
    outcome: Result<Frame, Report>,
    prints: VecDeque<String>,
    is_out_of_time: bool,
    /// While the user steps, or after an error.
    stepping: Option<(Stepper, Moment)>,
    /// After so many shapes.
    painters: Option<(u64, Painters)>,
}

impl Stage {
    pub fn new(platform: Platform, input: ScriptInput, script: Script) -> Self {
        Self { platform, input, script, animation: None, shown: None }
    }

    pub fn answer(&mut self, frame: u32, query: Query) -> Response {
        match query {
            Query::Show { place, moves, trial } => {
                let trial = trial.map(Duration::from_millis);
                let (outcome, pixels) = self.show(frame, place, &moves, trial).unzip();
                Response { reply: Reply::Show { outcome }, bytes: pixels.unwrap_or_default() }
            }
            Query::Painter { column, row } => {
                Reply::Painter { painter: self.painter(column, row) }.into()
            }
            Query::Ideal { corners, tolerance } => {
                let bytes = self.ideal(corners, tolerance).unwrap_or_default();
                Response { reply: Reply::Ideal, bytes }
            }
            Query::Trace { line } => Reply::Trace { blocks: Some(self.trace(frame, line)) }.into(),
            Query::Encode { format } => match self.encode(frame, format) {
                Ok(bytes) => Response { reply: Reply::Encode { error: None }, bytes },
                Err(error) => {
                    let message = error.downcast_ref().map(first_error_message).map(str::to_owned);
                    Reply::Encode { error: message.or_else(|| Some(error.to_string())) }.into()
                }
            },
        }
    }

    /// `None` if a trial ran out of time.
    fn run(&mut self, frame: u32, trial: Option<Duration>) -> Option<Run> {
        if let Some(run) = self.shown.take().filter(|run| run.frame == frame) {
            return Some(run);
        }
        let mut options = self.platform.render_options(frame);
        let mut prints = VecDeque::new();
        options.time_limit = trial.or(options.time_limit);
        let outcome = self.script.render(&options, |text| {
            prints.extend(text.split('\n').take(MAX_PRINTS).map(short));
            prints.drain(..prints.len().saturating_sub(MAX_PRINTS));
        });
        let is_out_of_time = outcome.as_ref().is_err_and(|report| {
            report.diagnostics().iter().any(|it| it.kind() == DiagnosticKind::TimeLimit)
        });
        self.animation = self.animation.or(outcome.as_ref().ok().and_then(|it| it.animation));
        let run = Run { frame, outcome, prints, is_out_of_time, stepping: None, painters: None };
        (!is_out_of_time || trial.is_none()).then_some(run)
    }

    fn show(
        &mut self,
        frame: u32,
        place: Option<PageMove>,
        moves: &[PageMove],
        trial: Option<Duration>,
    ) -> Option<(Outcome, Vec<u8>)> {
        if self.animation.is_none() {
            self.shown = Some(self.run(0, trial)?);
        }
        let frame = if self.animation.is_some_and(|it| frame < it.frames) { frame } else { 0 };
        let run = self.run(frame, trial)?;
        let (run, source) = (self.shown.insert(run), self.script.source());
        let stepped = run.step(&self.script, self.platform.render_options(frame), place, moves);
        let warnings = run.outcome.iter().flat_map(|frame| &frame.warnings);
        let warnings = self.script.warnings().iter().chain(warnings);
        let mut problems: Vec<_> = warnings.map(|it| Problem::new(source, it)).collect();
        if let Some(report) = run.outcome.as_ref().err().or(stepped.as_ref().err()) {
            problems.extend(Problem::all_in(report));
        }
        if !moves.is_empty() && run.is_too_large() {
            let message =
                format!("the page steps through at most {SIDE_TO_STEP} × {SIDE_TO_STEP} pixels");
            problems.push(Problem::warning(message));
        }
        let mut outcome = Outcome { problems, prints: run.prints.clone().into(), view: None };
        let Some((picture, [origin, below])) = run.picture() else {
            return Some((outcome, vec![]));
        };
        outcome.view = Some(View {
            width: picture.width(),
            height: picture.height(),
            origin: [origin.x, origin.y],
            y_step: below.y - origin.y,
            frame,
            animation: self.animation.map(|it| Timing { frames: it.frames, fps: it.fps }),
            has_failed: run.outcome.is_err(),
            moment: run.moment().map(|moment| moment::describe(source, moment)),
        });
        Some((outcome, picture.as_rgba().to_vec()))
    }

    fn painter(&mut self, column: u32, row: u32) -> Option<String> {
        let run = self.shown.as_mut()?;
        let beneath = match run.moment().map(|moment| &moment.progress) {
            None => u64::MAX,
            Some(progress) => progress.as_ref()?.shape - 1,
        };
        if run.painters.as_ref().is_none_or(|(shapes, _)| *shapes != beneath) {
            let painters =
                self.script.painters_after(&self.platform.render_options(run.frame), beneath);
            run.painters = Some((beneath, painters.ok()?));
        }
        let progress = run.moment().and_then(|moment| moment.progress.as_ref());
        let on_top = progress.filter(|it| it.step_of(column, row).is_some_and(|at| at <= it.step));
        let painter = on_top.map(|it| it.painter).or(run.painters.as_ref()?.1.at(column, row))?;
        let line = line_label(self.script.source(), painter.file, painter.line);
        Some(format!("{line}, {}", painter.algorithm))
    }

    /// Five floats for each mark: whether it belongs to a curve's control polygon, and its ends.
    fn ideal(&self, corners: [[i64; 2]; 2], tolerance: f64) -> Option<Vec<u8>> {
        let (run, [a, b]) = (self.shown.as_ref()?, corners.map(|[x, y]| Pixel::new(x, y)));
        let (mut ideal, mut marks) = (IdealOptions::between(a, b), Vec::<[f64; 5]>::new());
        (ideal.shapes, ideal.tolerance) = (run.moment().map_or(u64::MAX, begun), tolerance);
        if ideal.shapes == 0 {
            return None;
        }
        let visit = |mark| {
            match mark {
                Mark::Segment(a, b) | Mark::Dot(a @ b) => marks.push([0.0, a.x, a.y, b.x, b.y]),
                Mark::ControlEdge(a, b) | Mark::ControlPoint(a @ b) => {
                    marks.push([1.0, a.x, a.y, b.x, b.y]);
                }
                _ => {}
            }
            if marks.len() < MAX_MARKS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        self.script.ideal_shapes(&self.platform.render_options(run.frame), ideal, visit).ok()?;
        Some(bytemuck::cast_slice(&marks).to_vec())
    }

    fn trace(&self, frame: u32, line: Option<usize>) -> Vec<Block> {
        let (mut options, mut sheet) = (TraceOptions::default(), Sheet::new(self.script.source()));
        (options.render, options.line, options.subject) =
            (self.platform.render_options(frame), line, Subject::Both);
        // What came before an error is still worth reading, and the picture's run reports the error.
        let _ = self.script.trace(&options, |event| sheet.take(event));
        sheet.finish()
    }

    /// A GIF has every frame, and the others only this one.
    fn encode(&self, frame: u32, format: ImageFormat) -> Result<Vec<u8>, Box<dyn Error>> {
        let render = |frame| self.script.render(&self.platform.render_options(frame), |_| {});
        let (Frame { picture, animation, .. }, mut file) = (render(frame)?, Vec::new());
        match (format, animation) {
            (ImageFormat::Png, _) => picture.encode(Format::Png, &mut file)?,
            (ImageFormat::Svg, _) => picture.encode(Format::Svg, &mut file)?,
            (ImageFormat::Gif, None) => picture.encode(Format::Gif, &mut file)?,
            (ImageFormat::Gif, Some(animation)) => {
                let mut encoder = AnimationEncoder::new(Format::Gif, animation, &mut file)?;
                for frame in 0..animation.frames {
                    encoder.add(&render(frame)?.picture)?;
                }
                encoder.finish()?;
            }
        }
        Ok(file)
    }
}

impl Run {
    fn moment(&self) -> Option<&Moment> {
        self.stepping.as_ref().map(|(_, moment)| moment)
    }

    fn is_too_large(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|it| it.picture.pixels().len() > SIDE_TO_STEP.pow(2))
    }

    /// What there is to show, with the coordinates of its first pixel and the one below.
    fn picture(&self) -> Option<(&Picture, [Pixel; 2])> {
        match (&self.stepping, &self.outcome) {
            (Some((stepper, moment)), _) => {
                Some((&moment.picture, [0, 1].map(|row| stepper.pixel_at(0, row))))
            }
            (None, Ok(frame)) => Some((&frame.picture, [0, 1].map(|row| frame.pixel_at(0, row)))),
            (None, Err(_)) => None,
        }
    }

    /// A frame that failed is always stepped through, from its error unless there is a place.
    fn step(
        &mut self,
        script: &Script,
        mut options: RenderOptions,
        place: Option<PageMove>,
        moves: &[PageMove],
    ) -> Result<(), Report> {
        let earlier = self.stepping.take();
        let is_whole = place.is_none() && moves.is_empty();
        if (is_whole && self.outcome.is_ok()) || self.is_too_large() {
            return Ok(());
        }
        // A stepper that is kept stands at the place already.
        let is_there = earlier.is_some() && place.is_some();
        let first = place.or(self.outcome.is_err().then_some(PageMove::End)).filter(|_| !is_there);
        let moves: Vec<Move> = first.iter().chain(moves).map(|&it| it.into()).collect();
        let (stepper, moment) = earlier.unzip();
        options.time_limit = self.is_out_of_time.then_some(ENDLESS_TIME).or(options.time_limit);
        let mut stepper = stepper.map_or_else(|| Stepper::up_to_error(script, &options), Ok)?;
        let moment = stepper.go(&moves)?.or(moment);
        self.stepping = moment.map(|moment| (stepper, moment));
        Ok(())
    }
}
