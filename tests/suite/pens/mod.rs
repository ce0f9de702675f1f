//! Wide, dashed, anti-aliased and transformed shapes, and text.

mod antialiasing;
mod coverage;
mod drawing;
mod exact;
mod extremes;
mod font_files;
mod images;
mod paints;
mod paths;
mod properties;
mod reference;
mod resvg;
mod snap_off;
mod text;
mod tiling;
mod wide;

use scanlang::Picture;

use crate::support::render;

/// Renders some statements on a transparent canvas.
#[track_caller]
fn on_transparent(width: u32, height: u32, statements: &str) -> Picture {
    render(&format!("canvas {width}, {height} background transparent\n{statements}"))
}

/// Each pixel's column and row, row by row.
fn cells(picture: &Picture) -> impl Iterator<Item = (u32, u32)> + use<> {
    let width = picture.width();
    (0..picture.height()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

fn alpha(picture: &Picture, x: u32, y: u32) -> u8 {
    picture.get(x, y).expect("a pixel on the canvas").alpha()
}

/// The area, in pixels, that is painted on a transparent canvas.
fn painted_area(picture: &Picture) -> f64 {
    picture.pixels().iter().map(|color| f64::from(color.alpha()) / 255.0).sum()
}
