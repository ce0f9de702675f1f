//! Draws a circle or an axis-aligned ellipse, whole or in part, by any method.

use std::cell::OnceCell;

use super::Ends;
use super::wedge::{ArcRange, Wedge};
use crate::base::geometry::{Pixel, Radius, Snap};
use crate::raster::circle::{bresenham, dda, midpoint, polynomial, trigonometric};
use crate::raster::{Mirror, Sink, ellipse};
use crate::render::fast::circle::Octant;
use crate::render::fast::ellipse::Quadrant;
use crate::render::fast::perimeter::Perimeter;
use crate::render::fast::sector;
use crate::render::hairline::dash::DashPattern;
use crate::render::hairline::sinks::FilterSink;
use crate::render::shape::OvalMethod;

/// Up to this many pixels, taking every step costs less than finding out which are visible.
const SHORT_PERIMETER: i64 = 4096;

pub(crate) struct AxisAligned {
    pub(super) center: Pixel,
    /// An ellipse's radii are whole, as is a circle's by `Bresenham`.
    pub(super) radius: Radius,
    pub(super) method: OvalMethod,
    pub(super) step: Option<f64>,
    pub(super) snap: Snap,
    pub(super) midpoint: MidpointOutline,
    /// The angles of an arc, or `None` for the whole outline.
    pub(super) wedge: Option<Wedge>,
    /// Whether a reflection makes the path run against the angle.
    pub(super) backwards: bool,
    /// The outline's pixels, and those of the arc among them, once they are needed.
    pub(super) pixels: OnceCell<(Perimeter, ArcRange)>,
}

/// The midpoint outline of the same size, along which every method's dashes are measured.
#[derive(Clone, Copy, Debug)]
pub(super) enum MidpointOutline {
    Circle(Octant),
    Ellipse(Quadrant),
}

impl MidpointOutline {
    pub fn new(radius: Radius) -> Self {
        match radius {
            Radius::Circle(r) => Self::Circle(Octant::new(r)),
            Radius::Ellipse(a, b) => Self::Ellipse(Quadrant::new(a as i64, b as i64)),
        }
    }

    /// The number of steps from the +x axis to a pixel, going towards +y.
    fn position(&self, Pixel { x, y }: Pixel) -> i64 {
        let steps = self.path_distance_to(Pixel::new(x.abs(), y.abs()));
        match (x < 0, y < 0) {
            (false, false) => steps,
            (true, false) => self.circumference() / 2 - steps,
            (true, true) => self.circumference() / 2 + steps,
            (false, true) => self.circumference() - steps,
        }
    }

    fn outline(&self, center: Pixel, sink: &mut impl Sink) {
        match self {
            Self::Circle(octant) => octant.outline(center, sink),
            Self::Ellipse(quadrant) => quadrant.outline(center, sink),
        }
    }

    fn circumference(&self) -> i64 {
        (4 * self.path_distance_to(Pixel::new(0, i64::MAX))).max(1)
    }

    fn path_distance_to(&self, offset: Pixel) -> i64 {
        match self {
            Self::Circle(octant) => octant.path_distance_to(offset),
            Self::Ellipse(quadrant) => quadrant.path_distance_to(offset),
        }
    }
}

impl AxisAligned {
    pub(super) fn algorithm_name(&self) -> &'static str {
        match self.method {
            OvalMethod::Midpoint => "midpoint",
            OvalMethod::Bresenham => "bresenham",
            OvalMethod::Dda => "dda",
            OvalMethod::Polynomial => "polynomial",
            OvalMethod::Trigonometric => "trigonometric",
        }
    }

    /// Draws the outline by the reference algorithm in `raster`, taking every step.
    fn draw_reference(&self, mirror: &Mirror<'_>, sink: &mut impl Sink) {
        let Self { radius, step, snap, .. } = *self;
        match (self.method, radius) {
            (OvalMethod::Midpoint, Radius::Circle(r)) => midpoint::draw(r, mirror, sink),
            (OvalMethod::Bresenham, Radius::Circle(r)) => bresenham::draw(r as i64, mirror, sink),
            (OvalMethod::Midpoint | OvalMethod::Bresenham, Radius::Ellipse(a, b)) => {
                ellipse::draw(a as i128, b as i128, mirror, sink);
            }
            (OvalMethod::Dda, _) => dda::draw(radius, snap, mirror, sink),
            (OvalMethod::Polynomial, _) => polynomial::draw(radius, step, snap, mirror, sink),
            (OvalMethod::Trigonometric, _) => trigonometric::draw(radius, step, snap, mirror, sink),
        }
    }

    fn perimeter(&self) -> Perimeter {
        let Self { radius, step, snap, .. } = *self;
        match self.method {
            OvalMethod::Midpoint | OvalMethod::Bresenham => match self.midpoint {
                MidpointOutline::Circle(octant) => octant.perimeter(),
                MidpointOutline::Ellipse(quadrant) => quadrant.perimeter(),
            },
            OvalMethod::Dda => Perimeter::dda(radius, snap),
            OvalMethod::Polynomial => Perimeter::polynomial(radius, step, snap),
            OvalMethod::Trigonometric => Perimeter::trigonometric(radius, step, snap),
        }
    }

    fn pixels(&self) -> &(Perimeter, ArcRange) {
        self.pixels.get_or_init(|| {
            let perimeter = self.perimeter();
            let whole = ArcRange { indexes: (0, perimeter.count()), only_pixel: None };
            let range = self.wedge.map_or(whole, |wedge| wedge.range_in(&perimeter));
            (perimeter, range)
        })
    }

    /// Returns the midpoint outline, if the method gives exactly its pixels.
    fn as_midpoint(&self) -> Option<&MidpointOutline> {
        match self.method {
            OvalMethod::Midpoint | OvalMethod::Bresenham => Some(&self.midpoint),
            OvalMethod::Dda | OvalMethod::Polynomial | OvalMethod::Trigonometric => None,
        }
    }

    /// Fills the oval row by row and returns true, or returns false if it must be filled as a
    /// polygon.
    pub(super) fn fill_by_rows(&self, sink: &mut impl Sink) -> bool {
        let Some(midpoint) = self.as_midpoint() else { return false };
        let center = self.center;
        let arc = || (&self.pixels().0, self.pixels().1.indexes);
        match (midpoint, self.wedge) {
            (MidpointOutline::Circle(octant), None) => octant.disc(center, sink),
            (MidpointOutline::Ellipse(quadrant), None) => quadrant.disc(center, sink),
            _ if sink.observer().is_some() => return false,
            (MidpointOutline::Circle(it), _) => {
                sector::fill(arc(), |y| it.crossing(y), center, sink)
            }
            (MidpointOutline::Ellipse(it), _) => {
                sector::fill(arc(), |y| it.crossing(y), center, sink)
            }
        }
        true
    }

    pub(super) fn draw(
        &self,
        dashes: Option<&DashPattern>,
        mut sink: &mut dyn Sink,
    ) -> Option<Ends> {
        let center = self.center;
        let observed = sink.observer().is_some();
        let keeps_all = self.wedge.is_none() && dashes.is_none();
        let midpoint = self.as_midpoint().filter(|_| !observed);
        if let Some(midpoint) = midpoint.filter(|_| keeps_all) {
            midpoint.outline(center, &mut sink);
            return None;
        }
        let &(ref perimeter, ArcRange { indexes, only_pixel }) = self.pixels();
        let mut ends = [indexes.0, indexes.1].map(|index| perimeter.at(index));
        if self.backwards {
            ends.reverse();
        }
        let start = self.wedge.map_or(0, |_| self.midpoint.position(ends[0]));
        let sign = if self.backwards { -1 } else { 1 };
        let circumference = self.midpoint.circumference();
        let position = |offset| match sign * (self.midpoint.position(offset) - start) {
            steps if (0..circumference).contains(&steps) => steps,
            steps => steps.rem_euclid(circumference),
        };
        let filter = |offset: Pixel| {
            let in_sweep = || self.wedge.is_none_or(|wedge| wedge.contains(offset));
            only_pixel.map_or_else(in_sweep, |only_pixel| only_pixel == offset)
                && dashes.is_none_or(|dashes| dashes.is_in_dash(position(offset)))
        };

        if let (Some(midpoint), Some(wedge), None, None) =
            (midpoint, self.wedge, only_pixel, dashes)
        {
            // Fast path: an undashed arc's test is simple enough to be inlined into the loop.
            let filter = move |pixel: Pixel| wedge.contains(pixel.minus(center));
            midpoint.outline(center, &mut FilterSink { sink, filter });
        } else if let Some(midpoint) = midpoint {
            midpoint.outline(
                center,
                &mut FilterSink { sink, filter: |pixel: Pixel| filter(pixel.minus(center)) },
            );
        } else if observed || perimeter.count() <= SHORT_PERIMETER {
            self.draw_reference(
                &Mirror { center, filter: (!keeps_all).then_some(&filter) },
                &mut sink,
            );
        } else {
            perimeter.walk((0, perimeter.count()), center, sink, &mut |pixel, sink| {
                if filter(pixel.minus(center)) {
                    sink.plot(pixel);
                }
            });
        }
        let [first, last] = ends.map(|offset| center.plus(offset));
        self.wedge.map(|_| Ends { first, last, steps: position(ends[1]) })
    }

    /// The outline as a polygon that is exact within the sink's window.
    pub(super) fn vertices(&self, sink: &mut dyn Sink) -> Vec<Pixel> {
        let (perimeter, range) = self.pixels();
        let mut vertices = Vec::new();
        perimeter.walk(range.indexes, self.center, sink, &mut |pixel, _| vertices.push(pixel));
        vertices
    }
}
