//! `load`, which gives a script the pictures that `scan diff` reads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use scanlang::{Color, FileError, Files, RenderOptions, Script, Source};

use super::Folder;

const SCENE: &str = "canvas 9, 6; circle (4, 3) radius 2 color navy fill gold";

#[test]
fn load_reads_back_every_format_as_it_was_written() {
    let folder = Folder::with(&[("scene.scan", SCENE)]);
    for ending in ["png", "gif", "bmp", "ppm", "txt"] {
        folder.scan(&["render", "scene.scan", "-o", &format!("a.{ending}")]).succeeds();
        let copy =
            format!("let a = load(\"a.{ending}\"); canvas a.width, a.height; image (0, 0), a");
        folder.write("copy.scan", copy);
        folder.scan(&["diff", "scene.scan", "copy.scan"]).succeeds();
    }
}

#[test]
fn load_refuses_a_huge_damaged_or_unsupported_picture() {
    let folder = Folder::with(&[("scene.scan", SCENE), ("main.scan", "print load(\"a\")")]);
    folder.scan(&["render", "scene.scan", "-o", "a.png"]).succeeds();
    let png = folder.read("a.png");
    let tga = [&[0, 0, 2][..], &[0; 9], &[0, 0x40, 0, 0x40, 24, 0]].concat();
    let cases: [(&[u8], &str); 7] = [
        (&png[..png.len() / 2], "cut short"),
        (b"P6 16384 16384 255 ", "room for only 100000000"),
        (b"GIF89a\0\x40\0\x40\0\0\0,\0\0\0\0\x01\0\x01\0\0", "room for only 100000000"),
        (&tga, "room for only 100000000"),
        (b"P6 99999 1 255 ", "16384 a side"),
        (b"\xff\xd8\xff\xe0", "a JPEG"),
        (b"my secret", "it is not a picture"),
    ];
    for (bytes, reason) in cases {
        folder.write("a", bytes);
        assert!(!folder.scan(&["render", "main.scan"]).fails(1, reason).err.contains("secret"));
    }
}

#[test]
fn load_reads_no_picture_outside_the_scripts_folder() {
    let folder =
        Folder::with(&[("a.pbm", "P1 1 1 1"), ("in/main.scan", "print load(\"../a.pbm\")")]);
    folder.scan(&["render", "in/main.scan"]).fails(1, "outside the script's folder");
    folder.write("main.scan", "print load(\"a.pbm\")");
    folder.scan(&["render", "main.scan"]).succeeds().prints("image(1×1)");
    folder.scan(&["render", "main.scan", "--no-files"]).fails(1, "may read no files");
}

#[test]
fn a_loaded_picture_is_read_once_and_counts_once_towards_the_limits() {
    struct Counting(Arc<AtomicUsize>);
    impl Files for Counting {
        fn read(&self, _: &str, _: usize) -> Result<Vec<u8>, FileError> {
            self.0.fetch_add(1, Relaxed);
            Ok([&b"P4 512 512 "[..], &[255; 512 * 64]].concat())
        }
    }
    // 2,000 copies would be past the limits on memory, on kept values and on loaded pixels.
    let text = "canvas 1, 1; animate 3; keep all = []
        for i in 1 to 2000 { all += [load(\"a\")] }; image (0, 0), all[0]";
    let reads = Arc::new(AtomicUsize::new(0));
    let source = Source::new("", text).with_files(Arc::new(Counting(reads.clone())), "main.scan");
    let mut options = RenderOptions::default();
    options.frame = 2;
    let frame = Script::compile(source).unwrap().render(&options, |_| {}).unwrap();
    assert_eq!((frame.picture.pixels(), reads.load(Relaxed)), (&[Color::BLACK][..], 1));
}

#[test]
fn an_erased_pixel_is_transparent_whatever_colour_it_hides() {
    let check = "assert pixel(load(\"a.tga\"), (1, 0)) == transparent; print pixel(load(\"a.tga\"), (0, 0))";
    let folder = Folder::with(&[("main.scan", check)]);
    let header = [&[0, 0, 2][..], &[0; 9], &[2, 0, 1, 0, 32, 8]].concat();
    folder.write("a.tga", [&header[..], &[1, 2, 3, 4], &[7, 8, 9, 0]].concat());
    folder.scan(&["render", "main.scan"]).succeeds().prints("#03020104");
}
