//! Pictures as files: a module for each format.

mod bmp;
mod gif;
mod netpbm;
mod palette;
mod patch;
mod png;
mod svg;
mod term;
mod txt;
mod xbm;
mod zoom;

use std::io::{self, Write};
use std::path::Path;

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::lang::script::Animation;

pub(crate) use png::{Effort, PngFrames};
pub(crate) use svg::write_pixels as write_svg_pixels;
pub(crate) use zoom::{enlarged, shrunk};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With transparency and animation
    Png,
    /// Exact up to 256 colours, with animation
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
    /// The pixels as crisp squares
    Svg,
}

/// What some formats need to know besides the pixels.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// How much larger each pixel is shown.
    pub zoom: u32,
    pub effort: Effort,
    /// The canvas's, which `txt` shows as a dot.
    pub background: Color,
    /// What XBM calls its array.
    pub name: &'a str,
}

impl Format {
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            ending if ending.eq_ignore_ascii_case("apng") => Some(Self::Png),
            ending => clap::ValueEnum::from_str(ending, true).ok(),
        }
    }

    /// Its name, which is also its files' ending.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Xbm | Self::Txt | Self::Term | Self::Svg)
    }

    pub fn animates(self) -> bool {
        matches!(self, Self::Png | Self::Gif)
    }

    /// Writes a still picture.
    pub fn write(
        self,
        picture: &Picture,
        settings: Settings<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let zoomed = || enlarged(picture, settings.zoom);
        match self {
            Self::Png => png::write(&*zoomed()?, settings.effort, out),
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

    /// Starts a GIF if this is that format, and otherwise a PNG.
    pub fn animate<'a>(
        self,
        animation: Animation,
        effort: Effort,
        out: &'a mut dyn Write,
    ) -> Box<dyn FrameWriter + 'a> {
        match self {
            Self::Gif => Box::new(gif::GifFrameWriter::new(animation, out)),
            _ => Box::new(png::PngFrameWriter::new(animation, effort, out)),
        }
    }
}

/// Writes an animation as its frames come, and keeps only the latest.
pub(crate) trait FrameWriter {
    /// Every frame has the size of the first.
    fn add(&mut self, frame: &Picture) -> io::Result<()>;

    /// Call this after as many frames as were announced.
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// Encodes a picture as PNG.
pub(crate) fn write_png(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    png::write(picture, Effort::Quick, out)
}

/// Encodes a picture as PNG, compressed hard.
pub(crate) fn write_small_png(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    png::write(picture, Effort::Hard, out)
}

/// Room for something as large as a picture, which the machine may not have.
fn room_for<T>(width: u32, height: u32) -> io::Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(width as usize * height as usize)?;
    Ok(items)
}

fn copy_of(picture: &Picture) -> io::Result<Picture> {
    let mut pixels = room_for(picture.width(), picture.height())?;
    pixels.extend_from_slice(picture.pixels());
    Ok(Picture::from_pixels(picture.width(), picture.height(), pixels))
}

/// Red, green and blue for a format without transparency, where the picture lies on white.
fn on_white(color: Color) -> [u8; 3] {
    let color = if color.is_opaque() { color } else { color.over(Color::WHITE) };
    let [red, green, blue, _] = color.channels();
    [red, green, blue]
}

/// Eight pixels to a byte, the first in the highest bit, which is set if the pixel is dark.
fn dark_bits(row: &[Color]) -> impl Iterator<Item = u8> {
    let is_dark = |color| {
        let [red, green, blue] = on_white(color).map(u32::from);
        299 * red + 587 * green + 114 * blue < 128_000
    };
    row.chunks(8).map(move |eight| {
        (0..).zip(eight).fold(0, |byte, (at, &color)| byte | u8::from(is_dark(color)) << (7 - at))
    })
}

fn is_opaque(pixels: &[Color]) -> bool {
    // Without an early exit the inner loop is vectorised.
    let common_bits = |chunk: &[u32]| chunk.iter().fold(u32::MAX, |bits, pixel| bits & pixel);
    let mut chunks = bytemuck::cast_slice(pixels).chunks(4096);
    chunks.all(|chunk| bytemuck::cast::<u32, Color>(common_bits(chunk)).is_opaque())
}

/// The square of the distance between two colours.
fn distance(a: Color, b: Color) -> u32 {
    a.channels().iter().zip(b.channels()).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}
