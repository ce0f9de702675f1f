//! The names that one file can use, and what the compiler remembers to explain unknown ones.

use std::collections::{HashMap, HashSet};

use crate::base::sort;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Register;
use crate::lang::symbols::{Functions, Name, Scopes, Symbol, name_at};

/// A variable that is in scope.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub symbol: Symbol,
    pub register: Register,
    /// Whether a function could be called before this variable's `let` has run.
    pub may_be_unset: bool,
}

/// The variables and functions of one file.
pub(super) struct Namespace<'a> {
    text: &'a str,
    pub variables: Scopes<'a, Variable>,
    pub functions: Functions<'a>,
    /// The latest declaration of each name whose block has ended.
    out_of_scope: HashMap<Name<'a>, Span>,
    /// The names not to report as unknown, since an earlier error may be the cause.
    suppressed: HashSet<Name<'a>>,
    /// Whether a `use` has failed, so that any unknown function might have been in its file.
    pub has_failed_import: bool,
}

impl<'a> Namespace<'a> {
    pub fn new(text: &'a str, functions: Functions<'a>) -> Self {
        Self {
            text,
            variables: Scopes::new(text),
            functions,
            out_of_scope: HashMap::new(),
            suppressed: HashSet::new(),
            has_failed_import: false,
        }
    }

    /// Adds the functions of an imported file.
    pub fn import(&mut self, imported: &Self) {
        if self.functions.import(&imported.functions) {
            // An invalid statement there may have been meant to define anything.
            self.has_failed_import |= !imported.suppressed.is_empty();
        }
    }

    pub fn leave_block(&mut self) {
        for name in self.variables.leave_block() {
            self.out_of_scope.insert(name_at(self.text, name), name);
        }
    }

    /// Returns the latest declaration of a name in a block that has ended.
    pub fn out_of_scope(&self, name: Span) -> Option<Span> {
        self.out_of_scope.get(&name_at(self.text, name)).copied()
    }

    /// Keeps a name from being reported as unknown from now on.
    pub fn suppress(&mut self, name: Span) {
        self.suppressed.insert(name_at(self.text, name));
    }

    pub fn is_suppressed(&self, name: Span) -> bool {
        self.suppressed.contains(&name_at(self.text, name))
    }

    /// Returns the variables and then the functions that can be used now, the latest of each first.
    pub fn visible(&self) -> Vec<Symbol> {
        let variables = self.variables.iter().map(|(_, variable)| (true, variable.symbol));
        let mut seen = HashSet::new();
        let functions = self.functions.iter().filter(|&(name, _)| seen.insert(name));
        let functions = functions.map(|(_, function)| (false, function.symbol));
        let mut all: Vec<_> = variables.chain(functions).collect();
        sort::by_key(&mut all, |&(is_variable, symbol)| (is_variable, symbol.name));
        all.into_iter().rev().map(|(_, symbol)| symbol).collect()
    }
}
