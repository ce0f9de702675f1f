//! Tests one script against its expected picture.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::base::picture::Picture;
use crate::cli::access::files_read;
use crate::cli::destination::Destination;
use crate::cli::input::{Input, real_paths};
use crate::cli::options::{Overrides, Timeout, read_recording};
use crate::cli::printer::Stream;
use crate::cli::runner::Runner;
use crate::cli::{Failure, atomic, console, folders, progress};
use crate::export::{AnimationEncoder, Compression, Format, Settings};
use crate::grading::compare::{Side, compare_sides};
use crate::grading::{CompareOptions, Comparison, Drawing};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Status {
    Passed,
    #[default]
    Failed,
    Created,
    Updated,
}

/// The result of testing one script.
#[derive(Default)]
pub(super) struct Outcome {
    pub status: Status,
    /// Lines that explain the status.
    pub details: Vec<String>,
    /// What the script printed.
    pub printed: String,
    /// Errors and warnings, ready for standard error.
    pub diagnostics: String,
}

struct Case<'a> {
    script: &'a Path,
    expected: PathBuf,
    runner: Runner,
    outcome: &'a mut Outcome,
}

/// How the file of the expected picture compares with the script's picture.
enum Expected {
    Same,
    Different(Box<Comparison>),
    /// There is no file yet. This holds advice, if the script seems to need none.
    Missing(Option<String>),
    Unreadable(Failure),
}

/// Tests one script, or with `update` rewrites its expected picture.
pub(super) fn run(script: &Path, update: bool, overrides: &Overrides, timeout: Timeout) -> Outcome {
    let error_text = |failure: Failure| failure.to_text(console::stderr_is_colored());
    let mut outcome = Outcome::default();
    let runner = match open(script, overrides, timeout) {
        Ok(runner) => runner,
        Err(failure) => return Outcome { diagnostics: error_text(failure), ..outcome },
    };
    let expected = in_expected_folder(script, "png");
    let mut case = Case { script, expected, runner, outcome: &mut outcome };
    let status = if update { case.update() } else { case.test() };
    case.outcome.diagnostics = case.runner.warnings_text();
    case.outcome.printed += &case.runner.take_printed();
    match status {
        Ok(status) => outcome.status = status,
        Err(failure) => outcome.diagnostics += &error_text(failure),
    }
    outcome
}

/// Compiles a script, and gives it the recording beside it unless `--input` names another.
fn open(path: &Path, overrides: &Overrides, timeout: Timeout) -> Result<Runner, Failure> {
    let source = Input::File(path.to_owned()).read(&overrides.access)?;
    let mut script = Script::compile(source)?;
    let beside = path.with_extension("input");
    if script.reads_input() && overrides.recording()?.is_none() {
        if beside.symlink_metadata().is_ok() {
            script = script.with_recording(read_recording(&beside)?);
        } else {
            let (path, beside) = (path.display(), beside.display());
            console::note_once(&format!("`{path}` reads input, but there is no `{beside}`"));
        }
    }
    Ok(Runner::from_script(overrides.apply(script)?, timeout, Stream::Captured))
}

impl Case<'_> {
    fn test(&mut self) -> Result<Status, Failure> {
        match self.compare()? {
            Expected::Same => {
                self.remove_panels();
                return Ok(Status::Passed);
            }
            Expected::Different(comparison) => {
                self.outcome.details = comparison.describe();
                self.remove_panels();
                if let Some((panels, path)) = comparison.panels.zip(self.panels_path()) {
                    refuse_links_out(&path)?;
                    atomic::write_png(&path, &panels)?;
                    self.outcome
                        .details
                        .push(format!("see them side by side in {}", path.display()));
                }
            }
            Expected::Missing(advice) => {
                // A failed `assert` in a later frame is the more useful error to report.
                (1..self.runner.frame_count())
                    .try_for_each(|frame| self.runner.render(frame).map(drop))?;
                self.outcome.details.push(format!("there is no {} yet", self.expected.display()));
                let script = self.script.display();
                self.outcome
                    .details
                    .push(format!("make it with `scan test --update {script}`, then look at it"));
                self.outcome.details.extend(advice);
            }
            Expected::Unreadable(failure) => {
                let hint = "restore it, or replace it with `scan test --update`";
                return Err(failure.with_hint(hint));
            }
        }
        Ok(Status::Failed)
    }

    fn update(&mut self) -> Result<Status, Failure> {
        let (status, reasons) = match self.compare()? {
            Expected::Same => (Status::Passed, Vec::new()),
            Expected::Different(comparison) => (Status::Updated, comparison.describe()),
            Expected::Missing(advice) => (Status::Created, Vec::from_iter(advice)),
            Expected::Unreadable(_) => {
                (Status::Updated, vec!["the old file could not be read".into()])
            }
        };
        if status != Status::Passed {
            // The script is about to run again, and what it prints is wanted once.
            self.outcome.printed = self.runner.take_printed();
            self.write_expected()?;
            self.outcome.details = reasons;
            self.outcome.details.push(format!("wrote {}", self.expected.display()));
        }
        self.remove_panels();
        Ok(status)
    }

    fn compare(&mut self) -> Result<Expected, Failure> {
        let options = CompareOptions {
            names: ["expected", "actual"].map(String::from),
            panels: true,
            render: self.runner.timeout.options(0),
            tie_sides: &[],
            ..CompareOptions::default()
        };
        let script = self.runner.script.clone();
        let mut render = |_: &Script, options: &RenderOptions| self.runner.render(options.frame);
        let actual = Side::open(script.into(), &options.render, &mut render)?;
        let file = match File::open(&self.expected) {
            Ok(file) => file,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Expected::Missing(self.advice_if_blank(actual.picture())));
            }
            Err(error) => {
                return Ok(Expected::Unreadable(Failure::reading(&self.expected, &error)));
            }
        };
        let expected = match Drawing::read_png(&self.expected.to_string_lossy(), file) {
            Ok(drawing) => Side::open(drawing, &options.render, &mut render)?,
            Err(error) => return Ok(Expected::Unreadable(error.into())),
        };
        progress::add_work(expected.stored_frames().max(actual.stored_frames()) - 1);
        let mut sides = [expected, actual];
        let render = |_, script: &Script, options: &RenderOptions| render(script, options);
        match compare_sides(&mut sides, &options, render, progress::advance) {
            Ok(comparison) if comparison.is_same() => Ok(Expected::Same),
            Ok(comparison) => Ok(Expected::Different(Box::new(comparison))),
            Err(failure) if sides[0].is_unreadable() => Ok(Expected::Unreadable(failure)),
            Err(failure) => Err(failure),
        }
    }

    /// Says how to leave out a script that draws nothing, as a library of functions does.
    fn advice_if_blank(&self, picture: &Picture) -> Option<String> {
        let is_blank = picture.pixels().windows(2).all(|pair| pair[0] == pair[1]);
        (is_blank && self.runner.frame_count() == 1).then(|| {
            let file = folders::ignore_file(self.script);
            format!("its picture is blank; to leave it out, make an empty file {}", file.display())
        })
    }

    fn write_expected(&mut self) -> Result<(), Failure> {
        let destination = Destination::File(self.expected.clone());
        let failure = |error| destination.failure(error);
        destination.refuse_overwriting(&real_paths(&[Input::File(self.script.to_owned())]))?;
        let first = self.runner.render(0)?.picture;
        destination.refuse_overwriting(&files_read(self.runner.source()))?;
        refuse_links_out(&self.expected)?;
        fs::create_dir_all(atomic::folder_of(&self.expected)).map_err(failure)?;
        destination.write(|out| match self.runner.animation {
            Some(animation) if animation.frames > 1 => {
                let encoder = AnimationEncoder::new(Format::Png, animation, out);
                let mut encoder = encoder.map_err(failure)?.with_compression(Compression::Best);
                self.runner.play(first, |_, picture| encoder.add(picture).map_err(failure))?;
                encoder.finish().map_err(failure)
            }
            _ => {
                let settings = Settings { compression: Compression::Best, ..Settings::DEFAULT };
                Format::Png.write(&first, settings, out).map_err(failure)
            }
        })
    }

    /// Returns the path for the picture of a mismatch, unless that is the expected picture of
    /// another script.
    fn panels_path(&self) -> Option<PathBuf> {
        let is_free = !self.script.with_extension("diff.scan").exists();
        is_free.then(|| in_expected_folder(self.script, "diff.png"))
    }

    /// Removes the picture of an earlier mismatch, which would mislead.
    fn remove_panels(&self) {
        if let Some(path) = self.panels_path()
            && atomic::refuse_link_out(atomic::folder_of(&path)).is_ok()
        {
            let _ = fs::remove_file(path);
        }
    }
}

pub(super) fn in_expected_folder(script: &Path, extension: &str) -> PathBuf {
    let name = script.file_name().unwrap_or_default();
    script.with_file_name("expected").join(name).with_extension(extension)
}

/// Fails if a picture's name, or that of the `expected` folder, is a link that leads elsewhere.
fn refuse_links_out(picture: &Path) -> Result<(), Failure> {
    atomic::refuse_link_out(atomic::folder_of(picture))?;
    atomic::refuse_link_out(picture)
}
