//! Kerning: the adjustment to the advance between two glyphs, from `GPOS` or the `kern` table.

use owned_ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use owned_ttf_parser::{Face, GlyphId, Tag};

use crate::base::sort;

/// The most subtables that are searched for each pair. Real fonts have a few dozen at most.
const MAX_SUBTABLES: usize = 256;

pub(super) struct Kerning {
    /// The subtables of the `kern` feature in `GPOS`, each as the index of its lookup and its index
    /// there.
    subtables: Vec<(u16, u16)>,
}

impl Kerning {
    pub fn of(face: &Face<'_>) -> Self {
        let Some(table) = face.tables().gpos else { return Self { subtables: Vec::new() } };
        let features = table.features.into_iter().filter(|it| it.tag == Tag::from_bytes(b"kern"));
        let mut lookups: Vec<u16> =
            features.flat_map(|it| it.lookup_indices).take(usize::from(u16::MAX)).collect();
        sort::by(&mut lookups, u16::cmp);
        lookups.dedup();
        let subtables = lookups.into_iter().flat_map(|index| {
            let count = table.lookups.get(index).map_or(0, |lookup| lookup.subtables.len());
            (0..count).map(move |subtable_index| (index, subtable_index))
        });
        Self { subtables: subtables.take(MAX_SUBTABLES).collect() }
    }

    /// Returns a pair's kerning. Fonts repeat a pair for each script and language, so the first
    /// non-zero one wins.
    pub fn between(&self, face: &Face<'_>, left: GlyphId, right: GlyphId) -> i16 {
        let Some(table) = face.tables().gpos.filter(|_| !self.subtables.is_empty()) else {
            return from_kern_table(face, left, right).unwrap_or(0);
        };
        let adjustment = |&(lookup, subtable_index): &(u16, u16)| {
            let subtable = table.lookups.get(lookup)?.subtables.get(subtable_index)?;
            let PositioningSubtable::Pair(pairs) = subtable else { return None };
            let index = pairs.coverage().get(left)?;
            let (first, _) = match pairs {
                PairAdjustment::Format1 { sets, .. } => sets.get(index)?.get(right)?,
                PairAdjustment::Format2 { classes, matrix, .. } => {
                    matrix.get((classes.0.get(left), classes.1.get(right)))?
                }
            };
            Some(first.x_advance)
        };
        let lookups = self.subtables.chunk_by(|a, b| a.0 == b.0);
        let mut adjustments = lookups.filter_map(|lookup| lookup.iter().find_map(adjustment));
        adjustments.find(|&amount| amount != 0).unwrap_or(0)
    }
}

/// Looks a pair up in the older `kern` table.
fn from_kern_table(face: &Face<'_>, left: GlyphId, right: GlyphId) -> Option<i16> {
    let subtables = face.tables().kern?.subtables.into_iter().take(MAX_SUBTABLES);
    let mut horizontal =
        subtables.filter(|it| it.horizontal && !it.variable && !it.has_cross_stream);
    horizontal.find_map(|subtable| subtable.glyphs_kerning(left, right))
}
