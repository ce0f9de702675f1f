//! Which pixels of two pictures differ, and who painted them.

pub(crate) mod panels;

use super::replay::{Abandoned, Replay};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::base::span::Span;

/// A column and a row.
type Place = (u32, u32);

/// For pictures of two sizes, every place is (0, 0).
#[derive(Default)]
pub(crate) struct Difference {
    pub count: u64,
    /// In reading order.
    pub first: Place,
    pub min: Place,
    pub max: Place,
}

impl Difference {
    pub fn between([a, b]: [&Picture; 2]) -> Option<Self> {
        if (a.width(), a.height()) != (b.width(), b.height()) {
            return Some(Self::default());
        }
        if a.as_rgba() == b.as_rgba() {
            return None;
        }
        let mut places = (0..).zip(a.rows().zip(b.rows())).flat_map(|(row, (a, b))| {
            let pairs = (0..).zip(a.iter().zip(b));
            pairs.filter(|&(_, (&a, &b))| differ(a, b)).map(move |(column, _)| (column, row))
        });
        let first = places.next()?;
        let start = Self { count: 1, first, min: first, max: first };
        Some(places.fold(start, |Self { count, first, min, max }, (column, row)| Self {
            count: count + 1,
            first,
            min: (min.0.min(column), min.1),
            max: (max.0.max(column), row),
        }))
    }
}

/// Of the pixels that differ between two pictures of one size, the first that the frame paints,
/// with the last statement to paint it.
pub(crate) fn first_painted(
    replay: &Replay,
    pictures: [&Picture; 2],
) -> Result<Option<(Place, Span)>, Abandoned> {
    let (width, [a, b]) = (pictures[0].width() as usize, pictures.map(Picture::pixels));
    // An index into the pixels, and who painted there.
    let mut found: Option<(usize, Span)> = None;
    replay.run(&mut |canvas, shape| {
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
    Ok(found.map(|(index, span)| (((index % width) as u32, (index / width) as u32), span)))
}

/// Optimisers change the colour of a wholly transparent pixel, which nobody can see.
fn differ(a: Color, b: Color) -> bool {
    a != b && (a.alpha() > 0 || b.alpha() > 0)
}
