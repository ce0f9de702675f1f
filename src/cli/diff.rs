//! `scan diff`: compares two scripts, pictures or lists of pixels, and reports as text or JSON.

use std::path::PathBuf;

use clap::{ArgMatches, FromArgMatches};
use serde_json::{Value, json};

use super::access::files_read;
use super::console;
use super::destination::Destination;
use super::input::Input;
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, progress};
use crate::base::geometry::Pixel;
use crate::base::sort;
use crate::export::Settings;
use crate::grading::compare::comparison::{Blame, Painter};
use crate::grading::compare::panels::side_by_side;
use crate::grading::compare::{Side, compare_sides};
use crate::grading::drawing::Kind;
use crate::grading::{CompareOptions, Comparison};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;

const TIES_NOTE: &str = "these are only ties, where a line passes exactly between two pixels. \
    `--ties` accepts either pixel, and `direction given` makes a line start at its first point";
const UPSIDE_DOWN_NOTE: &str =
    "one is the other upside down; `origin` says which way a script's y runs";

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
    /// Let each channel of a colour be off by this much, from 0 to 255
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        hide_default_value = true,
        conflicts_with = "shape"
    )]
    tolerance: u8,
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
    /// Lines to read
    Text,
    /// One object, for a program
    Json,
}

/// The files and `-e` scripts in the order given, which clap's derived arguments would lose.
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
        let indices = |name| matches.indices_of(name).into_iter().flatten();
        let files = matches.get_many("files").into_iter().flatten().cloned().map(Input::from_path);
        let texts = matches.get_many("texts").into_iter().flatten().cloned().map(Input::Text);
        let mut all: Vec<_> =
            indices("files").zip(files).chain(indices("texts").zip(texts)).collect();
        sort::by_key(&mut all, |&(index, _)| index);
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
        destination.refuse_overwriting(&args.overrides.real_paths(&inputs))?;
        destination.refuse_binary_on_terminal(destination.format()?)?;
    }
    let report_stream = destination.as_ref().map_or(Stream::Stdout, Destination::print_stream);
    if args.format == Format::Json && report_stream != Stream::Stdout {
        return Err(Failure::usage("standard output cannot carry both JSON and a picture")
            .with_hint("give `-o` a file"));
    }
    let print_stream = if args.format == Format::Json { Stream::Stderr } else { report_stream };
    let mut options = CompareOptions {
        shape_only: args.shape,
        tolerance: args.tolerance,
        accept_ties: args.ties,
        panels: destination.is_some(),
        render: args.timeout.options(0),
        ..CompareOptions::default()
    };
    if inputs[0].name() != inputs[1].name() {
        options.names = inputs.each_ref().map(Input::name);
    }

    let bar = progress::start(1);
    let mut runners = [None, None];
    let mut render = |side: usize, script: &Script, options: &RenderOptions| {
        let start =
            || Runner::from_script(script.clone(), args.timeout, print_stream).ignore_closed_pipe();
        runners[side].get_or_insert_with(start).render(options.frame)
    };
    let mut scripts = Vec::new();
    let mut open = |side: usize| {
        let mut drawing = inputs[side].read_drawing(&args.overrides.access)?;
        if let Some(script) = drawing.script_mut() {
            *script = args.overrides.apply_known(script.clone())?;
            args.overrides.note_missing_input(script);
            scripts.push(script.clone());
        }
        if let Kind::Picture { name, frames } = &drawing.0
            && frames.may_be_cut_short
        {
            console::note_once(&format!("`{name}` has no end mark, so some frames may be missing"));
        }
        Side::open(drawing, &options.render, |script, options| render(side, script, options))
    };
    let mut sides = [open(0)?, open(1)?];
    args.overrides.require_known(&scripts)?;
    let [a, b] = &sides;
    let off_canvas_note = a.off_canvas_note(b).or_else(|| b.off_canvas_note(a));
    progress::add_work(sides[0].stored_frames().max(sides[1].stored_frames()) - 1);
    let mut comparison = compare_sides(&mut sides, &options, render, progress::advance)?;
    if let Some(destination) = &destination {
        scripts
            .iter()
            .try_for_each(|script| destination.refuse_overwriting(&files_read(script.source())))?;
    }
    if options.panels && comparison.panels.is_none() {
        let names = options.names.each_ref().map(String::as_str);
        let pictures = sides.each_ref().map(Side::picture);
        comparison.panels = Some(side_by_side(pictures, names, (0, 0), &|_| false)?);
    }
    drop((sides, bar));
    runners.iter_mut().flatten().for_each(Runner::show_warnings);

    let verdict = match args.format {
        Format::Json => console::escape_controls(to_json(&comparison).to_string()),
        Format::Text => comparison.describe().join("\n"),
    } + "\n";
    match report_stream {
        Stream::Stdout => console::write_verdict(&verdict)?,
        _ => console::write_stderr(&verdict),
    }
    for source in scripts.iter().map(Script::source).filter(|it| it.text().trim().is_empty()) {
        console::note_once(&format!("`{}` is empty", source.name()));
    }
    if let Some(note) = off_canvas_note {
        console::note_once(&note);
    }
    if comparison.differs_only_at_ties() {
        console::write_stderr(&console::note(TIES_NOTE));
    } else if comparison.pixels.as_ref().is_some_and(|pixels| pixels.is_upside_down) {
        console::write_stderr(&console::note(UPSIDE_DOWN_NOTE));
    }
    if let Some((destination, panels)) = destination.zip(comparison.panels()) {
        let format = destination.format()?;
        let settings = Settings { name: "diff", ..Settings::DEFAULT };
        let written = destination.write(|out| {
            format.write(panels, settings, out).map_err(|error| destination.failure(error))
        });
        if !matches!(written, Err(Failure::ClosedPipe)) {
            written?;
        }
    }
    if comparison.is_same() { Ok(()) } else { Err(Failure::Reported(1)) }
}

fn to_json(comparison: &Comparison) -> Value {
    let pair = |pixel: Pixel| json!([pixel.x, pixel.y]);
    let pixels = comparison.pixels.as_ref();
    let side = |side: usize| {
        let painter = pixels.and_then(|pixels| match &pixels.blames[side] {
            Blame::Script(painter) => painter.as_ref(),
            _ => None,
        });
        json!({
            "name": comparison.names[side],
            "width": comparison.sizes[side].0,
            "height": comparison.sizes[side].1,
            "frames": comparison.frame_counts[side],
            "off_canvas": comparison.off_canvas[side].len(),
            "color": pixels.map(|pixels| pixels.colors[side].to_string()),
            "painted": painter.map(|Painter { pixel, line, file, statement, .. }| {
                json!({"pixel": pair(*pixel), "file": file, "line": line, "statement": statement})
            }),
        })
    };
    json!({
        "same": comparison.is_same(),
        "only_ties": comparison.differs_only_at_ties(),
        "accepted_at_ties": comparison.accepted_at_ties,
        "differing_frames": comparison.differing_frames,
        "frame": (comparison.differing_frames > 0).then_some(comparison.first_differing_frame),
        "differing_pixels": comparison.differing_pixels(),
        "bounds": pixels.map(|pixels| [pixels.bounds.min, pixels.bounds.max].map(pair)),
        "first": comparison.first_pixel().map(pair),
        "a": side(0),
        "b": side(1),
    })
}
