//! Computes any one pixel of the midpoint ellipse, without the steps before it.
//!
//! In region 1, y is the highest whose midpoint below is inside the ellipse. In region 2, x is the
//! first whose midpoint to the right is outside. Near the border between them the true curve can
//! outrun the loop, which moves by one pixel at most, and then the pixels follow a diagonal.

use super::bisect;
use super::perimeter::Perimeter;
use crate::base::geometry::Pixel;
use crate::raster::Sink;
use crate::raster::polygon::fill_convex;

/// The first quadrant of a midpoint ellipse with radii `a` and `b`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quadrant {
    a: i64,
    b: i64,
    squares: (i128, i128),
    /// The last x at which the true curve is shallow.
    shallow_x: i64,
    /// The largest x + y in region 1.
    diagonal: i64,
    /// The last pixel of region 1.
    border: Pixel,
    /// The x at which the outline comes down to y = 0.
    landing_x: i64,
}

impl Quadrant {
    pub fn new(a: i64, b: i64) -> Self {
        let (a2, b2) = (i128::from(a * a), i128::from(b * b));
        let guess = ((a * a) as f64 / ((a * a + b * b).max(1) as f64).sqrt()) as i64 + 1;
        let is_shallow = |x: &i64| i128::from(x * x) * (a2 + b2) <= a2 * a2 && *x <= a;
        let shallow_x = (0..=guess).rev().find(is_shallow).unwrap_or(0);
        let border = Pixel::default();
        let mut this =
            Self { a, b, squares: (a2, b2), shallow_x, diagonal: 0, border, landing_x: 0 };
        let sum_at = |x| x + this.highest_inside(x);
        this.diagonal = sum_at(shallow_x).max(sum_at(shallow_x + 1));
        let is_steep = |x| b2 * i128::from(x) >= a2 * i128::from(this.y_at(x));
        let (low, high) = ((shallow_x - 2).max(0), (shallow_x + 2).min(a));
        let x = bisect(
            if is_steep(low) { -1 } else { low },
            if is_steep(high) { high } else { a },
            is_steep,
        );
        this.border = Pixel::new(x, this.y_at(x));
        this.landing_x = this.x_at(0);
        this
    }

    /// The largest y with f(x, y − ½) < 0, or 0.
    fn highest_inside(&self, x: i64) -> i64 {
        if self.a == 0 {
            return if x == 0 { self.b } else { 0 };
        }
        let guess = estimate(x, self.a, self.b) + 1;
        (1..=guess).rev().find(|y| four_f(self.squares, 2 * x, 2 * y - 1) < 0).unwrap_or(0)
    }

    fn y_at(&self, x: i64) -> i64 {
        let lagging = if x > self.shallow_x { self.diagonal - x } else { 0 };
        self.highest_inside(x).max(lagging)
    }

    fn x_at(&self, y: i64) -> i64 {
        let Pixel { x: least, y: top } = self.border;
        if y >= top {
            return least;
        }
        let guess = estimate(y, self.b, self.a) + 1;
        let inside = (1..=guess).rev().find(|x| four_f(self.squares, 2 * x - 1, 2 * y) <= 0);
        inside.unwrap_or(0).clamp(least, least + top - y)
    }

    /// The number of steps along the outline from (A, 0) to a pixel of the first quadrant.
    pub fn path_distance_to(&self, Pixel { x, y }: Pixel) -> i64 {
        let tip = self.a - self.landing_x;
        match y {
            0 if x >= self.landing_x => (self.a - x).max(0),
            _ if y < self.border.y => tip + y,
            _ => tip + self.border.y + self.border.x - x,
        }
    }

    pub fn perimeter(self) -> Perimeter {
        let tip = self.a - self.landing_x;
        let steep = tip + self.border.y;
        Perimeter::from_quadrant(steep + self.border.x + 1, move |k| match k {
            _ if k < tip => Pixel::new(self.a - k, 0),
            _ if k < steep => Pixel::new(self.x_at(k - tip), k - tip),
            _ => Pixel::new(self.border.x + steep - k, self.y_at(self.border.x + steep - k)),
        })
    }

    /// The largest x in a row of the first quadrant, or −1 above the top.
    fn half_width(&self, y: i64) -> i64 {
        match y {
            0 => self.a,
            _ if y > self.b => -1,
            _ if y <= self.border.y => self.x_at(y),
            _ => {
                let guess = estimate(2 * y - 1, 2 * self.b, self.a) + 1;
                let inside = (0..=guess).rev().find(|x| four_f(self.squares, 2 * x, 2 * y - 1) < 0);
                let lagging = Some(self.diagonal - y).filter(|&x| x > self.shallow_x);
                inside.max(lagging).unwrap_or(0)
            }
        }
    }

    /// Returns the x at which the right half of the outline leaves row `y` for `y + 1`.
    pub fn crossing(&self, y: i64) -> i64 {
        match y {
            0 => self.landing_x,
            _ if y < self.border.y => self.half_width(y.abs()),
            _ => self.half_width(y).min(self.half_width(y + 1) + 1),
        }
    }

    pub fn outline<S: Sink>(&self, center: Pixel, sink: &mut S) {
        let window = sink.window();
        let Pixel { x: cx, y: cy } = center;
        let nearest_row = (window.min.y - cy).max(cy - window.max.y).max(0);
        let farthest_row = (window.max.y - cy).max(cy - window.min.y).min(self.b);
        let mut last = self.half_width(farthest_row + 1);
        for y in (nearest_row..farthest_row + 1).rev() {
            let before = std::mem::replace(&mut last, self.half_width(y));
            let first = if y == 0 { self.landing_x } else { last.min(before + 1) };
            for row in [cy - y, cy + y] {
                if first == last {
                    sink.plot(Pixel::new(cx - last, row));
                    sink.plot(Pixel::new(cx + last, row));
                } else {
                    sink.span(row, cx - last, cx - first);
                    sink.span(row, cx + first, cx + last);
                }
            }
        }
    }

    /// Fills the outline and everything inside it.
    pub fn disc<S: Sink>(&self, center: Pixel, sink: &mut S) {
        let span_of = |y: i64| {
            let half_width = self.half_width((y - center.y).abs());
            (center.x - half_width, center.x + half_width)
        };
        fill_convex((center.y - self.b, center.y + self.b), span_of, sink);
    }
}

/// Returns one coordinate of the true curve, to within a pixel, from the other. `along` is the
/// radius on the axis of `known`, and is not 0.
fn estimate(known: i64, along: i64, across: i64) -> i64 {
    let radicand = (along - known).max(0) as f64 * (along + known) as f64;
    (radicand.sqrt() * across as f64 / along as f64) as i64
}

/// 4·f(x, y), from A², B², 2x and 2y.
fn four_f((a2, b2): (i128, i128), twice_x: i64, twice_y: i64) -> i128 {
    b2 * (i128::from(twice_x).pow(2) - 4 * a2) + a2 * i128::from(twice_y).pow(2)
}
