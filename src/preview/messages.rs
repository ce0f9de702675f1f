//! A frame's warnings and `print` output, cut down to what the window shows.

use std::collections::VecDeque;

use crate::lang::diagnostic::{Diagnostic, printable, shortened};
use crate::lang::source::Source;

const MAX_WARNINGS: usize = 2;
const MAX_PRINTED: usize = 4;
const MAX_CHARACTERS: usize = 300;

#[derive(Clone, Default)]
pub(super) struct Messages {
    pub warnings: Vec<String>,
    /// The latest lines.
    printed: VecDeque<String>,
    earlier: u64,
}

impl Messages {
    pub fn print(&mut self, text: &str) {
        for line in text.split('\n') {
            if self.printed.len() == MAX_PRINTED {
                self.printed.pop_front();
                self.earlier += 1;
            }
            self.printed.push_back(shortened(line, MAX_CHARACTERS).into_owned());
        }
    }

    pub fn warn<'a>(&mut self, source: &Source, mut all: impl Iterator<Item = &'a Diagnostic>) {
        for warning in all.by_ref().take(MAX_WARNINGS) {
            let line =
                warning.range().map(|range| source.cite_briefly(source.line_at(range.start)));
            let place = line.map(|line| format!(" on line {line}")).unwrap_or_default();
            self.warnings.push(format!("Warning{place}: {}", warning.message()));
            self.warnings.extend(warning.hint().map(|hint| format!("  Hint: {hint}")));
        }
        if let others @ 1.. = all.count() {
            self.warnings.push(format!("And {others} more."));
        }
    }

    pub fn output(&self) -> impl Iterator<Item = String> {
        let earlier = (self.earlier > 0).then(|| format!("({} more before these)", self.earlier));
        let lines =
            self.printed.iter().map(|line| printable(&line.replace('\t', " ")).into_owned());
        earlier.into_iter().chain(lines)
    }

    pub fn line_count(&self) -> usize {
        self.warnings.len() + self.printed.len() + usize::from(self.earlier > 0)
    }
}
