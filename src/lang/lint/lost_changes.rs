//! Warns of changes that have no effect: to a function's parameter or a loop's item, which are
//! copies, to the style at the end of a function, or at the top level of an imported file, which
//! does not run.

use std::collections::{HashMap, HashSet};

use super::Linter;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{
    Assignment, Block, Definition, Expr, ExprKind, Statement, StatementKind, Target,
};
use crate::lang::vocabulary::{Effect, STATEMENTS, StatementSpec};

/// How many parameters of one function are checked. Each costs a search of the body.
const MAX_PARAMETERS: usize = 16;

/// A statement, and the offset from which other statements can run after it. In a loop, that is
/// the start of the outermost loop.
type Flattened<'b> = (&'b Statement, u32);

/// The place of a change, and the declaration of the variable that it changes.
type Change = (Span, Span);

/// Appends every statement of a block to `all`, at any depth.
fn flatten<'b>(block: &'b Block, loop_start: Option<u32>, all: &mut Vec<Flattened<'b>>) {
    for statement in &block.statements {
        all.push((statement, loop_start.unwrap_or(statement.span.end)));
        let loop_start = loop_start.or(match statement.kind {
            StatementKind::While(_) => Some(statement.span.start),
            StatementKind::For(_) => Some(statement.span.start + 1),
            _ => None,
        });
        statement.kind.blocks().iter().for_each(|block| flatten(block, loop_start, all));
    }
}

/// Returns whether an assignment is like `xs += [item]` or `xs = xs + [item]`.
fn adds_items(assignment: &Assignment) -> bool {
    let added = match &assignment.value.kind {
        ExprKind::Chain(chain) => chain.rest.last().map(|it| &it.1),
        _ => assignment.operator.map(|_| &assignment.value),
    };
    added.is_some_and(|it| matches!(it.kind, ExprKind::List(_)))
}

impl<'a> Linter<'a> {
    /// Returns the name of the list, if a statement is a call of the built-in `pop`.
    fn popped_list(&self, statement: &Statement) -> Option<Span> {
        let StatementKind::Command(command) = &statement.kind else { return None };
        let [list] = &command.arguments[..] else { return None };
        let is_pop = self.source(command.word).eq_ignore_ascii_case("pop")
            && self.functions.get(command.word).is_none();
        is_pop.then(|| list.value.root().span)
    }

    /// Warns if nothing reads a parameter after a part of it is changed, or if to change one is all
    /// that the function does.
    pub(super) fn check_changed_parameters(&mut self, definition: &Definition) {
        let mut all = Vec::new();
        flatten(&definition.body, None, &mut all);
        // For each local name, whether it is a parameter that no `let` or `for` shadows.
        let mut locals: HashMap<_, _> =
            definition.parameters.iter().map(|&name| (self.source(name), true)).collect();
        for (statement, _) in &all {
            if matches!(statement.kind, StatementKind::Invalid(_)) {
                return;
            }
            locals.extend(
                statement.kind.declared_names().into_iter().map(|name| (self.source(name), false)),
            );
        }
        let has_effect = all.iter().any(|(statement, _)| self.has_effect(statement, &locals));
        let names = definition.parameters.iter().take(MAX_PARAMETERS).map(|&it| self.source(it));
        let names = names.filter(|name| locals[name]);
        let lost: Vec<_> = names.filter_map(|it| self.lost_change(it, &all, has_effect)).collect();
        let Some(&first) = lost.first() else { return };
        let names: Vec<_> = lost.iter().map(|&name| brief(self.source(name))).collect();
        let names = names.join(", ");
        let function = brief(self.source(definition.name));
        let warning = Diagnostic::warning("this change is lost when the function returns")
            .at(first, "a copy of the caller's value");
        self.warn(warning.with_hint(format!(
            "end the function with `return {names}`, and keep the result, as in `{names} = {function}(…)`"
        )));
    }

    /// Returns whether a statement draws, prints, returns a value, or changes what is not local.
    fn has_effect(&self, statement: &Statement, locals: &HashMap<&str, bool>) -> bool {
        let kind = &statement.kind;
        let is_outer = |name| !locals.contains_key(self.source(name));
        let has_output = matches!(kind, StatementKind::Command(_) | StatementKind::Return(Some(_)));
        self.popped_list(statement).map_or(has_output, is_outer)
            || kind.targets().iter().any(|target| is_outer(target.name))
            || kind.values().iter().any(|value| self.functions.has_side_effects(value))
    }

    /// Returns the last change to a parameter in a function's `body`, if it is of no use.
    fn lost_change(&self, name: &str, body: &[Flattened<'_>], has_effect: bool) -> Option<Span> {
        // In a function with an effect, to replace a whole parameter is ordinary.
        let change_in = |statement: &Statement| {
            let grows = matches!(&statement.kind, StatementKind::Assign(it) if adds_items(it));
            let targets = statement.kind.targets().iter();
            let targets = targets.filter(|it| !has_effect || grows || !it.path.is_empty());
            let mut changed = targets.map(|it| it.name).chain(self.popped_list(statement));
            changed.find(|&it| self.source(it) == name)
        };
        let mut changes = body.iter().filter_map(|&(it, after)| Some((change_in(it)?, after)));
        let (_, after_first) = changes.clone().next()?;
        let (last_change, after_last) = changes.next_back()?;
        let is_parameter =
            |it: &Expr| matches!(it.kind, ExprKind::Name) && self.source(it.span) == name;
        let reads_change = |statement: &Statement, value: &Expr| {
            let is_call = matches!(&statement.kind, StatementKind::Command(command)
                if self.functions.get(command.word).is_some());
            // A call may be given a change that is then undone, as in backtracking.
            if is_call || self.functions.has_side_effects(value) {
                return statement.span.start >= after_first;
            }
            let changes_only_parameter = change_in(statement).is_some()
                && statement.kind.targets().iter().all(|it| self.source(it.name) == name);
            statement.span.start >= after_last && !changes_only_parameter
        };
        let is_read = body.iter().any(|&(statement, _)| {
            let mut values = statement.kind.values().into_iter();
            values.any(|value| value.contains(&is_parameter) && reads_change(statement, value))
        });
        (!(has_effect && is_read)).then_some(last_change)
    }

    /// Warns if a function sets a style, transform or clip, and then draws nothing with it.
    pub(super) fn check_lost_style(&mut self, definition: &Definition) {
        let mut all = Vec::new();
        flatten(&definition.body, None, &mut all);
        let uses = all.iter().map(|it| it.0).filter(|it| self.may_use_style(it));
        let last_use = uses.map(|it| it.span.start).max();
        // To put back what the function has changed, as C must, is needless but not a mistake.
        let mut used = HashSet::new();
        let lost = all.iter().find_map(|&(statement, after)| {
            let spec = self.built_in_statement(statement)?;
            if !matches!(spec.verb.effect(), Effect::Style | Effect::Transform) {
                return None;
            }
            if last_use >= Some(after) {
                used.insert(spec.name);
            }
            (!used.contains(spec.name)).then_some((spec.name, statement.span))
        });
        let Some((word, span)) = lost else { return };
        let function = brief(self.source(definition.name));
        let warning = Diagnostic::warning(format!("this `{word}` ends when `{function}` returns"))
            .at(span, "nothing is drawn with it");
        self.warn(warning.with_hint(format!(
            "a style, transform or clip lasts only for the call: move it to where `{function}` is called"
        )));
    }

    fn built_in_statement(&self, statement: &Statement) -> Option<&'static StatementSpec> {
        let StatementKind::Command(command) = &statement.kind else { return None };
        let is_call = command.is_call(self.functions.get(command.word).map(|it| it.parameters));
        command.spec_index.filter(|_| !is_call).map(|index| &STATEMENTS[usize::from(index)])
    }

    /// Returns whether a statement draws, or has a call that may draw, measure or read a pixel.
    fn may_use_style(&self, statement: &Statement) -> bool {
        let may_draw = |part: &Expr| {
            matches!(&part.kind, ExprKind::Call(call) if self.functions.get(call.name).is_some()
                || ["pixel", "measure"].iter().any(|it| self.source(call.name).eq_ignore_ascii_case(it)))
        };
        let draws = match self.built_in_statement(statement) {
            Some(spec) => spec.verb.effect() == Effect::Drawing,
            None => matches!(statement.kind, StatementKind::Command(_) | StatementKind::Invalid(_)),
        };
        draws || statement.kind.values().iter().any(|value| value.contains(&may_draw))
    }

    /// Warns if a loop's body ends by changing part of its item, as if the list would keep that.
    pub(super) fn check_changed_loop_item(&mut self, names: &[Span], block: &Block) {
        let Some(last) = block.statements.last() else { return };
        match &last.kind {
            StatementKind::If { .. } => {
                last.kind
                    .blocks()
                    .iter()
                    .for_each(|block| self.check_changed_loop_item(names, block));
            }
            StatementKind::Assign(assignment) => {
                let Target { name, path } = &assignment.targets[0];
                if !path.is_empty() && names.iter().any(|&it| self.source(it) == self.source(*name))
                {
                    let warning =
                        Diagnostic::warning("this change is lost when the iteration ends")
                            .at(*name, "a copy of the list's item");
                    self.warn(warning.with_hint(
                        "change the list itself, as in `for i in 0 to len(xs) - 1 { xs[i].y += 1 }`",
                    ));
                }
            }
            _ => {}
        }
    }

    /// Returns the definitions among `statements` that have no parameters, by name.
    pub(super) fn functions_without_parameters<'b>(
        &self,
        statements: &'b [Statement],
    ) -> HashMap<&'a str, &'b Statement> {
        let entry = |statement: &'b Statement| {
            let definition = statement.definition().filter(|it| it.parameters.is_empty())?;
            Some((self.source(definition.name), statement))
        };
        statements.iter().filter_map(entry).collect()
    }

    /// Returns the changes that an imported file's top-level statement would make, if it ran.
    ///
    /// The first call of a function in `uncalled`, such as `set_up()`, counts as the changes in that
    /// function. A call with arguments is taken for a test of the file.
    pub(super) fn ignored_changes(
        &self,
        statement: &Statement,
        uncalled: &mut HashMap<&str, &Statement>,
    ) -> Vec<Change> {
        if let StatementKind::Command(call) = &statement.kind
            && let Some(function) = uncalled.remove(self.source(call.word))
        {
            let changes = self.changes_to_outer_variables(function).into_iter();
            return changes.map(|(_, declaration)| (statement.span, declaration)).collect();
        }
        self.changes_to_outer_variables(statement)
    }

    /// Returns the changes in a statement, at any depth, to variables that are declared outside it.
    fn changes_to_outer_variables(&self, statement: &Statement) -> Vec<Change> {
        let mut all = vec![(statement, 0)];
        statement.kind.blocks().iter().for_each(|block| flatten(block, None, &mut all));
        let declared = all.iter().flat_map(|(it, _)| it.kind.declared_names());
        let locals: HashSet<_> = declared.map(|name| self.source(name)).collect();
        let changed = all.iter().flat_map(|(it, _)| {
            it.kind.targets().iter().map(|target| target.name).chain(self.popped_list(it))
        });
        let outer = changed.filter(|&name| !locals.contains(self.source(name)));
        outer.filter_map(|name| Some((name, self.variables.get(name)?.declaration))).collect()
    }

    /// Warns of the first ignored change to each variable that an imported file's functions need.
    pub(super) fn check_ignored_changes(&mut self, changes: Vec<Change>, live: &HashSet<Span>) {
        let mut reported = HashSet::new();
        for (change, declaration) in changes {
            if !live.contains(&declaration) || !reported.insert(declaration) {
                continue;
            }
            let name = brief(self.source(declaration));
            let message = format!("`use` does not run this change to `{name}`");
            let hint = format!(
                "work the value out in a function, and write `let {name} = …` with a call of that"
            );
            let warning =
                Diagnostic::warning(message).at(change, "this file's functions never see it");
            self.warn(warning.with_hint(hint));
        }
    }
}
