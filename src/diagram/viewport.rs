//! Maps a canvas's pixels to the pixels of a diagram or a screen, which are called dots.

use std::ops::Range;

use crate::base::geometry::{Pixel, PixelRect, Point};
use crate::base::picture::Picture;
use crate::render::shape::CanvasSpec;

/// A rectangle of output pixels, or dots. `right` and `bottom` lie just outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    pub left: i64,
    pub top: i64,
    pub right: i64,
    pub bottom: i64,
}

impl Area {
    pub fn new(left: i64, top: i64, width: i64, height: i64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn of(picture: &Picture) -> Self {
        Self::new(0, 0, picture.width().into(), picture.height().into())
    }

    pub fn width(self) -> i64 {
        (self.right - self.left).max(0)
    }

    pub fn height(self) -> i64 {
        (self.bottom - self.top).max(0)
    }

    pub fn is_empty(self) -> bool {
        self.width() == 0 || self.height() == 0
    }

    pub fn contains(self, x: i64, y: i64) -> bool {
        (self.left..self.right).contains(&x) && (self.top..self.bottom).contains(&y)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub fn grown(self, margin: i64) -> Self {
        let Self { left, top, right, bottom } = self;
        Self {
            left: left - margin,
            top: top - margin,
            right: right + margin,
            bottom: bottom + margin,
        }
    }
}

/// The position and scale at which a canvas is shown on a diagram or a screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    pub spec: CanvasSpec,
    /// The dots per pixel: an integer, or less than 1.
    pub scale: f64,
    /// The dot at the canvas's top left corner.
    pub left: i64,
    pub top: i64,
    /// The area to which the canvas is clipped.
    pub bounds: Area,
}

impl Viewport {
    /// Returns the dots of the pixel at a column and row: at least one, whether or not it is
    /// visible.
    pub fn cell(&self, column: i64, row: i64) -> Area {
        let edge = |index: i64| (index as f64 * self.scale).floor() as i64;
        let side = self.scale.ceil() as i64;
        Area::new(self.left + edge(column), self.top + edge(row), side, side)
    }

    /// Returns the dots that show the canvas.
    pub fn shown(&self) -> Area {
        let last = self.cell(i64::from(self.spec.width) - 1, i64::from(self.spec.height) - 1);
        Area { left: self.left, top: self.top, ..last }.intersection(self.bounds)
    }

    /// Returns the columns that the dots from `left` up to `right` show.
    pub fn columns(&self, left: i64, right: i64) -> Range<u32> {
        self.between(left - self.left, right - self.left, self.spec.width)
    }

    /// Returns the rows that the dots from `top` up to `bottom` show.
    pub fn rows(&self, top: i64, bottom: i64) -> Range<u32> {
        self.between(top - self.top, bottom - self.top, self.spec.height)
    }

    fn between(&self, from: i64, to: i64, count: u32) -> Range<u32> {
        let (from, to) = (from as f64 / self.scale, to as f64 / self.scale);
        // A reduced pixel belongs to the one dot in which it starts.
        let first = if self.scale < 1.0 { from.ceil() } else { from.floor() };
        let first = (first as u32).min(count - 1);
        first..(to.ceil() as u32).clamp(first + 1, count)
    }

    /// Returns the visible pixels, in the script's coordinates.
    pub fn window(&self) -> PixelRect {
        let shown = self.shown();
        let columns = self.columns(shown.left, shown.right);
        let rows = self.rows(shown.top, shown.bottom);
        let pixel = |column: u32, row: u32| self.spec.pixel_at(column.into(), row.into());
        PixelRect::between(pixel(columns.start, rows.start), pixel(columns.end - 1, rows.end - 1))
    }

    /// Converts a point from the script's coordinates to dots. Dot (x, y) spans to (x + 1, y + 1).
    pub fn place(&self, point: Point) -> Point {
        let (column, row) = self.spec.cell_of(Pixel::default());
        let down = if self.spec.y_grows_upwards() { -point.y } else { point.y };
        let on_canvas = Point::new(column as f64 + point.x + 0.5, row as f64 + down + 0.5);
        Point::new(self.left as f64, self.top as f64) + on_canvas * self.scale
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::shape::Origin;

    #[test]
    fn a_viewport_maps_a_whole_point_to_the_middle_of_its_cell() {
        let spec =
            CanvasSpec { width: 5, height: 4, origin: Origin::Center, ..CanvasSpec::default() };
        let bounds = Area::new(0, 0, 45, 100);
        let viewport = Viewport { spec, scale: 10.0, left: 20, top: -15, bounds };
        // (0, 0) is column 2, row 2, so (-1, 1) is column 1, row 1.
        assert_eq!(viewport.cell(1, 1), Area::new(30, -5, 10, 10));
        assert_eq!(viewport.place(Point::new(-1.0, 1.0)), Point::new(35.0, 0.0));
        assert_eq!(viewport.shown(), Area::new(20, 0, 25, 25));
        assert_eq!(viewport.window(), PixelRect::between(Pixel::new(-2, 1), Pixel::new(0, -1)));
    }
}
