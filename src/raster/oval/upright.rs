//! A circle or an upright ellipse, whole or in part, by any method.

use super::mirror::moved;
use super::wedge::{Stretch, Wedge};
use super::{Ends, Mirror, Ring};
use crate::base::geometry::{Pixel, Snap};
use crate::raster::circle::clipped::Octant;
use crate::raster::dashes::Dashes;
use crate::raster::ellipse::regions::Regions;
use crate::raster::{Sink, circle, ellipse};
use crate::render::shape::{OvalMethod, Radius};

/// Up to this many pixels, taking every step costs less than finding out which are visible.
const SHORT_RING: i64 = 4096;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Upright {
    pub(super) center: Pixel,
    pub(super) method: Method,
    pub(super) guide: Guide,
    /// `None` for the whole outline.
    pub(super) wedge: Option<Wedge>,
    /// Whether a reflection makes the path run against the angle.
    pub(super) backwards: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    MidpointCircle(f64),
    BresenhamCircle(i64),
    MidpointEllipse(i64, i64),
    Dda(circle::dda::Dda),
    PolynomialCircle(circle::polynomial::Polynomial),
    TrigonometricCircle(circle::trigonometric::Trigonometric),
    PolynomialEllipse(ellipse::polynomial::Polynomial),
    TrigonometricEllipse(ellipse::trigonometric::Trigonometric),
}

/// The midpoint outline of the same size, along which every method's dashes are measured.
#[derive(Clone, Copy, Debug)]
pub(super) enum Guide {
    Circle(Octant),
    Ellipse(Regions),
}

/// An ellipse's radii must be whole.
pub(super) fn choose(
    radius: Radius,
    using: OvalMethod,
    step: Option<f64>,
    snap: Snap,
) -> (Method, Guide) {
    match radius {
        Radius::Circle(r) => {
            use circle::{dda::Dda, polynomial::Polynomial, trigonometric::Trigonometric};
            let whole = Snap::Round.coordinate(r);
            let method = match using {
                OvalMethod::Midpoint => Method::MidpointCircle(r),
                OvalMethod::Bresenham => Method::BresenhamCircle(whole),
                OvalMethod::Dda => Method::Dda(Dda::new((r, r), snap)),
                OvalMethod::Polynomial => Method::PolynomialCircle(Polynomial::new(r, step, snap)),
                OvalMethod::Trigonometric => {
                    Method::TrigonometricCircle(Trigonometric::new(r, step, snap))
                }
            };
            let r = if using == OvalMethod::Bresenham { whole as f64 } else { r };
            (method, Guide::Circle(Octant::new(r)))
        }
        Radius::Ellipse(a, b) => {
            use ellipse::{polynomial::Polynomial, trigonometric::Trigonometric};
            let method = match using {
                OvalMethod::Midpoint | OvalMethod::Bresenham => {
                    Method::MidpointEllipse(a as i64, b as i64)
                }
                OvalMethod::Dda => Method::Dda(circle::dda::Dda::new((a, b), snap)),
                OvalMethod::Polynomial => {
                    Method::PolynomialEllipse(Polynomial::new((a, b), step, snap))
                }
                OvalMethod::Trigonometric => {
                    Method::TrigonometricEllipse(Trigonometric::new((a, b), step, snap))
                }
            };
            (method, Guide::Ellipse(Regions::new(a as i64, b as i64)))
        }
    }
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::MidpointCircle(_) | Self::MidpointEllipse(..) => "midpoint",
            Self::BresenhamCircle(_) => "bresenham",
            Self::Dda(_) => "dda",
            Self::PolynomialCircle(_) | Self::PolynomialEllipse(_) => "polynomial",
            Self::TrigonometricCircle(_) | Self::TrigonometricEllipse(_) => "trigonometric",
        }
    }

    fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        match self {
            Self::MidpointCircle(radius) => circle::midpoint::draw(radius, mirror, sink),
            Self::BresenhamCircle(radius) => circle::bresenham::draw(radius, mirror, sink),
            Self::MidpointEllipse(a, b) => ellipse::midpoint::draw((a, b), mirror, sink),
            Self::Dda(method) => method.draw(mirror, sink),
            Self::PolynomialCircle(method) => method.draw(mirror, sink),
            Self::TrigonometricCircle(method) => method.draw(mirror, sink),
            Self::PolynomialEllipse(method) => method.draw(mirror, sink),
            Self::TrigonometricEllipse(method) => method.draw(mirror, sink),
        }
    }
}

impl Guide {
    /// The number of steps from the +x axis to a pixel, going towards +y.
    fn position(&self, Pixel { x, y }: Pixel) -> i64 {
        let steps = self.steps_to(Pixel::new(x.abs(), y.abs()));
        match (x < 0, y < 0) {
            (false, false) => steps,
            (true, false) => self.lap() / 2 - steps,
            (true, true) => self.lap() / 2 + steps,
            (false, true) => self.lap() - steps,
        }
    }

    fn lap(&self) -> i64 {
        (4 * self.steps_to(Pixel::new(0, i64::MAX))).max(1)
    }

    fn steps_to(&self, offset: Pixel) -> i64 {
        match self {
            Self::Circle(octant) => octant.steps_to(offset),
            Self::Ellipse(regions) => regions.steps_to(offset),
        }
    }
}

impl Upright {
    fn ring(&self) -> Ring {
        match (self.method, self.guide) {
            (Method::Dda(method), _) => method.ring(),
            (Method::PolynomialCircle(method), _) => method.ring(),
            (Method::TrigonometricCircle(method), _) => method.ring(),
            (Method::PolynomialEllipse(method), _) => method.ring(),
            (Method::TrigonometricEllipse(method), _) => method.ring(),
            (_, Guide::Circle(octant)) => octant.ring(),
            (_, Guide::Ellipse(regions)) => regions.ring(),
        }
    }

    fn stretch_of(&self, ring: &Ring) -> Stretch {
        let whole = Stretch { numbers: (0, ring.count()), only: None };
        self.wedge.map_or(whole, |wedge| wedge.stretch_of(ring))
    }

    /// The guide, if the outline is exactly that.
    pub(super) fn as_guide(&self) -> Option<Guide> {
        let is_midpoint = matches!(
            self.method,
            Method::MidpointCircle(_) | Method::BresenhamCircle(_) | Method::MidpointEllipse(..)
        );
        (is_midpoint && self.wedge.is_none()).then_some(self.guide)
    }

    pub(super) fn draw(&self, dashes: Option<&Dashes>, sink: &mut dyn Sink) -> Option<Ends> {
        let (center, observed) = (self.center, sink.observer().is_some());
        if let (Some(guide), None, false) = (self.as_guide(), dashes, observed) {
            match guide {
                Guide::Circle(octant) => octant.outline(center, sink),
                Guide::Ellipse(regions) => regions.outline(center, sink),
            }
            return None;
        }
        let ring = self.ring();
        let Stretch { numbers, only } = self.stretch_of(&ring);
        let mut ends = [numbers.0, numbers.1].map(|number| ring.at(number));
        if self.backwards {
            ends.reverse();
        }
        let start = self.wedge.map_or(0, |_| self.guide.position(ends[0]));
        let (sign, lap) = (if self.backwards { -1 } else { 1 }, self.guide.lap());
        let position = |offset| (sign * (self.guide.position(offset) - start)).rem_euclid(lap);
        let keeps = |offset: Pixel| {
            let in_sweep = || self.wedge.is_none_or(|wedge| wedge.contains(offset));
            only.map_or_else(in_sweep, |only| only == offset)
                && dashes.is_none_or(|dashes| dashes.shows(position(offset)))
        };

        if observed || ring.count() <= SHORT_RING {
            let keeps_all = self.wedge.is_none() && dashes.is_none();
            self.method.draw(&Mirror { center, keeps: (!keeps_all).then_some(&keeps) }, sink);
        } else {
            ring.walk((0, ring.count()), center, sink, &mut |pixel, sink| {
                if keeps(Pixel::new(pixel.x - center.x, pixel.y - center.y)) {
                    sink.pixel(pixel.x, pixel.y);
                }
            });
        }
        let [first, last] = ends.map(|offset| moved(center, offset));
        self.wedge.map(|_| Ends { first, last, steps: position(ends[1]) })
    }

    /// The outline as a polygon that is exact within the sink's window.
    pub(super) fn vertices(&self, sink: &mut dyn Sink) -> Vec<Pixel> {
        let (ring, mut vertices) = (self.ring(), Vec::new());
        let numbers = self.stretch_of(&ring).numbers;
        ring.walk(numbers, self.center, sink, &mut |pixel, _| vertices.push(pixel));
        vertices
    }
}
