//! The pictures and lists of pixels that `scan diff` reads, as other programs write them.

use super::{Folder, Output};

/// A picture whose rows are black, white, white and white, grey, black.
const GREYS: &str = "canvas 3, 2; point (0, 0); point (1, 1) color #555555; point (2, 1)";
const LEVELS: [u8; 6] = [0, 255, 255, 255, 85, 0];
const BITS: &str = "canvas 3, 2; point (0, 0); point (2, 1)";
const LISTED: &str =
    "canvas 9, 9 origin center background navy; color red; point (-1, 2); point (3, 0)";

/// Compares a script with a file whose name does not give its format away.
fn diff(script: &str, file: impl AsRef<[u8]>) -> Output {
    let folder = Folder::with(&[]);
    folder.write("out", file);
    folder.scan(&["diff", "-e", script, "out"])
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn bmp(size: [i32; 2], bits: i32, compression: i32, palette: &[u8], data: &[u8]) -> Vec<u8> {
    let (offset, colors) = (54 + 4 * palette.len() as i32, palette.len() as i32);
    let file = [offset + data.len() as i32, 0, offset];
    let info = [40, size[0], size[1], 1 | bits << 16, compression, 0, 0, 0, colors, 0];
    let mut bytes = b"BM".to_vec();
    bytes.extend(file.into_iter().chain(info).flat_map(i32::to_le_bytes));
    bytes.extend(palette.iter().flat_map(|&grey| [grey, grey, grey, 0]));
    [&bytes, data].concat()
}

fn tga(kind: u8, [width, height]: [u16; 2], bits: u8, descriptor: u8, data: &[u8]) -> Vec<u8> {
    let start = [0, 0, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    [&start[..], &width.to_le_bytes(), &height.to_le_bytes(), &[bits, descriptor], data].concat()
}

#[test]
fn diff_reads_every_picture_format_that_render_writes() {
    let still = "canvas 13, 7 background wheat; circle (6, 3) radius 3 color navy fill red";
    let film = "canvas 9, 4 background transparent; animate 5 fps 10; point (min(frame, 2), 1)";
    let formats = ["bmp", "gif", "ppm", "txt"].map(|format| (still, format));
    let others = [(BITS, "pbm"), (film, "gif"), ("canvas 2, 2; clear black", "txt")];
    for (script, format) in formats.into_iter().chain(others) {
        let file = super::run(&["render", "-e", script, "--format", format, "-o", "-"]).bytes;
        diff(script, &file).succeeds();
        diff(&format!("{script}; point (1, 0) color lime"), &file)
            .fails(1, "")
            .prints("1 pixel differs");
    }
}

#[test]
fn netpbm_is_read_as_programs_write_it() {
    let plain = "P2\r\n# café\r\n3 2\r\n3\r\n0, 3, 3,\r\n3, 1.0, 0\r\n";
    for file in [
        b"P3 3 2 15 0 0 0 15 15 15 15 15 15\n15 15 15\t5 5 5 0 0 0 Done".to_vec(),
        plain.into(),
        format!("\u{feff}{plain}").into(),
        utf16(plain),
        [b"P5\n3 2\n255\n", &LEVELS[..]].concat(),
        [b"P5\r\n3 2\r\n255\r\n", &LEVELS[..]].concat(),
        [b"P5 3 2 65535 ", LEVELS.map(|grey| [grey; 2]).as_flattened()].concat(),
        [b"P6\n#\n3 2 255\n", LEVELS.map(|grey| [grey; 3]).as_flattened(), b"\n"].concat(),
    ] {
        diff(GREYS, file).succeeds();
    }
    for file in [&b"P1\n3 2\n100\n001"[..], b"P1\r3 2\r1 0 0 0 0 1\r", b"P4\n3 2\n\x80\x20"] {
        diff(BITS, file).succeeds();
    }
    // Samples that look like blanks: as they are, and after the text mode of Windows.
    for file in [&b"P5\n2 1\n255\n\n "[..], b"P5\r2 1\r255\r\n ", b"P5\r\n2 1\r\n255\r\n\r\n "] {
        diff("canvas 2, 1 background #202020; point (0, 0) color #0a0a0a", file).succeeds();
    }
}

#[test]
fn bmp_and_tga_are_read_either_way_up_and_packed() {
    let no_alpha = LEVELS.map(|grey| [grey, grey, grey, 0]);
    let palette = [0, 85, 255];
    for file in [
        bmp([3, -2], 32, 0, &[], no_alpha.as_flattened()),
        bmp([3, 2], 4, 0, &palette, &[0x21, 0, 0, 0, 0x02, 0x20, 0, 0]),
        bmp([3, 2], 8, 1, &palette, &[1, 2, 1, 1, 1, 0, 0, 0, 1, 0, 2, 2, 0, 1]),
        tga(2, [3, 2], 32, 0x20, no_alpha.as_flattened()),
        tga(3, [3, 2], 8, 0, &[255, 85, 0, 0, 255, 255]),
        tga(11, [3, 2], 8, 0x20, &[0, 0, 0x82, 255, 1, 85, 0]),
    ] {
        diff(GREYS, file).succeeds();
    }
}

#[test]
fn a_txt_picture_survives_an_editor_and_needs_no_legend_for_two_characters() {
    diff(GREYS, utf16("#.. \r\n.*#\r\n\r\n. #ffffff\r\n# #000000\r\n* #555555")).succeeds();
    diff(BITS, "*..\n..*\n").succeeds();
}

#[test]
fn a_pixel_list_is_read_however_it_is_saved() {
    for list in [
        "-1 2\n3 0\n",
        "\u{feff}x,y\r\r\n-1,2\r\r\n3,0\r\r\n3,0",
        "Line from (1, 1) to (2, 2):\r(-1, 2)\r(3, 0)\r2 pixels\r",
        "# mine\n-1.0\t2.000e+00 // first\n\n+3\t-0.0",
        "Results;;\n\"Y\";\"X\";note\n2,0;−1,0;\"a; b\"\n0;3;\n;;",
        "-1,0;2,0\n3,0;0,0",
        "k   p  x  y\n-----------\n0  -5 -1  2\n1   3  3  0",
        ",x,y\n0,-1,2\n1,3,0",
        "   x  y\n0 -1  2\n1  3  0",
        "[(-1, 2), (np.int64(3), np.int64(0))]",
        "[[-1  2]\n [ 3  0]]",
        "Enter x1 y1: Enter x2 y2: -1 2\n3 0",
        "Enter the radius: (-1, 2)\n(3, 0)",
        "Enter x1 y1: 1 1\nEnter x2 y2: 2 2\n-1 2\n3 0",
        "2\nx = -1, y = 2\ny=0 x=3",
    ] {
        diff(LISTED, list).succeeds();
        diff(LISTED, utf16(list)).succeeds();
    }
    diff(LISTED, b"R\xe9sultat\n-1 2\n3 0").succeeds();
    diff(LISTED, "x y\n-1 2").fails(1, "").prints("the first is (3, 0)").prints("not listed");
}

#[test]
fn a_pixel_list_may_leave_the_canvas_only_where_the_script_does() {
    let line = "canvas 2, 2; line (0, 0) to (3, 0)";
    diff(line, "0 0\n1 0").succeeds();
    diff(line, "0 0\n1 0\n2 0\n3 0").succeeds();
    diff(line, "0 0\n1 0\n2 0\n3 0\n4 0")
        .fails(1, "")
        .prints("1 extra pixel off the canvas; the first is (4, 0)");
    let folder = Folder::with(&[("a", "-3 1\n90000 2"), ("b", "90000,2\n-3,1"), ("c", "-3 1")]);
    folder.scan(&["diff", "a", "b"]).succeeds();
    folder.scan(&["diff", "c", "a"]).fails(1, "").prints("(90000, 2)");
}

#[test]
fn a_script_is_not_taken_for_a_list_or_a_picture() {
    let triangle = "triangle (1, 1), (5, 1), (3, 4)";
    for script in [
        "polygon (1, 1),\n(5, 1),\n(3, 4)",
        "polygon [\n(1, 1),\n(5, 1),\n(3, 4)\n]",
        "P3 (1, 1)\ndef P3(x, y) { triangle (x, y), (5, 1), (3, 4) }",
        "####\n# #f00 is red\nBM()\ndef BM() { triangle (1, 1), (5, 1), (3, 4) }",
    ] {
        diff(triangle, script).succeeds().prints("no difference");
        // A list would be compared by shape.
        diff(&format!("{triangle} color red"), script).fails(1, "");
    }
    diff(triangle, "polygon (1, 1),\n(5, 1),\n(3, 4) colr red").fails(1, "did you mean `color`");
    diff(triangle, "polygn [\n(1, 1),\n(5, 1)\n]").fails(1, "did you mean `polygon`");
}

#[test]
fn a_programs_message_is_not_taken_for_a_script() {
    for text in [
        "Segmentation fault\n",
        "\r\nCircle points:\r\nAborted (core dumped)\r\n",
        "timeout: the monitored command dumped core",
        "Traceback (most recent call last):\n  File \"a.py\", line 1\n    for x in xs:\nNameError",
    ] {
        let start = text.trim().lines().next().unwrap();
        diff(BITS, text).fails(1, &format!("is not a script; it starts with `{start}`"));
    }
    diff(BITS, "Segmentation fault\npoint (0, 0)").fails(1, "there is no statement");
}

#[test]
fn a_script_that_leaves_its_canvas_gets_a_note_where_that_may_hide_a_difference() {
    let note = "draws off its canvas, and only the pixels from (0, 0) to (639, 479) are compared";
    let line = "line (-2, 0) to (1, 0)";
    for other in ["0 0\n1 0", "point (0, 0); point (1, 0)"] {
        assert!(diff(line, other).succeeds().err.contains(note));
        assert!(super::mark::mark(line, other, &[]).succeeds().err.contains(note));
    }
    let whole = format!("canvas 5, 5 origin center; {line}");
    assert_eq!(diff(&whole, "-2 0\n-1 0\n0 0\n1 0").succeeds().err, "");
    let cropped = format!("canvas 2, 1; {line}");
    assert_eq!(diff(&cropped, &cropped).succeeds().err, "");
}

#[test]
fn a_damaged_or_enormous_file_is_refused_in_plain_words() {
    let gif = super::run(&["render", "-e", GREYS, "--format", "gif", "-o", "-"]).bytes;
    for (file, words) in [
        (b"P3\n3 2\n255\n0 0 0 255".to_vec(), "cut short, after 1 of its 3 by 2 pixels"),
        (b"P2 1 1 255 256".to_vec(), "has 256 in column 0 of row 0"),
        (b"P2 1 1 255 0 0".to_vec(), "more than the 1 by 1 pixels"),
        (b"P5 1 1 255 \0\0\0\0".to_vec(), "more than the 1 by 1 pixels"),
        (b"P2 1 1 255 0.5".to_vec(), "`0.5` where a whole number"),
        (b"P2 1 1 0 0".to_vec(), "maximum value is 0"),
        (b"P6 16384 16384 255 abc".to_vec(), "cut short"),
        (b"P6 99999999999 1 255 ".to_vec(), "the limit is 16384"),
        (b"P1 0 0".to_vec(), "holds no picture"),
        (b"P6\n".to_vec(), "before its width"),
        (utf16("P6 1 1 255 abc"), "saved as text"),
        (bmp([16384, 16384], 24, 0, &[], &[0; 9]), "BMP file is cut short"),
        (bmp([1, i32::MIN], 24, 0, &[], &[]), "the limit is 16384"),
        (bmp([1, 1], 7, 0, &[], &[0; 4]), "BMP file is damaged"),
        (b"BM\0\0".to_vec(), "BMP file is cut short"),
        (tga(10, [16384, 16384], 24, 0, &[0xff, 1, 2, 3]), "TGA file is cut short"),
        (tga(2, [65535, 1], 24, 0, &[]), "the limit is 16384"),
        (gif[..gif.len() - 5].to_vec(), "GIF file is cut short"),
        ([&gif[..6], &[255; 4], &gif[10..]].concat(), "the limit is 16384"),
        (b"...\n..\n".to_vec(), "row 1 of this picture has 2 signs"),
        (b".*\n\n. #ffffff".to_vec(), "no colour for `*`"),
        (b"1 1\n2\n3 3".to_vec(), "line 2 of this list of pixels, `2`, needs both"),
        (b"x,y\nN/A,1\n3,3".to_vec(), "line 2 of this list of pixels, `N/A,1`, is not a pixel"),
        (b"1 1\r\n2.5 1".to_vec(), "line 2 of this list of pixels, `2.5 1`, is not a whole pixel"),
        (b"x,y\n#N/A,1\n3,3".to_vec(), "`#N/A,1`, is not a pixel"),
        (b"1 1 black\n2 2 black".to_vec(), "`1 1 black`, is not a pixel"),
        (b"1 1 255".to_vec(), "more than an x and a y"),
        (b"1 nan".to_vec(), "out of range"),
        (b"\xff\xd8\xff\xe0".to_vec(), "a JPEG picture"),
        (b"#define a_width 1\n#define a_height 1\nstatic char".to_vec(), "an XBM picture"),
        (vec![0; 99], "neither a script nor a picture"),
    ] {
        let ran = diff(GREYS, file).fails(1, words);
        assert!(ran.err.lines().count() <= 2 && !ran.err.contains("UTF-8"), "{}", ran.err);
    }
}

/// Returns a GIF whose frames are rectangles of one colour: left, top, width, height and palette
/// index. The palette is red and blue.
fn gif(screen: [u16; 2], frames: &[[u16; 5]]) -> Vec<u8> {
    let palette = [255, 0, 0, 0, 0, 255];
    let mut encoder = gif::Encoder::new(Vec::new(), screen[0], screen[1], &palette).unwrap();
    for &[left, top, width, height, index] in frames {
        let pixels = vec![index as u8; usize::from(width * height)];
        let frame = gif::Frame::from_indexed_pixels(width, height, pixels, None);
        encoder.write_frame(&gif::Frame { left, top, delay: 10, ..frame }).unwrap();
    }
    encoder.into_inner().unwrap()
}

#[test]
fn a_gif_with_faults_that_browsers_forgive_is_read() {
    let film = |second: &str| {
        format!("canvas 2, 2 background red; animate 2 fps 10; if frame == 1 {{ {second} }}")
    };
    let red = [0, 0, 2, 2, 0];
    for (frame, drawn) in [
        ([0, 0, 4, 4, 1], "clear blue"),
        ([0, 0, 4, 1, 1], "line (0, 0) to (1, 0) color blue"),
        ([1, 1, 2, 2, 1], "point (1, 1) color blue"),
        ([65535, 1, 2, 2, 1], ""),
        ([0, 0, 0, 0, 1], ""),
    ] {
        diff(&film(drawn), gif([2, 2], &[red, frame])).succeeds();
    }
    for screen in [[0, 0], [1, 2]] {
        diff("canvas 2, 2; clear red", gif(screen, &[red])).succeeds();
    }

    let sound = gif([2, 2], &[red, [0, 0, 2, 2, 1]]);
    let (header, blocks) = sound[..sound.len() - 1].split_at(19);
    let unknown = &b"!\x99\x02ab\0"[..];
    for parts in [
        &[header, unknown, blocks, unknown, b";"][..],
        &[header, blocks],
        &[header, blocks, b"\0;"],
        &[header, blocks, b"\r\n"],
        &[header, blocks, b";more"],
    ] {
        diff(&film("clear blue"), parts.concat()).succeeds();
    }
    diff(&film("clear blue"), &sound[..sound.len() - 4]).fails(1, "cut short");
    diff(&film(""), gif([2, 2], &[red, [0, 0, 20000, 1, 1]])).fails(1, "the limit is 16384");
}

#[test]
fn a_gif_loses_no_frame_in_silence() {
    let (red, blue) = ([0, 0, 2, 2, 0], [0, 0, 2, 2, 1]);
    let (still, sound) = ("canvas 2, 2; clear red", gif([2, 2], &[red, blue]));
    let (first, second) = sound.split_at(gif([2, 2], &[red]).len() - 1);

    // A cut just after a frame cannot be told from a missing trailer. Every later cut can.
    assert!(diff(still, first).succeeds().err.contains("some frames may be missing"));
    for length in first.len() + 1..sound.len() - 1 {
        diff(still, &sound[..length]).fails(1, "cut short");
    }
    assert_eq!(diff(still, [first, b";"].concat()).succeeds().err, "");

    let film = "canvas 2, 2 background red; animate 2 fps 10; if frame == 1 { clear blue }";
    diff(film, [first, b"\0", second].concat()).succeeds();
    diff(film, [first, b"\r\n", second].concat()).fails(1, "damaged");
}

#[test]
fn a_gif_with_no_palette_is_black() {
    let sound = gif([2, 2], &[[0, 0, 2, 2, 1]]);
    diff("canvas 2, 2; clear black", [&sound[..10], &[0; 3], &sound[19..]].concat()).succeeds();
}
