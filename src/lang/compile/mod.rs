//! Resolves the names in a syntax tree, reports its errors and emits register bytecode. Every
//! branch is checked, whether or not it can run.
//!
//! This file drives the parser, the compiler and the linter. Each of the others adds methods to
//! `Compiler` for one kind of statement or one concern.

mod call;
mod command;
mod command_form;
mod condition;
mod control;
mod debug_hooks;
mod emit;
mod errors;
mod expression;
mod fields;
mod folding;
mod function;
mod imports;
pub(crate) mod index;
mod keep;
mod moves;
mod names;
mod namespace;
mod param;
mod points;
mod quick_fixes;
mod repairs;
mod statement;
mod variables;

use std::collections::HashMap;
use std::mem;

use crate::base::span::Span;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::bytecode::program::{CommandArgument, Program};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};
use crate::lang::lint::{Annotations, Linter};
use crate::lang::source::Source;
use crate::lang::symbols::Functions;
use crate::lang::syntax;
use crate::lang::syntax::ast::Statement;
use crate::lang::value::{Constant, Value};
use debug_hooks::DebugInfoBuilder;
use errors::Errors;
use fields::Fields;
use folding::Folding;
use function::FunctionState;
use imports::Imports;
use index::SemanticIndex;
use moves::MoveAnalysis;
use namespace::Namespace;

/// Compiles and lints a script. The program must not be run if any diagnostic is an error.
///
/// Like the other entry points, it needs a script that is `linked`, and must be called inside
/// `parallel::with_deep_stack`.
pub(crate) fn compile(script: &Source) -> (Program, Vec<Diagnostic>) {
    let Output { program, diagnostics, .. } = compile_with(script, Mode::Lint);
    let diagnostics = quick_fixes::verified(script, errors::sort_and_limit(diagnostics));
    (program, repairs::add_fixes(script, diagnostics))
}

/// Compiles a script with debug information and hooks for a `Monitor`. If the script has errors,
/// only the debug information may be used.
pub(crate) fn compile_instrumented(script: &Source) -> Program {
    compile_with(script, Mode::Instrument).program
}

/// Returns what the words of a script refer to, even if it has errors.
pub(crate) fn semantic_index(script: &Source, cursor: Option<usize>) -> SemanticIndex {
    compile_with(script, Mode::Index { cursor }).index.unwrap_or_default()
}

/// What a compilation produces besides the program and its errors.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Plain,
    Lint,
    Instrument,
    Index { cursor: Option<usize> },
}

struct Output {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    index: Option<SemanticIndex>,
}

fn compile_with(script: &Source, mode: Mode) -> Output {
    /// Within this many bytes, an invalid statement also suppresses errors for the names above it.
    const LOOK_AHEAD: usize = 64 << 10;

    let joined = script.joined();
    let all_text = &*syntax::rejoin_words(&joined);
    let text = &all_text[..script.text().len()];
    let mut diagnostics = Vec::new();
    let imported_files = imports::parse_imports(script, all_text, &mut diagnostics);
    let mut passes = Passes::new(script, all_text, &imported_files, mode);

    // Once every function is declared, statements are compiled as they come, so that a generated
    // script is never held as a whole tree.
    let all_declared =
        syntax::last_definition(text).max(syntax::last_use(text).unwrap_or(0)).max(LOOK_AHEAD);
    let mut only_declares = true;
    let mut pending = Vec::new();
    let syntax_errors = syntax::parse(text, 0, |mut statements| {
        only_declares = only_declares && statements.iter().all(|it| it.kind.only_declares());
        statements.iter().for_each(|statement| passes.compiler.hoist(statement));
        pending.append(&mut statements);
        if pending.last().is_some_and(|last| last.span.range().start > all_declared) {
            passes.top_level(&mut pending);
        }
    });
    // The text after too long a statement is not read, so its names would seem to be unknown.
    let is_cut_short = syntax_errors.iter().any(|it| it.kind() == DiagnosticKind::File);
    diagnostics.extend(syntax_errors);
    if is_cut_short {
        return Output { program: passes.compiler.program, diagnostics, index: None };
    }
    passes.top_level(&mut pending);

    let Passes { mut compiler, linter, definitions } = passes;
    let end = text.trim_end().len();
    compiler.finish(Span::new(end, end), &definitions, only_declares);
    let warnings = linter.map(|linter| finish_lints(linter, &mut compiler, &definitions));
    diagnostics.append(&mut compiler.errors.list);
    diagnostics.extend(warnings.unwrap_or_default());
    Output { program: compiler.program, diagnostics, index: compiler.index }
}

/// The compiler and the linter, which take each batch of top-level statements in turn.
struct Passes<'a> {
    compiler: Compiler<'a>,
    linter: Option<Linter<'a>>,
    /// The `def` statements. They come last, so that they see every global variable.
    definitions: Vec<Statement>,
}

impl<'a> Passes<'a> {
    fn new(
        script: &'a Source,
        text: &'a str,
        imported_files: &'a [Vec<Statement>],
        mode: Mode,
    ) -> Self {
        let mut compiler = Compiler::new(script, text, mode);
        compiler.declare_imports(imported_files);
        let mut linter = (mode == Mode::Lint).then(|| Linter::new(text));
        if let Some(linter) = &mut linter {
            for file in &compiler.imports.files {
                linter.declare_functions(file.statements, &file.names.functions);
            }
        }
        Self { compiler, linter, definitions: Vec::new() }
    }

    /// Compiles and lints a batch of statements, and empties it.
    fn top_level(&mut self, batch: &mut Vec<Statement>) {
        for statement in batch.iter().filter(|it| it.definition().is_none()) {
            self.compiler.statement(statement);
        }
        if let Some(linter) = &mut self.linter {
            linter.add_annotations(mem::take(&mut self.compiler.annotations));
            linter.declare_functions(batch, &self.compiler.names.functions);
            linter.check_top_level(batch);
        }
        self.definitions.extend(batch.drain(..).filter(|it| it.definition().is_some()));
    }
}

/// Lints the imported files and the functions, once they are compiled, and returns every warning.
fn finish_lints<'a>(
    mut linter: Linter<'a>,
    compiler: &mut Compiler<'a>,
    definitions: &[Statement],
) -> Vec<Diagnostic> {
    linter.add_annotations(mem::take(&mut compiler.annotations));
    for file in compiler.imports.files.iter().filter(|file| file.is_compiled) {
        linter.check_imported_file(file.statements, &file.names.functions, &file.live);
    }
    linter.check_functions(definitions);
    if compiler.errors.list.is_empty() {
        let kept: Vec<_> = compiler.program.keep_variables.iter().map(|&(_, name)| name).collect();
        linter.check_still_animation(&kept);
    }
    linter.warnings
}

/// The result of compiling an expression.
#[derive(Clone)]
enum Operand {
    /// A value that is known while compiling, and so needs no instructions.
    Constant(Value),
    Register(Register),
}

impl Operand {
    /// The placeholder for an expression that has an error. It causes no further errors.
    const ERROR: Self = Self::Register(Register::FRAME);

    fn as_constant(&self) -> Option<&Value> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

/// The state of name resolution and code generation for one script.
struct Compiler<'a> {
    script: &'a Source,
    /// The text of all the script's files, joined.
    text: &'a str,
    program: Program,
    errors: Errors,
    /// The names of the file that is being compiled.
    names: Namespace<'a>,
    imports: Imports<'a>,
    fields: Fields,
    function: FunctionState,
    folding: Folding,
    moves: MoveAnalysis,
    /// The static register of each number constant, by its bits.
    number_registers: HashMap<u64, Register>,
    /// Whether the code so far calls a function, which might use variables that are declared later.
    has_called: bool,
    /// A buffer for the arguments of each command.
    arguments: Vec<CommandArgument>,
    annotations: Annotations,
    /// Present only in `Mode::Index`.
    index: Option<SemanticIndex>,
    /// Present only in `Mode::Instrument`.
    debug: Option<DebugInfoBuilder>,
}

impl<'a> Compiler<'a> {
    fn new(script: &'a Source, text: &'a str, mode: Mode) -> Self {
        Self {
            script,
            text,
            program: Program { statics: vec![Constant::Unset], ..Program::default() },
            errors: Errors::default(),
            names: Namespace::new(text, Functions::new(text)),
            imports: Imports::default(),
            fields: Fields::default(),
            function: FunctionState::default(),
            folding: Folding::default(),
            moves: MoveAnalysis::default(),
            number_registers: HashMap::new(),
            has_called: false,
            arguments: Vec::new(),
            annotations: Annotations::default(),
            index: match mode {
                Mode::Index { cursor } => {
                    Some(SemanticIndex { cursor, ..SemanticIndex::default() })
                }
                _ => None,
            },
            debug: (mode == Mode::Instrument).then(DebugInfoBuilder::default),
        }
    }

    /// Ends the top level at `end`, compiles the functions, and runs the whole-program passes.
    fn finish(&mut self, end: Span, definitions: &[Statement], only_declares: bool) {
        self.emit_hook(HookKind::ScopeEnd(0), end);
        self.emit(Op::End, end);
        self.program.main_registers = self.function.max_locals;
        self.imported_functions();
        self.functions(definitions);
        self.prune_last_use_moves();
        self.check_fields(only_declares && !definitions.is_empty());
        if let Some(builder) = self.debug.take() {
            self.program.debug_info = builder.debug_info;
        }
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }
}
