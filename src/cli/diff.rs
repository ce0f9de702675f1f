//! `scan diff`.

use std::path::PathBuf;

use clap::{ArgMatches, FromArgMatches};

use super::access::files_read;
use super::compare::findings::Findings;
use super::compare::subject::Subject;
use super::compare::{self, Rules, Side};
use super::console;
use super::destination::Destination;
use super::input::{Input, real_paths};
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, progress};
use crate::export::Settings;
use crate::grading::compare::panels::side_by_side;
use crate::lang::diagnostic::counted;

const ONLY_TIES: &str = "these are only ties, where a line passes exactly between two pixels. \
    `--ties` accepts either pixel, and `direction given` makes a line start at its first point";
const UPSIDE_DOWN: &str = "one is the other upside down; `origin` says which way a script's y runs";

const EXAMPLES: &str = "\
A picture may be PNG, GIF, BMP, TGA, Netpbm or Scan's txt. A list of pixels has one `x y`, `x,y` or
`(x, y)` to a line.

Examples:
  scan diff mine.scan builtin.scan             Check your own algorithm against Scan's
  scan diff house.scan house.png -o diff.png   Also draw both, and the difference
  scan diff line.scan out.ppm --shape --ties   Ignore colours, and accept either pixel of a tie
  python line.py | scan diff line.scan -       Check the pixels that a program prints
  scan diff -e \"line (0,0) to (8,4)\" -e \"line (0,0) to (8,4) using midpoint\"";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "scan diff [OPTIONS] <A> <B>")]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write A, the difference and B side by side, to a file or to - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Compare only which pixels differ from the background
    #[arg(long)]
    shape: bool,
    /// Accept either pixel where a line passes exactly between two
    #[arg(long)]
    ties: bool,
    /// How to report
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// For programs
    Json,
}

/// Files and `-e` scripts in the order given, which derived arguments would lose.
struct Inputs(Vec<Input>);

impl clap::Args for Inputs {
    fn augment_args(command: clap::Command) -> clap::Command {
        let many = |name| clap::Arg::new(name).action(clap::ArgAction::Append);
        let files = many("files").value_name("A B").value_parser(clap::value_parser!(PathBuf));
        let texts = many("texts").short('e').value_name("TEXT").allow_hyphen_values(true);
        command
            .arg(files.help("Each a script, a picture, a list of pixels, or - for standard input"))
            .arg(texts.help("A script itself, in place of A or B"))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Inputs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |name| matches.indices_of(name).into_iter().flatten();
        let files = matches.get_many("files").into_iter().flatten().cloned().map(Input::from_path);
        let texts = matches.get_many("texts").into_iter().flatten().cloned().map(Input::Text);
        let mut all: Vec<_> =
            places("files").zip(files).chain(places("texts").zip(texts)).collect();
        all.sort_by_key(|&(place, _)| place);
        Ok(Self(all.into_iter().map(|(_, input)| input).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|inputs| *self = inputs)
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let inputs: [Input; 2] = args.inputs.0.try_into().map_err(|inputs: Vec<_>| {
        Failure::usage(format!("`scan diff` compares two things, but got {}", inputs.len()))
            .with_hint("give two scripts or pictures, as in `scan diff mine.scan builtin.scan`")
    })?;
    if inputs == [Input::Stdin, Input::Stdin] {
        return Err(Failure::usage("only one of the two can come from standard input"));
    }
    let destination = args.output.as_deref().map(Destination::from_path);
    if let Some(destination) = &destination {
        destination.spare(&real_paths(&inputs))?;
        destination.accept(destination.format()?)?;
    }
    let told = destination.as_ref().map_or(Stream::Stdout, Destination::print_stream);
    if args.format == Format::Json && told != Stream::Stdout {
        return Err(Failure::usage("standard output cannot carry both JSON and a picture")
            .with_hint("give `-o` a file"));
    }
    let print = if args.format == Format::Json { Stream::Stderr } else { told };
    let mut names = inputs.each_ref().map(Input::name);
    if names[0] == names[1] {
        names = ["A", "B"].map(String::from);
    }
    let names = names.each_ref().map(String::as_str);

    let bar = progress::start(1);
    let mut runners = [None, None];
    let [first, second] = &mut runners;
    let mut scripts = Vec::new();
    let mut open = |input: &Input, runner| {
        let start = |script| Runner::of(script, args.timeout, print);
        let subject = Subject::read(input, &args.overrides.access)?.with(&args.overrides)?;
        if let Subject::Script(script) = &subject {
            scripts.push(script.clone());
        }
        Side::of(subject, input.name().as_ref(), runner, start)
    };
    let mut sides = [open(&inputs[0], first)?, open(&inputs[1], second)?];
    args.overrides.require_known(&scripts)?;
    let panels = destination.as_ref().map(|_| names);
    let rules = Rules { by_shape: args.shape, ties_of: &[0, 1], accepts_ties: args.ties, panels };
    let mut findings = compare::compare(&mut sides, rules)?;
    if let Some(destination) = &destination {
        scripts.iter().try_for_each(|script| destination.spare(&files_read(script.source())))?;
    }
    let alike =
        |names| side_by_side(sides.each_ref().map(Side::picture), names, (0, 0), &|_| false);
    let panels = findings.panels.take().map(Ok).or_else(|| panels.map(alike)).transpose()?;
    drop((sides, bar));
    runners.iter_mut().flatten().for_each(Runner::show_warnings);

    let verdict = match args.format {
        Format::Json => console::escape_controls(findings.json(names).to_string()),
        Format::Text if findings.is_same() => sameness(&findings),
        Format::Text => findings.lines(names).join("\n"),
    } + "\n";
    match told {
        Stream::Stdout => console::write_verdict(&verdict)?,
        _ => console::write_stderr(&verdict),
    }
    if findings.has_only_ties() {
        console::write_stderr(&console::note(ONLY_TIES));
    } else if findings.pixels.as_ref().is_some_and(|pixels| pixels.is_upside_down) {
        console::write_stderr(&console::note(UPSIDE_DOWN));
    }
    if let Some((destination, panels)) = destination.zip(panels) {
        let format = destination.format()?;
        let settings = Settings { name: "diff", ..Settings::PLAIN };
        let written = destination.write(|out| {
            format.write(&panels, settings, out).map_err(|error| destination.failure(error))
        });
        if !matches!(written, Err(Failure::ClosedPipe)) {
            written?;
        }
    }
    if findings.is_same() { Ok(()) } else { Err(Failure::Shown(1)) }
}

fn sameness(findings: &Findings) -> String {
    let (width, height) = findings.sizes[0];
    let frames = match findings.lengths[0] {
        1 => String::new(),
        frames => format!("{} of ", counted(frames, "frame")),
    };
    let ties = match findings.excused {
        0 => String::new(),
        pixels => format!(", but for {} at ties", counted(pixels, "pixel")),
    };
    format!("no difference in {frames}{width} by {height} pixels{ties}")
}
