//! Finds the statements and variables behind a wrong pixel, a wrong value or an error.

use std::collections::HashSet;

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::vm::monitor::{Monitor, Reply, RunTarget, State};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// The most calls in a backtrace. A pixel is often painted by a small helper, whose caller has the
/// variables that chose it.
const MAX_CALLS: usize = 3;
const MAX_VARIABLES: usize = 16;

/// The innermost calls in progress, from the inside out.
#[derive(Default)]
pub(super) struct Backtrace(pub Vec<StackFrame>);

/// One call in progress: the statement that it is running, and its variables.
pub(super) struct StackFrame {
    pub statement: Span,
    /// The names and values of the variables, the oldest first.
    pub variables: Vec<(String, String)>,
}

/// The point in a run at which to take a backtrace.
#[derive(Clone, Copy)]
pub(super) enum Breakpoint {
    /// Just before the next shape, once this many more have been drawn.
    Shape(u64),
    /// Where the run returns or fails.
    End,
}

impl Backtrace {
    /// Runs a frame up to the shape with this index. The backtrace is empty if the run fails first.
    pub fn at_shape(script: &Script, options: &RenderOptions, shape: u64) -> Self {
        let script = &script.instrumented();
        let cancel = options.cancel_token();
        let mut canvas = Canvas::new(cancel.clone());
        let mut recorder =
            BacktraceRecorder::new(&mut canvas, script, None, Breakpoint::Shape(shape));
        let result =
            script.run_on(options, &cancel, RunTarget::Monitor(&mut recorder, None), &mut |_| {});
        if result.is_ok() { recorder.backtrace } else { Self::default() }
    }
}

/// A monitor that stops a run at a breakpoint, and takes a backtrace wherever the run ends.
pub(super) struct BacktraceRecorder<'a> {
    surface: &'a mut dyn Surface,
    /// The instrumented script that is running.
    script: &'a Script,
    /// The function, if it runs alone. Globals that it never changes are then left out.
    function: Option<RoutineId>,
    breakpoint: Breakpoint,
    pub backtrace: Backtrace,
}

impl<'a> BacktraceRecorder<'a> {
    pub fn new(
        surface: &'a mut dyn Surface,
        script: &'a Script,
        function: Option<RoutineId>,
        breakpoint: Breakpoint,
    ) -> Self {
        Self { surface, script, function, breakpoint, backtrace: Backtrace::default() }
    }
}

impl Monitor for BacktraceRecorder<'_> {
    fn on_hook(&mut self, _: HookKind, _: &State<'_>) -> Reply {
        Reply::Continue
    }

    fn on_end(&mut self, state: &State<'_>) {
        let debug_info = self.script.debug_info();
        let outermost = state.depth().saturating_sub(MAX_CALLS - 1);
        let changes =
            |id| self.function.is_none_or(|it| debug_info.effects(it).changes.contains(&id));
        let stack_frame = |depth| {
            let frame = state.frame(depth);
            let mut names = HashSet::new();
            let variable = |id: usize| {
                let variable = &debug_info.variables[id];
                let is_shown = !variable.is_global() || (depth == outermost && changes(id));
                let value = frame.value(id).filter(|_| names.insert(&variable.name) && is_shown)?;
                Some((variable.name.to_string(), value.quoted_with_names()))
            };
            let mut variables: Vec<_> =
                frame.variables().filter_map(variable).take(MAX_VARIABLES).collect();
            variables.reverse();
            StackFrame { statement: frame.statement, variables }
        };
        self.backtrace = Backtrace((outermost..=state.depth()).rev().map(stack_frame).collect());
    }
}

impl Surface for BacktraceRecorder<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.surface.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if let Breakpoint::Shape(left) = &mut self.breakpoint {
            *left = left.checked_sub(1).ok_or(Stopped::EarlyExit)?;
        }
        self.surface.draw(shape)
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.surface.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.surface.finish()
    }
}
