//! A drawing surface that paints by the textbook's loops, and sends their steps on as events.

use std::mem;
use std::ops::{ControlFlow, RangeInclusive};

use super::Event;
use super::table::{Note, Row, Table};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::source::{FileLine, Source};
use crate::raster::{self, Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// The surface that traces built-in algorithms.
pub(crate) struct Tracer<'a> {
    pub(super) canvas: Canvas,
    source: &'a Source,
    /// Says whether to trace a statement on the given lines.
    select: &'a mut dyn FnMut(RangeInclusive<FileLine>) -> bool,
    pub(super) recorder: Recorder<'a>,
}

/// The observer that turns an algorithm's reports into events.
pub(super) struct Recorder<'a> {
    visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    cancel: &'a CancelToken,
    /// The head that the runs of the traced statement share, or `None` if none is being traced.
    head: Option<Table>,
    /// The notes for the run or the step that comes next.
    notes: Vec<Note>,
    /// Whether `visit` has said to break.
    pub is_done: bool,
    pub y_grows_upwards: bool,
}

impl<'a> Tracer<'a> {
    /// Makes a tracer. If `visit` says to break, the run is cancelled through `cancel`.
    pub fn new(
        source: &'a Source,
        cancel: &'a CancelToken,
        select: &'a mut dyn FnMut(RangeInclusive<FileLine>) -> bool,
        visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        let recorder = Recorder {
            visit,
            cancel,
            head: None,
            notes: Vec::new(),
            is_done: false,
            y_grows_upwards: false,
        };
        Self { canvas: Canvas::new(cancel.clone()), source, select, recorder }
    }

    /// Returns whether a statement is to be traced, and if so prepares the recorder.
    fn start(&mut self, word: &'static str, span: Span) -> bool {
        self.recorder.end();
        self.recorder.head = self.selects(span).then(|| self.head(word, span));
        self.recorder.head.is_some()
    }

    pub(super) fn selects(&mut self, span: Span) -> bool {
        let (source, bytes) = (self.source, span.range());
        (self.select)(source.line_at(bytes.start)..=source.line_at(bytes.end.saturating_sub(1)))
    }

    fn head(&self, word: &'static str, span: Span) -> Table {
        Table::of_statement(self.source, word, span, self.recorder.y_grows_upwards)
    }

    /// Paints a small shape, and returns its events instead of sending them.
    pub(super) fn paint_buffered(&mut self, shape: &Shape) -> Result<Vec<Event>, Stopped> {
        let mut events = Vec::new();
        let visit = &mut |event| {
            events.push(event);
            ControlFlow::Continue(())
        };
        let head = Some(self.head(shape.statement, shape.span));
        let mut recorder = Recorder { visit, head, notes: Vec::new(), ..self.recorder };
        self.canvas.paint_observed(shape, &mut recorder)?;
        recorder.end();
        Ok(events)
    }
}

impl Surface for Tracer<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.recorder.y_grows_upwards = spec.y_grows_upwards();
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
    pub fn send(&mut self, event: Event) {
        if !self.is_done && (self.visit)(event).is_break() {
            self.is_done = true;
            self.cancel.cancel();
        }
    }

    /// Ends the statement that is being traced, if there is one.
    pub fn end(&mut self) {
        self.notes.clear();
        if self.head.take().is_some() {
            self.send(Event::End);
        }
    }
}

impl Observer for Recorder<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        if let Some(head) = &self.head {
            let table = head.with_run(run, mem::take(&mut self.notes), usize::MAX);
            self.send(Event::Table(table));
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        let notes = mem::take(&mut self.notes);
        self.send(Event::Row(Row::of(step, notes, usize::MAX)));
    }

    fn note(&mut self, note: &raster::Note<'_>) {
        Note::collect(&mut self.notes, note);
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.send(Event::Plot { y, xs: first..=last });
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
