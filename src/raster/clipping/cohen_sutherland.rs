//! Cohen–Sutherland line clipping.
//!
//! Each end gets an outcode with a bit for each side that it lies beyond: top, bottom, right, left.
//! Two zero codes accept the segment, and a shared bit rejects it. Otherwise an outside end moves
//! to the side that it is beyond, and the test is made again.

use super::{Bounds, Side, report};
use crate::base::geometry::Point;
use crate::raster::{Cell, Given, Observer, Run};

pub(crate) fn cohen_sutherland(
    a: Point,
    b: Point,
    bounds: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    if let Some(observer) = &mut observer {
        observer.begin(&Run {
            algorithm: "cohen_sutherland",
            setup: &[
                Given::new("min", "", Cell::Point(bounds.min)),
                Given::new("max", "", Cell::Point(bounds.max)),
                Given::new("bits", "", "top, bottom, right, left"),
            ],
            columns: &["a", "code_a", "b", "code_b", "and", "choice"],
        });
    }
    let mut ends = [a, b];
    // An end is never beyond a side that it has been moved to, whatever rounding may suggest.
    let mut passed = [0_u8; 2];
    loop {
        let codes = [0, 1].map(|end| outcode(ends[end], bounds) & !passed[end]);
        let end = usize::from(codes[0] == 0);
        let beyond = Side::ALL.into_iter().rev().find(|&side| codes[end] & bit(side) != 0);
        let is_rejected = codes[0] & codes[1] != 0;
        if let Some(observer) = &mut observer {
            let choice = match beyond {
                None => "accept".to_owned(),
                Some(_) if is_rejected => "reject".to_owned(),
                Some(side) => format!("move {} to the {}", ["a", "b"][end], side.name()),
            };
            let [code_a, code_b, both] =
                [codes[0], codes[1], codes[0] & codes[1]].map(|code| format!("{code:04b}"));
            let [a, b] = ends.map(Cell::Point);
            let text = Cell::Text;
            report(*observer, &[a, text(&code_a), b, text(&code_b), text(&both), text(&choice)]);
        }
        match beyond {
            None => return Some(ends.map(|end| bounds.hold(end))),
            Some(_) if is_rejected => return None,
            Some(side) => {
                ends[end] = bounds.crossing(a, b, side);
                passed[end] |= bit(side);
            }
        }
    }
}

fn bit(side: Side) -> u8 {
    1 << side as u8
}

fn outcode(point: Point, bounds: Bounds) -> u8 {
    Side::ALL.into_iter().filter(|&side| bounds.depth(point, side) < 0.0).map(bit).sum()
}
