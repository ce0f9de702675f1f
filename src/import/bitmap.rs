//! Reads BMP and TGA, with the `image` crate.

use std::io::{self, BufReader, Cursor, Read};

use image::codecs::bmp::BmpDecoder;
use image::codecs::tga::TgaDecoder;
use image::{ImageDecoder, ImageError};

use super::{
    check_size, damaged, expand_samples, read_up_to, refuse, transparent_pixels, without_text_mode,
};
use crate::base::color::Color;
use crate::base::picture::Picture;

/// The bytes allowed for a BMP's headers, palette and colour profile.
const BMP_EXTRA_BYTES: usize = 1 << 20;

/// Returns whether a file starts like a BMP. Text may start with `BM` too, but has no zero bytes.
pub(super) fn is_bmp(head: &[u8]) -> bool {
    head.starts_with(b"BM") && head.iter().take(18).any(|&byte| byte == 0)
}

/// Returns whether a file starts with a plausible TGA header, since the format has no magic number.
pub(super) fn is_tga(head: &[u8]) -> bool {
    let has_palette = matches!(head, [_, 1, 1..=3 | 9..=11, _, _, _, _, 15 | 16 | 24 | 32, ..]);
    let has_none = matches!(head, [_, 0, 2 | 3 | 10 | 11, _, _, 0, 0, ..]);
    (has_palette || has_none) && matches!(head.get(16), None | Some(8 | 15 | 16 | 24 | 32))
}

pub(super) fn read_bmp(head: &[u8], mut file: impl Read, max_pixels: usize) -> io::Result<Picture> {
    let field = |offset: usize| {
        let bytes = head.get(offset..).and_then(|rest| rest.first_chunk());
        let cut_short = || damaged("BMP", Some(io::ErrorKind::UnexpectedEof.into()));
        bytes.map(|&bytes| i32::from_le_bytes(bytes)).ok_or_else(cut_short)
    };
    // The oldest header has sides of 16 bits. A negative height puts the top row first.
    let sides = match field(14)? {
        12 => [field(18)? & 0xffff, field(20)? & 0xffff],
        16..=124 => [field(18)?, field(22)?],
        _ => return Err(damaged("BMP", None)),
    };
    let [width, height] = sides.map(|side| side.unsigned_abs().into());
    let (width, height) = check_size(width, height, max_pixels)?;
    let bytes = read_up_to(&mut file, 4 * width as usize * height as usize + BMP_EXTRA_BYTES)?;
    let bytes = without_text_mode(bytes, field(2)? as usize);
    decode("BMP", BmpDecoder::new(Cursor::new(bytes)), max_pixels)
}

pub(super) fn read_tga(head: &[u8], file: impl Read, max_pixels: usize) -> io::Result<Picture> {
    let mut picture = decode("TGA", TgaDecoder::new(BufReader::new(file)), max_pixels)?;
    // Where the header claims no alpha, some programs store it all the same, and others store zeros.
    if head[17] & 0xf == 0 && picture.pixels().iter().all(|color| color.alpha() == 0) {
        for color in picture.pixels_mut() {
            let [red, green, blue, _] = color.channels();
            *color = Color::rgb(red, green, blue);
        }
    }
    Ok(picture)
}

fn decode(
    format: &str,
    decoder: Result<impl ImageDecoder, ImageError>,
    max_pixels: usize,
) -> io::Result<Picture> {
    let explain = |error| match error {
        ImageError::IoError(cause) => damaged(format, Some(cause)),
        ImageError::Unsupported(_) => {
            io::Error::other(format!("this {format} file is damaged, or of a rare kind"))
        }
        _ => damaged(format, None),
    };
    let decoder = decoder.map_err(explain)?;
    let (width, height) = decoder.dimensions();
    check_size(width.into(), height.into(), max_pixels)?;
    let samples = decoder.color_type().channel_count();
    if decoder.color_type().bytes_per_pixel() != samples {
        return refuse(format!("this {format} file has more than 8 bits to a sample"));
    }
    let mut pixels = transparent_pixels(width, height)?;
    let length = pixels.len() * usize::from(samples);
    decoder.read_image(&mut bytemuck::cast_slice_mut(&mut pixels)[..length]).map_err(explain)?;
    expand_samples(&mut pixels, samples.into());
    Ok(Picture::from_pixels(width, height, pixels))
}
