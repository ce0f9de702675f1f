//! Runs a script again, to learn more about its picture.
//!
//! A run is deterministic, so no history is recorded: memory stays bounded however many shapes are
//! drawn. `stepper` moves through a frame, on top of `checkpoints`, `breakpoint` and `tracker`.

mod breakpoint;
mod checkpoints;
mod id_buffer;
pub(crate) mod ideal;
pub(crate) mod paint_order;
mod painted;
pub(crate) mod painters;
pub(crate) mod state;
pub(crate) mod stepper;
mod tracker;
pub(crate) mod working;

use std::{fmt, io};

use crate::base::cancel::CancelToken;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// One frame of a script, to be run again without its `print` output. Each run has the whole time
/// limit.
pub(crate) struct Replay {
    script: Script,
    options: RenderOptions,
    /// The stop flag of every run. Slow work during a run polls it, or pauses its clock.
    pub cancel: CancelToken,
}

/// The reason why a replay ended early. Its messages assume that the frame has run to its end
/// before.
#[derive(Debug)]
pub(crate) enum ReplayError {
    Cancelled,
    OutOfMemory,
    OutOfTime(Report),
    Failed(Report),
}

impl Replay {
    pub fn new(script: &Script, options: &RenderOptions) -> Self {
        Self { script: script.clone(), options: options.clone(), cancel: options.cancel_token() }
    }

    fn report(&self, error: ReplayError) -> Report {
        match error {
            ReplayError::Cancelled => self.script.cancellation_report(&self.cancel),
            ReplayError::OutOfTime(report) | ReplayError::Failed(report) => report,
            ReplayError::OutOfMemory => Report::new(
                self.script.source().clone(),
                vec![Diagnostic::out_of_memory(error.to_string())],
            ),
        }
    }

    /// Hands each shape to `paint`, which puts it on the canvas or ends the replay early with
    /// `Stopped::EarlyExit`. Returns the canvas as it then stands.
    pub fn run(
        &self,
        paint: &mut dyn FnMut(&mut Canvas, Shape) -> Result<(), Stopped>,
    ) -> Result<Canvas, ReplayError> {
        Ok(self.run_with(true, &mut |_, canvas, shape| paint(canvas, shape))?.1)
    }

    /// Calls `visit` with each shape until it returns `false`. Paints only if the script reads
    /// pixels.
    pub fn shapes(
        &self,
        visit: &mut dyn FnMut(&CanvasSpec, &Shape) -> bool,
    ) -> Result<CanvasSpec, ReplayError> {
        let paints = self.script.reads_pixels();
        let ended = self.run_with(paints, &mut |spec, canvas, shape| match visit(spec, &shape) {
            _ if self.cancel.is_cancelled() => Err(Stopped::Cancelled(shape.span)),
            false => Err(Stopped::EarlyExit),
            true if paints => canvas.draw(shape),
            true => Ok(()),
        });
        Ok(ended?.0)
    }

    fn run_with(
        &self,
        paints: bool,
        receive: ShapeReceiver<'_>,
    ) -> Result<(CanvasSpec, Canvas), ReplayError> {
        let canvas = Canvas::new(self.cancel.clone());
        let mut surface = CallbackSurface { spec: CanvasSpec::default(), canvas, paints, receive };
        self.run_on(&mut surface)?;
        Ok((surface.spec, surface.canvas))
    }

    fn run_on(&self, surface: &mut dyn Surface) -> Result<(), ReplayError> {
        match self.script.run(&self.options, &self.cancel, surface, &mut |_| {}) {
            Err(report) if self.cancel.exceeded().is_some() => Err(ReplayError::OutOfTime(report)),
            Err(report) => Err(ReplayError::Failed(report)),
            Ok(_) if self.cancel.is_cancelled_on_request() => Err(ReplayError::Cancelled),
            Ok(_) => Ok(()),
        }
    }
}

type ShapeReceiver<'a> = &'a mut dyn FnMut(&CanvasSpec, &mut Canvas, Shape) -> Result<(), Stopped>;

/// A surface that hands each shape to a callback, along with its canvas.
struct CallbackSurface<'a> {
    spec: CanvasSpec,
    canvas: Canvas,
    /// Whether the canvas gets any pixels.
    paints: bool,
    receive: ShapeReceiver<'a>,
}

impl Surface for CallbackSurface<'_> {
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        self.paints.then_some(&mut self.canvas)
    }

    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.spec = spec;
        self.inner().map_or(Ok(()), |canvas| canvas.open(spec))
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        (self.receive)(&self.spec, &mut self.canvas, shape)
    }
}

impl From<Stopped> for ReplayError {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::OutOfMemory => Self::OutOfMemory,
            Stopped::Cancelled(_) | Stopped::EarlyExit => Self::Cancelled,
        }
    }
}

impl fmt::Display for ReplayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled => "the run was cancelled",
            Self::OutOfMemory | Self::Failed(_) => {
                "there is not enough memory to go through this drawing again"
            }
            Self::OutOfTime(_) => "going through this drawing again takes too long",
        })
    }
}

impl std::error::Error for ReplayError {}

impl From<ReplayError> for io::Error {
    fn from(error: ReplayError) -> Self {
        Self::other(error)
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use std::time::Duration;

    use super::*;
    use crate::base::color::Color;
    use crate::base::picture::Picture;
    use crate::lang::source::Source;

    fn compile(text: &str) -> Script {
        Script::compile(Source::new("test.scan", text)).unwrap()
    }

    pub fn replay(text: &str) -> Replay {
        Replay::new(&compile(text), &RenderOptions { time_limit: None, ..RenderOptions::default() })
    }

    pub fn render(text: &str) -> Picture {
        compile(text).render(&RenderOptions::default(), |_| {}).unwrap().picture
    }

    /// Returns the column and row of each pixel that is not white, row by row.
    pub fn painted_pixels(picture: &Picture) -> Vec<(u32, u32)> {
        let cells = (0..).zip(picture.pixels()).filter(|&(_, &color)| color != Color::WHITE);
        cells.map(|(index, _)| (index % picture.width(), index / picture.width())).collect()
    }

    #[test]
    fn each_shape_is_visited_once_even_if_the_script_reads_pixels() {
        let replay = replay(
            "point (1, 1); rect (3, 3) to (4, 4)
             if pixel((1, 1)) == black { circle (9, 9) radius 2 } else { clear red }",
        );
        let mut seen = Vec::new();
        let mut note = |_: &CanvasSpec, shape: &Shape| {
            seen.push(shape.statement);
            true
        };
        replay.shapes(&mut note).unwrap();
        assert_eq!(seen, ["point", "rect", "circle"]);
    }

    #[test]
    fn a_replay_that_runs_out_of_time_names_the_statement() {
        let script = compile("line (0, 0) to (4, 4)\npoint (1, 1)");
        let time_limit = Some(Duration::from_millis(200));
        let replay =
            Replay::new(&script, &RenderOptions { time_limit, ..RenderOptions::default() });
        let ended = replay.shapes(&mut |_, _| {
            while !replay.cancel.is_cancelled() {
                std::thread::sleep(Duration::from_millis(1));
            }
            true
        });
        let Err(ReplayError::OutOfTime(report)) = ended else { panic!("{ended:?}") };
        assert_eq!(
            script.source().slice(report.diagnostics()[0].span().unwrap()),
            "line (0, 0) to (4, 4)"
        );
    }
}
