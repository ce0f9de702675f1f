//! Sutherland–Hodgman polygon clipping.
//!
//! The polygon is cut by one side at a time. Walking round it, a vertex that is inside is kept, and
//! an edge that passes from one side of the line to the other adds the point where it crosses.

use super::{Bounds, Side, report};
use crate::base::geometry::Point;
use crate::raster::{Cell, Given, Observer, Run};

pub(crate) fn sutherland_hodgman(
    mut polygon: Vec<Point>,
    bounds: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Vec<Point> {
    if let Some(observer) = &mut observer {
        observer.begin(&Run {
            algorithm: "sutherland_hodgman",
            setup: &[
                Given::new("min", "", Cell::Point(bounds.min)),
                Given::new("max", "", Cell::Point(bounds.max)),
                Given::new("polygon", "", Cell::Points(&polygon)),
            ],
            columns: &["side", "polygon"],
        });
    }
    for side in Side::ALL {
        let mut kept = Vec::with_capacity(polygon.len() + 1);
        for (&start, &end) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (from, to) = (bounds.depth(start, side), bounds.depth(end, side));
            if from >= 0.0 {
                kept.push(start);
            }
            // A vertex on the line is its own crossing, and is not added twice.
            if (from < 0.0 && to > 0.0) || (from > 0.0 && to < 0.0) {
                kept.push(bounds.crossing(start, end, side));
            }
        }
        polygon = kept;
        if let Some(observer) = &mut observer {
            report(*observer, &[side.name().into(), Cell::Points(&polygon)]);
        }
    }
    polygon
}
