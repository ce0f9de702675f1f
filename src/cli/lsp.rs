//! `scan lsp`.

use super::Failure;

#[derive(clap::Args)]
pub(super) struct Args {}

#[cfg(feature = "lsp")]
pub(super) fn run(_args: Args) -> Result<(), Failure> {
    todo!()
}

#[cfg(not(feature = "lsp"))]
pub(super) fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::missing_feature("lsp", "lsp"))
}
