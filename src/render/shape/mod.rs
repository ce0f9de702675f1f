//! The shapes that a running script yields: geometry with its style, ready to be scan-converted.

mod clip;
mod color_source;
mod geometry;
mod hatch;
mod image;
mod rounded;
mod spec;
mod style;
mod surface;
mod ties;

use std::sync::Arc;

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::span::Span;
use crate::raster::barycentric::Triangle;

pub(crate) use crate::base::geometry::Radius;
pub(crate) use crate::raster::{
    FillRule, curve::bspline::Knots, fill::Connectivity, line::Direction,
};
pub(crate) use clip::Clip;
pub(crate) use color_source::{ColorSource, Paint};
pub(crate) use geometry::*;
pub(crate) use hatch::{HATCHES, Hatch};
pub(crate) use image::{Image, PlacedImage};
pub(crate) use rounded::RoundedRect;
pub(crate) use spec::{CanvasSpec, Origin};
pub(crate) use style::*;
pub(crate) use surface::{Formatter, Stopped, Surface, ValueKind};
pub(crate) use ties::{TIE_TOLERANCE, sample_offset, settle_ties};

/// One execution of one drawing statement.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// The statement's word, such as `triangle`.
    pub statement: &'static str,
    /// Where the statement stands in the script.
    pub span: Span,
    pub geometry: Geometry,
    /// The outline's colour or paint. It is `None` for `color none`, and for an image.
    pub color: Option<ColorSource>,
    /// The interior's colour or paint. It is `None` without a `fill` clause, and for `fill none`.
    pub fill: Option<ColorSource>,
    /// The drawing state. It is shared, since most shapes have the style of the one before.
    pub style: Arc<Style>,
}

impl Shape {
    /// Returns the colours of the outline and the interior, or `None` if the shape has a paint, is
    /// an image or is in `mode xor`.
    #[inline]
    pub fn solid_colors(&self) -> Option<[Option<Color>; 2]> {
        let solid = |source: &Option<ColorSource>| {
            source.as_ref().map_or(Some(None), |source| source.color().map(Some))
        };
        let is_solid =
            self.style.mode == Mode::Normal && !matches!(self.geometry, Geometry::Image(_));
        is_solid.then_some([solid(&self.color)?, solid(&self.fill)?])
    }

    /// Returns the corners as they are drawn and their colours, if the shape is a Gouraud-shaded
    /// triangle.
    pub fn shaded_triangle(&self) -> Option<(Triangle, [Color; 3])> {
        let (Some(&Paint::Gouraud(colors)), Geometry::Polygon { points, .. }) =
            (self.fill.as_ref()?.paint(), &self.geometry)
        else {
            return None;
        };
        let style = &self.style;
        let is_area = style.draws_areas() || self.is_exact_fill();
        let place =
            |point| if is_area { style.position_of(point) } else { style.pixel_of(point).into() };
        let corners = points.first_chunk()?.map(place);
        Some((Triangle::new(corners), colors))
    }

    /// Estimates the memory that this shape holds and does not share with `other`.
    pub fn unshared_bytes(&self, other: Option<&Self>) -> usize {
        let style = match other {
            Some(other) if Arc::ptr_eq(&self.style, &other.style) => 0,
            _ => self.style.unshared_bytes(other.map(|it| &*it.style)),
        };
        let is_shared =
            |image| other.is_some_and(|it| it.images().any(|it| Arc::ptr_eq(it, image)));
        let images: usize = self.images().filter(|it| !is_shared(it)).map(|it| it.bytes()).sum();
        let paints: usize = self.paints().map(Paint::bytes).sum();
        size_of::<Self>()
            + self.geometry.point_count() * size_of::<Point>()
            + style
            + paints
            + images
    }

    fn paints(&self) -> impl Iterator<Item = &Paint> {
        self.color.iter().chain(&self.fill).filter_map(ColorSource::paint)
    }

    fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        let placed = if let Geometry::Image(it) = &self.geometry { Some(&it.image) } else { None };
        self.paints().filter_map(Paint::image).chain(placed)
    }

    /// Returns whether the shape is a fill with `color none` under `snap off`, which is the true
    /// shape's inside whatever the pen.
    pub fn is_exact_fill(&self) -> bool {
        self.style.is_exact && !self.has_outline()
    }

    /// Returns false for a polygon, path or curve that is only filled.
    pub fn has_outline(&self) -> bool {
        self.color.is_some() || self.fill.is_none()
    }
}
