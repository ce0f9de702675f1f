//! Runs a script's frames for a subcommand, with its `print` output and its warnings.

use std::collections::HashSet;

use super::arguments::Timeout;
use super::printer::{Printer, Stream};
use super::{Failure, console};
use crate::canvas::Canvas;
use crate::diagnostic::{Diagnostic, Report};
use crate::halt::Halt;
use crate::picture::Picture;
use crate::script::{Animation, RenderOptions, Script};
use crate::shape::Surface;
use crate::source::{Source, Span};

/// An animation could otherwise find new things to warn about in every frame.
const MOST_WARNINGS: usize = 100;

pub(super) struct Runner {
    script: Script,
    timeout: Timeout,
    printer: Printer,
    animation: Option<Animation>,
    /// Those that have not been shown or taken yet.
    warnings: Vec<Diagnostic>,
    seen: HashSet<(Option<Span>, String)>,
}

impl Runner {
    pub fn new(source: Source, timeout: Timeout, print: Stream) -> Result<Self, Failure> {
        let script = Script::compile(source)?;
        let (warnings, printer) = (script.warnings().to_vec(), Printer::new(print));
        Ok(Self { script, timeout, printer, animation: None, warnings, seen: HashSet::new() })
    }

    pub fn source(&self) -> &Source {
        self.script.source()
    }

    /// Known once a frame has run.
    pub fn animation(&self) -> Option<Animation> {
        self.animation
    }

    /// Known once a frame has run.
    pub fn frame_count(&self) -> u32 {
        self.animation.map_or(1, |animation| animation.frames)
    }

    pub fn render(&mut self, frame: u32) -> Result<Picture, Failure> {
        let halt = Halt::default();
        let mut canvas = Canvas::new(halt.clone());
        self.run(frame, &halt, &mut canvas)?;
        Ok(canvas.into_picture())
    }

    /// A failure's report starts with the warnings that have not been shown yet.
    pub fn run(
        &mut self,
        frame: u32,
        halt: &Halt,
        surface: &mut dyn Surface,
    ) -> Result<(), Failure> {
        let options = RenderOptions { frame, time_limit: self.timeout.limit() };
        let printer = &mut self.printer;
        let outcome =
            self.script.run(&options, halt, surface, &mut |text| printer.print(text, halt));
        let printed = self.printer.finish();
        match outcome {
            Ok(outcome) => {
                self.animation = self.animation.or(outcome.animation);
                self.keep_new(outcome.warnings);
                printed
            }
            Err(report) => {
                let (errors, warnings) =
                    report.diagnostics().iter().cloned().partition(Diagnostic::is_error);
                self.keep_new(warnings);
                let diagnostics = [self.take_warnings(), errors].concat();
                Err(Report::new(self.source().clone(), diagnostics).into())
            }
        }
    }

    /// The warnings since the last call, without those that an earlier frame gave.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    pub fn show_warnings(&mut self) {
        let warnings = self.take_warnings();
        console::show_diagnostics(self.source(), &warnings);
    }

    fn keep_new(&mut self, warnings: Vec<Diagnostic>) {
        for warning in warnings {
            // The same warning may quote other numbers in another frame.
            let words =
                warning.message().replace(|c: char| c.is_ascii_digit() || ".-".contains(c), "");
            if self.seen.len() < MOST_WARNINGS && self.seen.insert((warning.span(), words)) {
                self.warnings.push(warning);
            }
        }
    }
}
