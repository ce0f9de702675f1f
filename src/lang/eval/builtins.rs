//! The built-in functions whose results depend only on their values.

use super::argument;
use super::fault::Fault;
use super::value::Value;
use crate::base::color::Color;
use crate::base::geometry::{Point, atan2_degrees, sin_cos_degrees};
use crate::lang::vocabulary::{Builtin, Choice, Function, clauses};
use crate::raster::Observer;
use crate::raster::clipping::{self, Bounds};
use crate::raster::inside::inside;
use crate::render::shape::FillRule;

impl Builtin {
    /// Whether a call shows its working in a trace.
    pub(super) fn is_traced(self) -> bool {
        matches!(
            self,
            Self::Inside | Self::CohenSutherland | Self::LiangBarsky | Self::SutherlandHodgman
        )
    }

    /// Whether a call with known values can be worked out before the script runs.
    pub(super) fn is_foldable(self) -> bool {
        !self.is_traced() && !matches!(self, Self::Random | Self::Pixel | Self::Pop)
    }
}

/// A call whose number of values is right.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub function: &'static Function,
    pub values: &'a [Value],
}

impl Call<'_> {
    /// `random`, `pixel` and `pop` need the running script, so they are the machine's to do.
    pub fn evaluate(self, observer: Option<&mut dyn Observer>) -> Result<Value, Fault> {
        let number = |index| self.number(index);
        let result = match self.function.builtin {
            Builtin::Floor => self.rounded(libm::floor)?,
            Builtin::Ceil => self.rounded(libm::ceil)?,
            Builtin::Round => self.rounded(round)?,
            Builtin::Lerp => self.lerp()?,
            Builtin::Polar => Value::Point(Point::polar(number(0)?, number(1)?)),
            Builtin::Rgb => color([number(0)?, number(1)?, number(2)?, 255.0]),
            Builtin::Rgba => color([number(0)?, number(1)?, number(2)?, number(3)? * 255.0]),
            Builtin::Hsl => hsl(number(0)?, number(1)? / 100.0, number(2)? / 100.0),
            builtin if builtin.is_traced() => self.geometry(observer)?,
            _ => Value::Number(self.numeric()?),
        };
        self.finite(result)
    }

    #[inline]
    pub fn finite(self, result: Value) -> Result<Value, Fault> {
        if result.is_finite() {
            return Ok(result);
        }
        Err(self.not_finite())
    }

    #[cold]
    fn not_finite(self) -> Fault {
        self.fault(match self.function.builtin {
            Builtin::Sqrt => "a negative number has no square root",
            Builtin::Ln => "only a number above 0 has a logarithm",
            Builtin::Asin | Builtin::Acos => {
                "sines and cosines lie from -1 to 1; `clamp` holds a value there"
            }
            Builtin::Tan => "the tangent of a right angle is infinite",
            _ => "the result is too large: numbers reach about 1e308",
        })
    }

    fn fault(self, hint: &str) -> Fault {
        let (name, values) = (self.function.name, self.values.iter().take(6).map(Value::quoted));
        let label = format!("this is {name}({})", values.collect::<Vec<_>>().join(", "));
        Fault::new(format!("`{name}` has no result for this"), label, hint)
    }

    #[cold]
    fn wrong(self, wanted: &str, found: &Value) -> Fault {
        let message = format!("`{}` needs {wanted} here", self.function.name);
        Fault::new(message, format!("it was given {}", found.described()), self.function.usage())
    }

    #[inline]
    pub fn number(self, index: usize) -> Result<f64, Fault> {
        match self.values[index] {
            Value::Number(number) => Ok(number),
            ref other => Err(self.wrong("a number", other)),
        }
    }

    pub fn point(self, index: usize) -> Result<Point, Fault> {
        match self.values[index] {
            Value::Point(point) => Ok(point),
            ref other => Err(self.wrong("a point", other)),
        }
    }

    fn numeric(self) -> Result<f64, Fault> {
        Ok(match self.function.builtin {
            Builtin::Min => self.extreme(f64::min)?,
            Builtin::Max => self.extreme(f64::max)?,
            Builtin::Distance => (self.point(1)? - self.point(0)?).length(),
            Builtin::Len => match &self.values[0] {
                Value::List(list) => list.items().len() as f64,
                Value::Text(text) => text.as_str().chars().count() as f64,
                other => return Err(self.wrong("a list or a string", other)),
            },
            Builtin::Atan2 => atan2_degrees(self.number(0)?, self.number(1)?),
            Builtin::Clamp => match (self.number(0)?, self.number(1)?, self.number(2)?) {
                (x, low, high) if low <= high => x.clamp(low, high),
                _ => {
                    return Err(
                        self.fault("in `clamp(x, low, high)`, `low` must not exceed `high`")
                    );
                }
            },
            builtin => of_one_number(builtin, self.number(0)?),
        })
    }

    fn extreme(self, pick: fn(f64, f64) -> f64) -> Result<f64, Fault> {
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

    fn rounded(self, round: fn(f64) -> f64) -> Result<Value, Fault> {
        match self.values[0] {
            Value::Number(number) => Ok(Value::Number(round(number))),
            Value::Point(point) => Ok(Value::Point(Point::new(round(point.x), round(point.y)))),
            ref other => Err(self.wrong("a number or a point", other)),
        }
    }

    fn lerp(self) -> Result<Value, Fault> {
        let t = self.number(2)?;
        let mix = |a: f64, b: f64| if t == 1.0 { b } else { a + (b - a) * t };
        Ok(match (&self.values[0], &self.values[1]) {
            (Value::Number(a), Value::Number(b)) => Value::Number(mix(*a, *b)),
            (Value::Point(a), Value::Point(b)) => {
                Value::Point(Point::new(mix(a.x, b.x), mix(a.y, b.y)))
            }
            (Value::Color(Some(a)), Value::Color(Some(b))) => {
                color(std::array::from_fn(|i| mix(a.channels()[i].into(), b.channels()[i].into())))
            }
            _ => {
                return Err(self.fault(
                    "it goes between two numbers, two points, or two colours other than `none`",
                ));
            }
        })
    }

    fn geometry(self, observer: Option<&mut dyn Observer>) -> Result<Value, Fault> {
        let point = |index| argument::within_reach(self.point(index)?);
        let polygon =
            |index: usize| argument::points("a polygon, as a list of points,", &self.values[index]);
        let points = match self.function.builtin {
            Builtin::Inside => {
                let rule = self
                    .values
                    .get(2)
                    .map(|rule| argument::choice(&clauses::RULE, rule))
                    .transpose()?;
                let rule =
                    if let Some(Choice::Rule(rule)) = rule { rule } else { FillRule::default() };
                return Ok(Value::Boolean(inside(point(0)?, &polygon(1)?, rule, observer)));
            }
            Builtin::SutherlandHodgman => clipping::sutherland_hodgman(
                polygon(0)?,
                Bounds::between(point(1)?, point(2)?),
                observer,
            ),
            builtin => {
                let clip = if builtin == Builtin::LiangBarsky {
                    clipping::liang_barsky
                } else {
                    clipping::cohen_sutherland
                };
                let ends =
                    clip(point(0)?, point(1)?, Bounds::between(point(2)?, point(3)?), observer);
                ends.map(Vec::from).unwrap_or_default()
            }
        };
        Value::list(points.into_iter().map(Value::Point))
    }
}

fn of_one_number(builtin: Builtin, x: f64) -> f64 {
    // Such as asin(0.5): a whole angle whose sine is exactly x is the answer.
    let exact = |angle: f64, value_of: fn((f64, f64)) -> f64| {
        if value_of(sin_cos_degrees(round(angle))) == x { round(angle) } else { angle }
    };
    match builtin {
        Builtin::Sin => sin_cos_degrees(x).0,
        Builtin::Cos => sin_cos_degrees(x).1,
        Builtin::Tan => {
            let (sin, cos) = sin_cos_degrees(x);
            sin / cos
        }
        Builtin::Asin => exact(libm::asin(x).to_degrees(), |(sin, _)| sin),
        Builtin::Acos => exact(libm::acos(x).to_degrees(), |(_, cos)| cos),
        Builtin::Degrees => x.to_degrees(),
        Builtin::Sqrt => x.sqrt(),
        Builtin::Abs => x.abs(),
        Builtin::Sign => f64::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
        Builtin::Exp => libm::exp(x),
        Builtin::Ln => libm::log(x),
        _ => unreachable!("{builtin:?} does not take one number"),
    }
}

/// ⌊x + ½⌋, without the error that adding can bring.
fn round(x: f64) -> f64 {
    let floor = libm::floor(x);
    if x - floor >= 0.5 { floor + 1.0 } else { floor }
}

fn color(channels: [f64; 4]) -> Value {
    // The cast holds each channel to 0..=255.
    let [red, green, blue, alpha] = channels.map(|channel| (channel + 0.5) as u8);
    Value::Color(Some(Color::rgba(red, green, blue, alpha)))
}

fn hsl(hue: f64, saturation: f64, lightness: f64) -> Value {
    let (saturation, lightness) = (saturation.clamp(0.0, 1.0), lightness.clamp(0.0, 1.0));
    let chroma = 2.0 * saturation * lightness.min(1.0 - lightness);
    // A channel is full within 60° of its own hue, and fades to nothing over the next 60°.
    let channel = |own_hue: f64| {
        let away = ((hue % 360.0 - own_hue + 900.0) % 360.0 - 180.0).abs();
        255.0 * (lightness + chroma * (((120.0 - away) / 60.0).clamp(0.0, 1.0) - 0.5))
    };
    color([channel(0.0), channel(120.0), channel(240.0), 255.0])
}
