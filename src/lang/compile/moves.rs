//! Avoids copies of lists, by dropping references that are no longer needed.
//!
//! Lists are copied on write. So a block releases its locals, and the last use of a variable as an
//! argument, as in `xs = f(xs)`, moves the value and does not share it. So does that of an item
//! or a field, as in `r.xs = f(r.xs)`.

use std::collections::{BTreeSet, HashMap};

use super::Compiler;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::bytecode::program::Program;
use crate::lang::symbols::SymbolKind;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator};
use crate::lang::vocabulary::{self, Builtin};

#[derive(Default)]
pub(super) struct MoveAnalysis {
    /// The local variables that may hold a list, in the blocks that are open.
    list_registers: BTreeSet<u32>,
    /// The name in a call, and the variables that nothing reads once that call has begun.
    dead_after_call: Option<(Span, Vec<Register>)>,
    /// The name in a call, and the path to the item or field that its result replaces.
    replaced_by_call: Option<(Span, Slice)>,
    /// The functions that refer to each global variable.
    global_users: HashMap<Register, Vec<usize>>,
}

impl Compiler<'_> {
    /// Records which local variables may hold a list, once they are given `value` or its parts.
    pub(super) fn track_lists(&mut self, variables: &[Register], value: &Expr) {
        let may_hold = match &value.kind {
            ExprKind::List(items) if variables.len() > 1 => {
                items.iter().any(|item| self.may_hold_a_list(item))
            }
            _ => variables.len() > 1 || self.may_hold_a_list(value),
        };
        if may_hold {
            let locals = variables.iter().filter(|it| !it.is_static());
            self.moves.list_registers.extend(locals.map(|it| it.index(0) as u32));
        }
    }

    /// Returns whether a local variable from register `first` on may hold a list.
    pub(super) fn has_list_from(&self, first: u32) -> bool {
        self.moves.list_registers.last().is_some_and(|&last| last >= first)
    }

    pub(super) fn forget_lists_from(&mut self, first: u32) {
        self.moves.list_registers.split_off(&first);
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
                    it.builtin.scalar_fn().is_some()
                        || matches!(it.builtin, Len | Number | Pixel | Random | Clamp | Rgb)
                })
            }
            _ => true,
        }
    }

    /// Records that nothing reads these variables once `value` is evaluated, as in `xs = f(xs)`.
    pub(super) fn record_last_use(&mut self, value: &Expr, variables: Vec<Register>) {
        if let ExprKind::Call(call) = &value.unwrapped().kind {
            self.moves.dead_after_call = Some((call.name, variables));
        }
    }

    /// Records that `value` replaces what `path` leads to, as in `r.xs = f(r.xs)`.
    pub(super) fn record_replaced_part(&mut self, value: &Expr, path: Slice) {
        if let ExprKind::Call(call) = &value.unwrapped().kind {
            self.moves.replaced_by_call = Some((call.name, path));
        }
    }

    /// Empties what this call is the last use of, once its arguments are in the registers from
    /// `first` on.
    pub(super) fn emit_last_use_moves(&mut self, name: Span, values: &[Expr], first: u32) {
        if let Some((_, path)) = self.moves.replaced_by_call.take_if(|(call, _)| *call == name) {
            let (variable, _) = self.program.path(path);
            for (value, argument) in values.iter().zip((first..).map(Register::temporary)) {
                let is_part = matches!(value.unwrapped().kind, ExprKind::Access(_));
                if is_part && self.named_variable(value.root()) == Some(variable) {
                    let is_parameter = self.is_parameter(value.root());
                    self.emit(Op::MoveOutPart { path, argument, is_parameter }, value.span);
                }
            }
        }
        let dead_after_call = self.moves.dead_after_call.take_if(|(call, _)| *call == name);
        let Some((_, dead_after_call)) = dead_after_call else { return };
        for value in values {
            if let Some(variable) =
                self.named_variable(value).filter(|it| dead_after_call.contains(it))
            {
                self.emit_move_out(variable, value);
            }
        }
    }

    /// Empties a register that holds the value of the variable `name`.
    fn emit_move_out(&mut self, variable: Register, name: &Expr) {
        self.emit(Op::MoveOut { variable, is_parameter: self.is_parameter(name) }, name.span);
    }

    fn is_parameter(&self, name: &Expr) -> bool {
        let symbol = self.names.variables.get(name.unwrapped().span).map(|it| it.symbol.kind);
        matches!(symbol, Some(SymbolKind::Parameter))
    }

    fn named_variable(&self, value: &Expr) -> Option<Register> {
        let value = Some(value.unwrapped()).filter(|it| matches!(it.kind, ExprKind::Name))?;
        Some(self.names.variables.get(value.span)?.register)
    }

    /// Compiles the value of `return`, after which no local variable is needed.
    pub(super) fn return_operand(&mut self, value: &Expr) -> Register {
        let local = |it: &Expr| self.named_variable(it).filter(|it| !it.is_static());
        match &value.unwrapped().kind {
            ExprKind::Call(call) => {
                let locals = call.arguments.iter().filter_map(local).collect();
                self.record_last_use(value, locals);
            }
            // `return xs + [item]` grows the list where it is.
            ExprKind::Chain(chain) => {
                if let (Some(list), [(Operator::Arithmetic(Arithmetic::Add), _)]) =
                    (local(&chain.first), &chain.rest[..])
                {
                    return self.return_sum(value, &chain.first, list);
                }
            }
            _ => {}
        }
        self.expression_in_register(value)
    }

    /// Compiles a returned sum into the variable `name` that is its first term, and returns the
    /// register of the result.
    fn return_sum(&mut self, sum: &Expr, name: &Expr, variable: Register) -> Register {
        if self.debug.is_none() {
            self.expression_into(sum, variable);
            return variable;
        }
        // A monitor looks at the variable as the function returns, so it is put back.
        let [saved, result] = [(); 2].map(|()| Register::temporary(self.allocate_locals(1)));
        self.emit(Op::Move { to: saved, from: variable }, sum.span);
        self.emit_move_out(saved, name);
        self.expression_into(sum, variable);
        self.emit(Op::Move { to: result, from: variable }, sum.span);
        self.emit(Op::Move { to: variable, from: saved }, sum.span);
        result
    }

    pub(super) fn track_global_use(&mut self, variable: Register) {
        if self.function.is_def && variable.is_static() {
            self.moves.global_users.entry(variable).or_default().push(self.program.functions.len());
        }
    }

    /// Removes the moves that are unsafe or useless, once the whole script is compiled: those where
    /// the callee could read the variable, or changes no parameter.
    pub(super) fn prune_last_use_moves(&mut self) {
        /// For how many globals the call graph is searched. The limit keeps the time linear.
        const MAX_SEARCHES: usize = 64;

        let program = &mut self.program;
        let mut callers = vec![Vec::new(); program.functions.len()];
        let mut mutators = Vec::new();
        let first = program.functions.first().map_or(usize::MAX, |it| it.entry as usize);
        for (at, &op) in program.code.iter().enumerate().skip(first) {
            let Some(function_index) = program.function_at(at) else { continue };
            let parameters = program.functions[function_index].parameters as usize;
            if let Op::Call { function, .. } = op {
                if let Some(callers) = callers.get_mut(function as usize) {
                    callers.push(function_index);
                }
            } else if mutated_variable(program, op)
                .is_some_and(|it| !it.is_static() && it.index(0) < parameters)
            {
                mutators.push(function_index);
            }
        }
        let mutates = transitive_callers(&callers, mutators);
        let mut reads = HashMap::new();
        let mut callee = 0;
        // From the end, so that each call is met before the moves that come before it.
        for at in (0..program.code.len()).rev() {
            let variable = match program.code[at] {
                Op::Call { function, .. } => {
                    callee = function as usize;
                    continue;
                }
                Op::MoveOut { variable, .. } if !variable.is_temporary() => variable,
                Op::MoveOutPart { path, .. } => program.path(path).0,
                _ => continue,
            };
            if reads.len() < MAX_SEARCHES
                && let Some(global_users) = self.moves.global_users.remove(&variable)
            {
                reads.insert(variable, transitive_callers(&callers, global_users));
            }
            let includes_callee = |set: &Vec<bool>| set.get(callee) == Some(&true);
            let is_read = self.moves.global_users.contains_key(&variable)
                || reads.get(&variable).is_some_and(includes_callee);
            if is_read || !includes_callee(&mutates) {
                program.code[at] = Op::Jump { target: at as u32 + 1 };
            }
        }
    }
}

/// Returns the variable whose list or string an instruction may change in place.
fn mutated_variable(program: &Program, op: Op) -> Option<Register> {
    match op {
        Op::Arithmetic { operator: Arithmetic::Add, to, a, .. } if to == a => Some(to),
        Op::ChainedAdd { to, .. } => Some(to),
        Op::Store { path, .. } | Op::StoreSum { path, .. } | Op::Pop { path, .. } => {
            Some(program.path(path).0)
        }
        _ => None,
    }
}

/// Returns, for each function, whether it is one of `found` or can lead to a call of one.
fn transitive_callers(callers: &[Vec<usize>], mut found: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; callers.len()];
    while let Some(function) = found.pop() {
        if reached.get_mut(function).is_some_and(|it| !std::mem::replace(it, true)) {
            found.extend(&callers[function]);
        }
    }
    reached
}
