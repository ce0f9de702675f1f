//! What steps do. An action that gives `None` has changed nothing that a script can tell.
//!
//! The commonest make no calls, not even to drop a `Value`: one call anywhere in an action has it
//! save and restore the processor's registers every time. What needs a call is a second action.

use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use super::cpu::{ANY, Cpu, Go, Mode, TEMPORARY};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::bytecode::instruction::{LIST_STATE, Op};
use crate::lang::bytecode::program::PathSegment;
use crate::lang::syntax::ast::Arithmetic::{self, Add, Divide, Multiply, Remainder, Subtract};
use crate::lang::syntax::ast::Comparison::{self, Equal, Less, LessOrEqual, NotEqual};
use crate::lang::value::{Value, easy_remainder, index_of, number_result};
use crate::lang::vm::loops;
use crate::lang::vm::registers::release;
use crate::render::shape::ColorSource;

/// A constant parameter cannot be an enum, so it is an index into one of these.
pub(super) const OPERATORS: [Arithmetic; 5] = [Add, Subtract, Multiply, Divide, Remainder];
pub(super) const COMPARISONS: [Comparison; 4] = [Less, LessOrEqual, Equal, NotEqual];

#[inline(always)]
fn jump_if(is_taken: bool) -> Option<Go> {
    Some(if is_taken { Go::Jump } else { Go::On })
}

#[inline(always)]
fn finite(number: f64) -> Option<f64> {
    // Quicker than `is_finite`, which goes through the bits.
    #[expect(clippy::eq_op, reason = "it is NaN for an infinity")]
    (!(number - number).is_nan()).then_some(number)
}

/// Whether an operand is a temporary that would have to be emptied.
#[inline(always)]
fn is_left_over<const MODE: Mode>(cpu: &Cpu, operand: usize) -> bool {
    cpu.is_temporary::<MODE>(operand) && !cpu.get::<MODE>(operand).is_plain()
}

/// Empties a temporary that has been read.
#[inline(always)]
fn spend(cpu: &mut Cpu, operand: usize) {
    if cpu.is_temporary::<ANY>(operand) {
        cpu.register_mut::<ANY>(operand).set(Value::Unset);
    }
}

#[inline(always)]
pub(super) fn transfer<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Go> {
    if !is_left_over::<FROM>(cpu, 1) {
        return cpu.copy::<TO, FROM>().map(|()| Go::On);
    }
    if !cpu.get::<TO>(0).is_plain() {
        return None;
    }
    let value = mem::take(cpu.register_mut::<FROM>(1));
    cpu.put::<TO>(value).map(|()| Go::On)
}

/// `transfer`, where the old value has to be freed.
#[inline(always)]
pub(super) fn replace(cpu: &mut Cpu) -> Option<Go> {
    let value = cpu.value::<ANY>(1);
    spend(cpu, 1);
    cpu.register_mut::<ANY>(0).set(value);
    Some(Go::On)
}

#[inline(always)]
pub(super) fn arithmetic<const OPERATOR: usize, const TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Go> {
    let (a, b) = (cpu.number_or_nan::<A>(1)?, cpu.number_or_nan::<B>(2)?);
    cpu.give_number::<TO>(match OPERATORS[OPERATOR] {
        Remainder => easy_remainder(a, b)?,
        operator => finite(number_result(operator, a, b))?,
    })
}

#[inline(always)]
pub(super) fn point_arithmetic<const OPERATOR: usize>(cpu: &mut Cpu) -> Option<Go> {
    let of = |a: &Value, b: &Value| a.point_result(OPERATORS[OPERATOR], b);
    let point = match (cpu.number::<ANY>(1), cpu.number::<ANY>(2)) {
        (Some(a), _) => of(&ManuallyDrop::new(Value::Number(a)), cpu.get::<ANY>(2))?,
        (_, Some(b)) => of(cpu.get::<ANY>(1), &ManuallyDrop::new(Value::Number(b)))?,
        _ => of(cpu.get::<ANY>(1), cpu.get::<ANY>(2))?,
    };
    cpu.give(Value::Point(Point::new(finite(point.x)?, finite(point.y)?)))
}

/// `a += b`, on points or strings.
#[inline(always)]
pub(super) fn grow(cpu: &mut Cpu) -> Option<Go> {
    let Value::Text(more) = cpu.get::<ANY>(2) else { return point_arithmetic::<0>(cpu) };
    let more = more.is_short().then(|| more.clone())?;
    let Value::Text(text) = cpu.register_mut::<ANY>(0) else { return None };
    Rc::get_mut(text)?.append(&more).ok()?;
    spend(cpu, 2);
    Some(cpu.carry_result())
}

/// Any other operator or function on one or two numbers.
#[inline(always)]
pub(super) fn function<const TO: Mode, const A: Mode, const B: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let result = cpu.function()(cpu.number::<A>(1)?, cpu.number::<B>(2)?);
    cpu.give_number::<TO>(finite(result)?)
}

#[inline(always)]
pub(super) fn compare(cpu: &mut Cpu) -> Option<Go> {
    let Op::Compare { comparison, .. } = *cpu.program().code.get(cpu.index())? else { return None };
    cpu.give(Value::Boolean(comparison.holds(cpu.number::<ANY>(1)?, cpu.number::<ANY>(2)?)))
}

#[inline(always)]
pub(super) fn make_point<const TO: Mode, const X: Mode, const Y: Mode>(
    cpu: &mut Cpu,
) -> Option<Go> {
    let point = Point::new(cpu.number::<X>(1)?, cpu.number::<Y>(2)?);
    cpu.put::<TO>(Value::Point(point)).map(|()| Go::On)
}

#[inline(always)]
pub(super) fn rgb(cpu: &mut Cpu) -> Option<Go> {
    let channel = |operand| cpu.number::<ANY>(operand);
    cpu.give(Value::color([channel(1)?, channel(2)?, channel(3)?, 255.0]))
}

#[inline(always)]
pub(super) fn len<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let length = cpu.get::<FROM>(1).len().filter(|_| FROM != TEMPORARY)?;
    cpu.give_number::<TO>(u32::try_from(length).ok()?.into())
}

#[inline(always)]
pub(super) fn item<const TO: Mode, const LIST: Mode, const INDEX: Mode>(
    cpu: &mut Cpu,
) -> Option<Go> {
    let index = index_of(cpu.number_or_nan::<INDEX>(2)?)?;
    let Value::List(_) = cpu.get::<LIST>(1) else { return None };
    cpu.give_item::<TO, LIST>(|list| list.items().get(index))
}

#[inline(always)]
pub(super) fn character(cpu: &mut Cpu) -> Option<Go> {
    match cpu.get::<ANY>(1) {
        Value::Text(text) if !is_left_over::<ANY>(cpu, 1) => {
            cpu.give_character(text.ascii_at(index_of(cpu.number::<ANY>(2)?)?)?)
        }
        _ => None,
    }
}

/// Its detail is an index into the program's fields.
#[inline(always)]
pub(super) fn field<const TO: Mode, const OWNER: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let field = cpu.program().fields.get(cpu.detail() as usize)?;
    let Value::Record(_) = cpu.get::<OWNER>(1) else { return None };
    cpu.give_item::<TO, OWNER>(|record| record.items().get(record.find(field)?))
}

/// Likewise for a point or a colour.
#[inline(always)]
pub(super) fn component<const TO: Mode, const OWNER: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let field = cpu.program().fields.get(cpu.detail() as usize)?;
    let number = cpu.get::<OWNER>(1).component(field).filter(|_| !is_left_over::<OWNER>(cpu, 1))?;
    cpu.give_number::<TO>(number)
}

/// `xs[i] = n` or `xs[i][j] = n`, where one number replaces another.
#[inline(always)]
pub(super) fn set_number<
    const KEYS: usize,
    const LIST: Mode,
    const FROM: Mode,
    const INDEX: Mode,
>(
    cpu: &mut Cpu,
) -> Option<Go> {
    let (number, first) = (cpu.number::<FROM>(1)?, index_of(cpu.number_or_nan::<INDEX>(2)?)?);
    let second = if KEYS == 2 { index_of(cpu.number::<ANY>(3)?)? } else { 0 };
    let mut part = cpu.register_mut::<LIST>(0);
    for &index in &[first, second][..KEYS] {
        let Value::List(list) = part else { return None };
        part = Rc::get_mut(list)?.item_mut(index, 0)?;
    }
    let Value::Number(old) = part else { return None };
    *old = number;
    Some(Go::On)
}

/// Any `Store` along `KEYS` keys, where nothing on the way is shared.
#[inline(always)]
pub(super) fn store<const KEYS: usize>(cpu: &mut Cpu) -> Option<Go> {
    let Op::Store { operator, path, .. } = *cpu.program().code.get(cpu.index())? else {
        return None;
    };
    let keys: &[PathSegment; KEYS] = cpu.program().path_segments.get(path.range())?.last_chunk()?;
    if let Some(number) = cpu.number::<ANY>(1) {
        let old = match target(cpu, keys, 0)? {
            Target::Value(Value::Number(old)) | Target::Coordinate(old) => old,
            Target::Value(other) => {
                return operator
                    .is_none()
                    .then(|| other.set(Value::Number(number)))
                    .map(|()| Go::On);
            }
        };
        *old = finite(operator.map_or(number, |operator| number_result(operator, *old, number)))?;
        return Some(Go::On);
    }
    let value = cpu.get::<ANY>(1).copied();
    let Target::Value(old) = target(cpu, keys, value.depth())? else { return None };
    if let Some(operator) = operator {
        let point = old.point_result(operator, &value)?;
        old.set(Value::Point(Point::new(finite(point.x)?, finite(point.y)?)));
    } else {
        old.set(value);
    }
    spend(cpu, 1);
    Some(Go::On)
}

enum Target<'a> {
    Value(&'a mut Value),
    Coordinate(&'a mut f64),
}

/// Where the keys lead from the first operand, if a value of this depth can go there.
#[inline(always)]
fn target<'c, const KEYS: usize>(
    cpu: &'c mut Cpu,
    keys: &[PathSegment; KEYS],
    depth: usize,
) -> Option<Target<'c>> {
    let (fields, mut indexes) = (&cpu.program().fields, [usize::MAX; KEYS]);
    for (at, index) in indexes.iter_mut().enumerate() {
        if let PathSegment::Register(_) = keys[at] {
            *index = index_of(cpu.number::<ANY>(2 + at)?)?;
        }
    }
    let mut part = cpu.register_mut::<ANY>(0);
    for (at, &key) in keys.iter().enumerate() {
        let depth = if depth == 0 { 0 } else { depth + KEYS - 1 - at };
        part = match (part, key) {
            (Value::List(list), _) => Rc::get_mut(list)?.item_mut(indexes[at], depth)?,
            (Value::Record(record), PathSegment::Field(field)) => {
                let index = record.find(fields.get(field as usize)?)?;
                Rc::get_mut(record)?.item_mut(index, depth)?
            }
            (Value::Point(point), PathSegment::Field(field)) if at == KEYS - 1 => {
                return fields.get(field as usize)?.of_point(point).map(Target::Coordinate);
            }
            _ => return None,
        };
    }
    Some(Target::Value(part))
}

/// `xs += [a, b]`, without making the short list. It jumps over the `+`.
#[inline(always)]
pub(super) fn append<const COUNT: usize>(cpu: &mut Cpu) -> Option<Go> {
    let mut items = [const { Value::Unset }; COUNT];
    for (item, operand) in items.iter_mut().zip(1..) {
        item.set(cpu.value::<ANY>(operand));
    }
    let Value::List(list) = cpu.register_mut::<ANY>(0) else { return None };
    Rc::get_mut(list)?.extend_if_room(items)?;
    for item in 0..COUNT {
        spend(cpu, 1 + item);
    }
    Some(Go::Jump)
}

#[inline(always)]
pub(super) fn pop(cpu: &mut Cpu) -> Option<Go> {
    let Value::List(list) = cpu.register_mut::<ANY>(1) else { return None };
    let item = Rc::get_mut(list)?.pop()?;
    cpu.register_mut::<ANY>(0).set(item);
    Some(Go::On)
}

#[inline(always)]
pub(super) fn require_set(cpu: &mut Cpu) -> Option<Go> {
    (!matches!(cpu.get::<ANY>(0), Value::Unset)).then_some(Go::On)
}

/// Empties registers that have ended, for as long as that frees nothing.
#[inline(always)]
pub(super) fn let_go(cpu: &mut Cpu) -> Option<Go> {
    for value in cpu.locals() {
        value.let_go().then_some(())?;
    }
    Some(Go::On)
}

#[inline(always)]
pub(super) fn release_locals(cpu: &mut Cpu) -> Option<Go> {
    release(cpu.locals());
    Some(Go::On)
}

#[inline(always)]
pub(super) fn give_up_nothing(cpu: &mut Cpu) -> Option<Go> {
    cpu.get::<ANY>(0).is_plain().then_some(Go::On)
}

#[inline(always)]
pub(super) fn jump(_: &mut Cpu) -> Option<Go> {
    Some(Go::Jump)
}

/// Its detail is whether to jump on `true`.
#[inline(always)]
pub(super) fn jump_on<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let Value::Boolean(holds) = *cpu.get::<FROM>(1) else { return None };
    jump_if(u32::from(holds) == cpu.detail())
}

#[inline(always)]
pub(super) fn branch<const COMPARISON: usize, const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Go> {
    jump_if(COMPARISONS[COMPARISON].holds(cpu.number::<A>(1)?, cpu.number::<B>(2)?))
}

/// Its detail is whether to jump if they are equal.
#[inline(always)]
pub(super) fn branch_on_equality<const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Go> {
    if is_left_over::<A>(cpu, 1) || is_left_over::<B>(cpu, 2) {
        return None;
    }
    jump_if(u32::from(cpu.get::<A>(1).equals_at_a_glance(cpu.get::<B>(2))?) == cpu.detail())
}

/// It jumps to the loop's test.
#[inline(always)]
pub(super) fn start_whole_range(cpu: &mut Cpu) -> Option<Go> {
    loops::start_whole_range(cpu.range_state()).map(|()| Go::Jump)
}

#[inline(always)]
pub(super) fn next_in_whole_range(cpu: &mut Cpu) -> Option<Go> {
    let state = cpu.range_state();
    state.last().filter(|variable| variable.is_plain())?;
    jump_if(loops::next_in_whole_range(state)?)
}

#[inline(always)]
pub(super) fn next_in_range(cpu: &mut Cpu) -> Option<Go> {
    jump_if(loops::next_in_range(cpu.range_state()))
}

#[inline(always)]
pub(super) fn next_in_list(cpu: &mut Cpu) -> Option<Go> {
    let state = cpu.locals();
    jump_if(loops::next_in_list(state, state.len() as u32 + 1 - LIST_STATE).ok()?)
}

/// Its detail is whether the result is used.
#[inline(always)]
pub(super) fn call(cpu: &mut Cpu) -> Option<Go> {
    cpu.call()
}

/// A result that is not used goes to a temporary, where a number does no harm.
#[inline(always)]
pub(super) fn return_number<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Go> {
    let number = cpu.number::<FROM>(1)?;
    let_go(cpu)?;
    cpu.end_call(|cpu| cpu.put::<ANY>(Value::Number(number)))
}

#[inline(always)]
pub(super) fn return_value(cpu: &mut Cpu) -> Option<Go> {
    let is_used = cpu.detail_of_call()? != 0;
    let value = cpu.value::<ANY>(1);
    spend(cpu, 1);
    release(cpu.locals());
    cpu.end_call(|cpu| {
        if is_used {
            cpu.register_mut::<ANY>(0).set(value);
        }
        Some(())
    })
}

#[inline(always)]
pub(super) fn return_nothing<const MAY_FREE: bool>(cpu: &mut Cpu) -> Option<Go> {
    cpu.detail_of_call().filter(|&is_used| is_used == 0)?;
    if MAY_FREE { release_locals(cpu) } else { let_go(cpu) }?;
    cpu.end_call(|_| Some(()))
}

/// Where a `point` gets its colour: the pen, the step's detail, or its last operand.
pub(super) const PEN: u8 = 0;
pub(super) const KNOWN: u8 = 1;
pub(super) const COMPUTED: u8 = 2;

#[inline(always)]
pub(super) fn plot<const INK: u8>(cpu: &mut Cpu) -> Option<Go> {
    let Value::Point(point) = *cpu.get::<ANY>(1) else { return None };
    let [red, green, blue, alpha] = cpu.detail().to_le_bytes();
    let color = match (INK, cpu.get::<ANY>(2)) {
        (PEN, _) => match cpu.context().pen.color {
            Some(ColorSource::Color(color)) => color,
            _ => return None,
        },
        (KNOWN, _) => Color::rgba(red, green, blue, alpha),
        (_, &Value::Color(color)) => color?,
        _ => return None,
    };
    let span = *cpu.program().spans.get(cpu.index())?;
    cpu.context().plot(point, color, span).then_some(Go::On)
}

#[inline(always)]
pub(super) fn pixel(cpu: &mut Cpu) -> Option<Go> {
    let Value::Point(point) = *cpu.get::<ANY>(1) else { return None };
    let span = *cpu.program().spans.get(cpu.index())?;
    let color = cpu.context().read(point, span).map_err(|why| cpu.stop(why)).ok()?;
    cpu.give(Value::Color(color))
}
