//! Zooming and panning.

use super::layout::Layout;
use crate::base::geometry::Point;
use crate::diagram::{Area, Margins, Viewport};
use crate::render::shape::CanvasSpec;

/// The enlargements that zooming stops at. Their reciprocals are the reductions.
const FACTORS: [u32; 16] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
/// How many dots of the canvas panning leaves visible.
const MIN_VISIBLE: f64 = 24.0;

/// The user's zoom and pan, and which overlays are on.
#[derive(Clone, Copy, Default)]
pub(super) struct View {
    /// The user's own zoom and pan. `None` while the canvas is fitted to the window.
    manual: Option<Placement>,
    pub shows_grid: bool,
    pub shows_ideal: bool,
}

#[derive(Clone, Copy)]
struct Placement {
    scale: f64,
    /// The point in the middle of the canvas area, in pixels from the canvas's top left corner.
    middle: Point,
}

impl View {
    pub fn viewport(&self, spec: CanvasSpec, layout: &Layout) -> Viewport {
        let Placement { scale, middle } = self.placement(&spec, layout);
        let inner_area = area_within_margins(&spec, layout);
        let corner = middle_of(inner_area) - middle * scale;
        let bounds = if self.shows_grid { inner_area } else { layout.canvas_area };
        Viewport {
            spec,
            scale,
            left: corner.x.round() as i64,
            top: corner.y.round() as i64,
            bounds,
        }
    }

    pub fn fit(&mut self) {
        self.manual = None;
    }

    /// Zooms one stop, keeping still what lies under the pointer, or else in the middle.
    pub fn zoom(
        &mut self,
        inwards: bool,
        pointer: Option<(i64, i64)>,
        spec: &CanvasSpec,
        layout: &Layout,
    ) {
        let Placement { scale, middle } = self.placement(spec, layout);
        let fitted = fitted_placement(spec, layout).scale;
        let stops = FACTORS.iter().flat_map(|&factor| [factor.into(), 1.0 / f64::from(factor)]);
        let stops = stops.chain([fitted]).filter(|&stop| stop >= (fitted / 2.0).min(1.0));
        let next = if inwards {
            stops.filter(|&stop| stop > scale).min_by(f64::total_cmp)
        } else {
            stops.filter(|&stop| stop < scale).max_by(f64::total_cmp)
        };
        let Some(next) = next else { return };
        let pointer = pointer.filter(|&(x, y)| layout.canvas_area.contains(x, y));
        let offset = pointer.map_or_else(Point::default, |(x, y)| {
            Point::new(x as f64 + 0.5, y as f64 + 0.5)
                - middle_of(area_within_margins(spec, layout))
        });
        let pivot = middle + offset / scale;
        let size = canvas_size(spec);
        let pivot = Point::new(pivot.x.clamp(0.0, size.x), pivot.y.clamp(0.0, size.y));
        self.manual =
            Some(Placement { scale: next, middle: pivot + (middle - pivot) * scale / next });
    }

    /// Moves the canvas by some dots.
    pub fn pan(&mut self, (right, down): (i64, i64), spec: &CanvasSpec, layout: &Layout) {
        let Placement { scale, middle } = self.placement(spec, layout);
        let middle = middle - Point::new(right as f64, down as f64) / scale;
        self.manual = Some(Placement { scale, middle });
    }

    /// Returns the zoom and pan, limited so that some of the canvas is visible.
    fn placement(&self, spec: &CanvasSpec, layout: &Layout) -> Placement {
        let Some(Placement { scale, middle }) = self.manual else {
            return fitted_placement(spec, layout);
        };
        let inner_area = area_within_margins(spec, layout);
        let size = canvas_size(spec);
        let clamp = |middle: f64, size: f64, dots: i64| {
            let slack = (dots as f64 / 2.0 - MIN_VISIBLE).max(0.0) / scale;
            middle.clamp(-slack, size + slack)
        };
        let (x, y) = (
            clamp(middle.x, size.x, inner_area.width()),
            clamp(middle.y, size.y, inner_area.height()),
        );
        Placement { scale, middle: Point::new(x, y) }
    }
}

/// Returns the script's coordinates for the middle of a dot.
pub(super) fn point_at(viewport: &Viewport, (x, y): (i64, i64)) -> Point {
    let dot = Point::new(x as f64 + 0.5, y as f64 + 0.5);
    let Point { x, y } = (dot - viewport.place(Point::default())) / viewport.scale;
    Point::new(x, if viewport.spec.y_grows_upwards() { -y } else { y })
}

/// Returns the largest whole enlargement that fits, or else the reduction that does.
fn fitted_placement(spec: &CanvasSpec, layout: &Layout) -> Placement {
    let inner_area = area_within_margins(spec, layout);
    let size = canvas_size(spec);
    let scale =
        (inner_area.width().max(1) as f64 / size.x).min(inner_area.height().max(1) as f64 / size.y);
    Placement { scale: if scale < 1.0 { scale } else { scale.floor() }, middle: size / 2.0 }
}

/// Returns the canvas area without the margins for labels. Those are always left, so the grid moves
/// nothing.
fn area_within_margins(spec: &CanvasSpec, layout: &Layout) -> Area {
    let margins = Margins::around(spec, spec.window(), layout.font);
    let canvas_area = layout.canvas_area;
    Area {
        left: canvas_area.left + margins.left,
        top: canvas_area.top + margins.top,
        right: canvas_area.right - margins.right,
        bottom: canvas_area.bottom - margins.bottom,
    }
}

pub(super) fn middle_of(area: Area) -> Point {
    Point::new((area.left + area.right) as f64, (area.top + area.bottom) as f64) / 2.0
}

fn canvas_size(spec: &CanvasSpec) -> Point {
    Point::new(spec.width.into(), spec.height.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spec(width: u32, height: u32) -> CanvasSpec {
        CanvasSpec { width, height, ..CanvasSpec::default() }
    }

    fn layout() -> Layout {
        Layout::new((1200, 750), false, 0)
    }

    #[test]
    fn a_small_canvas_is_enlarged_by_a_whole_factor_and_a_large_one_fitted() {
        let viewport = |width, height| View::default().viewport(spec(width, height), &layout());
        assert_eq!([viewport(320, 200).scale, viewport(640, 480).scale], [3.0, 1.0]);
        assert_eq!(viewport(320, 200).shown().width(), 960);
        let large = viewport(4000, 3000);
        assert_eq!(large.window(), large.spec.window());
        assert!(large.shown().height() > 600);
    }

    #[test]
    fn zooming_keeps_the_pixel_under_the_pointer() {
        let spec = spec(320, 200);
        let layout = layout();
        let mut view = View::default();
        let under = |view: &View| {
            let viewport = view.viewport(spec, &layout);
            (viewport.columns(200, 201), viewport.rows(601, 602))
        };
        let before = under(&view);
        for inwards in [[true; 20], [false; 20]].concat() {
            view.zoom(inwards, Some((200, 601)), &spec, &layout);
            assert_eq!(under(&view), before);
        }
        assert_eq!(view.viewport(spec, &layout).scale, 1.0);
    }

    #[test]
    fn panning_follows_the_pointer_but_never_loses_the_canvas() {
        let spec = spec(32, 20);
        let layout = layout();
        let mut view = View::default();
        let fitted = view.viewport(spec, &layout);
        view.pan((30, -7), &spec, &layout);
        let moved = view.viewport(spec, &layout);
        assert_eq!((moved.left, moved.top), (fitted.left + 30, fitted.top - 7));
        view.pan((-9000, 9000), &spec, &layout);
        assert!(!view.viewport(spec, &layout).shown().is_empty());
        view.fit();
        assert_eq!(view.viewport(spec, &layout), fitted);
    }
}
