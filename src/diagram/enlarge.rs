//! Draws a canvas's pixels as crisp squares, or averaged where the canvas is shown reduced.

use std::ops::Range;

use super::target::rows_in;
use super::viewport::Viewport;
use crate::base::color::Color;
use crate::base::picture::Picture;

const CHECKER_SIDE: i64 = 8;
const CHECKERS: [Color; 2] = [Color::WHITE, Color::rgb(214, 214, 214)];
/// The most samples along each side of a dot, so that the work depends on the output's size and not
/// on the canvas's.
const MAX_SAMPLES: usize = 8;

/// Draws a picture, with a checkerboard behind its transparent pixels. The viewport's bounds must
/// lie on `target`.
pub(crate) fn draw_pixels(target: &mut Picture, viewport: &Viewport, picture: &Picture) {
    let shown = viewport.shown();
    let columns: Vec<_> = (shown.left..shown.right).map(|x| viewport.columns(x, x + 1)).collect();
    let mut colors = Vec::new();
    let mut cached_rows = 0..0;
    let mut is_opaque = true;
    for (y, dots) in (shown.top..).zip(rows_in(target, shown)) {
        let rows = viewport.rows(y, y + 1);
        if rows != cached_rows {
            colors.clear();
            colors.extend(columns.iter().map(|columns| average(picture, columns, &rows)));
            is_opaque = colors.iter().all(|color| color.is_opaque());
            cached_rows = rows;
        }
        dots.copy_from_slice(&colors);
        if !is_opaque {
            for (x, dot) in (shown.left..).zip(dots) {
                let square = (x - viewport.left) / CHECKER_SIDE + (y - viewport.top) / CHECKER_SIDE;
                *dot = dot.over(CHECKERS[square as usize % 2]);
            }
        }
    }
}

/// Returns the alpha-weighted average colour of a block of pixels.
#[inline]
fn average(picture: &Picture, columns: &Range<u32>, rows: &Range<u32>) -> Color {
    let color_at = |column: u32, row: u32| {
        picture.pixels()[row as usize * picture.width() as usize + column as usize]
    };
    if columns.len() == 1 && rows.len() == 1 {
        return color_at(columns.start, rows.start);
    }
    let samples = |range: &Range<u32>| range.clone().step_by(range.len().div_ceil(MAX_SAMPLES));
    let (mut sums, mut weight, mut count) = ([0; 3], 0, 0);
    for row in samples(rows) {
        for column in samples(columns) {
            let [red, green, blue, alpha] = color_at(column, row).channels().map(u32::from);
            sums = [sums[0] + red * alpha, sums[1] + green * alpha, sums[2] + blue * alpha];
            weight += alpha;
            count += 1;
        }
    }
    let [red, green, blue] = sums.map(|sum| (sum / weight.max(1)) as u8);
    Color::rgba(red, green, blue, (weight / count) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagram::Area;
    use crate::render::shape::CanvasSpec;

    fn shown(pixels: &[Color], scale: f64, target_width: u32) -> Vec<Color> {
        let picture = Picture::from_pixels(pixels.len() as u32, 1, pixels.to_vec());
        let mut target = Picture::filled(target_width, 1, Color::rgb(1, 2, 3)).unwrap();
        let spec = CanvasSpec { width: picture.width(), height: 1, ..CanvasSpec::default() };
        let viewport = Viewport { spec, scale, left: 0, top: 0, bounds: Area::of(&target) };
        draw_pixels(&mut target, &viewport, &picture);
        target.pixels().to_vec()
    }

    #[test]
    fn transparent_pixels_show_a_checkerboard() {
        let dots = shown(&[Color::TRANSPARENT, Color::BLACK], 16.0, 32);
        assert_eq!(
            dots,
            [[CHECKERS[0]; 8], [CHECKERS[1]; 8], [Color::BLACK; 8], [Color::BLACK; 8]].concat()
        );
    }

    #[test]
    fn a_thin_line_stays_visible_on_a_reduced_canvas() {
        let pixels = [Color::WHITE, Color::BLACK, Color::WHITE, Color::WHITE];
        assert_eq!(shown(&pixels, 0.5, 2), [Color::rgb(127, 127, 127), Color::WHITE]);
    }
}
