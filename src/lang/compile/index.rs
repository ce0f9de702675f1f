//! What the compiler found each word to mean, kept for the formatter and the language server.

use std::collections::BTreeMap;

use super::{Compiler, Computed};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::symbols::Symbol;
use crate::lang::syntax::ast::Expr;
use crate::lang::value::Value;
use crate::lang::vocabulary::Topic;

#[derive(Default)]
pub(crate) struct Index {
    /// Keywords, built-in fields and unknown names have none.
    pub mentions: BTreeMap<Span, Mention>,
    /// The colours that are written out: by name, in hex, or as a call with plain numbers.
    pub colors: BTreeMap<Span, Color>,
    /// The string of each `use`, and the offset at which its file starts.
    pub files: BTreeMap<Span, usize>,
    /// The names that the statement at the cursor can use, the latest first.
    pub visible: Vec<Symbol>,
    pub(super) cursor: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Mention {
    Own(Symbol),
    BuiltIn {
        topic: Topic,
        /// Whether in lower case it would be one of the script's own names.
        needs_its_case: bool,
    },
}

impl Compiler<'_> {
    pub(super) fn note_own(&mut self, word: Span, symbol: Symbol) {
        if let Some(index) = &mut self.index {
            index.mentions.insert(word, Mention::Own(symbol));
        }
    }

    /// `is_own` tells whether some name in this place would be one of the script's.
    #[inline]
    pub(super) fn note_built_in(
        &mut self,
        word: Span,
        topic: impl FnOnce() -> Option<Topic>,
        is_own: impl FnOnce(&Self, &str) -> bool,
    ) {
        let Some(topic) = self.index.as_ref().and_then(|_| topic()) else { return };
        let needs_its_case = is_own(self, &self.source(word).to_ascii_lowercase());
        if let Some(index) = &mut self.index {
            index.mentions.entry(word).or_insert(Mention::BuiltIn { topic, needs_its_case });
        }
    }

    /// For a constant, colour or choice, which a variable could hide.
    #[inline]
    pub(super) fn note_value(&mut self, word: Span, topic: impl FnOnce() -> Option<Topic>) {
        self.note_built_in(word, topic, |compiler, name| compiler.names.variables.contains(name));
    }

    #[inline]
    pub(super) fn note_color(&mut self, span: Span, computed: Computed) -> Computed {
        if let (Some(index), Computed::Known(Value::Color(Some(color)))) =
            (&mut self.index, &computed)
        {
            index.colors.insert(span, *color);
        }
        computed
    }

    /// An inner statement comes later, and so has the last word.
    #[inline]
    pub(super) fn note_statement(&mut self, span: Span) {
        if let Some(index) = &mut self.index
            && index.cursor.is_some_and(|cursor| span.range().contains(&cursor))
        {
            index.visible = self.names.visible();
        }
    }

    /// After an error, still finds what the names in these values mean.
    pub(super) fn skim<'e>(&mut self, values: impl IntoIterator<Item = &'e Expr>) {
        if self.index.is_some() {
            let was_muted = std::mem::replace(&mut self.errors.is_muted, true);
            values.into_iter().for_each(|value| drop(self.expression(value)));
            self.errors.is_muted = was_muted;
        }
    }
}
