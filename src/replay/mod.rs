//! Runs a script again, to learn more about its picture.
//!
//! A run is deterministic, so nothing is recorded: memory stays bounded by the canvas and the
//! script however many shapes are drawn.

pub(crate) mod film;
mod growth;
mod ledger;
#[cfg(feature = "window")]
mod painters;
#[cfg(feature = "window")]
mod reel;
#[cfg(feature = "window")]
mod stepper;
#[cfg(feature = "window")]
mod working;

use std::{fmt, io};

use crate::canvas::Canvas;
use crate::color::Color;
use crate::geometry::Pixel;
use crate::halt::Halt;
use crate::script::{RenderOptions, Script};
use crate::shape::{Shape, Sheet, Stopped, Surface};

#[cfg(feature = "window")]
pub(crate) use {
    painters::{Painter, Painters},
    stepper::{Moment, Move, Progress, Stepper},
    working::Working,
};

/// One frame of a script, to be run again in silence and with no time limit. The frame must have
/// run to its end once, which is when its output and its errors are shown.
#[derive(Clone)]
pub(crate) struct Replay<'a> {
    script: &'a Script,
    options: RenderOptions,
    halt: Halt,
}

/// A replay was cancelled, or ran out of memory. Nothing else can stop a frame that ran before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Abandoned;

impl<'a> Replay<'a> {
    pub fn new(script: &'a Script, frame: u32) -> Self {
        let options = RenderOptions { frame, time_limit: None };
        Self { script, options, halt: Halt::default() }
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
    pub fn sheet(&self) -> Result<Sheet, Abandoned> {
        self.shapes(&mut |_, _| false)
    }

    /// Shows each shape to `visit` until it says `false`, painting only if the script reads pixels.
    pub fn shapes(
        &self,
        visit: &mut dyn FnMut(&Sheet, &Shape) -> bool,
    ) -> Result<Sheet, Abandoned> {
        let mut blind = Blind { sheet: Sheet::default(), visit, visited: 0, was_read: false };
        self.run_on(&mut blind)?;
        let Blind { sheet, visit, mut visited, was_read } = blind;
        if was_read {
            self.run(&mut |canvas, shape| {
                if visited > 0 {
                    visited -= 1;
                } else if !visit(&sheet, &shape) {
                    return Err(Stopped::Satisfied);
                }
                canvas.draw(shape)
            })?;
        }
        Ok(sheet)
    }

    fn run_on(&self, surface: &mut dyn Surface) -> Result<(), Abandoned> {
        let outcome = self.script.run(&self.options, &self.halt, surface, &mut |_| {});
        if outcome.is_err() || self.halt.is_set() { Err(Abandoned) } else { Ok(()) }
    }
}

/// A canvas whose shapes are painted by someone else.
struct Delegating<'a> {
    canvas: Canvas,
    paint: &'a mut dyn FnMut(&mut Canvas, Shape) -> Result<(), Stopped>,
}

impl Surface for Delegating<'_> {
    fn open(&mut self, sheet: Sheet) -> Result<(), Stopped> {
        self.canvas.open(sheet)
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
    sheet: Sheet,
    visit: &'a mut dyn FnMut(&Sheet, &Shape) -> bool,
    visited: u64,
    was_read: bool,
}

impl Surface for Blind<'_> {
    fn open(&mut self, sheet: Sheet) -> Result<(), Stopped> {
        self.sheet = sheet;
        Ok(())
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.visited += 1;
        if (self.visit)(&self.sheet, &shape) { Ok(()) } else { Err(Stopped::Satisfied) }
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
    fn from(_: Stopped) -> Self {
        Self
    }
}

impl fmt::Display for Abandoned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("there is not enough memory to go through this drawing again")
    }
}

impl From<Abandoned> for io::Error {
    fn from(abandoned: Abandoned) -> Self {
        Self::new(io::ErrorKind::OutOfMemory, abandoned.to_string())
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::picture::Picture;
    use crate::source::Source;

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
        let mut note = |_: &Sheet, shape: &Shape| {
            seen.push(shape.statement);
            true
        };
        Replay::new(&script, 0).shapes(&mut note).unwrap();
        assert_eq!(seen, ["point", "rect", "circle"]);
    }
}
