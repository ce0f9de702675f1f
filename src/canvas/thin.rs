//! Draws one-pixel shapes by the textbook's algorithms.

use crate::geometry::{Pixel, Point, Snap};
use crate::raster::dashes::{DashedLine, Dashes};
use crate::raster::{Sink, line};
use crate::shape::{LineMethod, Style};

/// Draws a thin polyline with the style's dashes and snapping. The points are already transformed.
/// A single point gives one pixel.
pub(super) fn polyline<S: Sink + ?Sized>(points: &[Point], style: &Style, sink: &mut S) {
    let corners = points.iter().map(|&point| style.snap.pixel(point));
    Pen::new(style, None).path(corners, sink);
}

/// Draws lines end to end, with dashes that run on from one to the next.
pub(super) struct Pen {
    method: LineMethod,
    snap: Snap,
    dashes: Option<Dashes>,
    /// The number of steps so far.
    position: i64,
}

impl Pen {
    pub fn new(style: &Style, using: Option<LineMethod>) -> Self {
        let dashes = Dashes::new(&style.dash);
        Self { method: using.unwrap_or_default(), snap: style.snap, dashes, position: 0 }
    }

    pub fn line<S: Sink + ?Sized>(&mut self, from: Pixel, to: Pixel, sink: &mut S) {
        let Self { method, snap, position, .. } = *self;
        match &self.dashes {
            None => line::draw(from, to, method, snap, sink),
            Some(dashes) => {
                line::draw(
                    from,
                    to,
                    method,
                    snap,
                    &mut DashedLine { sink, dashes, from, to, position },
                );
            }
        }
        self.position += line::length(from, to);
    }

    pub fn path<S: Sink + ?Sized>(
        &mut self,
        corners: impl IntoIterator<Item = Pixel>,
        sink: &mut S,
    ) {
        let mut corners = corners.into_iter();
        let Some(mut from) = corners.next() else { return };
        let second = corners.next().unwrap_or(from);
        for to in std::iter::once(second).chain(corners) {
            if sink.halted() {
                return;
            }
            self.line(from, to, sink);
            from = to;
        }
    }
}
