//! Compiling a script and running its frames.

use std::fmt;
use std::sync::Arc;

use crate::base::cancel::CancelToken;
use crate::base::geometry::Pixel;
use crate::base::limits;
use crate::base::parallel;
use crate::base::picture::{Animation, Picture};
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{DebugInfo, RoutineId};
use crate::lang::bytecode::program::Program;
use crate::lang::compile;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::input::{Key, Recording};
use crate::lang::options::RenderOptions;
use crate::lang::parameter::{self, Parameter, ParameterValue};
use crate::lang::source::Source;
use crate::lang::vm::history::{History, Snapshot};
use crate::lang::vm::isolated::{IsolatedFunction, TrialCalls};
use crate::lang::vm::monitor::{Monitor, RunTarget};
use crate::lang::vm::{self, Outcome, Start};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// A script that has been checked and is ready to run, any number of times and from any thread.
/// Clones are cheap.
#[derive(Clone)]
pub struct Script {
    source: Source,
    program: Arc<Program>,
    warnings: Arc<[Diagnostic]>,
    /// The value of each parameter.
    values: Arc<[ParameterValue]>,
    recording: Recording,
    history: Arc<History>,
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Script({:?})", self.source.name())
    }
}

/// One rendered frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The pixels.
    pub picture: Picture,
    /// The frame count and rate, if the script is an animation.
    pub animation: Option<Animation>,
    /// The warnings that arose while running; [`Script::warnings`] has those from before.
    pub warnings: Vec<Diagnostic>,
    pub(crate) spec: CanvasSpec,
}

impl Frame {
    pub(crate) fn new(canvas: Canvas, Outcome { animation, warnings }: Outcome) -> Self {
        Self { spec: canvas.spec(), picture: canvas.into_picture(), animation, warnings }
    }

    /// Returns the script's own coordinates for a column and row of the picture.
    pub fn pixel_at(&self, column: u32, row: u32) -> Pixel {
        self.spec.pixel_at(column.into(), row.into())
    }
}

impl Script {
    /// Parses and checks a script without running it.
    ///
    /// # Errors
    /// Every mistake that can be found before running, up to a cap.
    pub fn compile(source: Source) -> Result<Self, Report> {
        if source.text().len() > limits::SCRIPT_BYTES {
            return Err(Report::new(source, vec![Diagnostic::script_too_large()]));
        }
        let ((program, found), source) = parallel::with_deep_stack(|| {
            let source = source.linked();
            (compile::compile(&source), source)
        });
        let diagnostics: Vec<_> = source.decoding_warnings().chain(found).collect();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Report::new(source, diagnostics));
        }
        let values = program.parameters.iter().map(|it| it.default.clone()).collect();
        Ok(Self {
            source,
            program: Arc::new(program),
            warnings: diagnostics.into(),
            values,
            recording: Recording::default(),
            history: Arc::default(),
        })
    }

    /// Returns the script's name and text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Returns the warnings that were found before running.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Returns what the script's `param` statements declare, in order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.program.parameters
    }

    /// Returns where each parameter's default is written.
    pub(crate) fn default_spans(&self) -> &[Span] {
        &self.program.parameter_defaults
    }

    /// Returns the value of each parameter.
    pub(crate) fn values(&self) -> &[ParameterValue] {
        &self.values
    }

    /// Returns the same script with another value for one parameter, without recompiling.
    ///
    /// # Errors
    /// If there is no such parameter, or it does not allow the value. The hint lists them all.
    pub fn with(&self, name: &str, value: ParameterValue) -> Result<Self, Report> {
        let all = self.parameters();
        let report = |error| Report::new(self.source.clone(), vec![error]);
        let index = all.iter().position(|it| it.name == name);
        let index = index.ok_or_else(|| report(parameter::unknown(name, all)))?;
        if let Some(reason) = all[index].why_invalid(&value) {
            return Err(report(parameter::error(format!("`{name}` {reason}"), all)));
        }
        let mut values = self.values.to_vec();
        values[index] = value;
        // The `keep` snapshots came from the old values.
        Ok(Self { values: values.into(), history: Arc::default(), ..self.clone() })
    }

    /// Sets those of the parameters that the script has, from their values as text.
    pub(crate) fn with_known(&self, values: &[(String, String)]) -> Result<Self, Report> {
        values.iter().try_fold(self.clone(), |script, (name, text)| {
            match script.parameters().iter().find(|it| it.name == *name) {
                Some(known) => script.with(name, known.read(text)),
                None => Ok(script),
            }
        })
    }

    /// Returns whether the script uses `mouse`, `held` or `pressed`.
    pub fn reads_input(&self) -> bool {
        self.program.reads_input
    }

    /// Returns whether the script ever reads the canvas with `pixel`.
    pub(crate) fn reads_pixels(&self) -> bool {
        self.program.reads_pixels()
    }

    /// Returns the keys that the script names in `held` and `pressed`, or all if it computes a name.
    pub fn keys_read(&self) -> impl Iterator<Item = Key> {
        self.program.keys_read.iter().copied()
    }

    /// Returns whether the script has as many frames as its recording, for want of `animate`.
    pub(crate) fn is_open_ended(&self) -> bool {
        self.program.reads_input && !self.program.has_animate
    }

    /// Returns the input that the script reads.
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// Returns the same script with other input, without recompiling.
    #[must_use]
    pub fn with_recording(&self, recording: Recording) -> Self {
        let history = Arc::new(self.history.up_to(recording.shared_frames(&self.recording)));
        Self { recording, history, ..self.clone() }
    }

    /// Runs the script for one frame. `print` receives the text of each `print` statement.
    ///
    /// With `keep`, any earlier frames that it needs are run first, and print nothing.
    ///
    /// # Errors
    /// The error that stopped the run, after any warnings that came before it. To be cancelled
    /// or to run out of time is an error too.
    pub fn render(
        &self,
        options: &RenderOptions,
        mut print: impl FnMut(&str),
    ) -> Result<Frame, Report> {
        let cancel = options.cancel_token();
        let mut canvas = Canvas::new(cancel.clone());
        let outcome = self.run(options, &cancel, &mut canvas, &mut print)?;
        if cancel.is_cancelled_on_request() {
            Err(self.cancellation_report(&cancel))
        } else {
            Ok(Frame::new(canvas, outcome))
        }
    }

    /// Returns the script recompiled with hooks, to report to a `Monitor`. It runs several times
    /// slower.
    pub(crate) fn instrumented(&self) -> Self {
        let program = parallel::with_deep_stack(|| compile::compile_instrumented(&self.source));
        Self { program: Arc::new(program), ..self.clone() }
    }

    /// Returns the script instrumented and without `Op::MoveOut`, as a reference for fast paths.
    #[cfg(test)]
    pub(super) fn unoptimised(&self) -> Self {
        use crate::lang::bytecode::instruction::Op;
        let mut script = self.instrumented();
        for (next, op) in (1..).zip(&mut Arc::get_mut(&mut script.program).unwrap().code) {
            if let Op::MoveOut { .. } | Op::MoveOutPart { .. } = op {
                *op = Op::Jump { target: next };
            }
        }
        script
    }

    /// Returns the debug information, which is empty unless the script is `instrumented`.
    pub(crate) fn debug_info(&self) -> &DebugInfo {
        &self.program.debug_info
    }

    /// Runs the top level of an `instrumented` script under `monitor`, and returns one of its
    /// functions, ready to be called from outside.
    pub(crate) fn isolate(
        &self,
        function: RoutineId,
        trial_calls: TrialCalls,
        cancel: &CancelToken,
        monitor: &mut dyn Monitor,
    ) -> Result<IsolatedFunction<'_>, Diagnostic> {
        let start = Start {
            frame: 0,
            values: &self.values,
            recording: &self.recording,
            snapshot: &Snapshot::default(),
        };
        let Self { program, source, .. } = self;
        IsolatedFunction::new(program, source, start, function, trial_calls, cancel, monitor)
    }

    /// Returns the report for work on this script that timed out or was cancelled.
    pub(crate) fn cancellation_report(&self, cancel: &CancelToken) -> Report {
        Report::new(
            self.source.clone(),
            vec![cancel.exceeded().map_or_else(Diagnostic::cancelled, Diagnostic::out_of_time)],
        )
    }

    /// Runs one frame onto any surface. A run that is cancelled, or that the surface stops, ends
    /// early without an error and without `Surface::finish`.
    pub(crate) fn run(
        &self,
        options: &RenderOptions,
        cancel: &CancelToken,
        surface: &mut dyn Surface,
        print: &mut dyn FnMut(&str),
    ) -> Result<Outcome, Report> {
        self.run_on(options, cancel, RunTarget::Surface(surface), print)
    }

    /// Runs one frame onto a surface or a monitor, after any earlier frames that `keep` needs.
    pub(crate) fn run_on<'a>(
        &'a self,
        options: &RenderOptions,
        cancel: &'a CancelToken,
        target: RunTarget<'a>,
        print: &'a mut dyn FnMut(&str),
    ) -> Result<Outcome, Report> {
        let snapshot = match target {
            // A checkpoint holds every variable.
            RunTarget::Monitor(_, Some(_)) => Arc::default(),
            _ if self.program.has_keep() => {
                cancel.with_timer_paused(|| self.catch_up(options, cancel))?
            }
            _ => Arc::default(),
        };
        Ok(self.run_from(options.frame, &snapshot, cancel, target, print)?.0)
    }

    /// Runs one frame from a snapshot, and records and returns the snapshot for the next.
    fn run_from<'a>(
        &'a self,
        frame: u32,
        snapshot: &Snapshot,
        cancel: &'a CancelToken,
        target: RunTarget<'a>,
        print: &'a mut dyn FnMut(&str),
    ) -> Result<(Outcome, Option<Arc<Snapshot>>), Report> {
        let start = Start { frame, values: &self.values, recording: &self.recording, snapshot };
        let (outcome, next) = cancel
            .watch(|| vm::run(&self.program, &self.source, start, cancel, target, print))
            .map_err(|diagnostics| Report::new(self.source.clone(), diagnostics))?;
        Ok((outcome, next.map(|next| self.history.record(next))))
    }

    /// Returns the frame at fault when `frame` has just failed: with `keep`, it may be an earlier
    /// one.
    pub(crate) fn failed_frame(&self, frame: u32) -> u32 {
        if self.program.has_keep() { self.history.nearest(frame).frame } else { frame }
    }

    /// Runs any missing earlier frames, each with the whole time limit, and returns this frame's
    /// snapshot. If `cancel` is set afterwards, the snapshot may be of an earlier frame.
    fn catch_up(
        &self,
        options: &RenderOptions,
        cancel: &CancelToken,
    ) -> Result<Arc<Snapshot>, Report> {
        let must_paint = self.program.reads_pixels();
        // Held from frame to frame, since a run on another thread may push it out of the history.
        let mut snapshot = self.history.nearest(options.frame);
        while snapshot.frame < options.frame && !cancel.is_cancelled() {
            let frame_cancel = options.cancel_token();
            let mut canvas = Canvas::new(frame_cancel.clone());
            let target =
                RunTarget::Surface(if must_paint { &mut canvas } else { &mut NullSurface });
            match self.run_from(snapshot.frame, &snapshot, &frame_cancel, target, &mut |_| {})? {
                (_, Some(next)) => snapshot = next,
                (_, None) => cancel.cancel(),
            }
        }
        Ok(snapshot)
    }
}

/// A surface that discards shapes, for an unseen frame of a script that reads no pixels.
struct NullSurface;

impl Surface for NullSurface {
    fn draw(&mut self, _: Shape) -> Result<(), Stopped> {
        Ok(())
    }
}
