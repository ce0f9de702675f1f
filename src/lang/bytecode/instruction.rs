//! The instructions of the register machine.

use std::ops::Range;

use crate::lang::syntax::ast::{Arithmetic, Comparison};
use crate::lang::value::Axis;

/// Where a value is keep_variables: among the statics, or counted from the base of the current call.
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

    /// Whoever reads a temporary empties it, or a list left there would look shared and be copied.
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

    #[inline(always)]
    pub fn index(self, base: usize) -> usize {
        (self.0 & (Self::TEMPORARY - 1)) as usize + if self.is_static() { 0 } else { base }
    }
}

/// A run of one of the program's lists.
#[derive(Clone, Copy, Debug)]
pub(in crate::lang) struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    pub fn appended<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = list.len() as u32;
        list.extend(items);
        Self { start, end: list.len() as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// `target` is an index into the code, and `to` receives the result.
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
    /// One `+` of `xs = xs + a + b`. Whatever would be joined to a list or string is set aside in
    /// the register after a temporary `to`, since `xs` still holds it and it would have to be
    /// copied. If `to` is the variable itself, all is joined now.
    ChainedAdd {
        is_first: bool,
        to: Register,
        a: Register,
        b: Register,
    },
    /// Stores a sum from `ChainedAdd` in a part of a variable, and joins what was set aside.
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
    MakePoint3 {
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
    /// `record`, `field` and `fault` are indexes into the program's tables.
    MakeRecord {
        to: Register,
        record: u32,
    },
    Field {
        field: u32,
        to: Register,
        owner: Register,
    },
    /// Fills `count` local registers, from `first` on.
    Unpack {
        from: Register,
        first: u32,
        count: u32,
    },
    /// Raises a fault that was found in constants, on a side of `? :`.
    Fail {
        fault: u32,
    },
    CanvasSide {
        axis: Axis,
        to: Register,
    },
    /// A path starts with the variable to change.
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
    /// Empties local registers whose block has ended.
    Release {
        first: u32,
        end: u32,
    },
    /// Empties a variable that is about to be replaced or to end. The function that has been given
    /// its value can then change that without a copy.
    MoveOut {
        variable: Register,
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
    /// Checks the local registers from `state` on, which are laid out as `RANGE_STATE` says.
    StartRange {
        state: u32,
    },
    /// Sets the loop's variable and jumps to its body, unless the loop is over.
    NextInRange {
        state: u32,
        target: u32,
    },
    /// Like `StartRange`, with `LIST_STATE`.
    StartList {
        state: u32,
    },
    NextInList {
        state: u32,
        /// How many variables the loop has.
        names: u32,
        target: u32,
    },
    /// The callee's registers begin at the caller's `first`, where its values already are.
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

    /// `function` and `statement` are indexes into the vocabulary.
    Builtin {
        function: u8,
        to: Register,
        values: Slice,
    },
    Command {
        statement: u8,
        arguments: Slice,
    },
    Print {
        values: Slice,
    },
    /// `compared` holds the two sides, if the condition was a comparison.
    FailAssertion {
        message: Option<Register>,
        compared: Slice,
    },
    BeginGroup,
    EndGroup,
    /// Reports one of the outline's marks. Only a marked program has these.
    Hook {
        hook: u32,
    },
}

/// The registers of a counting loop: first, last, step, turns so far, turns in all, its variable.
/// In whole numbers, the fourth is instead a point of the next value and the step.
pub(in crate::lang) const RANGE_STATE: u32 = 6;
/// The registers of a loop over a list or string: that, turns so far, its first variable.
pub(in crate::lang) const LIST_STATE: u32 = 3;
