//! Text layout: computes the position of each character.

use super::metrics::{Metrics, TAB_STOP, is_blank};
use crate::base::geometry::{Bounds, PixelRect, Point, Snap};
use crate::render::area::unit;
use crate::render::shape::{Align, CanvasSpec, Font, Style, Text, VerticalAlign};
use crate::render::stroke::Placement;
use crate::render::typeface::Accents;

/// A positioned text. Its points are transformed, and measured from the placement's anchor.
pub(super) struct TextLayout<'a> {
    text: &'a str,
    align: Align,
    metrics: Metrics<'a>,
    pub style: &'a Style,
    pub placement: Placement,
    /// The change in y for one row down the screen: 1 or −1.
    pub y_sign: i64,
    /// The top left of the first line, before it is aligned.
    origin: Point,
    /// The pixels by which `valign` raises the text.
    lift: f64,
    /// One pixel along a line, transformed.
    pub right: Point,
    /// One pixel towards the next line, transformed.
    pub down: Point,
    /// The pixels in one of the font's units, which for the bitmap font are dots.
    pub scale: f64,
}

impl<'a> TextLayout<'a> {
    pub fn new(
        &Text { at, ref text, align, valign }: &'a Text,
        style: &'a Style,
        spec: &CanvasSpec,
        placement: Placement,
    ) -> Self {
        let right = style.transform.x_axis;
        let y_sign = spec.y_sign();
        let down = style.transform.y_axis * y_sign as f64;
        let anchor_point = placement.place(at);
        let metrics = Metrics::of(style);
        // Dots and outlines start at the edge of the text's first pixel, except for outlines under
        // `snap off`.
        let [a, b] = [right, down].map(|axis| unit(axis).unwrap_or_default());
        let (origin, starts_at_edge) = match style.font {
            Font::Stroke | Font::Starburst => (anchor_point, false),
            Font::Bitmap => (anchor_point - (a + b) / 2.0, true),
            Font::Outline if style.is_exact => (anchor_point, false),
            Font::Outline => (anchor_point - b / 2.0, true),
        };
        let lift = match valign {
            VerticalAlign::Top => 0.0,
            VerticalAlign::Middle if style.font == Font::Bitmap => {
                (metrics.height_of(text) / 2.0).floor()
            }
            VerticalAlign::Middle => metrics.height_of(text) / 2.0,
            VerticalAlign::Baseline if starts_at_edge => {
                metrics.baseline() - 1.0 / axis_scale(down)
            }
            VerticalAlign::Baseline => metrics.baseline(),
            VerticalAlign::Bottom => metrics.height_of(text),
        };
        let scale = metrics.scale;
        Self { text, align, metrics, style, placement, y_sign, origin, lift, right, down, scale }
    }

    /// The point some of the font's units to the right of `corner` and down from it.
    pub fn offset(&self, corner: Point, x: f64, y: f64) -> Point {
        corner + self.right * (x * self.scale) + self.down * (y * self.scale)
    }

    /// Converts a window to this layout's coordinates.
    pub fn view_of(&self, window: PixelRect) -> Bounds {
        // A trace follows a long text well off the canvas, but not to where numbers overflow.
        let window = window.intersection(PixelRect::around_origin(1 << 31));
        Bounds::of_window(window).moved(-Point::from(self.placement.anchor))
    }

    /// Returns a generous bounding box of every character's cell. It does not apply to outline
    /// fonts, which have no cells.
    pub fn bounds(&self) -> Bounds {
        let lines = self.text.split('\n');
        let (count, longest) = lines.fold((0, 0), |(n, most), line| (n + 1, line.len().max(most)));
        let width = (longest as u64 * TAB_STOP) as f64 * self.metrics.cell().max.x;
        let height = self.metrics.top_of(count) / self.scale;
        let corners = [(-width, 0.0), (width, 0.0), (-width, height), (width, height)];
        Bounds::around(corners.map(|(x, y)| self.offset(self.start_of(0), x, y))).grown(1.0)
    }

    /// Visits each character that may be seen in `view`, for as long as `visit` returns true. It
    /// comes with the top left of its cell, or for an outline with its start on the baseline.
    pub fn for_each_character(&self, view: Bounds, visit: &mut dyn FnMut(char, Point) -> bool) {
        let cell = self.metrics.cell().corners();
        let cell = Bounds::around(cell.map(|p| self.offset(Point::default(), p.x, p.y)));
        let corners = Bounds { min: view.min - cell.max, max: view.max - cell.min }.grown(1.0);
        for (index, line) in self.text.split('\n').enumerate() {
            let start = self.start_of(index);
            let Some((t_min, t_max)) = clip_line(corners, start, self.right) else { continue };
            let indent = self.indent_of(line);
            let mut units = 0;
            let mut accents = self.style.typeface().map(Accents::new);
            for (character, end) in self.metrics.ends(line) {
                let along = indent + units as f64 * self.scale;
                if along > t_max {
                    break;
                }
                let mut position = start + self.right * along;
                if let Some(shift) = accents.as_mut().and_then(|it| it.shift(character, units)) {
                    position = self.offset(position, shift.x, -shift.y);
                }
                if along >= t_min && !is_blank(character) && !visit(character, position) {
                    return;
                }
                units = end;
            }
        }
    }

    pub fn start_of(&self, line: usize) -> Point {
        let mut drop = self.metrics.top_of(line) - self.lift;
        if self.style.font == Font::Outline {
            drop += self.metrics.baseline();
            if !self.style.is_exact {
                // The baseline lies whole pixels from the text's position, so that it moves with it.
                let rows = drop * axis_scale(self.down);
                drop = libm::floor(rows + 0.5 + 1e-9) / axis_scale(self.down);
            }
        }
        self.origin + self.down * drop
    }

    /// Returns a line's horizontal offset for its alignment, in pixels.
    fn indent_of(&self, line: &str) -> f64 {
        let width = || self.metrics.width_of(line);
        match (self.align, self.style.font) {
            (Align::Left, _) => 0.0,
            (Align::Center, Font::Bitmap) => -(Snap::Floor.coordinate(width() / 2.0) as f64),
            (Align::Center, Font::Stroke | Font::Starburst | Font::Outline) => -width() / 2.0,
            (Align::Right, _) => -width(),
        }
    }
}

/// Returns the length of a transformed axis, kept above zero so that it can be a divisor.
fn axis_scale(axis: Point) -> f64 {
    axis.length().max(1e-9)
}

/// The least and greatest t for which start + t·step lies within the bounds.
fn clip_line(bounds: Bounds, start: Point, direction: Point) -> Option<(f64, f64)> {
    let (mut t_min, mut t_max) = (f64::NEG_INFINITY, f64::INFINITY);
    let (low, high) = (bounds.min - start, bounds.max - start);
    for (low, high, direction) in [(low.x, high.x, direction.x), (low.y, high.y, direction.y)] {
        if direction != 0.0 {
            t_min = t_min.max((low / direction).min(high / direction));
            t_max = t_max.min((low / direction).max(high / direction));
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    (t_min <= t_max).then_some((t_min, t_max))
}
