//! Draws a frame's first warnings and its latest `print` output, under the canvas.

use super::layout::Layout;
use super::text::{self, Line};
use super::theme::{BRIGHT, CHANGED, CHROME};
use crate::base::picture::Picture;
use crate::diagram::DrawTarget;
use crate::inspect::Snapshot;
use crate::lang::diagnostic::printable;

const MAX_WARNINGS: usize = 2;
const MAX_OUTPUT_LINES: usize = 4;

pub(super) fn draw(screen: &mut Picture, layout: &Layout, snapshot: &Snapshot) {
    screen.fill(layout.messages, CHROME);
    let inside = layout.messages.grown(-layout.font.width());
    text::draw_lines(screen, inside, layout.font, &lines(snapshot));
}

pub(super) fn lines(snapshot: &Snapshot) -> Vec<Line> {
    let source = snapshot.script.source();
    let mut lines = Vec::new();
    for warning in snapshot.warnings.iter().take(MAX_WARNINGS) {
        let line = warning.range().map(|range| source.cite_briefly(source.line_at(range.start)));
        let location = line.map(|line| format!(" on line {line}")).unwrap_or_default();
        lines.push(Line::new(format!("Warning{location}: {}", warning.message()), CHANGED));
        if let Some(hint) = warning.hint() {
            lines.push(Line::new(format!("  Hint: {hint}"), CHANGED));
        }
    }
    if let others @ 1.. = snapshot.warnings.len().saturating_sub(MAX_WARNINGS) {
        lines.push(Line::new(format!("And {others} more."), CHANGED));
    }

    let first = snapshot.output.lines.len().saturating_sub(MAX_OUTPUT_LINES);
    if let omitted @ 1.. = snapshot.output.omitted + first as u64 {
        lines.push(Line::new(format!("({omitted} more before these)"), BRIGHT));
    }
    for text in snapshot.output.lines.range(first..) {
        lines.push(Line::new(printable(&text.replace('\t', " ")), BRIGHT));
    }
    lines
}
