//! Declares and resolves names, and explains those that are unknown.

use super::namespace::Variable;
use super::{Compiler, Operand};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{Use, VariableId};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief};
use crate::lang::symbols::{Symbol, SymbolKind};
use crate::lang::syntax::ast::{Statement, StatementKind, Target};
use crate::lang::value::Value;
use crate::lang::vocabulary::{self, CONSTANTS, PALETTE, PALETTE_NOTE, Topic, closest};

impl Compiler<'_> {
    /// Declares the functions that a top-level statement defines or imports, so that they can be
    /// called from above it.
    pub(super) fn hoist(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Def(definition) => {
                let name = definition.name;
                let symbol =
                    Symbol { kind: SymbolKind::Function, name, header: statement.header() };
                self.check_new_name(symbol);
                if let Some(earlier) =
                    self.names.functions.define(symbol, definition.parameters.len())
                {
                    let message = format!("`{}` is defined twice", brief(self.source(name)));
                    let error = Diagnostic::error(message)
                        .at(name, "the second time")
                        .at(earlier.symbol.name, "the first time");
                    self.report(error.with_hint("give each function its own name"));
                }
            }
            StatementKind::Use(name) => self.import(*name),
            StatementKind::Invalid(invalid) => self.suppress_names(&invalid.words),
            _ => {}
        }
    }

    /// Keeps the words of an invalid statement from being reported as unknown, since it may have
    /// been meant to declare them.
    pub(super) fn suppress_names(&mut self, words: &[Span]) {
        words.iter().for_each(|&word| self.names.suppress(word));
    }

    /// Returns whether it would be no help to report this name as unknown.
    pub(super) fn is_suppressed(&self, name: Span) -> bool {
        self.names.is_suppressed(name) || self.drops_errors()
    }

    pub(super) fn declare(&mut self, symbol: Symbol, register: Register) {
        self.check_new_name(symbol);
        self.record_variable(symbol.name, register);
        if !register.is_static() {
            self.function.max_variables =
                self.function.max_variables.max(register.index(0) as u32 + 1);
        }
        let may_be_unset = register.is_static() && self.has_called;
        self.names.variables.declare(symbol.name, Variable { symbol, register, may_be_unset });
    }

    fn check_new_name(&mut self, symbol: Symbol) {
        let name = symbol.name;
        let lexeme = self.source(name);
        self.index_symbol(name, symbol);
        if vocabulary::is_reserved(lexeme) {
            let error =
                Diagnostic::error(format!("`{lexeme}` is a keyword, so it cannot be a name"));
            self.report(error.at(name, "reserved").with_hint("choose another name"));
        }
    }

    /// Returns the register of a variable that is about to be changed.
    pub(super) fn variable_to_change(&mut self, name: Span) -> Option<Register> {
        self.resolve_variable(name, Use::Change)
    }

    /// Returns the register of the variable that is about to be assigned, whole or in part.
    pub(super) fn variable_to_assign(&mut self, target: &Target) -> Option<Register> {
        let kind = if target.path.is_empty() { Use::Change } else { Use::Store };
        self.resolve_variable(target.name, kind)
    }

    fn resolve_variable(&mut self, name: Span, kind: fn(VariableId) -> Use) -> Option<Register> {
        let variable = self.names.variables.get(name)?;
        self.record_use(name, variable.symbol.name, kind);
        self.index_symbol(name, variable.symbol);
        if let Some(referenced) = &mut self.imports.referenced {
            referenced.push(variable.symbol.name);
        }
        self.track_global_use(variable.register);
        if variable.may_be_unset && self.function.is_def {
            self.emit(Op::RequireSet { variable: variable.register }, name);
        }
        Some(variable.register)
    }

    /// Compiles a name as a value: a variable, a constant or a colour.
    pub(super) fn name(&mut self, name: Span, wants_color: bool) -> Operand {
        if let Some(variable) = self.resolve_variable(name, Use::Read) {
            return Operand::Register(variable);
        }
        let lexeme = self.source(name);
        self.index_built_in_value(name, || Topic::value(lexeme));
        match constant(lexeme) {
            Some(found) => self.index_color(name, found),
            None if lexeme.eq_ignore_ascii_case("mouse") => self.mouse(),
            None if self.is_suppressed(name) => Operand::ERROR,
            None => {
                self.names.suppress(name);
                self.fail(self.unknown_name(name, wants_color))
            }
        }
    }

    /// Compiles `mouse`, as a static register that the virtual machine fills.
    fn mouse(&mut self) -> Operand {
        let known = self.program.mouse_register;
        let register = known.unwrap_or_else(|| self.new_static(&Value::Unset));
        self.program.mouse_register = Some(register);
        self.program.reads_input = true;
        Operand::Register(register)
    }

    fn unknown_name(&self, name: Span, wants_color: bool) -> Diagnostic {
        let lexeme = self.source(name);
        let shown = brief(lexeme);
        let (kind, noun, label) = if wants_color {
            (DiagnosticKind::UnknownName, "colour or variable", "unknown colour")
        } else {
            (DiagnosticKind::UnknownVariable, "variable", "unknown name")
        };
        let error = Diagnostic::error(format!("there is no {noun} `{shown}`"))
            .with_kind(kind)
            .at(name, label);
        if let Some(declared) = self.names.out_of_scope(name) {
            return error
                .at(declared, "this one ended with its block")
                .with_hint("to use it here too, make it before that block");
        }
        if self.names.functions.get(name).is_some() || vocabulary::function(lexeme).is_some() {
            return error
                .with_hint(format!("`{shown}` is a function: call it, as in `{shown}(…)`"));
        }
        if let Some(advice) = self.import_hint_for_variable(name) {
            return error.with_hint(advice);
        }
        if self.is_field(name) {
            return error.with_hint(format!(
                "`{shown}` is a field: read it as in `r.{shown}`, or give `sort` the string `\"{shown}\"`"
            ));
        }
        if let Some(advice) = vocabulary::hint_for_foreign_word(lexeme).filter(|_| !wants_color) {
            return error.with_hint(advice);
        }
        if let Some(color) = PALETTE.translate(&lexeme.to_ascii_uppercase()) {
            return error.with_correction(name, color).with_note(PALETTE_NOTE);
        }
        if self.text.contains(&format!("#define {lexeme} ")) {
            return error.with_hint(format!(
                "`#` starts a comment: for `#define`, write `let {shown} = …`"
            ));
        }
        if wants_color && Color::from_hex(lexeme).is_some() {
            return error.with_correction(name, format!("#{lexeme}"));
        }
        let variable = closest(lexeme, self.names.variables.iter().map(|(name, _)| name));
        let colors = Color::names().map(|(name, _)| name);
        let built_in = CONSTANTS.iter().map(|constant| constant.name).chain(colors);
        let could_be_meant = |name: &&str| {
            wants_color
                || (lexeme.len() > 3 && vocabulary::statement(lexeme).is_none())
                || Color::named(name).is_none()
        };
        let side = ["canvas.width", "canvas.height"]
            .into_iter()
            .find(|side| side["canvas.".len()..].eq_ignore_ascii_case(lexeme));
        match variable.or(side).or_else(|| closest(lexeme, built_in.filter(could_be_meant))) {
            Some(meant) => error.with_suggestion(name, meant),
            None if vocabulary::is_reserved(lexeme) => {
                error.with_hint(format!("`{lexeme}` is a keyword: a value is missing before it"))
            }
            None if wants_color => error.with_hint(
                "a colour is a CSS name such as `red`, or `#f80`, or `rgb(255, 136, 0)`",
            ),
            None => error.with_hint(format!(
                "make it first with `let {shown} = …`; text goes in double quotes"
            )),
        }
    }

    /// Reports `x = 3` with no `let`. `statement` is given if putting `let` before it would do.
    pub(super) fn report_undeclared(&mut self, name: Span, statement: Option<Span>) {
        if self.is_suppressed(name) {
            return;
        }
        self.names.suppress(name);
        let lexeme = self.source(name);
        let error =
            Diagnostic::error(format!("there is no variable `{}` to change", brief(lexeme)))
                .with_kind(DiagnosticKind::UnknownVariable)
                .at(name, "never made with `let`");
        if let Some(advice) = self.import_hint_for_variable(name) {
            return self.report(error.with_hint(advice));
        }
        let style =
            vocabulary::statement(lexeme).filter(|spec| spec.verb == vocabulary::Verb::Style);
        self.report(
            match (
                closest(lexeme, self.names.variables.iter().map(|(name, _)| name)),
                style,
                statement,
            ) {
                (Some(meant), ..) => error.with_suggestion(name, meant),
                (None, Some(style), _) => error.with_hint(format!(
                    "a style is set with no `=`, as in `{}`; a variable is made with `let`",
                    style.example
                )),
                (None, None, Some(statement)) => {
                    error.with_correction(statement, format!("let {}", self.source(statement)))
                }
                (None, None, None) => {
                    error.with_hint(format!("make it first with `let {} = …`", brief(lexeme)))
                }
            },
        );
    }
}

fn constant(lexeme: &str) -> Option<Operand> {
    let is = |name: &str| lexeme.eq_ignore_ascii_case(name);
    Some(Operand::Constant(match lexeme {
        _ if is("frame") => return Some(Operand::Register(Register::FRAME)),
        _ if is("true") || is("false") => Value::Boolean(is("true")),
        _ if is("pi") => Value::Number(std::f64::consts::PI),
        _ if is("none") => Value::Color(None),
        _ => Value::Color(Some(Color::named(lexeme)?)),
    }))
}
