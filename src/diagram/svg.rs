//! Writes a diagram as an SVG document.

use std::io::{self, Write};

use super::ideal::{self, Stroke};
use super::{Area, Diagram, DrawTarget, Font, LABEL_COLOR, draw_grid};
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::debug::replay::Replay;
use crate::export;

impl Diagram {
    /// Writes the diagram of `picture`, with the ideal shapes of the frame that drew it.
    pub fn write_svg(
        &self,
        picture: &Picture,
        replay: &Replay,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Self { width, height, viewport, .. } = self;
        let size = format!(r#"width="{width}" height="{height}""#);
        let shown = viewport.shown();
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">"#
        )?;
        writeln!(out, r#"<clipPath id="canvas"><rect {}/></clipPath>"#, bounds(shown))?;
        writeln!(out, r#"<rect {size} fill="white"/>"#)?;
        let Area { left, top, .. } = shown;
        let scale = viewport.scale;
        writeln!(out, r#"<g transform="translate({left} {top}) scale({scale})">"#)?;
        export::svg::write_pixels(&*self.part.cut_from(picture)?, out)?;
        writeln!(out, "</g>")?;

        let mut grid = SvgElements(String::new());
        draw_grid(&mut grid, viewport, self.font, LABEL_COLOR);
        let style = r#"shape-rendering="crispEdges" font-family="monospace" text-anchor="middle""#;
        writeln!(out, "<g {style}>\n{}</g>", grid.0)?;

        let style = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;
        writeln!(out, r#"<g clip-path="url(#canvas)" {style}>"#)?;
        for is_halo in [true, false] {
            let mut paths = PathWriter { out, is_halo, last: None, points: 0 };
            let mut written = Ok(());
            ideal::strokes(replay, u64::MAX, viewport, &mut |stroke| {
                if written.is_ok() {
                    written = replay.cancel.with_timer_paused(|| paths.add(stroke));
                }
            })?;
            written.and_then(|()| paths.close())?;
        }
        writeln!(out, "</g>\n</svg>")
    }
}

/// A draw target that collects SVG elements.
struct SvgElements(String);

impl DrawTarget for SvgElements {
    fn fill(&mut self, area: Area, color: Color) {
        if !area.is_empty() {
            self.0 += &format!("<rect {} {}/>\n", bounds(area), paint("fill", color));
        }
    }

    /// Adds a label, which is a number or the name of an axis, and so needs no escaping.
    fn write(&mut self, left: i64, top: i64, text: &str, font: Font, color: Color) {
        let (x, y) = (left + font.measure(text) / 2, top + font.height() * 3 / 4);
        let size = font.width() * 3 / 2;
        let fill = paint("fill", color);
        self.0 += &format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" {fill}>{text}</text>\n");
    }
}

/// A writer that joins consecutive strokes into `<path>` elements.
struct PathWriter<'a> {
    out: &'a mut dyn Write,
    /// Whether to draw the pale edges that go under the lines.
    is_halo: bool,
    last: Option<Stroke>,
    points: usize,
}

impl PathWriter<'_> {
    /// The most points in one path, since some readers refuse very long attributes.
    const MAX_POINTS: usize = 4096;

    fn add(&mut self, stroke: Stroke) -> io::Result<()> {
        let Stroke { from, to, radius, is_control } = stroke;
        let (color, rim) = match (self.is_halo, is_control) {
            (true, _) => (ideal::HALO_COLOR, ideal::MAX_DISTANCE - 0.5),
            (false, true) => (ideal::CONTROL_COLOR, 0.0),
            (false, false) => (ideal::SHAPE_COLOR, 0.0),
        };
        let is_alike = |last: Stroke| (last.radius, last.is_control) == (radius, is_control);
        if !self.last.is_some_and(is_alike) || self.points >= Self::MAX_POINTS {
            self.close()?;
            let paint = paint("stroke", color);
            let width = 2.0 * (radius + rim);
            write!(self.out, r#"<path {paint} stroke-width="{width:.2}" d=""#)?;
        }
        if self.last.is_none_or(|last| last.to != from) {
            write!(self.out, "M{:.2} {:.2}", from.x, from.y)?;
        }
        self.last = Some(stroke);
        self.points += 1;
        write!(self.out, "L{:.2} {:.2}", to.x, to.y)
    }

    fn close(&mut self) -> io::Result<()> {
        self.points = 0;
        self.last.take().map_or(Ok(()), |_| writeln!(self.out, r#""/>"#))
    }
}

/// Formats an area as a `<rect>`'s attributes.
fn bounds(area: Area) -> String {
    let (width, height) = (area.width(), area.height());
    format!(r#"x="{}" y="{}" width="{width}" height="{height}""#, area.left, area.top)
}

/// Formats a colour as the attributes for `property`, which is `fill` or `stroke`.
fn paint(property: &str, color: Color) -> String {
    let [red, green, blue, alpha] = color.channels();
    let opaque = format!(r#"{property}="{}""#, Color::rgb(red, green, blue));
    match alpha {
        255 => opaque,
        _ => format!(r#"{opaque} {property}-opacity="{:.2}""#, f64::from(alpha) / 255.0),
    }
}
