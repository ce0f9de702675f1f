//! Liang–Barsky line clipping.
//!
//! The segment is A + t(B − A) for t from 0 to 1, and each side asks that t·p ≤ q. Where p < 0 the
//! line is entering, and t = q/p may raise the start t₁. Where p > 0 it is leaving, and t may lower
//! the end t₂. Nothing is left if t₁ passes t₂, or if p = 0 and q < 0: parallel, and outside.

use super::{Bounds, Side, report};
use crate::base::geometry::Point;
use crate::raster::{Cell, Given, Observer, Run};

pub(crate) fn liang_barsky(
    a: Point,
    b: Point,
    bounds: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    if let Some(observer) = &mut observer {
        observer.begin(&Run {
            algorithm: "liang_barsky",
            setup: &[
                Given::new("dx", "", dx),
                Given::new("dy", "", dy),
                Given::new("min", "", Cell::Point(bounds.min)),
                Given::new("max", "", Cell::Point(bounds.max)),
            ],
            columns: &["side", "p", "q", "t", "choice", "t1", "t2", "ends"],
        });
    }
    let (mut t1, mut t2) = (0.0_f64, 1.0_f64);
    let mut ends = [a, b];
    for (side, p) in Side::ALL.into_iter().zip([-dx, dx, -dy, dy]) {
        let q = bounds.depth(a, side);
        let t = q / p;
        // The crossing is A + t(B − A), found without the rounding error in t.
        if p < 0.0 && t > t1 {
            (t1, ends[0]) = (t, bounds.crossing(a, b, side));
        } else if p > 0.0 && t < t2 {
            (t2, ends[1]) = (t, bounds.crossing(a, b, side));
        }
        let is_rejected = t1 > t2 || (p == 0.0 && q < 0.0);
        if let Some(observer) = &mut observer {
            let (choice, ends) = match p {
                _ if is_rejected => ("reject", Cell::Empty),
                ..0.0 => ("entering", Cell::Points(&ends)),
                0.0 => ("parallel", Cell::Points(&ends)),
                _ => ("leaving", Cell::Points(&ends)),
            };
            let t = if t.is_finite() { Cell::Real(t + 0.0) } else { Cell::Empty };
            let (side, p) = (side.name().into(), (p + 0.0).into());
            report(*observer, &[side, p, q.into(), t, choice.into(), t1.into(), t2.into(), ends]);
        }
        if is_rejected {
            return None;
        }
    }
    Some(ends.map(|end| bounds.hold(end)))
}
