//! Writes XBM: a C array with a bit for each pixel, the leftmost in the lowest bit.

use std::io::{self, Write};

use super::dark_bits;
use crate::base::picture::Picture;

const BYTES_PER_LINE: usize = 12;

pub(super) fn write(picture: &Picture, name: &str, out: &mut dyn Write) -> io::Result<()> {
    let name = identifier(name);
    writeln!(out, "#define {name}_width {}", picture.width())?;
    writeln!(out, "#define {name}_height {}", picture.height())?;
    write!(out, "static unsigned char {name}_bits[] = {{")?;
    for (index, byte) in picture.rows().flat_map(dark_bits).enumerate() {
        let comma = if index == 0 { "" } else { "," };
        let space = if index % BYTES_PER_LINE == 0 { "\n  " } else { " " };
        write!(out, "{comma}{space}0x{:02x}", byte.reverse_bits())?;
    }
    writeln!(out, "\n}};")
}

/// Converts a name to a C identifier. It is kept short, as some readers look for the array in the
/// first few hundred bytes only.
fn identifier(name: &str) -> String {
    let letters = name.chars().take(64).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    let name: String = letters.collect();
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name
    } else {
        format!("picture_{name}")
    }
}
