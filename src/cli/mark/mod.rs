//! `scan mark`: marks each submission against the key, and reports on them in order.

mod class;
mod report;

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use super::access::{Access, files_read};
use super::console;
use super::destination::Destination;
use super::input::{Input, real_paths};
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, atomic, progress};
use crate::base::parallel;
use crate::base::picture::Picture;
use crate::grading::mark::rules::allowable_word;
use crate::grading::{self, Drawing, Key, MarkOptions};
use crate::lang::diagnostic::counted;
use crate::lang::script::Script;
use class::Submission;
use report::{Format, Row};

const EXAMPLES: &str = "\
A submitted script may draw only with `point`, and may not call the clipping and curve functions.
The status is 0 only if all pass.

Examples:
  scan mark key.scan class --function my_line    Judge each call that the key makes of my_line
  scan mark key.scan class                       Judge whole pictures: scripts, files or lists
  scan mark key.scan class --function fill_in --allow line -o panels
  scan mark key.scan class --function my_line --format csv > marks.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("timeout", |arg| arg.help("How long one submission may run; 0 lifts the limit [default: 10]")))]
pub(super) struct Args {
    /// The script that is right
    key: PathBuf,
    /// Files, and folders to search for them
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// Let each submission's function of this name stand in for the key's
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
    /// Require the key's colours, and its pixel at each tie
    #[arg(long)]
    exact: bool,
    /// Permit more statements and functions, as in line,circle
    #[arg(long, value_name = "WORDS", value_delimiter = ',', value_parser = allowable_word)]
    allow: Vec<&'static str>,
    /// Write each wrong picture beside the key's, into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// How to report
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let key_input = Input::from_path(args.key.clone());
    let script = args.overrides.apply(Script::compile(key_input.read(&args.overrides.access)?)?)?;
    let key = prepare_key(&script, &args)?;
    let mut inputs = files_read(script.source());
    inputs.extend(real_paths(&[key_input]));
    let submissions = class::find(&args.submissions, &inputs, args.function.is_some())?;
    inputs.extend(real_paths(&Vec::from_iter(submissions.iter().map(|it| it.input.clone()))));
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
    }

    let bar = progress::start(submissions.len());
    let mark = |submission: &Submission| {
        let mut verdict = match read_submission(submission, &args) {
            Ok(drawing) => key.mark(drawing),
            Err(failure) => key.reject(failure.into()),
        };
        let panels = verdict.panels.take();
        let panels_path = args.output.as_ref().map_or(Ok(None), |folder| {
            write_panels(panels.as_ref(), folder.join(&submission.panels_file), &inputs)
        });
        progress::advance();
        (Row::new(submission.input.name(), verdict), panels_path)
    };
    let (mut passed, mut failed) = (0, 0);
    let mut is_all_written = true;
    parallel::map_in_order(&submissions, mark, |_, (row, panels_path)| {
        // A picture that cannot be written costs nobody their mark.
        let panels_path = panels_path.unwrap_or_else(|failure| {
            failure.show();
            is_all_written = false;
            None
        });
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
    if failed == 0 && is_all_written { Ok(()) } else { Err(Failure::Reported(1)) }
}

/// Makes the key, and shows the teacher its warnings and notes.
fn prepare_key(script: &Script, args: &Args) -> Result<Key, Failure> {
    let options = MarkOptions {
        function: args.function.clone(),
        exact: args.exact,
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
    if key.cases_off_canvas() > 0 {
        let cases = counted(key.cases_off_canvas() as u64, "case");
        let note = format!("the key draws off its canvas in {cases}, and no pixel there is judged");
        console::write_stderr(&console::note(&note));
    }
    Ok(key)
}

/// Reads a submission, with no access to other files, and applies `--set` to it.
fn read_submission(submission: &Submission, args: &Args) -> Result<Drawing, Failure> {
    if let Some(refusal) = submission.refusal {
        return Err(Failure::new(refusal));
    }
    let mut drawing = match args.function {
        Some(_) => Script::compile(submission.input.read(&Access::NONE)?)?.into(),
        None => submission.input.read_drawing(&Access::NONE)?,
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
