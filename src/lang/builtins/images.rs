//! The built-in functions that make and read images.

use std::collections::HashMap;
use std::sync::Arc;

use super::Call;
use crate::base::color::Color;
use crate::base::geometry::Snap;
use crate::base::limits;
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::lang::assets::image;
use crate::lang::draw::argument::HINT_MAKE_IMAGE;
use crate::lang::fault::Fault;
use crate::lang::source::Source;
use crate::lang::value::Value;
use crate::lang::value::memory::MemoryReservation;
use crate::render::shape::Image;

const SLICE_FORM: &str = "give two opposite corners, as in `slice(sheet, (0, 0), (15, 15))`";

/// The checked arguments of `sprite`.
struct SpriteSpec<'a> {
    rows: Vec<&'a str>,
    width: usize,
    palette: HashMap<char, Color>,
}

impl<'a> Call<'a> {
    pub(super) fn image(self, index: usize) -> Result<&'a Arc<Image>, Fault> {
        match &self.values[index] {
            Value::Image(counted) => Ok(&counted.image),
            other => Err(self.type_error("an image", other).with_hint(HINT_MAKE_IMAGE)),
        }
    }

    /// Runs `load(name)`, for the call at `site`.
    pub fn load(self, source: &Source, site: Span) -> Result<Value, Fault> {
        Value::image(&image::image(source, site, self.text(0)?.as_str())?)
    }

    /// Runs `pixel(image, P)`.
    pub fn pixel_of_image(self) -> Result<Value, Fault> {
        if let [Value::Number(_), Value::Number(_)] = self.values {
            let hint = "a point is one value, with brackets of its own: `pixel((x, y))`";
            return Err(Fault::new(
                "`pixel` takes a point, or an image and a point",
                self.label(),
                hint,
            ));
        }
        let picture = self.image(0)?.picture();
        let pixel = Snap::Round.pixel(self.point(1)?);
        let cell = u32::try_from(pixel.x).ok().zip(u32::try_from(pixel.y).ok());
        Ok(Value::Color(cell.and_then(|(column, row)| picture.get(column, row))))
    }

    /// Runs `slice(image, A, B)`, whose corners are counted and rounded as for `pixel(image, P)`.
    pub(super) fn slice_of_image(self) -> Result<Value, Fault> {
        let whole = self.image(0)?.picture();
        let corner = |index| {
            let pixel =
                Snap::Round.pixel(self.point(index).map_err(|it| it.with_hint(SLICE_FORM))?);
            let cell = u32::try_from(pixel.x).ok().zip(u32::try_from(pixel.y).ok());
            cell.filter(|&(column, row)| whole.get(column, row).is_some()).ok_or_else(|| {
                let last = (whole.width() - 1, whole.height() - 1);
                Fault::new(
                    format!("the corner {} is outside the image", self.values[index]),
                    self.label(),
                    format!("both corners are included, and its pixels run from (0, 0) at the top left to {last:?}"),
                )
            })
        };
        let (a, b) = (corner(1)?, corner(2)?);
        let (left, top) = (a.0.min(b.0) as usize, a.1.min(b.1) as usize);
        let (width, height) = (a.0.abs_diff(b.0) + 1, a.1.abs_diff(b.1) + 1);
        MemoryReservation::of(width as usize * height as usize * size_of::<Color>())?;
        let mut part = Picture::filled(width, height, Color::TRANSPARENT)
            .ok_or_else(|| self.fault("this machine lacks the memory for so large a slice"))?;
        for (to, from) in part.pixels_mut().chunks_mut(width as usize).zip(whole.rows().skip(top)) {
            to.copy_from_slice(&from[left..left + to.len()]);
        }
        Value::image(&Arc::new(Image::new(part)))
    }

    pub(super) fn sprite(self) -> Result<Value, Fault> {
        self.check_result_size()?;
        let SpriteSpec { rows, width, palette } = self.sprite_spec()?;
        let mut picture = Picture::filled(width as u32, rows.len() as u32, Color::TRANSPARENT)
            .ok_or_else(|| self.fault("this machine lacks the memory for so large a sprite"))?;
        for (row, pixels) in rows.iter().zip(picture.pixels_mut().chunks_mut(width)) {
            Fault::if_cancelled(self.cancel)?;
            for (symbol, pixel) in row.chars().zip(pixels) {
                *pixel = palette.get(&symbol).copied().unwrap_or(Color::TRANSPARENT);
            }
        }
        Value::image(&Arc::new(Image::new(picture)))
    }

    pub(super) fn sprite_bytes(self) -> Result<usize, Fault> {
        self.sprite_spec().map(|it| it.width * it.rows.len() * size_of::<Color>())
    }

    fn sprite_spec(self) -> Result<SpriteSpec<'a>, Fault> {
        let fault =
            |message: &str, label: String| Fault::new(message, label, self.function.usage());
        let Value::List(list) = &self.values[0] else {
            return Err(self.type_error("a list of strings", &self.values[0]));
        };
        let mut rows = Vec::new();
        let mut width = 0;
        let limit = limits::PICTURE_SIDE as usize;
        for (index, item) in list.items().iter().enumerate().take(limit) {
            let Value::Text(row) = item else {
                return Err(fault(
                    "each row of a sprite must be a string",
                    format!("row {index} is {}", item.described()),
                ));
            };
            width = width.max(row.characters());
            rows.push(row.as_str());
        }
        let height = list.items().len();
        if width == 0 || width.max(height) > limit {
            let message = format!("a sprite must have from 1 to {limit} pixels a side");
            return Err(fault(&message, format!("this is {width} by {height}")));
        }
        Ok(SpriteSpec { rows, width, palette: self.palette()? })
    }

    fn palette(self) -> Result<HashMap<char, Color>, Fault> {
        let mut palette = HashMap::new();
        for index in (1..self.values.len()).step_by(2) {
            let argument = &self.values[index];
            let fault = |message: &str, label: &str| {
                Fault::new(message, format!("{} {label}", argument.quoted()), self.function.usage())
            };
            let text =
                self.text(index).map_err(|_| self.type_error("a sign in quotes", argument))?;
            let Some(symbol) = text.as_str().chars().next().filter(|_| text.characters() == 1)
            else {
                return Err(fault(
                    "a sprite's sign must be one character",
                    &format!("has {}", text.characters()),
                ));
            };
            if index + 1 == self.values.len() {
                return Err(fault("each sign of a sprite needs a colour after it", "has none"));
            } else if palette.insert(symbol, self.color(index + 1)?).is_some() {
                return Err(fault("a sprite's sign can have only one colour", "is given twice"));
            }
        }
        Ok(palette)
    }
}
