//! Compiles records, and the names that follow a dot.
//!
//! Which kind of value stands before a dot is known only while running. But a name that no point,
//! colour or record of the script has is certainly a mistake.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::expression::{Destination, all_constant};
use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::symbols::{Symbol, SymbolKind, name_at};
use crate::lang::syntax::ast::Expr;
use crate::lang::value::{Axis, Field, FieldNames, Value};
use crate::lang::vocabulary::{self, closest};

#[derive(Default)]
pub(super) struct Fields {
    /// The first declaration of each field name in a record.
    declared: BTreeMap<Arc<str>, Symbol>,
    /// The names after dots, to be checked once every record is known.
    used: Vec<Span>,
    /// The interned names, which the virtual machine compares by address.
    names: HashSet<Arc<str>>,
}

impl Compiler<'_> {
    pub(super) fn record(
        &mut self,
        fields: &[(Span, Expr)],
        span: Span,
        destination: Destination,
    ) -> Operand {
        let names: Vec<_> = fields.iter().map(|&(name, _)| self.field_name(name)).collect();
        let mut seen = HashSet::new();
        for (lexeme, &(name, _)) in names.iter().zip(fields) {
            let symbol = Symbol { kind: SymbolKind::Field, name, header: span };
            self.index_symbol(name, symbol);
            self.fields.declared.entry(lexeme.clone()).or_insert(symbol);
            if !seen.insert(lexeme) {
                let error = Diagnostic::error(format!("this record has `{}` twice", brief(lexeme)));
                self.report(
                    error.at(name, "the second time").with_hint("give each field its own name"),
                );
            }
        }
        let names = FieldNames::new(names);
        let operands = self.operands(fields.iter().map(|(_, value)| value));
        if let Some(values) = all_constant(&operands) {
            return self.folded(Value::record(&names, values.into_iter()), span);
        }
        let record = self.program.records.len() as u32;
        let values = self.register_list(operands);
        self.program.records.push((names, values));
        self.emit_with_result(destination, span, |to| Op::MakeRecord { to, record })
    }

    fn field_name(&mut self, name: Span) -> Arc<str> {
        let lexeme = name_at(self.text, name);
        let names = &mut self.fields.names;
        let name = names.get(&*lexeme).cloned().unwrap_or_else(|| lexeme.into());
        names.insert(name.clone());
        name
    }

    /// Returns whether any record so far has this field.
    pub(super) fn is_field(&self, name: Span) -> bool {
        self.fields.declared.contains_key(&*name_at(self.text, name))
    }

    /// Adds a field access to the program, and returns its index.
    pub(super) fn field(&mut self, name: Span) -> u32 {
        let field = Field::named(self.field_name(name));
        // The formatter lowers `P.X`, and must know if a record could be meant.
        let has_capital = || self.source(name).starts_with(char::is_uppercase);
        if !self.errors.is_muted && (!field.is_built_in() || has_capital()) {
            self.fields.used.push(name);
        }
        self.program.fields.push(field);
        self.program.fields.len() as u32 - 1
    }

    /// Folds a field of a constant, which then needs no later check.
    pub(super) fn known_field(
        &mut self,
        field: u32,
        name: Span,
        owner: &Value,
        span: Span,
    ) -> Operand {
        let result = owner.field(&self.program.fields[field as usize]);
        if result.is_err() && !self.folding.defers_faults {
            self.fields.used.pop_if(|used| *used == name);
        }
        self.folded(result, span)
    }

    /// Reports the fields that no value has, once the whole script is compiled. A library defines
    /// functions and runs nothing, so its records may come from its caller.
    pub(super) fn check_fields(&mut self, is_library: bool) {
        let Fields { declared, used, .. } = std::mem::take(&mut self.fields);
        for field in &mut self.program.fields {
            field.is_in_a_record = declared.contains_key(field.name());
        }
        let in_any_case: HashMap<_, _> =
            declared.iter().map(|(name, symbol)| (name.to_ascii_lowercase(), symbol)).collect();
        for name in used {
            let lexeme = name_at(self.text, name);
            let is_built_in = Field::named(&*lexeme).is_built_in();
            let other_case =
                || in_any_case.get(&lexeme.to_ascii_lowercase()).copied().filter(|_| is_built_in);
            if let Some(&symbol) = declared.get(&*lexeme).or_else(other_case) {
                self.index_symbol(name, symbol);
            } else if !is_built_in && !self.names.is_suppressed(name) && !self.drops_errors() {
                let meant = closest(&lexeme, declared.keys().map(|it| &**it));
                // The records may be made in a script that uses this one, or in a file that is missing.
                if meant.is_some() || !(is_library || self.names.has_failed_import) {
                    self.report(unknown_field(&lexeme, name, meant));
                }
            }
        }
    }

    /// Returns the axis of `canvas.width` or `canvas.height`, and reports any other field.
    pub(super) fn canvas_axis(&mut self, field: Span) -> Option<Axis> {
        let lexeme = self.source(field);
        let sides = [("width", Axis::X), ("height", Axis::Y)];
        let found = sides.into_iter().find(|(name, _)| lexeme.eq_ignore_ascii_case(name));
        if found.is_none() {
            let error = Diagnostic::error(format!("the canvas has no `.{}`", brief(lexeme)));
            self.report(
                error.at(field, "unknown field").with_hint("it has `.width` and `.height`"),
            );
        }
        found.map(|(_, axis)| axis)
    }
}

fn unknown_field(lexeme: &str, name: Span, meant: Option<&str>) -> Diagnostic {
    let error =
        Diagnostic::error(format!("nothing in this script has a field `.{}`", brief(lexeme)))
            .at(name, "unknown field");
    match (meant, vocabulary::hint_for_method(lexeme)) {
        (Some(meant), _) => error.with_suggestion(name, meant),
        (_, Some(hint)) => error.with_hint(hint),
        _ => error.with_hint(
            "a point has `.x` and `.y`, a colour `.r`, `.g`, `.b` and `.a`, and a record the \
             fields that it was made with",
        ),
    }
}
