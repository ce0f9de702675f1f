//! The one-pixel pen, which chooses a line algorithm and applies dashes.

use super::dash::{DashPattern, DashedLine};
use crate::base::geometry::{Pixel, PixelRect, Snap};
use crate::raster::Sink;
use crate::raster::line::{Direction, bresenham, dda, direct, midpoint, wu};
use crate::render::fast;
use crate::render::shape::{LineMethod, Style};

/// Draws lines end to end, with dashes that run on from one to the next.
pub(crate) struct HairlinePen {
    method: LineMethod,
    pub(super) snap: Snap,
    direction: Direction,
    pub(super) dashes: Option<DashPattern>,
    /// The distance along the path so far, in pixels.
    pub(super) position: i64,
    /// Whether more of the path may follow a curve, so that even a hidden curve must advance the
    /// dashes.
    pub(super) may_continue: bool,
}

impl HairlinePen {
    pub fn new(style: &Style, method: LineMethod) -> Self {
        Self {
            method,
            snap: style.snap,
            direction: style.direction,
            dashes: DashPattern::new(&style.dash),
            position: 0,
            may_continue: false,
        }
    }

    /// Creates a pen that ignores the style's dashes, for finding the boundary of a fill.
    pub(super) fn solid(style: &Style) -> Self {
        Self { dashes: None, ..Self::new(style, LineMethod::default()) }
    }

    pub fn line(&mut self, from: Pixel, to: Pixel, sink: &mut impl Sink) {
        let Self { method, snap, direction, position, .. } = *self;
        match &self.dashes {
            None => line(from, to, method, snap, direction, sink),
            Some(dashes) => {
                let sink = &mut DashedLine { sink, dashes, from, to, position };
                line(from, to, method, snap, direction, sink);
            }
        }
        self.position = position.saturating_add(from.chebyshev_distance(to)).min(1 << 62);
    }

    /// Draws a polyline. A single corner gives one pixel.
    pub fn path(&mut self, corners: impl IntoIterator<Item = Pixel>, sink: &mut impl Sink) {
        let mut corners = corners.into_iter();
        let Some(mut from) = corners.next() else { return };
        let second = corners.next().unwrap_or(from);
        for to in std::iter::once(second).chain(corners) {
            if sink.is_cancelled() {
                return;
            }
            self.line(from, to, sink);
            from = to;
        }
    }

    pub fn closed_path(&mut self, corners: &[Pixel], sink: &mut impl Sink) {
        let back = corners.first().filter(|_| corners.len() > 2);
        self.path(corners.iter().chain(back).copied(), sink);
    }
}

/// Draws a line by the reference algorithm if it is observed, and otherwise by a fast path.
#[inline]
pub(crate) fn line(
    from: Pixel,
    to: Pixel,
    method: LineMethod,
    snap: Snap,
    direction: Direction,
    sink: &mut impl Sink,
) {
    let observed = sink.observer().is_some();
    let cull_rect = sink.cull_rect();
    if !PixelRect::between(from, to).intersects(cull_rect) {
        return;
    }
    let is_unclipped = cull_rect.contains(from) && cull_rect.contains(to);
    match method {
        LineMethod::Bresenham if observed => {
            bresenham::draw(from, to, direction, &mut as_dyn(sink))
        }
        LineMethod::Bresenham => fast::line::bresenham(from, to, direction, sink),
        LineMethod::Midpoint if observed => midpoint::draw(from, to, direction, &mut as_dyn(sink)),
        LineMethod::Midpoint => fast::line::midpoint(from, to, direction, sink),
        LineMethod::Dda if is_unclipped => dda::draw(from, to, snap, sink),
        LineMethod::Direct if is_unclipped => direct::draw(from, to, snap, sink),
        LineMethod::Dda | LineMethod::Direct => fast::line::snapped(from, to, snap, sink),
        LineMethod::Wu if is_unclipped => wu::draw(from, to, direction, sink),
        LineMethod::Wu => fast::line::wu(from, to, sink),
    }
}

/// Hides a sink's type, so that an algorithm which only traces use is compiled once.
fn as_dyn(sink: &mut dyn Sink) -> &mut dyn Sink {
    sink
}
