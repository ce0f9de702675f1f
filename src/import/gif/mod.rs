//! Reads any GIF, still or animated, and forgives the faults that browsers do.

mod blocks;

use std::io::{self, Cursor, ErrorKind, Read};

use gif::{ColorOutput, DecodeOptions, DecodingError, DisposalMethod, MemoryLimit};

use super::frames::{Disposal, Frames, Patch};
use super::{check_size, damaged, transparent_pixels};
use crate::base::picture::Picture;
use blocks::Blocks;

pub(super) fn open(file: Box<dyn Read>, max_pixels: usize) -> io::Result<Frames> {
    let Blocks { bytes, size, frame_count, has_trailer } = Blocks::read(file, max_pixels)?;
    check_size(size.0.into(), size.1.into(), max_pixels)?;

    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    options.set_memory_limit(MemoryLimit::Unlimited);
    let mut decoder = options.read_info(Cursor::new(bytes)).map_err(explain)?;
    let mut frames = Frames::of_patches(size, frame_count, move || {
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
    })?;
    frames.may_be_cut_short = !has_trailer;
    Ok(frames)
}

fn explain(error: DecodingError) -> io::Error {
    let cause = match error {
        DecodingError::Io(cause) => Some(cause),
        DecodingError::UnexpectedEof => Some(ErrorKind::UnexpectedEof.into()),
        _ => None,
    };
    damaged("GIF", cause)
}
