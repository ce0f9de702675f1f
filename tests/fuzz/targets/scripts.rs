//! Runs raw bytes as a script. With `SCAN_FUZZ=syntax` they are only compiled, with `generated` they
//! choose a valid script full of extreme numbers, with `files` they are a file that a script reads,
//! with `recording` they are recorded input, with `lesson` a lesson, and with `zip` a class's ZIP file.

#![no_main]

#[path = "../../suite/language/generate.rs"]
mod generate;

use std::{env, fs};

use generate::Depth;

const LESSON: &str = "# Lines
```scan key function=my_line timeout=0.03
canvas 9, 9
def my_line(a, b) { line a to b }
my_line((1, 1), (7, 4))
```
";

/// Marks a ZIP file against a lesson, as `scan mark` does.
fn mark_class(bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let (lesson, class) = (folder.path().join("lesson.md"), folder.path().join("class.zip"));
    fs::write(&lesson, LESSON).unwrap();
    fs::write(&class, bytes).unwrap();
    scanlang::cli::main_with(vec!["scan".into(), "mark".into(), lesson.into(), class.into()]);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (script, depth) = match env::var("SCAN_FUZZ").as_deref() {
        Ok("files") => return generate::check_file(bytes),
        Ok("recording") => return generate::check_recording(bytes),
        Ok("lesson") => return generate::check_lesson(bytes),
        Ok("zip") => return mark_class(bytes),
        Ok("generated") => (generate::script(bytes).into_bytes(), Depth::Run),
        Ok("syntax") => (bytes.to_vec(), Depth::Compile),
        _ => (bytes.to_vec(), Depth::Run),
    };
    if env::var_os("SCAN_FUZZ_SHOW").is_some() {
        eprintln!("{}", String::from_utf8_lossy(&script));
    }
    generate::check(script, depth);
});
