//! `scan render`: decides where each script's picture goes, and renders the scripts in parallel.

mod crop;
mod job;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::input::{Input, ManyScripts};
use super::options::{Overrides, Timeout, frame_number};
use super::{Failure, console, progress};
use crate::base::limits;
use crate::base::parallel;
use crate::export::Format;
use crop::Crop;
use job::Job;

const EXAMPLES: &str = "\
Examples:
  scan render house.scan                         Write house.png
  scan render *.scan -o pictures/                Write a PNG for each, into a folder
  scan render lab                                Write a PNG beside each script in a folder
  scan render clock.scan -o clock.gif            Write an animation
  scan render line.scan --grid -o figure.svg     Make a figure for a report
  scan render line.scan --grid --crop auto       The same, of just what was drawn
  scan render circle.scan --steps -o steps.gif   Film the algorithm at work
  scan render house.scan --format term           See the picture in the terminal";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    scripts: ManyScripts,
    /// A file, a folder, or - for standard output [default: beside the script, or out.png]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format [default: the one that OUT's ending names, or png]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Show each pixel as a square of N by N
    #[arg(long, value_name = "N", value_parser = parse_zoom, allow_negative_numbers = true)]
    zoom: Option<u32>,
    /// Add the pixel grid, labelled axes and the ideal shapes
    #[arg(long)]
    grid: bool,
    /// Write only this part, as "(20, 10) to (30, 18)", or `auto` for what was drawn
    #[arg(long, value_name = "PART", allow_hyphen_values = true)]
    crop: Option<Crop>,
    /// Film the drawing as it happens, as an animated GIF or PNG
    #[arg(long)]
    steps: bool,
    /// Write only this frame of an animation, counting from 0
    #[arg(long, value_name = "N", value_parser = frame_number, allow_negative_numbers = true)]
    frame: Option<u32>,
    /// Take longer, to make a smaller PNG
    #[arg(long, alias = "optimise")]
    optimize: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

fn parse_zoom(text: &str) -> Result<u32, String> {
    let limit = limits::PICTURE_SIDE;
    text.parse().ok().filter(|&zoom| zoom > 0).ok_or_else(|| {
        format!("give a whole number from 1 up; the limit on a picture is {limit} pixels a side")
    })
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let inputs = args.scripts.inputs();
    let input_paths = args.options.overrides.real_paths(&inputs);
    let jobs = plan(&inputs, &input_paths, args.output.as_deref(), args.format, &args.options)?;
    // A picture on its way to the terminal would be torn by the bar.
    let uses_stdout = jobs.iter().any(|job| job.destination == Destination::Stdout);
    let _progress = (!uses_stdout).then(|| progress::start(jobs.len()));
    let mut status = 0;
    let mut report = |(messages, result): (String, Result<(), Failure>)| {
        progress::advance();
        console::write_stderr(&messages);
        if let Err(failure) = result {
            failure.show();
            status = status.max(failure.exit_status());
        }
        Ok::<(), Failure>(())
    };
    if uses_stdout {
        jobs.iter().try_for_each(|job| report(job.run(&input_paths)))?;
    } else {
        parallel::map_in_order(&jobs, |job| job.run(&input_paths), |_, done| report(done))?;
    }
    if status == 0 { Ok(()) } else { Err(Failure::Reported(status)) }
}

/// Makes a job for each script, and fails if two would write to the same place.
fn plan<'a>(
    inputs: &'a [Input],
    input_paths: &HashSet<PathBuf>,
    output: Option<&Path>,
    format: Option<Format>,
    options: &'a Options,
) -> Result<Vec<Job<'a>>, Failure> {
    let is_folder =
        |path: &&Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    let folder = output.filter(is_folder);
    let named = output.filter(|_| folder.is_none()).map(Destination::from_path);
    let format = match (format, &named) {
        (Some(format), _) => format,
        (None, Some(named)) => {
            named.refuse_overwriting(input_paths).and_then(|()| named.format())?
        }
        (None, None) => Format::Png,
    };
    if options.steps && !format.animates() {
        return Err(Failure::usage(format!("`--steps` cannot make {} files", format.name()))
            .with_hint("it makes an animation, so write a GIF or a PNG"));
    }
    if options.grid && format == Format::Txt {
        return Err(Failure::usage("`--grid` cannot make txt files")
            .with_hint("write a PNG or an SVG, or see a grid of characters with `scan trace`"));
    }

    let mut writers = HashMap::new();
    let job = |input: &'a Input| {
        let destination =
            named.clone().unwrap_or_else(|| default_destination(input, folder, format));
        destination.refuse_binary_on_terminal(format)?;
        // Pictures in a terminal can follow one another.
        let is_shared =
            destination == Destination::Stdout && matches!(format, Format::Txt | Format::Term);
        if let Some(other) = writers.insert(destination.clone(), input).filter(|_| !is_shared) {
            let (first, second) = (other.name(), input.name());
            let message = format!("`{first}` and `{second}` would be written to the same place");
            return Err(Failure::usage(message).with_hint(match named {
                Some(_) => "for several scripts, give `-o` a folder or leave it out",
                None if folder.is_some() => "rename one of them, or leave `-o` out",
                None => "rename one of them, or render them one at a time with `-o`",
            }));
        }
        let prints_name = output.is_none() && input.file().is_none();
        Ok(Job {
            input,
            destination,
            format,
            options,
            has_default_name: named.is_none(),
            prints_name,
        })
    };
    inputs.iter().map(job).collect()
}

fn default_destination(input: &Input, folder: Option<&Path>, format: Format) -> Destination {
    let is_for_terminal =
        format == Format::Term || (format == Format::Txt && input.file().is_none());
    if is_for_terminal && folder.is_none() {
        return Destination::Stdout;
    }
    let beside = input.file().unwrap_or(Path::new("out")).with_extension(format.name());
    Destination::File(match folder {
        Some(folder) => folder.join(beside.file_name().unwrap_or_default()),
        None => beside,
    })
}
