//! Reads any PNG, frame by frame, as a viewer would show it.

use std::io::{self, BufReader, Cursor, ErrorKind, Read, Seek, SeekFrom};

use png::{BlendOp, ColorType, DecodingError, DisposeOp, FrameControl, Transformations};

use crate::base::color::Color;
use crate::base::limits;
use crate::base::picture::Picture;
use crate::export::copy_of;
use crate::export::png::SIGNATURE;

pub(crate) struct PngFrames {
    reader: png::Reader<BufReader<Forwards>>,
    count: u32,
    shown: Picture,
    /// What the latest frame leaves behind, if that is not itself.
    afterwards: Option<Picture>,
    seconds: f64,
}

impl PngFrames {
    /// Whether a file's first bytes are a PNG's, and a reader of the whole file.
    pub fn sniff(mut file: impl Read) -> io::Result<(bool, impl Read)> {
        let mut start = Vec::new();
        file.by_ref().take(4).read_to_end(&mut start)?;
        Ok((start == SIGNATURE[..4], Cursor::new(start).chain(file)))
    }

    pub fn open(file: impl Read + 'static) -> io::Result<Self> {
        let refusal = |reason: String| Err(io::Error::other(reason));
        let (is_png, file) = Self::sniff(file)?;
        if !is_png {
            return refusal("it is not a PNG picture".into());
        }
        let mut decoder = png::Decoder::new(BufReader::new(Forwards(Box::new(file))));
        decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let (width, height) = decoder.read_header_info().map_err(explain)?.size();
        if width.max(height) > limits::PICTURE_SIDE {
            let limit = limits::PICTURE_SIDE;
            return refusal(format!(
                "it is {width} by {height} pixels, and the limit is {limit} a side"
            ));
        }
        let mut reader = decoder.read_info().map_err(explain)?;
        let animation = reader.info().animation_control;
        let count = animation.map_or(1, |animation| animation.num_frames);
        if count > limits::FRAMES {
            return refusal(format!("it has {count} frames, and the limit is {}", limits::FRAMES));
        }
        if animation.is_some() && reader.info().frame_control.is_none() {
            // The first picture is only for viewers that cannot animate.
            reader.next_frame_info().map_err(explain)?;
        }
        let shown =
            Picture::filled(width, height, Color::TRANSPARENT).ok_or(ErrorKind::OutOfMemory)?;
        Ok(Self { reader, count, shown, afterwards: None, seconds: 0.0 })
    }

    /// The number of frames in the file.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The latest frame.
    pub fn picture(&self) -> &Picture {
        &self.shown
    }

    /// How long the latest frame is shown.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Reads the next frame, or at first the first.
    pub fn advance(&mut self) -> io::Result<()> {
        let size = self.reader.output_buffer_size().ok_or(ErrorKind::OutOfMemory)?;
        let mut bytes = bytemuck::try_zeroed_vec(size).map_err(|()| ErrorKind::OutOfMemory)?;
        let output = self.reader.next_frame(&mut bytes).map_err(explain)?;
        let (width, height) = (output.width, output.height);
        let whole = FrameControl { width, height, delay_num: 0, ..FrameControl::default() };
        let control = self.reader.info().frame_control.unwrap_or(whole);
        let denominator = if control.delay_den == 0 { 100 } else { control.delay_den };
        self.seconds = f64::from(control.delay_num) / f64::from(denominator);

        if let Some(afterwards) = self.afterwards.take() {
            self.shown = afterwards;
        }
        self.afterwards =
            (control.dispose_op != DisposeOp::None).then(|| copy_of(&self.shown)).transpose()?;
        if let (Some(after), DisposeOp::Background) = (&mut self.afterwards, control.dispose_op) {
            region(after, control).for_each(|row| row.fill(Color::TRANSPARENT));
        }
        let pixel_bytes = output.color_type.samples();
        for (row, line) in region(&mut self.shown, control).zip(bytes.chunks(output.line_size)) {
            for (pixel, samples) in row.iter_mut().zip(line.chunks_exact(pixel_bytes)) {
                let color = match output.color_type {
                    ColorType::Rgba => Color::rgba(samples[0], samples[1], samples[2], samples[3]),
                    _ => Color::rgba(samples[0], samples[0], samples[0], samples[pixel_bytes - 1]),
                };
                *pixel = if control.blend_op == BlendOp::Over { color.over(*pixel) } else { color };
            }
        }
        Ok(())
    }
}

/// The rows of the part that a frame covers, which the decoder has checked is inside the picture.
fn region(picture: &mut Picture, frame: FrameControl) -> impl Iterator<Item = &mut [Color]> {
    let width = picture.width() as usize;
    let rows = picture.pixels_mut().chunks_exact_mut(width).skip(frame.y_offset as usize);
    rows.take(frame.height as usize)
        .map(move |row| &mut row[frame.x_offset as usize..][..frame.width as usize])
}

fn explain(error: DecodingError) -> io::Error {
    match error {
        DecodingError::IoError(error) if error.kind() != ErrorKind::UnexpectedEof => error,
        DecodingError::IoError(_) => io::Error::other("this PNG file is cut short"),
        _ => io::Error::other("this PNG file is damaged"),
    }
}

/// Lets a pipe be decoded: the decoder asks for `Seek`, but only ever reads on.
struct Forwards(Box<dyn Read>);

impl Read for Forwards {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes)
    }
}

impl Seek for Forwards {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::Unsupported.into())
    }
}
