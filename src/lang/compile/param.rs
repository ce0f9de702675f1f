//! Compiles `param`.

use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::parameter::{Parameter, ParameterValue};
use crate::lang::symbols::{Symbol, SymbolKind, name_at};
use crate::lang::syntax::ast::{Expr, Param};
use crate::lang::value::Value;

const CLAUSES: &str =
    "a number may have `from`, `to` and `step`; in their place, `in [ … ]` gives choices";

impl Compiler<'_> {
    /// Compiles `param`. It needs no instructions: the register is filled before the script starts.
    pub(super) fn param(&mut self, param: &Param, header: Span) {
        self.require_top_level("param", header);
        let name = param.name;
        let parameter = self.parameter(param, header);
        if let Some(earlier) = self.names.variables.get_in_block(name) {
            return self.report_redeclaration(name, earlier);
        }
        let register = self.new_static(&Value::Unset);
        self.declare(Symbol { kind: SymbolKind::Variable, name, header }, register);
        if let Some(parameter) = parameter {
            self.program.parameters.push(parameter);
            self.program.parameter_defaults.push(param.default.span);
            self.program.parameter_registers.push(register);
        }
    }

    /// Returns the parameter that a statement describes, or `None` after reporting an error.
    fn parameter(&mut self, param: &Param, header: Span) -> Option<Parameter> {
        // An error ends this function early, and the linter must then pass over the later clauses.
        self.annotations.skipped.extend(param.bounds.iter().map(|(_, value)| value.span));
        let value = self.constant(&param.default)?;
        let span = param.default.span;
        let Some(default) = ParameterValue::of(&value) else {
            let hint = "it may be a number, a point, a list of points, `true`, `false` or a string";
            return self.reject(
                "a parameter cannot hold this",
                (span, format!("this is {}", value.described())),
                hint,
            );
        };
        let mut parameter = Parameter {
            name: name_at(self.text, param.name).into(),
            default,
            from: None,
            to: None,
            step: None,
            choices: Vec::new(),
            text: self.source(header).into(),
        };
        for (word, value) in &param.bounds {
            self.bound(&mut parameter, *word, value)?;
        }
        if parameter.from.zip(parameter.to).is_some_and(|(from, to)| from > to) {
            let hint = "put the lower number after `from`, and the higher after `to`";
            return self.reject(
                "this range is empty",
                (header, "`from` is above `to`".into()),
                hint,
            );
        }
        match parameter.why_invalid(&parameter.default) {
            Some(reason) => self.reject(
                &format!("`{}` {reason}", brief(&parameter.name)),
                (span, format!("this is {}", value.quoted())),
                "change this value, or the clauses after it",
            ),
            None => Some(parameter),
        }
    }

    /// Adds one `from`, `to`, `step` or `in` clause to a parameter.
    fn bound(&mut self, parameter: &mut Parameter, word: Span, expr: &Expr) -> Option<()> {
        let clause = self.source(word).to_ascii_lowercase();
        let has_range = parameter.from.or(parameter.to).or(parameter.step).is_some();
        let slot = match clause.as_str() {
            "from" => Some(&mut parameter.from),
            "to" => Some(&mut parameter.to),
            "step" => Some(&mut parameter.step),
            "in" => None,
            _ => {
                let message = format!("`param` has no clause `{}`", brief(self.source(word)));
                return self.reject(&message, (word, "unknown clause".into()), CLAUSES);
            }
        };
        if !parameter.choices.is_empty() || slot.as_ref().map_or(has_range, |slot| slot.is_some()) {
            let message = format!("`{clause}` cannot follow the clauses before it");
            return self.reject(&message, (word, "one clause too many".into()), CLAUSES);
        }
        self.annotations.skipped.remove(&expr.span);
        let value = self.constant(expr)?;
        let kind = parameter.default.kind();
        let found = (expr.span, format!("this is {}", value.described()));
        match (slot, &value) {
            (Some(_), _) if !matches!(parameter.default, ParameterValue::Number(_)) => {
                let label = format!("`{}` is {kind}", brief(&parameter.name));
                return self.reject(
                    &format!("`{clause}` is only for numbers"),
                    (word, label),
                    CLAUSES,
                );
            }
            (Some(_), &Value::Number(step)) if clause == "step" && step <= 0.0 => {
                return self.reject("`step` must be above 0", found, "write it as in `step 1`");
            }
            (Some(slot), &Value::Number(number)) => *slot = Some(number),
            (Some(_), _) => {
                return self.reject(&format!("`{clause}` needs a number"), found, CLAUSES);
            }
            (None, value) => {
                let items = if let Value::List(list) = value { list.items() } else { &[] };
                let choice = |item| ParameterValue::of(item).filter(|it| it.kind() == kind);
                parameter.choices =
                    items.iter().map(choice).collect::<Option<_>>().unwrap_or_default();
                if parameter.choices.is_empty() {
                    let hint = r#"write it as in `param method = "dda" in ["dda", "wu"]`"#;
                    let message = format!("`in` needs a list of choices, each {kind}");
                    return self.reject(&message, found, hint);
                }
            }
        }
        Some(())
    }

    fn constant(&mut self, expr: &Expr) -> Option<Value> {
        let reported = self.errors.list.len();
        match self.expression(expr) {
            Operand::Constant(value) => Some(value),
            _ if self.errors.list.len() > reported => None,
            _ => self.reject(
                "`param` takes only constants",
                (expr.span, "not known until the script runs".into()),
                "write the value out, as in `param a = (1, 1)`; work others out from it with `let`",
            ),
        }
    }

    fn reject<T>(&mut self, message: &str, (span, label): (Span, String), hint: &str) -> Option<T> {
        self.report(Diagnostic::error(message).at(span, label).with_hint(hint));
        None
    }
}
