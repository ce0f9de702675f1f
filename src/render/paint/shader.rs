//! Shaders: they compute the colours of a span, from each pixel's position alone.

use super::gradient::{Gradient, shade_gouraud};
use super::image_sampler::{ImageSampler, repeat};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::raster::barycentric::Triangle;
use crate::render::shape::{ColorSource, Geometry, Paint, PlacedImage, Shape};

/// A colour, paint or image, positioned on the canvas.
pub(in crate::render) struct Shader<'a>(Kind<'a>);

enum Kind<'a> {
    Solid(Color),
    Gradient(Gradient<'a>),
    Gouraud(Triangle, [Color; 3]),
    Image(ImageSampler<'a>),
    /// An 8×8 bit pattern, with the colours for a bit of 0 and of 1.
    Hatch {
        rows: [u8; 8],
        colors: [Color; 2],
        y_sign: i64,
    },
}

impl<'a> Shader<'a> {
    /// Returns the shaders of a shape's outline and interior. An image counts as an outline.
    pub fn for_shape(shape: &'a Shape, y_sign: i64) -> [Self; 2] {
        let of = |source: &'a Option<ColorSource>| match source {
            None => Kind::Solid(Color::TRANSPARENT),
            Some(ColorSource::Color(color)) => Kind::Solid(*color),
            Some(ColorSource::Paint(paint)) => Kind::of(paint, shape, y_sign),
        };
        let outline = if let Geometry::Image(PlacedImage { at, image }) = &shape.geometry {
            Kind::of_image(ImageSampler::placed(image, *at, &shape.style, y_sign))
        } else {
            of(&shape.color)
        };
        [Self(outline), Self(of(&shape.fill))]
    }

    /// The colour, if it is the same everywhere.
    #[inline]
    pub fn solid_color(&self) -> Option<Color> {
        if let Kind::Solid(color) = self.0 { Some(color) } else { None }
    }

    #[inline]
    pub fn is_opaque(&self) -> bool {
        match &self.0 {
            Kind::Solid(color) => color.is_opaque(),
            Kind::Gradient(gradient) => gradient.is_opaque,
            Kind::Gouraud(_, colors) => colors.iter().all(|color| color.is_opaque()),
            Kind::Image(sampler) => sampler.is_opaque(),
            Kind::Hatch { colors, .. } => colors.iter().all(|color| color.is_opaque()),
        }
    }

    /// Returns the source row of a magnified image. Scanlines with the same one have the same
    /// colours.
    #[inline]
    pub fn source_row(&self, y: i64) -> Option<f64> {
        if let Kind::Image(sampler) = &self.0 { sampler.source_row(y) } else { None }
    }

    /// Returns a span's colours, if they need no computing or copying.
    #[inline]
    pub fn texels(&self, start: Pixel, count: usize) -> Option<&'a [Color]> {
        if let Kind::Image(sampler) = &self.0 { sampler.texels(start, count) } else { None }
    }

    /// Writes the colours of one or more pixels, from `start` rightwards.
    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        match self.0 {
            Kind::Solid(color) => out.fill(color),
            Kind::Gradient(ref gradient) => gradient.shade(start, out),
            Kind::Gouraud(ref triangle, colors) => shade_gouraud(triangle, colors, start, out),
            Kind::Image(ref sampler) => sampler.shade(start, out),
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
            gradient.map_or(Self::Solid(colors[colors.len() - 1]), Self::Gradient)
        };
        match *paint {
            Paint::Gradient { from, to, ref colors } => {
                or_last(Gradient::linear(from, to, colors, &style.transform), colors)
            }
            Paint::Radial { center, radius, ref colors } => {
                or_last(Gradient::radial(center, radius, colors, &style.transform), colors)
            }
            Paint::Pattern(ref image) => Self::of_image(ImageSampler::tiled(image, style, y_sign)),
            Paint::Hatch { hatch, color, background } => {
                Self::Hatch { rows: hatch.rows, colors: [background, color], y_sign }
            }
            Paint::Gouraud(colors) => match shape.shaded_triangle() {
                Some((triangle, _)) if triangle.area() > 0.0 => Self::Gouraud(triangle, colors),
                _ => Self::Solid(Color::TRANSPARENT),
            },
        }
    }

    fn of_image(sampler: Option<ImageSampler<'a>>) -> Self {
        sampler.map_or(Self::Solid(Color::TRANSPARENT), Self::Image)
    }
}
