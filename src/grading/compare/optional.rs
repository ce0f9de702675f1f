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
    /// How many pieces those curves are in.
    components: usize,
    /// How many regions they enclose that are too large for the optional pixels to cover.
    holes: usize,
    /// The colours that the key's shapes would give each optional pixel, if they painted their borders.
    colors: HashMap<Pixel, Vec<Color>>,
}

/// Returns whether a shape of a key makes pixels optional.
pub(crate) fn has_transparent_outline(shape: &Shape) -> bool {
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
        canvas.open(spec)?;
        optional.find_colors(shapes, &mut canvas)?;
        let band = &optional.curves | &optional.pixels;
        let (components, holes) = components_and_holes(&optional.curves);
        Ok(Self { components, holes: holes.min(components_and_holes(&band).1), ..optional })
    }

    fn find_colors(&mut self, shapes: &[Shape], canvas: &mut Canvas) -> Result<(), Stopped> {
        let spec = canvas.spec();
        for shape in shapes {
            let own = shape.color.as_ref().filter(|_| !has_transparent_outline(shape));
            let Some(color) = own.or(shape.fill.as_ref()) else { continue };
            let bordered = Shape { color: Some(color.clone()), ..shape.clone() };
            let mut touched = Vec::new();
            canvas.paint_reporting_spans(&bordered, &mut |y, first, last| {
                let run = (first..=last).map(|x| Pixel::new(x, y));
                touched.extend(run.filter(|pixel| self.pixels.contains(pixel)));
            })?;
            let picture = canvas.picture()?;
            for pixel in touched {
                let (column, row) = spec.cell_of(pixel);
                let colors = self.colors.entry(pixel).or_default();
                colors.extend(picture.get(column as u32, row as u32));
            }
        }
        Ok(())
    }

    /// Returns whether a pixel is optional, and a shape that reaches it has this colour there. Where
    /// a border lies over another shape, either may show.
    pub fn accepts_color(&self, pixel: Pixel, color: Color, tolerance: u8) -> bool {
        let mut colors = self.colors.get(&pixel).into_iter().flatten();
        colors.any(|&own| !own.differs_by_more_than(tolerance, color))
    }

    pub fn count(&self) -> usize {
        self.pixels.len()
    }

    /// Returns the pixels that may be painted by only one of the key and a submission.
    ///
    /// A pixel of a curve may be left out only if the submission's curve goes round it unbroken.
    pub fn accepted(&self, is_painted: impl Fn(Pixel) -> bool) -> HashSet<Pixel> {
        let painted = self.pixels.union(&self.curves).copied().filter(|&it| is_painted(it));
        let painted: HashSet<_> = painted.collect();
        let (components, holes) = components_and_holes(&painted);
        let is_broken = components > self.components || holes < self.holes;
        // The far side of a gap may be two steps from the pixel that is left out.
        let is_at_gap = |pixel| {
            let nearby = neighbors(pixel).flat_map(neighbors).filter(|it| painted.contains(it));
            is_broken && components_and_holes(&nearby.collect()).0 > 1
        };
        let is_accepted = |&pixel: &Pixel| {
            !self.curves.contains(&pixel)
                || is_painted(pixel)
                || (self.is_bypassed(pixel, |it| painted.contains(&it)) && !is_at_gap(pixel))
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

/// Counts the 8-connected components of some pixels, and the regions that they enclose.
fn components_and_holes(pixels: &HashSet<Pixel>) -> (usize, usize) {
    let mut unvisited = pixels.clone();
    let mut components = 0;
    for seed in pixels {
        let mut stack = Vec::from_iter(unvisited.take(seed));
        components += stack.len();
        while let Some(pixel) = stack.pop() {
            stack.extend(neighbors(pixel).filter(|it| unvisited.remove(it)));
        }
    }
    // Components less holes is the Euler number. In reading order, each pixel adds 1 to that, less
    // the number of separate groups among the earlier pixels that it touches.
    let groups_touched = |pixel: &Pixel| {
        let has = |dx, dy| pixels.contains(&pixel.plus(Pixel::new(dx, dy)));
        let [left, right] = [has(-1, 0) || has(-1, -1), has(1, -1)].map(usize::from);
        if has(0, -1) { 1 } else { left + right }
    };
    (components, components + pixels.iter().map(groups_touched).sum::<usize>() - pixels.len())
}
