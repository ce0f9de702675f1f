//! A sink that lists its pixels, and an observer that lists its steps.

use std::collections::BTreeSet;

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Observer, Run, Sink, Step};

/// Lists the pixels sent within a window. Being observed makes an algorithm take its textbook loop.
pub(super) struct Recorder {
    window: PixelRect,
    pub log: Option<Log>,
    pub pixels: Vec<Pixel>,
}

impl Recorder {
    pub fn new(window: PixelRect, is_observed: bool) -> Self {
        Self { window, log: is_observed.then(Log::default), pixels: Vec::new() }
    }
}

/// The pixels in the order that they are sent.
pub(super) fn sent(draw: impl FnOnce(&mut Recorder)) -> Vec<Pixel> {
    record(Recorder::new(PixelRect::EVERYTHING, false), draw)
}

fn record<C: FromIterator<Pixel>>(mut recorder: Recorder, draw: impl FnOnce(&mut Recorder)) -> C {
    draw(&mut recorder);
    recorder.pixels.into_iter().collect()
}

pub(super) fn fast(window: PixelRect, draw: impl FnOnce(&mut Recorder)) -> BTreeSet<Pixel> {
    record(Recorder::new(window, false), draw)
}

pub(super) fn textbook(window: PixelRect, draw: impl FnOnce(&mut Recorder)) -> BTreeSet<Pixel> {
    record(Recorder::new(window, true), draw)
}

/// Returns whether each pixel touches the one before, and none only fills the corner of an L.
pub(super) fn is_hairline(pixels: &[Pixel]) -> bool {
    pixels.windows(2).all(|pair| pair[0].chebyshev_distance(pair[1]) == 1)
        && pixels.windows(3).all(|p| (p[0].x - p[2].x).abs() != 1 || (p[0].y - p[2].y).abs() != 1)
}

impl Sink for Recorder {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn is_cancelled(&self) -> bool {
        false
    }

    fn plot_visible(&mut self, x: i64, y: i64) {
        assert!(self.window.contains(Pixel::new(x, y)));
        self.span(y, x, x);
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        let row = (first.max(self.window.min.x)..=last).map(|x| Pixel::new(x, y));
        self.pixels.extend(row.take_while(|&pixel| self.window.contains(pixel)));
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.log.as_mut().map(|log| log as _)
    }
}

#[derive(Default)]
pub(super) struct Log {
    pub algorithms: Vec<&'static str>,
    pub columns: usize,
    pub steps: usize,
    /// The first few hundred rows, as some tests take millions of steps.
    pub rows: Vec<String>,
    pub chosen: Vec<Pixel>,
    pub plotted: BTreeSet<Pixel>,
    pub enough: Option<usize>,
}

impl Observer for Log {
    fn begin(&mut self, run: &Run<'_>) {
        self.algorithms.push(run.algorithm);
        self.columns = run.columns.len();
    }

    fn step(&mut self, step: &Step<'_>) {
        assert_eq!(step.cells.len(), self.columns);
        self.steps += 1;
        if self.steps <= 200 {
            self.rows.push(format!("{:?}", step.cells));
        }
        self.chosen.extend(step.chosen);
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        assert!(self.steps > 0);
        self.plotted.extend((first..=last).map(|x| Pixel::new(x, y)));
    }

    fn is_done(&self) -> bool {
        self.enough.is_some_and(|enough| self.steps >= enough)
    }
}
