//! Keeps colour quantisation stable from one GIF frame to the next.
//!
//! Each frame has a palette of its own. If each chose freely, a backdrop would come back in slightly
//! other colours where a shape has passed over it, as a trail.

use std::collections::{HashMap, HashSet};
use std::io;

use super::indexed::Indexed;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::export::palette::by_frequency;
use crate::export::squared_distance;

/// A mean squared error that is hard to see: 8 in each channel.
const MAX_MEAN_ERROR: u64 = 3 * 8 * 8;
/// A new colour with this many pixels is taken to belong to a shape, and is kept exact.
const MIN_SHAPE_PIXELS: usize = 16;
const MAX_EVICTED: usize = 16;

/// Maps each drawn colour to the one that is shown, since the last frame that was quantised from
/// scratch.
pub(super) struct ColorMap {
    shown_as: HashMap<Color, Color>,
    /// The opaque colours of that frame's palette.
    palette: Vec<Color>,
    /// The largest quantisation error in that frame.
    tolerance: u32,
    /// Whether every colour maps to itself.
    pub is_exact: bool,
}

impl ColorMap {
    pub fn of(frame: &Picture, indexed: &Indexed) -> Self {
        let palette = indexed.colors.iter().copied().filter(|color| color.is_opaque()).collect();
        let tolerance =
            runs(frame, indexed).map(|(drawn, shown)| squared_distance(drawn, shown)).max();
        let shown_as = runs(frame, indexed).collect();
        let tolerance = tolerance.unwrap_or(0);
        Self { shown_as, palette, tolerance, is_exact: indexed.is_exact }
    }

    /// Quantises the changed pixels so that each colour is shown as it was before, as far as one
    /// palette allows. Returns `None` if the error in the new colours is too large.
    pub fn index(&mut self, changes: &Picture) -> io::Result<Option<Indexed>> {
        let mut frequencies = by_frequency(changes.pixels());
        frequencies.retain(|(color, _)| color.is_opaque());
        let (common, rare) =
            frequencies.split_at(frequencies.partition_point(|it| it.1 >= MIN_SHAPE_PIXELS));
        self.map_uncovered(rare);
        let mut mapped = changes.try_clone()?;
        let mut kept = HashSet::new();
        for run in mapped.pixels_mut().chunk_by_mut(Color::eq).filter(|run| run[0].is_opaque()) {
            if let Some(&shown) = self.shown_as.get(&run[0]) {
                kept.insert(shown);
                run.fill(shown);
            }
        }
        // In a full palette, the rarest mapped colours are evicted for new shapes.
        let shapes = common.iter().filter(|(color, _)| !self.shown_as.contains_key(color)).count();
        let by_use = by_frequency(mapped.pixels()).into_iter().map(|(color, _)| color);
        let max_kept = 255 - shapes.min(MAX_EVICTED);
        let kept: Vec<_> = by_use.filter(|color| kept.contains(color)).take(max_kept).collect();
        let indexed = Indexed::with_exact_colors(&kept, &mapped)?;
        let (mut count, mut error) = (0, 0);
        for (drawn, shown) in runs(changes, &indexed) {
            self.shown_as.insert(drawn, shown);
            (count, error) = (count + 1, error + u64::from(squared_distance(drawn, shown)));
        }
        self.is_exact &= error == 0;
        let allowed = MAX_MEAN_ERROR + u64::from(self.tolerance);
        // The mean would hide a small shape in quite the wrong colour.
        let is_accurate = |&(color, _): &(Color, usize)| {
            u64::from(squared_distance(color, self.shown_as[&color])) <= allowed
        };
        Ok((error <= count * allowed && common.iter().all(is_accurate)).then_some(indexed))
    }

    /// Maps newly uncovered background colours to the nearest in the palette, like their
    /// neighbours.
    fn map_uncovered(&mut self, rare: &[(Color, usize)]) {
        if self.tolerance == 0 {
            return;
        }
        for &(color, _) in rare {
            if !self.shown_as.contains_key(&color) {
                let nearest =
                    self.palette.iter().min_by_key(|&&other| squared_distance(color, other));
                let nearest =
                    nearest.filter(|&&other| squared_distance(color, other) <= self.tolerance);
                self.shown_as.extend(nearest.map(|&nearest| (color, nearest)));
            }
        }
    }
}

/// The colour that was drawn and the one that is shown, for each run of opaque pixels.
fn runs(picture: &Picture, indexed: &Indexed) -> impl Iterator<Item = (Color, Color)> {
    let mut start = 0;
    picture.pixels().chunk_by(Color::eq).filter_map(move |run| {
        let shown = indexed.colors[usize::from(indexed.indices[start])];
        start += run.len();
        run[0].is_opaque().then_some((run[0], shown))
    })
}
