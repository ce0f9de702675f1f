//! Line clipping by midpoint subdivision.
//!
//! As in Cohen–Sutherland, outcodes accept or reject a segment. But an outside end is moved by a
//! binary search, which needs only additions and halving. If the midpoint is beyond a side that the
//! end is beyond, the half between them is hidden, and is dropped. Otherwise the crossing lies in
//! that half, and the search goes on there. If both halves are hidden, so is the whole segment.
//!
//! Hardware stopped at a pixel. This goes on for as long as the numbers have digits, and the trace
//! leaves out the halvings below half a pixel.

use super::Side;
use super::cohen_sutherland::{bit, outcode, outcode_rule};
use crate::base::geometry::{Bounds, Point};
use crate::raster::{Field, Observer, OptionalObserver, answer, argument, begin, given, step};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn midpoint_subdivision(
    a: Point,
    b: Point,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    report_start([a, b], window, &mut observer);
    if outcode(a, window) & outcode(b, window) != 0 {
        step!(observer, [a, b, (), (), "reject"]);
        return None;
    }
    let ends = [search(0, a, b, window, &mut observer)?, search(1, b, a, window, &mut observer)?];
    step!(observer, [ends[0], ends[1], (), (), "accept"]);
    Some(ends)
}

/// Returns the visible point that is nearest to `outer`, which is end 0 or end 1.
fn search(
    end: usize,
    mut outer: Point,
    mut inner: Point,
    window: Bounds,
    observer: &mut impl OptionalObserver,
) -> Option<Point> {
    let beyond = outcode(outer, window);
    if beyond == 0 {
        return Some(outer);
    }
    // Rounding must not lose a segment that only touches a corner.
    let padded = window.grown(64.0 * precision(window));
    for k in 0..MAX_HALVINGS {
        let midpoint = (outer + inner) / 2.0;
        let piece = [outer, inner, midpoint];
        let code = outcode(midpoint, window);
        if code == 0 && is_on(beyond, midpoint, window) {
            report_step(end, k, piece, code, Choice::Found, observer);
            return Some(midpoint);
        } else if code & beyond == 0 {
            report_step(end, k, piece, code, Choice::MoveInner, observer);
            inner = midpoint;
        } else if outcode(midpoint, padded) & outcode(inner, padded) == 0 {
            report_step(end, k, piece, code, Choice::MoveOuter, observer);
            outer = midpoint;
        } else {
            report_step(end, k, piece, code, Choice::Reject, observer);
            return None;
        }
        if (outer - inner).length() <= precision(window) {
            break;
        }
    }
    // Any point of what is left will do, so take a whole one if there is one.
    let whole = Point::new(outer.x.round(), outer.y.round());
    let found = window.clamp(Bounds::around([outer, inner]).clamp(whole));
    report_step(end, 0, [outer, inner, found], 0, Choice::Found, observer);
    Some(found)
}

/// Enough halvings to take the longest segment down to 10⁻²⁰.
const MAX_HALVINGS: u32 = 100;

fn precision(window: Bounds) -> f64 {
    4.0 * f64::EPSILON * window.min.length().max(window.max.length())
}

/// Returns whether a point lies exactly on one of the sides in an outcode.
fn is_on(code: u8, point: Point, window: Bounds) -> bool {
    Side::ALL.into_iter().any(|side| code & bit(side) != 0 && side.distance(point, window) == 0.0)
}

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    MoveOuter,
    MoveInner,
    Found,
    Reject,
}

const ENDS: &str = "The search for each end starts from the line's own ends. A move puts that end \
                    at the midpoint of its row. The last row has the ends that were found.";

const COLUMNS: &[Field] = &[
    answer("a").rule(ENDS),
    answer("b").rule(ENDS),
    answer("midpoint").rule("The midpoint is ({a} + {b})/2."),
    answer("code").rule_by(|_| outcode_rule("{midpoint}")),
    answer("choice").one_of(&["move a", "move b", "found a", "found b", "accept", "reject"]).rule(
        "Search for a, and then for b. If the midpoint is on the side that this end is beyond, the \
         end is found. If it is beyond that side too, move this end, and otherwise the other one. \
         Reject if both halves are hidden.",
    ),
];

fn report_start([a, b]: [Point; 2], window: Bounds, observer: &mut impl OptionalObserver) {
    let code = |end| format!("{:04b}", outcode(end, window));
    begin!(
        observer,
        "midpoint_subdivision",
        [
            (argument("min"), "", window.min),
            (argument("max"), "", window.max),
            (given("bits"), "", "top, bottom, right, left"),
            (answer("code_a").rule_by(|_| outcode_rule("a")), "", &code(a)),
            (answer("code_b").rule_by(|_| outcode_rule("b")), "", &code(b)),
        ],
        COLUMNS,
    );
}

fn report_step(
    end: usize,
    k: u32,
    [outer, inner, midpoint]: [Point; 3],
    code: u8,
    choice: Choice,
    observer: &mut impl OptionalObserver,
) {
    // A window may itself be smaller than a pixel, so the first few are always shown.
    let is_shown = || k < 4 || (outer - inner).length() >= 0.5;
    let words = match choice {
        Choice::MoveOuter | Choice::MoveInner if observer.observer().is_none() || !is_shown() => {
            return;
        }
        Choice::MoveOuter => ["move a", "move b"][end],
        Choice::MoveInner => ["move b", "move a"][end],
        Choice::Found => ["found a", "found b"][end],
        Choice::Reject => "reject",
    };
    let [a, b] = if end == 0 { [outer, inner] } else { [inner, outer] };
    step!(observer, [a, b, midpoint, &format!("{code:04b}"), words]);
}
