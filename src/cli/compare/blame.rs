//! Finds the statement that painted a pixel that differs, by running the frame again.

use super::difference::differ;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::cli::runner::Runner;
use crate::inspect::replay::Abandoned;
use crate::inspect::trace::abridged;

pub(super) struct Culprit {
    /// The pixel's column and row.
    pub at: (u32, u32),
    /// The last statement to paint it: its line number and its text.
    pub statement: String,
}

/// Of the pixels that differ between two pictures of one size, the first that the frame paints.
pub(super) fn first_painted(
    runner: &Runner,
    frame: u32,
    pictures: [&Picture; 2],
) -> Result<Option<Culprit>, Abandoned> {
    let (width, [a, b]) = (pictures[0].width() as usize, pictures.map(Picture::pixels));
    // An index into the pixels, and who painted there.
    let mut found: Option<(usize, Span)> = None;
    runner.replay(frame).run(&mut |canvas, shape| {
        let spec = canvas.spec();
        canvas.paint_watched(&shape, &mut |y, first, last| {
            let (column, row) = spec.cell_of(Pixel::new(first, y));
            let start = row as usize * width + column as usize;
            let end = start + (last - first) as usize;
            let end = found.map_or(end, |(index, _)| end.min(index));
            if let Some(index) = (start..=end).find(|&index| differ(a[index], b[index])) {
                found = Some((index, shape.span));
            }
        })
    })?;
    let source = runner.source();
    Ok(found.map(|(index, span)| {
        let (line, text) = (source.line_of(span.range().start), abridged(source.slice(span)));
        let at = ((index % width) as u32, (index / width) as u32);
        Culprit { at, statement: format!("line {line}: {text}") }
    }))
}
