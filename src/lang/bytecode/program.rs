//! A compiled script: its instructions, and the tables that they refer to.

use super::debug_info::DebugInfo;
use super::instruction::{Op, Register, Slice};
use crate::base::span::Span;
use crate::lang::draw::appearance::FrameVariation;
use crate::lang::draw::argument::Argument;
use crate::lang::fault::Fault;
use crate::lang::parameter;
use crate::lang::value::{Constant, Field, FieldNames};
use crate::lang::vocabulary::{Builtin, Choice, FUNCTIONS, Parameter};

#[derive(Default)]
pub(crate) struct Program {
    pub(in crate::lang) code: Vec<Op>,
    /// Where in the script each instruction came from.
    pub(in crate::lang) spans: Vec<Span>,
    /// The first registers: `frame`, constants, and the variables made outside any block.
    pub(in crate::lang) statics: Vec<Constant>,
    /// The variables that `keep` made, and their names.
    pub(in crate::lang) keep_variables: Vec<(Register, Span)>,
    pub parameters: Vec<parameter::Parameter>,
    /// The variable of each parameter.
    pub(in crate::lang) parameter_registers: Vec<Register>,
    /// How many registers the statements outside functions need besides.
    pub(in crate::lang) main_registers: u32,
    pub(in crate::lang) functions: Vec<Function>,
    /// For each place that makes a record: its names, and the registers of its values.
    pub(in crate::lang) records: Vec<(FieldNames, Slice)>,
    pub(in crate::lang) fields: Vec<Field>,
    pub(in crate::lang) faults: Vec<Fault>,
    pub(in crate::lang) variation: FrameVariation,
    /// Empty unless the program is marked.
    pub debug_info: DebugInfo,
    // Lists that instructions refer to by `Slice`.
    pub(in crate::lang) registers: Vec<Register>,
    pub(in crate::lang) arguments: Vec<CommandArgument>,
    pub(in crate::lang) path_segments: Vec<PathSegment>,
}

impl Program {
    /// Whether a frame depends on those before it.
    pub fn has_keep(&self) -> bool {
        !self.keep_variables.is_empty()
    }

    /// The index of the function that an instruction is in. They are compiled in order, and last.
    pub(in crate::lang) fn function_at(&self, at: usize) -> Option<usize> {
        self.functions.partition_point(|function| function.entry as usize <= at).checked_sub(1)
    }

    pub fn reads_pixels(&self) -> bool {
        let is_pixel = |function: u8| FUNCTIONS[usize::from(function)].builtin == Builtin::Pixel;
        self.code.iter().any(|op| matches!(*op, Op::Builtin { function, values, .. } if is_pixel(function) && values.range().len() == 1))
    }
}

#[derive(Clone, Copy, Default)]
pub(in crate::lang) struct Function {
    pub name: Span,
    pub entry: u32,
    pub parameters: u32,
    /// How many of its registers, from the first, are ever variables.
    pub variables: u32,
    pub registers: u32,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::lang) enum PathSegment {
    /// The variable itself, or an index into what the path has reached.
    Register(Register),
    /// An index into `Program::fields`.
    Field(u32),
}

/// One argument of a command.
pub(in crate::lang) enum CommandArgument {
    Known(Argument),
    Computed {
        parameter: &'static Parameter,
        from: Register,
        span: Span,
        /// For a variable named like a choice, as in `align left`: the choice, unless the variable
        /// holds something that could be meant.
        shadowed_choice: Option<Choice>,
    },
}
