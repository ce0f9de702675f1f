//! Selects the handlers for each instruction, and which results go through the accumulator.

use super::cpu::{
    ACC, ANY, Completion, Cpu, FastPath, Handler, LOCAL, Modes, OpSpec, STATIC, TEMPORARY,
    ThreadedCode,
};
use super::fast_paths::{
    self, ADD, CONSTANT_COLOR, CURRENT_COLOR, DIVIDE, EQUAL, LESS, LESS_OR_EQUAL, MULTIPLY,
    NOT_EQUAL, OPERAND_COLOR, REMAINDER, SUBTRACT,
};
use crate::lang::bytecode::instruction::{LIST_STATE, Op, Register, Slice};
use crate::lang::bytecode::program::{CommandArgument, PathSegment, Program};
use crate::lang::draw::argument::Argument;
use crate::lang::syntax::ast::Arithmetic::{self, Add};
use crate::lang::syntax::ast::Comparison;
use crate::lang::value::{Constant, number_function};
use crate::lang::vocabulary::{Builtin, FUNCTIONS, Role, STATEMENTS, Verb};
use crate::render::shape::ColorSource;

/// Makes the `OpSpec` for a fast path and its operands. A list of modes for each operand makes a
/// handler for each mix of them. The last mode of a list stands for any that is not in it.
///
/// For example, `spec!(len [ACC LOCAL] [STATIC LOCAL], [to, a])` compiles four handlers, from
/// `len::<ACC, STATIC>` to `len::<LOCAL, LOCAL>`. In `branch<LESS>`, `LESS` precedes the modes.
macro_rules! spec {
    ($name:ident $(<$fixed:tt>)? $([$($mode:ident)+])*, $operands:expr) => {
        with_operands(&$operands, |_modes| specialise!(_modes 0, $name [$($fixed)?] $([$($mode)+])*))
    };
}

/// Expands to nested `if`s that choose among the handlers of `spec!` by the operands' modes.
/// `$chosen` collects the generic arguments, and `$operand` is the operand to choose for next.
macro_rules! specialise {
    // Every operand has its mode.
    ($modes:ident $operand:expr, $name:ident [$($chosen:tt)*]) => {
        handler!(with_fallback fast_paths::$name::<$($chosen),*>)
    };
    // One mode is left for this operand, so take it.
    ($modes:ident $operand:expr, $name:ident [$($chosen:tt)*] [$last:ident] $($rest:tt)*) => {
        specialise!($modes $operand + 1, $name [$($chosen)* $last] $($rest)*)
    };
    // Test for the first of several modes.
    ($modes:ident $operand:expr, $name:ident $chosen:tt [$mode:ident $($more:ident)+] $($rest:tt)*) => {
        if $modes[$operand] == $mode {
            specialise!($modes $operand, $name $chosen [$mode] $($rest)*)
        } else {
            specialise!($modes $operand, $name $chosen [$($more)+] $($rest)*)
        }
    };
}

/// Makes the `OpSpec` for a fast path whose three operands are numbers.
macro_rules! on_numbers {
    ($name:ident $(<$fixed:tt>)?, $operands:expr) => {
        spec!(
            $name $(<$fixed>)? [ACC STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL],
            $operands
        )
    };
}

/// The placeholder for an operand that an op does not have, such as the result of a jump.
const UNUSED: Register = Register::FRAME;

fn with_operands(operands: &[Register], handler: fn(Modes) -> Handler) -> OpSpec {
    let mut spec = OpSpec { handler, ..OpSpec::SLOW_PATH };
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
    for pc in (1..specs.len()).filter(|&pc| !is_target[pc]) {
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
    Some(match program.code[pc] {
        Op::Move { to, from } => OpSpec {
            fallback: handler!(without_fallback fast_paths::move_and_free),
            ..spec!(move_value [STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL], [to, from])
        },
        Op::Arithmetic { operator: Add, to, a, b } if to == a && !to.is_temporary() => OpSpec {
            fallback: handler!(without_fallback fast_paths::add_assign),
            ..arithmetic(Add, [to, a, b])
        },
        Op::Arithmetic { operator, to, a, b } => arithmetic(operator, [to, a, b]),
        // For numbers and points, this is an ordinary addition.
        Op::ChainedAdd { to, a, b, .. } => arithmetic(Add, [to, a, b]),
        Op::Negate { to, from } => numeric_function(|a, _| -a, [to, from, from]),
        Op::Compare { to, a, b, .. } => spec!(compare, [to, a, b]),
        Op::MakePoint { to, x, y } => spec!(
            make_point [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL],
            [to, x, y]
        ),
        Op::MakeList { to, items } => match next? {
            Op::Arithmetic { operator: Add, to: list, a, b }
                if list == a && b == to && to.is_temporary() =>
            {
                let spec = append(list, &program.registers[items.range()])?;
                OpSpec { target: Some(pc as u32 + 2), ..spec }
            }
            _ => return None,
        },
        Op::Item { to, list, index } => OpSpec {
            fallback: handler!(without_fallback fast_paths::character),
            ..spec!(
                item [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL] [ACC STATIC LOCAL],
                [to, list, index]
            )
        },
        Op::Field { field, to, owner } if program.fields[field as usize].is_in_a_record => OpSpec {
            immediate: field,
            fallback: handler!(without_fallback fast_paths::component::<ANY, ANY>),
            ..spec!(field [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL], [to, owner])
        },
        Op::Field { field, to, owner } => OpSpec {
            immediate: field,
            ..spec!(component [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL], [to, owner])
        },
        Op::Store { operator, path, from } => {
            store(operator, &program.path_segments[path.range()], from)?
        }
        Op::Pop { to, path } => match program.path_segments[path.range()] {
            [PathSegment::Register(list)] => spec!(pop, [to, list]),
            _ => return None,
        },
        Op::RequireSet { variable } => spec!(require_set, [variable]),
        Op::Release { first, end } => OpSpec {
            fallback: handler!(without_fallback fast_paths::release_all),
            ..with_count(spec!(release_shared, [Register::local(first)]), end - first)
        },
        Op::MoveOut { variable, .. } | Op::MoveOutPart { argument: variable, .. } => {
            spec!(move_out_scalar, [variable])
        }

        Op::Jump { target } => OpSpec { target: Some(target), ..spec!(jump, []) },
        Op::JumpIf { when, condition, target } => OpSpec {
            target: Some(target),
            immediate: when.into(),
            ..spec!(jump_on_boolean [LOCAL] [ACC STATIC LOCAL], [UNUSED, condition])
        },
        Op::JumpIfCompare { when, comparison, a, b, target } => {
            OpSpec { target: Some(target), ..branch(program, when, comparison, a, b) }
        }
        Op::StartRange { state } => {
            let Op::Jump { target } = next? else { return None };
            OpSpec { target: Some(target), ..spec!(start_integer_range, [Register::local(state)]) }
        }
        Op::NextInRange { state, target } => OpSpec {
            target: Some(target),
            fallback: handler!(without_fallback fast_paths::next_in_range),
            ..spec!(next_in_integer_range, [Register::local(state)])
        },
        Op::NextInList { state, names, target } => OpSpec {
            target: Some(target),
            ..with_count(spec!(next_in_list, [Register::local(state)]), LIST_STATE - 1 + names)
        },
        Op::Call { is_used, function, first, to } => OpSpec {
            target: Some(program.functions[function as usize].entry),
            count: first,
            immediate: is_used.into(),
            ..spec!(call, [to])
        },
        Op::Return { value: Some(value) } => OpSpec {
            fallback: handler!(without_fallback fast_paths::return_value),
            count: variables(),
            ..spec!(return_number [LOCAL] [ACC STATIC LOCAL], [Register::local(0), value])
        },
        Op::Return { value: None } => OpSpec {
            fallback: handler!(without_fallback fast_paths::return_nothing::<true>),
            ..with_count(spec!(return_nothing<false>, [Register::local(0)]), variables())
        },

        Op::Hook { hook } => super::hooks::select(program, hook, pc),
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

fn arithmetic(operator: Arithmetic, operands: [Register; 3]) -> OpSpec {
    macro_rules! also_on_points {
        ($operator:tt) => {
            OpSpec {
                fallback: handler!(without_fallback fast_paths::point_arithmetic::<$operator>),
                ..on_numbers!(arithmetic<$operator>, operands)
            }
        };
    }
    match operator {
        Add => also_on_points!(ADD),
        Arithmetic::Subtract => also_on_points!(SUBTRACT),
        Arithmetic::Multiply => also_on_points!(MULTIPLY),
        Arithmetic::Divide => also_on_points!(DIVIDE),
        Arithmetic::Remainder => OpSpec {
            fallback: handler!(without_fallback fast_paths::numeric_function::<ANY, ANY, ANY>),
            function: number_function(operator),
            ..on_numbers!(arithmetic<REMAINDER>, operands)
        },
        _ => numeric_function(number_function(operator), operands),
    }
}

fn numeric_function(function: fn(f64, f64) -> f64, operands: [Register; 3]) -> OpSpec {
    OpSpec { function, ..on_numbers!(numeric_function, operands) }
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
    macro_rules! branch_on_numbers {
        ($comparison:tt) => {
            spec!(
                branch<$comparison> [LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL],
                [UNUSED, a, b]
            )
        };
    }
    let fallback = handler!(without_fallback fast_paths::branch_on_equality::<LOCAL, ANY, ANY>);
    let immediate = (comparison == Equal).into();
    // The static register of a variable starts as `Unset`, and that of a constant with its value.
    let is_non_numeric_constant = b.is_static()
        && !matches!(program.statics[b.index(0)], Constant::Unset | Constant::Number(_));
    match comparison {
        Less => branch_on_numbers!(LESS),
        LessOrEqual => branch_on_numbers!(LESS_OR_EQUAL),
        _ if is_non_numeric_constant => OpSpec {
            immediate,
            ..spec!(branch_on_equality [LOCAL] [ACC STATIC TEMPORARY LOCAL] [STATIC], [UNUSED, a, b])
        },
        Equal => OpSpec { fallback, immediate, ..branch_on_numbers!(EQUAL) },
        _ => OpSpec { fallback, immediate, ..branch_on_numbers!(NOT_EQUAL) },
    }
}

fn store(operator: Option<Arithmetic>, path: &[PathSegment], from: Register) -> Option<OpSpec> {
    // Each serves both alone and as a fallback, and is compiled once.
    const STORE_1: Handler = handler!(without_fallback fast_paths::store::<1>);
    const STORE_2: Handler = handler!(without_fallback fast_paths::store::<2>);
    let register = |segment: &PathSegment| match *segment {
        PathSegment::Register(register) => register,
        PathSegment::Field(_) => UNUSED,
    };
    let mut operands: Vec<_> = path.iter().map(register).collect();
    operands.insert(1, from);
    Some(match (operator, &path[1..]) {
        (None, [PathSegment::Register(_)]) => OpSpec {
            fallback: STORE_1,
            ..spec!(
                store_number<1> [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL],
                operands
            )
        },
        (None, [PathSegment::Register(_), PathSegment::Register(_)]) => OpSpec {
            fallback: STORE_2,
            ..spec!(
                store_number<2> [STATIC LOCAL] [ACC STATIC LOCAL] [ACC STATIC LOCAL],
                operands
            )
        },
        (_, [_]) => with_operands(&operands, |_| STORE_1),
        (_, [_, _]) => with_operands(&operands, |_| STORE_2),
        (_, [_, _, _]) => spec!(store<3>, operands),
        _ => return None,
    })
}

fn append(list: Register, items: &[Register]) -> Option<OpSpec> {
    let operands = [&[list], items].concat();
    Some(match items.len() {
        1 => spec!(append<1>, operands),
        2 => spec!(append<2>, operands),
        3 => spec!(append<3>, operands),
        4 => spec!(append<4>, operands),
        _ => return None,
    })
}

fn builtin(builtin: Builtin, to: Register, values: &[Register]) -> Option<OpSpec> {
    Some(match (builtin, values) {
        (Builtin::Len, &[a]) => {
            spec!(len [ACC STATIC LOCAL] [ACC STATIC TEMPORARY LOCAL], [to, a])
        }
        (Builtin::Pixel, &[a]) => spec!(pixel, [to, a]),
        (Builtin::Rgb, &[a, b, c]) => spec!(rgb, [to, a, b, c]),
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
        [] => spec!(plot<CURRENT_COLOR>, [UNUSED, point]),
        [CommandArgument::Known(Argument::Color(Some(ColorSource::Color(color))))] => OpSpec {
            immediate: u32::from_le_bytes(color.channels()),
            ..spec!(plot<CONSTANT_COLOR>, [UNUSED, point])
        },
        [CommandArgument::Computed { parameter, from, .. }] if parameter.role == Role::Color => {
            spec!(plot<OPERAND_COLOR>, [UNUSED, point, from])
        }
        _ => return None,
    })
}
