//! What the caller chooses for marking against a lesson.

use crate::lang::diagnostic::Report;
use crate::lang::input::Recording;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;

/// The options of a [`Scheme`](super::Scheme), besides those that the lesson's keys give.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SchemeOptions {
    /// Whether to draw [`Verdict::panels`](crate::grading::Verdict::panels).
    pub panels: bool,
    /// The host, and the time limit of each part that has no `timeout` of its own.
    pub render: RenderOptions,
    /// Parameters' names and values, as for `--set`. Each reaches the scripts that have it.
    pub set: Vec<(String, String)>,
    /// The input that every script reads.
    pub recording: Recording,
}

impl SchemeOptions {
    /// Compiles a lesson's block, and gives it its input and those of the parameters that it has.
    pub(super) fn compile(&self, source: Source) -> Result<Script, Report> {
        Script::compile(source)?.with_recording(self.recording.clone()).with_known(&self.set)
    }

    /// Compiles a student's script likewise, but keeps its own values if it refuses one of `set`.
    /// The student may have used a key's name for something else.
    pub(super) fn compile_answer(&self, source: Source) -> Result<Script, Report> {
        let script = Script::compile(source)?.with_recording(self.recording.clone());
        Ok(script.with_known(&self.set).unwrap_or(script))
    }
}
