//! The colours that a viewer shows for those that were drawn.
//!
//! Each frame has a palette of its own. If each chose freely, a backdrop would come back in slightly
//! other colours where a shape has passed over it, as a trail.

use std::collections::{HashMap, HashSet};
use std::io;

use super::indexed::Indexed;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::export::distance;
use crate::export::palette::by_frequency;

/// A mean squared error that is hard to see: 8 in each channel.
const SLIGHT: u64 = 3 * 8 * 8;
/// A new colour with this many pixels belongs to a shape, and deserves to be exact.
const COMMON: usize = 16;
const MAX_EVICTED: usize = 16;

/// Those in use since the last frame that chose its colours freely.
pub(super) struct StandIns {
    shown_as: HashMap<Color, Color>,
    /// The opaque colours of that frame, and how far the worst served colour was from its own.
    palette: Vec<Color>,
    tolerance: u32,
    /// Whether every colour stands for itself.
    pub are_exact: bool,
}

impl StandIns {
    pub fn of(whole: &Picture, indexed: &Indexed) -> Self {
        let palette = indexed.colors.iter().copied().filter(|color| color.is_opaque()).collect();
        let tolerance = runs(whole, indexed).map(|(drawn, shown)| distance(drawn, shown)).max();
        let (shown_as, tolerance) = (runs(whole, indexed).collect(), tolerance.unwrap_or(0));
        Self { shown_as, palette, tolerance, are_exact: indexed.is_exact }
    }

    /// Indexes the changed pixels so that each colour looks as it did before, as far as one palette
    /// allows. `None` if that serves the new colours badly.
    pub fn index(&mut self, changes: &Picture) -> io::Result<Option<Indexed>> {
        let mut frequencies = by_frequency(changes.pixels());
        frequencies.retain(|(color, _)| color.is_opaque());
        let (common, rare) = frequencies.split_at(frequencies.partition_point(|it| it.1 >= COMMON));
        self.serve_uncovered(rare);
        let (mut steady, mut kept) = (changes.try_clone()?, HashSet::new());
        for run in steady.pixels_mut().chunk_by_mut(Color::eq).filter(|run| run[0].is_opaque()) {
            if let Some(&shown) = self.shown_as.get(&run[0]) {
                kept.insert(shown);
                run.fill(shown);
            }
        }
        // In a full palette, the rarest stand-ins make room for new shapes.
        let shapes = common.iter().filter(|(color, _)| !self.shown_as.contains_key(color)).count();
        let by_use = by_frequency(steady.pixels()).into_iter().map(|(color, _)| color);
        let room = 255 - shapes.min(MAX_EVICTED);
        let kept: Vec<_> = by_use.filter(|color| kept.contains(color)).take(room).collect();
        let indexed = Indexed::keeping(&kept, &steady)?;
        let (mut count, mut error) = (0, 0);
        for (drawn, shown) in runs(changes, &indexed) {
            self.shown_as.insert(drawn, shown);
            (count, error) = (count + 1, error + u64::from(distance(drawn, shown)));
        }
        self.are_exact &= error == 0;
        let allowed = SLIGHT + u64::from(self.tolerance);
        // The mean would hide a small shape in quite the wrong colour.
        let is_served = |&(color, _): &(Color, usize)| {
            u64::from(distance(color, self.shown_as[&color])) <= allowed
        };
        Ok((error <= count * allowed && common.iter().all(is_served)).then_some(indexed))
    }

    /// A backdrop's colours that were hidden in that frame are served like their neighbours.
    fn serve_uncovered(&mut self, rare: &[(Color, usize)]) {
        if self.tolerance == 0 {
            return;
        }
        for &(color, _) in rare {
            if !self.shown_as.contains_key(&color) {
                let nearest = self.palette.iter().min_by_key(|&&other| distance(color, other));
                let near = nearest.filter(|&&other| distance(color, other) <= self.tolerance);
                self.shown_as.extend(near.map(|&near| (color, near)));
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
