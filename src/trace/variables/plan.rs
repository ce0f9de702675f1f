//! Decides which variables are the columns and starting values of a loop's or function's table.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::base::sort;
use crate::lang::bytecode::debug_info::{DebugInfo, RoutineId, VariableId};
use crate::lang::source::Source;
use crate::lang::vm::monitor::{StackFrame, State};
use crate::trace::Purpose;
use crate::trace::table::{Given, Table, first_unused_name};
use crate::trace::value::Value;

/// The columns that are not variables, each with a second name in case a variable has the first.
const DEPTH: [&str; 2] = ["depth", "call depth"];
const FUNCTION: [&str; 2] = ["function", "function called"];
/// The most assignments to the items of one variable that a row lists.
const MAX_ASSIGNMENTS: usize = 4;

/// The columns and starting values of one routine's table.
pub(crate) struct Plan {
    pub routine: RoutineId,
    /// The loop, or a group of mutually recursive functions, each with the sources of its rows'
    /// cells.
    members: Vec<(RoutineId, Vec<CellSource>)>,
    columns: Vec<Cow<'static, str>>,
    setup: Vec<VariableId>,
    /// The most items of a list that a cell keeps.
    max_items: usize,
}

/// Where the value of one cell comes from.
#[derive(Clone, Copy)]
enum CellSource {
    Empty,
    Depth,
    Function,
    /// A variable, as the iteration or call begins.
    Variable(VariableId),
    /// A variable that a loop's body declares, which has no value until later in the iteration.
    Local(VariableId),
    /// A variable of which a loop only assigns items. If it is too long to show, those are listed.
    Items(VariableId),
}

/// Returns the variables that a routine's table could show, one for each name, in declaration
/// order.
pub(super) fn available_variables(debug_info: &DebugInfo, id: RoutineId) -> Vec<VariableId> {
    let routine = &debug_info.routines[id];
    let is_loop = routine.name.is_none();
    let inner = routine.locals.iter().copied().chain(routine.parameters.end..routine.variables_end);
    // A function that the loop calls may change a global that is declared below it.
    let changed = debug_info.effects(id).changes.iter().copied();
    let all = debug_info.visible(id).chain(inner.filter(|_| is_loop));
    let mut names = HashSet::new();
    let mut all: Vec<_> = all
        .chain(changed.filter(|&id| debug_info.variables[id].is_global()))
        .filter(|&id| names.insert(&debug_info.variables[id].name))
        .collect();
    sort::by(&mut all, Ord::cmp);
    all
}

impl Plan {
    /// Plans a routine's table. `show` names the columns, unless it is empty.
    pub fn new(debug_info: &DebugInfo, id: RoutineId, show: &[String], purpose: Purpose) -> Self {
        let routine = &debug_info.routines[id];
        let effects = debug_info.effects(id);
        let is_loop = routine.name.is_none();
        let name = |variable: VariableId| &*debug_info.variables[variable].name;
        let calls_back =
            |other: &RoutineId| *other != id && debug_info.effects(*other).calls.contains(&id);
        let recursion_group =
            effects.calls.iter().copied().filter(|other| !is_loop && calls_back(other));
        let members: Vec<_> = [id]
            .into_iter()
            .chain(recursion_group)
            .map(|id| (id, available_variables(debug_info, id)))
            .collect();
        let is_inner = |variable: VariableId| {
            (routine.parameters.end..routine.variables_end).contains(&variable)
        };

        let mut default_columns: Vec<_> = members
            .iter()
            .flat_map(|(id, _)| debug_info.routines[*id].parameters.clone())
            .collect();
        if is_loop {
            let changed = members[0].1.iter().filter(|it| effects.changes.contains(it));
            default_columns.extend(changed.filter(|&&it| !is_inner(it)).chain(&routine.locals));
        }
        let mut names: Vec<&str> = if show.is_empty() {
            default_columns.iter().map(|&it| name(it)).collect()
        } else {
            show.iter().map(String::as_str).collect()
        };
        let mut seen = HashSet::new();
        let has =
            |wanted: &str| members.iter().any(|(_, all)| all.iter().any(|&it| name(it) == wanted));
        names.retain(|&it| has(it) && seen.insert(it));

        let mut extras = Vec::new();
        if !is_loop {
            extras.push((DEPTH, CellSource::Depth));
        }
        if members.len() > 1 {
            extras.push((FUNCTION, CellSource::Function));
        }
        let columns =
            extras.iter().map(|&(extra, _)| first_unused_name(extra, names.iter().copied()));
        let columns = columns.chain(names.iter().map(|&it| it.to_owned().into())).collect();
        let lists_items = |it: &VariableId| {
            is_loop
                && purpose != Purpose::Data
                && effects.changes.contains(it)
                && !(effects.replaces.contains(it) || routine.parameters.contains(it))
        };
        let cells = |all: &[VariableId]| {
            let cell = |&wanted: &&str| {
                // A `let` in the body may hide a variable that the loop then has no use for.
                let is_named = |it: &&VariableId| name(**it) == wanted;
                let default_columns = default_columns.iter().filter(|_| is_loop).find(is_named);
                match default_columns.or_else(|| all.iter().find(is_named)) {
                    Some(&it) if is_loop && is_inner(it) => CellSource::Local(it),
                    Some(it) if lists_items(it) => CellSource::Items(*it),
                    Some(&it) => CellSource::Variable(it),
                    None => CellSource::Empty,
                }
            };
            extras.iter().map(|&(_, cell)| cell).chain(names.iter().map(cell)).collect()
        };
        let is_only_read = |it: &VariableId| {
            effects.reads.contains(it)
                && !(effects.changes.contains(it) || is_inner(*it) || default_columns.contains(it))
                && !names.contains(&name(*it))
        };
        let setup = members[0].1.iter().copied().filter(is_only_read).collect();
        let members = members.iter().map(|(id, all)| (*id, cells(all))).collect();
        Self { routine: id, members, columns, setup, max_items: purpose.max_items() }
    }

    pub fn has_member(&self, routine: RoutineId) -> bool {
        self.members.iter().any(|(id, _)| *id == routine)
    }

    /// Returns the values of the variables that the routine only reads.
    pub fn starting_values(&self, frame: &StackFrame<'_>) -> Vec<Value> {
        self.setup.iter().map(|&id| self.value_of(id, frame)).collect()
    }

    /// Returns the head of the table for a run with these [`starting_values`](Self::starting_values).
    pub fn head(&self, debug_info: &DebugInfo, source: &Source, values: Vec<Value>) -> Table {
        let given = |(&id, value): (&VariableId, Value)| {
            Given::of_script(debug_info.variables[id].name.to_string().into(), value)
        };
        let setup = self.setup.iter().zip(values).filter(|(_, value)| *value != Value::Empty);
        let routine = &debug_info.routines[self.routine];
        let header = source.slice(routine.header).trim_end();
        let start = routine.header.range().start;
        let word = ["for", "while"]
            .into_iter()
            .find(|word| header.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)));
        Table {
            line: source.line_of(start),
            file: source.number_at(start),
            range: start..start + header.len(),
            statement: word.unwrap_or("def").into(),
            algorithm: Table::SCRIPT,
            setup: setup.map(given).collect(),
            columns: self.columns.clone(),
            ..Table::default()
        }
    }

    /// Returns the row of an iteration or call that is beginning, `depth` calls deep in its table.
    pub fn row(
        &self,
        debug_info: &DebugInfo,
        member: RoutineId,
        depth: usize,
        frame: &StackFrame<'_>,
    ) -> Vec<Value> {
        let cells = self.members.iter().find(|(id, _)| *id == member).map_or(&[][..], |it| &it.1);
        let value = |cell: &CellSource| match *cell {
            CellSource::Empty | CellSource::Local(_) => Value::Empty,
            CellSource::Depth => Value::Whole(depth as i128),
            CellSource::Function => {
                Value::Text(debug_info.routines[member].name.as_deref().unwrap_or("").into())
            }
            CellSource::Items(id)
                if frame.value(id).is_some_and(|it| it.has_more_items_than(self.max_items)) =>
            {
                Value::Assignments { items: Vec::new(), is_cut_short: false }
            }
            CellSource::Variable(id) | CellSource::Items(id) => self.value_of(id, frame),
        };
        cells.iter().map(value).collect()
    }

    /// Updates the cells of the variables, from `first` on, that a loop's body has declared.
    pub fn update(&self, row: &mut [Value], first: VariableId, frame: &StackFrame<'_>) {
        for (value, cell) in row.iter_mut().zip(&self.members[0].1) {
            if let CellSource::Local(id) = *cell
                && id >= first
                && frame.variables().find(|&visible| visible <= id) == Some(id)
                && let Some(latest) = frame.value(id)
            {
                *value = Value::of_script(latest, self.max_items);
            }
        }
    }

    /// Lists what was just assigned, at a `HookKind::Store`, in the row of a loop that runs `depth`
    /// calls deep.
    pub fn record_store(
        &self,
        row: &mut [Value],
        variable: VariableId,
        depth: usize,
        state: &State<'_>,
    ) {
        for (value, cell) in row.iter_mut().zip(&self.members[0].1) {
            if let Value::Assignments { items, is_cut_short } = value
                && matches!(*cell, CellSource::Items(id) if id == variable)
                && state.is_variable_of(variable, depth)
            {
                *is_cut_short = items.len() == MAX_ASSIGNMENTS;
                let whole = state.top().value(variable).filter(|_| !*is_cut_short);
                let item = whole.and_then(|it| it.item_at(&state.stored_positions()));
                items.extend(item.map(|(path, it)| (path, Value::of_script(it, self.max_items))));
            }
        }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// Copies a variable's value, which is empty until its `let` has run.
    fn value_of(&self, id: VariableId, frame: &StackFrame<'_>) -> Value {
        frame.value(id).map_or(Value::Empty, |value| Value::of_script(value, self.max_items))
    }
}
