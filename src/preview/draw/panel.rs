//! Draws the debugger's panel: the source, the calls and variables, and the table so far.

use super::{source, table, variables};
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget};
use crate::inspect::{Moment, Phase, Progress, ScriptState};
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;
use crate::preview::layout::{Layout, line_height};
use crate::preview::text::{self, Line};
use crate::preview::theme::{ACCENT, BRIGHT, CHROME, DIM, ERROR, FAINT};
use crate::preview::{ErrorSummary, Session};

/// A panel with fewer lines than this has no captions or blank lines.
const TALL_LINES: usize = 18;
/// A low panel with this many columns has its source on the left, and the rest on the right.
const WIDE_COLUMNS: usize = 72;

/// The columns and the lines that some text may take.
type TextSize = (usize, usize);

/// Everything that the panel shows.
#[derive(Clone, Copy)]
pub(crate) struct PanelContent<'a> {
    pub moment: &'a Moment,
    pub source: &'a Source,
    /// The error with which the frame ends.
    pub error: Option<&'a ErrorSummary>,
    /// Whether the controls stand above the panel, in which case a shape's table takes most of it.
    pub has_controls: bool,
}

impl<'a> PanelContent<'a> {
    /// Returns the shape whose table is shown. For a `point`, the table of the loop that paints it
    /// is shown instead.
    fn shape_with_table(self) -> Option<&'a Progress> {
        let ScriptState { phase, variables, .. } = &self.moment.state;
        self.moment.progress.as_ref().filter(|it| {
            *phase == Phase::Drawing && (it.painter.algorithm != "point" || variables.is_empty())
        })
    }
}

pub(super) fn draw(screen: &mut Picture, layout: &Layout, session: &Session) {
    let (Some(moment), Some(snapshot)) = (session.moment(), session.driver.shown()) else {
        return;
    };
    let error = snapshot.error.as_ref().map(ErrorSummary::from);
    let content = PanelContent {
        moment,
        source: snapshot.script.source(),
        error: error.as_ref(),
        has_controls: !layout.controls.is_empty(),
    };
    let font = layout.font;
    screen.fill(layout.panel, CHROME);
    let area = layout.panel.grown(-font.width());
    let text_size =
        |area: Area| (text::columns_in(area, font), (area.height() / line_height(font)) as usize);
    let (columns, max_lines) = text_size(area);
    if columns < WIDE_COLUMNS || max_lines >= TALL_LINES {
        return text::draw_lines(screen, area, font, &lines(content, (columns, max_lines)));
    }
    let middle = area.left + area.width() / 2;
    let left = Area { right: middle - font.width(), ..area };
    let right = Area { left: middle + font.width(), ..area };
    text::draw_lines(screen, left, font, &source_section(content, text_size(left), max_lines));
    text::draw_lines(screen, right, font, &data_section(content, text_size(right), false));
}

pub(crate) fn lines(content: PanelContent<'_>, (columns, max_lines): TextSize) -> Vec<Line> {
    let is_tall = max_lines >= TALL_LINES;
    let keys = [("N B", " line  "), ("M V", " over  "), ("U", " out  "), ("click", " a pixel")];
    let keys = keys.iter().fold(Line::default(), |line, (key, action)| {
        line.append(*key, ACCENT).append(*action, FAINT)
    });
    let max_lines = max_lines - usize::from(is_tall);
    let source_lines = if content.has_controls && content.shape_with_table().is_some() {
        1
    } else if is_tall {
        (max_lines / if content.error.is_some() || content.has_controls { 5 } else { 3 }) | 1
    } else {
        max_lines / 4
    };
    let mut lines =
        source_section(content, (columns, max_lines - max_lines / 3), source_lines.max(1));
    lines.extend(data_section(content, (columns, max_lines.saturating_sub(lines.len())), is_tall));
    if is_tall {
        lines.resize(max_lines, Line::default());
        lines.push(keys);
    }
    lines
}

/// Returns the heading, at most `source_lines` of the script, and any error.
fn source_section(
    content: PanelContent<'_>,
    (columns, max_lines): TextSize,
    source_lines: usize,
) -> Vec<Line> {
    let PanelContent { moment, source, error, .. } = content;
    let ScriptState { phase, range, step, steps, .. } = &moment.state;
    let line = format!("Line {}", source.cite_briefly(source.line_at(range.start)));
    let heading = match (phase, &moment.progress) {
        (Phase::Drawing, Some(progress)) => Line::new(format!("{line} draws"), ACCENT)
            .append(format!(" · shape {} of {}", progress.shape, moment.shapes), DIM),
        (Phase::Finished, _) => Line::new("The script has ended", ACCENT),
        (Phase::Failed, _) => Line::new(format!("{line} has failed"), ACCENT),
        _ => Line::new(format!("{line} is next"), ACCENT)
            .append(format!(" · step {step} of {steps}"), DIM),
    };
    let mut error_lines = Vec::new();
    if let Some(error) = error {
        let is_here = *phase == Phase::Failed;
        let message = if is_here {
            format!("Error: {}", error.message)
        } else {
            "End goes to the error.".to_owned()
        };
        error_lines =
            text::wrap(&printable(&message), (columns, (max_lines / 4).clamp(1, 4)), BRIGHT);
        error_lines = error_lines.into_iter().map(|line| line.with_background(ERROR)).collect();
        let details =
            error.label.iter().cloned().chain(error.hint.iter().map(|it| format!("Hint: {it}")));
        for detail in details.filter(|_| is_here) {
            let count = (max_lines / 2).saturating_sub(error_lines.len()).min(3);
            error_lines.extend(text::wrap(&printable(&detail), (columns, count), DIM));
        }
    }
    let mut lines = if max_lines > 4 { vec![heading] } else { Vec::new() };
    let source_lines =
        source_lines.min(max_lines.saturating_sub(lines.len() + error_lines.len())).max(1);
    lines.extend(source::lines(source, &moment.state, (columns, source_lines)));
    lines.extend(error_lines);
    lines
}

/// Returns the calls and variables, then the table of the shape that is being drawn, or else of the
/// loops.
fn data_section(
    content: PanelContent<'_>,
    (columns, max_lines): TextSize,
    is_tall: bool,
) -> Vec<Line> {
    let state = &content.moment.state;
    let ScriptState { calls, variables, loops, .. } = state;
    let progress = content.shape_with_table();
    if let Some(progress) = progress.filter(|_| content.has_controls) {
        return table::algorithm(progress, content.source, (columns, max_lines), is_tall)
            .into_iter()
            .take(max_lines)
            .collect();
    }
    let has_table = progress.is_some() || !loops.is_empty();
    let mut lines = Vec::new();
    if is_tall && !calls.is_empty() {
        lines.push(Line::new("calls", FAINT).with_rule());
    }
    lines.extend(variables::calls(
        content.source,
        calls,
        (columns, if has_table { (max_lines / 4).min(3) } else { max_lines / 3 }),
    ));
    if is_tall && !variables.is_empty() {
        lines.push(Line::new("variables", FAINT).with_rule());
    }
    let variable_lines = match (has_table, is_tall) {
        (true, true) => max_lines / 3,
        (true, false) => max_lines / 4,
        (false, _) => max_lines.saturating_sub(lines.len() + 1),
    };
    lines.extend(variables::lines(state, (columns, variable_lines.max(1))));
    if is_tall || !(has_table || variables.is_empty()) {
        lines.push(variables::previous_values(variables));
    }
    let rest = (columns, max_lines.saturating_sub(lines.len()));
    lines.extend(match progress {
        Some(progress) => table::algorithm(progress, content.source, rest, is_tall),
        None => table::loops(loops, content.source, rest),
    });
    lines.truncate(max_lines);
    lines
}
