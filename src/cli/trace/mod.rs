//! `scan trace`: its flags, and the advice that follows a trace. `crate::trace` does the rest.

mod line;
mod stdout;

use std::collections::BTreeSet;
use std::io::{BufWriter, Write};
use std::ops::{ControlFlow, RangeInclusive};

use super::input::OneScript;
use super::options::{Overrides, Timeout, frame_number};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, console};
use crate::inspect::{Event, Subject, TraceOptions};
use crate::lang::bytecode::debug_info::Routine;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::trace::variables::Tabulator;
use crate::trace::write::{Csv, Json, Latex, Markdown, Markup, Terminal, TraceWriter, document};
use crate::trace::{MAX_ITEMS, MAX_ITEMS_FOR_PEOPLE, Tracer};
use line::{ChosenLine, MAX_OTHER_LINES, list_lines};
use stdout::Stdout;

const EXAMPLES: &str = "\
Examples:
  scan trace -e \"line (1,1) to (8,5)\"                     Bresenham's decision table
  scan trace -e \"circle (0,0) radius 10\" --format latex   A table for a report
  scan trace house.scan --line 7                          One statement of a script
  scan trace mine.scan --variables --show \"p,x,y\"         A dry run of your own loop
  scan trace sheet.scan --blank --format latex            A worksheet, without the answers";

/// The width of output that goes to a file or a pipe.
const ASSUMED_COLUMNS: usize = 80;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    script: OneScript,
    /// Tabulate the script's own loops and functions: their variables and pixels, turn by turn
    #[arg(long)]
    variables: bool,
    /// The variables to give columns, such as p,x,y. Implies --variables
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = variable_name)]
    show: Vec<String>,
    /// Trace only the statements, the loop or the function on this line; lines.scan:7 is in a used
    /// file
    #[arg(long, value_name = "N", value_parser = ChosenLine::parse, allow_negative_numbers = true)]
    line: Option<ChosenLine>,
    /// Leave the answers out, for a worksheet
    #[arg(long)]
    blank: bool,
    /// How to print it
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Format,
    /// Trace this frame of an animation, counting from 0 [default: 0]
    #[arg(long, value_name = "N", value_parser = frame_number, allow_negative_numbers = true)]
    frame: Option<u32>,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Markdown,
    Latex,
    Json,
}

impl Format {
    fn writer<'a>(
        self,
        source: &'a Source,
        is_worksheet: bool,
        out: &'a mut dyn Write,
    ) -> Box<dyn TraceWriter + 'a> {
        let markup: Box<dyn Markup> = match self {
            Self::Csv => return Box::new(Csv::new(source, out)),
            Self::Json => return Box::new(Json::new(source, out)),
            Self::Markdown => Box::new(Markdown),
            Self::Latex => Box::new(Latex::new(is_worksheet)),
            Self::Table => Box::new(Terminal {
                columns: console::terminal_width().unwrap_or(ASSUMED_COLUMNS),
                colored: console::stdout_is_colored(),
            }),
        };
        Box::new(document(markup, source, is_worksheet, out))
    }

    fn is_for_people(self) -> bool {
        !matches!(self, Self::Csv | Self::Json)
    }
}

fn variable_name(text: &str) -> Result<String, &'static str> {
    let name = Some(text.trim()).filter(|name| !name.is_empty());
    name.map(str::to_owned).ok_or("give names with commas between them, as in `--show p,x,y`")
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if args.blank && !args.format.is_for_people() {
        return Err(Failure::new("`--blank` makes a worksheet, which CSV and JSON cannot hold")
            .with_hint("use `--format table`, `markdown` or `latex`"));
    }
    // What a script prints is often the answer.
    let printed = if args.blank { Stream::Discarded } else { Stream::Stderr };
    let source = args.script.into_input().read(&args.overrides.access)?;
    let mut runner = Runner::new(source, &args.overrides, args.timeout, printed)?;
    let source = runner.source().clone();
    let place = args.line.map(|line| line.resolve(&source)).transpose()?;
    let frame = args.frame.unwrap_or(0);
    runner.require_frame(frame)?;

    let subject = match args.variables || !args.show.is_empty() {
        true => Subject::Variables,
        false if args.format.is_for_people() => Subject::Both,
        false => Subject::Algorithms,
    };
    let render = args.timeout.options(frame);
    let line = place.map(|place| place.line);
    let file = place.map_or(0, |place| place.file);
    let options = TraceOptions { render, line, file, subject, show: args.show };
    let script_tables = runner.script.select_script_tables(&options).map_err(|error| {
        Failure::new(error.message()).with_hint(error.hint().unwrap_or_default())
    })?;

    let cancel = options.render.cancel_token();
    let mut out = BufWriter::with_capacity(1 << 16, Stdout::new(&cancel));
    let mut writer = args.format.writer(&source, args.blank, &mut out);
    let mut other_lines = BTreeSet::new();
    let mut inner_lines = BTreeSet::new();
    let mut is_empty = true;
    let mut written = Ok(());
    let mut select = |lines: RangeInclusive<FileLine>| {
        let is_wanted = options.selects(&lines);
        if !is_wanted && other_lines.len() < MAX_OTHER_LINES {
            other_lines.insert(*lines.start());
        }
        is_wanted
    };
    let mut print = |event| {
        is_empty &= !matches!(event, Event::Table(_));
        written = writer.write(event);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let mut tracer = Tracer::new(&source, &cancel, &mut select, &mut print);
    let has_script_tables = script_tables.is_some();
    let ran = match script_tables {
        Some((instrumented, selection)) => {
            let max_items =
                if args.format.is_for_people() { MAX_ITEMS_FOR_PEOPLE } else { MAX_ITEMS };
            let mut tabulator = Tabulator::new(tracer, &instrumented, selection, max_items);
            let ran =
                runner.run_instrumented(&instrumented, &options.render, &cancel, &mut tabulator);
            inner_lines = tabulator.inner_lines;
            ran
        }
        None => runner.run(&options.render, &cancel, &mut tracer),
    };
    let written = written.and_then(|()| writer.finish());
    drop(writer);
    let written = written.and_then(|()| out.flush());
    ran?;
    written.map_err(|error| Failure::writing_stdout(&error))?;

    runner.show_warnings();
    if args.frame.is_none() && runner.frame_count() > 1 {
        console::write_stderr(&console::note("this is frame 0; `--frame N` chooses another"));
    }
    let note = match place {
        Some(FileLine { file, line }) if is_empty && has_script_tables => {
            let name = source.file(file).unwrap_or(&source).name();
            return Err(Failure::new(format!("there is nothing to trace on line {line} of `{name}`: it did not run, or ran no loop"))
                .with_hint("without `--line`, the outermost loops and functions are traced"));
        }
        Some(line) if is_empty => {
            return Err(nothing_to_trace(line, &runner.script, &other_lines));
        }
        None if is_empty && subject == Subject::Variables => {
            Some("this script ran no loop or recursive function".to_owned())
        }
        None if subject == Subject::Both
            && !has_script_tables
            && has_loop_to_trace(&runner.script) =>
        {
            Some(
                "for the tables of the script's own loops and calls, give `--variables`".to_owned(),
            )
        }
        None if is_empty => Some("this script ran no algorithm that has steps".to_owned()),
        None if args.format.is_for_people() => list_lines(&inner_lines, &source)
            .map(|lines| format!("for the working inside these rows, give `--line` {lines}")),
        _ => None,
    };
    if let Some(note) = note {
        console::write_stderr(&console::note(&note));
    }
    Ok(())
}

/// Returns whether a script has a recursive function, or a loop that changes a variable.
fn has_loop_to_trace(script: &Script) -> bool {
    let instrumented = script.instrumented();
    let debug_info = instrumented.debug_info();
    debug_info.routines.iter().enumerate().any(|(id, routine)| match routine.name {
        Some(_) => debug_info.is_recursive(id),
        None => !debug_info.effects(id).changes.is_empty(),
    })
}

fn nothing_to_trace(place: FileLine, script: &Script, others: &BTreeSet<FileLine>) -> Failure {
    let source = script.source();
    let file = source.file(place.file).unwrap_or(source);
    let line = place.line;
    let name = file.name();
    let last = file.line_of(file.text().trim_end().len());
    let failure = Failure::new(if line > last {
        format!("there is nothing to trace on line {line}: `{name}` ends at line {last}")
    } else {
        format!("there is nothing to trace on line {line} of `{name}`: no algorithm ran there")
    });
    let starts_here = |routine: &Routine| source.line_at(routine.span.range().start) == place;
    match list_lines(others, source) {
        _ if script.instrumented().debug_info().routines.iter().any(starts_here) => {
            failure.with_hint("`--variables` traces the loop or function there")
        }
        Some(lines) => failure.with_hint(format!("try line {lines}")),
        None => failure,
    }
}
