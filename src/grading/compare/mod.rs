//! Which pixels of two pictures differ, and who painted them.

pub(crate) mod drawing;
pub(crate) mod panels;
pub(crate) mod ties;

use std::collections::{BTreeSet, HashMap};

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::debug::replay::{Replay, ReplayError};
use drawing::Drawing;

/// A column and a row.
pub(crate) type Place = (u32, u32);

/// For pictures of two sizes, every place is (0, 0).
#[derive(Clone, Copy, Default)]
pub(crate) struct Difference {
    pub count: u64,
    /// In reading order.
    pub first: Place,
    pub min: Place,
    pub max: Place,
}

/// A pixel that differs, and the last shape to paint it.
#[derive(Clone, Copy)]
pub(crate) struct Culprit {
    pub place: Place,
    pub statement: Span,
    /// Its place in the order of drawing.
    pub shape: u64,
}

pub(crate) struct Comparison<'a> {
    drawings: [Drawing<'a>; 2],
    /// Present if only shape counts: which pixels differ from these.
    backgrounds: Option<[Color; 2]>,
    excused: BTreeSet<Place>,
}

impl<'a> Comparison<'a> {
    pub fn new(drawings: [Drawing<'a>; 2], by_shape: bool) -> Result<Self, ReplayError> {
        let backgrounds = by_shape.then(|| backgrounds(&drawings)).transpose()?;
        Ok(Self { drawings, backgrounds, excused: BTreeSet::new() })
    }

    pub fn pictures(&self) -> [&'a Picture; 2] {
        self.drawings.each_ref().map(|drawing| drawing.picture)
    }

    pub fn has_one_size(&self) -> bool {
        let [a, b] = self.pictures().map(|picture| (picture.width(), picture.height()));
        a == b
    }

    /// True where only one of the pictures has a pixel.
    pub fn differs_at(&self, place: Place) -> bool {
        match self.pictures().map(|picture| picture.get(place.0, place.1)) {
            [Some(a), Some(b)] => self.differs(place, a, b),
            _ => true,
        }
    }

    #[inline]
    fn differs(&self, place: Place, a: Color, b: Color) -> bool {
        self.colors_differ(a, b) && !self.excused.contains(&place)
    }

    #[inline]
    fn colors_differ(&self, a: Color, b: Color) -> bool {
        match self.backgrounds {
            Some([under_a, under_b]) => a.looks_different(under_a) != b.looks_different(under_b),
            None => a.looks_different(b),
        }
    }

    pub fn difference(&self) -> Option<Difference> {
        let [a, b] = self.pictures();
        if !self.has_one_size() {
            return Some(Difference::default());
        }
        if self.backgrounds.is_none_or(|[a, b]| a == b) && a.as_rgba() == b.as_rgba() {
            return None;
        }
        let mut places = (0..).zip(a.rows().zip(b.rows())).flat_map(|(row, (a, b))| {
            let pairs = (0..).zip(a.iter().zip(b));
            pairs.filter_map(move |(column, (&a, &b))| {
                self.differs((column, row), a, b).then_some((column, row))
            })
        });
        let first = places.next()?;
        let start = Difference { count: 1, first, min: first, max: first };
        Some(places.fold(start, |Difference { count, first, min, max }, (column, row)| {
            Difference {
                count: count + 1,
                first,
                min: (min.0.min(column), min.1),
                max: (max.0.max(column), row),
            }
        }))
    }

    /// Whether the pictures would be the same with one of them upside down.
    pub fn is_upside_down(&self) -> bool {
        let [a, b] = self.pictures();
        let is_same = |(a, b): (&[Color], &[Color])| {
            a.iter().zip(b).all(|(&a, &b)| !self.colors_differ(a, b))
        };
        self.has_one_size() && a.rows().zip(b.rows().rev()).all(is_same)
    }

    /// From now on, accepts either pixel at each tie of these sides' lines. The pictures must be
    /// of one size.
    pub fn excuse_ties(&mut self, sides: &[usize]) -> Result<(), ReplayError> {
        let under = self.backgrounds.map_or_else(|| backgrounds(&self.drawings), Ok)?;
        let (mut excused, mut refused) = (BTreeSet::new(), BTreeSet::new());
        for &side in sides {
            let (own, other) = (&self.drawings[side], self.drawings[1 - side].picture);
            let place = |pixel| own.place_of(pixel);
            let ties = own.ties(under[side], &|pixel| self.differs_at(place(pixel)))?;
            let accepted = ties.excused(under[side], |pixel, color| {
                let ((column, row), color) = (place(pixel), color.unwrap_or(under[side]));
                other.get(column, row).is_some_and(|shown| match self.backgrounds {
                    Some(_) => {
                        color.looks_different(under[side]) == shown.looks_different(under[1 - side])
                    }
                    None => !color.looks_different(shown),
                })
            });
            // Lines that were only recognised among points may not be all of them.
            if ties.are_stated() {
                refused.extend(ties.pixels().filter(|pixel| !accepted.contains(pixel)).map(place));
            }
            excused.extend(accepted.into_iter().map(place));
        }
        self.excused = &excused - &refused;
        Ok(())
    }

    pub fn stop_excusing_ties(&mut self) {
        self.excused.clear();
    }

    /// Of the pixels that differ, the first in reading order that a frame paints.
    pub fn first_painted(&self, replay: &Replay) -> Result<Option<Culprit>, ReplayError> {
        let (mut found, mut index) = (None::<Culprit>, 0);
        replay.run(&mut |canvas, shape| {
            let spec = canvas.spec();
            index += 1;
            canvas.paint_watched(&shape, &mut |y, first, last| {
                let (column, row) = spec.cell_of(Pixel::new(first, y));
                let end = found.map_or((u32::MAX, 0), |Culprit { place, .. }| (place.1, place.0));
                let places =
                    (column..=column + last - first).map(|column| (column as u32, row as u32));
                let mut places = places.take_while(|&(column, row)| (row, column) <= end);
                if let Some(place) = places.find(|&place| self.differs_at(place)) {
                    found = Some(Culprit { place, statement: shape.span, shape: index - 1 });
                }
            })
        })?;
        Ok(found)
    }
}

/// A picture file does not say what its background is. It is taken to be the file's commonest
/// colour where the other side is bare, which holds even if the drawing covers most of the canvas.
fn backgrounds(drawings: &[Drawing<'_>; 2]) -> Result<[Color; 2], ReplayError> {
    let mut known = [drawings[0].background()?, drawings[1].background()?];
    Ok([0, 1].map(|side| {
        let (own, other) = (drawings[side].picture.pixels(), drawings[1 - side].picture.pixels());
        let under_other = known[1 - side];
        let is_bare = |&(index, _): &(usize, &Color)| {
            under_other
                .zip(other.get(index))
                .is_none_or(|(under, &color)| !under.looks_different(color))
        };
        let guess = || commonest(own.iter().enumerate().filter(is_bare).map(|(_, &color)| color));
        let background = known[side].or_else(guess).or(under_other).unwrap_or(Color::WHITE);
        *known[side].insert(background)
    }))
}

/// Of equally common colours, the lightest.
fn commonest(colors: impl Iterator<Item = Color>) -> Option<Color> {
    /// A picture with more is a photograph, whose later colours are no background.
    const MAX_COLORS: usize = 1 << 16;
    let (mut counts, mut colors) = (HashMap::new(), colors.peekable());
    while let Some(color) = colors.next() {
        let run = 1 + std::iter::from_fn(|| colors.next_if_eq(&color)).count();
        if counts.len() < MAX_COLORS || counts.contains_key(&color) {
            *counts.entry(color).or_insert(0) += run;
        }
    }
    counts
        .into_iter()
        .max_by_key(|&(color, count)| (count, color.channels()))
        .map(|(color, _)| color)
}
