//! Draws one-pixel fractals, leaving out the pieces that are hidden or smaller than a pixel.

use super::pen::ThinPen;
use crate::base::geometry::{Pixel, PixelRect, Point};
use crate::raster::exact::settle_point;
use crate::raster::fractal::{self, Curve, Next, Segment, Triangle};
use crate::raster::polygon::triangle;
use crate::raster::{Cell, Relay, Sink, begin, step};
use crate::render::shape::{FractalCurve, Style};

pub(super) fn curve(curve: Curve, geometry: &FractalCurve, style: &Style, sink: &mut dyn Sink) {
    let FractalCurve { from, to, depth, using } = *geometry;
    let (name, formula, count) = match curve {
        Curve::Koch => ("koch", "4^depth", 1_i64 << (2 * depth)),
        Curve::C => ("ccurve", "2^depth", 1 << depth),
    };
    begin!(
        sink,
        name,
        [
            ("depth", "", i64::from(depth)),
            ("segments", formula, count),
            ("lines", "", super::names::of_line(using)),
        ],
        ["k", "from", "to", "x", "y"],
    );
    let mut pen = ThinPen::new(style, using);
    let (observed, window) = (sink.observer().is_some(), sink.window());
    let mut k = 0;
    // Deep down, most segments start and end on the pixel that was drawn last.
    let mut latest = None;
    let mut line = |pen: &mut ThinPen, from: Pixel, to: Pixel, sink: &mut dyn Sink| {
        if latest.replace(to) != Some(from) || from != to || observed {
            pen.line(from, to, &mut Relay::quiet(sink));
        }
    };
    let _ = curve.generate(Segment { from, to, depth }, &mut |segment| {
        if sink.halted() {
            return Next::Stop;
        }
        if segment.depth == 0 {
            let [from, to] = [segment.from, segment.to].map(|end| style.transform.apply(end));
            let [first, last] = [from, to].map(|end| settle_point(end, style.snap));
            step!(sink, [k, from, to, last.x, last.y], last, None);
            line(&mut pen, first, last, sink);
            k += 1;
            return Next::Skip;
        }
        if observed {
            return Next::Enter;
        }
        let bounds = bounds(&curve.hull(segment), style);
        // Dashes have to count the pixels of hidden pieces, unless no piece shows at all.
        let may_skip = pen.dashes.is_none() || segment.depth == depth;
        if bounds.min == bounds.max {
            line(&mut pen, bounds.min, bounds.min, sink);
            Next::Skip
        } else if may_skip && bounds.intersection(window).is_empty() {
            Next::Skip
        } else {
            Next::Enter
        }
    });
}

pub(super) fn gasket(corners: [Point; 3], depth: u32, style: &Style, sink: &mut dyn Sink) {
    begin!(
        sink,
        "gasket",
        [("depth", "", i64::from(depth)), ("triangles", "3^depth", 3_i64.pow(depth))],
        ["k", "corners", "x", "y"],
    );
    let mut pen = ThinPen::new(style, None);
    let (observed, window) = (sink.observer().is_some(), sink.window());
    let mut k = 0;
    let _ = fractal::gasket::generate(Triangle { corners, depth }, &mut |piece| {
        if sink.halted() {
            return Next::Stop;
        }
        pen.position = 0;
        if !observed {
            let bounds = bounds(&piece.corners, style);
            if bounds.intersection(window).is_empty() {
                return Next::Skip;
            } else if bounds.min == bounds.max {
                pen.line(bounds.min, bounds.min, sink);
                return Next::Skip;
            }
        }
        if piece.depth == 0 {
            let corners = piece.corners.map(|corner| style.transform.apply(corner));
            let pixels = corners.map(|corner| settle_point(corner, style.snap));
            step!(sink, [k, Cell::Points(&corners), pixels[0].x, pixels[0].y], pixels[0], None);
            pen.closed_path(&pixels, &mut Relay::quiet(sink));
            triangle::fill(pixels, sink);
            k += 1;
        }
        Next::Enter
    });
}

/// Holds the snapped pixel of every point within a hull, once that is transformed.
fn bounds(hull: &[Point], style: &Style) -> PixelRect {
    let first = style.transform.apply(hull[0]);
    let (min, max) = hull[1..].iter().fold((first, first), |(min, max), &corner| {
        let Point { x, y } = style.transform.apply(corner);
        (Point::new(min.x.min(x), min.y.min(y)), Point::new(max.x.max(x), max.y.max(y)))
    });
    let pixel = |corner| -> Pixel { settle_point(corner, style.snap) };
    PixelRect { min: pixel(min), max: pixel(max) }
}
