//! The pixels at which a key accepts more than one answer, since textbooks differ there.
//!
//! A key marks them by drawing over them with `color transparent`, which leaves its picture as it is.

use std::collections::{HashMap, HashSet};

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

    pub fn count(&self) -> usize {
        self.pixels.len()
    }

    /// Returns the pixels that may be painted by only one of the key and a submission.
    ///
    /// A pixel of a curve may be left out only if the submission's curve goes round it unbroken.
    pub fn accepted(&self, is_painted: impl Fn(Pixel) -> bool) -> HashSet<Pixel> {
        let painted = self.pixels.union(&self.curves).copied().filter(|&it| is_painted(it));
        let (components, count) = label_components(&painted.collect());
        let is_broken = count > label_components(&self.curves).1;
        // The far side of a gap may be two steps from the pixel that is left out.
        let is_at_gap = |pixel| {
            let nearby = neighbors(pixel).flat_map(neighbors).filter_map(|it| components.get(&it));
            is_broken && nearby.collect::<HashSet<_>>().len() > 1
        };
        let is_accepted = |&pixel: &Pixel| {
            !self.curves.contains(&pixel)
                || is_painted(pixel)
                || (self.is_bypassed(pixel, |it| components.contains_key(&it)) && !is_at_gap(pixel))
        };
        self.pixels.iter().copied().filter(is_accepted).collect()
    }

    /// Returns whether a submission's curve passes beside a pixel of the key's, cuts the corner
    /// that it makes, or turns back just before it.
    fn is_bypassed(&self, pixel: Pixel, is_painted: impl Fn(Pixel) -> bool) -> bool {
        let (on_curve, beside): (Vec<_>, Vec<_>) =
            neighbors(pixel).partition(|it| self.curves.contains(it));
        let cuts_corner = on_curve.iter().any(|&it| it.x == pixel.x && is_painted(it))
            && on_curve.iter().any(|&it| it.y == pixel.y && is_painted(it));
        let turns_back =
            matches!(on_curve[..], [only] if is_painted(only)) && !self.vertices.contains(&pixel);
        beside.into_iter().any(&is_painted) || cuts_corner || turns_back
    }
}

/// Returns the eight pixels around a pixel.
fn neighbors(pixel: Pixel) -> impl Iterator<Item = Pixel> {
    let offsets = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| Pixel::new(dx, dy)));
    offsets.map(move |offset| pixel.plus(offset)).filter(move |&it| it != pixel)
}

/// Returns the number of each pixel's 8-connected component, and how many components there are.
fn label_components(pixels: &HashSet<Pixel>) -> (HashMap<Pixel, usize>, usize) {
    let mut labels = HashMap::new();
    let mut count = 0;
    for &seed in pixels {
        if labels.contains_key(&seed) {
            continue;
        }
        let mut stack = vec![seed];
        while let Some(pixel) = stack.pop() {
            if pixels.contains(&pixel) && labels.insert(pixel, count).is_none() {
                stack.extend(neighbors(pixel));
            }
        }
        count += 1;
    }
    (labels, count)
}
