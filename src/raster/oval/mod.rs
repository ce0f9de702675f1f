//! What circles, ellipses, arcs and sectors share: finding out what a transform has made of them,
//! and then which pixels of the whole outline to keep.

mod mirror;
mod ring;
mod upright;
mod wedge;

use super::dashes::Dashes;
use super::ellipse::turned::Turned;
use super::{Cell, Sink, begin, polygon, step};
use crate::base::geometry::{Pixel, PixelRect, Point, Snap, Transform};
use crate::render::shape::{FillRule, Oval, OvalMethod, Part, Radius, Sweep};
use upright::{Guide, Upright};
use wedge::Wedge;

pub(crate) use mirror::Mirror;
pub(crate) use ring::{Ring, Samples};

/// Keeps the decision values within their types. Only a shear can stretch a radius past it.
const LARGEST_RADIUS: f64 = 2e9;

/// An oval after its transform.
pub(crate) struct Placed {
    center: Pixel,
    /// No pixel is further than this from the centre along either axis.
    reach: i64,
    route: Route,
    /// What rules out the method that the script named, in the words of a warning.
    pub overruled_by: Option<&'static str>,
}

enum Route {
    Upright(Upright),
    Turned(Turned),
}

/// Where an arc starts and ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub first: Pixel,
    pub last: Pixel,
    /// Along the arc from one to the other.
    pub steps: i64,
}

impl Placed {
    pub fn new(oval: &Oval, transform: &Transform, snap: Snap) -> Self {
        let center = snap.pixel(transform.apply(oval.center));
        let (a, b) = match oval.radius {
            Radius::Circle(r) => (r, r),
            Radius::Ellipse(a, b) => (a, b),
        };
        let (u, v) = (transform.x_axis * a, transform.y_axis * b);
        let sweep = partial_sweep(oval.part);
        // Half the width and half the height.
        let half = |u: f64, v: f64| match (u, v) {
            (0.0, only) | (only, 0.0) => only.abs().min(LARGEST_RADIUS),
            _ => tidied(libm::hypot(u, v).min(LARGEST_RADIUS)),
        };
        let (a, b) = (half(u.x, v.x), half(u.y, v.y));
        let reach = a.max(b) as i64 + 2;
        let turned = |u, v, reason| Self {
            center,
            reach,
            route: Route::Turned(Turned { center, u, v, sweep }),
            overruled_by: oval.using.and(Some(reason)),
        };
        if (u.x * u.y + v.x * v.y).abs() > 1e-12 * a * b {
            return turned(u, v, "the transform");
        }

        let was_circle = matches!(oval.radius, Radius::Circle(_));
        let whole = |radius| Snap::Round.coordinate(radius) as f64;
        let radii = (whole(a), whole(b));
        let is_circle = was_circle && (a - b).abs() <= 1e-12 * a;
        let is_flat = radii.0 == 0.0 || radii.1 == 0.0;
        let to_unit = |p: Point| Point::new(p.x / a.max(1e-300), p.y / b.max(1e-300));
        let (u, v) = (to_unit(u), to_unit(v));
        let using = oval.using.unwrap_or_default();
        if is_flat && radii != (0.0, 0.0) && sweep.is_some() {
            // On a straight line, a pixel's direction from the centre says nothing of its angle.
            let stretched = |p: Point| Point::new(p.x * radii.0, p.y * radii.1);
            return turned(stretched(u), stretched(v), "a radius that comes to 0");
        }

        let is_overruled =
            was_circle && !is_circle && matches!(using, OvalMethod::Bresenham | OvalMethod::Dda);
        let using = if is_overruled { OvalMethod::Midpoint } else { using };
        let radius = if is_circle { Radius::Circle(a) } else { Radius::Ellipse(radii.0, radii.1) };
        let (method, guide) = upright::choose(radius, using, oval.step, snap);
        let backwards = u.cross(v) < 0.0;
        let wedge = sweep.filter(|_| !is_flat).map(|sweep| {
            let unit = |angle| Point::polar(1.0, angle);
            let [from, to] = [sweep.from, sweep.to].map(unit).map(|p| u * p.x + v * p.y);
            let (start, end) = if backwards { (to, from) } else { (from, to) };
            Wedge { radii, start, end, extent: sweep.extent() }
        });
        let route = Route::Upright(Upright { center, method, guide, wedge, backwards });
        Self { center, reach, route, overruled_by: is_overruled.then_some("the transform") }
    }

    pub fn algorithm_name(&self) -> &'static str {
        match &self.route {
            Route::Upright(upright) => upright.method.name(),
            Route::Turned(_) => "parametric",
        }
    }

    pub fn center(&self) -> Pixel {
        self.center
    }

    pub fn bounds(&self) -> PixelRect {
        PixelRect::between(self.center, self.center).grown(self.reach)
    }

    /// Draws the curved part of the outline, and gives its ends if it is not the whole turn.
    pub fn draw(&self, dashes: Option<&Dashes>, sink: &mut dyn Sink) -> Option<Ends> {
        match &self.route {
            Route::Upright(upright) => upright.draw(dashes, sink),
            Route::Turned(turned) => turned.draw(dashes, sink),
        }
    }

    /// Draws what the outline encloses, which may take in some of the outline. Part of a turn is
    /// closed through the centre.
    pub fn fill(&self, sink: &mut dyn Sink) {
        let (mut vertices, is_sector) = match &self.route {
            Route::Upright(upright) => match upright.as_guide() {
                Some(Guide::Circle(octant)) => return octant.disc(self.center, sink),
                Some(Guide::Ellipse(regions)) => return regions.disc(self.center, sink),
                None => (upright.vertices(sink), upright.wedge.is_some()),
            },
            Route::Turned(turned) => (turned.vertices(sink), turned.sweep.is_some()),
        };
        if is_sector || vertices.is_empty() {
            vertices.push(self.center);
        }
        if sink.observer().is_none() {
            return polygon::fill(&vertices, FillRule::NonZero, sink);
        }
        // The polygon's edges are single pixels of the outline, so only its spans are worth showing.
        let mut is_first = true;
        polygon::spans_within(sink.window(), &vertices, FillRule::NonZero, |y, first, last| {
            if std::mem::take(&mut is_first) {
                begin!(sink, "scanline", [], ["y", "spans"]);
            }
            if !sink.halted() {
                step!(sink, [y, Cell::Spans(&[(first, last)])], None, None);
                sink.span(y, first, last);
            }
        });
    }
}

/// `None` if the outline is the whole oval, as it is for a sweep of a whole turn.
pub(crate) fn partial_sweep(part: Part) -> Option<Sweep> {
    match part {
        Part::Arc(sweep) | Part::Sector(sweep) if sweep.extent() < 360.0 => Some(sweep),
        _ => None,
    }
}

/// Gives a turned circle back the whole or half radius that rounding errors took from it.
fn tidied(radius: f64) -> f64 {
    let quarters = Snap::Round.coordinate(4.0 * radius) as f64 / 4.0;
    if (quarters - radius).abs() <= 1e-14 * radius { quarters } else { radius }
}
