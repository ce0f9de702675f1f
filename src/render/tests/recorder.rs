//! A sink that lists its pixels.

use std::collections::BTreeSet;

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Observer, Run, Sink, Step};

/// Lists the pixels sent within a window. Being observed makes an algorithm take its textbook loop.
pub(super) struct Recorder {
    window: PixelRect,
    is_observed: bool,
    pub pixels: Vec<Pixel>,
    pub rows: Vec<String>,
}

impl Recorder {
    pub fn new(window: PixelRect, is_observed: bool) -> Self {
        Self { window, is_observed, pixels: Vec::new(), rows: Vec::new() }
    }
}

pub(super) fn sent(
    window: PixelRect,
    is_observed: bool,
    draw: impl FnOnce(&mut Recorder),
) -> Vec<Pixel> {
    let mut recorder = Recorder::new(window, is_observed);
    draw(&mut recorder);
    recorder.pixels
}

pub(super) fn fast(window: PixelRect, draw: impl FnOnce(&mut Recorder)) -> BTreeSet<Pixel> {
    sent(window, false, draw).into_iter().collect()
}

pub(super) fn textbook(window: PixelRect, draw: impl FnOnce(&mut Recorder)) -> BTreeSet<Pixel> {
    sent(window, true, draw).into_iter().collect()
}

/// Each pixel touches the one before, and none only fills the corner of an L.
pub(super) fn is_hairline(pixels: &[Pixel]) -> bool {
    pixels.windows(2).all(|pair| pair[0].steps_to(pair[1]) == 1)
        && pixels.windows(3).all(|p| (p[0].x - p[2].x).abs() != 1 || (p[0].y - p[2].y).abs() != 1)
}

impl Sink for Recorder {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn halted(&self) -> bool {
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
        if self.is_observed { Some(self) } else { None }
    }
}

impl Observer for Recorder {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, step: &Step<'_>) {
        // The first few hundred are enough to compare, and some tests take millions.
        if self.rows.len() < 200 {
            self.rows.push(format!("{:?}", step.cells));
        }
    }
}
