//! Runs a script's frames for a subcommand, with its `print` output and its warnings.

use std::collections::HashSet;
use std::sync::Arc;

use super::options::{Overrides, Timeout};
use super::printer::{Printer, Stream};
use super::{Failure, console, progress};
use crate::base::cancel::{CancelToken, Host};
use crate::base::picture::{Animation, Picture};
use crate::base::span::Span;
use crate::debug::replay::Replay;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use crate::lang::source::Source;
use crate::lang::vm::Outcome;
use crate::render::Canvas;

/// How many statements may be warned of before later frames add no more.
const MAX_WARNED_SPANS: usize = 100;

/// A script being run by a subcommand, with its `print` output and the warnings of all its frames.
pub(super) struct Runner {
    pub script: Script,
    pub timeout: Timeout,
    printer: Printer,
    /// The animation that the script declares, which is known once a frame has run.
    pub animation: Option<Animation>,
    /// The warnings that have not been shown or taken yet.
    warnings: Vec<Diagnostic>,
    /// The statements that earlier frames have warned of.
    warned_spans: HashSet<Option<Span>>,
}

impl Runner {
    pub fn new(
        source: Source,
        overrides: &Overrides,
        timeout: Timeout,
        print: Stream,
    ) -> Result<Self, Failure> {
        Ok(Self::from_script(overrides.apply(Script::compile(source)?)?, timeout, print))
    }

    pub fn from_script(script: Script, timeout: Timeout, print: Stream) -> Self {
        let warnings = script.warnings().to_vec();
        let printer = Printer::new(print);
        Self { script, timeout, printer, animation: None, warnings, warned_spans: HashSet::new() }
    }

    /// Has the script run to its end even if it prints into a closed pipe, for a subcommand whose
    /// status of 0 would otherwise mislead.
    pub fn ignore_closed_pipe(mut self) -> Self {
        self.printer.stops_at_closed_pipe = false;
        self
    }

    pub fn source(&self) -> &Source {
        self.script.source()
    }

    /// Returns the number of frames, which is 1 until a frame has run.
    pub fn frame_count(&self) -> u32 {
        self.animation.map_or(1, |animation| animation.frames)
    }

    pub fn render(&mut self, frame: u32) -> Result<Frame, Failure> {
        self.render_with_host(frame, None, &mut |_| true)
    }

    /// Renders a frame, and prints the lines that `should_print` accepts. If the host cancels the
    /// run, the picture is unfinished.
    pub fn render_with_host(
        &mut self,
        frame: u32,
        host: Option<Arc<dyn Host>>,
        should_print: &mut dyn FnMut(&str) -> bool,
    ) -> Result<Frame, Failure> {
        let options = RenderOptions { host, ..self.timeout.options(frame) };
        let cancel = options.cancel_token();
        let mut canvas = Canvas::new(cancel.clone());
        let print = &mut |text: &str| {
            if should_print(text) {
                self.printer.print(text, &cancel);
            }
        };
        let outcome = self.script.run(&options, &cancel, &mut canvas, print);
        let warnings = outcome.as_ref().map(|it| it.warnings.clone()).unwrap_or_default();
        self.finish_run(outcome, &options, &cancel)?;
        Ok(Frame::new(canvas, Outcome { animation: self.animation, warnings }))
    }

    /// Returns a replay of a frame that has run.
    pub fn replay(&self, frame: u32) -> Replay {
        Replay::new(&self.script, &self.timeout.options(frame))
    }

    /// Fails unless the script has this frame. Frame 0 is run in silence to find out.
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
            _ if self.script.is_open_ended() => format!(
                "it ends at frame {}, as its recording does; `--input FILE` chooses the recording",
                self.frame_count() - 1
            ),
            Some(animation) => format!("its frames are numbered 0 to {}", animation.frames - 1),
            None => "without an `animate` statement there is only frame 0".to_owned(),
        }))
    }

    /// Passes `first`, which is frame 0, to `show`, and then renders and passes every later frame.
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

    /// Returns what the script has printed to `Stream::Captured`, and discards any later output.
    pub fn take_printed(&mut self) -> String {
        std::mem::replace(&mut self.printer, Printer::new(Stream::Discarded)).take_captured()
    }

    /// Runs a frame by `run`, which gets the receiver of `print` output. A failure's report starts
    /// with the warnings that have not been shown yet.
    pub fn run_with(
        &mut self,
        options: &RenderOptions,
        cancel: &CancelToken,
        run: impl FnOnce(&mut dyn FnMut(&str)) -> Result<Outcome, Report>,
    ) -> Result<(), Failure> {
        let outcome = run(&mut |text| self.printer.print(text, cancel));
        self.finish_run(outcome, options, cancel)
    }

    /// Flushes a run's output, and records its animation and warnings or else returns its errors.
    fn finish_run(
        &mut self,
        outcome: Result<Outcome, Report>,
        options: &RenderOptions,
        cancel: &CancelToken,
    ) -> Result<(), Failure> {
        let printed = self.printer.finish();
        match outcome {
            Ok(outcome) => {
                self.animation = self.animation.or(outcome.animation);
                self.add_new_warnings(outcome.warnings);
                // A cancelled run may not have reached `animate`.
                if cancel.is_cancelled() {
                    printed
                } else {
                    printed.and(self.check_frame(options.frame))
                }
            }
            Err(report) => {
                let (errors, warnings) =
                    report.diagnostics().iter().cloned().partition(Diagnostic::is_error);
                self.add_new_warnings(warnings);
                let diagnostics = [std::mem::take(&mut self.warnings), errors].concat();
                Err(Report::new(self.source().clone(), diagnostics).into())
            }
        }
    }

    /// Returns the warnings since the last call, without those that an earlier frame gave.
    pub fn take_warnings(&mut self) -> Report {
        Report::new(self.source().clone(), std::mem::take(&mut self.warnings))
    }

    pub fn show_warnings(&mut self) {
        console::write_stderr(&self.warnings_text());
    }

    /// Takes the new warnings, and formats them for standard error.
    pub fn warnings_text(&mut self) -> String {
        self.take_warnings().to_text(console::stderr_is_colored())
    }

    fn add_new_warnings(&mut self, mut warnings: Vec<Diagnostic>) {
        if self.warned_spans.len() < MAX_WARNED_SPANS {
            warnings.retain(|warning| !self.warned_spans.contains(&warning.span()));
            self.warned_spans.extend(warnings.iter().map(Diagnostic::span));
            self.warnings.extend(warnings);
        }
    }
}
