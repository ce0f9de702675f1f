//! Encodes formatted text in the same way as the file that it came from.

use crate::lang::source::Source;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    Windows1252,
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => encoding_rs::WINDOWS_1252.encode(text).0.into(),
        }
    }
}

/// Encodes `new_text` with the encoding and byte-order mark that make `old_text` into `old_bytes`.
/// It returns `None` if the result would be read back as other text, as can happen where the
/// encoding is guessed.
pub(crate) fn encode_like(old_bytes: &[u8], old_text: &str, new_text: &str) -> Option<Vec<u8>> {
    use Encoding::{Utf8, Utf16Big, Utf16Little, Windows1252};
    let bytes = [Utf8, Utf16Little, Utf16Big, Windows1252].into_iter().find_map(|encoding| {
        let bom = old_bytes.strip_suffix(&encoding.encode(old_text)[..])?;
        let has_bom = match encoding {
            Utf8 | Windows1252 => bom == Utf8.encode("\u{feff}"),
            Utf16Little | Utf16Big => bom == encoding.encode("\u{feff}"),
        };
        (has_bom || bom.is_empty()).then(|| [bom, &encoding.encode(new_text)].concat())
    })?;
    let read_back = Source::from_bytes("", bytes.clone()).ok()?;
    (read_back.text() == new_text).then_some(bytes)
}
