//! Which encoding a text file is in.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The encoding that a file's first bytes give away, and the length of any byte-order mark.
pub(crate) fn detect(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)))
}

/// Our texts are mostly ASCII, so in UTF-16 most of the bytes on one side are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes.chunks_exact(2).take(512);
    let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let likely = first.max(second) * 4 > units.len() && first.min(second) * 8 < first.max(second);
    likely.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}
