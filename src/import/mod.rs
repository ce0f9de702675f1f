//! Reads the pictures that other programs write. A file is known by its contents, not its name.
//!
//! A picture's size is checked before any room is made for it, and that room is touched only as
//! pixels arrive, so a damaged file is refused quickly whatever it claims to hold.

mod bitmap;
mod frames;
mod gif;
pub(crate) mod list;
mod netpbm;
mod png;
mod txt;

use std::borrow::Cow;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use crate::base::color::Color;
use crate::base::{encoding, limits};

pub(crate) use frames::Frames;

/// Enough of a file to tell what it is.
const HEAD_BYTES: usize = 4096;

/// Pictures that cannot be read: bytes that mark each, and where they stand.
const UNREAD: [(&str, usize, &[u8]); 8] = [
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
    /// At its first frame.
    Picture(Box<Frames>),
    /// The bytes of anything else, up to one past the limit on a script.
    Other(Vec<u8>),
}

pub(crate) fn read(file: impl Read + 'static) -> io::Result<Contents> {
    read_within(file, usize::MAX)
}

/// Refuses a picture of more than `room` pixels.
pub(crate) fn read_within(mut file: impl Read + 'static, room: usize) -> io::Result<Contents> {
    let head = rest_of(&mut file, HEAD_BYTES)?;
    let whole = Cursor::new(head.clone()).chain(file);
    let is_marked =
        |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_c = is_marked(0, b"#define ") && head.windows(8).any(|bytes| bytes == b"\nstatic ");
    let xbm = is_c.then_some(("an XBM", 0, &[][..]));
    let frames = if is_marked(0, b"\x89PNG") {
        png::open(whole, room)?
    } else if is_marked(0, b"GIF87a") || is_marked(0, b"GIF89a") {
        gif::open(whole, room)?
    } else if bitmap::is_bmp(&head) {
        Frames::still(bitmap::read_bmp(&head, whole, room)?)
    } else if bitmap::is_tga(&head) {
        Frames::still(bitmap::read_tga(&head, whole, room)?)
    } else if netpbm::starts(&head) {
        Frames::still(netpbm::read(BufReader::new(whole), room)?)
    } else if let Some((kind, ..)) =
        UNREAD.into_iter().find(|&(_, at, mark)| is_marked(at, mark)).or(xbm)
    {
        return refuse(format!("it is {kind} picture, which Scan does not read; save it as PNG"));
    } else {
        let bytes = rest_of(whole, limits::SCRIPT_BYTES + 1)?;
        match in_text(&head, &bytes, room)? {
            Some(frames) => frames,
            None => return Ok(Contents::Other(bytes)),
        }
    };
    Ok(Contents::Picture(Box::new(frames)))
}

/// Reads a file that must be a PNG.
pub(crate) fn read_png(mut file: impl Read + 'static) -> io::Result<Frames> {
    match rest_of(&mut file, 4)? {
        start if start == b"\x89PNG" => png::open(Cursor::new(start).chain(file), usize::MAX),
        _ => refuse("it is not a PNG picture"),
    }
}

/// The pictures that are text, and so may have been through an editor or a shell.
fn in_text(head: &[u8], bytes: &[u8], room: usize) -> io::Result<Option<Frames>> {
    let start = decoded(head);
    let mut content = lines(&start).map(str::trim).filter(|line| !line.is_empty());
    let is_netpbm = netpbm::starts(start.trim_start().as_bytes());
    if !is_netpbm && !content.next().is_some_and(txt::could_be_row) {
        return Ok(None);
    }
    let text = decoded(bytes);
    let frames = match is_netpbm {
        true => {
            netpbm::read_plain(text.trim_start(), room).map(|picture| Some(Frames::still(picture)))
        }
        false => txt::read(&text, room),
    };
    if bytes.len() > limits::SCRIPT_BYTES && !matches!(frames, Ok(None)) {
        let limit = limits::SCRIPT_BYTES >> 20;
        return refuse(format!(
            "the limit on a picture in this form is {limit} MiB; save it as PNG"
        ));
    }
    frames
}

/// All that matters in these formats is ASCII, so a comment in some code page can do no harm.
fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = encoding::detect(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

/// The lines under any line end, with the CR CR LF of Python's `csv` on Windows as one.
fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

fn rest_of(file: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Undoes what C's `fopen(name, "w")` does on Windows, if that leaves just the bytes that are due.
fn without_text_mode(mut bytes: Vec<u8>, due: usize) -> Vec<u8> {
    let added = || bytes.windows(2).filter(|pair| pair == b"\r\n").count();
    if bytes.len() > due && bytes.len() - added() == due {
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

fn check_size(width: u64, height: u64, room: usize) -> io::Result<(u32, u32)> {
    let limit = limits::PICTURE_SIDE;
    if width.max(height) > limit.into() {
        refuse(format!("it is {width} by {height} pixels, and the limit is {limit} a side"))
    } else if width.min(height) == 0 {
        refuse(format!("it is {width} by {height} pixels, and so holds no picture"))
    } else if width * height > room as u64 {
        refuse(format!("it is {width} by {height} pixels, and there is room for only {room}"))
    } else {
        Ok((width as u32, height as u32))
    }
}

/// Transparent pixels, which cost nothing until they are written.
fn blank(width: u32, height: u32) -> io::Result<Vec<Color>> {
    bytemuck::try_zeroed_vec(width as usize * height as usize)
        .map_err(|()| ErrorKind::OutOfMemory.into())
}

/// Turns the samples at the start of the buffer into colours. A pixel has from one to four: grey,
/// grey and alpha, RGB, or RGBA.
fn expand(pixels: &mut [Color], samples: usize) {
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

/// The words for a decoder's error, with its cause if that lies in reading.
fn damaged(format: &str, cause: Option<io::Error>) -> io::Error {
    match cause {
        Some(error) if error.raw_os_error().is_some() => error,
        Some(error) if error.kind() == ErrorKind::UnexpectedEof => {
            io::Error::other(format!("this {format} file is cut short"))
        }
        _ => io::Error::other(format!("this {format} file is damaged")),
    }
}
