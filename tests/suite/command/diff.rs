//! `scan diff`, and the kinds of PNG that it and `scan test` read.

use png::{BitDepth, BlendOp, ColorType, DisposeOp};

use super::{Folder, decode_png, run};

const GREYS: &str = "canvas 2, 2; point (0, 0); point (1, 1) color #555555";

/// `GREYS` with Adam7 interlacing, written by ImageMagick.
const INTERLACED: &[u8] = b"\
    \x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x02\x00\x00\x00\
    \x02\x08\x00\x00\x00\x01\x20\xda\x62\x6e\x00\x00\x00\x0f\x49\x44\x41\x54\x08\xd7\x63\x60\x60\
    \xf8\xcf\xfc\xff\x1a\x00\x06\xe0\x02\xd8\x31\x80\xe6\x14\x00\x00\x00\x00\x49\x45\x4e\x44\xae\
    \x42\x60\x82";

fn png_of(size: (u32, u32), color: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size.0, size.1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette([[255; 3], [85; 3], [0; 3]].concat());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

#[test]
fn diff_names_the_line_of_each_script_that_painted_the_first_difference() {
    let folder =
        Folder::with(&[("mine.scan", "canvas 9, 5\nline (0, 0) to (8, 4) using midpoint")]);
    let ran = folder.scan(&[
        "diff",
        "-e",
        "canvas 9, 5; line (0, 0) to (8, 4)",
        "mine.scan",
        "-o",
        "d.png",
    ]);
    assert_eq!(
        ran.fails(1, "").out,
        "8 pixels differ, within (1, 0) to (7, 4)\n\
         the first is (1, 0):\n  \
         <script>   white, the background\n  \
         mine.scan  black, painted by line 2: line (0, 0) to (8, 4) using midpoint\n\
         the first that <script> paints is (1, 1), by line 1: line (0, 0) to (8, 4)\n"
    );
    assert!(decode_png(&folder.read("d.png")).0.0 > 27);
    folder.scan(&["diff", "mine.scan", "mine.scan"]).succeeds().prints("no difference");
    folder.scan(&["diff", "d.png", "mine.scan", "-o", "d.png"]).fails(1, "will not overwrite");
}

#[test]
fn diff_reports_different_sizes() {
    let ran = run(&["diff", "-e", "canvas 3, 4", "-e", "canvas 4, 3", "-o", "d.png"]);
    ran.fails(1, "").prints("A is 3 by 4 pixels, but B is 4 by 3");
}

#[test]
fn diff_reads_every_ordinary_kind_of_png() {
    let wide = [0u8, 255, 255, 85].map(|grey| [grey; 6]).concat();
    for png in [
        png_of((2, 2), ColorType::Grayscale, BitDepth::Two, &[0b0011_0000, 0b1101_0000]),
        png_of(
            (2, 2),
            ColorType::GrayscaleAlpha,
            BitDepth::Eight,
            &[0, 255, 255, 255, 255, 255, 85, 255],
        ),
        png_of((2, 2), ColorType::Indexed, BitDepth::Four, &[0x20, 0x01]),
        png_of((2, 2), ColorType::Rgb, BitDepth::Sixteen, &wide),
        INTERLACED.to_vec(),
    ] {
        Folder::with(&[]).scan_with_input(&["diff", "-", "-e", GREYS], png).succeeds();
    }
}

#[test]
fn diff_ignores_the_colour_of_a_transparent_pixel() {
    let png = png_of((1, 1), ColorType::Rgba, BitDepth::Eight, &[9, 9, 9, 0]);
    let script = "canvas 1, 1 background transparent";
    Folder::with(&[]).scan_with_input(&["diff", "-", "-e", script], png).succeeds();
}

#[test]
fn diff_splits_the_merged_frames_of_an_optimised_animation() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 3, 1);
    encoder.set_color(ColorType::GrayscaleAlpha);
    encoder.set_animated(3, 0).unwrap();
    encoder.set_frame_delay(1, 10).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&[255; 6]).unwrap();
    // One pixel that lasts for two frames and is then taken back.
    writer.set_frame_dimension(1, 1).unwrap();
    writer.set_frame_position(1, 0).unwrap();
    writer.set_frame_delay(2, 10).unwrap();
    writer.set_dispose_op(DisposeOp::Previous).unwrap();
    writer.write_image_data(&[0, 255]).unwrap();
    writer.set_frame_dimension(2, 1).unwrap();
    writer.set_frame_delay(1, 10).unwrap();
    writer.set_blend_op(BlendOp::Over).unwrap();
    writer.write_image_data(&[0, 0, 0, 255]).unwrap();
    writer.finish().unwrap();

    let script = "canvas 3, 1; animate 4 fps 10; point ([-1, 1, 1, 2][frame], 0)";
    Folder::with(&[])
        .scan_with_input(&["diff", "-", "-e", script], bytes)
        .succeeds()
        .prints("4 frames");
}

#[test]
fn a_still_picture_differs_from_an_animation_of_equal_frames() {
    let png = png_of((1, 1), ColorType::Grayscale, BitDepth::Eight, &[0]);
    let script = "canvas 1, 1; animate 2 fps 60; point (0, 0)";
    let ran = Folder::with(&[]).scan_with_input(&["diff", "-", "-e", script], png);
    ran.fails(1, "").prints("<stdin> has 1 frame, but <script> has 2");
}

#[test]
fn a_damaged_or_enormous_png_gets_a_clear_error() {
    let good = png_of((2, 2), ColorType::Grayscale, BitDepth::Eight, &[0, 255, 255, 85]);
    let mut flipped = good.clone();
    flipped[45] ^= 1;
    let enormous = png_of((20_000, 1), ColorType::Grayscale, BitDepth::One, &[0; 2500]);
    for (png, words) in [
        (&good[..45], "cut short"),
        (&flipped, "damaged"),
        (&enormous, "limit"),
        (&[], "not a PNG"),
    ] {
        let folder = Folder::with(&[]);
        folder.write("a.png", png);
        folder.scan(&["diff", "a.png", "-e", GREYS]).fails(1, words);
    }
}

#[test]
fn diff_says_that_a_file_is_empty() {
    let folder = Folder::with(&[("key.scan", "canvas 2, 2"), ("a.txt", ""), ("a.scan", "\r\n")]);
    folder.scan(&["diff", "key.scan", "a.txt"]).fails(1, "`a.txt`: it is empty");
    folder.scan(&["diff", "key.scan", "a.scan"]).fails(1, "`a.scan` is empty");
}
