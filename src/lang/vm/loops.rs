//! The state of `for` loops, which lives in registers so that recursion preserves it. The slow path
//! and the handlers share these functions.

use crate::base::geometry::Point;
use crate::base::number::Number;
use crate::lang::fault::Fault;
use crate::lang::value::{Value, index_of, round_to_integer};

/// The fraction of a step by which rounding may overshoot the last value, as in `0 to 0.3 step 0.1`.
const TOLERANCE: f64 = 1e-9;

pub(in crate::lang) fn range_bound(value: &Value) -> Result<f64, Fault> {
    match *value {
        Value::Number(number) => Ok(number),
        _ => Err(Fault::new(
            "a `for` loop counts in numbers",
            format!("found {}", value.described()),
            value.hint_needs_number("write it as in `for i in 0 to 10 step 2`"),
        )),
    }
}

pub(in crate::lang) fn range_step(value: &Value) -> Result<f64, Fault> {
    match range_bound(value)? {
        0.0 => Err(Fault::new(
            "a loop with a step of 0 would never end",
            "the step is 0",
            "count down with `step -1`",
        )),
        step => Ok(step),
    }
}

pub(in crate::lang) fn check_list(value: &Value) -> Result<(), Fault> {
    match value {
        Value::List(_) | Value::Text(_) => Ok(()),
        _ => Err(Fault::new(
            "`for` needs a list, a string, or two numbers with `to` between",
            format!("found {}", value.described()),
            "write it as in `for i in 0 to 9`, or `for p in [(1, 2), (3, 4)]`",
        )),
    }
}

pub(in crate::lang) fn start_range(state: &mut [Value]) -> Result<(), Fault> {
    if start_integer_range(state).is_some() {
        return Ok(());
    }
    let (first, last, step) =
        (range_bound(&state[0])?, range_bound(&state[1])?, range_step(&state[2])?);
    state[3] = Value::Number(0.0);
    let steps = (last / 2.0 - first / 2.0) / step * 2.0;
    state[4] = Value::Number(libm::floor(steps + tolerance(first, last, step)) + 1.0);
    Ok(())
}

/// Sets up a loop in small integers, which can add its step repeatedly without rounding.
/// Returns `None` for any other loop.
#[inline(always)]
pub(in crate::lang) fn start_integer_range(state: &mut [Value]) -> Option<()> {
    let [first, last, step, next, ..] = state else { return None };
    let (first, last, step) = (first.number()?, last.number()?, step.number()?);
    // This leaves out -0, whose sign adding would lose. `TOLERANCE` of a longer step could be 1.
    let is_integer = |number: f64| round_to_integer(number).to_bits() == number.to_bits();
    let is_small = first.abs() + last.abs() <= 1e9 && step.abs() <= 1e6 && step != 0.0;
    if !(is_small && is_integer(first) && is_integer(last) && is_integer(step) && next.is_scalar())
    {
        return None;
    }
    next.set(Value::Point(Point::new(first, step)));
    Some(())
}

/// Advances a loop that `start_integer_range` set up, and returns whether it goes on.
#[inline(always)]
pub(in crate::lang) fn next_in_integer_range(state: &mut [Value]) -> Option<bool> {
    let [_, Value::Number(last), _, Value::Point(next), _, variable, ..] = state else {
        return None;
    };
    let Point { x: value, y: step } = *next;
    if (*last - value) * step < 0.0 {
        return Some(false);
    }
    next.x = value + step;
    variable.set(Value::Number(value));
    Some(true)
}

/// Returns `TOLERANCE`, or more where the ends are so large that their own rounding exceeds it.
fn tolerance(first: f64, last: f64, step: f64) -> f64 {
    let rounding = 2.0 * f64::EPSILON * first.abs().max(last.abs()) / step.abs();
    if rounding <= TOLERANCE || [first, last, step].iter().all(|it| it.fract() == 0.0) {
        TOLERANCE
    } else {
        rounding.min(0.25)
    }
}

/// Returns the short decimal that a value stands for, if there is one. The rounding error of
/// `first` would otherwise show in a value much nearer to 0, as in `-0.6 + 3 * 0.2`.
#[cold]
fn without_rounding_error(value: f64, first: f64) -> f64 {
    if value.fract() == 0.0 {
        return value;
    }
    let scale = libm::pow(10.0, 11.0 - libm::floor(libm::log10(first.abs())));
    let decimal = libm::round(value * scale) / scale + 0.0;
    let is_rounding_error = (decimal - value).abs() <= 4.0 * f64::EPSILON * first.abs()
        && Number(decimal).to_string() != Number(value).to_string();
    if is_rounding_error { decimal } else { value }
}

/// Advances any counting loop, and returns whether it goes on.
#[inline(always)]
pub(in crate::lang) fn next_in_range(state: &mut [Value]) -> bool {
    use Value::Number;
    let [Number(first), Number(last), Number(step), Number(index), Number(count), variable, ..] =
        state
    else {
        return next_in_integer_range(state) == Some(true);
    };
    if *index >= *count {
        return false;
    }
    // Multiplying, unlike adding the step again and again, lets no error build up.
    let (first, last, step) = (*first, *last, *step);
    let value = first + *index * step;
    *index += 1.0;
    let is_last = *index == *count
        && (value == last || (value - last).abs() <= tolerance(first, last, step) * step.abs());
    variable.set(Number(if is_last || !value.is_finite() {
        last
    } else if value.abs() < first.abs() / 512.0 && value != 0.0 {
        without_rounding_error(value, first)
    } else {
        value
    }));
    true
}

pub(in crate::lang) fn start_list(state: &mut [Value]) -> Result<(), Fault> {
    state[1] = Value::Number(0.0);
    check_list(&state[0])
}

/// Advances a loop over a list or string, and returns whether it goes on. A fault leaves the loop
/// as it was.
#[inline(always)]
pub(in crate::lang) fn next_in_list(state: &mut [Value], names: u32) -> Result<bool, Fault> {
    let [sequence, Value::Number(index), variables @ ..] = state else { return Ok(false) };
    let Some(position) = index_of(*index) else { return Ok(false) };
    match (sequence, &mut variables[..names as usize]) {
        (Value::List(list), variables) => match (list.items().get(position), variables) {
            (None, _) => return Ok(false),
            (Some(&Value::Number(number)), [variable]) => variable.set(Value::Number(number)),
            (Some(item), [variable]) => variable.set(item.clone_inline()),
            (Some(item), several) => item.unpack(several)?,
        },
        (Value::Text(text), variables) if position < text.characters() => match variables {
            [variable] => variable.set(text.character(position)?),
            several => text.character(position)?.unpack(several)?,
        },
        _ => return Ok(false),
    }
    *index += 1.0;
    Ok(true)
}
