//! Draws the ideal shapes, as fine anti-aliased lines over the pixels.

use super::target::rows_in;
use super::viewport::{Area, Viewport};
use crate::base::color::Color;
use crate::base::geometry::{Bounds, Point};
use crate::base::picture::Picture;
use crate::debug::replay::ideal::IdealOptions;
use crate::debug::replay::{Replay, ReplayError};
use crate::raster::clipping::liang_barsky;
use crate::render::ideal::Element;

pub(super) const SHAPE_COLOR: Color = Color::rgb(235, 30, 90);
pub(super) const CONTROL_COLOR: Color = Color::rgb(0, 130, 220);
/// The colour of a pale edge, which keeps a line visible on pixels of its own colour.
pub(super) const HALO_COLOR: Color = Color::rgba(255, 255, 255, 110);

/// The largest error, in dots, of a flattened curve.
const TOLERANCE: f64 = 0.1;
/// How many dots outside the viewport strokes are clipped, which is more than any is thick.
const MARGIN: i64 = 8;
/// The resolution of the distances in an `Overlay`.
const UNITS_PER_DOT: f64 = 100.0;
/// How many dots outside a stroke an `Overlay` measures distances.
pub(super) const MAX_DISTANCE: f64 = 1.25;

/// A straight line with round ends, in dots. If its ends are equal it is a disc.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub radius: f64,
    pub is_control: bool,
}

/// Visits the visible strokes of the first `shapes` ideal shapes of a frame.
pub(super) fn strokes(
    replay: &Replay,
    shapes: u64,
    viewport: &Viewport,
    visit: &mut dyn FnMut(Stroke),
) -> Result<(), ReplayError> {
    let window = viewport.window().grown(1);
    let clip_area = viewport.shown().grown(MARGIN);
    let corner = |x: i64, y: i64| Point::new(x as f64, y as f64);
    let clip_area = Bounds::around([
        corner(clip_area.left, clip_area.top),
        corner(clip_area.right, clip_area.bottom),
    ]);
    let line_radius = (viewport.scale / 12.0).clamp(0.5, 1.0);
    let disc_radius = (viewport.scale / 8.0).clamp(1.0, 4.0);
    let mut visit_element = |element| {
        if replay.cancel.is_cancelled() {
            return;
        }
        let (from, to, radius, is_control) = match element {
            Element::Segment(from, to) => (from, to, line_radius, false),
            Element::Dot(at) => (at, at, disc_radius, false),
            Element::ControlEdge(from, to) => (from, to, 0.5, true),
            Element::ControlPoint(at) => (at, at, disc_radius + 2.0, true),
        };
        // SVG readers go wrong on a line that ends a billion pixels away.
        if let Some([from, to]) =
            liang_barsky(viewport.place(from), viewport.place(to), clip_area, None)
        {
            visit(Stroke { from, to, radius, is_control });
        }
    };
    let corners = [window.min, window.max];
    let tolerance = TOLERANCE / viewport.scale;
    replay.ideal_shapes(IdealOptions { shapes, corners, tolerance }, &mut visit_element)
}

/// A distance field of the ideal shapes in one viewport. Its size is the viewport's, however many
/// shapes there are.
pub(crate) struct Overlay {
    viewport: Viewport,
    area: Area,
    /// For each dot, `MAX_DISTANCE` less the distance to the nearest shape and to the nearest
    /// control line, or 0 if that is negative.
    proximity: Vec<[u8; 2]>,
}

impl Overlay {
    /// Builds the overlay of the first `shapes` shapes of a frame.
    pub fn new(replay: &Replay, shapes: u64, viewport: Viewport) -> Result<Self, ReplayError> {
        let area = viewport.shown();
        let dots = (area.width() * area.height()) as usize;
        let proximity = bytemuck::try_zeroed_vec(dots).map_err(|()| ReplayError::OutOfMemory)?;
        let mut overlay = Self { viewport, area, proximity };
        strokes(replay, shapes, &viewport, &mut |stroke| overlay.add(stroke))?;
        Ok(overlay)
    }

    /// Adds a stroke to the distance field, row by row.
    fn add(&mut self, Stroke { from, to, radius, is_control }: Stroke) {
        let along = to - from;
        let extent = radius + MAX_DISTANCE;
        let area = self.area;
        let dots = |a: f64, b: f64, first: i64, end: i64| {
            ((a.min(b) - extent) as i64).max(first)..((a.max(b) + extent) as i64 + 1).min(end)
        };
        let inverse_length_squared = 1.0 / along.dot(along).max(f64::MIN_POSITIVE);
        for y in dots(from.y, to.y, area.top, area.bottom) {
            let down = y as f64 + 0.5 - from.y;
            let x_at = |down: f64| from.x + along.x * (down / along.y).clamp(0.0, 1.0);
            let (a, b) = if along.y == 0.0 {
                (from.x, to.x)
            } else {
                (x_at(down - extent), x_at(down + extent))
            };
            for x in dots(a, b, area.left, area.right) {
                let offset = Point::new(x as f64 + 0.5 - from.x, down);
                let away =
                    offset - along * (offset.dot(along) * inverse_length_squared).clamp(0.0, 1.0);
                let proximity = ((extent - away.dot(away).sqrt()) * UNITS_PER_DOT) as u8;
                let index = ((y - area.top) * area.width() + x - area.left) as usize;
                let stored = &mut self.proximity[index][usize::from(is_control)];
                *stored = proximity.max(*stored);
            }
        }
    }

    /// Draws the ideal shapes on a picture. For a viewport other than its own the overlay is moved
    /// and stretched, which serves until a new one is ready.
    pub fn draw(&self, target: &mut Picture, viewport: &Viewport) {
        let shown = viewport.shown();
        let original = &self.viewport;
        let stretch = |dots: i64| ((dots as f64 + 0.5) * original.scale / viewport.scale) as i64;
        let xs = (shown.left..shown.right).map(|x| original.left + stretch(x - viewport.left));
        let xs: Vec<_> = xs.collect();
        for (y, dots) in (shown.top..).zip(rows_in(target, shown)) {
            let y = original.top + stretch(y - viewport.top);
            for (dot, &x) in dots.iter_mut().zip(&xs).filter(|&(_, &x)| self.area.contains(x, y)) {
                let index = (y - self.area.top) * self.area.width() + x - self.area.left;
                let [shape, control] = self.proximity[index as usize];
                if shape != 0 || control != 0 {
                    *dot = faded(HALO_COLOR, shape.max(control), 0.0).over(*dot);
                    *dot = faded(CONTROL_COLOR, control, MAX_DISTANCE - 0.5).over(*dot);
                    *dot = faded(SHAPE_COLOR, shape, MAX_DISTANCE - 0.5).over(*dot);
                }
            }
        }
    }
}

/// Returns a colour whose opacity starts at a proximity of `edge` dots, and is full one dot further
/// in.
fn faded(color: Color, proximity: u8, edge: f64) -> Color {
    let [red, green, blue, alpha] = color.channels();
    let coverage = (f64::from(proximity) / UNITS_PER_DOT - edge).clamp(0.0, 1.0);
    Color::rgba(red, green, blue, (f64::from(alpha) * coverage) as u8)
}
