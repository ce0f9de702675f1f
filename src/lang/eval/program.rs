//! A compiled script: its instructions, and the tables that they refer to.

use super::appearance::Variety;
use super::argument::Argument;
use super::fault::Fault;
use super::instruction::{Op, Register, Slice};
use super::outline::Outline;
use super::parameter;
use super::value::{Constant, Field, FieldNames};
use crate::base::span::Span;
use crate::lang::vocabulary::{Builtin, Choice, FUNCTIONS, Parameter};

#[derive(Default)]
pub(crate) struct Program {
    pub(super) code: Vec<Op>,
    /// Where in the script each instruction came from.
    pub(super) spans: Vec<Span>,
    /// The first registers: `frame`, constants, and the variables made outside any block.
    pub(super) statics: Vec<Constant>,
    /// The variables that `keep` made, and their names.
    pub(super) kept: Vec<(Register, Span)>,
    pub parameters: Vec<parameter::Parameter>,
    /// The variable of each parameter.
    pub(super) settable: Vec<Register>,
    /// How many registers the statements outside functions need besides.
    pub(super) main_registers: u32,
    pub(super) functions: Vec<Function>,
    /// For each place that makes a record: its names, and the registers of its values.
    pub(super) records: Vec<(FieldNames, Slice)>,
    pub(super) fields: Vec<Field>,
    pub(super) faults: Vec<Fault>,
    pub(super) variety: Variety,
    /// Empty unless the program is marked.
    pub outline: Outline,
    // Lists that instructions refer to by `Slice`.
    pub(super) registers: Vec<Register>,
    pub(super) arguments: Vec<Supplied>,
    pub(super) path_steps: Vec<PathStep>,
}

impl Program {
    /// Whether a frame depends on those before it.
    pub fn keeps(&self) -> bool {
        !self.kept.is_empty()
    }

    /// The index of the function that an instruction is in. They are compiled in order, and last.
    pub(super) fn function_at(&self, at: usize) -> Option<usize> {
        self.functions.partition_point(|function| function.entry as usize <= at).checked_sub(1)
    }

    pub fn reads_pixels(&self) -> bool {
        let is_pixel = |function: u8| FUNCTIONS[usize::from(function)].builtin == Builtin::Pixel;
        self.code.iter().any(|op| matches!(*op, Op::Builtin { function, values, .. } if is_pixel(function) && values.range().len() == 1))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Function {
    pub name: Span,
    pub entry: u32,
    pub parameters: u32,
    /// How many of its registers, from the first, are ever variables.
    pub variables: u32,
    pub registers: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum PathStep {
    /// The variable itself, or an index into what the path has reached.
    Register(Register),
    /// An index into `Program::fields`.
    Field(u32),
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
