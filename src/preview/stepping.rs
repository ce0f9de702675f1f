//! Stepping as the window sees it: moves are queued, and made off its thread.

use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Problem;
use super::task::{Cancel, Task, again};
use crate::base::picture::Picture;
use crate::inspect::{Moment, Move, Phase, Stepper};
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::shape::CanvasSpec;

/// How often play moves on.
const BEAT: Duration = Duration::from_millis(30);
/// After slow work, play goes on from where it was and does not leap to catch up.
const LONGEST_BEAT: Duration = Duration::from_millis(250);
/// A script that ran out of time is run for this long again, to be looked at.
const ENDLESS_TIME: Duration = Duration::from_secs(2);
/// Stepping holds about ten copies of a large canvas.
const MAX_PIXELS: u64 = 8192 * 8192;

pub(super) fn can_step(spec: CanvasSpec) -> bool {
    u64::from(spec.width) * u64::from(spec.height) <= MAX_PIXELS
}

fn open(script: &Script, frame: u32, is_endless: bool, cancel: &Cancel) -> Result<Stepper, Report> {
    let time_limit = is_endless.then_some(ENDLESS_TIME);
    Stepper::up_to_error(script, &RenderOptions { time_limit, ..again(frame, cancel) })
}

/// Stepping that stands where a frame ran into a problem, with the canvas as it was then.
pub(super) fn at_error(
    script: &Script,
    frame: u32,
    problem: &Problem,
    cancel: &Cancel,
) -> Option<(Stepping, CanvasSpec, Arc<Picture>)> {
    problem.place.as_ref()?;
    let mut stepper = open(script, frame, problem.is_out_of_time, cancel)
        .ok()
        .filter(|it| can_step(it.spec()))?;
    let moment = stepper.go(&[Move::End]).ok()?.filter(|it| it.state.phase == Phase::Failed)?;
    let (spec, picture) = (stepper.spec(), Arc::clone(&moment.picture));
    let (stepper, moment) = (Some(stepper), Some(moment));
    Some((Stepping { stepper, moment, ..Stepping::new() }.in_place_of(None), spec, picture))
}

pub(super) struct Stepping {
    task: Task<Result<(Stepper, Option<Moment>), Report>>,
    /// Absent while the task has it, and before the first move.
    stepper: Option<Stepper>,
    moves: Vec<Move>,
    moment: Option<Moment>,
    /// While playing, the time that has been played up to.
    played_to: Option<Instant>,
    /// Until the user moves, where they last chose to be, if they were stepping at all. These values
    /// may have no such place, or fail before it, while the next have it again.
    chosen: Option<Option<Move>>,
}

impl Stepping {
    /// Starts at the whole picture.
    pub fn new() -> Self {
        Self {
            task: Task::new(),
            stepper: None,
            moves: Vec::new(),
            moment: None,
            played_to: None,
            chosen: None,
        }
    }

    /// Makes a move at once, so that a new picture and its table arrive together.
    pub fn at(
        script: &Script,
        frame: u32,
        spec: CanvasSpec,
        to: Move,
        cancel: &Cancel,
    ) -> Option<Self> {
        let mut stepper = can_step(spec).then(|| open(script, frame, false, cancel))?.ok()?;
        let moment = stepper.go(&[to]).ok()?;
        Some(Self { stepper: Some(stepper), moment, ..Self::new() })
    }

    pub fn in_place_of(self, bookmark: Option<Move>) -> Self {
        Self { chosen: Some(bookmark), ..self }
    }

    pub fn playing_from(self, played_to: Option<Instant>) -> Self {
        Self { played_to, ..self }
    }

    pub fn played_to(&self) -> Option<Instant> {
        self.played_to
    }

    /// Where to stand under other values.
    pub fn bookmark(&self) -> Option<Move> {
        self.chosen.unwrap_or_else(|| self.moment().map(Moment::bookmark))
    }

    pub fn moment(&self) -> Option<&Moment> {
        self.moment.as_ref()
    }

    pub fn is_playing(&self) -> bool {
        self.played_to.is_some()
    }

    /// Whether moves are waiting or being made.
    pub fn is_busy(&self) -> bool {
        self.task.is_running() || !self.moves.is_empty()
    }

    /// Pauses, and makes a move after those before it.
    pub fn push(&mut self, next: Move) {
        (self.played_to, self.chosen) = (None, None);
        self.moves.pop_if(|last| matches!((*last, next), (Move::Share(_), Move::Share(_))));
        self.moves.push(next);
    }

    /// Plays or pauses. From the whole picture, play starts again.
    pub fn toggle(&mut self, now: Instant) {
        if self.played_to.take().is_none() {
            if !self.is_busy() && self.moment.as_ref().is_none_or(Moment::is_last) {
                self.moves.push(Move::Start);
            }
            (self.played_to, self.chosen) = (Some(now), None);
        }
    }

    /// Takes in finished work and starts more. Says whether there is anything new to show.
    pub fn update(
        &mut self,
        script: &Script,
        frame: u32,
        problem: Option<&Problem>,
        now: Instant,
        speed: f64,
    ) -> Result<bool, Report> {
        let mut changed = false;
        if let Some((stepper, moment)) = self.task.finished().transpose()? {
            changed = moment.is_some();
            (self.stepper, self.moment) = (Some(stepper), moment.or(self.moment.take()));
        }
        if let Some(played_to) = self.played_to.filter(|_| !self.is_busy()) {
            if self.moment.as_ref().is_none_or(Moment::is_last) {
                (self.played_to, changed) = (None, true);
            } else if now >= played_to + BEAT {
                let seconds = (now - played_to).min(LONGEST_BEAT).as_secs_f64();
                self.moves.push(Move::Play(seconds * speed));
                (self.played_to, self.chosen) = (Some(now), None);
            }
        }
        if !self.task.is_running() && !self.moves.is_empty() {
            let (stepper, moves) = (self.stepper.take(), mem::take(&mut self.moves));
            let (script, is_endless) =
                (script.clone(), problem.is_some_and(|it| it.is_out_of_time));
            self.task.start(move |cancel| {
                let mut stepper =
                    stepper.map_or_else(|| open(&script, frame, is_endless, cancel), Ok)?;
                let moment = stepper.go(&moves)?;
                Ok((stepper, moment))
            });
        }
        Ok(changed)
    }
}
