//! Pictures as files.

use std::io::{self, Write};

use crate::picture::Picture;

/// Encodes a picture as PNG.
pub(crate) fn write_png(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(picture.as_rgba())?;
    Ok(writer.finish()?)
}
