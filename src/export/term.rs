//! Writes a picture for a terminal: two pixels to a character, by half blocks in 24-bit colour.

use std::io::{self, Write};

use super::over_white;
use crate::base::color::Color;
use crate::base::picture::Picture;

/// A 24-bit colour, or `None` for the terminal's default.
type TermColor = Option<[u8; 3]>;

const FOREGROUND: u8 = 38;
const BACKGROUND: u8 = 48;

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let term_color = |color: &Color| (color.alpha() > 0).then(|| over_white(*color));
    let mut rows = picture.rows();
    while let Some(upper_row) = rows.next() {
        let lower_row = rows.next().unwrap_or_default();
        let (mut foreground, mut background) = (None, None);
        for (column, upper) in upper_row.iter().enumerate() {
            let (block, wanted_foreground, wanted_background) =
                match (term_color(upper), lower_row.get(column).and_then(term_color)) {
                    // A space leaves no seam in terminals whose blocks do not quite fill a cell.
                    (upper, lower) if upper == lower => (" ", foreground, lower),
                    (None, lower) => ("▄", lower, None),
                    (upper, lower) => ("▀", upper, lower),
                };
            set_color(FOREGROUND, &mut foreground, wanted_foreground, out)?;
            set_color(BACKGROUND, &mut background, wanted_background, out)?;
            out.write_all(block.as_bytes())?;
        }
        out.write_all(b"\x1b[0m\n")?;
    }
    Ok(())
}

fn set_color(
    layer: u8,
    current: &mut TermColor,
    wanted: TermColor,
    out: &mut dyn Write,
) -> io::Result<()> {
    if std::mem::replace(current, wanted) == wanted {
        return Ok(());
    }
    match wanted {
        Some([red, green, blue]) => write!(out, "\x1b[{layer};2;{red};{green};{blue}m"),
        None => write!(out, "\x1b[{}m", layer + 1),
    }
}
