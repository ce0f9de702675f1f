//! Checks a lesson: that every block runs, the solution passes, and the starter does not.

use super::{Block, Lesson, Role, Scheme, SchemeOptions};
use crate::base::sort;
use crate::lang::diagnostic::{Diagnostic, Report, counted};
use crate::lang::options::RenderOptions;
use crate::lang::source::Source;

impl Lesson {
    /// Runs every block, and returns the errors and warnings at the lesson's own lines.
    ///
    /// It is an error if the solution fails a part, or if the starter passes them all.
    pub fn check(&self, options: &RenderOptions) -> Report {
        self.check_with(&SchemeOptions { render: options.clone(), ..SchemeOptions::default() })
    }

    /// Checks the lesson, with `options.set` given to every block.
    pub(crate) fn check_with(&self, options: &SchemeOptions) -> Report {
        let mut found = Vec::new();
        let mut answers = Vec::new();
        for block in self.blocks.iter().filter(|block| block.role != Role::Key) {
            let outcome = self.run(block, options);
            if outcome.is_ok() && matches!(block.role, Role::Starter | Role::Solution) {
                answers.push(block);
            }
            found.extend(self.diagnostics_in(block, &outcome.unwrap_or_else(|report| report)));
        }
        if let Some(first_key) = self.block(Role::Key) {
            match Scheme::new(self, options) {
                Ok(scheme) => {
                    found.extend_from_slice(scheme.warnings());
                    found.extend(answers.iter().flat_map(|it| self.check_answer(it, &scheme)));
                }
                Err(report) => found.extend_from_slice(report.diagnostics()),
            }
            if self.block(Role::Solution).is_none() {
                let warning = Diagnostic::warning("nothing shows that this exercise can be passed")
                    .with_hint("add a `solution` block, which is then marked against every key");
                found.push(self.at_line(warning, first_key.line));
            }
        }
        sort::by_key(&mut found, Diagnostic::span);
        Report::new(self.source.clone(), found)
    }

    /// Runs every frame of a block, and returns its warnings.
    fn run(&self, block: &Block, options: &SchemeOptions) -> Result<Report, Report> {
        let script = options.compile(self.source_of(block))?;
        let render =
            |frame| script.render(&RenderOptions { frame, ..options.render.clone() }, |_| {});
        let first = render(0)?;
        for frame in 1..first.animation.map_or(1, |animation| animation.frames) {
            render(frame)?;
        }
        if block.role == Role::Question {
            script.worksheet(&options.render)?;
        }
        Ok(Report::new(script.source().clone(), [script.warnings(), &first.warnings].concat()))
    }

    /// Marks the starter or the solution, and returns what is wrong with its grade.
    fn check_answer(&self, block: &Block, scheme: &Scheme) -> Vec<Diagnostic> {
        // As a student's script does, it gets only the files that the keys share.
        let source = Source::new(self.source.name(), self.source_of(block).text());
        let grade = scheme.mark(source);
        if block.role == Role::Starter {
            if !grade.passed() {
                return Vec::new();
            }
            let error = Diagnostic::error("the starter passes every part")
                .with_hint("leave something for the student to write");
            return vec![self.at_line(error, block.line)];
        }
        let mut errors = Vec::new();
        for (part, result) in self.parts.iter().zip(grade.parts) {
            let verdict = result.verdict;
            if verdict.passed() {
                continue;
            }
            let error = Diagnostic::error(format!(
                "the solution fails the part `{}`: it passes {} of {}",
                part.name,
                verdict.cases_passed,
                counted(verdict.cases as u64, "case")
            ));
            let error = error
                .at(self.line_span(block.line), "this solution")
                .at(self.line_span(self.blocks[part.block].line), "this part");
            let notes = verdict.reason.into_iter().chain(verdict.note);
            errors.push(notes.fold(error, Diagnostic::with_note));
        }
        errors
    }
}
