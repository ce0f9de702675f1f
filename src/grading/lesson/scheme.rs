//! Marks a student's script against every part of a lesson's exercise.

use std::sync::Arc;

use super::answer::Answer;
use super::{Lesson, Part, SchemeOptions};
use crate::grading::mark::Reproduction;
use crate::grading::{Error, Key, MarkOptions, Verdict};
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::shared_files::SharedFiles;
use crate::lang::source::Source;

/// The keys of a lesson, ready to mark any number of scripts, from any thread.
#[derive(Debug)]
pub struct Scheme {
    parts: Vec<(Part, Key)>,
    data: SharedFiles,
    options: SchemeOptions,
    warnings: Vec<Diagnostic>,
}

/// The result of marking one script against a lesson.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grade {
    /// The sum of the parts' scores.
    pub score: f64,
    /// The sum of the parts' marks.
    pub out_of: f64,
    /// The result of each part, in the lesson's order.
    pub parts: Vec<PartGrade>,
    /// What the marker left out of a script that has an error, if every part passed without it.
    /// Otherwise the failed parts name an error.
    pub remark: Option<String>,
}

/// The result of one part of a lesson's exercise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartGrade {
    /// The part's name.
    pub name: String,
    /// The score for passing every case.
    pub marks: f64,
    /// The marks times the share of the cases that passed.
    pub score: f64,
    /// The cases, and why any failed.
    pub verdict: Verdict,
}

impl Grade {
    /// Returns whether every case of every part passed.
    pub fn passed(&self) -> bool {
        self.parts.iter().all(|part| part.verdict.passed())
    }
}

impl Scheme {
    /// Runs every key of a lesson, and records its cases.
    ///
    /// # Errors
    /// If the lesson has no key, or one that cannot be used. They are at the lesson's own lines.
    pub fn new(lesson: &Lesson, options: &SchemeOptions) -> Result<Self, Report> {
        let mut scheme = Self {
            parts: Vec::new(),
            data: SharedFiles::default(),
            options: options.clone(),
            warnings: Vec::new(),
        };
        let mut errors = Vec::new();
        if lesson.parts.is_empty() {
            let error = Diagnostic::error("this lesson has nothing to mark against");
            errors.push(error.with_hint("add a `key` block for each part of the exercise"));
        }
        for part in &lesson.parts {
            let Err(error) = scheme.add(lesson, part) else { continue };
            let block = &lesson.blocks[part.block];
            let (message, hint) = match error {
                Error::Script(report) => {
                    errors.extend(lesson.diagnostics_in(block, &report));
                    continue;
                }
                Error::BlankKey(_) => {
                    let hint = "to mark the calls of a function, add `function=NAME`";
                    (error.to_string(), Some(hint.to_owned()))
                }
                Error::Other { message, hint } => (message, hint),
            };
            let error = hint.into_iter().fold(Diagnostic::error(message), Diagnostic::with_hint);
            errors.push(lesson.at_line(error, block.line));
        }
        if errors.is_empty() { Ok(scheme) } else { Err(Report::new(lesson.source.clone(), errors)) }
    }

    fn add(&mut self, lesson: &Lesson, part: &Part) -> Result<(), Error> {
        let block = &lesson.blocks[part.block];
        let script = self.options.compile(lesson.source_of(block))?;
        let mut render = self.options.render.clone();
        if let Some(timeout) = part.timeout {
            render.time_limit = Some(timeout).filter(|limit| !limit.is_zero());
        }
        let options = MarkOptions { panels: self.options.panels, render, ..part.options.clone() };
        let key = Key::new(&script, &options)?;
        self.data.add(&lesson.source, &part.data)?;
        let notes = key.notes_naming("exact", "tolerance=N").into_iter().map(Diagnostic::warning);
        let warnings = script.warnings().iter().cloned().chain(notes).collect();
        let warnings = Report::new(script.source().clone(), warnings);
        self.warnings.extend(lesson.diagnostics_in(block, &warnings));
        self.parts.push((part.clone(), key));
        Ok(())
    }

    /// Returns the keys' warnings and notes for the teacher, which point into the lesson's source.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Marks a script. A mistake or a hang in it costs only the parts that reach it.
    ///
    /// It can read the keys' `data` files, and those that its [`Source`] was given.
    pub fn mark(&self, submission: Source) -> Grade {
        let answer = self.answer(submission);
        let grade = self.grade(|part, key| answer.mark(key, part.options.function.as_deref()));
        Grade { remark: answer.remark().filter(|_| grade.passed()), ..grade }
    }

    /// Returns the grade of a submission that could not be read, for this reason.
    pub fn reject(&self, reason: &str) -> Grade {
        self.grade(|_, key| key.reject(Error::new(reason)))
    }

    /// Returns a script that runs the smallest case that a submission fails in the part at this
    /// index. There is none if the part passes, or if no case could be tried or written out.
    pub fn reproduce(&self, part: usize, submission: Source) -> Option<Reproduction> {
        let (part, key) = self.parts.get(part)?;
        self.answer(submission).reproduce(key, part.options.function.as_deref())
    }

    fn answer(&self, submission: Source) -> Answer<'_> {
        let path = submission.path().to_owned();
        let files = Arc::new(self.data.over_files_of(&submission));
        let functions: Vec<_> =
            self.parts.iter().filter_map(|(part, _)| part.options.function.as_deref()).collect();
        Answer::new(submission.with_files(files, &path), &functions, &self.options)
    }

    fn grade(&self, verdict_on: impl Fn(&Part, &Key) -> Verdict) -> Grade {
        let grade_part = |(part, key): &(Part, Key)| {
            let verdict = verdict_on(part, key);
            let score = part.marks * (verdict.cases_passed as f64 / verdict.cases as f64);
            PartGrade { name: part.name.clone(), marks: part.marks, score, verdict }
        };
        let parts: Vec<_> = self.parts.iter().map(grade_part).collect();
        let score = parts.iter().map(|part| part.score).sum();
        Grade { score, out_of: parts.iter().map(|part| part.marks).sum(), parts, remark: None }
    }
}
