//! `scan doc`.

use super::Failure;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A statement, clause or function
    name: Option<String>,
}

pub(super) fn run(_args: Args) -> Result<(), Failure> {
    todo!()
}
