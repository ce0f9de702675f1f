//! The one-pixel pen.

use crate::base::geometry::{Pixel, Snap};
use crate::raster::dashes::{DashedLine, Dashes};
use crate::raster::{Sink, line};
use crate::render::shape::{LineMethod, Style};

/// Draws lines end to end, with dashes that run on from one to the next.
pub(super) struct ThinPen {
    method: LineMethod,
    snap: Snap,
    pub dashes: Option<Dashes>,
    /// The number of steps so far.
    pub position: i64,
}

impl ThinPen {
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
        self.position = position.saturating_add(line::length(from, to)).min(1 << 62);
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

    pub fn closed_path<S: Sink + ?Sized>(&mut self, corners: &[Pixel], sink: &mut S) {
        let back = corners.first().filter(|_| corners.len() > 2);
        self.path(corners.iter().chain(back).copied(), sink);
    }
}
