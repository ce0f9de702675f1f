//! The ideal shapes, as fine anti-aliased lines to lay over the pixels.

use super::page::rows_in;
use super::viewport::{Area, Viewport};
use crate::base::color::Color;
use crate::base::geometry::{Bounds, Point};
use crate::base::picture::Picture;
use crate::debug::replay::ideal::IdealOptions;
use crate::debug::replay::{Replay, ReplayError};
use crate::raster::clipping::liang_barsky;
use crate::render::ideal::Element;

pub(super) const OUTLINE: Color = Color::rgb(235, 30, 90);
pub(super) const CONTROL: Color = Color::rgb(0, 130, 220);
/// A pale edge, which keeps a line visible on pixels of its own colour.
pub(super) const HALO: Color = Color::rgba(255, 255, 255, 110);

/// How far, in dots, a flattened curve may stray.
const TOLERANCE: f64 = 0.1;
/// Strokes are cut off this many dots out of sight, which is more than any is thick.
const MARGIN: i64 = 8;
/// `Overlay` measures distances in parts of a dot, up to `REACH` dots outside a line.
const PARTS: f64 = 100.0;
pub(super) const REACH: f64 = 1.25;

/// A straight line with round ends, in dots. If its ends are equal it is a disc.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub radius: f64,
    pub is_control: bool,
}

/// Visits what shows of the ideal outlines of the first `shapes` shapes.
pub(super) fn strokes(
    replay: &Replay,
    shapes: u64,
    viewport: &Viewport,
    visit: &mut dyn FnMut(Stroke),
) -> Result<(), ReplayError> {
    let (window, near) = (viewport.window().grown(1), viewport.shown().grown(MARGIN));
    let corner = |x: i64, y: i64| Point::new(x as f64, y as f64);
    let near = Bounds::around([corner(near.left, near.top), corner(near.right, near.bottom)]);
    let line = (viewport.scale / 12.0).clamp(0.5, 1.0);
    let disc = (viewport.scale / 8.0).clamp(1.0, 4.0);
    let mut visit_mark = |mark| {
        if replay.halt.is_set() {
            return;
        }
        let (from, to, radius, is_control) = match mark {
            Element::Segment(from, to) => (from, to, line, false),
            Element::Dot(at) => (at, at, disc, false),
            Element::ControlEdge(from, to) => (from, to, 0.5, true),
            Element::ControlPoint(at) => (at, at, disc + 2.0, true),
        };
        // SVG readers go wrong on a line that ends a billion pixels away.
        if let Some([from, to]) = liang_barsky(viewport.place(from), viewport.place(to), near, None)
        {
            visit(Stroke { from, to, radius, is_control });
        }
    };
    let (corners, tolerance) = ([window.min, window.max], TOLERANCE / viewport.scale);
    replay.ideal_shapes(IdealOptions { shapes, corners, tolerance }, &mut visit_mark)
}

/// The ideal shapes as one viewport shows them. Its size is the viewport's, however many they are.
pub(crate) struct Overlay {
    viewport: Viewport,
    area: Area,
    /// For each dot, how near the nearest outline and control line are; 0 beyond `REACH`.
    nearness: Vec<[u8; 2]>,
}

impl Overlay {
    /// Of the first `shapes` shapes.
    pub fn new(replay: &Replay, shapes: u64, viewport: Viewport) -> Result<Self, ReplayError> {
        let area = viewport.shown();
        let dots = (area.width() * area.height()) as usize;
        let nearness = bytemuck::try_zeroed_vec(dots).map_err(|()| ReplayError::OutOfMemory)?;
        let mut overlay = Self { viewport, area, nearness };
        strokes(replay, shapes, &viewport, &mut |stroke| overlay.add(stroke))?;
        Ok(overlay)
    }

    /// Visits the dots near a stroke, row by row.
    fn add(&mut self, Stroke { from, to, radius, is_control }: Stroke) {
        let (along, reach, area) = (to - from, radius + REACH, self.area);
        let dots = |a: f64, b: f64, first: i64, end: i64| {
            ((a.min(b) - reach) as i64).max(first)..((a.max(b) + reach) as i64 + 1).min(end)
        };
        let per_length = 1.0 / along.dot(along).max(f64::MIN_POSITIVE);
        for y in dots(from.y, to.y, area.top, area.bottom) {
            let down = y as f64 + 0.5 - from.y;
            let x_at = |down: f64| from.x + along.x * (down / along.y).clamp(0.0, 1.0);
            let (a, b) = if along.y == 0.0 {
                (from.x, to.x)
            } else {
                (x_at(down - reach), x_at(down + reach))
            };
            for x in dots(a, b, area.left, area.right) {
                let offset = Point::new(x as f64 + 0.5 - from.x, down);
                let away = offset - along * (offset.dot(along) * per_length).clamp(0.0, 1.0);
                let nearness = ((reach - away.dot(away).sqrt()) * PARTS) as u8;
                let index = ((y - area.top) * area.width() + x - area.left) as usize;
                let kept = &mut self.nearness[index][usize::from(is_control)];
                *kept = nearness.max(*kept);
            }
        }
    }

    /// Lays the lines on a page. For a viewport other than its own the overlay is moved and
    /// stretched, which serves until a new one is ready.
    pub fn draw(&self, page: &mut Picture, viewport: &Viewport) {
        let (shown, own) = (viewport.shown(), &self.viewport);
        let stretch = |dots: i64| ((dots as f64 + 0.5) * own.scale / viewport.scale) as i64;
        let xs = (shown.left..shown.right).map(|x| own.left + stretch(x - viewport.left));
        let xs: Vec<_> = xs.collect();
        for (y, dots) in (shown.top..).zip(rows_in(page, shown)) {
            let y = own.top + stretch(y - viewport.top);
            for (dot, &x) in dots.iter_mut().zip(&xs).filter(|&(_, &x)| self.area.contains(x, y)) {
                let index = (y - self.area.top) * self.area.width() + x - self.area.left;
                let [outline, control] = self.nearness[index as usize];
                if outline != 0 || control != 0 {
                    *dot = faded(HALO, outline.max(control), 0.0).over(*dot);
                    *dot = faded(CONTROL, control, REACH - 0.5).over(*dot);
                    *dot = faded(OUTLINE, outline, REACH - 0.5).over(*dot);
                }
            }
        }
    }
}

/// A colour that starts at a nearness of `edge` dots, and is whole one dot further in.
fn faded(color: Color, nearness: u8, edge: f64) -> Color {
    let [red, green, blue, alpha] = color.channels();
    let coverage = (f64::from(nearness) / PARTS - edge).clamp(0.0, 1.0);
    Color::rgba(red, green, blue, (f64::from(alpha) * coverage) as u8)
}
