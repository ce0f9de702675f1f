//! The commonest shapes in the commonest style, small enough to hold by the thousand.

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
    form: Form,
    /// Transparent if there is none, as is `fill`.
    color: Color,
    fill: Color,
}

type Short = (i16, i16);

#[derive(Clone, Copy, Debug)]
enum Form {
    Dot(Short),
    Line([Short; 2]),
    Rect([Short; 2]),
    Triangle([Short; 3]),
    Circle { center: Short, octant: PackedOctant },
    Ellipse { center: Short, radii: Short },
}

impl Primitive {
    /// Whether a pen paints plain single pixels.
    #[inline]
    pub fn suits(style: &Style, color: Option<Color>) -> bool {
        // Caps and joins show only on wide pens, and the font only in text.
        let Style {
            width,
            dash,
            antialias,
            snap: _,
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
            && color.is_none_or(|color| color.alpha() > 0)
    }

    /// A `point`, with a pen that `suits`.
    #[inline]
    pub fn dot(at: Pixel, color: Color) -> Option<Self> {
        Some(Self { form: Form::Dot(short(at)?), color, fill: Color::TRANSPARENT })
    }

    /// Picks out some of the one-pixel routes. It does not ask `Rasterizer::of`, which works out a whole
    /// oval. `render/tests/canvas.rs` holds the two to the same pixels.
    #[inline]
    pub fn of(shape: &Shape) -> Option<Self> {
        let [color, fill] = shape.solid_colors()?;
        if !Self::suits(&shape.style, color) {
            return None;
        }
        let Style { direction, transform, .. } = &*shape.style;
        let place = |point| short(shape.style.pixel_of(point));
        let ascends = *direction == Direction::Ascending;
        let form = match shape.geometry {
            Geometry::Point(point) => Form::Dot(place(point)?),
            Geometry::Line { from, to, using: None | Some(LineMethod::Bresenham) } if ascends => {
                Form::Line([place(from)?, place(to)?])
            }
            Geometry::Rect { from, to } if transform.keeps_axes() => {
                Form::Rect([place(from)?, place(to)?])
            }
            Geometry::Polygon {
                ref points,
                using: None | Some(LineMethod::Bresenham),
                rule: _,
            } if ascends => {
                let [a, b, c] = points[..] else { return None };
                Form::Triangle([place(a)?, place(b)?, place(c)?])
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
        Some(Self { form, color, fill })
    }

    pub fn outline_color(&self) -> Option<Color> {
        (self.color.alpha() > 0).then_some(self.color)
    }

    pub fn inside_color(&self) -> Option<Color> {
        (self.fill.alpha() > 0).then_some(self.fill)
    }

    pub fn is_opaque(&self) -> bool {
        self.outline_color().is_none_or(Color::is_opaque)
            && self.inside_color().is_none_or(Color::is_opaque)
    }

    /// Whether it sends no pixel twice.
    pub fn is_one_stroke(&self) -> bool {
        matches!(self.form, Form::Dot(_) | Form::Line(_))
    }

    #[inline]
    pub fn bounds(&self) -> PixelRect {
        let between = |a, b| PixelRect::between(pixel(a), pixel(b));
        match self.form {
            Form::Dot(at) => PixelRect::at(pixel(at)),
            Form::Line([a, b]) | Form::Rect([a, b]) => between(a, b),
            Form::Triangle([a, b, c]) => between(a, b).union(PixelRect::at(pixel(c))),
            Form::Circle { center, octant } => {
                PixelRect::at(pixel(center)).grown(octant.unpacked().radius())
            }
            Form::Ellipse { center, radii } => {
                let (center, radii) = (pixel(center), pixel(radii));
                PixelRect { min: center.minus(radii), max: center.plus(radii) }
            }
        }
    }

    #[inline]
    pub fn draw_outline(&self, sink: &mut impl Sink) {
        let corners: &[Short] = match self.form {
            Form::Dot(at) => return sink.plot(pixel(at)),
            Form::Circle { center, octant } => {
                return octant.unpacked().outline(pixel(center), sink);
            }
            Form::Ellipse { center, radii } => return quadrant(radii).outline(pixel(center), sink),
            Form::Line([a, b]) => &[a, b],
            Form::Rect([a, b]) => &[a, (b.0, a.1), b, (a.0, b.1), a],
            Form::Triangle([a, b, c]) => &[a, b, c, a],
        };
        for side in corners.windows(2) {
            let (from, to) = (pixel(side[0]), pixel(side[1]));
            if PixelRect::between(from, to).meets(sink.window()) {
                line::bresenham(from, to, Direction::Ascending, sink);
            }
        }
    }

    #[inline]
    pub fn draw_inside(&self, sink: &mut impl Sink) {
        match self.form {
            Form::Dot(_) | Form::Line(_) => {}
            Form::Rect(_) => {
                let PixelRect { min, max } = self.bounds();
                fill_convex((min.y, max.y), |_| (min.x, max.x), sink);
            }
            Form::Triangle(corners) => triangle::fill(corners.map(pixel), sink),
            Form::Circle { center, octant } => octant.unpacked().disc(pixel(center), sink),
            Form::Ellipse { center, radii } => quadrant(radii).disc(pixel(center), sink),
        }
    }
}

const UNIT_AXES: [Point; 2] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

fn oval(center: Short, radius: Radius) -> Option<Form> {
    Some(match radius {
        Radius::Circle(radius) => Form::Circle { center, octant: Octant::new(radius).packed()? },
        Radius::Ellipse(a, b) => {
            Form::Ellipse { center, radii: short(Snap::Round.pixel(Point::new(a, b)))? }
        }
    })
}

fn quadrant((a, b): Short) -> Quadrant {
    Quadrant::new(a.into(), b.into())
}

#[inline]
fn short(pixel: Pixel) -> Option<Short> {
    Some((pixel.x.try_into().ok()?, pixel.y.try_into().ok()?))
}

#[inline]
fn pixel((x, y): Short) -> Pixel {
    Pixel::new(x.into(), y.into())
}
