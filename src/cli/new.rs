//! `scan new`.

use std::path::PathBuf;

use super::Failure;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The script to create
    file: PathBuf,
}

pub(super) fn run(_args: Args) -> Result<(), Failure> {
    todo!()
}
