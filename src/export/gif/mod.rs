//! Writes GIF, still and animated.

mod color_map;
mod indexed;

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::over_white;
use super::patch::Patch;
use crate::base::color::Color;
use crate::base::picture::{Animation, Picture};
use color_map::ColorMap;
use indexed::Indexed;

/// The shortest frame delay, in hundredths of a second. Browsers show a shorter one as 1/10 s.
const MIN_DELAY: u64 = 2;
pub(crate) const MAX_FPS: f64 = 100.0 / MIN_DELAY as f64;

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let picture = with_one_bit_alpha(picture)?;
    let indexed = Indexed::of(&picture)?;
    let mut encoder = encoder(&picture, &indexed.rgb(), out)?;
    let frame = Frame { palette: None, ..frame(0, 0, &picture, indexed) };
    encoder.write_frame(&frame).map_err(as_io)?;
    encoder.into_inner().map(drop).map_err(as_io)
}

/// Writes an animated GIF. Each frame is held until the next one comes, which decides its disposal
/// method.
pub(super) struct FrameWriter<'a> {
    timing: Animation,
    encoder: Encoder<&'a mut dyn Write>,
    latest: Picture,
    unwritten: Frame<'static>,
    color_map: ColorMap,
    /// The index in the animation of the unwritten frame.
    unwritten_number: u32,
    /// The index of the last frame that was added.
    added_number: u32,
}

impl<'a> FrameWriter<'a> {
    pub fn start(first: &Picture, timing: Animation, out: &'a mut dyn Write) -> io::Result<Self> {
        let latest = with_one_bit_alpha(first)?;
        let mut encoder = encoder(&latest, &[], out)?;
        encoder.set_repeat(Repeat::Infinite).map_err(as_io)?;
        let (unwritten, color_map) = whole_frame(&latest)?;
        Ok(Self {
            timing,
            encoder,
            latest,
            unwritten,
            color_map,
            unwritten_number: 0,
            added_number: 0,
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_frame(self.timing.frames)?;
        self.encoder.into_inner().map(drop).map_err(as_io)
    }

    /// Adds a frame, but drops it if it, or the one before, would be too brief.
    pub fn add(&mut self, next: &Picture) -> io::Result<()> {
        self.added_number += 1;
        let number = self.added_number;
        let before = self.hundredths(self.unwritten_number, number);
        if before.min(self.hundredths(number, self.timing.frames)) < MIN_DELAY {
            return Ok(());
        }
        let next = with_one_bit_alpha(next)?;
        let patch = Patch::between(&self.latest, &next)?;
        let changes = patch.only_changes(&self.latest)?;
        if changes.is_none() {
            // A pixel can turn transparent only when the frame before it is wiped away.
            self.unwritten = redraw_frame(&self.latest, true, &mut self.color_map)?;
            self.unwritten.dispose = DisposalMethod::Background;
        }
        self.write_frame(number)?;
        let indexed = changes.as_ref().map(|changes| self.index(changes, &patch, &next));
        self.unwritten = match indexed.transpose()?.flatten() {
            Some(indexed) => frame(patch.left, patch.top, &patch.pixels, indexed),
            None => {
                let keeps_colors = changes.is_none() && shares_backdrop(&self.latest, &next);
                redraw_frame(&next, keeps_colors, &mut self.color_map)?
            }
        };
        self.latest = next;
        Ok(())
    }

    /// Quantises the pixels of a patch, or returns `None` if redrawing the whole frame would look
    /// better.
    fn index(
        &mut self,
        changes: &Picture,
        patch: &Patch,
        next: &Picture,
    ) -> io::Result<Option<Indexed>> {
        if self.color_map.is_exact {
            if Indexed::can_hold(changes) {
                return self.color_map.index(changes);
            }
            // The transparent colour can be the one too many.
            if Indexed::can_hold(&patch.pixels) {
                return self.color_map.index(&patch.pixels);
            }
        }
        let keeps_colors = shares_backdrop(&self.latest, next) && !Indexed::can_hold(next);
        if keeps_colors { self.color_map.index(changes) } else { Ok(None) }
    }

    /// Writes the unwritten frame, to last until the one with this number.
    fn write_frame(&mut self, until: u32) -> io::Result<()> {
        let delay = self.hundredths(self.unwritten_number, until).max(MIN_DELAY);
        self.unwritten.delay = delay.try_into().unwrap_or(u16::MAX);
        self.unwritten_number = until;
        self.encoder.write_frame(&self.unwritten).map_err(as_io)
    }

    /// Returns the delay between two frames. Rounding their start times, and not the difference,
    /// prevents drift.
    fn hundredths(&self, from: u32, to: u32) -> u64 {
        let start = |frame: u32| (f64::from(frame) * 100.0 / self.timing.fps + 0.5) as u64;
        start(to) - start(from)
    }
}

fn encoder<W: Write>(picture: &Picture, palette: &[u8], out: W) -> io::Result<Encoder<W>> {
    Encoder::new(out, picture.width() as u16, picture.height() as u16, palette).map_err(as_io)
}

/// Returns whether at least a tenth of the opaque pixels are unchanged.
fn shares_backdrop(before: &Picture, after: &Picture) -> bool {
    let drawn = before.pixels().iter().zip(after.pixels()).filter(|(_, new)| new.is_opaque());
    drawn.clone().filter(|(old, new)| old == new).count() * 10 >= drawn.count()
}

/// Encodes a whole frame after the first. With `keeps_colors`, it reuses the colour map if that is
/// accurate enough.
fn redraw_frame(
    picture: &Picture,
    keeps_colors: bool,
    color_map: &mut ColorMap,
) -> io::Result<Frame<'static>> {
    if keeps_colors
        && !Indexed::can_hold(picture)
        && let Some(mut indexed) = color_map.index(picture)?
    {
        indexed.offer_transparency();
        return Ok(frame(0, 0, picture, indexed));
    }
    let whole;
    (whole, *color_map) = whole_frame(picture)?;
    Ok(whole)
}

fn whole_frame(picture: &Picture) -> io::Result<(Frame<'static>, ColorMap)> {
    let mut indexed = Indexed::of(picture)?;
    let color_map = ColorMap::of(picture, &indexed);
    // Some viewers wipe a frame to transparent only if its palette has that colour.
    indexed.offer_transparency();
    Ok((frame(0, 0, picture, indexed), color_map))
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

/// Reduces alpha to one bit: pixels under half opaque become transparent, and the rest are
/// composited over white.
fn with_one_bit_alpha(picture: &Picture) -> io::Result<Picture> {
    let mut flat = picture.try_clone()?;
    for color in flat.pixels_mut().iter_mut().filter(|color| !color.is_opaque()) {
        let [red, green, blue] = over_white(*color);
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
