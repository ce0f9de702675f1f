//! The point of a Bézier curve at a given t.
//!
//! With control points P₀ to Pₙ, the curve is P(t) = Σ Bᵢ(t)·Pᵢ, where the Bernstein weights are
//! Bᵢ(t) = C(n, i)·tⁱ·(1 − t)ⁿ⁻ⁱ. Pascal's rule for C(n, i) makes each weight (1 − t) times one of
//! degree n − 1, plus t times the one before that. So the sum is unchanged if each pair of
//! neighbouring points becomes (1 − t)·Pᵢ + t·Pᵢ₊₁, which leaves one point fewer. Repeating that
//! until one is left is de Casteljau's construction.

use super::{CancelCheck, mix};
use crate::base::geometry::Point;
use crate::raster::rule::Values;
use crate::raster::{
    Cell, Field, Observer, OptionalObserver, answer, argument, begin, given, note, row_name, step,
};

/// Returns P(t) for t from 0 to 1, or `None` if cancelled. There must be a control point.
pub(crate) fn bezier_at(
    mut points: Vec<Point>,
    t: f64,
    is_cancelled: CancelCheck<'_>,
    mut observer: Option<&mut dyn Observer>,
) -> Option<Point> {
    let n = points.len() - 1;
    report_start(&points, t, is_cancelled, &mut observer)?;

    for level in 1..=n {
        if is_cancelled() {
            return None;
        }
        for i in 0..=n - level {
            points[i] = mix(points[i], points[i + 1], t);
        }
        step!(observer, [level as i64, Cell::Points(&points[..=n - level])]);
    }
    Some(points[0])
}

/// Returns the weights Bᵢ(t). It uses Pascal's rule, since C(n, i) itself would overflow for a high
/// degree.
fn bernstein_weights(n: usize, t: f64, is_cancelled: CancelCheck<'_>) -> Option<Vec<f64>> {
    let mut weights = vec![0.0; n + 1];
    weights[0] = 1.0;
    for degree in (1..=n).take_while(|_| !is_cancelled()) {
        for i in (1..=degree).rev() {
            weights[i] = (1.0 - t) * weights[i] + t * weights[i - 1];
        }
        weights[0] *= 1.0 - t;
    }
    (!is_cancelled()).then_some(weights)
}

fn report_start(
    points: &[Point],
    t: f64,
    is_cancelled: CancelCheck<'_>,
    observer: &mut impl OptionalObserver,
) -> Option<()> {
    if observer.observer().is_none() {
        return Some(());
    }
    let n = points.len() - 1;
    note!(observer, "The weight of point i is C(n, i)·tⁱ·(1 − t)ⁿ⁻ⁱ, where n is the degree.");
    for ((&point, weight), i) in
        points.iter().zip(bernstein_weights(n, t, is_cancelled)?).zip(0_i64..)
    {
        note!(observer, "bernstein_weights", [row_name("i") => i, POINT => point, WEIGHT => weight, PRODUCT => point * weight]);
    }
    begin!(
        observer,
        "casteljau",
        [(given("degree"), "", n as i64), (argument("t"), "", t)],
        [row_name("level"), answer("points").rule_by(level_rule)]
    );
    step!(observer, [0, Cell::Points(points)]);
    Some(())
}

const POINT: Field = answer("point").rule("Copy control point {i}. The first is number 0.");
const WEIGHT: Field = answer("weight").rule_by(weight_rule);
const PRODUCT: Field = answer("product").rule("Multiply both x and y of {point} by {weight}.");

fn weight_rule(row: &dyn Values) -> String {
    let i = row.number("i");
    let [power, rest] = [i, row.number("degree") - i].map(superscript);
    format!("The weight is C({{degree}}, {{i}})·{{t}}{power}·(1 − {{t}}){rest}.")
}

fn superscript(number: f64) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    number.to_string().chars().filter_map(raised).collect()
}

fn level_rule(row: &dyn Values) -> String {
    let [p, q, ..] = row.points("previous points")[..] else {
        return "Level 0 has the control points, in order.".into();
    };
    format!(
        "Each pair of neighbours P and Q in the row above gives (1 − t)·P + t·Q. The first is \
         (1 − {{t}})·{p} + {{t}}·{q}."
    )
}
