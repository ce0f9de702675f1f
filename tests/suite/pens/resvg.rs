//! `path` and outline text against resvg, whose pictures `scripts/draw_with_resvg.py` made.

use std::io::Cursor;

use image::GrayImage;
use scanlang::Picture;

use super::{alpha, cells, on_transparent};

const CELL: u32 = 48;
/// The pens, in the order of the picture's rows.
const PENS: [&str; 4] = [
    "color none fill black rule evenodd",
    "color none fill black rule nonzero",
    "width 3 cap round join round",
    "width 2 cap square join miter",
];

fn picture(png: &[u8]) -> GrayImage {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut picture = GrayImage::new(reader.info().width, reader.info().height);
    reader.next_frame(&mut picture).unwrap();
    picture
}

/// Each path's data, and its column in the picture.
fn paths() -> impl Iterator<Item = (&'static str, u32)> {
    include_str!("resvg/paths.txt").lines().zip(0..)
}

/// The largest difference in any pixel's coverage, in 255ths.
fn worst(ours: &Picture, theirs: &GrayImage, (left, top): (u32, u32)) -> u8 {
    let difference = |(x, y)| alpha(ours, x, y).abs_diff(theirs[(left + x, top + y)].0[0]);
    cells(ours).map(difference).max().unwrap()
}

#[test]
fn the_paths_use_every_command() {
    for command in "MmLlHhVvCcSsQqTtAaZz".chars() {
        assert!(paths().any(|(data, _)| data.contains(command)), "{command}");
    }
}

#[test]
fn every_pixel_of_a_path_is_covered_as_resvg_covers_it() {
    let theirs = picture(include_bytes!("resvg/paths.png"));
    for (data, column) in paths() {
        for (pen, row) in PENS.into_iter().zip(0..) {
            let ours = on_transparent(CELL, CELL, &format!("path \"{data}\" {pen} antialias on"));
            let worst = worst(&ours, &theirs, (CELL * column, CELL * row));
            assert!(worst <= 16, "{worst} for {data} with {pen}");
        }
    }
}

#[test]
fn a_one_pixel_path_follows_the_same_line_and_has_the_same_inside() {
    let theirs = picture(include_bytes!("resvg/paths.png"));
    for (data, column) in paths() {
        let shade = |row: u32, x: u32, y: u32| theirs[(CELL * column + x, CELL * row + y)].0[0];
        let outline = on_transparent(CELL + 2, CELL + 2, &format!("path \"{data}\""));
        let insides =
            [0, 1].map(|row| on_transparent(CELL, CELL, &format!("path \"{data}\" {}", PENS[row])));
        let is_near = |x: u32, y: u32| {
            let around = |v: u32| v.saturating_sub(2)..=v + 2;
            around(x).any(|x| around(y).any(|y| alpha(&outline, x, y) > 0))
        };
        for (x, y) in cells(&insides[0]) {
            let stroked = shade(2, x, y);
            assert!(alpha(&outline, x, y) == 0 || stroked > 200, "({x}, {y}) strays from {data}");
            assert!(stroked < 255 || is_near(x, y), "({x}, {y}) is missed by {data}");
            for (inside, row) in insides.iter().zip(0..) {
                let is_clear = stroked == 0 && matches!(shade(row, x, y), 0 | 255);
                assert!(
                    !is_clear || alpha(inside, x, y) == shade(row, x, y),
                    "({x}, {y}) in {data}"
                );
            }
        }
    }
}

/// Scan moves each glyph by up to an eighth of a pixel, which is worth 32.
#[test]
fn outline_text_has_the_shapes_widths_and_kerning_that_resvg_gives_it() {
    let ours = on_transparent(
        560,
        96,
        "for size, row in [(12, 14), (20, 40), (34, 80)] {
           text (4, row), \"AVATAR Top, Wýż Ωμέγα Жук 7½ →\" font outline size size valign baseline
         }",
    );
    let worst = worst(&ours, &picture(include_bytes!("resvg/text.png")), (0, 0));
    assert!(worst <= 32 + 16, "{worst}");
}
