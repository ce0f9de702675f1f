//! Draws one-pixel circles, ellipses, arcs and sectors. It classifies the transformed oval as
//! axis-aligned or slanted, and then selects the pixels of the whole outline that are in the arc.

mod axis_aligned;
mod parametric;
mod wedge;

use super::dash::DashPattern;
use super::interior::fill_by_spans;
use super::pen::line;
use super::sinks::Unobserved;
use crate::base::geometry::{Pixel, PixelRect, Point, Radius, Snap, Transform};
use crate::raster::Sink;
use crate::render::shape::{Direction, LineMethod, Oval, OvalMethod, Part};
use axis_aligned::{AxisAligned, MidpointOutline};
pub(super) use parametric::Parametric;
use wedge::Wedge;

/// Keeps the decision values within their types. Only a shear can stretch a radius past it.
const MAX_RADIUS: f64 = 2e9;

/// An oval after its transform.
pub(crate) struct HairlineOval {
    pub center: Pixel,
    pub is_sector: bool,
    /// No pixel is further than this from the centre along either axis.
    max_offset: i64,
    kind: Kind,
    /// Why the method that the script named cannot be used, in the words of a warning.
    pub overruled_by: Option<&'static str>,
}

#[expect(clippy::large_enum_variant, reason = "a box would cost an allocation for each oval")]
enum Kind {
    AxisAligned(AxisAligned),
    Parametric(Parametric),
}

/// Where an arc starts and ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub first: Pixel,
    pub last: Pixel,
    /// The distance along the arc from `first` to `last`, in pixels.
    pub steps: i64,
}

impl HairlineOval {
    pub fn new(oval: &Oval, transform: &Transform, snap: Snap) -> Self {
        let center = snap.pixel(transform.apply(oval.center));
        let (a, b) = oval.radius.semi_axes();
        let (u, v) = (transform.x_axis * a, transform.y_axis * b);
        let sweep = oval.part.partial_sweep();
        let is_sector = matches!(oval.part, Part::Sector(_));
        // Half the width and half the height.
        let half = |u: f64, v: f64| match (u, v) {
            (0.0, only) | (only, 0.0) => only.abs().min(MAX_RADIUS),
            _ => without_rounding_error(libm::hypot(u, v).min(MAX_RADIUS)),
        };
        let (a, b) = (half(u.x, v.x), half(u.y, v.y));
        let max_offset = a.max(b) as i64 + 2;
        let placed =
            |kind, overruled_by| Self { center, is_sector, max_offset, kind, overruled_by };
        let parametric = |u, v, reason| {
            placed(Kind::Parametric(Parametric { center, u, v, sweep }), Some(reason))
        };
        if (u.x * u.y + v.x * v.y).abs() > 1e-12 * a * b {
            return parametric(u, v, "the transform");
        }

        let was_circle = matches!(oval.radius, Radius::Circle(_));
        let round = |radius| Snap::Round.coordinate(radius) as f64;
        let radii = (round(a), round(b));
        let is_circle = was_circle && (a - b).abs() <= 1e-12 * a;
        let is_flat = radii.0 == 0.0 || radii.1 == 0.0;
        let to_unit = |p: Point| Point::new(p.x / a.max(1e-300), p.y / b.max(1e-300));
        let (u, v) = (to_unit(u), to_unit(v));
        let using = oval.using.unwrap_or_default();
        if is_flat && radii != (0.0, 0.0) && sweep.is_some() {
            // On a straight line, a pixel's direction from the centre says nothing of its angle.
            let stretched = |p: Point| Point::new(p.x * radii.0, p.y * radii.1);
            return parametric(stretched(u), stretched(v), "a radius that comes to 0");
        }

        let is_overruled = !is_circle
            && match using {
                OvalMethod::Bresenham => true,
                OvalMethod::Dda => was_circle,
                OvalMethod::Midpoint | OvalMethod::Polynomial | OvalMethod::Trigonometric => false,
            };
        let method = if is_overruled { OvalMethod::Midpoint } else { using };
        let r = if method == OvalMethod::Bresenham { radii.0 } else { a };
        let radius = if is_circle { Radius::Circle(r) } else { Radius::Ellipse(radii.0, radii.1) };
        let midpoint = MidpointOutline::new(radius);
        let step = oval.step;
        let backwards = u.cross(v) < 0.0;
        let wedge = sweep.filter(|_| !is_flat).map(|sweep| {
            let unit = |angle| Point::polar(1.0, angle);
            let [from, to] = [sweep.from, sweep.to].map(unit).map(|p| u * p.x + v * p.y);
            let (start, end) = if backwards { (to, from) } else { (from, to) };
            Wedge { radii, start, end, extent: sweep.extent() }
        });
        let oval = AxisAligned {
            center,
            radius,
            method,
            step,
            snap,
            midpoint,
            wedge,
            backwards,
            pixels: Default::default(),
        };
        placed(Kind::AxisAligned(oval), is_overruled.then_some("the transform"))
    }

    pub fn algorithm_name(&self) -> &'static str {
        match &self.kind {
            Kind::AxisAligned(oval) => oval.algorithm_name(),
            Kind::Parametric(_) => "parametric",
        }
    }

    pub fn bounds(&self) -> PixelRect {
        PixelRect::at(self.center).grown(self.max_offset)
    }

    /// Draws the curved part of the outline, and returns its ends unless it is a whole oval.
    pub fn draw(&self, dashes: Option<&DashPattern>, sink: &mut dyn Sink) -> Option<Ends> {
        match &self.kind {
            Kind::AxisAligned(oval) => oval.draw(dashes, sink),
            Kind::Parametric(parametric) => parametric.draw(dashes, sink),
        }
    }

    /// The curved part as a polyline from its start, which is exact within the sink's window.
    pub fn vertices(&self, sink: &mut dyn Sink) -> Vec<Pixel> {
        match &self.kind {
            Kind::AxisAligned(oval) => {
                let mut vertices = oval.vertices(sink);
                if oval.backwards {
                    vertices.reverse();
                }
                vertices
            }
            Kind::Parametric(parametric) => parametric.vertices(sink),
        }
    }

    /// Draws what the outline encloses, which may take in some of the outline. A sector is closed
    /// through the centre, and an arc by its chord.
    pub fn fill(&self, sink: &mut impl Sink) {
        let is_partial = match &self.kind {
            Kind::AxisAligned(oval) => {
                if (self.is_sector || oval.wedge.is_none()) && oval.fill_by_rows(sink) {
                    return;
                }
                oval.wedge.is_some()
            }
            Kind::Parametric(parametric) => parametric.sweep.is_some(),
        };
        let mut vertices = self.vertices(sink);
        if (is_partial && self.is_sector) || vertices.is_empty() {
            vertices.push(self.center);
        }
        fill_by_spans(&vertices, sink);
        if is_partial && !self.is_sector && !sink.is_cancelled() {
            let (from, to) = (vertices[0], vertices[vertices.len() - 1]);
            let sink = &mut Unobserved::new(sink);
            line(from, to, LineMethod::default(), Snap::Round, Direction::Ascending, sink);
        }
    }
}

/// Restores a rotated circle's radius to the multiple of ¼ that it was before rounding errors.
fn without_rounding_error(radius: f64) -> f64 {
    let quarters = Snap::Round.coordinate(4.0 * radius) as f64 / 4.0;
    if (quarters - radius).abs() <= 1e-14 * radius { quarters } else { radius }
}
