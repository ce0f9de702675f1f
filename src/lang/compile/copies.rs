//! Warns of changes to a copy, which are lost: to a function's parameter, or a loop's item.

use std::collections::HashMap;

use super::Compiler;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{
    Assignment, Block, Definition, Expr, ExprKind, Statement, StatementKind, Target,
};

/// A function with more was not typed by hand, and checking each would be slow.
const MAX_PARAMETERS: usize = 16;

/// Every statement of a block, each with the offset from which statements can run after it.
pub(super) fn flatten<'b>(
    block: &'b Block,
    in_loop: Option<u32>,
    all: &mut Vec<(&'b Statement, u32)>,
) {
    for statement in &block.statements {
        all.push((statement, in_loop.unwrap_or(statement.span.end)));
        let again = match statement.kind {
            StatementKind::While(_) => Some(statement.span.start),
            StatementKind::For(_) => Some(statement.span.start + 1),
            _ => None,
        };
        statement.kind.blocks().iter().for_each(|block| flatten(block, in_loop.or(again), all));
    }
}

pub(super) fn targets(statement: &Statement) -> &[Target] {
    if let StatementKind::Assign(assignment) = &statement.kind { &assignment.targets } else { &[] }
}

pub(super) fn names_made(statement: &Statement) -> Vec<Span> {
    match &statement.kind {
        StatementKind::Let(bindings) | StatementKind::Keep(bindings) => {
            bindings.iter().flat_map(|it| &it.names).copied().collect()
        }
        StatementKind::For(each) => each.names.to_vec(),
        _ => Vec::new(),
    }
}

/// `xs += [item]`, or `xs = xs + [item]`.
fn adds_items(assignment: &Assignment) -> bool {
    let added = match &assignment.value.kind {
        ExprKind::Chain(chain) => chain.1.last().map(|it| &it.1),
        _ => assignment.operator.map(|_| &assignment.value),
    };
    added.is_some_and(|it| matches!(it.kind, ExprKind::List(_)))
}

impl Compiler<'_> {
    /// The list of a `pop` that is called only to shorten it.
    pub(super) fn popped(&self, statement: &Statement) -> Option<Span> {
        let StatementKind::Command(command) = &statement.kind else { return None };
        let [list] = &command.arguments[..] else { return None };
        let is_pop = self.source(command.word).eq_ignore_ascii_case("pop")
            && self.scopes.function(command.word).is_none();
        is_pop.then(|| match &list.value.unwrapped().kind {
            ExprKind::Access(access) => access.0.span,
            _ => list.value.unwrapped().span,
        })
    }

    /// Warns if nothing reads a parameter after a part of it is changed, or if to change one is
    /// all that the function does. Call it outside the function's scope.
    pub(super) fn check_parameter_changes(&mut self, definition: &Definition) {
        let mut all = Vec::new();
        flatten(&definition.body, None, &mut all);
        // Whether each of the function's names is made only by its header.
        let mut own: HashMap<_, _> =
            definition.parameters.iter().map(|&name| (self.source(name), true)).collect();
        for (statement, _) in &all {
            if matches!(statement.kind, StatementKind::Broken(_)) {
                return;
            }
            own.extend(names_made(statement).into_iter().map(|name| (self.source(name), false)));
        }
        let has_effect = all.iter().any(|(statement, _)| {
            let acts = matches!(
                statement.kind,
                StatementKind::Command(_) | StatementKind::Return(Some(_))
            );
            self.popped(statement).map_or(acts, |list| !own.contains_key(self.source(list)))
                || targets(statement).iter().any(|it| !own.contains_key(self.source(it.name)))
                || statement.kind.values().iter().any(|value| self.has_effects(value))
        });
        let mut lost = Vec::new();
        for &parameter in definition.parameters.iter().take(MAX_PARAMETERS) {
            let name = self.source(parameter);
            let change = |statement: &Statement| {
                let grows = matches!(&statement.kind, StatementKind::Assign(it)
                    if adds_items(it));
                let counts = |it: &&Target| !has_effect || grows || !it.path.is_empty();
                targets(statement)
                    .iter()
                    .filter(counts)
                    .map(|it| it.name)
                    .chain(self.popped(statement))
                    .find(|&it| self.source(it) == name)
            };
            let last = all.iter().rev().find_map(|&(it, after)| Some((change(it)?, after)));
            let Some((changed, after)) = last.filter(|_| own[name]) else { continue };
            let is_it =
                |it: &Expr| matches!(it.kind, ExprKind::Name) && self.source(it.span) == name;
            let first = all.iter().find(|it| change(it.0).is_some()).map_or(after, |it| it.1);
            let is_read = all.iter().any(|&(statement, _)| {
                let changes_only_it =
                    targets(statement).iter().all(|it| self.source(it.name) == name)
                        && change(statement).is_some();
                // A call may be given a change that is then undone, as in backtracking.
                statement.kind.values().into_iter().filter(|it| it.contains(&is_it)).any(|it| {
                    let is_call = matches!(&statement.kind, StatementKind::Command(command)
                        if self.scopes.function(command.word).is_some());
                    match is_call || self.has_effects(it) {
                        true => statement.span.start >= first,
                        false => statement.span.start >= after && !changes_only_it,
                    }
                })
            });
            if !(has_effect && is_read) {
                lost.push(changed);
            }
        }
        let Some(&first) = lost.first() else { return };
        let names: Vec<_> = lost.iter().map(|&name| brief(self.source(name))).collect();
        let (names, function) = (names.join(", "), brief(self.source(definition.name)));
        let warning = Diagnostic::warning("this change is lost when the function returns")
            .at(first, "a copy of the caller's value");
        self.report(warning.with_hint(format!(
            "end the function with `return {names}`, and keep the result, as in `{names} = {function}(…)`"
        )));
    }

    /// Warns if a turn ends by changing part of its item, as if the list would keep the change.
    pub(super) fn check_last_change(&mut self, names: &[Span], block: &Block) {
        let Some(last) = block.statements.last() else { return };
        match &last.kind {
            StatementKind::If { .. } => {
                last.kind.blocks().iter().for_each(|block| self.check_last_change(names, block));
            }
            StatementKind::Assign(assignment) => {
                let Target { name, path } = &assignment.targets[0];
                if !path.is_empty() && names.iter().any(|&it| self.source(it) == self.source(*name))
                {
                    let warning = Diagnostic::warning("this change is lost when the turn ends")
                        .at(*name, "a copy of the list's item");
                    self.report(warning.with_hint(
                        "change the list itself, as in `for i in 0 to len(xs) - 1 { xs[i].y += 1 }`",
                    ));
                }
            }
            _ => {}
        }
    }
}
