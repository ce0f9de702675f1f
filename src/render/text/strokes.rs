//! Draws text in the fonts that use the pen: stroke and starburst.
//!
//! Ties in snapping and in drawing are settled as if y grew downwards, so that a character has the
//! same pixels under every origin.

use std::borrow::Cow;

use super::font::starburst::Code;
use super::font::{Strokes, Vertex, stroke};
use super::layout::TextLayout;
use crate::base::geometry::{Pixel, Point, Snap};
use crate::raster::{Cell, Sink, StartingValue, answer, argument, begin, step};
use crate::render::area::{Area, MIRROR_TIES, Path, Pen, Stroker};
use crate::render::hairline::{HairlinePen, Unobserved};
use crate::render::shape::{Font, LineMethod};
use crate::render::stroke::{Placement, sampling};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PenFont {
    Stroke,
    Starburst,
}

impl PenFont {
    pub fn of(font: Font) -> Option<Self> {
        match font {
            Font::Bitmap | Font::Outline => None,
            Font::Stroke => Some(Self::Stroke),
            Font::Starburst => Some(Self::Starburst),
        }
    }

    fn glyph(self, character: char) -> Cow<'static, Strokes> {
        match self {
            Self::Stroke => Cow::Borrowed(stroke::glyph(character)),
            Self::Starburst => Cow::Owned(Code::of(character).strokes()),
        }
    }
}

pub(super) fn draw(font: PenFont, layout: &TextLayout<'_>, sink: &mut dyn Sink) {
    let style = layout.style;
    let (formula, columns) = match font {
        PenFont::Stroke => (
            "size / 34",
            const {
                &[
                    answer("character").verbatim(),
                    answer("stroke"),
                    answer("design"),
                    answer("points"),
                ]
            },
        ),
        PenFont::Starburst => (
            "size / 16",
            const {
                &[answer("character").verbatim(), answer("code"), answer("hex"), answer("segments")]
            },
        ),
    };
    let name = style.font.name();
    begin!(
        sink,
        name,
        [(argument("size"), "", style.size), (answer("unit"), formula, layout.scale)],
        columns
    );
    if !style.draws_areas() || sink.observer().is_some() {
        trace_and_draw(font, layout, sink);
    }
    if style.draws_areas() {
        let pen = Pen::new(style);
        let area = Area {
            anchor: layout.placement.anchor,
            bounds: layout.bounds().grown(pen.outset()),
            sampling: sampling(style, style.width),
            stroke_is_fill: false,
            build: &|region| {
                Stroker::new(&pen, region).stroke(|path| build_path(font, layout, path))
            },
        };
        area.scan(&[StartingValue::new(argument("width"), "", style.width)], sink);
    }
}

pub(super) fn build_path(font: PenFont, layout: &TextLayout<'_>, path: &mut Path<'_>) {
    let shift = if layout.y_sign < 0 { MIRROR_TIES } else { Point::default() };
    layout.for_each_character(path.flattening.view, &mut |character, corner| {
        for stroke in &font.glyph(character).strokes {
            let points = place_stroke(layout, corner, stroke).map(|point| point + shift);
            path.polyline(points, stroke.first() == stroke.last());
        }
        !path.is_stopped()
    });
}

/// Reports each character to any observer, and draws it if the pen is a hairline.
fn trace_and_draw(font: PenFont, layout: &TextLayout<'_>, sink: &mut dyn Sink) {
    let style = layout.style;
    let anchor = Point::from(layout.placement.anchor);
    let mut points = Vec::new();
    layout.for_each_character(layout.view_of(sink.window()), &mut |character, corner| {
        let text = || character.to_string();
        if font == PenFont::Starburst {
            let code @ Code(bits) = Code::of(character);
            let letters = || code.segments().map(|(letter, _)| letter).collect::<String>();
            step!(sink, [&text(), &format!("{bits:024b}"), &format!("{bits:06X}"), &letters()]);
        }
        for (index, stroke) in font.glyph(character).strokes.iter().enumerate() {
            points.clear();
            points.extend(place_stroke(layout, corner, stroke).map(|point| point + anchor));
            if font == PenFont::Stroke && sink.observer().is_some() {
                let design =
                    Vec::from_iter(stroke.iter().map(|v| Pixel::new(v.0.into(), v.1.into())));
                let design = Cell::Pixels(&design);
                let number = index as i64 + 1;
                step!(sink, [&text(), number, design, Cell::Points(&points)]);
            }
            if !style.draws_areas() {
                let corners =
                    points.iter().map(|&point| style.snap.pixel(to_y_down(layout, point)));
                let sink = &mut Unobserved { sink, y_sign: layout.y_sign };
                HairlinePen::new(style, LineMethod::default()).path(corners, sink);
            }
        }
        !sink.is_cancelled()
    });
}

fn place_stroke(
    layout: &TextLayout<'_>,
    corner: Point,
    stroke: &[Vertex],
) -> impl Iterator<Item = Point> {
    let place = move |&(x, y): &Vertex| layout.offset(corner, x.into(), y.into());
    // A character keeps its shape on both sides of an axis.
    let placement =
        Placement { snap: layout.placement.snap.map(Snap::uniform), ..layout.placement };
    let snap = move |point| to_y_down(layout, placement.place_computed(to_y_down(layout, point)));
    stroke.iter().map(place).map(snap)
}

/// Converts to coordinates in which y grows downwards, or back.
fn to_y_down(layout: &TextLayout<'_>, point: Point) -> Point {
    Point::new(point.x, point.y * layout.y_sign as f64)
}
