//! Turns a picture file into an image.

use std::io::Cursor;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::file::{decoded, unreadable};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::span::Span;
use crate::import::{self, Contents};
use crate::lang::fault::Fault;
use crate::lang::source::Source;
use crate::render::shape::Image;

/// Reads the first frame of the picture file that the script calls `name` at `site`.
pub(in crate::lang) fn image(source: &Source, site: Span, name: &str) -> Result<Arc<Image>, Fault> {
    decoded(source, site, name, |bytes| {
        // The store decodes one file at a time, and keeps each image for as long as the script.
        let loaded = &source.store().loaded_pixels;
        let max_pixels = limits::LOADED_PIXELS - loaded.load(Relaxed);
        let fault = |reason: &str| {
            let millions = limits::LOADED_PIXELS / 1_000_000;
            let hint = format!(
                "`load` reads PNG, GIF, BMP, TGA, Netpbm and Scan's `txt`, up to {millions} million pixels in all"
            );
            unreadable(name, reason, hint)
        };
        let mut picture = match import::read(Box::new(Cursor::new(bytes)), max_pixels) {
            Ok(Contents::Picture(frames)) => frames.into_picture(),
            Ok(Contents::Other(_)) => return Err(fault("it is not a picture")),
            Err(error) => return Err(fault(&error.to_string())),
        };
        // Editors leave any colour in an erased pixel, and each should equal `transparent`.
        for pixel in picture.pixels_mut() {
            *pixel = if pixel.alpha() == 0 { Color::TRANSPARENT } else { *pixel };
        }
        loaded.fetch_add(picture.pixels().len(), Relaxed);
        Ok(Image::new(picture))
    })
}
