//! The commonest shapes in the commonest style, small enough to hold by the thousand.

use crate::color::Color;
use crate::geometry::{Pixel, Point, Snap, Window};
use crate::raster::circle::clipped::Octant;
use crate::raster::polygon::{rows, triangle};
use crate::raster::{Sink, line};
use crate::shape::{Antialias, Dash, Figure, LineMethod, Oval, OvalMethod, Part, Radius, Shape};
use crate::source::Span;

/// A solid, opaque, aliased shape with a one-pixel outline, after its transform.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plain {
    form: Form,
    /// Transparent if there is none, as is `fill`.
    color: Color,
    fill: Color,
    pub span: Span,
}

type Corner = (i32, i32);

#[derive(Clone, Copy, Debug)]
enum Form {
    Line([Corner; 2]),
    Rect([Corner; 2]),
    Triangle([Corner; 3]),
    Circle(Corner, f64),
}

impl Plain {
    #[inline]
    pub fn of(shape: &Shape) -> Option<Self> {
        let style = &*shape.style;
        let is_plain = style.width <= 1.0
            && style.antialias == Antialias::Off
            && matches!(style.dash, Dash::Solid)
            && !style.clip.is_slanted()
            && [shape.color, shape.fill].iter().flatten().all(|color| color.is_opaque());
        if !is_plain {
            return None;
        }
        let transform = &style.transform;
        let place = |point: Point| {
            let pixel = style.snap.pixel(transform.apply(point));
            Some((i32::try_from(pixel.x).ok()?, i32::try_from(pixel.y).ok()?))
        };
        let form = match shape.figure {
            Figure::Point(point) => Form::Line([place(point)?; 2]),
            Figure::Line { from, to, using: None | Some(LineMethod::Bresenham) } => {
                Form::Line([place(from)?, place(to)?])
            }
            Figure::Rect { from, to } if transform.keeps_axes() => {
                Form::Rect([place(from)?, place(to)?])
            }
            Figure::Polygon { ref points, using: None | Some(LineMethod::Bresenham), .. } => {
                let [a, b, c] = points[..] else { return None };
                Form::Triangle([place(a)?, place(b)?, place(c)?])
            }
            Figure::Oval(Oval {
                center,
                radius: Radius::Circle(radius),
                part: Part::Whole,
                using: None | Some(OvalMethod::Midpoint),
                ..
            }) if [transform.x_axis, transform.y_axis] == UNIT_AXES => {
                Form::Circle(place(center)?, radius)
            }
            _ => return None,
        };
        let [color, fill] = [shape.color, shape.fill].map(|c| c.unwrap_or(Color::TRANSPARENT));
        Some(Self { form, color, fill, span: shape.span })
    }

    pub fn outline_color(&self) -> Option<Color> {
        self.color.is_opaque().then_some(self.color)
    }

    pub fn inside_color(&self) -> Option<Color> {
        self.fill.is_opaque().then_some(self.fill)
    }

    #[inline]
    pub fn bounds(&self) -> Window {
        let between = |a, b| Window::between(pixel(a), pixel(b));
        match self.form {
            Form::Line([a, b]) | Form::Rect([a, b]) => between(a, b),
            Form::Triangle([a, b, c]) => between(a, b).union(between(c, c)),
            Form::Circle(center, radius) => between(center, center).grown(radius as i64 + 1),
        }
    }

    #[inline]
    pub fn draw_outline(&self, sink: &mut impl Sink) {
        let corners: &[Corner] = match self.form {
            Form::Circle(center, radius) => {
                return Octant::new(radius).outline(pixel(center), sink);
            }
            Form::Line([a, b]) => &[a, b],
            Form::Rect([a, b]) => &[a, (b.0, a.1), b, (a.0, b.1), a],
            Form::Triangle([a, b, c]) => &[a, b, c, a],
        };
        for side in corners.windows(2) {
            line::draw(pixel(side[0]), pixel(side[1]), LineMethod::Bresenham, Snap::Round, sink);
        }
    }

    #[inline]
    pub fn draw_inside(&self, sink: &mut impl Sink) {
        match self.form {
            Form::Line(_) => {}
            Form::Rect(_) => rows::fill_rectangle(self.bounds(), sink),
            Form::Triangle(corners) => triangle::fill(corners.map(pixel), sink),
            Form::Circle(center, radius) => Octant::new(radius).disc(pixel(center), sink),
        }
    }
}

const UNIT_AXES: [Point; 2] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

#[inline]
fn pixel((x, y): Corner) -> Pixel {
    Pixel::new(x.into(), y.into())
}
