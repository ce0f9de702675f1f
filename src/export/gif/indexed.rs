//! Colour quantisation: a picture as a palette of up to 256 colours, and an index for each pixel.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::export::palette::{Palette, by_frequency};
use crate::export::{over_white, pixel_buffer, squared_distance};

/// The most distinct colours that are considered, since choosing a palette takes time in proportion
/// to them.
const MAX_GROUPS: usize = 1 << 15;

/// Colours so alike that they share an index.
struct Group {
    /// The commonest colour in the group.
    color: Color,
    /// The square root of the group's pixel count, so that a small area of a distinct hue is not
    /// outvoted.
    weight: u64,
    /// The distance to the nearest colour of the palette so far, and its index.
    nearest: (u32, u8),
}

/// An indexed-colour picture. Its colours are opaque, or else `Color::TRANSPARENT`.
pub(super) struct Indexed {
    pub colors: Vec<Color>,
    pub indices: Vec<u8>,
    pub is_exact: bool,
}

impl Indexed {
    pub fn can_hold(picture: &Picture) -> bool {
        Palette::of(picture).is_some()
    }

    pub fn of(picture: &Picture) -> io::Result<Self> {
        Self::with_exact_colors(&[], picture)
    }

    /// Quantises a picture, with the `kept` colours left exact. They are opaque, and at most 255.
    pub fn with_exact_colors(kept: &[Color], picture: &Picture) -> io::Result<Self> {
        let Some(palette) = Palette::of(picture) else { return Self::approximate(kept, picture) };
        let indices = indices(picture, |color| palette.index(color))?;
        Ok(Self { colors: palette.colors().to_vec(), indices, is_exact: true })
    }

    /// Quantises greedily: picks the commonest colour, and then repeatedly the one with the largest
    /// error, weighted by its pixels. So every palette colour is one that was drawn. There is no
    /// dithering, which would invent pixels that nobody drew.
    fn approximate(kept: &[Color], picture: &Picture) -> io::Result<Self> {
        let mut frequencies = by_frequency(picture.pixels());
        frequencies.retain(|(color, _)| color.is_opaque());
        let (mask, mut groups) = group_colors(&frequencies);
        let mut colors = vec![Color::TRANSPARENT];
        let mut next = frequencies[0].0;
        for index in 1..=u8::MAX {
            next = kept.get(usize::from(index) - 1).copied().unwrap_or(next);
            colors.push(next);
            let latest = next;
            let mut worst = 0;
            for group in &mut groups {
                group.nearest = group.nearest.min((squared_distance(group.color, latest), index));
                let loss = u64::from(group.nearest.0) * group.weight;
                if loss > worst {
                    (worst, next) = (loss, group.color);
                }
            }
        }
        let nearest: HashMap<_, _> =
            groups.iter().map(|group| (high_bits(group.color, mask), group.nearest.1)).collect();
        let kept: HashMap<Color, u8> = kept.iter().copied().zip(1..=u8::MAX).collect();
        let index_of = |color: Color| match kept.get(&color) {
            Some(&index) => index,
            None if color.is_opaque() => nearest[&high_bits(color, mask)],
            None => 0,
        };
        Ok(Self { colors, indices: indices(picture, index_of)?, is_exact: false })
    }

    /// Adds a transparent colour, if there is none and the palette is not full.
    pub fn offer_transparency(&mut self) {
        if self.transparent().is_none() && self.colors.len() < 256 {
            self.colors.push(Color::TRANSPARENT);
        }
    }

    pub fn transparent(&self) -> Option<u8> {
        self.colors.iter().position(|&color| color == Color::TRANSPARENT).map(|index| index as u8)
    }

    pub fn rgb(&self) -> Vec<u8> {
        self.colors.iter().flat_map(|&color| over_white(color)).collect()
    }
}

fn indices(picture: &Picture, index_of: impl Fn(Color) -> u8) -> io::Result<Vec<u8>> {
    let mut indices = pixel_buffer(picture.width(), picture.height())?;
    for run in picture.pixels().chunk_by(Color::eq) {
        indices.resize(indices.len() + run.len(), index_of(run[0]));
    }
    Ok(indices)
}

/// Groups colours by as many of their high bits as is affordable, and returns the mask of those.
fn group_colors(frequencies: &[(Color, usize)]) -> (u8, Vec<Group>) {
    // With five bits a channel they always fit.
    let fits = |&mask: &u8| {
        let mut seen = HashSet::new();
        frequencies
            .iter()
            .all(|&(color, _)| !seen.insert(high_bits(color, mask)) || seen.len() <= MAX_GROUPS)
    };
    let mask = [0xff, 0xfe, 0xfc].into_iter().find(fits).unwrap_or(0xf8);
    let mut totals = BTreeMap::new();
    for &(color, count) in frequencies {
        totals.entry(high_bits(color, mask)).or_insert((color, 0)).1 += count as u64;
    }
    let group = |(color, count): (Color, u64)| Group {
        color,
        weight: count.isqrt(),
        nearest: (u32::MAX, 0),
    };
    (mask, totals.into_values().map(group).collect())
}

fn high_bits(color: Color, mask: u8) -> [u8; 4] {
    color.channels().map(|channel| channel & mask)
}
