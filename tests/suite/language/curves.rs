//! The points of curves, against the sums that define them.

use proptest::collection::vec;
use proptest::prelude::*;

use super::printed;
use crate::support::seeded;

/// The Cox–de Boor recursion. Knots that are all 0 or 1 make it the Bernstein polynomial.
fn basis(knots: &[f64], i: usize, degree: usize, u: f64) -> f64 {
    if degree == 0 {
        return f64::from(knots[i] <= u && u < knots[i + 1]);
    }
    let ramp = |i: usize| match knots[i + degree] - knots[i] {
        0.0 => 0.0,
        width => (u - knots[i]) / width,
    };
    ramp(i) * basis(knots, i, degree - 1, u)
        + (1.0 - ramp(i + 1)) * basis(knots, i + 1, degree - 1, u)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_point_of_a_curve_is_the_weighted_sum_of_the_control_points(
        points in vec((-99..99, -99..99), 1..9), thousandths in 0..1000,
    ) {
        let (t, n) = (f64::from(thousandths) / 1000.0, points.len());
        for (function, degree) in [("bezier_at", n - 1), ("bspline_at", (n - 1).min(3))] {
            let pieces = (n - degree) as f64;
            let knot = |i: usize| (i.saturating_sub(degree) as f64).min(pieces) / pieces;
            let knots: Vec<_> = (0..=n + degree).map(knot).collect();
            let sum = points.iter().enumerate().fold((0.0, 0.0), |(x, y), (i, point)| {
                let weight = basis(&knots, i, degree, t);
                (x + weight * f64::from(point.0), y + weight * f64::from(point.1))
            });
            let script = format!(
                "let ps = {points:?}
                 print distance({function}(ps, {t}), {sum:?}) < 1e-9, {function}(ps, 1) == ps[len(ps) - 1]"
            );
            prop_assert_eq!(printed(&script), "true true", "{}", script);
        }
    }
}
