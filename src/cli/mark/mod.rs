//! `scan mark`: marks each submission against the key, and reports on them in order.

mod class;
mod report;
mod whole;
mod words;

use std::fs;
use std::path::{Path, PathBuf};

use super::access::{Access, files_read};
use super::console;
use super::destination::Destination;
use super::input::{Input, real_paths};
use super::options::{Overrides, Timeout};
use super::{Failure, atomic, progress};
use crate::base::parallel;
use crate::base::picture::Picture;
use crate::grading::mark::Key;
use crate::grading::mark::rules::Rules;
use crate::lang::diagnostic::counted;
use crate::lang::script::Script;
use crate::lang::vocabulary;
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
    #[arg(long, value_name = "WORDS", value_delimiter = ',', value_parser = allowed)]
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

fn allowed(typed: &str) -> Result<&'static str, String> {
    let found = Rules::words().find(|word| vocabulary::spells(typed.trim(), word));
    found.ok_or_else(|| format!("give some of {}", Rules::words().collect::<Vec<_>>().join(", ")))
}

enum Exercise {
    Function(Key),
    Picture(Script),
}

/// What came of one submission.
#[derive(Default)]
struct Verdict {
    cases_passed: usize,
    /// Why it failed, in lines. Empty if it passed.
    reason: Vec<String>,
    panels: Option<Picture>,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let key = Input::from_path(args.key.clone());
    let script = args.overrides.apply(Script::compile(key.read(&args.overrides.access)?)?)?;
    let exercise = match &args.function {
        Some(name) => Exercise::Function(cases(&script, name, args.timeout)?),
        None => {
            whole::check_key(&script, args.timeout).map(|()| Exercise::Picture(script.clone()))?
        }
    };
    let mut read = files_read(script.source());
    read.extend(real_paths(&[key]));
    let submissions = class::find(&args.submissions, &read, args.function.is_some())?;
    read.extend(real_paths(&Vec::from_iter(submissions.iter().map(|it| it.input.clone()))));
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
    }
    let rules = Rules { allowed: args.allow.clone(), is_exact: args.exact };
    let cases = if let Exercise::Function(key) = &exercise { key.case_count() } else { 1 };

    let bar = progress::start(submissions.len());
    let mark = |submission: &Submission| {
        let verdict = judge(&exercise, submission, &rules, &args).unwrap_or_else(|failure| {
            Verdict { reason: words::of_failure(&failure), ..Verdict::default() }
        });
        let path = args.output.as_ref().map(|folder| folder.join(&submission.panels));
        let panels = path.map_or(Ok(None), |path| {
            Destination::File(path.clone()).spare(&read)?;
            write_panels(verdict.panels.as_ref(), &path)
                .map(|is_written| is_written.then_some(path))
        });
        progress::advance();
        let Verdict { cases_passed, reason, .. } = verdict;
        (Row { submission: submission.input.name(), cases, cases_passed, reason }, panels)
    };
    let (mut marked, mut failed, mut is_all_written) = (0, 0, true);
    parallel::in_order(&submissions, mark, |_, (row, panels)| {
        // A picture that cannot be written costs nobody their mark.
        let panels = panels.inspect_err(Failure::show);
        is_all_written &= panels.is_ok();
        console::write_verdict(&args.format.row(
            &row,
            marked == 0,
            panels.ok().flatten().as_deref(),
        ))?;
        (marked, failed) = (marked + 1, failed + usize::from(!row.has_passed()));
        Ok::<(), Failure>(())
    })?;
    drop(bar);
    console::write_verdict(&args.format.end(marked - failed, failed))?;
    if failed == 0 && is_all_written { Ok(()) } else { Err(Failure::Shown(1)) }
}

fn cases(script: &Script, function: &str, timeout: Timeout) -> Result<Key, Failure> {
    let key = Key::new(script, function, &timeout.options(0));
    let key = key.map_err(|unfit| words::of_unfit(unfit, script.source().name(), function))?;
    if key.off_canvas > 0 {
        let cases = counted(key.off_canvas as u64, "case");
        let note = format!("the key draws off its canvas in {cases}, and no pixel there is judged");
        console::write_stderr(&console::note(&note));
    }
    Ok(key)
}

fn judge(
    exercise: &Exercise,
    submission: &Submission,
    rules: &Rules,
    args: &Args,
) -> Result<Verdict, Failure> {
    if let Some(refusal) = submission.refusal {
        return Err(Failure::new(refusal));
    }
    let wants_panels = args.output.is_some();
    match exercise {
        Exercise::Picture(key) => {
            whole::judge(key, &submission.input, rules, &args.overrides, args.timeout, wants_panels)
        }
        Exercise::Function(key) => {
            let source = submission.input.read(&Access::NONE)?;
            let script = args.overrides.apply_known(Script::compile(source)?)?;
            let mark = key.mark(&script, rules, &args.timeout.options(0), wants_panels);
            let reason = words::of_mark(&mark, key, script.source());
            Ok(Verdict { cases_passed: mark.passed, reason, panels: mark.panels })
        }
    }
}

/// Says whether there were any. If not, those of an earlier marking would mislead.
fn write_panels(panels: Option<&Picture>, path: &Path) -> Result<bool, Failure> {
    let Some(panels) = panels else {
        let _ = fs::remove_file(path);
        return Ok(false);
    };
    atomic::write_png(path, panels).map(|()| true)
}
