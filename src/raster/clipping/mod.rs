//! Clipping cuts real geometry down to a window, edges included: an axis-aligned rectangle, or a
//! convex polygon.

mod cohen_sutherland;
mod convex;
mod cyrus_beck;
mod liang_barsky;
mod midpoint_subdivision;
mod sutherland_hodgman;
#[cfg(test)]
mod tests;

use crate::base::geometry::{Bounds, Point};
use crate::base::number::{Number, to_four_places};
use crate::raster::rule::Values;

pub(crate) use cohen_sutherland::cohen_sutherland;
pub(crate) use convex::{ConvexWindow, NotConvex};
pub(crate) use cyrus_beck::cyrus_beck;
pub(crate) use liang_barsky::liang_barsky;
pub(crate) use midpoint_subdivision::midpoint_subdivision;
pub(crate) use sutherland_hodgman::{sutherland_hodgman, sutherland_hodgman_convex};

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

    /// Returns how far a point lies on the inner side of this side's line. Negative means outside.
    fn distance(self, point: Point, window: Bounds) -> f64 {
        match self {
            Self::Left => point.x - window.min.x,
            Self::Right => window.max.x - point.x,
            Self::Bottom => point.y - window.min.y,
            Self::Top => window.max.y - point.y,
        }
    }

    /// Returns where the line through `a` and `b` meets this side's line. They must not be
    /// parallel.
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

    /// Returns the formula of a `crossing` with its numbers put in, and its result.
    fn working(self, a: Point, b: Point, window: Bounds) -> (String, Number) {
        let crossing = self.crossing(a, b, window);
        let d = b - a;
        let (formula, numbers) = match self {
            Self::Left | Self::Right => {
                ("y = y₁ + (x − x₁)·dy/dx", [a.y, crossing.x, a.x, d.y, d.x, crossing.y])
            }
            Self::Bottom | Self::Top => {
                ("x = x₁ + (y − y₁)·dx/dy", [a.x, crossing.y, a.y, d.x, d.y, crossing.x])
            }
        };
        let [start, edge, from, rise, run, result] = numbers.map(|n| Number(to_four_places(n)));
        let [from, rise, run] = [from, rise, run].map(operand);
        (format!("{formula} = {start} + ({edge} − {from})·{rise}/{run}"), result)
    }

    /// Returns the side whose name ends a text.
    fn named_in(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|side| text.ends_with(side.name()))
    }

    /// Returns the equation of this side's line, for a rule.
    fn equation(self) -> &'static str {
        ["x = {min.x}", "x = {max.x}", "y = {min.y}", "y = {max.y}"][self as usize]
    }
}

/// Returns a number as it is written after an operator.
fn operand(number: Number) -> String {
    if number.0 < 0.0 { format!("({number})") } else { number.to_string() }
}

/// Returns the rectangular window of a table.
fn window_of(row: &dyn Values) -> Bounds {
    Bounds { min: row.point("min"), max: row.point("max") }
}
