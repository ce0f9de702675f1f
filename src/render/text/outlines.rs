//! Draws text in an outline font. Each glyph is filled as a path, and their coverages are added.

use super::glyph_cache::{GlyphScaler, PlacedGlyph, SUBPIXEL_POSITIONS};
use super::layout::TextLayout;
use super::mask::{CoverageMask, MaskSink};
use crate::base::geometry::{Bounds, PixelRect, Point, Snap};
use crate::raster::{Sink, answer, argument, begin, step};
use crate::render::area::{MAX_SPANS, Path, Sampling, begin_rows, send_rows};
use crate::render::contour::Piece;
use crate::render::stroke::quantize;
use crate::render::typeface::Typeface;

/// A large text is added up in bands of about this many pixels.
const MAX_PIXELS: i64 = 1 << 20;

pub(super) fn draw(face: &Typeface, layout: &TextLayout<'_>, sink: &mut dyn Sink) {
    let scaler = GlyphScaler::new(face, layout);
    let anchor = layout.placement.anchor;
    let grid = SubpixelGrid::new(layout, scaler.sampling);
    let mut glyphs = Vec::with_capacity(16);
    let view = layout.view_of(sink.cull_rect());
    let is_exact = layout.style.is_exact;
    let place = |start| if is_exact { quantize(start) } else { grid.nearest(start) };
    for_each_glyph(face, &scaler, layout, view, place, |it| glyphs.push(it));
    report(face, layout, &glyphs, sink);
    let bounds = Bounds::around(glyphs.iter().flat_map(|it| [it.bounds.min, it.bounds.max]));
    let window = sink.window().minus(anchor).intersection(bounds.window());
    if glyphs.is_empty() || window.is_empty() {
        return;
    }
    begin_rows(scaler.sampling, &[], sink);
    let (min, max) = (window.min.plus(anchor), window.max.plus(anchor));
    let rows = (MAX_PIXELS / (max.x - min.x + 1)).max(1);
    let mut spans = Vec::new();
    for first in (min.y..=max.y).step_by(rows as usize) {
        let mut band = PixelRect { min, max };
        (band.min.y, band.max.y) = (first, max.y.min(first + rows - 1));
        let mut sum = CoverageMask::new(band);
        let view = layout.view_of(band);
        let seen = glyphs.iter().filter(|it| it.bounds.intersects(view));
        let is_cancelled = &|| sink.is_cancelled();
        if is_exact {
            // A glyph can start anywhere, so there is nothing to cache.
            let sum = &mut MaskSink { mask: &mut sum, is_cancelled };
            seen.for_each(|it| scaler.scan(it.glyph, it.start, anchor, sum));
        } else {
            scaler.add_all(seen, anchor, &mut sum, is_cancelled);
        }
        if sink.is_cancelled() || sum.try_paint(sink) {
            continue;
        }
        spans.reserve(2 * MAX_SPANS);
        for y in band.min.y..=band.max.y {
            if sink.is_cancelled() {
                return;
            }
            sum.read_row(y, &mut spans);
            if spans.len() >= MAX_SPANS || y == band.max.y {
                send_rows(scaler.sampling, &spans, sink);
                spans.clear();
            }
        }
    }
}

pub(super) fn build_path(face: &Typeface, layout: &TextLayout<'_>, path: &mut Path<'_>) {
    let scaler = GlyphScaler::new(face, layout);
    let view = path.flattening.view;
    for_each_glyph(
        face,
        &scaler,
        layout,
        view,
        |it| it,
        |it| scaler.build_path(it.glyph, it.start, path),
    );
}

pub(super) fn bounds(face: &Typeface, layout: &TextLayout<'_>) -> Bounds {
    // One box for all the glyphs, swept over all their origins, is quicker than a box for each.
    let (mut glyphs, mut starts) = (Bounds::around([]), Bounds::around([]));
    layout.for_each_character(Bounds::of_window(PixelRect::EVERYTHING), &mut |character, start| {
        if let Ok(glyph) = face.glyph(character)
            && !glyph.contours.is_empty()
        {
            (glyphs, starts) = (glyphs.union(glyph.bounds), starts.union(Bounds::around([start])));
        }
        true
    });
    if starts.min.x > starts.max.x {
        return starts;
    }
    let Bounds { min, max } = GlyphScaler::new(face, layout).bounds_of(glyphs);
    Bounds { min: starts.min + min, max: starts.max + max }
}

/// Visits the glyphs that may be seen in a view.
fn for_each_glyph<'a>(
    face: &'a Typeface,
    scaler: &GlyphScaler,
    layout: &TextLayout<'_>,
    view: Bounds,
    place: impl Fn(Point) -> Point,
    mut visit: impl FnMut(PlacedGlyph<'a>),
) {
    layout.for_each_character(view, &mut |character, start| {
        if let Ok(glyph) = face.glyph(character)
            && !glyph.contours.is_empty()
        {
            let start = place(start);
            let bounds = scaler.bounds_of(glyph.bounds).moved(start);
            if bounds.intersects(view) {
                visit(PlacedGlyph { character, glyph, start, bounds });
            }
        }
        true
    });
}

/// The subpixel positions at which a glyph can start.
struct SubpixelGrid {
    /// For x and for y: the number of positions in a pixel, and the offset of one of them.
    axes: [(f64, f64); 2],
    y_sign: f64,
}

impl SubpixelGrid {
    fn new(layout: &TextLayout<'_>, sampling: Sampling) -> Self {
        let free = (if sampling == Sampling::Centres { 1.0 } else { SUBPIXEL_POSITIONS }, 0.0);
        // A baseline between two rows of pixels, or two columns, keeps the bottoms of letters sharp.
        let axis = |advance: f64| if advance == 0.0 { (1.0, 0.5) } else { free };
        Self { axes: [axis(layout.right.x), axis(layout.right.y)], y_sign: layout.y_sign as f64 }
    }

    /// Returns the nearest position. A tie goes to the right, and down the screen.
    #[inline]
    fn nearest(&self, start: Point) -> Point {
        let nearest = |value: f64, (count, offset): (f64, f64)| {
            Snap::Round.coordinate((value - offset) * count) as f64 / count + offset
        };
        let start = quantize(start);
        let [x, y] = self.axes;
        Point::new(nearest(start.x, x), nearest(start.y * self.y_sign, y) * self.y_sign)
    }
}

fn report(
    face: &Typeface,
    layout: &TextLayout<'_>,
    glyphs: &[PlacedGlyph<'_>],
    sink: &mut dyn Sink,
) {
    begin!(
        sink,
        layout.style.font.name(),
        [
            (argument("size"), "", layout.style.size),
            (answer("line_units"), "", face.line_height),
            (answer("unit"), "size / line_units", layout.scale)
        ],
        [
            answer("character").verbatim(),
            answer("origin"),
            answer("contours"),
            answer("lines"),
            answer("curves")
        ],
    );
    for PlacedGlyph { character, glyph, start, .. } in glyphs {
        if sink.observer().is_none() || sink.is_cancelled() {
            break;
        }
        let pieces = || glyph.contours.iter().flat_map(|contour| &contour.pieces);
        let lines = pieces().filter(|piece| matches!(piece, Piece::Line(_))).count() as i64;
        let (contours, curves) = (glyph.contours.len() as i64, pieces().count() as i64 - lines);
        let origin = *start + layout.placement.anchor.into();
        step!(sink, [&character.to_string(), origin, contours, lines, curves]);
    }
}
