//! Builds a PNG's zlib stream, deflating strips of rows on all cores.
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

/// The entropy, in bits a byte, from which only runs are compressed: searching for other matches is
/// slow and finds few.
const RLE_ENTROPY: f32 = 2.0;
/// The entropy from which data is stored uncompressed: deflating would take longer than the drawing
/// did, and save under a third.
const STORE_ENTROPY: f32 = 5.6;

struct Deflated {
    bytes: Vec<u8>,
    raw_length: usize,
    raw_checksum: u32,
}

/// Compresses a picture, and passes the stream to `write`, a piece for each strip.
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
        Compression::Fast => deflate_fast(strip),
        Compression::Best => deflate_best(strip),
    };
    let mut checksum = 1;
    parallel::map_in_order(&strips, work, |strip, deflated| {
        let Deflated { mut bytes, raw_length, raw_checksum } = deflated?;
        checksum = adler32_combine(checksum, raw_checksum, raw_length as u64);
        if strip.rows.start == 0 {
            bytes.splice(..0, ZLIB_HEADER);
        }
        if is_last(strip) {
            bytes.extend(checksum.to_be_bytes());
        }
        write(&bytes)
    })
}

fn deflate_fast(strip: &Strip<'_>) -> io::Result<Deflated> {
    if matches!(strip.format, PixelFormat::Indexed { .. }) {
        // The difference of two indices means nothing.
        return deflate(strip, Filter::None, 2, Strategy::Default);
    }
    let (up, sub) = (strip.entropy(Filter::Up), strip.entropy(Filter::Sub));
    let (filter, entropy) = if sub < up { (Filter::Sub, sub) } else { (Filter::Up, up) };
    if entropy < RLE_ENTROPY {
        deflate(strip, filter, 2, Strategy::Default)
    } else if entropy < STORE_ENTROPY {
        deflate(strip, filter, 1, Strategy::Rle)
    } else {
        deflate(strip, Filter::None, 0, Strategy::Default)
    }
}

fn deflate_best(strip: &Strip<'_>) -> io::Result<Deflated> {
    // Compression level 9 is slow, so level 6 picks the filter.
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
    let raw = strip.apply_filter(filter);
    let config = DeflateConfig { level, strategy, window_bits: NO_HEADER, ..Default::default() };
    let mut deflater = Deflate::new_with_config(config);
    let mut bytes = vec![0; zlib_rs::compress_bound(raw.len()) + FLUSH_BYTES];
    let flush = if is_last(strip) { DeflateFlush::Finish } else { DeflateFlush::SyncFlush };
    deflater.compress(&raw, &mut bytes, flush).map_err(|error| io::Error::other(error.as_str()))?;
    bytes.truncate(deflater.total_out() as usize);
    Ok(Deflated { bytes, raw_length: raw.len(), raw_checksum: adler32(1, &raw) })
}

fn is_last(strip: &Strip<'_>) -> bool {
    strip.rows.end == strip.picture.height() as usize
}
