//! Chooses the step for each instruction.

use super::actions::{self as action, COMPARISONS, COMPUTED, KNOWN, OPERATORS, PEN};
use super::cpu::{
    ANY, CARRIED, Cpu, Handler, LOCAL, Mode, OPERANDS, Plan, STATIC, Steps, TEMPORARY,
};
use crate::lang::bytecode::instruction::{LIST_STATE, Op, Register, Slice};
use crate::lang::bytecode::program::{CommandArgument, PathSegment, Program};
use crate::lang::draw::argument::Argument;
use crate::lang::syntax::ast::Arithmetic::{self, Add};
use crate::lang::syntax::ast::Comparison;
use crate::lang::value::{Constant, number_function};
use crate::lang::vocabulary::{Builtin, FUNCTIONS, Role, STATEMENTS, Verb};
use crate::render::shape::ColorSource;

/// A plan for an action and its operands. A list of modes after the action, one for each operand,
/// makes a handler for each mix of them. The last of a list stands for any mode that is not in it.
macro_rules! plan {
    ($name:ident $(<$fixed:tt>)? $([$($mode:ident)+])*, $operands:expr) => {
        with_operands(&$operands, |_modes| pick!(_modes 0, $name [$($fixed)?] $([$($mode)+])*))
    };
}

macro_rules! pick {
    ($modes:ident $at:expr, $name:ident [$($chosen:tt)*]) => {
        handler!(action::$name::<$($chosen),*>)
    };
    ($modes:ident $at:expr, $name:ident [$($chosen:tt)*] [$last:ident] $($rest:tt)*) => {
        pick!($modes $at + 1, $name [$($chosen)* $last] $($rest)*)
    };
    ($modes:ident $at:expr, $name:ident $chosen:tt [$mode:ident $($more:ident)+] $($rest:tt)*) => {
        if $modes[$at] == $mode {
            pick!($modes $at, $name $chosen [$mode] $($rest)*)
        } else {
            pick!($modes $at, $name $chosen [$($more)+] $($rest)*)
        }
    };
}

/// Likewise where each of three operands is a number.
macro_rules! on_numbers {
    ($name:ident $(<$fixed:tt>)?, $operands:expr) => {
        plan!(
            $name $(<$fixed>)? [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL],
            $operands
        )
    };
}

/// The handler for a second try, after which there is only the machine.
macro_rules! last_try {
    ($action:expr) => {
        handler!($action, Cpu::leave)
    };
}

/// In the place of a first operand, for a step that has no result.
const NOWHERE: Register = Register::FRAME;

fn with_operands(operands: &[Register], handler: fn([Mode; OPERANDS]) -> Handler) -> Plan {
    let mut plan = Plan { handler, ..Plan::NONE };
    plan.operands[..operands.len()].copy_from_slice(operands);
    plan
}

/// None for a marked program, or if no instruction can run twice, as in a script of literal shapes.
pub(super) fn steps(program: &Program) -> Steps {
    let repeats = |(at, op): (usize, &Op)| match *op {
        Op::JumpIf { target, .. } | Op::JumpIfCompare { target, .. } => target as usize <= at,
        Op::NextInRange { .. } | Op::NextInList { .. } | Op::Call { .. } => true,
        _ => false,
    };
    if !program.debug_info.hooks.is_empty() || !program.code.iter().enumerate().any(repeats) {
        return Steps::default();
    }
    let mut plans: Vec<_> = (0..program.code.len()).map(|at| plan(program, at)).collect();
    let mut is_target = vec![false; plans.len()];
    plans.iter().flatten().filter_map(|it| it.target).for_each(|at| is_target[at as usize] = true);
    for at in (1..plans.len()).filter(|&at| !is_target[at]) {
        if let [Some(first), Some(second)] = &mut plans[at - 1..=at] {
            link(program.code[at - 1], first, second);
        }
    }
    Steps::new(&plans, program.functions.iter().map(|it| it.registers as usize).max().unwrap_or(0))
}

/// Has a step carry its result to the next, if that reads it. A temporary is then never stored.
fn link(op: Op, first: &mut Plan, second: &mut Plan) {
    let result = first.operands[0];
    let can_carry = match op {
        Op::Arithmetic { .. } | Op::ChainedAdd { .. } | Op::Negate { .. } => true,
        Op::Builtin { .. } | Op::Compare { .. } => true,
        Op::Item { .. } | Op::Field { .. } => result.is_temporary(),
        _ => false,
    };
    let readers = (1..OPERANDS).filter(|&at| can_carry && second.operands[at] == result);
    second.carried = readers.map(|at| 1 << at).sum();
    first.carried |= u8::from(second.carried != 0 && result.is_temporary());
}

fn plan(program: &Program, at: usize) -> Option<Plan> {
    let next = program.code.get(at + 1).copied();
    let locals = |plan: Plan, count: u32| Plan { count, ..plan };
    let variables =
        || program.function_at(at).map_or(0, |index| program.functions[index].variables);
    Some(match program.code[at] {
        Op::Move { to, from } => Plan {
            otherwise: last_try!(action::replace),
            ..plan!(transfer [STATIC LOCAL] [CARRIED STATIC TEMPORARY LOCAL], [to, from])
        },
        Op::Arithmetic { operator: Add, to, a, b } if to == a && !to.is_temporary() => {
            Plan { otherwise: last_try!(action::grow), ..arithmetic(Add, [to, a, b]) }
        }
        Op::Arithmetic { operator, to, a, b } => arithmetic(operator, [to, a, b]),
        // Nothing is set aside in a sum of numbers or points.
        Op::ChainedAdd { to, a, b, .. } => arithmetic(Add, [to, a, b]),
        Op::Negate { to, from } => function(|a, _| -a, [to, from, from]),
        Op::Compare { to, a, b, .. } => plan!(compare, [to, a, b]),
        Op::MakePoint { to, x, y } => plan!(
            make_point [STATIC LOCAL] [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL],
            [to, x, y]
        ),
        Op::MakeList { to, items } => match next? {
            Op::Arithmetic { operator: Add, to: list, a, b }
                if list == a && b == to && to.is_temporary() =>
            {
                let plan = append(list, &program.registers[items.range()])?;
                Plan { target: Some(at as u32 + 2), ..plan }
            }
            _ => return None,
        },
        Op::Item { to, list, index } => Plan {
            otherwise: last_try!(action::character),
            ..plan!(
                item [CARRIED STATIC LOCAL] [CARRIED STATIC TEMPORARY LOCAL] [CARRIED STATIC LOCAL],
                [to, list, index]
            )
        },
        Op::Field { field, to, owner } if program.fields[field as usize].is_in_a_record => Plan {
            detail: field,
            otherwise: last_try!(action::component::<ANY, ANY>),
            ..plan!(field [CARRIED STATIC LOCAL] [CARRIED STATIC TEMPORARY LOCAL], [to, owner])
        },
        Op::Field { field, to, owner } => Plan {
            detail: field,
            ..plan!(component [CARRIED STATIC LOCAL] [CARRIED STATIC TEMPORARY LOCAL], [to, owner])
        },
        Op::Store { operator, path, from } => {
            store(operator, &program.path_segments[path.range()], from)?
        }
        Op::Pop { to, path } => match program.path_segments[path.range()] {
            [PathSegment::Register(list)] => plan!(pop, [to, list]),
            _ => return None,
        },
        Op::RequireSet { variable } => plan!(require_set, [variable]),
        Op::Release { first, end } => Plan {
            otherwise: last_try!(action::release_locals),
            ..locals(plan!(let_go, [Register::local(first)]), end - first)
        },
        Op::MoveOut { variable, .. } => plan!(give_up_nothing, [variable]),

        Op::Jump { target } => Plan { target: Some(target), ..plan!(jump, []) },
        Op::JumpIf { when, condition, target } => Plan {
            target: Some(target),
            detail: when.into(),
            ..plan!(jump_on [LOCAL] [CARRIED STATIC LOCAL], [NOWHERE, condition])
        },
        Op::JumpIfCompare { when, comparison, a, b, target } => {
            Plan { target: Some(target), ..branch(program, when, comparison, a, b) }
        }
        Op::StartRange { state } => {
            let Op::Jump { target } = next? else { return None };
            Plan { target: Some(target), ..plan!(start_whole_range, [Register::local(state)]) }
        }
        Op::NextInRange { state, target } => Plan {
            target: Some(target),
            otherwise: last_try!(action::next_in_range),
            ..plan!(next_in_whole_range, [Register::local(state)])
        },
        Op::NextInList { state, names, target } => Plan {
            target: Some(target),
            ..locals(plan!(next_in_list, [Register::local(state)]), LIST_STATE - 1 + names)
        },
        Op::Call { is_used, function, first, to } => Plan {
            target: Some(program.functions[function as usize].entry),
            count: first,
            detail: is_used.into(),
            ..plan!(call, [to])
        },
        Op::Return { value: Some(value) } => Plan {
            otherwise: last_try!(action::return_value),
            count: variables(),
            ..plan!(return_number [LOCAL] [CARRIED STATIC LOCAL], [Register::local(0), value])
        },
        Op::Return { value: None } => Plan {
            otherwise: last_try!(action::return_nothing::<true>),
            ..locals(plan!(return_nothing<false>, [Register::local(0)]), variables())
        },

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

fn arithmetic(operator: Arithmetic, operands: [Register; 3]) -> Plan {
    macro_rules! also_on_points {
        ($operator:tt) => {
            Plan {
                otherwise: last_try!(action::point_arithmetic::<$operator>),
                ..on_numbers!(arithmetic<$operator>, operands)
            }
        };
    }
    match OPERATORS.iter().position(|&it| it == operator) {
        Some(0) => also_on_points!(0),
        Some(1) => also_on_points!(1),
        Some(2) => also_on_points!(2),
        Some(3) => also_on_points!(3),
        Some(4) => Plan {
            otherwise: last_try!(action::function::<ANY, ANY, ANY>),
            function: number_function(operator),
            ..on_numbers!(arithmetic<4>, operands)
        },
        _ => function(number_function(operator), operands),
    }
}

fn function(function: fn(f64, f64) -> f64, operands: [Register; 3]) -> Plan {
    Plan { function, ..on_numbers!(function, operands) }
}

fn branch(program: &Program, when: bool, comparison: Comparison, a: Register, b: Register) -> Plan {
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
    macro_rules! on {
        ($comparison:tt) => {
            plan!(
                branch<$comparison> [LOCAL] [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL],
                [NOWHERE, a, b]
            )
        };
    }
    let (otherwise, detail): (Handler, _) =
        (last_try!(action::branch_on_equality::<LOCAL, ANY, ANY>), (comparison == Equal).into());
    // A variable is `Unset` before the run.
    let is_no_number = b.is_static()
        && !matches!(program.statics[b.index(0)], Constant::Unset | Constant::Number(_));
    match COMPARISONS.iter().position(|&it| it == comparison) {
        Some(0) => on!(0),
        Some(1) => on!(1),
        _ if is_no_number => Plan {
            detail,
            ..plan!(branch_on_equality [LOCAL] [CARRIED STATIC TEMPORARY LOCAL] [STATIC], [NOWHERE, a, b])
        },
        Some(2) => Plan { otherwise, detail, ..on!(2) },
        _ => Plan { otherwise, detail, ..on!(3) },
    }
}

fn store(operator: Option<Arithmetic>, path: &[PathSegment], from: Register) -> Option<Plan> {
    let register = |step: &PathSegment| match *step {
        PathSegment::Register(register) => register,
        PathSegment::Field(_) => NOWHERE,
    };
    let mut operands: Vec<_> = path.iter().map(register).collect();
    operands.insert(1, from);
    Some(match (operator, &path[1..]) {
        (None, [PathSegment::Register(_)]) => Plan {
            otherwise: last_try!(action::store::<1>),
            ..plan!(
                set_number<1> [STATIC LOCAL] [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL],
                operands
            )
        },
        (None, [PathSegment::Register(_), PathSegment::Register(_)]) => Plan {
            otherwise: last_try!(action::store::<2>),
            ..plan!(
                set_number<2> [STATIC LOCAL] [CARRIED STATIC LOCAL] [CARRIED STATIC LOCAL],
                operands
            )
        },
        (_, [_]) => plan!(store<1>, operands),
        (_, [_, _]) => plan!(store<2>, operands),
        (_, [_, _, _]) => plan!(store<3>, operands),
        _ => return None,
    })
}

fn append(list: Register, items: &[Register]) -> Option<Plan> {
    let operands = [&[list], items].concat();
    Some(match items.len() {
        1 => plan!(append<1>, operands),
        2 => plan!(append<2>, operands),
        3 => plan!(append<3>, operands),
        4 => plan!(append<4>, operands),
        _ => return None,
    })
}

fn builtin(builtin: Builtin, to: Register, values: &[Register]) -> Option<Plan> {
    Some(match (builtin, values) {
        (Builtin::Len, &[a]) => {
            plan!(len [CARRIED STATIC LOCAL] [CARRIED STATIC TEMPORARY LOCAL], [to, a])
        }
        (Builtin::Pixel, &[a]) => plan!(pixel, [to, a]),
        (Builtin::Rgb, &[a, b, c]) => plan!(rgb, [to, a, b, c]),
        (_, &[a]) => function(builtin.formula()?, [to, a, a]),
        (_, &[a, b]) => function(builtin.formula()?, [to, a, b]),
        _ => return None,
    })
}

/// For a `point` statement with no clause but perhaps `color`.
fn plot(program: &Program, arguments: Slice) -> Option<Plan> {
    let [CommandArgument::Computed { from: point, .. }, ref clauses @ ..] =
        program.arguments[arguments.range()]
    else {
        return None;
    };
    Some(match *clauses {
        [] => plan!(plot<PEN>, [NOWHERE, point]),
        [CommandArgument::Known(Argument::Color(Some(ColorSource::Color(color))))] => Plan {
            detail: u32::from_le_bytes(color.channels()),
            ..plan!(plot<KNOWN>, [NOWHERE, point])
        },
        [CommandArgument::Computed { parameter, from, .. }] if parameter.role == Role::Color => {
            plan!(plot<COMPUTED>, [NOWHERE, point, from])
        }
        _ => return None,
    })
}
