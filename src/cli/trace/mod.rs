//! `scan trace`: its flags and its output. `crate::trace` makes the trace.

mod advice;
mod line;
mod stdout;

use std::io::{BufWriter, Write};
use std::ops::ControlFlow;

use super::input::OneScript;
use super::options::{Overrides, Timeout, frame_number};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, console};
use crate::lang::source::Source;
use crate::trace::write::{Csv, Json, Latex, Markdown, Markup, Terminal, TraceWriter, document};
use crate::trace::{Purpose, Subject, Trace, TraceOptions};
use line::ChosenLine;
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
    /// Tabulate the script's own loops and functions: their variables and pixels in each iteration
    #[arg(long)]
    variables: bool,
    /// The variables to give columns, such as p,x,y. Implies --variables
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = variable_name)]
    show: Vec<String>,
    /// Trace only the statements, the loop or the function on this line; lines.scan:7 is in an
    /// imported file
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

    fn purpose(self) -> Purpose {
        if matches!(self, Self::Csv | Self::Json) { Purpose::Data } else { Purpose::Display }
    }
}

fn variable_name(text: &str) -> Result<String, &'static str> {
    let name = Some(text.trim()).filter(|name| !name.is_empty());
    name.map(str::to_owned).ok_or("give names with commas between them, as in `--show p,x,y`")
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let purpose = args.format.purpose();
    if args.blank && purpose == Purpose::Data {
        return Err(Failure::new("`--blank` makes a worksheet, which CSV and JSON cannot hold")
            .with_hint("use `--format table`, `markdown` or `latex`"));
    }
    // What a script prints is often the answer.
    let print_stream = if args.blank { Stream::Discarded } else { Stream::Stderr };
    let source = args.script.into_input().read(&args.overrides.access)?;
    let mut runner = Runner::new(source, &args.overrides, args.timeout, print_stream)?;
    let script = runner.script.clone();
    let line = args.line.map(|line| line.resolve(script.source())).transpose()?;
    let frame = args.frame.unwrap_or(0);
    runner.require_frame(frame)?;

    let subject = match purpose {
        _ if args.variables || !args.show.is_empty() => Subject::Variables,
        Purpose::Display => Subject::Both,
        Purpose::Data => Subject::Algorithms,
    };
    let options = TraceOptions {
        render: args.timeout.options(frame),
        line: line.map(|line| line.line),
        file: line.map_or(0, |line| line.file),
        subject,
        show: args.show,
    };
    let mut trace = Trace::new(&script, &options, purpose).map_err(|error| {
        Failure::new(error.message()).with_hint(error.hint().unwrap_or_default())
    })?;

    let cancel = options.render.cancel_token();
    let mut out = BufWriter::with_capacity(1 << 16, Stdout::new(&cancel));
    let mut writer = args.format.writer(script.source(), args.blank, &mut out);
    let mut write_result = Ok(());
    let run_result = runner.run_with(&options.render, &cancel, |print| {
        trace.run(&cancel, print, &mut |event| {
            write_result = writer.write(event);
            if write_result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    });
    let write_result = write_result.and_then(|()| writer.finish());
    run_result?;
    write_result.map_err(|error| Failure::writing_stdout(&error))?;

    runner.show_warnings();
    if args.frame.is_none() && runner.frame_count() > 1 {
        console::write_stderr(&console::note("this is frame 0; `--frame N` chooses another"));
    }
    if let Some(note) = advice::after(&trace, &script)? {
        console::write_stderr(&console::note(&note));
    }
    Ok(())
}
