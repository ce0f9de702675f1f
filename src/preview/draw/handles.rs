//! Draws the rings on the canvas by which points are dragged.

use super::shapes::{self, Clipped};
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget, Viewport};
use crate::preview::Session;
use crate::preview::layout::Layout;
use crate::preview::text;
use crate::preview::theme::{BRIGHT, CHROME};
use crate::preview::widgets::knob_radius;

/// The colour of a ring, which has pale edges so that it shows on any picture.
const RING: Color = Color::rgb(0, 120, 255);
const EDGE: Color = Color::rgba(255, 255, 255, 230);
const GLOW: Color = Color::rgba(0, 120, 255, 70);
const NAME_COLUMNS: usize = 16;

/// Draws every handle, with its label kept off `cross`, the rejected pixel's area.
pub(super) fn draw(
    screen: &mut Picture,
    layout: &Layout,
    viewport: &Viewport,
    session: &Session,
    cross: Area,
) {
    let Some(controls) = session.driver.controls() else { return };
    let bounds = layout.canvas_area;
    let font = layout.font;
    let active = session.active_handle();
    let mut target = Clipped { screen, bounds };
    let radius = knob_radius(font);
    for handle in controls.handles().filter(|it| Some(*it) != active).chain(active) {
        let middle = viewport.place(handle.at);
        let x = middle.x as i64;
        let y = middle.y as i64;
        let size = radius as f64;
        if !bounds.grown(radius).contains(x, y) {
            continue;
        }
        let is_active = Some(handle) == active;
        if is_active {
            shapes::ring(&mut target, middle, (size, size * 1.9), GLOW);
        }
        shapes::ring(&mut target, middle, (size * 0.6 - 1.0, size + 1.5), EDGE);
        shapes::ring(&mut target, middle, (size * 0.6, size), RING);

        let name =
            text::truncate(&controls.script().parameters()[handle.parameter].name, NAME_COLUMNS);
        let label = match (handle.index, is_active) {
            (Some(_), false) => continue,
            (Some(index), true) => format!("{name}[{index}] {}", handle.at),
            (None, true) => format!("{name} {}", handle.at),
            (None, false) => name,
        };
        let (width, height) = (font.measure(&label) + font.width(), font.height());
        let left = (x - width / 2).min(bounds.right - width).max(bounds.left);
        // The label must hide neither the ring nor an enlarged pixel.
        let gap = (2 * radius).max((viewport.scale * 0.65) as i64);
        let [above, below] =
            [y - gap - height, y + gap].map(|top| Area::new(left, top, width, height));
        let penalty =
            |tag: Area| (tag.intersection(bounds) != tag, !tag.intersection(cross).is_empty());
        let tag = if penalty(below) < penalty(above) { below } else { above };
        shapes::rounded_rect(&mut target, tag, height / 4, CHROME);
        target.write(tag.left + font.width() / 2, tag.top, &label, font, BRIGHT);
    }
}
