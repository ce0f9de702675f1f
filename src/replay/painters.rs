//! Which statement last painted each pixel.

use super::{Abandoned, Replay, indices, zeroed};
use crate::canvas::{Canvas, algorithm_name};
use crate::shape::{Shape, Sheet, Stopped};
use crate::source::Source;

/// A line of the script, and the algorithm that it ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Painter {
    pub line: usize,
    pub algorithm: &'static str,
}

impl Painter {
    pub(super) fn of(shape: &Shape, source: &Source) -> Self {
        Self { line: source.line_of(shape.span.range().start), algorithm: algorithm_name(shape) }
    }
}

/// The limit on a script's size leaves these bits of a word free beside a line number.
const ALGORITHM_BITS: u32 = 6;

/// The last painter of every pixel, in one word each.
#[derive(Clone, Default)]
pub(crate) struct Painters {
    width: u32,
    /// A line number above an index into `algorithms`; 0 where the background shows. Empty until
    /// the first shape.
    words: Vec<u32>,
    algorithms: Vec<&'static str>,
}

impl Painters {
    /// Who painted a column and row, counted from the top left; `None` if nobody has.
    pub fn at(&self, column: u32, row: u32) -> Option<Painter> {
        let index = row as usize * self.width as usize + column as usize;
        let &word = self.words.get(index).filter(|&&word| column < self.width && word != 0)?;
        let algorithm = self.algorithms[(word % (1 << ALGORITHM_BITS)) as usize];
        Some(Painter { line: (word >> ALGORITHM_BITS) as usize, algorithm })
    }

    /// Paints a shape, and notes its pixels.
    pub(super) fn paint(
        &mut self,
        canvas: &mut Canvas,
        shape: &Shape,
        source: &Source,
    ) -> Result<(), Stopped> {
        let sheet = canvas.sheet();
        let word = self.word_for(Painter::of(shape, source), &sheet)?;
        canvas.paint_watched(shape, &mut |y, first, last| {
            self.words[indices(&sheet, y, first, last)].fill(word);
        })
    }

    fn word_for(&mut self, painter: Painter, sheet: &Sheet) -> Result<u32, Stopped> {
        if self.words.is_empty() {
            (self.width, self.words) = (sheet.width, zeroed(sheet)?);
        }
        let known = self.algorithms.iter().position(|&name| name == painter.algorithm);
        let index = known.unwrap_or_else(|| {
            self.algorithms.push(painter.algorithm);
            self.algorithms.len() - 1
        });
        debug_assert!(index < 1 << ALGORITHM_BITS);
        Ok((painter.line as u32) << ALGORITHM_BITS | index as u32)
    }
}

impl Replay<'_> {
    /// Who last painted each pixel of the finished picture.
    pub fn painters(&self) -> Result<Painters, Abandoned> {
        let mut painters = Painters::default();
        self.run(&mut |canvas, shape| painters.paint(canvas, &shape, self.script.source()))?;
        Ok(painters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::replay::tests::compile;

    #[test]
    fn the_last_statement_owns_a_pixel_even_if_it_leaves_the_colour() {
        let script = compile(
            "canvas 5, 4 origin bottomleft
             line (0, 0) to (4, 0) using dda
             line (2, -9) to (2, 2)",
        );
        let painters = Replay::new(&script, 0).painters().unwrap();
        assert_eq!(painters.at(1, 3), Some(Painter { line: 2, algorithm: "dda" }));
        assert_eq!(painters.at(2, 3), Some(Painter { line: 3, algorithm: "bresenham" }));
        assert_eq!([painters.at(2, 0), painters.at(7, 2), painters.at(0, 4)], [None; 3]);
    }
}
