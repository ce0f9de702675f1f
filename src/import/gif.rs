//! Reads any GIF, still or animated, and forgives the faults that browsers do.

use std::io::{self, Cursor, ErrorKind, Read};

use gif::{ColorOutput, DecodeOptions, DecodingError, DisposalMethod, MemoryLimit};

use super::frames::{Disposal, Frames, Patch};
use super::{check_size, damaged, transparent_pixels};
use crate::base::picture::Picture;

const MAX_BYTES: u64 = 1 << 30;

pub(super) fn open(file: Box<dyn Read>, max_pixels: usize) -> io::Result<Frames> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    options.allow_unknown_blocks(true);
    options.set_memory_limit(MemoryLimit::Unlimited);

    // A GIF does not say how many frames it has, so they are counted first.
    let mut counting = options.clone();
    counting.skip_frame_decoding(true);
    let mut bytes = Vec::new();
    let mut decoder = counting.read_info(Tee(file.take(MAX_BYTES), &mut bytes)).map_err(explain)?;
    let mut size = (u32::from(decoder.width()), u32::from(decoder.height()));
    let mut count = 0;
    let ending = loop {
        match decoder.next_frame_info() {
            // The screen grows to hold the first frame, and later frames are clipped to it.
            Ok(Some(frame)) if count == 0 => {
                size.0 = size.0.max(u32::from(frame.left) + u32::from(frame.width));
                size.1 = size.1.max(u32::from(frame.top) + u32::from(frame.height));
            }
            Ok(Some(_)) => {}
            // The trailer may be missing. A frame that is cut short fails when it is decoded.
            Err(DecodingError::UnexpectedEof) if count > 0 => break Ok(()),
            ending => break ending.map(drop),
        }
        count += 1;
    };
    check_size(size.0.into(), size.1.into(), max_pixels)?;
    ending.map_err(explain)?;
    drop(decoder);

    let mut decoder = options.read_info(Cursor::new(bytes)).map_err(explain)?;
    Frames::of_patches(size, count, move || {
        let frame = decoder.next_frame_info().map_err(explain)?.cloned();
        let frame = frame.ok_or_else(|| damaged("GIF", None))?;
        // A frame with no pixels is only a pause, for which one transparent pixel stands in.
        let is_empty = frame.width == 0 || frame.height == 0;
        let (width, height) = match is_empty {
            true => (1, 1),
            false => check_size(frame.width.into(), frame.height.into(), max_pixels)?,
        };
        let mut pixels = transparent_pixels(width, height)?;
        if !is_empty {
            decoder.read_into_buffer(bytemuck::cast_slice_mut(&mut pixels)).map_err(explain)?;
        }
        Ok(Patch {
            left: frame.left.into(),
            top: frame.top.into(),
            picture: Picture::from_pixels(width, height, pixels),
            blends: frame.transparent.is_some() || is_empty,
            disposal: match frame.dispose {
                _ if is_empty => Disposal::Keep,
                DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
                DisposalMethod::Background => Disposal::Clear,
                DisposalMethod::Previous => Disposal::Restore,
            },
            seconds: f64::from(frame.delay) / 100.0,
        })
    })
}

fn explain(error: DecodingError) -> io::Error {
    let cause = match error {
        DecodingError::Io(cause) => Some(cause),
        DecodingError::UnexpectedEof => Some(ErrorKind::UnexpectedEof.into()),
        _ => None,
    };
    damaged("GIF", cause)
}

/// A reader that keeps a copy of what is read, since a pipe cannot be read twice.
struct Tee<'a, R>(R, &'a mut Vec<u8>);

impl<R: Read> Read for Tee<'_, R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(bytes)?;
        self.1.try_reserve(count)?;
        self.1.extend_from_slice(&bytes[..count]);
        Ok(count)
    }
}
