//! The debugger's panel: the source, the calls and variables, and a table of the working so far.

use super::text::{self, Line};
use super::{ACCENT, BRIGHT, CHROME, DIM, FAINT, FAULT, source, table, variables};
use crate::base::picture::Picture;
use crate::diagram::{Area, Page};
use crate::inspect::{Moment, Phase, Progress, ScriptState};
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
        return table::algorithm(progress, subject.source, (columns, most), is_roomy)
            .into_iter()
            .take(most)
            .collect();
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
        Some(progress) => table::algorithm(progress, subject.source, room, is_roomy),
        None => table::loops(loops, subject.source, room),
    });
    lines.truncate(most);
    lines
}
