//! Compiles `def`.

use super::Compiler;
use super::control::{Loop, sets_style};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::bytecode::program::Function;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::symbols::{Symbol, SymbolKind};
use crate::lang::syntax::ast::{Definition, Statement};

/// The state of the function that is being compiled. The top level counts as one.
#[derive(Default)]
pub(super) struct FunctionState {
    /// False for the top level.
    pub is_def: bool,
    /// The first free local register.
    pub next_local: u32,
    /// The most local registers that have been in use at once.
    pub max_locals: u32,
    /// How many local registers, from the first, have ever held a variable.
    pub max_variables: u32,
    /// The enclosing loops, from the outermost in.
    pub loops: Vec<Loop>,
    /// How many groups are open, the function's own included.
    pub open_groups: u32,
}

impl Compiler<'_> {
    /// Compiles the functions that are defined among `statements`.
    pub(super) fn functions(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Some(definition) = statement.definition() {
                let function = self.definition(definition, statement.header());
                self.program.functions.push(function);
            }
        }
    }

    fn definition(&mut self, definition: &Definition, header: Span) -> Function {
        self.function = FunctionState { is_def: true, ..FunctionState::default() };
        self.forget_lists_from(0);
        let entry = self.next_address();
        self.open_function(definition.name, header, &definition.body);
        self.declare_parameters(definition, header);
        self.hook_call(header);
        // A call ends the styles set inside it. Most functions set none, and need no group.
        if sets_style(&definition.body) {
            self.function.open_groups = 1;
            self.emit(Op::BeginGroup, definition.name);
        }
        definition.body.statements.iter().for_each(|statement| self.statement(statement));
        self.close_function(&definition.body);
        self.emit_return(None, definition.name);
        self.leave_scope();
        Function {
            name: definition.name,
            entry,
            parameters: definition.parameters.len() as u32,
            variables: self.function.max_variables,
            registers: self.function.max_locals,
        }
    }

    /// Opens a function's scope, and declares its parameters there.
    pub(super) fn declare_parameters(&mut self, definition: &Definition, header: Span) {
        self.names.variables.enter_block();
        for &name in &definition.parameters {
            let register = Register::local(self.allocate_locals(1));
            if self.names.variables.get_in_block(name).is_some() {
                let error = Diagnostic::error("two parameters have the same name");
                self.report(error.at(name, "the second").with_hint("give each its own name"));
            }
            self.declare(Symbol { kind: SymbolKind::Parameter, name, header }, register);
        }
    }
}
