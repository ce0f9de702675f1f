//! A picture as a palette of up to 256 colours, and an index for each pixel.

use std::collections::HashMap;

use color_quant::NeuQuant;

use crate::color::Color;
use crate::export::palette::{Palette, by_frequency};
use crate::picture::Picture;

/// How many pixels are looked at to choose a palette.
const SAMPLES: usize = 1 << 15;
/// The share of the palette that can go to the commonest colours as they are.
const MOST_KEPT: usize = 128;

/// Its colours are opaque, or else `Color::TRANSPARENT`.
pub(super) struct Indexed {
    colors: Vec<Color>,
    pub indices: Vec<u8>,
}

impl Indexed {
    pub fn can_hold(picture: &Picture) -> bool {
        Palette::of(picture).is_some()
    }

    /// `None` if the colours are too many.
    pub fn exact(picture: &Picture) -> Option<Self> {
        let palette = Palette::of(picture)?;
        let indices = indices(picture, |color| palette.index(color));
        Some(Self { colors: palette.colors().to_vec(), indices })
    }

    /// Keeps the colours of large areas and long lines, and spreads the rest of the palette over
    /// the other colours. There is no dithering, which would invent pixels that nobody drew.
    pub fn approximate(picture: &Picture) -> Self {
        let frequencies = by_frequency(picture.pixels());
        let visible = frequencies.iter().filter(|(color, _)| color.is_opaque());
        let total: usize = visible.clone().map(|(_, count)| count).sum();
        let median = frequencies[frequencies.len() / 2].1;
        let stands_out = |count: usize| count > total / 128 || count > 8 * median;
        let kept = visible.take(MOST_KEPT).take_while(|&&(_, count)| stands_out(count));
        let mut colors = vec![Color::TRANSPARENT];
        colors.extend(kept.map(|&(color, _)| color));
        let kept: HashMap<Color, u8> = colors.iter().copied().zip(0..=u8::MAX).collect();

        // Each colour counts once, so that a small area of its own hue is not outvoted.
        let others: Vec<Color> =
            frequencies.iter().map(|&(c, _)| c).filter(|c| !kept.contains_key(c)).collect();
        let samples: Vec<Color> =
            (0..SAMPLES).map(|sample| others[sample * others.len() / SAMPLES]).collect();
        let network = NeuQuant::new(1, 256 - kept.len(), bytemuck::cast_slice(&samples));
        let learnt = network.color_map_rgb();
        colors.extend(learnt.chunks_exact(3).map(|rgb| Color::rgb(rgb[0], rgb[1], rgb[2])));

        let indices = indices(picture, |color| match kept.get(&color) {
            Some(&index) => index,
            None => (kept.len() + network.index_of(&color.channels())) as u8,
        });
        Self { colors, indices }
    }

    /// Adds a transparent colour, if there is none and there is room.
    pub fn offer_transparency(&mut self) {
        if self.transparent().is_none() && self.colors.len() < 256 {
            self.colors.push(Color::TRANSPARENT);
        }
    }

    pub fn transparent(&self) -> Option<u8> {
        self.colors.iter().position(|&color| color == Color::TRANSPARENT).map(|index| index as u8)
    }

    pub fn rgb(&self) -> Vec<u8> {
        self.colors.iter().flat_map(|&color| crate::export::on_white(color)).collect()
    }
}

fn indices(picture: &Picture, index_of: impl Fn(Color) -> u8) -> Vec<u8> {
    let mut indices = Vec::with_capacity(picture.pixels().len());
    for run in picture.pixels().chunk_by(Color::eq) {
        indices.resize(indices.len() + run.len(), index_of(run[0]));
    }
    indices
}
