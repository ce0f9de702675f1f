//! What a debugger shows of a script that stands still: its line, calls, variables and loops.

use std::collections::HashSet;
use std::ops::Range;

use crate::lang::bytecode::debug_info::VariableId;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::lang::vm::monitor::State;
use crate::trace::layout::{self, Block};
use crate::trace::table::{Row, Table};
use crate::trace::value::Value;

/// Of a deep recursion, only the innermost calls and the outermost are kept.
const MAX_CALLS: usize = 32;
const MAX_VARIABLES: usize = 200;

/// Where a script stands at a [`Moment`](super::stepper::Moment), and what it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScriptState {
    /// What is happening to the statement.
    pub phase: Phase,
    /// The statement's bytes without any block, as [`Source::locate`](crate::Source::locate) takes them.
    pub range: Range<usize>,
    /// How many statements have been begun, this one included. A loop's test counts each time.
    pub step: u64,
    /// How many the frame runs in all.
    pub steps: u64,
    /// The calls in progress, the innermost first. Of more than 32, those next to the outermost
    /// are left out.
    pub calls: Vec<Call>,
    /// The latest 200 variables that the statement can see, in the order of their making.
    pub variables: Vec<Variable>,
    /// The two innermost loops that are running, the inner one last. Failing any, the latest to
    /// end, until its function is called again.
    pub loops: Vec<Turns>,
}

/// What is happening to a [`ScriptState`]'s statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// It runs next.
    Before,
    /// It is drawing.
    Drawing,
    /// It has failed.
    Failed,
    /// There is none, as the script has ended.
    Finished,
}

/// A call in progress.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// Such as `plot(3, 4)`, with the values that the parameters hold now.
    pub text: String,
    /// The line that made it.
    pub line: usize,
    /// The [`file`](crate::Source::file) that holds that line.
    pub file: usize,
    /// 1 for the outermost.
    pub depth: usize,
}

/// A variable in scope.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// As the script has it.
    pub name: String,
    /// As a script would write it, cut short if it is long.
    pub value: String,
    /// Whether the statement before, in the same call, made or changed it.
    pub has_changed: bool,
    /// The value that it had until then.
    pub was: Option<String>,
    id: VariableId,
    fingerprint: u64,
}

/// A loop's table so far, as `scan trace --variables` makes it. Its last column has the first few
/// points that each turn painted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Turns {
    /// Its head, without starting values.
    pub table: Table,
    /// The latest rows.
    pub rows: Vec<Row>,
    /// How many turns have begun.
    pub count: u64,
    /// Whether the last row's turn is under way.
    pub is_running: bool,
    /// Each row's pixels, as a table for people lists them.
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

impl ScriptState {
    /// Without its counts and loops, and with no variable marked.
    pub(super) fn new(script: &Script, state: &State<'_>, phase: Phase) -> Self {
        let (top, depth) = (state.top(), state.depth());
        let call = |depth: usize| {
            let FileLine { file, line } =
                script.source().line_at(state.frame(depth - 1).statement.range().start);
            Some(Call { text: state.frame(depth).call()?, line, file, depth })
        };
        let depths = (2..=depth).rev().take(MAX_CALLS - 1).chain((depth > 0).then_some(1));
        let mut names = HashSet::new();
        let variable = |id: VariableId| {
            let name = &*script.debug_info().variables[id].name;
            let value = top.value(id).filter(|_| names.insert(name))?;
            let (name, fingerprint, value) = (name.to_owned(), value.fingerprint(), value.quoted());
            Some(Variable { name, value, has_changed: false, was: None, id, fingerprint })
        };
        let mut variables: Vec<_> =
            top.variables().filter_map(variable).take(MAX_VARIABLES).collect();
        variables.reverse();
        let start = top.statement.range().start;
        let range = start..start + script.source().slice(top.statement).trim_end().len();
        let calls = depths.filter_map(call).collect();
        Self { phase, range, step: 0, steps: 0, calls, variables, loops: Vec::new() }
    }

    /// Marks what differs from an earlier state of the same call. As a call begins there is none,
    /// and its parameters are new.
    pub(super) fn mark_changes(&mut self, script: &Script, earlier: Option<&Self>) {
        for variable in &mut self.variables {
            let old = earlier.and_then(|it| it.variables.iter().find(|old| old.id == variable.id));
            variable.has_changed = match old {
                Some(old) => old.fingerprint != variable.fingerprint,
                None => {
                    earlier.is_some() || !script.debug_info().variables[variable.id].is_global()
                }
            };
            variable.was = old.filter(|_| variable.has_changed).map(|old| old.value.clone());
        }
    }
}
