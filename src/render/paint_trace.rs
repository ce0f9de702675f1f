//! What a trace says about a shape's paints and mode.

use super::paint::Shader;
use super::shape::{ColorSource, Geometry, Mode, Paint, Shape};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::barycentric::{AREA, COLOR, CORNER_COLORS, CORNERS, Triangle, WEIGHTS};
use crate::raster::{Coverage, Note, Observer, Sink, begin, row_name, step};

/// Tells the observer where a shape's colours come from, unless they are solid.
pub(super) fn report_paints(shape: &Shape, observer: &mut dyn Observer) {
    let mut say = |sentence: &str| observer.note(&Note::Remark(sentence));
    for (source, layer) in [(&shape.color, "colour"), (&shape.fill, "fill")] {
        match source.as_ref().and_then(ColorSource::paint) {
            None | Some(Paint::Gouraud(_)) => {}
            Some(paint) => say(&format!("The {layer} at each pixel comes from {paint}.")),
        }
    }
    if shape.style.mode == Mode::Xor && shape.geometry != Geometry::Clear {
        say("Each colour is combined with the pixel's own by exclusive or.");
    }
}

/// Traces a Gouraud-shaded triangle. `draw` finds its pixels, and those of the interior are then
/// painted in a table of their own, with the barycentric weights of each.
pub(super) fn trace_weights(
    shape: &Shape,
    (triangle, colors): (Triangle, [Color; 3]),
    sink: &mut dyn Sink,
    draw: impl FnOnce(&mut dyn Sink),
) {
    let mut deferred = DeferredFill { sink, spans: Vec::new() };
    draw(&mut deferred);
    let DeferredFill { sink, spans } = deferred;
    if sink.is_cancelled() {
        return;
    }
    let [v1, v2, v3] = triangle.corners;
    let [c1, c2, c3] = colors.map(|color| color.to_string());
    begin!(
        sink,
        "barycentric",
        [
            (CORNERS[0], "", v1),
            (CORNERS[1], "", v2),
            (CORNERS[2], "", v3),
            (CORNER_COLORS[0], "", &c1),
            (CORNER_COLORS[1], "", &c2),
            (CORNER_COLORS[2], "", &c3),
            (AREA, "", triangle.area()),
        ],
        [row_name("x"), row_name("y"), WEIGHTS[0], WEIGHTS[1], WEIGHTS[2], COLOR],
    );
    let [_, shader] = Shader::for_shape(shape, 1);
    for (y, first, last, coverage) in spans {
        for pixel @ Pixel { x, .. } in (first..=last).map(|x| Pixel::new(x, y)) {
            if sink.is_cancelled() {
                return;
            }
            let [w1, w2, w3] = triangle.weights(pixel.into());
            let mut color = [Color::TRANSPARENT];
            shader.shade(pixel, &mut color);
            step!(sink, [x, y, w1, w2, w3, &color[0].to_string()], pixel);
            sink.cover(y, x, x, coverage);
        }
    }
}

/// A sink that passes a shape's outline on, and collects the visible spans of its interior.
struct DeferredFill<'a> {
    sink: &'a mut dyn Sink,
    spans: Vec<(i64, i64, i64, Coverage)>,
}

impl Sink for DeferredFill<'_> {
    fn window(&self) -> PixelRect {
        self.sink.window()
    }

    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let PixelRect { min, max } = self.window();
        let (left, right) = (first.max(min.x), last.min(max.x));
        if coverage.interior == 0 || y < min.y || y > max.y || left > right {
            return self.sink.cover(y, first, last, coverage);
        }
        self.sink.cover(y, first, left - 1, coverage);
        self.sink.cover(y, right + 1, last, coverage);
        self.spans.push((y, left, right, coverage));
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.sink.observer()
    }
}
