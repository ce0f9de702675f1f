//! Compiling a script and running its frames.

use std::time::Duration;

use crate::canvas::Canvas;
use crate::diagnostic::{Diagnostic, Report};
use crate::halt::Halt;
use crate::limits;
use crate::picture::Picture;
use crate::shape::Surface;
use crate::source::Source;

/// A script that has been checked and is ready to run, any number of times and from any thread.
pub struct Script {
    source: Source,
    warnings: Vec<Diagnostic>,
}

/// Which frame to render, and for how long to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The value of `frame`. The default is 0.
    pub frame: u32,
    /// The default is ten seconds; `None` lifts the limit.
    pub time_limit: Option<Duration>,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { frame: 0, time_limit: Some(limits::RUNNING_TIME) }
    }
}

/// What an `animate` statement asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// The number of frames, at least 1.
    pub frames: u32,
    /// Frames each second, above 0.
    pub fps: f64,
}

/// One rendered frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The pixels.
    pub picture: Picture,
    /// Present if the script is an animation.
    pub animation: Option<Animation>,
    /// The warnings that arose while running; [`Script::warnings`] has those from before.
    pub warnings: Vec<Diagnostic>,
}

/// What a run learned besides its shapes.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub animation: Option<Animation>,
    pub warnings: Vec<Diagnostic>,
}

impl Script {
    /// Parses and checks a script without running it.
    ///
    /// # Errors
    /// Every mistake that can be found before running, up to a cap.
    pub fn compile(_source: Source) -> Result<Self, Report> {
        todo!()
    }

    /// The script's name and text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The warnings found before running.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the script for one frame. `print` receives the text of each `print` statement.
    ///
    /// # Errors
    /// The error that stopped the run, after any warnings that came before it.
    pub fn render(
        &self,
        options: &RenderOptions,
        mut print: impl FnMut(&str),
    ) -> Result<Frame, Report> {
        let halt = Halt::default();
        let mut canvas = Canvas::new(halt.clone());
        let Outcome { animation, warnings } = self.run(options, &halt, &mut canvas, &mut print)?;
        Ok(Frame { picture: canvas.into_picture(), animation, warnings })
    }

    /// Runs one frame onto any surface. A run that is cancelled, or whose surface is satisfied,
    /// ends early without an error and without `Surface::finish`.
    pub(crate) fn run(
        &self,
        _options: &RenderOptions,
        _halt: &Halt,
        _surface: &mut dyn Surface,
        _print: &mut dyn FnMut(&str),
    ) -> Result<Outcome, Report> {
        todo!()
    }
}
