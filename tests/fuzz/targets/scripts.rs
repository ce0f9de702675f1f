//! Runs raw bytes as a script. With `SCAN_FUZZ=syntax` they are only compiled, with `generated` they
//! choose a valid script full of extreme numbers, with `files` they are a file that a script reads,
//! with `recording` they are recorded input, and with `lesson` they are a lesson.

#![no_main]

#[path = "../../suite/language/generate.rs"]
mod generate;

use std::env;

use generate::Depth;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (script, depth) = match env::var("SCAN_FUZZ").as_deref() {
        Ok("files") => return generate::check_file(bytes),
        Ok("recording") => return generate::check_recording(bytes),
        Ok("lesson") => return generate::check_lesson(bytes),
        Ok("generated") => (generate::script(bytes).into_bytes(), Depth::Run),
        Ok("syntax") => (bytes.to_vec(), Depth::Compile),
        _ => (bytes.to_vec(), Depth::Run),
    };
    if env::var_os("SCAN_FUZZ_SHOW").is_some() {
        eprintln!("{}", String::from_utf8_lossy(&script));
    }
    generate::check(script, depth);
});
