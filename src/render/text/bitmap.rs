//! Draws text in the bitmap font.

use super::font::bitmap::{Face, Glyph};
use super::layout::TextLayout;
use crate::base::geometry::{Pixel, Point, Snap};
use crate::raster::{Sink, answer, argument, begin, step};
use crate::render::area::{Area, PathSink, Region};
use crate::render::stroke::{quantize, sampling};

pub(super) fn draw(layout: &TextLayout<'_>, sink: &mut dyn Sink) {
    let (face, enlargement) = Face::fitting(layout.style.size);
    let [width, height, enlargement] = [face.width, face.height, enlargement].map(i64::from);
    begin!(
        sink,
        "bitmap",
        [
            (argument("width"), "", width),
            (answer("height"), "", height),
            (answer("enlargement"), "", enlargement)
        ],
        [answer("character").verbatim(), answer("row"), answer("bits"), answer("dots")],
    );
    // Anti-aliased dots on whole pixels can be copied, unless a trace must show their coverage.
    let axis_aligned =
        is_axis_aligned(layout) && (layout.placement.snap.is_some() || sink.observer().is_none());
    if axis_aligned || sink.observer().is_some() {
        layout.for_each_character(layout.view_of(sink.window()), &mut |character, corner| {
            let glyph = face.glyph(character);
            for row in 0..face.height {
                report_row(character, face, &glyph, row, sink);
                if axis_aligned {
                    copy_row(layout, &glyph, row, corner, sink);
                }
            }
            !sink.is_cancelled()
        });
    }
    if !axis_aligned {
        let area = Area {
            anchor: layout.placement.anchor,
            bounds: layout.bounds(),
            sampling: sampling(layout.style, 1.0),
            stroke_is_fill: false,
            build: &|region| add_dots(layout, face, region),
        };
        area.scan(&[], sink);
    }
}

/// Returns whether each dot of the font is a block of whole pixels.
fn is_axis_aligned(layout: &TextLayout<'_>) -> bool {
    let keeps_rows = layout.down.x == 0.0 && layout.down.y.abs() == 1.0;
    let Point { x, y } = layout.start_of(0) + (layout.right + layout.down) / 2.0;
    let is_on_pixels = layout.placement.snap.is_some() || (x.fract(), y.fract()) == (0.0, 0.0);
    is_on_pixels && layout.right == Point::new(1.0, 0.0) && keeps_rows
}

fn copy_row(layout: &TextLayout<'_>, glyph: &Glyph, row: u32, corner: Point, sink: &mut dyn Sink) {
    let Pixel { x, y } = Snap::Round.pixel(corner + (layout.right + layout.down) / 2.0);
    let (left, top) = (x + layout.placement.anchor.x, y + layout.placement.anchor.y);
    let dot = layout.scale as i64;
    let down = layout.down.y as i64;
    let first = top + down * dot * i64::from(row);
    let last = first + down * (dot - 1);
    let window = sink.window();
    for (first_dot, last_dot) in glyph.runs(row) {
        let (start, end) = (first_dot * dot, (last_dot + 1) * dot);
        for y in first.min(last).max(window.min.y)..=first.max(last).min(window.max.y) {
            if dot > 64 && sink.is_cancelled() {
                return;
            }
            sink.span(y, left + start, left + end - 1);
        }
    }
}

/// Adds each run of dots as a parallelogram. They meet exactly, so turning leaves no holes.
fn add_dots(layout: &TextLayout<'_>, face: &Face, region: &mut Region<'_>) {
    let may_vanish = region.is_aliased() && dots_may_miss_every_centre(layout);
    layout.for_each_character(region.view(), &mut |character, corner| {
        let glyph = face.glyph(character);
        for row in 0..face.height {
            let at = |column: f64, below| layout.offset(corner, column, f64::from(row) + below);
            for (first, last) in glyph.runs(row) {
                let (start, end) = (first as f64, (last + 1) as f64);
                region.add_convex([at(start, 0.0), at(end, 0.0), at(end, 1.0), at(start, 1.0)]);
                for column in (first..=last).filter(|_| may_vanish) {
                    let centre = quantize(at(column as f64 + 0.5, 0.5));
                    region.add_ring(Snap::Round.pixel(centre).into(), 0.0, 0.5);
                }
            }
        }
        !region.is_stopped()
    });
}

/// Returns whether a dot can fall between pixel centres, and so needs the pixel nearest to its
/// middle added. It cannot if it contains a circle √2 across, or an axis-aligned unit square.
fn dots_may_miss_every_centre(layout: &TextLayout<'_>) -> bool {
    let (right, down) = (layout.right * layout.scale, layout.down * layout.scale);
    let needed = if layout.style.transform.preserves_axis_alignment() {
        1.0
    } else {
        std::f64::consts::SQRT_2
    };
    right.cross(down).abs() < needed * right.length().max(down.length()).max(1.0)
}

fn report_row(character: char, face: &Face, glyph: &Glyph, row: u32, sink: &mut dyn Sink) {
    let spelt = |on, off| -> String {
        (0..face.width).map(|column| if glyph.has_dot(column, row) { on } else { off }).collect()
    };
    step!(sink, [&character.to_string(), i64::from(row), &spelt('1', '0'), &spelt('#', '.')]);
}
