//! B-splines, by de Boor's algorithm.
//!
//! Between two knots, a B-spline of degree p is a polynomial that depends on p + 1 control points.
//! Inserting each of the two knots p times turns those into the control points of a Bézier curve.
//!
//! The knots are integers. Uniform ones run from −p upwards; clamped ones repeat the first
//! and last value of t, which pins the curve to its first and last control point.

use super::{CancelCheck, casteljau, lerp};
use crate::base::geometry::Point;

/// A B-spline curve, whose `degree` is less than the number of points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BSpline<'a> {
    pub points: &'a [Point],
    pub degree: usize,
    pub knots: Knots,
}

impl BSpline<'_> {
    /// Returns 3, or less if there are too few points. There must be at least one.
    pub fn default_degree(points: usize) -> usize {
        (points - 1).min(3)
    }

    /// Returns the Bézier control points of the curve from t = `index` to t = `index` + 1.
    pub fn piece(&self, index: usize, is_cancelled: CancelCheck<'_>) -> Option<Vec<Point>> {
        let p = self.degree;
        let knot = |j: usize| self.knot(index + j) - index as f64;
        let mut d = self.points[index..=index + p].to_vec();
        // Insert the knot at the piece's start, which is t = 0 from here on.
        for r in (1..=p).take_while(|_| !is_cancelled()) {
            for i in 0..=p - r {
                d[i] = lerp(d[i], d[i + 1], -knot(i + r) / (knot(i + p + 1) - knot(i + r)));
            }
        }
        // Then the one at its end, t = 1.
        for r in (1..=p).take_while(|_| !is_cancelled()) {
            for i in (r..=p).rev() {
                d[i] = lerp(d[i - 1], d[i], 1.0 / knot(p + i - r + 1));
            }
        }
        (!is_cancelled()).then_some(d)
    }

    /// Returns the number of polynomial pieces. t runs from 0 to this, by 1 for each.
    pub fn piece_count(&self) -> usize {
        self.points.len() - self.degree
    }

    pub fn knot(&self, index: usize) -> f64 {
        let uniform = index as f64 - self.degree as f64;
        match self.knots {
            Knots::Uniform => uniform,
            Knots::Clamped => uniform.clamp(0.0, self.piece_count() as f64),
        }
    }

    pub fn knot_vector(&self) -> Vec<f64> {
        (0..=self.points.len() + self.degree).map(|index| self.knot(index)).collect()
    }

    /// Returns P(t), for t from 0 to `piece_count`.
    pub fn point_at(&self, t: f64, is_cancelled: CancelCheck<'_>) -> Option<Point> {
        let index = (t as usize).min(self.piece_count() - 1);
        casteljau::point_at(&self.piece(index, is_cancelled)?, t - index as f64, is_cancelled)
    }
}

/// The kind of knot vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Knots {
    #[default]
    Clamped,
    Uniform,
}
