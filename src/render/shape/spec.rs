//! The size, background and coordinates of a canvas.

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};

/// The size, background and origin that the `canvas` statement sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CanvasSpec {
    pub width: u32,
    pub height: u32,
    pub background: Color,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    TopLeft,
    BottomLeft,
    Center,
}

impl Default for CanvasSpec {
    fn default() -> Self {
        Self { width: 640, height: 480, background: Color::WHITE, origin: Origin::TopLeft }
    }
}

impl CanvasSpec {
    pub fn y_grows_upwards(&self) -> bool {
        self.origin != Origin::TopLeft
    }

    /// Returns the change in y for one row down the screen: 1 or −1.
    pub fn y_sign(&self) -> i64 {
        if self.y_grows_upwards() { -1 } else { 1 }
    }

    /// Returns the script's coordinates of the pixel at a column and row, counted from the top
    /// left.
    pub fn pixel_at(&self, column: i64, row: i64) -> Pixel {
        let (origin_column, origin_row) = self.origin_cell();
        let down = row - origin_row;
        Pixel::new(column - origin_column, if self.y_grows_upwards() { -down } else { down })
    }

    /// The column and row of a pixel, which may be off the canvas.
    #[inline]
    pub fn cell_of(&self, pixel: Pixel) -> (i64, i64) {
        let (origin_column, origin_row) = self.origin_cell();
        let down = if self.y_grows_upwards() { -pixel.y } else { pixel.y };
        (origin_column + pixel.x, origin_row + down)
    }

    /// The pixels on the canvas, in the script's coordinates.
    #[inline]
    pub fn window(&self) -> PixelRect {
        let last = self.pixel_at(i64::from(self.width) - 1, i64::from(self.height) - 1);
        PixelRect::between(self.pixel_at(0, 0), last)
    }

    #[inline]
    fn origin_cell(&self) -> (i64, i64) {
        let (width, height) = (i64::from(self.width), i64::from(self.height));
        match self.origin {
            Origin::TopLeft => (0, 0),
            Origin::BottomLeft => (0, height - 1),
            Origin::Center => (width / 2, height / 2),
        }
    }
}
