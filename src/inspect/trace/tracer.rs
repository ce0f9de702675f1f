//! The surface that paints by the textbook's loops, and passes their steps to a format.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::grid::Grid;
use super::{Format, Printer, Statement, Terminal};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::base::span::Span;
use crate::lang::source::Source;
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// How many other lines are offered when the chosen one has nothing to show.
const MOST_OTHER_LINES: usize = 8;

pub(crate) struct Tracer<'a> {
    canvas: Canvas,
    source: &'a Source,
    only_line: Option<usize>,
    other_lines: BTreeSet<usize>,
    recorder: Recorder<'a>,
}

/// What a finished trace held.
pub(crate) struct Summary {
    pub is_empty: bool,
    /// The first few lines that `only_line` left out.
    pub other_lines: BTreeSet<usize>,
}

struct Recorder<'a> {
    printer: Box<dyn Printer>,
    out: &'a mut dyn Write,
    halt: Halt,
    statement: Statement<'a>,
    /// Whether a run of that statement is open.
    is_running: bool,
    has_run: bool,
    grid: Grid,
    written: io::Result<()>,
}

impl<'a> Tracer<'a> {
    /// If `out` fails, the run is cancelled through `halt`.
    pub fn new(
        source: &'a Source,
        only_line: Option<usize>,
        format: Format,
        terminal: Terminal,
        halt: &Halt,
        out: &'a mut dyn Write,
    ) -> Self {
        let recorder = Recorder {
            printer: format.printer(terminal),
            out,
            halt: halt.clone(),
            statement: Statement { line: 0, word: "", text: "" },
            is_running: false,
            has_run: false,
            grid: Grid::default(),
            written: Ok(()),
        };
        let canvas = Canvas::new(halt.clone());
        Self { canvas, source, only_line, other_lines: BTreeSet::new(), recorder }
    }

    /// Completes the output, however the script ended.
    pub fn close(mut self) -> io::Result<Summary> {
        self.recorder.end_statement();
        self.recorder.print(|printer, out| printer.finish(out).and_then(|()| out.flush()));
        self.recorder.written?;
        Ok(Summary { is_empty: !self.recorder.has_run, other_lines: self.other_lines })
    }

    /// Says whether the statement is to be traced, and if so readies the recorder.
    fn select(&mut self, word: &'static str, span: Span) -> bool {
        self.recorder.end_statement();
        let line = self.source.line_of(span.range().start);
        let last_line = self.source.line_of(span.range().end.saturating_sub(1));
        if self.only_line.is_some_and(|only| only < line || only > last_line) {
            if self.other_lines.len() < MOST_OTHER_LINES {
                self.other_lines.insert(line);
            }
            return false;
        }
        self.recorder.statement = Statement { line, word, text: self.source.slice(span) };
        true
    }
}

impl Surface for Tracer<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.recorder.grid.y_grows_upwards = spec.y_grows_upwards();
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if !self.select(shape.statement, shape.span) {
            return self.canvas.draw(shape);
        }
        let painted = self.canvas.paint_observed(&shape, &mut self.recorder);
        if painted.is_err() {
            // Half a shape would mislead.
            self.recorder.grid.clear();
        }
        self.recorder.end_statement();
        if self.recorder.is_satisfied() { Err(Stopped::Satisfied) } else { painted }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        // A trace shows the steps off the canvas too, so missing the canvas is worth no warning.
        self.canvas.finish().map(|_| true)
    }

    fn observe_call(&mut self, function: &'static str, call: Span) -> Option<&mut dyn Observer> {
        self.select(function, call).then_some(&mut self.recorder)
    }
}

impl Recorder<'_> {
    fn print(&mut self, print: impl FnOnce(&mut dyn Printer, &mut dyn Write) -> io::Result<()>) {
        if self.written.is_ok() {
            self.written = print(&mut *self.printer, self.out);
            if self.written.is_err() {
                self.halt.cancel();
            }
        }
    }

    fn end_statement(&mut self) {
        let mut grid = std::mem::take(&mut self.grid);
        if std::mem::take(&mut self.is_running) {
            self.print(|printer, out| {
                printer.end_run(out)?;
                printer.end_statement(&grid, out)
            });
        }
        grid.clear();
        self.grid = grid;
    }
}

impl Observer for Recorder<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        let (statement, was_running) = (self.statement, self.is_running);
        (self.is_running, self.has_run) = (true, true);
        self.grid.chosen = None;
        self.print(|printer, out| {
            if was_running {
                printer.end_run(out)
            } else {
                printer.begin_statement(&statement, out)
            }?;
            printer.begin_run(&statement, run, out)
        });
    }

    fn step(&mut self, step: &Step<'_>) {
        self.grid.chosen = step.chosen;
        self.print(|printer, out| printer.row(step.cells, out));
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.grid.plot(y, first, last);
    }

    fn is_satisfied(&self) -> bool {
        self.written.is_err()
    }
}
