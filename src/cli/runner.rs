//! Runs a script's frames for a subcommand, with its `print` output and its warnings.

use std::collections::HashSet;
use std::sync::Arc;

use super::options::{Overrides, Timeout};
use super::printer::{Printer, Stream};
use super::{Failure, console, progress};
use crate::base::halt::{Halt, Host};
use crate::base::picture::{Animation, Picture};
use crate::base::span::Span;
use crate::debug::replay::Replay;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use crate::lang::source::Source;
use crate::lang::vm::Outcome;
use crate::lang::vm::monitor::{Monitor, RunTarget};
use crate::render::Canvas;
use crate::render::shape::Surface;

/// An animation could otherwise find new things to warn about in every frame.
const MAX_WARNINGS: usize = 100;

pub(super) struct Runner {
    pub script: Script,
    pub timeout: Timeout,
    printer: Printer,
    /// Known once a frame has run.
    pub animation: Option<Animation>,
    /// Those that have not been shown or taken yet.
    warnings: Vec<Diagnostic>,
    seen: HashSet<(Option<Span>, String)>,
}

impl Runner {
    pub fn new(
        source: Source,
        overrides: &Overrides,
        timeout: Timeout,
        print: Stream,
    ) -> Result<Self, Failure> {
        Ok(Self::of(overrides.apply(Script::compile(source)?)?, timeout, print))
    }

    pub fn of(script: Script, timeout: Timeout, print: Stream) -> Self {
        let (warnings, printer) = (script.warnings().to_vec(), Printer::new(print));
        Self { script, timeout, printer, animation: None, warnings, seen: HashSet::new() }
    }

    pub fn source(&self) -> &Source {
        self.script.source()
    }

    /// Known once a frame has run.
    pub fn frame_count(&self) -> u32 {
        self.animation.map_or(1, |animation| animation.frames)
    }

    pub fn render(&mut self, frame: u32) -> Result<Frame, Failure> {
        self.render_for(frame, None, &mut |_| {})
    }

    /// The frame's warnings are also kept here, and `echo` hears what it prints. If the host
    /// cancels it, its picture is unfinished.
    pub fn render_for(
        &mut self,
        frame: u32,
        host: Option<Arc<dyn Host>>,
        echo: &mut dyn FnMut(&str),
    ) -> Result<Frame, Failure> {
        let options = RenderOptions { host, ..self.timeout.options(frame) };
        let halt = options.halt();
        let mut canvas = Canvas::new(halt.clone());
        let print = &mut |text: &str| {
            echo(text);
            self.printer.print(text, &halt);
        };
        let outcome = self.script.run(&options, &halt, &mut canvas, print);
        let warnings = outcome.as_ref().map(|it| it.warnings.clone()).unwrap_or_default();
        self.conclude(outcome, &options, &halt)?;
        Ok(Frame::new(canvas, Outcome { animation: self.animation, warnings }))
    }

    /// For a frame that has run.
    pub fn replay(&self, frame: u32) -> Replay {
        Replay::new(&self.script, &self.timeout.options(frame))
    }

    /// Fails unless the script has this frame, which a silent run of frame 0 tells.
    pub fn require_frame(&mut self, frame: u32) -> Result<(), Failure> {
        if frame == 0 {
            return Ok(());
        }
        // A mistake in frame 0 must not keep the user from looking at another, so then
        // it is left to that frame's own run to tell.
        let Ok(first) = self.script.render(&self.timeout.options(0), |_| {}) else { return Ok(()) };
        self.animation = first.animation;
        self.check_frame(frame)
    }

    fn check_frame(&self, frame: u32) -> Result<(), Failure> {
        if frame < self.frame_count() {
            return Ok(());
        }
        let missing = Failure::new(format!("`{}` has no frame {frame}", self.source().name()));
        Err(missing.with_hint(match self.animation {
            Some(animation) => format!("its frames are numbered 0 to {}", animation.frames - 1),
            None => "without an `animate` statement there is only frame 0".to_owned(),
        }))
    }

    /// Shows `first`, which is frame 0, then renders and shows every later frame.
    pub fn play(
        &mut self,
        first: Picture,
        mut show: impl FnMut(u32, &Picture) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        show(0, &first)?;
        let size = (first.width(), first.height());
        drop(first);
        progress::add_work(self.frame_count() - 1);
        (1..self.frame_count()).try_for_each(|frame| {
            progress::advance();
            let picture = self.render(frame)?.picture;
            let later = (picture.width(), picture.height());
            if later != size {
                let name = self.source().name();
                let message = format!(
                    "frame {frame} of `{name}` is {} by {} pixels, but frame 0 is {} by {}",
                    later.0, later.1, size.0, size.1
                );
                return Err(Failure::new(message).with_hint("give every frame the same `canvas`"));
            }
            show(frame, &picture)
        })
    }

    /// What the script has printed to `Stream::Kept`. From here on it prints nothing.
    pub fn take_printed(&mut self) -> String {
        std::mem::replace(&mut self.printer, Printer::new(Stream::Nowhere)).take_kept()
    }

    /// A failure's report starts with the warnings that have not been shown yet.
    pub fn run(
        &mut self,
        options: &RenderOptions,
        halt: &Halt,
        surface: &mut dyn Surface,
    ) -> Result<(), Failure> {
        let print = &mut |text: &str| self.printer.print(text, halt);
        let outcome = self.script.run(options, halt, surface, print);
        self.conclude(outcome, options, halt)
    }

    /// Like `run`, for the same script with marks.
    pub fn run_marked(
        &mut self,
        marked: &Script,
        options: &RenderOptions,
        halt: &Halt,
        watcher: &mut dyn Monitor,
    ) -> Result<(), Failure> {
        let print = &mut |text: &str| self.printer.print(text, halt);
        let outcome = marked.run_on(options, halt, RunTarget::Monitor(watcher, None), print);
        self.conclude(outcome, options, halt)
    }

    fn conclude(
        &mut self,
        outcome: Result<Outcome, Report>,
        options: &RenderOptions,
        halt: &Halt,
    ) -> Result<(), Failure> {
        let printed = self.printer.finish();
        match outcome {
            Ok(outcome) => {
                self.animation = self.animation.or(outcome.animation);
                self.keep_new(outcome.warnings);
                // A cancelled run may not have reached `animate`.
                if halt.is_set() { printed } else { printed.and(self.check_frame(options.frame)) }
            }
            Err(report) => {
                let (errors, warnings) =
                    report.diagnostics().iter().cloned().partition(Diagnostic::is_error);
                self.keep_new(warnings);
                let diagnostics = [std::mem::take(&mut self.warnings), errors].concat();
                Err(Report::new(self.source().clone(), diagnostics).into())
            }
        }
    }

    /// The warnings since the last call, without those that an earlier frame gave.
    pub fn take_warnings(&mut self) -> Report {
        Report::new(self.source().clone(), std::mem::take(&mut self.warnings))
    }

    pub fn show_warnings(&mut self) {
        console::write_stderr(&self.warnings_text());
    }

    /// The same warnings, ready for standard error.
    pub fn warnings_text(&mut self) -> String {
        self.take_warnings().to_text(console::stderr_is_colored())
    }

    fn keep_new(&mut self, warnings: Vec<Diagnostic>) {
        for warning in warnings {
            // The same warning may quote other numbers in another frame.
            let words =
                warning.message().replace(|c: char| c.is_ascii_digit() || ".-".contains(c), "");
            if self.seen.len() < MAX_WARNINGS && self.seen.insert((warning.span(), words)) {
                self.warnings.push(warning);
            }
        }
    }
}
