//! Gives the colours of a span. Each depends on its pixel's position alone.

use super::cells::{Cells, repeat};
use super::gradient::{Gradient, shade_corners};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::raster::barycentric::Triangle;
use crate::render::shape::{ColorSource, Geometry, Paint, PlacedImage, Shape};

/// An ink or an image, in its place on the canvas.
pub(in crate::render) struct Shader<'a>(Kind<'a>);

enum Kind<'a> {
    Flat(Color),
    Gradient(Gradient<'a>),
    Corners(Triangle, [Color; 3]),
    Cells(Cells<'a>),
    /// The colours are for a bit of 0 and of 1.
    Hatch {
        rows: [u8; 8],
        colors: [Color; 2],
        y_sign: i64,
    },
}

impl<'a> Shader<'a> {
    /// Of the outline and of the inside. An image counts as an outline.
    pub fn both(shape: &'a Shape, y_sign: i64) -> [Self; 2] {
        let of = |ink: &'a Option<ColorSource>| match ink {
            None => Kind::Flat(Color::TRANSPARENT),
            Some(ColorSource::Color(color)) => Kind::Flat(*color),
            Some(ColorSource::Paint(paint)) => Kind::of(paint, shape, y_sign),
        };
        let outline = if let Geometry::Image(PlacedImage { at, image }) = &shape.geometry {
            Kind::of_cells(Cells::placed(image, *at, &shape.style, y_sign))
        } else {
            of(&shape.color)
        };
        [Self(outline), Self(of(&shape.fill))]
    }

    /// The colour, if it is the same everywhere.
    #[inline]
    pub fn flat(&self) -> Option<Color> {
        if let Kind::Flat(color) = self.0 { Some(color) } else { None }
    }

    #[inline]
    pub fn is_opaque(&self) -> bool {
        match &self.0 {
            Kind::Flat(color) => color.is_opaque(),
            Kind::Gradient(gradient) => gradient.is_opaque,
            Kind::Corners(_, colors) => colors.iter().all(|color| color.is_opaque()),
            Kind::Cells(cells) => cells.is_opaque(),
            Kind::Hatch { colors, .. } => colors.iter().all(|color| color.is_opaque()),
        }
    }

    /// Rows that give the same number have the same colours.
    #[inline]
    pub fn shared_row(&self, y: i64) -> Option<f64> {
        if let Kind::Cells(cells) = &self.0 { cells.shared_row(y) } else { None }
    }

    /// Writes the colours of one or more pixels, from `start` rightwards.
    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        match self.0 {
            Kind::Flat(color) => out.fill(color),
            Kind::Gradient(ref gradient) => gradient.shade(start, out),
            Kind::Corners(ref triangle, colors) => shade_corners(triangle, colors, start, out),
            Kind::Cells(ref cells) => cells.shade(start, out),
            Kind::Hatch { rows, colors, y_sign } => {
                let bits = rows[(start.y * y_sign).rem_euclid(8) as usize];
                let eight: [_; 8] = std::array::from_fn(|x| colors[usize::from(bits << x >> 7)]);
                repeat([eight; 8].as_flattened(), start.x.rem_euclid(8), out);
            }
        }
    }
}

impl<'a> Kind<'a> {
    fn of(paint: &'a Paint, shape: &Shape, y_sign: i64) -> Self {
        let style = &*shape.style;
        let or_last = |gradient: Option<_>, colors: &[Color]| {
            gradient.map_or(Self::Flat(colors[colors.len() - 1]), Self::Gradient)
        };
        match *paint {
            Paint::Gradient { from, to, ref colors } => {
                or_last(Gradient::linear(from, to, colors, &style.transform), colors)
            }
            Paint::Radial { center, radius, ref colors } => {
                or_last(Gradient::radial(center, radius, colors, &style.transform), colors)
            }
            Paint::Pattern(ref image) => Self::of_cells(Cells::tiled(image, style, y_sign)),
            Paint::Hatch { hatch, color, background } => {
                Self::Hatch { rows: hatch.rows, colors: [background, color], y_sign }
            }
            Paint::Corners(colors) => match shape.shaded_triangle() {
                Some((triangle, _)) if triangle.area() > 0.0 => Self::Corners(triangle, colors),
                _ => Self::Flat(Color::TRANSPARENT),
            },
        }
    }

    fn of_cells(cells: Option<Cells<'a>>) -> Self {
        cells.map_or(Self::Flat(Color::TRANSPARENT), Self::Cells)
    }
}
