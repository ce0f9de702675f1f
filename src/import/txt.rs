//! Reads Scan's own `txt` format: a character for each pixel, then a legend.

use std::io;

use super::{Frames, check_size, lines, refuse, transparent_pixels};
use crate::base::color::Color;
use crate::base::picture::Picture;

pub(super) fn could_be_row(line: &str) -> bool {
    line.bytes().all(|symbol| symbol.is_ascii_alphanumeric() || b".#*+@%=&~$".contains(&symbol))
}

/// Reads a `txt` picture, or returns `None` if the text is something else.
pub(super) fn read(text: &str, max_pixels: usize) -> io::Result<Option<Frames>> {
    let content = lines(text).map(str::trim).filter(|line| !line.is_empty());
    let rows = content.clone().take_while(|line| could_be_row(line));
    let height = rows.clone().count();
    let mut legend = [None; 256];
    let mut rest = content.skip(height).peekable();
    while let Some((symbol, color)) = rest.peek().and_then(|line| legend_entry(line)) {
        legend[usize::from(symbol)] = Some(color);
        rest.next();
    }
    let has_legend = legend.iter().any(Option::is_some);
    // No statement starts with a full stop, and no list of pixels is without digits.
    let is_dotted = |row: &str| row.starts_with('.') && !row.contains(|c: char| c.is_ascii_digit());
    let is_complete =
        has_legend && rest.peek().is_none_or(|line| line.starts_with("Rarer colours"));
    if !is_complete && !rows.clone().any(is_dotted) {
        return Ok(None);
    }
    if !has_legend {
        // As a program prints its frame buffer: dots, and one other sign.
        let foreground = rows.clone().flat_map(str::bytes).find(|&symbol| symbol != b'.');
        legend[usize::from(foreground.unwrap_or(b'#'))] = Some(Color::BLACK);
        legend[usize::from(b'.')] = Some(Color::WHITE);
    }

    let length = rows.clone().next().map_or(0, str::len);
    let (width, height) = check_size(length as u64, height as u64, max_pixels)?;
    let mut pixels = transparent_pixels(width, height)?;
    for (number, (row, colors)) in (0..).zip(rows.zip(pixels.chunks_exact_mut(length))) {
        if row.len() != length {
            let found = row.len();
            return refuse(format!(
                "row {number} of this picture has {found} signs, and row 0 has {length}"
            ));
        }
        for (symbol, color) in row.bytes().zip(colors) {
            let missing =
                || format!("this picture's legend has no colour for `{}`", char::from(symbol));
            *color = legend[usize::from(symbol)].map_or_else(|| refuse(missing()), Ok)?;
        }
    }
    let mut frames = Frames::still(Picture::from_pixels(width, height, pixels));
    frames.background = legend[usize::from(b'.')];
    Ok(Some(frames))
}

/// Parses a legend line such as `* #ff0000 red`.
fn legend_entry(line: &str) -> Option<(u8, Color)> {
    let mut words = line.split_whitespace();
    let &[symbol] = words.next()?.as_bytes() else { return None };
    Some((symbol, Color::from_hex(words.next()?.strip_prefix('#')?)?))
}
