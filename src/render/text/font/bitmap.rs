//! Dot-matrix characters: each is a small grid of bits, copied to the screen row by row.
//!
//! The faces are the X Window System's public-domain "misc-fixed" ones.

use std::sync::{LazyLock, OnceLock};

use embedded_graphics::geometry::{OriginDimensions, Point};
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1, iso_8859_5, iso_8859_7, mapping};
use embedded_graphics::pixelcolor::BinaryColor;

use crate::render::paint::runs_of;

const MAX_HEIGHT: usize = 20;

macro_rules! faces {
    ($($name:ident),*) => {
        [$(Face {
            width: iso_8859_1::$name.character_size.width,
            height: iso_8859_1::$name.character_size.height,
            pages: || [iso_8859_1::$name, iso_8859_7::$name, iso_8859_5::$name],
            glyphs: OnceLock::new(),
        }),*]
    };
}

/// The bitmap faces, one for each height, shortest first.
static FACES: [Face; 10] = faces![
    FONT_5X7, FONT_5X8, FONT_6X9, FONT_6X10, FONT_6X12, FONT_7X13, FONT_7X14, FONT_9X15, FONT_9X18,
    FONT_10X20
];

/// A character's code and then its rows in every face, each in 16 bits with the low byte first.
type Record = [u8; 2 * (1 + 7 + 8 + 9 + 10 + 12 + 13 + 14 + 15 + 18 + 20)];

/// The glyphs that the ISO 8859 code pages lack, from the same faces. `scripts/extract_glyphs.py`
/// writes it.
static SUPPLEMENT: &[Record] = include_bytes!("supplement.bin").as_chunks().0;

/// Where a character's bitmap is stored.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    Page { page: usize, index: usize },
    Supplement(&'static Record),
}

/// Every character in order, with where its dots are.
static REPERTOIRE: LazyLock<Vec<(char, Location)>> = LazyLock::new(|| {
    let pages = [mapping::ISO_8859_1, mapping::ISO_8859_7, mapping::ISO_8859_5];
    let mut all = Vec::new();
    for (page, characters) in pages.iter().enumerate() {
        all.extend(
            characters.chars().enumerate().map(|(index, c)| (c, Location::Page { page, index })),
        );
    }
    // The pages have cells for a few codes that ISO 8859 leaves empty.
    all.retain(|&(c, _)| !matches!(c, '\u{7f}' | '\u{3a2}' | '\u{3cf}'));
    all.extend(SUPPLEMENT.iter().filter_map(|record| {
        Some((char::from_u32(word(record, 0).into())?, Location::Supplement(record)))
    }));
    all.sort_unstable();
    all.dedup_by_key(|&mut (c, _)| c);
    all
});

fn word(record: &Record, index: u32) -> u16 {
    u16::from_le_bytes(record.as_chunks().0[index as usize])
}

/// The characters of one size. Each fills a cell of `width` by `height` dots, spacing included.
pub(crate) struct Face {
    pub width: u32,
    pub height: u32,
    /// The Latin-1, Greek and Cyrillic code pages.
    pages: fn() -> [MonoFont<'static>; 3],
    glyphs: OnceLock<Vec<Glyph>>,
}

/// The dots of one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Glyph {
    /// The bit rows from the top. The lowest bit is the leftmost dot.
    rows: [u16; MAX_HEIGHT],
}

pub(crate) fn has(character: char) -> bool {
    index_of(character).is_some()
}

fn index_of(character: char) -> Option<usize> {
    match character {
        ' '..='~' => Some(character as usize - ' ' as usize),
        _ => REPERTOIRE.binary_search_by_key(&character, |&(c, ..)| c).ok(),
    }
}

impl Face {
    /// The tallest face that is no taller than `height`, or else the shortest.
    pub fn of_height(height: u32) -> &'static Self {
        FACES.iter().rfind(|face| face.height <= height).unwrap_or(&FACES[0])
    }

    /// The face and whole enlargement that come closest to `size` from below. Of two that come
    /// equally close, the finer face wins.
    pub fn fitting(size: f64) -> (&'static Self, u32) {
        let size = (size as u32).max(FACES[0].height);
        let height = FACES.iter().map(|face| face.height).max_by_key(|height| size - size % height);
        let face = Self::of_height(height.unwrap_or_default());
        (face, size / face.height)
    }

    /// Returns the number of rows from the top of a cell to the baseline.
    pub fn baseline(&self) -> u32 {
        self.glyph('H').rows.iter().rposition(|&dots| dots != 0).map_or(0, |row| row as u32 + 1)
    }

    /// The dots of a character, or a box if the face lacks it.
    pub fn glyph(&self, character: char) -> Glyph {
        match index_of(character) {
            Some(index) => self.glyphs.get_or_init(|| self.unpack())[index],
            None => Glyph::from_dots(self, |column, row| {
                let (right, bottom) = (self.width - 2, self.height - 2);
                let in_box = column <= right && (1..=bottom).contains(&row);
                in_box && (column == 0 || column == right || row == 1 || row == bottom)
            }),
        }
    }

    fn unpack(&self) -> Vec<Glyph> {
        let pages = (self.pages)();
        let shorter = FACES.iter().map(|face| face.height).filter(|&other| other < self.height);
        let first_row = 1 + shorter.sum::<u32>();
        let unpack_one = |&(_, location): &(char, Location)| match location {
            Location::Page { page, index } => {
                let image = &pages[page].image;
                let across = image.size().width / self.width;
                let left = index as u32 % across * self.width;
                let top = index as u32 / across * self.height;
                Glyph::from_dots(self, |column, row| {
                    let dot = Point::new((left + column) as i32, (top + row) as i32);
                    image.pixel(dot) == Some(BinaryColor::On)
                })
            }
            Location::Supplement(record) => Glyph::from_dots(self, |column, row| {
                word(record, first_row + row) >> column & 1 == 1
            }),
        };
        REPERTOIRE.iter().map(unpack_one).collect()
    }
}

impl Glyph {
    fn from_dots(face: &Face, is_set: impl Fn(u32, u32) -> bool) -> Self {
        let mut rows = [0; MAX_HEIGHT];
        for (row, bits) in (0..face.height).zip(&mut rows) {
            *bits = (0..face.width).map(|column| u16::from(is_set(column, row)) << column).sum();
        }
        Self { rows }
    }

    /// Whether there is a dot at a column and row of the cell, counted from its top left.
    pub fn has_dot(&self, column: u32, row: u32) -> bool {
        self.rows[row as usize] >> column & 1 == 1
    }

    /// The first and last column of each unbroken run of dots in a row.
    pub fn runs(&self, row: u32) -> impl Iterator<Item = (i64, i64)> + use<> {
        runs_of(self.rows[row as usize].into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bitmap_face_is_the_closest_size_from_below() {
        let choice = |size| {
            let (face, enlargement) = Face::fitting(size);
            (face.height, enlargement)
        };
        assert_eq!(
            [0.5, 7.0, 11.0, 13.9, 14.0, 17.0, 21.0, 40.0, 1e9].map(choice),
            [(7, 1), (7, 1), (10, 1), (13, 1), (14, 1), (8, 2), (7, 3), (20, 2), (20, 50_000_000)]
        );
    }

    #[test]
    fn the_bitmap_supplement_agrees_with_the_code_pages_where_they_overlap() {
        let mut shared = 0;
        for record in SUPPLEMENT {
            let character = char::from_u32(word(record, 0).into()).unwrap();
            let rows = |face: &Face| face.glyph(character).rows[..face.height as usize].to_vec();
            let stored: Vec<u16> =
                (1..record.len() as u32 / 2).map(|at| word(record, at)).collect();
            assert_eq!(FACES.iter().flat_map(rows).collect::<Vec<_>>(), stored, "{character}");
            shared += usize::from(mapping::ISO_8859_7.contains(character));
        }
        assert!(shared >= 4, "{shared}");
    }

    #[test]
    fn no_face_passes_off_a_question_mark_as_another_character() {
        for face in &FACES {
            for &(character, ..) in REPERTOIRE.iter().filter(|entry| entry.0 != '?') {
                assert_ne!(face.glyph(character), face.glyph('?'), "{character} {}", face.height);
            }
        }
    }
}
