//! Lines. Each method includes both ends, and takes one step for each pixel of the major axis.

pub(crate) mod bresenham;
pub(crate) mod dda;
pub(crate) mod direct;
pub(crate) mod midpoint;
pub(crate) mod wu;

use super::{Given, Pixel};

/// Any line, as the one case that the textbooks treat: from (0, 0) to (dx, dy), with 0 ≤ dy ≤ dx.
#[derive(Clone, Copy)]
pub(crate) struct NormalizedLine {
    pub dx: i64,
    pub dy: i64,
    /// Whether x and y were swapped, to make x the major axis.
    pub steep: bool,
    /// The end with the smaller x, after that swap.
    pub start: Pixel,
    /// −1 if the line was mirrored, to make y grow, and otherwise 1.
    pub sy: i64,
}

impl NormalizedLine {
    #[inline]
    pub fn new(from: Pixel, to: Pixel) -> Self {
        let steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let (a, b) = (from.transposed_if(steep), to.transposed_if(steep));
        let (start, end) = if a.x <= b.x { (a, b) } else { (b, a) };
        let sy = if end.y < start.y { -1 } else { 1 };
        Self { dx: end.x - start.x, dy: (end.y - start.y).abs(), steep, start, sy }
    }

    /// The pixel of the real line that (x, y) stands for.
    #[inline]
    fn pixel(self, x: i64, y: i64) -> Pixel {
        Pixel::new(self.start.x + x, self.start.y + self.sy * y).transposed_if(self.steep)
    }

    /// A trace speaks of the script's own axes, so a steep line's shows the second of the two.
    fn either<T>(self, shallow: T, steep: T) -> T {
        if self.steep { steep } else { shallow }
    }

    /// What heads the trace of a method that decides by p. `diagonal` is how it writes that step's
    /// increment, for a shallow and for a steep line.
    fn setup(self, p0: i64, diagonal: [&str; 2]) -> [Given<'_>; 5] {
        let Self { dx, dy, .. } = self;
        [
            Given::new("dx", "", self.either(dx, dy)),
            Given::new("dy", "", self.either(dy, dx)),
            Given::new("p0", self.either("2dy − dx", "2dx − dy"), p0),
            Given::new("straight", self.either("2dy", "2dx"), 2 * dy),
            Given::new("diagonal", self.either(diagonal[0], diagonal[1]), 2 * dy - 2 * dx),
        ]
    }

    /// For the trace of a step from height `yk` to (x, y): what it does to the script's x and y,
    /// the pixel that it chose, and the one that it rejected.
    fn choice(self, x: i64, y: i64, yk: i64) -> (&'static str, Pixel, Pixel) {
        let (words, rejected_y) = match (y > yk, self.sy > 0) {
            (false, _) => (self.either("x+1", "y+1"), yk + 1),
            (true, true) => ("x+1, y+1", yk),
            (true, false) => (self.either("x+1, y−1", "x−1, y+1"), yk),
        };
        (words, self.pixel(x, y), self.pixel(x, rejected_y))
    }
}
