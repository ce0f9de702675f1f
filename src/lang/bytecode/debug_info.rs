//! Debug information for an instrumented program: its variables, its loops and functions, and the
//! hooks at which it reports to a `Monitor`.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use super::instruction::Register;
use crate::base::span::Span;

/// An index into `DebugInfo::variables`, which are in order of declaration.
pub(crate) type VariableId = usize;
/// An index into `DebugInfo::routines`.
pub(crate) type RoutineId = usize;
/// A scope, as its most recently declared variable. `Variable::outer` leads to the others.
pub(in crate::lang) type Scope = Option<VariableId>;

/// What the debugger and the tracer know of a script's structure.
#[derive(Default)]
pub(crate) struct DebugInfo {
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    /// Every hook, in code order.
    pub(in crate::lang) hooks: Vec<Hook>,
    /// The routine of each of the program's functions.
    pub(in crate::lang) functions: Vec<RoutineId>,
    /// Every use of a variable, call of a function and `point` statement, in code order.
    pub(in crate::lang) uses: Vec<(Span, Use)>,
    /// The span of every statement with its blocks, and of each binding of a `let`.
    pub(in crate::lang) statements: Vec<Span>,
}

/// One declaration of a variable or parameter.
pub(crate) struct Variable {
    pub name: Box<str>,
    pub(in crate::lang) declaration: Span,
    pub(in crate::lang) register: Register,
    /// The scope in which the variable was declared.
    pub(in crate::lang) outer: Scope,
}

/// A loop or a function.
#[derive(Default)]
pub(crate) struct Routine {
    /// The function's name, or `None` for a loop.
    pub name: Option<Box<str>>,
    /// The text before the body.
    pub header: Span,
    pub span: Span,
    /// For a loop, the function that contains it.
    pub owner: Option<RoutineId>,
    /// The parameters, or the variables of a `for`.
    pub parameters: Range<VariableId>,
    /// The variables that are declared directly in a loop's body.
    pub locals: Vec<VariableId>,
    /// One past the last variable that is declared in the routine, at any depth.
    pub variables_end: VariableId,
    /// The scope at the start of the body.
    pub(in crate::lang) scope: Scope,
    /// The routine's part of `DebugInfo::uses`.
    pub(in crate::lang) uses: Range<usize>,
    pub(in crate::lang) effects: OnceLock<Effects>,
}

/// One thing that the code does, from which `Effects` are worked out.
#[derive(Clone, Copy)]
pub(in crate::lang) enum Use {
    Read(VariableId),
    Change(VariableId),
    /// An assignment to an item or a field of a variable.
    Store(VariableId),
    /// A call, with an index into `Program::functions`.
    Call(u32),
    /// A call of the built-in function with this name.
    Builtin(&'static str),
    /// A `point` statement.
    Point,
}

/// What some code might do, itself or through the functions that it calls.
#[derive(Default)]
pub(crate) struct Effects {
    pub reads: BTreeSet<VariableId>,
    pub changes: BTreeSet<VariableId>,
    /// Those of `changes` that are changed other than by assigning to an item or a field.
    pub replaces: BTreeSet<VariableId>,
    pub calls: BTreeSet<RoutineId>,
    pub paints_points: bool,
}

/// A place at which an instrumented program calls `Monitor::on_hook`.
pub(in crate::lang) struct Hook {
    /// The index of the `Op::Hook` instruction.
    pub pc: usize,
    pub kind: HookKind,
    pub scope: Scope,
}

/// The event that a hook reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HookKind {
    /// Something is about to run: a statement, a later test of a loop or `else if`, or the brace
    /// that ends a function.
    Statement,
    LoopStart(RoutineId),
    /// An iteration of a loop begins, with the loop's variables set.
    Iteration(RoutineId),
    /// A loop has ended. This is not reported if `return` ends it.
    LoopEnd(RoutineId),
    /// The variables from this one on may be about to end.
    ScopeEnd(VariableId),
    /// An item or a field of this variable has just been assigned.
    Store(VariableId),
    /// A function has been entered. This is its first hook.
    Call(RoutineId),
    /// A function is about to return. This is its last hook.
    Return,
}

impl Variable {
    /// Returns whether the variable was declared outside any block.
    pub fn is_global(&self) -> bool {
        self.register.is_static()
    }
}

impl DebugInfo {
    /// Returns the variables of a scope, the latest first, and so before any that they shadow.
    pub(in crate::lang) fn chain(&self, scope: Scope) -> impl Iterator<Item = VariableId> {
        std::iter::successors(scope, |&id| self.variables[id].outer)
    }

    /// Returns the variables in scope as an iteration or call begins, the latest first.
    pub fn visible(&self, routine: RoutineId) -> impl Iterator<Item = VariableId> {
        self.chain(self.routines[routine].scope)
    }

    pub fn effects(&self, routine: RoutineId) -> &Effects {
        let routine = &self.routines[routine];
        routine.effects.get_or_init(|| self.effects_of(self.uses[routine.uses.clone()].iter()))
    }

    /// Returns the effects of the names, calls and statements that start in a range of the text.
    pub fn effects_within(&self, bytes: Range<usize>) -> Effects {
        self.effects_of(self.uses.iter().filter(|(span, _)| bytes.contains(&span.range().start)))
    }

    pub fn is_recursive(&self, routine: RoutineId) -> bool {
        self.effects(routine).calls.contains(&routine)
    }

    fn effects_of<'a>(&'a self, uses: impl Iterator<Item = &'a (Span, Use)>) -> Effects {
        let mut effects = Effects::default();
        let mut worklist: Vec<_> = uses.map(|&(_, used)| (used, true)).collect();
        while let Some((used, is_direct)) = worklist.pop() {
            // A function's locals belong to that call alone.
            let is_shared = |id: VariableId| is_direct || self.variables[id].is_global();
            match used {
                Use::Read(id) | Use::Change(id) | Use::Store(id) if !is_shared(id) => {}
                Use::Read(id) => _ = effects.reads.insert(id),
                Use::Store(id) => _ = effects.changes.insert(id),
                Use::Change(id) => {
                    effects.changes.insert(id);
                    effects.replaces.insert(id);
                }
                Use::Builtin(_) => {}
                Use::Point => effects.paints_points = true,
                Use::Call(function) => {
                    let callee = self.functions[function as usize];
                    if effects.calls.insert(callee) {
                        let uses = &self.uses[self.routines[callee].uses.clone()];
                        worklist.extend(uses.iter().map(|&(_, used)| (used, false)));
                    }
                }
            }
        }
        effects
    }
}
