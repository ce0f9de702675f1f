//! Converts a flattened curve to an 8-connected chain of pixels, one pixel wide.
//!
//! The chords keep their real coordinates. Each gives a pixel wherever it crosses an integer value
//! of its major coordinate, as a line does. Where the major axis changes or the curve turns back,
//! the chord's own start is snapped too, so that no gap opens. A pixel that only fills the corner
//! of an L is then dropped.

use crate::base::geometry::{Pixel, PixelRect, Point, Snap};
use crate::raster::Sink;
use crate::raster::curve::ChordSink;

/// The most neighbours along the chain that can affect whether a pixel is kept.
const MARGIN: i64 = 4;

/// A pixel of the chain. Far from the window, the pixels of a straight part may be skipped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChainPixel {
    pub pixel: Pixel,
    /// The curve's parameter.
    pub t: f64,
    /// The number of steps from the start.
    pub position: i64,
}

/// The major axis of a chord, and the sign of its movement along that axis.
#[derive(Clone, Copy, PartialEq)]
struct Direction {
    steep: bool,
    sign: i64,
}

/// A chord sink that visits each pixel of the chain.
pub(crate) struct Chain<'a> {
    /// Whether `ChainPixel::position` must be exact, so that no part of the curve can be culled.
    pub counts_hidden_pixels: bool,
    /// The pixel that the chords' coordinates are measured from.
    origin: Pixel,
    snap: Snap,
    /// The rectangles in which every pixel is needed, measured from `origin`.
    windows: Vec<PixelRect>,
    sink: &'a mut dyn Sink,
    /// Whether there is an observer, which may stop the chain at any pixel.
    is_observed: bool,
    visit: &'a mut dyn FnMut(ChainPixel, &mut dyn Sink),
    last_direction: Option<Direction>,
    /// The end of the latest chord, and the curve's parameter there.
    end: (Point, f64),
    visited: Option<ChainPixel>,
    /// The latest pixel, held back until the next one shows whether it is the corner of an L.
    pending: Option<ChainPixel>,
}

impl<'a> Chain<'a> {
    pub fn new(
        origin: Pixel,
        snap: Snap,
        sink: &'a mut dyn Sink,
        visit: &'a mut dyn FnMut(ChainPixel, &mut dyn Sink),
    ) -> Self {
        let window = sink.cull_rect();
        let mut chain = Self {
            counts_hidden_pixels: false,
            origin,
            snap,
            windows: Vec::new(),
            is_observed: sink.observer().is_some(),
            sink,
            visit,
            last_direction: None,
            end: (Point::default(), 0.0),
            visited: None,
            pending: None,
        };
        chain.add_window(window);
        chain
    }

    /// Requires every pixel in a window, in addition to the sink's.
    pub fn add_window(&mut self, window: PixelRect) {
        self.windows.push(window.minus(self.origin).grown(2 * MARGIN));
    }

    fn is_near_window(&self, points: &[Point], margin: f64) -> bool {
        self.windows.iter().any(|PixelRect { min, max }| {
            points.iter().any(|point| point.x + margin >= min.x as f64)
                && points.iter().any(|point| point.x - margin <= max.x as f64)
                && points.iter().any(|point| point.y + margin >= min.y as f64)
                && points.iter().any(|point| point.y - margin <= max.y as f64)
        })
    }

    /// Returns the first major coordinate from `major` on that lies in a window. Both are
    /// multiplied by `sign`.
    fn next_needed(&self, major: i64, steep: bool, sign: i64) -> Option<i64> {
        let ranges = self.windows.iter().map(|PixelRect { min, max }| {
            let (low, high) = if steep { (min.y, max.y) } else { (min.x, max.x) };
            if sign > 0 { (low, high) } else { (-high, -low) }
        });
        ranges.filter(|&(_, high)| major <= high).map(|(low, _)| low.max(major)).min()
    }

    fn snap_point(&self, point: Point) -> Pixel {
        self.snap.biased_pixel_from(self.origin, point)
    }

    fn push(&mut self, offset: Pixel, t: f64) {
        let pixel = self.origin.plus(offset);
        if let Some(pending) = self.pending {
            if pending.pixel == pixel {
                return;
            }
            if !self.visited.is_some_and(|visited| are_diagonal(visited.pixel, pixel)) {
                (self.visit)(pending, self.sink);
                self.visited = Some(pending);
            }
        }
        let position =
            self.visited.map(|step| step.position + step.pixel.chebyshev_distance(pixel));
        self.pending = Some(ChainPixel { pixel, t, position: position.unwrap_or(0) });
    }

    /// Ends the chain on the pixel where the last chord ends.
    pub fn finish(mut self) {
        if self.is_cancelled() {
            return;
        }
        let (point, t) = self.end;
        self.push(self.snap_point(point), t);
        if let Some(step) = self.pending {
            (self.visit)(
                if step.position > 0 { ChainPixel { t, ..step } } else { step },
                self.sink,
            );
        }
    }
}

impl ChordSink for Chain<'_> {
    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    fn needs_detail(&self, points: &[Point], margin: f64) -> bool {
        self.counts_hidden_pixels || self.is_near_window(points, margin)
    }

    fn chord(&mut self, from: (Point, f64), (to, to_t): (Point, f64)) {
        // Start exactly at the previous chord's end, so that no crossing is lost at the joint.
        let (from, from_t) = if self.pending.is_some() { self.end } else { from };
        self.end = (to, to_t);
        let delta = to - from;
        let steep = delta.y.abs() > delta.x.abs();
        let major_first = |point: Point| if steep { Point::new(point.y, point.x) } else { point };
        let (a, b) = (major_first(from), major_first(to));
        let sign = if b.x < a.x { -1 } else { 1 };
        let direction = Direction { steep, sign };
        if self.last_direction.replace(direction) != Some(direction) {
            self.push(self.snap_point(from), from_t);
        }
        let is_near = self.is_near_window(&[from, to], 0.0);
        if !is_near && !self.counts_hidden_pixels {
            return self.push(self.snap_point(to), to_t);
        }

        // Multiplied by `sign`, the major coordinate always grows.
        let [before, last] = [a, b].map(|end| Snap::Floor.coordinate(end.x * sign as f64));
        let mut major = before + 1;
        while major <= last {
            if (self.is_observed || major % 64 == 0) && self.is_cancelled() {
                return;
            }
            let x = major * sign;
            let fraction = (x as f64 - a.x) / (b.x - a.x);
            let y = self.snap.biased_coordinate_from(
                self.origin.transposed_if(steep).y,
                a.y + (b.y - a.y) * fraction,
            );
            let pixel = Pixel::new(x, y).transposed_if(steep);
            self.push(pixel, from_t + (to_t - from_t) * fraction);
            major += 1;
            // Away from both ends of the chord, skip the pixels that lie in no window.
            if major > before + MARGIN && major < last - MARGIN {
                let needed = if is_near { self.next_needed(major, steep, sign) } else { None };
                major = needed.unwrap_or(last).min(last - MARGIN);
            }
        }
    }
}

/// Whether two pixels touch at a corner, so that a chain needs nothing between them.
pub(crate) fn are_diagonal(a: Pixel, b: Pixel) -> bool {
    (a.x - b.x).abs() == 1 && (a.y - b.y).abs() == 1
}
