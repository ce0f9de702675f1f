//! Paints by the textbook's loops, and hands on their steps as they come, in constant memory.

pub(crate) mod choice;
mod open;
pub(crate) mod plan;
mod rows;
pub(crate) mod table;
pub(crate) mod tabulator;

use std::ops::{ControlFlow, RangeInclusive};

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::lang::vm::monitor::RunTarget;
use crate::raster::{self, Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};
use choice::Choice;
use table::{Note, Row, Table, Value};
use tabulator::Tabulator;

/// A cell that is meant for a program keeps this many items of a list.
pub(crate) const MAX_ITEMS: usize = 10_000;

/// What to trace.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TraceOptions {
    /// The frame, the time limit and the host.
    pub render: RenderOptions,
    /// Only the statements on this line, or the loop or function there. The default is all
    /// statements, and the outermost loops and functions.
    pub line: Option<usize>,
    /// The [`file`](Source::file) that holds that line. The default is the script itself.
    pub file: usize,
    /// Whose working to give.
    pub subject: Subject,
    /// The variables that get columns in the script's own tables. By default, those that change.
    pub show: Vec<String>,
}

/// Whose working a trace gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// That of the built-in algorithms.
    #[default]
    Algorithms,
    /// That of the script's own loops and functions, as `scan trace --variables` does.
    Variables,
    /// The script's own wherever it paints with `point`, and the built-in algorithms' elsewhere.
    Both,
}

/// One piece of a trace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// An algorithm starts.
    Table(Table),
    /// It takes a step.
    Row(Row),
    /// That step plots pixels, whether or not they show. Before the first row and after
    /// [`After`](Self::After), these are the pixels beside a script's loop.
    #[non_exhaustive]
    Plot {
        /// In the script's coordinates.
        y: i64,
        /// The x of each.
        xs: RangeInclusive<i64>,
    },
    /// A script's loop has ended, and these points were painted just after it.
    After(Value),
    /// The statement has run to its end.
    End,
}

impl Script {
    /// Runs a frame, and gives `visit` the working of each algorithm until it says to break.
    ///
    /// # Errors
    /// As for [`render`](Self::render). The events up to then have been given. Also if the
    /// options ask for a loop or a variable that the script lacks.
    pub fn trace(
        &self,
        options: &TraceOptions,
        mut visit: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        let halt = options.render.halt();
        let mut select = |lines| options.selects(&lines);
        let mut tracer = Tracer::new(self.source(), &halt, &mut select, &mut visit);
        let own = self.own_tables(options);
        let is_done = match own.map_err(|it| Report::new(self.source().clone(), vec![it]))? {
            Some((script, choice)) => {
                let mut tabulator = Tabulator::new(tracer, &script, choice, MAX_ITEMS);
                let audience = RunTarget::Monitor(&mut tabulator, None);
                script.run_on(&options.render, &halt, audience, &mut |_| {})?;
                tabulator.is_done()
            }
            None => {
                self.run(&options.render, &halt, &mut tracer, &mut |_| {})?;
                tracer.recorder.is_done
            }
        };
        if halt.is_cancelled() && !is_done { Err(self.halt_report(&halt)) } else { Ok(()) }
    }

    /// What a `Tabulator` needs, unless the trace has no tables of the script's own.
    pub(crate) fn own_tables(
        &self,
        options: &TraceOptions,
    ) -> Result<Option<(Self, Choice)>, Diagnostic> {
        if options.subject == Subject::Algorithms {
            return Ok(None);
        }
        let marked = self.instrumented();
        Ok(Choice::new(&marked, options)?.map(|choice| (marked, choice)))
    }
}

impl TraceOptions {
    pub(crate) fn place(&self) -> Option<FileLine> {
        self.line.map(|line| FileLine { file: self.file, line })
    }

    /// Whether to trace a built-in algorithm whose statement is on these lines.
    pub(crate) fn selects(&self, lines: &RangeInclusive<FileLine>) -> bool {
        self.subject != Subject::Variables && self.place().is_none_or(|line| lines.contains(&line))
    }
}

pub(crate) struct Tracer<'a> {
    canvas: Canvas,
    source: &'a Source,
    /// Whether to trace a statement on these lines.
    select: &'a mut dyn FnMut(RangeInclusive<FileLine>) -> bool,
    recorder: Recorder<'a>,
}

struct Recorder<'a> {
    visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    halt: &'a Halt,
    /// Of the statement that is being traced.
    blank: Option<Table>,
    /// For the run or the step that comes next.
    notes: Vec<Note>,
    is_done: bool,
    y_grows_upwards: bool,
}

impl<'a> Tracer<'a> {
    /// If `visit` says to break, the run is cancelled through `halt`.
    pub fn new(
        source: &'a Source,
        halt: &'a Halt,
        select: &'a mut dyn FnMut(RangeInclusive<FileLine>) -> bool,
        visit: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        let recorder = Recorder {
            visit,
            halt,
            blank: None,
            notes: Vec::new(),
            is_done: false,
            y_grows_upwards: false,
        };
        Self { canvas: Canvas::new(halt.clone()), source, select, recorder }
    }

    /// Says whether the statement is to be traced, and if so readies the recorder.
    fn start(&mut self, word: &'static str, span: Span) -> bool {
        self.recorder.end();
        self.recorder.blank = self.selects(span).then(|| self.blank(word, span));
        self.recorder.blank.is_some()
    }

    fn selects(&mut self, span: Span) -> bool {
        let (source, bytes) = (self.source, span.range());
        (self.select)(source.line_at(bytes.start)..=source.line_at(bytes.end.saturating_sub(1)))
    }

    fn blank(&self, word: &'static str, span: Span) -> Table {
        Table::blank(self.source, word, span, self.recorder.y_grows_upwards)
    }

    /// Paints a small shape, and gives its events in place of sending them.
    fn hold(&mut self, shape: &Shape) -> Result<Vec<Event>, Stopped> {
        let mut events = Vec::new();
        let visit = &mut |event| {
            events.push(event);
            ControlFlow::Continue(())
        };
        let blank = Some(self.blank(shape.statement, shape.span));
        let mut recorder = Recorder { visit, blank, notes: Vec::new(), ..self.recorder };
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
    fn send(&mut self, event: Event) {
        if !self.is_done && (self.visit)(event).is_break() {
            self.is_done = true;
            self.halt.cancel();
        }
    }

    fn end(&mut self) {
        self.notes.clear();
        if self.blank.take().is_some() {
            self.send(Event::End);
        }
    }
}

impl Observer for Recorder<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        if let Some(blank) = &self.blank {
            let notes = std::mem::take(&mut self.notes);
            self.send(Event::Table(Table { notes, ..blank.of(run, usize::MAX) }));
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        let notes = std::mem::take(&mut self.notes);
        self.send(Event::Row(Row { notes, ..Row::of(step, usize::MAX) }));
    }

    fn note(&mut self, note: &raster::Note<'_>) {
        Note::gather(&mut self.notes, note);
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.send(Event::Plot { y, xs: first..=last });
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
