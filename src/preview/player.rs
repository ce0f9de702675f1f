//! Keeps the last good picture of a script that is being edited, and plays its animation.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::revision::{Revision, Snapshot};
use super::stepping::Stepping;
use super::task::Task;
use super::{Opened, Opener, Problem};
use crate::base::picture::Animation;
use crate::debug::controls::Controls;
use crate::inspect::Move;

/// A run that the user has dragged on from may go on this long, so that a drag shows something.
const GRACE: Duration = Duration::from_millis(250);

/// What an update changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// They are those of a new save, whose picture is yet to come.
    Controls,
    Revision,
    Frame,
    Problem,
}

/// What a revision is run for.
#[derive(Clone, Copy)]
enum Occasion {
    Save { has_handles: bool },
    Values { bookmark: Option<Move> },
}

pub(super) struct Player {
    compiling: Task<Result<Opened, Problem>>,
    loading: Task<(Revision, Result<Snapshot, Problem>, Occasion)>,
    rendering: Task<(u32, Result<Snapshot, Problem>)>,
    /// When `loading` or `rendering` last began.
    started: Instant,
    /// Of the latest save that compiled. The picture may lag behind them.
    controls: Option<Controls>,
    has_new_values: bool,
    time_limit: Option<Duration>,
    revision: Option<Arc<Mutex<Revision>>>,
    snapshot: Option<Snapshot>,
    /// Why the latest save did not compile.
    rejection: Option<Problem>,
    /// Why the current frame gave no picture.
    failure: Option<Problem>,
    /// The frame that `snapshot` or `failure` is about.
    current: u32,
    /// The frame to show next, when it is due, and its outcome once that is known.
    wanted: u32,
    due: Instant,
    ready: Option<(u32, Result<Snapshot, Problem>)>,
    is_paused: bool,
    /// Whether `wanted` came from the timeline, so that any frame on the way is worth showing.
    is_seeking: bool,
    /// The frame to go back to, while the present values fail before it.
    interrupted: Option<u32>,
}

impl Player {
    pub fn new(now: Instant) -> Self {
        Self {
            compiling: Task::new(),
            loading: Task::new(),
            rendering: Task::new(),
            started: now,
            controls: None,
            has_new_values: false,
            time_limit: None,
            revision: None,
            snapshot: None,
            rejection: None,
            failure: None,
            current: 0,
            wanted: 0,
            due: now,
            ready: None,
            is_paused: false,
            is_seeking: false,
            interrupted: None,
        }
    }

    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshot.as_ref()
    }

    pub fn take_stepping(&mut self) -> Option<Stepping> {
        self.snapshot.as_mut()?.stepping.take()
    }

    /// `None` unless the script has parameters.
    pub fn controls(&self) -> Option<&Controls> {
        self.controls.as_ref().filter(|controls| controls.values().len() > 0)
    }

    /// Runs the script again if `change` says that it changed a value, and says the same.
    pub fn adjust(&mut self, change: impl FnOnce(&mut Controls) -> bool) -> bool {
        let has_changed = self.controls.as_mut().is_some_and(change);
        self.has_new_values |= has_changed;
        has_changed
    }

    /// Whether the picture is that of a frame that ran into an error.
    pub fn is_stopped(&self) -> bool {
        self.snapshot.as_ref().is_some_and(|snapshot| snapshot.problem.is_some())
    }

    /// Why the picture is out of date.
    pub fn problem(&self) -> Option<&Problem> {
        self.rejection.as_ref().or(self.failure.as_ref())
    }

    pub fn animation(&self) -> Option<Animation> {
        self.snapshot.as_ref()?.animation
    }

    pub fn frame(&self) -> u32 {
        self.current
    }

    /// How far along the animation is, or is about to be, from 0 to 1.
    pub fn share(&self) -> f64 {
        let frame = if self.is_paused { self.wanted } else { self.current };
        let last = self.animation().map_or(0, |animation| animation.frames - 1);
        (f64::from(frame) / f64::from(last.max(1))).min(1.0)
    }

    pub fn is_loading(&self) -> bool {
        self.compiling.is_running() || self.loading.is_running()
    }

    /// Whether the picture has yet to catch up with the controls.
    pub fn lags(&self) -> bool {
        self.has_new_values || (self.loading.is_running() && self.controls().is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.is_loading() || self.rendering.is_running()
    }

    pub fn is_playing(&self) -> bool {
        self.animation().is_some()
            && !self.is_paused
            && self.failure.is_none()
            && !self.is_stopped()
    }

    /// Whether no other frame is on its way.
    pub fn is_settled(&self) -> bool {
        self.wanted == self.current
    }

    /// When the frame that is ready should be shown.
    pub fn deadline(&self) -> Option<Instant> {
        self.ready.as_ref().map(|_| self.due)
    }

    /// Cancels whatever is running, for a new save.
    pub fn load(&mut self, open: Opener) {
        // If the save does not compile, the picture has still to catch up with the controls.
        self.has_new_values = self.lags();
        self.loading.cancel();
        self.rendering.cancel();
        let earlier = self.controls.clone();
        self.compiling.start(move |cancel| open(earlier, cancel));
    }

    /// An animation goes on from where it is.
    fn load_values(&mut self, now: Instant, bookmark: Option<Move>) {
        let Some(script) = self.controls.as_ref().map(|it| it.script().clone()) else { return };
        let message_lines = self.snapshot.as_ref().map_or(0, |it| it.message_lines);
        let frame = if now >= self.due { self.wanted } else { self.current };
        let frame = self.interrupted.unwrap_or(frame);
        let revision = Revision::quiet(script, self.time_limit, message_lines);
        self.begin(revision, frame, Occasion::Values { bookmark }, now);
    }

    fn begin(&mut self, mut revision: Revision, frame: u32, occasion: Occasion, now: Instant) {
        self.rendering.cancel();
        // A stepper keeps the flag of the job that made it, so no later job may share that.
        (self.loading, self.started, self.has_new_values) = (Task::new(), now, false);
        self.loading.start(move |cancel| {
            let mut outcome = revision.begin(frame, cancel);
            if let Ok(snapshot) = &mut outcome {
                let bookmark = match occasion {
                    Occasion::Save { has_handles } => {
                        let is_whole = has_handles && snapshot.problem.is_none();
                        (is_whole && revision.is_one_shape(cancel)).then_some(Move::LAST_STEP)
                    }
                    Occasion::Values { bookmark } => bookmark,
                };
                let (stopped, frame) = (snapshot.stepping.take(), snapshot.frame);
                let resume =
                    || Stepping::at(&snapshot.script, frame, snapshot.spec, bookmark?, cancel);
                snapshot.stepping = stopped.or_else(resume).map(|it| it.in_place_of(bookmark));
            }
            (revision, outcome, occasion)
        });
    }

    pub fn pause(&mut self) {
        if self.is_playing() {
            (self.is_paused, self.wanted) = (true, self.current);
        }
    }

    pub fn toggle(&mut self, now: Instant) {
        if self.is_playing() {
            self.pause();
        } else {
            self.turn(1, now);
            self.is_paused = false;
        }
    }

    /// Pauses, and moves round the animation by some frames.
    pub fn turn(&mut self, by: i64, now: Instant) {
        let Some(animation) = self.animation() else { return };
        self.pause();
        self.wanted = (i64::from(self.wanted) + by).rem_euclid(animation.frames.into()) as u32;
        (self.is_paused, self.is_seeking, self.due) = (true, false, now);
        self.interrupted = None;
    }

    /// Pauses, and goes to the frame that is a share of the way along.
    pub fn seek(&mut self, share: f64, now: Instant) {
        let Some(animation) = self.animation() else { return };
        let frame = (share * f64::from(animation.frames - 1)).round() as u32;
        if !self.is_seeking || frame != self.wanted {
            (self.wanted, self.due, self.is_paused, self.is_seeking) = (frame, now, true, true);
            self.interrupted = None;
        }
    }

    /// Takes in finished work, and starts what is needed next. New values are stepped to `bookmark`.
    pub fn update(&mut self, now: Instant, speed: f64, bookmark: Option<Move>) -> Option<Change> {
        let change = self.take_script(now).or_else(|| self.take_revision(now));
        let change = change.or_else(|| self.take_frame(now));
        if let Some(animation) = self.animation().filter(|_| self.is_playing() && self.is_settled())
        {
            self.wanted = (self.current + 1) % animation.frames;
            // No frame is skipped: an animation that cannot keep up runs slower.
            let period = Duration::from_secs_f64((1.0 / (animation.fps * speed)).min(3600.0));
            self.due = if self.is_settled() { now } else { now.max(self.due + period) };
        }
        self.ready.take_if(|(frame, _)| *frame != self.wanted);
        let is_overdue = now >= self.started + GRACE;
        if self.has_new_values
            && !self.compiling.is_running()
            && (is_overdue || !self.loading.is_running())
        {
            self.load_values(now, bookmark);
        }
        if self.is_seeking && is_overdue && self.due > self.started {
            self.rendering.cancel();
        }
        let is_needed = !self.is_busy() && !self.is_settled() && self.ready.is_none();
        if let Some(revision) = self.revision.clone().filter(|_| is_needed) {
            let frame = self.wanted;
            self.started = now;
            self.rendering.start(move |cancel| {
                (
                    frame,
                    revision.lock().unwrap_or_else(PoisonError::into_inner).render(frame, cancel),
                )
            });
        }
        change
    }

    /// A paused animation keeps its frame, and a playing one starts again.
    fn take_script(&mut self, now: Instant) -> Option<Change> {
        let opened = self.compiling.finished()?;
        self.rejection = opened.as_ref().err().cloned();
        let Ok(Opened { script, first_run, time_limit }) = opened else {
            return Some(Change::Problem);
        };
        let (had_controls, controls) = (self.controls().is_some(), Controls::new(script.clone()));
        let occasion = Occasion::Save { has_handles: controls.handles().next().is_some() };
        (self.controls, self.time_limit) = (Some(controls), time_limit);
        let frame = if self.is_paused { self.wanted } else { 0 };
        self.begin(Revision::new(script, first_run), frame, occasion, now);
        (had_controls || self.controls().is_some()).then_some(Change::Controls)
    }

    fn take_revision(&mut self, now: Instant) -> Option<Change> {
        let (revision, outcome, occasion) = self.loading.finished()?;
        (self.revision, self.ready) = (Some(Arc::new(Mutex::new(revision))), None);
        self.failure = outcome.as_ref().err().cloned();
        let Ok(snapshot) = outcome else {
            self.wanted = self.current;
            return Some(Change::Problem);
        };
        self.current = snapshot.frame;
        self.wanted = self.interrupted.take().unwrap_or(self.wanted);
        let frames = snapshot.animation.map_or(1, |animation| animation.frames);
        if matches!(occasion, Occasion::Save { .. }) {
            self.is_paused &= snapshot.animation.is_some();
            (self.wanted, self.due, self.is_seeking) = (self.current, now, false);
        } else if self.wanted >= frames || snapshot.problem.is_some() {
            self.interrupted = snapshot.problem.is_some().then_some(self.wanted);
            self.wanted = self.current;
        }
        self.snapshot = Some(snapshot);
        Some(Change::Revision)
    }

    fn take_frame(&mut self, now: Instant) -> Option<Change> {
        self.ready = self.rendering.finished().or(self.ready.take());
        let is_due = |(frame, _): &mut (u32, _)| {
            self.is_seeking || (*frame == self.wanted && now >= self.due)
        };
        let (frame, outcome) = self.ready.take_if(is_due)?;
        self.current = outcome.as_ref().map_or(frame, |snapshot| snapshot.frame);
        if frame == self.wanted {
            self.wanted = self.current;
        }
        self.failure = outcome.map(|snapshot| self.snapshot = Some(snapshot)).err();
        Some(if self.failure.is_some() { Change::Problem } else { Change::Frame })
    }
}
