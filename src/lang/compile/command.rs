//! Checks a command against the vocabulary, and types its arguments.

use super::command_form::{Written, is_point, missing_clause};
use super::{Compiler, Computed};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Slice};
use crate::lang::bytecode::program::CommandArgument;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::draw::argument::{self, Argument};
use crate::lang::draw::request::{check_point_count, takes_step};
use crate::lang::syntax::ast::{self, Command, Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::syntax::tree::{Kind, tokens_in};
use crate::lang::vocabulary::{
    self, Choice, Parameter, Role, STATEMENTS, Topic, Values, Verb, clauses,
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
            self.skim(arguments.iter().map(|argument| &argument.value));
        }
    }

    fn known_command(&mut self, index: u8, command: &Command, span: Span) {
        let Command { word, arguments, .. } = command;
        let known = &STATEMENTS[usize::from(index)];
        let is_own = |it: &Self, name: &str| {
            command.is_call(it.names.functions.get_named(name).map(|it| it.parameters))
        };
        self.note_built_in(*word, || Some(Topic::Statement(known)), is_own);
        for word in arguments.iter().filter_map(|argument| argument.clause) {
            let text = self.text;
            let topic = || known.clause(&text[word.range()]).map(Topic::clause);
            self.note_built_in(word, topic, |_, _| false);
        }
        let (values, clauses) = arguments
            .split_at(arguments.iter().take_while(|argument| argument.clause.is_none()).count());
        let written = Written { known, word: *word, span, values, clauses };
        if let Err(mistake) = self.check_values(written) {
            if !self.drops_errors() {
                self.report(self.with_corrected_form(mistake, written));
            }
            return self.skip(span, []);
        }
        match known.verb {
            Verb::Print => {
                let operands = self.operands(values.iter().map(|value| &value.value));
                let values = self.register_list(operands);
                self.emit(Op::Print { values }, span);
            }
            Verb::Assert => {
                self.assert(&values[0].value, values.get(1).map(|message| &message.value))
            }
            _ => {}
        }
        self.supply_arguments(written, arguments);
        if !matches!(known.values, Values::Any) {
            let arguments = Slice::appended(&mut self.program.arguments, self.arguments.drain(..));
            self.emit(Op::Command { statement: index, arguments }, span);
        }
    }

    fn unknown_statement(&mut self, command: &Command, span: Span) {
        let word = command.word;
        if self.is_excused(word) {
            return;
        }
        let typed = brief(self.source(word));
        let mistake = recovery::unknown_statement(self.text, word, span);
        self.report(match self.names.functions.get(word) {
            Some(_) => Diagnostic::error(format!("a call of `{typed}` needs brackets"))
                .at(span, "not a call")
                .offering(
                    span,
                    format!("{typed}({})", self.text[word.range().end..span.range().end].trim()),
                ),
            None => mistake,
        });
        // Such as `int x`, which was meant to make a name.
        if recovery::intended_statement(&typed).is_none() {
            let words = tokens_in(self.text, span).into_iter().skip(1);
            words.filter(|it| it.kind == Kind::Word).for_each(|it| self.names.suppress(it.span));
        }
    }

    /// Leaves the typed arguments in `self.arguments`, in the order written.
    fn supply_arguments(&mut self, written: Written<'_>, arguments: &[ast::Argument]) {
        let Written { known, values, .. } = written;
        let last_effect = arguments
            .iter()
            .rposition(|argument| self.names.functions.has_side_effects(&argument.value))
            .unwrap_or(0);
        let is_one_list =
            matches!(values, [only] if !is_point(&only.value)) && !self.has_clause(written, "to");
        // A bit for each of the statement's clauses.
        let mut given = 0_u32;
        for (position, argument) in arguments.iter().enumerate() {
            let parameter = match (argument.clause, &known.values) {
                (Some(word), _) => self.clause(written, word, &mut given),
                (None, Values::Any) => continue,
                (None, Values::Fixed(wanted)) => Some(wanted[position]),
                (None, _) if is_one_list => Some(&clauses::POINT_LIST),
                (None, _) => Some(&clauses::EACH_POINT),
            };
            // Past an unknown or repeated clause, nothing more can be said with confidence.
            let Some(parameter) = parameter else {
                return arguments[position..].iter().for_each(|it| self.skip(it.value.span, []));
            };
            self.supply(parameter, &argument.value, position < last_effect);
        }
        if let Some(missing) =
            known.required.iter().find(|clause| !self.has_clause(written, clause.name))
        {
            self.report(missing_clause(known, missing.name, written.span));
        }
        self.check_combination(written);
    }

    pub(super) fn has_clause(&self, written: Written<'_>, name: &str) -> bool {
        self.clause_word(written, name).is_some()
    }

    fn clause_word(&self, written: Written<'_>, name: &str) -> Option<Span> {
        let mut words = written.clauses.iter().filter_map(|clause| clause.clause);
        words.find(|&word| vocabulary::spells(self.source(word), name))
    }

    fn clause(
        &mut self,
        written: Written<'_>,
        word: Span,
        given: &mut u32,
    ) -> Option<&'static Parameter> {
        let known = written.known;
        let typed = self.source(word);
        let Some((index, clause)) =
            known.clauses().enumerate().find(|(_, clause)| vocabulary::spells(typed, clause.name))
        else {
            if !self.drops_errors() {
                self.report(recovery::unknown_clause(known, typed, word));
            }
            return None;
        };
        let is_own_word = known.verb == Verb::Style && known.name == clause.name;
        if *given & (1 << index) != 0 || is_own_word {
            let first = self
                .clause_word(written, clause.name)
                .filter(|_| !is_own_word)
                .unwrap_or(written.word);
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

    fn supply(&mut self, parameter: &'static Parameter, value: &Expr, must_pin: bool) {
        if let Some(mistake) = self.misplaced_point3(parameter, value) {
            self.skip(value.span, []);
            return self.report(mistake);
        }
        if let ExprKind::Call(call) = &value.kind
            && parameter.name == clauses::FONT.name
            && vocabulary::spells(self.source(call.name), "file")
            && self.names.functions.get(call.name).is_none()
        {
            return self.supply_font_file(call, value.span, must_pin);
        }
        self.note_variety(parameter.role, value);
        let is_name = matches!(value.kind, ExprKind::Name);
        let shadowed_choice =
            if is_name { parameter.choice(self.source(value.span)) } else { None };
        if is_name
            && !parameter.choices.is_empty()
            && self.names.variables.get(value.span).is_none()
        {
            let typed = self.source(value.span);
            let name = || parameter.choice_names().find(|name| vocabulary::spells(typed, name));
            self.note_value(value.span, || name().map(|name| Topic::Choice(parameter, name)));
            return match shadowed_choice {
                Some(choice) => {
                    self.arguments.push(CommandArgument::Known(Argument::Choice(choice)))
                }
                None => self.unknown_choice(parameter, value.span),
            };
        }
        let computed = if is_name {
            self.name(value.span, parameter.takes_color())
        } else {
            self.expression(value)
        };
        match if must_pin { self.pinned(computed, value.span) } else { computed } {
            Computed::At(from) => self.arguments.push(CommandArgument::Computed {
                parameter,
                from,
                span: value.span,
                shadowed_choice,
            }),
            Computed::Known(constant) => {
                match argument::convert(parameter, &constant, &self.folding.halt) {
                    Ok(argument) => self.arguments.push(CommandArgument::Known(argument)),
                    Err(fault) if matches!(value.kind, ExprKind::String(_)) => {
                        self.report(fault.in_literal(self.source(value.span), value.span));
                    }
                    Err(fault) => self.report(fault.at(value.span)),
                }
            }
        }
    }

    /// Any choice of colour counts, since even a constant one may be made in only some frames.
    fn note_variety(&mut self, role: Role, value: &Expr) {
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

    /// The file is read only when the statement runs.
    fn supply_font_file(&mut self, call: &ast::Call, span: Span, must_pin: bool) {
        let topic = || Some(Topic::clause(&clauses::FONT));
        self.note_built_in(call.name, topic, |it, name| {
            it.names.functions.get_named(name).is_some()
        });
        let [name] = &call.arguments[..] else {
            self.skip(span, []);
            let error = Diagnostic::error("`file` takes one value").at(span, "a font has one file");
            return self.report(error.with_hint("write it as in `font file(\"name.ttf\")`"));
        };
        let computed = self.expression(name);
        let computed = if must_pin { self.pinned(computed, name.span) } else { computed };
        let parameter = &clauses::FONT_FILE;
        let from = self.register(computed);
        self.arguments.push(CommandArgument::Computed {
            parameter,
            from,
            span: name.span,
            shadowed_choice: None,
        });
    }

    fn unknown_choice(&mut self, parameter: &Parameter, word: Span) {
        let typed = self.source(word);
        if !self.is_excused(word) {
            let error = argument::unknown_choice(parameter, typed).at(word);
            self.report(match vocabulary::closest(typed, parameter.choice_names()) {
                Some(meant) => error.with_fix(word, meant),
                None => error,
            });
        }
    }

    /// What is wrong only with several known arguments together.
    fn check_combination(&mut self, written: Written<'_>) {
        if let Some(CommandArgument::Known(Argument::Points(points))) = self.arguments.first()
            && let Err(fault) = check_point_count(written.known, points.len())
        {
            self.report(fault.at(written.values[0].value.span));
        }
        let has_step = written.known.optional.iter().any(|clause| clause.role == Role::Step);
        if has_step && let Some(step) = self.clause_word(written, "step") {
            let is_ruled_out = |supplied: &CommandArgument| matches!(supplied, CommandArgument::Known(Argument::Choice(Choice::Oval(method))) if !takes_step(Some(*method)));
            if !self.has_clause(written, "using") || self.arguments.iter().any(is_ruled_out) {
                let error = Diagnostic::error("`step` cannot affect this algorithm")
                    .at(step, "only the naive methods have a step");
                self.report(
                    error.with_hint("choose one with `using polynomial` or `using trigonometric`"),
                );
            }
        }
    }
}
