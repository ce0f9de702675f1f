//! What each word of a script means, and where the script's own names can be seen.
#![cfg_attr(not(feature = "lsp"), allow(dead_code))]

mod walk;

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::topic::Topic;
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::syntax;

#[derive(Default)]
pub(super) struct Outline {
    /// What the spans point into; see `syntax::Tree::text`.
    pub text: String,
    /// In the order of the text. Keywords, and the words of a broken statement, have none.
    mentions: Vec<Mention>,
    /// One that hides another comes after it.
    pub symbols: Vec<Symbol>,
    /// The colours that are known without running the script, in the order of the text.
    pub colors: Vec<(Span, Color)>,
    function_bodies: Vec<Span>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub span: Span,
    pub meaning: Meaning,
    /// Whether this built-in word would be one of the script's own names if it were in lower case.
    pub needs_its_case: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// An index into `Outline::symbols`.
    Own(usize),
    BuiltIn(Topic),
    /// The `x` of `p.x`.
    Coordinate,
}

/// A name that the script makes.
pub(super) struct Symbol {
    pub kind: SymbolKind,
    pub name: Span,
    /// The statement that makes it, without any block.
    pub heading: Span,
    /// The places where it can be seen, both ends included.
    scope: Span,
    /// Made outside any block, so that every function can see it too.
    is_global: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SymbolKind {
    Variable,
    LoopVariable,
    Parameter,
    Function,
}

impl Outline {
    /// Works on any text, mistakes and all. Call it inside `parallel::with_deep_stack`.
    pub fn of(script: &str) -> Self {
        let tree = syntax::parse(script);
        let mut outline = walk::outline(&tree);
        outline.mentions.sort_unstable_by_key(|mention| mention.span);
        outline.colors.sort_unstable_by_key(|&(span, _)| span);
        Self { text: tree.text.into_owned(), ..outline }
    }

    pub fn mention(&self, word: Span) -> Option<Mention> {
        let found = self.mentions.binary_search_by_key(&word, |mention| mention.span);
        found.ok().map(|index| self.mentions[index])
    }

    pub fn name(&self, symbol: &Symbol) -> &str {
        &self.text[symbol.name.range()]
    }

    /// The names that can be used at a place, innermost first.
    pub fn visible_at(&self, offset: usize) -> impl Iterator<Item = &Symbol> {
        let holds = move |span: &Span| (span.range().start..=span.range().end).contains(&offset);
        let in_function = self.function_bodies.iter().any(holds);
        let mut seen = HashSet::new();
        self.symbols.iter().rev().filter(move |symbol| {
            (holds(&symbol.scope) || (symbol.is_global && in_function))
                && seen.insert((composed(self.name(symbol)), symbol.kind == SymbolKind::Function))
        })
    }
}

/// An accent may be typed as part of its letter or after it.
pub(super) fn composed(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}
