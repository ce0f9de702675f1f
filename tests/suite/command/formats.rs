//! Each format's bytes, against its specification or another crate's reader.

use scanlang::{RenderOptions, Script, Source};

use super::{Folder, decode_png, run};
use crate::support::render;

/// A picture ten wide, so that rows need padding. Grey 127 is dark, and 128 is not.
const BITS: &str = "canvas 10, 2; point (0, 0); point (9, 0) color #7f7f7f
                    point (1, 1) color #808080; point (2, 1) color red";
const GLASS: &str = "canvas 3, 1 background transparent
                     point (0, 0) color blue; point (1, 0) color #ff000080";

fn encoded(script: &str, format: &str) -> Vec<u8> {
    run(&["render", "-e", script, "--format", format, "-o", "-"]).succeeds().bytes
}

fn text(script: &str, format: &str) -> String {
    String::from_utf8(encoded(script, format)).unwrap()
}

fn frame(script: &str, frame: u32) -> Vec<u8> {
    let mut options = RenderOptions::default();
    options.frame = frame;
    let script = Script::compile(Source::new("", script)).unwrap();
    script.render(&options, |_| {}).unwrap().picture.as_rgba().to_vec()
}

/// Returns a script with this many colours, in runs of uneven length.
fn with_colors(count: u32, width: u32, height: u32) -> String {
    format!(
        "canvas {width}, {height} background black
         for i in 1 to {count} - 1 {{
           let at = (i * 37 % {width}, i % {height})
           line at to at + (i % 50, 0) color rgb(i % 256, floor(i / 256), 9)
         }}"
    )
}

/// Returns each frame of a GIF as a viewer shows it, with its delay.
pub(super) fn decode_gif(bytes: &[u8]) -> Vec<(Vec<u8>, u16)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes).unwrap();
    let width = usize::from(decoder.width());
    let mut screen = vec![[0; 4]; width * usize::from(decoder.height())];
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let [left, top, across] = [frame.left, frame.top, frame.width].map(usize::from);
        let place = |index: usize| (top + index / across) * width + left + index % across;
        let pixels = frame.buffer.as_chunks::<4>().0.iter().enumerate();
        for (index, pixel) in pixels.clone().filter(|(_, pixel)| pixel[3] > 0) {
            screen[place(index)] = *pixel;
        }
        frames.push((screen.concat(), frame.delay));
        if frame.dispose == gif::DisposalMethod::Background {
            pixels.for_each(|(index, _)| screen[place(index)] = [0; 4]);
        }
    }
    frames
}

#[test]
fn png_takes_the_fewest_bits_that_lose_nothing() {
    for (colors, depth_and_type) in
        [(2, [1, 3]), (3, [2, 3]), (5, [4, 3]), (17, [8, 3]), (256, [8, 3]), (257, [8, 2])]
    {
        let script = with_colors(colors, 101, 300);
        let png = encoded(&script, "png");
        assert_eq!(png[24..26], depth_and_type, "{colors} colours");
        assert!(decode_png(&png).1 == render(&script).as_rgba(), "{colors} colours");
    }
    assert_eq!(decode_png(&encoded(GLASS, "png")).1, [0, 0, 255, 255, 255, 0, 0, 128, 0, 0, 0, 0]);
}

#[test]
fn png_strips_with_different_contents_decode_as_one_picture() {
    // From the top: flat, sparse, busy and noisy, each for a strip or more.
    let scene = "for x in 0 to 1100 {
          let c = rgb(random(0, 255), random(0, 255), random(0, 255))
          line (x, 80) to (x, 160) color c
          if x % 2 == 0 { line (x, 160) to (x + 160, 320) color c }
          line (x, 320) to (x - 150, 470) color c
          line (x - 150, 320) to (x, 470) color rgba(random(0, 255), 9, random(0, 255), 0.3)
        }";
    for background in ["white", "transparent"] {
        let script = format!("canvas 1001, 470 background {background}\n{scene}");
        for rest in [&[][..], &["--optimize"]] {
            let png = run(&[&["render", "-e", &script, "-o", "-"], rest].concat()).succeeds().bytes;
            assert!(decode_png(&png).1 == render(&script).as_rgba());
        }
    }
}

#[test]
fn an_animated_png_holds_every_frame() {
    let script = "canvas 9, 7 background transparent; animate 4 fps 12.5
                  rect (1, 1) to (min(frame, 2) + 1, 3) fill red
                  if frame == 0 { point (8, 6) color #0000ff80 }";
    let folder = Folder::with(&[("a.scan", script)]);
    folder.scan(&["render", "a.scan"]).succeeds();
    let reader = png::Decoder::new(std::io::Cursor::new(folder.read("a.png"))).read_info().unwrap();
    let control = reader.info().frame_control.unwrap();
    assert_eq!(f64::from(control.delay_den) / f64::from(control.delay_num), 12.5);
    assert_eq!(decode_png(&folder.read("a.png")).1, frame(script, 0));
    folder.scan(&["diff", "a.scan", "a.png"]).succeeds().prints("4 frames");
}

#[test]
fn gif_is_exact_up_to_256_colours_and_close_beyond() {
    let exact = with_colors(256, 101, 300);
    assert!(decode_gif(&encoded(&exact, "gif"))[0].0 == render(&exact).as_rgba());

    let many = "canvas 99, 99; for i in 0 to 999 { point (i % 40, floor(i / 40)) color hsl(i / 3, 90, 50) }";
    let (shown, wanted) = (decode_gif(&encoded(many, "gif")).remove(0).0, frame(many, 0));
    let worst = shown.iter().zip(&wanted).map(|(a, b)| a.abs_diff(*b)).max();
    assert!(worst <= Some(8), "{worst:?}");
    assert_eq!(shown.last_chunk(), Some(&[255; 4]), "the background keeps its colour");
}

#[test]
fn an_animated_gif_keeps_time_and_can_turn_pixels_transparent() {
    for background in ["white", "transparent"] {
        let script = format!(
            "canvas 8, 5 background {background}; animate 6 fps 30
             line (0, 2) to ([1, 4, 4, 2, 7, 0][frame], 4) color hsl(min(frame, 1) * 90, 100, 50)"
        );
        let (frames, delays): (Vec<_>, Vec<_>) =
            decode_gif(&encoded(&script, "gif")).into_iter().unzip();
        assert_eq!(frames, (0..6).map(|n| frame(&script, n)).collect::<Vec<_>>());
        assert_eq!(delays, [3, 4, 3, 3, 4, 3]);
    }
}

#[test]
fn a_fast_gif_drops_frames_and_keeps_its_length() {
    for (count, fps, hundredths) in [(100, 100, 100), (60, 60, 100), (7, 100, 7), (50, 50, 100)] {
        let script = format!("canvas 100, 1; animate {count} fps {fps}; point (frame, 0)");
        let ran = run(&["render", "-e", &script, "--format", "gif", "-o", "-"]).succeeds();
        assert_eq!(ran.err.contains("some are dropped"), fps > 50, "{}", ran.err);
        let mut now = 0;
        for (pixels, delay) in decode_gif(&ran.bytes) {
            let number = pixels.iter().position(|&channel| channel == 0).unwrap() / 4;
            assert_eq!((number as f64 * 100.0 / f64::from(fps)).round(), f64::from(now));
            assert!(delay >= 2);
            now += delay;
        }
        assert_eq!(now, hundredths);
    }
}

#[test]
fn a_shape_leaves_no_trail_on_a_gif_of_many_colours() {
    for shape in [
        "rect at to at + (9, 9) color red fill red",
        // This one changes most of the picture, and the next passes over the transparent edge.
        "rect (frame % 2 * 40, 0) to (frame % 2 * 40 + 29, 29) color red fill red",
        "rect at - (0, 8) to at + (9, 40) color red fill red",
        "circle at + (5, 12) radius 14 color red fill blue antialias on",
        "for i in 0 to 399 { point at + (i % 20, floor(i / 20)) color hsl(i * 0.9, 100, 50) }",
    ] {
        let script = format!(
            "canvas 80, 41 background transparent; animate 6; let at = (frame * 11, 8)
             for y in 0 to 39 {{ for x in 0 to 79 {{ point (x, y) color rgb(x * 3, y * 6, 99) }} }}
             {shape}"
        );
        let mut shown_as = std::collections::HashMap::new();
        for (number, (shown, _)) in (0..).zip(decode_gif(&encoded(&script, "gif"))) {
            for (drawn, shown) in frame(&script, number).chunks(4).zip(shown.chunks(4)) {
                let first = shown_as.entry(drawn.to_vec()).or_insert(shown.to_vec());
                assert_eq!(first, shown, "frame {number} of {shape}");
                assert!(drawn.iter().zip(shown).all(|(a, b)| a.abs_diff(*b) < 48), "{shape}");
            }
        }
    }
}

#[test]
fn a_gif_whose_frames_must_be_cleared_changes_few_background_colours() {
    let script = "canvas 60, 40 background transparent; animate 6
        for y in 0 to 39 { for x in 0 to 44 { point (x, y) color rgb(x * 4, y * 6, 99) } }
        circle (frame * 11, 20) radius 9 fill hsl(frame * 50, 100, 50) antialias on";
    let frames = decode_gif(&encoded(script, "gif"));
    // The circle never touches the top ten rows.
    let top = |number: usize| frames[number].0[..600 * 4].chunks(4);
    let changed = top(0).zip(top(5)).filter(|(first, last)| first != last).count();
    assert!(changed < 30, "{changed}");
}

#[test]
fn a_small_shape_keeps_its_colour_in_a_gif_while_a_whole_palette_is_uncovered() {
    let script = "canvas 80, 80; animate 3
        for y in 0 to 79 { for x in 0 to 79 { point (x, y) color rgb(x * 3, y * 3, 99) } }
        if frame == 1 { for y in 0 to 79 step 3 { line (0, y) to (79, y) } }
        if frame == 2 { rect (0, 0) to (4, 4) color blue fill blue }";
    assert_eq!(decode_gif(&encoded(script, "gif"))[2].0[..3], [0, 0, 255]);
}

#[test]
fn a_shape_in_a_late_frame_of_a_many_coloured_gif_keeps_its_colour() {
    let script = "canvas 40, 40; animate 2
        for y in 0 to 39 { for x in 0 to 39 { point (x, y) color rgb(x * 6, y * 6, 99) } }
        if frame == 1 { rect (0, 0) to (9, 9) color #646563 fill #646563 }";
    assert_eq!(decode_gif(&encoded(script, "gif"))[1].0[..3], [0x64, 0x65, 0x63]);
}

#[test]
fn bmp_rows_run_upwards_and_are_padded() {
    let bmp = encoded("canvas 1, 2; point (0, 0) color #010203", "bmp");
    assert_eq!((&bmp[..6], bmp[28]), (&b"BM\x3e\0\0\0"[..], 24));
    assert_eq!(bmp[54..], [255, 255, 255, 0, 3, 2, 1, 0]);
    assert_eq!(encoded(GLASS, "bmp")[122..], [255, 0, 0, 255, 0, 0, 255, 128, 0, 0, 0, 0]);
}

#[test]
fn ppm_composites_transparent_pixels_on_white() {
    assert_eq!(encoded(GLASS, "ppm"), b"P6\n3 1\n255\n\0\0\xff\xff\x7f\x7f\xff\xff\xff");
}

#[test]
fn one_bit_formats_set_the_dark_pixels() {
    assert_eq!(encoded(BITS, "pbm"), b"P4\n10 2\n\x80\x40\x20\x00");
    let folder = Folder::with(&[]);
    folder.scan(&["render", "-e", BITS, "-o", "1 é;.XBM"]).succeeds();
    assert_eq!(
        String::from_utf8(folder.read("1 é;.XBM")).unwrap(),
        "#define picture_1____width 10\n#define picture_1____height 2\n\
         static unsigned char picture_1____bits[] = {\n  0x01, 0x02, 0x04, 0x00\n};\n"
    );
}

#[test]
fn txt_has_a_dot_for_the_background_and_a_legend() {
    let script = "canvas 4, 1; line (0, 0) to (1, 0) color #123456; point (2, 0)";
    assert_eq!(text(script, "txt"), "**#.\n\n. #ffffff white\n# #000000 black\n* #123456\n");
    assert!(text(&with_colors(100, 101, 100), "txt").ends_with("nearest of these: 33\n"));
}

#[test]
fn term_puts_two_pixels_in_a_character() {
    let script =
        "canvas 3, 2 background transparent; point (0, 0) color red; point (1, 1) color red";
    assert_eq!(text(script, "term"), "\x1b[38;2;255;0;0m▀▄ \x1b[0m\n");
}

#[test]
fn svg_merges_pixels_into_rectangles() {
    let svg = text("canvas 5, 4; rect (1, 1) to (3, 2) color red; point (4, 3) color red", "svg");
    assert!(svg.contains(r##"<rect width="5" height="4" fill="#ffffff"/>"##), "{svg}");
    assert!(svg.contains(r##"<path fill="#ff0000" d="M1 1h3v2h-3zM4 3h1v1h-1z"/>"##), "{svg}");
    let glass = text(GLASS, "svg");
    assert!(!glass.contains("<rect") && glass.contains(r#"fill-opacity="0.5020""#), "{glass}");
}
