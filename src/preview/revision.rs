//! One version of the script with one set of values, and its frames.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::messages::Messages;
use super::stepping::{self, Stepping};
use super::task::{Cancel, again};
use super::{FirstRun, Problem};
use crate::base::halt::Host;
use crate::base::picture::{Animation, Picture};
use crate::debug::replay::Replay;
use crate::lang::options::RenderOptions;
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
    /// Stands at that error, or where the user stood before, until the session takes it.
    pub stepping: Option<Stepping>,
}

pub(super) struct Revision {
    script: Script,
    first_run: FirstRun,
    animation: Option<Animation>,
    /// How each frame ended the first time, which is the only time that the terminal hears of it.
    outcomes: HashMap<u32, Option<(Problem, Messages)>>,
    message_lines: usize,
}

impl Revision {
    pub fn new(script: Script, first_run: FirstRun) -> Self {
        Self { script, first_run, animation: None, outcomes: HashMap::new(), message_lines: 0 }
    }

    /// For values from the controls. The terminal hears nothing of it, as a drag makes hundreds.
    pub fn quiet(script: Script, time_limit: Option<Duration>, message_lines: usize) -> Self {
        let own = script.clone();
        let first_run = move |frame, cancel: &Cancel, print: &mut dyn FnMut(&str)| {
            let options = RenderOptions { time_limit, ..again(frame, cancel) };
            own.render(&options, print).map_err(|report| Problem::from(&report))
        };
        Self { message_lines, ..Self::new(script, Box::new(first_run)) }
    }

    /// The first frame to show: this one if there is such a frame, which frame 0 tells.
    pub fn begin(&mut self, frame: u32, cancel: &Cancel) -> Result<Snapshot, Problem> {
        let first = self.render(0, cancel)?;
        let frames = first.animation.map_or(1, |animation| animation.frames);
        if (1..frames).contains(&frame) { self.render(frame, cancel) } else { Ok(first) }
    }

    /// Whether it is a still picture of a single shape.
    pub fn is_one_shape(&self, cancel: &Cancel) -> bool {
        let mut count = 0;
        let mut note = |_: &_, _: &_| {
            count += 1;
            count < 2
        };
        let is_counted = self.animation.is_none()
            && Replay::new(&self.script, &again(0, cancel)).shapes(&mut note).is_ok();
        is_counted && count == 1
    }

    /// Fails only if there is nothing to show. With `keep`, it stops at any earlier frame that fails.
    pub fn render(&mut self, frame: u32, cancel: &Cancel) -> Result<Snapshot, Problem> {
        let mut messages = Messages::default();
        self.render_whole(frame, cancel, &mut messages).or_else(|problem| {
            let frame = self.script.failed_frame(frame);
            let stopped = stepping::at_error(&self.script, frame, &problem, cancel);
            let Some((stepping, spec, picture)) = stopped else { return Err(problem) };
            let (script, problem, stepping) = (self.script.clone(), Some(problem), Some(stepping));
            Ok(Snapshot {
                script,
                frame,
                animation: self.animation,
                spec,
                picture,
                message_lines: self.make_room(&messages),
                messages,
                problem,
                stepping,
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
            stepping: None,
        })
    }
}
