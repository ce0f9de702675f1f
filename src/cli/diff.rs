//! `scan diff`.

use std::path::PathBuf;

use clap::{ArgMatches, FromArgMatches};

use super::compare::{self, Side};
use super::console::{self, counted};
use super::destination::Destination;
use super::input::{self, Input, real_paths};
use super::options::Timeout;
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, progress};
use crate::export::Settings;
use crate::export::png_reader::PngFrames;
use crate::inspect::compare::panels::side_by_side;
use crate::lang::source::Source;

const EXAMPLES: &str = "\
Examples:
  scan diff mine.scan builtin.scan             Check your own algorithm against Scan's
  scan diff house.scan house.png -o diff.png   Also draw both, and the difference
  scan diff -e 'line (0,0) to (8,4)' -e 'line (0,0) to (8,4) using midpoint'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "scan diff [OPTIONS] <A> <B>")]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write A, the difference and B side by side, to a file or to - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    timeout: Timeout,
}

/// Files and `-e` scripts in the order given, which derived arguments would lose.
struct Inputs(Vec<Input>);

impl clap::Args for Inputs {
    fn augment_args(command: clap::Command) -> clap::Command {
        let many = |name| clap::Arg::new(name).action(clap::ArgAction::Append);
        let files = many("files").value_name("A B").value_parser(clap::value_parser!(PathBuf));
        let texts = many("texts").short('e').value_name("TEXT").allow_hyphen_values(true);
        command
            .arg(files.help("Each a script, a PNG file, or - for standard input"))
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
            .with_hint("give two scripts or PNG files, as in `scan diff mine.scan builtin.scan`")
    })?;
    if inputs == [Input::Stdin, Input::Stdin] {
        return Err(Failure::usage("only one of the two can come from standard input"));
    }
    let destination = args.output.as_deref().map(Destination::from_path);
    if let Some(destination) = &destination {
        destination.spare(&real_paths(&inputs))?;
        destination.accept(destination.format()?)?;
    }
    let print = destination.as_ref().map_or(Stream::Stdout, Destination::print_stream);
    let mut names = inputs.each_ref().map(Input::name);
    if names[0] == names[1] {
        names = ["A", "B"].map(String::from);
    }
    let names = names.each_ref().map(String::as_str);

    let bar = progress::start(1);
    let mut runners = [None, None];
    let [first, second] = &mut runners;
    let mut sides = [
        open(&inputs[0], args.timeout, print, first)?,
        open(&inputs[1], args.timeout, print, second)?,
    ];
    let mismatch = compare::compare(&mut sides, names)?;
    let (lines, panels) = mismatch.map_or((None, None), |it| (Some(it.lines), it.panels));
    let verdict =
        lines.as_ref().map_or_else(|| sameness(&sides[0]), |lines| lines.join("\n")) + "\n";
    let panels = match (panels, &destination) {
        (None, Some(_)) => Some(side_by_side(sides.each_ref().map(Side::picture), names, (0, 0))?),
        (panels, _) => panels,
    };
    drop((sides, bar));
    runners.iter_mut().flatten().for_each(Runner::show_warnings);

    match print {
        Stream::Stdout => console::write_verdict(&verdict)?,
        _ => console::write_stderr(&verdict),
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
    if lines.is_some() { Err(Failure::Shown(1)) } else { Ok(()) }
}

/// A PNG is known by its contents, or failing that by its name. `runner` is where a script is kept.
fn open<'a>(
    input: &Input,
    timeout: Timeout,
    print: Stream,
    runner: &'a mut Option<Runner>,
) -> Result<Side<'a>, Failure> {
    let name = PathBuf::from(input.name());
    let (reader, size) = input.open()?;
    let sniffed = PngFrames::sniff(reader).map_err(|error| Failure::reading(&name, &error));
    let (is_png, reader) = sniffed?;
    if is_png || name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
        return Side::of_png(&name, reader);
    }
    let source = Source::from_bytes(input.name(), input::read_script(&name, reader, size)?)?;
    Side::of_script(runner.insert(Runner::new(source, timeout, print)?))
}

fn sameness(side: &Side<'_>) -> String {
    let size = format!("{} by {} pixels", side.picture().width(), side.picture().height());
    match side.length() {
        1 => format!("no difference in {size}"),
        frames => format!("no difference in {} of {size}", counted(frames, "frame")),
    }
}
