//! Fills a shape that has one span in each row, such as an upright rectangle or a disc.

use crate::base::geometry::PixelRect;
use crate::raster::{Cell, Sink, begin, step};

/// `span_of` gives the first and last x of each row from `ymin` to `ymax`, both included.
#[inline]
pub(crate) fn fill<S: Sink + ?Sized>(
    (ymin, ymax): (i64, i64),
    span_of: impl Fn(i64) -> (i64, i64),
    sink: &mut S,
) {
    begin!(sink, "scanline", [("ymin", "", ymin), ("ymax", "", ymax)], ["y", "spans"]);
    let window = if sink.observer().is_some() { PixelRect::EVERYTHING } else { sink.window() };
    for y in ymin.max(window.min.y)..ymax.min(window.max.y) + 1 {
        if sink.halted() {
            return;
        }
        let (first, last) = span_of(y);
        step!(sink, [y, Cell::Spans(&[(first, last)])], None, None);
        sink.span(y, first, last);
    }
}

#[inline]
pub(crate) fn fill_rectangle<S: Sink + ?Sized>(PixelRect { min, max }: PixelRect, sink: &mut S) {
    fill((min.y, max.y), |_| (min.x, max.x), sink);
}
