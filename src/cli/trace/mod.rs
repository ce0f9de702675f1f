//! `scan trace`.

mod blank;
mod csv;
mod grid;
mod json;
mod latex;
mod line;
mod markdown;
mod pixels;
mod printer;
mod table;
mod tabular;

use std::collections::BTreeSet;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::{ControlFlow, RangeInclusive};
use std::time::{Duration, Instant};

use super::input::OneScript;
use super::options::{Overrides, Timeout, frame_number};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, console};
use crate::base::halt::Halt;
use crate::inspect::{Subject, TraceOptions};
use crate::lang::bytecode::debug_info::Routine;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::trace::tabulator::Tabulator;
use crate::trace::{MAX_ITEMS, Tracer};
use line::{ChosenLine, MAX_OTHER_LINES, either};
use pixels::{FOR_PEOPLE, FOR_SPREADSHEETS, WithPixels};
use printer::{Output, Printer};
use tabular::{Markup, Tabular};

const EXAMPLES: &str = "\
Examples:
  scan trace -e \"line (1,1) to (8,5)\"                     Bresenham's decision table
  scan trace -e \"circle (0,0) radius 10\" --format latex   A table for a report
  scan trace house.scan --line 7                          One statement of a script
  scan trace mine.scan --variables --show \"p,x,y\"         A dry run of your own loop
  scan trace sheet.scan --blank --format latex            A worksheet, without the answers";

/// For output that goes to a file or a pipe.
const ASSUMED_COLUMNS: usize = 80;
/// The items of a script's list that a table for people shows.
const ITEMS_FOR_PEOPLE: usize = 12;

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
    /// Trace only the statements, the loop or the function on this line; lines.scan:7 is in a used file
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
    fn printer(self, source: &Source, is_blank: bool) -> Box<dyn Printer> {
        let question = is_blank.then(|| source.files().map(|(file, _)| file.clone()).collect());
        let names = source.files().map(|(file, _)| file.name().to_owned());
        let files = names.filter(|_| source.file(1).is_some()).collect();
        match self {
            Self::Table => for_people(
                question,
                table::Terminal {
                    columns: console::terminal_width().unwrap_or(ASSUMED_COLUMNS),
                    colored: console::stdout_is_colored(),
                },
            ),
            Self::Csv => Box::new(WithPixels::new(csv::Csv::new(files), FOR_SPREADSHEETS)),
            Self::Markdown => for_people(question, markdown::Markdown),
            Self::Latex => for_people(question, latex::Latex::new(is_blank)),
            Self::Json => Box::new(json::Json::new(files)),
        }
    }

    fn is_for_people(self) -> bool {
        !matches!(self, Self::Csv | Self::Json)
    }
}

/// With the script's files as its `question`, it prints a worksheet.
fn for_people(question: Option<Vec<Source>>, markup: impl Markup + 'static) -> Box<dyn Printer> {
    Box::new(WithPixels::new(Tabular::new(markup, question), FOR_PEOPLE))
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
    let printed = if args.blank { Stream::Nowhere } else { Stream::Stderr };
    let source = args.script.into_input().read(&args.overrides.access)?;
    let mut runner = Runner::new(source, &args.overrides, args.timeout, printed)?;
    let source = runner.source().clone();
    let place = args.line.map(|line| line.among(&source)).transpose()?;
    let frame = args.frame.unwrap_or(0);
    runner.require_frame(frame)?;

    let subject = match args.variables || !args.show.is_empty() {
        true => Subject::Variables,
        false if args.format.is_for_people() => Subject::Both,
        false => Subject::Algorithms,
    };
    let render = args.timeout.options(frame);
    let (line, file) = (place.map(|it| it.line), place.map_or(0, |it| it.file));
    let options = TraceOptions { render, line, file, subject, show: args.show };
    let own_tables = runner.script.own_tables(&options).map_err(|error| {
        Failure::new(error.message()).with_hint(error.hint().unwrap_or_default())
    })?;

    let halt = options.render.halt();
    let out =
        &mut BufWriter::with_capacity(1 << 16, Stdout { halt: &halt, overtime: Duration::ZERO });
    let printer = args.format.printer(&source, args.blank);
    let mut output =
        Output { printer, source: &source, out, grid: None, after: None, is_empty: true };
    let (mut other_lines, mut inner_lines, mut written) =
        (BTreeSet::new(), BTreeSet::new(), Ok(()));
    let mut select = |lines: RangeInclusive<FileLine>| {
        let is_wanted = options.selects(&lines);
        if !is_wanted && other_lines.len() < MAX_OTHER_LINES {
            other_lines.insert(*lines.start());
        }
        is_wanted
    };
    let mut print = |event| {
        written = output.print(event);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let mut tracer = Tracer::new(&source, &halt, &mut select, &mut print);
    let has_own_tables = own_tables.is_some();
    let ran = match own_tables {
        Some((marked, choice)) => {
            let most = if args.format.is_for_people() { ITEMS_FOR_PEOPLE } else { MAX_ITEMS };
            let mut tabulator = Tabulator::new(tracer, &marked, choice, most);
            let ran = runner.run_marked(&marked, &options.render, &halt, &mut tabulator);
            inner_lines = tabulator.inner_lines;
            ran
        }
        None => runner.run(&options.render, &halt, &mut tracer),
    };
    let written = written.and_then(|()| output.close());
    ran?;
    written.map_err(|error| Failure::writing_stdout(&error))?;

    runner.show_warnings();
    if args.frame.is_none() && runner.frame_count() > 1 {
        console::write_stderr(&console::note("this is frame 0; `--frame N` chooses another"));
    }
    let note = match place {
        Some(FileLine { file, line }) if output.is_empty && has_own_tables => {
            let name = source.file(file).unwrap_or(&source).name();
            return Err(Failure::new(format!("there is nothing to trace on line {line} of `{name}`: it did not run, or ran no loop"))
                .with_hint("without `--line`, the outermost loops and functions are traced"));
        }
        Some(line) if output.is_empty => {
            return Err(nothing_on(line, &runner.script, &other_lines));
        }
        None if output.is_empty && subject == Subject::Variables => {
            Some("this script ran no loop or recursive function".to_owned())
        }
        None if subject == Subject::Both && !has_own_tables && has_working(&runner.script) => Some(
            "for the tables of the script's own loops and calls, give `--variables`".to_owned(),
        ),
        None if output.is_empty => Some("this script ran no algorithm that has steps".to_owned()),
        None if args.format.is_for_people() => either(&inner_lines, &source)
            .map(|lines| format!("for the working inside these rows, give `--line` {lines}")),
        _ => None,
    };
    note.into_iter().for_each(|note| console::write_stderr(&console::note(&note)));
    Ok(())
}

/// Whether a function recurses, or a loop changes a variable.
fn has_working(script: &Script) -> bool {
    let marked = script.instrumented();
    let outline = marked.debug_info();
    outline.routines.iter().enumerate().any(|(id, routine)| match routine.name {
        Some(_) => outline.is_recursive(id),
        None => !outline.effects(id).changes.is_empty(),
    })
}

fn nothing_on(place: FileLine, script: &Script, others: &BTreeSet<FileLine>) -> Failure {
    let source = script.source();
    let (file, line) = (source.file(place.file).unwrap_or(source), place.line);
    let (name, last) = (file.name(), file.line_of(file.text().trim_end().len()));
    let failure = Failure::new(if line > last {
        format!("there is nothing to trace on line {line}: `{name}` ends at line {last}")
    } else {
        format!("there is nothing to trace on line {line} of `{name}`: no algorithm ran there")
    });
    let starts_here = |routine: &Routine| source.line_at(routine.span.range().start) == place;
    match either(others, source) {
        _ if script.instrumented().debug_info().routines.iter().any(starts_here) => {
            failure.with_hint("`--variables` traces the loop or function there")
        }
        Some(lines) => failure.with_hint(format!("try line {lines}")),
        None => failure,
    }
}

/// Standard output, where waiting for a reader such as `less` uses up none of the time limit.
struct Stdout<'a> {
    halt: &'a Halt,
    /// How long a terminal has taken since the time ran out.
    overtime: Duration,
}

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// Rows that were held back are still worth showing, unless the terminal is slow.
        const MAX_OVERTIME: Duration = Duration::from_millis(250);
        let mut stdout = io::stdout();
        if !stdout.is_terminal() {
            return self.halt.with_timer_paused(|| stdout.write(bytes));
        }
        if self.overtime > MAX_OVERTIME {
            return Ok(bytes.len());
        }
        // Whole lines, so that the error starts on one of its own.
        let end = bytes.iter().skip(2000).position(|&byte| byte == b'\n');
        let (start, part) = (Instant::now(), end.map_or(bytes, |end| &bytes[..=2000 + end]));
        stdout.write_all(part)?;
        if self.halt.exceeded().is_some() && part.ends_with(b"\n") {
            self.overtime += start.elapsed();
        }
        Ok(part.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
