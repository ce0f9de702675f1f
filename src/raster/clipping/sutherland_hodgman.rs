//! Sutherland–Hodgman polygon clipping.
//!
//! The polygon is cut by one side at a time. Walking round it, a vertex that is inside is kept, and
//! an edge that passes from one side of the line to the other adds the point where it crosses.

use super::Side;
use crate::base::geometry::{Bounds, Point, sides};
use crate::raster::{Cell, Observer, OptionalObserver, begin, step};

pub(crate) fn sutherland_hodgman(
    mut polygon: Vec<Point>,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Vec<Point> {
    report_start(&polygon, window, &mut observer);
    for side in Side::ALL {
        let mut output = Vec::with_capacity(polygon.len() + 1);
        for (s, p) in sides(&polygon) {
            let (ds, dp) = (side.distance(s, window), side.distance(p, window));
            if ds >= 0.0 {
                output.push(s);
            }
            // A vertex on the line is its own crossing, and is not added twice.
            if (ds < 0.0 && dp > 0.0) || (ds > 0.0 && dp < 0.0) {
                output.push(side.crossing(s, p, window));
            }
        }
        polygon = output;
        step!(observer, [side.name(), Cell::Points(&polygon)]);
    }
    polygon
}

fn report_start(polygon: &[Point], window: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        "sutherland_hodgman",
        [("min", "", window.min), ("max", "", window.max), ("polygon", "", Cell::Points(polygon))],
        ["side", "polygon"],
    );
}
