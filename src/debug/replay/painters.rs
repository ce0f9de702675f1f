//! Finds the statement that last painted each pixel.

use super::Replay;
use super::id_buffer::IdBuffer;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Style, Surface};
use crate::render::{Canvas, algorithm_name};

/// A line of the script, and the algorithm that it ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Painter {
    /// The line number, counted from 1.
    pub line: usize,
    /// The [`file`](Source::file) that holds the line.
    pub file: usize,
    /// The algorithm's name: the word after `using`, or a name in that style.
    pub algorithm: &'static str,
}

impl Painter {
    pub(super) fn of(shape: &Shape, source: &Source) -> Self {
        Self::at(shape.span.range().start, algorithm_name(shape), source)
    }

    fn at(offset: usize, algorithm: &'static str, source: &Source) -> Self {
        Self { line: source.line_of(offset), file: source.number_at(offset), algorithm }
    }
}

/// The low bits of an id, which hold the algorithm. The limit on a script's size leaves room for
/// them beside an offset.
const ALGORITHM_BITS: u32 = 6;

/// The last painter of every pixel.
#[derive(Debug)]
pub struct Painters {
    /// For each pixel, its statement's offset plus one, shifted left over an index into
    /// `algorithms`.
    ids: IdBuffer,
    algorithms: Vec<&'static str>,
    source: Source,
}

impl Painters {
    /// Returns the painter of a column and row, counted from the top left, or `None` if it is
    /// unpainted.
    pub fn at(&self, column: u32, row: u32) -> Option<Painter> {
        let id = self.ids.at(column, row)?;
        let algorithm = self.algorithms[(id % (1 << ALGORITHM_BITS)) as usize];
        Some(Painter::at((id >> ALGORITHM_BITS) as usize - 1, algorithm, &self.source))
    }

    fn id_of(&mut self, statement: Span, algorithm: &'static str) -> u32 {
        let known = self.algorithms.iter().position(|&name| name == algorithm);
        let index = known.unwrap_or_else(|| {
            self.algorithms.push(algorithm);
            self.algorithms.len() - 1
        });
        debug_assert!(index < 1 << ALGORITHM_BITS);
        (statement.start + 1) << ALGORITHM_BITS | index as u32
    }
}

impl Script {
    /// Runs a frame, and returns the statement that last painted each pixel.
    ///
    /// # Errors
    /// As for [`render`](Self::render).
    pub fn painters(&self, options: &RenderOptions) -> Result<Painters, Report> {
        self.painters_after(options, u64::MAX)
    }

    /// Returns the statement that last painted each pixel, after the first `shapes` shapes.
    ///
    /// # Errors
    /// As for [`render`](Self::render), unless it would fail only after a further shape.
    pub fn painters_after(&self, options: &RenderOptions, shapes: u64) -> Result<Painters, Report> {
        let replay = Replay::new(self, options);
        let ids = IdBuffer::new(&CanvasSpec::default()).map_err(|it| replay.report(it.into()))?;
        let painters = Painters { ids, algorithms: Vec::new(), source: self.source().clone() };
        let canvas = Canvas::new(replay.cancel.clone());
        let mut recorder = PainterRecorder { canvas, painters, shapes_left: shapes };
        replay.run_on(&mut recorder).map_err(|error| replay.report(error))?;
        Ok(recorder.painters)
    }
}

/// A surface that records the painter of each pixel, and ends the run after some shapes.
struct PainterRecorder {
    canvas: Canvas,
    painters: Painters,
    shapes_left: u64,
}

impl Surface for PainterRecorder {
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        Some(&mut self.canvas)
    }

    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.painters.ids = IdBuffer::new(&spec)?;
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.shapes_left = self.shapes_left.checked_sub(1).ok_or(Stopped::EarlyExit)?;
        self.canvas.paint_reporting_algorithms(&shape, &mut |y, first, last, algorithm| {
            let id = self.painters.id_of(shape.span, algorithm);
            self.painters.ids.run(y, first, last).fill(id);
        })
    }

    fn plot(&mut self, at: Pixel, color: Color, style: &Style, span: Span) -> bool {
        if self.shapes_left == 0 || !self.canvas.plot(at, color, style, span) {
            return false;
        }
        self.shapes_left -= 1;
        if style.clip.window().contains(at) {
            let id = self.painters.id_of(span, "point");
            self.painters.ids.run(at.y, at.x, at.x).fill(id);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::debug::replay::stepper::{Move, Stepper};
    use crate::debug::replay::tests::replay;

    #[test]
    fn each_part_of_a_shape_names_its_own_algorithm() {
        let triangle = "polygon (0, 0), (12, 0), (0, 12)";
        let path = "path \"M0 0 L12 0 Q12 12 0 12 Z\"";
        let cases = [
            ("rect (0, 0) to (6, 6) fill red", (0, 3), "bresenham"),
            ("rect (0, 0) to (6, 6) fill red", (3, 3), "scanline"),
            ("rect (0, 0) to (6, 6) color none fill red", (3, 3), "scanline"),
            (&format!("{triangle} fill red using dda"), (0, 3), "dda"),
            (&format!("{triangle} fill red using dda"), (3, 3), "scanline"),
            (&format!("{triangle} fill red using wu"), (3, 3), "scanline"),
            ("circle (6, 6) radius 5 fill red", (11, 6), "midpoint"),
            ("circle (6, 6) radius 5 fill red", (6, 6), "scanline"),
            ("sector (0, 0) radius 10 from 0 to 90", (7, 7), "midpoint"),
            ("sector (0, 0) radius 10 from 0 to 90", (4, 0), "bresenham"),
            (path, (6, 0), "bresenham"),
            (path, (9, 9), "casteljau"),
            (path, (0, 6), "bresenham"),
            (&format!("{path} fill red"), (4, 4), "scanline"),
            ("width 3; rect (0, 0) to (9, 9) fill red", (4, 4), "area"),
        ];
        for (statement, (column, row), algorithm) in cases {
            let replay = replay(&format!("canvas 13, 13; {statement}"));
            let expected = Some(Painter { line: 1, file: 0, algorithm });
            let painters = replay.script.painters(&replay.options).unwrap();
            assert_eq!(painters.at(column, row), expected, "{statement}");
            let mut stepper = Stepper::new(&replay.script, &replay.options).unwrap();
            let progress = stepper.go(&[Move::LAST_STEP]).unwrap().unwrap().progress.unwrap();
            assert_eq!(progress.painter_at(column, row), expected, "stepping {statement}");
        }
    }

    #[test]
    fn the_points_of_a_loop_own_their_pixels_unless_they_are_clipped_or_still_to_come() {
        let replay = replay("canvas 9, 1; clip (0, 0) to (6, 0)\nfor x in 0 to 8 { point (x, 0) }");
        for (shapes, painted) in [(u64::MAX, 7), (4, 4)] {
            let painters = replay.script.painters_after(&replay.options, shapes).unwrap();
            for x in 0..9 {
                let point = Painter { line: 2, file: 0, algorithm: "point" };
                assert_eq!(painters.at(x, 0), (x < painted).then_some(point), "{x} of {shapes}");
            }
        }
    }

    #[test]
    fn the_last_statement_owns_a_pixel_even_if_it_leaves_the_colour() {
        let replay = replay(
            "canvas 5, 4 origin bottomleft
             line (0, 0) to (4, 0) using dda
             line (2, -9) to (2, 2)",
        );
        let painters = replay.script.painters(&replay.options).unwrap();
        assert_eq!(painters.at(1, 3), Some(Painter { line: 2, file: 0, algorithm: "dda" }));
        assert_eq!(painters.at(2, 3), Some(Painter { line: 3, file: 0, algorithm: "bresenham" }));
        assert_eq!([painters.at(2, 0), painters.at(7, 2), painters.at(0, 4)], [None; 3]);
    }
}
