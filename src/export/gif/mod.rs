//! GIF, still and animated.

mod indexed;

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::on_white;
use super::patch::Patch;
use crate::base::color::Color;
use crate::base::picture::{Animation, Picture};
use indexed::Indexed;

/// Browsers show a frame with a shorter delay than 2/100 s for 1/10 s.
const MOST_FPS: f64 = 50.0;

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let picture = flattened(picture)?;
    let indexed = Indexed::of(&picture)?;
    let mut encoder = encoder(&picture, &indexed.rgb(), out)?;
    let frame = Frame { palette: None, ..frame(0, 0, &picture, indexed) };
    encoder.write_frame(&frame).map_err(as_io)?;
    encoder.into_inner().map(drop).map_err(as_io)
}

/// A frame is written when the next one comes, which decides how it must be disposed of.
pub(super) struct FrameWriter<'a> {
    fps: f64,
    encoder: Encoder<&'a mut dyn Write>,
    latest: Picture,
    unwritten: Frame<'static>,
    /// Whether a viewer shows exactly `latest` after that frame.
    is_exact: bool,
    frames_written: u32,
}

impl<'a> FrameWriter<'a> {
    pub fn start(first: &Picture, timing: Animation, out: &'a mut dyn Write) -> io::Result<Self> {
        let (latest, fps) = (flattened(first)?, timing.fps.min(MOST_FPS));
        let mut encoder = encoder(&latest, &[], out)?;
        encoder.set_repeat(Repeat::Infinite).map_err(as_io)?;
        let (unwritten, is_exact) = whole_frame(&latest)?;
        Ok(Self { fps, encoder, latest, unwritten, is_exact, frames_written: 0 })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_frame()?;
        self.encoder.into_inner().map(drop).map_err(as_io)
    }

    pub fn add(&mut self, next: &Picture) -> io::Result<()> {
        let next = flattened(next)?;
        let patch = Patch::between(&self.latest, &next)?;
        let changes = patch.only_changes(&self.latest)?;
        if changes.is_none() {
            // A pixel can turn transparent only when the frame before it is wiped away.
            self.unwritten = whole_frame(&self.latest)?.0;
            self.unwritten.dispose = DisposalMethod::Background;
        }
        self.write_frame()?;
        (self.unwritten, self.is_exact) = match changes {
            Some(changes) if self.is_exact || !Indexed::can_hold(&next) => {
                // The transparent colour can be the one too many.
                let is_too_many = !Indexed::can_hold(&changes) && Indexed::can_hold(&patch.pixels);
                let indexed = Indexed::of(if is_too_many { &patch.pixels } else { &changes })?;
                let is_exact = self.is_exact && indexed.is_exact;
                (frame(patch.left, patch.top, &changes, indexed), is_exact)
            }
            _ => whole_frame(&next)?,
        };
        self.latest = next;
        Ok(())
    }

    fn write_frame(&mut self) -> io::Result<()> {
        // Rounding the time of each frame, and not its length, keeps the whole in step.
        let hundredths = |frame: u32| (f64::from(frame) * 100.0 / self.fps + 0.5) as u64;
        let delay = hundredths(self.frames_written + 1) - hundredths(self.frames_written);
        self.unwritten.delay = delay.try_into().unwrap_or(u16::MAX);
        self.frames_written += 1;
        self.encoder.write_frame(&self.unwritten).map_err(as_io)
    }
}

fn encoder<W: Write>(picture: &Picture, palette: &[u8], out: W) -> io::Result<Encoder<W>> {
    Encoder::new(out, picture.width() as u16, picture.height() as u16, palette).map_err(as_io)
}

/// The frame, and whether its colours are exact.
fn whole_frame(picture: &Picture) -> io::Result<(Frame<'static>, bool)> {
    let mut indexed = Indexed::of(picture)?;
    let is_exact = indexed.is_exact;
    // Some viewers wipe a frame to transparent only if its palette has that colour.
    indexed.offer_transparency();
    Ok((frame(0, 0, picture, indexed), is_exact))
}

fn frame(left: u32, top: u32, picture: &Picture, indexed: Indexed) -> Frame<'static> {
    Frame {
        left: left as u16,
        top: top as u16,
        width: picture.width() as u16,
        height: picture.height() as u16,
        dispose: DisposalMethod::Keep,
        transparent: indexed.transparent(),
        palette: Some(indexed.rgb()),
        buffer: Cow::Owned(indexed.indices),
        ..Frame::default()
    }
}

/// A GIF's pixels are opaque or not there at all: the fainter half goes, the rest lies on white.
fn flattened(picture: &Picture) -> io::Result<Picture> {
    let mut flat = picture.try_clone()?;
    for color in flat.pixels_mut().iter_mut().filter(|color| !color.is_opaque()) {
        let [red, green, blue] = on_white(*color);
        *color =
            if color.alpha() < 128 { Color::TRANSPARENT } else { Color::rgb(red, green, blue) };
    }
    Ok(flat)
}

fn as_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
