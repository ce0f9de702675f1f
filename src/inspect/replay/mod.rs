//! Runs a script again, to learn more about its picture.
//!
//! A run is deterministic, so nothing is recorded: memory stays bounded by the canvas and the
//! script however many shapes are drawn.

#[cfg(feature = "window")]
mod history;
mod id_buffer;
mod paint_order;
#[cfg(feature = "window")]
mod painters;
#[cfg(feature = "window")]
mod stepper;
pub(crate) mod timelapse;
#[cfg(feature = "window")]
mod working;

use std::time::Duration;
use std::{fmt, io};

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::base::span::Span;
use crate::lang::script::{RenderOptions, Script};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

#[cfg(feature = "window")]
pub(crate) use {
    painters::{Painter, Painters},
    stepper::{Moment, Move, Progress, Stepper},
    working::Working,
};

/// One frame of a script, to be run again in silence. The frame must have run to its end once,
/// which is when its output and its errors are shown.
#[derive(Clone)]
pub(crate) struct Replay<'a> {
    script: &'a Script,
    options: RenderOptions,
    halt: Halt,
}

/// All that can stop a frame that ran before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abandoned {
    Cancelled,
    OutOfMemory,
    /// With the statement that was running, if it is known.
    OutOfTime(Option<Span>),
}

impl<'a> Replay<'a> {
    pub fn new(script: &'a Script, frame: u32) -> Self {
        let options = RenderOptions { frame, time_limit: None };
        Self { script, options, halt: Halt::default() }
    }

    /// Gives each run this long. Following a shape can cost far more than painting it did.
    pub fn within(mut self, time_limit: Option<Duration>) -> Self {
        self.options.time_limit = time_limit;
        self
    }

    /// For slow work during a run to poll, and to take off the clock.
    pub fn halt(&self) -> &Halt {
        &self.halt
    }

    #[cfg(feature = "window")]
    pub fn halted_by(self, halt: &Halt) -> Self {
        Self { halt: halt.clone(), ..self }
    }

    /// Hands each shape to `paint`, which puts it on the canvas or ends the replay early with
    /// `Stopped::Satisfied`. Returns the canvas as it then stands.
    pub fn run(
        &self,
        paint: &mut dyn FnMut(&mut Canvas, Shape) -> Result<(), Stopped>,
    ) -> Result<Canvas, Abandoned> {
        let mut surface = Delegating { canvas: Canvas::new(self.halt.clone()), paint };
        self.run_on(&mut surface)?;
        Ok(surface.canvas)
    }

    /// The canvas with every shape on it.
    #[cfg(feature = "window")]
    pub fn canvas(&self) -> Result<Canvas, Abandoned> {
        self.run(&mut |canvas, shape| canvas.draw(shape))
    }

    /// The size and coordinates of the canvas.
    pub fn spec(&self) -> Result<CanvasSpec, Abandoned> {
        self.shapes(&mut |_, _| false)
    }

    /// Shows each shape to `visit` until it says `false`, painting only if the script reads pixels.
    pub fn shapes(
        &self,
        visit: &mut dyn FnMut(&CanvasSpec, &Shape) -> bool,
    ) -> Result<CanvasSpec, Abandoned> {
        let (spec, halt) = (CanvasSpec::default(), &self.halt);
        let mut blind = Blind { spec, halt, visit, visited: 0, was_read: false };
        self.run_on(&mut blind)?;
        let Blind { spec, visit, mut visited, was_read, .. } = blind;
        if was_read {
            self.run(&mut |canvas, shape| {
                if visited > 0 {
                    visited -= 1;
                } else if !visit(&spec, &shape) {
                    return Err(Stopped::Satisfied);
                }
                canvas.draw(shape)
            })?;
        }
        Ok(spec)
    }

    fn run_on(&self, surface: &mut dyn Surface) -> Result<(), Abandoned> {
        let outcome = self.script.run(&self.options, &self.halt, surface, &mut |_| {});
        match outcome {
            _ if self.halt.timed_out() => Err(Abandoned::OutOfTime(
                outcome.err().and_then(|report| report.diagnostics().last()?.span()),
            )),
            _ if self.halt.is_set() => Err(Abandoned::Cancelled),
            Err(_) => Err(Abandoned::OutOfMemory),
            Ok(_) => Ok(()),
        }
    }
}

/// A canvas whose shapes are painted by someone else.
struct Delegating<'a> {
    canvas: Canvas,
    paint: &'a mut dyn FnMut(&mut Canvas, Shape) -> Result<(), Stopped>,
}

impl Surface for Delegating<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        (self.paint)(&mut self.canvas, shape)
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}

/// A surface with no pixels, which gives up when it is asked for one.
struct Blind<'a> {
    spec: CanvasSpec,
    halt: &'a Halt,
    visit: &'a mut dyn FnMut(&CanvasSpec, &Shape) -> bool,
    visited: u64,
    was_read: bool,
}

impl Surface for Blind<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.spec = spec;
        Ok(())
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.visited += 1;
        match (self.visit)(&self.spec, &shape) {
            _ if self.halt.is_set() => Err(Stopped::Halted(shape.span)),
            true => Ok(()),
            false => Err(Stopped::Satisfied),
        }
    }

    fn read(&mut self, _at: Pixel) -> Result<Option<Color>, Stopped> {
        self.was_read = true;
        Err(Stopped::Satisfied)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        Ok(true)
    }
}

impl From<Stopped> for Abandoned {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::OutOfMemory => Self::OutOfMemory,
            Stopped::Halted(_) | Stopped::Satisfied => Self::Cancelled,
        }
    }
}

impl fmt::Display for Abandoned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled => "the run was cancelled",
            Self::OutOfMemory => "there is not enough memory to go through this drawing again",
            Self::OutOfTime(_) => "going through this drawing again takes too long",
        })
    }
}

impl std::error::Error for Abandoned {}

impl From<Abandoned> for io::Error {
    fn from(abandoned: Abandoned) -> Self {
        Self::other(abandoned)
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::base::picture::Picture;
    use crate::lang::source::Source;

    pub fn compile(text: &str) -> Script {
        Script::compile(Source::new("test.scan", text)).unwrap()
    }

    pub fn render(text: &str) -> Picture {
        compile(text).render(&RenderOptions::default(), |_| {}).unwrap().picture
    }

    /// The column and row of each pixel that is not white, row by row.
    pub fn ink(picture: &Picture) -> Vec<(u32, u32)> {
        let cells = (0..).zip(picture.pixels()).filter(|&(_, &color)| color != Color::WHITE);
        cells.map(|(index, _)| (index % picture.width(), index / picture.width())).collect()
    }

    #[test]
    fn each_shape_is_visited_once_even_if_the_script_reads_pixels() {
        let script = compile(
            "point (1, 1); rect (3, 3) to (4, 4)
             if pixel((1, 1)) == black { circle (9, 9) radius 2 } else { clear red }",
        );
        let mut seen = Vec::new();
        let mut note = |_: &CanvasSpec, shape: &Shape| {
            seen.push(shape.statement);
            true
        };
        Replay::new(&script, 0).shapes(&mut note).unwrap();
        assert_eq!(seen, ["point", "rect", "circle"]);
    }

    #[test]
    fn a_replay_that_runs_out_of_time_names_the_statement() {
        let script = compile("line (0, 0) to (4, 4)\npoint (1, 1)");
        let replay = Replay::new(&script, 0).within(Some(Duration::from_millis(200)));
        let ended = replay.shapes(&mut |_, _| {
            while !replay.halt().is_set() {
                std::thread::sleep(Duration::from_millis(1));
            }
            true
        });
        let Err(Abandoned::OutOfTime(Some(span))) = ended else { panic!("{ended:?}") };
        assert_eq!(script.source().slice(span), "line (0, 0) to (4, 4)");
    }
}
