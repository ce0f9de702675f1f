//! Selects the handlers for each instruction, and which results go through the accumulator.

use super::cpu::{self, ThreadedCode};
use super::table::Family;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::{LIST_STATE, Op, Register, Slice};
use crate::lang::bytecode::program::{CommandArgument, PathSegment, Program};
use crate::lang::draw::argument::Argument;
use crate::lang::syntax::ast::Arithmetic::{self, Add};
use crate::lang::syntax::ast::Comparison;
use crate::lang::value::{Constant, number_function};
use crate::lang::vocabulary::{Builtin, FUNCTIONS, Role, STATEMENTS, Verb};
use crate::render::shape::ColorSource;

type OpSpec = cpu::OpSpec<Family>;

/// The placeholder for an operand that an op does not have, such as the result of a jump.
const UNUSED: Register = Register::FRAME;

fn spec(family: Family, operands: &[Register]) -> OpSpec {
    let mut spec = OpSpec { family, ..OpSpec::SLOW_PATH };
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
    let mut is_target = vec![false; specs.len()];
    for target in specs.iter().flatten().filter_map(|it| it.target) {
        is_target[target as usize] = true;
    }
    // The hook after a store reads its indexes, so they must be in their registers.
    let is_monitored_store = |pc: usize| {
        matches!(program.code[pc..], [Op::Store { .. } | Op::StoreSum { .. }, Op::Hook { .. }, ..])
    };
    for pc in (1..specs.len()).filter(|&pc| !is_target[pc] && !is_monitored_store(pc)) {
        if let [Some(producer), Some(consumer)] = &mut specs[pc - 1..=pc] {
            forward_result(program.code[pc - 1], producer, consumer);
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
    for operand in 1..consumer.operands.len() {
        if consumer.operands[operand] == result {
            consumer.accumulator_mask |= 1 << operand;
        }
    }
    if consumer.accumulator_mask != 0 && result.is_temporary() {
        // Operand 0, the result, is then left only in the accumulator.
        producer.accumulator_mask |= 1;
    }
}

/// Describes the op for instruction `pc`, or returns `None` if it has no fast path.
fn select_op(program: &Program, pc: usize) -> Option<OpSpec> {
    let next = program.code.get(pc + 1).copied();
    let with_count = |spec: OpSpec, count: u32| OpSpec { count, ..spec };
    let variables =
        || program.function_at(pc).map_or(0, |index| program.functions[index].variables);
    if let Some(start) = range_start(&program.code[pc..]) {
        return Some(start);
    }
    Some(match program.code[pc] {
        Op::Move { to, from } => {
            OpSpec { fallback: Family::MoveAndFree, ..spec(Family::Move, &[to, from]) }
        }
        Op::Arithmetic { operator: Add, to, a, b } if to == a && !to.is_temporary() => {
            OpSpec { fallback: Family::AddAssign, ..arithmetic(Add, [to, a, b]) }
        }
        Op::Arithmetic { operator, to, a, b } => arithmetic(operator, [to, a, b]),
        // For numbers and points, this is an ordinary addition.
        Op::ChainedAdd { to, a, b, .. } => arithmetic(Add, [to, a, b]),
        Op::Negate { to, from } => numeric_function(|a, _| -a, [to, from, from]),
        Op::Compare { to, a, b, .. } => spec(Family::Compare, &[to, a, b]),
        Op::MakePoint { to, x, y } => spec(Family::MakePoint, &[to, x, y]),
        Op::MakeList { to, items } => match next? {
            Op::Arithmetic { operator: Add, to: list, a, b }
                if list == a && b == to && to.is_temporary() =>
            {
                let append = append(list, &program.registers[items.range()])?;
                OpSpec { target: Some(pc as u32 + 2), ..append }
            }
            _ => return None,
        },
        Op::Item { to, list, index } => {
            OpSpec { fallback: Family::Character, ..spec(Family::Item, &[to, list, index]) }
        }
        Op::Field { field, to, owner } if program.fields[field as usize].is_in_a_record => OpSpec {
            immediate: field,
            fallback: Family::AnyComponent,
            ..spec(Family::Field, &[to, owner])
        },
        Op::Field { field, to, owner } => {
            OpSpec { immediate: field, ..spec(Family::Component, &[to, owner]) }
        }
        Op::Store { operator, path, from } => {
            store(operator, &program.path_segments[path.range()], from)?
        }
        Op::Pop { to, path } => match program.path_segments[path.range()] {
            [PathSegment::Register(list)] => spec(Family::Pop, &[to, list]),
            _ => return None,
        },
        Op::RequireSet { variable } => spec(Family::RequireSet, &[variable]),
        Op::Release { first, end } => OpSpec {
            fallback: Family::ReleaseAll,
            ..with_count(spec(Family::ReleaseShared, &[Register::local(first)]), end - first)
        },
        Op::Unpack { from, first, count } => {
            with_count(spec(Family::Unpack, &[Register::local(first), from]), count)
        }
        Op::MoveOut { variable, is_parameter } => OpSpec {
            fallback: Family::MoveOut,
            immediate: is_parameter.into(),
            ..spec(Family::MoveOutScalar, &[variable])
        },
        Op::MoveOutPart { argument, .. } => spec(Family::MoveOutScalar, &[argument]),

        Op::Jump { target } => OpSpec { target: Some(target), ..spec(Family::Jump, &[]) },
        Op::JumpIf { when, condition, target } => OpSpec {
            target: Some(target),
            immediate: when.into(),
            ..spec(Family::JumpOnBoolean, &[UNUSED, condition])
        },
        Op::JumpIfCompare { when, comparison, a, b, target } => {
            OpSpec { target: Some(target), ..branch(program, when, comparison, a, b) }
        }
        Op::NextInRange { state, target } => OpSpec {
            target: Some(target),
            fallback: Family::NextInRange,
            ..spec(Family::NextInIntegerRange, &[Register::local(state)])
        },
        Op::NextInList { state, names, target } => OpSpec {
            target: Some(target),
            ..with_count(
                spec(Family::NextInList, &[Register::local(state)]),
                LIST_STATE - 1 + names,
            )
        },
        Op::Call { is_used, function, first, to } => OpSpec {
            target: Some(program.functions[function as usize].entry),
            count: first,
            immediate: is_used.into(),
            ..spec(Family::Call, &[to])
        },
        Op::Return { value: Some(value) } => OpSpec {
            fallback: Family::ReturnValue,
            count: variables(),
            ..spec(Family::ReturnNumber, &[Register::local(0), value])
        },
        Op::Return { value: None } => OpSpec {
            fallback: Family::ReturnAndFree,
            ..with_count(spec(Family::ReturnNothing, &[Register::local(0)]), variables())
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

/// Describes one op for the start of a counting loop, if `code` begins with that or with the moves
/// that fill its registers.
fn range_start(code: &[Op]) -> Option<OpSpec> {
    let moves = code.iter().take(3).take_while(|op| matches!(op, Op::Move { .. })).count();
    let [Op::StartRange { state }, Op::Jump { target }, ..] = code[moves..] else { return None };
    let mut operands = [state, state, state + 1, state + 2].map(Register::local);
    for op in &code[..moves] {
        if let Op::Move { to, from } = *op {
            *operands[1..].iter_mut().find(|it| **it == to)? = from;
        }
    }
    Some(OpSpec {
        target: Some(target),
        fallback: Family::StartRange,
        ..spec(Family::StartIntegerRange, &operands)
    })
}

/// Describes the op for the hook at `pc`.
fn select_hook(program: &Program, hook: u32, pc: usize) -> OpSpec {
    let next = program.debug_info.hooks.get(hook as usize + 1).filter(|it| it.pc == pc + 1);
    let kinds = (program.debug_info.hooks[hook as usize].kind, next.map(|it| it.kind));
    // A statement's hook is counted together with any other hook just before it.
    let (family, target) = match kinds {
        (HookKind::Iteration(_), Some(HookKind::Statement)) => {
            (Family::CountIteration, Some(pc as u32 + 2))
        }
        (HookKind::Iteration(_) | HookKind::LoopEnd(_), _) => (Family::ReportHook, None),
        (HookKind::Return, _) => (Family::IgnoreReturn, None),
        (HookKind::Store(_), _) => (Family::IgnoreStore, None),
        (HookKind::Statement, _) => (Family::CountStatement, Some(pc as u32 + 1)),
        (_, Some(HookKind::Statement)) => (Family::CountStatement, Some(pc as u32 + 2)),
        _ => (Family::IgnoreHook, None),
    };
    OpSpec { fallback: Family::ReportHook, target, immediate: hook, ..spec(family, &[]) }
}

fn arithmetic(operator: Arithmetic, operands: [Register; 3]) -> OpSpec {
    let (family, fallback) = match operator {
        Add => (Family::Add, Family::AddPoints),
        Arithmetic::Subtract => (Family::Subtract, Family::SubtractPoints),
        Arithmetic::Multiply => (Family::Multiply, Family::MultiplyPoints),
        Arithmetic::Divide => (Family::Divide, Family::DividePoints),
        Arithmetic::Remainder => (Family::Remainder, Family::AnyFunction),
        _ => (Family::Function, Family::SlowPath),
    };
    OpSpec { fallback, function: number_function(operator), ..spec(family, &operands) }
}

fn numeric_function(function: fn(f64, f64) -> f64, operands: [Register; 3]) -> OpSpec {
    OpSpec { function, ..spec(Family::Function, &operands) }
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
    let (family, fallback) = match comparison {
        Less => (Family::IfLess, Family::SlowPath),
        LessOrEqual => (Family::IfLessOrEqual, Family::SlowPath),
        _ if is_non_numeric_constant => (Family::IfConstant, Family::SlowPath),
        Equal => (Family::IfEqual, Family::IfAnyEqual),
        _ => (Family::IfNotEqual, Family::IfAnyEqual),
    };
    OpSpec { fallback, immediate: (comparison == Equal).into(), ..spec(family, &[UNUSED, a, b]) }
}

fn store(operator: Option<Arithmetic>, path: &[PathSegment], from: Register) -> Option<OpSpec> {
    let register = |segment: &PathSegment| match *segment {
        PathSegment::Register(register) => register,
        PathSegment::Field(_) => UNUSED,
    };
    let mut operands: Vec<_> = path.iter().map(register).collect();
    operands.insert(1, from);
    let (family, fallback) = match (operator, &path[1..]) {
        (None, [PathSegment::Register(_)]) => (Family::StoreNumber1, Family::Store1),
        (None, [PathSegment::Register(_), PathSegment::Register(_)]) => {
            (Family::StoreNumber2, Family::Store2)
        }
        (_, [_]) => (Family::Store1, Family::SlowPath),
        (_, [_, _]) => (Family::Store2, Family::SlowPath),
        (_, [_, _, _]) => (Family::Store3, Family::SlowPath),
        _ => return None,
    };
    Some(OpSpec { fallback, ..spec(family, &operands) })
}

fn append(list: Register, items: &[Register]) -> Option<OpSpec> {
    let families = [Family::Append1, Family::Append2, Family::Append3, Family::Append4];
    Some(spec(*families.get(items.len().checked_sub(1)?)?, &[&[list], items].concat()))
}

fn builtin(builtin: Builtin, to: Register, values: &[Register]) -> Option<OpSpec> {
    Some(match (builtin, values) {
        (Builtin::Len, &[a]) => spec(Family::Len, &[to, a]),
        (Builtin::Pixel, &[a]) => spec(Family::Pixel, &[to, a]),
        (Builtin::Rgb, &[a, b, c]) => spec(Family::Rgb, &[to, a, b, c]),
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
        [] => spec(Family::PlotCurrentColor, &[UNUSED, point]),
        [CommandArgument::Known(Argument::Color(Some(ColorSource::Color(color))))] => OpSpec {
            immediate: u32::from_le_bytes(color.channels()),
            ..spec(Family::PlotConstantColor, &[UNUSED, point])
        },
        [CommandArgument::Computed { parameter, from, .. }] if parameter.role == Role::Color => {
            spec(Family::PlotOperandColor, &[UNUSED, point, from])
        }
        _ => return None,
    })
}
