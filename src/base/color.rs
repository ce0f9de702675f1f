//! Colours: 8-bit sRGB with straight alpha.

use std::fmt;

/// An 8-bit sRGB colour with straight (not premultiplied) alpha.
// One word whose bytes in memory are R, G, B, A, so that rows fill and compare quickly.
#[derive(Clone, Copy, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Color(u32);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// Fully transparent black.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, 255)
    }

    /// A colour whose `alpha` runs from 0, transparent, to 255, opaque.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self(u32::from_ne_bytes([red, green, blue, alpha]))
    }

    /// Returns red, green, blue and alpha.
    pub const fn channels(self) -> [u8; 4] {
        self.0.to_ne_bytes()
    }

    /// The opacity, from 0 to 255.
    pub const fn alpha(self) -> u8 {
        self.channels()[3]
    }

    pub(crate) const fn is_opaque(self) -> bool {
        self.alpha() == 255
    }

    /// Returns whether two colours differ visibly. Fully transparent colours all count as equal,
    /// because PNG optimisers change their other channels.
    #[inline]
    pub(crate) fn looks_different(self, other: Self) -> bool {
        self != other && (self.alpha() > 0 || other.alpha() > 0)
    }

    /// Returns whether two colours look different, by more than `tolerance` in some channel.
    #[inline]
    pub(crate) fn differs_by_more_than(self, tolerance: u8, other: Self) -> bool {
        let mut channels = self.channels().into_iter().zip(other.channels());
        self.looks_different(other) && channels.any(|(a, b)| a.abs_diff(b) > tolerance)
    }

    /// Composites this colour over `below` (source-over), rounding to nearest.
    #[inline]
    pub(crate) fn over(self, below: Self) -> Self {
        let (source, under) = (self.channels().map(u32::from), below.channels().map(u32::from));
        let source_weight = source[3] * 255;
        let under_weight = under[3] * (255 - source[3]);
        let total = source_weight + under_weight;
        if total == 0 {
            return below;
        }
        let mix = |i: usize| {
            ((source[i] * source_weight + under[i] * under_weight + total / 2) / total) as u8
        };
        Self::rgba(mix(0), mix(1), mix(2), ((total + 127) / 255) as u8)
    }

    /// Every CSS colour name, in alphabetical order.
    pub(crate) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        csscolorparser::NAMED_COLORS
            .entries()
            .map(|(name, &[red, green, blue])| (name.as_str(), Self::rgb(red, green, blue)))
    }

    /// The colour with this CSS name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("transparent") {
            return Some(Self::TRANSPARENT);
        }
        let &[red, green, blue] = csscolorparser::NAMED_COLORS.get(name.into())?;
        Some(Self::rgb(red, green, blue))
    }

    /// The CSS name of this colour, if it has one.
    pub(crate) fn name(self) -> Option<&'static str> {
        if self == Self::TRANSPARENT {
            return Some("transparent");
        }
        Self::names().find(|&(_, color)| color == self).map(|(name, _)| name)
    }

    pub(crate) fn name_or_hex(self) -> String {
        self.name().map_or_else(|| self.to_string(), str::to_owned)
    }

    /// Parses the 3, 4, 6 or 8 hex digits that follow a `#`.
    pub(crate) fn from_hex(digits: &str) -> Option<Self> {
        let per_channel = match digits.len() {
            3 | 4 => 1,
            6 | 8 => 2,
            _ => return None,
        };
        let value = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
        let mut channels = [255; 4];
        for (channel, pair) in channels.iter_mut().zip(digits.as_bytes().chunks(per_channel)) {
            *channel = value(pair[0])? * 16 + value(pair[per_channel - 1])?;
        }
        Some(Self(u32::from_ne_bytes(channels)))
    }
}

/// Formats as `#rrggbb`, or `#rrggbbaa` unless the colour is opaque.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue, alpha] = self.channels();
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if self.is_opaque() { Ok(()) } else { write!(f, "{alpha:02x}") }
    }
}

impl fmt::Debug for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn painting_is_source_over_rounded_to_nearest() {
        let half_red = Color::rgba(255, 0, 0, 128);
        assert_eq!(half_red.over(Color::WHITE), Color::rgb(255, 127, 127));
        assert_eq!(half_red.over(Color::TRANSPARENT), half_red);
        // Alpha is 128 + 128·127/255 = 191.75, of which red has 128 and blue 63.75.
        assert_eq!(half_red.over(Color::rgba(0, 0, 255, 128)), Color::rgba(170, 0, 85, 192));
    }

    #[test]
    fn hex_colours_have_four_lengths() {
        assert_eq!(Color::from_hex("f80"), Some(Color::rgb(255, 136, 0)));
        assert_eq!(Color::from_hex("FADE"), Some(Color::rgba(255, 170, 221, 238)));
        assert_eq!(Color::from_hex("ff880080"), Some(Color::rgba(255, 136, 0, 128)));
        assert_eq!([Color::from_hex("12345"), Color::from_hex("ggg")], [None, None]);
    }
}
