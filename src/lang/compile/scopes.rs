//! The names that a script has made, and where each can be seen.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::index::Symbol;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Register;

type Name<'a> = Cow<'a, str>;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub symbol: Symbol,
    pub register: Register,
    /// Whether a function could be called before this variable's `let` has run.
    pub is_late: bool,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Signature {
    pub index: u32,
    pub symbol: Symbol,
    pub parameters: usize,
}

pub(super) struct Scopes<'a> {
    text: &'a str,
    /// For each name, its variables from the outermost in.
    variables: HashMap<Name<'a>, Vec<Variable>>,
    /// The names made by each block that is open.
    blocks: Vec<Vec<Span>>,
    /// Where names were made whose blocks have ended.
    ended: HashMap<Name<'a>, Span>,
    functions: Rc<HashMap<Name<'a>, Signature>>,
    /// Those of each file that this one uses.
    imported: Vec<Rc<HashMap<Name<'a>, Signature>>>,
    /// Whether a `use` has failed, so that any function might have been in its file.
    pub lacks_a_file: bool,
    /// Counted over all files.
    definitions: u32,
    /// Words of broken statements, which may have been meant to make them.
    excused: HashSet<Name<'a>>,
}

impl<'a> Scopes<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            variables: HashMap::new(),
            blocks: Vec::new(),
            ended: HashMap::new(),
            functions: Rc::default(),
            imported: Vec::new(),
            lacks_a_file: false,
            definitions: 0,
            excused: HashSet::new(),
        }
    }

    /// Empty scopes, whose functions are numbered on from these.
    pub fn next_file(&self) -> Self {
        Self { definitions: self.definitions, ..Self::new(self.text) }
    }

    pub fn import(&mut self, used: &Self) {
        if !self.imported.iter().any(|it| Rc::ptr_eq(it, &used.functions)) {
            self.imported.push(used.functions.clone());
            // A broken statement there may have been meant to define anything.
            self.lacks_a_file |= !used.excused.is_empty();
        }
    }

    /// An accent may be typed as part of its letter or after it.
    pub fn name(&self, span: Span) -> Name<'a> {
        let typed = &self.text[span.range()];
        if typed.is_ascii() { Cow::Borrowed(typed) } else { Cow::Owned(typed.nfc().collect()) }
    }

    pub fn is_outermost(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn enter(&mut self) {
        self.blocks.push(Vec::new());
    }

    /// How many variables the innermost block has made.
    pub fn made_in_block(&self) -> usize {
        self.blocks.last().map_or(0, Vec::len)
    }

    pub fn leave(&mut self) {
        for span in self.blocks.pop().unwrap_or_default() {
            let name = self.name(span);
            self.variables.get_mut(&name).and_then(Vec::pop);
            self.ended.insert(name, span);
        }
    }

    pub fn declare(&mut self, symbol: Symbol, register: Register, is_late: bool) {
        let name = symbol.name;
        let variable = Variable { symbol, register, is_late, depth: self.blocks.len() };
        self.variables.entry(self.name(name)).or_default().push(variable);
        if let Some(block) = self.blocks.last_mut() {
            block.push(name);
        }
    }

    #[inline]
    pub fn variable(&self, name: Span) -> Option<Variable> {
        if self.variables.is_empty() {
            return None;
        }
        self.variables.get(&self.name(name))?.last().copied()
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|made| !made.is_empty())
    }

    /// The variable of this name in the innermost block.
    pub fn made_here(&self, name: Span) -> Option<Variable> {
        self.variable(name).filter(|variable| variable.depth == self.blocks.len())
    }

    pub fn ended(&self, name: Span) -> Option<Span> {
        self.ended.get(&self.name(name)).copied()
    }

    /// Gives the earlier function of the same name, if there is one.
    pub fn define(&mut self, symbol: Symbol, parameters: usize) -> Option<Signature> {
        self.definitions += 1;
        let signature = Signature { index: self.definitions - 1, symbol, parameters };
        let name = self.name(symbol.name);
        Rc::make_mut(&mut self.functions).insert(name, signature)
    }

    #[inline]
    pub fn function(&self, name: Span) -> Option<Signature> {
        if self.definitions == 0 {
            return None;
        }
        self.function_named(&self.name(name))
    }

    pub fn function_named(&self, name: &str) -> Option<Signature> {
        self.tables().find_map(|functions| functions.get(name)).copied()
    }

    pub fn own_function(&self, name: Span) -> Option<Signature> {
        self.functions.get(&self.name(name)).copied()
    }

    /// Where two used files define a function that this one does not.
    pub fn rivals(&self, name: Span) -> Option<[Span; 2]> {
        let mut all = self.imported.iter().filter_map(|it| it.get(&self.name(name)));
        let rivals = [all.next()?.symbol.name, all.next()?.symbol.name];
        self.own_function(name).is_none().then_some(rivals)
    }

    /// A file's own functions hide those that it imports.
    fn tables(&self) -> impl Iterator<Item = &HashMap<Name<'a>, Signature>> {
        [&self.functions].into_iter().chain(&self.imported).map(|it| &**it)
    }

    /// The variables and then the functions that can be used now, the latest of each first.
    pub fn visible(&self) -> Vec<Symbol> {
        let variables =
            self.variables.values().filter_map(|made| Some((true, made.last()?.symbol)));
        let mut seen = HashSet::new();
        let functions = self.tables().flatten().filter(|(name, _)| seen.insert(*name));
        let functions = functions.map(|(_, function)| (false, function.symbol));
        let mut all: Vec<_> = variables.chain(functions).collect();
        all.sort_by_key(|&(is_variable, symbol)| (is_variable, symbol.name));
        all.into_iter().rev().map(|(_, symbol)| symbol).collect()
    }

    pub fn excuse(&mut self, name: Span) {
        self.excused.insert(self.name(name));
    }

    pub fn is_excused(&self, name: Span) -> bool {
        self.excused.contains(&self.name(name))
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().filter(|(_, made)| !made.is_empty()).map(|(name, _)| name.as_ref())
    }

    /// Of those that take so many values.
    pub fn function_names(&self, count: usize) -> impl Iterator<Item = &str> {
        self.tables()
            .flatten()
            .filter(move |(_, it)| it.parameters == count)
            .map(|(name, _)| name.as_ref())
    }
}
