//! The virtual machine, which runs bytecode. It keeps its own call stack, so recursion in a script
//! uses none of the thread's.

mod context;
mod effects;
mod errors;
pub(crate) mod history;
mod hooks;
pub(crate) mod isolated;
mod keep;
pub(super) mod loops;
pub(crate) mod monitor;
mod moves;
pub(crate) mod recorded;
mod registers;
mod threaded;

use super::fault::Fault;
use super::parameter::ParameterValue;
use super::value::{Key, Value, number_result};
use crate::base::cancel::CancelToken;
use crate::base::geometry::Point;
use crate::base::limits;
use crate::base::picture::Animation;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::bytecode::program::Program;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::input::{InputState, Recording};
use crate::lang::source::Source;
use crate::lang::syntax::ast::{Arithmetic, Comparison};
use crate::render::shape::Stopped;
use context::{DEFAULT_FPS, DrawContext, Interruption};
use history::Snapshot;
use monitor::{RunTarget, SkippedIterations};
use registers::{CallFrame, Registers};

/// The state of one run of a program.
struct Machine<'a> {
    program: &'a Program,
    source: &'a Source,
    cancel: &'a CancelToken,
    print: &'a mut dyn FnMut(&str),
    context: DrawContext<'a>,
    input: InputState,
    registers: Registers,
    calls: Vec<CallFrame>,
    /// While handlers run, the highest base that leaves a call enough registers.
    max_base: usize,
    /// Why the surface ended the run while a handler was running.
    stopped: Option<Stopped>,
    /// The iterations whose hooks the monitor is not told of.
    skipped: Option<SkippedIterations>,
    has_finished: bool,
    /// What `move_out` last left in place of a large value. A recursion often leaves the same again.
    latest_start: Value,
    // Reused, so that a call or command allocates nothing.
    values: Vec<Value>,
    keys: Vec<Key<'a>>,
    points: Vec<Point>,
}

/// What a run produces besides its shapes.
pub(crate) struct Outcome {
    pub animation: Option<Animation>,
    pub warnings: Vec<Diagnostic>,
}

/// What a run starts from, besides the program.
#[derive(Clone, Copy)]
pub(crate) struct Start<'a> {
    pub frame: u32,
    /// The value of each parameter.
    pub values: &'a [ParameterValue],
    pub recording: &'a Recording,
    /// The `keep` variables, as the previous frame left them.
    pub snapshot: &'a Snapshot,
}

/// Runs one frame, and returns a snapshot of its `keep` variables if it ran to the end. On failure,
/// the error comes last, after the warnings so far.
pub(crate) fn run<'a>(
    program: &'a Program,
    source: &'a Source,
    start: Start<'_>,
    cancel: &'a CancelToken,
    target: RunTarget<'a>,
    print: &'a mut dyn FnMut(&str),
) -> Result<(Outcome, Option<Snapshot>), Vec<Diagnostic>> {
    let mut machine = Machine::new(program, source, cancel, target, print);
    let first = machine.start(start);
    let snapshot = machine
        .run(first, start.frame)
        .map_or_else(|| machine.snapshot_keep_variables(start.frame), Err);
    let recorded = Animation { frames: start.recording.frames(), fps: DEFAULT_FPS };
    let animation = machine.context.animation.or(program.reads_input.then_some(recorded));
    let warnings = machine.context.warnings.found;
    match snapshot {
        Ok(snapshot) => Ok((Outcome { animation, warnings }, snapshot)),
        Err(error) => Err([warnings, vec![error]].concat()),
    }
}

impl<'a> Machine<'a> {
    fn new(
        program: &'a Program,
        source: &'a Source,
        cancel: &'a CancelToken,
        target: RunTarget<'a>,
        print: &'a mut dyn FnMut(&str),
    ) -> Self {
        Self {
            program,
            source,
            cancel,
            print,
            context: DrawContext::new(target),
            input: InputState::default(),
            registers: Registers::default(),
            calls: Vec::new(),
            max_base: 0,
            stopped: None,
            skipped: None,
            has_finished: false,
            latest_start: Value::Unset,
            values: Vec::new(),
            keys: Vec::new(),
            points: Vec::new(),
        }
    }

    /// Runs from the instruction that `start` returned, and returns the error that ends the run.
    fn run(&mut self, first: Result<usize, Fault>, frame: u32) -> Option<Diagnostic> {
        let (pc, result) =
            first.map_or_else(|fault| (0, Err(fault.into())), |pc| self.run_from(pc));
        self.has_finished = result.is_ok();
        self.report_end(pc, result.as_ref().err());
        self.diagnose(result.err()?, pc, frame)
    }

    /// Loads the registers, and returns the index of the first instruction.
    fn start(&mut self, start: Start<'_>) -> Result<usize, Fault> {
        let Start { frame, values, recording, snapshot } = start;
        let originals = keep::take_originals(snapshot);
        if let RunTarget::Monitor(_, Some(checkpoint)) = self.context.target {
            self.input = recording.at(frame);
            return self.resume(checkpoint);
        }
        self.registers.load(&self.program.statics, self.program.main_registers)?;
        self.set_frame(frame, recording);
        for (&register, value) in self.program.parameter_registers.iter().zip(values) {
            self.registers.set(register, value.value()?);
        }
        self.restore_keep_variables(snapshot, originals)?;
        Ok(0)
    }

    fn is_animated(&self) -> bool {
        self.context.animation.is_some() || self.program.reads_input
    }

    /// Sets `frame`, and the input of that frame.
    fn set_frame(&mut self, frame: u32, recording: &Recording) {
        self.registers.set(Register::FRAME, Value::Number(frame.into()));
        self.input = recording.at(frame);
        if let Some(register) = self.program.mouse_register {
            let (x, y) = self.input.mouse;
            self.registers.set(register, Value::Point(Point::new(x.into(), y.into())));
        }
    }

    /// The slow path: runs any one instruction, with all its errors, and returns the index of the
    /// next unless the script has ended. `threaded` has the fast paths.
    #[inline(always)]
    fn execute(&mut self, pc: usize) -> Result<Option<usize>, Interruption> {
        if self.cancel.is_cancelled() {
            return Err(Fault::cancelled().into());
        }
        let registers = &mut self.registers;
        let jump_if =
            |taken: bool, target: u32| Ok(Some(if taken { target as usize } else { pc + 1 }));
        let (to, result) = match self.program.code[pc] {
            Op::Move { to, from } => (to, registers.take(from)),
            Op::Arithmetic { operator, to, a, b } => {
                if let (&Value::Number(a), &Value::Number(b)) = (registers.get(a), registers.get(b))
                    && let result = number_result(operator, a, b)
                    && result.is_finite()
                {
                    registers.set(to, Value::Number(result));
                    return Ok(Some(pc + 1));
                }
                (to, self.arithmetic(operator, to, a, b, pc)?)
            }
            Op::ChainedAdd { is_first, to, a, b } => {
                if let (&Value::Number(a), &Value::Number(b)) = (registers.get(a), registers.get(b))
                    && (a + b).is_finite()
                {
                    registers.set(to, Value::Number(a + b));
                } else {
                    self.chained_add(is_first, to, a, b)?;
                }
                return Ok(Some(pc + 1));
            }
            Op::Negate { to, from } => (to, registers.get(from).negated()?),
            Op::Compare { comparison, to, a, b } => {
                (to, Value::Boolean(self.compare(comparison, a, b)?))
            }
            Op::MakePoint { to, x, y } => (to, Value::point(registers.get(x), registers.get(y))?),
            Op::MakeVector { to, coordinates } => {
                let coordinates = self.program.registers[coordinates.range()].iter();
                (to, Value::vector_of(coordinates.map(|&it| registers.get(it)))?)
            }
            Op::MakeList { to, items } => (
                to,
                Value::list(
                    self.program.registers[items.range()].iter().map(|&item| registers.take(item)),
                )?,
            ),
            Op::Item { to, list, index } => (to, registers.take(list).item(registers.get(index))?),
            Op::MakeRecord { to, record } => (to, self.record(record)?),
            Op::Field { field, to, owner } => {
                (to, registers.take(owner).field(&self.program.fields[field as usize])?)
            }
            Op::CanvasSide { axis, to } => (to, self.canvas_side(axis, pc)?),
            Op::Pop { to, path } => (to, self.change(path, Value::pop)?),
            Op::Builtin { function, to, values } => (to, self.builtin(function, values, pc)?),

            Op::Jump { target } => return jump_if(true, target),
            Op::JumpIf { when, condition, target } => {
                return jump_if(registers.get(condition).condition()? == when, target);
            }
            Op::JumpIfCompare { when, comparison, a, b, target } => {
                return jump_if(self.compare(comparison, a, b)? == when, target);
            }
            Op::NextInRange { state, target } => {
                return jump_if(loops::next_in_range(registers.locals(state)), target);
            }
            Op::NextInList { state, names, target } => {
                return jump_if(loops::next_in_list(registers.locals(state), names)?, target);
            }
            Op::Call { function, first, .. } => return Ok(Some(self.call(function, first, pc)?)),
            Op::Return { value } => return self.return_from_call(value).map(Some),
            Op::End => {
                let variation = self.is_animated().then_some(self.program.variation);
                return Ok(self
                    .context
                    .finish(self.program.spans[pc], variation)
                    .map(|()| None)?);
            }
            effect => return self.effect(effect, pc).map(|()| Some(pc + 1)),
        };
        self.registers.set(to, result);
        Ok(Some(pc + 1))
    }

    #[inline(never)]
    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        to: Register,
        a: Register,
        b: Register,
        pc: usize,
    ) -> Result<Value, Fault> {
        let other = self.registers.take(b);
        // `xs = xs + […]` moves the list out of its register, so that it can grow in place.
        let mut value = if to == a {
            std::mem::take(self.registers.get_mut(a))
        } else {
            self.registers.take(a)
        };
        if let (Value::Matrix(matrix), Arithmetic::Multiply) = (&value, operator)
            && let Some(point) = matrix.value.point_behind_eye(&other)
        {
            self.context.warnings.warn_about_projection(point, self.program.spans[pc]);
        }
        if let Err(fault) = value.apply(operator, &other, self.cancel) {
            // The debugger and the stack trace still need the variable.
            if to == a {
                self.registers.set(a, value);
            }
            return Err(fault);
        }
        Ok(value)
    }

    /// Runs `Op::ChainedAdd` on anything but two numbers.
    #[inline(never)]
    fn chained_add(
        &mut self,
        is_first: bool,
        to: Register,
        a: Register,
        b: Register,
    ) -> Result<(), Fault> {
        let (mut sum, other) = (self.registers.take(a), self.registers.take(b));
        let cancel = self.cancel;
        let add = |sum: &mut Value, more: &Value| sum.apply(Arithmetic::Add, more, cancel);
        let mut deferred = if is_first { None } else { self.take_deferred(&sum, a) };
        match (&sum, &mut deferred, other) {
            (Value::List(_), None, other @ Value::List(_)) => deferred = Some(other),
            (Value::Text(_), None, other) => add(deferred.insert(Value::text("")?), &other)?,
            (Value::List(_), Some(more), other @ Value::List(_))
            | (Value::Text(_), Some(more), other) => add(more, &other)?,
            (_, _, other) => {
                deferred.take().map_or(Ok(()), |more| add(&mut sum, &more))?;
                add(&mut sum, &other)?;
            }
        }
        self.registers.set(to, sum);
        if to.is_temporary() {
            self.registers.set(to.next(), deferred.unwrap_or_default());
            return Ok(());
        }
        deferred.map_or(Ok(()), |more| add(self.registers.get_mut(to), &more))
    }

    /// Takes what `Op::ChainedAdd` has yet to append to a sum. After a number, that register is
    /// stale.
    fn take_deferred(&mut self, sum: &Value, from: Register) -> Option<Value> {
        let can_grow = |value: &Value| matches!(value, Value::List(_) | Value::Text(_));
        can_grow(sum).then(|| self.registers.take(from.next())).filter(can_grow)
    }

    #[inline(always)]
    fn compare(&mut self, comparison: Comparison, a: Register, b: Register) -> Result<bool, Fault> {
        if let (Value::Number(a), Value::Number(b)) = (self.registers.get(a), self.registers.get(b))
        {
            return Ok(comparison.holds(a, b));
        }
        self.compare_others(comparison, a, b)
    }

    #[inline(never)]
    fn compare_others(
        &mut self,
        comparison: Comparison,
        a: Register,
        b: Register,
    ) -> Result<bool, Fault> {
        self.registers.take(a).compare(comparison, &self.registers.take(b), self.cancel)
    }

    #[inline]
    fn call(&mut self, function: u32, first: u32, site: usize) -> Result<usize, Fault> {
        if self.calls.len() == limits::CALL_DEPTH {
            return Err(Fault::new(
                format!("calls are nested deeper than the limit of {}", limits::CALL_DEPTH),
                "one call too deep",
                if self.context.has_read_outside {
                    "this has run off the canvas, where `pixel` gives `none`: look for a gap in the \
                     boundary, and return if `pixel(p) == none`"
                } else {
                    "a function that calls itself needs a case that returns without doing so"
                },
            ));
        }
        let function = &self.program.functions[function as usize];
        let caller_base = self.registers.base;
        self.registers.enter(caller_base + first as usize, function.registers)?;
        self.calls.push(CallFrame { site, caller_base });
        Ok(function.entry as usize)
    }

    #[inline(always)]
    fn return_from_call(&mut self, value: Option<Register>) -> Result<usize, Interruption> {
        let value = value.map(|value| self.registers.take(value));
        let Some(call) = self.calls.pop() else {
            // The function was called from outside the script, as an `IsolatedFunction`.
            self.values.extend(value);
            return Err(Stopped::EarlyExit.into());
        };
        let Op::Call { is_used, function, to, .. } = self.program.code[call.site] else {
            unreachable!("only a call starts a function");
        };
        let function = &self.program.functions[function as usize];
        self.registers.release(0, function.registers);
        self.registers.base = call.caller_base;
        match value {
            Some(value) if is_used => self.registers.set(to, value),
            None if is_used => {
                return Err(Interruption::Error(self.returned_nothing(function.name, call.site)));
            }
            _ => {}
        }
        Ok(call.site + 1)
    }
}
