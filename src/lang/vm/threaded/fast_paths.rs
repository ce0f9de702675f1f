//! The fast path of each opcode. One that returns `None` has changed nothing that a script can see,
//! and `Machine::execute` then runs the instruction.
//!
//! The commonest make no calls, not even to drop a `Value`: one call anywhere in a handler makes it
//! save and restore processor registers every time. A case that needs a call is a fallback.

use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use super::cpu::{ACC, ANY, Cpu, Flow, LoadItem, Mode, TEMPORARY};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::bytecode::instruction::{LIST_STATE, Op};
use crate::lang::bytecode::program::PathSegment;
use crate::lang::syntax::ast::Arithmetic::{self, Add, Divide, Multiply, Remainder, Subtract};
use crate::lang::syntax::ast::Comparison::{self, Equal, Less, LessOrEqual, NotEqual};
use crate::lang::value::{List, Value, fast_remainder, index_of, number_result};
use crate::lang::vm::loops;
use crate::lang::vm::registers::release;
use crate::render::shape::ColorSource;

// A const generic cannot be an enum, so a handler's operator is an index into one of these tables.
const OPERATORS: [Arithmetic; 5] = [Add, Subtract, Multiply, Divide, Remainder];
pub(super) const ADD: usize = 0;
pub(super) const SUBTRACT: usize = 1;
pub(super) const MULTIPLY: usize = 2;
pub(super) const DIVIDE: usize = 3;
pub(super) const REMAINDER: usize = 4;
const COMPARISONS: [Comparison; 4] = [Less, LessOrEqual, Equal, NotEqual];
pub(super) const LESS: usize = 0;
pub(super) const LESS_OR_EQUAL: usize = 1;
pub(super) const EQUAL: usize = 2;
pub(super) const NOT_EQUAL: usize = 3;

#[inline(always)]
fn jump_if(is_taken: bool) -> Option<Flow> {
    Some(if is_taken { Flow::Jump } else { Flow::Next })
}

#[inline(always)]
fn finite(number: f64) -> Option<f64> {
    // Quicker than `is_finite`, which goes through the bits.
    #[expect(clippy::eq_op, reason = "it is NaN for an infinity")]
    (!(number - number).is_nan()).then_some(number)
}

#[inline(always)]
fn finite_point(point: Point) -> Option<Value> {
    Some(Value::Point(Point::new(finite(point.x)?, finite(point.y)?)))
}

/// `Op::Move`, where the old value owns no memory.
#[inline(always)]
pub(super) fn move_value<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    if !cpu.needs_clearing::<FROM>(1) {
        return cpu.copy::<TO, FROM>().map(|()| Flow::Next);
    }
    if !cpu.get::<TO>(0).is_scalar() {
        return None;
    }
    let value = mem::take(cpu.register_mut::<FROM>(1));
    cpu.put::<TO>(value).map(|()| Flow::Next)
}

/// The fallback of `Op::Move`, which drops the old value.
#[inline(always)]
pub(super) fn move_and_free(cpu: &mut Cpu) -> Option<Flow> {
    let value = cpu.cloned::<ANY>(1);
    cpu.clear_temp(1);
    cpu.register_mut::<ANY>(0).set(value);
    Some(Flow::Next)
}

/// `Op::Arithmetic` and `Op::ChainedAdd`, on numbers.
#[inline(always)]
pub(super) fn arithmetic<const OPERATOR: usize, const TO: Mode, const A: Mode, const B: Mode>(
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
pub(super) fn point_arithmetic<const OPERATOR: usize>(cpu: &mut Cpu) -> Option<Flow> {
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
pub(super) fn add_assign(cpu: &mut Cpu) -> Option<Flow> {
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
pub(super) fn numeric_function<const TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let result = (cpu.op().function)(cpu.number::<A>(1)?, cpu.number::<B>(2)?);
    cpu.put_number::<TO>(finite(result)?)
}

/// `Op::Compare`, on numbers.
#[inline(always)]
pub(super) fn compare(cpu: &mut Cpu) -> Option<Flow> {
    let Op::Compare { comparison, .. } = *cpu.program().code.get(cpu.op().index as usize)? else {
        return None;
    };
    cpu.put_scalar(Value::Boolean(comparison.holds(cpu.number::<ANY>(1)?, cpu.number::<ANY>(2)?)))
}

/// `Op::MakePoint`.
#[inline(always)]
pub(super) fn make_point<const TO: Mode, const X: Mode, const Y: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let point = Point::new(cpu.number::<X>(1)?, cpu.number::<Y>(2)?);
    cpu.put::<TO>(Value::Point(point)).map(|()| Flow::Next)
}

/// `Op::Builtin` for `rgb`.
#[inline(always)]
pub(super) fn rgb(cpu: &mut Cpu) -> Option<Flow> {
    let channel = |operand| cpu.number::<ANY>(operand);
    cpu.put_scalar(Value::color([channel(1)?, channel(2)?, channel(3)?, 255.0]))
}

/// `Op::Builtin` for `len`.
#[inline(always)]
pub(super) fn len<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let length = cpu.get::<FROM>(1).len().filter(|_| FROM != TEMPORARY)?;
    cpu.put_number::<TO>(u32::try_from(length).ok()?.into())
}

/// `Op::Item`, on a list.
#[inline(always)]
pub(super) fn item<const TO: Mode, const LIST: Mode, const INDEX: Mode>(
    cpu: &mut Cpu,
) -> Option<LoadItem<TO, LIST>> {
    let index = index_of(cpu.number_or_nan::<INDEX>(2)?)?;
    let Value::List(_) = cpu.get::<LIST>(1) else { return None };
    Some(LoadItem(index))
}

/// The fallback of `Op::Item`, on an ASCII string.
#[inline(always)]
pub(super) fn character(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Text(text) = cpu.get::<ANY>(1) else { return None };
    if cpu.needs_clearing::<ANY>(1) {
        return None;
    }
    cpu.load_character(text.ascii_at(index_of(cpu.number::<ANY>(2)?)?)?)?;
    if !cpu.in_accumulator::<ANY>(0) {
        let character = cpu.get::<ACC>(0).clone_inline();
        cpu.register_mut::<ANY>(0).set(character);
    }
    Some(Flow::Next)
}

/// `Op::Field`, on a record. The immediate indexes `Program::fields`.
#[inline(always)]
pub(super) fn field<const TO: Mode, const OWNER: Mode>(
    cpu: &mut Cpu,
) -> Option<LoadItem<TO, OWNER>> {
    let field = cpu.program().fields.get(cpu.op().immediate as usize)?;
    let Value::Record(record) = cpu.get::<OWNER>(1) else { return None };
    record.find(field).map(LoadItem)
}

/// `Op::Field`, on a point or a colour. The immediate indexes `Program::fields`.
#[inline(always)]
pub(super) fn component<const TO: Mode, const OWNER: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let field = cpu.program().fields.get(cpu.op().immediate as usize)?;
    let number =
        cpu.get::<OWNER>(1).component(field).filter(|_| !cpu.needs_clearing::<OWNER>(1))?;
    cpu.put_number::<TO>(number)
}

/// `Op::Store` for `xs[i] = n` or `xs[i][j] = n`, where one number replaces another.
#[inline(always)]
pub(super) fn store_number<
    const KEYS: usize,
    const LIST: Mode,
    const FROM: Mode,
    const INDEX: Mode,
>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let number = cpu.number::<FROM>(1)?;
    let first = index_of(cpu.number_or_nan::<INDEX>(2)?)?;
    let second = if KEYS == 2 { index_of(cpu.number::<ANY>(3)?)? } else { 0 };
    let mut place = cpu.register_mut::<LIST>(0);
    for &index in &[first, second][..KEYS] {
        let Value::List(list) = place else { return None };
        place = Rc::get_mut(list)?.item_mut(index, 0)?;
    }
    let Value::Number(old) = place else { return None };
    *old = number;
    Some(Flow::Next)
}

/// `Op::Store` along a path of `KEYS` keys, where no long list on the way is shared.
#[inline(always)]
pub(super) fn store<const KEYS: usize>(cpu: &mut Cpu) -> Option<Flow> {
    let Op::Store { operator, path, .. } = *cpu.program().code.get(cpu.op().index as usize)? else {
        return None;
    };
    let keys: &[PathSegment; KEYS] = cpu.program().path_segments.get(path.range())?.last_chunk()?;
    if let Some(number) = cpu.number::<ANY>(1) {
        let old = match resolve_path(cpu, keys, 0)? {
            Place::Value(Value::Number(old)) | Place::Coordinate(old) => old,
            Place::Value(_) if operator.is_some() => return None,
            Place::Value(other) => {
                other.set(Value::Number(number));
                return Some(Flow::Next);
            }
        };
        *old = finite(operator.map_or(number, |operator| number_result(operator, *old, number)))?;
        return Some(Flow::Next);
    }
    let value = cpu.get::<ANY>(1).clone_inline();
    match (resolve_path(cpu, keys, value.depth()), operator) {
        (Some(Place::Value(old)), None) => old.set(value),
        (Some(Place::Value(old)), Some(operator)) => {
            let Some(point) = old.point_result(operator, &value).and_then(finite_point) else {
                cpu.restore(1, value);
                return None;
            };
            old.set(point);
        }
        _ => {
            cpu.restore(1, value);
            return None;
        }
    }
    cpu.clear_temp(1);
    Some(Flow::Next)
}

enum Place<'a> {
    Value(&'a mut Value),
    Coordinate(&'a mut f64),
}

/// Follows `keys` from operand 0, if a value that is nested `depth` deep may be stored there.
#[inline(always)]
fn resolve_path<'c, const KEYS: usize>(
    cpu: &'c mut Cpu,
    keys: &[PathSegment; KEYS],
    depth: usize,
) -> Option<Place<'c>> {
    let fields = &cpu.program().fields;
    let mut indexes = [usize::MAX; KEYS];
    for (level, index) in indexes.iter_mut().enumerate() {
        if let PathSegment::Register(_) = keys[level] {
            *index = index_of(cpu.number::<ANY>(2 + level)?)?;
        }
    }
    let mut place = cpu.register_mut::<ANY>(0);
    for (level, &key) in keys.iter().enumerate() {
        let depth = if depth == 0 { 0 } else { depth + KEYS - 1 - level };
        place = match (place, key) {
            (Value::List(list), _) => {
                List::make_mut_quickly(list)?.item_mut(indexes[level], depth)?
            }
            (Value::Record(record), PathSegment::Field(field)) => {
                let index = record.find(fields.get(field as usize)?)?;
                List::make_mut_quickly(record)?.item_mut(index, depth)?
            }
            (Value::Point(point), PathSegment::Field(field)) if level == KEYS - 1 => {
                return fields.get(field as usize)?.of_point(point).map(Place::Coordinate);
            }
            _ => return None,
        };
    }
    Some(Place::Value(place))
}

/// `Op::MakeList` and the `+` after it, for `xs += [a, b]`, without making the short list.
#[inline(always)]
pub(super) fn append<const COUNT: usize>(cpu: &mut Cpu) -> Option<Flow> {
    let mut items = [const { Value::Unset }; COUNT];
    for (item, operand) in items.iter_mut().zip(1..) {
        item.set(cpu.cloned::<ANY>(operand));
    }
    if let Value::List(list) = cpu.register_mut::<ANY>(0)
        && let Some(list) = Rc::get_mut(list)
        && list.prepare_append(&items)
    {
        list.append_prepared(items);
        (1..=COUNT).for_each(|operand| cpu.clear_temp(operand));
        return Some(Flow::Jump);
    }
    for (item, operand) in items.into_iter().zip(1..) {
        cpu.restore(operand, item);
    }
    None
}

/// `Op::Pop`, on a variable.
#[inline(always)]
pub(super) fn pop(cpu: &mut Cpu) -> Option<Flow> {
    let Value::List(list) = cpu.register_mut::<ANY>(1) else { return None };
    let item = Rc::get_mut(list)?.pop()?;
    cpu.register_mut::<ANY>(0).set(item);
    Some(Flow::Next)
}

/// `Op::Unpack`.
#[inline(always)]
pub(super) fn unpack(cpu: &mut Cpu) -> Option<Flow> {
    let whole = cpu.cloned::<ANY>(1);
    if whole.unpack(cpu.locals()).is_err() {
        cpu.restore(1, whole);
        return None;
    }
    cpu.clear_temp(1);
    Some(Flow::Next)
}

/// `Op::RequireSet`.
#[inline(always)]
pub(super) fn require_set(cpu: &mut Cpu) -> Option<Flow> {
    (!matches!(cpu.get::<ANY>(0), Value::Unset)).then_some(Flow::Next)
}

/// `Op::Release`, for as long as that frees nothing.
#[inline(always)]
pub(super) fn release_shared(cpu: &mut Cpu) -> Option<Flow> {
    cpu.locals().iter_mut().all(Value::drop_if_shared).then_some(Flow::Next)
}

/// The fallback of `Op::Release`, which may free memory.
#[inline(always)]
pub(super) fn release_all(cpu: &mut Cpu) -> Option<Flow> {
    release(cpu.locals());
    Some(Flow::Next)
}

/// `Op::MoveOut` or `Op::MoveOutPart`, which has nothing to do for a scalar.
#[inline(always)]
pub(super) fn move_out_scalar(cpu: &mut Cpu) -> Option<Flow> {
    cpu.get::<ANY>(0).is_scalar().then_some(Flow::Next)
}

/// The fallback of `Op::MoveOut`, where there is no monitor and no new start of a value to keep.
/// The immediate is whether the variable is a parameter.
#[inline(always)]
pub(super) fn move_out(cpu: &mut Cpu) -> Option<Flow> {
    if cpu.context().target.monitor().is_some() {
        return None;
    }
    let (value, start) = (cpu.get::<ANY>(0), cpu.latest_start());
    let rest = match cpu.op().immediate {
        0 => Value::Unset,
        _ if !value.is_large() => return Some(Flow::Next),
        _ => value.truncates_to(start).then(|| start.clone_inline())?,
    };
    cpu.register_mut::<ANY>(0).set(rest);
    Some(Flow::Next)
}

/// `Op::Jump`.
#[inline(always)]
pub(super) fn jump(_: &mut Cpu) -> Option<Flow> {
    Some(Flow::Jump)
}

/// `Op::JumpIf`. The immediate is whether to jump on `true`.
#[inline(always)]
pub(super) fn jump_on_boolean<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Boolean(condition) = *cpu.get::<FROM>(1) else { return None };
    jump_if(u32::from(condition) == cpu.op().immediate)
}

/// `Op::JumpIfCompare`, on numbers.
#[inline(always)]
pub(super) fn branch<const COMPARISON: usize, const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    jump_if(COMPARISONS[COMPARISON].holds(cpu.number::<A>(1)?, cpu.number::<B>(2)?))
}

/// `Op::JumpIfCompare`, on other small values. The immediate is whether to jump if they are equal.
#[inline(always)]
pub(super) fn branch_on_equality<const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    if cpu.needs_clearing::<A>(1) || cpu.needs_clearing::<B>(2) {
        return None;
    }
    jump_if(u32::from(cpu.get::<A>(1).fast_eq(cpu.get::<B>(2))?) == cpu.op().immediate)
}

/// `Op::StartRange` in integers, with the moves before it and the jump to the loop's test after it.
#[inline(always)]
pub(super) fn start_integer_range(cpu: &mut Cpu) -> Option<Flow> {
    loops::start_integer_range(load_range(cpu)?).map(|()| Flow::Jump)
}

/// The fallback of `Op::StartRange`, for any range.
#[inline(always)]
pub(super) fn start_range(cpu: &mut Cpu) -> Option<Flow> {
    loops::start_range(load_range(cpu)?).ok().map(|()| Flow::Jump)
}

/// Copies a loop's first value, last value and step from operands 1 to 3, and returns its registers.
#[inline(always)]
fn load_range<'c>(cpu: &'c mut Cpu) -> Option<&'c mut [Value]> {
    let numbers = [cpu.number::<ANY>(1)?, cpu.number::<ANY>(2)?, cpu.number::<ANY>(3)?];
    let state = cpu.range_state();
    for (register, number) in state.iter_mut().zip(numbers) {
        register.is_scalar().then(|| register.set(Value::Number(number)))?;
    }
    Some(state)
}

/// `Op::NextInRange`, in integers.
#[inline(always)]
pub(super) fn next_in_integer_range(cpu: &mut Cpu) -> Option<Flow> {
    let state = cpu.range_state();
    state.last().filter(|variable| variable.is_scalar())?;
    jump_if(loops::next_in_integer_range(state)?)
}

/// The fallback of `Op::NextInRange`, for any range.
#[inline(always)]
pub(super) fn next_in_range(cpu: &mut Cpu) -> Option<Flow> {
    jump_if(loops::next_in_range(cpu.range_state()))
}

/// `Op::NextInList`.
#[inline(always)]
pub(super) fn next_in_list(cpu: &mut Cpu) -> Option<Flow> {
    let state = cpu.locals();
    jump_if(loops::next_in_list(state, state.len() as u32 + 1 - LIST_STATE).ok()?)
}

/// `Op::Call`. The immediate is whether the result is used.
#[inline(always)]
pub(super) fn call(cpu: &mut Cpu) -> Option<Flow> {
    cpu.call()
}

/// `Op::Return` of a number. An unused result goes to a temporary, where a number does no harm.
#[inline(always)]
pub(super) fn return_number<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let number = cpu.number::<FROM>(1)?;
    release_shared(cpu)?;
    cpu.end_call(|cpu| cpu.put::<ANY>(Value::Number(number)))
}

/// The fallback of `Op::Return`, for any value.
#[inline(always)]
pub(super) fn return_value(cpu: &mut Cpu) -> Option<Flow> {
    let is_used = cpu.call_site()?.immediate != 0;
    let value = cpu.cloned::<ANY>(1);
    cpu.clear_temp(1);
    release(cpu.locals());
    cpu.end_call(|cpu| {
        if is_used {
            cpu.register_mut::<ANY>(0).set(value);
        }
        Some(())
    })
}

/// `Op::Return` without a value, to a caller that needs none.
#[inline(always)]
pub(super) fn return_nothing<const MAY_FREE: bool>(cpu: &mut Cpu) -> Option<Flow> {
    cpu.call_site().filter(|call| call.immediate == 0)?;
    if MAY_FREE { release_all(cpu) } else { release_shared(cpu) }?;
    cpu.end_call(|_| Some(()))
}

// Where `plot` gets its colour: from the graphics state, the immediate, or operand 2.
pub(super) const CURRENT_COLOR: u8 = 0;
pub(super) const CONSTANT_COLOR: u8 = 1;
pub(super) const OPERAND_COLOR: u8 = 2;

/// `Op::Command` for `point`, in a solid colour.
#[inline(always)]
pub(super) fn plot<const COLOR: u8>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Point(point) = *cpu.get::<ANY>(1) else { return None };
    let [red, green, blue, alpha] = cpu.op().immediate.to_le_bytes();
    let color = match (COLOR, cpu.get::<ANY>(2)) {
        (CURRENT_COLOR, _) => match cpu.context().graphics.color {
            Some(ColorSource::Color(color)) => color,
            _ => return None,
        },
        (CONSTANT_COLOR, _) => Color::rgba(red, green, blue, alpha),
        (_, &Value::Color(color)) => color?,
        _ => return None,
    };
    let span = *cpu.program().spans.get(cpu.op().index as usize)?;
    cpu.context().plot(point, color, span).then_some(Flow::Next)
}

/// `Op::Builtin` for `pixel`, on the canvas.
#[inline(always)]
pub(super) fn pixel(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Point(point) = *cpu.get::<ANY>(1) else { return None };
    let span = *cpu.program().spans.get(cpu.op().index as usize)?;
    let color = cpu.context().read(point, span).map_err(|why| cpu.stop(why)).ok()?;
    cpu.put_scalar(Value::Color(color))
}
