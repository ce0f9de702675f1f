//! Runs one scene: its frames, the steps within one, and what explains them.

use std::collections::VecDeque;
use std::error::Error;
use std::ops::ControlFlow;
use std::time::Duration;

use scanlang::inspect::{
    IdealOptions, Mark, Moment, Move, Painters, Stepper, Subject, TraceOptions,
};
use scanlang::raster::Pixel;
use scanlang::{Animation, AnimationEncoder, Format, Frame, Picture, Report, Script};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::moment::{self, PageMove, begun};
use crate::problem::{cite, first_message, problem, problems};
use crate::scene::Scene;
use crate::sheet::{Sheet, short};
use crate::{Reply, host};

const MAX_PRINTS: usize = 500;
const MAX_MARKS: usize = 200_000;
/// Stepping holds about ten copies of the canvas.
const SIDE_TO_STEP: usize = 4096;
/// A script that ran out of time is run for this long again, to be looked at.
const ENDLESS_TIME: Duration = Duration::from_secs(1);

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Question {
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
        format: Download,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Download {
    Png,
    Gif,
    Svg,
}

impl Question {
    /// For a script that does not compile.
    pub fn refused(&self, report: &Report) -> Reply {
        let json = match self {
            Self::Show { .. } => {
                json!({ "problems": problems(report), "prints": [], "view": null })
            }
            Self::Encode { .. } => first_message(report).into(),
            Self::Painter { .. } | Self::Ideal { .. } | Self::Trace { .. } => Value::Null,
        };
        (json, Vec::new())
    }
}

pub struct Stage {
    pub scene: Scene,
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
    pub fn new(scene: Scene, script: Script) -> Self {
        Self { scene, script, animation: None, shown: None }
    }

    pub fn answer(&mut self, frame: u32, question: Question) -> Reply {
        let (json, bytes) = match question {
            Question::Show { place, moves, trial } => {
                self.show(frame, place, &moves, trial.map(Duration::from_millis)).unzip()
            }
            Question::Painter { column, row } => (self.painter(column, row), None),
            Question::Ideal { corners, tolerance } => (None, self.ideal(corners, tolerance)),
            Question::Trace { line } => (Some(self.trace(frame, line)), None),
            Question::Encode { format } => match self.encode(frame, format) {
                Ok(file) => (None, Some(file)),
                Err(error) => {
                    let message = error.downcast_ref().map(first_message).map(str::to_owned);
                    (Some(message.unwrap_or_else(|| error.to_string()).into()), None)
                }
            },
        };
        (json.unwrap_or_default(), bytes.unwrap_or_default())
    }

    /// `None` if a trial ran out of time.
    fn run(&mut self, frame: u32, trial: Option<Duration>) -> Option<Run> {
        if let Some(run) = self.shown.take().filter(|run| run.frame == frame) {
            return Some(run);
        }
        let (mut options, mut prints, start) = (host::options(frame), VecDeque::new(), host::now());
        options.time_limit = trial.or(options.time_limit);
        let outcome = self.script.render(&options, |text| {
            prints.extend(text.split('\n').take(MAX_PRINTS).map(short));
            prints.drain(..prints.len().saturating_sub(MAX_PRINTS));
        });
        let is_late = options.time_limit.is_some_and(|limit| host::now() - start >= limit);
        let is_out_of_time = outcome.is_err() && is_late;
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
    ) -> Option<Reply> {
        if self.animation.is_none() {
            self.shown = Some(self.run(0, trial)?);
        }
        let frame = if self.animation.is_some_and(|it| frame < it.frames) { frame } else { 0 };
        let run = self.run(frame, trial)?;
        let (run, source) = (self.shown.insert(run), self.script.source());
        let stepped = run.step(&self.script, place, moves);
        let warnings = run.outcome.iter().flat_map(|frame| &frame.warnings);
        let warnings = self.script.warnings().iter().chain(warnings);
        let mut found: Vec<_> = warnings.map(|it| problem(source, it)).collect();
        found
            .extend(run.outcome.as_ref().err().or(stepped.as_ref().err()).map_or(vec![], problems));
        if !moves.is_empty() && run.is_too_large() {
            let message =
                format!("the page steps through at most {SIDE_TO_STEP} × {SIDE_TO_STEP} pixels");
            found.push(json!({
                "severity": "warning", "message": message, "hint": null, "notes": [], "place": null,
            }));
        }
        let mut json = json!({ "problems": found, "prints": run.prints, "view": null });
        let Some((picture, [origin, below])) = run.picture() else { return Some((json, vec![])) };
        json["view"] = json!({
            "width": picture.width(),
            "height": picture.height(),
            "origin": [origin.x, origin.y],
            "yStep": below.y - origin.y,
            "frame": frame,
            "animation": self.animation.map(|it| json!({ "frames": it.frames, "fps": it.fps })),
            "hasFailed": run.outcome.is_err(),
            "moment": run.moment().map(|moment| moment::describe(source, moment)),
        });
        Some((json, picture.as_rgba().to_vec()))
    }

    fn painter(&mut self, column: u32, row: u32) -> Option<Value> {
        let run = self.shown.as_mut()?;
        let beneath = match run.moment().map(|moment| &moment.progress) {
            None => u64::MAX,
            Some(progress) => progress.as_ref()?.shape - 1,
        };
        if run.painters.as_ref().is_none_or(|(shapes, _)| *shapes != beneath) {
            let painters = self.script.painters_after(&host::options(run.frame), beneath);
            run.painters = Some((beneath, painters.ok()?));
        }
        let progress = run.moment().and_then(|moment| moment.progress.as_ref());
        let on_top = progress.filter(|it| it.step_of(column, row).is_some_and(|at| at <= it.step));
        let painter = on_top.map(|it| it.painter).or(run.painters.as_ref()?.1.at(column, row))?;
        let line = cite(self.script.source(), painter.file, painter.line);
        Some(format!("{line}, {}", painter.algorithm).into())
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
        self.script.ideal_shapes(&host::options(run.frame), ideal, visit).ok()?;
        Some(bytemuck::cast_slice(&marks).to_vec())
    }

    fn trace(&self, frame: u32, line: Option<usize>) -> Value {
        let (mut options, mut sheet) = (TraceOptions::default(), Sheet::new(self.script.source()));
        (options.render, options.line, options.subject) =
            (host::options(frame), line, Subject::Both);
        // What came before an error is still worth reading, and the picture's run reports the error.
        let _ = self.script.trace(&options, |event| sheet.take(event));
        json!(sheet.finish())
    }

    /// A GIF has every frame, and the others only this one.
    fn encode(&self, frame: u32, download: Download) -> Result<Vec<u8>, Box<dyn Error>> {
        let render = |frame| self.script.render(&host::options(frame), |_| {});
        let (Frame { picture, animation, .. }, mut file) = (render(frame)?, Vec::new());
        match (download, animation) {
            (Download::Png, _) => picture.encode(Format::Png, &mut file)?,
            (Download::Svg, _) => picture.encode(Format::Svg, &mut file)?,
            (Download::Gif, None) => picture.encode(Format::Gif, &mut file)?,
            (Download::Gif, Some(animation)) => {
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
        let mut options = host::options(self.frame);
        options.time_limit = self.is_out_of_time.then_some(ENDLESS_TIME).or(options.time_limit);
        let mut stepper = stepper.map_or_else(|| Stepper::up_to_error(script, &options), Ok)?;
        let moment = stepper.go(&moves)?.or(moment);
        self.stepping = moment.map(|moment| (stepper, moment));
        Ok(())
    }
}
