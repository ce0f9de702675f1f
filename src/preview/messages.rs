//! A frame's warnings and `print` output, cut down to what the window shows.

use crate::inspect::Snapshot;
use crate::lang::diagnostic::printable;

const MAX_WARNINGS: usize = 2;
const MAX_OUTPUT_LINES: usize = 4;

/// The lines of the strip under the canvas.
pub(super) struct Messages {
    pub warnings: Vec<String>,
    pub output: Vec<String>,
}

impl Messages {
    pub fn of(snapshot: &Snapshot) -> Self {
        let source = snapshot.script.source();
        let mut warnings = Vec::new();
        for warning in snapshot.warnings.iter().take(MAX_WARNINGS) {
            let line =
                warning.range().map(|range| source.cite_briefly(source.line_at(range.start)));
            let location = line.map(|line| format!(" on line {line}")).unwrap_or_default();
            warnings.push(format!("Warning{location}: {}", warning.message()));
            if let Some(hint) = warning.hint() {
                warnings.push(format!("  Hint: {hint}"));
            }
        }
        if let others @ 1.. = snapshot.warnings.len().saturating_sub(MAX_WARNINGS) {
            warnings.push(format!("And {others} more."));
        }

        let lines = &snapshot.output.lines;
        let first = lines.len().saturating_sub(MAX_OUTPUT_LINES);
        let mut output = Vec::new();
        if let omitted @ 1.. = snapshot.output.omitted + first as u64 {
            output.push(format!("({omitted} more before these)"));
        }
        output.extend(lines.range(first..).map(|it| printable(&it.replace('\t', " ")).into()));
        Self { warnings, output }
    }

    pub fn line_count(&self) -> usize {
        self.warnings.len() + self.output.len()
    }
}
