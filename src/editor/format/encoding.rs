//! Writes text back the way that its file had it.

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

/// `new_text` with the encoding and byte-order mark that make `old_text` into `old_bytes`.
///
/// `None` if those bytes would be read as some other text, which can happen where the encoding has
/// to be guessed.
pub(crate) fn encode_like(old_bytes: &[u8], old_text: &str, new_text: &str) -> Option<Vec<u8>> {
    use Encoding::{Utf8, Utf16Big, Utf16Little, Windows1252};
    let bytes = [Utf8, Utf16Little, Utf16Big, Windows1252].into_iter().find_map(|encoding| {
        let mark = old_bytes.strip_suffix(&encoding.encode(old_text)[..])?;
        let is_marked = match encoding {
            Utf8 | Windows1252 => mark == Utf8.encode("\u{feff}"),
            Utf16Little | Utf16Big => mark == encoding.encode("\u{feff}"),
        };
        (is_marked || mark.is_empty()).then(|| [mark, &encoding.encode(new_text)].concat())
    })?;
    let read_back = Source::from_bytes("", bytes.clone()).ok()?;
    (read_back.text() == new_text).then_some(bytes)
}
