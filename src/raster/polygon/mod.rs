//! The scan-line polygon fill.
//!
//! An edge crosses row y when ymin ≤ y < ymax. The edge table lists the edges by ymin, and the
//! active edge table holds those that cross the current row, sorted by x. From one row to the
//! next, x grows by 1/m. Between crossings xl and xr, the pixels xl ≤ x < xr are inside.

pub(crate) mod rows;
pub(crate) mod triangle;

use super::exact::divide;
use super::sink::Visitor;
use super::{Cell, Sink, begin, step};
use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::FillRule;

pub(crate) fn fill<S: Sink + ?Sized>(vertices: &[Pixel], rule: FillRule, sink: &mut S) {
    let rows = vertices.iter().map(|vertex| vertex.y);
    let (ymin, ymax) = rows.fold((i64::MAX, i64::MIN), |(min, max), y| (min.min(y), max.max(y)));
    report_setup(vertices, rule, (ymin, ymax), sink);
    let rows = if sink.observer().is_some() {
        ymin..ymax.max(ymin + 1)
    } else {
        ymin.max(sink.window().min.y)..ymax.min(sink.window().max.y + 1)
    };

    let crossing = sides(vertices).zip(1..).filter_map(|((a, b), number)| {
        let first_row = a.y.min(b.y).max(rows.start);
        let crosses = first_row < a.y.max(b.y).min(rows.end);
        crosses.then(|| (first_row, number, Edge::at_row(a, b, first_row)))
    });
    let mut edge_table: Vec<_> = crossing.collect();
    edge_table.sort_by_key(|&(first_row, ..)| first_row);
    let mut edge_table = edge_table.into_iter().peekable();
    let mut active: Vec<(usize, Edge)> = Vec::new();
    let mut spans = Vec::new();

    for y in rows {
        if sink.halted() {
            return;
        }
        active.retain(|(_, edge)| y < edge.ymax);
        while let Some((_, number, edge)) = edge_table.next_if(|&(first_row, ..)| first_row == y) {
            active.push((number, edge));
        }
        active.sort_by_key(|(_, edge)| edge.x);

        spans.clear();
        let (mut winding, mut left) = (0, 0);
        for (_, edge) in &active {
            let was_inside = is_inside(winding, rule);
            winding += edge.winding;
            if !was_inside {
                left = edge.x;
            } else if !is_inside(winding, rule) && left < edge.x {
                spans.push((left, edge.x - 1));
            }
        }
        report_row(y, &active, &spans, sink);
        spans.iter().for_each(|&(first, last)| sink.span(y, first, last));
        active.iter_mut().for_each(|(_, edge)| edge.advance());
    }
}

/// Visits the spans of the rows in a window, as (y, first x, last x).
pub(super) fn spans_within(
    window: PixelRect,
    vertices: &[Pixel],
    rule: FillRule,
    visit: impl FnMut(i64, i64, i64),
) {
    fill(vertices, rule, &mut Visitor { window, visit });
}

/// `winding` sums the edges crossed so far, as 1 or −1 by their direction.
#[inline]
pub(super) fn is_inside(winding: i64, rule: FillRule) -> bool {
    match rule {
        FillRule::EvenOdd => winding % 2 != 0,
        FillRule::NonZero => winding != 0,
    }
}

fn sides(vertices: &[Pixel]) -> impl Iterator<Item = (Pixel, Pixel)> {
    vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1))
}

/// An edge that crosses the current row at exactly `x − shortfall/dy`, so that `x` is the first
/// pixel on it or to its right.
#[derive(Clone, Copy, Debug)]
struct Edge {
    x: i64,
    shortfall: i64,
    dy: i64,
    /// 1/m, as a whole part and a number of dy-ths.
    stride: (i64, i64),
    ymax: i64,
    /// 1 if the outline runs along it towards +y, and −1 otherwise.
    winding: i64,
}

impl Edge {
    /// The edge must not be horizontal.
    #[inline]
    fn at_row(a: Pixel, b: Pixel, y: i64) -> Self {
        let (low, high, winding) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
        let (dx, dy) = (high.x - low.x, high.y - low.y);
        let (back, shortfall) = divide(-dx, y - low.y, 0, dy);
        let stride = (dx.div_euclid(dy), dx.rem_euclid(dy));
        Self { x: low.x - back, shortfall, dy, stride, ymax: high.y, winding }
    }

    #[inline]
    fn advance(&mut self) {
        self.shortfall -= self.stride.1;
        let carry = i64::from(self.shortfall < 0);
        self.x += self.stride.0 + carry;
        self.shortfall += carry * self.dy;
    }

    fn crossing(&self) -> f64 {
        self.x as f64 - self.shortfall as f64 / self.dy as f64
    }
}

fn report_setup<S: Sink + ?Sized>(
    vertices: &[Pixel],
    rule: FillRule,
    (ymin, ymax): (i64, i64),
    sink: &mut S,
) {
    begin!(
        sink,
        "scanline",
        [
            ("rule", "", if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" }),
            ("vertices", "", Cell::Pixels(vertices)),
            ("ymin", "", ymin),
            ("ymax", "", ymax),
        ],
        ["y", "active_edges", "crossings", "inverse_slopes", "spans"],
    );
}

/// Edge n runs from the nth vertex to the next.
fn report_row<S: Sink + ?Sized>(
    y: i64,
    active: &[(usize, Edge)],
    spans: &[(i64, i64)],
    sink: &mut S,
) {
    if sink.observer().is_none() {
        return;
    }
    let mut active = active.to_vec();
    active.sort_by(|(_, a), (_, b)| a.crossing().total_cmp(&b.crossing()));
    let names: Vec<_> = active.iter().map(|(number, _)| format!("e{number}")).collect();
    let crossings: Vec<_> = active.iter().map(|(_, edge)| edge.crossing()).collect();
    let slope = |edge: &Edge| edge.stride.0 as f64 + edge.stride.1 as f64 / edge.dy as f64;
    let slopes: Vec<_> = active.iter().map(|(_, edge)| slope(edge)).collect();
    let names = names.join(" ");
    step!(
        sink,
        [y, names.as_str(), Cell::Reals(&crossings), Cell::Reals(&slopes), Cell::Spans(spans)],
        None,
        None,
    );
}
