//! `scan mark`: marks each submission against a key or a lesson, and reports on them in order.

mod archive;
mod choice;
mod class;
mod entry;
mod feedback;
mod html;
mod lesson;
mod report;
mod submission;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::access::{Access, files_read};
use super::console;
use super::destination::Destination;
use super::input::{Input, real_paths};
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, atomic, progress};
use crate::base::picture::Picture;
use crate::base::{memory, parallel};
use crate::grading::mark::rules::allowable_word;
use crate::grading::{self, Drawing, Key, MarkOptions};
use crate::lang::script::Script;
use crate::lang::shared_files::SharedFiles;
use crate::lang::source::Source;
use entry::Entry;
use report::{Format, FormattedRow, Row, SubmissionRow};
use submission::Search;

/// The most submissions that are marked at once. Each thread takes up to 200 MiB of address space
/// for its stacks and the allocator's arenas, and the submissions need the rest of 2 GB.
const MAX_THREADS: usize = 3;

const EXAMPLES: &str = "\
A submitted script may draw only with `point`, and may not call `inside` or the clipping and curve
functions. The status is 0 only if all pass.

Examples:
  scan mark lesson.md class.zip -o feedback      Give each student a score, and a page to hand back
  scan mark key.scan class --function my_line    Judge each call that the key makes of my_line
  scan mark key.scan class                       Judge whole pictures: scripts, files or lists
  scan mark key.scan class --function fill_in --allow line -o panels
  scan mark key.scan class.zip --function my_line --spreadsheet > marks.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("timeout", |arg| arg.help("How long one submission may run; 0 lifts the limit [default: 10]")))]
pub(super) struct Args {
    /// The script that is right, or a lesson (.md) that holds the keys
    key: PathBuf,
    /// Files, and folders or ZIP files to search for them
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// Let each submission's function of this name stand in for the key's
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
    /// Require the key's colours, and its pixel at each tie
    #[arg(long)]
    exact: bool,
    /// Require the key's colours, but let each channel be off by this much, from 0 to 255
    #[arg(long, value_name = "N")]
    tolerance: Option<u8>,
    /// Compare a returned list of points as a segment or a polygon [default: if the key clips]
    #[arg(long, requires = "function")]
    any_order: bool,
    /// Permit more statements and functions, as in line,circle
    #[arg(long, value_name = "WORDS", value_delimiter = ',', value_parser = allowable_word)]
    allow: Vec<&'static str>,
    /// Let a submission read these files of the key's folder, as in head.obj,skin.tga
    #[arg(long, value_name = "FILES", value_delimiter = ',')]
    data: Vec<String>,
    /// Write each wrong picture beside the key's, or a lesson's feedback, into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// How to report
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    #[arg(default_value_if("spreadsheet", "true", "csv"))]
    format: Format,
    /// Write CSV that a spreadsheet opens rightly, with a byte-order mark
    #[arg(long)]
    spreadsheet: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if args.spreadsheet && !matches!(args.format, Format::Csv) {
        return Err(Failure::usage("`--spreadsheet` is only for `--format csv`"));
    }
    let threads = parallel::take_cores().min(MAX_THREADS);
    let input = Input::from_path(args.key.clone());
    let run = if input.is_lesson() { lesson::run } else { run_with_key };
    run(&input, &args, threads)
}

impl Args {
    /// Returns the canonical paths of the key, the files that it has read, and the output folder.
    fn teacher_paths(&self, key: &Source) -> HashSet<PathBuf> {
        let mut paths = files_read(key);
        paths.extend(real_paths(&[Input::from_path(self.key.clone())]));
        paths.extend(self.output.iter().filter_map(|folder| folder.canonicalize().ok()));
        paths
    }
}

fn run_with_key(input: &Input, args: &Args, threads: usize) -> Result<(), Failure> {
    let script = args.overrides.apply(Script::compile(input.read(&args.overrides.access)?)?)?;
    args.overrides.note_missing_input(&script);
    let key = prepare_key(&script, args)?;
    let mut data = SharedFiles::default();
    data.add(script.source(), &args.data)?;
    let data = Arc::new(data);
    let mut inputs = args.teacher_paths(script.source());
    let search =
        Search { teacher_paths: &inputs, only_scripts: args.function.is_some(), is_course: None };
    let submissions = search.find(&args.submissions)?;
    inputs.extend(submissions.iter().filter_map(|(file, _)| file.path.canonicalize().ok()));
    mark_all(args, threads, SubmissionRow::CSV_HEADER, &submissions, |(file, panels_file)| {
        let verdict = match read_submission(file, &data, args) {
            Ok(drawing) => key.mark(drawing),
            Err(failure) => key.reject(failure.into()),
        };
        let written = args.output.as_ref().map_or(Ok(None), |folder| {
            write_panels(verdict.panels.as_ref(), folder.join(panels_file), &inputs)
        });
        SubmissionRow { submission: file.label(), verdict }.marked(args.format, written)
    })
}

/// Marks several jobs at once, and reports on them in order.
fn mark_all<Job: Sync>(
    args: &Args,
    threads: usize,
    csv_header: &str,
    jobs: &[Job],
    mark: impl Fn(&Job) -> FormattedRow + Sync,
) -> Result<(), Failure> {
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
    }
    if args.spreadsheet {
        console::write_verdict("\u{feff}")?;
    }
    let bar = progress::start(jobs.len());
    let (mut passed, mut failed) = (0, 0);
    let mut is_all_written = true;
    let mut notes = BTreeSet::new();
    memory::map_in_order(threads, jobs, mark, |row| {
        progress::advance();
        // A file that cannot be written costs nobody their mark.
        if let Some(failure) = row.write_failure {
            failure.show();
            is_all_written = false;
        }
        notes.extend(row.notes);
        let before = args.format.before_row(passed + failed == 0, csv_header);
        if row.passed {
            passed += 1;
        } else {
            failed += 1;
        }
        console::write_verdict(&(before + &row.text))
    })?;
    drop(bar);
    console::write_verdict(&args.format.end(passed, failed))?;
    notes.iter().for_each(|note| console::write_stderr(&console::note(note)));
    if failed == 0 && is_all_written { Ok(()) } else { Err(Failure::Reported(1)) }
}

/// Makes the key, and shows the teacher its warnings and notes.
fn prepare_key(script: &Script, args: &Args) -> Result<Key, Failure> {
    let options = MarkOptions {
        function: args.function.clone(),
        exact: args.exact,
        tolerance: args.tolerance,
        any_order: args.any_order,
        allow: args.allow.iter().map(|&word| word.to_owned()).collect(),
        panels: args.output.is_some(),
        render: args.timeout.options(0),
    };
    let mut runner = Runner::from_script(script.clone(), args.timeout, Stream::Discarded);
    let key = Key::with_renderer(script, &options, &mut |_, it| Ok(runner.render(it.frame)?));
    if args.function.is_none() && matches!(key, Ok(_) | Err(grading::Error::BlankKey(_))) {
        runner.show_warnings();
    }
    let key = key?;
    key.notes().iter().for_each(|note| console::write_stderr(&console::note(note)));
    Ok(key)
}

/// Reads a submission, with access to no files but those of `--data`, and applies `--set` to it.
fn read_submission(file: &Entry, data: &Arc<SharedFiles>, args: &Args) -> Result<Drawing, Failure> {
    submission::reserve_memory(file, 0)?;
    let prepare = |source| {
        let source = submission::within_size_limit(source)?;
        Ok(match args.data.is_empty() {
            true => Access::NONE.grant(source, None),
            false => source.with_files(data.clone(), ""),
        })
    };
    let mut drawing = if args.function.is_some() {
        Script::compile(prepare(submission::read_source(file)?)?)?.into()
    } else {
        Drawing::read_with(&file.label(), submission::open(file)?, &prepare)?
    };
    if let Some(script) = drawing.script_mut() {
        *script = args.overrides.apply_known(script.clone())?;
    }
    Ok(drawing)
}

/// Writes a submission's panels and returns their path. If it has none, this removes those of an
/// earlier marking, which would mislead.
fn write_panels(
    panels: Option<&Picture>,
    path: PathBuf,
    inputs: &HashSet<PathBuf>,
) -> Result<Option<PathBuf>, Failure> {
    Destination::File(path.clone()).refuse_overwriting(inputs)?;
    let Some(panels) = panels else {
        let _ = fs::remove_file(path);
        return Ok(None);
    };
    atomic::refuse_link_out(&path)?;
    atomic::write_png(&path, panels)?;
    Ok(Some(path))
}
