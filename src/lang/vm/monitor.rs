//! The interface for monitoring a run: its statements, loops, calls and variables.
//!
//! Only an instrumented program has hooks, so an ordinary one pays nothing for this.

use std::ops::{Deref, DerefMut};

use super::registers::{CallFrame, Registers};
use crate::base::color::Color;
use crate::base::picture::Animation;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{DebugInfo, HookKind, RoutineId, Scope, VariableId};
use crate::lang::bytecode::instruction::Op;
use crate::lang::bytecode::program::{PathSegment, Program};
use crate::lang::draw::request::GraphicsState;
use crate::lang::value::{Constant, Value, ValueRef};
use crate::render::shape::{CanvasSpec, ColorSource, Style, Surface};

/// A surface that also follows the execution of the script that draws on it.
pub(crate) trait Monitor: Surface {
    /// Receives each hook that the run reaches, and says what the machine should do.
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply;

    /// Receives what `Reply::SaveCheckpoint` asked for, unless it would be over its budget.
    fn on_checkpoint(&mut self, _checkpoint: Checkpoint) {}

    /// Receives what `Reply::SaveDrawState` asked for.
    fn on_draw_state(&mut self, _state: DrawState) {}

    /// Receives what `Reply::SkipIterations` has left out, before anything later is reported.
    fn on_skipped_iterations(&mut self, _skipped: SkippedIterations) {}

    /// Returns whether the run is long enough to repay building threaded code.
    fn wants_threaded_code(&self) -> bool {
        false
    }

    /// Returns whether a global must keep all of its value during a call such as `xs = f(xs)`.
    fn needs_whole_global(&self, _name: &str) -> bool {
        false
    }

    /// Receives the final state, however the run ended.
    fn on_end(&mut self, state: &State<'_>);
}

/// What a monitor asks of the machine at a hook.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reply {
    Continue,
    /// Asks for a checkpoint of at most this many bytes.
    SaveCheckpoint(usize),
    /// Asks for the `DrawState`.
    SaveDrawState,
    /// At a `HookKind::Iteration`, asks to hear of no hook until that loop ends, or begins an
    /// iteration after at least this many statements. Its shapes are still drawn.
    SkipIterations {
        statements: u32,
        /// Whether `HookKind::Store` is reported even so.
        reports_stores: bool,
    },
    Stop,
}

/// The part of a loop that ran while its hooks were not reported.
#[derive(Clone, Copy)]
pub(crate) struct SkippedIterations {
    pub(super) routine: RoutineId,
    /// The index of the loop's `HookKind::Iteration`.
    pub(super) hook: u32,
    /// How many calls are in progress in the loop's own body.
    pub(super) depth: usize,
    pub(super) min_statements: u64,
    pub(super) reports_stores: bool,
    /// How many iterations began after the one that was reported.
    pub iterations: u64,
    pub statements: u64,
    /// The numbers, counted from 0, of the latest statement and of the one before it, leaving out
    /// those in deeper calls.
    pub recent_statements: [Option<u64>; 2],
}

/// What receives a run's output. Either variant dereferences to a `Surface`.
pub(crate) enum RunTarget<'a> {
    Surface(&'a mut dyn Surface),
    /// A monitor, and perhaps a checkpoint to resume from. The monitor's pixels must be as they
    /// were at that checkpoint.
    Monitor(&'a mut dyn Monitor, Option<&'a Checkpoint>),
}

impl<'a> RunTarget<'a> {
    pub(super) fn monitor(&mut self) -> Option<&mut (dyn Monitor + 'a)> {
        if let Self::Monitor(monitor, _) = self { Some(&mut **monitor) } else { None }
    }
}

impl<'a> Deref for RunTarget<'a> {
    type Target = dyn Surface + 'a;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Surface(surface) => &**surface,
            Self::Monitor(monitor, _) => &**monitor,
        }
    }
}

impl DerefMut for RunTarget<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Surface(surface) => &mut **surface,
            Self::Monitor(monitor, _) => &mut **monitor,
        }
    }
}

/// The whole state of a run just after a hook, except for its pixels. It can cross threads.
pub(crate) struct Checkpoint {
    /// An estimate of the checkpoint's size.
    pub bytes: usize,
    pub(super) next_pc: usize,
    pub(super) registers: Vec<Constant>,
    pub(super) base: usize,
    pub(super) calls: Vec<CallFrame>,
    pub(super) context: SavedContext,
}

/// The statement that fixed the canvas's size.
#[derive(Clone, Copy)]
pub(super) enum CanvasOpener {
    CanvasStatement(Span),
    /// A statement that used the canvas before any `canvas` statement had run.
    FirstUse(Span),
}

/// What a checkpoint keeps of a `DrawContext`.
pub(super) struct SavedContext {
    /// The graphics state of each open group, outermost first.
    pub graphics_stack: Vec<GraphicsState>,
    pub animation: Option<Animation>,
    pub spec: CanvasSpec,
    pub canvas_opened_by: Option<CanvasOpener>,
    pub animated_by: Span,
    pub random_state: u64,
}

/// The graphics state, canvas settings and random-number state of a run at one point.
pub(crate) struct DrawState(pub(super) SavedContext);

impl DrawState {
    pub fn style(&self) -> &Style {
        &self.0.graphics_stack.last().expect("the stack is never empty").style
    }

    /// Returns the current colour, unless it is `none` or a paint.
    pub fn color(&self) -> Option<Color> {
        match self.0.graphics_stack.last()?.color {
            Some(ColorSource::Color(color)) => Some(color),
            _ => None,
        }
    }
}

/// A read-only view of a run that is paused at a hook, or has ended.
pub(crate) struct State<'a> {
    pub(super) program: &'a Program,
    pub(super) registers: &'a Registers,
    pub(super) calls: &'a [CallFrame],
    pub(super) pc: usize,
}

/// A view of one call in progress, or of the top level.
pub(crate) struct StackFrame<'a> {
    /// The statement that is running.
    pub statement: Span,
    pub function: Option<RoutineId>,
    debug_info: &'a DebugInfo,
    scope: Scope,
    values: &'a [Value],
    base: usize,
}

impl<'a> State<'a> {
    /// Returns how many calls are in progress.
    pub fn depth(&self) -> usize {
        self.calls.len()
    }

    /// Returns whether the script has run to its end.
    pub fn is_finished(&self) -> bool {
        matches!(self.program.code[self.pc], Op::End)
    }

    /// Returns the value that is about to be returned, at a `HookKind::Return`.
    pub fn return_value(&self) -> Option<ValueRef<'a>> {
        let register = self.program.code[self.pc..].iter().find_map(|op| match *op {
            Op::Return { value } => Some(value),
            _ => None,
        })?;
        register.map(|register| ValueRef(self.registers.get(register)))
    }

    /// Returns the positions that lead to what was just assigned, at a `HookKind::Store`. They go
    /// through lists and records only, so those of `points[3].x` end at the point.
    pub fn stored_positions(&self) -> Vec<usize> {
        let (Op::Store { path, .. } | Op::StoreSum { path, .. }) = self.program.code[self.pc - 1]
        else {
            unreachable!("this hook follows a store");
        };
        let (variable, segments) = self.program.path(path);
        let mut part = self.registers.get(variable);
        let position = |segment: &PathSegment| {
            let (Value::List(list) | Value::Record(list)) = part else { return None };
            let position = match *segment {
                PathSegment::Register(index) => self.registers.get(index).number()? as usize,
                PathSegment::Field(field) => {
                    list.position_of(self.program.fields[field as usize].name())?
                }
            };
            part = list.items().get(position)?;
            Some(position)
        };
        segments.iter().map_while(position).collect()
    }

    /// Returns whether a variable of the running code is also that of the call at `depth`. In a
    /// recursion, each call has local variables of its own.
    pub fn is_variable_of(&self, variable: VariableId, depth: usize) -> bool {
        depth == self.depth() || self.program.debug_info.variables[variable].is_global()
    }

    pub fn top(&self) -> StackFrame<'a> {
        self.frame(self.depth())
    }

    /// Returns the stack frame at a depth from 0, the top level, up to `self.depth()`.
    pub fn frame(&self, depth: usize) -> StackFrame<'a> {
        let Program { debug_info, code, spans, .. } = self.program;
        let (pc, base) = match self.calls.get(depth) {
            Some(call) => (call.site, call.caller_base),
            None => (self.pc, self.registers.base),
        };
        // Every statement starts with a hook, so the nearest preceding one gives the statement.
        let hook = match code[pc] {
            Op::Hook { hook } => debug_info.hooks.get(hook as usize),
            _ => debug_info.hooks[..debug_info.hooks.partition_point(|hook| hook.pc < pc)].last(),
        };
        let function = depth.checked_sub(1).and_then(|outer| match code[self.calls[outer].site] {
            Op::Call { function, .. } => Some(debug_info.functions[function as usize]),
            _ => None,
        });
        StackFrame {
            statement: spans[hook.map_or(pc, |hook| hook.pc)],
            function,
            debug_info,
            scope: hook.and_then(|hook| hook.scope),
            values: &self.registers.values,
            base,
        }
    }
}

impl<'a> StackFrame<'a> {
    /// Returns the variables in scope, the latest first, and so before any that they shadow.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + use<'a> {
        self.debug_info.chain(self.scope)
    }

    /// Returns the value of a global or of a variable in scope, or `None` until its `let` has run.
    pub fn value(&self, variable: VariableId) -> Option<ValueRef<'a>> {
        let value =
            self.values.get(self.debug_info.variables[variable].register.index(self.base))?;
        (!matches!(value, Value::Unset)).then_some(ValueRef(value))
    }

    /// Formats the call as in `plot(3, 4)`, with the values that the parameters hold now.
    pub fn call(&self, quote: fn(ValueRef<'a>) -> String) -> Option<String> {
        self.format_call(&|id| self.value(id).map(quote))
    }

    /// Formats the call as in `walk(x, 4)`. A parameter that the function assigns to is only named,
    /// since its value would pass for the argument.
    pub fn running_call(&self) -> Option<String> {
        let changes = &self.debug_info.effects(self.function?).changes;
        self.format_call(&|id| {
            if changes.contains(&id) {
                return Some(self.debug_info.variables[id].name.to_string());
            }
            self.value(id).map(ValueRef::quoted)
        })
    }

    fn format_call(&self, parameter: &dyn Fn(VariableId) -> Option<String>) -> Option<String> {
        let function = &self.debug_info.routines[self.function?];
        let values: Vec<_> = function.parameters.clone().take(12).filter_map(parameter).collect();
        Some(format!("{}({})", function.name.as_ref()?, values.join(", ")))
    }
}
