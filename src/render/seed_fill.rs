//! Runs the `fill` statement on the canvas, through a bitmap of the *open* pixels, which are those
//! that it may still spread to.
//!
//! The bits are worked out from the colours a block at a time, when the fill first comes near. So a
//! small fill reads little of the canvas, and a large one reads each pixel once. A fill that runs
//! up and down would miss the cache at every short span, so those are painted last, row by row.

use super::fast;
use super::paint::{Blitter, runs_of, words_of, zeroed};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::Sink;
use crate::raster::fill::{self, Region};
use crate::render::shape::{FillMethod, SeedFill, Shape, Stopped};

/// The number of 64-pixel words that are classified at once.
const BLOCK_WORDS: usize = 16;
/// A span of this many pixels is painted at once. Shorter ones are deferred.
const LONG_SPAN: i64 = 256;

pub(super) fn draw(
    shape: &Shape,
    fill: &SeedFill,
    blitter: &mut Blitter<'_>,
) -> Result<(), Stopped> {
    let seed = shape.style.pixel_of(fill.seed);
    let window = blitter.band().window();
    // A boundary fill also stops at its own colour, unless that is a paint or is in `mode xor`.
    let [fill_color, _] = shape.solid_colors().unwrap_or_default();
    let rule = match fill.boundary {
        Some(boundary) => Rule::Boundary([boundary, fill_color.unwrap_or(boundary)]),
        None if window.contains(seed) => Rule::Flood(*blitter.band().pixel(seed.x, seed.y)),
        None => Rule::Flood(Color::TRANSPARENT),
    };
    let words_per_row =
        ((window.max.x - window.min.x) as usize / 64 + 1).next_multiple_of(BLOCK_WORDS);
    let rows = (window.max.y - window.min.y + 1) as usize;
    let count = words_per_row * rows;
    let (words, is_classified) = (zeroed(count)?, zeroed(count / BLOCK_WORDS)?);
    let tolerance = fill.tolerance;
    let mut region = CanvasRegion {
        blitter,
        window,
        rule,
        tolerance,
        rows,
        words_per_row,
        words,
        is_classified,
    };
    let filled = match fill.using {
        FillMethod::Span => fill::span::fill(seed, fill.connect, &mut region),
        FillMethod::Recursive => fast::fill::recursive(seed, fill.connect, &mut region),
    };
    region.paint_deferred();
    filled.map_err(|_| Stopped::OutOfMemory)
}

/// Which colours a fill spreads through: one colour for a flood fill, or all but two for a boundary
/// fill.
#[derive(Clone, Copy)]
enum Rule {
    Flood(Color),
    Boundary([Color; 2]),
}

/// The canvas, as the region that a seed-fill algorithm explores.
struct CanvasRegion<'a, 'b> {
    blitter: &'a mut Blitter<'b>,
    /// The whole canvas. A clip hides part of a fill, but does not stop it from spreading.
    window: PixelRect,
    rule: Rule,
    tolerance: u8,
    rows: usize,
    words_per_row: usize,
    /// The bitmap. Each block is followed by the one below it, so that the next row is close by in
    /// memory.
    words: Vec<Word>,
    /// Whether each block has been classified yet.
    is_classified: Vec<bool>,
}

/// The state of 64 pixels of a row.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Word {
    /// The pixels that the fill may still spread to.
    open: u64,
    /// The pixels that are filled, but not yet painted.
    unpainted: u64,
}

impl CanvasRegion<'_, '_> {
    #[inline]
    fn word(&mut self, y: i64, word: usize) -> &mut Word {
        let block = word / BLOCK_WORDS * self.rows + (y - self.window.min.y) as usize;
        if !self.is_classified[block] {
            self.classify(block);
        }
        &mut self.words[block * BLOCK_WORDS + word % BLOCK_WORDS]
    }

    /// The first pixel of a block.
    fn start_of(&self, block: usize) -> Pixel {
        let (row, word) = (block % self.rows, block / self.rows * BLOCK_WORDS);
        Pixel::new(self.window.min.x + 64 * word as i64, self.window.min.y + row as i64)
    }

    #[cold]
    fn classify(&mut self, block: usize) {
        let Pixel { x, y } = self.start_of(block);
        let last = self.window.max.x.min(x + 64 * BLOCK_WORDS as i64 - 1);
        let pixels = self.blitter.band().span(y, x, last);
        for (word, pixels) in self.words[block * BLOCK_WORDS..].iter_mut().zip(pixels.chunks(64)) {
            word.open = self.rule.open_bits(pixels, self.tolerance);
        }
        self.is_classified[block] = true;
    }

    fn paint_deferred(&mut self) {
        let (rows, blocks) = (self.rows, self.is_classified.len());
        let in_reading_order = (0..rows).flat_map(|row| (row..blocks).step_by(rows));
        for block in in_reading_order.filter(|&block| self.is_classified[block]) {
            let Pixel { x, y } = self.start_of(block);
            for (word, left) in
                self.words[block * BLOCK_WORDS..][..BLOCK_WORDS].iter().zip((x..).step_by(64))
            {
                for (first, last) in runs_of(word.unpainted) {
                    if first == last {
                        self.blitter.plot(Pixel::new(left + first, y));
                    } else {
                        self.blitter.span(y, left + first, left + last);
                    }
                }
            }
        }
    }
}

impl Rule {
    fn open_bits(self, pixels: &[Color], tolerance: u8) -> u64 {
        let matching = |color: Color| match tolerance {
            0 => bits_where(pixels, |pixel| pixel == color),
            tolerance => bits_where(pixels, |pixel| {
                let pairs = pixel.channels().into_iter().zip(color.channels());
                pairs.fold(0, |max, (a, b)| max.max(a.abs_diff(b))) <= tolerance
            }),
        };
        match self {
            Self::Flood(color) => matching(color),
            Self::Boundary([a, b]) => {
                !(matching(a) | matching(b)) & (u64::MAX >> (64 - pixels.len()))
            }
        }
    }
}

/// Tests up to 64 pixels, and returns a bit for each, with the first in the lowest bit.
#[inline]
fn bits_where(pixels: &[Color], test: impl Fn(Color) -> bool) -> u64 {
    // A byte for each pixel vectorises. The multiplication gathers eight of them into its top byte.
    let mut bytes = [0_u8; 64];
    bytes.iter_mut().zip(pixels).for_each(|(byte, &pixel)| *byte = u8::from(test(pixel)));
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight))
}

impl Region for CanvasRegion<'_, '_> {
    #[inline]
    fn is_open(&mut self, x: i64, y: i64) -> bool {
        self.next_open(y, x, x).is_some()
    }

    fn run_around(&mut self, x: i64, y: i64) -> (i64, i64) {
        let (left, column) = (self.window.min.x, (x - self.window.min.x) as usize);
        let (mut word, mut ignored) = (column / 64, u64::MAX << (column % 64));
        let first = loop {
            let closed = !(self.word(y, word).open | ignored);
            if closed != 0 || word == 0 {
                break 64 * word + 64 - closed.leading_zeros() as usize;
            }
            (word, ignored) = (word - 1, 0);
        };
        let (mut word, mut ignored) = (column / 64, !(u64::MAX << (column % 64)));
        let end = loop {
            let closed = !(self.word(y, word).open | ignored);
            if closed != 0 || word + 1 == self.words_per_row {
                break 64 * word + closed.trailing_zeros() as usize;
            }
            (word, ignored) = (word + 1, 0);
        };
        (left + first as i64, left + end as i64 - 1)
    }

    #[inline]
    fn next_open(&mut self, y: i64, first: i64, last: i64) -> Option<i64> {
        let PixelRect { min, max } = self.window;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if y < min.y || y > max.y || first > last {
            return None;
        }
        words_of(first - min.x, last - min.x).find_map(|(word, bits)| {
            let open = self.word(y, word).open & bits;
            (open != 0).then(|| min.x + 64 * word as i64 + i64::from(open.trailing_zeros()))
        })
    }

    #[inline]
    fn fill(&mut self, y: i64, first: i64, last: i64) {
        let paints_now = last - first >= LONG_SPAN || self.blitter.observer().is_some();
        for (word, bits) in words_of(first - self.window.min.x, last - self.window.min.x) {
            let word = self.word(y, word);
            word.open &= !bits;
            word.unpainted |= if paints_now { 0 } else { bits };
        }
        if paints_now {
            self.blitter.span(y, first, last);
        }
    }

    fn describe(&self) -> String {
        let name = Color::name_or_hex;
        let rule = match self.rule {
            Rule::Flood(color) => format!("flood, through {}", name(color)),
            Rule::Boundary([a, b]) if a == b => format!("boundary, up to {}", name(a)),
            Rule::Boundary([a, b]) => format!("boundary, up to {} or {}", name(a), name(b)),
        };
        if self.tolerance == 0 { rule } else { format!("{rule} ± {}", self.tolerance) }
    }

    fn sink(&mut self) -> &mut impl Sink {
        self.blitter
    }
}
