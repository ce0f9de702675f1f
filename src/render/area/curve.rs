//! Rational Bézier curves, the one kind of curve that a path needs. With all weights 1 it is an
//! ordinary Bézier curve; with three points and a lighter middle weight, an elliptical arc.
//!
//! A curve stays within the hull of its control points, which subdivision tightens.

use super::{Bounds, length, unit};
use crate::base::geometry::{Point, sin_cos_degrees};

/// An edge of the control polygon that is shorter than this has no reliable direction.
const MIN_LEG_LENGTH: f64 = 1e-6;

/// A control point with its weight.
type Control = (Point, f64);

/// Storage for a curve's control points: a `Vec` or an array.
pub(crate) trait Controls: AsRef<[Control]> + AsMut<[Control]> + Clone {}

impl<T: AsRef<[Control]> + AsMut<[Control]> + Clone> Controls for T {}

#[derive(Clone, Debug)]
pub(crate) struct Curve<C = Vec<Control>> {
    controls: C,
}

impl Curve {
    /// Creates an ordinary Bézier curve. There must be at least one point.
    pub fn bezier(points: impl IntoIterator<Item = Point>) -> Self {
        Self { controls: points.into_iter().map(|point| (point, 1.0)).collect() }
    }

    /// Creates the arc center + u·cos θ + v·sin θ, for axes u and v, between angles at most 90°
    /// apart.
    pub fn arc(center: Point, axes: [Point; 2], from: f64, to: f64) -> Self {
        // The tangents at the ends meet on the radius halfway between, at 1/cos(half) of its length.
        let (_, weight) = sin_cos_degrees((to - from) / 2.0);
        let (start, end) = (Point::on_ellipse(axes, from), Point::on_ellipse(axes, to));
        let apex = (start + end) / (1.0 + sin_cos_degrees(to - from).1);
        Self { controls: vec![(center + start, 1.0), (center + apex, weight), (center + end, 1.0)] }
    }

    /// Copies the curve into an array if it has `N` points, so that subdividing it needs no
    /// allocation or loops.
    pub(super) fn to_array<const N: usize>(&self) -> Option<Curve<[Control; N]>> {
        Some(Curve { controls: self.controls[..].try_into().ok()? })
    }
}

impl<C: Controls> Curve<C> {
    pub fn start(&self) -> Point {
        self.controls.as_ref()[0].0
    }

    pub fn end(&self) -> Point {
        let controls = self.controls.as_ref();
        controls[controls.len() - 1].0
    }

    #[inline]
    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.controls.as_ref().iter().map(|&(point, _)| point))
    }

    fn legs(&self) -> impl DoubleEndedIterator<Item = Point> {
        let legs = self.controls.as_ref().windows(2).map(|pair| pair[1].0 - pair[0].0);
        legs.filter(|leg| leg.dot(*leg) > MIN_LEG_LENGTH * MIN_LEG_LENGTH)
    }

    /// The unit tangents at the start and the end, unless the curve is a single point.
    #[inline]
    pub(super) fn tangents(&self) -> Option<(Point, Point)> {
        Some((unit(self.legs().next()?)?, unit(self.legs().next_back()?)?))
    }

    /// Returns the steepest slope that the curve can have relative to its chord.
    #[inline]
    pub(super) fn max_slope(&self) -> f64 {
        let chord = self.end() - self.start();
        let slope = |leg: Point| match leg.dot(chord) {
            forwards if forwards > 0.0 => leg.cross(chord).abs() / forwards,
            _ => f64::INFINITY,
        };
        self.legs().map(slope).fold(0.0, |max, slope| if slope > max { slope } else { max })
    }

    /// Splits the curve in half by de Casteljau's algorithm, or returns `None` if `is_stopped`.
    #[inline(always)]
    pub(super) fn subdivide(mut self, is_stopped: &dyn Fn() -> bool) -> Option<(Self, Self)> {
        let mut first_half = self.clone();
        let controls = self.controls.as_mut();
        // Each level depends on the one before, so the latency of a division is worth avoiding.
        let is_polynomial = controls.iter().all(|&(_, weight)| weight == 1.0);
        for (level, slot) in (0..controls.len()).rev().zip(first_half.controls.as_mut()) {
            if level % 64 == 1 && is_stopped() {
                return None;
            }
            *slot = controls[0];
            for i in 0..level {
                let ((a, a_weight), (b, b_weight)) = (controls[i], controls[i + 1]);
                let both = a_weight + b_weight;
                let share = if is_polynomial { 0.5 } else { b_weight / both };
                controls[i] = (a + (b - a) * share, both / 2.0);
            }
        }
        Some((first_half, self))
    }

    /// Estimates the arc length, which lies between those of the chord and of the control polygon.
    pub(super) fn length(&self, is_stopped: &dyn Fn() -> bool) -> f64 {
        let chord = length(self.end() - self.start());
        let polygon: f64 = self.legs().map(length).sum();
        if polygon - chord < 0.004 {
            // Gravesen's weighting, under which the leading errors of the two cancel.
            return polygon - (polygon - chord) * 2.0 / self.controls.as_ref().len().max(2) as f64;
        }
        let halves = self.clone().subdivide(is_stopped);
        halves.map_or(chord, |(first, second)| first.length(is_stopped) + second.length(is_stopped))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_circle_has_its_length_at_any_size() {
        for radius in [0.5, 30.0, 1e9] {
            let axes = [Point::new(radius, 0.0), Point::new(0.0, radius)];
            let length = Curve::arc(Point::default(), axes, 20.0, 110.0).length(&|| false);
            assert!((length - radius * std::f64::consts::FRAC_PI_2).abs() < 0.01, "{length}");
        }
    }
}
