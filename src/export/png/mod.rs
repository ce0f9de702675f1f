//! Writes PNG, still and animated. The chunks are written here, so that all cores can share the
//! deflating.

mod deflate;
mod filter;
mod pixel_format;

use std::io::{self, Write};

use zlib_rs::crc32::crc32;

use super::patch::Patch;
use crate::base::picture::{Animation, Picture};
use pixel_format::PixelFormat;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The trade between encoding time and file size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Fast,
    /// The smallest file, for one that will be kept, such as an expected picture.
    Best,
}

/// A picture with no more pixels than this always gets the best compression, which takes it no
/// time.
const SMALL_PIXELS: usize = 128 * 128;

pub(super) fn write(
    picture: &Picture,
    compression: Compression,
    out: &mut dyn Write,
) -> io::Result<()> {
    let compression =
        if picture.pixels().len() <= SMALL_PIXELS { Compression::Best } else { compression };
    let format = PixelFormat::smallest_for(picture);
    write_header(picture, &format, out)?;
    deflate::compress(picture, &format, compression, &mut |data| {
        write_chunk(b"IDAT", &[data], out)
    })?;
    write_chunk(b"IEND", &[], out)
}

/// Writes an animated PNG. Later frames' colours are unknown, so it can have no palette.
pub(super) struct FrameWriter<'a> {
    out: &'a mut dyn Write,
    fps: f64,
    compression: Compression,
    latest: Picture,
    /// The sequence number of the next animation chunk.
    sequence: u32,
}

impl<'a> FrameWriter<'a> {
    pub fn start(
        first: &Picture,
        Animation { frames, fps }: Animation,
        compression: Compression,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        const LOOP_FOR_EVER: [u8; 4] = [0; 4];
        write_header(first, &PixelFormat::Rgba, out)?;
        write_chunk(b"acTL", &[&frames.to_be_bytes(), &LOOP_FOR_EVER], out)?;
        let mut this = Self { out, fps, compression, latest: first.try_clone()?, sequence: 0 };
        this.write_control([first.width(), first.height(), 0, 0], false)?;
        let mut write = |data: &[u8]| write_chunk(b"IDAT", &[data], this.out);
        deflate::compress(first, &PixelFormat::Rgba, compression, &mut write).map(|()| this)
    }

    pub fn add(&mut self, frame: &Picture) -> io::Result<()> {
        let patch = Patch::between(&self.latest, frame)?;
        let changes = patch.only_changes(&self.latest)?;
        self.latest.pixels_mut().copy_from_slice(frame.pixels());
        let pixels = changes.as_ref().unwrap_or(&patch.pixels);
        let rect = [pixels.width(), pixels.height(), patch.left, patch.top];
        self.write_control(rect, changes.is_some())?;
        deflate::compress(pixels, &PixelFormat::Rgba, self.compression, &mut |data| {
            write_chunk(b"fdAT", &[&self.next_number(), data], self.out)
        })
    }

    /// Writes an `fcTL` chunk. `rect` is the frame's width, height, left and top.
    fn write_control(&mut self, rect: [u32; 4], blends: bool) -> io::Result<()> {
        const KEEP_AFTERWARDS: u8 = 0;
        let number = self.next_number();
        let rect = rect.map(u32::to_be_bytes).concat();
        let delay = delay(self.fps).map(u16::to_be_bytes).concat();
        let parts: [&[u8]; 4] = [&number, &rect, &delay, &[KEEP_AFTERWARDS, blends.into()]];
        write_chunk(b"fcTL", &parts, self.out)
    }

    fn next_number(&mut self) -> [u8; 4] {
        self.sequence += 1;
        (self.sequence - 1).to_be_bytes()
    }

    pub fn finish(self) -> io::Result<()> {
        write_chunk(b"IEND", &[], self.out)
    }
}

/// A frame's time in seconds, as a numerator and a denominator.
fn delay(fps: f64) -> [u16; 2] {
    // The casts saturate.
    let rounded = |value: f64| ((value + 0.5) as u16).max(1);
    if fps.fract() == 0.0 || fps > 600.0 {
        [1, rounded(fps)]
    } else if fps > 1.0 {
        [100, rounded(fps * 100.0)]
    } else {
        [rounded(100.0 / fps), 100]
    }
}

fn write_header(picture: &Picture, format: &PixelFormat, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(SIGNATURE)?;
    let (width, height) = (picture.width().to_be_bytes(), picture.height().to_be_bytes());
    let (depth, color_type) = format.depth_and_color_type();
    write_chunk(b"IHDR", &[&width, &height, &[depth, color_type, 0, 0, 0]], out)?;
    if let PixelFormat::Indexed { palette, .. } = format {
        let channels = palette.colors().iter().map(|color| color.channels());
        let rgb: Vec<u8> = channels.clone().flat_map(|[r, g, b, _]| [r, g, b]).collect();
        let alphas: Vec<u8> = channels.map(|[.., a]| a).take_while(|&alpha| alpha < 255).collect();
        write_chunk(b"PLTE", &[&rgb], out)?;
        if !alphas.is_empty() {
            write_chunk(b"tRNS", &[&alphas], out)?;
        }
    }
    Ok(())
}

fn write_chunk(kind: &[u8; 4], parts: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    out.write_all(&(length as u32).to_be_bytes())?;
    out.write_all(kind)?;
    let mut checksum = crc32(0, kind);
    for part in parts {
        out.write_all(part)?;
        checksum = crc32(checksum, part);
    }
    out.write_all(&checksum.to_be_bytes())
}
