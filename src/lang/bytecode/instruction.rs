//! The instructions of the register machine.

use std::ops::Range;

use crate::lang::syntax::ast::{Arithmetic, Comparison};
use crate::lang::value::Axis;

/// A register's number: among the statics, or counted from the base of the current call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lang) struct Register(u32);

impl Register {
    const LOCAL: u32 = 1 << 31;
    const TEMPORARY: u32 = 1 << 30;
    pub const FRAME: Self = Self::new_static(0);

    pub const fn new_static(index: u32) -> Self {
        Self(index)
    }

    pub fn local(index: u32) -> Self {
        Self(index | Self::LOCAL)
    }

    /// Makes a local register that its reader must clear, or a list left there would look shared
    /// and be copied.
    pub fn temporary(index: u32) -> Self {
        Self(index | Self::LOCAL | Self::TEMPORARY)
    }

    #[inline(always)]
    pub fn is_temporary(self) -> bool {
        self.0 & Self::TEMPORARY != 0
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline(always)]
    pub fn is_static(self) -> bool {
        self.0 & Self::LOCAL == 0
    }

    /// Returns the register's index in the whole register file, given the current call's base.
    #[inline(always)]
    pub fn index(self, base: usize) -> usize {
        (self.0 & (Self::TEMPORARY - 1)) as usize + if self.is_static() { 0 } else { base }
    }
}

/// A range of one of the side tables in `Program`.
#[derive(Clone, Copy, Debug)]
pub(in crate::lang) struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    /// Appends items to a side table, and returns their range.
    pub fn appended<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = list.len() as u32;
        list.extend(items);
        Self { start, end: list.len() as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One instruction. `to` receives the result, and `target` is an index into the code.
/// `Machine::execute` gives each its meaning.
#[derive(Clone, Copy, Debug)]
pub(in crate::lang) enum Op {
    Move {
        to: Register,
        from: Register,
    },
    Arithmetic {
        operator: Arithmetic,
        to: Register,
        a: Register,
        b: Register,
    },
    /// One `+` of `xs = xs + a + b`. While `xs` still holds the list or string, appending would
    /// copy it, so the items are deferred in the register after a temporary `to`. If `to` is the
    /// variable itself, they are all appended now.
    ChainedAdd {
        is_first: bool,
        to: Register,
        a: Register,
        b: Register,
    },
    /// Stores a sum from `ChainedAdd` in a part of a variable, and appends what was deferred.
    StoreSum {
        path: Slice,
        from: Register,
    },
    Negate {
        to: Register,
        from: Register,
    },
    Compare {
        comparison: Comparison,
        to: Register,
        a: Register,
        b: Register,
    },
    MakePoint {
        to: Register,
        x: Register,
        y: Register,
    },
    /// Makes a 3D or homogeneous point.
    MakeVector {
        to: Register,
        coordinates: Slice,
    },
    MakeList {
        to: Register,
        items: Slice,
    },
    Item {
        to: Register,
        list: Register,
        index: Register,
    },
    /// Makes a record. `record` indexes `Program::records`.
    MakeRecord {
        to: Register,
        record: u32,
    },
    /// Reads a field. `field` indexes `Program::fields`.
    Field {
        field: u32,
        to: Register,
        owner: Register,
    },
    /// Unpacks a list or point into `count` local registers, from `first` on.
    Unpack {
        from: Register,
        first: u32,
        count: u32,
    },
    /// Raises one of `Program::faults`, found while folding constants in a branch of `? :`.
    Fail {
        fault: u32,
    },
    /// Reads the canvas's width or height.
    CanvasSide {
        axis: Axis,
        to: Register,
    },
    /// Assigns to a part of a variable. The path starts with the variable.
    Store {
        operator: Option<Arithmetic>,
        path: Slice,
        from: Register,
    },
    Pop {
        to: Register,
        path: Slice,
    },
    /// Fails if a function uses a variable whose `let` has not run yet.
    RequireSet {
        variable: Register,
    },
    /// Clears the local registers of a block that has ended.
    Release {
        first: u32,
        end: u32,
    },
    /// Clears a variable at its last use, as the argument of a call. The callee can then change the
    /// value without copying it.
    MoveOut {
        variable: Register,
        is_parameter: bool,
    },
    /// Clears the part of a variable that a call's result will replace, as in `r.xs = f(r.xs)`.
    MoveOutPart {
        path: Slice,
        /// The argument that may hold the same value.
        argument: Register,
        is_parameter: bool,
    },

    Jump {
        target: u32,
    },
    JumpIf {
        when: bool,
        condition: Register,
        target: u32,
    },
    JumpIfCompare {
        when: bool,
        comparison: Comparison,
        a: Register,
        b: Register,
        target: u32,
    },
    /// Checks and sets up a counting loop, whose registers from `state` on are as `RANGE_STATE`
    /// says.
    StartRange {
        state: u32,
    },
    /// Sets the loop's variable and jumps to its body, unless the loop is over.
    NextInRange {
        state: u32,
        target: u32,
    },
    /// Checks and sets up a loop over a list or string, whose registers are as `LIST_STATE` says.
    StartList {
        state: u32,
    },
    NextInList {
        state: u32,
        /// How many variables the loop has.
        names: u32,
        target: u32,
    },
    /// Calls a function. Its registers begin at the caller's `first`, where the arguments already
    /// are.
    Call {
        is_used: bool,
        function: u32,
        first: u32,
        to: Register,
    },
    Return {
        value: Option<Register>,
    },
    End,

    /// Calls a built-in function. `function` indexes `FUNCTIONS`.
    Builtin {
        function: u8,
        to: Register,
        values: Slice,
    },
    /// Runs a drawing or style statement. `statement` indexes `STATEMENTS`.
    Command {
        statement: u8,
        arguments: Slice,
    },
    Print {
        values: Slice,
    },
    /// Raises the error of `assert`. `compared` holds the two sides, if it tested a comparison.
    FailAssertion {
        message: Option<Register>,
        compared: Slice,
    },
    BeginGroup,
    EndGroup,
    /// Reports one of `DebugInfo::hooks`. Only an instrumented program has this instruction.
    Hook {
        hook: u32,
    },
}

/// How many registers a counting loop has: first, last, step, iterations so far, iterations in all,
/// and its variable. In integers, the fourth is instead the point (next value, step).
pub(in crate::lang) const RANGE_STATE: u32 = 6;
/// How many registers a loop over a list or string has: that, the index, and its first variable.
pub(in crate::lang) const LIST_STATE: u32 = 3;
