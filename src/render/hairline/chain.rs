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
/// Pixels are visited about this many at a time, so that the loop which finds them makes no calls.
const BATCH: usize = 64;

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

/// A chord sink that visits the pixels of the chain, in order.
pub(crate) struct Chain<'a> {
    /// Whether `ChainPixel::position` must be exact, so that no part of the curve can be culled.
    pub counts_hidden_pixels: bool,
    /// The pixel that the chords' coordinates are measured from.
    origin: Pixel,
    snap: Snap,
    /// The rectangles in which every pixel is needed, measured from `origin`.
    windows: Vec<PixelRect>,
    sink: &'a mut dyn Sink,
    visit: &'a mut dyn FnMut(&[ChainPixel], &mut dyn Sink),
    last_direction: Option<Direction>,
    /// The end of the latest chord, and the curve's parameter there.
    end: (Point, f64),
    /// The latest pixel that was kept.
    kept: Option<ChainPixel>,
    /// The pixels after it. Only the first has its position yet.
    pending: Vec<ChainPixel>,
}

impl<'a> Chain<'a> {
    pub fn new(
        origin: Pixel,
        snap: Snap,
        sink: &'a mut dyn Sink,
        visit: &'a mut dyn FnMut(&[ChainPixel], &mut dyn Sink),
    ) -> Self {
        let window = sink.cull_rect();
        let mut chain = Self {
            counts_hidden_pixels: false,
            origin,
            snap,
            windows: Vec::new(),
            sink,
            visit,
            last_direction: None,
            end: (Point::default(), 0.0),
            kept: None,
            pending: Vec::with_capacity(2 * BATCH),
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

    fn push_point(&mut self, point: Point, t: f64) {
        let pixel = self.origin.plus(self.snap.biased_pixel_from(self.origin, point));
        self.pending.push(ChainPixel { pixel, t, position: 0 });
    }

    /// Visits the pending pixels that are kept. The last one stays, until the next shows whether it
    /// is the corner of an L.
    fn flush(&mut self) {
        let (mut kept, mut count) = (self.kept, 0);
        let pixels = &mut self.pending[..];
        let mut latest = pixels[0];
        for index in 1..pixels.len() {
            let ChainPixel { pixel, t, .. } = pixels[index];
            if pixel.chebyshev_distance(latest.pixel) == 0 {
                continue;
            }
            if !kept.is_some_and(|kept| are_diagonal(kept.pixel, pixel)) {
                (pixels[count], kept, count) = (latest, Some(latest), count + 1);
            }
            let position = kept.map_or(0, |it| it.position + it.pixel.chebyshev_distance(pixel));
            latest = ChainPixel { pixel, t, position };
        }
        (self.visit)(&pixels[..count], self.sink);
        self.kept = kept;
        self.pending.clear();
        self.pending.push(latest);
    }

    /// Ends the chain on the pixel where the last chord ends.
    pub fn finish(mut self) {
        let (point, t) = self.end;
        self.push_point(point, t);
        self.flush();
        if !self.is_cancelled() {
            let last = self.pending[0];
            (self.visit)(
                &[if last.position > 0 { ChainPixel { t, ..last } } else { last }],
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
        if self.pending.len() >= BATCH {
            self.flush();
        }
        // Start exactly at the previous chord's end, so that no crossing is lost at the joint.
        let (from, from_t) = if self.last_direction.is_some() { self.end } else { from };
        self.end = (to, to_t);
        let delta = to - from;
        let steep = delta.y.abs() > delta.x.abs();
        let major_first = |point: Point| if steep { Point::new(point.y, point.x) } else { point };
        let (a, b) = (major_first(from), major_first(to));
        let sign = if b.x < a.x { -1 } else { 1 };
        let direction = Direction { steep, sign };
        if self.last_direction.replace(direction) != Some(direction) {
            self.push_point(from, from_t);
        }
        if !self.counts_hidden_pixels && !self.is_near_window(&[from, to], 0.0) {
            return self.push_point(to, to_t);
        }

        // Multiplied by `sign`, the major coordinate always grows.
        let [before, last] = [a, b].map(|end| Snap::Floor.coordinate(end.x * sign as f64));
        let (mut major, mut is_near) = (before + 1, None);
        let (origin, snap) = (self.origin, self.snap);
        let minor_origin = origin.transposed_if(steep).y;
        while major <= last {
            let x = major * sign;
            let fraction = (x as f64 - a.x) / (b.x - a.x);
            let y = snap.biased_coordinate_from(minor_origin, a.y + (b.y - a.y) * fraction);
            let pixel = origin.plus(Pixel::new(x, y).transposed_if(steep));
            self.pending.push(ChainPixel {
                pixel,
                t: from_t + (to_t - from_t) * fraction,
                position: 0,
            });
            major += 1;
            // Away from both ends of the chord, skip the pixels that lie in no window.
            if major < last - MARGIN && major > before + MARGIN {
                if self.pending.len() >= BATCH {
                    self.flush();
                    if self.is_cancelled() {
                        return;
                    }
                }
                let is_near = *is_near.get_or_insert_with(|| self.is_near_window(&[from, to], 0.0));
                let needed = if is_near { self.next_needed(major, steep, sign) } else { None };
                major = needed.unwrap_or(last).min(last - MARGIN);
            }
        }
    }
}

/// Whether two pixels touch at a corner, so that a chain needs nothing between them.
pub(crate) fn are_diagonal(a: Pixel, b: Pixel) -> bool {
    // One test, because a branch on the minor coordinate would often be mispredicted.
    (a.x.abs_diff(b.x) ^ 1) | (a.y.abs_diff(b.y) ^ 1) == 0
}
