//! The scan-line polygon fill.
//!
//! An edge crosses row y when ymin ≤ y < ymax. The edge table lists the edges by ymin, and the
//! active edge table holds those that cross the current row, sorted by x. From one row to the
//! next, x grows by 1/m. Between crossings xl and xr, the pixels xl ≤ x < xr are inside.

use std::collections::VecDeque;
use std::ops::Range;

use super::field::AnswerForm;
use super::rule::Values;
use super::{Cell, Field, Sink, answer, argument, begin, given, note, row_name, step};
use crate::base::geometry::{Fraction, Pixel, sides};
use crate::base::sort;

pub(crate) fn fill(vertices: &[Pixel], rule: FillRule, sink: &mut impl Sink) {
    let rows = scan_lines(vertices, sink);
    let mut edge_table = edge_table(vertices, &rows);
    let mut active: Vec<Edge> = Vec::new();
    let mut spans = Vec::new();
    report_start(vertices, rule, &edge_table, sink);

    for y in rows {
        if sink.is_cancelled() {
            return;
        }
        active.retain(|edge| y < edge.ymax);
        while edge_table.front().is_some_and(|edge| edge.ymin == y) {
            active.extend(edge_table.pop_front());
        }
        active.sort_by_key(first_x);

        find_spans(&active, rule, &mut spans);
        report_row(y, &active, &spans, sink);
        for (first, last) in spans.drain(..) {
            sink.span(y, first, last);
        }
        for edge in &mut active {
            edge.x += edge.inverse_slope;
        }
    }
}

/// Adds the spans of a row that are inside the polygon, given its active edges from left to right.
fn find_spans(active: &[Edge], rule: FillRule, spans: &mut Vec<(i64, i64)>) {
    let mut winding = 0;
    let mut xl = 0;
    for edge in active {
        let x = edge.x.ceil();
        let was_inside = rule.is_inside(winding);
        winding += edge.direction;
        if !was_inside {
            xl = x;
        } else if !rule.is_inside(winding) && xl < x {
            spans.push((xl, x - 1));
        }
    }
}

#[derive(Clone, Copy)]
struct Edge {
    /// Edge n runs from the nth vertex to the next.
    number: usize,
    ymin: i64,
    ymax: i64,
    /// The x at which the edge crosses the current row, and at first the row `ymin`.
    x: Fraction,
    /// The change in x from one row to the next, 1/m.
    inverse_slope: Fraction,
    /// 1 if the edge runs towards +y, and −1 otherwise.
    direction: i64,
}

/// Returns the edges that cross any of `rows`, cut off at the first of them. Horizontal ones cross
/// none.
fn edge_table(vertices: &[Pixel], rows: &Range<i64>) -> VecDeque<Edge> {
    let mut table = Vec::new();
    for ((a, b), number) in sides(vertices).zip(1..) {
        let (low, high, direction) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
        let (ymin, ymax) = (low.y.max(rows.start), high.y);
        if ymin < ymax.min(rows.end) {
            let inverse_slope = Fraction::new(high.x - low.x, high.y - low.y);
            let x = inverse_slope * (ymin - low.y) + low.x;
            table.push(Edge { number, ymin, ymax, x, inverse_slope, direction });
        }
    }
    table.sort_by_key(|edge| edge.ymin);
    table.into()
}

/// The rule that says which points are inside a polygon that crosses itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// A point is inside if a ray from it crosses an odd number of edges.
    #[default]
    EvenOdd,
    /// A point is inside if the outline winds around it.
    NonZero,
}

impl FillRule {
    /// Applies the rule. `winding` sums the edges crossed so far, as 1 or −1 by their direction.
    #[inline]
    pub(crate) fn is_inside(self, winding: i64) -> bool {
        match self {
            Self::EvenOdd => winding % 2 != 0,
            Self::NonZero => winding != 0,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::EvenOdd => "evenodd",
            Self::NonZero => "nonzero",
        }
    }
}

/// Fills a shape with one span in each row, which needs no edge table. `span` gives its first
/// and last x, for each of the rows from ymin to ymax, both included.
#[inline]
pub(crate) fn fill_convex(ys: (i64, i64), span: impl Fn(i64) -> (i64, i64), sink: &mut impl Sink) {
    begin!(sink, "scanline", [(YMIN, "", ys.0), (YMAX, "", ys.1)], SPAN_COLUMNS);
    fill_rows(ys, span, sink);
}

/// Sends the span of each row from `ys.0` to `ys.1`, as the steps of a run that has begun.
#[inline]
pub(crate) fn fill_rows(ys: (i64, i64), span: impl Fn(i64) -> (i64, i64), sink: &mut impl Sink) {
    let cull_rect = sink.cull_rect();
    for y in ys.0.max(cull_rect.min.y)..ys.1.min(cull_rect.max.y) + 1 {
        if sink.is_cancelled() {
            return;
        }
        let (first, last) = span(y);
        step!(sink, [y, Cell::Spans(&[(first, last)])]);
        sink.span(y, first, last);
    }
}

/// Returns the polygon's rows that the sink wants. A flat polygon has one row, with no span.
fn scan_lines(vertices: &[Pixel], sink: &mut impl Sink) -> Range<i64> {
    let (ymin, ymax) = extent(vertices);
    let cull_rect = sink.cull_rect();
    ymin.max(cull_rect.min.y)..ymax.max(ymin + 1).min(cull_rect.max.y + 1)
}

/// The sort key of the active edges. As a closure, it would have the sort compiled for each sink.
fn first_x(edge: &Edge) -> i64 {
    edge.x.ceil()
}

fn extent(vertices: &[Pixel]) -> (i64, i64) {
    let ys = || vertices.iter().map(|vertex| vertex.y);
    (ys().min().unwrap_or(0), ys().max().unwrap_or(0))
}

fn report_start(vertices: &[Pixel], rule: FillRule, edges: &VecDeque<Edge>, sink: &mut impl Sink) {
    if sink.observer().is_none() {
        return;
    }
    // As in the books, the edges that start on one row go from left to right.
    let mut edges = Vec::from_iter(edges);
    let slope = |edge: &Edge| edge.inverse_slope.to_f64();
    sort::by(&mut edges, |a, b| {
        (a.ymin, a.x.whole).cmp(&(b.ymin, b.x.whole)).then(slope(a).total_cmp(&slope(b)))
    });
    for edge in edges {
        let winding = if rule == FillRule::NonZero { edge.direction.into() } else { Cell::Empty };
        note!(sink, "edge_table", [
            EDGE => &format!("e{}", edge.number),
            answer("ymin").rule_by(|row| edge_rule(row, "ymin is the smaller y.")) => edge.ymin,
            answer("ymax").rule_by(|row| edge_rule(row, "ymax is the larger y.")) => edge.ymax,
            answer("x").rule_by(|row| edge_rule(row, "Take its x at y = {ymin}.")) => edge.x,
            answer("inverse_slope").rule_by(|row| edge_rule(row, SLOPE)) => edge.inverse_slope,
            answer("winding").rule_by(|row| edge_rule(row, WINDING)) => winding,
        ]);
    }
    let (ymin, ymax) = extent(vertices);
    begin!(
        sink,
        "scanline",
        [
            (given("rule"), "", rule.name()),
            (argument("vertices"), "", Cell::Pixels(vertices)),
            (YMIN, "", ymin),
            (YMAX, "", ymax)
        ],
        COLUMNS,
    );
}

fn report_row(y: i64, active: &[Edge], spans: &[(i64, i64)], sink: &mut impl Sink) {
    if sink.observer().is_none() {
        return;
    }
    // Measured back from the first pixel on the edge or to its right.
    let crossing = |edge: &Edge| edge.x.ceil() as f64 - (edge.x * -1).fract();
    let slope = |edge: &Edge| edge.inverse_slope.whole as f64 + edge.inverse_slope.fract();
    let mut active = active.to_vec();
    sort::by(&mut active, |a, b| crossing(a).total_cmp(&crossing(b)));
    let names: Vec<_> = active.iter().map(|edge| format!("e{}", edge.number)).collect();
    let (xs, slopes): (Vec<_>, Vec<_>) = active.iter().map(|e| (crossing(e), slope(e))).unzip();
    step!(sink, [y, &names.join(" "), Cell::Reals(&xs), Cell::Reals(&slopes), Cell::Spans(spans)]);
}

const YMIN: Field = answer("ymin").rule("ymin is the smallest y in the shape.");
const YMAX: Field = answer("ymax").rule("ymax is the largest y in the shape.");

const EDGE: Field = answer("edge").rule(
    "Edge e1 runs from the first vertex to the second, e2 from there to the third, and so on. Leave \
     out the horizontal edges. Sort the others by ymin, then by x, and then by inverse slope.",
);
const SLOPE: &str = "Its inverse slope is the change in x divided by the change in y.";
const WINDING: &str = "Its winding is 1 if y grows along it, and otherwise −1.";

/// The columns of a fill that has no edge table.
pub(crate) const SPAN_COLUMNS: &[Field] = &[
    row_name("y"),
    answer("spans")
        .written_as(AnswerForm::Spans)
        .rule("Write the first and the last x that is inside in row {y}, as in “2 to 5”."),
];

const COLUMNS: &[Field] = &[
    row_name("y"),
    answer("active_edges")
        .written_as(AnswerForm::Set)
        .rule("An edge is active if ymin ≤ y < ymax. List the edges for y = {y}, as in “e1 e3”."),
    answer("crossings").rule_by(crossings_rule),
    // Two edges that meet on the row may come in either order.
    answer("inverse_slopes")
        .written_as(AnswerForm::Set)
        .rule("Copy the inverse slopes of {active_edges} from the edge table."),
    answer("spans").written_as(AnswerForm::Spans).rule_by(spans_rule),
];

fn spans_rule(row: &dyn Values) -> String {
    let inside = if row.text("rule") == FillRule::NonZero.name() {
        "Add up their windings from the left. The inside is where the sum is not 0"
    } else {
        "Take them in pairs from the left"
    };
    format!(
        "The crossings are {{crossings}}. {inside}. A span from xl to xr has the whole x with \
         xl ≤ x < xr. Write the first and the last, as in “2 to 5”, or “none”."
    )
}

fn edge_rule(row: &dyn Values, rule: &str) -> String {
    let number = row.text("edge").trim_start_matches('e').parse().unwrap_or(0);
    let vertices = row.points("vertices");
    match sides(&vertices).zip(1..).find(|&(_, it)| it == number) {
        Some(((from, to), _)) => format!("{{edge}} runs from {from} to {to}. {rule}"),
        None => rule.to_owned(),
    }
}

fn crossings_rule(row: &dyn Values) -> String {
    let earlier: Vec<_> = row.text("previous active_edges").split(' ').collect();
    let earlier_xs: Vec<_> = row.text("previous crossings").split(", ").collect();
    let slopes = row.text("inverse_slopes").split(", ");
    let mut rule = "List the x of each active edge, from left to right.".to_owned();
    for (edge, slope) in row.text("active_edges").split_whitespace().zip(slopes) {
        rule += &match earlier.iter().zip(&earlier_xs).find(|(name, _)| **name == edge) {
            Some((_, x)) => format!(" {edge} moves by its inverse slope: {x} + {slope}."),
            None => format!(" {edge} is new, and has its x from the edge table."),
        };
    }
    rule
}
