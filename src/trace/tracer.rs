//! A drawing surface that paints by the textbook's loops, and sends their steps on as events.

use std::mem;
use std::ops::ControlFlow;

use super::question::{self, Question};
use super::table::{Note, Row, Table};
use super::{Event, MAX_OTHER_LINES, Purpose, Subject, Summary, TraceOptions};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::source::Source;
use crate::raster::{self, Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Formatter, Geometry, Shape, Stopped, Surface};

/// A question shows this many pixels on each side of a seed.
const BACKDROP_REACH: i64 = 24;

/// The surface that traces built-in algorithms.
pub(super) struct Tracer<'a> {
    pub canvas: Canvas,
    source: &'a Source,
    options: &'a TraceOptions,
    pub purpose: Purpose,
    pub recorder: Recorder<'a>,
}

/// The observer that turns an algorithm's reports into events.
pub(super) struct Recorder<'a> {
    visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    cancel: &'a CancelToken,
    /// The head that the runs of the traced statement share, or `None` if none is being traced.
    head: Option<Table>,
    /// The notes for the run or the step that comes next.
    notes: Vec<Note>,
    pub summary: &'a mut Summary,
    pub y_grows_upwards: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(
        source: &'a Source,
        options: &'a TraceOptions,
        purpose: Purpose,
        cancel: &'a CancelToken,
        summary: &'a mut Summary,
        visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        let recorder = Recorder {
            visit,
            cancel,
            head: None,
            notes: Vec::new(),
            summary,
            y_grows_upwards: false,
        };
        Self { canvas: Canvas::new(cancel.clone()), source, options, purpose, recorder }
    }

    /// Returns whether a statement is to be traced, and if so prepares the recorder.
    fn start(
        &mut self,
        word: &'static str,
        span: Span,
        question: impl FnOnce() -> Option<Question>,
    ) -> bool {
        self.recorder.end();
        self.recorder.head = self.selects(span).then(|| self.head(word, span, question));
        self.recorder.head.is_some()
    }

    /// Returns whether the options select a built-in algorithm, and notes its line if they do not.
    pub fn selects(&mut self, span: Span) -> bool {
        let first = self.source.line_at(span.range().start);
        let last = self.source.line_at(span.range().end.saturating_sub(1));
        let is_selected = self.options.subject != Subject::Variables
            && self.options.chosen_line().is_none_or(|line| (first..=last).contains(&line));
        let skipped_lines = &mut self.recorder.summary.skipped_lines;
        if !is_selected && skipped_lines.len() < MAX_OTHER_LINES {
            skipped_lines.insert(first);
        }
        is_selected
    }

    fn head(
        &self,
        word: &'static str,
        span: Span,
        question: impl FnOnce() -> Option<Question>,
    ) -> Table {
        let mut head = Table::of_statement(self.source, word, span, self.recorder.y_grows_upwards);
        if self.purpose != Purpose::Data {
            head.question = question().map(Box::new);
        }
        head
    }

    /// Gives the traced statement the picture around a seed, as it is now.
    fn keep_backdrop(&mut self, seed: Pixel) -> Result<(), Stopped> {
        let Some(head) = &mut self.recorder.head else { return Ok(()) };
        let offsets = || -BACKDROP_REACH..=BACKDROP_REACH;
        for pixel in offsets().flat_map(|y| offsets().map(move |x| seed.plus(Pixel::new(x, y)))) {
            if let Some(color) = self.canvas.read(pixel)? {
                head.backdrop.push((pixel, color));
            }
        }
        Ok(())
    }

    /// Paints a small shape, and returns its events instead of sending them.
    pub fn paint_buffered(&mut self, shape: &Shape) -> Result<Vec<Event>, Stopped> {
        let mut events = Vec::new();
        let visit = &mut |event| {
            events.push(event);
            ControlFlow::Continue(())
        };
        let head = Some(self.head(shape.statement, shape.span, || Question::of_shape(shape)));
        let summary = &mut Summary::default();
        let mut recorder = Recorder { visit, head, notes: Vec::new(), summary, ..self.recorder };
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
        if !self.start(shape.statement, shape.span, || Question::of_shape(&shape)) {
            return self.canvas.draw(shape);
        }
        if let Geometry::Fill(fill) = &shape.geometry
            && self.purpose == Purpose::Question
        {
            self.keep_backdrop(shape.style.pixel_of(fill.seed))?;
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

    fn observe_call(
        &mut self,
        function: &'static str,
        call: Span,
        arguments: Formatter<'_>,
    ) -> Option<&mut dyn Observer> {
        let question = || Some(Question::of_call(function, &arguments(question::MAX_CHARACTERS)));
        self.start(function, call, question).then_some(&mut self.recorder)
    }
}

impl Recorder<'_> {
    pub fn send(&mut self, event: Event) {
        self.summary.has_tables |= matches!(event, Event::Table(_));
        if !self.summary.was_stopped && (self.visit)(event).is_break() {
            self.summary.was_stopped = true;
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
        if let Some(head) = &mut self.head {
            let table = head.with_run(run, mem::take(&mut self.notes), usize::MAX);
            head.question = None;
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
        self.summary.was_stopped
    }
}
