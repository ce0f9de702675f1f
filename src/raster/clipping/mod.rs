//! Clipping cuts real geometry down to a window: an axis-aligned rectangle, edges included.

mod cohen_sutherland;
mod liang_barsky;
mod sutherland_hodgman;

use crate::base::geometry::{Bounds, Point};

pub(crate) use cohen_sutherland::cohen_sutherland;
pub(crate) use liang_barsky::liang_barsky;
pub(crate) use sutherland_hodgman::sutherland_hodgman;

/// One side of the window. As in the textbooks, the top is the side with the greater y.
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

    /// How far a point lies on the inner side of this side's line. Negative means outside.
    fn distance(self, point: Point, window: Bounds) -> f64 {
        match self {
            Self::Left => point.x - window.min.x,
            Self::Right => window.max.x - point.x,
            Self::Bottom => point.y - window.min.y,
            Self::Top => window.max.y - point.y,
        }
    }

    /// Where the line through `a` and `b` meets this side's line. They must not be parallel.
    fn crossing(self, a: Point, b: Point, window: Bounds) -> Point {
        let at_x = |x: f64| Point::new(x, a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
        let at_y = |y: f64| Point::new(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y);
        match self {
            Self::Left => at_x(window.min.x),
            Self::Right => at_x(window.max.x),
            Self::Bottom => at_y(window.min.y),
            Self::Top => at_y(window.max.y),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small whole coordinates put many segments exactly on sides and through corners.
    #[test]
    fn both_line_clippers_keep_exactly_what_is_inside() {
        let bounds = Bounds::around([Point::new(4.0, 1.0), Point::new(1.0, 3.0)]);
        let points = || (0..36).map(|i| Point::new(f64::from(i % 6), f64::from(i / 6) - 1.0));
        for (a, b) in points().flat_map(|a| points().map(move |b| (a, b))) {
            // Every crossing is at a multiple of 1/60 along the segment.
            let samples = (0..=60).map(|i| a + (b - a) * f64::from(i) / 60.0);
            let mut kept =
                samples.filter(|&p| Side::ALL.iter().all(|&side| side.distance(p, bounds) >= 0.0));
            let expected = kept.next().map(|first| [first, kept.next_back().unwrap_or(first)]);
            for found in [cohen_sutherland(a, b, bounds, None), liang_barsky(a, b, bounds, None)] {
                assert_eq!(found.is_some(), expected.is_some(), "{a} to {b}");
                let pairs = found.into_iter().flatten().zip(expected.into_iter().flatten());
                for (p, q) in pairs {
                    assert!((p - q).length() < 1e-12, "{a} to {b}: {p}, not {q}");
                }
            }
        }
    }
}
