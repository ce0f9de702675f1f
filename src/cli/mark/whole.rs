//! Marks a whole picture.

use super::{Verdict, words};
use crate::base::color::Color;
use crate::cli::Failure;
use crate::cli::access::Access;
use crate::cli::compare::findings::Blame;
use crate::cli::compare::subject::Subject;
use crate::cli::compare::{self, Side};
use crate::cli::input::Input;
use crate::cli::options::{Overrides, Timeout};
use crate::cli::printer::Stream;
use crate::cli::runner::Runner;
use crate::diagram::Area;
use crate::grading::compare::drawing::background;
use crate::grading::mark::rules::Rules;
use crate::grading::mark::scene::Scene;
use crate::lang::diagnostic::counted;
use crate::lang::script::Script;

/// A key must run to its end, and draw something.
pub(super) fn check_key(key: &Script, timeout: Timeout) -> Result<(), Failure> {
    let (mut runner, mut has_ink, mut frame) =
        (Runner::of(key.clone(), timeout, Stream::Nowhere), false, 0);
    while frame < runner.frame_count() {
        let picture = runner.render(frame)?.picture;
        has_ink = has_ink || Area::of_ink(&picture, background(&runner.replay(frame))?).is_some();
        frame += 1;
    }
    runner.show_warnings();
    has_ink.then_some(()).ok_or_else(|| {
        Failure::new(format!("the key `{}` draws nothing to compare with", key.source().name()))
            .with_hint("to mark the calls of a function, give `--function NAME`")
    })
}

pub(super) fn judge(
    key: &Script,
    input: &Input,
    rules: &Rules,
    overrides: &Overrides,
    timeout: Timeout,
    wants_panels: bool,
) -> Result<Verdict, Failure> {
    let start = |script| Runner::of(script, timeout, Stream::Nowhere);
    let (mut key, mut runner) = (start(key.clone()), None);
    let subject = Subject::read(input, &Access::NONE)?.with(overrides)?;
    // A program that crashes leaves this, and it would pass for a script.
    if matches!(&subject, Subject::Script(script) if script.source().text().trim().is_empty()) {
        return Err(Failure::new("it is empty"));
    }
    let submission = Side::of(subject, input.name().as_ref(), &mut runner, start)?;
    let mut sides = [Side::of_script(&mut key)?, submission];
    if let Some((runner, _)) = sides[1].script() {
        let mut breach = rules.forbidden_call(runner.source());
        for frame in 0..runner.frame_count().min(sides[0].stored_frames()) {
            if breach.is_none() {
                breach = rules.forbidden_drawing(&runner.replay(frame))?;
            }
        }
        if let Some(breach) = breach {
            let reason = vec![format!("it {}", words::of_breach(breach, runner.source()))];
            return Ok(Verdict { reason, ..Verdict::default() });
        }
    }
    let findings = compare::compare(
        &mut sides,
        compare::Rules {
            by_shape: !rules.is_exact,
            ties_of: if rules.is_exact { &[] } else { &[0] },
            accepts_ties: true,
            panels: wants_panels.then_some(["key", "submission"]),
        },
    )?;
    let mut reason = findings.outline(["the key", "the submission"]);
    if let Some(pixels) = &findings.pixels {
        let [expected, found] = pixels.colors.map(Color::name_or_hex);
        let has = match pixels.blames[1] {
            Blame::List { has_first: true } => "it is listed".to_owned(),
            Blame::List { has_first: false } => "it is not listed".to_owned(),
            _ => format!("it is {found}"),
        };
        let (count, first) = (counted(pixels.count, "wrong pixel"), pixels.first);
        reason.push(format!("{count}; at {first}, the first, {has}, and the key has {expected}"));
        reason.extend(pixels.is_upside_down.then(|| "the picture is upside down".to_owned()));
        if let (Blame::Script(Some(painted)), Some((runner, _))) =
            (&pixels.blames[1], sides[1].script())
        {
            let scene =
                Scene::of_shape(&runner.script, &timeout.options(findings.frame), painted.shape);
            let lead = format!("the first that it paints, {}, is from", painted.pixel);
            reason.extend(words::of_scene(&scene, &lead, runner.source()));
        }
    }
    Ok(Verdict { cases_passed: findings.is_same().into(), reason, panels: findings.panels })
}
