//! Compiles records, and the names that follow a dot.
//!
//! Which kind of value stands before a dot is known only while running. But a name that no point,
//! colour or record of the script has is certainly a mistake.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::expression::{Destination, all_known};
use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::symbols::{Symbol, SymbolKind, name_at};
use crate::lang::syntax::ast::Expr;
use crate::lang::value::{Axis, Field, FieldNames, Value};
use crate::lang::vocabulary::closest;

#[derive(Default)]
pub(super) struct Fields {
    /// Where a record first has each name.
    made: BTreeMap<Arc<str>, Symbol>,
    /// The names after dots that wait until every record is known.
    used: Vec<Span>,
    /// The one copy of each name, which the machine knows by its address.
    names: HashSet<Arc<str>>,
}

impl Compiler<'_> {
    pub(super) fn record(
        &mut self,
        fields: &[(Span, Expr)],
        span: Span,
        destination: Destination,
    ) -> Computed {
        let names: Vec<_> = fields.iter().map(|&(name, _)| self.field_name(name)).collect();
        let mut seen = HashSet::new();
        for (typed, &(name, _)) in names.iter().zip(fields) {
            let symbol = Symbol { kind: SymbolKind::Field, name, header: span };
            self.note_own(name, symbol);
            self.fields.made.entry(typed.clone()).or_insert(symbol);
            if !seen.insert(typed) {
                let error = Diagnostic::error(format!("this record has `{}` twice", brief(typed)));
                self.report(
                    error.at(name, "the second time").with_hint("give each field its own name"),
                );
            }
        }
        let names = FieldNames::new(names);
        let operands = self.operands(fields.iter().map(|(_, value)| value));
        if let Some(values) = all_known(&operands) {
            return self.folded(Value::record(&names, values.into_iter()), span);
        }
        let record = self.program.records.len() as u32;
        let values = self.register_list(operands);
        self.program.records.push((names, values));
        self.produce(destination, span, |to| Op::MakeRecord { to, record })
    }

    fn field_name(&mut self, name: Span) -> Arc<str> {
        let typed = name_at(self.text, name);
        let names = &mut self.fields.names;
        let name = names.get(&*typed).cloned().unwrap_or_else(|| typed.into());
        names.insert(name.clone());
        name
    }

    /// Whether a record so far has this field.
    pub(super) fn is_field(&self, name: Span) -> bool {
        self.fields.made.contains_key(&*name_at(self.text, name))
    }

    /// Gives an index into the program's fields.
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

    /// The field of a constant, which is checked now and needs no second look.
    pub(super) fn known_field(
        &mut self,
        field: u32,
        name: Span,
        owner: &Value,
        span: Span,
    ) -> Computed {
        let result = owner.field(&self.program.fields[field as usize]);
        if result.is_err() && !self.folding.defers_faults {
            self.fields.used.pop_if(|used| *used == name);
        }
        self.folded(result, span)
    }

    /// Once the whole script is compiled. A library has functions, and runs nothing itself.
    pub(super) fn check_fields(&mut self, is_library: bool) {
        let Fields { made, used, .. } = std::mem::take(&mut self.fields);
        for field in &mut self.program.fields {
            field.is_in_a_record = made.contains_key(field.name());
        }
        let in_any_case: HashMap<_, _> =
            made.iter().map(|(name, symbol)| (name.to_ascii_lowercase(), symbol)).collect();
        for name in used {
            let typed = name_at(self.text, name);
            let is_built_in = Field::named(&*typed).is_built_in();
            let shadowed_choice =
                || in_any_case.get(&typed.to_ascii_lowercase()).copied().filter(|_| is_built_in);
            if let Some(&symbol) = made.get(&*typed).or_else(shadowed_choice) {
                self.note_own(name, symbol);
            } else if !is_built_in && !self.names.is_suppressed(name) && !self.drops_errors() {
                let meant = closest(&typed, made.keys().map(|it| &**it));
                // The records may be made in a script that uses this one, or in a file that is missing.
                if meant.is_some() || !(is_library || self.names.has_failed_import) {
                    self.report(unknown_field(&typed, name, meant));
                }
            }
        }
    }

    /// For `canvas.width` and `canvas.height`.
    pub(super) fn canvas_axis(&mut self, field: Span) -> Option<Axis> {
        let typed = self.source(field);
        let sides = [("width", Axis::X), ("height", Axis::Y)];
        let found = sides.into_iter().find(|(name, _)| typed.eq_ignore_ascii_case(name));
        if found.is_none() {
            let error = Diagnostic::error(format!("the canvas has no `.{}`", brief(typed)));
            self.report(
                error.at(field, "unknown field").with_hint("it has `.width` and `.height`"),
            );
        }
        found.map(|(_, axis)| axis)
    }
}

fn unknown_field(typed: &str, name: Span, meant: Option<&str>) -> Diagnostic {
    let error =
        Diagnostic::error(format!("nothing in this script has a field `.{}`", brief(typed)))
            .at(name, "unknown field");
    match (meant, typed) {
        (Some(meant), _) => error.suggesting(name, meant),
        (_, "length") => {
            error.with_hint("the length of a list is `len(xs)`, and of a vector `length(p)`")
        }
        (_, "len" | "size") => error.with_hint("the length of a list is `len(xs)`"),
        (_, "append" | "push") => error.with_hint("add to a list with `xs += [item]`"),
        _ => error.with_hint(
            "a point has `.x` and `.y`, a colour `.r`, `.g`, `.b` and `.a`, and a record the \
             fields that it was made with",
        ),
    }
}
