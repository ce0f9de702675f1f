//! `scan mark`: marks each submission against the key, and reports on them in order.

mod archive;
mod class;
mod entry;
mod html;
mod report;
mod submission;

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::access::{Access, files_read};
use super::console;
use super::destination::Destination;
use super::input::{self, Input, real_paths};
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, atomic, progress};
use crate::base::picture::Picture;
use crate::base::{memory, parallel};
use crate::grading::drawing::PICTURE_EXTENSIONS;
use crate::grading::mark::rules::allowable_word;
use crate::grading::{self, Drawing, Key, MarkOptions};
use crate::lang::script::Script;
use crate::lang::shared_files::SharedFiles;
use crate::lang::source::Source;
use entry::Kind;
use report::{Format, Row};
use submission::{Search, Submission};

/// The most submissions that are marked at once. Each thread takes up to 200 MiB of address space
/// for its stacks and the allocator's arenas, and the submissions need the rest of 2 GB.
const MAX_THREADS: usize = 3;
/// About how many bytes of memory it takes to compile one byte of a script.
const COMPILED_BYTES_PER_BYTE: u64 = 256;

const EXAMPLES: &str = "\
A submitted script may draw only with `point`, and may not call `inside` or the clipping and curve
functions. The status is 0 only if all pass.

Examples:
  scan mark key.scan class --function my_line    Judge each call that the key makes of my_line
  scan mark key.scan class                       Judge whole pictures: scripts, files or lists
  scan mark key.scan class --function fill_in --allow line -o panels
  scan mark key.scan class.zip --function my_line --spreadsheet > marks.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("timeout", |arg| arg.help("How long one submission may run; 0 lifts the limit [default: 10]")))]
pub(super) struct Args {
    /// The script that is right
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
    /// Write each wrong picture beside the key's, into this folder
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
    let key_input = Input::from_path(args.key.clone());
    let script = args.overrides.apply(Script::compile(key_input.read(&args.overrides.access)?)?)?;
    let key = prepare_key(&script, &args)?;
    let mut data = SharedFiles::default();
    data.add(script.source(), &args.data)?;
    let data = Arc::new(data);
    let mut inputs = files_read(script.source());
    inputs.extend(real_paths(&[key_input]));
    inputs.extend(args.output.iter().filter_map(|folder| folder.canonicalize().ok()));
    let search = Search { teacher_paths: &inputs, only_scripts: args.function.is_some() };
    let submissions = search.find(&args.submissions)?;
    inputs.extend(submissions.iter().filter_map(|it| it.file.path.canonicalize().ok()));
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
    }

    if args.spreadsheet {
        console::write_verdict("\u{feff}")?;
    }

    let bar = progress::start(submissions.len());
    let mark = |submission: &Submission| {
        let mut verdict = match read_submission(submission, &data, &args) {
            Ok(drawing) => key.mark(drawing),
            Err(failure) => key.reject(failure.into()),
        };
        let panels = verdict.panels.take();
        let panels_path = args.output.as_ref().map_or(Ok(None), |folder| {
            write_panels(panels.as_ref(), folder.join(&submission.panels_file), &inputs)
        });
        (Row::new(submission.name(), verdict), panels_path)
    };
    let (mut passed, mut failed) = (0, 0);
    let mut is_all_written = true;
    let mut note = None;
    memory::map_in_order(threads, &submissions, mark, |(row, panels_path)| {
        progress::advance();
        // A picture that cannot be written costs nobody their mark.
        let panels_path = panels_path.unwrap_or_else(|failure| {
            failure.show();
            is_all_written = false;
            None
        });
        note = note.take().or_else(|| row.verdict.note.clone());
        let is_first = passed + failed == 0;
        if row.verdict.passed() {
            passed += 1;
        } else {
            failed += 1;
        }
        console::write_verdict(&args.format.row(&row, is_first, panels_path.as_deref()))
    })?;
    drop(bar);
    console::write_verdict(&args.format.end(passed, failed))?;
    note.iter().for_each(|note| console::write_stderr(&console::note(note)));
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
fn read_submission(
    submission: &Submission,
    data: &Arc<SharedFiles>,
    args: &Args,
) -> Result<Drawing, Failure> {
    let Submission { file, .. } = submission;
    let bytes = match file.kind {
        Kind::File { size, .. } if file.has_extension(&PICTURE_EXTENSIONS) => size,
        Kind::File { size, .. } => size.saturating_mul(COMPILED_BYTES_PER_BYTE),
        // A stream cannot be read a second time, so it must not start with a small quota.
        Kind::Stream => u64::MAX,
        _ => 0,
    };
    if !memory::quota_allows(bytes.try_into().unwrap_or(usize::MAX)) {
        return Err(Failure::new("it is too large to be marked beside others"));
    }
    let prepare = |source| {
        let source = submission::within_size_limit(source)?;
        Ok(match args.data.is_empty() {
            true => Access::NONE.grant(source, None),
            false => source.with_files(data.clone(), ""),
        })
    };
    let (name, reader) = (submission.name(), submission::open(file)?);
    let mut drawing = if args.function.is_some() {
        let bytes = input::read_script_bytes(&name, reader)?;
        Script::compile(prepare(Source::from_bytes(name, bytes)?)?)?.into()
    } else {
        Drawing::read_with(&name, reader, &prepare)?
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
    atomic::write_png(&path, panels)?;
    Ok(Some(path))
}
