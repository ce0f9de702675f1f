//! Downsamples a picture, to fit a terminal.

use super::over_white;
use crate::base::color::Color;
use crate::base::picture::Picture;

/// Averages each square of `factor` by `factor` into one opaque pixel.
pub(crate) fn downsample(picture: &Picture, factor: u32) -> Picture {
    let (width, height) = (picture.width().div_ceil(factor), picture.height().div_ceil(factor));
    let rows: Vec<_> = picture.rows().collect();
    let mut pixels = Vec::new();
    for band in rows.chunks(factor as usize) {
        for column in 0..width {
            let left = (column * factor) as usize;
            let square = band.iter().flat_map(|row| row[left..].iter().take(factor as usize));
            let (mut sums, mut count) = ([0; 3], 0);
            for &color in square {
                for (sum, channel) in sums.iter_mut().zip(over_white(color)) {
                    *sum += u64::from(channel);
                }
                count += 1;
            }
            let [red, green, blue] = sums.map(|sum| ((sum + count / 2) / count) as u8);
            pixels.push(Color::rgb(red, green, blue));
        }
    }
    Picture::from_pixels(width, height, pixels)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_takes_the_mean_of_each_square_even_at_a_ragged_edge() {
        let (black, white) = (Color::BLACK, Color::WHITE);
        let picture = Picture::from_pixels(3, 2, vec![black, white, black, white, white, black]);
        assert_eq!(downsample(&picture, 2).pixels(), [Color::rgb(191, 191, 191), black]);
    }
}
