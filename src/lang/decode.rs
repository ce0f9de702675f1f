//! Turns the bytes of a file into text, or says what else the file is.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::base::span::Span;
use crate::base::{encoding, limits};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::source::Source;

const SAVE_AS_TEXT: &str = "a script is plain text: save it with a text editor, as UTF-8";
const GIVE_THE_SCRIPT: &str = "give the `.scan` file that draws the picture";

/// A kind of file: how it starts, what it is, and what to do if it was given as a script.
type OtherFile = (&'static [u8], &'static str, &'static str);

/// Files that get mistaken for plain text.
const OTHER_FILES: &[OtherFile] = &[
    (b"\x89PNG", "a PNG picture", GIVE_THE_SCRIPT),
    (b"\xff\xd8\xff", "a JPEG picture", GIVE_THE_SCRIPT),
    (b"GIF87a", "a GIF picture", GIVE_THE_SCRIPT),
    (b"GIF89a", "a GIF picture", GIVE_THE_SCRIPT),
    (b"%PDF", "a PDF document", SAVE_AS_TEXT),
    (b"{\\rtf", "an RTF (rich text) document", SAVE_AS_TEXT),
    (b"PK\x03\x04", "a ZIP archive or an office document", SAVE_AS_TEXT),
    (b"\xd0\xcf\x11\xe0", "an office document", SAVE_AS_TEXT),
    (b"\x1f\x8b", "a gzip archive", "unpack it first"),
    (b"\xff\xfe\0\0", "UTF-32 text", SAVE_AS_TEXT),
    (b"\0\0\xfe\xff", "UTF-32 text", SAVE_AS_TEXT),
];

/// Files that get mistaken for scripts, but are plain text.
const MARKUP_FILES: &[OtherFile] =
    &[(b"<svg", "an SVG picture", GIVE_THE_SCRIPT), (b"<?xml", "an XML or SVG file", SAVE_AS_TEXT)];

const BINARY: DecodeError =
    DecodeError::OtherFormat { format: "a binary file", hint: SAVE_AS_TEXT };

impl Source {
    /// A script from a file's contents: UTF-8, UTF-16, or failing those Windows-1252.
    ///
    /// # Errors
    /// If the bytes are too many, or are some other kind of file, such as a picture.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Report> {
        let error = match decode(bytes) {
            Ok((text, first_guessed_char)) => {
                return Ok(Self::decoded(name.into(), text, first_guessed_char));
            }
            Err(DecodeError::TooLarge) => Diagnostic::script_too_large(),
            Err(error) => Diagnostic::error(error.reason("this")).with_hint(error.hint()),
        };
        Err(Report::new(Self::new(name, ""), vec![error.with_kind(DiagnosticKind::File)]))
    }

    /// Returns a warning for each file that was not Unicode.
    pub(crate) fn decoding_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.files().filter_map(|(file, start)| Some(file.first_guessed_char()?.moved(start))).map(
            |first| {
                Diagnostic::warning("this file is not Unicode, so it was read as Windows-1252")
                    .at(first, format!("read as `{}`", self.slice(first)))
                    .with_hint("save it as UTF-8, so that every letter is read as you meant it")
            },
        )
    }
}

/// Why the bytes of a file are not the text of a script.
#[derive(Clone, Copy)]
pub(super) enum DecodeError {
    TooLarge,
    OtherFormat { format: &'static str, hint: &'static str },
    DamagedUtf16,
}

impl DecodeError {
    /// Returns the reason as a sentence, in which `subject` stands for a file of another format.
    pub fn reason(self, subject: &str) -> String {
        match self {
            Self::TooLarge => Diagnostic::script_too_large().message().to_owned(),
            Self::OtherFormat { format, .. } => format!("{subject} is {format}, not a script"),
            Self::DamagedUtf16 => "this UTF-16 file is damaged or cut short".to_owned(),
        }
    }

    fn hint(self) -> &'static str {
        if let Self::OtherFormat { hint, .. } = self { hint } else { SAVE_AS_TEXT }
    }
}

/// Returns the text of a script, and the first letter whose encoding was a guess.
pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Option<Span>), DecodeError> {
    if bytes.len() > limits::SCRIPT_BYTES {
        return Err(DecodeError::TooLarge);
    }
    refuse(MARKUP_FILES, &bytes)?;
    let (text, first_guessed_char) = decode_text(bytes)?;
    // A stray one gets a message that points at it, like any other odd character.
    if text.matches('\0').nth(2).is_some() {
        return Err(BINARY);
    }
    Ok((text, first_guessed_char))
}

/// Returns the text of a data file, and the first letter whose encoding was a guess.
pub(super) fn decode_data(bytes: Vec<u8>) -> Result<(String, Option<Span>), DecodeError> {
    let (text, first_guessed_char) = decode_text(bytes)?;
    // Any bytes are valid Windows-1252, so only control codes show that they are not text.
    let is_binary = match first_guessed_char {
        Some(_) => text.bytes().any(|byte| byte < b'\t' || (0x0e..0x1a).contains(&byte)),
        None => text.contains('\0'),
    };
    if is_binary { Err(BINARY) } else { Ok((text, first_guessed_char)) }
}

fn decode_text(bytes: Vec<u8>) -> Result<(String, Option<Span>), DecodeError> {
    refuse(OTHER_FILES, &bytes)?;
    Ok(match encoding::detect(&bytes) {
        Some((encoding, mark)) if encoding != UTF_8 => (utf16(encoding, &bytes[mark..])?, None),
        Some((_, mark)) => utf8_or_windows(bytes[mark..].to_vec()),
        None => utf8_or_windows(bytes),
    })
}

fn refuse(kinds: &[OtherFile], bytes: &[u8]) -> Result<(), DecodeError> {
    match kinds.iter().find(|(start, ..)| bytes.starts_with(start)) {
        Some(&(_, format, hint)) => Err(DecodeError::OtherFormat { format, hint }),
        None => Ok(()),
    }
}

fn utf16(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or(DecodeError::DamagedUtf16)
}

fn utf8_or_windows(bytes: Vec<u8>) -> (String, Option<Span>) {
    let (valid, bytes) = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => (error.utf8_error().valid_up_to(), error.into_bytes()),
    };
    let text = WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned();
    // Each byte has become one character.
    let (offset, letter) = text.char_indices().nth(valid).unwrap_or_default();
    (text, Some(Span::new(offset, offset + letter.len_utf8())))
}
