//! The algorithms that cut real geometry down to an upright rectangle.

mod cohen_sutherland;
mod liang_barsky;
mod sutherland_hodgman;

use super::{Cell, Observer, Step};
use crate::base::geometry::Point;

pub(crate) use cohen_sutherland::cohen_sutherland;
pub(crate) use liang_barsky::liang_barsky;
pub(crate) use sutherland_hodgman::sutherland_hodgman;

/// The clipping rectangle, edges included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    min: Point,
    max: Point,
}

/// One side of the rectangle. As in the textbooks, the top is the side with the greater y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    Bottom,
    Top,
}

impl Side {
    const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Bottom, Self::Top];

    fn name(self) -> &'static str {
        ["left", "right", "bottom", "top"][self as usize]
    }
}

impl Bounds {
    /// The rectangle with these opposite corners, in either order.
    pub fn between(a: Point, b: Point) -> Self {
        Self {
            min: Point::new(a.x.min(b.x), a.y.min(b.y)),
            max: Point::new(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    /// How far a point lies on the inner side of a side's line. Negative means outside.
    fn depth(self, point: Point, side: Side) -> f64 {
        match side {
            Side::Left => point.x - self.min.x,
            Side::Right => self.max.x - point.x,
            Side::Bottom => point.y - self.min.y,
            Side::Top => self.max.y - point.y,
        }
    }

    /// Where the line through `a` and `b` meets a side's line. They must not be parallel.
    fn crossing(self, a: Point, b: Point, side: Side) -> Point {
        let at_x = |x: f64| Point::new(x, a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
        let at_y = |y: f64| Point::new(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y);
        match side {
            Side::Left => at_x(self.min.x),
            Side::Right => at_x(self.max.x),
            Side::Bottom => at_y(self.min.y),
            Side::Top => at_y(self.max.y),
        }
    }

    /// Undoes the rounding error that can leave a clipped end just outside a corner.
    fn hold(self, point: Point) -> Point {
        Point::new(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }
}

fn report(observer: &mut dyn Observer, cells: &[Cell<'_>]) {
    observer.step(&Step { cells, chosen: None, rejected: None });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small whole coordinates put many segments exactly on sides and through corners.
    #[test]
    fn both_line_clippers_keep_exactly_what_is_inside() {
        let bounds = Bounds::between(Point::new(4.0, 1.0), Point::new(1.0, 3.0));
        let points = || (0..36).map(|i| Point::new(f64::from(i % 6), f64::from(i / 6) - 1.0));
        for (a, b) in points().flat_map(|a| points().map(move |b| (a, b))) {
            // Every crossing is at a multiple of 1/60 along the segment.
            let samples = (0..=60).map(|i| a + (b - a) * f64::from(i) / 60.0);
            let mut kept =
                samples.filter(|&p| Side::ALL.iter().all(|&side| bounds.depth(p, side) >= 0.0));
            let expected = kept.next().map(|first| [first, kept.next_back().unwrap_or(first)]);
            for found in [cohen_sutherland(a, b, bounds, None), liang_barsky(a, b, bounds, None)] {
                assert_eq!(found.is_some(), expected.is_some(), "{a} to {b}");
                for (found, expected) in
                    found.into_iter().flatten().zip(expected.into_iter().flatten())
                {
                    assert!(
                        (found - expected).length() < 1e-12,
                        "{a} to {b}: {found}, not {expected}"
                    );
                }
            }
        }
    }
}
