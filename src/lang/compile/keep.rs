//! Compiles `keep`.

use super::namespace::Variable;
use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{Binding, Comparison};
use crate::lang::value::Value;

impl Compiler<'_> {
    /// Compiles `keep` as a `let` that only frame 0 runs. In later frames, the virtual machine has
    /// already filled the registers.
    pub(super) fn keep(&mut self, bindings: &[Binding], header: Span) {
        self.require_top_level("keep", header);
        let (a, b) = (Register::FRAME, self.register_of(Operand::Constant(Value::Number(0.0))));
        let later =
            Op::JumpIfCompare { when: true, comparison: Comparison::Greater, a, b, target: 0 };
        let skip = self.emit(later, header);
        for binding in bindings {
            for &name in &binding.names {
                let earlier =
                    self.names.variables.get_in_block(name).filter(|it| !self.is_keep_or_param(it));
                if let Some(earlier) = earlier.filter(|_| self.source(name) != "_") {
                    self.report_redeclaration(name, earlier);
                }
            }
            self.declare_binding(binding, header);
            let declared =
                binding.names.iter().filter_map(|&name| self.names.variables.get_in_block(name));
            let declared = declared.filter(|it| it.register.is_static());
            self.program.keep_variables.extend(declared.map(|it| (it.register, it.symbol.name)));
        }
        self.patch_jumps([skip], self.next_address());
    }

    pub(super) fn require_top_level(&mut self, word: &str, header: Span) {
        if !self.names.variables.is_top_level() && !self.errors.in_invalid_statement {
            let error = Diagnostic::error(format!("`{word}` cannot stand inside a block"));
            let hint = "move it out to the top level; its variable can still be used from here";
            self.report(error.at(header, "inside `{ }`").with_hint(hint));
        }
    }

    fn is_keep_or_param(&self, variable: &Variable) -> bool {
        self.program.keep_variables.iter().any(|&(register, _)| register == variable.register)
            || self.program.parameter_registers.contains(&variable.register)
    }

    /// Reports a second `let` of a `keep` or `param` variable, which would reset it in every frame.
    pub(super) fn check_redeclaration(&mut self, name: Span, earlier: Variable) {
        if self.is_keep_or_param(&earlier) && self.source(name) != "_" {
            self.report_redeclaration(name, earlier);
        }
    }

    pub(super) fn report_redeclaration(&mut self, name: Span, earlier: Variable) {
        let shown = brief(self.source(name));
        let error = Diagnostic::error(format!("`{shown}` is made twice"))
            .at(name, "the second time")
            .at(earlier.symbol.name, "the first time");
        self.report(error.with_hint(format!("make it once, and change it with `{shown} = …`")));
    }
}
