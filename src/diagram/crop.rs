//! Crops a canvas. Here an `Area` is in columns and rows, which are dots at a zoom of 1.

use std::borrow::Cow;
use std::io;

use super::viewport::Area;
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::base::picture::Picture;
use crate::render::shape::CanvasSpec;

impl Area {
    /// Returns the columns and rows of a rectangle in the script's coordinates, on the canvas or
    /// off it.
    pub fn of_window(spec: &CanvasSpec, window: PixelRect) -> Self {
        let [(left, a), (right, b)] = [window.min, window.max].map(|corner| spec.cell_of(corner));
        Self { left, top: a.min(b), right: right + 1, bottom: a.max(b) + 1 }
    }

    /// Returns these columns and rows in the script's coordinates.
    pub fn window(self, spec: &CanvasSpec) -> PixelRect {
        PixelRect::between(
            spec.pixel_at(self.left, self.top),
            spec.pixel_at(self.right - 1, self.bottom - 1),
        )
    }

    /// Returns the bounding box of the pixels that differ from the background, if any do.
    pub fn of_foreground(picture: &Picture, background: Color) -> Option<Self> {
        let is_foreground = |&color: &Color| color.looks_different(background);
        let rows = (0..).zip(picture.rows()).filter_map(|(top, row)| {
            let (first, last) =
                (row.iter().position(is_foreground)?, row.iter().rposition(is_foreground)?);
            Some(Self { left: first as i64, top, right: last as i64 + 1, bottom: top + 1 })
        });
        rows.reduce(Self::union)
    }

    /// Returns the bounding box of two areas, neither of which may be empty.
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// Returns this part of a picture, which must contain all of it.
    pub fn cut_from(self, picture: &Picture) -> io::Result<Cow<'_, Picture>> {
        if self == Self::of(picture) {
            return Ok(Cow::Borrowed(picture));
        }
        let mut pixels = Vec::new();
        pixels.try_reserve_exact((self.width() * self.height()) as usize)?;
        for row in picture.rows().skip(self.top as usize).take(self.height() as usize) {
            pixels.extend_from_slice(&row[self.left as usize..self.right as usize]);
        }
        Ok(Cow::Owned(Picture::from_pixels(self.width() as u32, self.height() as u32, pixels)))
    }
}
