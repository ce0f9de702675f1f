//! Marks the student's script against a lesson, and finds where to debug a case that fails.

use std::sync::Arc;
use std::time::Duration;

use scanlang::grading::{PartGrade, Reproduction, Scheme, SchemeOptions};
use scanlang::inspect::{Move, Phase, Stepper};
use scanlang::{FileError, Files, Format, Report, Script, Source};
use serde::{Deserialize, Serialize};

use crate::commands::PageMove;
use crate::lesson::LessonFile;
use crate::platform::Platform;

/// The longest run of a failing case in search of the place to stop at.
const SEARCH_TIME: Duration = Duration::from_secs(2);
/// The most statements of inner calls to go back over, in search of the function's own `return`.
const MAX_STATEMENTS_BACK: usize = 200;

/// A student's answer to a lesson.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Submission {
    lesson: LessonFile,
    name: String,
    text: String,
    /// The names of the student's other scripts, which this one may `use`.
    scripts: Vec<String>,
}

/// The marks of a submission. See `scanlang::grading::Grade`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Grade {
    score: f64,
    out_of: f64,
    parts: Vec<PartResult>,
}

/// The verdict on one part of an exercise.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct PartResult {
    score: f64,
    cases: usize,
    cases_passed: usize,
    reason: Vec<String>,
    /// The hint of the error that `reason` gives.
    hint: Option<String>,
    /// The smallest call that failed.
    failed_case: Option<String>,
    /// A PNG file of the expected pixels, the difference and the student's pixels.
    panels: Option<Vec<u8>>,
}

/// A script that runs one failing case, and the place in its run that shows the mistake.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FailingCase {
    text: String,
    frame: u32,
    /// Null if the debugger stops there by itself, as it does at an error.
    stop: Option<PageMove>,
}

/// The files that a student would hand in. The marker adds the lesson's data files.
struct OwnScripts {
    all: Arc<dyn Files>,
    names: Vec<String>,
}

impl Files for OwnScripts {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        if !self.names.iter().any(|name| name == path) {
            return Err(FileError::NotFound);
        }
        self.all.read(path, limit)
    }
}

impl Submission {
    /// Marks the submission. It is an error only if the lesson has one.
    pub fn mark(self, platform: &Platform) -> Result<Grade, Report> {
        let (scheme, source) = self.prepare(platform)?;
        let grade = scheme.mark(source);
        let parts = grade.parts.into_iter().map(PartResult::new).collect();
        Ok(Grade { score: grade.score, out_of: grade.out_of, parts })
    }

    /// Returns the smallest case that fails in a part, if there is one that can be run.
    pub fn failing_case(self, part: usize, platform: &Platform) -> Option<FailingCase> {
        let (scheme, source) = self.prepare(platform).ok()?;
        let case = scheme.reproduce(part, source)?;
        let text = case.source.text().to_owned();
        Some(FailingCase { text, frame: case.frame, stop: find_stop(case, platform) })
    }

    fn prepare(self, platform: &Platform) -> Result<(Scheme, Source), Report> {
        let mut options = SchemeOptions::default();
        options.panels = true;
        options.render = platform.render_options(0);
        let scheme = Scheme::new(&self.lesson.parse(platform)?, &options)?;
        let files = OwnScripts { all: platform.files.clone(), names: self.scripts };
        Ok((scheme, Source::new(&self.name, self.text).with_files(Arc::new(files), &self.name)))
    }
}

impl PartResult {
    fn new(PartGrade { score, verdict, .. }: PartGrade) -> Self {
        let panels = verdict.panels.and_then(|picture| {
            let mut file = Vec::new();
            picture.encode(Format::Png, &mut file).ok()?;
            Some(file)
        });
        Self {
            score,
            cases: verdict.cases,
            cases_passed: verdict.cases_passed,
            reason: verdict.reason,
            hint: verdict.error.and_then(|error| error.portable_hint().map(str::to_owned)),
            failed_case: verdict.failed_case,
            panels,
        }
    }
}

/// Returns the move to the wrong pixel, or else to the last statement of the function.
fn find_stop(case: Reproduction, platform: &Platform) -> Option<PageMove> {
    let mut options = platform.render_options(case.frame);
    options.time_limit = Some(SEARCH_TIME);
    let mut stepper = Stepper::up_to_error(&Script::compile(case.source).ok()?, &options).ok()?;
    if let Some(pixel) = case.pixel {
        let corner = stepper.pixel_at(0, 0);
        let [column, row] = [pixel.x.abs_diff(corner.x), pixel.y.abs_diff(corner.y)];
        return Some(PageMove::Pixel(column as u32, row as u32));
    }
    let mut go = |next| stepper.go(&[next]).ok().flatten().map(|moment| moment.state);
    if go(Move::End)?.phase == Phase::Failed {
        return None;
    }
    let mut state = go(Move::PreviousLine)?;
    for _ in 0..MAX_STATEMENTS_BACK {
        if state.calls.len() <= 1 {
            break;
        }
        state = go(Move::PreviousLineOverCalls)?;
    }
    Some(PageMove::Statement(state.step as f64))
}
