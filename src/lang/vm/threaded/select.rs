//! Selects the handlers for each instruction, and which results go through the accumulator.

use super::cpu::{self, ACC, LOCAL, STATIC, TEMPORARY, ThreadedCode};
use super::table::FastPathId;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::{LIST_STATE, Op, RANGE_STATE, Register, Slice};
use crate::lang::bytecode::program::{CommandArgument, PathSegment, Program};
use crate::lang::draw::argument::Argument;
use crate::lang::syntax::ast::Arithmetic::{self, Add};
use crate::lang::syntax::ast::Comparison;
use crate::lang::value::{Constant, number_function};
use crate::lang::vocabulary::{Builtin, FUNCTIONS, Role, STATEMENTS, Verb};
use crate::render::shape::ColorSource;

type OpSpec = cpu::OpSpec<FastPathId>;

/// The placeholder for an operand that an op does not have, such as the result of a jump.
const UNUSED: Register = Register::FRAME;

fn spec(fast_path: FastPathId, operands: &[Register]) -> OpSpec {
    let mut spec = OpSpec { fast_path, ..OpSpec::SLOW_PATH };
    spec.operands[..operands.len()].copy_from_slice(operands);
    spec
}

/// Builds a program's threaded code. It is empty if no instruction can run twice, as in a script of
/// literal shapes.
pub(super) fn threaded_code(program: &Program) -> ThreadedCode {
    let repeats = |(pc, op): (usize, &Op)| match *op {
        Op::JumpIf { target, .. } | Op::JumpIfCompare { target, .. } => target as usize <= pc,
        Op::NextInRange { .. } | Op::NextInList { .. } | Op::Call { .. } => true,
        _ => false,
    };
    if !program.code.iter().enumerate().any(repeats) {
        return ThreadedCode::default();
    }
    let mut specs: Vec<_> = (0..program.code.len()).map(|pc| select_op(program, pc)).collect();
    let mut jumps_to = vec![0; specs.len()];
    for target in specs.iter().flatten().filter_map(|it| it.target) {
        jumps_to[target as usize] += 1;
    }
    // The hook after a store reads its indexes, so they must be in their registers.
    let is_monitored_store = |pc: usize| {
        matches!(program.code[pc..], [Op::Store { .. } | Op::StoreSum { .. }, Op::Hook { .. }, ..])
    };
    for pc in 1..specs.len() {
        if jumps_to[pc] == 0
            && !is_monitored_store(pc)
            && let [Some(producer), Some(consumer)] = &mut specs[pc - 1..=pc]
        {
            forward_result(program.code[pc - 1], producer, consumer);
        }
        // A loop is entered at its test, so nothing falls through into its body.
        if let Op::NextInRange { state, target } = program.code[pc]
            && let (Some(body), 1) = (&mut specs[target as usize], jumps_to[target as usize])
        {
            read_from_accumulator(body, Register::local(state + RANGE_STATE - 1));
        }
    }
    for pc in 1..specs.len() {
        if let [Some(first), Some(second)] = &mut specs[pc - 1..=pc] {
            first.fast_path = superinstruction(first, second).unwrap_or(first.fast_path);
        }
    }
    ThreadedCode::new(
        &specs,
        program.functions.iter().map(|it| it.registers as usize).max().unwrap_or(0),
    )
}

/// Passes the result of `op` to the next op in the accumulator, if the next reads it. A temporary
/// then need not be stored.
fn forward_result(op: Op, producer: &mut OpSpec, consumer: &mut OpSpec) {
    let result = producer.operands[0];
    let fills_accumulator = match op {
        Op::Arithmetic { .. } | Op::ChainedAdd { .. } | Op::Negate { .. } => true,
        Op::Builtin { .. } | Op::Compare { .. } => true,
        Op::Item { .. } | Op::Field { .. } => result.is_temporary(),
        _ => false,
    };
    if !fills_accumulator {
        return;
    }
    read_from_accumulator(consumer, result);
    if consumer.accumulator_mask != 0 && result.is_temporary() {
        // Operand 0, the result, is then left only in the accumulator.
        producer.accumulator_mask |= 1;
    }
}

/// Makes an op take a register's value from the accumulator.
fn read_from_accumulator(op: &mut OpSpec, register: Register) {
    // These have no handlers for `ACC`, so their operands stay in registers.
    if matches!(op.fast_path, FastPathId::Swap | FastPathId::StartIntegerRange) {
        return;
    }
    for operand in 1..op.operands.len() {
        if op.operands[operand] == register {
            op.accumulator_mask |= 1 << operand;
        }
    }
}

/// Returns the fast path that runs both of two consecutive ops, if there is one.
fn superinstruction(first: &OpSpec, second: &OpSpec) -> Option<FastPathId> {
    use FastPathId::*;
    Some(match (first.fast_path, first.modes(), second.fast_path, second.modes()) {
        (Move, [TEMPORARY, ..], Move, [TEMPORARY, LOCAL, ..]) => MoveThenMove,
        (Move, [TEMPORARY, ..], Call, _) => MoveThenCall,
        (Item, [ACC, STATIC | LOCAL, ..], Item, [ACC, ACC, LOCAL, ..]) => ItemThenItem,
        (Item, [ACC, STATIC | LOCAL, ..], Item, [LOCAL | TEMPORARY, ACC, LOCAL, ..]) => {
            ItemThenStoredItem
        }
        (Add, [LOCAL, LOCAL, ..], NextInIntegerRange, _) => AddThenNext,
        _ => return None,
    })
}

/// Describes the op for instruction `pc`, or returns `None` if it has no fast path.
fn select_op(program: &Program, pc: usize) -> Option<OpSpec> {
    let next = program.code.get(pc + 1).copied();
    let with_count = |spec: OpSpec, count: u32| OpSpec { count, ..spec };
    let variables =
        || program.function_at(pc).map_or(0, |index| program.functions[index].variables);
    if let Some(sequence) = range_start(program, pc).or_else(|| swap(program, pc)) {
        return Some(sequence);
    }
    Some(match program.code[pc] {
        Op::Move { to, from } => {
            OpSpec { fallback: FastPathId::MoveAndFree, ..spec(FastPathId::Move, &[to, from]) }
        }
        Op::Arithmetic { operator: Add, to, a, b } if to == a && !to.is_temporary() => {
            OpSpec { fallback: FastPathId::AddAssign, ..arithmetic(Add, [to, a, b]) }
        }
        Op::Arithmetic { operator, to, a, b } => arithmetic(operator, [to, a, b]),
        // For numbers and points, this is an ordinary addition.
        Op::ChainedAdd { to, a, b, .. } => arithmetic(Add, [to, a, b]),
        Op::Negate { to, from } => numeric_function(|a, _| -a, [to, from, from]),
        Op::Compare { to, a, b, .. } => spec(FastPathId::Compare, &[to, a, b]),
        Op::MakePoint { to, x, y } => spec(FastPathId::MakePoint, &[to, x, y]),
        Op::MakeList { to, items } => match next? {
            Op::Arithmetic { operator: Add, to: list, a, b }
                if list == a && b == to && to.is_temporary() =>
            {
                let append = append(list, &program.registers[items.range()])?;
                OpSpec { target: Some(pc as u32 + 2), ..append }
            }
            Op::Return { value: Some(value) } if value == to && to.is_temporary() => {
                with_count(return_several(&program.registers[items.range()])?, variables())
            }
            _ => return None,
        },
        Op::Item { to, list, index } => {
            OpSpec { fallback: FastPathId::Character, ..spec(FastPathId::Item, &[to, list, index]) }
        }
        Op::Field { field, to, owner } if program.fields[field as usize].is_in_a_record => OpSpec {
            immediate: field,
            fallback: FastPathId::AnyComponent,
            ..spec(FastPathId::Field, &[to, owner])
        },
        Op::Field { field, to, owner } => {
            OpSpec { immediate: field, ..spec(FastPathId::Component, &[to, owner]) }
        }
        Op::Store { operator, path, from } => {
            store(operator, &program.path_segments[path.range()], from)?
        }
        Op::Pop { to, path } => match program.path_segments[path.range()] {
            [PathSegment::Register(list)] => spec(FastPathId::Pop, &[to, list]),
            _ => return None,
        },
        Op::RequireSet { variable } => spec(FastPathId::RequireSet, &[variable]),
        Op::Release { first, end } => OpSpec {
            fallback: FastPathId::ReleaseAll,
            ..with_count(spec(FastPathId::ReleaseShared, &[Register::local(first)]), end - first)
        },
        Op::Unpack { from, first, count } => {
            with_count(spec(FastPathId::Unpack, &[Register::local(first), from]), count)
        }
        Op::MoveOut { variable, is_parameter } => OpSpec {
            fallback: FastPathId::MoveOut,
            immediate: is_parameter.into(),
            ..spec(FastPathId::MoveOutScalar, &[variable])
        },
        Op::MoveOutPart { argument, .. } => spec(FastPathId::MoveOutScalar, &[argument]),

        Op::Jump { target } => OpSpec { target: Some(target), ..spec(FastPathId::Jump, &[]) },
        Op::JumpIf { when, condition, target } => OpSpec {
            target: Some(target),
            immediate: when.into(),
            ..spec(FastPathId::JumpOnBoolean, &[UNUSED, condition])
        },
        Op::JumpIfCompare { when, comparison, a, b, target } => {
            OpSpec { target: Some(target), ..branch(program, when, comparison, a, b) }
        }
        Op::NextInRange { state, target } => OpSpec {
            target: Some(target),
            fallback: FastPathId::NextInRange,
            ..spec(FastPathId::NextInIntegerRange, &[Register::local(state)])
        },
        Op::NextInList { state, names, target } => OpSpec {
            target: Some(target),
            ..with_count(
                spec(FastPathId::NextInList, &[Register::local(state)]),
                LIST_STATE - 1 + names,
            )
        },
        Op::Call { is_used, function, first, to } => OpSpec {
            target: Some(program.functions[function as usize].entry),
            count: first,
            ..call(is_used, to, next)
        },
        Op::Return { value: Some(value) } => OpSpec {
            fallback: FastPathId::ReturnValue,
            count: variables(),
            ..spec(FastPathId::ReturnNumber, &[Register::local(0), value])
        },
        Op::Return { value: None } => OpSpec {
            fallback: FastPathId::ReturnAndFree,
            ..with_count(spec(FastPathId::ReturnNothing, &[Register::local(0)]), variables())
        },

        Op::Hook { hook } => select_hook(program, hook, pc),
        Op::Builtin { function, to, values } => builtin(
            FUNCTIONS[usize::from(function)].builtin,
            to,
            &program.registers[values.range()],
        )?,
        Op::Command { statement, arguments }
            if STATEMENTS[usize::from(statement)].verb == Verb::Point =>
        {
            plot(program, arguments)?
        }
        _ => return None,
    })
}

/// Describes one op for the start of a counting loop, if the code at `pc` is that or the moves that
/// fill its registers.
fn range_start(program: &Program, pc: usize) -> Option<OpSpec> {
    let code = &program.code[pc..];
    let moves = code.iter().take(3).take_while(|op| matches!(op, Op::Move { .. })).count();
    let [Op::StartRange { state }, Op::Jump { target }, ..] = code[moves..] else { return None };
    let mut operands = [state, state, state + 1, state + 2].map(Register::local);
    for op in &code[..moves] {
        if let Op::Move { to, from } = *op {
            *operands[1..].iter_mut().find(|it| **it == to)? = from;
        }
    }
    let step = operands[3];
    let counts_up = step.is_static()
        && matches!(program.statics[step.index(0)], Constant::Number(1.0))
        && matches!(program.code[target as usize], Op::NextInRange { .. });
    let fast_path = if counts_up { FastPathId::StartIntegerRange } else { FastPathId::StartRange };
    Some(OpSpec {
        target: Some(target),
        fallback: FastPathId::StartRange,
        ..spec(fast_path, &operands)
    })
}

/// Describes one op for `xs[i], xs[j] = xs[j], xs[i]`, if the code at `pc` is that.
fn swap(program: &Program, pc: usize) -> Option<OpSpec> {
    let [
        Op::Item { to: first, list, index: j },
        Op::Item { to: second, list: other, index: i },
        store_first,
        store_second,
        ..,
    ] = program.code[pc..]
    else {
        return None;
    };
    let stores = |op: Op, index: Register, value: Register| match op {
        Op::Store { operator: None, path, from } if from == value && value.is_temporary() => {
            matches!(program.path(path), (to, &[PathSegment::Register(at)]) if (to, at) == (list, index))
        }
        _ => false,
    };
    let is_swap = list == other
        && stores(store_first, i, first)
        && stores(store_second, j, second)
        && !(i.is_temporary() || j.is_temporary());
    is_swap.then(|| OpSpec { target: Some(pc as u32 + 4), ..spec(FastPathId::Swap, &[list, i, j]) })
}

/// Describes what a call does with its result, given the instruction after it.
fn call(is_used: bool, to: Register, next: Option<Op>) -> OpSpec {
    match next {
        Some(Op::Unpack { from, first, count: count @ 2..=4 })
            if is_used && from == to && to.is_temporary() =>
        {
            let mut operands = vec![to];
            operands.extend((first..first + count).map(Register::local));
            OpSpec { immediate: count, ..spec(FastPathId::Call, &operands) }
        }
        _ => OpSpec { immediate: is_used.into(), ..spec(FastPathId::Call, &[to]) },
    }
}

fn return_several(values: &[Register]) -> Option<OpSpec> {
    let fast_paths = [FastPathId::Return2, FastPathId::Return3, FastPathId::Return4];
    let operands = [&[Register::local(0)], values].concat();
    Some(spec(*fast_paths.get(values.len().checked_sub(2)?)?, &operands))
}

/// Describes the op for the hook at `pc`.
fn select_hook(program: &Program, hook: u32, pc: usize) -> OpSpec {
    let next = program.debug_info.hooks.get(hook as usize + 1).filter(|it| it.pc == pc + 1);
    let kinds = (program.debug_info.hooks[hook as usize].kind, next.map(|it| it.kind));
    // A statement's hook is counted together with any other hook just before it.
    let (fast_path, target) = match kinds {
        (HookKind::Iteration(_), Some(HookKind::Statement)) => {
            (FastPathId::CountIteration, Some(pc as u32 + 2))
        }
        (HookKind::Iteration(_) | HookKind::LoopEnd(_), _) => (FastPathId::ReportHook, None),
        (HookKind::Return, _) => (FastPathId::IgnoreReturn, None),
        (HookKind::Store(_), _) => (FastPathId::IgnoreStore, None),
        (HookKind::Statement, _) => (FastPathId::CountStatement, Some(pc as u32 + 1)),
        (_, Some(HookKind::Statement)) => (FastPathId::CountStatement, Some(pc as u32 + 2)),
        _ => (FastPathId::IgnoreHook, None),
    };
    OpSpec { fallback: FastPathId::ReportHook, target, immediate: hook, ..spec(fast_path, &[]) }
}

fn arithmetic(operator: Arithmetic, operands: [Register; 3]) -> OpSpec {
    let (fast_path, fallback) = match operator {
        Add => (FastPathId::Add, FastPathId::AddPoints),
        Arithmetic::Subtract => (FastPathId::Subtract, FastPathId::SubtractPoints),
        Arithmetic::Multiply => (FastPathId::Multiply, FastPathId::MultiplyPoints),
        Arithmetic::Divide => (FastPathId::Divide, FastPathId::DividePoints),
        Arithmetic::Remainder => (FastPathId::Remainder, FastPathId::AnyFunction),
        _ => (FastPathId::Function, FastPathId::SlowPath),
    };
    OpSpec { fallback, function: number_function(operator), ..spec(fast_path, &operands) }
}

fn numeric_function(function: fn(f64, f64) -> f64, operands: [Register; 3]) -> OpSpec {
    OpSpec { function, ..spec(FastPathId::Function, &operands) }
}

fn branch(
    program: &Program,
    when: bool,
    comparison: Comparison,
    a: Register,
    b: Register,
) -> OpSpec {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    // Numbers are never NaN, so `not a < b` is `b <= a`.
    let (comparison, a, b) = match (comparison, when) {
        (Equal, true) | (NotEqual, false) => (Equal, a, b),
        (NotEqual, true) | (Equal, false) => (NotEqual, a, b),
        (Less, true) | (GreaterOrEqual, false) => (Less, a, b),
        (Greater, true) | (LessOrEqual, false) => (Less, b, a),
        (LessOrEqual, true) | (Greater, false) => (LessOrEqual, a, b),
        (GreaterOrEqual, true) | (Less, false) => (LessOrEqual, b, a),
    };
    // The static register of a variable starts as `Unset`, and that of a constant with its value.
    let is_non_numeric_constant = b.is_static()
        && !matches!(program.statics[b.index(0)], Constant::Unset | Constant::Number(_));
    let (fast_path, fallback) = match comparison {
        Less => (FastPathId::IfLess, FastPathId::SlowPath),
        LessOrEqual => (FastPathId::IfLessOrEqual, FastPathId::SlowPath),
        _ if is_non_numeric_constant => (FastPathId::IfConstant, FastPathId::SlowPath),
        Equal => (FastPathId::IfEqual, FastPathId::IfAnyEqual),
        _ => (FastPathId::IfNotEqual, FastPathId::IfAnyEqual),
    };
    OpSpec { fallback, immediate: (comparison == Equal).into(), ..spec(fast_path, &[UNUSED, a, b]) }
}

fn store(operator: Option<Arithmetic>, path: &[PathSegment], from: Register) -> Option<OpSpec> {
    let register = |segment: &PathSegment| match *segment {
        PathSegment::Register(register) => register,
        PathSegment::Field(_) => UNUSED,
    };
    let mut operands: Vec<_> = path.iter().map(register).collect();
    operands.insert(1, from);
    let (fast_path, fallback) = match (operator, &path[1..]) {
        (None, [PathSegment::Register(_)]) => (FastPathId::StoreNumber1, FastPathId::Store1),
        (None, [PathSegment::Register(_), PathSegment::Register(_)]) => {
            (FastPathId::StoreNumber2, FastPathId::Store2)
        }
        (_, [_]) => (FastPathId::Store1, FastPathId::SlowPath),
        (_, [_, _]) => (FastPathId::Store2, FastPathId::SlowPath),
        (_, [_, _, _]) => (FastPathId::Store3, FastPathId::SlowPath),
        _ => return None,
    };
    Some(OpSpec { fallback, ..spec(fast_path, &operands) })
}

fn append(list: Register, items: &[Register]) -> Option<OpSpec> {
    let fast_paths =
        [FastPathId::Append1, FastPathId::Append2, FastPathId::Append3, FastPathId::Append4];
    Some(spec(*fast_paths.get(items.len().checked_sub(1)?)?, &[&[list], items].concat()))
}

fn builtin(builtin: Builtin, to: Register, values: &[Register]) -> Option<OpSpec> {
    Some(match (builtin, values) {
        (Builtin::Len, &[a]) => spec(FastPathId::Len, &[to, a]),
        (Builtin::Pixel, &[a]) => spec(FastPathId::Pixel, &[to, a]),
        (Builtin::Rgb, &[a, b, c]) => spec(FastPathId::Rgb, &[to, a, b, c]),
        (_, &[a]) => numeric_function(builtin.scalar_fn()?, [to, a, a]),
        (_, &[a, b]) => numeric_function(builtin.scalar_fn()?, [to, a, b]),
        _ => return None,
    })
}

/// Describes the op for a `point` statement with no clause but perhaps `color`.
fn plot(program: &Program, arguments: Slice) -> Option<OpSpec> {
    let [CommandArgument::Computed { from: point, .. }, ref clauses @ ..] =
        program.arguments[arguments.range()]
    else {
        return None;
    };
    Some(match *clauses {
        [] => spec(FastPathId::PlotCurrentColor, &[UNUSED, point]),
        [CommandArgument::Known(Argument::Color(Some(ColorSource::Color(color))))] => OpSpec {
            immediate: u32::from_le_bytes(color.channels()),
            ..spec(FastPathId::PlotConstantColor, &[UNUSED, point])
        },
        [CommandArgument::Computed { parameter, from, .. }] if parameter.role == Role::Color => {
            spec(FastPathId::PlotOperandColor, &[UNUSED, point, from])
        }
        _ => return None,
    })
}
