//! Writes BMP: 24 bits a pixel, or 32 for a picture with transparency.

use std::io::{self, Write};

use crate::base::picture::Picture;

const FILE_HEADER_BYTES: u32 = 14;
/// 96 dots an inch.
const PIXELS_PER_METRE: u32 = 3780;

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let has_alpha = !picture.is_opaque();
    // Only the longer header of version 4 can say where the alpha channel is.
    let (pixel_bytes, info_bytes, bit_fields) = if has_alpha { (4, 108, 3) } else { (3, 40, 0) };
    let row_bytes = (picture.width() * pixel_bytes).next_multiple_of(4);
    let (offset, data_bytes) = (FILE_HEADER_BYTES + info_bytes, row_bytes * picture.height());
    let planes_and_depth = 1 | (8 * pixel_bytes) << 16;

    let mut fields = vec![offset + data_bytes, 0, offset];
    fields.extend([info_bytes, picture.width(), picture.height(), planes_and_depth, bit_fields]);
    fields.extend([data_bytes, PIXELS_PER_METRE, PIXELS_PER_METRE, 0, 0]);
    if has_alpha {
        fields.extend([0xff_0000, 0xff00, 0xff, 0xff00_0000, u32::from_be_bytes(*b"sRGB")]);
    }
    let mut bytes = b"BM".to_vec();
    bytes.extend(fields.into_iter().flat_map(u32::to_le_bytes));
    bytes.resize(offset as usize, 0);
    out.write_all(&bytes)?;

    for row in picture.rows().rev() {
        bytes.clear();
        for color in row {
            let [red, green, blue, alpha] = color.channels();
            bytes.extend_from_slice(&[blue, green, red, alpha][..pixel_bytes as usize]);
        }
        bytes.resize(row_bytes as usize, 0);
        out.write_all(&bytes)?;
    }
    Ok(())
}
