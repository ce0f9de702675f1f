//! The scan-line fill of a triangle, which always has two active edges.

use crate::base::geometry::{Fraction, Pixel};
use crate::raster::Sink;

#[inline]
pub(crate) fn fill(mut corners: [Pixel; 3], sink: &mut impl Sink) {
    // A sorting network, since a library sort would be compiled again for each kind of sink.
    for i in [0, 1, 0] {
        if corners[i].y > corners[i + 1].y {
            corners.swap(i, i + 1);
        }
    }
    let [low, middle, high] = corners;
    let window = sink.window();
    for (from, to) in [(low, middle), (middle, high)] {
        let rows = from.y.max(window.min.y)..to.y.min(window.max.y + 1);
        if rows.is_empty() {
            continue;
        }
        // Edges hold −x, so that the negated whole part is ⌈x⌉.
        let edge = |a: Pixel, b: Pixel| {
            let step = Fraction::new(a.x - b.x, b.y - a.y);
            (step * (rows.start - a.y) + -a.x, step)
        };
        let ((mut long, long_step), (mut short, short_step)) = (edge(low, high), edge(from, to));
        for y in rows {
            sink.span(y, -long.whole.max(short.whole), -long.whole.min(short.whole) - 1);
            long += long_step;
            short += short_step;
        }
    }
}
