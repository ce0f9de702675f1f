//! Paints by the textbook's loops, and hands on their steps as they come, in constant memory.

pub(super) mod table;

use std::ops::{ControlFlow, RangeInclusive};

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::base::span::Span;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};
use table::{Row, Table};

/// What to trace.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TraceOptions {
    /// The frame, the time limit and the host.
    pub render: RenderOptions,
    /// Only the statements on this line. The default is all of them.
    pub line: Option<usize>,
}

/// One piece of a trace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// An algorithm starts.
    Table(Table),
    /// It takes a step.
    Row(Row),
    /// That step plots pixels, whether or not they show.
    #[non_exhaustive]
    Plot {
        /// In the script's coordinates.
        y: i64,
        /// The x of each.
        xs: RangeInclusive<i64>,
    },
    /// The statement has run to its end.
    End,
}

impl Script {
    /// Runs a frame, and gives `visit` the working of each algorithm until it says to break.
    ///
    /// # Errors
    /// As for [`render`](Self::render). The events up to then have been given.
    pub fn trace(
        &self,
        options: &TraceOptions,
        mut visit: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        let halt = options.render.halt();
        let mut select =
            |lines: RangeInclusive<_>| options.line.is_none_or(|line| lines.contains(&line));
        let mut tracer = Tracer::new(self.source(), &halt, &mut select, &mut visit);
        self.run(&options.render, &halt, &mut tracer, &mut |_| {})?;
        if halt.is_cancelled() && !tracer.recorder.is_satisfied {
            Err(self.halted(&halt))
        } else {
            Ok(())
        }
    }
}

pub(crate) struct Tracer<'a> {
    canvas: Canvas,
    source: &'a Source,
    /// Whether to trace a statement on these lines.
    select: &'a mut dyn FnMut(RangeInclusive<usize>) -> bool,
    recorder: Recorder<'a>,
}

struct Recorder<'a> {
    visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    halt: &'a Halt,
    /// Of the statement that is being traced.
    blank: Option<Table>,
    is_satisfied: bool,
}

impl<'a> Tracer<'a> {
    /// If `visit` says to break, the run is cancelled through `halt`.
    pub fn new(
        source: &'a Source,
        halt: &'a Halt,
        select: &'a mut dyn FnMut(RangeInclusive<usize>) -> bool,
        visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        let recorder = Recorder { visit, halt, blank: None, is_satisfied: false };
        Self { canvas: Canvas::new(halt.clone()), source, select, recorder }
    }

    /// Says whether the statement is to be traced, and if so readies the recorder.
    fn start(&mut self, word: &'static str, span: Span) -> bool {
        self.recorder.end();
        let blank = Table::blank(self.source, word, span, self.canvas.spec().y_grows_upwards());
        let lines = blank.line..=self.source.line_of(blank.range.end.saturating_sub(1));
        self.recorder.blank = (self.select)(lines).then_some(blank);
        self.recorder.blank.is_some()
    }
}

impl Surface for Tracer<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if !self.start(shape.statement, shape.span) {
            return self.canvas.draw(shape);
        }
        self.canvas.paint_observed(&shape, &mut self.recorder).map(|()| self.recorder.end())
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.recorder.end();
        // A trace shows the steps off the canvas too, so missing the canvas is worth no warning.
        self.canvas.finish().map(|_| true)
    }

    fn observe_call(&mut self, function: &'static str, call: Span) -> Option<&mut dyn Observer> {
        self.start(function, call).then_some(&mut self.recorder)
    }
}

impl Recorder<'_> {
    fn send(&mut self, event: Event) {
        if !self.is_satisfied && (self.visit)(event).is_break() {
            self.is_satisfied = true;
            self.halt.cancel();
        }
    }

    fn end(&mut self) {
        if self.blank.take().is_some() {
            self.send(Event::End);
        }
    }
}

impl Observer for Recorder<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        if let Some(blank) = &self.blank {
            self.send(Event::Table(blank.of(run, usize::MAX)));
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        self.send(Event::Row(Row::of(step, usize::MAX)));
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.send(Event::Plot { y, xs: first..=last });
    }

    fn is_satisfied(&self) -> bool {
        self.is_satisfied
    }
}
