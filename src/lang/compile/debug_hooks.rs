//! Puts marks among the instructions, and builds their `DebugInfo`. In an ordinary compilation there
//! is no `Marker`, and all of this does nothing.

use std::collections::HashMap;

use super::Compiler;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{
    DebugInfo, Hook, HookKind, Routine, RoutineId, Scope, Use, Variable, VariableId,
};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::syntax::ast::{Block, Statement};
use crate::lang::vocabulary::{STATEMENTS, Verb};

#[derive(Default)]
pub(super) struct Marker {
    pub debug_info: DebugInfo,
    /// By the name that made each.
    ids: HashMap<Span, VariableId>,
    pub scope: Scope,
    /// The routines that are being compiled, from the outermost in.
    open: Vec<RoutineId>,
    /// The latest statement, as the routine that it would be.
    latest: Routine,
}

impl Marker {
    fn begin(&mut self, header: Span, span: Span) {
        let (variables, uses) = (self.debug_info.variables.len(), self.debug_info.uses.len());
        let (parameters, uses) = (variables..variables, uses..uses);
        self.latest = Routine { header, span, parameters, uses, ..Routine::default() };
    }

    fn open(&mut self, name: Option<&str>) -> RoutineId {
        let routines = &mut self.debug_info.routines;
        let owner = self.open.first().copied().filter(|&id| routines[id].name.is_some());
        routines.push(Routine {
            name: name.map(Box::from),
            owner,
            ..std::mem::take(&mut self.latest)
        });
        self.open.push(routines.len() - 1);
        routines.len() - 1
    }

    /// Notes that the innermost routine has all of its parameters.
    fn enter_body(&mut self) -> Option<RoutineId> {
        let id = *self.open.last()?;
        let routine = &mut self.debug_info.routines[id];
        (routine.parameters.end, routine.scope) = (self.debug_info.variables.len(), self.scope);
        Some(id)
    }

    fn close(&mut self) -> Option<RoutineId> {
        let id = self.open.pop()?;
        let routine = &mut self.debug_info.routines[id];
        routine.uses.end = self.debug_info.uses.len();
        routine.variables_end = self.debug_info.variables.len();
        Some(id)
    }
}

impl Compiler<'_> {
    pub(super) fn mark(&mut self, kind: HookKind, span: Span) {
        let Some(Marker { debug_info, scope, .. }) = &mut self.marker else { return };
        let hook = debug_info.hooks.len() as u32;
        debug_info.hooks.push(Hook { at: self.program.code.len(), kind, scope: *scope });
        self.emit(Op::Hook { hook }, span);
    }

    fn mark_with(&mut self, span: Span, kind: impl FnOnce(&mut Marker) -> Option<HookKind>) {
        if let Some(kind) = self.marker.as_mut().and_then(kind) {
            self.mark(kind, span);
        }
    }

    #[inline]
    pub(super) fn mark_statement(&mut self, statement: &Statement) {
        if let Some(marker) = &mut self.marker {
            let header = statement.header();
            marker.begin(header, statement.span);
            self.mark(HookKind::Statement, header);
        }
    }

    /// Call this before compiling any statement in the loop.
    pub(super) fn mark_loop(&mut self, span: Span) {
        self.mark_with(span, |marker| Some(HookKind::LoopStart(marker.open(None))));
    }

    pub(super) fn mark_turn(&mut self, span: Span) {
        self.mark_with(span, |marker| marker.enter_body().map(HookKind::Iteration));
    }

    pub(super) fn mark_next_test(&mut self) {
        let header = |it: &Marker| Some(it.debug_info.routines[*it.open.last()?].header);
        if let Some(header) = self.marker.as_ref().and_then(header) {
            self.mark(HookKind::Statement, header);
        }
    }

    pub(super) fn mark_loop_end(&mut self, span: Span) {
        self.mark_with(span, |marker| marker.close().map(HookKind::LoopEnd));
    }

    /// Call this before the parameters are made, and `mark_call` after.
    pub(super) fn open_function(&mut self, name: Span, header: Span, body: &Block) {
        let name = self.source(name);
        if let Some(marker) = &mut self.marker {
            marker.begin(header, header.to(body.span));
            let id = marker.open(Some(name));
            marker.debug_info.functions.push(id);
        }
    }

    pub(super) fn mark_call(&mut self, span: Span) {
        self.mark_with(span, |marker| marker.enter_body().map(HookKind::Call));
    }

    pub(super) fn close_function(&mut self, body: &Block) {
        self.mark(
            HookKind::Statement,
            Span { start: body.span.end.saturating_sub(1), ..body.span },
        );
        self.marker.as_mut().and_then(Marker::close);
    }

    /// Reports the last values of the variables that a block has made, while they still have them.
    pub(super) fn mark_block_end(&mut self, block: &Block) {
        let count = self.names.variables.count_in_block();
        self.mark_with(block.span, |Marker { debug_info, scope, open, .. }| {
            let mut made: Vec<_> = debug_info.chain(*scope).take(count).collect();
            made.reverse();
            let first = *made.first()?;
            let routine = &mut debug_info.routines[*open.last()?];
            if routine.span.end == block.span.end {
                routine.locals = made;
            }
            Some(HookKind::ScopeEnd(first))
        });
    }

    /// Ends the innermost block's variables.
    pub(super) fn leave_scope(&mut self) {
        if let Some(Marker { debug_info, scope, .. }) = &mut self.marker {
            *scope = debug_info.chain(*scope).nth(self.names.variables.count_in_block());
        }
        self.names.leave_block();
    }

    pub(super) fn note_variable(&mut self, name: Span, register: Register) {
        let text = self.source(name);
        if let Some(Marker { debug_info, ids, scope, .. }) = &mut self.marker {
            let id = debug_info.variables.len();
            debug_info.variables.push(Variable {
                name: text.into(),
                register,
                outer: scope.replace(id),
            });
            ids.insert(name, id);
        }
    }

    /// `made_by` is the name in the variable's `let`.
    #[inline]
    pub(super) fn note_use(&mut self, name: Span, made_by: Span, kind: fn(VariableId) -> Use) {
        if let Some(Marker { debug_info, ids, .. }) = &mut self.marker {
            debug_info.uses.extend(ids.get(&made_by).map(|&id| (name, kind(id))));
        }
    }

    #[inline]
    pub(super) fn note_instruction(&mut self, op: Op, span: Span) {
        let Some(marker) = &mut self.marker else { return };
        let used = match op {
            Op::Call { function, .. } => Use::Call(function),
            Op::Command { statement, .. }
                if STATEMENTS[usize::from(statement)].verb == Verb::Point =>
            {
                Use::Point
            }
            _ => return,
        };
        marker.debug_info.uses.push((span, used));
    }
}
