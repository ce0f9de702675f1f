//! Lists the examples with their expected pictures, as WebAssembly can read no file.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../../examples");
    let folder = Path::new("../../examples").canonicalize()?;
    let mut rows = String::new();
    for entry in fs::read_dir(&folder)? {
        let script = entry?.path();
        if script.extension().is_some_and(|ending| ending == "scan") {
            let name = script.file_name().unwrap_or_default();
            let expected = folder.join("expected").join(name).with_extension("png");
            rows += &format!("({name:?}, include_str!({script:?}), include_bytes!({expected:?})),");
        }
    }
    let out = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&out).join("examples.rs"), format!("&[{rows}]"))
}
