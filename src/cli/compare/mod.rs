//! Compares two pictures or animations pixel by pixel, for `scan test`, `diff` and `mark`.

pub(super) mod findings;
mod side;
pub(super) mod subject;

use super::{Failure, progress};
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::debug::replay::ReplayError;
use crate::grading::compare::{Comparison, Culprit, Difference, Place, panels};
use crate::lang::diagnostic::abridged;
use findings::{Blame, Findings, Painted, Pixels};

pub(super) use side::Side;

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    /// Whether colours do not count. They never do for a list of pixels.
    pub by_shape: bool,
    /// The sides whose lines are searched for ties.
    pub ties_of: &'a [usize],
    /// If not, ties only show in `Findings::has_only_ties`.
    pub accepts_ties: bool,
    /// The headings of the panels, if they are wanted.
    pub panels: Option<[&'a str; 2]>,
}

/// Both sides must be at their first frame.
pub(super) fn compare(
    sides: &mut [Side<'_>; 2],
    mut rules: Rules<'_>,
) -> Result<Findings, Failure> {
    let mut findings = Findings::default();
    if sides.iter().any(|side| side.list().is_some()) {
        rules.by_shape = true;
        lay_out_lists(sides, &mut findings)?;
    }
    let fuller = usize::from(sides[1].stored_frames() > sides[0].stored_frames());
    let (frames, fps) = (sides[fuller].stored_frames(), sides[fuller].fps());
    if sides[1 - fuller].stored_frames() < frames {
        sides[1 - fuller].unmerge(fps);
    }
    progress::add_work(frames - 1);
    loop {
        compare_frame(sides, rules, &mut findings)?;
        findings.compared += 1;
        match [sides[0].advance()?, sides[1].advance()?] {
            [true, true] => progress::advance(),
            go_on => {
                let length = |side: usize| {
                    if go_on[side] { sides[side].length() } else { findings.compared }
                };
                return Ok(Findings { lengths: [0, 1].map(length), ..findings });
            }
        }
    }
}

/// A list is in the other side's coordinates.
fn lay_out_lists(sides: &mut [Side<'_>; 2], findings: &mut Findings) -> Result<(), Failure> {
    let canvas = match sides.each_ref().map(Side::list) {
        [Some(a), Some(b)] => Side::canvas_for([a, b]),
        [a, _] => sides[usize::from(a.is_some())].drawing().spec,
    };
    for side in [0, 1] {
        let outside = sides[side].lay_out(canvas).map_err(|_| ReplayError::OutOfMemory)?;
        findings.outside[side] = sides[1 - side].drawing().lacks(outside)?;
    }
    Ok(())
}

fn compare_frame(
    sides: &[Side<'_>; 2],
    rules: Rules<'_>,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let mut comparison = Comparison::new(sides.each_ref().map(Side::drawing), rules.by_shape)?;
    if findings.differing == 0 {
        findings.sizes = comparison.pictures().map(|picture| (picture.width(), picture.height()));
    }
    let Some(mut difference) = comparison.difference() else { return Ok(()) };
    if !comparison.has_one_size() || rules.ties_of.is_empty() {
        findings.has_more_than_ties = true;
    } else if rules.accepts_ties {
        comparison.excuse_ties(rules.ties_of)?;
        let left = comparison.difference();
        findings.excused += difference.count - left.map_or(0, |left| left.count);
        let Some(left) = left else { return Ok(()) };
        (difference, findings.has_more_than_ties) = (left, true);
    } else if !findings.has_more_than_ties {
        // This is only for a remark, so to run out of time here is no error.
        let is_unknown = comparison.excuse_ties(rules.ties_of).is_err();
        findings.has_more_than_ties = is_unknown || comparison.difference().is_some();
        comparison.stop_excusing_ties();
    }
    findings.differing += 1;
    if findings.differing == 1 {
        findings.frame = findings.compared;
        findings.pixels =
            comparison.has_one_size().then(|| describe(&comparison, difference, sides));
        let differs = |place| comparison.differs_at(place);
        let draw =
            |names| panels::side_by_side(comparison.pictures(), names, difference.first, &differs);
        findings.panels = rules.panels.map(draw).transpose()?;
    }
    Ok(())
}

fn describe(comparison: &Comparison<'_>, difference: Difference, sides: &[Side<'_>; 2]) -> Pixels {
    let spec = sides[1].spec().or(sides[0].spec()).unwrap_or_default();
    let pixel = |(column, row): Place| spec.pixel_at(column.into(), row.into());
    let Difference { count, first, min, max } = difference;
    let blame = |side: &Side<'_>| match (side.script(), side.list()) {
        (Some((runner, frame)), _) => {
            let source = runner.source();
            let painted = |Culprit { place, statement, shape }| Painted {
                shape,
                pixel: pixel(place),
                line: source.line_of(statement.range().start),
                file: source.locate(statement.range().start).0.name().to_owned(),
                cited: source.cite(source.line_at(statement.range().start)),
                statement: abridged(source.slice(statement)),
            };
            let culprit = comparison.first_painted(&runner.replay(frame));
            culprit.map_or_else(Blame::Unknown, |culprit| Blame::Script(culprit.map(painted)))
        }
        (None, Some(listed)) => Blame::List { has_first: listed.contains(&pixel(first)) },
        (None, None) => Blame::File,
    };
    Pixels {
        count,
        bounds: PixelRect::between(pixel(min), pixel(max)),
        first: pixel(first),
        is_upside_down: comparison.is_upside_down(),
        colors: comparison
            .pictures()
            .map(|it| it.get(first.0, first.1).unwrap_or(Color::TRANSPARENT)),
        blames: sides.each_ref().map(blame),
    }
}

impl From<ReplayError> for Failure {
    fn from(error: ReplayError) -> Self {
        match error {
            ReplayError::OutOfTime(report) | ReplayError::Failed(report) => report.into(),
            ReplayError::Cancelled | ReplayError::OutOfMemory => Self::new(error.to_string()),
        }
    }
}
