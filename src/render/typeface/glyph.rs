//! The outline of one character.

use owned_ttf_parser::{CFFError, Face, GlyphId, OutlineBuilder, Tag, cff, glyf, loca};

use super::cost;
use crate::base::geometry::{Bounds, Point, rect_corners};
use crate::render::contour::{Contour, Piece};

/// A glyph's outline, which is filled by the non-zero winding rule.
#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub contours: Vec<Contour>,
    pub bounds: Bounds,
    /// The cost of reading the glyph, as the `cost` module counts it.
    pub(super) cost: usize,
}

impl Glyph {
    /// Reads a glyph, or returns `None` if it is damaged, costs too much, or goes beyond
    /// `max_bounds`.
    pub(super) fn read(face: &Face<'_>, id: GlyphId, max_bounds: Bounds) -> Option<Self> {
        let table = |name| face.raw_face().table(Tag::from_bytes(name));
        let mut contours = Contours::default();
        let cost = if face.tables().glyf.is_some() {
            let count = face.tables().maxp.number_of_glyphs;
            let head = face.tables().head;
            let offsets =
                loca::Table::parse(count, head.index_to_location_format, table(b"loca")?)?;
            let cost = cost::of_truetype(offsets, table(b"glyf")?, id)?;
            let bounds = glyf::Table::parse(offsets, table(b"glyf")?)?.outline(id, &mut contours);
            // A blank glyph has no bounds either.
            (bounds.is_some() || contours.0.is_empty()).then_some(cost)?
        } else {
            let cost = cost::of_cff(table(b"CFF ")?, id)?;
            let result = cff::Table::parse(table(b"CFF ")?)?.outline(id, &mut contours);
            matches!(result, Ok(_) | Err(CFFError::ZeroBBox)).then_some(cost)?
        };
        let is_near = contours.0.iter().flat_map(Contour::points).all(|p| max_bounds.clamp(p) == p);
        is_near.then(|| Self::new(contours.0, cost))
    }

    /// Returns the glyph for a missing character: a box as wide and as tall as a capital.
    pub(super) fn empty_box(em: f64) -> Self {
        let frame = |from: Point, to: Point| {
            let [start, rest @ ..] = rect_corners(from * em, to * em);
            Contour { start, pieces: rest.map(Piece::Line).into(), is_closed: true }
        };
        let outer = frame(Point::new(0.06, 0.0), Point::new(0.54, 0.72));
        Self::new(vec![outer, frame(Point::new(0.48, 0.06), Point::new(0.12, 0.66))], 0)
    }

    fn new(contours: Vec<Contour>, cost: usize) -> Self {
        Self { bounds: Bounds::around(contours.iter().flat_map(Contour::points)), contours, cost }
    }
}

#[derive(Default)]
struct Contours(Vec<Contour>);

impl Contours {
    fn push(&mut self, piece: Piece) {
        if let Some(contour) = self.0.last_mut() {
            contour.pieces.push(piece);
        }
    }
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl OutlineBuilder for Contours {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.push(Contour { is_closed: true, ..Contour::new(point(x, y)) });
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push(Piece::Line(point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.push(Piece::Quadratic([point(x1, y1), point(x, y)]));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.push(Piece::Cubic([point(x1, y1), point(x2, y2), point(x, y)]));
    }

    fn close(&mut self) {}
}
