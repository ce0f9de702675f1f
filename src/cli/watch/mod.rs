//! The `scan watch` subcommand.

#[cfg(feature = "window")]
mod files;
#[cfg(feature = "window")]
mod host;
#[cfg(feature = "window")]
mod poll;
#[cfg(feature = "window")]
mod recorder;

use std::path::PathBuf;

use super::Failure;
use super::input::OneScript;
use super::options::{Overrides, Timeout};

const EXAMPLES: &str = "\
In the window, ? lists the keys.

Examples:
  scan watch house.scan                      Redraw on every save
  scan house.scan                            The same
  scan watch koch.scan --set depth=2         Start its slider at 2
  scan watch game.scan --record game.input   Play, and keep the keys and the mouse
  scan watch -e \"circle (99,99) radius 40\"   Look at one shape, and step through it";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    script: OneScript,
    /// Write the keys and the mouse that the script reads to this file, for --input
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

#[cfg(feature = "window")]
pub(super) fn run(args: Args) -> Result<(), Failure> {
    host::show(args.script.into_input(), args.overrides, args.timeout, args.record)
}

#[cfg(not(feature = "window"))]
pub(super) fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::missing_feature("watch", "window"))
}
