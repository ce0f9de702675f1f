//! A TrueType or OpenType font: its characters' outlines, advances and kerning.

mod accents;
mod cost;
mod glyph;
mod kerning;
mod lookup_cache;

use std::fmt;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use owned_ttf_parser::cmap::{Format, Subtable};
use owned_ttf_parser::{
    AsFaceRef, Face, FaceParsingError, GlyphId, OwnedFace, PlatformId, Tag, fonts_in_collection,
};
use unicode_width::UnicodeWidthChar;

use crate::base::geometry::{Bounds, Point};
use crate::base::limits;
use kerning::Kerning;
use lookup_cache::LookupCache;

pub(crate) use accents::Accents;
pub(crate) use glyph::Glyph;

/// The least cost of a character, since even a blank one has to be looked up and kerned.
const MIN_COST: usize = 20;
/// Where a font of symbols keeps the characters that it gives in place of Latin-1.
const SYMBOL_PAGE: u32 = 0xF000;

/// A parsed TrueType or OpenType font. All lengths are in font units, and y grows upwards from the
/// baseline.
pub(crate) struct Typeface {
    /// A number that is unique to this typeface, for the glyph cache.
    pub id: u64,
    face: OwnedFace,
    /// Which of the font's character maps is used.
    map: u16,
    kerning: Kerning,
    ids: LookupCache,
    advances: LookupCache,
    /// The distance from the top of a line to its baseline.
    pub ascent: f64,
    /// The distance from one baseline to the next.
    pub line_height: f64,
    /// A box that contains every glyph.
    pub max_bounds: Bounds,
    /// The glyphs by id. Each is read when it is first needed.
    glyphs: Box<[OnceLock<Option<Box<Glyph>>>]>,
    total_cost: AtomicUsize,
    /// The box that is drawn for characters that the font lacks.
    missing: Glyph,
}

/// Why a text's glyphs cannot be loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GlyphError {
    /// This character's glyph is damaged, or is past `limits::GLYPH_POINTS`.
    Damaged(char),
    /// The text is past `limits::TEXT_POINTS`.
    TooLong,
    /// The glyphs that have been read from the font are past `limits::FONT_POINTS`.
    TooMany,
}

impl Typeface {
    /// Returns the built-in typeface, DejaVu Sans.
    pub fn built_in() -> &'static Self {
        static FACE: LazyLock<Typeface> = LazyLock::new(|| {
            Typeface::parse(dejavu::sans::regular().to_vec()).expect("the built-in font is sound")
        });
        &FACE
    }

    /// Parses a font file, or the first font of a collection. An error says what is wrong with the
    /// file.
    pub fn parse(data: Vec<u8>) -> Result<Self, &'static str> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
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
        // The library would ignore a truncated table, such as `kern`. Only padding may be missing.
        let raw = face.raw_face();
        let mut tables = face.raw_face().table_records.into_iter();
        let length = raw.data.len().next_multiple_of(4) as u64;
        if tables.any(|table| u64::from(table.offset) + u64::from(table.length) > length) {
            return Err("it is damaged or cut short");
        }
        if face.tables().glyf.is_none() && face.tables().cff.is_none() {
            let has_table = |name| raw.table(Tag::from_bytes(name)).is_some();
            return Err(if [b"EBDT", b"CBDT", b"bdat", b"sbix"].into_iter().any(has_table) {
                "it has only bitmaps, and no outlines"
            } else if has_table(b"CFF2") {
                "it is a variable font with CFF2 outlines"
            } else {
                "it has no TrueType or CFF outlines, or they are damaged"
            });
        }
        let map = best_map(face).ok_or("it has no table of Unicode characters")?;
        let (ascent, descent) = (f64::from(face.ascender()), -f64::from(face.descender()));
        let em = f64::from(face.units_per_em());
        if face.tables().hmtx.is_none() || ascent + descent < em / 4.0 {
            return Err("its widths or heights are damaged");
        }
        // Some fonts leave no other space for accents. Half goes above the line, as in CSS.
        let gap = f64::from(face.line_gap().max(0));
        // Fonts understate their bounds, and control points lie outside them.
        let stated = face.global_bounding_box();
        let corners = [(stated.x_min, stated.y_min), (stated.x_max, stated.y_max), (0, 0)];
        let max_bounds = Bounds::around(corners.map(|(x, y)| Point::new(x.into(), y.into())));
        Ok(Self {
            id: NEXT_ID.fetch_add(1, Relaxed),
            map,
            ids: LookupCache::new(),
            advances: LookupCache::new(),
            kerning: Kerning::of(face),
            ascent: ascent + gap / 2.0,
            line_height: ascent + descent + gap,
            max_bounds: max_bounds.grown(2.0 * em),
            glyphs: (0..face.number_of_glyphs()).map(|_| OnceLock::new()).collect(),
            total_cost: AtomicUsize::new(0),
            missing: Glyph::empty_box(em),
            face: owned,
        })
    }

    pub fn has(&self, character: char) -> bool {
        self.id_of(character).is_some()
    }

    /// Returns whether a character should be visible, but its glyph has no outline.
    pub fn draws_blank(&self, character: char) -> bool {
        // The blank Braille pattern, and the marks that stand for annotations and objects.
        let is_invisible = matches!(character, '\u{2800}' | '\u{fff9}'..='\u{fffc}');
        self.glyph(character).is_ok_and(|glyph| glyph.contours.is_empty())
            && !character.is_whitespace()
            && !is_invisible
            && character.width().is_some_and(|columns| columns > 0)
    }

    /// Returns the weight that is drawn, if the file holds several and this one is thinner than
    /// light. That is the default of a variable font, or the first font of a collection.
    pub fn thin_default_weight(&self) -> Option<u16> {
        let face = self.face.as_face_ref();
        let has_others = fonts_in_collection(face.raw_face().data).is_some_and(|count| count > 1);
        let first = has_others.then(|| face.weight().to_number());
        // Some old fonts count weights in other units, where 1 is normal.
        default_weight(face).or(first).filter(|weight| (10..300).contains(weight))
    }

    /// Checks that every glyph of a text can be read within the limits.
    pub fn check(&self, text: &str) -> Result<(), GlyphError> {
        let mut cost = 0;
        for character in text.chars() {
            cost += self.glyph(character)?.cost.max(MIN_COST);
            if cost > limits::TEXT_POINTS {
                return Err(GlyphError::TooLong);
            }
        }
        Ok(())
    }

    /// Returns a character's glyph, or a box if the font lacks it.
    #[inline]
    pub fn glyph(&self, character: char) -> Result<&Glyph, GlyphError> {
        let Some(id) = self.id_of(character) else { return Ok(&self.missing) };
        let damaged = GlyphError::Damaged(character);
        let slot = self.glyphs.get(usize::from(id.0)).ok_or(damaged)?;
        if slot.get().is_none() && self.total_cost.load(Relaxed) > limits::FONT_POINTS {
            return Err(GlyphError::TooMany);
        }
        let read = || {
            let glyph = Glyph::read(self.face.as_face_ref(), id, self.max_bounds)?;
            self.total_cost.fetch_add(glyph.cost, Relaxed);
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

/// The default of a variable font's weight axis. The library reads axes only with a feature that
/// brings all of its code for variations.
fn default_weight(face: &Face<'_>) -> Option<u16> {
    const AXIS_BYTES: usize = 20;
    let table = face.raw_face().table(Tag::from_bytes(b"fvar"))?;
    let word = |bytes: &[u8], at| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let (start, count) = (usize::from(word(table, 4)?), usize::from(word(table, 8)?));
    let mut axes = table.get(start..)?.chunks(AXIS_BYTES).take(count);
    word(axes.find(|axis| axis.starts_with(b"wght"))?, 8)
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
