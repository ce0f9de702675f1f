//! Runs a submission's function on each of the key's cases, and finds its first mistake.
//!
//! The key and a submission never run together. The key's calls were recorded once, with what each
//! painted and returned, and the submission answers each on a canvas of its own.

use super::backtrace::{Backtrace, BacktraceRecorder, Breakpoint};
use super::canvas::CaseCanvas;
use super::cases::{Case, Cases, find_function};
use super::mistake::{Mistake, pixel_mistake, value_mistake};
use super::pixels::WrongPixels;
use super::reproduction::FirstFailure;
use super::rules::{RestrictedSurface, Rules, TopLevelRun, Violation};
use super::summary::Summary;
use super::{MarkOptions, Verdict};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::lang::bytecode::debug_info::RoutineId;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::script::Script;
use crate::lang::vm::isolated::{CallError, IsolatedFunction, ReturnValue, TrialCalls};
use crate::lang::vm::monitor::RunTarget;

/// How many of its own calls a top level may have skipped, before it is taken to wait for them.
const MAX_SKIPPED_CALLS: u64 = 10_000;

/// What is known of the colour on which a submission draws when it runs alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Background {
    /// It is as the top level leaves it.
    AsDrawn,
    /// A statement that has been cut from the top level may paint it.
    Unknown,
}

/// The result of running a submission on the cases, before it is put into words.
#[derive(Default)]
pub(super) struct Outcome {
    /// The verdict, without its reason and its number of cases.
    pub verdict: Verdict,
    /// The number of cases that were left once the submission's time or memory had run out.
    pub cases_untried: usize,
    pub mistake: Option<Mistake>,
    /// The calls in progress where the mistake arose.
    pub backtrace: Backtrace,
    pub summary: Summary,
    /// The error that used up the time or memory, if it came in a later case than the mistake.
    pub limit_error: Option<Diagnostic>,
    /// Whether the top level was stopped, for reading back pixels that it may not draw.
    pub was_top_level_stopped: bool,
}

/// Runs a submission's top level and then every case, all within one time limit.
pub(super) fn run(
    cases: &Cases,
    submission: &Script,
    background: Background,
    rules: &Rules,
    options: &MarkOptions,
) -> Outcome {
    let untried = |mistake| Outcome { mistake: Some(mistake), ..Outcome::default() };
    let script = &submission.instrumented();
    let function = match find_function(script, &cases.function) {
        Ok(function) => function,
        Err(defined) => return untried(Mistake::NoFunction { defined }),
    };
    let parameters = script.debug_info().routines[function].parameters.len();
    if parameters != cases.parameters.len() {
        return untried(Mistake::ParameterCount(parameters));
    }
    let calls = script.debug_info().builtin_calls_reached_by(function);
    if let Some(violation) = rules.forbidden_call(calls) {
        return untried(Mistake::Violation(violation));
    }
    let cancel = &options.render.cancel_token();
    let mut top_level = TopLevelRun::new(rules, function, cancel);
    let result = cancel.watch(|| {
        let mut isolate = |trial_calls| {
            top_level = TopLevelRun::new(rules, function, cancel);
            script.isolate(function, trial_calls, cancel, &mut top_level)
        };
        // The student's own calls are skipped, as they may fail or never end. But the top level may
        // depend on them, by an assertion or a loop's test, and then they must run.
        let mut callee = isolate(TrialCalls::Skip { limit: MAX_SKIPPED_CALLS });
        if callee.is_err() && !cancel.is_cancelled() {
            callee = isolate(TrialCalls::Run);
        }
        // A top level may simply make very many calls, of which one fails.
        if callee.is_err() && !cancel.is_cancelled() {
            callee = isolate(TrialCalls::Skip { limit: u64::MAX }).or(callee);
        }
        let own_background = top_level.background().filter(|_| background == Background::AsDrawn);
        let attempt = Attempt { script, function, callee: callee?, rules, own_background };
        let (outcome, rerun) = attempt.run_cases(cases, cancel, options.panels);
        Ok((attempt, outcome, rerun))
    });
    let outcome = match result {
        Ok((attempt, outcome, Some((case, breakpoint)))) => {
            let backtrace = attempt.backtrace(case, breakpoint, &options.render.cancel_token());
            Outcome { backtrace, ..outcome }
        }
        Ok((_, outcome, None)) => outcome,
        Err(error) => {
            let has_top_level_hung = cancel.exceeded().is_some();
            let verdict = Verdict { has_top_level_hung, ..Verdict::default() };
            Outcome { verdict, ..untried(Mistake::Error(error)) }
        }
    };
    Outcome { was_top_level_stopped: top_level.was_stopped, ..outcome }
}

/// One submission's attempt at the cases, once its top level has run.
struct Attempt<'a> {
    script: &'a Script,
    function: RoutineId,
    callee: IsolatedFunction<'a>,
    rules: &'a Rules,
    /// The colour on which the submission draws when it runs alone, if that is known.
    own_background: Option<Color>,
}

impl Attempt<'_> {
    /// Runs the cases in order. Also returns the case to run again for a backtrace, if any.
    fn run_cases<'k>(
        &self,
        cases: &'k Cases,
        cancel: &CancelToken,
        draws_panels: bool,
    ) -> (Outcome, Option<(&'k Case, Breakpoint)>) {
        let mut outcome = Outcome::default();
        let mut canvas = CaseCanvas::new(cancel);
        let mut rerun = None;
        for (index, case) in cases.all.iter().enumerate() {
            let mut wrong = WrongPixels::default();
            let mut hit_limit = false;
            let located = match self.call(case, &mut canvas, cancel) {
                Err(violation) => Some((Mistake::Violation(violation), None)),
                Ok(Err(failed)) => {
                    hit_limit = failed.hit_limit;
                    let breakpoint = if hit_limit { None } else { Some(Breakpoint::End) };
                    Some((Mistake::Error(failed.error), breakpoint))
                }
                Ok(Ok(returned)) => {
                    wrong = WrongPixels::find(&canvas, case, self.rules);
                    pixel_mistake(&wrong, &canvas, case)
                        .or_else(|| value_mistake(case, returned, cases.point_lists))
                }
            };
            let Some((mistake, breakpoint)) = located else {
                outcome.verdict.cases_passed += 1;
                continue;
            };
            outcome.summary.add(cases, index, &mistake, &wrong, &canvas);
            let verdict = &mut outcome.verdict;
            verdict.has_invisible_paint |= !canvas.invisible.is_empty();
            if outcome.mistake.is_none() {
                rerun = breakpoint.map(|breakpoint| (case, breakpoint));
                verdict.failed_case = Some(case.name.clone());
                verdict.first_failure =
                    Some(FirstFailure { index, pixel: mistake.painted_pixel() });
                if let Mistake::Pixels { last_painted: Some(_), .. } = mistake {
                    verdict.note = case.ambiguous.and_then(|shape| shape.note(self.rules));
                }
                outcome.mistake = Some(mistake);
                if draws_panels {
                    verdict.panels = wrong.panels(&mut canvas, case);
                }
            } else if hit_limit && let Mistake::Error(error) = mistake {
                outcome.limit_error = Some(error);
            }
            if hit_limit {
                outcome.cases_untried = cases.all.len() - index - 1;
                break;
            }
        }
        (outcome, rerun)
    }

    /// Calls the function for one case, on a canvas that is reset for it.
    fn call(
        &self,
        case: &Case,
        canvas: &mut CaseCanvas,
        cancel: &CancelToken,
    ) -> Result<Result<Option<ReturnValue>, CallError>, Violation> {
        if canvas.reset(case.spec, &case.initial_pixels).is_err() {
            let error = Diagnostic::out_of_memory("this machine lacks the memory for the canvas");
            return Ok(Err(CallError { error, hit_limit: true }));
        }
        // White on white is a fair answer from a student whose own canvas is black.
        canvas.invisible_color =
            self.own_background.filter(|&it| it == case.spec.background && !case.paints_background);
        let mut surface = RestrictedSurface::new(canvas, self.rules, case.call.draw_state.style());
        let result = self.callee.call(&case.call, cancel, RunTarget::Surface(&mut surface));
        let violation = surface.violation;
        canvas.forget_invisible_paint(&case.initial_pixels);
        violation.map_or(Ok(result), Err)
    }

    /// Runs a case again up to a breakpoint. The backtrace is empty if time runs out first.
    fn backtrace(&self, case: &Case, breakpoint: Breakpoint, cancel: &CancelToken) -> Backtrace {
        let mut canvas = CaseCanvas::new(cancel);
        if canvas.reset(case.spec, &case.initial_pixels).is_err() {
            return Backtrace::default();
        }
        let style = case.call.draw_state.style();
        let mut surface = RestrictedSurface::new(&mut canvas, self.rules, style);
        let mut recorder =
            BacktraceRecorder::new(&mut surface, self.script, Some(self.function), breakpoint);
        cancel.watch(|| {
            drop(self.callee.call(&case.call, cancel, RunTarget::Monitor(&mut recorder, None)))
        });
        if cancel.is_cancelled() { Backtrace::default() } else { recorder.backtrace }
    }
}
