//! `scan new`: writes a script to start from.

use std::io::ErrorKind;
use std::path::{self, PathBuf};

use super::{Failure, atomic, console};
use crate::lang::diagnostic::printable;

const EXAMPLES: &str = "\
Examples:
  scan new house.scan    Write a script to start from, unless house.scan exists
  scan new house         The same
  scan new -             Print it";

const STARTER: &str = r#"// Open this file with `scan watch`, change a number, and save: the window redraws.
// `scan doc` lists every word, and `scan doc circle` explains one.
canvas 320, 200 background lightskyblue

// (0, 0) is the top left pixel, and y grows downwards. Angles are degrees.
let sun = (255, 55)
circle sun radius 20 color orange fill gold
for angle in 0 to 330 step 30 {
  line sun + polar(26, angle) to sun + polar(36, angle) color darkorange
}

// A function of your own can draw.
def boat(at, paint) {
  translate at
  polygon (-30, 0), (30, 0), (20, 12), (-20, 12) fill paint
  triangle (0, -4), (0, -50), (28, -4) fill white
  line (0, 0) to (0, -50)
}

rect (0, 150) to (319, 199) color none fill steelblue
boat((90, 146), firebrick)
boat((190, 168), gold)

text (12, 12), "Hello, pixels!" size 20 color navy

// To see how an algorithm chooses each pixel, try:
//   scan trace -e "line (1, 1) to (8, 5) using dda"
"#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The script to create; a name with no ending gets .scan
    file: PathBuf,
}

pub(super) fn run(Args { mut file }: Args) -> Result<(), Failure> {
    if file.as_os_str() == "-" {
        return console::write_stdout(STARTER);
    }
    if file.file_name().is_none() || file.to_string_lossy().ends_with(path::is_separator) {
        return Err(Failure::new(format!("`{}` names a folder, not a script", file.display()))
            .with_hint("add a name for the script, such as `house.scan`"));
    }
    if file.extension().is_none() {
        file.set_extension("scan");
    }
    let name = file.display().to_string();
    match atomic::write_new(&file, |script| script.write_all(STARTER.as_bytes())) {
        Ok(()) => {
            let name = printable(&name);
            let quote = if name.contains(' ') { "\"" } else { "" };
            console::write_stdout(&format!(
                "Wrote {name}. See it with: scan watch {quote}{name}{quote}\n"
            ))
        }
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Failure::new(format!("`{name}` exists already, and is left as it is"))
                .with_hint("choose another name"))
        }
        Err(error) => Err(Failure::writing(&file, &error)),
    }
}
