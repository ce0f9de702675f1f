//! Enlarges a picture by a whole factor.

use std::borrow::Cow;
use std::io;

use super::pixel_buffer;
use crate::base::picture::Picture;

/// Repeats each pixel as a square of `zoom` by `zoom`. The caller keeps the sides within their
/// limit.
pub(crate) fn enlarge(picture: Cow<'_, Picture>, zoom: u32) -> io::Result<Cow<'_, Picture>> {
    if zoom == 1 {
        return Ok(picture);
    }
    let (width, height) = (picture.width() * zoom, picture.height() * zoom);
    let mut pixels = pixel_buffer(width, height)?;
    for row in picture.rows() {
        let start = pixels.len();
        for &color in row {
            pixels.extend(std::iter::repeat_n(color, zoom as usize));
        }
        for _ in 1..zoom {
            pixels.extend_from_within(start..start + width as usize);
        }
    }
    Ok(Cow::Owned(Picture::from_pixels(width, height, pixels)))
}
