//! Traces: the tables of algorithms and of a script's own loops, streamed in bounded memory.
//!
//! `tracer` and `variables` turn a run into [`Event`]s, whose data is in `table` and `value`.
//! `layout` turns events into the blocks that every front end draws, and `write` into the command's
//! formats. `worksheet` makes a lesson's question of the blocks, and checks the answers.

pub mod layout;
pub(crate) mod pixel_list;
mod question;
pub(crate) mod table;
mod tracer;
pub(crate) mod value;
pub(crate) mod variables;
pub(crate) mod worksheet;
pub(crate) mod write;

use std::collections::BTreeSet;
use std::ops::{ControlFlow, RangeInclusive};

use crate::base::cancel::CancelToken;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::FileLine;
use crate::lang::vm::Outcome;
use crate::lang::vm::monitor::RunTarget;
use table::{Row, Table};
use tracer::Tracer;
use value::Value;
use variables::{Selection, Tabulator};

/// The most lines that are offered as other things to trace.
pub(crate) const MAX_OTHER_LINES: usize = 8;

/// What a trace is made for, which decides how much its events hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// CSV, JSON, and the events of [`Script::trace`].
    Data,
    /// Tables that are laid out for reading.
    Display,
    /// As `Display`, and each fill also has the picture that it spreads through.
    Question,
}

impl Purpose {
    /// Returns how many items of a script's list a cell keeps.
    pub const fn max_items(self) -> usize {
        match self {
            Self::Data => 10_000,
            Self::Display | Self::Question => 12,
        }
    }
}

/// Options that choose what to trace.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TraceOptions {
    /// The frame, the time limit and the host.
    pub render: RenderOptions,
    /// The line whose statements, loop or function to trace. The default is all
    /// statements, and the outermost loops and functions.
    pub line: Option<usize>,
    /// The [`file`](crate::Source::file) that holds `line`. The default is the script itself.
    pub file: usize,
    /// Whether to trace built-in algorithms, the script's own loops, or both.
    pub subject: Subject,
    /// The variables that get columns in the script's own tables. By default, those that change.
    pub show: Vec<String>,
}

/// The kind of code that a trace tabulates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The built-in algorithms.
    #[default]
    Algorithms,
    /// The script's own loops and functions, as `scan trace --variables` does.
    Variables,
    /// The script's own code wherever it paints with `point`, and the built-in algorithms
    /// elsewhere.
    Both,
}

/// One piece of a trace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// An algorithm starts.
    Table(Table),
    /// The algorithm takes a step.
    Row(Row),
    /// The latest step plots pixels, whether or not they show. Before the first row and after
    /// [`After`](Self::After), these are the pixels beside a script's loop.
    #[non_exhaustive]
    Plot {
        /// The pixels' row, in the script's coordinates.
        y: i64,
        /// The pixels' x coordinates.
        xs: RangeInclusive<i64>,
    },
    /// A script's loop has ended, and these points were painted just after it.
    After(Value),
    /// The statement has run to its end.
    End,
}

impl Script {
    /// Runs a frame, and gives `visit` the events of its trace until `visit` says to break.
    ///
    /// # Errors
    /// As for [`render`](Self::render). The events up to then have been given. Also if the
    /// options ask for a loop or a variable that the script lacks.
    pub fn trace(
        &self,
        options: &TraceOptions,
        mut visit: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        self.trace_for(Purpose::Data, options, &mut visit).map(drop)
    }

    fn trace_for<'a>(
        &self,
        purpose: Purpose,
        options: &'a TraceOptions,
        visit: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Trace<'a>, Report> {
        let cancel = options.render.cancel_token();
        let mut trace = Trace::new(self, options, purpose).map_err(|it| self.report_of(it))?;
        trace.run(&cancel, &mut |_| {}, visit)?;
        if cancel.is_cancelled_on_request() && !trace.summary.was_stopped {
            return Err(self.cancellation_report(&cancel));
        }
        Ok(trace)
    }

    fn report_of(&self, error: Diagnostic) -> Report {
        Report::new(self.source().clone(), vec![error])
    }
}

/// A trace of one frame, ready to run.
pub(crate) struct Trace<'a> {
    /// The script, which is instrumented if there is a `selection`.
    script: Script,
    pub options: &'a TraceOptions,
    pub purpose: Purpose,
    /// The loops and functions to tabulate, or `None` if only built-in algorithms are traced.
    selection: Option<Selection>,
    pub summary: Summary,
}

/// What a trace showed and what it left out.
#[derive(Default)]
pub(crate) struct Summary {
    pub has_tables: bool,
    /// Whether the visitor said to break.
    pub was_stopped: bool,
    /// The first lines whose built-in algorithms ran but were not selected.
    pub skipped_lines: BTreeSet<FileLine>,
    /// The lines of the loops, recursive functions and built-in algorithms that ran inside the rows
    /// of a script's table.
    pub inner_lines: BTreeSet<FileLine>,
}

impl<'a> Trace<'a> {
    /// Fails if the options ask for a loop or a variable that the script lacks.
    pub fn new(
        script: &Script,
        options: &'a TraceOptions,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        let summary = Summary::default();
        let mut trace = Self { script: script.clone(), options, purpose, selection: None, summary };
        if options.subject != Subject::Algorithms {
            let instrumented = script.instrumented();
            trace.selection = Selection::new(&instrumented, options)?;
            if trace.traces_routines() {
                trace.script = instrumented;
            }
        }
        Ok(trace)
    }

    /// Returns whether any of the script's own loops or functions can get a table.
    pub fn traces_routines(&self) -> bool {
        self.selection.is_some()
    }

    /// Runs the frame, and fills in the summary. If `visit` says to break, the run is cancelled.
    pub fn run(
        &mut self,
        cancel: &CancelToken,
        print: &mut dyn FnMut(&str),
        visit: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Outcome, Report> {
        let Self { script, options, purpose, selection, summary } = self;
        let mut tracer = Tracer::new(script.source(), options, *purpose, cancel, summary, visit);
        let Some(selection) = selection else {
            return script.run(&options.render, cancel, &mut tracer, print);
        };
        let mut tabulator = Tabulator::new(tracer, script, selection);
        script.run_on(&options.render, cancel, RunTarget::Monitor(&mut tabulator, None), print)
    }
}

impl TraceOptions {
    pub(crate) fn chosen_line(&self) -> Option<FileLine> {
        self.line.map(|line| FileLine { file: self.file, line })
    }
}
