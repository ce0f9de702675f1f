//! Finds the built-in functions on which a function's behaviour depends, by a backward slice.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::iter::successors;
use std::mem::take;

use super::debug_info::{DebugInfo, RoutineId, Use};
use crate::base::sort;
use crate::base::span::Span;

impl DebugInfo {
    /// Returns every call of a built-in function in the script, with the function's name.
    pub fn builtin_calls(&self) -> Vec<(Span, &'static str)> {
        let call = |&(span, used): &(Span, Use)| match used {
            Use::Builtin(name) => Some((span, name)),
            _ => None,
        };
        self.uses.iter().filter_map(call).collect()
    }

    /// Returns the calls of built-in functions that a function reaches: in its body, in the
    /// functions that it calls, and in the statements that set the variables that it reads.
    pub fn builtin_calls_reached_by(&self, function: RoutineId) -> Vec<(Span, &'static str)> {
        let tree = StatementTree::new(self.statements.clone());
        let mut uses_in = vec![Vec::new(); tree.spans.len()];
        let mut definitions: Vec<_> =
            self.variables.iter().map(|it| vec![it.declaration]).collect();
        for &(span, used) in &self.uses {
            if let Some(statement) = tree.enclosing(span).next() {
                uses_in[statement].push((span, used));
            }
            if let Use::Change(variable) | Use::Store(variable) = used {
                definitions[variable].push(span);
            }
        }
        let body = |routine: RoutineId| &self.uses[self.routines[routine].uses.clone()];
        let mut worklist = body(function).to_vec();
        let mut callees = HashSet::new();
        let mut found = Vec::new();
        while let Some((span, used)) = worklist.pop() {
            match used {
                Use::Builtin(name) => found.push((span, name)),
                Use::Call(callee) if callees.insert(callee) => {
                    worklist.extend(body(self.functions[callee as usize]));
                }
                Use::Read(variable) => {
                    // An assignment also depends on the conditions and loops around it.
                    let definitions = take(&mut definitions[variable]).into_iter();
                    for statement in definitions.flat_map(|span| tree.enclosing(span)) {
                        worklist.append(&mut uses_in[statement]);
                    }
                }
                _ => {}
            }
        }
        found
    }
}

/// A script's statements in the order of the text, each with the one that contains it.
struct StatementTree {
    spans: Vec<Span>,
    parents: Vec<Option<usize>>,
}

impl StatementTree {
    fn new(mut spans: Vec<Span>) -> Self {
        sort::by_key(&mut spans, |span| (span.start, Reverse(span.end)));
        let mut tree = Self { spans: Vec::new(), parents: Vec::new() };
        for span in spans {
            let parent = tree.enclosing(span).next();
            tree.parents.push(parent);
            tree.spans.push(span);
        }
        tree
    }

    /// Returns the indices of the statements in which a span starts, from the innermost out.
    fn enclosing(&self, span: Span) -> impl Iterator<Item = usize> {
        let previous = self.spans.partition_point(|it| it.start <= span.start).checked_sub(1);
        successors(previous, |&index| self.parents[index])
            .filter(move |&index| span.start < self.spans[index].end)
    }
}
