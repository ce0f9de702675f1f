//! The state of `for` loops, which lives in registers so that recursion keeps it.

use super::fault::Fault;
use super::value::Value;

/// The fraction of a step by which rounding may overshoot the last value, as in `0 to 0.3 step 0.1`.
const SLACK: f64 = 1e-9;

pub(super) fn range_bound(value: &Value) -> Result<f64, Fault> {
    match *value {
        Value::Number(number) => Ok(number),
        _ => Err(Fault::new(
            "a `for` loop counts in numbers",
            format!("found {}", value.described()),
            "write it as in `for i in 0 to 10 step 2`",
        )),
    }
}

pub(super) fn range_step(value: &Value) -> Result<f64, Fault> {
    match range_bound(value)? {
        0.0 => Err(Fault::new(
            "a loop with a step of 0 would never end",
            "the step is 0",
            "count down with `step -1`",
        )),
        step => Ok(step),
    }
}

pub(super) fn check_list(value: &Value) -> Result<(), Fault> {
    match value {
        Value::List(_) | Value::Text(_) => Ok(()),
        _ => Err(Fault::new(
            "`for` needs a list, a string, or two numbers with `to` between",
            format!("found {}", value.described()),
            "write it as in `for i in 0 to 9`, or `for p in [(1, 2), (3, 4)]`",
        )),
    }
}

pub(super) fn start_range(state: &mut [Value]) -> Result<(), Fault> {
    let (first, last, step) =
        (range_bound(&state[0])?, range_bound(&state[1])?, range_step(&state[2])?);
    state[3] = Value::Number(0.0);
    state[4] = Value::Number(libm::floor((last / 2.0 - first / 2.0) / step * 2.0 + SLACK) + 1.0);
    Ok(())
}

#[inline(always)]
pub(super) fn next_in_range(state: &mut [Value]) -> bool {
    use Value::Number;
    let [Number(first), Number(last), Number(step), Number(turn), Number(turns), variable, ..] =
        state
    else {
        return false;
    };
    advance([*first, *last, *step, *turns], turn).map(|value| *variable = Number(value)).is_some()
}

/// The next value of a counting loop, if it has one.
#[inline(always)]
pub(super) fn advance([first, last, step, turns]: [f64; 4], turn: &mut f64) -> Option<f64> {
    if *turn >= turns {
        return None;
    }
    // Multiplying, unlike adding the step again and again, lets no error build up.
    let value = first + *turn * step;
    *turn += 1.0;
    let is_last =
        (*turn == turns && (value - last).abs() <= SLACK * step.abs()) || !value.is_finite();
    Some(if is_last { last } else { value })
}

pub(super) fn start_list(state: &mut [Value]) -> Result<(), Fault> {
    state[1] = Value::Number(0.0);
    check_list(&state[0])
}

#[inline]
pub(super) fn next_in_list(state: &mut [Value], names: u32) -> Result<bool, Fault> {
    let [visited, Value::Number(turn), variables @ ..] = state else { return Ok(false) };
    let at = *turn as usize;
    *turn += 1.0;
    let item = match visited {
        Value::List(list) if at < list.items().len() => list.items()[at].clone(),
        Value::Text(text) if at < text.characters() => Value::text(text.part(at, at + 1))?,
        _ => return Ok(false),
    };
    match &mut variables[..names as usize] {
        [variable] => *variable = item,
        several => item.unpack(several)?,
    }
    Ok(true)
}
