//! Runs steps as threaded code: each ends by calling the next, which the optimiser makes a jump,
//! and what they share stays in the processor's registers.
//!
//! Only this file is unsafe. Whichever steps are chosen, it holds to three rules:
//!
//! 1. `Steps::reach` registers exist from the current call's base on, which covers every operand.
//! 2. A step goes on only to a step of the same `Steps`.
//! 3. `part` points to a value, since it is reset whenever a register is lent out to be changed.
//!    An action that fails gets it back, and so must have freed nothing if an operand is carried.
//!    For that much, this file relies on `actions`.

#![expect(unsafe_code, reason = "checking each index slows every script; see docs/performance.md")]

use std::mem::{self, ManuallyDrop};
use std::{ptr, slice};

use crate::base::limits;
use crate::lang::bytecode::instruction::{RANGE_STATE, Register};
use crate::lang::bytecode::program::Program;
use crate::lang::value::{ASCII, List, Value};
use crate::lang::vm::Machine;
use crate::lang::vm::context::DrawContext;
use crate::lang::vm::registers::CallInProgress;
use crate::render::shape::Stopped;

/// Where an operand is. An action is compiled once for each mix of modes, and so has none to test.
pub(super) type Mode = u8;
pub(super) const LOCAL: Mode = 0;
pub(super) const STATIC: Mode = 1;
/// A local that its reader must empty.
pub(super) const TEMPORARY: Mode = 2;
/// Handed from one step to the next, without being stored.
pub(super) const CARRIED: Mode = 3;
/// Looked up as the step runs.
pub(super) const ANY: Mode = 4;

pub(super) const OPERANDS: usize = 5;

/// How many steps are taken before the machine gets a turn, and sees whether it has been halted.
/// Where calls do not become jumps, that is also how deep they go.
const FUEL: u32 = if cfg!(any(debug_assertions, target_family = "wasm")) { 16 } else { 1024 };

const NOTHING: &Value = &Value::Unset;

/// Gives the index of the instruction at which the steps stopped.
pub(super) type Handler = fn(&mut Machine<'_>, Statics, Locals, At, Part, u32, f64) -> usize;

// The parts of a `Cpu`, which only this file can make. Apart, each gets a register.
#[derive(Clone, Copy)]
pub(super) struct Statics(*mut Value);
#[derive(Clone, Copy)]
pub(super) struct Locals(*mut Value);
#[derive(Clone, Copy)]
pub(super) struct At(*const Step);
#[derive(Clone, Copy)]
pub(super) struct Part(*const Value);

/// The `Handler` for an action. If that does not apply, the step's `otherwise` is tried next, or
/// else the handler that is given.
macro_rules! handler {
    ($action:expr) => {
        handler!($action, Cpu::otherwise)
    };
    ($action:expr, $fallback:expr) => {
        |machine, statics, locals, at, part, fuel, number| {
            let mut cpu = Cpu::new(machine, statics, locals, at, part, fuel, number);
            match $action(&mut cpu) {
                Some(go) => cpu.go(go),
                None => $fallback(Cpu::new(machine, statics, locals, at, part, fuel, number)),
            }
        }
    };
}

/// What a step is made from.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// Gives the handler for the modes of the operands.
    pub handler: fn([Mode; OPERANDS]) -> Handler,
    pub otherwise: Handler,
    /// The first is where the result goes, or what is changed. The others are read.
    pub operands: [Register; OPERANDS],
    /// One bit for each operand that is carried.
    pub carried: u8,
    pub target: Option<u32>,
    /// For `Cpu::locals` and `Cpu::call`.
    pub count: u32,
    /// These two mean what the action likes.
    pub detail: u32,
    pub function: fn(f64, f64) -> f64,
}

struct Step {
    handler: Handler,
    otherwise: Handler,
    /// In bytes: from this step to its target, and from the statics or locals to each operand.
    target: isize,
    offsets: [u32; OPERANDS],
    /// Those of the registers, even where an operand is carried.
    homes: [Mode; OPERANDS],
    carried: u8,
    /// The operand that the step before hands on, or 0.
    received: u8,
    index: u32,
    count: u32,
    detail: u32,
    function: fn(f64, f64) -> f64,
}

#[derive(Default)]
pub(super) struct Steps {
    steps: Vec<Step>,
    /// Whether each does anything.
    is_planned: Vec<bool>,
    reach: usize,
}

impl Steps {
    /// From a plan, or none, for each instruction. No function needs more than `window` registers,
    /// which a call must leave room for, since the machine may use those that no step does.
    pub fn new(plans: &[Option<Plan>], window: usize) -> Self {
        let (mut farthest, mut most) = (0, RANGE_STATE as usize);
        // One more at the end, which goes no further.
        let steps = plans.iter().chain([&None]).enumerate().map(|(index, plan)| {
            let plan = plan.unwrap_or(Plan::NONE);
            let homes = plan.operands.map(|register| match register {
                _ if register.is_static() => STATIC,
                _ if register.is_temporary() => TEMPORARY,
                _ => LOCAL,
            });
            let is_carried = |operand: &usize| plan.carried >> operand & 1 != 0;
            let modes = std::array::from_fn(|at| if is_carried(&at) { CARRIED } else { homes[at] });
            let target = plan.target.map_or(index, |target| target as usize);
            assert!(target <= plans.len());
            most = most.max(plan.count as usize);
            Step {
                handler: (plan.handler)(modes),
                otherwise: plan.otherwise,
                target: (target as isize - index as isize) * size_of::<Step>() as isize,
                offsets: plan.operands.map(|register| {
                    farthest = farthest.max(register.index(0));
                    let bytes = register.index(0).checked_mul(size_of::<Value>());
                    bytes.and_then(|it| it.try_into().ok()).expect("a script's size is limited")
                }),
                homes,
                carried: plan.carried,
                received: (1..OPERANDS).find(is_carried).unwrap_or(0) as u8,
                index: index as u32,
                count: plan.count,
                detail: plan.detail,
                function: plan.function,
            }
        });
        let (steps, is_planned) = (steps.collect(), plans.iter().map(Option::is_some).collect());
        Self { steps, is_planned, reach: window.max(farthest + most) }
    }

    /// Takes steps from `at` on, and gives the index of the first instruction that is left undone.
    #[inline(always)]
    pub fn run(&self, machine: &mut Machine<'_>, at: usize) -> usize {
        if self.is_planned.get(at) != Some(&true) {
            return at;
        }
        let (base, registers) = (machine.registers.base, &mut machine.registers);
        if self.steps.len() <= machine.program.code.len() || !registers.has_room(self.reach) {
            return at;
        }
        machine.last_base = registers.values.len() - self.reach;
        let statics = registers.values.as_mut_ptr();
        let (locals, step) = (statics.wrapping_add(base), self.steps.as_ptr().wrapping_add(at));
        let mut cpu =
            Cpu { machine, statics, locals, step, part: NOTHING, fuel: FUEL, number: f64::NAN };
        if let operand @ 1.. = cpu.step().received.into() {
            // A step does not empty the register of what it takes to have been carried.
            if cpu.step().homes[operand] == TEMPORARY && !cpu.register::<ANY>(operand).is_plain() {
                return at;
            }
            cpu.carry(cpu.place::<ANY>(operand));
        }
        let handler = cpu.step().handler;
        cpu.hand_to(handler)
    }
}

impl Plan {
    pub const NONE: Self = Self {
        handler: |_| leave,
        otherwise: leave,
        operands: [Register::FRAME; OPERANDS],
        carried: 0,
        target: None,
        count: 0,
        detail: 0,
        function: |a, _| a,
    };
}

/// Goes back to the machine, with whatever was being carried in its register.
#[inline(never)]
fn leave(
    machine: &mut Machine<'_>,
    statics: Statics,
    locals: Locals,
    at: At,
    part: Part,
    fuel: u32,
    number: f64,
) -> usize {
    let mut cpu = Cpu::new(machine, statics, locals, at, part, fuel, number);
    if let operand @ 1.. = cpu.step().received.into() {
        let value = cpu.value::<CARRIED>(operand);
        cpu.register_mut::<ANY>(operand).set(value);
    }
    cpu.step().index as usize
}

/// Which step comes next.
pub(super) enum Go {
    On,
    Jump,
}

/// What an action sees of a run. A method that gives `None` has changed nothing.
pub(super) struct Cpu<'m, 'a> {
    machine: &'m mut Machine<'a>,
    statics: *mut Value,
    locals: *mut Value,
    step: *const Step,
    fuel: u32,
    /// What is being carried: this number, or else, if it is NaN, the value at `part`.
    number: f64,
    part: *const Value,
}

/// Going from step to step.
impl<'m, 'a> Cpu<'m, 'a> {
    #[inline(always)]
    pub fn new(
        machine: &'m mut Machine<'a>,
        Statics(statics): Statics,
        Locals(locals): Locals,
        At(step): At,
        Part(part): Part,
        fuel: u32,
        number: f64,
    ) -> Self {
        Self { machine, statics, locals, step, fuel, number, part }
    }

    #[inline(always)]
    fn step(&self) -> &'m Step {
        // SAFETY: rule 2, and `Steps::run` borrows the steps for as long as they run.
        unsafe { &*self.step }
    }

    #[inline(always)]
    fn hand_to(self, handler: Handler) -> usize {
        let Self { machine, statics, locals, step, fuel, number, part } = self;
        handler(machine, Statics(statics), Locals(locals), At(step), Part(part), fuel, number)
    }

    #[inline(always)]
    pub fn go(mut self, go: Go) -> usize {
        // `Steps::new` has checked the target, and the last step has no action.
        self.step = match go {
            Go::On => self.step.wrapping_add(1),
            Go::Jump => self.step.wrapping_byte_offset(self.step().target),
        };
        self.fuel -= 1;
        if self.fuel == 0 {
            return self.leave();
        }
        let handler = self.step().handler;
        self.hand_to(handler)
    }

    #[inline(always)]
    pub fn otherwise(self) -> usize {
        rarely();
        let handler = self.step().otherwise;
        self.hand_to(handler)
    }

    #[inline(always)]
    pub fn leave(self) -> usize {
        rarely();
        self.hand_to(leave)
    }

    /// Moves the base on by the step's `count`, if there is room, and goes to its target.
    #[inline(always)]
    pub fn call(&mut self) -> Option<Go> {
        let (site, first) = (self.step().index as usize, self.step().count as usize);
        let Machine { registers, calls, last_base, .. } = self.machine;
        let caller_base = registers.base;
        if caller_base + first > *last_base
            || calls.len() == calls.capacity()
            || calls.len() == limits::CALL_DEPTH
        {
            return None;
        }
        calls.push(CallInProgress { site, caller_base });
        registers.base = caller_base + first;
        self.locals = self.statics.wrapping_add(caller_base + first);
        Some(Go::Jump)
    }

    /// The `detail` of the step that made the current call.
    #[inline(always)]
    pub fn detail_of_call(&self) -> Option<u32> {
        // SAFETY: as `site` says.
        Some(unsafe { &*self.site()?.0 }.detail)
    }

    /// The step that made the current call, and the base that it had.
    #[inline(always)]
    fn site(&self) -> Option<(*const Step, usize)> {
        let Machine { calls, registers, program, .. } = &*self.machine;
        let &CallInProgress { site, caller_base } = calls.last()?;
        // `Steps::run` has seen that there is a step for each instruction, and one more.
        let step = self.step.wrapping_sub(self.step().index as usize).wrapping_add(site);
        (site < program.code.len() && caller_base <= registers.base).then_some((step, caller_base))
    }

    /// Ends the current call, if `deliver` succeeds in the place of the step that made it.
    #[inline(always)]
    pub fn end_call(&mut self, deliver: impl FnOnce(&mut Self) -> Option<()>) -> Option<Go> {
        let (step, base) = self.site()?;
        (self.step, self.locals) = (step, self.statics.wrapping_add(base));
        deliver(self)?;
        self.machine.calls.pop();
        self.machine.registers.base = base;
        Some(Go::On)
    }
}

/// Operands, each by its position in the plan.
impl Cpu<'_, '_> {
    #[inline(always)]
    fn place<const MODE: Mode>(&self, operand: usize) -> *mut Value {
        let step = self.step();
        let is_static =
            MODE == STATIC || matches!(MODE, CARRIED | ANY) && step.homes[operand] == STATIC;
        let start = if is_static { self.statics } else { self.locals };
        let place = start.wrapping_byte_add(step.offsets[operand] as usize);
        debug_assert!(self.machine.registers.values.as_ptr_range().contains(&place.cast_const()));
        place
    }

    #[inline(always)]
    fn is_carried<const MODE: Mode>(&self, operand: usize) -> bool {
        MODE == CARRIED || MODE == ANY && self.step().carried >> operand & 1 != 0
    }

    #[inline(always)]
    pub fn is_temporary<const MODE: Mode>(&self, operand: usize) -> bool {
        MODE == TEMPORARY
            || MODE == ANY
                && self.step().homes[operand] == TEMPORARY
                && !self.is_carried::<ANY>(operand)
    }

    #[inline(always)]
    fn register<const MODE: Mode>(&self, operand: usize) -> &Value {
        // SAFETY: rule 1. No register changes while `self` is borrowed.
        unsafe { &*self.place::<MODE>(operand) }
    }

    #[inline(always)]
    pub fn register_mut<const MODE: Mode>(&mut self, operand: usize) -> &mut Value {
        self.part = NOTHING;
        // SAFETY: rule 1. No other register is seen while `self` is borrowed.
        unsafe { &mut *self.place::<MODE>(operand) }
    }

    /// The step's `count` of local registers, from its first operand on.
    #[inline(always)]
    pub fn locals(&mut self) -> &mut [Value] {
        self.part = NOTHING;
        // SAFETY: likewise, and `reach` allows for the greatest count.
        unsafe { slice::from_raw_parts_mut(self.place::<LOCAL>(0), self.step().count as usize) }
    }

    /// Likewise for a counting loop.
    #[inline(always)]
    pub fn range_state(&mut self) -> &mut [Value] {
        self.part = NOTHING;
        // SAFETY: likewise, and `reach` allows for this many.
        unsafe { slice::from_raw_parts_mut(self.place::<LOCAL>(0), RANGE_STATE as usize) }
    }

    /// For an operand that is not wanted as a number: one that is carried may show as `Unset`.
    #[inline(always)]
    pub fn get<const MODE: Mode>(&self, operand: usize) -> &Value {
        if !self.is_carried::<MODE>(operand) {
            return self.register::<MODE>(operand);
        }
        // SAFETY: rule 3.
        unsafe { &*self.part }
    }

    #[inline(always)]
    pub fn number<const MODE: Mode>(&self, operand: usize) -> Option<f64> {
        if self.is_carried::<MODE>(operand) {
            return (!self.number.is_nan()).then_some(self.number);
        }
        self.register::<MODE>(operand).number()
    }

    /// `number`, with one test less for a formula that a NaN would spoil anyway.
    #[inline(always)]
    pub fn number_or_nan<const MODE: Mode>(&self, operand: usize) -> Option<f64> {
        if MODE == CARRIED { Some(self.number) } else { self.number::<MODE>(operand) }
    }

    /// A copy of any operand.
    #[inline(always)]
    pub fn value<const MODE: Mode>(&self, operand: usize) -> Value {
        match self.number::<MODE>(operand) {
            Some(number) => Value::Number(number),
            None => self.get::<MODE>(operand).copied(),
        }
    }

    /// Stores a result as the first operand, unless that would free what is there. The result is
    /// then forgotten, so one that is not plain needs that to have been checked.
    #[inline(always)]
    pub fn put<const TO: Mode>(&mut self, value: Value) -> Option<()> {
        let (value, register) = (ManuallyDrop::new(value), self.register_mut::<TO>(0));
        if !register.is_plain() {
            return None;
        }
        mem::forget(mem::replace(register, ManuallyDrop::into_inner(value)));
        Some(())
    }

    /// Like `put`, and also carries the number.
    #[inline(always)]
    pub fn give_number<const TO: Mode>(&mut self, number: f64) -> Option<Go> {
        if TO != CARRIED {
            self.put::<TO>(Value::Number(number))?;
        }
        (self.number, self.part) = (number, NOTHING);
        Some(Go::On)
    }

    /// Like `put`, and also carries the value.
    #[inline(always)]
    pub fn give(&mut self, value: Value) -> Option<Go> {
        self.put::<ANY>(value)?;
        Some(self.carry_result())
    }

    /// Carries what the first operand holds.
    #[inline(always)]
    pub fn carry_result(&mut self) -> Go {
        self.carry(self.place::<ANY>(0));
        Go::On
    }

    #[inline(always)]
    fn carry(&mut self, part: *const Value) {
        self.part = part;
        self.number = self.get::<CARRIED>(0).number().unwrap_or(f64::NAN);
    }

    /// Gives an item of the list or record that is the second operand.
    #[inline(always)]
    pub fn give_item<const TO: Mode, const FROM: Mode>(
        &mut self,
        pick: impl FnOnce(&List) -> Option<&Value>,
    ) -> Option<Go> {
        let (Value::List(list) | Value::Record(list)) = self.get::<FROM>(1) else { return None };
        let item = ptr::from_ref(pick(list)?);
        let is_own = FROM == TEMPORARY && self.place::<TO>(0) == self.place::<FROM>(1);
        // A list that is let go is held by something else, and so is its item.
        if !(TO == CARRIED || self.register::<TO>(0).is_plain() || is_own)
            || FROM == TEMPORARY && !self.register_mut::<FROM>(1).let_go()
        {
            return None;
        }
        self.carry(item);
        if TO != CARRIED {
            self.copy::<TO, CARRIED>();
        }
        Some(Go::On)
    }

    /// Gives the string of one ASCII character.
    #[inline(always)]
    pub fn give_character(&mut self, code: u8) -> Option<Go> {
        // The table never changes, and lasts as long as the thread.
        self.carry(ASCII.with(|all| all.get(usize::from(code)).map(ptr::from_ref))?);
        if !self.is_carried::<ANY>(0) {
            let value = self.get::<CARRIED>(0).copied();
            self.register_mut::<ANY>(0).set(value);
        }
        Some(Go::On)
    }

    /// `put`s a copy of the second operand.
    #[inline(always)]
    pub fn copy<const TO: Mode, const FROM: Mode>(&mut self) -> Option<()> {
        if let Some(number) = self.number::<FROM>(1) {
            return self.put::<TO>(Value::Number(number));
        }
        let from = ptr::from_ref(self.get::<FROM>(1));
        if !self.register::<TO>(0).is_plain() || ptr::eq(from, self.place::<TO>(0)) {
            return None;
        }
        // SAFETY: it is another value than the register, and nothing is freed.
        unsafe { &*from }.copy_to(self.register_mut::<TO>(0));
        Some(())
    }
}

/// The rest of the step, and of the machine.
impl<'a> Cpu<'_, 'a> {
    #[inline(always)]
    pub fn index(&self) -> usize {
        self.step().index as usize
    }

    #[inline(always)]
    pub fn detail(&self) -> u32 {
        self.step().detail
    }

    #[inline(always)]
    pub fn function(&self) -> fn(f64, f64) -> f64 {
        self.step().function
    }

    #[inline(always)]
    pub fn program(&self) -> &'a Program {
        self.machine.program
    }

    #[inline(always)]
    pub fn context(&mut self) -> &mut DrawContext<'a> {
        &mut self.machine.context
    }

    /// Has the machine end the run, at this step.
    pub fn stop(&mut self, why: Stopped) {
        self.machine.stopped = Some(why);
    }
}

/// Tells the optimiser which way a branch seldom goes.
#[cold]
#[inline(always)]
fn rarely() {}
