//! What a marked program knows of its script: the variables, the loops and functions, and the
//! places at which it reports to a watcher.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use super::instruction::Register;
use crate::base::span::Span;

/// An index into `DebugInfo::variables`, which are in the order of their making.
pub(crate) type VariableId = usize;
/// An index into `DebugInfo::routines`.
pub(crate) type RoutineId = usize;
/// The latest variable that can be seen, which leads to the others.
pub(in crate::lang) type Scope = Option<VariableId>;

#[derive(Default)]
pub(crate) struct DebugInfo {
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    /// In the order of the code.
    pub(in crate::lang) hooks: Vec<Hook>,
    /// The routine of each of the program's functions.
    pub(in crate::lang) functions: Vec<RoutineId>,
    /// In the order of the code.
    pub(in crate::lang) uses: Vec<(Span, Use)>,
}

pub(crate) struct Variable {
    pub name: Box<str>,
    pub(in crate::lang) register: Register,
    pub(in crate::lang) outer: Scope,
}

/// A loop or a function.
#[derive(Default)]
pub(crate) struct Routine {
    /// `None` for a loop.
    pub name: Option<Box<str>>,
    /// The part before the body.
    pub header: Span,
    pub span: Span,
    /// The function that holds a loop.
    pub owner: Option<RoutineId>,
    /// The parameters, or the variables of a `for`.
    pub parameters: Range<VariableId>,
    /// The variables that are made directly in a loop's body.
    pub locals: Vec<VariableId>,
    /// The end of all that are made in it, at any depth.
    pub variables_end: VariableId,
    pub(in crate::lang) scope: Scope,
    pub(in crate::lang) uses: Range<usize>,
    pub(in crate::lang) effects: OnceLock<Effects>,
}

#[derive(Clone, Copy)]
pub(in crate::lang) enum Use {
    Read(VariableId),
    Change(VariableId),
    /// With an index into the program's functions.
    Call(u32),
    Point,
}

/// What some code might do, itself or through the functions that it calls.
#[derive(Default)]
pub(crate) struct Effects {
    pub reads: BTreeSet<VariableId>,
    pub changes: BTreeSet<VariableId>,
    pub calls: BTreeSet<RoutineId>,
    pub paints_points: bool,
}

pub(in crate::lang) struct Hook {
    /// The index of its instruction.
    pub at: usize,
    pub kind: HookKind,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HookKind {
    /// Something is about to run: a statement, a later test of a loop or `else if`, or the brace
    /// that ends a function.
    Statement,
    LoopStart(RoutineId),
    /// A turn of a loop begins, with its own variables set.
    Iteration(RoutineId),
    /// Not reported if `return` ends the loop.
    LoopEnd(RoutineId),
    /// The variables from this one on may be about to end.
    ScopeEnd(VariableId),
    /// The first mark inside the function.
    Call(RoutineId),
    /// The last.
    Return,
}

impl Variable {
    /// Whether it was made outside any block.
    pub fn is_global(&self) -> bool {
        self.register.is_static()
    }
}

impl DebugInfo {
    /// The variables of a scope, the latest first, and so before any that they hide.
    pub(in crate::lang) fn chain(&self, scope: Scope) -> impl Iterator<Item = VariableId> {
        std::iter::successors(scope, |&id| self.variables[id].outer)
    }

    /// The variables that exist as a turn or call begins, the latest first.
    pub fn visible(&self, routine: RoutineId) -> impl Iterator<Item = VariableId> {
        self.chain(self.routines[routine].scope)
    }

    pub fn effects(&self, routine: RoutineId) -> &Effects {
        let routine = &self.routines[routine];
        routine.effects.get_or_init(|| self.effects_of(self.uses[routine.uses.clone()].iter()))
    }

    /// The effects of the names, calls and statements that start in a range of the text.
    pub fn effects_within(&self, bytes: Range<usize>) -> Effects {
        self.effects_of(self.uses.iter().filter(|(span, _)| bytes.contains(&span.range().start)))
    }

    pub fn is_recursive(&self, routine: RoutineId) -> bool {
        self.effects(routine).calls.contains(&routine)
    }

    fn effects_of<'a>(&'a self, uses: impl Iterator<Item = &'a (Span, Use)>) -> Effects {
        let mut effects = Effects::default();
        let mut waiting: Vec<_> = uses.map(|&(_, used)| (used, true)).collect();
        while let Some((used, is_direct)) = waiting.pop() {
            // A function's locals belong to that call alone.
            let is_shared = |id: VariableId| is_direct || self.variables[id].is_global();
            match used {
                Use::Read(id) => effects.reads.extend(is_shared(id).then_some(id)),
                Use::Change(id) => effects.changes.extend(is_shared(id).then_some(id)),
                Use::Point => effects.paints_points = true,
                Use::Call(function) => {
                    let callee = self.functions[function as usize];
                    if effects.calls.insert(callee) {
                        let uses = &self.uses[self.routines[callee].uses.clone()];
                        waiting.extend(uses.iter().map(|&(_, used)| (used, false)));
                    }
                }
            }
        }
        effects
    }
}
