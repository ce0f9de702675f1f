//! Emits the hooks at which a debugger or tracer regains control, and builds the `DebugInfo`.
//! Unless the script is being instrumented, every method here does nothing.

use std::collections::HashMap;

use super::Compiler;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{
    DebugInfo, Hook, HookKind, Routine, RoutineId, Scope, Use, Variable, VariableId,
};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::syntax::ast::{Block, Statement, StatementKind};
use crate::lang::vocabulary::{STATEMENTS, Verb};

#[derive(Default)]
pub(super) struct DebugInfoBuilder {
    pub debug_info: DebugInfo,
    /// The id of each variable, by the name in its declaration.
    ids: HashMap<Span, VariableId>,
    pub scope: Scope,
    /// The routines that are being compiled, from the outermost in.
    open: Vec<RoutineId>,
    /// The latest statement, ready to become a routine if it is a loop or a function.
    latest: Routine,
}

impl DebugInfoBuilder {
    fn begin(&mut self, header: Span, span: Span) {
        let variables = self.debug_info.variables.len();
        let uses = self.debug_info.uses.len();
        self.latest = Routine {
            header,
            span,
            parameters: variables..variables,
            uses: uses..uses,
            ..Routine::default()
        };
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

    /// Records that the innermost routine has all of its parameters.
    fn enter_body(&mut self) -> Option<RoutineId> {
        let id = *self.open.last()?;
        let routine = &mut self.debug_info.routines[id];
        routine.parameters.end = self.debug_info.variables.len();
        routine.scope = self.scope;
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
    pub(super) fn emit_hook(&mut self, kind: HookKind, span: Span) {
        let Some(DebugInfoBuilder { debug_info, scope, .. }) = &mut self.debug else { return };
        let hook = debug_info.hooks.len() as u32;
        debug_info.hooks.push(Hook { pc: self.program.code.len(), kind, scope: *scope });
        self.emit(Op::Hook { hook }, span);
    }

    fn emit_hook_with(
        &mut self,
        span: Span,
        kind: impl FnOnce(&mut DebugInfoBuilder) -> Option<HookKind>,
    ) {
        if let Some(kind) = self.debug.as_mut().and_then(kind) {
            self.emit_hook(kind, span);
        }
    }

    #[inline]
    pub(super) fn hook_statement(&mut self, statement: &Statement) {
        if let Some(debug) = &mut self.debug {
            let header = statement.header();
            debug.begin(header, statement.span);
            debug.debug_info.statements.push(statement.span);
            if let StatementKind::Let(bindings) = &statement.kind {
                let spans =
                    bindings.iter().filter_map(|it| Some(it.names.first()?.to(it.value.span)));
                debug.debug_info.statements.extend(spans);
            }
            self.emit_hook(HookKind::Statement, header);
        }
    }

    /// Opens a loop's routine. Call it before compiling any statement in the loop.
    pub(super) fn hook_loop_start(&mut self, span: Span) {
        self.emit_hook_with(span, |debug| Some(HookKind::LoopStart(debug.open(None))));
    }

    pub(super) fn hook_iteration(&mut self, span: Span) {
        self.emit_hook_with(span, |debug| debug.enter_body().map(HookKind::Iteration));
    }

    pub(super) fn hook_loop_test(&mut self) {
        let header = |it: &DebugInfoBuilder| Some(it.debug_info.routines[*it.open.last()?].header);
        if let Some(header) = self.debug.as_ref().and_then(header) {
            self.emit_hook(HookKind::Statement, header);
        }
    }

    pub(super) fn hook_loop_end(&mut self, span: Span) {
        self.emit_hook_with(span, |debug| debug.close().map(HookKind::LoopEnd));
    }

    /// Opens a function's routine. Call it before the parameters are declared, and `hook_call`
    /// after.
    pub(super) fn open_function(&mut self, name: Span, header: Span, body: &Block) {
        let name = self.source(name);
        if let Some(debug) = &mut self.debug {
            debug.begin(header, header.to(body.span));
            let id = debug.open(Some(name));
            debug.debug_info.functions.push(id);
        }
    }

    pub(super) fn hook_call(&mut self, span: Span) {
        self.emit_hook_with(span, |debug| debug.enter_body().map(HookKind::Call));
    }

    pub(super) fn close_function(&mut self, body: &Block) {
        self.emit_hook(
            HookKind::Statement,
            Span { start: body.span.end.saturating_sub(1), ..body.span },
        );
        self.debug.as_mut().and_then(DebugInfoBuilder::close);
    }

    /// Emits the hook that must follow an assignment to a part of the variable `name`.
    pub(super) fn hook_store(&mut self, name: Span, span: Span) {
        let declaration = self.names.variables.get(name).map(|it| it.symbol.name);
        self.emit_hook_with(span, |debug| Some(HookKind::Store(*debug.ids.get(&declaration?)?)));
    }

    /// Emits a hook that shows a block's variables while they still have their last values.
    pub(super) fn hook_scope_end(&mut self, block: &Block) {
        let count = self.names.variables.count_in_block();
        self.emit_hook_with(block.span, |DebugInfoBuilder { debug_info, scope, open, .. }| {
            let mut declared: Vec<_> = debug_info.chain(*scope).take(count).collect();
            declared.reverse();
            let first = *declared.first()?;
            let routine = &mut debug_info.routines[*open.last()?];
            if routine.span.end == block.span.end {
                routine.locals = declared;
            }
            Some(HookKind::ScopeEnd(first))
        });
    }

    /// Closes the innermost block's scope.
    pub(super) fn leave_scope(&mut self) {
        if let Some(DebugInfoBuilder { debug_info, scope, .. }) = &mut self.debug {
            *scope = debug_info.chain(*scope).nth(self.names.variables.count_in_block());
        }
        self.names.leave_block();
    }

    pub(super) fn record_variable(&mut self, name: Span, register: Register) {
        let text = self.source(name);
        if let Some(DebugInfoBuilder { debug_info, ids, scope, .. }) = &mut self.debug {
            let id = debug_info.variables.len();
            debug_info.variables.push(Variable {
                name: text.into(),
                declaration: name,
                register,
                outer: scope.replace(id),
            });
            ids.insert(name, id);
        }
    }

    /// Records a read or change of the variable that is declared at `declaration`.
    #[inline]
    pub(super) fn record_use(
        &mut self,
        name: Span,
        declaration: Span,
        kind: fn(VariableId) -> Use,
    ) {
        if let Some(DebugInfoBuilder { debug_info, ids, .. }) = &mut self.debug
            && let Some(&id) = ids.get(&declaration)
        {
            debug_info.uses.push((name, kind(id)));
        }
    }

    /// Records a call of a built-in function, which may be folded and so leave no instruction.
    pub(super) fn record_builtin_call(&mut self, name: &'static str, span: Span) {
        if let Some(debug) = &mut self.debug {
            debug.debug_info.uses.push((span, Use::Builtin(name)));
        }
    }

    /// Records an instruction that calls a function or draws a point.
    #[inline]
    pub(super) fn record_instruction(&mut self, op: Op, span: Span) {
        let Some(debug) = &mut self.debug else { return };
        let used = match op {
            Op::Call { function, .. } => Use::Call(function),
            Op::Command { statement, .. }
                if STATEMENTS[usize::from(statement)].verb == Verb::Point =>
            {
                Use::Point
            }
            _ => return,
        };
        debug.debug_info.uses.push((span, used));
    }
}
