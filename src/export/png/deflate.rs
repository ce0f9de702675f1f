//! A picture's zlib stream, deflated in strips on all cores.
//!
//! Each strip ends on a whole byte and refers to nothing before it, so the strips can simply be
//! joined. Their size is fixed, so the file is the same for any number of cores.

use std::io;

use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::Compression;
use super::filter::{Filter, Strip};
use super::pixel_format::PixelFormat;
use crate::base::parallel;
use crate::base::picture::Picture;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x9c];

/// From this many bits a byte, looking for repeats other than runs is slow and finds few.
const BUSY: f32 = 2.0;
/// From this many, deflating would take longer than the drawing did, and save under a third.
const NOISE: f32 = 5.6;

struct Deflated {
    bytes: Vec<u8>,
    plain_length: usize,
    plain_checksum: u32,
}

/// Gives the stream to `write`, a piece for each strip.
pub(super) fn compress(
    picture: &Picture,
    format: &PixelFormat,
    compression: Compression,
    write: &mut dyn FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let strip_bytes: usize = if compression == Compression::Fast { 1 << 18 } else { 1 << 21 };
    let rows = strip_bytes.div_ceil(1 + format.bytes_for(width));
    let strips: Vec<Strip<'_>> = (0..height)
        .step_by(rows)
        .map(|top| Strip { picture, format, rows: top..height.min(top + rows) })
        .collect();
    let work = |strip: &Strip<'_>| match compression {
        Compression::Fast => quickly(strip),
        Compression::Best => hard(strip),
    };
    let mut checksum = 1;
    parallel::map_in_order(&strips, work, |strip, deflated| {
        let Deflated { mut bytes, plain_length, plain_checksum } = deflated?;
        checksum = adler32_combine(checksum, plain_checksum, plain_length as u64);
        if strip.rows.start == 0 {
            bytes.splice(..0, ZLIB_HEADER);
        }
        if is_last(strip) {
            bytes.extend(checksum.to_be_bytes());
        }
        write(&bytes)
    })
}

fn quickly(strip: &Strip<'_>) -> io::Result<Deflated> {
    if matches!(strip.format, PixelFormat::Indexed { .. }) {
        // The difference of two indices means nothing.
        return deflate(strip, Filter::None, 2, Strategy::Default);
    }
    let (up, sub) = (strip.entropy(Filter::Up), strip.entropy(Filter::Sub));
    let (filter, entropy) = if sub < up { (Filter::Sub, sub) } else { (Filter::Up, up) };
    if entropy < BUSY {
        deflate(strip, filter, 2, Strategy::Default)
    } else if entropy < NOISE {
        deflate(strip, filter, 1, Strategy::Rle)
    } else {
        deflate(strip, Filter::None, 0, Strategy::Default)
    }
}

fn hard(strip: &Strip<'_>) -> io::Result<Deflated> {
    // The top level is slow, so a lower one picks the filter.
    let mut best = (usize::MAX, Filter::None);
    for filter in [Filter::None, Filter::Sub, Filter::Up] {
        let length = deflate(strip, filter, 6, Strategy::Default)?.bytes.len();
        if length < best.0 {
            best = (length, filter);
        }
    }
    deflate(strip, best.1, 9, Strategy::Default)
}

fn deflate(
    strip: &Strip<'_>,
    filter: Filter,
    level: i32,
    strategy: Strategy,
) -> io::Result<Deflated> {
    const NO_HEADER: i32 = -15;
    const FLUSH_BYTES: usize = 64;
    let plain = strip.filtered(filter);
    let config = DeflateConfig { level, strategy, window_bits: NO_HEADER, ..Default::default() };
    let mut deflater = Deflate::new_with_config(config);
    let mut bytes = vec![0; zlib_rs::compress_bound(plain.len()) + FLUSH_BYTES];
    let flush = if is_last(strip) { DeflateFlush::Finish } else { DeflateFlush::SyncFlush };
    deflater
        .compress(&plain, &mut bytes, flush)
        .map_err(|error| io::Error::other(error.as_str()))?;
    bytes.truncate(deflater.total_out() as usize);
    Ok(Deflated { bytes, plain_length: plain.len(), plain_checksum: adler32(1, &plain) })
}

fn is_last(strip: &Strip<'_>) -> bool {
    strip.rows.end == strip.picture.height() as usize
}
