//! Marks submissions against a key, by the calls of one function or by the whole picture.

mod attempt;
mod backtrace;
mod canvas;
mod cases;
mod feedback;
mod mistake;
mod notes;
mod picture;
mod pixels;
mod properties;
mod reproduction;
pub(crate) mod rules;
mod summary;
#[cfg(test)]
mod tests;

use std::fmt;
use std::time::Duration;

use super::compare::render_silently;
use super::drawing::Kind;
use super::{Drawing, Error};
use crate::base::picture::Picture;
use crate::lang::diagnostic::{Diagnostic, counted};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
pub(super) use attempt::Background;
use cases::Cases;
pub(crate) use cases::find_function;
pub(crate) use feedback::is_stack_detail;
use picture::KeyPicture;
use properties::Properties;
use reproduction::FirstFailure;
pub use reproduction::Reproduction;
use rules::Rules;

/// The headings of a verdict's panels.
const PANEL_NAMES: [&str; 2] = ["key", "submission"];

/// The options of a [`Key`]: what it marks, and how strictly.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MarkOptions {
    /// The function to mark. Each call that the key makes of it is one case. With `None`, the
    /// whole picture is the only case.
    pub function: Option<String>,
    /// Whether colours count, and each tie must be broken as the key breaks it.
    pub exact: bool,
    /// If set, colours count, and each channel may be off by this much.
    pub tolerance: Option<u8>,
    /// Whether a returned list of points is compared as a segment or a polygon, whatever its order.
    /// That is also so if the key's function calls a clipping function, unless `exact` is set.
    pub any_order: bool,
    /// The drawing statements, styles and built-in algorithms that a submission may use besides
    /// `point`, such as `line` or `inside`.
    pub allow: Vec<String>,
    /// Whether to draw [`Verdict::panels`].
    pub panels: bool,
    /// The time limit and the host. The limit is for all the cases of one submission together, or
    /// for each frame of a whole picture. Its `frame` is ignored.
    pub render: RenderOptions,
}

/// A teacher's script, ready to mark any number of submissions, from any thread.
pub struct Key {
    exercise: Exercise,
    rules: Rules,
    options: MarkOptions,
}

enum Exercise {
    Function(Cases, Properties),
    Picture(KeyPicture),
}

/// The result of marking one submission.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// The number of cases, which is 1 for a whole picture.
    pub cases: usize,
    /// The number of cases that the submission passed.
    pub cases_passed: usize,
    /// Why the submission failed, in lines for the student, or nothing if it passed. They never
    /// quote the key's text. They may quote the submission's, control characters and all.
    pub reason: Vec<String>,
    /// The call that `reason` is about, such as `f(1, 2)`: the smallest case that failed.
    pub failed_case: Option<String>,
    /// The error in a script that could not be compiled, or drawn as a whole picture. `reason` has
    /// its line and message but no hint: add [`Diagnostic::portable_hint`], or the command's
    /// [`Diagnostic::hint`].
    pub error: Option<Diagnostic>,
    /// One picture of the key's pixels, the difference and the submission's pixels, if
    /// [`MarkOptions::panels`] is set and the first failure is in the pixels.
    pub panels: Option<Picture>,
    /// A note for the teacher, if the submission failed on a shape whose pixels differ between
    /// textbooks. It says how the key can accept them all.
    pub note: Option<String>,
    first_failure: Option<FirstFailure>,
    /// Whether the time ran out before the top level, or a whole picture's first frame, had ended.
    pub(super) has_top_level_hung: bool,
    /// Whether a case failed in which some of the submission's paint left no mark.
    pub(super) has_invisible_paint: bool,
}

impl Verdict {
    /// Returns whether the submission passed every case.
    pub fn passed(&self) -> bool {
        self.cases_passed == self.cases
    }

    /// Returns the verdict on a submission that fails all its cases by one error.
    pub(super) fn rejection(cases: usize, error: Error) -> Self {
        let (reason, error) = match error {
            Error::Script(report) => {
                let error = report.diagnostics().iter().find(|it| it.is_error());
                let reason = error.map(|error| feedback::script_error(error, report.script()));
                (reason.into_iter().collect(), error.cloned())
            }
            Error::Other { message, .. } => (vec![message], None),
            Error::BlankKey(_) => (vec![error.to_string()], None),
        };
        Self { cases, reason, error, ..Self::default() }
    }
}

impl Key {
    /// Runs every frame of a teacher's script, and records its cases.
    ///
    /// # Errors
    /// If the script fails, or has nothing to mark against, or `options` allows an unknown word.
    pub fn new(script: &Script, options: &MarkOptions) -> Result<Self, Error> {
        Self::with_renderer(script, options, &mut render_silently)
    }

    /// Makes a key, with `render` to render the frames of a whole picture, so that a front end can
    /// collect their warnings.
    pub(crate) fn with_renderer(
        script: &Script,
        options: &MarkOptions,
        render: &mut dyn FnMut(&Script, &RenderOptions) -> Result<Frame, Error>,
    ) -> Result<Self, Error> {
        let mut rules = Rules::new(options)?;
        let exercise = match &options.function {
            Some(function) => {
                Exercise::Function(Cases::record(script, function, options)?, Properties::default())
            }
            None => {
                let key = KeyPicture::new(script, &options.render, render)?;
                // By its shape alone, such a key would match any picture that is painted all over.
                rules.tolerance = rules.tolerance.or(key.covers_canvas.then_some(0));
                Exercise::Picture(key)
            }
        };
        Ok(Self { exercise, rules, options: options.clone() })
    }

    /// Returns the number of cases, which is 1 for a whole picture.
    pub fn cases(&self) -> usize {
        match &self.exercise {
            Exercise::Function(cases, _) => cases.all.len(),
            Exercise::Picture(_) => 1,
        }
    }

    /// Returns notes for the teacher, on whatever the key judges otherwise than it may seem to.
    pub fn notes(&self) -> Vec<String> {
        self.notes_naming("--exact", "--tolerance N")
    }

    /// Returns the notes, with these spellings of the two options that make colours count.
    pub(super) fn notes_naming(&self, exact: &str, tolerance: &str) -> Vec<String> {
        let mut notes = Vec::new();
        let has_many_colors = match &self.exercise {
            Exercise::Function(Cases { all, .. }, _) => {
                if let count @ 1.. = all.iter().filter(|case| case.is_off_canvas).count() {
                    let cases = counted(count as u64, "case");
                    notes.push(format!(
                        "the key draws off its canvas in {cases}, and no pixel there is judged"
                    ));
                }
                let mut colors = all.iter().flat_map(|case| &case.pixels).map(|&(_, color)| color);
                colors.next().is_some_and(|first| colors.any(|color| color != first))
            }
            Exercise::Picture(key) => {
                notes.extend(key.off_canvas_note.clone());
                if key.covers_canvas && !self.options.exact && self.options.tolerance.is_none() {
                    notes.push(format!(
                        "the key paints its whole canvas, so it has no shape to judge, and its \
                        colours count as under `{exact}`; `{tolerance}` lets each channel be off by N"
                    ));
                }
                key.has_many_colors
            }
        };
        if has_many_colors && self.rules.tolerance.is_none() {
            notes.push(format!(
                "the key paints in several colours, but only its shape is judged; \
                `{tolerance}` or `{exact}` makes the colours count"
            ));
        }
        notes
    }

    /// Marks a submission. If the host cancels, the submission fails with that as its reason.
    ///
    /// A script can read the files that its [`Source`](crate::Source) was given, so give a
    /// student's script none that would reveal the key.
    pub fn mark(&self, submission: impl Into<Drawing>) -> Verdict {
        self.mark_on(submission.into(), Background::AsDrawn)
    }

    /// Returns the verdict on a submission that could not be read: it fails every case.
    pub fn reject(&self, error: Error) -> Verdict {
        Verdict::rejection(self.cases(), error)
    }

    pub(super) fn mark_on(&self, submission: Drawing, background: Background) -> Verdict {
        let Self { exercise, rules, options } = self;
        let verdict = match (exercise, &submission.0) {
            (Exercise::Picture(key), _) => picture::mark(key, submission, rules, options),
            (Exercise::Function(cases, properties), Kind::Script(script)) => {
                let outcome = attempt::run(cases, script, background, rules, options);
                let reason = feedback::outcome(&outcome, cases, properties, script.source());
                Ok(Verdict { cases: cases.all.len(), reason, ..outcome.verdict })
            }
            _ => Err(Error::new("it is not a script")),
        };
        // A cancelled call ends early with no error, which would look like missing pixels.
        if options.render.host.as_ref().is_some_and(|host| host.is_cancelled()) {
            return self.reject(Error::new("the marking was cancelled"));
        }
        verdict.unwrap_or_else(|error| self.reject(error))
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.options.render.time_limit
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut key = f.debug_struct("Key");
        key.field("options", &self.options).field("cases", &self.cases()).finish_non_exhaustive()
    }
}
