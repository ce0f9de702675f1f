//! Compiles `use`. Each file has a namespace of its own, which is swapped in while it is compiled.

use std::collections::HashSet;
use std::mem;

use super::Compiler;
use super::namespace::Namespace;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::Scope;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief, shortened};
use crate::lang::files::{ReadError, path};
use crate::lang::source::Source;
use crate::lang::syntax;
use crate::lang::syntax::ast::{Binding, Statement, StatementKind};

/// The files that a script uses, directly or not.
#[derive(Default)]
pub(super) struct Imports<'a> {
    /// The files in order of number, from 1.
    pub files: Vec<ImportedFile<'a>>,
    /// The numbers of the files that are being compiled, from the outermost in.
    open: Vec<usize>,
    /// While imported code is compiled, the declarations of the variables that it refers to.
    pub referenced: Option<Vec<Span>>,
}

pub(super) struct ImportedFile<'a> {
    pub statements: &'a [Statement],
    pub names: Namespace<'a>,
    debug_scope: Scope,
    /// Whether a `use` of this file has been compiled.
    pub is_compiled: bool,
    declarations: Vec<Declaration>,
    /// The declarations of the variables that the file's functions need, once those are compiled.
    pub live: HashSet<Span>,
}

/// A top-level `let` or `keep` of an imported file, which is jumped over unless a function needs it.
struct Declaration {
    jump: usize,
    end: u32,
    declares: Vec<Span>,
    refers_to: Vec<Span>,
}

/// Parses each imported file, and adds its syntax errors to `errors`.
pub(super) fn parse_imports(
    script: &Source,
    text: &str,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Vec<Statement>> {
    let parse = |(file, start): (&Source, usize)| {
        let text = &text[..start + file.text().len()];
        let mut statements = Vec::new();
        errors.extend(syntax::parse(text, start, |batch| {
            statements.extend(batch.into_iter().map(param_as_let));
        }));
        statements
    };
    script.files().skip(1).map(parse).collect()
}

/// Turns a `param` into a `let` of its default, since only the main file has parameters.
fn param_as_let(statement: Statement) -> Statement {
    let StatementKind::Param(param) = statement.kind else { return statement };
    let binding = Binding { names: [param.name].into(), value: param.default };
    Statement { span: statement.span, kind: StatementKind::Let([binding].into()) }
}

impl<'a> Compiler<'a> {
    /// Declares the functions of the imported files, which take the first indexes.
    pub(super) fn declare_imports(&mut self, files: &'a [Vec<Statement>]) {
        for statements in files {
            let is_use = |it: &&Statement| matches!(it.kind, StatementKind::Use(_));
            statements.iter().filter(|it| !is_use(it)).for_each(|it| self.hoist(it));
            let next = Namespace::new(self.text, self.names.functions.next_file());
            self.imports.files.push(ImportedFile {
                statements,
                names: mem::replace(&mut self.names, next),
                debug_scope: None,
                is_compiled: false,
                declarations: Vec::new(),
                live: HashSet::new(),
            });
        }
    }

    fn file_named(&self, quoted: Span) -> Result<usize, ReadError> {
        self.script.file_named(path::unquoted(self.source(quoted)), quoted)
    }

    /// Makes an imported file's functions callable, also above its `use`.
    pub(super) fn import(&mut self, quoted: Span) {
        match self.file_named(quoted) {
            Ok(number @ 1..) if !self.imports.open.contains(&number) => {
                self.names.import(&self.imports.files[number - 1].names);
            }
            _ => self.names.has_failed_import = true,
        }
    }

    /// If an invalid statement starts with `use`, keeps that file's functions from being reported
    /// as unknown too.
    pub(super) fn record_failed_use(&mut self, statement: Span) {
        let word = self.source(statement).split(|it: char| !it.is_alphanumeric()).next();
        self.names.has_failed_import |= word.is_some_and(|it| it.eq_ignore_ascii_case("use"));
    }

    /// Compiles a `use`. The first one of each file declares that file's variables.
    pub(super) fn use_file(&mut self, quoted: Span, statement: Span) {
        if !self.names.variables.is_top_level() {
            self.names.has_failed_import = true;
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
            Ok(number) if number == 0 || self.imports.open.contains(&number) => {
                self.report(self.cycle(number, quoted));
            }
            Ok(number) => {
                if let Some(index) = &mut self.index
                    && let Some((_, start)) = self.script.files().nth(number)
                {
                    index.files.insert(quoted, start);
                }
                if !mem::replace(&mut self.imports.files[number - 1].is_compiled, true) {
                    self.in_file(number, |compiler| compiler.imported_top_level(number));
                }
            }
        }
    }

    /// Returns the error for a `use` of a file that is already being compiled.
    fn cycle(&self, number: usize, quoted: Span) -> Diagnostic {
        let open = [0].iter().chain(&self.imports.open).skip_while(|&&it| it != number);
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

    /// Runs `compile` in the namespace of an imported file.
    fn in_file(&mut self, number: usize, compile: impl FnOnce(&mut Self)) {
        let swap = |compiler: &mut Self| {
            let file = &mut compiler.imports.files[number - 1];
            mem::swap(&mut compiler.names, &mut file.names);
            if let Some(debug) = &mut compiler.debug {
                mem::swap(&mut debug.scope, &mut file.debug_scope);
            }
        };
        swap(self);
        self.imports.open.push(number);
        compile(self);
        self.imports.open.pop();
        swap(self);
    }

    /// Compiles the `use`, `let` and `keep` statements of an imported file. The others do not run.
    fn imported_top_level(&mut self, number: usize) {
        let statements = self.imports.files[number - 1].statements;
        for statement in statements {
            if let StatementKind::Use(quoted) = statement.kind {
                self.import(quoted);
            }
        }
        for statement in statements {
            match statement.kind {
                StatementKind::Use(_) => self.statement(statement),
                StatementKind::Let(_) | StatementKind::Keep(_) => {
                    self.declaration(number, statement)
                }
                _ => {}
            }
        }
    }

    fn declaration(&mut self, number: usize, statement: &Statement) {
        let jump = self.emit(Op::Jump { target: self.next_address() + 1 }, statement.span);
        let refers_to = self.collect_references(|compiler| compiler.statement(statement));
        let declaration_of = |name| Some(self.names.variables.get(name)?.symbol.name);
        let declares =
            statement.kind.declared_names().into_iter().filter_map(declaration_of).collect();
        let declaration = Declaration { jump, end: self.next_address(), declares, refers_to };
        self.imports.files[number - 1].declarations.push(declaration);
    }

    /// Runs `compile`, and returns the declarations of the variables that its code refers to.
    fn collect_references(&mut self, compile: impl FnOnce(&mut Self)) -> Vec<Span> {
        self.imports.referenced = Some(Vec::new());
        compile(self);
        self.imports.referenced.take().unwrap_or_default()
    }

    /// Compiles the functions of the imported files. They come before the script's own, as their
    /// indexes do.
    pub(super) fn imported_functions(&mut self) {
        for number in 1..=self.imports.files.len() {
            let ImportedFile { statements, is_compiled: true, .. } = self.imports.files[number - 1]
            else {
                continue;
            };
            let compile = |compiler: &mut Self| compiler.functions(statements);
            let live = self.collect_references(|compiler| compiler.in_file(number, compile));
            self.skip_dead_declarations(number, live.into_iter().collect());
        }
    }

    /// Jumps over each `let` that no function needs, since it serves only the file's own drawing.
    fn skip_dead_declarations(&mut self, number: usize, mut live: HashSet<Span>) {
        let declarations = mem::take(&mut self.imports.files[number - 1].declarations);
        let mut dead = HashSet::new();
        for Declaration { jump, end, declares, refers_to } in declarations.into_iter().rev() {
            if declares.iter().any(|it| live.contains(it)) {
                live.extend(refers_to);
            } else {
                self.patch_jumps([jump], end);
                dead.extend(declares);
            }
        }
        self.program.keep_variables.retain(|(_, name)| !dead.contains(name) || live.contains(name));
        self.imports.files[number - 1].live = live;
    }

    /// Reports a call of a function that two imported files define.
    pub(super) fn check_ambiguous_call(&mut self, name: Span) {
        if let Some([first, second]) = self.names.functions.ambiguous_definitions(name) {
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

    /// Returns a hint for an unknown function, if it is in a file that this one does not use.
    pub(super) fn import_hint_for_function(&self, name: Span) -> Option<String> {
        if let Some(function) =
            self.imports.files.iter().find_map(|it| it.names.functions.get_own(name))
        {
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

    /// Returns a hint for an unknown variable, if an imported file has it.
    pub(super) fn import_hint_for_variable(&self, name: Span) -> Option<String> {
        let variable = self.imports.files.iter().find_map(|it| it.names.variables.get(name))?;
        let file = self.script.locate(variable.symbol.name.range().start).0.name();
        Some(format!(
            "`{file}` keeps its variables to itself: only its own functions can reach them"
        ))
    }
}
