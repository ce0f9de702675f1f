//! Draws text in the fonts that use the pen: stroke and starburst.
//!
//! Ties in snapping and in drawing are settled as if y grew downwards, so that a character has the
//! same pixels under every origin.

use std::borrow::Cow;

use super::layout::{Layout, stop_if};
use crate::base::geometry::{Pixel, PixelRect, Point};
use crate::raster::area::{Area, MIRROR_TIES, Path, Pen, Stroker};
use crate::raster::font::starburst::Code;
use crate::raster::font::{Strokes, Vertex, stroke};
use crate::raster::{Cell, Coverage, Given, Observer, Run, Sink, Step};
use crate::render::shape::Font;
use crate::render::thin;

pub(super) fn draw(layout: &Layout<'_>, sink: &mut dyn Sink) {
    let style = layout.style;
    if let Some(observer) = sink.observer() {
        begin(observer, layout);
    }
    if !style.draws_areas() || sink.observer().is_some() {
        walk(layout, sink);
    }
    if style.draws_areas() {
        let pen = Pen::new(style);
        let area = Area {
            anchor: layout.placement.anchor,
            bounds: layout.bounds().grown(pen.reach()),
            sampling: layout.placement.sampling(style.width),
            footprint: false,
            build: &|region| Stroker::new(&pen, region).follow(|path| trace(layout, path)),
        };
        area.scan(&[Given::new("width", "", style.width)], sink);
    }
}

pub(super) fn trace(layout: &Layout<'_>, path: &mut Path<'_>) {
    let shift = if layout.y_sign < 0 { MIRROR_TIES } else { Point::default() };
    layout.each_character(path.detail.view, |character, corner| {
        for stroke in &glyph(layout, character).strokes {
            let points = placed(layout, corner, stroke).map(|point| point + shift);
            path.polyline(points, stroke.first() == stroke.last());
        }
        stop_if(path.is_stopped())
    });
}

/// Goes through the characters, reporting them, and drawing them if the pen is thin.
fn walk(layout: &Layout<'_>, sink: &mut dyn Sink) {
    let (style, anchor) = (layout.style, Point::from(layout.placement.anchor));
    let mut points = Vec::new();
    layout.each_character(layout.view_of(sink.window()), |character, corner| {
        if let Some(observer) = sink.observer().filter(|_| style.font == Font::Starburst) {
            report_code(observer, character);
        }
        for (index, stroke) in glyph(layout, character).strokes.iter().enumerate() {
            points.clear();
            points.extend(placed(layout, corner, stroke).map(|point| point + anchor));
            if let Some(observer) = sink.observer().filter(|_| style.font == Font::Stroke) {
                report_stroke(observer, character, index, stroke, &points);
            }
            if !style.draws_areas() {
                points.iter_mut().for_each(|point| *point = downwards(layout, *point));
                thin::polyline(&points, style, &mut Downwards { sink, y_sign: layout.y_sign });
            }
        }
        stop_if(sink.halted())
    });
}

fn glyph(layout: &Layout<'_>, character: char) -> Cow<'static, Strokes> {
    match layout.style.font {
        Font::Starburst => Cow::Owned(Code::of(character).strokes()),
        _ => Cow::Borrowed(stroke::glyph(character)),
    }
}

fn placed(layout: &Layout<'_>, corner: Point, stroke: &[Vertex]) -> impl Iterator<Item = Point> {
    let place = move |&(x, y): &Vertex| layout.offset(corner, x.into(), y.into());
    let settle = |point| downwards(layout, layout.placement.settle(downwards(layout, point)));
    stroke.iter().map(place).map(settle)
}

/// Converts to coordinates in which y grows downwards, or back.
fn downwards(layout: &Layout<'_>, point: Point) -> Point {
    Point::new(point.x, point.y * layout.y_sign as f64)
}

fn begin(observer: &mut dyn Observer, layout: &Layout<'_>) {
    let (algorithm, formula, columns): (_, _, &[_]) = match layout.style.font {
        Font::Starburst => ("starburst", "size / 16", &["character", "code", "hex", "segments"]),
        _ => ("stroke", "size / 34", &["character", "stroke", "design", "points"]),
    };
    let setup =
        [Given::new("size", "", layout.style.size), Given::new("unit", formula, layout.scale)];
    observer.begin(&Run { algorithm, setup: &setup, columns });
}

fn report_code(observer: &mut dyn Observer, character: char) {
    let code = Code::of(character);
    let letters = code.segments().map(|(letter, _)| letter).collect();
    let texts = [character.into(), format!("{:024b}", code.0), format!("{:06X}", code.0), letters];
    let cells = texts.each_ref().map(|text: &String| Cell::Text(text));
    observer.step(&Step { cells: &cells, chosen: None, rejected: None });
}

fn report_stroke(
    observer: &mut dyn Observer,
    character: char,
    index: usize,
    stroke: &[Vertex],
    points: &[Point],
) {
    let design: Vec<Pixel> = stroke.iter().map(|&(x, y)| Pixel::new(x.into(), y.into())).collect();
    let character = character.to_string();
    let number = Cell::from(index as i64 + 1);
    let cells = [Cell::Text(&character), number, Cell::Pixels(&design), Cell::Points(points)];
    observer.step(&Step { cells: &cells, chosen: None, rejected: None });
}

/// Takes pixels whose y grows downwards. It hides the observer, so that the lines of a stroke do
/// not each start a table of their own.
struct Downwards<'a> {
    sink: &'a mut dyn Sink,
    y_sign: i64,
}

impl Sink for Downwards<'_> {
    fn window(&self) -> PixelRect {
        let PixelRect { min, max } = self.sink.window();
        let (top, bottom) = if self.y_sign < 0 { (-max.y, -min.y) } else { (min.y, max.y) };
        PixelRect { min: Pixel::new(min.x, top), max: Pixel::new(max.x, bottom) }
    }

    fn halted(&self) -> bool {
        self.sink.halted()
    }

    fn pixel(&mut self, x: i64, y: i64) {
        self.sink.pixel(x, y * self.y_sign);
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        self.sink.span(y * self.y_sign, first, last);
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        self.sink.cover(y * self.y_sign, first, last, coverage);
    }
}
