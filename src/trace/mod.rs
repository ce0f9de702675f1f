//! Traces: the tables of algorithms and of a script's own loops, streamed in bounded memory.
//!
//! `tracer` and `variables` turn a run into [`Event`]s, whose data is in `table` and `value`.
//! `layout` turns events into the blocks that every front end draws, and `write` into the command's
//! formats.

pub mod layout;
pub(crate) mod pixel_list;
pub(crate) mod table;
mod tracer;
pub(crate) mod value;
pub(crate) mod variables;
pub(crate) mod write;

use std::ops::{ControlFlow, RangeInclusive};

use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::FileLine;
use crate::lang::vm::monitor::RunTarget;
use table::{Row, Table};
use value::Value;
use variables::{Selection, Tabulator};

pub(crate) use tracer::Tracer;

/// The items of a script's list that a cell keeps when the trace is data for a program.
pub(crate) const MAX_ITEMS: usize = 10_000;
/// The items of a script's list that a cell keeps when the trace is laid out for people.
pub(crate) const MAX_ITEMS_FOR_PEOPLE: usize = 12;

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
        self.trace_with_limit(options, MAX_ITEMS, &mut visit)
    }

    /// Runs a trace in which a script's lists are cut short after `max_items`.
    fn trace_with_limit(
        &self,
        options: &TraceOptions,
        max_items: usize,
        visit: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        let cancel = options.render.cancel_token();
        let mut select = |lines| options.selects(&lines);
        let mut tracer = Tracer::new(self.source(), &cancel, &mut select, visit);
        let selected = self.select_script_tables(options);
        let is_done =
            match selected.map_err(|error| Report::new(self.source().clone(), vec![error]))? {
                Some((script, selection)) => {
                    let mut tabulator = Tabulator::new(tracer, &script, selection, max_items);
                    let target = RunTarget::Monitor(&mut tabulator, None);
                    script.run_on(&options.render, &cancel, target, &mut |_| {})?;
                    tabulator.is_done()
                }
                None => {
                    self.run(&options.render, &cancel, &mut tracer, &mut |_| {})?;
                    tracer.recorder.is_done
                }
            };
        if cancel.is_cancelled_on_request() && !is_done {
            Err(self.cancellation_report(&cancel))
        } else {
            Ok(())
        }
    }

    /// Returns the instrumented script and the selection that a `Tabulator` needs, or `None` if the
    /// trace has no tables of the script's own.
    pub(crate) fn select_script_tables(
        &self,
        options: &TraceOptions,
    ) -> Result<Option<(Self, Selection)>, Diagnostic> {
        if options.subject == Subject::Algorithms {
            return Ok(None);
        }
        let instrumented = self.instrumented();
        Ok(Selection::new(&instrumented, options)?.map(|selection| (instrumented, selection)))
    }
}

impl TraceOptions {
    pub(crate) fn place(&self) -> Option<FileLine> {
        self.line.map(|line| FileLine { file: self.file, line })
    }

    /// Returns whether to trace a built-in algorithm whose statement is on these lines.
    pub(crate) fn selects(&self, lines: &RangeInclusive<FileLine>) -> bool {
        self.subject != Subject::Variables && self.place().is_none_or(|line| lines.contains(&line))
    }
}
