//! `scan trace`: its flags and its output. `crate::trace` makes the trace.

mod advice;
mod format;
mod line;
mod stdout;

use std::io::{BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::access::files_read;
use super::destination::Destination;
use super::input::OneScript;
use super::options::{Overrides, Timeout, frame_number};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, atomic, console};
use crate::lang::script::Script;
use crate::trace::write::{
    Csv, Html, Json, Latex, Markdown, Markup, Terminal, TraceWriter, document, worksheet_listing,
};
use crate::trace::{Purpose, Subject, Trace, TraceOptions};
use format::Format;
use line::ChosenLine;
use stdout::Stdout;

const EXAMPLES: &str = "\
Examples:
  scan trace -e \"line (1,1) to (8,5)\"                     Bresenham's decision table
  scan trace -e \"circle (0,0) radius 10\" --format latex   A table for a report
  scan trace house.scan --line 7                          One statement of a script
  scan trace mine.scan --variables --show \"p,x,y\"         A dry run of your own loop
  scan trace sheet.scan --blank -o sheet.html             A worksheet, without the answers";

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
    #[command(flatten)]
    output: OutputArgs,
    /// Trace this frame of an animation, counting from 0 [default: 0]
    #[arg(long, value_name = "N", value_parser = frame_number, allow_negative_numbers = true)]
    frame: Option<u32>,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

/// The options that say where and how to write a trace.
#[derive(clap::Args)]
struct OutputArgs {
    /// Leave the answers out, for a worksheet
    #[arg(long)]
    blank: bool,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How to write it [default: by the ending of the file's name, or else table]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write CSV that a spreadsheet opens rightly, with a byte-order mark and outcodes as text
    #[arg(long)]
    spreadsheet: bool,
}

impl OutputArgs {
    fn destination(&self) -> Destination {
        self.output.as_deref().map_or(Destination::Stdout, Destination::from_path)
    }

    /// Returns the format to write. Fails if it does not suit the other options.
    fn format(&self) -> Result<Format, Failure> {
        let format = match (self.format, self.output.as_deref().and_then(Path::extension)) {
            (Some(format), _) => format,
            (None, Some(extension)) => Format::of_extension(extension)?,
            (None, None) if self.spreadsheet => Format::Csv,
            (None, None) => Format::Table,
        };
        if self.spreadsheet && format != Format::Csv {
            return Err(Failure::usage("`--spreadsheet` is only for `--format csv`"));
        }
        if self.blank && format.purpose() == Purpose::Data {
            return Err(Failure::new(
                "`--blank` makes a worksheet, which CSV and JSON cannot hold",
            )
            .with_hint("use `--format html`, `table`, `markdown` or `latex`"));
        }
        Ok(format)
    }

    fn writer<'a>(
        &self,
        format: Format,
        script: &'a Script,
        listing: Option<Vec<String>>,
        out: &'a mut dyn Write,
    ) -> Box<dyn TraceWriter + 'a> {
        let is_stdout = self.destination() == Destination::Stdout;
        let markup: Box<dyn Markup> = match format {
            Format::Csv => return Box::new(Csv::new(script.source(), self.spreadsheet, out)),
            Format::Json => return Box::new(Json::new(script.source(), out)),
            Format::Markdown => Box::new(Markdown),
            Format::Latex => Box::new(Latex::new(self.blank)),
            Format::Html => Box::new(Html::new(script, self.blank)),
            Format::Table => Box::new(Terminal {
                columns: console::terminal_width().filter(|_| is_stdout).unwrap_or(ASSUMED_COLUMNS),
                colored: is_stdout && console::stdout_is_colored(),
            }),
        };
        Box::new(document(markup, script.source(), listing, out))
    }
}

fn variable_name(text: &str) -> Result<String, &'static str> {
    let name = Some(text.trim()).filter(|name| !name.is_empty());
    name.map(str::to_owned).ok_or("give names with commas between them, as in `--show p,x,y`")
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let input = args.script.into_input();
    let destination = args.output.destination();
    destination.refuse_overwriting(&args.overrides.real_paths(std::slice::from_ref(&input)))?;
    let format = args.output.format()?;
    let purpose = format.purpose();
    // What a script prints is often the answer.
    let print_stream = if args.output.blank { Stream::Discarded } else { Stream::Stderr };
    let source = input.read(&args.overrides.access)?;
    let mut runner = Runner::new(source, &args.overrides, args.timeout, print_stream)?;
    if destination != Destination::Stdout {
        runner = runner.ignore_closed_pipe();
    }
    let script = runner.script.clone();
    args.overrides.note_missing_input(&script);
    let line = args.line.map(|line| line.resolve(script.source())).transpose()?;
    let frame = args.frame.unwrap_or(0);
    runner.require_frame(frame)?;

    let subject = match purpose {
        _ if args.variables || !args.show.is_empty() => Subject::Variables,
        Purpose::Display | Purpose::Question => Subject::Both,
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

    let listing = args.output.blank.then(|| worksheet_listing(&trace, &script, true));

    let cancel = options.render.cancel_token();
    // Any failure in here leaves a file as it was.
    let write_trace = |out: &mut dyn Write| {
        let mut writer = args.output.writer(format, &script, listing, out);
        let mut write_result = Ok(());
        let run_result = runner.run_with(&options.render, &cancel, |print| {
            trace.run(&cancel, print, &mut |event| {
                write_result = writer.write(event);
                if write_result.is_ok() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })
        });
        let write_result = write_result.and_then(|()| writer.finish());
        run_result?;
        write_result.map_err(|error| destination.failure(error))?;
        destination.refuse_overwriting(&files_read(script.source()))?;

        runner.show_warnings();
        if args.frame.is_none() && runner.frame_count() > 1 {
            console::write_stderr(&console::note("this is frame 0; `--frame N` chooses another"));
        }
        if let Some(note) = advice::after(&trace, &script)? {
            console::write_stderr(&console::note(&note));
        }
        Ok(())
    };
    match &destination {
        Destination::File(path) => atomic::write(path, write_trace),
        Destination::Stdout => {
            write_trace(&mut BufWriter::with_capacity(1 << 16, Stdout::new(&cancel)))
        }
    }
}
