//! The state of `for` loops, which lives in registers so that recursion keeps it.

use super::fault::Fault;
use super::value::Value;
use crate::base::number::Number;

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
    let steps = (last / 2.0 - first / 2.0) / step * 2.0;
    state[4] = Value::Number(libm::floor(steps + slack(first, last, step)) + 1.0);
    Ok(())
}

/// `SLACK`, or more where the ends are so large that their own rounding exceeds it.
fn slack(first: f64, last: f64, step: f64) -> f64 {
    let rounding = 2.0 * f64::EPSILON * first.abs().max(last.abs()) / step.abs();
    if rounding <= SLACK || [first, last, step].iter().all(|it| it.fract() == 0.0) {
        SLACK
    } else {
        rounding.min(0.25)
    }
}

/// For a value so much nearer to 0 than the first that the rounding of that one would show in it,
/// as in `-0.6 + 3 * 0.2`: the short decimal that it stands for, if there is one.
#[cold]
fn without_residue(value: f64, first: f64) -> f64 {
    if value.fract() == 0.0 {
        return value;
    }
    let scale = libm::pow(10.0, 11.0 - libm::floor(libm::log10(first.abs())));
    let decimal = libm::round(value * scale) / scale + 0.0;
    let is_residue = (decimal - value).abs() <= 4.0 * f64::EPSILON * first.abs()
        && Number(decimal).to_string() != Number(value).to_string();
    if is_residue { decimal } else { value }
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
    let is_last = *turn == turns
        && (value == last || (value - last).abs() <= slack(first, last, step) * step.abs());
    Some(if is_last || !value.is_finite() {
        last
    } else if value.abs() < first.abs() / 512.0 && value != 0.0 {
        without_residue(value, first)
    } else {
        value
    })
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
