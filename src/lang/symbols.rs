//! The symbol tables: variables in nested block scopes, and the functions that a file can call.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use crate::base::span::Span;
use crate::lang::syntax::ast::{Expr, ExprKind};

/// A name that the script declares.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub kind: SymbolKind,
    pub name: Span,
    /// The statement that declares the name, without any block.
    pub header: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Variable,
    LoopVariable,
    Parameter,
    Function,
    Field,
}

/// An identifier in Unicode normal form C.
pub(super) type Name<'a> = Cow<'a, str>;

/// Returns the identifier at `span`, normalized, since an accent can be typed in two ways.
pub(super) fn name_at(text: &str, span: Span) -> Name<'_> {
    let lexeme = &text[span.range()];
    if lexeme.is_ascii() { Cow::Borrowed(lexeme) } else { Cow::Owned(lexeme.nfc().collect()) }
}

/// The variables that are in scope, each with a `T` of the pass that declared it.
pub(super) struct Scopes<'a, T> {
    text: &'a str,
    /// For each name, the block depth and data of its variables, from the outermost in.
    variables: HashMap<Name<'a>, Vec<(usize, T)>>,
    /// The names that each open block has declared.
    blocks: Vec<Vec<Span>>,
}

impl<'a, T: Copy> Scopes<'a, T> {
    pub fn new(text: &'a str) -> Self {
        Self { text, variables: HashMap::new(), blocks: Vec::new() }
    }

    pub fn is_top_level(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn enter_block(&mut self) {
        self.blocks.push(Vec::new());
    }

    /// Closes the innermost block, and returns the names that it declared.
    pub fn leave_block(&mut self) -> Vec<Span> {
        let declared = self.blocks.pop().unwrap_or_default();
        for &name in &declared {
            self.variables.get_mut(&name_at(self.text, name)).and_then(Vec::pop);
        }
        declared
    }

    /// Returns how many variables the innermost block has declared.
    pub fn count_in_block(&self) -> usize {
        self.blocks.last().map_or(0, Vec::len)
    }

    pub fn declare(&mut self, name: Span, variable: T) {
        let shadowed = self.variables.entry(name_at(self.text, name)).or_default();
        shadowed.push((self.blocks.len(), variable));
        if let Some(block) = self.blocks.last_mut() {
            block.push(name);
        }
    }

    #[inline]
    fn innermost(&self, name: Span) -> Option<&(usize, T)> {
        if self.variables.is_empty() {
            return None;
        }
        self.variables.get(&name_at(self.text, name))?.last()
    }

    /// Returns the variable that a name refers to.
    #[inline]
    pub fn get(&self, name: Span) -> Option<T> {
        Some(self.innermost(name)?.1)
    }

    pub fn get_mut(&mut self, name: Span) -> Option<&mut T> {
        Some(&mut self.variables.get_mut(&name_at(self.text, name))?.last_mut()?.1)
    }

    /// Returns the variable that a name refers to, if the innermost block declared it.
    pub fn get_in_block(&self, name: Span) -> Option<T> {
        let &(depth, variable) = self.innermost(name)?;
        (depth == self.blocks.len()).then_some(variable)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|all| !all.is_empty())
    }

    /// Returns each variable that is in scope and not shadowed, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, T)> {
        self.variables.iter().filter_map(|(name, all)| Some((name.as_ref(), all.last()?.1)))
    }
}

/// What a caller needs to know about one of the script's functions.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    /// The function's index in the program.
    pub index: u32,
    pub symbol: Symbol,
    pub parameters: usize,
}

type FunctionTable<'a> = Rc<HashMap<Name<'a>, Signature>>;

/// The functions that one file defines or imports.
#[derive(Clone)]
pub(super) struct Functions<'a> {
    text: &'a str,
    own: FunctionTable<'a>,
    /// The table of each file that this one uses.
    imported: Vec<FunctionTable<'a>>,
    /// How many functions this file and the earlier files define.
    count: u32,
}

impl<'a> Functions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, own: Rc::default(), imported: Vec::new(), count: 0 }
    }

    /// Returns an empty table whose indexes follow those of this one.
    pub fn next_file(&self) -> Self {
        Self { count: self.count, ..Self::new(self.text) }
    }

    /// Adds the functions of an imported file. Returns false if they had been added before.
    pub fn import(&mut self, other: &Self) -> bool {
        let is_new = !self.imported.iter().any(|table| Rc::ptr_eq(table, &other.own));
        if is_new {
            self.imported.push(other.own.clone());
        }
        is_new
    }

    /// Adds a function, and returns any earlier one of the same name.
    pub fn define(&mut self, symbol: Symbol, parameters: usize) -> Option<Signature> {
        let signature = Signature { index: self.count, symbol, parameters };
        self.count += 1;
        Rc::make_mut(&mut self.own).insert(name_at(self.text, symbol.name), signature)
    }

    /// Returns the function that a name refers to, unless that is built in or unknown.
    #[inline]
    pub fn get(&self, name: Span) -> Option<Signature> {
        if self.count == 0 {
            return None;
        }
        self.get_named(&name_at(self.text, name))
    }

    pub fn get_named(&self, name: &str) -> Option<Signature> {
        self.tables().find_map(|table| table.get(name)).copied()
    }

    /// Returns the function of this name that the file itself defines.
    pub fn get_own(&self, name: Span) -> Option<Signature> {
        self.own.get(&name_at(self.text, name)).copied()
    }

    /// Returns two definitions of a name in different imported files, unless this file has its own.
    pub fn ambiguous_definitions(&self, name: Span) -> Option<[Span; 2]> {
        let mut all = self.imported.iter().filter_map(|it| it.get(&name_at(self.text, name)));
        let definitions = [all.next()?.symbol.name, all.next()?.symbol.name];
        self.get_own(name).is_none().then_some(definitions)
    }

    /// Returns every function. A name may come twice, and then the first hides the second.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Signature)> {
        self.tables().flatten().map(|(name, &signature)| (name.as_ref(), signature))
    }

    fn tables(&self) -> impl Iterator<Item = &HashMap<Name<'a>, Signature>> {
        [&self.own].into_iter().chain(&self.imported).map(|table| &**table)
    }

    /// Returns whether evaluating an expression could change a variable.
    pub fn has_side_effects(&self, expr: &Expr) -> bool {
        expr.contains(&|part| match &part.kind {
            ExprKind::Call(call) => self.get(call.name).is_some() || part.is_pop_call(self.text),
            _ => false,
        })
    }
}
