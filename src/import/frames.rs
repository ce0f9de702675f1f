//! Composites a picture file's frames, one at a time, as a viewer would show them.

use std::io;

use super::{refuse, transparent_pixels};
use crate::base::color::Color;
use crate::base::limits::RECORDED_FRAMES;
use crate::base::picture::Picture;

/// A cursor over the frames of a picture file.
pub(crate) struct Frames {
    /// The colour that the file itself calls its background, which only `txt` does.
    pub background: Option<Color>,
    /// Whether the file lacks its end mark, so that later frames may have been lost.
    pub may_be_cut_short: bool,
    next_patch: Box<dyn FnMut() -> io::Result<Patch>>,
    count: u32,
    picture: Picture,
    /// The picture after the latest frame's disposal, if that changes it.
    after_disposal: Option<Picture>,
    seconds: f64,
}

/// One frame as it is stored. Any part of it outside the picture is ignored.
pub(super) struct Patch {
    pub left: u32,
    pub top: u32,
    pub picture: Picture,
    /// Whether the patch is composited over the picture, instead of replacing its pixels.
    pub blends: bool,
    pub disposal: Disposal,
    pub seconds: f64,
}

/// What happens to a patch's rectangle before the next frame is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Disposal {
    Keep,
    Clear,
    Restore,
}

impl Frames {
    pub fn still(picture: Picture) -> Self {
        let next_patch = Box::new(|| refuse("it has only one frame"));
        Self {
            background: None,
            may_be_cut_short: false,
            next_patch,
            count: 1,
            picture,
            after_disposal: None,
            seconds: 0.0,
        }
    }

    /// Reads the first of `count` frames.
    pub(super) fn of_patches(
        (width, height): (u32, u32),
        count: u32,
        next_patch: impl FnMut() -> io::Result<Patch> + 'static,
    ) -> io::Result<Self> {
        if count > RECORDED_FRAMES {
            return refuse(format!("it has {count} frames, and the limit is {RECORDED_FRAMES}"));
        }
        let empty =
            Self::still(Picture::from_pixels(width, height, transparent_pixels(width, height)?));
        let mut frames = Self { next_patch: Box::new(next_patch), count, ..empty };
        frames.advance()?;
        Ok(frames)
    }

    /// The number of frames in the file.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The latest frame.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    pub fn into_picture(self) -> Picture {
        self.picture
    }

    /// How long the latest frame is shown.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Reads the next frame.
    pub fn advance(&mut self) -> io::Result<()> {
        let patch = (self.next_patch)()?;
        self.seconds = patch.seconds;
        if let Some(after_disposal) = self.after_disposal.take() {
            self.picture = after_disposal;
        }
        if patch.disposal != Disposal::Keep && self.count > 1 {
            let after = self.after_disposal.insert(self.picture.try_clone()?);
            if patch.disposal == Disposal::Clear {
                patch_rows(after, &patch).for_each(|row| row.fill(Color::TRANSPARENT));
            }
        }
        let area = (patch.left, patch.top, patch.picture.width(), patch.picture.height());
        if !patch.blends && area == (0, 0, self.picture.width(), self.picture.height()) {
            self.picture = patch.picture;
            return Ok(());
        }
        for (row, colors) in patch_rows(&mut self.picture, &patch).zip(patch.picture.rows()) {
            for (pixel, &color) in row.iter_mut().zip(colors) {
                *pixel = if patch.blends { color.over(*pixel) } else { color };
            }
        }
        Ok(())
    }
}

/// The rows of the part that a patch covers.
fn patch_rows<'a>(
    picture: &'a mut Picture,
    patch: &Patch,
) -> impl Iterator<Item = &'a mut [Color]> {
    let width = picture.width();
    let [left, right] = [patch.left, patch.left + patch.picture.width()].map(|x| x.min(width));
    let rows = picture.pixels_mut().chunks_exact_mut(width as usize).skip(patch.top as usize);
    rows.take(patch.picture.height() as usize)
        .map(move |row| &mut row[left as usize..right as usize])
}
