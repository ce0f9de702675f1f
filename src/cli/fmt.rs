//! `scan fmt`.

use super::Failure;
use super::input::ManyScripts;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    scripts: ManyScripts,
    /// Change nothing, and fail if a script is not laid out already
    #[arg(long)]
    check: bool,
}

pub(super) fn run(_args: Args) -> Result<(), Failure> {
    todo!()
}
