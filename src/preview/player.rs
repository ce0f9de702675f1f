//! Keeps the last good picture of a script that is being edited, and plays its animation.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::messages::Messages;
use super::stepping::{self, Stepping};
use super::task::{Cancel, Task, again};
use super::{FirstRun, Opener, Problem};
use crate::base::halt::Host;
use crate::base::picture::{Animation, Picture};
use crate::lang::script::{Frame, Script};
use crate::render::shape::CanvasSpec;

/// A frame as far as it ran.
pub(super) struct Snapshot {
    pub script: Script,
    pub frame: u32,
    pub animation: Option<Animation>,
    pub spec: CanvasSpec,
    pub picture: Arc<Picture>,
    pub messages: Messages,
    /// The most that any frame has needed so far, so that the canvas does not jump about.
    pub message_lines: usize,
    /// The error that it ran into.
    pub problem: Option<Problem>,
    /// Stands at that error, until the session takes it.
    pub stopped: Option<Stepping>,
}

/// One saved version of the script.
struct Revision {
    script: Script,
    first_run: FirstRun,
    animation: Option<Animation>,
    /// How each frame ended the first time, which is the only time that the terminal hears of it.
    outcomes: HashMap<u32, Option<(Problem, Messages)>>,
    message_lines: usize,
}

impl Revision {
    /// Fails only if there is nothing to show of the frame.
    fn render(&mut self, frame: u32, cancel: &Cancel) -> Result<Snapshot, Problem> {
        let mut messages = Messages::default();
        self.render_whole(frame, cancel, &mut messages).or_else(|problem| {
            let stopped = stepping::at_error(&self.script, frame, &problem, cancel);
            let Some((stopped, spec, picture)) = stopped else { return Err(problem) };
            let (script, problem, stopped) = (self.script.clone(), Some(problem), Some(stopped));
            Ok(Snapshot {
                script,
                frame,
                animation: self.animation,
                spec,
                picture,
                message_lines: self.make_room(&messages),
                messages,
                problem,
                stopped,
            })
        })
    }

    fn make_room(&mut self, messages: &Messages) -> usize {
        self.message_lines = self.message_lines.max(messages.line_count());
        self.message_lines
    }

    fn render_whole(
        &mut self,
        frame: u32,
        cancel: &Cancel,
        messages: &mut Messages,
    ) -> Result<Snapshot, Problem> {
        let script = self.script.clone();
        let Frame { picture, animation, spec, warnings } = match self.outcomes.get(&frame) {
            Some(Some((problem, said))) => {
                messages.clone_from(said);
                return Err(problem.clone());
            }
            Some(None) => script
                .render(&again(frame, cancel), |text| messages.print(text))
                .map_err(|it| Problem::from(&it))?,
            None => {
                let outcome = (self.first_run)(frame, cancel, &mut |text| messages.print(text));
                if outcome.is_err() {
                    messages.warn(script.source(), script.warnings().iter());
                }
                if !cancel.is_cancelled() {
                    let failure = outcome.as_ref().err().map(|it| (it.clone(), messages.clone()));
                    self.outcomes.insert(frame, failure);
                }
                outcome?
            }
        };
        self.animation = self.animation.or(animation);
        let (animation, picture) = (self.animation, Arc::new(picture));
        messages.warn(script.source(), script.warnings().iter().chain(&warnings));
        let (message_lines, messages) = (self.make_room(messages), messages.clone());
        Ok(Snapshot {
            script,
            frame,
            animation,
            spec,
            picture,
            messages,
            message_lines,
            problem: None,
            stopped: None,
        })
    }
}

/// What an update changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Revision,
    Frame,
    Problem,
}

pub(super) struct Player {
    loading: Task<Result<(Revision, Snapshot), Problem>>,
    rendering: Task<(u32, Result<Snapshot, Problem>)>,
    revision: Option<Arc<Mutex<Revision>>>,
    snapshot: Option<Snapshot>,
    /// Why the latest save gave no picture.
    rejection: Option<Problem>,
    /// Why the current frame gave none.
    failure: Option<Problem>,
    /// The frame that `snapshot` or `failure` is about.
    current: u32,
    /// The frame to show next, when it is due, and its outcome once that is known.
    wanted: u32,
    due: Instant,
    ready: Option<(u32, Result<Snapshot, Problem>)>,
    is_paused: bool,
}

impl Player {
    pub fn new(now: Instant) -> Self {
        Self {
            loading: Task::new(),
            rendering: Task::new(),
            revision: None,
            snapshot: None,
            rejection: None,
            failure: None,
            current: 0,
            wanted: 0,
            due: now,
            ready: None,
            is_paused: false,
        }
    }

    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshot.as_ref()
    }

    pub fn take_stopped(&mut self) -> Option<Stepping> {
        self.snapshot.as_mut()?.stopped.take()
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

    pub fn is_loading(&self) -> bool {
        self.loading.is_running()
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

    /// Cancels whatever is running. A paused animation keeps its frame, and a playing one starts again.
    pub fn load(&mut self, open: Opener) {
        let frame = if self.is_paused { self.wanted } else { 0 };
        self.rendering.cancel();
        self.loading.start(move |cancel| {
            let (script, first_run) = open(cancel)?;
            let mut revision = Revision {
                script,
                first_run,
                animation: None,
                outcomes: HashMap::new(),
                message_lines: 0,
            };
            let mut snapshot = revision.render(0, cancel)?;
            let frames = snapshot.animation.map_or(1, |animation| animation.frames);
            if (1..frames).contains(&frame) {
                snapshot = revision.render(frame, cancel)?;
            }
            Ok((revision, snapshot))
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
        (self.is_paused, self.due) = (true, now);
    }

    /// Takes in finished work, and starts what is needed next.
    pub fn update(&mut self, now: Instant, speed: f64) -> Option<Change> {
        let change = self.take_revision(now).or_else(|| self.take_frame(now));
        if let Some(animation) = self.animation().filter(|_| self.is_playing() && self.is_settled())
        {
            self.wanted = (self.current + 1) % animation.frames;
            // No frame is skipped: an animation that cannot keep up runs slower.
            let period = Duration::from_secs_f64((1.0 / (animation.fps * speed)).min(3600.0));
            self.due = if self.is_settled() { now } else { now.max(self.due + period) };
        }
        self.ready.take_if(|(frame, _)| *frame != self.wanted);
        let is_needed = !self.is_busy() && !self.is_settled() && self.ready.is_none();
        if let Some(revision) = self.revision.clone().filter(|_| is_needed) {
            let frame = self.wanted;
            self.rendering.start(move |cancel| {
                (
                    frame,
                    revision.lock().unwrap_or_else(PoisonError::into_inner).render(frame, cancel),
                )
            });
        }
        change
    }

    fn take_revision(&mut self, now: Instant) -> Option<Change> {
        match self.loading.finished()? {
            Ok((revision, snapshot)) => {
                self.is_paused &= snapshot.animation.is_some();
                self.revision = Some(Arc::new(Mutex::new(revision)));
                (self.current, self.wanted, self.due) = (snapshot.frame, snapshot.frame, now);
                (self.rejection, self.failure, self.ready) = (None, None, None);
                self.snapshot = Some(snapshot);
                Some(Change::Revision)
            }
            Err(problem) => {
                self.rejection = Some(problem);
                Some(Change::Problem)
            }
        }
    }

    fn take_frame(&mut self, now: Instant) -> Option<Change> {
        self.ready = self.rendering.finished().or(self.ready.take());
        let is_due = |(frame, _): &mut (u32, _)| *frame == self.wanted && now >= self.due;
        let (frame, outcome) = self.ready.take_if(is_due)?;
        self.current = frame;
        self.failure = outcome.map(|snapshot| self.snapshot = Some(snapshot)).err();
        Some(if self.failure.is_some() { Change::Problem } else { Change::Frame })
    }
}
