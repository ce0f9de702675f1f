//! Draws the `image` statement: in each row, the span that the image lies on.

use super::paint::{Cells, placement};
use super::shape::{CanvasSpec, PlacedImage, Style};
use crate::base::color::Color;
use crate::base::geometry::{Bounds, Pixel, PixelRect, Point, rect_corners};
use crate::raster::{Cell, Sink, answer, argument, begin, step};

/// The corners of the whole image, after its transform.
pub(super) fn corners(placed: &PlacedImage, style: &Style, spec: &CanvasSpec) -> [Point; 4] {
    let placement = placement(placed.at, style, spec.y_sign());
    rect_corners(Point::default(), placed.image.size()).map(|corner| placement.apply(corner))
}

pub(super) fn draw(placed: &PlacedImage, style: &Style, spec: &CanvasSpec, sink: &mut impl Sink) {
    let (corners, size) = (corners(placed, style, spec), placed.image.size());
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
    let Some(cells) = Cells::placed(&placed.image, placed.at, style, spec.y_sign()) else { return };
    let PixelRect { min, max } =
        Bounds::around(corners).window().grown(1).intersection(sink.window());
    if min.x > max.x {
        return;
    }
    let spread = cells.spread();
    let along_u =
        |y| within((min.x, max.x), size.x, spread.x, |x| cells.place_of(Pixel::new(x, y)).x);
    let columns = cells.is_upright().then(|| along_u(min.y));
    for y in min.y..max.y + 1 {
        if sink.halted() {
            return;
        }
        let columns = columns.unwrap_or_else(|| along_u(y));
        let (first, last) =
            within(columns, size.y, spread.y, |x| cells.place_of(Pixel::new(x, y)).y);
        if first > last {
            continue;
        } else if sink.observer().is_some() {
            report_row(&cells, size, y, (first, last), sink);
        } else {
            sink.span(y, first, last);
        }
    }
}

/// Narrows a run to the x whose place, give or take `spread`, is from 0 up to `size`. Along a row
/// the place only rises or only falls.
#[inline]
fn within(
    (first, last): (i64, i64),
    size: f64,
    spread: f64,
    place: impl Fn(i64) -> f64,
) -> (i64, i64) {
    let side = |x| i8::from(place(x) >= size + spread) - i8::from(place(x) < -spread);
    let (before, after) = (side(first), side(last));
    if first > last || (before == after && before != 0) {
        return (first, first - 1);
    }
    let passing = |test: &dyn Fn(i64) -> bool| super::fast::first_passing(first, last, test);
    (
        if before == 0 { first } else { passing(&|x| side(x) != before) },
        if after == 0 { last } else { passing(&|x| side(x) == after) - 1 },
    )
}

/// Sends only the pixels that show, so that a trace has the shape of a sprite.
fn report_row(
    cells: &Cells<'_>,
    size: Point,
    y: i64,
    (first, last): (i64, i64),
    sink: &mut impl Sink,
) {
    let mut colors = vec![Color::TRANSPARENT; (last - first + 1) as usize];
    cells.shade(Pixel::new(first, y), &mut colors);
    let (mut spans, mut x) = (Vec::new(), first);
    for run in colors.chunk_by(|a, b| (a.alpha() > 0) == (b.alpha() > 0)) {
        spans.extend((run[0].alpha() > 0).then_some((x, x + run.len() as i64 - 1)));
        x += run.len() as i64;
    }
    let cell = |x| {
        // The centre of an anti-aliased pixel may lie just outside the image.
        let place = cells.place_of(Pixel::new(x, y));
        Point::new(
            place.x.clamp(0.0, size.x - 1.0).floor(),
            place.y.clamp(0.0, size.y - 1.0).floor(),
        )
    };
    step!(sink, [y, cell(first), cell(last), Cell::Spans(&spans)]);
    spans.into_iter().for_each(|(first, last)| sink.span(y, first, last));
}
