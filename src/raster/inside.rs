//! The polygon inside test.
//!
//! A ray goes from the point towards +x. Each edge that crosses it adds 1 to the winding number if
//! it runs towards +y, and −1 otherwise. As in the scan-line fill, an edge crosses row y when
//! ymin ≤ y < ymax, so that a ray through a vertex counts it once, or not at all.

use super::{Cell, Given, Observer, Run, Step};
use crate::base::geometry::Point;
use crate::render::shape::FillRule;

pub(crate) fn inside(
    point: Point,
    polygon: &[Point],
    rule: FillRule,
    mut observer: Option<&mut dyn Observer>,
) -> bool {
    if let Some(observer) = &mut observer {
        observer.begin(&Run {
            algorithm: if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" },
            setup: &[Given::new("point", "", Cell::Point(point))],
            columns: &["from", "to", "crossing_x", "choice", "crossings", "winding"],
        });
    }
    let (mut crossings, mut winding) = (0_i64, 0_i64);
    for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let direction = i64::from(b.y > point.y) - i64::from(a.y > point.y);
        // The sign of a cross product says which side the crossing is on, with no division.
        let is_ahead = (b - a).cross(point - a) * direction as f64 > 0.0;
        if is_ahead {
            crossings += 1;
            winding += direction;
        }
        if let Some(observer) = &mut observer {
            let crossing_x = || Cell::Real(a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y));
            let (x, choice) = match (direction, is_ahead) {
                (0, _) => (Cell::Empty, "misses the row"),
                (_, false) => (crossing_x(), "behind the point"),
                (_, true) => (crossing_x(), "crosses the ray"),
            };
            let cells = [
                Cell::Point(a),
                Cell::Point(b),
                x,
                choice.into(),
                crossings.into(),
                winding.into(),
            ];
            observer.step(&Step { cells: &cells, chosen: None, rejected: None });
        }
    }
    let is_inside = if rule == FillRule::EvenOdd { crossings % 2 == 1 } else { winding != 0 };
    if let Some(observer) = observer {
        let verdict = if is_inside { "inside" } else { "outside" };
        let cells = [
            Cell::Empty,
            Cell::Empty,
            Cell::Empty,
            verdict.into(),
            crossings.into(),
            winding.into(),
        ];
        observer.step(&Step { cells: &cells, chosen: None, rejected: None });
    }
    is_inside
}
