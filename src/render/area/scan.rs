//! Scan-converts an area, and sends it to a sink one row of pixels after another.

use super::grid::Grid;
use super::rows::Rows;
use super::{Bounds, MAX_SPANS, Region, Sampling};
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Cell, Coverage, CoveredSpan, Sink, StartingValue, answer, begin, given, step};

/// A window with more sample lines or columns is split, which bounds the memory and keeps positions
/// within 32 bits.
const MAX_LINES: i64 = 1 << 16;
const MAX_COLUMNS: i64 = 1 << 16;
/// Keeps coordinates far from overflow. No shape's visible part is near it.
const MAX_COORDINATE: i64 = 1 << 40;

/// A shape to scan-convert, given by a function that builds its region.
pub(crate) struct Area<'a> {
    /// The pixel that is the origin for `bounds` and `build`. It should move with the shape, so
    /// that translating by whole pixels changes no rounding.
    pub anchor: Pixel,
    pub bounds: Bounds,
    pub sampling: Sampling,
    /// Whether the stroke is painted as part of the fill, with no colour of its own.
    pub stroke_is_fill: bool,
    /// Adds the shape to a region. It is called again for each part of a large window.
    pub build: &'a dyn Fn(&mut Region<'_>),
}

impl Area<'_> {
    /// Sends each pixel once. An observer gets `setup`, then a step for each row that has pixels.
    pub fn scan(&self, setup: &[StartingValue<'_>], sink: &mut dyn Sink) {
        begin_rows(self.sampling, setup, sink);
        self.scan_window(self.window(sink), sink);
    }

    fn window(&self, sink: &dyn Sink) -> PixelRect {
        sink.window()
            .minus(self.anchor)
            .intersection(self.bounds.window().grown(1))
            .intersection(PixelRect::around_origin(MAX_COORDINATE))
    }

    fn scan_window(&self, window: PixelRect, sink: &mut dyn Sink) {
        if window.is_empty() || sink.is_cancelled() {
            return;
        }
        let size = window.max.minus(window.min);
        if size.y < MAX_LINES / self.sampling.lines_per_row() as i64 && size.x < MAX_COLUMNS {
            let is_cancelled = || sink.is_cancelled();
            let mut region = Region::new(Grid::new(window, self.sampling), &is_cancelled);
            (self.build)(&mut region);
            if !region.parts.stroke.overflowed {
                return self
                    .send(Rows::new(&mut region.parts, self.anchor, self.stroke_is_fill), sink);
            }
        }
        for half in window.halves() {
            self.scan_window(half, sink);
        }
    }

    fn send(&self, mut rows: Rows<'_>, sink: &mut dyn Sink) {
        // To allocate this for each shape would take a large part of a small one's time.
        thread_local!(static SPANS: std::cell::Cell<Vec<CoveredSpan>> = Default::default());
        let mut spans = SPANS.take();
        while !sink.is_cancelled() && rows.read(&mut spans, &|| sink.is_cancelled()) {
            send_rows(self.sampling, &spans, sink);
        }
        spans.clear();
        spans.shrink_to(8 * MAX_SPANS);
        SPANS.set(spans);
    }
}

/// Starts the table that `send_rows` fills.
pub(crate) fn begin_rows(sampling: Sampling, setup: &[StartingValue<'_>], sink: &mut dyn Sink) {
    let columns: &[_] = match sampling {
        Sampling::Centres => const { &[answer("y"), answer("outline"), answer("inside")] },
        Sampling::Lines(_) => {
            const { &[answer("y"), answer("spans"), answer("outline"), answer("inside")] }
        }
    };
    let lines = StartingValue::new(given("samples"), "", sampling.lines_per_row() as i64);
    begin!(sink, sampling.algorithm_name(), [setup, &[lines]].concat(), columns);
}

/// Sends the spans of whole rows, with a step for each row.
#[inline]
pub(crate) fn send_rows(sampling: Sampling, spans: &[CoveredSpan], sink: &mut dyn Sink) {
    if sink.observer().is_none() {
        return sink.cover_all(spans);
    }
    for row in CoveredSpan::uniform(spans).chunk_by(|a, b| a.y == b.y) {
        if sink.is_cancelled() {
            return;
        }
        report_row(sampling, row, sink);
        sink.cover_all(row);
    }
}

fn report_row(sampling: Sampling, row: &[CoveredSpan], sink: &mut dyn Sink) {
    let y = row[0].y;
    let spans = |keep: &dyn Fn(Coverage) -> bool| -> Vec<(i64, i64)> {
        row.iter()
            .filter(|span| keep(span.coverages[0]))
            .map(|span| (span.first, span.last))
            .collect()
    };
    let amounts = |pick: fn(Coverage) -> u8| -> Vec<f64> {
        if row.iter().all(|span| pick(span.coverages[0]) == 0) {
            return Vec::new();
        }
        row.iter().map(|span| (f64::from(pick(span.coverages[0])) / 2.55).round() / 100.0).collect()
    };
    let parts: [fn(Coverage) -> u8; 2] =
        [|coverage| coverage.outline, |coverage| coverage.interior];
    match sampling {
        Sampling::Centres => {
            let [outline, interior] = parts.map(|part| spans(&|coverage| part(coverage) > 0));
            step!(sink, [y, Cell::Spans(&outline), Cell::Spans(&interior)]);
        }
        Sampling::Lines(_) => {
            let (all, [outline, interior]) = (spans(&|_| true), parts.map(amounts));
            step!(sink, [y, Cell::Spans(&all), Cell::Reals(&outline), Cell::Reals(&interior)]);
        }
    }
}
