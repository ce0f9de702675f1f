//! A compiled script: instructions for a register machine.

use std::ops::Range;

use super::argument::Argument;
use super::fault::Fault;
use super::kernel::Kernel;
use super::value::{Axis, Value};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::span::Span;
use crate::lang::syntax::ast::{Arithmetic, Comparison};
use crate::lang::vocabulary::{Choice, Parameter};

#[derive(Default)]
pub(crate) struct Program {
    pub(super) code: Vec<Op>,
    /// Where in the script each instruction came from.
    pub(super) spans: Vec<Span>,
    /// The first registers: `frame`, constants, and the variables made outside any block.
    pub(super) statics: Vec<Constant>,
    /// How many registers the statements outside functions need besides.
    pub(super) main_registers: u32,
    pub(super) functions: Vec<Function>,
    pub(super) kernels: Vec<Kernel>,
    // Lists that instructions refer to by `Slice`.
    pub(super) registers: Vec<Register>,
    pub(super) arguments: Vec<Supplied>,
    pub(super) path_steps: Vec<PathStep>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Function {
    pub name: Span,
    pub entry: u32,
    pub parameters: u32,
    pub registers: u32,
}

/// Where a value is kept: among the statics, or counted from the base of the current call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Register(u32);

impl Register {
    const LOCAL: u32 = 1 << 31;
    const TEMPORARY: u32 = 1 << 30;
    pub const FRAME: Self = Self::fixed(0);

    pub const fn fixed(index: u32) -> Self {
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

    pub fn is_same_place(self, other: Self) -> bool {
        (self.0 ^ other.0) & !Self::TEMPORARY == 0
    }

    #[inline(always)]
    pub fn is_fixed(self) -> bool {
        self.0 & Self::LOCAL == 0
    }

    #[inline(always)]
    pub fn index(self, base: usize) -> usize {
        (self.0 & (Self::TEMPORARY - 1)) as usize + if self.is_fixed() { 0 } else { base }
    }
}

/// A run of one of the program's lists.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice {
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
pub(super) enum Op {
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
    MakeList {
        to: Register,
        items: Slice,
    },
    Item {
        to: Register,
        list: Register,
        index: Register,
    },
    Coordinate {
        axis: Axis,
        to: Register,
        point: Register,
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
    /// Stands in for the first instruction of a loop that has a kernel.
    RunKernel {
        kernel: u32,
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
}

/// The registers of a counting loop: first, last, step, turns so far, turns in all, its variable.
pub(super) const RANGE_STATE: u32 = 6;
/// The registers of a loop over a list: the list, turns so far, its variable.
pub(super) const LIST_STATE: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) enum PathStep {
    /// The variable itself, or an index into what the path has reached.
    Register(Register),
    Axis(Axis),
}

/// One argument of a command.
pub(super) enum Supplied {
    Known(Argument),
    Computed {
        parameter: &'static Parameter,
        from: Register,
        span: Span,
        /// For a variable named like a choice, as in `align left`: the choice, unless the variable
        /// holds something that could be meant.
        namesake: Option<Choice>,
    },
}

/// A value that can cross threads.
pub(super) enum Constant {
    Unset,
    Number(f64),
    Boolean(bool),
    Point(Point),
    Color(Option<Color>),
    Text(Box<str>),
    List(Box<[Self]>),
}

impl Constant {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Number(number) => Self::Number(*number),
            Value::Boolean(holds) => Self::Boolean(*holds),
            Value::Point(point) => Self::Point(*point),
            Value::Color(color) => Self::Color(*color),
            Value::Text(text) => Self::Text(text.as_str().into()),
            Value::List(list) => Self::List(list.items().iter().map(Self::of).collect()),
        }
    }

    pub fn value(&self) -> Result<Value, Fault> {
        Ok(match self {
            Self::Unset => Value::Unset,
            Self::Number(number) => Value::Number(*number),
            Self::Boolean(holds) => Value::Boolean(*holds),
            Self::Point(point) => Value::Point(*point),
            Self::Color(color) => Value::Color(*color),
            Self::Text(text) => Value::text(text)?,
            Self::List(items) => Value::list(
                items.iter().map(Self::value).collect::<Result<Vec<_>, _>>()?.into_iter(),
            )?,
        })
    }
}
