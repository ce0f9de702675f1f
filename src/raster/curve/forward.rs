//! A Bézier curve by forward differences.
//!
//! Step t by a fixed h, and let ΔP(t) = P(t + h) − P(t). Each Δ lowers a polynomial's degree by
//! one, so for a cubic Δ³P is constant, and a step needs only additions: P += ΔP, ΔP += Δ²P,
//! Δ²P += Δ³P. Rounding errors grow quickly with the degree, so above degree 8 the table is worked
//! out afresh several times along the curve.

use super::{CancelCheck, ChordSink, TOLERANCE, casteljau};
use crate::base::geometry::Point;

/// Cuts a Bézier curve into chords at equal steps of t.
pub(crate) fn flatten(control: &[Point], sink: &mut impl ChordSink) {
    let degree = control.len() - 1;
    let steps = step_count(control);
    let h = 1.0 / steps as f64;
    let steps_per_table = steps.div_ceil(degree.div_ceil(STABLE_DEGREE).max(1));
    // P, ΔP, Δ²P and so on.
    let mut delta = Vec::new();

    for k in 0..steps {
        let t = k as f64 * h;
        if sink.is_cancelled() {
            return;
        } else if k % steps_per_table == 0 {
            let Some(table) = differences(control, t, h, &|| sink.is_cancelled()) else { return };
            delta = table;
        }
        let from = delta[0];
        for i in 1..delta.len() {
            delta[i - 1] = delta[i - 1] + delta[i];
        }
        let to = if k + 1 == steps { control[degree] } else { delta[0] };
        sink.chord((from, t), (to, t + h));
    }
}

/// The highest degree for which one difference table is accurate over the whole curve.
const STABLE_DEGREE: usize = 8;
/// The highest order of difference that is kept. Differences of a higher order are too small to
/// tell from zero.
const HIGHEST_ORDER: usize = 64;

/// Returns how many steps keep the chords within `TOLERANCE`. A chord over a step h deviates by at
/// most h²·|P″|/8, and a power of two keeps h exact.
pub(crate) fn step_count(control: &[Point]) -> usize {
    let degree = control.len() as f64 - 1.0;
    let bends = control.windows(3).map(|p| (p[0] - p[1] * 2.0 + p[2]).length());
    let acceleration = degree * (degree - 1.0) * bends.fold(0.0, f64::max);
    ((acceleration / (8.0 * TOLERANCE)).sqrt().min(1e9) as usize + 1).next_power_of_two()
}

/// Returns the difference table at t: P, ΔP, Δ²P and so on.
pub(crate) fn differences(
    control: &[Point],
    t: f64,
    h: f64,
    is_cancelled: CancelCheck<'_>,
) -> Option<Vec<Point>> {
    let degree = control.len() - 1;
    let mut points = control.to_vec();
    while points.len() > HIGHEST_ORDER + 1 {
        casteljau::round(&mut points, t, is_cancelled)?;
        points.pop();
    }
    // P(t + s·h) = Σ aₖ·sᵏ, where aₖ = P⁽ᵏ⁾(t)·hᵏ/k!, and a derivative is a Bézier curve too.
    let mut coefficients = Vec::new();
    for k in 0..points.len() {
        coefficients.push(casteljau::point_at(&points, t, is_cancelled)?);
        let factor = (degree - k) as f64 * h / (k + 1) as f64;
        points = points.windows(2).map(|pair| (pair[1] - pair[0]) * factor).collect();
    }
    // Horner's rule. Multiplying a polynomial by s turns its Δʲ into j·(Δʲ + Δʲ⁻¹).
    let mut table = vec![Point::default(); coefficients.len()];
    for &a in coefficients.iter().rev() {
        for j in (1..table.len()).rev() {
            table[j] = (table[j] + table[j - 1]) * j as f64;
        }
        table[0] = a;
    }
    Some(table)
}
