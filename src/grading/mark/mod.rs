//! Marks a student's function against the calls that a teacher's script makes of its own.
//!
//! The key and a submission never run together. The key's calls are recorded once, with what each
//! painted and returned, and the submission then answers each on a canvas of its own.

mod easel;
mod key;
pub(crate) mod rules;
pub(crate) mod scene;

use std::collections::{BTreeSet, HashMap};

use super::compare::panels::side_by_side;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::halt::Halt;
use crate::base::picture::Picture;
use crate::diagram::Area;
use crate::lang::bytecode::debug_info::RoutineId;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::vm::isolated::{CallError, IsolatedFunction, ReturnValue};
use crate::lang::vm::monitor::RunTarget;
use crate::lang::vm::recorded::Mismatch;
use easel::Easel;
use key::Case;
use rules::{Breach, Policed, Rehearsal, Rules};
use scene::{Probe, Scene};

pub(crate) use key::{Key, Unfit};

/// For the numbers in a returned value.
const TOLERANCE: f64 = 1e-6;

#[derive(Default)]
pub(crate) struct Mark {
    pub passed: usize,
    /// The cases that were left once its time or memory had run out.
    pub untried: usize,
    /// The smallest case that failed, as `f(1, 2)`, unless none could be tried.
    pub case: Option<String>,
    pub flaw: Option<Flaw>,
    /// Where the flaw arose.
    pub scene: Scene,
    pub panels: Option<Picture>,
    /// The error that ended its marking, if that is not the flaw itself.
    pub ended_by: Option<Diagnostic>,
    /// Whether its top level was cut short, for reading what it may not draw.
    pub was_cut_short: bool,
}

pub(crate) enum Flaw {
    /// With the names of the functions that it has.
    NoFunction(Vec<String>),
    /// With the number that it takes.
    Parameters(usize),
    Breach(Breach),
    Error(Diagnostic),
    /// The first pixel that it should not have painted, and the first that it left out.
    Pixels {
        extra: Option<Pixel>,
        missing: Option<Pixel>,
        is_tie: bool,
        last: Option<Pixel>,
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

/// The function of this name in a marked script, or else the names of all its functions.
fn function_named(script: &Script, name: &str) -> Result<RoutineId, Vec<String>> {
    let routines = &script.debug_info().routines;
    let names = routines.iter().map(|routine| routine.name.as_deref());
    // A file's functions hide those of the files that it uses, whose offsets are greater.
    let found = names.clone().enumerate().filter(|&(_, own)| own == Some(name));
    let found = found.map(|(id, _)| id).min_by_key(|&id| routines[id].header);
    found.ok_or_else(|| names.flatten().map(str::to_owned).collect())
}

impl Key {
    /// The time limit is for the top level and all the cases together.
    pub fn mark(
        &self,
        submission: &Script,
        rules: &Rules,
        options: &RenderOptions,
        wants_panels: bool,
    ) -> Mark {
        let refused = |flaw| Mark { flaw: Some(flaw), ..Mark::default() };
        let script = &submission.instrumented();
        let function = match function_named(script, &self.function) {
            Ok(function) => function,
            Err(others) => return refused(Flaw::NoFunction(others)),
        };
        let parameters = script.debug_info().routines[function].parameters.len();
        if parameters != self.parameters.len() {
            return refused(Flaw::Parameters(parameters));
        }
        if let Some(breach) = rules.forbidden_call(script.source()) {
            return refused(Flaw::Breach(breach));
        }
        let halt = &options.halt();
        // Its own trial calls are left out, as they may fail, or leave state behind.
        let mut rehearsal = Rehearsal::new(rules, Some(function), halt);
        let tried = halt.watch(|| {
            let mut stand_in = script.isolate(function, halt, &mut rehearsal);
            if stand_in.is_err() && !halt.is_set() {
                // Perhaps it asserts something of them.
                rehearsal = Rehearsal::new(rules, None, halt);
                stand_in = script.isolate(function, halt, &mut rehearsal);
            }
            let sitting = Sitting { script, function, stand_in: stand_in?, rules };
            let (mark, to_explain) = sitting.try_all(&self.cases, halt, wants_panels);
            Ok((sitting, mark, to_explain))
        });
        let mark = match tried {
            Ok((sitting, mark, Some((case, shape)))) => {
                Mark { scene: sitting.scene(case, shape, &options.halt()), ..mark }
            }
            Ok((_, mark, None)) => mark,
            Err(error) => refused(Flaw::Error(error)),
        };
        Mark { was_cut_short: rehearsal.was_cut_short, ..mark }
    }
}

/// One submission's attempt at the cases.
struct Sitting<'a> {
    script: &'a Script,
    function: RoutineId,
    stand_in: IsolatedFunction<'a>,
    rules: &'a Rules,
}

/// The shape at which to look into a run, or `None` for its error.
type Breakpoint = Option<u64>;

impl Sitting<'_> {
    /// Also gives the case to run again, for the variables behind its flaw.
    fn try_all<'k>(
        &self,
        cases: &'k [Case],
        halt: &Halt,
        wants_panels: bool,
    ) -> (Mark, Option<(&'k Case, Breakpoint)>) {
        let (mut mark, mut easel, mut to_explain) = (Mark::default(), Easel::new(halt), None);
        for (index, case) in cases.iter().enumerate() {
            let (mut wrong, mut hit_limit) = (Wrong::default(), false);
            let (flaw, breakpoint) = match self.run(case, &mut easel, halt) {
                Err(breach) => (Flaw::Breach(breach), None),
                Ok(Err(failed)) => {
                    hit_limit = failed.hit_limit;
                    (Flaw::Error(failed.error), (!hit_limit).then_some(None))
                }
                Ok(Ok(returned)) => {
                    wrong = Wrong::on(&easel, case, self.rules.is_exact);
                    let Some(found) =
                        wrong.flaw(&easel, case).or_else(|| wrong_value(case, returned))
                    else {
                        mark.passed += 1;
                        continue;
                    };
                    found
                }
            };
            if mark.flaw.is_none() {
                to_explain = breakpoint.map(|breakpoint| (case, breakpoint));
                mark.panels = wants_panels.then(|| wrong.panels(&mut easel, case)).flatten();
                (mark.case, mark.flaw) = (Some(case.name.clone()), Some(flaw));
            } else if let (Flaw::Error(error), true) = (flaw, hit_limit) {
                mark.ended_by = Some(error);
            }
            if hit_limit {
                mark.untried = cases.len() - index - 1;
                break;
            }
        }
        (mark, to_explain)
    }

    fn run(
        &self,
        case: &Case,
        easel: &mut Easel,
        halt: &Halt,
    ) -> Result<Result<Option<ReturnValue>, CallError>, Breach> {
        if easel.reset(case.spec, &case.scenery).is_err() {
            let error = Diagnostic::out_of_memory("this machine lacks the memory for the canvas");
            return Ok(Err(CallError { error, hit_limit: true }));
        }
        let mut policed = Policed::new(easel, self.rules, case.call.setting.style());
        let answer = self.stand_in.call(&case.call, halt, RunTarget::Surface(&mut policed));
        policed.breach.map_or(Ok(answer), Err)
    }

    fn scene(&self, case: &Case, breakpoint: Breakpoint, halt: &Halt) -> Scene {
        let mut easel = Easel::new(halt);
        let is_ready = easel.reset(case.spec, &case.scenery).is_ok();
        let mut probe = Probe::new(&mut easel, self.script, Some(self.function), breakpoint);
        if is_ready {
            halt.watch(|| {
                drop(self.stand_in.call(&case.call, halt, RunTarget::Monitor(&mut probe, None)))
            });
        }
        if halt.is_set() { Scene::default() } else { probe.scene }
    }
}

fn wrong_value(case: &Case, returned: Option<ReturnValue>) -> Option<(Flaw, Option<Breakpoint>)> {
    let (expected, quoted) = case.returned.as_ref()?;
    let flaw = match returned.as_ref().map(ReturnValue::value) {
        Some(found) => Flaw::Value {
            mismatch: expected.mismatch(found, TOLERANCE)?,
            found: found.quoted(),
            expected: quoted.clone(),
        },
        None => Flaw::NoValue { expected: quoted.clone() },
    };
    Some((flaw, Some(None)))
}

/// The pixels that are wrong in one case, each kind in the order of its painting.
#[derive(Default)]
struct Wrong {
    extra: Vec<Pixel>,
    missing: Vec<Pixel>,
    /// With the key's colour.
    miscolored: Vec<(Pixel, Color)>,
}

impl Wrong {
    fn on(easel: &Easel, case: &Case, is_exact: bool) -> Self {
        let is_painted = |pixel| easel.painter(pixel).is_some();
        let is_right = |&(pixel, color): &(Pixel, Color)| {
            is_painted(pixel) && (!is_exact || easel.color(pixel) == color)
        };
        let mut wrong = Self::default();
        if easel.painted().len() == case.pixels.len() && case.pixels.iter().all(is_right) {
            return wrong;
        }
        let excused = match is_exact {
            true => BTreeSet::new(),
            false => case
                .ties
                .excused(case.spec.background, |pixel, color| color.is_some() == is_painted(pixel)),
        };
        let expected: HashMap<_, _> = case.pixels.iter().copied().collect();
        for pixel in easel.painted().filter(|pixel| !excused.contains(pixel)) {
            match expected.get(&pixel) {
                None => wrong.extra.push(pixel),
                Some(&color) if !is_right(&(pixel, color)) => wrong.miscolored.push((pixel, color)),
                Some(_) => {}
            }
        }
        // A fill need not paint what it can see has the colour already.
        let is_missing = |&&(pixel, color): &&(Pixel, Color)| {
            let is_needless = case.has_read && easel.color(pixel) == color;
            !(is_painted(pixel) || is_needless || excused.contains(&pixel))
        };
        wrong.missing.extend(case.pixels.iter().filter(is_missing).map(|&(pixel, _)| pixel));
        wrong
    }

    fn flaw(&self, easel: &Easel, case: &Case) -> Option<(Flaw, Option<Breakpoint>)> {
        let (extra, missing) = (self.extra.first().copied(), self.missing.first().copied());
        let Some(first) = extra.or(missing) else {
            let &(pixel, expected) = self.miscolored.first()?;
            return Some((
                Flaw::Color { pixel, found: easel.color(pixel), expected },
                Some(easel.painter(pixel)),
            ));
        };
        let (is_tie, last) =
            (case.ties.pixels().any(|pixel| pixel == first), easel.painted().next_back());
        let breakpoint = extra.or(last).map(|pixel| easel.painter(pixel));
        Some((Flaw::Pixels { extra, missing, is_tie, last }, breakpoint))
    }

    /// Of the part of the canvas that the case concerns. This spoils the easel.
    fn panels(&self, easel: &mut Easel, case: &Case) -> Option<Picture> {
        let miscolored = self.miscolored.iter().map(|(pixel, _)| pixel);
        let wrong: BTreeSet<_> = self.extra.iter().chain(&self.missing).chain(miscolored).collect();
        let pixels = easel.painted().chain(case.pixels.iter().map(|&(pixel, _)| pixel));
        let bounds =
            pixels.map(PixelRect::at).fold(PixelRect::at(**wrong.first()?), PixelRect::union);
        let part = Area::of_window(&case.spec, bounds.grown(1).intersection(case.spec.window()));
        let found = part.cut_from(easel.picture()).ok()?.into_owned();
        easel.reset(case.spec, &case.scenery).ok()?;
        case.pixels.iter().for_each(|&(pixel, color)| easel.set(pixel, color));
        let expected = part.cut_from(easel.picture()).ok()?;
        let differs = |(column, row): (u32, u32)| {
            wrong.contains(
                &case.spec.pixel_at(part.left + i64::from(column), part.top + i64::from(row)),
            )
        };
        side_by_side([&expected, &found], ["key", "submission"], (0, 0), &differs).ok()
    }
}
