//! Explains the latest step: its statement, its algorithm's working, and the pixels at stake.

use super::text::{self, Line};
use super::{ACCENT, BRIGHT, CHOSEN, CHROME, DIM, REJECTED, table};
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::inspect::diagram::Page;
use crate::inspect::{Moment, Progress};
use crate::lang::source::Source;
use crate::preview::Session;
use crate::preview::layout::Layout;

/// With fewer lines than this, nothing is spent on blank ones.
const ROOMY: usize = 18;

pub(super) fn draw(screen: &mut Picture, layout: &Layout, session: &Session) {
    let (Some(moment), Some(snapshot)) = (session.moment(), session.player.snapshot()) else {
        return;
    };
    let lettering = layout.lettering;
    screen.fill(layout.panel, CHROME);
    let area = layout.panel.grown(-lettering.width());
    let room =
        (text::columns_in(area, lettering), (area.height() / text::pitch(lettering)) as usize);
    text::draw_lines(screen, area, lettering, &lines(moment, snapshot.script.source(), room));
}

pub(crate) fn lines(
    moment: &Moment,
    source: &Source,
    (columns, most): (usize, usize),
) -> Vec<Line> {
    let Some(progress) = &moment.progress else { return invitation(moment, (columns, most)) };
    let is_roomy = most >= ROOMY;
    let blank = is_roomy.then(Line::default);
    let Progress { shape, step, steps, painter, range, working, .. } = progress;

    let place = Line::new(format!("Line {}", painter.line), ACCENT);
    let place = place.and(format!(" · statement {shape} of {}", moment.shapes), DIM);
    let mut lines = Vec::from_iter((most > 6).then_some(place));
    lines.extend(text::wrapped(
        source.slice(Span::new(range.start, range.end)),
        (columns, 1 + most / 12),
        BRIGHT,
    ));
    lines.extend(blank.clone());

    let algorithm = working.as_ref().map_or(painter.algorithm, |working| working.table().algorithm);
    lines.push(Line::new(algorithm, ACCENT).and(format!(" · step {step} of {steps}"), DIM));
    let Some(working) = working else {
        let reason = if *steps == 1 {
            "This is painted all at once."
        } else {
            "The steps are too many to follow, so the pixels that show are taken in turn."
        };
        lines.extend(text::wrapped(reason, (columns, 3), DIM));
        return lines;
    };
    let setup: Vec<_> = working.table().setup.iter().map(table::shortened).collect();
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

fn invitation(moment: &Moment, room: (usize, usize)) -> Vec<Line> {
    let advice = match moment.shapes {
        0 => "This script draws nothing.",
        _ => {
            "Right takes one step and Down one statement. Space plays, and End shows the whole picture."
        }
    };
    [vec![Line::new("The empty canvas", ACCENT)], text::wrapped(advice, room, DIM)].concat()
}
