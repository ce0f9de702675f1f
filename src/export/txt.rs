//! Writes plain text: a character for each pixel, then a legend.

use std::io::{self, Write};

use super::palette::by_frequency;
use super::squared_distance;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::base::sort;

/// The characters for the background, then black, then the other colours from the commonest down.
const SYMBOLS: &[u8] = b".#*o+x@%=&~$ABCDEFGHIJKLMNPQRSTUVWYZabcdefghijkmnpqrstuvwyz23456789";

pub(super) fn write(picture: &Picture, background: Color, out: &mut dyn Write) -> io::Result<()> {
    let mut colors: Vec<Color> = by_frequency(picture.pixels()).iter().map(|&(c, _)| c).collect();
    sort::by_key(&mut colors, |&color| (color != background, color != Color::BLACK));
    let symbols = if colors[0] == background { SYMBOLS } else { &SYMBOLS[1..] };
    let legend: Vec<(u8, Color)> = symbols.iter().copied().zip(colors.iter().copied()).collect();

    let mut line = Vec::new();
    for row in picture.rows() {
        line.clear();
        for run in row.chunk_by(Color::eq) {
            let nearest = legend.iter().min_by_key(|&&(_, color)| squared_distance(color, run[0]));
            line.resize(line.len() + run.len(), nearest.map_or(b'?', |&(symbol, _)| symbol));
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }

    writeln!(out)?;
    for &(symbol, color) in &legend {
        let name = color.name().map_or_else(String::new, |name| format!(" {name}"));
        writeln!(out, "{} {color}{name}", char::from(symbol))?;
    }
    match colors.len() - legend.len() {
        0 => Ok(()),
        rarer => writeln!(out, "Rarer colours, shown as the nearest of these: {rarer}"),
    }
}
