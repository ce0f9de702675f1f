//! `scan trace`.

mod csv;
mod grid;
mod json;
mod latex;
mod markdown;
mod printer;
mod table;
mod tabular;

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::ops::{ControlFlow, RangeInclusive};

use super::input::OneScript;
use super::options::{Timeout, frame_number};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, console};
use crate::base::halt::Halt;
use crate::inspect::trace::Tracer;
use crate::lang::source::Source;
use printer::{Output, Printer};
use tabular::Tabular;

const EXAMPLES: &str = "\
Examples:
  scan trace -e 'line (1,1) to (8,5)'                     Bresenham's decision table
  scan trace -e 'circle (0,0) radius 10' --format latex   A table for a report
  scan trace house.scan --line 7                          One statement of a script";

/// For output that goes to a file or a pipe.
const ASSUMED_COLUMNS: usize = 80;
/// How many other lines are offered when the chosen one has nothing to show.
const MOST_OTHER_LINES: usize = 8;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    script: OneScript,
    /// Trace only the statements on this line
    #[arg(long, value_name = "N", value_parser = line_number, allow_negative_numbers = true)]
    line: Option<usize>,
    /// How to print it
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Format,
    /// Trace this frame of an animation, counting from 0 [default: 0]
    #[arg(long, value_name = "N", value_parser = frame_number, allow_negative_numbers = true)]
    frame: Option<u32>,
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
    fn printer(self) -> Box<dyn Printer> {
        match self {
            Self::Table => Box::new(Tabular::new(table::Terminal {
                columns: console::terminal_width().unwrap_or(ASSUMED_COLUMNS),
                colored: console::stdout_is_colored(),
            })),
            Self::Csv => Box::new(csv::Csv::default()),
            Self::Markdown => Box::new(Tabular::new(markdown::Markdown)),
            Self::Latex => Box::new(Tabular::new(latex::Latex)),
            Self::Json => Box::new(json::Json::default()),
        }
    }
}

fn line_number(text: &str) -> Result<usize, &'static str> {
    text.parse().map(NonZeroUsize::get).map_err(|_| "give a line's number; the first line is 1")
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let source = args.script.into_input().read()?;
    let mut runner = Runner::new(source.clone(), args.timeout, Stream::Stderr)?;
    let frame = args.frame.unwrap_or(0);
    runner.require_frame(frame)?;

    let options = args.timeout.options(frame);
    let halt = options.halt();
    let out = &mut BufWriter::with_capacity(1 << 16, OffTheClock(&halt));
    let printer = args.format.printer();
    let mut output = Output { printer, source: &source, out, grid: None, is_empty: true };
    let (mut other_lines, mut written) = (BTreeSet::new(), Ok(()));
    let mut select = |lines: RangeInclusive<usize>| {
        let is_wanted = args.line.is_none_or(|line| lines.contains(&line));
        if !is_wanted && other_lines.len() < MOST_OTHER_LINES {
            other_lines.insert(*lines.start());
        }
        is_wanted
    };
    let mut print = |event| {
        written = output.print(event);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let ran =
        runner.run(&options, &halt, &mut Tracer::new(&source, &halt, &mut select, &mut print));
    let written = written.and_then(|()| output.close());
    ran?;
    written.map_err(|error| Failure::writing_stdout(&error))?;

    runner.show_warnings();
    if args.frame.is_none() && runner.frame_count() > 1 {
        console::write_stderr(&console::note("this is frame 0; `--frame N` chooses another"));
    }
    match args.line {
        Some(line) if output.is_empty => {
            return Err(nothing_on(line, &source, &other_lines));
        }
        None if output.is_empty => {
            console::write_stderr(&console::note("this script ran no algorithm that has steps"));
        }
        _ => {}
    }
    Ok(())
}

fn nothing_on(line: usize, source: &Source, others: &BTreeSet<usize>) -> Failure {
    let (name, last) = (source.name(), source.line_of(source.text().trim_end().len()));
    let failure = Failure::new(if line > last {
        format!("there is nothing to trace on line {line}: `{name}` ends at line {last}")
    } else {
        format!("there is nothing to trace on line {line} of `{name}`: no algorithm ran there")
    });
    let others: Vec<String> = others.iter().map(usize::to_string).collect();
    match &others[..] {
        [] => failure,
        [only] => failure.with_hint(format!("try line {only}")),
        [most @ .., last] => failure.with_hint(format!("try line {} or {last}", most.join(", "))),
    }
}

/// Standard output, where waiting for a reader such as `less` uses up none of the time limit.
struct OffTheClock<'a>(&'a Halt);

impl Write for OffTheClock<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.off_the_clock(|| io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
