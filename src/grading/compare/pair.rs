//! Compares one pair of frames: which pixels differ, and which shape painted them.

use std::collections::{BTreeSet, HashMap};

use super::comparison::PaintedCount;
use super::frame::FrameView;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::debug::replay::{Replay, ReplayError};

/// A pixel's column and row, counted from the top left.
pub(super) type Cell = (u32, u32);

/// The count and bounding box of the pixels that differ. For pictures of two sizes it is all zero.
#[derive(Clone, Copy, Default)]
pub(super) struct CellDifference {
    pub count: u64,
    /// The first differing pixel in reading order.
    pub first: Cell,
    pub min: Cell,
    pub max: Cell,
}

/// A pixel that differs, and the last shape to paint it.
#[derive(Clone, Copy)]
pub(super) struct PaintedCell {
    pub cell: Cell,
    pub statement: Span,
    /// The shape's index in the order of drawing.
    pub shape: u64,
}

/// Two frames, and the rule by which their pixels are compared.
pub(super) struct FramePair<'a> {
    frames: [FrameView<'a>; 2],
    /// Each frame's background, if only shape counts: whether a pixel differs from its background.
    backgrounds: Option<[Color; 2]>,
    /// How far each channel may differ, if colours count.
    tolerance: u8,
    /// The pixels that may differ, because they are valid choices at ties.
    accepted: BTreeSet<Cell>,
    /// The pixels that may differ, because the first frame makes them optional.
    optional: BTreeSet<Cell>,
}

impl<'a> FramePair<'a> {
    pub fn new(
        frames: [FrameView<'a>; 2],
        shape_only: bool,
        tolerance: u8,
    ) -> Result<Self, ReplayError> {
        let backgrounds = shape_only.then(|| find_backgrounds(&frames)).transpose()?;
        Ok(Self {
            frames,
            backgrounds,
            tolerance,
            accepted: BTreeSet::new(),
            optional: BTreeSet::new(),
        })
    }

    pub fn pictures(&self) -> [&'a Picture; 2] {
        self.frames.each_ref().map(|frame| frame.picture)
    }

    pub fn is_same_size(&self) -> bool {
        let [a, b] = self.pictures().map(|picture| (picture.width(), picture.height()));
        a == b
    }

    /// Returns whether the frames differ at a cell, as they do where only one of them has a pixel.
    pub fn differs_at(&self, cell: Cell) -> bool {
        match self.pictures().map(|picture| picture.get(cell.0, cell.1)) {
            [Some(a), Some(b)] => self.differs(cell, a, b),
            _ => true,
        }
    }

    #[inline]
    fn differs(&self, cell: Cell, a: Color, b: Color) -> bool {
        self.colors_differ(a, b) && !self.accepted.contains(&cell) && !self.optional.contains(&cell)
    }

    #[inline]
    fn colors_differ(&self, a: Color, b: Color) -> bool {
        match self.backgrounds {
            Some([background_a, background_b]) => {
                a.looks_different(background_a) != b.looks_different(background_b)
            }
            None => a.differs_by_more_than(self.tolerance, b),
        }
    }

    /// Returns where the frames differ, or `None` if they are the same.
    pub fn difference(&self) -> Option<CellDifference> {
        let [a, b] = self.pictures();
        if !self.is_same_size() {
            return Some(CellDifference::default());
        }
        if self.backgrounds.is_none_or(|[a, b]| a == b) && a.as_rgba() == b.as_rgba() {
            return None;
        }
        let mut cells = (0..).zip(a.rows().zip(b.rows())).flat_map(|(row, (a, b))| {
            let pairs = (0..).zip(a.iter().zip(b));
            pairs.filter_map(move |(column, (&a, &b))| {
                self.differs((column, row), a, b).then_some((column, row))
            })
        });
        let first = cells.next()?;
        let start = CellDifference { count: 1, first, min: first, max: first };
        Some(cells.fold(start, |CellDifference { count, first, min, max }, (column, row)| {
            CellDifference {
                count: count + 1,
                first,
                min: (min.0.min(column), min.1),
                max: (max.0.max(column), row),
            }
        }))
    }

    /// Returns whether the pictures would be the same with one of them upside down.
    pub fn is_upside_down(&self) -> bool {
        let [a, b] = self.pictures();
        let is_same = |(a, b): (&[Color], &[Color])| {
            a.iter().zip(b).all(|(&a, &b)| !self.colors_differ(a, b))
        };
        self.is_same_size() && a.rows().zip(b.rows().rev()).all(is_same)
    }

    /// Accepts either pixel at each tie of these sides' lines from now on. The pictures must be the
    /// same size.
    pub fn accept_ties(&mut self, sides: &[usize]) -> Result<(), ReplayError> {
        let backgrounds = self.backgrounds.map_or_else(|| find_backgrounds(&self.frames), Ok)?;
        let (mut accepted, mut rejected) = (BTreeSet::new(), BTreeSet::new());
        for &side in sides {
            let own = &self.frames[side];
            let other = self.frames[1 - side].picture;
            let cell = |pixel| own.cell_of(pixel);
            let ties = own.ties(backgrounds[side], &|pixel| self.differs_at(cell(pixel)))?;
            let valid = ties.accepted(backgrounds[side], |pixel, color| {
                let (column, row) = cell(pixel);
                let color = color.unwrap_or(backgrounds[side]);
                other.get(column, row).is_some_and(|shown| match self.backgrounds {
                    Some(_) => {
                        color.looks_different(backgrounds[side])
                            == shown.looks_different(backgrounds[1 - side])
                    }
                    None => !color.differs_by_more_than(self.tolerance, shown),
                })
            });
            // Lines that were recognised among points may not be all, so they overrule nothing.
            if ties.has_line_statements() {
                rejected.extend(ties.pixels().filter(|pixel| !valid.contains(pixel)).map(cell));
            }
            accepted.extend(valid.into_iter().map(cell));
        }
        self.accepted = &accepted - &rejected;
        Ok(())
    }

    /// Accepts the differences that the first frame's optional pixels allow, from now on.
    /// The pictures must be the same size.
    pub fn accept_optional_pixels(&mut self) -> Result<(), ReplayError> {
        let Some(optional) = self.frames[0].optional_pixels()? else { return Ok(()) };
        let backgrounds = self.backgrounds.map_or_else(|| find_backgrounds(&self.frames), Ok)?;
        let color = |side: usize, pixel| {
            let (column, row) = self.frames[0].cell_of(pixel);
            self.frames[side].picture.get(column, row)
        };
        let is_painted = |side: usize, pixel| {
            color(side, pixel).is_some_and(|color| color.looks_different(backgrounds[side]))
        };
        // Where both frames paint an optional pixel, its colour still counts.
        let has_valid_color = |pixel| {
            self.backgrounds.is_none()
                && color(1, pixel)
                    .is_some_and(|it| optional.accepts_color(pixel, it, self.tolerance))
        };
        let accepted = optional.accepted(|pixel| is_painted(1, pixel)).into_iter();
        let accepted = accepted.filter(|&pixel| {
            is_painted(0, pixel) != is_painted(1, pixel) || has_valid_color(pixel)
        });
        self.optional = accepted.map(|pixel| self.frames[0].cell_of(pixel)).collect();
        Ok(())
    }

    /// Returns whether each frame has its background at a cell, if only shape counts.
    pub fn is_unpainted(&self, (column, row): Cell) -> [bool; 2] {
        [0, 1].map(|side| {
            let colors = self.backgrounds.zip(self.frames[side].picture.get(column, row));
            colors.is_some_and(|(backgrounds, color)| !color.looks_different(backgrounds[side]))
        })
    }

    /// Counts the pixels that the first frame paints, but for optional ones that the second leaves
    /// out, if only shape counts.
    pub fn painted_in_first(&self) -> Option<PaintedCount> {
        let [background, _] = self.backgrounds?;
        let mut count = PaintedCount { all: 0, matched: 0 };
        for (row, colors) in (0..).zip(self.frames[0].picture.rows()) {
            for (column, color) in (0..).zip(colors) {
                if color.looks_different(background) && !self.optional.contains(&(column, row)) {
                    count.all += 1;
                    count.matched += u64::from(!self.differs_at((column, row)));
                }
            }
        }
        Some(count)
    }

    /// Undoes `accept_ties`.
    pub fn reject_ties(&mut self) {
        self.accepted.clear();
    }

    /// Returns the first differing pixel, in reading order, that a replayed frame paints.
    pub fn first_painted(&self, replay: &Replay) -> Result<Option<PaintedCell>, ReplayError> {
        let mut found = None::<PaintedCell>;
        let mut index = 0;
        replay.run(&mut |canvas, shape| {
            let spec = canvas.spec();
            index += 1;
            canvas.paint_reporting_spans(&shape, &mut |y, first, last| {
                let (column, row) = spec.cell_of(Pixel::new(first, y));
                let end = found.map_or((u32::MAX, 0), |PaintedCell { cell, .. }| (cell.1, cell.0));
                let cells =
                    (column..=column + last - first).map(|column| (column as u32, row as u32));
                let mut cells = cells.take_while(|&(column, row)| (row, column) <= end);
                if let Some(cell) = cells.find(|&cell| self.differs_at(cell)) {
                    found = Some(PaintedCell { cell, statement: shape.span, shape: index - 1 });
                }
            })
        })?;
        Ok(found)
    }
}

/// Returns each frame's background. Most picture files do not state one, so it is taken to be the
/// file's most common colour where the other frame is unpainted. That holds even if the drawing
/// covers most of the canvas.
fn find_backgrounds(frames: &[FrameView<'_>; 2]) -> Result<[Color; 2], ReplayError> {
    let mut known = [frames[0].background()?, frames[1].background()?];
    Ok([0, 1].map(|side| {
        let (own, other) = (frames[side].picture.pixels(), frames[1 - side].picture.pixels());
        let other_background = known[1 - side];
        let is_unpainted = |&(index, _): &(usize, &Color)| {
            other_background
                .zip(other.get(index))
                .is_none_or(|(background, &color)| !background.looks_different(color))
        };
        let guess =
            || most_common(own.iter().enumerate().filter(is_unpainted).map(|(_, &color)| color));
        let background = known[side].or_else(guess).or(other_background).unwrap_or(Color::WHITE);
        *known[side].insert(background)
    }))
}

/// Returns the most common colour, or the lightest of those that are equally common.
fn most_common(colors: impl Iterator<Item = Color>) -> Option<Color> {
    /// The most colours that are counted. A picture with more is a photograph, whose later colours
    /// are no background.
    const MAX_COLORS: usize = 1 << 16;
    let mut counts = HashMap::new();
    let mut colors = colors.peekable();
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
