//! The built-in functions that make paints.

use std::sync::Arc;

use super::Call;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::number::Number;
use crate::lang::diagnostic::brief;
use crate::lang::draw::argument::{self, check_in_range};
use crate::lang::fault::Fault;
use crate::lang::value::Value;
use crate::lang::vocabulary::{closest, list_of, spells};
use crate::render::shape::{HATCHES, Paint};

impl Call<'_> {
    pub(super) fn gradient(self) -> Result<Value, Fault> {
        let (from, to) = (check_in_range(self.point(0)?)?, check_in_range(self.point(1)?)?);
        Value::paint(Arc::new(Paint::Gradient { from, to, colors: self.colors(2)? }))
    }

    pub(super) fn radial(self) -> Result<Value, Fault> {
        let center = check_in_range(self.point(0)?)?;
        let radius = match self.number(1)? {
            ..0.0 => return Err(self.type_error("a radius of 0 or more", &self.values[1])),
            radius @ ..=limits::MAGNITUDE => radius,
            radius => return Err(Fault::out_of_range("the radius", Number(radius))),
        };
        Value::paint(Arc::new(Paint::Radial { center, radius, colors: self.colors(2)? }))
    }

    pub(super) fn pattern(self) -> Result<Value, Fault> {
        Value::paint(Arc::new(Paint::Pattern(self.image(0)?.clone())))
    }

    pub(super) fn hatch(self) -> Result<Value, Fault> {
        let typed = self.text(0)?.as_str();
        let hatch = HATCHES.iter().find(|it| spells(typed, it.name)).ok_or_else(|| {
            let names = HATCHES.iter().map(|it| it.name);
            let hint = match closest(typed, names.clone()) {
                Some(suggestion) => format!("did you mean `\"{suggestion}\"`?"),
                None => format!("the hatches are {}", list_of(names, "and")),
            };
            Fault::new(format!("there is no hatch `{}`", brief(typed)), "unknown name", hint)
        })?;
        let background = if self.values.len() > 2 { self.color(2)? } else { Color::TRANSPARENT };
        Value::paint(Arc::new(Paint::Hatch { hatch, color: self.color(1)?, background }))
    }

    /// Returns an argument that is a colour. `none` counts as `transparent`.
    pub(super) fn color(self, index: usize) -> Result<Color, Fault> {
        match self.values[index] {
            Value::Color(color) => Ok(color.unwrap_or(Color::TRANSPARENT)),
            ref other => Err(self.type_error("a colour", other)),
        }
    }

    fn colors(self, index: usize) -> Result<Box<[Color]>, Fault> {
        let Value::List(list) = &self.values[index] else {
            return Err(self.type_error("a list of colours", &self.values[index]));
        };
        let count = list.items().len();
        if !(2..=limits::GRADIENT_COLORS).contains(&count) {
            return Err(Fault::new(
                format!(
                    "`{}` needs from 2 to {} colours",
                    self.function.name,
                    limits::GRADIENT_COLORS
                ),
                format!("this has {count}"),
                self.function.usage(),
            ));
        }
        list.items().iter().enumerate().map(argument::color_in_list).collect()
    }
}
