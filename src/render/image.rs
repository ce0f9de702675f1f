//! Draws the `image` statement, by finding the span that the image covers on each scanline.

use super::paint::{ImageSampler, placement};
use super::shape::{CanvasSpec, PlacedImage, Style};
use crate::base::color::Color;
use crate::base::geometry::{Bounds, Pixel, PixelRect, Point, rect_corners};
use crate::raster::{Cell, Sink, answer, argument, begin, step};

/// The corners of the whole image, after its transform.
pub(super) fn corners(placed: &PlacedImage, style: &Style, spec: &CanvasSpec) -> [Point; 4] {
    let placement = placement(&placed.image, placed.at, style, spec.y_sign());
    rect_corners(Point::default(), placed.image.size()).map(|corner| placement.apply(corner))
}

pub(super) fn draw(placed: &PlacedImage, style: &Style, spec: &CanvasSpec, sink: &mut impl Sink) {
    let corners = corners(placed, style, spec);
    let size = placed.image.size();
    begin!(
        sink,
        "image",
        [
            (argument("width"), "", size.x as i64),
            (answer("height"), "", size.y as i64),
            (answer("corner"), "", corners[0])
        ],
        [answer("y"), answer("first_cell"), answer("last_cell"), answer("spans")],
    );
    let Some(sampler) = ImageSampler::placed(&placed.image, placed.at, style, spec.y_sign()) else {
        return;
    };
    let PixelRect { min, max } =
        Bounds::around(corners).window().grown(1).intersection(sink.window());
    if min.x > max.x {
        return;
    }
    let margin = sampler.sample_radius();
    let along_u =
        |y| clip_span((min.x, max.x), size.x, margin.x, |x| sampler.uv_of(Pixel::new(x, y)).x);
    let columns = sampler.is_axis_aligned().then(|| along_u(min.y));
    for y in min.y..max.y + 1 {
        if sink.is_cancelled() {
            return;
        }
        let columns = columns.unwrap_or_else(|| along_u(y));
        let (first, last) =
            clip_span(columns, size.y, margin.y, |x| sampler.uv_of(Pixel::new(x, y)).y);
        if first > last {
            continue;
        } else if sink.observer().is_some() {
            report_row(&sampler, size, y, (first, last), sink);
        } else {
            sink.span(y, first, last);
        }
    }
}

/// Narrows a span to the x whose image coordinate, give or take `margin`, is from 0 up to `size`.
/// The coordinate must be monotonic in x.
#[inline]
fn clip_span(
    (first, last): (i64, i64),
    size: f64,
    margin: f64,
    coordinate: impl Fn(i64) -> f64,
) -> (i64, i64) {
    let side = |x| i8::from(coordinate(x) >= size + margin) - i8::from(coordinate(x) < -margin);
    let (before, after) = (side(first), side(last));
    if first > last || (before == after && before != 0) {
        return (first, first - 1);
    }
    let first_where = |test: &dyn Fn(i64) -> bool| super::fast::bisect(first, last, test);
    (
        if before == 0 { first } else { first_where(&|x| side(x) != before) },
        if after == 0 { last } else { first_where(&|x| side(x) == after) - 1 },
    )
}

/// Reports a scanline to the observer. Sends only the pixels that are not transparent, so that a
/// trace has the shape of a sprite.
fn report_row(
    sampler: &ImageSampler<'_>,
    size: Point,
    y: i64,
    (first, last): (i64, i64),
    sink: &mut impl Sink,
) {
    let mut colors = vec![Color::TRANSPARENT; (last - first + 1) as usize];
    sampler.shade(Pixel::new(first, y), &mut colors);
    let mut spans = Vec::new();
    let mut x = first;
    for run in colors.chunk_by(|a, b| (a.alpha() > 0) == (b.alpha() > 0)) {
        if run[0].alpha() > 0 {
            spans.push((x, x + run.len() as i64 - 1));
        }
        x += run.len() as i64;
    }
    let cell = |x| {
        // The centre of an anti-aliased pixel may lie just outside the image.
        let uv = sampler.uv_of(Pixel::new(x, y));
        Point::new(uv.x.clamp(0.0, size.x - 1.0).floor(), uv.y.clamp(0.0, size.y - 1.0).floor())
    };
    step!(sink, [y, cell(first), cell(last), Cell::Spans(&spans)]);
    spans.into_iter().for_each(|(first, last)| sink.span(y, first, last));
}
