//! Marks a whole picture or animation against the key's.

use super::backtrace::Backtrace;
use super::rules::{Rules, Violation};
use super::{MarkOptions, PANEL_NAMES, Verdict, feedback};
use crate::debug::replay::Replay;
use crate::diagram::Area;
use crate::grading::compare::comparison::Blame;
use crate::grading::compare::frame::background;
use crate::grading::compare::{CompareOptions, Side, compare_silently, render_silently};
use crate::grading::{Drawing, Error};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};

/// Checks that every frame of a key runs, and that at least one draws something.
pub(super) fn check_key(
    key: &Script,
    options: &RenderOptions,
    render: &mut dyn FnMut(&Script, &RenderOptions) -> Result<Frame, Error>,
) -> Result<(), Error> {
    let mut options = RenderOptions { frame: 0, ..options.clone() };
    let mut animation = None;
    let mut draws = false;
    loop {
        let frame = render(key, &options)?;
        animation = animation.or(frame.animation);
        if !draws {
            let background = background(&Replay::new(key, &options))?;
            draws = Area::of_foreground(&frame.picture, background).is_some();
        }
        options.frame += 1;
        if animation.is_none_or(|animation| options.frame >= animation.frames) {
            break;
        }
    }
    if draws { Ok(()) } else { Err(Error::BlankKey(key.source().name().to_owned())) }
}

/// Marks every frame of a submission, as one case.
pub(super) fn mark(
    key: &Script,
    mut submission: Drawing,
    rules: &Rules,
    options: &MarkOptions,
) -> Result<Verdict, Error> {
    let script = submission.script_mut().cloned();
    // A program that crashes leaves an empty file, which would pass for a script.
    if script.as_ref().is_some_and(|script| script.source().text().trim().is_empty()) {
        return Err(Error::new("it is empty"));
    }
    let submission = Side::open(submission, &options.render, render_silently)?;
    let key = Side::open(key.clone().into(), &options.render, render_silently)?;
    if let Some(script) = &script {
        let frames = submission.stored_frames().min(key.stored_frames());
        if let Some(violation) = first_violation(script, frames, rules, &options.render)? {
            let reason = format!("it {}", feedback::violation(violation, script.source()));
            return Ok(Verdict::failure(1, vec![reason]));
        }
    }
    let compare_options = CompareOptions {
        names: PANEL_NAMES.map(String::from),
        shape_only: !rules.is_exact,
        accept_ties: true,
        panels: options.panels,
        render: options.render.clone(),
        tie_sides: if rules.is_exact { &[] } else { &[0] },
    };
    let comparison = compare_silently(&mut [key, submission], &compare_options)?;
    let mut reason = feedback::comparison(&comparison);
    if let (Some(pixels), Some(script)) = (&comparison.pixels, &script)
        && let Blame::Script(Some(painter)) = &pixels.blames[1]
    {
        let frame = comparison.first_differing_frame;
        let options = RenderOptions { frame, ..options.render.clone() };
        let backtrace = Backtrace::at_shape(script, &options, painter.shape);
        let prefix = format!("the first that it paints, {}, is from", painter.pixel);
        reason.extend(feedback::backtrace(&backtrace, &prefix, script.source()));
    }
    let cases_passed = comparison.is_same().into();
    Ok(Verdict { cases_passed, panels: comparison.panels, ..Verdict::failure(1, reason) })
}

/// Returns a script's first use of a forbidden word, in its text or in its first `frames` frames.
fn first_violation(
    script: &Script,
    frames: u32,
    rules: &Rules,
    options: &RenderOptions,
) -> Result<Option<Violation>, Error> {
    let mut violation = rules.forbidden_call(script.source());
    for frame in 0..frames {
        if violation.is_none() {
            let options = RenderOptions { frame, ..options.clone() };
            violation = rules.forbidden_drawing(&Replay::new(script, &options))?;
        }
    }
    Ok(violation)
}
