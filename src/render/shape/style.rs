//! The pen, font, transform and clip in force for a shape.

use std::sync::Arc;

use super::Clip;
use crate::base::geometry::{Snap, Transform};

#[derive(Clone, Debug)]
pub(crate) struct Style {
    /// In pixels, whatever the transform. Above 0.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub dash: Dash,
    pub antialias: Antialias,
    pub snap: Snap,
    pub font: Font,
    /// The height of a line of text. Above 0.
    pub size: f64,
    pub transform: Transform,
    pub clip: Clip,
}

impl Style {
    /// Whether outlines are regions of the plane, and not the textbook's chains of single pixels.
    pub fn draws_areas(&self) -> bool {
        self.width > 1.0 || self.antialias == Antialias::On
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
            snap: Snap::Round,
            font: Font::Bitmap,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Antialias {
    Off,
    On,
    Soft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    Bitmap,
    Stroke,
    Starburst,
}
