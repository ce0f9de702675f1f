//! What running a script yields: plain geometry with its style, ready to be scan-converted.

mod clip;
mod geometry;
mod spec;
mod style;
mod surface;

use std::sync::Arc;

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::span::Span;

pub(crate) use crate::base::geometry::Radius;
pub(crate) use crate::raster::{
    FillRule, curve::bspline::Knots, fill::Connectivity, line::Direction,
};
pub(crate) use clip::Clip;
pub(crate) use geometry::*;
pub(crate) use spec::{CanvasSpec, Origin};
pub(crate) use style::*;
pub(crate) use surface::{Stopped, Surface};

/// One execution of one drawing statement.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// The statement's word, such as `triangle`.
    pub statement: &'static str,
    /// Where the statement stands in the script.
    pub span: Span,
    pub geometry: Geometry,
    /// `None` is `color none`.
    pub color: Option<Color>,
    /// `None` without a `fill` clause, and for `fill none`.
    pub fill: Option<Color>,
    /// Shared, since most shapes have the style of the one before.
    pub style: Arc<Style>,
}

impl Shape {
    /// Roughly the memory that this shape holds and does not share with `other`.
    pub fn bytes_beyond(&self, other: Option<&Self>) -> usize {
        let style = match other {
            Some(other) if Arc::ptr_eq(&self.style, &other.style) => 0,
            _ => size_of::<Style>() + self.style.clip.bytes_beyond(other.map(|it| &it.style.clip)),
        };
        size_of::<Self>() + self.geometry.parts() * size_of::<Point>() + style
    }
}
