//! The fields of records, points, colours and images.

use std::sync::Arc;

use super::{List, Value};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::diagnostic::brief;
use crate::lang::fault::Fault;
use crate::lang::vocabulary::{closest, list_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lang) enum Axis {
    X,
    Y,
    Z,
    W,
}

/// The name after a dot, resolved for each type of value that could stand before the dot.
#[derive(Debug)]
pub(in crate::lang) struct Field {
    /// The name as written, for records, where letter case matters.
    name: Arc<str>,
    pub axis: Option<Axis>,
    channel: Option<usize>,
    side: Option<usize>,
    /// Whether any record in the script has this field.
    pub is_in_a_record: bool,
}

/// What a channel is divided by, to be in the units of `rgba`.
const UNITS: [f64; 4] = [1.0, 1.0, 1.0, 255.0];

impl Field {
    pub fn named(name: impl Into<Arc<str>>) -> Self {
        let name = name.into();
        let position_in =
            |names: &[&str]| names.iter().position(|it| name.eq_ignore_ascii_case(it));
        let axis = position_in(&["x", "y", "z", "w"])
            .map(|index| [Axis::X, Axis::Y, Axis::Z, Axis::W][index]);
        let channel = position_in(&["r", "g", "b", "a"]);
        let side = position_in(&["width", "height"]);
        Self { name, axis, channel, side, is_in_a_record: false }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns whether a point, colour or image can have this field.
    pub fn is_built_in(&self) -> bool {
        self.axis.is_some() || self.channel.is_some() || self.side.is_some()
    }

    #[inline(always)]
    pub fn of_point<'p>(&self, point: &'p mut Point) -> Option<&'p mut f64> {
        match self.axis? {
            Axis::X => Some(&mut point.x),
            Axis::Y => Some(&mut point.y),
            Axis::Z | Axis::W => None,
        }
    }
}

impl List {
    /// Returns the index of a record's field, comparing names by address. A script interns its
    /// names.
    #[inline(always)]
    pub fn find(&self, field: &Field) -> Option<usize> {
        self.names().iter().position(|name| Arc::ptr_eq(name, &field.name))
    }

    /// Returns the index of a record's field, even if the record or the name is from another
    /// script.
    #[inline]
    pub(super) fn position_of_field(&self, field: &Field) -> Option<usize> {
        self.find(field).or_else(|| self.position_of(&field.name))
    }
}

impl Value {
    #[inline]
    pub fn field(&self, field: &Field) -> Result<Self, Fault> {
        let found = match self {
            Self::Record(record) => {
                record.position_of_field(field).map(|index| record.items()[index].clone())
            }
            Self::Image(counted) => {
                let size = counted.image.size();
                field.side.map(|index| Self::Number([size.x, size.y][index]))
            }
            _ => self.component(field).map(Self::Number),
        };
        found.ok_or_else(|| self.no_such_field(field))
    }

    /// Returns a coordinate of a point, or a channel of a colour.
    #[inline(always)]
    pub fn component(&self, field: &Field) -> Option<f64> {
        match self {
            Self::Point(point) => field.of_point(&mut { *point }).copied(),
            Self::Vector(point) => point.value.component(field.axis? as usize),
            Self::Color(Some(color)) => {
                let index = field.channel?;
                Some(f64::from(*color.channels().get(index)?) / UNITS.get(index)?)
            }
            _ => None,
        }
    }

    pub(super) fn change_field<T>(
        &mut self,
        field: &Field,
        change: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if let Self::Record(record) = self
            && let Some(position) = record.position_of_field(field)
        {
            return List::make_mut(record)?.change(position, change);
        }
        let mut part = self.field(field)?;
        let result = change(&mut part)?;
        *self = match (&*self, field.axis, field.channel, &part) {
            (Self::Point(point), Some(Axis::X), ..) => Self::point(&part, &Self::Number(point.y))?,
            (Self::Point(point), ..) => Self::point(&Self::Number(point.x), &part)?,
            (Self::Vector(point), Some(axis), ..) => {
                let mut parts = [0, 1, 2, 3]
                    .map(|index| Self::Number(point.value.component(index).unwrap_or(0.0)));
                parts[axis as usize] = part.clone();
                Self::vector_of(parts[..point.value.size].iter())?
            }
            (Self::Color(Some(color)), _, Some(index), Self::Number(number)) => {
                let mut channels = color.channels().map(f64::from);
                channels[index] = number * UNITS[index];
                Self::color(channels)
            }
            (Self::Image(_), ..) => {
                let hint = "to draw it larger or smaller, put `scale` before `image`";
                return Err(Fault::new("an image's size cannot change", "this changes it", hint));
            }
            _ => {
                let hint = "`.r`, `.g` and `.b` run from 0 to 255, and `.a` from 0 to 1";
                return Err(part.is_not("a number", "a channel of a colour", hint));
            }
        };
        Ok(result)
    }

    /// Makes a colour from channels, which are rounded and clamped to 0..=255.
    #[inline]
    pub fn color(channels: [f64; 4]) -> Self {
        let [red, green, blue, alpha] = channels.map(|channel| (channel + 0.5) as u8);
        Self::Color(Some(Color::rgba(red, green, blue, alpha)))
    }

    #[cold]
    fn no_such_field(&self, field: &Field) -> Fault {
        let hint = match self {
            Self::Record(record) => {
                let names = record.names().iter().map(|name| &**name);
                let shown: Vec<_> = names.clone().take(12).map(brief).collect();
                match closest(&field.name, names) {
                    Some(suggestion) => format!("did you mean `.{suggestion}`?"),
                    None => format!(
                        "a record's fields are fixed when it is made, and this has {}",
                        list_of(shown.iter().map(|name| &**name), "and")
                    ),
                }
            }
            Self::Point(_) | Self::Vector(_) if field.axis == Some(Axis::W) => {
                "only a homogeneous point has one: `m * (x, y, z, 1)` keeps its w".to_owned()
            }
            Self::Point(_) if field.axis.is_some() => {
                "it has `.x` and `.y`; a 3D point is written `(x, y, z)`".to_owned()
            }
            Self::Point(_) => "it has `.x` and `.y`".to_owned(),
            Self::Vector(point) if point.value.size == 3 => "it has `.x`, `.y` and `.z`".to_owned(),
            Self::Vector(_) => "it has `.x`, `.y`, `.z` and `.w`".to_owned(),
            Self::Matrix(_) => "its numbers are `m[row][column]`, counted from 0".to_owned(),
            Self::Color(Some(_)) => "it has `.r`, `.g`, `.b` and `.a`".to_owned(),
            Self::Color(None) => {
                "`pixel` gives `none` off the canvas: test `c != none` first".to_owned()
            }
            Self::Image(_) => {
                "it has `.width` and `.height`, and `pixel(image, P)` reads a colour".to_owned()
            }
            Self::List(_) => "the items of a list are `xs[0]`, `xs[1]` and so on".to_owned(),
            _ => "points such as `(10, 20)`, colours, and records such as `(speed: 2)` have fields"
                .to_owned(),
        };
        let owner = match self {
            Self::Record(_) => "this record",
            Self::Color(None) => "`none`",
            _ => self.kind(),
        };
        let message = format!("{owner} has no `.{}`", brief(&field.name));
        Fault::new(message, format!("this asks it of {}", self.described()), hint)
    }
}
