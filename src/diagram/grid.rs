//! Draws the pixel grid, and axes labelled in the script's own coordinates.

use super::font::Font;
use super::target::DrawTarget;
use super::viewport::{Area, Viewport};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Point};
use crate::base::number::widest_integer;
use crate::render::shape::{CanvasSpec, Origin};

/// The colour of the grid. Mid grey shows on dark and light pixels alike.
const GRID_COLOR: Color = Color::rgba(150, 150, 150, 104);
const AXIS_COLOR: Color = Color::rgba(70, 110, 170, 190);
/// The fewest dots per pixel at which each pixel gets grid lines. With fewer they would hide the
/// picture.
const MIN_GRID_SCALE: f64 = 4.0;

/// The space, in dots, that the labels need on each side of the canvas.
#[derive(Clone, Copy)]
pub(crate) struct Margins {
    pub left: i64,
    pub top: i64,
    pub right: i64,
    pub bottom: i64,
}

impl Margins {
    /// Returns the margins for labelling the pixels in `window`.
    pub fn around(spec: &CanvasSpec, window: PixelRect, font: Font) -> Self {
        let beside = (widest_integer(window.min.y, window.max.y) as i64 + 2) * font.width();
        let (labelled, unlabelled) = (font.height() * 7 / 4, font.height() * 3 / 2);
        let (top, bottom) =
            if spec.y_grows_upwards() { (unlabelled, labelled) } else { (labelled, unlabelled) };
        Self { left: beside, top, right: 4 * font.width(), bottom }
    }
}

/// Draws the grid over the canvas, and the labels in the margins around what shows of it.
pub(crate) fn draw_grid(
    target: &mut dyn DrawTarget,
    viewport: &Viewport,
    font: Font,
    color: Color,
) {
    let shown = viewport.shown();
    if shown.is_empty() {
        return;
    }
    let window = viewport.window();
    let label_width = widest_integer(window.min.x, window.max.x) as i64 * font.width();
    let label_spacing = (label_width + font.width()).max(font.height());
    let interval = label_interval(label_spacing as f64 / viewport.scale);
    let center = |x: i64, y: i64| {
        let Point { x, y } = viewport.place(Pixel::new(x, y).into());
        (x.floor() as i64, y.floor() as i64)
    };
    let xs = (window.min.x..=window.max.x).filter(|x| x % interval == 0);
    let ys = (window.min.y..=window.max.y).filter(|y| y % interval == 0);
    let xs: Vec<_> = xs.map(|x| (x, center(x, 0).0)).collect();
    let ys: Vec<_> = ys.map(|y| (y, center(0, y).1)).collect();

    let vertical = |x: i64| Area { left: x, right: x + 1, ..shown }.intersection(shown);
    let horizontal = |y: i64| Area { top: y, bottom: y + 1, ..shown }.intersection(shown);
    if viewport.scale >= MIN_GRID_SCALE {
        for column in viewport.columns(shown.left, shown.right).skip(1) {
            target.fill(vertical(viewport.cell(column.into(), 0).left), GRID_COLOR);
        }
        for row in viewport.rows(shown.top, shown.bottom).skip(1) {
            target.fill(horizontal(viewport.cell(0, row.into()).top), GRID_COLOR);
        }
    } else {
        xs.iter().for_each(|&(_, x)| target.fill(vertical(x), GRID_COLOR));
        ys.iter().for_each(|&(_, y)| target.fill(horizontal(y), GRID_COLOR));
    }
    // With the origin in a corner, the labelled edges are the axes.
    if viewport.spec.origin == Origin::Center {
        let (x, y) = center(0, 0);
        target.fill(vertical(x), AXIS_COLOR);
        target.fill(horizontal(y), AXIS_COLOR);
    }
    target.border(shown.grown(1), 1, color);

    let (tick, gap) = (font.height() / 4, font.height() / 8);
    let (width, height) = (font.width(), font.height());
    let upwards = viewport.spec.y_grows_upwards();
    let (tick_top, label_top, name_top) = if upwards {
        (shown.bottom + 1, shown.bottom + tick + gap, shown.top - height - tick - gap)
    } else {
        (shown.top - 1 - tick, shown.top - tick - gap - height, shown.bottom + tick)
    };
    for (value, x) in xs.into_iter().filter(|&(_, x)| shown.contains(x, shown.top)) {
        let label = value.to_string();
        target.fill(Area::new(x, tick_top, 1, tick), color);
        target.write(x - font.measure(&label) / 2, label_top, &label, font, color);
    }
    let label_right = shown.left - tick - 2 * gap;
    for (value, y) in ys.into_iter().filter(|&(_, y)| shown.contains(shown.left, y)) {
        let label = value.to_string();
        target.fill(Area::new(shown.left - 1 - tick, y, tick, 1), color);
        target.write(label_right - font.measure(&label), y - height / 2, &label, font, color);
    }
    // Each name stands at the end towards which its coordinate grows.
    target.write(shown.right + label_width / 2 + gap, label_top, "x", font, color);
    target.write(label_right - width, name_top, "y", font, color);
}

/// Returns the first of 1, 2, 5, 10, 20, 50… that is at least `min`.
fn label_interval(min: f64) -> i64 {
    let round = (0..9).flat_map(|power| [1, 2, 5].map(|lead| lead * 10_i64.pow(power)));
    round.into_iter().find(|&interval| interval as f64 >= min).unwrap_or(i64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A draw target that records the text and centre of each label.
    struct Labels(Vec<(String, i64, i64)>);

    impl DrawTarget for Labels {
        fn fill(&mut self, _: Area, _: Color) {}

        fn write(&mut self, left: i64, top: i64, text: &str, font: Font, _: Color) {
            let (x, y) = (left + font.measure(text) / 2, top + font.height() / 2);
            self.0.push((text.to_owned(), x, y));
        }
    }

    fn labels(origin: Origin, scale: f64) -> Vec<(String, i64, i64)> {
        let spec = CanvasSpec { width: 3, height: 2, origin, ..CanvasSpec::default() };
        let bounds = Area::new(0, 0, 999, 999);
        let viewport = Viewport { spec, scale, left: 100, top: 100, bounds };
        let mut labels = Labels(Vec::new());
        draw_grid(&mut labels, &viewport, Font::of_height(20), Color::BLACK);
        labels.0
    }

    #[test]
    fn axis_labels_are_centered_on_their_pixels_under_every_origin() {
        for (origin, xs, ys) in [
            (Origin::TopLeft, ["0", "1", "2"], [("0", 120), ("1", 160)]),
            (Origin::BottomLeft, ["0", "1", "2"], [("0", 160), ("1", 120)]),
            (Origin::Center, ["-1", "0", "1"], [("0", 160), ("1", 120)]),
        ] {
            let labels = labels(origin, 40.0);
            let along: Vec<_> = labels[..3].iter().map(|(text, x, _)| (&**text, *x)).collect();
            let beside: Vec<_> = labels[3..5].iter().map(|(text, _, y)| (&**text, *y)).collect();
            assert_eq!(along, [(xs[0], 120), (xs[1], 160), (xs[2], 200)]);
            assert_eq!(beside, ys);
        }
    }

    #[test]
    fn crowded_axis_labels_are_thinned_out() {
        let texts: Vec<_> =
            labels(Origin::TopLeft, 10.0).into_iter().map(|label| label.0).collect();
        assert_eq!(texts, ["0", "2", "0", "x", "y"]);
    }
}
