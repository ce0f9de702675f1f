//! A compact form of the commonest shapes in the commonest style, for the batch's fast path.

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Point, Snap};
use crate::raster::Sink;
use crate::raster::polygon::fill_convex;
use crate::render::fast::circle::{Octant, PackedOctant};
use crate::render::fast::ellipse::Quadrant;
use crate::render::fast::{line, triangle};
use crate::render::shape::{
    Antialias, Dash, Direction, Geometry, LineMethod, Mode, Oval, OvalMethod, Part, Radius, Shape,
    Style,
};

/// A solid, aliased shape with a one-pixel outline by the default method, after its transform.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Primitive {
    kind: Kind,
    /// The outline's colour, or transparent if there is no outline.
    color: Color,
    /// The interior's colour, or transparent if there is no fill.
    fill: Color,
}

type ShortPoint = (i16, i16);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Dot(ShortPoint),
    Line([ShortPoint; 2]),
    Rect([ShortPoint; 2]),
    Triangle([ShortPoint; 3]),
    Circle { center: ShortPoint, octant: PackedOctant },
    Ellipse { center: ShortPoint, radii: ShortPoint },
}

impl Primitive {
    /// Returns whether primitives can be drawn in this style: one pixel wide, solid, aliased and
    /// source-over, and not a fill that `snap off` leaves unrounded.
    #[inline]
    pub fn supports(style: &Style, color: Option<Color>) -> bool {
        // Caps and joins show only on wide pens, and the font only in text.
        let Style {
            width,
            dash,
            antialias,
            snap: _,
            is_exact,
            direction: _,
            transform: _,
            clip,
            mode,
            cap: _,
            join: _,
            font: _,
            font_file: _,
            size: _,
        } = style;
        *width <= 1.0
            && *antialias == Antialias::Off
            && *dash == Dash::Solid
            && !clip.is_slanted()
            && *mode == Mode::Normal
            && color.map_or(!is_exact, |color| color.alpha() > 0)
    }

    /// Creates the primitive for a `point`, whose style must pass `supports`.
    #[inline]
    pub fn dot(at: Pixel, color: Color) -> Option<Self> {
        Some(Self { kind: Kind::Dot(short(at)?), color, fill: Color::TRANSPARENT })
    }

    /// Converts a shape to a primitive, if it is one. This avoids `Rasterizer::of`, which sets up a
    /// whole oval; `render/tests/canvas.rs` checks that the two give the same pixels.
    #[inline]
    pub fn of(shape: &Shape) -> Option<Self> {
        let [color, fill] = shape.solid_colors()?;
        if !Self::supports(&shape.style, color) {
            return None;
        }
        let Style { direction, transform, .. } = &*shape.style;
        let place = |point| short(shape.style.pixel_of(point));
        let ascends = *direction == Direction::Ascending;
        let kind = match shape.geometry {
            Geometry::Point(point) => Kind::Dot(place(point)?),
            Geometry::Line { from, to, using: None | Some(LineMethod::Bresenham) } if ascends => {
                Kind::Line([place(from)?, place(to)?])
            }
            Geometry::Rect { from, to } if transform.preserves_axis_alignment() => {
                Kind::Rect([place(from)?, place(to)?])
            }
            Geometry::Polygon {
                ref points,
                using: None | Some(LineMethod::Bresenham),
                rule: _,
            } if ascends => {
                let [a, b, c] = points[..] else { return None };
                Kind::Triangle([place(a)?, place(b)?, place(c)?])
            }
            Geometry::Oval(Oval {
                center,
                radius,
                part: Part::Whole,
                using: None | Some(OvalMethod::Midpoint),
                step: _,
            }) if [transform.x_axis, transform.y_axis] == UNIT_AXES => {
                oval(place(center)?, radius)?
            }
            Geometry::Clear
            | Geometry::Line { .. }
            | Geometry::Polyline { .. }
            | Geometry::Rect { .. }
            | Geometry::Polygon { .. }
            | Geometry::Oval(_)
            | Geometry::Bezier { .. }
            | Geometry::BSpline { .. }
            | Geometry::RoundedRect(_)
            | Geometry::Path { .. }
            | Geometry::Fill(_)
            | Geometry::Text(_)
            | Geometry::Image(_)
            | Geometry::Fractal(_)
            | Geometry::Gasket { .. } => return None,
        };
        let [color, fill] = [color, fill].map(|c| c.unwrap_or(Color::TRANSPARENT));
        Some(Self { kind, color, fill })
    }

    pub fn outline_color(&self) -> Option<Color> {
        (self.color.alpha() > 0).then_some(self.color)
    }

    pub fn interior_color(&self) -> Option<Color> {
        (self.fill.alpha() > 0).then_some(self.fill)
    }

    pub fn is_opaque(&self) -> bool {
        self.outline_color().is_none_or(Color::is_opaque)
            && self.interior_color().is_none_or(Color::is_opaque)
    }

    /// Returns whether drawing the primitive never sends a pixel twice.
    pub fn has_no_overdraw(&self) -> bool {
        matches!(self.kind, Kind::Dot(_) | Kind::Line(_))
    }

    #[inline]
    pub fn bounds(&self) -> PixelRect {
        let between = |a, b| PixelRect::between(pixel(a), pixel(b));
        match self.kind {
            Kind::Dot(at) => PixelRect::at(pixel(at)),
            Kind::Line([a, b]) | Kind::Rect([a, b]) => between(a, b),
            Kind::Triangle([a, b, c]) => between(a, b).union(PixelRect::at(pixel(c))),
            Kind::Circle { center, octant } => {
                PixelRect::at(pixel(center)).grown(octant.unpack().radius())
            }
            Kind::Ellipse { center, radii } => {
                let (center, radii) = (pixel(center), pixel(radii));
                PixelRect { min: center.minus(radii), max: center.plus(radii) }
            }
        }
    }

    #[inline]
    pub fn draw_outline(&self, sink: &mut impl Sink) {
        let corners: &[ShortPoint] = match self.kind {
            Kind::Dot(at) => return sink.plot(pixel(at)),
            Kind::Circle { center, octant } => {
                return octant.unpack().outline(pixel(center), sink);
            }
            Kind::Ellipse { center, radii } => return quadrant(radii).outline(pixel(center), sink),
            Kind::Line([a, b]) => &[a, b],
            Kind::Rect([a, b]) => &[a, (b.0, a.1), b, (a.0, b.1), a],
            Kind::Triangle([a, b, c]) => &[a, b, c, a],
        };
        for side in corners.windows(2) {
            let (from, to) = (pixel(side[0]), pixel(side[1]));
            if PixelRect::between(from, to).intersects(sink.window()) {
                line::bresenham(from, to, Direction::Ascending, sink);
            }
        }
    }

    #[inline]
    pub fn draw_inside(&self, sink: &mut impl Sink) {
        match self.kind {
            Kind::Dot(_) | Kind::Line(_) => {}
            Kind::Rect(_) => {
                let PixelRect { min, max } = self.bounds();
                fill_convex((min.y, max.y), |_| (min.x, max.x), sink);
            }
            Kind::Triangle(corners) => triangle::fill(corners.map(pixel), sink),
            Kind::Circle { center, octant } => octant.unpack().disc(pixel(center), sink),
            Kind::Ellipse { center, radii } => quadrant(radii).disc(pixel(center), sink),
        }
    }
}

const UNIT_AXES: [Point; 2] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

fn oval(center: ShortPoint, radius: Radius) -> Option<Kind> {
    Some(match radius {
        Radius::Circle(radius) => Kind::Circle { center, octant: Octant::new(radius).pack()? },
        Radius::Ellipse(a, b) => {
            Kind::Ellipse { center, radii: short(Snap::Round.pixel(Point::new(a, b)))? }
        }
    })
}

fn quadrant((a, b): ShortPoint) -> Quadrant {
    Quadrant::new(a.into(), b.into())
}

#[inline]
fn short(pixel: Pixel) -> Option<ShortPoint> {
    Some((pixel.x.try_into().ok()?, pixel.y.try_into().ok()?))
}

#[inline]
fn pixel((x, y): ShortPoint) -> Pixel {
    Pixel::new(x.into(), y.into())
}
