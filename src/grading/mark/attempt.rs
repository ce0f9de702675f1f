//! Runs a submission's function on each of the key's cases, and finds its first mistake.
//!
//! The key and a submission never run together. The key's calls were recorded once, with what each
//! painted and returned, and the submission answers each on a canvas of its own.

use std::collections::{BTreeSet, HashMap};

use super::backtrace::{Backtrace, BacktraceRecorder, Breakpoint};
use super::canvas::CaseCanvas;
use super::cases::{Case, Cases, find_function};
use super::rules::{RestrictedSurface, Rules, TopLevelRun, Violation};
use super::{MarkOptions, PANEL_NAMES};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::diagram::Area;
use crate::grading::compare::panels::side_by_side;
use crate::lang::bytecode::debug_info::RoutineId;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::script::Script;
use crate::lang::vm::isolated::{CallError, IsolatedFunction, ReturnValue};
use crate::lang::vm::monitor::RunTarget;
use crate::lang::vm::recorded::Mismatch;

/// How far a number in a returned value may be from the key's.
const TOLERANCE: f64 = 1e-6;

/// The result of running a submission on the cases, before it is put into words.
#[derive(Default)]
pub(super) struct Outcome {
    pub cases_passed: usize,
    /// The number of cases that were left once the submission's time or memory had run out.
    pub cases_untried: usize,
    /// The smallest case that failed, as `f(1, 2)`, unless none could be tried.
    pub failed_case: Option<String>,
    pub mistake: Option<Mistake>,
    /// The calls in progress where the mistake arose.
    pub backtrace: Backtrace,
    pub panels: Option<Picture>,
    /// The error that used up the time or memory, if it came in a later case than the mistake.
    pub limit_error: Option<Diagnostic>,
    /// Whether the top level was stopped, for reading back pixels that it may not draw.
    pub was_top_level_stopped: bool,
}

/// The reason why a submission failed a case, or could not be tried on any.
pub(super) enum Mistake {
    /// The submission lacks the function, and has only those in `defined`.
    NoFunction {
        defined: Vec<String>,
    },
    /// The function takes this many parameters, and the key's takes another number.
    ParameterCount(usize),
    Violation(Violation),
    Error(Diagnostic),
    /// The function painted the wrong pixels.
    Pixels {
        /// The first pixel that it should not have painted.
        extra: Option<Pixel>,
        /// The first pixel that it left out.
        missing: Option<Pixel>,
        /// Whether `extra`, or else `missing`, is a pixel of a tie.
        is_tie: bool,
        last_painted: Option<Pixel>,
    },
    Color {
        pixel: Pixel,
        found: Color,
        expected: Color,
    },
    Value {
        found: String,
        expected: String,
        mismatch: Mismatch,
    },
    NoValue {
        expected: String,
    },
}

/// A mistake, and where to stop in a second run of its case to get a backtrace, if anywhere.
type Located = (Mistake, Option<Breakpoint>);

/// Runs a submission's top level and then every case, all within one time limit.
pub(super) fn run(
    cases: &Cases,
    submission: &Script,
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
    if let Some(violation) = rules.forbidden_call(script.source()) {
        return untried(Mistake::Violation(violation));
    }
    let cancel = &options.render.cancel_token();
    // The student's own calls of the function are skipped, as they may fail, or leave state behind.
    let mut top_level = TopLevelRun::new(rules, Some(function), cancel);
    let result = cancel.watch(|| {
        let mut callee = script.isolate(function, cancel, &mut top_level);
        if callee.is_err() && !cancel.is_cancelled() {
            // The top level may assert something about what the skipped calls drew.
            top_level = TopLevelRun::new(rules, None, cancel);
            callee = script.isolate(function, cancel, &mut top_level);
        }
        let attempt = Attempt { script, function, callee: callee?, rules };
        let (outcome, rerun) = attempt.run_cases(&cases.all, cancel, options.panels);
        Ok((attempt, outcome, rerun))
    });
    let outcome = match result {
        Ok((attempt, outcome, Some((case, breakpoint)))) => {
            let backtrace = attempt.backtrace(case, breakpoint, &options.render.cancel_token());
            Outcome { backtrace, ..outcome }
        }
        Ok((_, outcome, None)) => outcome,
        Err(error) => untried(Mistake::Error(error)),
    };
    Outcome { was_top_level_stopped: top_level.was_stopped, ..outcome }
}

/// One submission's attempt at the cases, once its top level has run.
struct Attempt<'a> {
    script: &'a Script,
    function: RoutineId,
    callee: IsolatedFunction<'a>,
    rules: &'a Rules,
}

impl Attempt<'_> {
    /// Runs the cases in order. Also returns the case to run again for a backtrace, if any.
    fn run_cases<'k>(
        &self,
        cases: &'k [Case],
        cancel: &CancelToken,
        draws_panels: bool,
    ) -> (Outcome, Option<(&'k Case, Breakpoint)>) {
        let mut outcome = Outcome::default();
        let mut canvas = CaseCanvas::new(cancel);
        let mut rerun = None;
        for (index, case) in cases.iter().enumerate() {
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
                    wrong = WrongPixels::find(&canvas, case, self.rules.is_exact);
                    wrong.mistake(&canvas, case).or_else(|| wrong_value(case, returned))
                }
            };
            let Some((mistake, breakpoint)) = located else {
                outcome.cases_passed += 1;
                continue;
            };
            if outcome.mistake.is_none() {
                rerun = breakpoint.map(|breakpoint| (case, breakpoint));
                outcome.failed_case = Some(case.name.clone());
                outcome.mistake = Some(mistake);
                if draws_panels {
                    outcome.panels = wrong.panels(&mut canvas, case);
                }
            } else if hit_limit && let Mistake::Error(error) = mistake {
                outcome.limit_error = Some(error);
            }
            if hit_limit {
                outcome.cases_untried = cases.len() - index - 1;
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
        let mut surface = RestrictedSurface::new(canvas, self.rules, case.call.setting.style());
        let result = self.callee.call(&case.call, cancel, RunTarget::Surface(&mut surface));
        surface.violation.map_or(Ok(result), Err)
    }

    /// Runs a case again up to a breakpoint. The backtrace is empty if time runs out first.
    fn backtrace(&self, case: &Case, breakpoint: Breakpoint, cancel: &CancelToken) -> Backtrace {
        let mut canvas = CaseCanvas::new(cancel);
        if canvas.reset(case.spec, &case.initial_pixels).is_err() {
            return Backtrace::default();
        }
        let mut recorder =
            BacktraceRecorder::new(&mut canvas, self.script, Some(self.function), breakpoint);
        cancel.watch(|| {
            drop(self.callee.call(&case.call, cancel, RunTarget::Monitor(&mut recorder, None)))
        });
        if cancel.is_cancelled() { Backtrace::default() } else { recorder.backtrace }
    }
}

/// Returns the mistake in a returned value, if the key returns one and this differs.
fn wrong_value(case: &Case, returned: Option<ReturnValue>) -> Option<Located> {
    let (expected, quoted) = case.returned.as_ref()?;
    let mistake = match returned.as_ref().map(ReturnValue::value) {
        Some(found) => Mistake::Value {
            mismatch: expected.mismatch(found, TOLERANCE)?,
            found: found.quoted(),
            expected: quoted.clone(),
        },
        None => Mistake::NoValue { expected: quoted.clone() },
    };
    Some((mistake, Some(Breakpoint::End)))
}

/// The pixels that are wrong in one case, each kind in the order of its painting.
#[derive(Default)]
struct WrongPixels {
    extra: Vec<Pixel>,
    missing: Vec<Pixel>,
    /// The pixels that have the wrong colour, each with the key's colour.
    miscolored: Vec<(Pixel, Color)>,
}

impl WrongPixels {
    fn find(canvas: &CaseCanvas, case: &Case, is_exact: bool) -> Self {
        let is_painted = |pixel| canvas.painter(pixel).is_some();
        let is_right = |&(pixel, color): &(Pixel, Color)| {
            is_painted(pixel) && (!is_exact || canvas.color(pixel) == color)
        };
        let mut wrong = Self::default();
        if canvas.painted().len() == case.pixels.len() && case.pixels.iter().all(is_right) {
            return wrong;
        }
        let accepted = if is_exact {
            BTreeSet::new()
        } else {
            let shows = |pixel, color: Option<Color>| color.is_some() == is_painted(pixel);
            case.ties.accepted(case.spec.background, shows)
        };
        let expected: HashMap<_, _> = case.pixels.iter().copied().collect();
        for pixel in canvas.painted().filter(|pixel| !accepted.contains(pixel)) {
            match expected.get(&pixel) {
                None => wrong.extra.push(pixel),
                Some(&color) if !is_right(&(pixel, color)) => wrong.miscolored.push((pixel, color)),
                Some(_) => {}
            }
        }
        // A fill need not paint what it can see has the colour already.
        let is_missing = |&&(pixel, color): &&(Pixel, Color)| {
            let is_needless = case.reads_canvas && canvas.color(pixel) == color;
            !(is_painted(pixel) || is_needless || accepted.contains(&pixel))
        };
        wrong.missing.extend(case.pixels.iter().filter(is_missing).map(|&(pixel, _)| pixel));
        wrong
    }

    /// Returns the mistake to report, which is a wrong colour only if the shape is right.
    fn mistake(&self, canvas: &CaseCanvas, case: &Case) -> Option<Located> {
        let painter = |pixel| canvas.painter(pixel).map(Breakpoint::Shape);
        let extra = self.extra.first().copied();
        let missing = self.missing.first().copied();
        let Some(first) = extra.or(missing) else {
            let &(pixel, expected) = self.miscolored.first()?;
            let found = canvas.color(pixel);
            return Some((Mistake::Color { pixel, found, expected }, painter(pixel)));
        };
        let is_tie = case.ties.pixels().any(|pixel| pixel == first);
        let last_painted = canvas.painted().next_back();
        let breakpoint = extra.or(last_painted).and_then(painter);
        Some((Mistake::Pixels { extra, missing, is_tie, last_painted }, breakpoint))
    }

    /// Draws the panels of the part of the canvas that the case concerns. This overwrites `canvas`.
    fn panels(&self, canvas: &mut CaseCanvas, case: &Case) -> Option<Picture> {
        let miscolored = self.miscolored.iter().map(|(pixel, _)| pixel);
        let wrong: BTreeSet<_> = self.extra.iter().chain(&self.missing).chain(miscolored).collect();
        let pixels = canvas.painted().chain(case.pixels.iter().map(|&(pixel, _)| pixel));
        let bounds =
            pixels.map(PixelRect::at).fold(PixelRect::at(**wrong.first()?), PixelRect::union);
        let part = Area::of_window(&case.spec, bounds.grown(1).intersection(case.spec.window()));
        let found = part.cut_from(canvas.picture()).ok()?.into_owned();
        canvas.reset(case.spec, &case.initial_pixels).ok()?;
        case.pixels.iter().for_each(|&(pixel, color)| canvas.set(pixel, color));
        let expected = part.cut_from(canvas.picture()).ok()?;
        let differs = |(column, row): (u32, u32)| {
            wrong.contains(
                &case.spec.pixel_at(part.left + i64::from(column), part.top + i64::from(row)),
            )
        };
        side_by_side([&expected, &found], PANEL_NAMES, (0, 0), &differs).ok()
    }
}
