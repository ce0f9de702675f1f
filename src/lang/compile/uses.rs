//! Compiles `use`. Each file has scopes of its own, which are swapped in while it is compiled.

use std::collections::{HashMap, HashSet};
use std::mem;

use super::Compiler;
use super::copies::{flatten, names_made, targets};
use super::scopes::Scopes;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::Scope;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief, shortened};
use crate::lang::files::{ReadError, path};
use crate::lang::syntax;
use crate::lang::syntax::ast::{Binding, Definition, Statement, StatementKind};

#[derive(Default)]
pub(super) struct Uses<'a> {
    /// From file 1.
    files: Vec<UsedFile<'a>>,
    /// The numbers of those whose statements are being compiled, from the outermost in.
    open: Vec<usize>,
    /// The variables that a used file's code has named, each by the name that made it.
    pub named: Option<Vec<Span>>,
}

struct UsedFile<'a> {
    scopes: Scopes<'a>,
    marked_scope: Scope,
    /// Until its first `use`.
    statements: Option<Vec<Statement>>,
    definitions: Vec<(Definition, Span)>,
    declarations: Vec<Declaration>,
    /// Where a statement that does not run would change a variable, and the name that made that.
    lost_changes: Vec<(Span, Span)>,
}

/// A `let` or `keep`, which is jumped over unless a function needs what it makes.
struct Declaration {
    jump: usize,
    end: u32,
    makes: Vec<Span>,
    names: Vec<Span>,
}

impl<'a> Compiler<'a> {
    /// Parses the used files and notes their functions, which take the first indexes. Gives the
    /// mistakes in their syntax.
    pub(super) fn read_used_files(&mut self) -> Vec<Diagnostic> {
        let mut mistakes = Vec::new();
        for (file, start) in self.script.files().skip(1) {
            let (text, mut statements) = (&self.text[..start + file.text().len()], Vec::new());
            mistakes.extend(syntax::parse(text, start, |mut some| statements.append(&mut some)));
            let is_use = |it: &&Statement| matches!(it.kind, StatementKind::Use(_));
            statements.iter().filter(|it| !is_use(it)).for_each(|it| self.look_ahead(it));
            let next = self.scopes.next_file();
            self.uses.files.push(UsedFile {
                scopes: mem::replace(&mut self.scopes, next),
                marked_scope: None,
                statements: Some(statements),
                definitions: Vec::new(),
                declarations: Vec::new(),
                lost_changes: Vec::new(),
            });
        }
        mistakes
    }

    fn file_named(&self, quoted: Span) -> Result<usize, ReadError> {
        self.script.file_named(path::unquoted(self.source(quoted)), quoted)
    }

    /// Makes a file's functions known, also above its `use`.
    pub(super) fn import(&mut self, quoted: Span) {
        match self.file_named(quoted) {
            Ok(number @ 1..) if !self.uses.open.contains(&number) => {
                self.scopes.import(&self.uses.files[number - 1].scopes);
            }
            _ => self.scopes.lacks_a_file = true,
        }
    }

    /// After a faulty `use`, the functions of its file are not reported as unknown too.
    pub(super) fn excuse_faulty_use(&mut self, statement: Span) {
        let word = self.source(statement).split(|it: char| !it.is_alphanumeric()).next();
        self.scopes.lacks_a_file |= word.is_some_and(|it| it.eq_ignore_ascii_case("use"));
    }

    /// The first `use` of a file makes its variables.
    pub(super) fn use_file(&mut self, quoted: Span, statement: Span) {
        if !self.scopes.is_outermost() {
            self.scopes.lacks_a_file = true;
            let error = Diagnostic::error("`use` cannot stand inside a block");
            let hint = "move it out to the top level; its functions can still be called from here";
            return self.report(error.at(statement, "inside `{ }`").with_hint(hint));
        }
        let name = shortened(path::unquoted(self.source(quoted)), 80);
        match self.file_named(quoted) {
            Err(ReadError { reason, hint }) => {
                let error = Diagnostic::error(format!("cannot use `{name}`: {reason}"))
                    .with_kind(DiagnosticKind::File);
                self.report(error.at(quoted, "this file").with_hint(hint));
            }
            Ok(number) if number == 0 || self.uses.open.contains(&number) => {
                self.report(self.cycle(number, quoted));
            }
            Ok(number) => {
                if let Some(index) = &mut self.index {
                    index
                        .files
                        .extend(self.script.files().nth(number).map(|(_, start)| (quoted, start)));
                }
                if let Some(statements) = self.uses.files[number - 1].statements.take() {
                    self.inside(number, |it| it.top_level(number, statements));
                }
            }
        }
    }

    fn cycle(&self, number: usize, quoted: Span) -> Diagnostic {
        let open = [0].iter().chain(&self.uses.open).skip_while(|&&it| it != number);
        let files = open.chain([&number]).filter_map(|&it| self.script.file(it));
        let names: Vec<_> = files.map(|it| format!("`{}`", shortened(it.name(), 80))).collect();
        let (message, hint) = match &names[..] {
            [only, _] => (format!("{only} uses itself"), "leave this line out"),
            _ => (
                format!(
                    "files cannot use each other: {} uses {}",
                    names[0],
                    names[1..].join(", which uses ")
                ),
                "move the functions that they share to another file, and use that from each",
            ),
        };
        Diagnostic::error(message).at(quoted, "this closes the cycle").with_hint(hint)
    }

    fn inside(&mut self, number: usize, compile: impl FnOnce(&mut Self)) {
        let swap = |compiler: &mut Self| {
            let file = &mut compiler.uses.files[number - 1];
            mem::swap(&mut compiler.scopes, &mut file.scopes);
            if let Some(marker) = &mut compiler.marker {
                mem::swap(&mut marker.scope, &mut file.marked_scope);
            }
        };
        swap(self);
        self.uses.open.push(number);
        compile(self);
        self.uses.open.pop();
        swap(self);
    }

    fn top_level(&mut self, number: usize, statements: Vec<Statement>) {
        for statement in &statements {
            if let StatementKind::Use(quoted) = statement.kind {
                self.import(quoted);
            }
        }
        let (definitions, others): (Vec<_>, _) =
            statements.into_iter().partition(|it| matches!(it.kind, StatementKind::Def(_)));
        // A call such as `set_up()` is there for what it changes. One with values is a trial.
        let mut set_ups: HashMap<_, _> = (definitions.iter())
            .filter_map(|statement| match &statement.kind {
                StatementKind::Def(it) if it.parameters.is_empty() => {
                    Some((self.source(it.name), statement))
                }
                _ => None,
            })
            .collect();
        for statement in others {
            let span = statement.span;
            match statement.kind {
                StatementKind::Use(_) => self.statement(&statement),
                StatementKind::Let(_) | StatementKind::Keep(_) => {
                    self.declaration(number, &statement);
                }
                // Only the script that is run has parameters.
                StatementKind::Param(param) => {
                    let binding = Binding { names: [param.name].into(), value: param.default };
                    let kind = StatementKind::Let([binding].into());
                    self.declaration(number, &Statement { span, kind });
                }
                StatementKind::Command(ref call)
                    if set_ups.contains_key(self.source(call.word)) =>
                {
                    let set_up = set_ups.remove(self.source(call.word));
                    let changes = set_up.map(|it| self.changes_in(it)).unwrap_or_default();
                    let at_call = changes.into_iter().map(|(_, made)| (span, made));
                    self.uses.files[number - 1].lost_changes.extend(at_call);
                }
                _ => {
                    let changes = self.changes_in(&statement);
                    self.uses.files[number - 1].lost_changes.extend(changes);
                }
            }
        }
        for statement in definitions {
            if let (header, StatementKind::Def(definition)) = (statement.header(), statement.kind) {
                self.uses.files[number - 1].definitions.push((*definition, header));
            }
        }
    }

    fn declaration(&mut self, number: usize, statement: &Statement) {
        let jump = self.emit(Op::Jump { target: self.here() + 1 }, statement.span);
        let names = self.naming(|it| it.statement(statement));
        let makes = names_made(statement).into_iter().filter_map(|it| self.made_at(it)).collect();
        let declaration = Declaration { jump, end: self.here(), makes, names };
        self.uses.files[number - 1].declarations.push(declaration);
    }

    /// The variables that some code names.
    fn naming(&mut self, compile: impl FnOnce(&mut Self)) -> Vec<Span> {
        self.uses.named = Some(Vec::new());
        compile(self);
        self.uses.named.take().unwrap_or_default()
    }

    /// The changes in a statement, at any depth, to variables that were made outside it.
    fn changes_in(&self, statement: &Statement) -> Vec<(Span, Span)> {
        let mut all = vec![(statement, 0)];
        statement.kind.blocks().iter().for_each(|block| flatten(block, None, &mut all));
        let own: HashSet<_> =
            all.iter().flat_map(|(it, _)| names_made(it)).map(|it| self.source(it)).collect();
        let changed = (all.iter())
            .flat_map(|(it, _)| targets(it).iter().map(|it| it.name).chain(self.popped(it)));
        let outer = changed.filter(|&name| !own.contains(self.source(name)));
        outer.filter_map(|name| Some((name, self.made_at(name)?))).collect()
    }

    /// Before the script's own, as their indexes are.
    pub(super) fn used_functions(&mut self) {
        for number in 1..=self.uses.files.len() {
            let definitions = mem::take(&mut self.uses.files[number - 1].definitions);
            let compile = |it: &mut Self| it.functions(&definitions);
            let needed = self.naming(|it| it.inside(number, compile));
            self.leave_out_all_but(number, needed.into_iter().collect());
        }
    }

    /// A `let` that no function needs belongs to the file's own drawing.
    fn leave_out_all_but(&mut self, number: usize, mut needed: HashSet<Span>) {
        let file = &mut self.uses.files[number - 1];
        let (declarations, lost) =
            (mem::take(&mut file.declarations), mem::take(&mut file.lost_changes));
        let mut unmade = HashSet::new();
        for Declaration { jump, end, makes, names } in declarations.into_iter().rev() {
            if makes.iter().any(|it| needed.contains(it)) {
                needed.extend(names);
            } else {
                self.aim([jump], end);
                unmade.extend(makes);
            }
        }
        self.program
            .keep_variables
            .retain(|(_, name)| !unmade.contains(name) || needed.contains(name));
        for (change, made) in lost.into_iter().filter(|(_, made)| needed.remove(made)) {
            let name = brief(self.source(made));
            let message = format!("`use` does not run this change to `{name}`");
            let hint = format!(
                "work the value out in a function, and write `let {name} = …` with a call of that"
            );
            let warning =
                Diagnostic::warning(message).at(change, "this file's functions never see it");
            self.report(warning.with_hint(hint));
        }
    }

    /// For a call of a function that two used files have.
    pub(super) fn check_rivals(&mut self, name: Span) {
        if let Some([first, second]) = self.scopes.rivals(name) {
            let shown = brief(self.source(name));
            let error = Diagnostic::error(format!("two used files have a function `{shown}`"));
            self.report(
                (error
                    .at(name, "which is meant?")
                    .at(first, "one is here")
                    .at(second, "and one here"))
                .with_hint("rename one of them"),
            );
        }
    }

    /// For an unknown function that is in a file which this one does not use.
    pub(super) fn advice_on_function(&self, name: Span) -> Option<String> {
        if let Some(function) = self.uses.files.iter().find_map(|it| it.scopes.own_function(name)) {
            let start = function.symbol.name.range().start;
            let file = self.script.locate(start).0.name();
            return Some(match self.script.number_at(start) {
                0 => format!("it is in `{file}`, which uses this file: move the function here"),
                _ => format!("it is in `{file}`, so this file needs its own `use` of that"),
            });
        }
        let (file, _) = self.script.locate(name.range().start);
        let included = file.text().split("#include \"").skip(1).filter_map(|it| it.split_once('"'));
        let script = included.map(|(name, _)| name).find(|name| name.ends_with(".scan"))?;
        Some(format!("`#` starts a comment: for `#include`, write `use \"{}\"`", brief(script)))
    }

    /// For an unknown variable that a used file has.
    pub(super) fn advice_on_variable(&self, name: Span) -> Option<String> {
        let variable = self.uses.files.iter().find_map(|it| it.scopes.variable(name))?;
        let file = self.script.locate(variable.symbol.name.range().start).0.name();
        Some(format!(
            "`{file}` keeps its variables to itself: only its own functions can reach them"
        ))
    }
}
