//! Flood fill and boundary fill. They differ only in which pixels count as open: those of the
//! seed's colour, or all but those of the boundary's and the fill's colour.

pub(crate) mod recursive;
pub(crate) mod span;

use super::{Field, Sink, argument, begin, given};
use crate::base::geometry::Pixel;

/// The pixels that a fill may still spread to. Those off the canvas are never open.
pub(crate) trait Region {
    fn is_open(&mut self, x: i64, y: i64) -> bool;

    /// Returns the first and last x of the run of open pixels that holds this open one.
    fn run_around(&mut self, x: i64, y: i64) -> (i64, i64);

    /// Returns the first open pixel of row `y` from `first` to `last`.
    fn next_open(&mut self, y: i64, first: i64, last: i64) -> Option<i64>;

    /// Sends open pixels to the sink. They are then no longer open, so every fill ends.
    fn fill(&mut self, y: i64, first: i64, last: i64);

    /// Says in words which pixels are open, for a trace.
    fn describe(&self) -> String;

    fn sink(&mut self) -> &mut impl Sink;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Connectivity {
    #[default]
    Four,
    Eight,
}

const NEIGHBOURS: [(i64, i64); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

impl Connectivity {
    /// Returns the offsets in x and y from a pixel to each of its neighbours.
    pub fn neighbours(self) -> &'static [(i64, i64)] {
        match self {
            Self::Four => &NEIGHBOURS[..4],
            Self::Eight => &NEIGHBOURS,
        }
    }
}

fn report_start(
    algorithm: &'static str,
    seed: Pixel,
    connect: Connectivity,
    columns: &'static [Field],
    region: &mut impl Region,
) {
    if region.sink().observer().is_some() {
        let kind = region.describe();
        begin!(
            region.sink(),
            algorithm,
            [
                (argument("seed"), "", seed),
                (given("connect"), "", connect.neighbours().len() as i64),
                (given("kind"), "", &kind)
            ],
            columns
        );
    }
}
