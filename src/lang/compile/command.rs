//! Compiles a command: checks it against the vocabulary, and converts its constant arguments.

use super::command_form::{CommandParts, is_point, missing_clause};
use super::{Compiler, Operand};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Slice};
use crate::lang::bytecode::program::CommandArgument;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::draw::argument::{self, Argument};
use crate::lang::draw::request::{check_point_count, takes_step};
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::{self, Command, Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::syntax::tree::{TokenKind, tokens_in};
use crate::lang::vocabulary::{
    self, Choice, PALETTE, PALETTE_NOTE, Parameter, Role, STATEMENTS, Topic, Values, Verb, clauses,
};

impl Compiler<'_> {
    pub(super) fn command(&mut self, command: &Command, span: Span) {
        let Command { word, spec_index, arguments } = command;
        if command.is_call(self.names.functions.get(*word).map(|it| it.parameters)) {
            let text = self.text;
            return command
                .with_call_arguments(text, |values| drop(self.call(*word, values, span, None)));
        }
        let reported = self.errors.list.len();
        match *spec_index {
            Some(index) => self.known_command(index, command, span),
            None => self.unknown_statement(command, span),
        }
        if self.errors.is_muted || self.errors.list.len() > reported {
            self.index_only(arguments.iter().map(|argument| &argument.value));
        }
    }

    fn known_command(&mut self, index: u8, command: &Command, span: Span) {
        let Command { word, arguments, .. } = command;
        let spec = &STATEMENTS[usize::from(index)];
        let is_own = |it: &Self, name: &str| {
            command.is_call(it.names.functions.get_named(name).map(|it| it.parameters))
        };
        self.index_built_in(*word, || Some(Topic::Statement(spec)), is_own);
        for word in arguments.iter().filter_map(|argument| argument.clause) {
            let text = self.text;
            let topic = || spec.clause(&text[word.range()]).map(Topic::clause);
            self.index_built_in(word, topic, |_, _| false);
        }
        let (values, clauses) = arguments
            .split_at(arguments.iter().take_while(|argument| argument.clause.is_none()).count());
        let parts = CommandParts { spec, word: *word, span, values, clauses };
        if let Err(error) = self.check_values(parts) {
            if !self.drops_errors() {
                self.report(self.with_corrected_form(error, parts));
            }
            return self.skip(span, []);
        }
        match spec.verb {
            Verb::Print => {
                let operands = self.operands(values.iter().map(|value| &value.value));
                let values = self.register_list(operands);
                self.emit(Op::Print { values }, span);
            }
            Verb::Assert => {
                self.assert(&values[0].value, values.get(1).map(|message| &message.value))
            }
            Verb::Animate => self.program.has_animate = true,
            _ => {}
        }
        self.command_arguments(parts, arguments);
        if !matches!(spec.values, Values::Any) {
            let arguments = Slice::appended(&mut self.program.arguments, self.arguments.drain(..));
            self.emit(Op::Command { statement: index, arguments }, span);
        }
    }

    fn unknown_statement(&mut self, command: &Command, span: Span) {
        let word = command.word;
        if self.is_suppressed(word) {
            return;
        }
        let lexeme = brief(self.source(word));
        let error = recovery::unknown_statement(self.text, word, span);
        self.report(match self.names.functions.get(word) {
            Some(_) => Diagnostic::error(format!("a call of `{lexeme}` needs brackets"))
                .at(span, "not a call")
                .with_correction(
                    span,
                    format!("{lexeme}({})", self.text[word.range().end..span.range().end].trim()),
                ),
            None => error,
        });
        // A statement such as `int x` was meant as a declaration.
        if recovery::intended_statement(&lexeme).is_none() {
            let words = tokens_in(self.text, span).into_iter().skip(1);
            words
                .filter(|it| it.kind == TokenKind::Word)
                .for_each(|it| self.names.suppress(it.span));
        }
    }

    /// Compiles a command's arguments into `self.arguments`, in the order written.
    fn command_arguments(&mut self, parts: CommandParts<'_>, arguments: &[ast::Argument]) {
        let CommandParts { spec, values, .. } = parts;
        let last_effect = arguments
            .iter()
            .rposition(|argument| self.names.functions.has_side_effects(&argument.value))
            .unwrap_or(0);
        let is_one_list =
            matches!(values, [only] if !is_point(&only.value)) && !self.has_clause(parts, "to");
        // A bit for each of the statement's clauses.
        let mut given = 0_u32;
        for (position, argument) in arguments.iter().enumerate() {
            let parameter = match (argument.clause, &spec.values) {
                (Some(word), _) => self.clause(parts, word, &mut given),
                (None, Values::Any) => continue,
                (None, Values::Fixed(wanted)) => Some(wanted[position]),
                (None, _) if is_one_list => Some(&clauses::POINT_LIST),
                (None, _) => Some(&clauses::EACH_POINT),
            };
            // Past an unknown or repeated clause, nothing more can be said with confidence.
            let Some(parameter) = parameter else {
                return arguments[position..].iter().for_each(|it| self.skip(it.value.span, []));
            };
            self.argument(parameter, &argument.value, position < last_effect);
        }
        if let Some(missing) =
            spec.required.iter().find(|clause| !self.has_clause(parts, clause.name))
        {
            self.report(missing_clause(spec, missing.name, parts.span));
        }
        self.check_combination(parts);
    }

    pub(super) fn has_clause(&self, parts: CommandParts<'_>, name: &str) -> bool {
        self.clause_word(parts, name).is_some()
    }

    fn clause_word(&self, parts: CommandParts<'_>, name: &str) -> Option<Span> {
        let mut words = parts.clauses.iter().filter_map(|clause| clause.clause);
        words.find(|&word| vocabulary::spells(self.source(word), name))
    }

    /// Looks up a clause by its word, and reports one that is unknown or repeated.
    fn clause(
        &mut self,
        parts: CommandParts<'_>,
        word: Span,
        given: &mut u32,
    ) -> Option<&'static Parameter> {
        let spec = parts.spec;
        let lexeme = self.source(word);
        let Some((index, clause)) =
            spec.clauses().enumerate().find(|(_, clause)| vocabulary::spells(lexeme, clause.name))
        else {
            if !self.drops_errors() {
                self.report(recovery::unknown_clause(spec, lexeme, word));
            }
            return None;
        };
        let is_own_word = spec.verb == Verb::Style && spec.name == clause.name;
        if *given & (1 << index) != 0 || is_own_word {
            let first =
                self.clause_word(parts, clause.name).filter(|_| !is_own_word).unwrap_or(parts.word);
            let error = Diagnostic::error(format!("`{}` is given twice", clause.name))
                .at(word, "again here")
                .at(first, "first here");
            self.report(error.with_hint(if clause.name == "to" {
                "`polyline` joins more than two points"
            } else {
                "keep one of them"
            }));
            return None;
        }
        *given |= 1 << index;
        Some(clause)
    }

    fn argument(&mut self, parameter: &'static Parameter, value: &Expr, must_copy: bool) {
        if let Some(error) = self.misplaced_vector(parameter, value) {
            self.skip(value.span, []);
            return self.report(error);
        }
        if let ExprKind::Call(call) = &value.kind
            && parameter.name == clauses::FONT.name
            && vocabulary::spells(self.source(call.name), "file")
            && self.names.functions.get(call.name).is_none()
        {
            return self.font_file_argument(call, value.span, must_copy);
        }
        self.track_frame_variation(parameter.role, value);
        let is_name = matches!(value.kind, ExprKind::Name);
        let shadowed_choice =
            if is_name { parameter.choice(self.source(value.span)) } else { None };
        if is_name
            && !parameter.choices.is_empty()
            && self.names.variables.get(value.span).is_none()
        {
            let lexeme = self.source(value.span);
            let name = || parameter.choice_names().find(|name| vocabulary::spells(lexeme, name));
            self.index_built_in_value(value.span, || {
                name().map(|name| Topic::Choice(parameter, name))
            });
            return match shadowed_choice {
                Some(choice) => {
                    self.arguments.push(CommandArgument::Known(Argument::Choice(choice)))
                }
                None => self.unknown_choice(parameter, value.span),
            };
        }
        let operand = if is_name {
            self.name(value.span, parameter.takes_color())
        } else {
            self.expression(value)
        };
        match if must_copy { self.copy_if_variable(operand, value.span) } else { operand } {
            Operand::Register(from) => self.arguments.push(CommandArgument::Computed {
                parameter,
                from,
                span: value.span,
                shadowed_choice,
            }),
            Operand::Constant(constant) => {
                match argument::convert(parameter, &constant, &self.folding.cancel) {
                    Ok(argument) => self.arguments.push(CommandArgument::Known(argument)),
                    Err(fault) => self.report(self.invalid_argument(fault, parameter, value)),
                }
            }
        }
    }

    /// Returns the error for a constant argument. A colour in quotes or by number gets a fix.
    fn invalid_argument(&self, fault: Fault, parameter: &Parameter, value: &Expr) -> Diagnostic {
        if let Some(color) = PALETTE.translate(self.source(value.span))
            && parameter.takes_color()
        {
            return fault.at(value.span).with_correction(value.span, color).with_note(PALETTE_NOTE);
        }
        let ExprKind::String(text) = &value.kind else { return fault.at(value.span) };
        let error = fault.in_literal(self.source(value.span), value.span);
        let color = text.strip_prefix('#').map_or_else(|| Color::named(text), Color::from_hex);
        if parameter.takes_color() && color.is_some() && !self.names.variables.contains(text) {
            return error.with_fix(value.span, &**text);
        }
        error
    }

    /// Records whether colours or sizes may differ between frames. Any choice of colour counts,
    /// since even a constant one may be made in only some frames.
    fn track_frame_variation(&mut self, role: Role, value: &Expr) {
        let is_plain = || match value.kind {
            ExprKind::Name => {
                self.names.variables.get(value.span).is_none()
                    && Color::named(self.source(value.span)).is_some()
            }
            _ => matches!(value.kind, ExprKind::Number(_) | ExprKind::Color(_)),
        };
        match role {
            Role::Color | Role::Fill | Role::CornerFill => {
                self.program.variation.color_varies = true
            }
            Role::Background if !is_plain() => self.program.variation.color_varies = true,
            Role::Size if !is_plain() => self.program.variation.size_varies = true,
            _ => {}
        }
    }

    /// Compiles `font file(NAME)`. The file is read only when the statement runs.
    fn font_file_argument(&mut self, call: &ast::Call, span: Span, must_copy: bool) {
        let topic = || Some(Topic::clause(&clauses::FONT));
        self.index_built_in(call.name, topic, |it, name| {
            it.names.functions.get_named(name).is_some()
        });
        let [name] = &call.arguments[..] else {
            self.skip(span, []);
            let error = Diagnostic::error("`file` takes one value").at(span, "a font has one file");
            return self.report(error.with_hint("write it as in `font file(\"name.ttf\")`"));
        };
        let operand = self.expression(name);
        let operand = if must_copy { self.copy_if_variable(operand, name.span) } else { operand };
        let parameter = &clauses::FONT_FILE;
        let from = self.register_of(operand);
        self.arguments.push(CommandArgument::Computed {
            parameter,
            from,
            span: name.span,
            shadowed_choice: None,
        });
    }

    fn unknown_choice(&mut self, parameter: &Parameter, word: Span) {
        let lexeme = self.source(word);
        if !self.is_suppressed(word) {
            let error = argument::unknown_choice(parameter, lexeme).at(word);
            self.report(match vocabulary::closest(lexeme, parameter.choice_names()) {
                Some(meant) => error.with_fix(word, meant),
                None => error,
            });
        }
    }

    /// Reports constant arguments that are valid alone, but not together.
    fn check_combination(&mut self, parts: CommandParts<'_>) {
        if let Some(CommandArgument::Known(Argument::Points(points))) = self.arguments.first()
            && let Err(fault) = check_point_count(parts.spec, points.len())
        {
            self.report(fault.at(parts.values[0].value.span));
        }
        let has_step = parts.spec.optional.iter().any(|clause| clause.role == Role::Step);
        if has_step && let Some(step) = self.clause_word(parts, "step") {
            let is_ruled_out = |argument: &CommandArgument| matches!(argument, CommandArgument::Known(Argument::Choice(Choice::Oval(method))) if !takes_step(Some(*method)));
            if !self.has_clause(parts, "using") || self.arguments.iter().any(is_ruled_out) {
                let error = Diagnostic::error("`step` cannot affect this algorithm")
                    .at(step, "only the naive methods have a step");
                self.report(
                    error.with_hint("choose one with `using polynomial` or `using trigonometric`"),
                );
            }
        }
    }
}
