//! Sutherland–Hodgman polygon clipping.
//!
//! The polygon is cut by one side of the window at a time. Each of its edges, from S to P, is one
//! of four cases. In → in gives P, in → out gives the point where it crosses, out → in gives that
//! point and then P, and out → out gives nothing. A point on the side is in. Any convex window will
//! do.

use super::{ConvexWindow, Side, window_of};
use crate::base::geometry::{Bounds, Point, sides};
use crate::raster::curve::CancelCheck;
use crate::raster::field::AnswerForm;
use crate::raster::rule::Values;
use crate::raster::{
    Cell, Field, Observer, OptionalObserver, answer, argument, begin, note, row_name, step,
};

/// Cuts a polygon by one side. `distance` is negative outside it.
fn cut(
    polygon: &[Point],
    side: impl std::fmt::Display,
    distance: impl Fn(Point) -> f64,
    crossing: impl Fn(Point, Point) -> Point,
    observer: &mut impl OptionalObserver,
) -> Vec<Point> {
    let mut output = Vec::with_capacity(polygon.len() + 1);
    for (s, p) in sides(polygon) {
        let (ds, dp) = (distance(s), distance(p));
        let before = output.len();
        // A vertex on the line is its own crossing, and is not added twice.
        if (ds < 0.0 && dp > 0.0) || (ds > 0.0 && dp < 0.0) {
            output.push(crossing(s, p));
        }
        if dp >= 0.0 {
            output.push(p);
        }
        note!(observer, "edges", [
            row_name("side") => &side.to_string(), FROM => s, TO => p, CASE => case(ds, dp),
            OUTPUT => Cell::Points(&output[before..]),
        ]);
    }
    // The first vertex came last, as the end of the last edge. It keeps its place.
    if polygon.first().is_some_and(|&first| distance(first) >= 0.0) {
        output.rotate_right(1);
    }
    step!(observer, [&side.to_string(), Cell::Points(&output)]);
    output
}

/// Clips a polygon to a rectangle.
pub(crate) fn sutherland_hodgman(
    mut polygon: Vec<Point>,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Vec<Point> {
    report_start(&polygon, window, &mut observer);
    for side in Side::ALL {
        let distance = |p| side.distance(p, window);
        let crossing = |s, p| side.crossing(s, p, window);
        polygon = cut(&polygon, side.name(), distance, crossing, &mut observer);
    }
    polygon
}

/// Clips a polygon to a convex window. The work is the product of their numbers of vertices, so it
/// can be cancelled, and then returns `None`.
pub(crate) fn sutherland_hodgman_convex(
    mut polygon: Vec<Point>,
    window: &ConvexWindow,
    is_cancelled: CancelCheck<'_>,
    mut observer: Option<&mut dyn Observer>,
) -> Option<Vec<Point>> {
    let (corners, points) = (Cell::Points(&window.corners), Cell::Points(&polygon));
    begin!(
        observer,
        NAME,
        [(argument("window"), "", corners), (argument("polygon"), "", points)],
        COLUMNS
    );
    for (edge, number) in window.edges().zip(1..) {
        if is_cancelled() {
            return None;
        }
        let distance = |p| edge.distance(p);
        let crossing = |s, p| edge.crossing(s, p);
        polygon = cut(&polygon, format_args!("e{number}"), distance, crossing, &mut observer);
    }
    Some(polygon)
}

const NAME: &str = "sutherland_hodgman";
const COLUMNS: &[Field] =
    &[row_name("side"), answer("polygon").written_as(AnswerForm::Cycle).rule_by(polygon_rule)];

const FROM: Field = answer("from").optional().rule(
    "Take in order the edges of the polygon that the side before has left. This one is from {from}.",
);
const TO: Field = answer("to").optional().rule("The edge ends at the vertex after {from}.");
const CASE: Field = answer("case")
    .optional()
    .one_of(&["in → in", "in → out", "out → in", "out → out"])
    .rule("Is {from} inside the {side} side, and is {to}? A point on the side counts as in.");
const OUTPUT: Field = answer("output").optional().rule_by(|row| {
    edge_rule(row.point("from"), row.point("to"), row).unwrap_or_else(|| CASES.to_owned())
});

const CASES: &str = "In → in gives the edge's end, in → out gives its crossing, out → in gives the \
                     crossing and then the end, and out → out gives none.";
/// The most crossings that one explanation works out.
const MAX_EXPLAINED_CROSSINGS: usize = 4;

/// Explains an edge that crosses a side of a rectangular window.
fn edge_rule(s: Point, p: Point, row: &dyn Values) -> Option<String> {
    let (side, window) = (Side::named_in(row.text("side"))?, window_of(row));
    let (ds, dp) = (side.distance(s, window), side.distance(p, window));
    let (working, _) = side.working(s, p, window);
    let gives = if dp > 0.0 { "its crossing and then its end" } else { "its crossing" };
    let (case, equation) = (case(ds, dp), side.equation());
    (ds * dp < 0.0).then(|| {
        format!("{s} to {p} is {case}, and gives {gives}. There {equation} and {working}.")
    })
}

fn polygon_rule(row: &dyn Values) -> String {
    let input = if row.has("previous side") { "previous polygon" } else { "starting polygon" };
    if !row.has(input) {
        return "Nothing is left to cut, so write “none”.".into();
    }
    let mut rule =
        format!("Cut {{{input}}} by the {{side}} side, and keep the vertices that are in.");
    let polygon = row.points(input);
    let crossings = sides(&polygon).filter_map(|(s, p)| edge_rule(s, p, row));
    for sentence in crossings.take(MAX_EXPLAINED_CROSSINGS) {
        rule.extend([" ", &sentence]);
    }
    if !row.has("min") {
        rule.extend([" ", CASES]);
    }
    if !row.has("polygon") {
        rule += " Write “none” if nothing is left.";
    }
    rule
}

fn case(ds: f64, dp: f64) -> &'static str {
    match (ds >= 0.0, dp >= 0.0) {
        (true, true) => "in → in",
        (true, false) => "in → out",
        (false, true) => "out → in",
        (false, false) => "out → out",
    }
}

fn report_start(polygon: &[Point], window: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        NAME,
        [
            (argument("min"), "", window.min),
            (argument("max"), "", window.max),
            (argument("polygon"), "", Cell::Points(polygon))
        ],
        COLUMNS,
    );
}
