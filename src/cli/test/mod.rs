//! `scan test`: finds the scripts, and reports on each in order.

mod case;

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use super::console::{self, TextColor};
use super::options::{Overrides, Timeout};
use super::{Failure, atomic, folders, input, progress};
use crate::base::parallel;
use case::{Outcome, Status, in_expected_folder};

const EXAMPLES: &str = "\
Each script NAME.scan is compared with expected/NAME.png in its folder. A script that reads input is given NAME.input, if that is beside it. A search leaves out a script that has a file NAME.scanignore beside it.

Examples:
  scan test                      Test every script in this folder and below
  scan test lab1 lab2/a.scan     Test these
  scan test --update             Make the expected pictures from what is drawn now";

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
    note_stale_pictures(&args.paths, &scripts);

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
    for path in paths {
        if path.as_os_str() == "-" {
            return Err(Failure::usage("standard input has no folder for an expected picture")
                .with_hint("compare it with a picture by `scan diff - PICTURE.png`"));
        }
        if fs::metadata(path).map_err(|error| input::cannot_open(path, &error))?.is_dir() {
            folders::scripts_in(path)?;
        }
    }
    Ok(folders::find_scripts(paths))
}

/// Names the expected pictures in the searched folders whose scripts are gone.
fn note_stale_pictures(paths: &[PathBuf], scripts: &[PathBuf]) {
    let compared: HashSet<_> = scripts
        .iter()
        .map(|script| folders::identity(&in_expected_folder(script, "png")))
        .collect();
    for picture in paths.iter().filter_map(|path| folders::search(path).ok()).flatten() {
        let folder = atomic::folder_of(&picture);
        let name = picture.file_name().unwrap_or_default();
        let script = folder.with_file_name(name).with_extension("scan");
        if folder.ends_with("expected")
            && folders::has_extension(&picture, "png")
            && !name.as_encoded_bytes().ends_with(b".diff.png")
            && !script.exists()
            && !compared.contains(&folders::identity(&picture))
        {
            let (picture, script) = (picture.display(), script.display());
            console::note_once(&format!(
                "`{picture}` is not tested, because there is no `{script}`; rename or remove it"
            ));
        }
    }
}
