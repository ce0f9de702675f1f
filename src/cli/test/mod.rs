//! `scan test`: finds the scripts, and reports on each in order.

mod case;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::console::{self, TextColor};
use super::options::{Overrides, Timeout};
use super::{Failure, folders, input, progress};
use crate::base::parallel;
use case::{Outcome, Status};

const EXAMPLES: &str = "\
Each script NAME.scan is compared with expected/NAME.png in its folder. A script that reads input is given NAME.input, if that is beside it.

Examples:
  scan test                      Test every script in this folder and below
  scan test lab1 lab2/a.scan     Test these
  scan test --update             Make the expected pictures from what is drawn now";

/// The name of a file that keeps its folder from being searched, unless the folder is an argument.
const IGNORE_FILE: &str = ".scanignore";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Scripts, and folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write the expected pictures that are missing or differ
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let scripts = find_scripts(&args.paths)?;
    let mut statuses = Vec::new();
    let bar = progress::start(scripts.len());
    let test = |script: &PathBuf| case::run(script, args.update, &args.overrides, args.timeout);
    parallel::map_in_order(&scripts, test, |script, outcome| {
        let Outcome { status, details, printed, diagnostics } = outcome;
        progress::advance();
        statuses.push(status);
        let (color, label) = match status {
            Status::Passed => (TextColor::Green, "ok"),
            Status::Failed => (TextColor::Red, "FAILED"),
            Status::Created => (TextColor::Yellow, "created"),
            Status::Updated => (TextColor::Yellow, "updated"),
        };
        let mut text = console::report_entry(color, label, &script.display().to_string(), &details);
        text.extend(printed.lines().map(|line| format!("        | {line}\n")));
        console::write_verdict(&text)?;
        console::write_stderr(&diagnostics);
        Ok::<(), Failure>(())
    })?;
    drop(bar);

    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    let (passed, failed) = (count(Status::Passed), count(Status::Failed));
    console::write_verdict(&if args.update {
        let (created, updated) = (count(Status::Created), count(Status::Updated));
        format!("\n{created} created, {updated} updated, {passed} unchanged, {failed} failed\n")
    } else {
        format!("\n{passed} passed, {failed} failed\n")
    })?;
    if failed > 0 { Err(Failure::Reported(1)) } else { Ok(()) }
}

/// Returns the scripts in the order of the arguments, and within a folder by name.
fn find_scripts(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut scripts = Vec::new();
    for path in paths {
        if path.as_os_str() == "-" {
            return Err(Failure::usage("standard input has no folder for an expected picture")
                .with_hint("compare it with a picture by `scan diff - PICTURE.png`"));
        }
        let before = scripts.len();
        match fs::metadata(path).map_err(|error| input::cannot_open(path, &error))?.is_dir() {
            true => scripts.extend(search(path)?),
            false => scripts.push(path.clone()),
        }
        if scripts.len() == before {
            return Err(Failure::new(format!("there is no script in `{}`", path.display()))
                .with_hint("a script's name ends with `.scan`"));
        }
    }
    let mut seen = HashSet::new();
    scripts.retain(|script| seen.insert(folders::identity(script)));
    Ok(scripts)
}

/// Returns the scripts in a folder and below. A broken link counts, so that it is reported.
fn search(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut scripts = Vec::new();
    for path in folders::list(folder).map_err(|error| Failure::reading(folder, &error))? {
        // Links to folders are not followed, as they can form a cycle.
        if path.is_dir() && !path.is_symlink() {
            if !folders::is_skipped(&path) && !path.join(IGNORE_FILE).exists() {
                scripts.extend(search(&path)?);
            }
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("scan"))
            && !folders::is_hidden(&path)
            && (path.is_file() || !path.exists())
        {
            scripts.push(path);
        }
    }
    Ok(scripts)
}
