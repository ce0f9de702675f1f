//! `scan render`.

use std::path::{Path, PathBuf};

use super::arguments::Timeout;
use super::input::ManyScripts;
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, atomic};
use crate::export;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    scripts: ManyScripts,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write this frame of an animation, counting from 0
    #[arg(long, value_name = "N")]
    frame: Option<u32>,
    #[command(flatten)]
    timeout: Timeout,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    for input in args.scripts.into_inputs() {
        let beside = input.path().unwrap_or(Path::new("out")).with_extension("png");
        let path = args.output.as_ref().unwrap_or(&beside);
        let to_stdout = path.as_os_str() == "-";
        let print = if to_stdout { Stream::Stderr } else { Stream::Stdout };
        let mut runner = Runner::new(input.read()?, args.timeout, print)?;
        let picture = runner.render(args.frame.unwrap_or(0))?.picture;
        runner.show_warnings();
        if to_stdout {
            export::write_png(&picture, &mut std::io::stdout())
                .map_err(|error| Failure::writing_stdout(&error))?;
        } else {
            atomic::write(path, |file| export::write_png(&picture, file))?;
        }
    }
    Ok(())
}
