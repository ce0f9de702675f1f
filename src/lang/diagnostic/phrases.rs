//! Small pieces of wording that the library and its front ends share.

use std::io::{self, ErrorKind};

use super::printable;

/// Returns a count with its noun, as in "1 pixel" and "2 pixels".
pub(crate) fn counted(count: impl Into<u64>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// Returns a statement's text on one short line, safe for a terminal.
pub(crate) fn abridged(statement: &str) -> String {
    const MAX_CHARACTERS: usize = 72;
    let lines = statement.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut characters = lines.flat_map(|line| line.chars().chain([' ']));
    let start: String = characters.by_ref().take(MAX_CHARACTERS).collect();
    let more = if characters.any(|character| character != ' ') { "…" } else { "" };
    format!("{}{more}", printable(&start.trim_end().replace('\t', " ")))
}

/// Returns the message for a file that could not be read.
pub(crate) fn cannot_read(name: &str, error: &io::Error) -> String {
    format!("cannot read `{name}`: {}", io_reason(error))
}

/// Describes an I/O error in plain words and without an error number.
pub(crate) fn io_reason(error: &io::Error) -> String {
    let plain = match error.kind() {
        ErrorKind::NotFound if error.get_ref().is_none() => "there is no such file",
        ErrorKind::PermissionDenied => "permission is denied",
        ErrorKind::IsADirectory => "it is a folder",
        ErrorKind::NotADirectory => "part of its path is a file, not a folder",
        ErrorKind::StorageFull => "the disk is full",
        ErrorKind::OutOfMemory => "there is not enough memory",
        _ if error.raw_os_error().is_some() => {
            let text = error.to_string();
            return text.split(" (os error").next().unwrap_or(&text).to_lowercase();
        }
        _ => return error.to_string(),
    };
    plain.to_owned()
}
