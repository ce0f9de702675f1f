//! Marks a whole picture or animation against the key's.

use super::backtrace::Backtrace;
use super::notes::AmbiguousShape;
use super::reproduction::FirstFailure;
use super::rules::{Rules, Violation};
use super::{MarkOptions, PANEL_NAMES, Verdict, feedback};
use crate::base::color::Color;
use crate::debug::replay::Replay;
use crate::grading::compare::comparison::Blame;
use crate::grading::compare::frame::background;
use crate::grading::compare::{
    CompareOptions, Side, compare_silently, off_canvas, render_silently,
};
use crate::grading::{Drawing, Error};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};

/// What the frames of a key show, which decides whether its shape alone can be judged.
pub(super) struct KeyPicture {
    pub script: Script,
    /// Whether every frame that draws anything paints all of its pixels.
    pub covers_canvas: bool,
    /// Whether some frame paints in more than one colour.
    pub has_many_colors: bool,
    /// What to tell the teacher if the first frame draws off its canvas.
    pub off_canvas_note: Option<String>,
    /// The first such shape of the first frame.
    ambiguous: Option<AmbiguousShape>,
}

impl KeyPicture {
    /// Checks that every frame of a key runs, and that at least one draws something.
    pub fn new(
        key: &Script,
        options: &RenderOptions,
        render: &mut dyn FnMut(&Script, &RenderOptions) -> Result<Frame, Error>,
    ) -> Result<Self, Error> {
        let mut options = RenderOptions { frame: 0, ..options.clone() };
        let mut animation = None;
        let (mut draws, mut covers_canvas, mut has_many_colors) = (false, true, false);
        loop {
            let frame = render(key, &options)?;
            animation = animation.or(frame.animation);
            let background = background(&Replay::new(key, &options))?;
            let is_painted = |color: &&Color| color.looks_different(background);
            let mut painted = frame.picture.pixels().iter().filter(is_painted);
            if let Some(first) = painted.next() {
                draws = true;
                covers_canvas &= frame.picture.pixels().iter().all(|color| is_painted(&color));
                has_many_colors |= painted.any(|color| color != first);
            }
            options.frame += 1;
            if animation.is_none_or(|animation| options.frame >= animation.frames) {
                break;
            }
        }
        if !draws {
            return Err(Error::BlankKey(key.source().name().to_owned()));
        }
        let first_frame = Replay::new(key, &RenderOptions { frame: 0, ..options });
        let ambiguous = AmbiguousShape::find(|visit| {
            // This is only for a note, so to run out of time here is no error.
            let _ = first_frame.shapes(&mut |_, shape| {
                visit(shape);
                true
            });
        });
        let off_canvas_note = off_canvas::describe(&first_frame).map(|it| format!("the key {it}"));
        Ok(Self { script: key.clone(), covers_canvas, has_many_colors, off_canvas_note, ambiguous })
    }
}

/// Marks every frame of a submission, as one case.
pub(super) fn mark(
    key: &KeyPicture,
    mut submission: Drawing,
    rules: &Rules,
    options: &MarkOptions,
) -> Result<Verdict, Error> {
    let script = submission.script_mut().cloned();
    // A program that crashes leaves an empty file, which would pass for a script.
    if script.as_ref().is_some_and(|script| script.source().text().trim().is_empty()) {
        return Err(Error::new("it is empty"));
    }
    let submission = match Side::open(submission, &options.render, render_silently) {
        Ok(side) => side,
        Err(error) => {
            let verdict = Verdict::rejection(1, error);
            let kind = verdict.error.as_ref().map(Diagnostic::kind);
            let has_top_level_hung = kind == Some(DiagnosticKind::TimeLimit);
            return Ok(Verdict { has_top_level_hung, ..verdict });
        }
    };
    if submission.list().is_some() && rules.tolerance.is_some() && key.has_many_colors {
        return Err(Error::new(
            "it is a list of pixels with no colours, but the key needs colours",
        ));
    }
    let note = key.ambiguous.and_then(|shape| shape.note(rules));
    let key = Side::open(key.script.clone().into(), &options.render, render_silently)?;
    if let Some(script) = &script {
        let frames = submission.stored_frames().min(key.stored_frames());
        if let Some(violation) = first_violation(script, frames, rules, &options.render)? {
            let reason = format!("it {}", feedback::violation(violation, script.source()));
            return Err(Error::new(reason));
        }
    }
    let compare_options = CompareOptions {
        names: PANEL_NAMES.map(String::from),
        shape_only: rules.tolerance.is_none(),
        tolerance: rules.tolerance.unwrap_or(0),
        accept_ties: true,
        panels: options.panels,
        render: options.render.clone(),
        tie_sides: if rules.accepts_ties { &[0] } else { &[] },
        accepts_optional_pixels: true,
    };
    let comparison = compare_silently(&mut [key, submission], &compare_options)?;
    let mut reason = feedback::comparison(&comparison);
    let mut pixel = None;
    if let (Some(pixels), Some(script)) = (&comparison.pixels, &script)
        && let Blame::Script(Some(painter)) = &pixels.blames[1]
    {
        pixel = Some(painter.pixel);
        let frame = comparison.first_differing_frame;
        let options = RenderOptions { frame, ..options.render.clone() };
        let backtrace = Backtrace::at_shape(script, &options, painter.shape);
        let prefix = format!("the wrong pixel {} is from", painter.pixel);
        reason.extend(feedback::backtrace(&backtrace, &prefix, script.source()));
    }
    let cases_passed = comparison.is_same().into();
    let note = note.filter(|_| comparison.pixels.is_some());
    let index = comparison.first_differing_frame as usize;
    let first_failure = (!comparison.is_same()).then_some(FirstFailure { index, pixel });
    let panels = comparison.panels;
    Ok(Verdict {
        cases: 1,
        cases_passed,
        reason,
        panels,
        note,
        first_failure,
        ..Verdict::default()
    })
}

/// Returns a script's first use of a forbidden word, in its text or in its first `frames` frames.
fn first_violation(
    script: &Script,
    frames: u32,
    rules: &Rules,
    options: &RenderOptions,
) -> Result<Option<Violation>, Error> {
    let mut violation = rules.forbidden_call(script.instrumented().debug_info().builtin_calls());
    for frame in 0..frames {
        if violation.is_none() {
            let options = RenderOptions { frame, ..options.clone() };
            violation = rules.forbidden_drawing(&Replay::new(script, &options))?;
        }
    }
    Ok(violation)
}
