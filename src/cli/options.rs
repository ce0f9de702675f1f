//! The options that several subcommands have.

use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};

use super::access::Access;
use super::input::{self, Input};
use super::{Failure, console};
use crate::base::limits;
use crate::grading::{Block, Lesson, SchemeOptions};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::input::Recording;
use crate::lang::options::{RenderOptions, parse_seconds};
use crate::lang::parameter;
use crate::lang::script::Script;

/// The `--timeout` option of every subcommand that runs a script.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct Timeout {
    /// How long one frame may run; 0 lifts the limit [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

impl Timeout {
    pub fn limit(self) -> Option<Duration> {
        Some(self.timeout.unwrap_or(limits::RUNNING_TIME)).filter(|limit| !limit.is_zero())
    }

    /// Returns the options that render one frame within this time limit.
    pub fn options(self, frame: u32) -> RenderOptions {
        RenderOptions { frame, time_limit: self.limit(), host: None }
    }
}

/// The options that give a script its parameter values, its input and its files.
#[derive(clap::Args, Clone)]
pub(super) struct Overrides {
    /// Give a `param` another value, as in depth=5 or "a=(2, 7)"; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    set: Vec<(String, String)>,
    /// A recording of the keys and the mouse, for `mouse`, `held` and `pressed`
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().map(RecordingFile::read))]
    input: Option<RecordingFile>,
    #[command(flatten)]
    pub access: Access,
}

/// The file of `--input`. It is read once, since it may be a pipe.
#[derive(Clone)]
struct RecordingFile {
    contents: Result<Recording, Failure>,
    path: PathBuf,
}

impl RecordingFile {
    fn read(path: PathBuf) -> Self {
        Self { contents: read_recording(&path), path }
    }
}

impl Overrides {
    #[cfg(feature = "window")]
    pub fn sets_any(&self) -> bool {
        !self.set.is_empty()
    }

    /// Returns the recording that `--input` names.
    pub fn recording(&self) -> Result<Option<Recording>, Failure> {
        self.input.as_ref().map(|file| file.contents.clone()).transpose()
    }

    /// Returns the canonical paths of the inputs and the recording, which no output may replace.
    pub fn real_paths(&self, inputs: &[Input]) -> HashSet<PathBuf> {
        let mut paths = input::real_paths(inputs);
        paths.extend(self.input.iter().filter_map(|file| file.path.canonicalize().ok()));
        paths
    }

    /// Says so if a script reads input and is given none, since little of it then runs.
    pub fn note_missing_input(&self, script: &Script) {
        if script.reads_input() && self.input.is_none() {
            console::note_once(&format!(
                "`{}` reads input, and nothing is pressed; `--input FILE` gives it a recording",
                script.source().name()
            ));
        }
    }

    /// Sets a script's parameters, and fails if it lacks any of them.
    pub fn apply(&self, script: Script) -> Result<Script, Failure> {
        self.require_known(std::slice::from_ref(&script))?;
        self.apply_known(script)
    }

    /// Fails unless each name in `--set` is a parameter of at least one script.
    pub fn require_known(&self, scripts: &[Script]) -> Result<(), Failure> {
        let all: Vec<_> = scripts.iter().flat_map(Script::parameters).cloned().collect();
        let unknown = self.set.iter().find(|(name, _)| all.iter().all(|it| it.name != *name));
        unknown
            .map_or(Ok(()), |(name, _)| Err(set_failure(scripts, &parameter::unknown(name, &all))))
    }

    /// Sets those of the parameters that a script has, and ignores the rest. It also gives the
    /// script its input.
    pub fn apply_known(&self, script: Script) -> Result<Script, Failure> {
        let script = self.recording()?.map(|it| script.with_recording(it)).unwrap_or(script);
        let changed = script.with_known(&self.set);
        changed.map_err(|report| set_failure(&[script], &report.diagnostics()[0]))
    }

    /// Returns the options for a lesson. It fails unless `--set` suits the blocks that will run.
    pub fn for_lesson(
        &self,
        lesson: &Lesson,
        will_run: fn(&Block) -> bool,
        timeout: Timeout,
    ) -> Result<SchemeOptions, Failure> {
        let blocks = lesson.blocks().iter().filter(|it| !self.set.is_empty() && will_run(it));
        let scripts = blocks.map(|block| Script::compile(lesson.source_of(block)));
        // An error in a block is reported when it runs, at the lesson's own columns.
        if let Ok(scripts) = scripts.collect::<Result<Vec<_>, _>>() {
            self.require_known(&scripts)?;
            scripts.into_iter().try_for_each(|script| self.apply_known(script).map(drop))?;
        }
        Ok(SchemeOptions {
            panels: false,
            render: timeout.options(0),
            set: self.set.clone(),
            recording: self.recording()?.unwrap_or_default(),
        })
    }
}

/// Reads the file of a recording.
pub(super) fn read_recording(path: &Path) -> Result<Recording, Failure> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Failure::reading(path, &error))?;
    let bytes = input::read_script_bytes(&name, Box::new(file))?;
    Ok(Recording::from_bytes(name, bytes)?)
}

fn set_failure(scripts: &[Script], error: &Diagnostic) -> Failure {
    let mut names: Vec<_> = scripts.iter().map(|it| format!(" `{}`", it.source().name())).collect();
    names.dedup();
    let subject = if names.is_empty() { " pictures".to_owned() } else { names.join(" or") };
    Failure::usage(format!("`--set` does not suit{subject}: {}", error.message()))
        .with_hint(error.hint().unwrap_or_default())
}

fn parse_assignment(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim().into(), value.into()));
    parts.ok_or("give a name, `=` and a value, such as depth=5, in quotes if there are spaces")
}

/// Parses the value of `--frame`.
pub(super) fn frame_number(text: &str) -> Result<u32, &'static str> {
    text.parse().map_err(|_| "give a frame's number; the first frame is 0")
}
