//! The point of a B-spline at a given t, by de Boor's algorithm.
//!
//! Between the knots uₖ and uₖ₊₁, a curve of degree p depends only on the points Pₖ₋ₚ to Pₖ. The
//! Cox–de Boor recursion writes each of their weights as a mix of two of degree p − 1. Moving that
//! mix from the weights to the points gives a construction like de Casteljau's, except that each
//! pair has its own ratio: at level r, Pᵢ becomes (1 − α)·Pᵢ₋₁ + α·Pᵢ, with
//! α = (u − uᵢ) / (uᵢ₊ₚ₊₁₋ᵣ − uᵢ). After p levels, one point is left.

use super::bspline::BSpline;
use super::mix;
use crate::base::geometry::Point;
use crate::raster::{
    Cell, Field, Observer, OptionalObserver, answer, argument, begin, given, row_name, step,
};

/// Returns the point at t, which runs from 0 to 1 over the whole curve.
pub(crate) fn bspline_at(
    spline: BSpline<'_>,
    t: f64,
    mut observer: Option<&mut dyn Observer>,
) -> Point {
    let (p, pieces) = (spline.degree, spline.piece_count());
    let u = t * pieces as f64;
    // The piece that holds u, which is also the first point that it depends on.
    let first = (u as usize).min(pieces - 1);
    let mut d = spline.points[first..=first + p].to_vec();
    let mut alphas = vec![0.0; p + 1];
    report_start(spline, t, u, &d, &mut observer);

    for r in 1..=p {
        for j in (r..=p).rev() {
            let (low, high) = (spline.knot(first + j), spline.knot(first + j + p + 1 - r));
            alphas[j] = (u - low) / (high - low);
            d[j] = mix(d[j - 1], d[j], alphas[j]);
        }
        step!(observer, [r as i64, Cell::Reals(&alphas[r..]), Cell::Points(&d[r..])]);
    }
    d[p]
}

const PIECES: Field = answer("pieces").rule("Subtract the degree from the number of points.");
const KNOTS: Field = answer("knots").rule(
    "Uniform knots are the whole numbers from −{degree} to {pieces} + {degree}. Clamped knots have 0 \
     in place of those below 0, and {pieces} in place of those above it.",
);
const RATIOS: Field = answer("ratios").rule(
    "Point i has the ratio (u − uᵢ) / (uⱼ − uᵢ), where u = {u}, j = i + {degree} + 1 − {level}, and \
     the knots from u₀ are {knots}.",
);
const POINTS: Field = answer("points").rule(
    "Level 0 has the {degree} + 1 control points of the piece that holds u = {u}. After that, each \
     pair of neighbours P and Q, with its ratio α, gives (1 − α)·P + α·Q.",
);

fn report_start(
    spline: BSpline<'_>,
    t: f64,
    u: f64,
    d: &[Point],
    observer: &mut impl OptionalObserver,
) {
    begin!(
        observer,
        "deboor",
        [
            (given("degree"), "", spline.degree as i64),
            (PIECES, "", spline.piece_count() as i64),
            (argument("t"), "", t),
            (KNOTS, "", Cell::Reals(&spline.knot_vector())),
            (answer("u"), "t·pieces", u),
        ],
        [row_name("level"), RATIOS, POINTS],
    );
    step!(observer, [0, (), Cell::Points(d)]);
}
