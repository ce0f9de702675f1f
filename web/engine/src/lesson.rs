//! Reads a lesson for the page, and describes its blocks and parts.

use std::collections::BTreeSet;

use scanlang::grading::{Lesson, Role};
use scanlang::{Report, Source};
use serde::{Deserialize, Serialize};

use crate::platform::Platform;
use crate::problem::{Problem, is_error};

/// The words after which a string is the name of a file.
const FILE_READERS: [&str; 4] = ["use", "load", "read", "file"];
/// The endings by which a file's name is known when it is passed to a script's own function.
const FILE_ENDINGS: [&str; 6] = [".obj", ".csv", ".txt", ".png", ".tga", ".ppm"];

/// A lesson's Markdown, with the name of its file.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LessonFile {
    name: String,
    text: String,
}

/// All that the page shows of a lesson.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct LessonView {
    title: String,
    /// The notes as safe HTML, with an empty `<div data-block>` in the place of each shown block.
    html: String,
    blocks: Vec<LessonBlock>,
    parts: Vec<LessonPart>,
    /// The files that the blocks name, and those that the keys let a submission read.
    data_files: BTreeSet<String>,
    /// The Markdown, for sharing.
    without_solution: String,
}

/// A fenced block of Scan.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LessonBlock {
    #[cfg_attr(
        test,
        ts(type = r#""listing" | "figure" | "question" | "starter" | "key" | "solution""#)
    )]
    role: &'static str,
    text: String,
    /// The lesson's line on which `text` starts.
    line: usize,
}

/// A part of a lesson's exercise.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LessonPart {
    name: String,
    marks: f64,
}

impl LessonFile {
    pub fn parse(self, platform: &Platform) -> Result<Lesson, Report> {
        Lesson::parse(Source::new(self.name, self.text).with_files(platform.files.clone(), ""))
    }

    /// Returns what `scan check` finds in the lesson.
    ///
    /// A lesson with no solution is taken for a student's copy, and gets no warnings.
    pub fn problems(self, platform: &Platform) -> Vec<Problem> {
        let lesson = match self.parse(platform) {
            Ok(lesson) => lesson,
            Err(report) => return Problem::all_in(&report),
        };
        let has_solution = lesson.blocks().iter().any(|block| block.role == Role::Solution);
        let report = lesson.check(&platform.render_options(0));
        let shown = report.diagnostics().iter().filter(|it| has_solution || is_error(it));
        shown.map(|it| Problem::new(report.script(), it)).collect()
    }
}

impl LessonView {
    pub fn new(lesson: &Lesson) -> Self {
        let blocks = lesson.blocks().iter().map(|block| LessonBlock {
            role: block.role.name(),
            text: block.text.clone(),
            line: block.line + 1,
        });
        let parts = lesson.parts().iter();
        let named = lesson.blocks().iter().flat_map(|block| named_files(&block.text));
        let shared = parts.clone().flat_map(|part| part.data.iter().map(String::as_str));
        // The page's files have no folders.
        let bare_names = named.chain(shared).filter_map(|path| path.rsplit('/').next());
        Self {
            title: lesson.title().to_owned(),
            html: lesson.html(),
            blocks: blocks.collect(),
            parts: parts.map(|it| LessonPart { name: it.name.clone(), marks: it.marks }).collect(),
            data_files: bare_names.map(str::to_owned).collect(),
            without_solution: lesson.without_solution(),
        }
    }
}

/// Returns the paths that a script spells out for reading. It need not compile.
fn named_files(script: &str) -> Vec<&str> {
    let mut paths = Vec::new();
    for line in script.lines() {
        let mut pieces = line.split('"');
        while let (Some(code), Some(string)) = (pieces.next(), pieces.next())
            && !code.contains("//")
        {
            let before = code.trim_end_matches(['(', ' ']);
            let word = before.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next();
            let has_ending = |ending| string.strip_suffix(ending).is_some_and(|it| !it.is_empty());
            if FILE_READERS.contains(&word.unwrap_or_default())
                || (!string.contains(' ') && FILE_ENDINGS.into_iter().any(has_ending))
            {
                paths.push(string);
            }
        }
    }
    paths
}
