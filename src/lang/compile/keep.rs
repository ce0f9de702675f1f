//! Compiles `keep`.

use super::namespace::Variable;
use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{Binding, Comparison};
use crate::lang::value::Value;

impl Compiler<'_> {
    /// A `let` that only frame 0 runs. In later frames the machine has filled the registers.
    pub(super) fn keep(&mut self, bindings: &[Binding], header: Span) {
        self.require_outermost("keep", header);
        let (a, b) = (Register::FRAME, self.register(Computed::Known(Value::Number(0.0))));
        let later =
            Op::JumpIfCompare { when: true, comparison: Comparison::Greater, a, b, target: 0 };
        let skip = self.emit(later, header);
        for binding in bindings {
            for &name in &binding.names {
                let earlier = self
                    .names
                    .variables
                    .get_in_block(name)
                    .filter(|it| !self.comes_from_outside(it));
                if let Some(earlier) = earlier.filter(|_| self.source(name) != "_") {
                    self.made_twice(name, earlier);
                }
            }
            self.make_variables(binding, header);
            let made =
                binding.names.iter().filter_map(|&name| self.names.variables.get_in_block(name));
            let made = made.filter(|it| it.register.is_static());
            self.program.keep_variables.extend(made.map(|it| (it.register, it.symbol.name)));
        }
        self.aim([skip], self.here());
    }

    pub(super) fn require_outermost(&mut self, word: &str, header: Span) {
        if !self.names.variables.is_top_level() && !self.errors.in_invalid_statement {
            let error = Diagnostic::error(format!("`{word}` cannot stand inside a block"));
            let hint = "move it out to the top level; its variable can still be used from here";
            self.report(error.at(header, "inside `{ }`").with_hint(hint));
        }
    }

    fn comes_from_outside(&self, variable: &Variable) -> bool {
        self.program.keep_variables.iter().any(|&(register, _)| register == variable.register)
            || self.program.parameter_registers.contains(&variable.register)
    }

    /// A second `let` would wipe out what was kept or set, in every frame.
    pub(super) fn check_remaking(&mut self, name: Span, earlier: Variable) {
        if self.comes_from_outside(&earlier) && self.source(name) != "_" {
            self.made_twice(name, earlier);
        }
    }

    pub(super) fn made_twice(&mut self, name: Span, earlier: Variable) {
        let shown = brief(self.source(name));
        let error = Diagnostic::error(format!("`{shown}` is made twice"))
            .at(name, "the second time")
            .at(earlier.symbol.name, "the first time");
        self.report(error.with_hint(format!("make it once, and change it with `{shown} = …`")));
    }
}
