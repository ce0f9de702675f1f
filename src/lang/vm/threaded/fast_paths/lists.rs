//! The fast paths that read and change the parts of lists, strings, records and points.

use std::mem;
use std::rc::Rc;

use super::{finite, finite_point};
use crate::lang::bytecode::instruction::Op;
use crate::lang::bytecode::program::PathSegment;
use crate::lang::value::{List, Value, index_of, number_result};
use crate::lang::vm::threaded::cpu::{ACC, ANY, Cpu, Flow, LoadItem, Mode, TEMPORARY};

/// `Op::Builtin` for `len`.
#[inline(always)]
pub fn len<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let length = cpu.get::<FROM>(1).len().filter(|_| FROM != TEMPORARY)?;
    cpu.put_number::<TO>(u32::try_from(length).ok()?.into())
}

/// `Op::Item`, on a list.
#[inline(always)]
pub fn item<const TO: Mode, const LIST: Mode, const INDEX: Mode>(
    cpu: &mut Cpu,
) -> Option<LoadItem<TO, LIST>> {
    let index = index_of(cpu.number_or_nan::<INDEX>(2)?)?;
    let Value::List(_) = cpu.get::<LIST>(1) else { return None };
    Some(LoadItem(index))
}

/// The fallback of `Op::Item`, on an ASCII string.
#[inline(always)]
pub fn character(cpu: &mut Cpu) -> Option<Flow> {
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
pub fn field<const TO: Mode, const OWNER: Mode>(cpu: &mut Cpu) -> Option<LoadItem<TO, OWNER>> {
    let field = cpu.program().fields.get(cpu.op().immediate as usize)?;
    let Value::Record(record) = cpu.get::<OWNER>(1) else { return None };
    record.find(field).map(LoadItem)
}

/// `Op::Field`, on a point or a colour. The immediate indexes `Program::fields`.
#[inline(always)]
pub fn component<const TO: Mode, const OWNER: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let field = cpu.program().fields.get(cpu.op().immediate as usize)?;
    let number =
        cpu.get::<OWNER>(1).component(field).filter(|_| !cpu.needs_clearing::<OWNER>(1))?;
    cpu.put_number::<TO>(number)
}

/// `Op::Store` for `xs[i] = n` or `xs[i][j] = n`, where one number replaces another.
#[inline(always)]
pub fn store_number<const KEYS: usize, const LIST: Mode, const FROM: Mode, const INDEX: Mode>(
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

/// The four instructions of `xs[i], xs[j] = xs[j], xs[i]`.
#[inline(always)]
pub fn swap<const LIST: Mode, const A: Mode, const B: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let (a, b) = (index_of(cpu.number::<A>(1)?)?, index_of(cpu.number::<B>(2)?)?);
    let Value::List(list) = cpu.register_mut::<LIST>(0) else { return None };
    Rc::get_mut(list)?.swap(a, b).map(|()| Flow::Jump)
}

/// `Op::Store` along a path of `KEYS` keys, where no long list on the way is shared.
#[inline(always)]
pub fn store<const KEYS: usize>(cpu: &mut Cpu) -> Option<Flow> {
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
        *old = match operator {
            Some(operator) => finite(number_result(operator, *old, number))?,
            None => number,
        };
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
            // It is a number or a point, and needs no drop.
            mem::forget(value);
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
pub fn append<const COUNT: usize>(cpu: &mut Cpu) -> Option<Flow> {
    let items = cpu.cloned_operands::<COUNT>();
    if let Value::List(list) = cpu.register_mut::<ANY>(0)
        && let Some(list) = Rc::get_mut(list)
        && list.prepare_append(&items)
    {
        list.append_prepared(items);
        for operand in 1..COUNT + 1 {
            cpu.clear_temp(operand);
        }
        return Some(Flow::Jump);
    }
    for (item, operand) in items.into_iter().zip(1..) {
        cpu.restore(operand, item);
    }
    None
}

/// `Op::Pop`, on a variable.
#[inline(always)]
pub fn pop<const TO: Mode, const LIST: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::List(list) = cpu.register_mut::<LIST>(1) else { return None };
    let item = Rc::get_mut(list)?.pop()?;
    cpu.register_mut::<TO>(0).set(item);
    Some(Flow::Next)
}

/// `Op::Unpack`.
#[inline(always)]
pub fn unpack(cpu: &mut Cpu) -> Option<Flow> {
    let whole = cpu.cloned::<ANY>(1);
    if whole.unpack(cpu.locals()).is_err() {
        cpu.restore(1, whole);
        return None;
    }
    cpu.clear_temp(1);
    Some(Flow::Next)
}
