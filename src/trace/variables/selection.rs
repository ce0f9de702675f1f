//! Decides which of a script's loops and functions get tables.

use std::collections::BTreeSet;
use std::ops::Range;

use super::plan::available_variables;
use crate::base::sort;
use crate::lang::bytecode::debug_info::{DebugInfo, RoutineId};
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::script::Script;
use crate::lang::source::FileLine;
use crate::lang::vocabulary::closest;
use crate::trace::{Subject, TraceOptions};

/// How many lines or names a message lists.
const MAX_LISTED: usize = 12;

/// The loops and functions (routines) of a script that a trace tabulates.
pub(crate) struct Selection {
    /// For each routine, whether it gets a table when no other is under way.
    pub(super) is_chosen: Vec<bool>,
    /// The bytes of the line that was asked for, if that line only calls what is to be traced.
    pub(super) called_from: Option<Range<usize>>,
    /// Whether a function that neither loops nor recurses gets a table for the points that it
    /// paints.
    pub(super) takes_any_function: bool,
    /// The variables that were asked for as columns, if any.
    pub(super) show: Vec<String>,
}

impl Selection {
    /// Selects among an instrumented script's routines. Returns `None` if all its tables would be
    /// those of built-in algorithms.
    pub fn new(script: &Script, options: &TraceOptions) -> Result<Option<Self>, Diagnostic> {
        let debug_info = script.debug_info();
        let source = script.source();
        let takes_non_painting = options.subject == Subject::Variables;
        let routines = &debug_info.routines;
        let candidates = || {
            (0..routines.len())
                .filter(|&id| takes_non_painting || debug_info.effects(id).paints_points)
        };
        let repeats = |&id: &RoutineId| routines[id].name.is_none() || debug_info.is_recursive(id);
        let first_line = |id: RoutineId| source.line_at(routines[id].span.range().start);

        let mut chosen: Vec<_> = candidates().filter(repeats).collect();
        let mut called_from = None;
        let mut takes_any_function = options.show.is_empty() && candidates().next().is_some();
        if let Some(line) = options.chosen_line() {
            let bytes = source.line_span(line).range();
            let effects_on_line = debug_info.effects_within(bytes.clone());
            let starting: Vec<_> = candidates().filter(|&id| first_line(id) == line).collect();
            let holds_line = |&id: &RoutineId| routines[id].span.range().contains(&bytes.start);
            let enclosing = candidates().rfind(holds_line).filter(|_| {
                !bytes.is_empty() && (takes_non_painting || effects_on_line.paints_points)
            });
            let is_reached = |id: &RoutineId| {
                effects_on_line.calls.contains(&routines[*id].owner.unwrap_or(*id))
            };
            if !starting.is_empty() {
                let repeating: Vec<_> = starting.iter().copied().filter(repeats).collect();
                chosen = if repeating.is_empty() { starting } else { repeating };
            } else if let Some(id) =
                enclosing.filter(|id| repeats(id) || !chosen.iter().any(is_reached))
            {
                chosen = vec![id];
            } else if candidates().any(|id| is_reached(&id)) {
                chosen.retain(is_reached);
                called_from = Some(bytes);
            } else if takes_non_painting {
                return Err(no_routine_error(line, script));
            } else {
                return Ok(None);
            }
            takes_any_function &= called_from.is_some();
        }
        if !options.show.is_empty() {
            chosen = routines_with_variables(debug_info, &chosen, &options.show)?;
        }
        let mut is_chosen = vec![false; routines.len()];
        chosen.iter().for_each(|&id| is_chosen[id] = true);
        let selection =
            Self { is_chosen, called_from, takes_any_function, show: options.show.clone() };
        Ok((takes_non_painting || takes_any_function || !chosen.is_empty()).then_some(selection))
    }
}

/// Returns the routines that have all of these variables, or failing that some of them.
fn routines_with_variables(
    debug_info: &DebugInfo,
    routines: &[RoutineId],
    show: &[String],
) -> Result<Vec<RoutineId>, Diagnostic> {
    let names = |&id: &RoutineId| -> BTreeSet<&str> {
        available_variables(debug_info, id)
            .into_iter()
            .map(|it| &*debug_info.variables[it].name)
            .collect()
    };
    let names_by_routine: Vec<_> = routines.iter().map(names).collect();
    let known: BTreeSet<&str> = names_by_routine.iter().flatten().copied().collect();
    // These columns are there in any case.
    let is_extra = |name: &str| ["depth", "pixels"].contains(&name) && !known.contains(name);
    let wanted: Vec<&str> = show.iter().map(String::as_str).filter(|it| !is_extra(it)).collect();
    if let Some(unknown) = wanted.iter().find(|name| !known.contains(*name)) {
        let error = Diagnostic::error(format!("there is no variable `{}` to show", brief(unknown)));
        let meant = closest(unknown, known.iter().copied());
        let meant = meant.map_or_else(String::new, |it| format!("did you mean `{}`? ", brief(it)));
        return Err(error.with_hint(
            match list_in_words(known.iter().map(|it| format!("`{}`", brief(it)))) {
                Some(list) => format!("{meant}what is traced has {list}"),
                None => "no loop or recursive function here has variables".to_owned(),
            },
        ));
    }
    let count = |names: &BTreeSet<&str>| wanted.iter().filter(|it| names.contains(*it)).count();
    let needed =
        if names_by_routine.iter().any(|it| count(it) == wanted.len()) { wanted.len() } else { 1 };
    Ok(routines
        .iter()
        .zip(&names_by_routine)
        .filter(|(_, it)| count(it) >= needed)
        .map(|(&id, _)| id)
        .collect())
}

fn no_routine_error(FileLine { file, line }: FileLine, script: &Script) -> Diagnostic {
    let source = script.source();
    let mut routines: Vec<_> = script.debug_info().routines.iter().collect();
    sort::by_key(&mut routines, |routine| routine.header);
    let headers = routines.iter().map(|it| {
        let header = brief(source.slice(it.header).trim_end());
        format!("line {} (`{header}`)", source.cite(source.line_at(it.header.range().start)))
    });
    let name = source.file(file).unwrap_or(source).name();
    let error = format!("there is no loop or function on line {line} of `{name}`");
    Diagnostic::error(error).with_hint(match list_in_words(headers) {
        Some(list) => format!("the script has {list}"),
        None => "the script has no `for`, `while` or `def`".to_owned(),
    })
}

/// Joins items as in "a, b and c". Returns `None` if there are none.
fn list_in_words(items: impl ExactSizeIterator<Item = String>) -> Option<String> {
    let more = items.len().saturating_sub(MAX_LISTED);
    let mut items: Vec<_> = items.take(MAX_LISTED).collect();
    let last = if more > 0 { format!("{more} more") } else { items.pop()? };
    Some(if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) })
}
