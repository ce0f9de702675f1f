//! Which pixels of two pictures differ.

use crate::base::color::Color;
use crate::base::picture::Picture;

/// Places are a column and a row. For pictures of two sizes they are all (0, 0).
#[derive(Default)]
pub(super) struct Difference {
    pub count: u64,
    /// In reading order.
    pub first: (u32, u32),
    pub min: (u32, u32),
    pub max: (u32, u32),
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

/// Optimisers change the colour of a wholly transparent pixel, which nobody can see.
pub(super) fn differ(a: Color, b: Color) -> bool {
    a != b && (a.alpha() > 0 || b.alpha() > 0)
}
