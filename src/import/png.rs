//! Reads any PNG, still or animated.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use png::{BlendOp, DecodingError, DisposeOp, FrameControl, Transformations};

use super::frames::{Disposal, Frames, Patch};
use super::{check_size, damaged, expand_samples, transparent_pixels};
use crate::base::picture::Picture;

pub(super) fn open(file: Box<dyn Read>, max_pixels: usize) -> io::Result<Frames> {
    let mut decoder = png::Decoder::new(BufReader::new(NoSeek(file)));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(explain)?.size();
    let size = check_size(width.into(), height.into(), max_pixels)?;
    let mut reader = decoder.read_info().map_err(explain)?;
    let animation = reader.info().animation_control;
    if animation.is_some() && reader.info().frame_control.is_none() {
        // The first picture is only for viewers that cannot animate.
        reader.next_frame_info().map_err(explain)?;
    }
    Frames::of_patches(size, animation.map_or(1, |animation| animation.num_frames), move || {
        let mut pixels = transparent_pixels(width, height)?;
        let output = reader.next_frame(bytemuck::cast_slice_mut(&mut pixels)).map_err(explain)?;
        pixels.truncate(output.width as usize * output.height as usize);
        expand_samples(&mut pixels, output.color_type.samples());
        let still = FrameControl { delay_num: 0, ..FrameControl::default() };
        let control = reader.info().frame_control.unwrap_or(still);
        let denominator = if control.delay_den == 0 { 100 } else { control.delay_den };
        Ok(Patch {
            left: control.x_offset,
            top: control.y_offset,
            picture: Picture::from_pixels(output.width, output.height, pixels),
            blends: control.blend_op == BlendOp::Over,
            disposal: match control.dispose_op {
                DisposeOp::None => Disposal::Keep,
                DisposeOp::Background => Disposal::Clear,
                DisposeOp::Previous => Disposal::Restore,
            },
            seconds: f64::from(control.delay_num) / f64::from(denominator),
        })
    })
}

fn explain(error: DecodingError) -> io::Error {
    damaged("PNG", if let DecodingError::IoError(cause) = error { Some(cause) } else { None })
}

/// A reader whose `seek` always fails. It lets a pipe be decoded: the decoder requires `Seek`, but
/// never calls it.
struct NoSeek(Box<dyn Read>);

impl Read for NoSeek {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes)
    }
}

impl Seek for NoSeek {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
