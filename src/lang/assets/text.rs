//! Turns a text file into a string.

use super::file;
use crate::base::span::Span;
use crate::lang::decode::{DecodeError, decode_data};
use crate::lang::diagnostic::{Diagnostic, shortened};
use crate::lang::fault::Fault;
use crate::lang::source::Source;
use crate::lang::value::Value;

/// Reads the file that the script calls `name` at `site`, with `\n` for every line end. It also
/// returns a warning if the file was not Unicode.
pub(in crate::lang) fn read(
    source: &Source,
    site: Span,
    name: &str,
) -> Result<(Value, Option<Diagnostic>), Fault> {
    let bytes = file::bytes(source, site, name)?;
    let (mut text, first_guessed_char) = decode_data(bytes.to_vec()).map_err(|error| {
        let reason = match error {
            DecodeError::OtherFormat { format, .. } => format!("it is {format}, not plain text"),
            other => other.reason("it"),
        };
        let hint = "`read` takes plain text, such as an OBJ or CSV file; `load` reads a picture";
        file::unreadable(name, &reason, hint)
    })?;
    let warning = first_guessed_char.map(|first| {
        let name = shortened(name, 80);
        Diagnostic::warning(format!("`{name}` is not Unicode, so it was read as Windows-1252"))
            .at(site, format!("its first such letter was read as `{}`", &text[first.range()]))
            .with_hint("save it as UTF-8, so that every letter is read as you meant it")
    });
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok((Value::text(&text)?, warning))
}
