//! Makes a user's text safe to print in a terminal, and short enough for a message.

use std::borrow::Cow;

/// Returns `text` with a visible symbol for each control character, line ends and tabs included.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible_char(character) == character) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(visible_char).collect())
    }
}

pub(super) fn visible_char(character: char) -> char {
    match character {
        // Unicode has a picture for each of these, such as ␛.
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\x7f' => '␡',
        // C1 controls, line and paragraph separators, and overrides of the writing direction.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

/// Returns a name or token from a script, cut to a length that suits a message.
pub(crate) fn brief(text: &str) -> Cow<'_, str> {
    shortened(text, 40)
}

/// Returns `text`, or its first `characters` and an ellipsis.
pub(crate) fn shortened(text: &str, characters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => Cow::Owned(format!("{}…", &text[..cut])),
        None => Cow::Borrowed(text),
    }
}
