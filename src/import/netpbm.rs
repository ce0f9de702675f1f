//! Reads PBM, PGM and PPM, in their plain (text) and raw (binary) forms.
//!
//! Students write these with `printf`, so this forgives what a strict decoder would not: commas,
//! `255.0`, and the line ends of Windows. It refuses what would give a wrong picture in silence.

use std::io::{self, BufRead, BufReader, Read};

use super::{check_size, color_of, read_up_to, refuse, transparent_pixels, without_text_mode};
use crate::base::color::Color;
use crate::base::picture::Picture;

/// The longest token, which is more than any number needs.
const MAX_TOKEN_BYTES: usize = 64;
/// The most spaces and comments between two numbers, so that endless input ends.
const MAX_GAP_BYTES: usize = 1 << 20;

/// Returns whether a file starts with `P1` to `P6`, other than as a script's call or assignment.
pub(super) fn has_magic(head: &[u8]) -> bool {
    let [b'P', b'1'..=b'6', rest @ ..] = head else { return false };
    rest.first().is_none_or(|&next| next.is_ascii_whitespace() || next == b'#')
        && !matches!(rest.trim_ascii_start().first(), Some(b'(' | b'='))
}

/// Reads a file that has been through a text encoding.
pub(super) fn read_plain(text: &str, max_pixels: usize) -> io::Result<Picture> {
    if text.as_bytes()[1] > b'3' {
        return refuse(
            "this raw Netpbm file was saved as text, as PowerShell's `>` does, which spoils it; \
             have the program open the file itself, or write P3",
        );
    }
    read(&mut text.as_bytes(), max_pixels)
}

pub(super) fn read(file: &mut dyn Read, max_pixels: usize) -> io::Result<Picture> {
    let mut file = BufReader::new(file);
    let mut magic = [0; 2];
    file.read_exact(&mut magic)?;
    let (form, is_raw) = ((magic[1] - b'1') % 3, magic[1] > b'3');
    let (name, channels) = [("PBM", 1), ("PGM", 1), ("PPM", 3)][usize::from(form)];
    let mut tokens = Tokenizer { file, name, token: Vec::new() };
    let (width, height) =
        check_size(tokens.header("width")?, tokens.header("height")?, max_pixels)?;
    let is_pbm = form == 0;
    let maximum = if is_pbm { 1 } else { tokens.header("maximum value")? };
    if !(1..=65_535).contains(&maximum) {
        return refuse(format!("this {name} file's maximum value is {maximum}, not 1 to 65535"));
    }
    let layout = Layout { name, width, height, channels, maximum, is_pbm };
    let pixels =
        if is_raw { layout.read_raw(&mut tokens.file)? } else { layout.read_plain(tokens)? };
    Ok(Picture::from_pixels(width, height, pixels))
}

struct Layout {
    name: &'static str,
    width: u32,
    height: u32,
    channels: usize,
    maximum: u64,
    is_pbm: bool,
}

impl Layout {
    fn read_plain(&self, mut tokens: Tokenizer<'_>) -> io::Result<Vec<Color>> {
        let mut bits = Vec::new();
        let pixels = self.read_pixels(|| {
            if bits.is_empty() {
                let token = tokens.next()?;
                // A PBM's digits need nothing between them.
                if !self.is_pbm || token.iter().any(|digit| !b"01".contains(digit)) {
                    return tokens.number();
                }
                bits.extend(token.iter().rev().map(|digit| u64::from(digit - b'0')));
            }
            Ok(bits.pop())
        })?;
        if !bits.is_empty() || tokens.next()?.first().is_some_and(u8::is_ascii_digit) {
            return self.too_long();
        }
        Ok(pixels)
    }

    fn read_raw(&self, file: &mut dyn Read) -> io::Result<Vec<Color>> {
        let width = self.width as usize;
        let sample_bytes = 1 + usize::from(self.maximum > 255);
        let row_bytes =
            if self.is_pbm { width.div_ceil(8) } else { width * self.channels * sample_bytes };
        // One blank ends the header.
        let expected = 1 + row_bytes * self.height as usize;
        let mut bytes = read_up_to(file, 2 * expected + MAX_TOKEN_BYTES)?;
        if bytes.starts_with(b"\r\n") {
            bytes = without_text_mode(bytes, expected);
        }
        let blanks = bytes.iter().take_while(|&&byte| byte == b' ');
        let excess = bytes.len().saturating_sub(expected);
        let line_end = match &bytes[blanks.count()..] {
            [b'\r', b'\n', rest @ ..] | [b'\n', rest @ ..] => bytes.len() - rest.len(),
            _ => 1,
        };
        // More than one byte ends the header only if enough bytes are then left for the pixels.
        let data =
            bytes.get(if line_end <= excess + 1 { line_end } else { 1 }..).unwrap_or_default();
        let after = data.get(expected - 1..).unwrap_or_default();
        let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        if !has_magic(after.trim_ascii_start()) && !after.iter().all(is_text) {
            return self.too_long();
        }
        if self.is_pbm {
            let mut bits = data.chunks_exact(row_bytes).flat_map(|row| {
                (0..width).map(|column| u64::from(row[column / 8] >> (7 - column % 8) & 1))
            });
            return self.read_pixels(|| Ok(bits.next()));
        }
        let mut samples = data.chunks_exact(sample_bytes);
        let value = |sample: &[u8]| sample.iter().fold(0, |high, &low| high << 8 | u64::from(low));
        self.read_pixels(|| Ok(samples.next().map(value)))
    }

    fn read_pixels(
        &self,
        mut next: impl FnMut() -> io::Result<Option<u64>>,
    ) -> io::Result<Vec<Color>> {
        let Self { name, width, height, maximum, .. } = *self;
        let mut pixels = transparent_pixels(width, height)?;
        for (index, pixel) in (0..).zip(&mut pixels) {
            let mut samples = [0; 3];
            for sample in &mut samples[..self.channels] {
                *sample = match next()? {
                    None => {
                        return refuse(format!(
                            "this {name} file is cut short, after {index} of its {width} by {height} pixels"
                        ));
                    }
                    Some(value) if value > maximum => {
                        let (column, row) = (index % width, index / width);
                        return refuse(format!(
                            "this {name} file has {value} in column {column} of row {row}, but its maximum value is {maximum}"
                        ));
                    }
                    Some(bit) if self.is_pbm => 255 * (1 - bit as u8),
                    Some(value) => ((value * 255 + maximum / 2) / maximum) as u8,
                };
            }
            *pixel = color_of(&samples[..self.channels]);
        }
        Ok(pixels)
    }

    fn too_long<T>(&self) -> io::Result<T> {
        let Self { name, width, height, .. } = self;
        refuse(format!(
            "this {name} file has more than the {width} by {height} pixels of its header"
        ))
    }
}

/// Splits a file into tokens.
struct Tokenizer<'a> {
    file: BufReader<&'a mut dyn Read>,
    name: &'static str,
    /// The latest token.
    token: Vec<u8>,
}

impl Tokenizer<'_> {
    /// Reads a token and nothing after it. At the end of the file it is empty.
    fn next(&mut self) -> io::Result<&[u8]> {
        self.token.clear();
        let mut in_comment = false;
        for _ in 0..MAX_GAP_BYTES {
            let Some(&byte) = self.file.fill_buf()?.first() else { return Ok(&self.token) };
            in_comment = byte == b'#' || (in_comment && !b"\r\n".contains(&byte));
            let is_gap = in_comment || byte.is_ascii_whitespace() || b",;\"".contains(&byte);
            if self.token.len() == MAX_TOKEN_BYTES || (is_gap && !self.token.is_empty()) {
                return Ok(&self.token);
            }
            if !is_gap {
                self.token.push(byte);
            }
            self.file.consume(1);
        }
        Err(super::damaged(self.name, None))
    }

    /// Parses the latest token.
    fn number(&self) -> io::Result<Option<u64>> {
        let token = String::from_utf8_lossy(&self.token);
        match token.parse::<f64>() {
            _ if token.is_empty() => Ok(None),
            Ok(number) if number >= 0.0 && number.fract() == 0.0 => Ok(Some(number as u64)),
            _ => refuse(format!(
                "this {} file has `{token}` where a whole number from 0 up belongs",
                self.name
            )),
        }
    }

    fn header(&mut self, what: &str) -> io::Result<u64> {
        self.next()?;
        let cut_short = || format!("this {} file is cut short, before its {what}", self.name);
        self.number()?.map_or_else(|| refuse(cut_short()), Ok)
    }
}
