//! The algorithms as plain functions, for use without a script or a canvas.

use super::{FillRule, FnSink, Mirror, Pixel, Sink, Snap, circle, ellipse, line, polygon};
use crate::base::geometry::PixelRect;

/// Plots Bresenham's line, both ends included, from the end with the smaller major coordinate.
///
/// ```
/// let mut pixels = Vec::new();
/// scanlang::raster::bresenham_line((2, 2), (7, 5), |pixel| pixels.push((pixel.x, pixel.y)));
/// assert_eq!(pixels, [(2, 2), (3, 3), (4, 3), (5, 4), (6, 4), (7, 5)]);
/// ```
pub fn bresenham_line(from: (i32, i32), to: (i32, i32), plot: impl FnMut(Pixel)) {
    line::bresenham::draw(
        pixel(from),
        pixel(to),
        line::Direction::Ascending,
        &mut pixel_sink(plot),
    );
}

/// Plots the DDA line from `from` to `to`, both included, in exact arithmetic.
///
/// ```
/// use scanlang::raster::{Snap, dda_line};
///
/// let mut columns = Vec::new();
/// dda_line((0, 0), (4, 6), Snap::Round, |pixel| columns.push(pixel.x));
/// assert_eq!(columns, [0, 1, 1, 2, 3, 3, 4]);
/// ```
pub fn dda_line(from: (i32, i32), to: (i32, i32), snap: Snap, plot: impl FnMut(Pixel)) {
    line::dda::draw(pixel(from), pixel(to), snap, &mut pixel_sink(plot));
}

/// Plots the midpoint circle, eight mirror images at a time. Pixels beside a diagonal may come
/// twice. A negative radius plots nothing.
///
/// ```
/// let mut pixels = std::collections::BTreeSet::new();
/// scanlang::raster::midpoint_circle((0, 0), 10, |pixel| _ = pixels.insert(pixel));
/// assert_eq!(pixels.len(), 56);
/// ```
pub fn midpoint_circle(center: (i32, i32), radius: i32, plot: impl FnMut(Pixel)) {
    if radius >= 0 {
        circle::midpoint::draw(radius.into(), &mirror_about(center), &mut pixel_sink(plot));
    }
}

/// Plots each pixel of the midpoint ellipse once, four mirror images at a time. `radii` are along
/// x and y, and a negative one plots nothing.
///
/// ```
/// let mut count = 0;
/// scanlang::raster::midpoint_ellipse((0, 0), (8, 6), |_| count += 1);
/// assert_eq!(count, 40);
/// ```
pub fn midpoint_ellipse(center: (i32, i32), radii: (i32, i32), plot: impl FnMut(Pixel)) {
    let (a, b) = (radii.0.into(), radii.1.into());
    if a >= 0 && b >= 0 {
        ellipse::draw(a, b, &mirror_about(center), &mut pixel_sink(plot));
    }
}

/// Visits the interior of a polygon by scan line, as y and a range of x that is never empty.
///
/// The edges at the smallest x and y belong to the polygon and the others do not, so polygons that
/// share an edge tile with no gap and no overlap.
///
/// ```
/// use scanlang::raster::{FillRule, polygon_spans};
///
/// let mut spans = Vec::new();
/// polygon_spans(&[(0, 0), (3, 0), (0, 3)], FillRule::EvenOdd, |y, xs| spans.push((y, xs)));
/// assert_eq!(spans, [(0, 0..3), (1, 0..2), (2, 0..1)]);
/// ```
pub fn polygon_spans(
    vertices: &[(i32, i32)],
    rule: FillRule,
    mut span: impl FnMut(i64, std::ops::Range<i64>),
) {
    let vertices: Vec<_> = vertices.iter().copied().map(pixel).collect();
    let visit = |y, first, last| span(y, first..last + 1);
    polygon::fill(&vertices, rule, &mut FnSink { window: PixelRect::EVERYTHING, visit });
}

fn pixel((x, y): (i32, i32)) -> Pixel {
    Pixel::new(x.into(), y.into())
}

fn mirror_about(center: (i32, i32)) -> Mirror<'static> {
    Mirror { center: pixel(center), filter: None }
}

fn pixel_sink(mut plot: impl FnMut(Pixel)) -> impl Sink {
    let visit = move |y, first, last| (first..=last).for_each(|x| plot(Pixel::new(x, y)));
    FnSink { window: PixelRect::EVERYTHING, visit }
}
