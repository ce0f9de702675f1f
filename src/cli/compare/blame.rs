//! Finds the statement that painted a pixel that differs, by running the frame again.

use super::difference::differ;
use crate::canvas::Canvas;
use crate::cli::Failure;
use crate::color::Color;
use crate::geometry::Pixel;
use crate::halt::Halt;
use crate::picture::Picture;
use crate::script::{RenderOptions, Script};
use crate::shape::{Shape, Sheet, Stopped, Surface};
use crate::source::Span;

pub(super) struct Culprit {
    /// The pixel's column and row.
    pub at: (u32, u32),
    /// The last statement to paint it: its line number and its text.
    pub statement: String,
}

/// Of the pixels that differ between two pictures of one size, the first that the frame paints.
pub(super) fn first_painted(
    script: &Script,
    frame: u32,
    pictures: [&Picture; 2],
) -> Result<Option<Culprit>, Failure> {
    let halt = Halt::default();
    let mut watcher = Watcher { canvas: Canvas::new(halt.clone()), pictures, first: None };
    // The frame has run within its time limit once.
    script.run(&RenderOptions { frame, time_limit: None }, &halt, &mut watcher, &mut |_| {})?;
    let (source, width) = (script.source(), pictures[0].width() as usize);
    Ok(watcher.first.map(|(index, span)| Culprit {
        at: ((index % width) as u32, (index / width) as u32),
        statement: format!(
            "line {}: {}",
            source.line_of(span.range().start),
            crate::trace::abridged(source.slice(span))
        ),
    }))
}

struct Watcher<'a> {
    canvas: Canvas,
    pictures: [&'a Picture; 2],
    /// An index into the pixels, and who painted there.
    first: Option<(usize, Span)>,
}

impl Surface for Watcher<'_> {
    fn open(&mut self, sheet: Sheet) -> Result<(), Stopped> {
        self.canvas.open(sheet)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let sheet = self.canvas.sheet();
        let [a, b] = self.pictures.map(Picture::pixels);
        self.canvas.paint_watched(&shape, &mut |y, first, last| {
            let (column, row) = sheet.cell_of(Pixel::new(first, y));
            let start = (row * i64::from(sheet.width) + column) as usize;
            let end = start + (last - first) as usize;
            let end = self.first.map_or(end, |(index, _)| end.min(index));
            if let Some(index) = (start..=end).find(|&index| differ(a[index], b[index])) {
                self.first = Some((index, shape.span));
            }
        })
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}
