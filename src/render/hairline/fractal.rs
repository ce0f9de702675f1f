//! Draws one-pixel fractals, leaving out the pieces that are hidden or smaller than a pixel.

use super::pen::HairlinePen;
use super::sinks::Unobserved;
use crate::base::geometry::{Bounds, Pixel, PixelRect, Point};
use crate::raster::columns::K;
use crate::raster::fractal::{self, Segment};
use crate::raster::{Cell, Field, Sink, answer, argument, begin, given, step};
use crate::render::fast::triangle;
use crate::render::shape::{FractalCurve, FractalKind, LineMethod, Style};

const KOCH_SEGMENTS: &str = "4^depth";

const CURVE_COLUMNS: &[Field] = &[
    K,
    answer("from").rule(
        "The first segment starts at the first end, and each other where the one before ended.",
    ),
    answer("to").rule_by(|row| {
        let pieces = if row.text("segments.formula") == KOCH_SEGMENTS {
            "four of ⅓ its length, turned from it by 0°, −60°, 60° and 0°"
        } else {
            "two of 1/√2 its length, turned from it by 45° and −45°"
        };
        format!(
            "Go on from {{from}}. At each depth, a segment becomes {pieces}. A positive turn is \
             from +x towards +y."
        )
    }),
    answer("x").rule("Round the x of {to} to a whole number."),
    answer("y").rule("Round the y of {to} to a whole number."),
];

const GASKET_COLUMNS: &[Field] = &[
    K,
    answer("corners").rule(
        "A triangle a, b, c becomes a, ab, ca, then ab, b, bc, and then ca, bc, c, where ab is the \
         midpoint of a and b.",
    ),
    answer("x").rule("Round the x of the first corner, {corners.x}, to a whole number."),
    answer("y").rule("Round the y of the first corner, {corners.y}, to a whole number."),
];

pub(crate) fn fractal_curve(curve: &FractalCurve, style: &Style, sink: &mut dyn Sink) {
    let FractalCurve { kind, from, to, depth, using } = *curve;
    let method = using.unwrap_or_default();
    let formula = match kind {
        FractalKind::Koch => KOCH_SEGMENTS,
        FractalKind::C => "2^depth",
    };
    begin!(
        sink,
        kind.name(),
        [
            (argument("depth"), "", i64::from(depth)),
            (answer("segments"), formula, kind.segments(depth)),
            (given("lines"), "", method.name())
        ],
        CURVE_COLUMNS,
    );
    let mut pen = HairlinePen::new(style, method);
    let observed = sink.observer().is_some();
    let window = sink.window();
    let mut k = 0;
    // Deep down, most segments start and end on the pixel that was drawn last.
    let mut latest = None;
    let mut line = |pen: &mut HairlinePen, from: Pixel, to: Pixel, sink: &mut dyn Sink| {
        if latest.replace(to) != Some(from) || from != to || observed {
            pen.line(from, to, &mut Unobserved::new(sink));
        }
    };
    kind.generate(Segment { from, to, depth }, &mut |segment| {
        if sink.is_cancelled() {
            return false;
        }
        if segment.depth == 0 {
            let [from, to] = [segment.from, segment.to].map(|end| style.transform.apply(end));
            let [first, last] = [from, to].map(|end| style.snap.biased_pixel(end));
            step!(sink, [k, from, to, last.x, last.y], last);
            line(&mut pen, first, last, sink);
            k += 1;
        }
        if observed || segment.depth == 0 {
            return true;
        }
        let bounds = bounds(kind.hull(segment), style);
        if bounds.min == bounds.max {
            line(&mut pen, bounds.min, bounds.min, sink);
            return false;
        }
        // Dashes have to count the pixels of hidden pieces, unless no piece shows at all.
        bounds.intersects(window) || (pen.dashes.is_some() && segment.depth < depth)
    });
}

pub(crate) fn gasket(corners: [Point; 3], depth: u32, style: &Style, sink: &mut dyn Sink) {
    let levels = i64::from(depth);
    let count = 3_i64.pow(depth);
    begin!(
        sink,
        "gasket",
        [(argument("depth"), "", levels), (answer("triangles"), "3^depth", count)],
        GASKET_COLUMNS
    );
    let mut pen = HairlinePen::new(style, LineMethod::default());
    let observed = sink.observer().is_some();
    let window = sink.window();
    let mut k = 0;
    fractal::gasket(corners, depth, &mut |corners, depth| {
        if sink.is_cancelled() {
            return false;
        }
        pen.position = 0;
        if !observed {
            let bounds = bounds(corners, style);
            if !bounds.intersects(window) {
                return false;
            } else if bounds.min == bounds.max {
                pen.line(bounds.min, bounds.min, &mut Unobserved::new(sink));
                return false;
            }
        }
        if depth == 0 {
            let corners = corners.map(|corner| style.transform.apply(corner));
            let pixels = corners.map(|corner| style.snap.biased_pixel(corner));
            step!(sink, [k, Cell::Points(&corners), pixels[0].x, pixels[0].y], pixels[0]);
            pen.closed_path(&pixels, &mut Unobserved::new(sink));
            triangle::fill(pixels, &mut Unobserved::new(sink));
            k += 1;
        }
        true
    });
}

/// Returns a rectangle around the snapped pixel of every point within a hull, once that is
/// transformed.
#[inline]
fn bounds<const N: usize>(hull: [Point; N], style: &Style) -> PixelRect {
    let Bounds { min, max } = Bounds::around(hull.map(|corner| style.transform.apply(corner)));
    PixelRect { min: style.snap.biased_pixel(min), max: style.snap.biased_pixel(max) }
}
