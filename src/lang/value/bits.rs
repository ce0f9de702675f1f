//! The bitwise operators, in two's complement, and quick conversions to integers.

use super::Value;
use crate::base::limits;
use crate::base::simd::ROUNDER;
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::{Arithmetic, Bitwise, Operator};

/// Rounds a number within ±2^50 to the nearest integer, ties to even. On processors with no
/// instruction for that, `round_ties_even` would make a slow call.
#[inline(always)]
pub(in crate::lang) fn round_to_integer(number: f64) -> f64 {
    number + ROUNDER - ROUNDER
}

/// Returns the `i32` that equals a number, if any. This is quicker than a saturating cast.
#[inline(always)]
pub(in crate::lang) fn exact_i32(number: f64) -> Option<i32> {
    let small = (number + ROUNDER).to_bits() as i32;
    (f64::from(small) == number).then_some(small)
}

#[inline(always)]
pub(super) fn exact_i64(number: f64) -> Option<i64> {
    if let Some(small) = exact_i32(number) {
        return Some(small.into());
    }
    let integer = number as i64;
    (integer as f64 == number && integer.unsigned_abs() <= limits::EXACT_INTEGER).then_some(integer)
}

/// Applies a bitwise operator, and returns NaN if there is no result.
#[inline(always)]
pub(super) fn result(operator: Bitwise, a: f64, b: f64) -> f64 {
    let (Some(a), Some(b)) = (exact_i64(a), exact_i64(b)) else { return f64::NAN };
    let result = match operator {
        Bitwise::And => a & b,
        Bitwise::Or => a | b,
        Bitwise::Xor => a ^ b,
        Bitwise::Invert => !a,
        Bitwise::ShiftLeft | Bitwise::ShiftRight if b < 0 => return f64::NAN,
        Bitwise::ShiftLeft => a.saturating_mul(1 << b.min(62)),
        Bitwise::ShiftRight => a >> b.min(63),
    };
    if result.unsigned_abs() <= limits::EXACT_INTEGER { result as f64 } else { f64::NAN }
}

/// Returns the fault that explains why a bitwise operator has no result.
#[cold]
pub(super) fn fault(a: &Value, operator: Bitwise, b: &Value) -> Fault {
    let (left, right) = (a.quoted_exactly(), b.quoted_exactly());
    let (sign, label) =
        match (operator, Operator::Arithmetic(Arithmetic::Bitwise(operator)).symbol()) {
            (Bitwise::Xor, _) => ("xor", format!("this is xor({left}, {right})")),
            (Bitwise::Invert, _) => ("~", format!("this is ~{left}")),
            (_, sign) => (sign, format!("this is {left} {sign} {right}")),
        };
    let hint = match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.fract() != 0.0 || b.fract() != 0.0 => {
            "`int`, `floor` and `round` give whole numbers"
        }
        (_, Value::Number(..0.0))
            if matches!(
                (a, operator),
                (Value::Number(_), Bitwise::ShiftLeft | Bitwise::ShiftRight)
            ) =>
        {
            let hint = "`<<` shifts to the left and `>>` to the right, each by 0 or more";
            return Fault::new("a shift cannot be negative", label, hint);
        }
        (Value::Number(_), Value::Number(_)) => {
            let hint = "past that, a number cannot hold every bit; `& 0xFFFF` keeps the low 16";
            return Fault::new(format!("`{sign}` is past the limit of ±2^53 here"), label, hint);
        }
        (Value::Boolean(_), _) | (_, Value::Boolean(_)) => match operator {
            Bitwise::And => "join conditions with `and`; `c ? 1 : 0` makes a number of one",
            Bitwise::Or => "join conditions with `or`; `c ? 1 : 0` makes a number of one",
            Bitwise::Xor => "`a != b` tells whether two conditions differ",
            Bitwise::Invert => "`not` goes before a condition",
            Bitwise::ShiftLeft | Bitwise::ShiftRight => "`c ? 1 : 0` makes a number of a condition",
        },
        (Value::Color(_), _) | (_, Value::Color(_)) => {
            "the channels of a colour are `c.r`, `c.g` and `c.b`, and `rgb` joins them again"
        }
        _ => "it works on bits, as in `code & 0b1000`",
    };
    Fault::new(format!("`{sign}` works only on whole numbers"), label, hint)
}
