//! The debugger's panel: the source, the calls and variables, and a table of the working so far.

use super::text::{self, Line};
use super::{
    ACCENT, BRIGHT, CHOSEN, CHROME, DIM, FAINT, FAULT, REJECTED, source, table, variables,
};
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::diagram::{Area, Page};
use crate::inspect::{Moment, Phase, Progress, ScriptState, Turns};
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;
use crate::preview::layout::{Layout, pitch};
use crate::preview::{ErrorSummary, Session};

/// With fewer lines than this, nothing is spent on blank ones.
const ROOMY: usize = 18;
/// A low panel with this many columns has its source on the left, and the rest on the right.
const WIDE: usize = 72;

/// The columns and the lines that something may take.
type Room = (usize, usize);

/// What the panel is about.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub moment: &'a Moment,
    pub source: &'a Source,
    /// The error with which the frame ends.
    pub problem: Option<&'a ErrorSummary>,
    /// Under the controls, a table has the room before all else.
    pub has_controls: bool,
}

impl<'a> Subject<'a> {
    /// The shape whose table is shown. A point's says less than the script that paints it.
    fn tabulated(self) -> Option<&'a Progress> {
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
    let (source, problem) = (snapshot.script.source(), error.as_ref());
    let subject = Subject { moment, source, problem, has_controls: !layout.controls.is_empty() };
    let lettering = layout.lettering;
    screen.fill(layout.panel, CHROME);
    let area = layout.panel.grown(-lettering.width());
    let room = |area: Area| {
        (text::columns_in(area, lettering), (area.height() / pitch(lettering)) as usize)
    };
    let (columns, most) = room(area);
    if columns < WIDE || most >= ROOMY {
        return text::draw_lines(screen, area, lettering, &lines(subject, (columns, most)));
    }
    let middle = area.left + area.width() / 2;
    let left = Area { right: middle - lettering.width(), ..area };
    let right = Area { left: middle + lettering.width(), ..area };
    text::draw_lines(screen, left, lettering, &place(subject, room(left), most));
    text::draw_lines(screen, right, lettering, &values(subject, room(right), false));
}

pub(crate) fn lines(subject: Subject<'_>, (columns, most): Room) -> Vec<Line> {
    let is_roomy = most >= ROOMY;
    let keys = [("N B", " line  "), ("M V", " over  "), ("U", " out  "), ("click", " a pixel")];
    let keys = keys
        .iter()
        .fold(Line::default(), |line, (key, action)| line.and(*key, ACCENT).and(*action, FAINT));
    let most = most - usize::from(is_roomy);
    let source_lines = if subject.has_controls && subject.tabulated().is_some() {
        1
    } else if is_roomy {
        (most / if subject.problem.is_some() || subject.has_controls { 5 } else { 3 }) | 1
    } else {
        most / 4
    };
    let mut lines = place(subject, (columns, most - most / 3), source_lines.max(1));
    lines.extend(values(subject, (columns, most.saturating_sub(lines.len())), is_roomy));
    if is_roomy {
        lines.resize(most, Line::default());
        lines.push(keys);
    }
    lines
}

/// Where the script stands, with at most `source_lines` of it, and any error.
fn place(subject: Subject<'_>, (columns, most): Room, source_lines: usize) -> Vec<Line> {
    let Subject { moment, source, problem, .. } = subject;
    let ScriptState { phase, range, step, steps, .. } = &moment.state;
    let line = format!("Line {}", source.cite_briefly(source.line_at(range.start)));
    let heading = match (phase, &moment.progress) {
        (Phase::Drawing, Some(progress)) => Line::new(format!("{line} draws"), ACCENT)
            .and(format!(" · shape {} of {}", progress.shape, moment.shapes), DIM),
        (Phase::Finished, _) => Line::new("The script has ended", ACCENT),
        (Phase::Failed, _) => Line::new(format!("{line} has failed"), ACCENT),
        _ => Line::new(format!("{line} is next"), ACCENT)
            .and(format!(" · step {step} of {steps}"), DIM),
    };
    let mut error = Vec::new();
    if let Some(problem) = problem {
        let is_here = *phase == Phase::Failed;
        let message = if is_here {
            format!("Error: {}", problem.message)
        } else {
            "End goes to the error.".to_owned()
        };
        error = text::wrapped(&printable(&message), (columns, (most / 4).clamp(1, 4)), BRIGHT);
        error = error.into_iter().map(|line| line.on(FAULT)).collect();
        let details = problem
            .label
            .iter()
            .cloned()
            .chain(problem.hint.iter().map(|it| format!("Hint: {it}")));
        for detail in details.filter(|_| is_here) {
            let room = (most / 2).saturating_sub(error.len()).min(3);
            error.extend(text::wrapped(&printable(&detail), (columns, room), DIM));
        }
    }
    let mut lines = Vec::from_iter((most > 4).then_some(heading));
    let source_lines = source_lines.min(most.saturating_sub(lines.len() + error.len())).max(1);
    lines.extend(source::lines(source, &moment.state, (columns, source_lines)));
    lines.extend(error);
    lines
}

/// The calls and variables, then the working of the shape that is being drawn or else of the loops.
fn values(subject: Subject<'_>, (columns, most): Room, is_roomy: bool) -> Vec<Line> {
    let ScriptState { calls, variables, loops, .. } = &subject.moment.state;
    let progress = subject.tabulated();
    if let Some(progress) = progress.filter(|_| subject.has_controls) {
        return algorithm(progress, (columns, most), is_roomy).into_iter().take(most).collect();
    }
    let has_table = progress.is_some() || !loops.is_empty();
    let caption = |text: &str, is_wanted: bool| {
        (is_roomy && is_wanted).then(|| Line::new(text, FAINT).ruled())
    };
    let mut lines = Vec::from_iter(caption("calls", !calls.is_empty()));
    lines.extend(variables::calls(
        subject.source,
        calls,
        (columns, if has_table { (most / 4).min(3) } else { most / 3 }),
    ));
    lines.extend(caption("variables", !variables.is_empty()));
    let share = if is_roomy { most / 3 } else { most / 4 };
    let room = if has_table { share } else { most.saturating_sub(lines.len() + 1) };
    lines.extend(variables::lines(variables, (columns, room.max(1))));
    if is_roomy || !(has_table || variables.is_empty()) {
        lines.push(variables::former_values(variables));
    }
    let room = (columns, most.saturating_sub(lines.len()));
    lines.extend(match progress {
        Some(progress) => algorithm(progress, room, is_roomy),
        None => turns(loops, subject.source, room),
    });
    lines.truncate(most);
    lines
}

/// An outer loop has the room that the inner one leaves.
fn turns(loops: &[Turns], source: &Source, (columns, mut most): Room) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, Turns { table, rows, count, is_running }) in loops.iter().enumerate().rev() {
        let room = if index > 0 && most >= 9 { (most * 2 / 3).min(most - 4) } else { most };
        if room < 3 {
            break;
        }
        let turn = match (is_running, count) {
            (true, 0) => " · no turn yet".to_owned(),
            (true, _) => format!(" · turn {count}"),
            (false, 1) => " · ended after 1 turn".to_owned(),
            (false, _) => format!(" · ended after {count} turns"),
        };
        let header = source
            .slice(Span::of(table.range.clone()))
            .split_whitespace()
            .take(columns)
            .collect::<Vec<_>>()
            .join(" ");
        let header =
            text::shortened(&printable(&header), columns.saturating_sub(turn.chars().count()));
        let mut own = vec![Line::new(header, ACCENT).and(turn, DIM).ruled()];
        own.extend(table::turns(table, rows, *is_running, (columns, room - 1)));
        most -= own.len();
        lines.splice(0..0, own);
    }
    lines
}

fn algorithm(progress: &Progress, (columns, most): Room, is_roomy: bool) -> Vec<Line> {
    let Progress { step, steps, painter, working, .. } = progress;
    let blank = (is_roomy && most > 12).then(Line::default);
    let algorithm = working.as_ref().map_or(painter.algorithm, |working| working.table().algorithm);
    let heading = Line::new(algorithm, ACCENT).and(format!(" · step {step} of {steps}"), DIM);
    let mut lines = vec![heading.ruled()];
    let Some(working) = working else {
        let reason = if *steps == 1 {
            "This is painted all at once."
        } else {
            "The steps are too many to follow, so the pixels that show are taken in turn."
        };
        lines.extend(text::wrapped(reason, (columns, 3), DIM));
        return lines;
    };
    let setup: Vec<_> = working.table().setup.iter().map(table::cell_text).collect();
    let room = if is_roomy { most / 4 } else { most.saturating_sub(lines.len() + 3).min(2) };
    lines.extend(text::flowed(setup.iter().map(String::as_str), "   ", (columns, room), DIM));
    lines.extend(blank.clone());

    let (row, mut verdict) = (working.row(), Line::default());
    if let Some(pixel) = row.chosen {
        verdict = verdict.and(format!("chose {pixel}   "), CHOSEN);
    }
    if let Some(pixel) = row.rejected {
        verdict = verdict.and(format!("× not {pixel}"), REJECTED);
    }
    let verdict: Vec<_> = blank.into_iter().chain([verdict]).collect();
    lines.extend(table::lines(working, columns, most.saturating_sub(lines.len() + verdict.len())));
    lines.extend(verdict);
    lines
}
