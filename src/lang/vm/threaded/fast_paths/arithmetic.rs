//! The fast paths of operators, and of the built-in functions of numbers.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::{finite, finite_point};
use crate::base::geometry::Point;
use crate::lang::bytecode::instruction::Op;
use crate::lang::syntax::ast::Arithmetic::{self, Add, Divide, Multiply, Remainder, Subtract};
use crate::lang::value::{Value, fast_remainder, number_result};
use crate::lang::vm::threaded::cpu::{ANY, Cpu, Flow, Mode};

// A const generic cannot be an enum, so a handler's operator is an index into this table.
const OPERATORS: [Arithmetic; 5] = [Add, Subtract, Multiply, Divide, Remainder];
pub const ADD: usize = 0;
pub const SUBTRACT: usize = 1;
pub const MULTIPLY: usize = 2;
pub const DIVIDE: usize = 3;
pub const REMAINDER: usize = 4;

/// `Op::Arithmetic` and `Op::ChainedAdd`, on numbers.
#[inline(always)]
pub fn arithmetic<const OPERATOR: usize, const TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let (a, b) = (cpu.number_or_nan::<A>(1)?, cpu.number_or_nan::<B>(2)?);
    cpu.put_number::<TO>(match OPERATORS[OPERATOR] {
        Remainder => fast_remainder(a, b)?,
        operator => finite(number_result(operator, a, b))?,
    })
}

/// The fallback of `Op::Arithmetic` and `Op::ChainedAdd`, on 2D points.
#[inline(always)]
pub fn point_arithmetic<const OPERATOR: usize>(cpu: &mut Cpu) -> Option<Flow> {
    let result = |a: &Value, b: &Value| a.point_result(OPERATORS[OPERATOR], b);
    let point = match (cpu.number::<ANY>(1), cpu.number::<ANY>(2)) {
        (Some(a), _) => result(&ManuallyDrop::new(Value::Number(a)), cpu.get::<ANY>(2))?,
        (_, Some(b)) => result(cpu.get::<ANY>(1), &ManuallyDrop::new(Value::Number(b)))?,
        _ => result(cpu.get::<ANY>(1), cpu.get::<ANY>(2))?,
    };
    cpu.put_scalar(finite_point(point)?)
}

/// The fallback of `Op::Arithmetic` for `a += b`, on points or strings.
#[inline(always)]
pub fn add_assign(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Text(more) = cpu.get::<ANY>(2) else { return point_arithmetic::<ADD>(cpu) };
    let more = more.is_short().then(|| more.clone())?;
    if let Value::Text(text) = cpu.register_mut::<ANY>(0)
        && Rc::get_mut(text).is_some_and(|text| text.append(&more).is_ok())
    {
        cpu.clear_temp(2);
        cpu.load_accumulator(0);
        return Some(Flow::Next);
    }
    cpu.restore(2, Value::Text(more));
    None
}

/// `Op::Arithmetic`, `Op::Negate` or `Op::Builtin`, as the op's `function` of one or two numbers.
#[inline(always)]
pub fn numeric_function<const TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let result = (cpu.op().function)(cpu.number::<A>(1)?, cpu.number::<B>(2)?);
    cpu.put_number::<TO>(finite(result)?)
}

/// `Op::Compare`, on numbers.
#[inline(always)]
pub fn compare(cpu: &mut Cpu) -> Option<Flow> {
    let Op::Compare { comparison, .. } = *cpu.program().code.get(cpu.op().index as usize)? else {
        return None;
    };
    cpu.put_scalar(Value::Boolean(comparison.holds(cpu.number::<ANY>(1)?, cpu.number::<ANY>(2)?)))
}

/// `Op::MakePoint`.
#[inline(always)]
pub fn make_point<const TO: Mode, const X: Mode, const Y: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let point = Point::new(cpu.number::<X>(1)?, cpu.number::<Y>(2)?);
    cpu.put::<TO>(Value::Point(point)).map(|()| Flow::Next)
}

/// `Op::Builtin` for `rgb`.
#[inline(always)]
pub fn rgb(cpu: &mut Cpu) -> Option<Flow> {
    let channel = |operand| cpu.number::<ANY>(operand);
    cpu.put_scalar(Value::color([channel(1)?, channel(2)?, channel(3)?, 255.0]))
}
