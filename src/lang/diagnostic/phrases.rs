//! Small pieces of wording that the library and its front ends share.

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
