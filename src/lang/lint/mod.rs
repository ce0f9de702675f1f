//! Warnings about code that is valid, but probably not what was meant.
//!
//! The linter walks each batch of statements after the compiler has, and emits nothing. This file
//! is the walk, and each of the others holds one family of lints.

mod angles;
mod animation;
mod colors;
mod estimate;
mod floor_division;
mod lost_changes;
mod typos;

use std::collections::{HashMap, HashSet};
use std::mem;

use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::symbols::{Functions, Scopes};
use crate::lang::syntax::ast::{
    Access, Assignment, Binding, Block, Command, Definition, Expr, ExprKind, ForLoop, Statement,
    StatementKind,
};
use crate::lang::value::Value;
use crate::lang::vocabulary::{self, Builtin, STATEMENTS};
use animation::AnimationFacts;

/// What the compiler found out about nodes of the syntax tree, by their spans.
#[derive(Default)]
pub(super) struct Annotations {
    /// The commands, calls and expressions that an error kept from being compiled.
    pub skipped: HashSet<Span>,
    /// The statements that have an error.
    pub failed: HashSet<Span>,
    /// The statements that parsed, but whose errors turned out to come from a syntax mistake.
    pub misparsed: HashSet<Span>,
    /// The value of each colour channel that is constant, but not a number literal.
    pub folded_channels: HashMap<Span, Value>,
}

/// What the linter tracks for one variable.
#[derive(Clone, Copy)]
struct Variable {
    /// The name in its declaration.
    declaration: Span,
    /// How many times π is a factor of its latest value.
    power_of_pi: i32,
    /// An estimate of the value in its `let`.
    initial_value: Option<f64>,
}

/// The state of the lint pass over one script.
pub(super) struct Linter<'a> {
    /// The text of all the script's files.
    text: &'a str,
    variables: Scopes<'a, Variable>,
    /// The functions that the current file can call.
    functions: Functions<'a>,
    annotations: Annotations,
    /// How many times π is a factor of a function's result, by the name in its `def`.
    result_powers_of_pi: HashMap<Span, i32>,
    animation: AnimationFacts,
    /// Whether the script has the hex form of each `graphics.h` colour that it names.
    has_palette_color: HashMap<&'static str, bool>,
    /// Set in the header of a statement that has a syntax error.
    is_muted: bool,
    pub warnings: Vec<Diagnostic>,
    /// How many warnings came before the current walk from the top of a file. Each walk has its own
    /// limit, so that those which are first in the text are never dropped.
    earlier_warnings: usize,
}

impl<'a> Linter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            variables: Scopes::new(text),
            functions: Functions::new(text),
            annotations: Annotations::default(),
            result_powers_of_pi: HashMap::new(),
            animation: AnimationFacts::default(),
            has_palette_color: HashMap::new(),
            is_muted: false,
            warnings: Vec::new(),
            earlier_warnings: 0,
        }
    }

    /// Takes in what the compiler has found out since the last call.
    pub fn add_annotations(&mut self, new: Annotations) {
        self.annotations.skipped.extend(new.skipped);
        self.annotations.failed.extend(new.failed);
        self.annotations.misparsed.extend(new.misparsed);
        self.annotations.folded_channels.extend(new.folded_channels);
    }

    /// Learns the functions among a file's top-level statements, before any call is checked.
    pub fn declare_functions(&mut self, statements: &[Statement], functions: &Functions<'a>) {
        self.functions = functions.clone();
        for definition in statements.iter().filter_map(Statement::definition) {
            self.track_result_unit(definition);
        }
    }

    /// Checks top-level statements of the main file, except the definitions of functions.
    pub fn check_top_level(&mut self, statements: &[Statement]) {
        for statement in statements.iter().filter(|it| it.definition().is_none()) {
            self.statement(statement);
        }
    }

    /// Checks the functions among `statements`, once every global variable is declared.
    pub fn check_functions(&mut self, statements: &[Statement]) {
        self.earlier_warnings = self.warnings.len();
        for definition in statements.iter().filter_map(Statement::definition) {
            self.declare_parameters(definition);
            definition.body.statements.iter().for_each(|statement| self.statement(statement));
            self.variables.leave_block();
            self.check_changed_parameters(definition);
            self.check_lost_style(definition);
        }
    }

    /// Checks an imported file. `live` has the declarations of the variables that it needs.
    pub fn check_imported_file(
        &mut self,
        statements: &[Statement],
        functions: &Functions<'a>,
        live: &HashSet<Span>,
    ) {
        self.earlier_warnings = self.warnings.len();
        let main_variables = mem::replace(&mut self.variables, Scopes::new(self.text));
        let main_functions = mem::replace(&mut self.functions, functions.clone());
        let mut uncalled = self.functions_without_parameters(statements);
        let mut ignored_changes = Vec::new();
        for statement in statements {
            match statement.kind {
                StatementKind::Let(_) | StatementKind::Keep(_) => self.statement(statement),
                StatementKind::Def(_) => {}
                _ => ignored_changes.extend(self.ignored_changes(statement, &mut uncalled)),
            }
        }
        self.check_functions(statements);
        self.check_ignored_changes(ignored_changes, live);
        self.variables = main_variables;
        self.functions = main_functions;
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn warn(&mut self, warning: Diagnostic) {
        if !self.is_muted && self.warnings.len() - self.earlier_warnings <= limits::DIAGNOSTICS {
            self.warnings.push(warning);
        }
    }

    fn declare(&mut self, name: Span) {
        let variable = Variable { declaration: name, power_of_pi: 0, initial_value: None };
        self.variables.declare(name, variable);
    }

    fn declare_parameters(&mut self, definition: &Definition) {
        self.variables.enter_block();
        definition.parameters.iter().for_each(|&name| self.declare(name));
    }

    /// Declares a variable. A second `let` in one block only assigns to the first.
    fn declare_once(&mut self, name: Span) {
        if self.variables.get_in_block(name).is_none() {
            self.declare(name);
        }
    }

    fn block(&mut self, block: &Block) {
        let was_muted = mem::replace(&mut self.is_muted, false);
        self.variables.enter_block();
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.variables.leave_block();
        self.is_muted = was_muted;
    }

    fn statement(&mut self, statement: &Statement) {
        let earlier = self.warnings.len();
        self.statement_kind(&statement.kind, statement.span);
        if self.annotations.misparsed.contains(&statement.span) {
            self.warnings.truncate(earlier);
        } else if !self.annotations.failed.contains(&statement.span) {
            self.check_floor_division(statement);
        }
    }

    fn statement_kind(&mut self, kind: &StatementKind, span: Span) {
        match kind {
            StatementKind::Command(command) => self.command(command, span),
            StatementKind::Let(bindings) => bindings.iter().for_each(|it| self.binding(it)),
            StatementKind::Keep(bindings) => {
                for binding in bindings {
                    self.binding(binding);
                    self.animation.record_keep(&binding.value);
                }
            }
            StatementKind::Param(param) => {
                self.expressions(kind.values());
                self.declare_once(param.name);
            }
            StatementKind::Assign(assignment) => self.assignment(assignment),
            StatementKind::If { branches, otherwise } => {
                for (condition, block) in branches {
                    self.expression(condition);
                    self.block(block);
                }
                otherwise.iter().for_each(|block| self.block(block));
            }
            StatementKind::For(for_loop) => self.for_loop(for_loop),
            StatementKind::While(while_loop) => {
                self.track_while_unit(&while_loop.condition);
                self.check_waiting_loop(&while_loop.condition);
                self.block(&while_loop.body);
                self.expression(&while_loop.condition);
            }
            StatementKind::Group(block) => self.block(block),
            StatementKind::Return(value) => self.expressions(value.as_deref()),
            // A `def` inside a block, which is an error.
            StatementKind::Def(definition) => {
                self.declare_parameters(definition);
                self.block(&definition.body);
                self.variables.leave_block();
            }
            StatementKind::Invalid(invalid) => {
                let was_muted = mem::replace(&mut self.is_muted, true);
                invalid.partial.iter().for_each(|kind| self.statement_kind(kind, span));
                invalid.blocks.iter().for_each(|block| self.block(block));
                self.is_muted = was_muted;
            }
            StatementKind::Use(_) | StatementKind::Break | StatementKind::Continue => {}
        }
    }

    fn binding(&mut self, Binding { names, value }: &Binding) {
        self.expression(value);
        names.iter().for_each(|&name| self.declare_once(name));
        if let [name] = names[..] {
            self.track_unit(name, None, value);
            self.track_initial_value(name, value);
        }
    }

    fn assignment(&mut self, Assignment { targets, operator, value }: &Assignment) {
        for target in targets {
            if let Some(variable) = self.variables.get(target.name) {
                self.animation.assigned.insert(variable.declaration);
                self.expressions(target.path.iter().filter_map(Access::index));
            }
        }
        self.expression(value);
        for target in targets.iter().filter(|target| target.path.is_empty()) {
            self.track_unit(target.name, *operator, value);
        }
    }

    fn for_loop(&mut self, for_loop: &ForLoop) {
        let ForLoop { names, first, last, step, body } = for_loop;
        self.check_empty_range(for_loop);
        self.expression(first);
        match last {
            Some(last) => self.expressions([last].into_iter().chain(step)),
            None => self.check_changed_loop_item(names, body),
        }
        self.variables.enter_block();
        names.iter().for_each(|&name| self.declare(name));
        self.track_counter_unit(for_loop);
        self.block(body);
        self.variables.leave_block();
    }

    fn command(&mut self, command: &Command, span: Span) {
        if self.annotations.skipped.contains(&span) {
            return;
        }
        if command.is_call(self.functions.get(command.word).map(|it| it.parameters)) {
            let text = self.text;
            let check = |arguments: &[Expr]| self.call(command.word, arguments, span, false);
            return command.with_call_arguments(text, check);
        }
        let Some(spec) = command.spec_index.map(|index| &STATEMENTS[usize::from(index)]) else {
            return;
        };
        self.track_animation(spec.verb, command, span);
        for argument in &command.arguments {
            if !self.annotations.skipped.contains(&argument.value.span) {
                self.check_angle_argument(spec, argument);
                self.expression(&argument.value);
            }
        }
    }

    fn call(&mut self, name: Span, arguments: &[Expr], span: Span, is_result_used: bool) {
        let built_in = vocabulary::function(self.source(name));
        let Some(function) = built_in.filter(|_| self.functions.get(name).is_none()) else {
            return self.expressions(arguments);
        };
        if !is_result_used {
            self.check_unused_result(function, span);
        }
        match (function.builtin, arguments) {
            (Builtin::Sin | Builtin::Cos | Builtin::Tan, [angle])
            | (Builtin::Rotation, [angle, ..])
            | (Builtin::Polar, [_, angle]) => self.check_radians(angle),
            (Builtin::Rgba, [.., alpha]) => self.check_alpha(alpha),
            (Builtin::Held | Builtin::Pressed, _) => self.animation.depends_on_frame = true,
            (Builtin::Pop, [list]) => {
                if let Some(variable) = self.variables.get(list.root().span) {
                    self.animation.assigned.insert(variable.declaration);
                }
            }
            _ => {}
        }
        self.expressions(arguments);
        self.check_channels(function.builtin, arguments);
    }

    fn expressions<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expression(expr));
    }

    fn expression(&mut self, expr: &Expr) {
        if self.annotations.skipped.contains(&expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Name => {
                self.track_frame_use(expr.span);
                self.check_palette_name(expr.span);
            }
            ExprKind::Brackets(items) if items.len() > 2 => {
                self.check_decimal_comma(items.len(), expr.span)
            }
            ExprKind::Call(call) => return self.call(call.name, &call.arguments, expr.span, true),
            ExprKind::Chain(chain) => {
                self.check_power_as_xor(chain);
                self.check_pixel_number(chain);
            }
            _ => {}
        }
        expr.any_child(|child| {
            self.expression(child);
            false
        });
    }
}
