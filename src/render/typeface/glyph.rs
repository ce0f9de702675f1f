//! The outline of one character.

use owned_ttf_parser::{CFFError, Face, GlyphId, OutlineBuilder, Tag, cff, glyf, loca};

use super::effort;
use crate::base::geometry::{Bounds, Point, rect_corners};
use crate::render::contour::{Contour, Piece};

/// Its inside is where the contours wind round.
#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub contours: Vec<Contour>,
    pub bounds: Bounds,
    /// What reading it takes, as `effort` counts.
    pub(super) effort: usize,
}

impl Glyph {
    /// `None` if it is damaged, takes too much effort, or goes beyond `reach`.
    pub(super) fn read(face: &Face<'_>, id: GlyphId, reach: Bounds) -> Option<Self> {
        let table = |name| face.raw_face().table(Tag::from_bytes(name));
        let mut contours = Contours::default();
        let effort = if face.tables().glyf.is_some() {
            let (count, head) = (face.tables().maxp.number_of_glyphs, face.tables().head);
            let places = loca::Table::parse(count, head.index_to_location_format, table(b"loca")?)?;
            let effort = effort::of_truetype(places, table(b"glyf")?, id)?;
            let bounds = glyf::Table::parse(places, table(b"glyf")?)?.outline(id, &mut contours);
            // A blank glyph has no bounds either.
            (bounds.is_some() || contours.0.is_empty()).then_some(effort)?
        } else {
            let effort = effort::of_cff(table(b"CFF ")?, id)?;
            let result = cff::Table::parse(table(b"CFF ")?)?.outline(id, &mut contours);
            matches!(result, Ok(_) | Err(CFFError::ZeroBBox)).then_some(effort)?
        };
        let is_near = contours.0.iter().flat_map(Contour::points).all(|p| reach.clamp(p) == p);
        is_near.then(|| Self::new(contours.0, effort))
    }

    /// As wide and as tall as a capital.
    pub(super) fn empty_box(em: f64) -> Self {
        let frame = |from: Point, to: Point| {
            let [start, rest @ ..] = rect_corners(from * em, to * em);
            Contour { start, pieces: rest.map(Piece::Line).into(), is_closed: true }
        };
        let outer = frame(Point::new(0.06, 0.0), Point::new(0.54, 0.72));
        Self::new(vec![outer, frame(Point::new(0.48, 0.06), Point::new(0.12, 0.66))], 0)
    }

    fn new(contours: Vec<Contour>, effort: usize) -> Self {
        Self { bounds: Bounds::around(contours.iter().flat_map(Contour::points)), contours, effort }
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
