//! The dirty rectangle of an animation frame: the part that differs from the frame before.

use std::io;

use super::pixel_buffer;
use crate::base::color::Color;
use crate::base::picture::Picture;

pub(super) struct Patch {
    pub left: u32,
    pub top: u32,
    /// The new frame's pixels in the smallest rectangle that holds every change.
    pub pixels: Picture,
}

impl Patch {
    /// Finds what changed between two frames. If nothing did, the patch is one pixel, as no format
    /// allows an empty frame.
    pub fn between(before: &Picture, after: &Picture) -> io::Result<Self> {
        assert_eq!((before.width(), before.height()), (after.width(), after.height()));
        let mut bounds = None;
        for (row, (old, new)) in before.rows().zip(after.rows()).enumerate() {
            if bytemuck::cast_slice::<_, u32>(old) == bytemuck::cast_slice::<_, u32>(new) {
                continue;
            }
            let pairs = || old.iter().zip(new);
            let first = pairs().position(|(old, new)| old != new).unwrap_or(0);
            let last = pairs().rposition(|(old, new)| old != new).unwrap_or(0);
            let (left, right, top, _) = bounds.unwrap_or((first, last, row, row));
            bounds = Some((left.min(first), right.max(last), top, row));
        }
        let (left, right, top, bottom) = bounds.unwrap_or_default();
        let (width, height) = ((right - left + 1) as u32, (bottom - top + 1) as u32);
        let mut pixels = pixel_buffer(width, height)?;
        for row in after.rows().take(bottom + 1).skip(top) {
            pixels.extend_from_slice(&row[left..=right]);
        }
        let pixels = Picture::from_pixels(width, height, pixels);
        Ok(Self { left: left as u32, top: top as u32, pixels })
    }

    /// The pixels with those that did not change made transparent, which compresses better. `None`
    /// if painting that over the frame before would not give the new frame.
    pub fn only_changes(&self, before: &Picture) -> io::Result<Option<Picture>> {
        let mut changes = self.pixels.try_clone()?;
        let rows = changes.pixels_mut().chunks_exact_mut(self.pixels.width() as usize);
        for (new, old) in rows.zip(before.rows().skip(self.top as usize)) {
            for (new, old) in new.iter_mut().zip(&old[self.left as usize..]) {
                if new == old {
                    *new = Color::TRANSPARENT;
                } else if !new.is_opaque() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(changes))
    }
}
