//! Compiling a script and running its frames.

use std::fmt;
use std::time::Duration;

use crate::base::halt::Halt;
use crate::base::limits;
use crate::base::parallel;
use crate::base::picture::Picture;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::eval::{self, Program};
use crate::lang::source::Source;
use crate::render::Canvas;
use crate::render::shape::Surface;

/// A script that has been checked and is ready to run, any number of times and from any thread.
pub struct Script {
    source: Source,
    program: Program,
    warnings: Vec<Diagnostic>,
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Script({:?})", self.source.name())
    }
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
    pub fn compile(source: Source) -> Result<Self, Report> {
        let fail = |error| Report::new(source.clone(), vec![error]);
        if source.text().len() > limits::SCRIPT_BYTES {
            return Err(fail(Diagnostic::script_too_large()));
        }
        let compiled = parallel::with_deep_stack(|| eval::compile(source.text()));
        let (program, found) = compiled.map_err(|error| fail(no_thread(&error)))?;
        let diagnostics: Vec<_> = source.decoding_warning().into_iter().chain(found).collect();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Report::new(source, diagnostics));
        }
        Ok(Self { source, program, warnings: diagnostics })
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
        options: &RenderOptions,
        halt: &Halt,
        surface: &mut dyn Surface,
        print: &mut dyn FnMut(&str),
    ) -> Result<Outcome, Report> {
        let fail = |diagnostics| Report::new(self.source.clone(), diagnostics);
        let timer = options.time_limit.map(|limit| halt.start_timer(limit));
        let _timer = timer.transpose().map_err(|error| fail(vec![no_thread(&error)]))?;
        eval::run(&self.program, &self.source, options, halt, surface, print).map_err(fail)
    }
}

fn no_thread(error: &std::io::Error) -> Diagnostic {
    Diagnostic::error(format!("this machine could not start a thread: {error}"))
        .with_hint("it is short of memory, or at its limit of processes")
}
