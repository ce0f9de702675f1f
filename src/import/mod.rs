//! Decodes the pictures that other programs write. A file's format is detected from its contents,
//! not its name.
//!
//! A picture's size is checked before memory is allocated for it, and that memory is touched only
//! as pixels arrive, so a damaged file is refused quickly whatever it claims to hold.

mod bitmap;
mod frames;
mod gif;
pub(crate) mod list;
mod netpbm;
mod png;
mod txt;

use std::borrow::Cow;
use std::io::{self, Cursor, ErrorKind, Read};

use crate::base::color::Color;
use crate::base::{encoding, limits, memory};

pub(crate) use frames::Frames;

/// The number of bytes that are read to detect the format.
const HEAD_BYTES: usize = 4096;

/// The unsupported picture formats, each with the offset and bytes of its magic number.
const UNSUPPORTED: [(&str, usize, &[u8]); 8] = [
    ("a JPEG", 0, b"\xff\xd8\xff"),
    ("a WebP", 8, b"WEBPVP8"),
    ("a TIFF", 0, b"II*\0"),
    ("a TIFF", 0, b"MM\0*"),
    ("a PAM", 0, b"P7\nWIDTH"),
    ("a PFM", 0, b"PF\n"),
    ("an SVG", 0, b"<svg"),
    ("an XPM", 0, b"/* XPM */\nstatic"),
];

pub(crate) enum Contents {
    /// A picture, positioned at its first frame.
    Picture(Box<Frames>),
    /// The bytes of any other file, up to one past the limit on a script.
    Other(Vec<u8>),
}

/// Reads a file, and fails if it is a picture of more than `max_pixels` pixels. The reader is boxed,
/// so that the decoders are compiled for only one type.
pub(crate) fn read(mut file: Box<dyn Read>, max_pixels: usize) -> io::Result<Contents> {
    let head = read_up_to(&mut file, HEAD_BYTES)?;
    let mut file: Box<dyn Read> = Box::new(Cursor::new(head.clone()).chain(file));
    let has_magic = |offset: usize, magic: &[u8]| {
        head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    let is_c = has_magic(0, b"#define ") && head.windows(8).any(|bytes| bytes == b"\nstatic ");
    let xbm = is_c.then_some(("an XBM", 0, &[][..]));
    let frames = if has_magic(0, b"\x89PNG") {
        png::open(file, max_pixels)?
    } else if has_magic(0, b"GIF87a") || has_magic(0, b"GIF89a") {
        gif::open(file, max_pixels)?
    } else if bitmap::is_bmp(&head) {
        Frames::still(bitmap::read_bmp(&head, file, max_pixels)?)
    } else if bitmap::is_tga(&head) {
        Frames::still(bitmap::read_tga(&head, file, max_pixels)?)
    } else if netpbm::has_magic(&head) {
        Frames::still(netpbm::read(&mut file, max_pixels)?)
    } else if let Some((kind, ..)) =
        UNSUPPORTED.into_iter().find(|&(_, offset, magic)| has_magic(offset, magic)).or(xbm)
    {
        return refuse(format!("it is {kind} picture, which Scan does not read; save it as PNG"));
    } else {
        let bytes = read_up_to(&mut file, limits::SCRIPT_BYTES + 1)?;
        match read_text_picture(&head, &bytes, max_pixels)? {
            Some(frames) => frames,
            None => return Ok(Contents::Other(bytes)),
        }
    };
    Ok(Contents::Picture(Box::new(frames)))
}

/// Reads a file that must be a PNG.
pub(crate) fn read_png(mut file: impl Read + 'static) -> io::Result<Frames> {
    match read_up_to(&mut file, 4)? {
        start if start == b"\x89PNG" => {
            png::open(Box::new(Cursor::new(start).chain(file)), usize::MAX)
        }
        _ => refuse("it is not a PNG picture"),
    }
}

/// Reads a picture in a text format, which may have been re-encoded by an editor or a shell.
fn read_text_picture(head: &[u8], bytes: &[u8], max_pixels: usize) -> io::Result<Option<Frames>> {
    let start = decode_text(head);
    let mut content = lines(&start).map(str::trim).filter(|line| !line.is_empty());
    let is_netpbm = netpbm::has_magic(start.trim_start().as_bytes());
    if !is_netpbm && !content.next().is_some_and(txt::could_be_row) {
        return Ok(None);
    }
    let text = decode_text(bytes);
    let frames = if is_netpbm {
        netpbm::read_plain(text.trim_start(), max_pixels)
            .map(|picture| Some(Frames::still(picture)))
    } else {
        txt::read(&text, max_pixels)
    };
    if bytes.len() > limits::SCRIPT_BYTES && !matches!(frames, Ok(None)) {
        let limit = limits::SCRIPT_BYTES >> 20;
        return refuse(format!(
            "the limit on a picture in this form is {limit} MiB; save it as PNG"
        ));
    }
    frames
}

/// Decodes text leniently. All that matters in these formats is ASCII, so a comment in another code
/// page does no harm.
fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, bom_length) = encoding::detect(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    encoding.decode_without_bom_handling(&bytes[bom_length..]).0
}

/// Splits text at any line ending. The CR CR LF of Python's `csv` on Windows counts as one.
fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

fn read_up_to(file: &mut dyn Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Undoes the LF to CR LF conversion of C's `fopen(name, "w")` on Windows, if that gives exactly
/// the expected length.
fn without_text_mode(mut bytes: Vec<u8>, expected: usize) -> Vec<u8> {
    let added = || bytes.windows(2).filter(|pair| pair == b"\r\n").count();
    if bytes.len() > expected && bytes.len() - added() == expected {
        bytes.dedup_by(|next, last| {
            let is_pair = (*last, *next) == (b'\r', b'\n');
            if is_pair {
                *last = b'\n';
            }
            is_pair
        });
    }
    bytes
}

fn check_size(width: u64, height: u64, max_pixels: usize) -> io::Result<(u32, u32)> {
    let limit = limits::PICTURE_SIDE;
    if width.max(height) > limit.into() {
        refuse(format!("it is {width} by {height} pixels, and the limit is {limit} a side"))
    } else if width.min(height) == 0 {
        refuse(format!("it is {width} by {height} pixels, and so holds no picture"))
    } else if width * height > max_pixels as u64 {
        refuse(format!("it is {width} by {height} pixels, and there is room for only {max_pixels}"))
    } else if !memory::quota_allows((width * height) as usize * size_of::<Color>()) {
        Err(ErrorKind::OutOfMemory.into())
    } else {
        Ok((width as u32, height as u32))
    }
}

/// Allocates transparent pixels, whose pages cost nothing until they are written.
fn transparent_pixels(width: u32, height: u32) -> io::Result<Vec<Color>> {
    bytemuck::try_zeroed_vec(width as usize * height as usize)
        .map_err(|()| ErrorKind::OutOfMemory.into())
}

/// Turns the samples at the start of the buffer into colours. A pixel has from one to four: grey,
/// grey and alpha, RGB, or RGBA.
fn expand_samples(pixels: &mut [Color], samples: usize) {
    for index in (0..pixels.len()).rev().take_while(|_| samples < 4) {
        pixels[index] = color_of(&bytemuck::cast_slice(pixels)[index * samples..][..samples]);
    }
}

fn color_of(samples: &[u8]) -> Color {
    match *samples {
        [grey] => Color::rgb(grey, grey, grey),
        [grey, alpha] => Color::rgba(grey, grey, grey, alpha),
        _ => Color::rgb(samples[0], samples[1], samples[2]),
    }
}

fn refuse<T>(reason: impl Into<String>) -> io::Result<T> {
    Err(io::Error::other(reason.into()))
}

/// Builds the message for a decoder's error. An operating-system error is passed on unchanged.
fn damaged(format: &str, cause: Option<io::Error>) -> io::Error {
    match cause {
        Some(error) if error.raw_os_error().is_some() => error,
        Some(error) if error.kind() == ErrorKind::UnexpectedEof => {
            io::Error::other(format!("this {format} file is cut short"))
        }
        _ => io::Error::other(format!("this {format} file is damaged")),
    }
}
