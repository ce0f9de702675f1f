//! Compiles blocks, `if`, loops, `break`, `continue` and `return`.

use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::{LIST_STATE, Op, RANGE_STATE, Register};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::symbols::{Symbol, SymbolKind};
use crate::lang::syntax::ast::{Block, Expr, ExprKind, ForLoop, StatementKind};
use crate::lang::value::Value;
use crate::lang::vm::loops;
use crate::lang::vocabulary::{Effect, STATEMENTS};

/// A loop that is being compiled.
#[derive(Default)]
pub(super) struct Loop {
    breaks: Vec<usize>,
    continues: Vec<usize>,
    /// How many groups were open outside the loop.
    groups: u32,
    /// The first register of the loop's body.
    first: u32,
}

impl Compiler<'_> {
    pub(super) fn block(&mut self, block: &Block) {
        let first = self.function.next_local;
        self.names.variables.enter_block();
        let was_muted = std::mem::replace(&mut self.errors.is_muted, false);
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.errors.is_muted = was_muted;
        self.hook_scope_end(block);
        self.leave_scope();
        if self.has_list_from(first) {
            self.emit(Op::Release { first, end: self.function.next_local }, block.span);
        }
        self.forget_lists_from(first);
        self.function.next_local = first;
    }

    pub(super) fn branches(&mut self, branches: &[(Expr, Block)], otherwise: Option<&Block>) {
        let mut done = Vec::new();
        for (position, (condition, block)) in branches.iter().enumerate() {
            if position > 0 {
                self.emit_hook(HookKind::Statement, condition.span);
            }
            let skips = self.jump_when(false, condition);
            self.block(block);
            if position + 1 < branches.len() || otherwise.is_some() {
                done.push(self.emit(Op::Jump { target: 0 }, condition.span));
            }
            self.patch_jumps(skips, self.next_address());
        }
        otherwise.into_iter().for_each(|block| self.block(block));
        self.patch_jumps(done, self.next_address());
    }

    pub(super) fn group(&mut self, block: &Block) {
        self.emit(Op::BeginGroup, block.span);
        self.function.open_groups += 1;
        self.block(block);
        self.function.open_groups -= 1;
        self.emit(Op::EndGroup, block.span);
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Block) {
        self.emit_loop(self.function.next_local, body, condition.span, |compiler, top| {
            let again = compiler.jump_when(true, condition);
            compiler.patch_jumps(again, top);
        });
    }

    pub(super) fn for_loop(&mut self, for_loop: &ForLoop, statement: Span) {
        let ForLoop { names, first, last, step, body } = for_loop;
        let header = statement.to(step.as_ref().or(last.as_ref()).unwrap_or(first).span);
        let size = if last.is_some() { RANGE_STATE } else { LIST_STATE };
        let state = self.allocate_locals(size - 1 + names.len() as u32);
        self.check_loop_names(for_loop);
        if let Some(last) = last {
            self.loop_value(first, state, loops::range_bound);
            self.loop_value(last, state + 1, loops::range_bound);
            let one = Expr { span: header, kind: ExprKind::Number(1.0) };
            self.loop_value(step.as_ref().unwrap_or(&one), state + 2, loops::range_step);
            self.emit(Op::StartRange { state }, header);
        } else {
            self.loop_value(first, state, loops::check_list);
            self.emit(Op::StartList { state }, first.span);
        }
        self.names.variables.enter_block();
        for (&name, register) in names.iter().zip(state + size - 1..) {
            let symbol = Symbol { kind: SymbolKind::LoopVariable, name, header };
            self.declare(symbol, Register::local(register));
        }
        // A counting loop's own registers hold only numbers.
        let first_released = if last.is_some() { self.function.next_local } else { state };
        self.emit_loop(first_released, body, header, |compiler, target| {
            let next = if last.is_some() {
                Op::NextInRange { state, target }
            } else {
                Op::NextInList { state, names: names.len() as u32, target }
            };
            compiler.emit(next, header);
        });
        self.leave_scope();
        self.forget_lists_from(state);
        self.function.next_local = state;
    }

    /// Puts a value of a loop's header in its register, checking it now if it is known.
    fn loop_value<T>(&mut self, expr: &Expr, register: u32, check: fn(&Value) -> Result<T, Fault>) {
        let first_free = self.function.next_local;
        let to = Register::local(register);
        let operand = self.expression_for(expr, Some(to));
        if let Operand::Constant(value) = &operand
            && let Err(fault) = check(value)
        {
            self.report(fault.at(expr.span));
        }
        self.move_to(to, operand, expr.span);
        self.function.next_local = first_free;
    }

    fn check_loop_names(&mut self, for_loop: &ForLoop) {
        self.check_distinct(&for_loop.names);
        if let (Some(&second), Some(_)) = (for_loop.names.get(1), &for_loop.last) {
            let error =
                Diagnostic::error("a counting loop has one variable").at(second, "one too many");
            self.report(error.with_hint("for every pair of numbers, put one loop inside another"));
        }
    }

    /// Emits a loop with its test at the bottom, so that each iteration takes one jump. The
    /// registers from `first` on are released after it.
    fn emit_loop(
        &mut self,
        first: u32,
        body: &Block,
        header: Span,
        test: impl FnOnce(&mut Self, u32),
    ) {
        self.hook_loop_start(header);
        let entry = self.emit(Op::Jump { target: 0 }, header);
        let top = self.next_address();
        let outer_max =
            std::mem::replace(&mut self.function.max_variables, self.function.next_local);
        self.function.loops.push(Loop {
            groups: self.function.open_groups,
            first: self.function.next_local,
            ..Loop::default()
        });
        self.hook_iteration(header);
        self.block(body);
        let Loop { breaks, continues, .. } = self.function.loops.pop().unwrap_or_default();
        self.patch_jumps(continues, self.next_address());
        self.hook_loop_test();
        self.patch_jumps([entry], self.next_address());
        test(self, top);
        self.patch_jumps(breaks, self.next_address());
        self.hook_loop_end(header);
        if first < self.function.max_variables {
            self.emit(Op::Release { first, end: self.function.max_variables }, header);
        }
        self.function.max_variables = self.function.max_variables.max(outer_max);
    }

    pub(super) fn break_or_continue(&mut self, is_break: bool, span: Span) {
        let Some(&Loop { groups, first, .. }) = self.function.loops.last() else {
            let word = if is_break { "break" } else { "continue" };
            let hint = "it belongs inside `for` or `while`; `return` ends a function";
            return self.misplaced(word, "a loop", span, hint);
        };
        self.emit_hook(HookKind::ScopeEnd(0), span);
        self.end_groups(groups, span);
        if !is_break && self.has_list_from(first) {
            self.emit(Op::Release { first, end: self.function.next_local }, span);
        }
        let jump = self.emit(Op::Jump { target: 0 }, span);
        if let Some(innermost) = self.function.loops.last_mut() {
            if is_break { &mut innermost.breaks } else { &mut innermost.continues }.push(jump);
        }
    }

    pub(super) fn emit_return(&mut self, value: Option<&Expr>, span: Span) {
        if !self.function.is_def {
            value.into_iter().for_each(|value| self.skip(value.span, [value]));
            let hint = "it belongs inside `def`; `break` leaves a loop";
            return self.misplaced("return", "a function", span, hint);
        }
        let value = value.map(|value| self.return_operand(value));
        self.emit_hook(HookKind::Return, span);
        self.end_groups(0, span);
        self.emit(Op::Return { value }, span);
    }

    fn end_groups(&mut self, leaving_open: u32, span: Span) {
        for _ in leaving_open..self.function.open_groups {
            self.emit(Op::EndGroup, span);
        }
    }

    /// Reports a `break`, `continue` or `return` that has nothing to leave.
    fn misplaced(&mut self, word: &str, place: &str, span: Span, hint: &str) {
        if !self.errors.in_invalid_statement {
            let error = Diagnostic::error(format!("this `{word}` is not inside {place}"));
            self.report(error.at(span, "nothing to leave").with_hint(hint));
        }
    }
}

/// Returns whether a block changes the style, transform or clip beyond its end.
pub(super) fn sets_style(block: &Block) -> bool {
    block.statements.iter().any(|statement| match &statement.kind {
        StatementKind::Command(command) => command.spec_index.is_some_and(|index| {
            matches!(
                STATEMENTS[usize::from(index)].verb.effect(),
                Effect::Style | Effect::Transform
            )
        }),
        StatementKind::If { .. } | StatementKind::For(_) | StatementKind::While(_) => {
            statement.kind.blocks().into_iter().any(sets_style)
        }
        _ => false,
    })
}
