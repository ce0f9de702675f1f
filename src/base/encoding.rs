//! Detects the character encoding of a text file.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// Returns the encoding that a file's first bytes indicate, and the length of any byte-order mark.
pub(crate) fn detect(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((utf16_without_bom(bytes)?, 0)))
}

/// Guesses UTF-16 with no byte-order mark. Scripts are mostly ASCII, so every other byte is zero.
fn utf16_without_bom(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes.chunks_exact(2).take(512);
    let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let likely = first.max(second) * 4 > units.len() && first.min(second) * 8 < first.max(second);
    likely.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}
