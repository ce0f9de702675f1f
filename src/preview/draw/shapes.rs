//! Draws the anti-aliased shapes that controls are made of.

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget};
use crate::preview::theme::{ACCENT, BRIGHT, HIGHLIGHT};
use crate::preview::view::middle_of;
use crate::preview::widgets::Track;

/// The screen, of which only a part may be drawn on.
pub(super) struct Clipped<'a> {
    pub screen: &'a mut Picture,
    pub bounds: Area,
}

impl DrawTarget for Clipped<'_> {
    fn fill(&mut self, area: Area, color: Color) {
        self.screen.fill(area.intersection(self.bounds), color);
    }
}

/// Paints a shape within `area` from its signed distance in dots, which is positive inside.
fn shade(
    target: &mut dyn DrawTarget,
    area: Area,
    color: Color,
    signed_distance: impl Fn(Point) -> f64,
) {
    let [red, green, blue, alpha] = color.channels();
    for y in area.top..area.bottom {
        for x in area.left..area.right {
            let coverage =
                (signed_distance(Point::new(x as f64 + 0.5, y as f64 + 0.5)) + 0.5).min(1.0);
            if coverage > 0.0 {
                let alpha = (f64::from(alpha) * coverage) as u8;
                target.fill(Area::new(x, y, 1, 1), Color::rgba(red, green, blue, alpha));
            }
        }
    }
}

pub(super) fn disc(target: &mut dyn DrawTarget, middle: Point, radius: f64, color: Color) {
    ring(target, middle, (f64::NEG_INFINITY, radius), color);
}

/// Draws a ring between two radii.
pub(super) fn ring(
    target: &mut dyn DrawTarget,
    middle: Point,
    (inner, outer): (f64, f64),
    color: Color,
) {
    let area = Area::new(middle.x as i64, middle.y as i64, 1, 1).grown(outer as i64 + 1);
    shade(target, area, color, |point| {
        let distance = (point - middle).dot(point - middle).sqrt();
        (outer - distance).min(distance - inner)
    });
}

pub(super) fn rounded_rect(target: &mut dyn DrawTarget, area: Area, radius: i64, color: Color) {
    let radius = radius.min(area.width() / 2).min(area.height() / 2);
    let core = area.grown(-radius);
    target.fill(Area { left: core.left, right: core.right, ..area }, color);
    for end in [Area { right: core.left, ..area }, Area { left: core.right, ..area }] {
        shade(target, end, color, |point| {
            let x = point.x.min(core.right as f64).max(core.left as f64);
            let offset =
                point - Point::new(x, point.y.min(core.bottom as f64).max(core.top as f64));
            radius as f64 - offset.dot(offset).sqrt()
        });
    }
}

/// Draws a triangle in the middle of `area` that extends `size` dots to the right, or to the left
/// if that is negative.
pub(super) fn arrowhead(target: &mut dyn DrawTarget, area: Area, size: f64, color: Color) {
    shade(target, area, color, |point| {
        let offset = point - middle_of(area);
        let along = offset.x * size.signum();
        let size = size.abs();
        (along + size * 0.75).min((size - along) / 2.0 - offset.y.abs() * 0.866)
    });
}

/// Draws a track and its knob, with the part left of the knob highlighted.
pub(super) fn slider(target: &mut dyn DrawTarget, track: Track, fraction: f64) {
    let x = track.x_at(fraction);
    let half = (track.knob_radius / 4).max(1);
    let bar = Area {
        left: track.x_at(0.0) - half,
        right: track.x_at(1.0) + half,
        ..middle_rows(track.area, 2 * half)
    };
    rounded_rect(target, bar, half, HIGHLIGHT);
    rounded_rect(target, Area { right: x, ..bar }, half, ACCENT);
    let knob = Point::new(x as f64, middle_of(bar).y);
    disc(target, knob, track.knob_radius as f64, BRIGHT);
}

/// Returns the middle `height` rows of an area.
pub(super) fn middle_rows(area: Area, height: i64) -> Area {
    Area::new(area.left, area.top + (area.height() - height) / 2, area.width(), height)
}
