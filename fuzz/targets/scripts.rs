//! Runs raw bytes as a script or, with `SCAN_FUZZ=generated`, the valid script that they choose.

#![no_main]

#[path = "../../tests/suite/language/generate.rs"]
mod generate;

use std::sync::LazyLock;

static GENERATES: LazyLock<bool> =
    LazyLock::new(|| std::env::var("SCAN_FUZZ").is_ok_and(|mode| mode == "generated"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let script = if *GENERATES { generate::script(bytes).into_bytes() } else { bytes.to_vec() };
    if std::env::var_os("SCAN_FUZZ_SHOW").is_some() {
        eprintln!("{}", String::from_utf8_lossy(&script));
    }
    let _ = generate::check(script);
});
