//! Checks a syntax tree and turns it into a program. Every branch is checked, run or not.

mod call;
mod command;
mod condition;
mod control;
mod copies;
mod expression;
mod fields;
mod fixes;
mod form;
pub(crate) mod index;
mod kept;
mod marks;
mod names;
mod param;
mod points;
mod scopes;
mod sharing;
mod statement;
mod traps;
mod units;
mod uses;
mod variables;

use std::collections::HashMap;

use super::fault::Fault;
use super::value::{Constant, Value};
use crate::base::halt::Halt;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::bytecode::program::{CommandArgument, Function, Program};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::source::Source;
use crate::lang::syntax;
use crate::lang::syntax::ast::{Definition, Statement, StatementKind};
use control::{Loop, sets_style};
use fields::Fields;
use index::{Index, Symbol, SymbolKind};
use marks::Marker;
use scopes::Scopes;
use sharing::Sharing;
use traps::Motion;
use uses::Uses;

/// What compiling an expression gives.
#[derive(Clone)]
enum Computed {
    /// It needs no instructions.
    Known(Value),
    At(Register),
}

impl Computed {
    /// Stands in after an error, and causes no more.
    const UNKNOWN: Self = Self::At(Register::FRAME);

    fn known(&self) -> Option<&Value> {
        if let Self::Known(value) = self { Some(value) } else { None }
    }
}

struct Compiler<'a> {
    script: &'a Source,
    /// Of all its files.
    text: &'a str,
    uses: Uses<'a>,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    scopes: Scopes<'a>,
    fields: Fields,
    sharing: Sharing,
    numbers: HashMap<u64, Register>,
    /// The next free local register of the function being compiled, and the most it has needed.
    next_local: u32,
    most_locals: u32,
    /// How many of those have been variables.
    most_variables: u32,
    loops: Vec<Loop>,
    /// How many groups are open in this function, its own included.
    groups: u32,
    in_function: bool,
    /// Inside a broken statement, where it is not known what encloses a `break` or `return`.
    in_mistake: bool,
    /// In a statement whose mistake has been reported, where more would be the same one again.
    is_muted: bool,
    /// On a side of `? :`, where a fault in constants counts only if that side is taken.
    is_optional: bool,
    /// Whether the statements so far call a function, which might use variables made later.
    has_called: bool,
    /// For the variables and functions that have π as a factor, by the name that made each.
    powers_of_pi: HashMap<Span, i32>,
    /// What `estimate` made of each variable's first value, likewise.
    first_values: HashMap<Span, f64>,
    motion: Motion,
    /// Reused for the arguments of each command.
    supplied: Vec<CommandArgument>,
    /// How many more items and characters may be worked on before the script runs.
    folding_budget: usize,
    /// Never set: work on constants is bounded by that budget and the size of the script.
    halt: Halt,
    /// Present only if an editor asks.
    index: Option<Index>,
    /// Present only if the run is to be watched.
    marker: Option<Marker>,
}

/// The program, which must not be run if any diagnostic is an error, and the diagnostics in order.
/// Call it inside `parallel::with_deep_stack`, with a script that is `linked`.
pub(crate) fn compile(script: &Source) -> (Program, Vec<Diagnostic>) {
    let Compiled { program, diagnostics, .. } = compile_with(script, None, None);
    (program, fixes::verified(script, in_order(diagnostics)))
}

/// The program of a script without errors, with marks for a `Watcher`. Call it as `compile`.
pub(crate) fn compile_instrumented(script: &Source) -> Program {
    let Compiled { program, marker, .. } = compile_with(script, None, Some(Marker::default()));
    Program { debug_info: marker.unwrap_or_default().outline, ..program }
}

/// What the words of a script mean, mistakes and all. Call it as `compile`.
pub(crate) fn index_of(script: &Source, cursor: Option<usize>) -> Index {
    compile_with(script, Some(Index { cursor, ..Index::default() }), None).index.unwrap_or_default()
}

struct Compiled {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    index: Option<Index>,
    marker: Option<Marker>,
}

fn compile_with(script: &Source, index: Option<Index>, marker: Option<Marker>) -> Compiled {
    /// Within this much, a broken statement also excuses the names that are used above it.
    const LOOK_AHEAD: usize = 64 << 10;

    let joined = script.joined();
    let text = &*syntax::rejoin_words(&joined);
    let mut compiler = Compiler {
        script,
        text,
        uses: Uses::default(),
        program: Program { statics: vec![Constant::Unset], ..Program::default() },
        diagnostics: Vec::new(),
        scopes: Scopes::new(text),
        fields: Fields::default(),
        sharing: Sharing::default(),
        numbers: HashMap::new(),
        next_local: 0,
        most_locals: 0,
        most_variables: 0,
        loops: Vec::new(),
        groups: 0,
        in_function: false,
        in_mistake: false,
        is_muted: false,
        is_optional: false,
        has_called: false,
        powers_of_pi: HashMap::new(),
        first_values: HashMap::new(),
        motion: Motion::default(),
        supplied: Vec::new(),
        folding_budget: 1 << 18,
        halt: Halt::default(),
        index,
        marker,
    };
    let mut mistakes = compiler.read_used_files();
    let text = &text[..script.text().len()];
    // Once every function is known, statements are compiled as they come, so that a generated
    // script is never held as a whole tree.
    let all_known =
        syntax::last_definition(text).max(syntax::last_use(text).unwrap_or(0)).max(LOOK_AHEAD);
    let mut only_declares = true;
    let (mut waiting, mut definitions) = (Vec::new(), Vec::new());
    mistakes.extend(syntax::parse(text, 0, |mut statements| {
        only_declares = only_declares && statements.iter().all(|it| it.kind.only_declares());
        statements.iter().for_each(|statement| compiler.look_ahead(statement));
        waiting.append(&mut statements);
        if waiting.last().is_some_and(|last| last.span.range().start > all_known) {
            compiler.outermost(&mut waiting, &mut definitions);
        }
    }));
    compiler.outermost(&mut waiting, &mut definitions);
    let end = text.trim_end().len();
    compiler.mark(HookKind::ScopeEnd(0), Span::new(end, end));
    compiler.emit(Op::End, Span::new(end, end));
    compiler.program.main_registers = compiler.most_locals;
    // Functions come last, so that they see every variable made outside a block.
    compiler.used_functions();
    compiler.functions(&definitions);
    compiler.give_up_only_what_helps();
    compiler.check_fields(only_declares && !definitions.is_empty());
    compiler.check_motion();
    mistakes.append(&mut compiler.diagnostics);
    let Compiler { program, index, marker, .. } = compiler;
    Compiled { program, diagnostics: mistakes, index, marker }
}

/// Errors before warnings where there are too many, and then as they stand in the script.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span()));
    let is_cut = diagnostics.len() > limits::DIAGNOSTICS;
    diagnostics.truncate(limits::DIAGNOSTICS);
    diagnostics.sort_by_key(Diagnostic::span);
    if let Some(last) = diagnostics.pop_if(|_| is_cut) {
        diagnostics.push(last.with_note(format!(
            "there are more; only the first {} are shown",
            limits::DIAGNOSTICS
        )));
    }
    diagnostics
}

impl<'a> Compiler<'a> {
    fn outermost(
        &mut self,
        statements: &mut Vec<Statement>,
        functions: &mut Vec<(Definition, Span)>,
    ) {
        for statement in statements.drain(..) {
            let header = statement.header();
            match statement.kind {
                StatementKind::Def(definition) => functions.push((*definition, header)),
                _ => self.statement(&statement),
            }
        }
    }

    /// Opens a function's scope.
    fn parameters(&mut self, definition: &Definition, header: Span) {
        self.scopes.enter();
        for &name in &definition.parameters {
            let register = Register::local(self.reserve(1));
            if self.scopes.made_here(name).is_some() {
                let error = Diagnostic::error("two parameters have the same name");
                self.report(error.at(name, "the second").with_hint("give each its own name"));
            }
            self.declare(Symbol { kind: SymbolKind::Parameter, name, header }, register);
        }
    }

    fn functions(&mut self, definitions: &[(Definition, Span)]) {
        for (definition, header) in definitions {
            let function = self.function(definition, *header);
            self.program.functions.push(function);
        }
    }

    fn function(&mut self, definition: &Definition, header: Span) -> Function {
        (self.next_local, self.most_locals, self.in_function) = (0, 0, true);
        self.most_variables = 0;
        self.forget_holders_from(0);
        let entry = self.here();
        self.open_function(definition.name, header, &definition.body);
        self.parameters(definition, header);
        self.mark_call(header);
        // A call ends the styles set inside it. Most functions set none, and need no group.
        self.groups = u32::from(sets_style(&definition.body));
        if self.groups > 0 {
            self.emit(Op::BeginGroup, definition.name);
        }
        definition.body.statements.iter().for_each(|statement| self.statement(statement));
        self.close_function(&definition.body);
        self.leave_function(None, definition.name);
        self.leave_scope();
        self.check_parameter_changes(definition);
        let parameters = definition.parameters.len() as u32;
        let (variables, registers) = (self.most_variables, self.most_locals);
        Function { name: definition.name, entry, parameters, variables, registers }
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Whether so much has been reported that looking for suggestions would be wasted.
    fn is_swamped(&self) -> bool {
        self.is_muted
            || self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
                > limits::DIAGNOSTICS
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let alike =
            self.diagnostics.iter().filter(|other| other.severity() == diagnostic.severity());
        if !self.is_muted && alike.count() <= limits::DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        }
    }

    fn fail(&mut self, error: Diagnostic) -> Computed {
        self.report(error);
        Computed::UNKNOWN
    }

    /// Pays for work on constants, or says that it must wait for the run and its time limit.
    fn can_fold<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> bool {
        let size = |value: &Value| match value {
            Value::List(list) => list.items().len(),
            Value::Text(text) => text.characters(),
            _ => 0,
        };
        let left = self.folding_budget.checked_sub(values.into_iter().map(size).sum());
        self.folding_budget = left.unwrap_or(self.folding_budget);
        left.is_some()
    }

    /// The result of work on constants, or its fault reported now.
    fn folded(&mut self, result: Result<Value, Fault>, span: Span) -> Computed {
        match result {
            Ok(value) => Computed::Known(value),
            Err(fault) if self.is_optional => {
                self.emit(Op::Fail { fault: self.program.faults.len() as u32 }, span);
                self.program.faults.push(fault);
                Computed::UNKNOWN
            }
            Err(fault) => self.fail(fault.at(span)),
        }
    }

    fn here(&self) -> u32 {
        self.program.code.len() as u32
    }

    /// Gives the instruction's index, for a jump that is aimed later.
    fn emit(&mut self, op: Op, span: Span) -> usize {
        self.note_instruction(op, span);
        self.program.code.push(op);
        self.program.spans.push(span);
        self.program.code.len() - 1
    }

    fn aim(&mut self, jumps: impl IntoIterator<Item = usize>, at: u32) {
        for jump in jumps {
            if let Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfCompare { target, .. } = &mut self.program.code[jump]
            {
                *target = at;
            }
        }
    }

    /// The first of `count` new local registers.
    fn reserve(&mut self, count: u32) -> u32 {
        self.next_local += count;
        self.most_locals = self.most_locals.max(self.next_local);
        self.next_local - count
    }

    fn new_static(&mut self, value: &Value) -> Register {
        self.program.statics.push(Constant::of(value));
        Register::new_static(self.program.statics.len() as u32 - 1)
    }

    fn register(&mut self, computed: Computed) -> Register {
        match computed {
            Computed::At(register) => register,
            Computed::Known(Value::Number(number)) => {
                let known = self.numbers.get(&number.to_bits()).copied();
                let register = known.unwrap_or_else(|| self.new_static(&Value::Number(number)));
                self.numbers.insert(number.to_bits(), register);
                register
            }
            Computed::Known(value) => self.new_static(&value),
        }
    }

    fn register_list(&mut self, values: Vec<Computed>) -> Slice {
        let registers: Vec<_> = values.into_iter().map(|value| self.register(value)).collect();
        Slice::appended(&mut self.program.registers, registers)
    }
}
