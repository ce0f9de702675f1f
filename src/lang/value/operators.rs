//! What the operators do to values.

use std::rc::Rc;

use super::memory::MemoryReservation;
use super::{List, Text, Value, bits};
use crate::base::cancel::CancelToken;
use crate::base::geometry::Point;
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::{Arithmetic, Bitwise, Comparison, Operator};

/// Applies an operator to two numbers. The result may not be finite.
#[inline(always)]
pub(in crate::lang) fn number_result(operator: Arithmetic, a: f64, b: f64) -> f64 {
    match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a / b,
        other => number_function(other)(a, b),
    }
}

/// Returns an operator as a function of two numbers.
pub(in crate::lang) fn number_function(operator: Arithmetic) -> fn(f64, f64) -> f64 {
    use Bitwise::{And, Invert, Or, ShiftLeft, ShiftRight, Xor};
    match operator {
        Arithmetic::Add => |a, b| a + b,
        Arithmetic::Subtract => |a, b| a - b,
        Arithmetic::Multiply => |a, b| a * b,
        Arithmetic::Divide => |a, b| a / b,
        Arithmetic::Remainder => remainder,
        Arithmetic::Power => |a, b| if b == 2.0 { a * a } else { libm::pow(a, b) },
        Arithmetic::Bitwise(And) => |a, b| bits::result(And, a, b),
        Arithmetic::Bitwise(Or) => |a, b| bits::result(Or, a, b),
        Arithmetic::Bitwise(Xor) => |a, b| bits::result(Xor, a, b),
        Arithmetic::Bitwise(Invert) => |a, b| bits::result(Invert, a, b),
        Arithmetic::Bitwise(ShiftLeft) => |a, b| bits::result(ShiftLeft, a, b),
        Arithmetic::Bitwise(ShiftRight) => |a, b| bits::result(ShiftRight, a, b),
    }
}

/// Returns `a % b` in the common cases, which are far quicker than the general one.
#[inline(always)]
pub(in crate::lang) fn fast_remainder(a: f64, b: f64) -> Option<f64> {
    if 0.0 < a && a < b {
        return Some(a);
    }
    let divisor = bits::exact_i32(b).filter(|&b| b > 0)?;
    Some(bits::exact_i32(a)?.rem_euclid(divisor).into())
}

/// Returns `a % b`, with the sign of the divisor.
fn remainder(a: f64, b: f64) -> f64 {
    if let Some(rest) = fast_remainder(a, b) {
        return rest;
    }
    // Large integers, as in a random generator. `%` on floats loops over every bit.
    if let (Some(dividend @ 1..), Some(divisor @ 1..)) = (bits::exact_i64(a), bits::exact_i64(b)) {
        return (dividend % divisor) as f64;
    }
    let rest = a % b;
    match rest != 0.0 && (rest < 0.0) != (b < 0.0) {
        // A tiny remainder can round to the divisor itself.
        true if rest + b == b => 0.0,
        true => rest + b,
        false => rest,
    }
}

impl Comparison {
    #[inline(always)]
    pub(in crate::lang) fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        match self {
            Self::Equal => a == b,
            Self::NotEqual => a != b,
            Self::Less => a < b,
            Self::LessOrEqual => a <= b,
            Self::Greater => a > b,
            Self::GreaterOrEqual => a >= b,
        }
    }
}

impl List {
    /// Returns the length of `list * times`, if there is memory for that.
    pub fn repeated_length(&self, times: &Value) -> Result<usize, Fault> {
        let label = || format!("this repeats it {} times", times.quoted_exactly());
        let length = match *times {
            Value::Number(times @ 0.0..) if times.fract() == 0.0 => {
                self.items().len().saturating_mul(times as usize)
            }
            _ => {
                return Err(Fault::new(
                    "a list is repeated a whole number of times, 0 or more",
                    label(),
                    "`[0] * 3` is `[0, 0, 0]`; to multiply each item, use a loop",
                ));
            }
        };
        let reservation = MemoryReservation::of(length.saturating_mul(size_of::<Value>()));
        reservation.map(|_| length).map_err(|fault| {
            let hint = format!("each item takes {} bytes: use fewer", size_of::<Value>());
            fault.with_label(label()).with_hint(hint)
        })
    }

    fn repeated(&self, times: &Value, cancel: &CancelToken) -> Result<Value, Fault> {
        let length = self.repeated_length(times)?;
        let mut list = Self::with_capacity(length)?;
        while list.items().len() < length {
            Fault::if_cancelled(cancel)?;
            list.extend(self.items().iter().cloned())?;
        }
        Ok(Value::List(Rc::new(list)))
    }
}

impl Value {
    /// Applies an operator in place, so that `xs += [item]` copies nothing.
    pub fn apply(
        &mut self,
        operator: Arithmetic,
        other: &Self,
        cancel: &CancelToken,
    ) -> Result<(), Fault> {
        use Arithmetic::{Add, Multiply};
        if let Some(point) = self.point_result(operator, other) {
            return self.set_if_finite(Self::Point(point), operator, other);
        }
        let result = match (&mut *self, operator, other) {
            (Self::Number(a), _, Self::Number(b)) => Self::Number(number_result(operator, *a, *b)),
            (Self::List(a), Add, Self::List(b)) => {
                return List::make_mut(a)?.extend(b.items().iter().cloned());
            }
            (Self::List(list), Multiply, Self::Number(_)) => list.repeated(other, cancel)?,
            (Self::Number(_), Multiply, Self::List(list)) => list.repeated(self, cancel)?,
            (_, Arithmetic::Bitwise(operator), _) => {
                return Err(bits::fault(self, operator, other));
            }
            (Self::Text(a), Add, _) => return other.write(Text::make_mut(a)?, cancel),
            (_, Add, Self::Text(b)) => {
                let mut joined = self.to_text(cancel)?;
                joined.push(b.as_str())?;
                Self::Text(Rc::new(joined))
            }
            _ => self.compound_result(operator, other, cancel)?,
        };
        self.set_if_finite(result, operator, other)
    }

    #[inline]
    fn set_if_finite(
        &mut self,
        result: Self,
        operator: Arithmetic,
        other: &Self,
    ) -> Result<(), Fault> {
        if !result.is_finite() {
            return Err(not_finite(self, operator, other));
        }
        *self = result;
        Ok(())
    }

    /// Applies an operator to 2D points and numbers, if that gives a point. It may not be finite.
    #[inline(always)]
    pub fn point_result(&self, operator: Arithmetic, other: &Self) -> Option<Point> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        Some(match (self, operator, other) {
            (Self::Point(a), Add, Self::Point(b)) => *a + *b,
            (Self::Point(a), Subtract, Self::Point(b)) => *a - *b,
            (Self::Point(a), Multiply, Self::Number(b)) => *a * *b,
            (Self::Number(a), Multiply, Self::Point(b)) => *b * *a,
            (Self::Point(a), Divide, Self::Number(b)) => *a / *b,
            _ => return None,
        })
    }

    /// Applies an operator to vectors, matrices and colours. It is out of line to keep other
    /// arithmetic quick.
    #[inline(never)]
    fn compound_result(
        &self,
        operator: Arithmetic,
        other: &Self,
        cancel: &CancelToken,
    ) -> Result<Self, Fault> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        let result = |a, b| number_result(operator, a, b);
        match (self, operator, other) {
            (Self::Vector(a), Add | Subtract, Self::Vector(b)) if a.value.size == b.value.size => {
                a.value.zip(b.value, result).value()
            }
            (Self::Vector(point), Multiply | Divide, Self::Number(factor))
            | (Self::Number(factor), Multiply, Self::Vector(point)) => {
                point.value.map(|it| result(it, *factor)).value()
            }
            (Self::Matrix(a), Multiply, Self::Matrix(b)) if a.value.size == b.value.size => {
                a.value.times(&b.value).value()
            }
            (Self::Matrix(a), Multiply, Self::Point(_) | Self::Vector(_)) => {
                a.value.times_point(other)
            }
            (Self::Matrix(a), Multiply, Self::List(points)) => a.value.times_each(points, cancel),
            (Self::Color(Some(color)), Multiply, Self::Number(factor))
            | (Self::Number(factor), Multiply, Self::Color(Some(color))) => {
                let [red, green, blue, alpha] = color.channels().map(f64::from);
                Ok(Self::color([red * factor, green * factor, blue * factor, alpha]))
            }
            _ => Err(type_mismatch(self, Operator::Arithmetic(operator), other)),
        }
    }

    pub fn is_finite(&self) -> bool {
        match *self {
            Self::Number(number) => number.is_finite(),
            Self::Point(Point { x, y }) => x.is_finite() && y.is_finite(),
            Self::Vector(ref point) => point.value.components().iter().all(|it| it.is_finite()),
            Self::Matrix(ref matrix) => matrix.value.rows().flatten().all(|cell| cell.is_finite()),
            _ => true,
        }
    }

    #[inline]
    pub fn negated(&self) -> Result<Self, Fault> {
        match *self {
            Self::Number(number) => Ok(Self::Number(-number)),
            Self::Point(point) => Ok(Self::Point(-point)),
            Self::Vector(ref point) => point.value.map(|it| -it).value(),
            _ => Err(Fault::new(
                format!("{} has no negative", self.kind()),
                format!("this negates {}", self.described()),
                self.hint_needs_number(
                    "`-` goes before a number or a point, and `not` before a condition",
                ),
            )),
        }
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        other: &Self,
        cancel: &CancelToken,
    ) -> Result<bool, Fault> {
        match (self, comparison, other) {
            (Self::Number(a), _, Self::Number(b)) => Ok(comparison.holds(a, b)),
            (Self::Text(a), _, Self::Text(b)) => Ok(comparison.holds(a.as_str(), b.as_str())),
            (_, Comparison::Equal, _) => self.equals(other, cancel),
            (_, Comparison::NotEqual, _) => Ok(!self.equals(other, cancel)?),
            _ => Err(type_mismatch(self, Operator::Compare(comparison), other)),
        }
    }

    /// Compares two small values of one type without a call, and returns `None` for any others.
    #[inline(always)]
    pub fn fast_eq(&self, other: &Self) -> Option<bool> {
        Some(match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Point(a), Self::Point(b)) => a == b,
            (Self::Color(a), Self::Color(b)) => a == b,
            (Self::Text(a), Self::Text(b)) if a.is_short() => {
                let (a, b) = (a.as_str().as_bytes(), b.as_str().as_bytes());
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
            }
            _ => return None,
        })
    }

    /// Compares two values deeply. Values of different types are unequal.
    pub fn equals(&self, other: &Self, cancel: &CancelToken) -> Result<bool, Fault> {
        if let Some(are_equal) = self.fast_eq(other) {
            return Ok(are_equal);
        }
        Ok(match (self, other) {
            (Self::Vector(a), Self::Vector(b)) => a.value == b.value,
            (Self::Matrix(a), Self::Matrix(b)) => a.value == b.value,
            (Self::Image(a), Self::Image(b)) => a.image == b.image,
            (Self::Paint(a), Self::Paint(b)) => a.paint == b.paint,
            (Self::Text(a), Self::Text(b)) => a.as_str() == b.as_str(),
            (Self::List(a), Self::List(b)) | (Self::Record(a), Self::Record(b))
                if Rc::ptr_eq(a, b) =>
            {
                true
            }
            (Self::Record(a), Self::Record(b)) if a.items().len() == b.items().len() => {
                for (index, (name, item)) in a.names().iter().zip(a.items()).enumerate() {
                    Fault::if_cancelled(cancel)?;
                    // The fields may be in another order.
                    match if b.names()[index] == *name { Some(index) } else { b.position_of(name) }
                    {
                        Some(index) if item.equals(&b.items()[index], cancel)? => {}
                        _ => return Ok(false),
                    }
                }
                true
            }
            (Self::List(a), Self::List(b)) if a.items().len() == b.items().len() => {
                for (a, b) in a.items().iter().zip(b.items()) {
                    // Lists that hold one list many times over are small, yet slow to walk.
                    Fault::if_cancelled(cancel)?;
                    if !a.equals(b, cancel)? {
                        return Ok(false);
                    }
                }
                true
            }
            _ => false,
        })
    }
}

fn operation_label(a: &Value, operator: Operator, b: &Value) -> String {
    format!("this is {} {} {}", a.quoted(), operator.symbol(), b.quoted())
}

#[cold]
fn type_mismatch(a: &Value, operator: Operator, b: &Value) -> Fault {
    let hint = match (a, operator, b) {
        (Value::Boolean(_), Operator::Compare(_), _) => "to test a range, write `0 < x and x < 10`",
        (_, Operator::Compare(_), _) => a.hint_needs_number(b.hint_needs_number(
            "only two numbers, or two strings, have an order; compare points by `.x` and `.y`",
        )),
        (Value::Matrix(_), Operator::Arithmetic(Arithmetic::Multiply), Value::Matrix(_)) => {
            "2D values make 3×3 matrices, and 3D ones 4×4, as in `rotation(30, \"z\")` and `scaling((2, 2, 2))`"
        }
        (Value::Matrix(_), ..) | (.., Value::Matrix(_)) => {
            "a matrix multiplies a matrix, a point or a list of points on its right, as in `m * p`; see also `scaling` and `inverse`"
        }
        (
            Value::List(_),
            Operator::Arithmetic(Arithmetic::Multiply),
            Value::List(_) | Value::Point(_) | Value::Vector(_),
        ) => "`matrix(rows)` makes a matrix of a list of rows, and a matrix multiplies points",
        (Value::Point(_), _, Value::Vector(_)) | (Value::Vector(_), _, Value::Point(_)) => {
            "give both the same number of coordinates, as in `(p.x, p.y)` or `(p.x, p.y, 0)`"
        }
        (Value::Vector(a), _, Value::Vector(b)) if a.value.size != b.value.size => {
            "give both the same number of coordinates: w is 1 for a position, and 0 for a direction"
        }
        (
            Value::Point(_) | Value::Vector(_),
            Operator::Arithmetic(Arithmetic::Multiply),
            Value::Point(_) | Value::Vector(_),
        ) => "the products of two points are `dot(a, b)` and `cross(a, b)`; `*` takes a number",
        (Value::Image(_), ..) | (.., Value::Image(_)) => {
            "`scale 2` enlarges the images drawn after it, and `pixel(image, P)` reads a colour"
        }
        (Value::Paint(_), ..) | (.., Value::Paint(_)) => {
            "to combine two paints, draw one over the other; for other colours, make a new one"
        }
        (Value::Record(_), ..) | (.., Value::Record(_)) => {
            "work with one of its fields, as in `r.speed`"
        }
        (Value::Boolean(_), Operator::Arithmetic(Arithmetic::Power), _) => {
            "`^` is the power; `a != b` tells whether two conditions differ"
        }
        (Value::Text(_), Operator::Arithmetic(Arithmetic::Multiply), Value::Number(_)) => {
            "`pad(\"\", 3, \"-\")` repeats a character; `number(s)` gives the number that a string spells"
        }
        (Value::List(_), ..) | (.., Value::List(_)) => {
            "`+` joins two lists: to add one item, write `xs += [item]`"
        }
        (Value::Point(_) | Value::Vector(_), ..) | (.., Value::Point(_) | Value::Vector(_)) => {
            "points add to and subtract from points, as in `p + (1, 0)`, and multiply or divide by numbers"
        }
        (Value::Color(None), ..) | (.., Value::Color(None)) => {
            "`pixel` gives `none` off the canvas or the image: test `c != none` first"
        }
        (Value::Color(_), ..) | (.., Value::Color(_)) => {
            "`c * 0.5` darkens a colour, and `lerp(a, b, 0.5)` mixes two"
        }
        (Value::Text(_), ..) | (.., Value::Text(_)) => {
            "`+` joins a string with any value; `number(s)` gives the number that a string spells"
        }
        _ => "`true` and `false` are not numbers: combine conditions with `and`, `or` and `not`",
    };
    let message = format!("`{}` does not work on {} and {}", operator.symbol(), a.kind(), b.kind());
    Fault::new(message, operation_label(a, operator, b), hint)
}

#[cold]
fn not_finite(a: &Value, operator: Arithmetic, b: &Value) -> Fault {
    let label = operation_label(a, Operator::Arithmetic(operator), b);
    match (a, operator, b) {
        (_, Arithmetic::Bitwise(operator), _) => bits::fault(a, operator, b),
        (_, Arithmetic::Divide | Arithmetic::Remainder, Value::Number(0.0))
        | (Value::Number(0.0), Arithmetic::Power, _) => {
            Fault::new("division by zero", label, "handle that case first, with an `if`")
        }
        (Value::Number(..0.0), Arithmetic::Power, Value::Number(power)) if power.fract() != 0.0 => {
            Fault::new("a negative number has no fractional power", label, "take `abs` of it first")
        }
        _ => Fault::too_large(label),
    }
}
