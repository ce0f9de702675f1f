//! The fast path of the scan-line fill for a triangle, which always has two active edges.

use super::Edge;
use crate::base::geometry::Pixel;
use crate::raster::Sink;

#[inline]
pub(crate) fn fill<S: Sink + ?Sized>(mut corners: [Pixel; 3], sink: &mut S) {
    corners.sort_unstable_by_key(|corner| corner.y);
    let [low, middle, high] = corners;
    let window = sink.window();
    for (from, to) in [(low, middle), (middle, high)] {
        let rows = from.y.max(window.min.y)..to.y.min(window.max.y + 1);
        if rows.is_empty() {
            continue;
        }
        let mut long = Edge::at_row(low, high, rows.start);
        let mut short = Edge::at_row(from, to, rows.start);
        for y in rows {
            sink.span(y, long.x.min(short.x), long.x.max(short.x) - 1);
            long.advance();
            short.advance();
        }
    }
}
