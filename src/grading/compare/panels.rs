//! A picture of a mismatch: one side, the difference and the other side, each under its name.

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::lang::diagnostic::{Report, printable};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;

/// A small picture is enlarged towards this size.
const READABLE_SIDE: u32 = 400;
/// Of a larger picture, only the part around the first difference is shown.
const LARGEST_SIDE: u32 = 4096;
const GAP: u32 = 8;
const HEADING: u32 = 24;
const HIGHLIGHT: Color = Color::rgb(255, 0, 64);

pub(crate) fn side_by_side(
    [a, b]: [&Picture; 2],
    names: [&str; 2],
    focus: (u32, u32),
    differs: &dyn Fn((u32, u32)) -> bool,
) -> Result<Picture, Report> {
    let crop = |length: u32, focus: u32| {
        let shown = length.min(LARGEST_SIDE);
        (focus.saturating_sub(shown / 2).min(length - shown), shown)
    };
    let (left, width) = crop(a.width().max(b.width()), focus.0);
    let (top, height) = crop(a.height().max(b.height()), focus.1);
    let zoom = (READABLE_SIDE / width.max(height)).max(1);
    let pitch = (width * zoom).max(READABLE_SIDE / 4) + GAP;

    let mut page = page(pitch, height * zoom, [names[0], "difference", names[1]])?;
    let page_width = page.width() as usize;
    let rows = page.pixels_mut().chunks_exact_mut(page_width).skip(HEADING as usize);
    for (y, row) in (0..height * zoom).zip(rows) {
        for x in 0..width * zoom {
            let place = (left + x / zoom, top + y / zoom);
            let [a, b] = [a, b].map(|picture| picture.get(place.0, place.1));
            let marked = a.or(b).map(|color| if differs(place) { HIGHLIGHT } else { faint(color) });
            let checker = if (x / 8 + y / 8) % 2 == 0 { 255 } else { 220 };
            let checker = Color::rgb(checker, checker, checker);
            for (panel, color) in (0..).zip([a, marked, b]) {
                if let Some(color) = color {
                    row[(GAP + panel * pitch + x) as usize] = color.over(checker);
                }
            }
        }
    }
    Ok(page)
}

/// How the middle panel shows what is the same.
fn faint(color: Color) -> Color {
    let [red, green, blue, _] = color.over(Color::WHITE).channels().map(u32::from);
    let grey = (204 + (red + green + blue) / 15) as u8;
    Color::rgb(grey, grey, grey)
}

/// The background and the headings, drawn by a script.
fn page(pitch: u32, height: u32, headings: [&str; 3]) -> Result<Picture, Report> {
    let (width, height) = (GAP + 3 * pitch, HEADING + height + GAP);
    let mut text = format!("canvas {width}, {height} background #3c4048\ncolor white\n");
    for (panel, heading) in (0..).zip(headings) {
        let heading = printable(heading).replace('\\', "/").replace(['"', '“', '”'], "'");
        let skipped = heading.chars().count().saturating_sub((pitch / 8) as usize - 1);
        let ending: String = heading.chars().skip(skipped).collect();
        text += &format!("text ({}, 6), \"{ending}\" size 13\n", GAP + panel * pitch);
    }
    let script = Script::compile(Source::new("headings", text))?;
    Ok(script.render(&RenderOptions::default(), |_| {})?.picture)
}
