//! The state of a stopped script, as a debugger shows it: its line, calls, variables and loops.

use std::collections::HashSet;
use std::ops::Range;

use crate::lang::bytecode::debug_info::VariableId;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::lang::value::ValueRef;
use crate::lang::vm::monitor::State;
use crate::trace::layout::{self, Block};
use crate::trace::table::{Row, Table};
use crate::trace::value::Value;

/// Of a deep recursion, only the innermost calls and the outermost are kept.
const MAX_CALLS: usize = 32;
const MAX_VARIABLES: usize = 200;

/// A stopped script's current statement, calls, variables and loops, at a
/// [`Moment`](super::stepper::Moment).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScriptState {
    /// What is happening to the statement.
    pub phase: Phase,
    /// The statement's bytes without any block, as [`Source::locate`](crate::Source::locate) takes them.
    pub range: Range<usize>,
    /// How many statements have been begun, this one included. A loop's test counts each time.
    pub step: u64,
    /// How many statements the frame runs in all.
    pub steps: u64,
    /// The calls in progress, the innermost first. Of more than 32, those next to the outermost
    /// are left out.
    pub calls: Vec<Call>,
    /// The latest 200 variables that the statement can see, oldest first. One that is too long to
    /// show is followed by its items that have just been assigned, with names such as `depths[7]`.
    pub variables: Vec<Variable>,
    /// How many older variables are left out.
    pub omitted_variables: usize,
    /// The two innermost loops that are running, the inner one last. If none is running, the loop
    /// that ended last, until its function is called again.
    pub loops: Vec<Turns>,
}

/// What is happening to a [`ScriptState`]'s statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The statement runs next.
    Before,
    /// The statement is drawing a shape.
    Drawing,
    /// The statement has failed.
    Failed,
    /// The script has ended, so there is no current statement.
    Finished,
}

/// A call in progress.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The call as text, such as `plot(3, 4)`. A parameter that the function assigns to may have
    /// lost its argument, so it is only named, as in `plot(x, 4)`.
    pub text: String,
    /// The line that made the call.
    pub line: usize,
    /// The [`file`](crate::Source::file) that holds that line.
    pub file: usize,
    /// How deep the call is, where the outermost is 1.
    pub depth: usize,
}

/// A variable in scope.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// The variable's name in the script.
    pub name: String,
    /// The value as a script would write it, cut short if it is long.
    pub value: String,
    /// Whether the previous statement in the same call declared or changed the variable.
    pub has_changed: bool,
    /// The value before that change, if the variable had one.
    pub was: Option<String>,
    id: VariableId,
    fingerprint: u64,
}

/// An item or a field of a variable, at any depth.
#[derive(Clone, PartialEq)]
pub(super) struct Item {
    pub variable: VariableId,
    pub positions: Vec<usize>,
}

/// A loop's table so far, with a row for each iteration, as `scan trace --variables` makes
/// it. Its last column has the first few pixels that each iteration painted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Turns {
    /// The table's title, starting values and columns.
    pub table: Table,
    /// The latest rows.
    pub rows: Vec<Row>,
    /// How many iterations have begun.
    pub count: u64,
    /// Whether the last row's iteration is under way.
    pub is_running: bool,
    /// Each row's pixels, as a laid-out table lists them.
    pub(super) listed_pixels: Vec<Value>,
}

impl Turns {
    /// Lays out the latest rows as `scan trace --variables` does. `source` is that of the script.
    pub fn lay_out(&self, source: &Source) -> Vec<Block> {
        let mut rows = self.rows.clone();
        for (row, pixels) in rows.iter_mut().zip(&self.listed_pixels) {
            row.cells.pop();
            row.cells.push(pixels.clone());
        }
        layout::excerpt(source, &self.table, &rows, self.is_running.then_some(rows.len()))
    }
}

impl Phase {
    /// Returns the statement before the current one, from a call's latest statement and the one
    /// before that.
    pub(super) fn previous_of(self, [latest, before]: [Option<u64>; 2]) -> Option<u64> {
        if self == Self::Finished { latest } else { before }
    }
}

impl Variable {
    fn new(id: VariableId, name: String, value: ValueRef<'_>) -> Self {
        let fingerprint = value.fingerprint();
        Self { name, value: value.quoted(), has_changed: false, was: None, id, fingerprint }
    }
}

impl ScriptState {
    /// Reads the VM's state, with those of `items` whose variables are too long to show. The counts
    /// and the loops are left empty, and no variable is flagged.
    pub(super) fn new(script: &Script, state: &State<'_>, phase: Phase, items: &[Item]) -> Self {
        let top = state.top();
        let depth = state.depth();
        let call = |depth: usize| {
            let FileLine { file, line } =
                script.source().line_at(state.frame(depth - 1).statement.range().start);
            Some(Call { text: state.frame(depth).running_call()?, line, file, depth })
        };
        let depths = (2..=depth).rev().take(MAX_CALLS - 1).chain((depth > 0).then_some(1));
        let mut names = HashSet::new();
        let mut visible = top.variables().filter_map(|id| {
            let name = &*script.debug_info().variables[id].name;
            Some((id, name, top.value(id).filter(|_| names.insert(name))?))
        });
        let mut variables = Vec::new();
        for (id, name, value) in visible.by_ref().take(MAX_VARIABLES) {
            let own = items.iter().filter(|it| it.variable == id && !it.positions.is_empty());
            for item in own.rev().filter(|_| value.is_cut_when_quoted()) {
                if let Some((path, item)) = value.item_at(&item.positions) {
                    variables.push(Variable::new(id, format!("{name}{path}"), item));
                }
            }
            variables.push(Variable::new(id, name.to_owned(), value));
        }
        variables.reverse();
        let omitted_variables = visible.count();
        let start = top.statement.range().start;
        let range = start..start + script.source().slice(top.statement).trim_end().len();
        let calls = depths.filter_map(call).collect();
        Self {
            phase,
            range,
            step: 0,
            steps: 0,
            calls,
            variables,
            omitted_variables,
            loops: Vec::new(),
        }
    }

    /// Flags the variables that differ from an earlier state of the same call. At the start of a
    /// call there is no such state, and its parameters count as changed.
    pub(super) fn flag_changes(&mut self, script: &Script, earlier: Option<&Self>) {
        for variable in &mut self.variables {
            let is_same = |old: &&Variable| old.id == variable.id && old.name == variable.name;
            let old = earlier.and_then(|it| it.variables.iter().find(is_same));
            variable.has_changed = match old {
                Some(old) => old.fingerprint != variable.fingerprint,
                None => {
                    earlier.is_some() || !script.debug_info().variables[variable.id].is_global()
                }
            };
            variable.was = old.map(|old| old.value.clone()).filter(|_| variable.has_changed);
        }
        for group in self.variables.chunk_by_mut(|a, b| a.id == b.id) {
            if let [whole, items @ ..] = group
                && items.iter().any(|item| item.has_changed)
            {
                // The change may lie beyond the start that is quoted, and beyond the fingerprint.
                whole.has_changed = true;
                whole.was = None;
            }
        }
    }
}
