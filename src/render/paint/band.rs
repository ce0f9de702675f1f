//! A band of the frame buffer: some consecutive rows, addressed in the script's coordinates.

use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::render::shape::CanvasSpec;

pub(crate) struct Band<'a> {
    pixels: &'a mut [Color],
    window: PixelRect,
    /// The index that (0, 0) would have.
    origin: i64,
    /// The change in index when y grows by 1. It is negative where y grows upwards.
    stride: i64,
}

impl<'a> Band<'a> {
    #[inline]
    pub fn whole(spec: &CanvasSpec, pixels: &'a mut [Color]) -> Self {
        Self::of_rows(spec, 0, spec.height.into(), pixels)
    }

    /// Creates a band of whole rows, which starts `first_row` from the top of the canvas.
    pub fn part(spec: &CanvasSpec, first_row: usize, pixels: &'a mut [Color]) -> Self {
        Self::of_rows(spec, first_row as i64, pixels.len() as i64 / i64::from(spec.width), pixels)
    }

    #[inline]
    fn of_rows(spec: &CanvasSpec, first_row: i64, rows: i64, pixels: &'a mut [Color]) -> Self {
        let width = i64::from(spec.width);
        let first = spec.pixel_at(0, first_row);
        let last = spec.pixel_at(width - 1, first_row + rows - 1);
        let stride = if spec.y_grows_upwards() { -width } else { width };
        let origin = -first.x - first.y * stride;
        Self { pixels, window: PixelRect::between(first, last), origin, stride }
    }

    /// Returns a view of the band whose window is narrowed to `window`.
    #[inline]
    pub fn clipped_to(&mut self, window: PixelRect) -> Band<'_> {
        Band { pixels: self.pixels, window: self.window.intersection(window), ..*self }
    }

    #[inline]
    pub fn reborrow(&mut self) -> Band<'_> {
        Band { pixels: self.pixels, ..*self }
    }

    /// Loads the pixels into the cache in order, which is far quicker than a miss for each span.
    pub fn prefetch(&self) {
        let one_for_each_cache_line = self.pixels.iter().step_by(16);
        std::hint::black_box(one_for_each_cache_line.fold(0, |all, pixel| all ^ pixel.alpha()));
    }

    #[inline]
    pub fn window(&self) -> PixelRect {
        self.window
    }

    /// Returns the change in y for one row down the screen: 1 or −1.
    pub fn y_sign(&self) -> i64 {
        self.stride.signum()
    }

    #[inline]
    fn index(&self, x: i64, y: i64) -> usize {
        (self.origin + y * self.stride + x) as usize
    }

    #[inline]
    pub fn pixel(&mut self, x: i64, y: i64) -> &mut Color {
        &mut self.pixels[self.index(x, y)]
    }

    /// Returns the slice from a pixel to the end of the band, which may run outside the window.
    #[inline]
    pub fn pixels_from(&mut self, x: i64, y: i64) -> &mut [Color] {
        let index = self.index(x, y);
        &mut self.pixels[index..]
    }

    #[inline]
    pub fn span(&mut self, y: i64, first: i64, last: i64) -> &mut [Color] {
        let range = self.index(first, y)..self.index(last, y) + 1;
        &mut self.pixels[range]
    }
}
