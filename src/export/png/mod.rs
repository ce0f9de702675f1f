//! PNG, still and animated. The chunks are written here, so that the cores can share the deflating.

mod deflate;
mod filter;
mod pixel_format;

use std::io::{self, Write};

use zlib_rs::crc32::crc32;

use super::patch::Patch;
use super::{FrameWriter, copy_of};
use crate::base::picture::{Animation, Picture};
use pixel_format::PixelFormat;

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// How hard to compress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Quick,
    /// For a file that will be kept, such as an expected picture.
    Hard,
}

/// A picture with no more pixels than this takes no time to compress hard.
const SMALL_PIXELS: usize = 128 * 128;

pub(super) fn write(picture: &Picture, effort: Effort, out: &mut dyn Write) -> io::Result<()> {
    let effort = if picture.pixels().len() <= SMALL_PIXELS { Effort::Hard } else { effort };
    let format = PixelFormat::smallest_for(picture);
    write_header(picture, &format, out)?;
    deflate::compress(picture, &format, effort, &mut |data| write_chunk(b"IDAT", &[data], out))?;
    write_chunk(b"IEND", &[], out)
}

pub(super) struct PngFrameWriter<'a> {
    out: &'a mut dyn Write,
    animation: Animation,
    effort: Effort,
    latest: Option<Picture>,
    /// Numbers the chunks of the animation.
    sequence: u32,
}

impl<'a> PngFrameWriter<'a> {
    pub fn new(animation: Animation, effort: Effort, out: &'a mut dyn Write) -> Self {
        Self { out, animation, effort, latest: None, sequence: 0 }
    }

    fn write_frame_control(
        &mut self,
        (left, top): (u32, u32),
        pixels: &Picture,
        blends: bool,
    ) -> io::Result<()> {
        const KEEP_AFTERWARDS: u8 = 0;
        let place = [self.sequence, pixels.width(), pixels.height(), left, top];
        self.sequence += 1;
        let parts: [&[u8]; 3] = [
            &place.map(u32::to_be_bytes).concat(),
            &delay(self.animation.fps).map(u16::to_be_bytes).concat(),
            &[KEEP_AFTERWARDS, blends.into()],
        ];
        write_chunk(b"fcTL", &parts, self.out)
    }
}

impl FrameWriter for PngFrameWriter<'_> {
    fn add(&mut self, frame: &Picture) -> io::Result<()> {
        const LOOP_FOR_EVER: [u8; 4] = [0; 4];
        // Nothing is known of the colours to come, so there can be no palette.
        let (format, effort) = (PixelFormat::Rgba, self.effort);
        let Some(before) = self.latest.replace(copy_of(frame)?) else {
            write_header(frame, &format, self.out)?;
            write_chunk(
                b"acTL",
                &[&self.animation.frames.to_be_bytes(), &LOOP_FOR_EVER],
                self.out,
            )?;
            self.write_frame_control((0, 0), frame, false)?;
            let mut write = |data: &[u8]| write_chunk(b"IDAT", &[data], self.out);
            return deflate::compress(frame, &format, effort, &mut write);
        };
        let patch = Patch::between(&before, frame)?;
        let changes = patch.only_changes(&before)?;
        self.write_frame_control((patch.left, patch.top), &patch.pixels, changes.is_some())?;
        deflate::compress(changes.as_ref().unwrap_or(&patch.pixels), &format, effort, &mut |data| {
            let number = self.sequence.to_be_bytes();
            self.sequence += 1;
            write_chunk(b"fdAT", &[&number, data], self.out)
        })
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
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
