//! Records what each word refers to, for the formatter and the language server.

use std::collections::BTreeMap;

use super::{Compiler, Operand};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::symbols::Symbol;
use crate::lang::syntax::ast::Expr;
use crate::lang::value::Value;
use crate::lang::vocabulary::Topic;

/// What the words of a script refer to, by their spans.
#[derive(Default)]
pub(crate) struct SemanticIndex {
    /// The referent of each word. Keywords, built-in fields and unknown names have none.
    pub referents: BTreeMap<Span, Referent>,
    /// The colours that are written out: by name, in hex, or as a call with plain numbers.
    pub colors: BTreeMap<Span, Color>,
    /// The string of each `use`, and the offset at which its file starts.
    pub files: BTreeMap<Span, usize>,
    /// The names that the statement at the cursor can use, the latest first.
    pub visible: Vec<Symbol>,
    pub(super) cursor: Option<usize>,
}

/// What a word refers to: a name that the script declares, or a part of the language.
#[derive(Clone, Copy)]
pub(crate) enum Referent {
    Symbol(Symbol),
    BuiltIn {
        topic: Topic,
        /// Whether the word in lower case would refer to one of the script's own names.
        is_case_significant: bool,
    },
}

impl Compiler<'_> {
    pub(super) fn index_symbol(&mut self, word: Span, symbol: Symbol) {
        if let Some(index) = &mut self.index {
            index.referents.insert(word, Referent::Symbol(symbol));
        }
    }

    /// Records a built-in word. `is_own` tells whether a given name here would be the script's own.
    #[inline]
    pub(super) fn index_built_in(
        &mut self,
        word: Span,
        topic: impl FnOnce() -> Option<Topic>,
        is_own: impl FnOnce(&Self, &str) -> bool,
    ) {
        let Some(topic) = self.index.as_ref().and_then(|_| topic()) else { return };
        let is_case_significant = is_own(self, &self.source(word).to_ascii_lowercase());
        if let Some(index) = &mut self.index {
            index.referents.entry(word).or_insert(Referent::BuiltIn { topic, is_case_significant });
        }
    }

    /// Records a constant, colour or choice, which a variable could shadow.
    #[inline]
    pub(super) fn index_built_in_value(
        &mut self,
        word: Span,
        topic: impl FnOnce() -> Option<Topic>,
    ) {
        self.index_built_in(word, topic, |compiler, name| compiler.names.variables.contains(name));
    }

    #[inline]
    pub(super) fn index_color(&mut self, span: Span, operand: Operand) -> Operand {
        if let (Some(index), Operand::Constant(Value::Color(Some(color)))) =
            (&mut self.index, &operand)
        {
            index.colors.insert(span, *color);
        }
        operand
    }

    /// Records the names in scope, if the statement holds the cursor. An inner statement comes
    /// later, and so overrides an outer one.
    #[inline]
    pub(super) fn index_visible_names(&mut self, span: Span) {
        if let Some(index) = &mut self.index
            && index.cursor.is_some_and(|cursor| span.range().contains(&cursor))
        {
            index.visible = self.names.visible();
        }
    }

    /// Resolves the names in values that an error keeps from being compiled.
    pub(super) fn index_only<'e>(&mut self, values: impl IntoIterator<Item = &'e Expr>) {
        if self.index.is_some() {
            let was_muted = std::mem::replace(&mut self.errors.is_muted, true);
            values.into_iter().for_each(|value| drop(self.expression(value)));
            self.errors.is_muted = was_muted;
        }
    }
}
