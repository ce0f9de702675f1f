//! Keeps a list from being held by a register that has no more use for it. Whoever changes a list
//! that something else holds has to copy it first.

use std::collections::{BTreeSet, HashMap};

use super::Compiler;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::bytecode::program::{PathSegment, Program};
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator};
use crate::lang::vocabulary::{self, Builtin};

#[derive(Default)]
pub(super) struct Sharing {
    /// The local variables that may have been given a list, in the blocks that are open.
    holders: BTreeSet<u32>,
    /// The name in a call, and the variables that nothing reads once it has begun.
    spent: Option<(Span, Vec<Register>)>,
    /// For each static, the functions that name it.
    users: HashMap<Register, Vec<usize>>,
}

impl Compiler<'_> {
    /// For variables that are given a value, or each a part of it.
    pub(super) fn note_holders(&mut self, variables: &[Register], value: &Expr) {
        let may_hold = match &value.kind {
            ExprKind::List(items) if variables.len() > 1 => {
                items.iter().any(|item| self.may_hold_a_list(item))
            }
            _ => variables.len() > 1 || self.may_hold_a_list(value),
        };
        let locals = variables.iter().filter(|it| may_hold && !it.is_static());
        self.moves.holders.extend(locals.map(|it| it.index(0) as u32));
    }

    /// Whether a variable from `first` on may hold a list.
    pub(super) fn has_holder_from(&self, first: u32) -> bool {
        self.moves.holders.last().is_some_and(|&last| last >= first)
    }

    pub(super) fn forget_holders_from(&mut self, first: u32) {
        self.moves.holders.split_off(&first);
    }

    fn may_hold_a_list(&self, value: &Expr) -> bool {
        use Builtin::*;
        match &value.unwrapped().kind {
            ExprKind::Number(_)
            | ExprKind::Point(_)
            | ExprKind::Color(_)
            | ExprKind::Brackets(_)
            | ExprKind::Chain(_)
            | ExprKind::Not(_)
            | ExprKind::Negate(_)
            | ExprKind::Invert(_) => false,
            ExprKind::Conditional(choice) => {
                let mut sides = choice.branches.iter().map(|it| &it.1).chain([&choice.otherwise]);
                sides.any(|side| self.may_hold_a_list(side))
            }
            ExprKind::Call(call) if self.names.functions.get(call.name).is_none() => {
                !vocabulary::function(self.source(call.name)).is_some_and(|it| {
                    it.builtin.formula().is_some()
                        || matches!(it.builtin, Len | Pixel | Random | Clamp | Rgb)
                })
            }
            _ => true,
        }
    }

    /// Says that nothing reads these variables once `value` is known, as in `xs = f(xs)`.
    pub(super) fn spend_on(&mut self, value: &Expr, variables: Vec<Register>) {
        // A watcher shows the variables of the caller too.
        if let (ExprKind::Call(call), None) = (&value.unwrapped().kind, &self.marker) {
            self.moves.spent = Some((call.name, variables));
        }
    }

    /// Once the values of a call are in their registers.
    pub(super) fn give_up_spent(&mut self, name: Span, values: &[Expr]) {
        let spent = self.moves.spent.take_if(|(call, _)| *call == name);
        let Some((_, spent)) = spent else { return };
        for value in values {
            if let Some(variable) = self.named_variable(value).filter(|it| spent.contains(it)) {
                let symbol =
                    self.names.variables.get(value.unwrapped().span).map(|it| it.symbol.kind);
                let is_parameter = matches!(symbol, Some(SymbolKind::Parameter));
                self.emit(Op::MoveOut { variable, is_parameter }, value.span);
            }
        }
    }

    fn named_variable(&self, value: &Expr) -> Option<Register> {
        let value = Some(value.unwrapped()).filter(|it| matches!(it.kind, ExprKind::Name))?;
        Some(self.names.variables.get(value.span)?.register)
    }

    /// Compiles the value of `return`, after which no local variable is needed.
    pub(super) fn last_value(&mut self, value: &Expr) -> Register {
        let local = |it: &Expr| self.named_variable(it).filter(|it| !it.is_static());
        match &value.unwrapped().kind {
            ExprKind::Call(call) => {
                let locals = call.arguments.iter().filter_map(local).collect();
                self.spend_on(value, locals);
            }
            // `return xs + [item]` grows the list where it is.
            ExprKind::Chain(chain) if self.marker.is_none() => {
                if let (Some(list), [(Operator::Arithmetic(Arithmetic::Add), _)]) =
                    (local(&chain.0), &chain.1[..])
                {
                    self.expression_into(value, list);
                    return list;
                }
            }
            _ => {}
        }
        self.in_register(value)
    }

    pub(super) fn note_use_by_function(&mut self, variable: Register) {
        if self.function.is_def && variable.is_static() {
            self.moves.users.entry(variable).or_default().push(self.program.functions.len());
        }
    }

    /// Once the whole script is compiled. A variable keeps its value for a call that could read it,
    /// or that changes no parameter anyway.
    pub(super) fn give_up_only_what_helps(&mut self) {
        /// For so many statics the calls are searched, which keeps the time linear.
        const SEARCHES: usize = 64;

        let program = &mut self.program;
        let (mut callers, mut changers) = (vec![Vec::new(); program.functions.len()], Vec::new());
        let first = program.functions.first().map_or(usize::MAX, |it| it.entry as usize);
        for (at, &op) in program.code.iter().enumerate().skip(first) {
            let Some(own) = program.function_at(at) else { continue };
            let parameters = program.functions[own].parameters as usize;
            if let Op::Call { function, .. } = op {
                callers.get_mut(function as usize).into_iter().for_each(|it| it.push(own));
            } else if changed(program, op)
                .is_some_and(|it| !it.is_static() && it.index(0) < parameters)
            {
                changers.push(own);
            }
        }
        let (changes, mut reads, mut callee) = (reaching(&callers, changers), HashMap::new(), 0);
        // From the end, so that each call is met before what is given up for it.
        for (at, op) in program.code.iter_mut().enumerate().rev() {
            match *op {
                Op::Call { function, .. } => callee = function as usize,
                Op::MoveOut { variable, .. } => {
                    if reads.len() < SEARCHES
                        && let Some(users) = self.moves.users.remove(&variable)
                    {
                        reads.insert(variable, reaching(&callers, users));
                    }
                    let has = |reached: &Vec<bool>| reached.get(callee) == Some(&true);
                    let is_read = self.moves.users.contains_key(&variable)
                        || reads.get(&variable).is_some_and(has);
                    if is_read || !has(&changes) {
                        *op = Op::Jump { target: at as u32 + 1 };
                    }
                }
                _ => {}
            }
        }
    }
}

/// The variable whose list or string an instruction may change in place.
fn changed(program: &Program, op: Op) -> Option<Register> {
    match op {
        Op::Arithmetic { operator: Arithmetic::Add, to, a, .. } if to == a => Some(to),
        Op::ChainedAdd { to, .. } => Some(to),
        Op::Store { path, .. } | Op::StoreSum { path, .. } | Op::Pop { path, .. } => {
            match program.path_segments[path.range()] {
                [PathSegment::Register(variable), ..] => Some(variable),
                _ => None,
            }
        }
        _ => None,
    }
}

/// For each function, whether it is one of `found` or can lead to a call of one.
fn reaching(callers: &[Vec<usize>], mut found: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; callers.len()];
    while let Some(function) = found.pop() {
        if reached.get_mut(function).is_some_and(|it| !std::mem::replace(it, true)) {
            found.extend(&callers[function]);
        }
    }
    reached
}
