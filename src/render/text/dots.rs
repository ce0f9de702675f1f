//! Draws text in the bitmap font.

use super::layout::{Layout, stop_if};
use crate::base::geometry::{Pixel, Point, Snap};
use crate::raster::area::{Area, Region, Tracer};
use crate::raster::font::bitmap::{Face, Glyph};
use crate::raster::{Cell, Given, Observer, Run, Sink, Step};
use crate::render::area::steadied;

pub(super) fn draw(layout: &Layout<'_>, sink: &mut dyn Sink) {
    let (face, enlargement) = Face::fitting(layout.style.size);
    if let Some(observer) = sink.observer() {
        let setup = [("width", face.width), ("height", face.height), ("enlargement", enlargement)]
            .map(|(name, value)| Given::new(name, "", i64::from(value)));
        let columns = &["character", "row", "bits", "dots"];
        observer.begin(&Run { algorithm: "bitmap", setup: &setup, columns });
    }
    let upright = is_upright(layout);
    if upright || sink.observer().is_some() {
        layout.each_character(layout.view_of(sink.window()), |character, corner| {
            let glyph = face.glyph(character);
            for row in 0..face.height {
                if let Some(observer) = sink.observer() {
                    report_row(observer, character, face, &glyph, row);
                }
                if upright {
                    copy_row(layout, &glyph, row, corner, sink);
                }
            }
            stop_if(sink.halted())
        });
    }
    if !upright {
        let area = Area {
            anchor: layout.placement.anchor,
            bounds: layout.bounds(),
            sampling: layout.placement.sampling(1.0),
            footprint: false,
            build: &|region| add_dots(layout, face, region),
        };
        area.scan(&[], sink);
    }
}

/// Whether each dot is a block of whole pixels.
fn is_upright(layout: &Layout<'_>) -> bool {
    let keeps_rows = layout.down.x == 0.0 && layout.down.y.abs() == 1.0;
    layout.placement.snap.is_some() && layout.right == Point::new(1.0, 0.0) && keeps_rows
}

fn copy_row(layout: &Layout<'_>, glyph: &Glyph, row: u32, corner: Point, sink: &mut dyn Sink) {
    let Pixel { x, y } = Snap::Round.pixel(corner + (layout.right + layout.down) / 2.0);
    let (left, top) = (x + layout.placement.anchor.x, y + layout.placement.anchor.y);
    let (dot, down) = (layout.scale as i64, layout.down.y as i64);
    let first = top + down * dot * i64::from(row);
    let last = first + down * (dot - 1);
    let window = sink.window();
    for columns in glyph.runs(row) {
        let (start, end) = (i64::from(columns.start) * dot, i64::from(columns.end) * dot);
        for y in first.min(last).max(window.min.y)..=first.max(last).min(window.max.y) {
            if dot > 64 && sink.halted() {
                return;
            }
            sink.span(y, left + start, left + end - 1);
        }
    }
}

/// Adds each run of dots as a parallelogram. They meet exactly, so turning leaves no holes.
fn add_dots(layout: &Layout<'_>, face: &Face, region: &mut Region<'_>) {
    let may_vanish = region.is_aliased() && dots_may_miss_every_centre(layout);
    layout.each_character(region.view(), |character, corner| {
        let glyph = face.glyph(character);
        for row in 0..face.height {
            let at = |column: f64, below| layout.offset(corner, column, f64::from(row) + below);
            for columns in glyph.runs(row) {
                let (start, end) = (columns.start.into(), columns.end.into());
                region.add_convex([at(start, 0.0), at(end, 0.0), at(end, 1.0), at(start, 1.0)]);
                for column in columns.filter(|_| may_vanish) {
                    let centre = steadied(at(f64::from(column) + 0.5, 0.5));
                    region.add_ring(Snap::Round.pixel(centre).into(), 0.0, 0.5);
                }
            }
        }
        stop_if(region.is_stopped())
    });
}

/// A dot that holds a circle √2 across always holds a pixel centre, as does an upright unit
/// square. A smaller one gets the pixel nearest to its middle as well.
fn dots_may_miss_every_centre(layout: &Layout<'_>) -> bool {
    let (right, down) = (layout.right * layout.scale, layout.down * layout.scale);
    let needed = if layout.style.transform.keeps_axes() { 1.0 } else { std::f64::consts::SQRT_2 };
    right.cross(down).abs() < needed * right.length().max(down.length()).max(1.0)
}

fn report_row(observer: &mut dyn Observer, character: char, face: &Face, glyph: &Glyph, row: u32) {
    let spelt = |on, off| -> String {
        (0..face.width).map(|column| if glyph.has_dot(column, row) { on } else { off }).collect()
    };
    let (character, bits, dots) = (character.to_string(), spelt('1', '0'), spelt('#', '.'));
    let cells =
        [Cell::Text(&character), i64::from(row).into(), Cell::Text(&bits), Cell::Text(&dots)];
    observer.step(&Step { cells: &cells, chosen: None, rejected: None });
}
