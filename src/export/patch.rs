//! The part of a frame that differs from the frame before, which is all that a file need hold.

use crate::color::Color;
use crate::picture::Picture;

pub(super) struct Patch {
    pub left: u32,
    pub top: u32,
    /// The new frame's pixels in the smallest rectangle that holds every change.
    pub pixels: Picture,
}

impl Patch {
    pub fn whole(frame: &Picture) -> Self {
        Self { left: 0, top: 0, pixels: frame.clone() }
    }

    /// It is one pixel if nothing changed, as no format has empty frames.
    pub fn between(before: &Picture, after: &Picture) -> Self {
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
        let rows: Vec<_> =
            after.rows().take(bottom + 1).skip(top).map(|row| &row[left..=right]).collect();
        let pixels =
            Picture::from_pixels((right - left + 1) as u32, rows.len() as u32, rows.concat());
        Self { left: left as u32, top: top as u32, pixels }
    }

    /// The pixels with those that did not change made transparent, which compresses better. `None`
    /// if painting that over the frame before would not give the new frame.
    pub fn only_changes(&self, before: &Picture) -> Option<Picture> {
        let mut changes = self.pixels.clone();
        let rows = changes.pixels_mut().chunks_exact_mut(self.pixels.width() as usize);
        for (new, old) in rows.zip(before.rows().skip(self.top as usize)) {
            for (new, old) in new.iter_mut().zip(&old[self.left as usize..]) {
                if new == old {
                    *new = Color::TRANSPARENT;
                } else if !new.is_opaque() {
                    return None;
                }
            }
        }
        Some(changes)
    }
}
