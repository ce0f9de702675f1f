//! The pen, font, transform and clip in force for a shape.

use std::borrow::Cow;
use std::sync::Arc;

use super::Clip;
use crate::base::geometry::{Pixel, Point, Snap, Transform};
use crate::raster::line::Direction;
use crate::render::typeface::Typeface;

#[derive(Clone, Debug)]
pub(crate) struct Style {
    /// The pen's width in pixels, whatever the transform. It is above 0.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub dash: Dash,
    pub antialias: Antialias,
    pub mode: Mode,
    /// How a point becomes a pixel. It is `Round` under `snap off`.
    pub snap: Snap,
    /// Whether `snap off` is in force, under which no area is rounded.
    pub is_exact: bool,
    pub direction: Direction,
    pub font: Font,
    /// The typeface that replaces the built-in one for `Font::Outline`.
    pub font_file: Option<Arc<Typeface>>,
    /// The height of a line of text. Above 0.
    pub size: f64,
    pub transform: Transform,
    pub clip: Clip,
}

impl Style {
    /// Returns whether shapes are stroked and filled as areas, because they are wide or
    /// anti-aliased, instead of being drawn by the one-pixel algorithms.
    pub fn draws_areas(&self) -> bool {
        self.width > 1.0 || self.antialias.samples_coverage()
    }

    /// Returns the typeface of an outline font, or `None` for the other fonts.
    pub fn typeface(&self) -> Option<&Typeface> {
        let file = self.font_file.as_deref();
        (self.font == Font::Outline).then(|| file.unwrap_or_else(|| Typeface::built_in()))
    }

    /// Estimates the memory that this style holds and does not share with `other`.
    pub fn unshared_bytes(&self, other: Option<&Self>) -> usize {
        let dash = match (&self.dash, other.map(|other| &other.dash)) {
            (Dash::Pattern(lengths), Some(Dash::Pattern(other))) if Arc::ptr_eq(lengths, other) => {
                0
            }
            (Dash::Pattern(lengths), _) => size_of_val(&lengths[..]),
            (Dash::Solid | Dash::Dashed | Dash::Dotted, _) => 0,
        };
        size_of::<Self>() + dash + self.clip.unshared_bytes(other.map(|other| &other.clip))
    }

    /// Transforms a point of the script, and snaps it to a pixel.
    #[inline]
    pub fn pixel_of(&self, point: Point) -> Pixel {
        self.snap.pixel(self.transform.apply(point))
    }

    /// Returns whether the points of an area are snapped, as they are unless `antialias` is `on` or
    /// `snap` is `off`.
    pub fn snaps_areas(&self) -> bool {
        !self.is_exact && !self.antialias.samples_coverage()
    }

    /// Transforms a point of an area, and snaps it if the style `snaps_areas`.
    pub fn position_of(&self, point: Point) -> Point {
        if self.snaps_areas() { self.pixel_of(point).into() } else { self.transform.apply(point) }
    }

    /// Narrows the clip to the rectangle that has corners `a` and `b`.
    pub fn clip_to(&mut self, a: Point, b: Point) {
        self.clip = if self.is_exact {
            self.clip.intersect_exact_rect(a, b, &self.transform)
        } else {
            self.clip.intersect_rect(a, b, &self.transform, self.snap)
        };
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
            is_exact: false,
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
    /// Alternating dash and gap lengths in pixels: an even count, none negative, that sum to 1 or
    /// more.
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
    /// Returns whether pixels get fractional coverage, in which case nothing is snapped.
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
