//! The built-in functions. Those that need the running script are in `Machine::builtin`.

mod geometry;
mod images;
mod lists;
mod paints;
mod strings;
mod vectors;

use super::fault::Fault;
use super::value::{Matrix, Value, round_to_integer};
use crate::base::cancel::CancelToken;
use crate::base::geometry::{Point, atan2_degrees, sin_cos_degrees};
use crate::lang::input::Key;
use crate::lang::syntax::ast::{Arithmetic, Bitwise};
use crate::lang::vocabulary::{Builtin, Function};
use crate::raster::{Observer, clipping};

/// What a built-in function depends on, which decides whether the compiler may evaluate it.
#[derive(PartialEq)]
enum Kind {
    Pure,
    /// Pure, but its result can be far larger than its arguments.
    LargeResult,
    /// Pure, and reports its steps to a trace.
    Traced,
    /// Needs the running script.
    Stateful,
}

impl Builtin {
    #[deny(clippy::wildcard_enum_match_arm)]
    fn kind(self) -> Kind {
        use Builtin::*;
        match self {
            Sin | Cos | Tan | Asin | Acos | Atan2 | Degrees | Sqrt | Abs | Sign | Floor | Ceil
            | Round | Min | Max | Clamp | Exp | Ln | Lerp | Distance | Polar | Len | Rgb | Rgba
            | Hsl | Int | Xor | Sort | Reverse | Sum | Slice | Fixed | Number => Kind::Pure,
            Dot | Cross | Length | Normalize | Matrix | Inverse | Transpose | Translation
            | Scaling | Rotation | Perspective => Kind::Pure,
            Gradient | Radial | Pattern | Hatch => Kind::Pure,
            Replace | Split | Pad | Sprite => Kind::LargeResult,
            Inside | CohenSutherland | MidpointSubdivision | LiangBarsky | CyrusBeck
            | SutherlandHodgman | BezierAt | BSplineAt => Kind::Traced,
            Random | Pixel | Measure | Pop | Load | Read | Held | Pressed => Kind::Stateful,
        }
    }

    pub(super) fn is_traced(self) -> bool {
        self.kind() == Kind::Traced
    }

    /// Returns the implementation of a function from one or two numbers to a number. A unary one
    /// ignores its second argument. A result that is not finite means an error.
    pub(super) fn scalar_fn(self) -> Option<fn(f64, f64) -> f64> {
        Some(match self {
            Self::Sin => |x, _| sin_cos_degrees(x).0,
            Self::Cos => |x, _| sin_cos_degrees(x).1,
            Self::Atan2 => atan2_degrees,
            Self::Sqrt => |x, _| x.sqrt(),
            Self::Abs => |x, _| x.abs(),
            Self::Sign => |x, _| (i8::from(x > 0.0) - i8::from(x < 0.0)).into(),
            Self::Exp => |x, _| libm::exp(x),
            Self::Ln => |x, _| libm::log(x),
            Self::Floor => |x, _| floor(x),
            Self::Ceil => |x, _| -floor(-x),
            Self::Round => |x, _| round(x),
            // Adding 0 turns −0 into 0.
            Self::Int => |x, _| floor(x.abs()).copysign(x) + 0.0,
            Self::Min => f64::min,
            Self::Max => f64::max,
            _ => return None,
        })
    }

    /// Returns whether a call with constant arguments can be evaluated at compile time.
    pub(super) fn is_foldable(self) -> bool {
        self.kind() == Kind::Pure
    }

    /// Returns whether a call with constant arguments is only checked, and not evaluated, since an
    /// editor compiles at every keystroke.
    pub(super) fn has_large_result(self) -> bool {
        self.kind() == Kind::LargeResult
    }
}

/// A call of a built-in function, with the right number of arguments.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub function: &'static Function,
    pub values: &'a [Value],
    pub cancel: &'a CancelToken,
}

impl Call<'_> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn evaluate(self, observer: Option<&mut dyn Observer>) -> Result<Value, Fault> {
        use Value::Number;
        let number = |index| self.number(index);
        let scalar_fn = self.function.builtin.scalar_fn().unwrap_or(|_, _| f64::NAN);
        let scalar_result =
            || Ok::<_, Fault>(scalar_fn(number(0)?, number(self.values.len() - 1)?));
        let result = match self.function.builtin {
            Builtin::Sin
            | Builtin::Cos
            | Builtin::Atan2
            | Builtin::Abs
            | Builtin::Sign
            | Builtin::Exp => Number(scalar_result()?),
            Builtin::Tan => {
                let (sin, cos) = sin_cos_degrees(number(0)?);
                self.finite_or(sin / cos, "the tangent of a right angle is infinite")?
            }
            Builtin::Asin => self.inverse_trigonometric(libm::asin, |(sin, _)| sin)?,
            Builtin::Acos => self.inverse_trigonometric(libm::acos, |(_, cos)| cos)?,
            Builtin::Degrees => Number(number(0)?.to_degrees()),
            Builtin::Sqrt => {
                self.finite_or(scalar_result()?, "a negative number has no square root")?
            }
            Builtin::Ln => {
                self.finite_or(scalar_result()?, "only a number above 0 has a logarithm")?
            }
            Builtin::Floor | Builtin::Ceil | Builtin::Round | Builtin::Int => {
                self.rounded(|x| scalar_fn(x, x))?
            }
            Builtin::Sort => self.sort()?,
            Builtin::Reverse => self.reverse()?,
            Builtin::Sum => self.sum()?,
            Builtin::Slice if matches!(self.values[0], Value::Image(_)) => self.slice_of_image()?,
            Builtin::Slice => self.slice()?,
            Builtin::Replace => self.replace()?,
            Builtin::Split => self.split()?,
            Builtin::Number => Number(self.parse_number()?),
            Builtin::Fixed => self.fixed()?,
            Builtin::Pad => self.pad()?,
            Builtin::Xor => {
                let mut bits = self.values[0].clone();
                bits.apply(Arithmetic::Bitwise(Bitwise::Xor), &self.values[1], self.cancel)?;
                bits
            }
            Builtin::Min | Builtin::Max => Number(self.min_or_max(scalar_fn)?),
            Builtin::Clamp => Number(self.clamp()?),
            Builtin::Lerp => self.lerp()?,
            Builtin::Distance => {
                Number(self.vectors().map(|(a, b)| a.zip(b, |a, b| b - a))?.length())
            }
            Builtin::Dot => Number(self.vectors().map(|(a, b)| a.dot(b))?),
            Builtin::Cross => self.cross()?,
            Builtin::Length => Number(self.length()?),
            Builtin::Normalize => self.direction(0)?.value()?,
            Builtin::Matrix => Matrix::of(&self.values[0])?.value()?,
            Builtin::Inverse => self.inverse()?.value()?,
            Builtin::Transpose => self.matrix()?.transposed().value()?,
            Builtin::Translation => Matrix::translation(self.cartesian(0)?).value()?,
            Builtin::Scaling => self.scaling()?.value()?,
            Builtin::Rotation => self.rotation()?.value()?,
            Builtin::Perspective => self.perspective()?.value()?,
            Builtin::Polar => Value::Point(Point::polar(number(0)?, number(1)?)),
            Builtin::Len => Number(self.len()? as f64),
            Builtin::Rgb => Value::color([number(0)?, number(1)?, number(2)?, 255.0]),
            Builtin::Rgba if self.values.len() == 2 => self.with_opacity()?,
            Builtin::Rgba => Value::color([number(0)?, number(1)?, number(2)?, number(3)? * 255.0]),
            Builtin::Hsl => hsl(number(0)?, number(1)? / 100.0, number(2)? / 100.0),
            Builtin::Gradient => self.gradient()?,
            Builtin::Radial => self.radial()?,
            Builtin::Pattern => self.pattern()?,
            Builtin::Hatch => self.hatch()?,
            Builtin::Sprite => self.sprite()?,
            Builtin::Inside => self.inside(observer)?,
            Builtin::CohenSutherland => {
                self.clip_to_rectangle(clipping::cohen_sutherland, observer)?
            }
            Builtin::MidpointSubdivision => {
                self.clip_to_rectangle(clipping::midpoint_subdivision, observer)?
            }
            Builtin::LiangBarsky => self.clip_to_rectangle(clipping::liang_barsky, observer)?,
            Builtin::CyrusBeck => self.cyrus_beck(observer)?,
            Builtin::SutherlandHodgman => self.sutherland_hodgman(observer)?,
            Builtin::BezierAt => self.bezier_at(observer)?,
            Builtin::BSplineAt => self.bspline_at(observer)?,
            Builtin::Random
            | Builtin::Pixel
            | Builtin::Measure
            | Builtin::Pop
            | Builtin::Load
            | Builtin::Read
            | Builtin::Held
            | Builtin::Pressed => {
                unreachable!("`Machine::builtin` evaluates the stateful functions")
            }
        };
        self.finite(result)
    }

    #[inline]
    pub fn finite(self, result: Value) -> Result<Value, Fault> {
        if result.is_finite() {
            return Ok(result);
        }
        Err(self.fault("the result is too large: numbers reach about 1e308"))
    }

    /// Returns `result` if it is finite, and otherwise a domain error with `hint`.
    fn finite_or(self, result: f64, hint: &str) -> Result<Value, Fault> {
        if result.is_finite() { Ok(Value::Number(result)) } else { Err(self.fault(hint)) }
    }

    #[cold]
    fn fault(self, hint: &str) -> Fault {
        Fault::new(format!("`{}` has no result for this", self.function.name), self.label(), hint)
    }

    fn label(self) -> String {
        let values: Vec<_> = self.values.iter().take(6).map(Value::quoted_exactly).collect();
        format!("this is {}({})", self.function.name, values.join(", "))
    }

    #[cold]
    fn type_error(self, wanted: &str, found: &Value) -> Fault {
        let message = format!("`{}` needs {wanted} here", self.function.name);
        let usage = self.function.usage();
        let hint = if wanted.contains("number") { found.hint_needs_number(&usage) } else { &usage };
        Fault::new(message, format!("it was given {}", found.described()), hint)
    }

    #[inline]
    pub fn number(self, index: usize) -> Result<f64, Fault> {
        match self.values[index] {
            Value::Number(number) => Ok(number),
            ref other => Err(self.type_error("a number", other)),
        }
    }

    pub fn point(self, index: usize) -> Result<Point, Fault> {
        match self.values[index] {
            Value::Point(point) => Ok(point),
            ref other @ Value::Vector(ref point) => {
                Err(self.type_error("a 2D point", other).with_hint(point.value.hint_needs_2d()))
            }
            ref other => Err(self.type_error("a point", other)),
        }
    }

    /// Returns the key that the argument of `held` or `pressed` names.
    pub fn key(self) -> Result<Key, Fault> {
        match &self.values[0] {
            Value::Text(name) => Key::parse(name.as_str()),
            other => Err(self.type_error("a key's name in quotes", other)),
        }
    }

    /// Returns an argument that counts things. It saturates where it would be past any limit.
    fn count(self, index: usize, hint: &str) -> Result<usize, Fault> {
        match self.number(index)? {
            count @ 0.0.. if count.fract() == 0.0 => Ok(count as usize),
            _ => Err(self.fault(hint)),
        }
    }

    fn with_opacity(self) -> Result<Value, Fault> {
        let Value::Color(Some(color)) = self.values[0] else {
            return Err(
                self.fault("it takes a colour other than `none` and an opacity, or four numbers")
            );
        };
        let [red, green, blue, _] = color.channels().map(f64::from);
        Ok(Value::color([red, green, blue, self.number(1)? * 255.0]))
    }

    /// Applies `asin` or `acos`, in degrees. `ratio` picks the sine or cosine that undoes it.
    fn inverse_trigonometric(
        self,
        radians: fn(f64) -> f64,
        ratio: fn((f64, f64)) -> f64,
    ) -> Result<Value, Fault> {
        let x = self.number(0)?;
        let angle = radians(x).to_degrees();
        // Prefer an integer angle that maps back to exactly x, so that asin(0.5) is exactly 30.
        let angle = if ratio(sin_cos_degrees(round(angle))) == x { round(angle) } else { angle };
        self.finite_or(angle, "sines and cosines lie from -1 to 1; `clamp` holds a value there")
    }

    fn len(self) -> Result<usize, Fault> {
        self.values[0].len().ok_or_else(|| match &self.values[0] {
            point @ (Value::Point(_) | Value::Vector(_)) => {
                self.type_error("a list or a string", point).with_hint("`length` measures a vector")
            }
            other => self.type_error("a list or a string", other),
        })
    }

    fn clamp(self) -> Result<f64, Fault> {
        match (self.number(0)?, self.number(1)?, self.number(2)?) {
            (x, low, high) if low <= high => Ok(x.clamp(low, high)),
            _ => Err(self.fault("in `clamp(x, low, high)`, `low` must not exceed `high`")),
        }
    }

    fn min_or_max(self, pick: fn(f64, f64) -> f64) -> Result<f64, Fault> {
        let values = match self.values {
            [Value::List(list)] if list.items().is_empty() => {
                return Err(self.fault("the list is empty"));
            }
            [Value::List(list)] => list.items(),
            several => several,
        };
        let all = Self { values, ..self };
        (1..values.len()).try_fold(all.number(0)?, |best, index| Ok(pick(best, all.number(index)?)))
    }

    fn rounded(self, round: impl Fn(f64) -> f64) -> Result<Value, Fault> {
        match self.values[0] {
            Value::Number(number) => Ok(Value::Number(round(number))),
            ref other => {
                let point =
                    other.vector().ok_or_else(|| self.type_error("a number or a point", other))?;
                point.map(round).value()
            }
        }
    }

    fn lerp(self) -> Result<Value, Fault> {
        let t = self.number(2)?;
        let mix = |a: f64, b: f64| if t == 1.0 { b } else { a + (b - a) * t };
        Ok(match (&self.values[0], &self.values[1]) {
            (Value::Number(a), Value::Number(b)) => Value::Number(mix(*a, *b)),
            (Value::Point(_) | Value::Vector(_), Value::Point(_) | Value::Vector(_)) => {
                self.vectors().and_then(|(a, b)| a.zip(b, mix).value())?
            }
            (Value::Color(Some(a)), Value::Color(Some(b))) => {
                let (a, b) = (a.channels().map(f64::from), b.channels().map(f64::from));
                let alpha = mix(a[3], b[3]);
                // Premultiplied, as in CSS: each colour is weighted by its alpha.
                let channel = |i: usize| {
                    if a[3] != b[3] && alpha > 0.0 {
                        mix(a[i] * a[3], b[i] * b[3]) / alpha
                    } else {
                        mix(a[i], b[i])
                    }
                };
                Value::color([channel(0), channel(1), channel(2), alpha])
            }
            _ => {
                return Err(self.fault(
                    "it goes between two numbers, two points, or two colours other than `none`",
                ));
            }
        })
    }
}

/// Returns the same as `libm::floor`, more quickly.
#[inline(always)]
fn floor(x: f64) -> f64 {
    if x.abs() >= 1e15 {
        return libm::floor(x);
    }
    let nearest = round_to_integer(x);
    (nearest - f64::from(u8::from(nearest > x))).copysign(x)
}

/// Returns ⌊x + ½⌋, without the rounding error of computing x + ½.
fn round(x: f64) -> f64 {
    let floor = floor(x);
    if x - floor >= 0.5 { floor + 1.0 } else { floor }
}

fn hsl(hue: f64, saturation: f64, lightness: f64) -> Value {
    let (saturation, lightness) = (saturation.clamp(0.0, 1.0), lightness.clamp(0.0, 1.0));
    let chroma = 2.0 * saturation * lightness.min(1.0 - lightness);
    // A channel is full within 60° of its own hue, and fades to nothing over the next 60°.
    let channel = |own_hue: f64| {
        // 900 is 180 plus two turns, which keep the dividend positive.
        let hue_distance = ((hue % 360.0 - own_hue + 900.0) % 360.0 - 180.0).abs();
        255.0 * (lightness + chroma * (((120.0 - hue_distance) / 60.0).clamp(0.0, 1.0) - 0.5))
    };
    Value::color([channel(0.0), channel(120.0), channel(240.0), 255.0])
}

#[cfg(test)]
mod tests {
    use crate::lang::vocabulary::FUNCTIONS;
    use crate::{RenderOptions, Script, Source};

    /// The call is in a `let`, since the compiler also evaluates those by a route of its own.
    #[test]
    fn every_builtin_returns_a_result_or_an_error_with_a_hint() {
        let samples = [
            "3",
            "-1.5",
            "1e300",
            "(1, 2)",
            "(1, 2, 3)",
            "(1, 2, 3, 4)",
            "red",
            "\"a\"",
            "[]",
            "[(1, 2)]",
            "(x: 1)",
        ];
        for (function, count) in FUNCTIONS.iter().flat_map(|it| (1..=4).map(move |n| (it, n))) {
            for (first, rest) in samples.iter().flat_map(|a| samples.map(|b| (a, b))) {
                if !function.takes(count) {
                    break;
                }
                let rest = format!(", {rest}").repeat(count - 1);
                let text = format!("canvas 1, 1; let v = {}({first}{rest})", function.name);
                let rendered = Script::compile(Source::new("", &text))
                    .and_then(|script| script.render(&RenderOptions::default(), |_| {}));
                if let Err(report) = rendered {
                    assert!(report.diagnostics().iter().all(|it| it.hint().is_some()), "{text}");
                }
            }
        }
    }
}
