//! The pixels at which a key accepts more than one answer, since textbooks differ there.
//!
//! A key marks them by drawing over them with `color transparent`, which leaves its picture as it is.

use std::collections::HashSet;

use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, ColorSource, Geometry, Shape, Stopped, Surface};

/// The pixels that a submission may paint or leave out.
#[derive(Default)]
pub(crate) struct OptionalPixels {
    pixels: HashSet<Pixel>,
    /// The pixels of the key's visible lines and curves, which must not get a gap.
    curves: HashSet<Pixel>,
    /// The pixels of those curves' vertices and control points, which include their ends.
    vertices: HashSet<Pixel>,
}

/// Returns whether a shape of a key makes pixels optional.
pub(super) fn has_transparent_outline(shape: &Shape) -> bool {
    shape.color.as_ref().and_then(ColorSource::color).is_some_and(|color| color.alpha() == 0)
}

impl OptionalPixels {
    /// Finds the optional pixels of a key that draws these shapes.
    pub fn of(shapes: &[Shape], spec: CanvasSpec, cancel: &CancelToken) -> Result<Self, Stopped> {
        let mut optional = Self::default();
        if !shapes.iter().any(has_transparent_outline) {
            return Ok(optional);
        }
        let mut canvas = Canvas::new(cancel.clone());
        canvas.open(spec)?;
        for shape in shapes {
            let set = match shape.geometry {
                Geometry::Fill(_) | Geometry::Clear | Geometry::Image(_) => continue,
                _ if has_transparent_outline(shape) => &mut optional.pixels,
                _ if shape.fill.is_none() && shape.color.is_some() => {
                    let vertices = shape.geometry.vertices().into_iter();
                    optional.vertices.extend(vertices.map(|point| shape.style.pixel_of(point)));
                    &mut optional.curves
                }
                _ => continue,
            };
            let color = Some(ColorSource::Color(Color::BLACK));
            let outline = Shape { color, fill: None, ..shape.clone() };
            canvas.paint_reporting_spans(&outline, &mut |y, first, last| {
                set.extend((first..=last).map(|x| Pixel::new(x, y)));
            })?;
        }
        Ok(optional)
    }

    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.pixels.iter().copied()
    }

    /// Returns whether a submission may differ from the key in whether it paints a pixel.
    ///
    /// A pixel of a curve may be left out only where that opens no gap: if the submission's curve
    /// passes beside it, cuts the corner that it makes, or turns back one pixel before it.
    pub fn accepts(&self, pixel: Pixel, is_painted: impl Fn(Pixel) -> bool) -> bool {
        if !self.pixels.contains(&pixel) || !self.curves.contains(&pixel) {
            return self.pixels.contains(&pixel);
        }
        let offsets = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| Pixel::new(dx, dy)));
        let neighbors = offsets.map(|offset| pixel.plus(offset)).filter(|&it| it != pixel);
        let (on_curve, beside): (Vec<_>, Vec<_>) =
            neighbors.partition(|it| self.curves.contains(it));
        let passes_beside =
            beside.into_iter().any(|it| self.pixels.contains(&it) && is_painted(it));
        let cuts_corner = on_curve.iter().any(|&it| it.x == pixel.x && is_painted(it))
            && on_curve.iter().any(|&it| it.y == pixel.y && is_painted(it));
        let turns_back =
            matches!(on_curve[..], [only] if is_painted(only)) && !self.vertices.contains(&pixel);
        passes_beside || cuts_corner || turns_back
    }
}
