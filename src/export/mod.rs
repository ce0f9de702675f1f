//! Encoders for picture files, with a module for each format.

mod bmp;
pub(crate) mod gif;
mod netpbm;
mod palette;
mod patch;
mod png;
pub(crate) mod shrink;
pub(crate) mod svg;
mod term;
mod txt;
mod xbm;
pub(crate) mod zoom;

use std::borrow::Cow;
use std::io::{self, Write};

use crate::base::color::Color;
use crate::base::picture::{Animation, Picture};

pub(crate) use png::Compression;
use zoom::enlarge;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// PNG, with transparency and animation
    Png,
    /// GIF: exact up to 256 colours, with animation
    Gif,
    /// Uncompressed Windows bitmap
    Bmp,
    /// Netpbm colour picture
    Ppm,
    /// Netpbm picture of one bit a pixel
    Pbm,
    /// C array of one bit a pixel, for small displays
    Xbm,
    /// A character for each pixel, with a legend
    Txt,
    /// Coloured blocks for a terminal
    Term,
    /// SVG, with the pixels as crisp squares
    Svg,
}

/// What some formats need to know besides the pixels.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// The factor by which each pixel is enlarged.
    pub zoom: u32,
    pub compression: Compression,
    /// The canvas's background, which `txt` shows as a dot.
    pub background: Color,
    /// The name of an XBM file's array.
    pub name: &'a str,
}

impl Settings<'_> {
    pub const DEFAULT: Self =
        Self { zoom: 1, compression: Compression::Fast, background: Color::WHITE, name: "picture" };
}

impl Format {
    /// Returns whether [`AnimationEncoder`] can write this format.
    pub fn animates(self) -> bool {
        matches!(self, Self::Png | Self::Gif)
    }

    /// Writes a still picture.
    pub(crate) fn write(
        self,
        picture: &Picture,
        settings: Settings<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let zoomed = || enlarge(Cow::Borrowed(picture), settings.zoom);
        match self {
            Self::Png => png::write(&*zoomed()?, settings.compression, out),
            Self::Gif => gif::write(&*zoomed()?, out),
            Self::Bmp => bmp::write(&*zoomed()?, out),
            Self::Ppm => netpbm::write_ppm(&*zoomed()?, out),
            Self::Pbm => netpbm::write_pbm(&*zoomed()?, out),
            Self::Xbm => xbm::write(&*zoomed()?, settings.name, out),
            Self::Txt => txt::write(&*zoomed()?, settings.background, out),
            Self::Term => term::write(&*zoomed()?, out),
            Self::Svg => svg::write(picture, settings.zoom, out),
        }
    }
}

impl Picture {
    /// Writes the picture as the contents of a file.
    ///
    /// # Errors
    /// If `out` fails, or the machine lacks the memory.
    pub fn encode(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.write(self, Settings::DEFAULT, out)
    }
}

/// Writes an animation as its frames come, and keeps only the latest.
pub struct AnimationEncoder<'a> {
    format: Format,
    animation: Animation,
    compression: Compression,
    writer: Writer<'a>,
    frames_left: u32,
    size: Option<(u32, u32)>,
}

enum Writer<'a> {
    /// No frame has been added yet, so the size is unknown.
    Waiting(&'a mut dyn Write),
    Png(png::FrameWriter<'a>),
    Gif(gif::FrameWriter<'a>),
    Failed,
}

impl<'a> AnimationEncoder<'a> {
    /// Starts a file, or fails if the format [cannot animate](Format::animates).
    pub fn new(format: Format, animation: Animation, out: &'a mut dyn Write) -> io::Result<Self> {
        if !format.animates() {
            return Err(misuse("only PNG and GIF can hold an animation"));
        }
        let writer = Writer::Waiting(out);
        let frames_left = animation.frames;
        Ok(Self {
            format,
            animation,
            compression: Compression::Fast,
            writer,
            frames_left,
            size: None,
        })
    }

    pub(crate) fn with_compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Writes the next frame, or fails if it is one too many or has another size than the first.
    /// Once writing has failed, so does every later call.
    pub fn add(&mut self, frame: &Picture) -> io::Result<()> {
        let size = (frame.width(), frame.height());
        if self.frames_left == 0 || size != *self.size.get_or_insert(size) {
            return Err(misuse("this frame is one too many, or differs in size from the first"));
        }
        self.frames_left -= 1;
        let Self { format, animation, compression, .. } = *self;
        self.writer = match std::mem::replace(&mut self.writer, Writer::Failed) {
            Writer::Waiting(out) if format == Format::Gif => {
                Writer::Gif(gif::FrameWriter::start(frame, animation, out)?)
            }
            Writer::Waiting(out) => {
                Writer::Png(png::FrameWriter::start(frame, animation, compression, out)?)
            }
            Writer::Png(mut png) => png.add(frame).map(|()| Writer::Png(png))?,
            Writer::Gif(mut gif) => gif.add(frame).map(|()| Writer::Gif(gif))?,
            Writer::Failed => return Err(misuse("an earlier frame could not be written")),
        };
        Ok(())
    }

    /// Ends the file, or fails if frames are missing.
    pub fn finish(self) -> io::Result<()> {
        match (self.writer, self.frames_left) {
            (Writer::Png(png), 0) => png.finish(),
            (Writer::Gif(gif), 0) => gif.finish(),
            _ => Err(misuse("the animation lacks some of its frames")),
        }
    }
}

fn misuse(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// Allocates an empty buffer for one item per pixel, or returns an error if memory runs out.
fn pixel_buffer<T>(width: u32, height: u32) -> io::Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(width as usize * height as usize)?;
    Ok(items)
}

/// Composites a colour over white, for a format without transparency.
#[inline]
fn over_white(color: Color) -> [u8; 3] {
    let color = if color.is_opaque() { color } else { color.over(Color::WHITE) };
    let [red, green, blue, _] = color.channels();
    [red, green, blue]
}

/// Packs a row at eight pixels to a byte, the first in the highest bit. A dark pixel's bit is set.
fn dark_bits(row: &[Color]) -> impl Iterator<Item = u8> {
    let is_dark = |color| {
        let [red, green, blue] = over_white(color).map(u32::from);
        299 * red + 587 * green + 114 * blue < 128_000
    };
    row.chunks(8).map(move |eight| {
        (0..)
            .zip(eight)
            .fold(0, |byte, (index, &color)| byte | u8::from(is_dark(color)) << (7 - index))
    })
}

/// The square of the distance between two colours.
fn squared_distance(a: Color, b: Color) -> u32 {
    a.channels().iter().zip(b.channels()).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}
