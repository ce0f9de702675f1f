//! Random access to the pixels of an oval's outline, in order of growing angle.
//!
//! This is how an arc finds its ends, and a huge outline its few visible pixels, without taking
//! every step before them.

use super::bisect;
use crate::base::geometry::{Pixel, PixelRect, Point, Radius, Snap};
use crate::raster::Sink;
use crate::raster::circle::{dda, polynomial, trigonometric};

/// An outline's pixels by index. They are offsets from the centre, and some may repeat.
pub(crate) struct Perimeter {
    count: i64,
    offset: Box<dyn Fn(i64) -> Pixel>,
}

impl Perimeter {
    fn new(count: i64, offset: impl Fn(i64) -> Pixel + 'static) -> Self {
        Self { count, offset: Box::new(offset) }
    }

    /// Mirrors pixels that run from the +x axis to the +y axis.
    pub fn from_quadrant(count: i64, offset: impl Fn(i64) -> Pixel + 'static) -> Self {
        Self::new(4 * count, move |index| {
            let quadrant: i64 = (1..4).map(|n| i64::from(index >= n * count)).sum();
            let k = index - quadrant * count;
            let Pixel { x, y } = offset(if quadrant % 2 == 0 { k } else { count - 1 - k });
            let (x_sign, y_sign) = [(1, 1), (-1, 1), (-1, -1), (1, -1)][quadrant as usize];
            Pixel::new(x_sign * x, y_sign * y)
        })
    }

    /// Mirrors pixels that run from the +y axis to the diagonal.
    pub fn from_octant(count: i64, offset: impl Fn(i64) -> Pixel + 'static) -> Self {
        Self::from_quadrant(2 * count, move |k| {
            let Pixel { x, y } = offset(k.min(2 * count - 1 - k));
            if k < count { Pixel::new(y, x) } else { Pixel::new(x, y) }
        })
    }

    pub fn polynomial(radius: Radius, step: Option<f64>, snap: Snap) -> Self {
        let xs = polynomial::samples(radius, step);
        let at = move |k| snap.biased_pixel(polynomial::point_at(radius, xs.value(k)));
        match radius {
            Radius::Circle(_) => Self::from_octant(xs.count, at),
            Radius::Ellipse(..) => Self::from_quadrant(xs.count, move |k| at(xs.count - 1 - k)),
        }
    }

    pub fn trigonometric(radius: Radius, step: Option<f64>, snap: Snap) -> Self {
        let angles = trigonometric::samples(radius, step);
        let at = move |k| snap.biased_pixel(trigonometric::point_at(radius, angles.value(k)));
        match radius {
            Radius::Circle(_) => {
                Self::from_octant(angles.count, move |k| at(k).transposed_if(true))
            }
            Radius::Ellipse(..) => Self::from_quadrant(angles.count, at),
        }
    }

    /// Creates the DDA circle from its closed form: after k steps of φ, x = R sin(kφ) / cos(φ/2)
    /// and y = R cos(kφ + φ/2) / cos(φ/2).
    pub fn dda(radius: Radius, snap: Snap) -> Self {
        let dda::Setup { r, phi, steps, scale, .. } = dda::Setup::new(radius);
        let amplitude = r / libm::cos(phi / 2.0);
        Self::new(steps, move |index| {
            // The steps go from +y towards +x, which is against the angle.
            let angle = (steps - 1 - index) as f64 * phi;
            let (x, y) = (amplitude * libm::sin(angle), amplitude * libm::cos(angle + phi / 2.0));
            snap.biased_pixel(Point::new(x * scale.x, y * scale.y))
        })
    }

    pub fn count(&self) -> i64 {
        self.count
    }

    /// Returns the pixel at an index, which wraps round in both directions.
    pub fn at(&self, index: i64) -> Pixel {
        let is_in_range = (0..self.count).contains(&index);
        (self.offset)(if is_in_range { index } else { index.rem_euclid(self.count) })
    }

    /// Returns the index at which a test starts to pass. It must pass on one half of the perimeter.
    pub fn first_where(&self, passes: impl Fn(Pixel) -> bool) -> i64 {
        let passes = |index| passes(self.at(index));
        let mut before = (0, passes(0));
        for high in (1..=8).map(|eighths| self.count * eighths / 8) {
            let (low, passed) = std::mem::replace(&mut before, (high, passes(high)));
            if !passed && before.1 {
                return bisect(low, high, passes);
            }
        }
        0
    }

    /// Visits in order the pixels with indexes `first` to `last`, placed around `center`. Of a part
    /// that stays outside the sink's window, it visits only the ends.
    pub fn walk(
        &self,
        (first, last): (i64, i64),
        center: Pixel,
        sink: &mut dyn Sink,
        visit: &mut dyn FnMut(Pixel, &mut dyn Sink),
    ) {
        let numbered = |index| (index, center.plus(self.at(index)));
        // Within a quadrant, the pixels between two others lie in the rectangle that those span.
        // The margin is for the DDA circle, whose extremes are just off the axes.
        let window = sink.window().grown(2);
        let quadrant_ends = (0..=12).rev().map(|i| self.count * i / 4);
        let stops = std::iter::once(last).chain(quadrant_ends.filter(|&i| first < i && i < last));
        let mut ahead: Vec<_> = stops.map(numbered).collect();
        let mut here = numbered(first);
        visit(here.1, sink);
        while let Some(&next) = ahead.last().filter(|_| !sink.is_cancelled()) {
            let is_hidden = !PixelRect::between(here.1, next.1).intersects(window);
            let apart = (next.1.x - here.1.x).abs() + (next.1.y - here.1.y).abs();
            let is_settled = apart == 0 && next.0 - here.0 > 8;
            if next.0 - here.0 <= 1 || is_hidden || is_settled {
                if apart > 0 {
                    visit(next.1, sink);
                }
                here = next;
                ahead.pop();
            } else {
                ahead.push(numbered(here.0 + (next.0 - here.0) / 2));
            }
        }
    }
}
