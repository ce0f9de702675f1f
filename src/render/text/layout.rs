//! Where each character of a text goes.

use super::font::bitmap::Face;
use super::font::{starburst, stroke};
use crate::base::geometry::{Bounds, PixelRect, Point, Snap};
use crate::render::area::unit;
use crate::render::outline::Placement;
use crate::render::shape::{Align, CanvasSpec, Font, Style, Text};

/// A tab goes on to the next multiple of this many spaces.
const TAB_STOP: u64 = 4;

/// Characters that take room but draw nothing, in every font.
pub(super) fn is_blank(character: char) -> bool {
    is_space(character) || matches!(character, '\t' | '\n')
}

/// The no-break and thin spaces, which word processors put before units, are as wide as any.
fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}')
}

/// A text in its place. Points are transformed, and measured from the placement's anchor.
pub(super) struct TextLayout<'a> {
    text: &'a str,
    align: Align,
    pub style: &'a Style,
    pub placement: Placement,
    /// What one row down the screen adds to y.
    pub y_sign: i64,
    /// The top left of the first line, before it is aligned.
    origin: Point,
    /// What the transform makes of one pixel along a line, and one pixel towards the next line.
    pub right: Point,
    pub down: Point,
    /// The pixels in one of the font's units, which for the bitmap font are dots.
    pub scale: f64,
    /// In the font's units. A proportional font has no fixed advance.
    fixed_advance: Option<u64>,
    cell_height: f64,
}

impl<'a> TextLayout<'a> {
    pub fn new(
        &Text { at, ref text, align }: &'a Text,
        style: &'a Style,
        spec: &CanvasSpec,
        placement: Placement,
    ) -> Self {
        let right = style.transform.x_axis;
        let y_sign = if spec.y_grows_upwards() { -1 } else { 1 };
        let down = style.transform.y_axis * y_sign as f64;
        let place = placement.place(at);
        let by_height = |units: u8| (style.size / f64::from(units), f64::from(units));
        let (fixed_advance, (scale, cell_height), origin) = match style.font {
            Font::Stroke => (None, by_height(stroke::LINE_HEIGHT), place),
            Font::Starburst => {
                (Some(starburst::ADVANCE.into()), by_height(starburst::LINE_HEIGHT), place)
            }
            Font::Bitmap => {
                let (face, enlargement) = Face::fitting(style.size);
                // Dots are areas, which start at the corner of the pixel at P, however enlarged.
                let [a, b] = [right, down].map(|axis| unit(axis).unwrap_or_default());
                let corner = place - (a + b) / 2.0;
                (Some(face.width.into()), (enlargement.into(), face.height.into()), corner)
            }
        };
        Self {
            text,
            align,
            style,
            placement,
            y_sign,
            origin,
            right,
            down,
            scale,
            fixed_advance,
            cell_height,
        }
    }

    /// The point some of the font's units to the right of `corner` and down from it.
    pub fn offset(&self, corner: Point, x: f64, y: f64) -> Point {
        corner + self.right * (x * self.scale) + self.down * (y * self.scale)
    }

    /// A window, in this layout's coordinates.
    pub fn view_of(&self, window: PixelRect) -> Bounds {
        // A trace follows a long text well off the canvas, but not to where numbers overflow.
        let window = window.intersection(PixelRect::around_origin(1 << 31));
        Bounds::of_window(window).moved(-Point::from(self.placement.anchor))
    }

    /// Holds every character's cell, generously.
    pub fn bounds(&self) -> Bounds {
        let lines = self.text.split('\n');
        let (count, longest) = lines.fold((0, 0), |(n, most), line| (n + 1, line.len().max(most)));
        let width = (longest as u64 * TAB_STOP * self.widest()) as f64;
        let height = self.top_of(count) / self.scale;
        let corners = [(-width, 0.0), (width, 0.0), (-width, height), (width, height)];
        Bounds::around(corners.map(|(x, y)| self.offset(self.origin, x, y))).grown(1.0)
    }

    /// Visits each character that may be seen in `view`, with the top left of its cell, for as long
    /// as `visit` returns true.
    pub fn each_character(&self, view: Bounds, mut visit: impl FnMut(char, Point) -> bool) {
        let (width, height) = (self.widest() as f64, self.cell_height);
        let cell = [(0.0, 0.0), (width, 0.0), (0.0, height), (width, height)];
        let cell = Bounds::around(cell.map(|(x, y)| self.offset(Point::default(), x, y)));
        let corners = Bounds { min: view.min - cell.max, max: view.max - cell.min }.grown(1.0);
        for (index, line) in self.text.split('\n').enumerate() {
            let start = self.origin + self.down * self.top_of(index);
            let Some((near, far)) = stretch_within(corners, start, self.right) else { continue };
            let indent = self.indent_of(line);
            let mut units = 0;
            for character in line.chars() {
                let along = indent + units as f64 * self.scale;
                if along > far {
                    break;
                }
                let is_seen = along >= near && !is_blank(character);
                if is_seen && !visit(character, start + self.right * along) {
                    return;
                }
                units = self.after(units, character);
            }
        }
    }

    /// In pixels. Bitmap lines start on whole ones, and never overlap.
    fn top_of(&self, line: usize) -> f64 {
        let top = line as f64 * self.style.size.max(self.cell_height * self.scale);
        if self.style.font == Font::Bitmap { (top + 0.5).floor() } else { top }
    }

    /// In pixels.
    fn indent_of(&self, line: &str) -> f64 {
        let width = || line.chars().fold(0, |units, c| self.after(units, c)) as f64 * self.scale;
        match (self.align, self.style.font) {
            (Align::Left, _) => 0.0,
            (Align::Center, Font::Bitmap) => -(Snap::Floor.coordinate(width() / 2.0) as f64),
            (Align::Center, Font::Stroke | Font::Starburst) => -width() / 2.0,
            (Align::Right, _) => -width(),
        }
    }

    /// Where the next character starts, after one that starts `units` along its line.
    fn after(&self, units: u64, character: char) -> u64 {
        let advance = |c| self.fixed_advance.unwrap_or_else(|| stroke::glyph(c).advance.into());
        match character {
            '\t' => (units + 1).next_multiple_of(TAB_STOP * advance(' ')),
            _ if is_space(character) => units + advance(' '),
            _ => units + advance(character),
        }
    }

    fn widest(&self) -> u64 {
        self.fixed_advance.unwrap_or(stroke::WIDEST.into())
    }
}

/// The least and greatest t for which start + t·step lies within the bounds.
fn stretch_within(bounds: Bounds, start: Point, step: Point) -> Option<(f64, f64)> {
    let (mut near, mut far) = (f64::NEG_INFINITY, f64::INFINITY);
    let (low, high) = (bounds.min - start, bounds.max - start);
    for (low, high, step) in [(low.x, high.x, step.x), (low.y, high.y, step.y)] {
        if step != 0.0 {
            near = near.max((low / step).min(high / step));
            far = far.min((low / step).max(high / step));
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    (near <= far).then_some((near, far))
}
