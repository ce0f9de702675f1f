//! Draws text in the fonts that use the pen: stroke and starburst.

use std::borrow::Cow;

use super::layout::{Layout, unless};
use crate::canvas::thin;
use crate::geometry::{Pixel, Point, Window};
use crate::raster::area::{Area, Path, Pen};
use crate::raster::font::starburst::Code;
use crate::raster::font::{Strokes, Vertex, stroke};
use crate::raster::{Cell, Coverage, Given, Observer, Run, Sink, Step};
use crate::shape::Font;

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
            build: &|region| pen.stroke(region, |path| trace(layout, path)),
        };
        area.scan(&[Given::new("width", "", style.width)], sink);
    }
}

pub(super) fn trace(layout: &Layout<'_>, path: &mut Path<'_>) {
    layout.each_character(path.detail.view, |character, corner| {
        for stroke in &glyph(layout, character).strokes {
            path.polyline(placed(layout, corner, stroke), stroke.first() == stroke.last());
        }
        unless(path.is_stopped())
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
                thin::polyline(&points, style, &mut Unobserved(&mut *sink));
            }
        }
        unless(sink.halted())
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
    stroke.iter().map(place).map(|point| layout.placement.settle(point))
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

/// Hides the observer, so that the lines of a stroke do not each start a table of their own.
struct Unobserved<'a>(&'a mut dyn Sink);

impl Sink for Unobserved<'_> {
    fn window(&self) -> Window {
        self.0.window()
    }

    fn halted(&self) -> bool {
        self.0.halted()
    }

    fn pixel(&mut self, x: i64, y: i64) {
        self.0.pixel(x, y);
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        self.0.span(y, first, last);
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        self.0.cover(y, first, last, coverage);
    }
}
