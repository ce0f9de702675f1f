//! The pen, font, transform and clip in force for a shape.

use std::borrow::Cow;
use std::sync::Arc;

use super::Clip;
use crate::base::geometry::{Pixel, Point, Snap, Transform};
use crate::raster::line::Direction;
use crate::render::typeface::Typeface;

#[derive(Clone, Debug)]
pub(crate) struct Style {
    /// In pixels, whatever the transform. Above 0.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub dash: Dash,
    pub antialias: Antialias,
    pub mode: Mode,
    pub snap: Snap,
    pub direction: Direction,
    pub font: Font,
    /// What stands in for the built-in face of `Font::Outline`.
    pub font_file: Option<Arc<Typeface>>,
    /// The height of a line of text. Above 0.
    pub size: f64,
    pub transform: Transform,
    pub clip: Clip,
}

impl Style {
    /// Whether outlines are areas of the plane, and not the textbook's chains of single pixels.
    pub fn draws_areas(&self) -> bool {
        self.width > 1.0 || self.antialias.samples_coverage()
    }

    /// `None` unless the font is made of outlines.
    pub fn typeface(&self) -> Option<&Typeface> {
        let file = self.font_file.as_deref();
        (self.font == Font::Outline).then(|| file.unwrap_or_else(|| Typeface::built_in()))
    }

    /// Roughly the memory that it holds and does not share with `other`.
    pub fn unshared_bytes(&self, other: Option<&Self>) -> usize {
        let dash = match (&self.dash, other.map(|other| &other.dash)) {
            (Dash::Pattern(own), Some(Dash::Pattern(other))) if Arc::ptr_eq(own, other) => 0,
            (Dash::Pattern(own), _) => size_of_val(&own[..]),
            (Dash::Solid | Dash::Dashed | Dash::Dotted, _) => 0,
        };
        size_of::<Self>() + dash + self.clip.unshared_bytes(other.map(|other| &other.clip))
    }

    /// A point of the script, transformed and snapped.
    #[inline]
    pub fn pixel_of(&self, point: Point) -> Pixel {
        self.snap.pixel(self.transform.apply(point))
    }

    /// A point of the script as it is drawn: transformed, and snapped unless `antialias` is `on`.
    pub fn place_of(&self, point: Point) -> Point {
        match self.antialias.samples_coverage() {
            true => self.transform.apply(point),
            false => self.pixel_of(point).into(),
        }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self {
            width: 1.0,
            cap: Cap::Butt,
            join: Join::Miter,
            dash: Dash::Solid,
            antialias: Antialias::Off,
            mode: Mode::Normal,
            snap: Snap::Round,
            direction: Direction::Ascending,
            font: Font::Bitmap,
            font_file: None,
            size: 13.0,
            transform: Transform::IDENTITY,
            clip: Clip::NONE,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cap {
    Butt,
    Round,
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    Miter,
    Round,
    Bevel,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
    /// Pixels on, off, on, off…: an even count of lengths, none negative, that sum to 1 or more.
    Pattern(Arc<Vec<f64>>),
}

impl Dash {
    /// The lengths of the dashes and gaps in turn, or `None` for a solid outline. The named
    /// patterns are multiples of `unit`.
    pub fn lengths(&self, unit: f64) -> Option<Cow<'_, [f64]>> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some(vec![6.0 * unit, 4.0 * unit].into()),
            Self::Dotted => Some(vec![unit, 2.0 * unit].into()),
            Self::Pattern(lengths) => Some(Cow::Borrowed(lengths)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Antialias {
    Off,
    On,
    Soft,
}

impl Antialias {
    /// Whether nothing is snapped, and each pixel gets the shape's coverage of it.
    pub fn samples_coverage(self) -> bool {
        match self {
            Self::On => true,
            Self::Off | Self::Soft => false,
        }
    }
}

/// How a shape's colour is combined with the pixel's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Normal,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    Bitmap,
    Stroke,
    Starburst,
    Outline,
}

impl Font {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bitmap => "bitmap",
            Self::Stroke => "stroke",
            Self::Starburst => "starburst",
            Self::Outline => "outline",
        }
    }
}
