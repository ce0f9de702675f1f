//! A TrueType or OpenType font: its characters' outlines, advances and kerning.

mod accents;
mod effort;
mod glyph;
mod kerning;
mod memo;

use std::fmt;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use owned_ttf_parser::cmap::{Format, Subtable};
use owned_ttf_parser::{AsFaceRef, Face, FaceParsingError, GlyphId, OwnedFace, PlatformId};

use crate::base::geometry::{Bounds, Point};
use crate::base::limits;
use kerning::Kerning;
use memo::Memo;

pub(crate) use accents::Accents;
pub(crate) use glyph::Glyph;

/// Even a blank character has to be looked up and kerned.
const MIN_EFFORT: usize = 20;
/// Where a font of symbols keeps the characters that it gives in place of Latin-1.
const SYMBOL_PAGE: u32 = 0xF000;

/// All lengths are in the font's own units, and y grows upwards from the baseline.
pub(crate) struct Typeface {
    /// No other face has it.
    pub serial: u64,
    face: OwnedFace,
    /// Which of the font's character maps is used.
    map: u16,
    kerning: Kerning,
    ids: Memo,
    advances: Memo,
    /// From the top of a line to its baseline.
    pub ascent: f64,
    /// From one baseline to the next.
    pub line_height: f64,
    /// Holds every glyph.
    pub reach: Bounds,
    /// Each is read when it is first needed.
    glyphs: Box<[OnceLock<Option<Box<Glyph>>>]>,
    effort_kept: AtomicUsize,
    /// Stands for the characters that the font lacks.
    missing: Glyph,
}

/// Why a text cannot be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GlyphError {
    Damaged(char),
    TooLong,
    /// The glyphs that have been read are past their limit together.
    TooMany,
}

impl Typeface {
    /// DejaVu Sans.
    pub fn built_in() -> &'static Self {
        static FACE: LazyLock<Typeface> = LazyLock::new(|| {
            Typeface::parse(dejavu::sans::regular().to_vec()).expect("the built-in font is sound")
        });
        &FACE
    }

    /// Takes the first font of a collection. An error says what is wrong with the file.
    pub fn parse(data: Vec<u8>) -> Result<Self, &'static str> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let is_woff = data.starts_with(b"wOF");
        let owned = OwnedFace::from_vec(data, 0).map_err(|error| {
            if is_woff {
                "it is a compressed web font (WOFF)"
            } else if error == FaceParsingError::UnknownMagic {
                "it is not a TrueType or OpenType font"
            } else {
                "it is damaged or cut short"
            }
        })?;
        let face = owned.as_face_ref();
        // The library would do without a lost table, such as that of kerning. Padding may be lost.
        let (raw, mut tables) = (face.raw_face(), face.raw_face().table_records.into_iter());
        let length = raw.data.len().next_multiple_of(4) as u64;
        if tables.any(|table| u64::from(table.offset) + u64::from(table.length) > length) {
            return Err("it is damaged or cut short");
        }
        if face.tables().glyf.is_none() && face.tables().cff.is_none() {
            return Err("it has no TrueType or CFF outlines, or they are damaged");
        }
        let map = best_map(face).ok_or("it has no table of Unicode characters")?;
        let (ascent, descent) = (f64::from(face.ascender()), -f64::from(face.descender()));
        let em = f64::from(face.units_per_em());
        if face.tables().hmtx.is_none() || ascent + descent < em / 4.0 {
            return Err("its widths or heights are damaged");
        }
        // Some fonts leave no other room for accents. Half goes above the line, as in CSS.
        let gap = f64::from(face.line_gap().max(0));
        // Fonts understate their bounds, and control points lie outside them.
        let stated = face.global_bounding_box();
        let corners = [(stated.x_min, stated.y_min), (stated.x_max, stated.y_max), (0, 0)];
        let reach = Bounds::around(corners.map(|(x, y)| Point::new(x.into(), y.into())));
        Ok(Self {
            serial: SERIAL.fetch_add(1, Relaxed),
            map,
            ids: Memo::new(),
            advances: Memo::new(),
            kerning: Kerning::of(face),
            ascent: ascent + gap / 2.0,
            line_height: ascent + descent + gap,
            reach: reach.grown(2.0 * em),
            glyphs: (0..face.number_of_glyphs()).map(|_| OnceLock::new()).collect(),
            effort_kept: AtomicUsize::new(0),
            missing: Glyph::empty_box(em),
            face: owned,
        })
    }

    pub fn has(&self, character: char) -> bool {
        self.id_of(character).is_some()
    }

    /// Whether every glyph of a text can be read, and all of them soon enough.
    pub fn check(&self, text: &str) -> Result<(), GlyphError> {
        let mut effort = 0;
        for character in text.chars() {
            effort += self.glyph(character)?.effort.max(MIN_EFFORT);
            if effort > limits::TEXT_POINTS {
                return Err(GlyphError::TooLong);
            }
        }
        Ok(())
    }

    /// A box if the font lacks the character.
    #[inline]
    pub fn glyph(&self, character: char) -> Result<&Glyph, GlyphError> {
        let Some(id) = self.id_of(character) else { return Ok(&self.missing) };
        let damaged = GlyphError::Damaged(character);
        let slot = self.glyphs.get(usize::from(id.0)).ok_or(damaged)?;
        if slot.get().is_none() && self.effort_kept.load(Relaxed) > limits::FONT_POINTS {
            return Err(GlyphError::TooMany);
        }
        let read = || {
            let glyph = Glyph::read(self.face.as_face_ref(), id, self.reach)?;
            self.effort_kept.fetch_add(glyph.effort, Relaxed);
            Some(Box::new(glyph))
        };
        slot.get_or_init(read).as_deref().ok_or(damaged)
    }

    /// How far the next character starts from this one, kerning included.
    #[inline]
    pub fn advance(&self, character: char, next: Option<char>) -> u64 {
        let find = || {
            let face = self.face.as_face_ref();
            let Some(id) = self.id_of(character) else {
                return u32::from(face.units_per_em()) * 3 / 5;
            };
            // Fonts of one width give even an accent a cell.
            if accents::is_accent(character) {
                return 0;
            }
            let next = next.and_then(|next| self.id_of(next));
            let kerning = next.map_or(0, |next| self.kerning.between(face, id, next));
            u32::from(face.glyph_hor_advance(id).unwrap_or(0)).saturating_add_signed(kerning.into())
        };
        self.advances.get(character, next, find).into()
    }

    #[inline]
    fn id_of(&self, character: char) -> Option<GlyphId> {
        let find = || {
            let map = self.face.as_face_ref().tables().cmap?.subtables.get(self.map)?;
            let code = u32::from(character);
            let as_symbol = || map.glyph_index(SYMBOL_PAGE + code).filter(|_| is_symbolic(&map));
            map.glyph_index(code).or_else(as_symbol)
        };
        let id = self.ids.get(character, None, || find().map_or(0, |id| id.0.into()));
        (id != 0).then_some(GlyphId(id as u16))
    }
}

impl fmt::Debug for Typeface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Typeface({} glyphs)", self.glyphs.len())
    }
}

/// The character map with the most of Unicode, among those that are quick to search.
fn best_map(face: &Face<'_>) -> Option<u16> {
    let maps = face.tables().cmap?.subtables;
    let rank = |index: u16| {
        let map = maps.get(index)?;
        let is_wide = matches!(map.format, Format::SegmentedCoverage(_));
        let is_narrow = matches!(
            map.format,
            Format::SegmentMappingToDeltaValues(_) | Format::TrimmedTableMapping(_)
        );
        ((is_wide || is_narrow) && (map.is_unicode() || is_symbolic(&map)))
            .then(|| (map.is_unicode(), is_wide, index))
    };
    (0..maps.len()).filter_map(rank).max().map(|(.., index)| index)
}

fn is_symbolic(map: &Subtable<'_>) -> bool {
    map.platform_id == PlatformId::Windows && map.encoding_id == 0
}
