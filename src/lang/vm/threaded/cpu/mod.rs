//! The virtual machine's only unsafe code: dispatch, and access to registers without bounds checks.
//!
//! `tail_calls` dispatches natively, and `switch` in WebAssembly. Code outside this folder sees only
//! a `&mut Cpu`: it cannot make, copy or dispatch one. Every method keeps three invariants:
//!
//! 1. `frame_size` registers exist from `locals` on, which covers every operand. `ThreadedCode::run`
//!    and `Cpu::call` check that, and nothing can resize the registers while a `Cpu` exists.
//! 2. `op` points into the running `ThreadedCode`. Its targets were checked when it was built, and
//!    it ends in `MAX_ADVANCES` sentinels with no fast path, so no handler can go past its end.
//! 3. `value` points to a live value: a static one, a register, or a part of what a register
//!    holds. It is reset whenever a register is borrowed mutably, and no old copy of it is kept.

#![expect(unsafe_code, reason = "checking each index slows every script; see docs/performance.md")]

mod code;
mod exit;
#[cfg(any(test, target_family = "wasm"))]
mod switch;
mod table;
#[cfg(not(target_family = "wasm"))]
mod tail_calls;

use std::{ptr, slice};

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::limits;
use crate::lang::bytecode::instruction::RANGE_STATE;
use crate::lang::bytecode::program::Program;
use crate::lang::value::{ASCII, Value};
use crate::lang::vm::Machine;
use crate::lang::vm::context::DrawContext;
use crate::lang::vm::registers::CallFrame;
use crate::render::shape::Stopped;
use code::ThreadedOp;
pub(super) use code::{OpSpec, ThreadedCode};
pub(super) use table::{FastPath, Table, Visitor};

/// An operand's addressing mode. A fast path is compiled for each mix of modes, and so tests none.
pub(super) type Mode = u8;
pub(super) const LOCAL: Mode = 0;
pub(super) const STATIC: Mode = 1;
/// A local register that its reader must clear.
pub(super) const TEMPORARY: Mode = 2;
/// The accumulator, which passes a result to the next op without storing it.
pub(super) const ACC: Mode = 3;
/// Any mode, looked up in the op at run time.
pub(super) const ANY: Mode = 4;

/// How many ops one handler may advance by.
const MAX_ADVANCES: usize = 2;

const UNSET: &Value = &Value::Unset;

/// The state of the threaded interpreter, as a fast path sees it.
pub(super) struct Cpu<'m, 'a> {
    machine: &'m mut Machine<'a>,
    statics: *mut Value,
    locals: *mut Value,
    op: *const ThreadedOp,
    /// The accumulator is this number or, if that is NaN, what `value` points to.
    number: f64,
    value: *const Value,
}

/// The code of one op, for each kind of dispatch.
struct Handler {
    #[cfg(not(target_family = "wasm"))]
    function: exit::Function,
    #[cfg(any(test, target_family = "wasm"))]
    number: u32,
    #[cfg(any(test, target_family = "wasm"))]
    callee: switch::Callee,
}

impl Handler {
    fn new<T: Table>(number: u32) -> Self {
        Self {
            #[cfg(not(target_family = "wasm"))]
            function: T::visit(number, tail_calls::FunctionOf),
            #[cfg(any(test, target_family = "wasm"))]
            number,
            #[cfg(any(test, target_family = "wasm"))]
            callee: T::visit(number, switch::CalleeOf),
        }
    }
}

/// What is left to do once a fast path has returned, and so has dropped its local variables.
#[expect(private_bounds, reason = "another implementation could misuse `HasReturned`")]
pub(super) trait Completion: Sealed {
    fn complete(self, cpu: &mut Cpu, _: HasReturned) -> Option<Flow>;
}

trait Sealed {
    /// How many ops the handler advances by.
    const ADVANCES: usize = 1;
}

impl Sealed for Flow {}
impl<const TO: Mode, const FROM: Mode> Sealed for LoadItem<TO, FROM> {}
impl<A: Sealed, B: Sealed, F: Fn(&mut Cpu) -> Option<B>> Sealed for Then<A, F> {
    const ADVANCES: usize = A::ADVANCES + B::ADVANCES;
}

#[inline(always)]
fn complete_all<C: Completion>(completion: C, cpu: &mut Cpu) -> Option<Flow> {
    const { assert!(C::ADVANCES <= MAX_ADVANCES) };
    completion.complete(cpu, HasReturned(()))
}

/// A token that only a handler can make, so that no fast path can call `Completion::complete`.
pub(super) struct HasReturned(());

/// Which op runs next.
pub(super) enum Flow {
    Next,
    Jump,
}

impl Completion for Flow {
    #[inline(always)]
    fn complete(self, _: &mut Cpu, _: HasReturned) -> Option<Flow> {
        Some(self)
    }
}

/// Completes one op, and runs this fast path on the op that comes next, with no dispatch. If that
/// gives up, its own op's fallback is tried. The fast path is `Copy`, so that it owns no `Value`.
pub(super) struct Then<A, F>(pub A, pub F);

impl<A: Completion, B: Completion, F: Fn(&mut Cpu) -> Option<B> + Copy> Completion for Then<A, F> {
    #[inline(always)]
    fn complete(self, cpu: &mut Cpu, _: HasReturned) -> Option<Flow> {
        let flow = complete_all(self.0, cpu)?;
        cpu.advance(flow);
        complete_all(self.1(cpu)?, cpu)
    }
}

/// Loads operand 0 with the item at this index of the list or record in operand 1.
///
/// This is a `Completion` because it may clear a temporary while the accumulator points into its
/// list. A fast path's own clone of the list would pass for a lasting owner, and then be dropped.
pub(super) struct LoadItem<const TO: Mode, const FROM: Mode>(pub usize);

impl<const TO: Mode, const FROM: Mode> Completion for LoadItem<TO, FROM> {
    #[inline(always)]
    fn complete(self, cpu: &mut Cpu, _: HasReturned) -> Option<Flow> {
        let (Value::List(list) | Value::Record(list)) = cpu.get::<FROM>(1) else { return None };
        let item = list.items().get(self.0)?;
        if FROM != TEMPORARY
            && let Value::Number(number) = *item
        {
            return cpu.put_number::<TO>(number);
        }
        let item = ptr::from_ref(item);
        let replaces_list = FROM == TEMPORARY && cpu.address::<TO>(0) == cpu.address::<FROM>(1);
        if !(TO == ACC || cpu.register::<TO>(0).is_scalar() || replaces_list)
            || FROM == TEMPORARY && !cpu.register_mut::<FROM>(1).drop_if_shared()
        {
            return None;
        }
        // Invariant 3: a temporary was cleared only if the reference count was above 1. Between
        // fast paths only the machine owns lists, so the list and `item` outlive that temporary.
        cpu.point_accumulator_at(item);
        if TO != ACC {
            cpu.copy::<TO, ACC>();
        }
        Some(Flow::Next)
    }
}

/// Tells the optimiser that a branch is seldom taken.
#[cold]
#[inline(always)]
pub(super) fn cold_path() {}

/// Dispatch, calls and returns.
impl<'m, 'a> Cpu<'m, 'a> {
    /// Returns the op that is running.
    #[inline(always)]
    pub fn op(&self) -> &'m ThreadedOp {
        // SAFETY: `op` points into the `ThreadedCode` (invariant 2), which `run` keeps borrowed.
        unsafe { &*self.op }
    }

    /// Runs the first op, with the accumulator loaded from the register that the slow path wrote.
    #[inline(always)]
    #[allow(clippy::extra_unused_type_parameters, reason = "only `switch` needs the table")]
    fn enter<T: Table>(mut self) -> usize {
        let op = self.op();
        if let operand @ 1.. = op.accumulator_input.into() {
            // A handler does not clear the register of an operand that is in the accumulator.
            if op.register_modes[operand] == TEMPORARY && !self.register::<ANY>(operand).is_scalar()
            {
                return op.index as usize;
            }
            self.load_accumulator(operand);
        }
        #[cfg(test)]
        if super::tests::USES_SWITCH.get() {
            return self.run_switch::<T>();
        }
        #[cfg(target_family = "wasm")]
        return self.run_switch::<T>();
        #[cfg(not(target_family = "wasm"))]
        self.tail_call(op.handler.function, tail_calls::FUEL)
    }

    /// Runs a fast path to its completion.
    #[inline(always)]
    fn attempt<F: FastPath>(&mut self) -> Option<Flow> {
        let flow = complete_all(F::run(self)?, self)?;
        #[cfg(test)]
        super::tests::record_hit(F::NAME);
        Some(flow)
    }

    #[inline(always)]
    fn advance(&mut self, flow: Flow) {
        self.op = match flow {
            Flow::Next => self.op.wrapping_add(1),
            Flow::Jump => self.op.wrapping_byte_offset(self.op().target),
        };
    }

    /// Pushes a call frame `count` registers further on, unless that needs more memory.
    #[inline(always)]
    pub fn call(&mut self) -> Option<Flow> {
        let op = self.op();
        let Machine { registers, calls, max_base, .. } = self.machine;
        let caller_base = registers.base;
        let base = caller_base + op.count as usize;
        if base > *max_base || calls.len() == calls.capacity() || calls.len() == limits::CALL_DEPTH
        {
            return None;
        }
        calls.push(CallFrame { site: op.index as usize, caller_base });
        registers.base = base;
        self.locals = self.statics.wrapping_add(base);
        Some(Flow::Jump)
    }

    /// Returns the op that made the current call, if there is one.
    #[inline(always)]
    pub fn call_site(&self) -> Option<&'m ThreadedOp> {
        let (op, _) = self.call_site_address()?;
        // SAFETY: the site is an instruction's index, and `run` checked that each has an op.
        Some(unsafe { &*op })
    }

    #[inline(always)]
    fn call_site_address(&self) -> Option<(*const ThreadedOp, usize)> {
        let Machine { calls, registers, program, .. } = &*self.machine;
        let [.., CallFrame { site, caller_base }] = calls[..] else { return None };
        let op = self.op.wrapping_sub(self.op().index as usize).wrapping_add(site);
        (site < program.code.len() && caller_base <= registers.base).then_some((op, caller_base))
    }

    /// Pops the call frame, if `store_result` succeeds. That sees the operands of the call's op.
    #[inline(always)]
    pub fn end_call(&mut self, store_result: impl FnOnce(&mut Self) -> Option<()>) -> Option<Flow> {
        let (site, base) = self.call_site_address()?;
        let callee = (self.op, self.locals);
        (self.op, self.locals) = (site, self.statics.wrapping_add(base));
        if store_result(self).is_none() {
            (self.op, self.locals) = callee;
            return None;
        }
        self.machine.calls.pop();
        self.machine.registers.base = base;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub fn program(&self) -> &'a Program {
        self.machine.program
    }

    #[inline(always)]
    pub fn context(&mut self) -> &mut DrawContext<'a> {
        &mut self.machine.context
    }

    #[inline(always)]
    pub fn latest_start(&self) -> &Value {
        &self.machine.latest_start
    }

    /// Reads a pixel of the canvas, or returns `None` if the surface has stopped the run.
    #[inline(always)]
    pub fn read_pixel(&mut self, point: Point) -> Option<Option<Color>> {
        self.machine.read_pixel(point, self.op().index as usize)
    }

    /// Runs the op's hook. A monitor only reads the registers, so the invariants hold.
    #[inline(always)]
    pub fn report_hook(&mut self) -> Result<(), Stopped> {
        self.machine.hook(self.op().immediate, self.op().index as usize)
    }

    #[inline(always)]
    pub fn is_skipping_hooks(&self) -> bool {
        self.machine.skipped.is_some()
    }

    #[inline(always)]
    pub fn count_skipped_statement(&mut self) -> bool {
        self.machine.count_skipped_statement()
    }

    #[inline(always)]
    pub fn count_skipped_iteration(&mut self) -> bool {
        self.machine.count_skipped_iteration(self.op().immediate)
    }

    #[inline(always)]
    pub fn skips_return(&self) -> bool {
        self.machine.skips_return()
    }

    #[inline(always)]
    pub fn skips_store(&self) -> bool {
        self.machine.skips_store()
    }

    /// Makes the machine end the run once the handlers have stopped.
    pub fn stop(&mut self, why: Stopped) {
        self.machine.stopped = Some(why);
    }
}

/// Registers and the accumulator. An operand is named by its position in `OpSpec::operands`.
impl Cpu<'_, '_> {
    #[inline(always)]
    fn address<const MODE: Mode>(&self, operand: usize) -> *mut Value {
        let op = self.op();
        let is_static =
            MODE == STATIC || matches!(MODE, ACC | ANY) && op.register_modes[operand] == STATIC;
        let start = if is_static { self.statics } else { self.locals };
        let address = start.wrapping_byte_add(op.offsets[operand] as usize);
        debug_assert!(self.machine.registers.values.as_ptr_range().contains(&address.cast_const()));
        address
    }

    #[inline(always)]
    pub fn in_accumulator<const MODE: Mode>(&self, operand: usize) -> bool {
        MODE == ACC || MODE == ANY && self.op().accumulator_mask >> operand & 1 != 0
    }

    /// Returns an operand's register, which is stale if the operand is in the accumulator.
    #[inline(always)]
    pub fn register<const MODE: Mode>(&self, operand: usize) -> &Value {
        // SAFETY: it is in bounds (invariant 1), and no register changes while `self` is borrowed.
        unsafe { &*self.address::<MODE>(operand) }
    }

    /// Borrows an operand's register mutably. That empties the accumulator unless it holds a
    /// number, so a fast path that then gives up must first call `restore`.
    #[inline(always)]
    pub fn register_mut<const MODE: Mode>(&mut self, operand: usize) -> &mut Value {
        self.value = UNSET;
        // SAFETY: it is in bounds (invariant 1), and the borrow of `self` excludes any other.
        unsafe { &mut *self.address::<MODE>(operand) }
    }

    /// Borrows the op's `count` local registers, from operand 0 on.
    #[inline(always)]
    pub fn locals(&mut self) -> &mut [Value] {
        self.value = UNSET;
        // SAFETY: `frame_size` covers any operand plus any count, and `self` is borrowed mutably.
        unsafe { slice::from_raw_parts_mut(self.address::<LOCAL>(0), self.op().count as usize) }
    }

    /// Borrows the registers of a counting loop, from operand 0 on.
    #[inline(always)]
    pub fn range_state(&mut self) -> &mut [Value] {
        self.value = UNSET;
        // SAFETY: `frame_size` covers any operand plus this many, and `self` is borrowed mutably.
        unsafe { slice::from_raw_parts_mut(self.address::<LOCAL>(0), RANGE_STATE as usize) }
    }

    /// Returns an operand that is not wanted as a number: one in the accumulator may show as `Unset`.
    #[inline(always)]
    pub fn get<const MODE: Mode>(&self, operand: usize) -> &Value {
        if !self.in_accumulator::<MODE>(operand) {
            return self.register::<MODE>(operand);
        }
        // SAFETY: `value` is live (invariant 3), and nothing is freed while `self` is borrowed.
        unsafe { &*self.value }
    }

    /// Returns the number in the accumulator, or NaN if that holds anything else.
    #[inline(always)]
    pub fn accumulator(&self) -> f64 {
        self.number
    }

    #[inline(always)]
    pub fn set_accumulator(&mut self, number: f64) {
        self.number = number;
        self.value = UNSET;
    }

    /// Loads the accumulator from an operand's register.
    #[inline(always)]
    pub fn load_accumulator(&mut self, operand: usize) {
        self.point_accumulator_at(self.address::<ANY>(operand));
    }

    /// Loads the accumulator with the string of one ASCII character.
    #[inline(always)]
    pub fn load_character(&mut self, code: u8) -> Option<()> {
        // Invariant 3: the table never changes, and lasts as long as the thread.
        let character = ASCII.with(|all| all.get(usize::from(code)).map(ptr::from_ref))?;
        self.point_accumulator_at(character);
        Some(())
    }

    #[inline(always)]
    fn point_accumulator_at(&mut self, value: *const Value) {
        self.value = value;
        self.number = self.get::<ACC>(0).number().unwrap_or(f64::NAN);
    }

    /// Copies operand 1 to operand 0, unless that would free what is there.
    #[inline(always)]
    pub fn copy<const TO: Mode, const FROM: Mode>(&mut self) -> Option<()> {
        if let Some(number) = self.number::<FROM>(1) {
            return self.put::<TO>(Value::Number(number));
        }
        let from = ptr::from_ref(self.get::<FROM>(1));
        if !self.register::<TO>(0).is_scalar() || ptr::eq(from, self.address::<TO>(0)) {
            return None;
        }
        // SAFETY: the destination is a scalar other than `from`, so it neither is nor owns `from`.
        unsafe { &*from }.copy_to(self.register_mut::<TO>(0));
        Some(())
    }
}
