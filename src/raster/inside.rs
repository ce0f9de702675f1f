//! The polygon inside test.
//!
//! A ray goes from the point towards +x. Each edge that crosses it adds 1 to the winding number if
//! it runs towards +y, and −1 otherwise. As in the scan-line fill, an edge crosses row y when
//! ymin ≤ y < ymax, so that a ray through a vertex counts it once, or not at all.

use super::rule::Values;
use super::{Cell, Field, FillRule, Observer, OptionalObserver, answer, argument, begin, step};
use crate::base::geometry::{Point, sides};

/// Returns whether a polygon holds a point.
pub(crate) fn inside(
    point: Point,
    polygon: &[Point],
    rule: FillRule,
    mut observer: Option<&mut dyn Observer>,
) -> bool {
    begin!(observer, rule.name(), [(argument("point"), "", point)], COLUMNS);
    let (mut crossings, mut winding) = (0, 0);

    for (a, b) in sides(polygon) {
        let direction = i64::from(b.y > point.y) - i64::from(a.y > point.y);
        // The sign of a cross product says which side the crossing is on, with no division.
        let crosses = (b - a).cross(point - a) * direction as f64 > 0.0;
        if crosses {
            crossings += 1;
            winding += direction;
        }
        let (x, choice) = crossing_cells(a, b, point.y, direction, crosses);
        step!(observer, [a, b, x, choice, crossings, winding]);
    }

    // The winding number is odd just when the number of crossings is.
    let is_inside = rule.is_inside(winding);
    step!(observer, [(), (), (), if is_inside { "inside" } else { "outside" }, crossings, winding]);
    is_inside
}

/// Returns the table's cells for where an edge crosses row `y`, and for what that counts as.
#[inline]
fn crossing_cells(
    a: Point,
    b: Point,
    y: f64,
    direction: i64,
    crosses: bool,
) -> (Cell<'static>, &'static str) {
    let x = Cell::Real(a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y));
    match (direction, crosses) {
        (0, _) => (Cell::Empty, "misses the row"),
        (_, false) => (x, "behind the point"),
        (_, true) => (x, "crosses the ray"),
    }
}

const COLUMNS: &[Field] = &[
    answer("from").rule("Take the edges in order, from the first vertex of the polygon."),
    answer("to").rule("The edge ends at the vertex after {from}."),
    answer("crossing_x").rule(
        "x = x₁ + (y − y₁)·dx/dy = \
         {from.x} + ({point.y} − {from.y})·({to.x} − {from.x})/({to.y} − {from.y}).",
    ),
    answer("choice")
        .one_of(&["misses the row", "behind the point", "crosses the ray", "inside", "outside"])
        .rule_by(choice_rule),
    answer("crossings").rule("Count the edges so far that cross the ray."),
    answer("winding")
        .rule("Each edge so far that crosses the ray adds 1 if y grows along it, or else −1."),
];

fn choice_rule(row: &dyn Values) -> String {
    if row.has("from") {
        "An edge meets the row if ymin ≤ {point.y} < ymax. It then crosses the ray if it meets the \
         row at an x above {point.x}."
            .into()
    } else {
        "The even-odd rule says inside if the count of crossings, {crossings}, is odd. The nonzero \
         rule says inside if the winding, {winding}, is not 0."
            .into()
    }
}
