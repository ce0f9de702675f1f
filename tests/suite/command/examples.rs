//! The gallery, as regression tests.

use std::fs;
use std::path::Path;

use crate::support::scan;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn every_example_draws_its_expected_picture_without_a_warning() {
    scan().current_dir(ROOT).args(["test", "examples"]).assert().success().stderr("");
}

#[test]
fn the_example_bresenham_agrees_with_the_built_in_line() {
    let scripts = ["examples/bresenham-by-hand.scan", "examples/bresenham-built-in.scan"];
    scan().current_dir(ROOT).arg("diff").args(scripts).assert().success();
}

#[test]
fn the_gallery_shows_every_example() {
    let gallery = fs::read_to_string(Path::new(ROOT).join("docs/gallery.md")).unwrap();
    for folder in ["examples", "examples/labs"] {
        for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if let Some(stem) = name.strip_suffix(".scan") {
                assert!(gallery.contains(&format!("{folder}/{name}")), "{name}");
                assert!(gallery.contains(&format!("{folder}/expected/{stem}.png")), "{name}");
            }
        }
    }
}
