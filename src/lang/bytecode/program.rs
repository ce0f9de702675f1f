//! A compiled script: its instructions, and the tables that they refer to.

use std::collections::BTreeSet;

use super::debug_info::DebugInfo;
use super::instruction::{Op, Register, Slice};
use crate::base::span::Span;
use crate::lang::draw::appearance::FrameVariation;
use crate::lang::draw::argument::Argument;
use crate::lang::fault::Fault;
use crate::lang::input::Key;
use crate::lang::parameter;
use crate::lang::value::{Constant, Field, FieldNames};
use crate::lang::vocabulary::{Builtin, Choice, FUNCTIONS, Parameter};

#[derive(Default)]
pub(crate) struct Program {
    pub(in crate::lang) code: Vec<Op>,
    /// Where in the script each instruction came from.
    pub(in crate::lang) spans: Vec<Span>,
    /// The initial values of the static registers: `frame`, constants and globals.
    pub(in crate::lang) statics: Vec<Constant>,
    /// The register and name of each `keep` variable.
    pub(in crate::lang) keep_variables: Vec<(Register, Span)>,
    /// Whether the script has `mouse`, `held` or `pressed` anywhere.
    pub(in crate::lang) reads_input: bool,
    /// The keys that `held` and `pressed` may be asked about.
    pub(in crate::lang) keys_read: BTreeSet<Key>,
    /// The register of `mouse`, if the script uses it.
    pub(in crate::lang) mouse_register: Option<Register>,
    /// Whether the script has an `animate` statement anywhere.
    pub(in crate::lang) has_animate: bool,
    pub parameters: Vec<parameter::Parameter>,
    /// Where each parameter's default is written.
    pub(in crate::lang) parameter_defaults: Vec<Span>,
    /// The register of each parameter.
    pub(in crate::lang) parameter_registers: Vec<Register>,
    /// How many local registers the top level needs.
    pub(in crate::lang) main_registers: u32,
    pub(in crate::lang) functions: Vec<Function>,
    /// For each place that makes a record: its names, and the registers of its values.
    pub(in crate::lang) records: Vec<(FieldNames, Slice)>,
    pub(in crate::lang) fields: Vec<Field>,
    pub(in crate::lang) faults: Vec<Fault>,
    pub(in crate::lang) variation: FrameVariation,
    /// Debug information, which is empty unless the program is instrumented.
    pub debug_info: DebugInfo,
    // Side tables, which instructions refer to by `Slice`.
    pub(in crate::lang) registers: Vec<Register>,
    pub(in crate::lang) arguments: Vec<CommandArgument>,
    pub(in crate::lang) path_segments: Vec<PathSegment>,
}

impl Program {
    /// Returns whether the script has `keep` variables, so that a frame depends on those before it.
    pub fn has_keep(&self) -> bool {
        !self.keep_variables.is_empty()
    }

    /// Returns the index of the function that contains an instruction. Functions are compiled in
    /// order, after the top level.
    pub(in crate::lang) fn function_at(&self, pc: usize) -> Option<usize> {
        self.functions.partition_point(|function| function.entry as usize <= pc).checked_sub(1)
    }

    /// Returns the variable that an access path starts with, and the segments after it.
    #[inline]
    pub(in crate::lang) fn path(&self, path: Slice) -> (Register, &[PathSegment]) {
        match self.path_segments[path.range()] {
            [PathSegment::Register(variable), ref segments @ ..] => (variable, segments),
            _ => unreachable!("a path starts with a variable"),
        }
    }

    /// Returns whether the script ever reads the canvas with `pixel`.
    pub fn reads_pixels(&self) -> bool {
        let is_pixel = |function: u8| FUNCTIONS[usize::from(function)].builtin == Builtin::Pixel;
        self.code.iter().any(|op| match *op {
            Op::Builtin { function, values, .. } => is_pixel(function) && values.range().len() == 1,
            _ => false,
        })
    }
}

#[derive(Clone, Copy, Default)]
pub(in crate::lang) struct Function {
    pub name: Span,
    pub entry: u32,
    pub parameters: u32,
    /// How many of the function's registers, from the first, are ever variables.
    pub variables: u32,
    pub registers: u32,
}

/// One segment of an access path such as `xs[i].speed`.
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
        /// For a variable named like a choice, as in `align left`: that choice. It applies unless
        /// the variable holds a value that the clause accepts.
        shadowed_choice: Option<Choice>,
    },
}
