//! Finds out whether a drawing has pixels off its canvas, where nothing is compared.

use crate::base::cancel::CancelToken;
use crate::base::geometry::{Pixel, PixelRect};
use crate::debug::replay::Replay;
use crate::raster::{Observer, Run, Step};
use crate::render::shape::{CanvasSpec, Geometry, Shape, Surface};
use crate::render::{self, Canvas};

/// Describes a frame that draws off its canvas, as the predicate of a sentence.
pub(crate) fn describe(replay: &Replay) -> Option<String> {
    let mut left_window = None;
    // This is only for a note, so to run out of time here is no error.
    let _ = replay.shapes(&mut |&spec, shape| {
        left_window = leaves_canvas(shape, spec, &replay.cancel).then(|| spec.window());
        left_window.is_none()
    });
    let PixelRect { min, max } = left_window?;
    Some(format!(
        "draws off its canvas, and only the pixels from {min} to {max} are compared; \
        give it a larger `canvas`, with `origin center` for negative coordinates"
    ))
}

/// Returns whether a shape has a pixel off the canvas, unless a `clip` confines it to the canvas.
pub(crate) fn leaves_canvas(shape: &Shape, spec: CanvasSpec, cancel: &CancelToken) -> bool {
    let (window, clip) = (spec.window(), shape.style.clip.window());
    if matches!(shape.geometry, Geometry::Fill(_) | Geometry::Clear)
        || clip.intersection(window) == clip
        || is_plainly_within(shape, spec)
    {
        return false;
    }
    // An observer is told of every pixel, however small the canvas.
    let mut canvas = Canvas::new(cancel.clone());
    let mut detector = OffCanvasDetector { window, is_found: false };
    if canvas.open(CanvasSpec { width: 1, height: 1, ..spec }).is_ok() {
        let _ = canvas.paint_observed(shape, &mut detector);
    }
    detector.is_found
}

/// Returns whether a shape can be seen to stay on the canvas without painting it, which is slow.
fn is_plainly_within(shape: &Shape, spec: CanvasSpec) -> bool {
    let Shape { geometry, style, .. } = shape;
    let window = spec.window();
    match geometry {
        // These often touch the edge, which their bounds would cross by a margin.
        Geometry::Point(_) | Geometry::Line { .. } | Geometry::Rect { .. }
            if style.width <= 1.0 =>
        {
            geometry.vertices().into_iter().all(|point| window.contains(style.pixel_of(point)))
        }
        _ => render::bounds(shape, &spec).is_some_and(|it| it.intersection(window) == it),
    }
}

/// An observer that looks for a plotted pixel outside a window.
struct OffCanvasDetector {
    window: PixelRect,
    is_found: bool,
}

impl Observer for OffCanvasDetector {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, _: &Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.is_found |= [first, last].iter().any(|&x| !self.window.contains(Pixel::new(x, y)));
    }

    fn is_done(&self) -> bool {
        self.is_found
    }
}
