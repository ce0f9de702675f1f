//! Compiles calls, of the script's own functions and of the built-in ones.

use super::expression::{Destination, all_constant};
use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::builtins::Call;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief};
use crate::lang::hint::Hint;
use crate::lang::input::Key;
use crate::lang::symbols::Signature;
use crate::lang::syntax::ast::{Arithmetic, Bitwise, Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::vocabulary::{self, Builtin, FUNCTIONS, Function, Topic};

impl Compiler<'_> {
    /// Compiles a call. A call that is a statement has no destination.
    pub(super) fn call(
        &mut self,
        name: Span,
        values: &[Expr],
        span: Span,
        destination: Option<Destination>,
    ) -> Operand {
        if let Some(signature) = self.names.functions.get(name) {
            self.index_symbol(name, signature.symbol);
            self.check_ambiguous_call(name);
            return self.script_call(signature, name, values, span, destination);
        }
        let lexeme = self.source(name);
        let index = FUNCTIONS.iter().position(|function| vocabulary::spells(lexeme, function.name));
        let topic = || {
            let foreign = || vocabulary::foreign_call(lexeme).map(Topic::Foreign);
            index.map(|index| Topic::Function(&FUNCTIONS[index])).or_else(foreign)
        };
        self.index_built_in(name, topic, |it, name| it.names.functions.get_named(name).is_some());
        let Some(index) = index else {
            self.skip(span, values);
            if vocabulary::spells(lexeme, "file") {
                let error = Diagnostic::error("`file` stands only after `font`");
                let hint = "write `font file(\"name.ttf\")`; a variable can hold the name";
                self.report(error.at(span, "a font is not a value").with_hint(hint));
            } else if !self.is_suppressed(name) && !self.names.has_failed_import {
                self.report(self.unknown_function(name, span, values.len(), destination.is_none()));
            }
            return Operand::ERROR;
        };
        let function = &FUNCTIONS[index];
        // `dot(3, 4)` and `rotation(30)` on their own were meant to draw and to turn.
        if let Some(meant) = recovery::synonym(lexeme).filter(|_| destination.is_none()) {
            self.skip(span, values);
            let message = format!("`{}` only gives a value, and is not a statement", function.name);
            let error = Diagnostic::error(message).at(name, "this changes nothing");
            return self.fail(error.with_suggestion(name, meant));
        }
        // `pixel(3, 4)` was meant for the canvas.
        let is_number = |it: &Expr| matches!(it.kind, ExprKind::Number(_));
        let lacks_brackets = matches!((function.builtin, values), (Builtin::Pixel, [x, y])
            if is_number(x) || is_number(y));
        if !function.takes(values.len()) || lacks_brackets {
            self.skip(span, values);
            return self.fail(self.wrong_count(function, values, span));
        }
        self.record_builtin_call(function.name, span);
        let destination = destination.unwrap_or(self.temporary_destination());
        match (function.builtin, values) {
            (Builtin::Pop, [list]) => return self.pop(list, span, destination),
            (Builtin::Held | Builtin::Pressed, [Expr { kind: ExprKind::Name, span: key }])
                if self.names.variables.get(*key).is_none()
                    && Key::named(self.source(*key)).is_some() =>
            {
                self.skip(span, []);
                let error = Diagnostic::error("a key's name goes in quotes").at(*key, "no quotes");
                return self
                    .fail(error.with_correction(*key, format!("\"{}\"", self.source(*key))));
            }
            (Builtin::Xor, [a, b]) => {
                let first = self.expression(a);
                let operands = self.right_operand(first, b);
                return self.arithmetic(
                    Arithmetic::Bitwise(Bitwise::Xor),
                    operands,
                    span,
                    destination,
                );
            }
            _ => {}
        }
        let operands = self.operands(values);
        if matches!(function.builtin, Builtin::Rgb | Builtin::Rgba | Builtin::Hsl) {
            self.annotate_folded_channels(values, &operands);
        }
        let reads_key = matches!(function.builtin, Builtin::Held | Builtin::Pressed);
        self.program.reads_input |= reads_key;
        if let Some(known) = all_constant(&operands).filter(|known| self.can_fold(known)) {
            let call = Call { function, values: &known, cancel: &self.folding.cancel };
            if function.builtin.is_foldable() {
                let result = self.folded(call.evaluate(None), span);
                let is_plain = values.iter().all(|value| matches!(value.kind, ExprKind::Number(_)));
                return if is_plain { self.index_color(span, result) } else { result };
            }
            if reads_key {
                match call.key() {
                    Ok(key) => self.program.keys_read.insert(key),
                    Err(fault) => return self.folded(Err(fault), span),
                };
            }
            if function.builtin.has_large_result()
                && let Err(fault) = call.check_result_size()
            {
                return self.folded(Err(fault), span);
            }
        } else if reads_key {
            self.program.keys_read.extend(Key::all());
        }
        let values = self.register_list(operands);
        self.emit_with_result(destination, span, |to| Op::Builtin {
            function: index as u8,
            to,
            values,
        })
    }

    /// Passes the constant arguments of a colour function on to the linter.
    fn annotate_folded_channels(&mut self, channels: &[Expr], operands: &[Operand]) {
        for (channel, operand) in channels.iter().zip(operands) {
            if let Operand::Constant(value) = operand
                && !matches!(channel.kind, ExprKind::Number(_))
            {
                self.annotations.folded_channels.insert(channel.span, value.clone());
            }
        }
    }

    /// Compiles a call of one of the script's own functions.
    fn script_call(
        &mut self,
        signature: Signature,
        name: Span,
        values: &[Expr],
        span: Span,
        destination: Option<Destination>,
    ) -> Operand {
        if values.len() != signature.parameters {
            let name = brief(self.source(signature.symbol.name));
            self.report(
                Diagnostic::error(format!(
                    "`{name}` takes {}",
                    count_of_values(signature.parameters)
                ))
                .at(span, format!("this gives it {}", values.len()))
                .at(signature.symbol.name, "defined here")
                .with_hint(
                    "give one value for each parameter; a point such as `(1, 2)` is one value",
                ),
            );
        }
        let is_used = destination.is_some();
        let destination = destination.unwrap_or(self.temporary_destination());
        let first = self.function.next_local;
        for value in values {
            let register = Register::temporary(self.allocate_locals(1));
            self.expression_into(value, register);
        }
        self.emit_last_use_moves(name, values, first);
        self.has_called = true;
        self.emit_with_result(destination, span, |to| Op::Call {
            is_used,
            function: signature.index,
            first,
            to,
        })
    }

    fn pop(&mut self, list: &Expr, span: Span, destination: Destination) -> Operand {
        let (base, path) = match &list.unwrapped().kind {
            ExprKind::Access(access) => (&access.base, &access.path[..]),
            _ => (list.unwrapped(), &[][..]),
        };
        let is_name = matches!(base.kind, ExprKind::Name);
        let variable = if is_name { self.variable_to_change(base.span) } else { None };
        match variable {
            Some(variable) => {
                let path = self.path(variable, path, false);
                self.emit_with_result(destination, span, |to| Op::Pop { to, path })
            }
            None if is_name => {
                self.skip(span, []);
                self.report_undeclared(base.span, None);
                Operand::ERROR
            }
            None => {
                self.skip(span, []);
                self.fail(
                    Diagnostic::error(
                        "`pop` changes a list, so it needs a variable that holds one",
                    )
                    .at(list.span, "not a variable")
                    .with_hint("keep the list with `let xs = …`, and then write `pop(xs)`"),
                )
            }
        }
    }

    /// Returns the error for a call of a function that does not exist.
    fn unknown_function(
        &self,
        name: Span,
        call: Span,
        count: usize,
        is_statement: bool,
    ) -> Diagnostic {
        if is_statement && self.source(name).eq_ignore_ascii_case("use") {
            return recovery::unquoted_use(call);
        }
        let import_hint = self.import_hint_for_function(name);
        if let Some(error) = recovery::foreign_call(self.text, call)
            .filter(|_| import_hint.is_none())
            .filter(|_| vocabulary::statement(self.source(name)).is_none())
        {
            return error;
        }
        let lexeme = self.source(name);
        let kind = if is_statement { "statement or function" } else { "function" };
        let error = Diagnostic::error(format!("there is no {kind} `{}`", brief(lexeme)))
            .with_kind(DiagnosticKind::UnknownName)
            .at(name, "unknown name");
        let candidates = self.names.functions.iter().filter(|(_, it)| it.parameters == count);
        let declared = vocabulary::closest(lexeme, candidates.map(|(name, _)| name));
        let statement = recovery::intended_statement(lexeme).filter(|_| is_statement);
        // On its own, a call that only gives a value would do nothing.
        let fits = |it: &&Function| it.takes(count) && (!is_statement || !it.builtin.is_foldable());
        let built_in = vocabulary::closest(lexeme, FUNCTIONS.iter().filter(fits).map(|it| it.name));
        if let Some(advice) = import_hint {
            error.with_hint(advice)
        } else if self.names.variables.get(name).is_some() {
            error.with_hint(format!(
                "`{0}` is a variable: multiply with `{0} * (…)`, or pick an item with `{0}[…]`",
                brief(lexeme)
            ))
        } else if vocabulary::spells(lexeme, "mouse") {
            error.with_hint("`mouse` is a point, so write it without brackets")
        } else if let Some(matrix_function) = FUNCTIONS.iter().find(|it| {
            recovery::synonym(it.name)
                .is_some_and(|verb| verb != "point" && vocabulary::spells(lexeme, verb))
        }) {
            error.with_hint(format!(
                "`{lexeme}` is a statement. For its matrix, {}",
                matrix_function.usage()
            ))
        } else if let Some(statement) = vocabulary::statement(lexeme) {
            error.with_hint(format!(
                "`{}` is a statement, and gives no value: {}",
                statement.name,
                statement.usage()
            ))
        } else {
            let error = error.with_hint(Hint::citing_reference(|reference| {
                let name = brief(lexeme);
                format!(
                    "define it with `def {name}(…) {{ … }}`; {reference} lists the built-in ones"
                )
            }));
            match declared.or(statement).or(built_in) {
                // The form is what helps if the values do not suit that statement.
                Some(meant) => match vocabulary::statement(meant).filter(|_| declared.is_none()) {
                    Some(known) => {
                        error.with_hint(format!("did you mean `{meant}`? If so, {}", known.usage()))
                    }
                    None => error,
                }
                .with_suggestion(name, meant),
                None => error,
            }
        }
    }

    /// Returns the error for a call of a built-in function with too few or too many arguments.
    fn wrong_count(&self, function: &Function, values: &[Expr], span: Span) -> Diagnostic {
        let takes = match (*function.count.start(), *function.count.end()) {
            _ if function.builtin == Builtin::Pixel => {
                "a point, or an image and a point".to_owned()
            }
            (least, most) if least == most => count_of_values(least),
            (least, usize::MAX) => format!("at least {}", count_of_values(least)),
            (least, most) => format!("{least} or {most} values"),
        };
        let error = Diagnostic::error(format!("`{}` takes {takes}", function.name))
            .at(span, format!("this gives it {}", values.len()));
        let listed = || values.iter().map(|it| self.source(it.span)).collect::<Vec<_>>().join(", ");
        match (function.builtin, values) {
            (Builtin::Pixel, [_, _])
            | (
                Builtin::Translation | Builtin::Scaling | Builtin::Length | Builtin::Normalize,
                [_, _] | [_, _, _],
            ) => error.with_correction(span, format!("{}(({}))", function.name, listed())),
            (Builtin::Pixel, [image, x, y]) if !matches!(image.kind, ExprKind::Number(_)) => {
                let [image, x, y] = [image, x, y].map(|it| self.source(it.span));
                error.with_correction(span, format!("pixel({image}, ({x}, {y}))"))
            }
            (Builtin::Gradient | Builtin::Radial, [a, b, first, .., last]) => {
                let [a, b] = [a, b].map(|it| self.source(it.span));
                let colors = &self.text[first.span.range().start..last.span.range().end];
                error.with_correction(span, format!("{}({a}, {b}, [{colors}])", function.name))
            }
            (Builtin::Random, [Expr { kind: ExprKind::List(_), .. }]) => error.with_hint("pick an item with `xs[floor(random(0, len(xs)))]`"),
            (Builtin::Random, [_]) => error.with_correction(span, format!("random(0, {})", listed())),
            (Builtin::Random, []) => error.with_correction(span, "random(0, 1)"),
            (Builtin::Slice, [_, _, _, _, _]) => error.with_hint("a part of an image takes two corners, as in `slice(sheet, (0, 0), (15, 15))`"),
            (Builtin::Round, [_, _]) => error.with_hint("`fixed(x, 2)` writes a number with two decimals"),
            (Builtin::Pop, []) => error.with_hint(
                "`pop(xs)` takes a list's last item; `group { … }` saves and restores styles and transforms",
            ),
            (Builtin::Matrix, [_, _, _] | [_, _, _, _]) => {
                error.with_correction(span, format!("matrix([{}])", listed()))
            }
            _ => error.with_hint(function.usage()),
        }
    }
}

/// Returns "no values", "1 value", "2 values" and so on.
pub(super) fn count_of_values(values: usize) -> String {
    match values {
        0 => "no values".to_owned(),
        1 => "1 value".to_owned(),
        _ => format!("{values} values"),
    }
}
