//! Draws the panels of a comparison: one picture, the difference and the other, each with a
//! heading.

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::lang::diagnostic::{Report, printable};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;

/// The size towards which a small picture is enlarged.
const READABLE_SIDE: u32 = 400;
/// The largest width and height of a panel. A larger picture is cropped around the focus.
const MAX_SIDE: u32 = 4096;
const GAP: u32 = 8;
const HEADING_HEIGHT: u32 = 24;
const HIGHLIGHT: Color = Color::rgb(255, 0, 64);

/// Draws two pictures side by side, and between them one that highlights each cell that `differs`.
/// `focus` is the column and row to keep in view if they must be cropped.
pub(crate) fn side_by_side(
    [a, b]: [&Picture; 2],
    names: [&str; 2],
    focus: (u32, u32),
    differs: &dyn Fn((u32, u32)) -> bool,
) -> Result<Picture, Report> {
    let crop = |length: u32, focus: u32| {
        let shown = length.min(MAX_SIDE);
        (focus.saturating_sub(shown / 2).min(length - shown), shown)
    };
    let (left, width) = crop(a.width().max(b.width()), focus.0);
    let (top, height) = crop(a.height().max(b.height()), focus.1);
    let zoom = (READABLE_SIDE / width.max(height)).max(1);
    let pitch = (width * zoom).max(READABLE_SIDE / 4) + GAP;

    let mut page = blank_page(pitch, height * zoom, [names[0], "difference", names[1]])?;
    let page_width = page.width() as usize;
    let pixels = &mut page.pixels_mut()[HEADING_HEIGHT as usize * page_width..];
    for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column))) {
        let cell = (left + column, top + row);
        let [a, b] = [a, b].map(|picture| picture.get(cell.0, cell.1));
        let difference = a.or(b).map(|color| if differs(cell) { HIGHLIGHT } else { faint(color) });
        for (panel, color) in (0..).zip([a, difference, b]) {
            let Some(color) = color else { continue };
            let x = column * zoom;
            for y in row * zoom..(row + 1) * zoom {
                let start = y as usize * page_width + (GAP + panel * pitch + x) as usize;
                paint_run(&mut pixels[start..start + zoom as usize], (x, y), color);
            }
        }
    }
    Ok(page)
}

/// Paints a colour over a checkerboard, in a run of pixels that starts at (x, y) in its panel.
fn paint_run(run: &mut [Color], (x, y): (u32, u32), color: Color) {
    if color.is_opaque() {
        return run.fill(color);
    }
    for (x, pixel) in (x..).zip(run) {
        let checker = if (x / 8 + y / 8) % 2 == 0 { 255 } else { 220 };
        *pixel = color.over(Color::rgb(checker, checker, checker));
    }
}

/// Returns the pale grey in which the middle panel shows a pixel that does not differ.
fn faint(color: Color) -> Color {
    let [red, green, blue, _] = color.over(Color::WHITE).channels().map(u32::from);
    let grey = (204 + (red + green + blue) / 15) as u8;
    Color::rgb(grey, grey, grey)
}

/// Draws the background and the headings of the panels, by running a script.
fn blank_page(pitch: u32, height: u32, headings: [&str; 3]) -> Result<Picture, Report> {
    let (width, height) = (GAP + 3 * pitch, HEADING_HEIGHT + height + GAP);
    let mut text = format!("canvas {width}, {height} background #3c4048\ncolor white\n");
    for (panel, heading) in (0..).zip(headings) {
        let heading = printable(heading).replace('\\', "/").replace(['"', '“', '”'], "'");
        let skipped = heading.chars().count().saturating_sub((pitch / 8) as usize - 1);
        let tail: String = heading.chars().skip(skipped).collect();
        text += &format!("text ({}, 6), \"{tail}\" size 13\n", GAP + panel * pitch);
    }
    let script = Script::compile(Source::new("headings", text))?;
    Ok(script.render(&RenderOptions::default(), |_| {})?.picture)
}
