//! What an outline or an interior is painted with: a solid colour, or a gradient, pattern or hatch.

use std::fmt;
use std::sync::Arc;

use super::{Hatch, Image};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ColorSource {
    Color(Color),
    Paint(Arc<Paint>),
}

/// A colour that varies with position. A gradient has at least two colours.
#[derive(Debug, PartialEq)]
pub(crate) enum Paint {
    Gradient {
        from: Point,
        to: Point,
        colors: Box<[Color]>,
    },
    Radial {
        center: Point,
        radius: f64,
        colors: Box<[Color]>,
    },
    Pattern(Arc<Image>),
    Hatch {
        hatch: &'static Hatch,
        color: Color,
        background: Color,
    },
    /// Gouraud shading: a colour for each corner of the triangle that it fills.
    Gouraud([Color; 3]),
}

impl ColorSource {
    /// Returns the solid colour, or `None` for a paint.
    #[inline]
    pub fn color(&self) -> Option<Color> {
        match *self {
            Self::Color(color) => Some(color),
            Self::Paint(_) => None,
        }
    }

    /// Returns the paint, or `None` for a solid colour.
    #[inline]
    pub fn paint(&self) -> Option<&Paint> {
        match self {
            Self::Color(_) => None,
            Self::Paint(paint) => Some(paint),
        }
    }
}

impl Paint {
    pub fn image(&self) -> Option<&Arc<Image>> {
        if let Self::Pattern(image) = self { Some(image) } else { None }
    }

    /// Returns the memory that the paint holds, not counting its image.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Gradient { colors, .. } | Self::Radial { colors, .. } => {
                    size_of_val(&**colors)
                }
                Self::Pattern(_) | Self::Hatch { .. } | Self::Gouraud(_) => 0,
            }
    }
}

/// Formats the paint as a script would write it.
impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gradient { from, to, colors } => write!(f, "gradient({from}, {to}, {colors:?})"),
            Self::Radial { center, radius, colors } => {
                write!(f, "radial({center}, {}, {colors:?})", Number(*radius))
            }
            Self::Pattern(image) => write!(f, "pattern({image})"),
            Self::Hatch { hatch, color, background: Color::TRANSPARENT } => {
                write!(f, "hatch({:?}, {color})", hatch.name)
            }
            Self::Hatch { hatch, color, background } => {
                write!(f, "hatch({:?}, {color}, {background})", hatch.name)
            }
            Self::Gouraud(colors) => write!(f, "{colors:?}"),
        }
    }
}
