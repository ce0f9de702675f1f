//! Checks a value against a statement's parameter, and converts it to a typed `Argument`.

use std::sync::Arc;

use super::path_data;
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::limits;
use crate::base::number::Number;
use crate::lang::diagnostic::brief;
use crate::lang::fault::Fault;
use crate::lang::value::Value;
use crate::lang::vocabulary::{self, Choice, PALETTE, Parameter, Role};
use crate::render::contour::Contour;
use crate::render::shape::{ColorSource, Connectivity, Dash, Image, Paint, Radius};
use crate::render::typeface::Typeface;

pub(in crate::lang) const HINT_MAKE_IMAGE: &str =
    "make one with `load(\"logo.png\")`, or `sprite([\".#.\", \"###\"], \"#\", red)`";

/// A checked and typed argument or clause of a statement.
#[derive(Clone, Debug)]
pub(in crate::lang) enum Argument {
    Point(Point),
    Points(Box<[Point]>),
    Number(f64),
    Text(Box<str>),
    Path(Arc<[Contour]>),
    Typeface(Arc<Typeface>),
    Image(Arc<Image>),
    Color(Option<ColorSource>),
    Fill(Option<ColorSource>),
    Background(Color),
    Boundary(Color),
    Radius(Radius),
    From(f64),
    To(f64),
    Step(f64),
    Depth(u32),
    Degree(usize),
    Connect(Connectivity),
    Tolerance(u8),
    Width(f64),
    Size(f64),
    Dash(Dash),
    Choice(Choice),
    Around(Point),
    Fps(f64),
}

pub(in crate::lang) fn convert(
    parameter: &Parameter,
    value: &Value,
    cancel: &CancelToken,
) -> Result<Argument, Fault> {
    let check = Checker { parameter, value };
    Ok(match parameter.role {
        Role::Point => Argument::Point(check.point()?),
        Role::Points => Argument::Points(match value {
            Value::Point(_) | Value::Vector(_) => [check.point()?].into(),
            _ => points("a point or a list of points", value)?.into(),
        }),
        Role::Text => Argument::Text(value.to_text(cancel)?.as_str().into()),
        Role::Path => match value {
            Value::Text(data) => Argument::Path(path_data::parse(data.as_str())?),
            Value::Point(_) | Value::List(_) => {
                return Err(check.must_be("a string").with_hint(
                    "write it as in `path \"M 10 10 L 90 40\"`; `polyline` joins a list of points",
                ));
            }
            _ => return Err(check.must_be("a string")),
        },
        Role::FontFile => unreachable!("the machine reads files"),
        Role::Number => Argument::Number(check.number()?),
        Role::CanvasSide => {
            Argument::Number(check.whole(1, limits::PICTURE_SIDE, "pixels a side")?.into())
        }
        Role::FrameCount => Argument::Number(check.whole(1, limits::FRAMES, "frames")?.into()),
        Role::Scale => Argument::Point(match *value {
            Value::Number(factor) => Point::new(factor, factor),
            Value::Point(factors) => factors,
            _ => return Err(check.must_be("a number, or a pair such as `(2, 1)`")),
        }),
        Role::Matrix => Argument::Points(check.affine_columns()?.into()),
        Role::Image => Argument::Image(check.image()?),
        Role::Color => Argument::Color(check.color_source()?),
        Role::Fill => Argument::Fill(check.color_source()?),
        Role::CornerFill => Argument::Fill(match value {
            Value::List(list) => Some(corner_colors(list.items())?),
            _ => check.color_source()?,
        }),
        Role::Background => Argument::Background(check.color()?.unwrap_or(Color::TRANSPARENT)),
        Role::Boundary => Argument::Boundary(
            check.color()?.ok_or_else(|| check.must_be("a colour that a pixel can have"))?,
        ),
        Role::CornerRadius => Argument::Radius(Radius::Circle(check.length(check.number()?)?)),
        Role::Radius | Role::Radii | Role::RadiusOrRadii => Argument::Radius(check.radius()?),
        Role::From => Argument::From(check.number()?),
        Role::To => Argument::To(check.number()?),
        Role::Step => Argument::Step(check.positive()?),
        Role::Depth { limit } => {
            Argument::Depth(check.whole(0, limit, "levels for this fractal")?)
        }
        Role::Degree => Argument::Degree(check.whole(1, u32::MAX, "for a degree")? as usize),
        Role::Connect => Argument::Connect(match value {
            Value::Number(4.0) => Connectivity::Four,
            Value::Number(8.0) => Connectivity::Eight,
            _ => return Err(check.must_be("4 or 8")),
        }),
        Role::Tolerance => match check.number()? {
            tolerance @ 0.0..=255.0 => Argument::Tolerance(tolerance as u8),
            _ => return Err(check.must_be("from 0 to 255")),
        },
        Role::Width => Argument::Width(check.positive()?),
        Role::Size => Argument::Size(check.positive()?),
        Role::Dash if matches!(value, Value::List(_)) => Argument::Dash(check.dash_pattern()?),
        Role::Dash | Role::Choice => Argument::Choice(choice(parameter, value)?),
        Role::Around => Argument::Around(check.point()?),
        Role::Fps => match check.number()? {
            fps @ 0.01..=1000.0 => Argument::Fps(fps),
            _ => return Err(check.must_be("from 0.01 to 1000")),
        },
    })
}

/// Checks that a point's coordinates are within `limits::MAGNITUDE`.
#[inline]
pub(in crate::lang) fn check_in_range(point: Point) -> Result<Point, Fault> {
    if point.is_in_range() { Ok(point) } else { Err(Fault::out_of_range("a coordinate", point)) }
}

pub(in crate::lang) fn points(wanted: &str, value: &Value) -> Result<Vec<Point>, Fault> {
    let hint = "a list of points is written `[(0, 0), (9, 0), (0, 9)]`";
    let Value::List(list) = value else {
        return Err(Fault::new(
            format!("{wanted} is needed here"),
            format!("found {}", value.described()),
            hint,
        ));
    };
    let point = |(index, item): (usize, &Value)| match *item {
        Value::Point(point) => check_in_range(point),
        Value::Vector(ref point) => Err(Fault::new(
            "this list must hold only 2D points",
            format!("item {index} is {}", item.described()),
            point.value.hint_needs_2d(),
        )),
        _ => Err(Fault::new(
            "this list must hold only points",
            format!("item {index} is {}", item.described()),
            hint,
        )),
    };
    list.items().iter().enumerate().map(point).collect()
}

/// Checks that a list's item is a colour. `none` counts as `transparent`.
pub(in crate::lang) fn color_in_list((index, item): (usize, &Value)) -> Result<Color, Fault> {
    match *item {
        Value::Color(color) => Ok(color.unwrap_or(Color::TRANSPARENT)),
        _ => Err(Fault::new(
            "this list must hold only colours",
            format!("item {index} is {}", item.described()),
            "a list of colours is written `[red, #f80, rgb(0, 0, 255)]`",
        )),
    }
}

fn corner_colors(items: &[Value]) -> Result<ColorSource, Fault> {
    let [a, b, c] = items else {
        return Err(Fault::new(
            "a triangle needs a colour for each of its 3 corners",
            format!("this has {}", items.len()),
            "write it as in `fill [red, lime, blue]`",
        ));
    };
    let colors = [color_in_list((0, a))?, color_in_list((1, b))?, color_in_list((2, c))?];
    Ok(ColorSource::Paint(Arc::new(Paint::Gouraud(colors))))
}

pub(in crate::lang) fn choice(parameter: &Parameter, value: &Value) -> Result<Choice, Fault> {
    let typed = match value {
        Value::Text(text) => text.as_str(),
        _ => {
            return Err(Checker { parameter, value }
                .must_be("one of its choices")
                .with_hint(choices_hint(parameter, "")));
        }
    };
    parameter.choice(typed).ok_or_else(|| unknown_choice(parameter, typed))
}

pub(in crate::lang) fn unknown_choice(parameter: &Parameter, typed: &str) -> Fault {
    let message = format!("this `{}` has no choice `{}`", parameter.name, brief(typed));
    Fault::new(message, "unknown choice", choices_hint(parameter, typed))
}

fn choices_hint(parameter: &Parameter, typed: &str) -> String {
    let suggestion = vocabulary::closest(typed, parameter.choice_names());
    let guess =
        suggestion.map(|suggestion| format!("did you mean `{suggestion}`? ")).unwrap_or_default();
    let or_list = match parameter.name {
        "dash" => ", or a list of lengths such as `[6, 2]`",
        "font" => ", or a file of your own, as in `font file(\"name.ttf\")`",
        _ => "",
    };
    let the = if guess.is_empty() { "the" } else { "The" };
    format!(
        "{guess}{the} choices are {}{or_list}",
        vocabulary::list_of(parameter.choice_names(), "and")
    )
}

/// A value with the parameter that it was given for, which errors name.
struct Checker<'a> {
    parameter: &'a Parameter,
    value: &'a Value,
}

impl Checker<'_> {
    fn is_clause(&self) -> bool {
        !self.parameter.name.contains(' ')
    }

    fn subject(&self) -> String {
        if self.is_clause() {
            format!("`{}`", self.parameter.name)
        } else {
            self.parameter.name.to_owned()
        }
    }

    #[cold]
    fn must_be(&self, wanted: &str) -> Fault {
        let Parameter { name, sample, .. } = self.parameter;
        let example =
            if self.is_clause() { format!("{name} {sample}") } else { (*sample).to_owned() };
        let hint = format!("write it as in `{example}`");
        let hint =
            if wanted.contains("number") { self.value.hint_needs_number(&hint) } else { &hint };
        self.value.is_not(wanted, &self.subject(), hint)
    }

    #[inline]
    fn point(&self) -> Result<Point, Fault> {
        match *self.value {
            Value::Point(point) => check_in_range(point),
            Value::Vector(ref point) => {
                Err(self.must_be("a 2D point").with_hint(point.value.hint_needs_2d()))
            }
            Value::Record(_) => Err(self
                .must_be("a point")
                .with_hint("make a point of its fields, as in `(r.x, r.y)`")),
            Value::List(_) if self.parameter.name == vocabulary::clauses::EACH_POINT.name => {
                Err(self.must_be("a point").with_hint(
                    "give points, or one list of them: `+` joins lists, as in `points + [(9, 0)]`",
                ))
            }
            _ => Err(self.must_be("a point")),
        }
    }

    fn affine_columns(&self) -> Result<[Point; 3], Fault> {
        let Value::Matrix(matrix) = self.value else {
            let hint = "make one with `matrix(rows)`, `translation`, `rotation` or `scaling`";
            return Err(self.must_be("a matrix").with_hint(hint));
        };
        matrix.value.affine_columns().ok_or_else(|| {
            let hint = "transform the points instead, as in `m * points`, and then draw them";
            let fault = self.must_be("3×3, with a last row of 0, 0, 1").with_hint(hint);
            match matrix.value.rows().collect::<Vec<_>>()[..] {
                [_, _, &[a, b, c]] => fault.with_label(format!("its last row is {a}, {b}, {c}")),
                _ => fault,
            }
        })
    }

    fn number(&self) -> Result<f64, Fault> {
        self.value.number().ok_or_else(|| self.must_be("a number"))
    }

    fn positive(&self) -> Result<f64, Fault> {
        match self.number()? {
            0.0 if self.parameter.role == Role::Width => Err(self
                .must_be("above 0")
                .with_hint("to leave out the outline, write `color none`")),
            ..=0.0 => Err(self.must_be("above 0")),
            number => self.length(number),
        }
    }

    fn length(&self, number: f64) -> Result<f64, Fault> {
        match number {
            ..0.0 => Err(self.must_be("0 or more")),
            ..=limits::MAGNITUDE => Ok(number),
            _ => Err(Fault::out_of_range(&self.subject(), Number(number))),
        }
    }

    fn whole(&self, min: u32, limit: u32, unit: &str) -> Result<u32, Fault> {
        match self.number()? {
            number if number > f64::from(limit) => Err(Fault::new(
                format!("{} is past the limit of {limit} {unit}", self.subject()),
                format!("this is {}", Number(number)),
                format!("use {limit} or less"),
            )),
            number if number < f64::from(min) => Err(self.must_be(&format!("{min} or more"))),
            number if number.fract() != 0.0 => Err(self
                .must_be("a whole number")
                .with_hint("`round` and `floor` give whole numbers")),
            number => Ok(number as u32),
        }
    }

    fn image(&self) -> Result<Arc<Image>, Fault> {
        match self.value {
            Value::Image(counted) => Ok(counted.image.clone()),
            Value::Text(_) => Err(self
                .must_be("an image")
                .with_hint(format!("to read a file, write `load({})`", self.value.quoted()))),
            _ => Err(self.must_be("an image").with_hint(HINT_MAKE_IMAGE)),
        }
    }

    #[inline]
    fn color_source(&self) -> Result<Option<ColorSource>, Fault> {
        match self.value {
            Value::Paint(counted) => Ok(Some(ColorSource::Paint(counted.paint.clone()))),
            Value::Image(_) => Err(self.must_be("a colour or a paint").with_hint("`pattern(image)` is the paint that repeats an image")),
            Value::List(list) if matches!(list.items(), [Value::Color(_), ..]) => Err(self.must_be("a colour or a paint").with_hint(
                "`gradient(A, B, [red, blue])` goes from one colour to the next; only the `fill` of a `triangle` takes a list",
            )),
            _ => Ok(self.color()?.map(ColorSource::Color)),
        }
    }

    #[inline]
    fn color(&self) -> Result<Option<Color>, Fault> {
        match self.value {
            Value::Color(color) => Ok(*color),
            Value::Paint(_) | Value::Image(_) if self.parameter.role == Role::Background => Err(self
                .must_be("a colour")
                .with_hint("after `canvas`, `clear` covers it with a paint, as in `clear pattern(image)` or `clear gradient(A, B, [red, blue])`")),
            Value::Vector(point) if point.value.size == 4 => Err(self
                .must_be("a colour")
                .with_hint("`rgba` makes a colour of four numbers, as in `rgba(255, 136, 0, 0.5)`")),
            Value::Vector(_) => Err(self
                .must_be("a colour")
                .with_hint("`rgb` makes a colour of three numbers, as in `rgb(255, 136, 0)`")),
            Value::Number(number) => Err(self.must_be("a colour").with_hint(
                match PALETTE.translate(&number.to_string()) {
                    Some(color) => format!("colour {number} of `graphics.h` is `{color}`; to choose by number, index a list of colours"),
                    None => "a colour is a name such as `red`; a grey is `rgb(n, n, n)`".to_owned(),
                },
            )),
            Value::Text(_) => Err(self
                .must_be("a colour")
                .with_hint("a colour has no quotes, as in `red` or `#f80`")),
            _ => Err(self
                .must_be("a colour")
                .with_hint("a colour is a name such as `red`, or `#f80`, or `rgb(255, 136, 0)`")),
        }
    }

    fn radius(&self) -> Result<Radius, Fault> {
        match (self.parameter.role, self.value) {
            (Role::Radius, Value::Point(_)) => {
                Err(self.must_be("one number for a circle").with_hint("`ellipse` takes two radii"))
            }
            (Role::Radii, Value::Number(_)) => Err(self.must_be("a pair for an ellipse")),
            (_, &Value::Number(radius)) => Ok(Radius::Circle(self.length(radius)?)),
            (_, &Value::Point(radii)) => {
                Ok(Radius::Ellipse(self.length(radii.x)?, self.length(radii.y)?))
            }
            (Role::Radii, _) => Err(self.must_be("a pair of numbers")),
            _ => Err(self.must_be("a number")),
        }
    }

    fn dash_pattern(&self) -> Result<Dash, Fault> {
        let must_be =
            |wanted| self.must_be(wanted).with_hint("`dash [6, 2]` is 6 pixels on, then 2 off");
        let items = if let Value::List(list) = self.value { list.items() } else { &[] };
        let length = |item: &Value| match *item {
            Value::Number(length @ 0.0..) => self.length(length),
            _ => Err(must_be("a list of lengths, none of them negative")),
        };
        let mut lengths = items.iter().map(length).collect::<Result<Vec<_>, _>>()?;
        // As in SVG, an odd number of lengths is used twice over.
        if lengths.len() % 2 == 1 {
            lengths.extend_from_within(..);
        }
        match lengths.iter().sum::<f64>() {
            _ if lengths.is_empty() => Ok(Dash::Solid),
            ..1.0 => Err(must_be("at least a pixel long in all")),
            _ => Ok(Dash::Pattern(Arc::new(lengths))),
        }
    }
}
