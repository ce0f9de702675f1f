//! Compiles a statement of any kind, and `assert`.

use super::condition::comparison_in;
use super::{Compiler, Computed};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Expr, Statement, StatementKind};
use crate::lang::syntax::recovery;

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let reported = self.diagnostics.len();
        self.note_statement(statement.span);
        self.mark_statement(statement);
        self.statement_of_kind(&statement.kind, statement);
        let has_failed = self.diagnostics[reported..].iter().any(Diagnostic::is_error);
        if has_failed || matches!(statement.kind, StatementKind::Broken(_)) {
            self.excuse_faulty_use(statement.span);
        }
        if has_failed
            && !matches!(statement.kind, StatementKind::Broken(_) | StatementKind::Use(_))
            && let Some(cause) = recovery::underlying_slip(self.text, statement.header())
        {
            self.diagnostics.truncate(reported);
            self.report(cause);
        } else if !has_failed {
            self.check_commented_divisor(statement);
        }
    }

    fn statement_of_kind(&mut self, kind: &StatementKind, statement: &Statement) {
        let (span, floor) = (statement.span, self.next_local);
        match kind {
            StatementKind::Command(command) => self.command(command, span),
            // Their registers stay taken.
            StatementKind::Let(bindings) => {
                return bindings.iter().for_each(|binding| self.make_variables(binding, span));
            }
            StatementKind::Keep(bindings) => return self.keep(bindings, span),
            StatementKind::Param(param) => self.param(param, span),
            StatementKind::Use(name) => self.use_file(*name, span),
            StatementKind::Assign(assignment) => {
                self.assign(assignment, span);
                for target in assignment.targets.iter().filter(|it| it.path.is_empty()) {
                    self.note_unit(target.name, assignment.operator, &assignment.value);
                }
            }
            StatementKind::If { branches, otherwise } => {
                self.branches(branches, otherwise.as_deref())
            }
            StatementKind::For(each) => self.for_loop(each, span),
            StatementKind::While(parts) => self.while_loop(&parts.0, &parts.1),
            StatementKind::Group(block) => self.group(block),
            StatementKind::Return(value) => self.leave_function(value.as_deref(), span),
            StatementKind::Break => self.leave_turn(true, span),
            StatementKind::Continue => self.leave_turn(false, span),
            StatementKind::Def(definition) => {
                self.scopes.excuse(definition.name);
                let error = Diagnostic::error("a function cannot be defined inside a block")
                    .at(definition.name, "inside `{ }`");
                let hint = "move it out to the top level; it can still be called from here";
                self.report(error.with_hint(hint));
                let outer = std::mem::replace(&mut self.in_mistake, true);
                self.parameters(definition, statement.header());
                self.block(&definition.body);
                self.leave_scope();
                self.in_mistake = outer;
            }
            StatementKind::Broken(broken) => {
                self.excuse_names(&broken.words);
                let outer = (self.in_mistake, self.is_muted);
                (self.in_mistake, self.is_muted) = (true, true);
                broken
                    .attempt
                    .iter()
                    .for_each(|attempt| self.statement_of_kind(attempt, statement));
                broken.blocks.iter().for_each(|block| self.block(block));
                (self.in_mistake, self.is_muted) = outer;
                // After `def f():`, what follows was meant to be inside.
                let mut blocks = broken.attempt.iter().flat_map(StatementKind::blocks);
                self.in_mistake |= blocks.any(|block| block.span.range().is_empty());
            }
        }
        self.next_local = floor;
    }

    pub(super) fn assert(&mut self, condition: &Expr, message: Option<&Expr>) {
        let first = self.next_local;
        let (passes, sides) = match comparison_in(condition) {
            // The two sides are kept, to show them if it fails.
            Some((left, comparison, right)) => {
                let [a, b] = [left, right].map(|side| {
                    let register = Register::local(self.reserve(1));
                    self.expression_into(side, register);
                    register
                });
                let jump = Op::JumpIfCompare { when: true, comparison, a, b, target: 0 };
                (vec![self.emit(jump, condition.span)], vec![Computed::At(a), Computed::At(b)])
            }
            None => (self.jump_when(true, condition), Vec::new()),
        };
        let (end, compared) = (self.next_local, self.register_list(sides));
        let message = message.map(|message| self.in_register(message));
        self.emit(Op::FailAssertion { message, compared }, condition.span);
        self.aim(passes, self.here());
        self.emit(Op::Release { first, end }, condition.span);
    }
}
