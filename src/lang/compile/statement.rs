//! Compiles a statement of any kind, and `assert`.

use super::{Compiler, Operand};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Expr, Statement, StatementKind};
use crate::lang::syntax::recovery;

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let reported = self.errors.list.len();
        self.index_visible_names(statement.span);
        self.hook_statement(statement);
        self.statement_of_kind(&statement.kind, statement);
        let has_failed = self.errors.list.len() > reported;
        if has_failed {
            self.annotations.failed.insert(statement.span);
        }
        if has_failed || matches!(statement.kind, StatementKind::Invalid(_)) {
            self.record_failed_use(statement.span);
        }
        if has_failed
            && !matches!(statement.kind, StatementKind::Invalid(_) | StatementKind::Use(_))
            && let Some(cause) = recovery::root_cause(self.text, statement.header())
        {
            self.errors.list.truncate(reported);
            self.report(cause);
            self.annotations.misparsed.insert(statement.span);
        }
    }

    fn statement_of_kind(&mut self, kind: &StatementKind, statement: &Statement) {
        let span = statement.span;
        let first_free = self.function.next_local;
        match kind {
            StatementKind::Command(command) => self.command(command, span),
            // Their registers stay taken.
            StatementKind::Let(bindings) => {
                return bindings.iter().for_each(|binding| self.declare_binding(binding, span));
            }
            StatementKind::Keep(bindings) => return self.keep(bindings, span),
            StatementKind::Param(param) => self.param(param, span),
            StatementKind::Use(name) => self.use_file(*name, span),
            StatementKind::Assign(assignment) => self.assign(assignment, span),
            StatementKind::If { branches, otherwise } => {
                self.branches(branches, otherwise.as_deref())
            }
            StatementKind::For(for_loop) => self.for_loop(for_loop, span),
            StatementKind::While(while_loop) => {
                self.while_loop(&while_loop.condition, &while_loop.body)
            }
            StatementKind::Group(block) => self.group(block),
            StatementKind::Return(value) => self.emit_return(value.as_deref(), span),
            StatementKind::Break => self.break_or_continue(true, span),
            StatementKind::Continue => self.break_or_continue(false, span),
            StatementKind::Def(definition) => {
                self.names.suppress(definition.name);
                let error = Diagnostic::error("a function cannot be defined inside a block")
                    .at(definition.name, "inside `{ }`");
                let hint = "move it out to the top level; it can still be called from here";
                self.report(error.with_hint(hint));
                let was_invalid = std::mem::replace(&mut self.errors.in_invalid_statement, true);
                self.declare_parameters(definition, statement.header());
                self.block(&definition.body);
                self.leave_scope();
                self.errors.in_invalid_statement = was_invalid;
            }
            StatementKind::Invalid(invalid) => {
                self.suppress_names(&invalid.words);
                let was_invalid = std::mem::replace(&mut self.errors.in_invalid_statement, true);
                let was_muted = std::mem::replace(&mut self.errors.is_muted, true);
                invalid
                    .partial
                    .iter()
                    .for_each(|partial| self.statement_of_kind(partial, statement));
                invalid.blocks.iter().for_each(|block| self.block(block));
                self.errors.in_invalid_statement = was_invalid;
                self.errors.is_muted = was_muted;
                // After `def f():`, what follows was meant to be inside.
                let mut blocks = invalid.partial.iter().flat_map(StatementKind::blocks);
                self.errors.in_invalid_statement |=
                    blocks.any(|block| block.span.range().is_empty());
            }
        }
        self.function.next_local = first_free;
    }

    pub(super) fn assert(&mut self, condition: &Expr, message: Option<&Expr>) {
        let first = self.function.next_local;
        let (passes, sides) = match condition.as_comparison() {
            // The two sides are kept, to show them if it fails.
            Some((left, comparison, right)) => {
                let [a, b] = [left, right].map(|side| {
                    let register = Register::local(self.allocate_locals(1));
                    self.expression_into(side, register);
                    register
                });
                let jump = Op::JumpIfCompare { when: true, comparison, a, b, target: 0 };
                (
                    vec![self.emit(jump, condition.span)],
                    vec![Operand::Register(a), Operand::Register(b)],
                )
            }
            None => (self.jump_when(true, condition), Vec::new()),
        };
        let end = self.function.next_local;
        let compared = self.register_list(sides);
        let message = message.map(|message| self.expression_in_register(message));
        self.emit(Op::FailAssertion { message, compared }, condition.span);
        self.patch_jumps(passes, self.next_address());
        self.emit(Op::Release { first, end }, condition.span);
    }
}
