//! Draws the diagram for a lab report: enlarged pixels under a grid, with labelled axes and the
//! ideal shapes. The window draws its canvas with the same parts.
//!
//! A *pixel* is one of the script's canvas, and a *dot* is one of the diagram or the screen.

mod crop;
mod enlarge;
mod font;
mod grid;
mod ideal;
mod svg;
mod target;
mod viewport;

use crate::base::color::Color;
use crate::base::limits;
use crate::base::picture::Picture;
use crate::debug::replay::{Replay, ReplayError};
use crate::render::shape::CanvasSpec;

pub(crate) use enlarge::draw_pixels;
pub(crate) use font::Font;
pub(crate) use grid::{Margins, draw_grid};
pub(crate) use ideal::Overlay;
pub(crate) use target::DrawTarget;
pub(crate) use viewport::{Area, Viewport};

const LABEL_COLOR: Color = Color::rgb(60, 64, 72);

/// The layout of a diagram.
pub(crate) struct Diagram {
    viewport: Viewport,
    /// The columns and rows of the canvas that the diagram shows.
    part: Area,
    font: Font,
    width: u32,
    height: u32,
}

impl Diagram {
    /// Lays out a diagram of part of a canvas. `zoom` is at least 1, and without one the grid and
    /// its labels are made readable on a printed page.
    pub fn new(spec: CanvasSpec, part: Area, zoom: Option<u32>) -> Result<Self, String> {
        let side = part.width().max(part.height()) as u32;
        let readable = (960 / side).clamp(6, 40).min(limits::PICTURE_SIDE / 2 / side).max(1);
        let zoom = i64::from(zoom.unwrap_or(readable));
        // A larger diagram will be printed smaller.
        let font = Font::of_height((i64::from(side) * zoom / 50).max(20));
        let margins = Margins::around(&spec, part.window(&spec), font);
        let (width, height) = (part.width() * zoom, part.height() * zoom);
        let bounds = Area::new(margins.left, margins.top, width, height);
        let (width, height) = (bounds.right + margins.right, bounds.bottom + margins.bottom);
        if width.max(height) > limits::PICTURE_SIDE.into() {
            return Err(format!(
                "with its labels the figure would be {width} by {height} pixels, and the limit is \
                 16,384 a side"
            ));
        }
        let (left, top) = (bounds.left - part.left * zoom, bounds.top - part.top * zoom);
        let viewport = Viewport { spec, scale: zoom as f64, left, top, bounds };
        Ok(Self { viewport, part, font, width: width as u32, height: height as u32 })
    }

    /// Returns the ideal shapes of a frame, to be passed to `picture`.
    pub fn overlay(&self, replay: &Replay) -> Result<Overlay, ReplayError> {
        Overlay::new(replay, u64::MAX, self.viewport)
    }

    /// Draws the diagram of a frame, which may be unfinished.
    pub fn picture(&self, pixels: &Picture, overlay: &Overlay) -> Result<Picture, ReplayError> {
        let mut target = Picture::filled(self.width, self.height, Color::WHITE)
            .ok_or(ReplayError::OutOfMemory)?;
        draw_pixels(&mut target, &self.viewport, pixels);
        draw_grid(&mut target, &self.viewport, self.font, LABEL_COLOR);
        overlay.draw(&mut target, &self.viewport);
        Ok(target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::debug::replay::tests::{render, replay};

    fn diagram(text: &str, zoom: Option<u32>) -> Result<Diagram, String> {
        let spec = replay(text).shapes(&mut |_, _| false).unwrap();
        Diagram::new(spec, Area::of_window(&spec, spec.window()), zoom)
    }

    #[test]
    fn the_ideal_line_runs_between_the_middles_of_its_end_pixels() {
        let text = "canvas 6, 4 origin bottomleft; line (0, 0) to (4, 1)";
        let replay = replay(text);
        let diagram = diagram(text, Some(40)).unwrap();
        let target = diagram.picture(&render(text), &diagram.overlay(&replay).unwrap()).unwrap();
        let (left, top) = (diagram.viewport.left as u32, diagram.viewport.top as u32);
        let dot = |x: u32, y: u32| target.get(left + x, top + y).unwrap();
        // The line runs from dot (20, 140) to dot (180, 100).
        assert_eq!([dot(21, 139), dot(101, 119), dot(178, 100)], [ideal::SHAPE_COLOR; 3]);
        assert_eq!(
            [dot(10, 150), dot(190, 98), dot(220, 90)],
            [Color::BLACK, Color::BLACK, Color::WHITE]
        );
        assert_ne!(dot(200, 20), Color::WHITE, "a grid line");

        let mut svg = Vec::new();
        diagram.write_svg(&render(text), &replay, &mut svg).unwrap();
        let path = format!("M{}.00 {}.00L{}.00 {}.00", left + 20, top + 140, left + 180, top + 100);
        assert!(String::from_utf8(svg).unwrap().contains(&path));
    }

    #[test]
    fn the_limit_on_a_diagrams_size_includes_the_labels() {
        assert!(diagram("canvas 1024, 8", Some(15)).is_ok());
        assert!(diagram("canvas 1024, 8", Some(16)).is_err());
        assert!(diagram("canvas 8, 8", Some(u32::MAX)).is_err());
        assert!(diagram("canvas 15000, 8", None).is_ok());
    }
}
