//! Holds each fast path to its textbook loop, and each algorithm to the geometry it stands for.

mod curves;
mod fractals;
mod lines;
mod ovals;
mod polygons;

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Coverage, Observer, Run, Sink, Step, line};
use crate::base::geometry::{Pixel, PixelRect, Snap};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1965);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn any_pixel(reach: i64) -> impl Strategy<Value = Pixel> + Clone {
    (-reach..=reach, -reach..=reach).prop_map(|(x, y)| Pixel::new(x, y))
}

pub(crate) fn any_snap() -> impl Strategy<Value = Snap> {
    prop_oneof![Just(Snap::Round), Just(Snap::Floor)]
}

fn any_window(reach: i64) -> impl Strategy<Value = PixelRect> {
    (any_pixel(reach), any_pixel(reach)).prop_map(|(a, b)| PixelRect::between(a, b))
}

/// Lists the pixels sent within a window. Being observed makes an algorithm take its textbook loop.
struct Recorder {
    window: PixelRect,
    is_observed: bool,
    pixels: Vec<Pixel>,
}

fn sent(window: PixelRect, is_observed: bool, draw: impl FnOnce(&mut dyn Sink)) -> Vec<Pixel> {
    let mut recorder = Recorder { window, is_observed, pixels: Vec::new() };
    draw(&mut recorder);
    recorder.pixels
}

fn fast(window: PixelRect, draw: impl FnOnce(&mut dyn Sink)) -> BTreeSet<Pixel> {
    sent(window, false, draw).into_iter().collect()
}

fn textbook(window: PixelRect, draw: impl FnOnce(&mut dyn Sink)) -> BTreeSet<Pixel> {
    sent(window, true, draw).into_iter().collect()
}

/// Each pixel touches the one before, and none only fills the corner of an L.
fn is_thin_chain(pixels: &[Pixel]) -> bool {
    pixels.windows(2).all(|pair| line::length(pair[0], pair[1]) == 1)
        && pixels.windows(3).all(|p| (p[0].x - p[2].x).abs() != 1 || (p[0].y - p[2].y).abs() != 1)
}

impl Sink for Recorder {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn halted(&self) -> bool {
        false
    }

    fn pixel(&mut self, x: i64, y: i64) {
        self.span(y, x, x);
    }

    fn visible_pixel(&mut self, x: i64, y: i64) {
        assert!(self.window.contains(Pixel::new(x, y)));
        self.pixel(x, y);
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        let row = (first.max(self.window.min.x)..=last).map(|x| Pixel::new(x, y));
        self.pixels.extend(row.take_while(|&pixel| self.window.contains(pixel)));
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        self.span(y, first, last);
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        if self.is_observed { Some(self) } else { None }
    }
}

impl Observer for Recorder {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, _: &Step<'_>) {}
}
