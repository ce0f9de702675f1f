//! Which of a script's variables go where in the table of a loop or function.

use std::borrow::Cow;
use std::collections::HashSet;

use super::table::{Given, Table, Value};
use crate::lang::bytecode::debug_info::{DebugInfo, RoutineId, VariableId};
use crate::lang::source::Source;
use crate::lang::vm::monitor::StackFrame;

/// The names of what a table has besides variables, and their stand-ins if a variable takes one.
const DEPTH: [&str; 2] = ["depth", "call depth"];
const FUNCTION: [&str; 2] = ["function", "function called"];
pub(super) const PIXELS: [&str; 2] = ["pixels", "pixels painted"];

pub(crate) struct Plan {
    pub routine: RoutineId,
    /// The loop, or the functions that call each other in a circle. Each has a row's `Cell`s.
    members: Vec<(RoutineId, Vec<Cell>)>,
    columns: Vec<Cow<'static, str>>,
    setup: Vec<VariableId>,
}

#[derive(Clone, Copy)]
enum Cell {
    Empty,
    Depth,
    Function,
    /// As the turn or call begins.
    Variable(VariableId),
    /// Made in a loop's body, so it has no value until later in the turn.
    Local(VariableId),
}

/// The variables that a routine's table could show, each under its own name, in the order made.
pub(super) fn available(outline: &DebugInfo, id: RoutineId) -> Vec<VariableId> {
    let routine = &outline.routines[id];
    let is_loop = routine.name.is_none();
    let inner = routine.locals.iter().copied().chain(routine.parameters.end..routine.variables_end);
    // A function that the loop calls may change a global that is made below it.
    let changed = outline.effects(id).changes.iter().copied();
    let all = outline.visible(id).chain(inner.filter(|_| is_loop));
    let mut names = HashSet::new();
    let mut all: Vec<_> = all
        .chain(changed.filter(|&id| outline.variables[id].is_global()))
        .filter(|&id| names.insert(&outline.variables[id].name))
        .collect();
    all.sort_unstable();
    all
}

/// The first of two names, unless it is taken.
pub(super) fn free_name<'a>(
    [usual, other]: [&'static str; 2],
    mut taken: impl Iterator<Item = &'a str>,
) -> Cow<'static, str> {
    if taken.any(|name| name == usual) { other } else { usual }.into()
}

pub(crate) fn add_pixels_column(table: &mut Table) {
    table.columns.push(free_name(PIXELS, table.columns.iter().map(|name| &**name)));
}

impl Plan {
    /// `show` names the columns, unless it is empty.
    pub fn new(outline: &DebugInfo, id: RoutineId, show: &[String]) -> Self {
        let (routine, effects) = (&outline.routines[id], outline.effects(id));
        let is_loop = routine.name.is_none();
        let name = |variable: VariableId| &*outline.variables[variable].name;
        let calls_back =
            |other: &RoutineId| *other != id && outline.effects(*other).calls.contains(&id);
        let circle = effects.calls.iter().copied().filter(|other| !is_loop && calls_back(other));
        let members: Vec<_> =
            [id].into_iter().chain(circle).map(|id| (id, available(outline, id))).collect();
        let is_inner = |variable: VariableId| {
            (routine.parameters.end..routine.variables_end).contains(&variable)
        };

        let mut usual: Vec<_> =
            members.iter().flat_map(|(id, _)| outline.routines[*id].parameters.clone()).collect();
        if is_loop {
            let changed = members[0].1.iter().filter(|it| effects.changes.contains(it));
            usual.extend(changed.filter(|&&it| !is_inner(it)).chain(&routine.locals));
        }
        let mut names: Vec<&str> = if show.is_empty() {
            usual.iter().map(|&it| name(it)).collect()
        } else {
            show.iter().map(String::as_str).collect()
        };
        let mut seen = HashSet::new();
        let has =
            |wanted: &str| members.iter().any(|(_, all)| all.iter().any(|&it| name(it) == wanted));
        names.retain(|&it| has(it) && seen.insert(it));

        let extras =
            [(!is_loop, DEPTH, Cell::Depth), (members.len() > 1, FUNCTION, Cell::Function)];
        let extras = extras.iter().filter(|(is_wanted, ..)| *is_wanted);
        let columns = extras.clone().map(|&(_, it, _)| free_name(it, names.iter().copied()));
        let columns = columns.chain(names.iter().map(|&it| it.to_owned().into())).collect();
        let cells = |all: &[VariableId]| {
            let cell = |&wanted: &&str| {
                // A `let` in the body may hide a variable that the loop then has no use for.
                let is_it = |it: &&VariableId| name(**it) == wanted;
                let usual = usual.iter().filter(|_| is_loop).find(is_it);
                match usual.or_else(|| all.iter().find(is_it)) {
                    Some(&it) if is_loop && is_inner(it) => Cell::Local(it),
                    Some(&it) => Cell::Variable(it),
                    None => Cell::Empty,
                }
            };
            extras.clone().map(|&(.., cell)| cell).chain(names.iter().map(cell)).collect()
        };
        let is_only_read = |it: &VariableId| {
            effects.reads.contains(it)
                && !(effects.changes.contains(it) || is_inner(*it) || usual.contains(it))
                && !names.contains(&name(*it))
        };
        let setup = members[0].1.iter().copied().filter(is_only_read).collect();
        let members = members.iter().map(|(id, all)| (*id, cells(all))).collect();
        Self { routine: id, members, columns, setup }
    }

    pub fn has_member(&self, routine: RoutineId) -> bool {
        self.members.iter().any(|(id, _)| *id == routine)
    }

    /// The head of the table, without what differs from one run to the next.
    pub fn head(&self, outline: &DebugInfo, source: &Source) -> Table {
        let routine = &outline.routines[self.routine];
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
            columns: self.columns.clone(),
            ..Table::default()
        }
    }

    /// The whole head. Lists are cut short after `most` items, as in all that follows.
    pub fn table(
        &self,
        outline: &DebugInfo,
        source: &Source,
        frame: &StackFrame<'_>,
        most: usize,
    ) -> Table {
        let given = |&id: &VariableId| {
            let value = Value::of_script(frame.value(id)?, most);
            Some(Given::own(outline.variables[id].name.to_string().into(), value))
        };
        Table {
            setup: self.setup.iter().filter_map(given).collect(),
            call: outline.routines[self.routine].name.is_none().then(|| frame.call()).flatten(),
            ..self.head(outline, source)
        }
    }

    /// The row of a turn or call that is beginning, `depth` calls deep in its table.
    pub fn row(
        &self,
        outline: &DebugInfo,
        member: RoutineId,
        depth: usize,
        frame: &StackFrame<'_>,
        most: usize,
    ) -> Vec<Value> {
        let cells = self.members.iter().find(|(id, _)| *id == member).map_or(&[][..], |it| &it.1);
        let value = |cell: &Cell| match *cell {
            Cell::Empty | Cell::Local(_) => Value::Empty,
            Cell::Depth => Value::Whole(depth as i128),
            Cell::Function => {
                Value::Text(outline.routines[member].name.as_deref().unwrap_or("").into())
            }
            Cell::Variable(id) => {
                frame.value(id).map_or(Value::Empty, |it| Value::of_script(it, most))
            }
        };
        cells.iter().map(value).collect()
    }

    /// Brings up to date the cells of the variables from `first` on that a loop's body has made.
    pub fn update(
        &self,
        row: &mut [Value],
        first: VariableId,
        frame: &StackFrame<'_>,
        most: usize,
    ) {
        for (value, cell) in row.iter_mut().zip(&self.members[0].1) {
            if let Cell::Local(id) = *cell
                && id >= first
                && frame.variables().find(|&visible| visible <= id) == Some(id)
                && let Some(latest) = frame.value(id)
            {
                *value = Value::of_script(latest, most);
            }
        }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }
}
