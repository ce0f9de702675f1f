//! Paints many plain shapes at once.
//!
//! The canvas is cut into bands that fit a core's cache, and every core takes bands and paints all
//! the shapes that cross them. Where filled shapes pile up, a band is painted from the last shape
//! to the first, each pixel once, and a shape that is already hidden costs next to nothing.
//! Clipping never moves a pixel, so none of this changes the picture.

mod brushes;
mod plain;

use super::cores;
use super::paint::{Band, Mask};
use crate::color::Color;
use crate::geometry::Window;
use crate::halt::Halt;
use crate::shape::{Sheet, Stopped};

pub(super) use plain::Plain;

/// About 1.5 MB, however many shapes a script draws.
const CAPACITY: usize = 1 << 15;
/// Half a megabyte of pixels.
const BAND_PIXELS: usize = 1 << 17;
/// With fewer pixels to paint than this, bands and threads cost more than they save.
const SMALL_WORK: i64 = 1 << 17;
/// A span paints about this many pixels in the time that an outline paints one.
const SPAN_SPEED: i64 = 8;

#[derive(Clone)]
pub(super) struct Batch {
    shapes: Vec<Plain>,
    /// The lowest and highest visible y of each shape.
    rows: Vec<(i16, i16)>,
    /// What the shapes' clip leaves of the canvas.
    window: Window,
    /// Rough counts of the pixels to paint.
    outline_work: i64,
    inside_work: i64,
}

impl Batch {
    pub fn new() -> Self {
        let window = Window::EVERYTHING;
        Self { shapes: Vec::new(), rows: Vec::new(), window, outline_work: 0, inside_work: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// Whether a shape that is visible within `window` can join without a `paint` first.
    #[inline]
    pub fn has_room(&self, window: Window) -> bool {
        self.is_empty() || (self.window == window && self.shapes.len() < CAPACITY)
    }

    /// Adds a shape, or paints it at once if it is tiny and nothing has to come before it.
    #[inline]
    pub fn add(&mut self, plain: Plain, window: Window, canvas: &mut Band<'_>) {
        let visible = plain.bounds().intersection(window);
        if visible.is_empty() {
            return;
        }
        let (width, height) =
            (visible.max.x - visible.min.x + 1, visible.max.y - visible.min.y + 1);
        if self.is_empty() && width + height <= 16 {
            return brushes::paint_over(&plain, canvas, window);
        }
        self.window = window;
        self.outline_work += width + height;
        self.inside_work += plain.inside_color().map_or(0, |_| width * height / 2);
        self.shapes.push(plain);
        self.rows.push((visible.min.y as i16, visible.max.y as i16));
    }

    /// Paints the shapes and forgets them.
    pub fn paint(
        &mut self,
        sheet: &Sheet,
        pixels: &mut [Color],
        halt: &Halt,
    ) -> Result<(), Stopped> {
        let painted = if self.outline_work + self.inside_work / SPAN_SPEED < SMALL_WORK {
            let band = &mut Band::new(sheet, 0, pixels);
            self.shapes.iter().for_each(|plain| brushes::paint_over(plain, band, self.window));
            Ok(())
        } else {
            let rows = (BAND_PIXELS / sheet.width as usize).max(32);
            let piles_up = self.inside_work > 2 * pixels.len() as i64
                && self.inside_work / SPAN_SPEED > self.outline_work / 4;
            self.paint_bands(sheet, pixels, (rows, cores::count()), piles_up, halt)
        };
        self.shapes.clear();
        self.rows.clear();
        (self.outline_work, self.inside_work) = (0, 0);
        painted
    }

    fn paint_bands(
        &self,
        sheet: &Sheet,
        pixels: &mut [Color],
        (rows, threads): (usize, usize),
        backwards: bool,
        halt: &Halt,
    ) -> Result<(), Stopped> {
        let bands = pixels.chunks_mut(rows * sheet.width as usize).enumerate();
        cores::share_out(bands, threads, |(number, pixels)| {
            self.paint_band(Band::new(sheet, number * rows, pixels), backwards, halt)
        })
    }

    fn paint_band(&self, mut band: Band<'_>, backwards: bool, halt: &Halt) -> Result<(), Stopped> {
        let window = band.window().intersection(self.window);
        if window.is_empty() {
            return Ok(());
        }
        let crossing = self.crossing(window);
        let shapes = crossing.iter().map(|&index| &self.shapes[usize::from(index)]);
        let go_on =
            |plain: &Plain| if halt.is_set() { Err(Stopped::Halted(plain.span)) } else { Ok(()) };
        if backwards {
            let mut mask = Mask::new(window)?;
            for (count, plain) in shapes.rev().enumerate() {
                go_on(plain)?;
                if count % 32 == 0 && mask.covers(window) {
                    break;
                }
                if !mask.covers(plain.bounds().intersection(window)) {
                    brushes::paint_under(plain, &mut band, window, &mut mask);
                }
            }
        } else {
            for plain in shapes {
                go_on(plain)?;
                brushes::paint_over(plain, &mut band, window);
            }
        }
        Ok(())
    }

    /// The indexes of the shapes that cross a window's rows, found without a branch.
    fn crossing(&self, window: Window) -> Vec<u16> {
        let (low, high) = (window.min.y as i16, window.max.y as i16);
        let (mut indexes, mut count) = (vec![0; self.rows.len()], 0);
        for (index, rows) in self.rows.iter().enumerate() {
            indexes[count] = index as u16;
            count += usize::from((rows.0 <= high) & (rows.1 >= low));
        }
        indexes.truncate(count);
        indexes
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::canvas::tests::opened;
    use crate::canvas::tests::shapes::{any_plain, any_sheet};
    use crate::raster::tests::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn bands_threads_and_direction_change_no_pixel(
            sheet in any_sheet(), shapes in prop::collection::vec(any_plain(), 1..80),
            rows in 1..60_usize, threads in 1..5_usize, backwards: bool,
        ) {
            let (mut one_by_one, mut batch) = (opened(sheet), Batch::new());
            let mut pixels = one_by_one.picture.pixels().to_vec();
            for shape in &shapes {
                one_by_one.paint_watched(shape, &mut |_, _, _| {}).unwrap();
                let plain = Plain::of(shape).unwrap();
                batch.add(plain, sheet.window(), &mut Band::new(&sheet, 0, &mut pixels));
            }
            batch.paint_bands(&sheet, &mut pixels, (rows, threads), backwards, &Halt::default()).unwrap();
            prop_assert_eq!(one_by_one.picture.pixels(), pixels);
        }
    }
}
