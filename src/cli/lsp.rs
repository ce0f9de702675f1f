//! `scan lsp`: runs the language server on standard input and output.

use super::Failure;
use super::access::Access;

const EXAMPLES: &str = "\
Examples:
  scan lsp    The command to give your editor for .scan files; docs/editors.md has the settings";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Talk on standard input and output, as it always does; some editors pass this
    #[arg(long)]
    stdio: bool,
    /// Ignored, since the server ends when its input does; some editors pass this
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<String>,
    #[command(flatten)]
    access: Access,
}

#[cfg(feature = "lsp")]
pub(super) fn run(Args { access, .. }: Args) -> Result<(), Failure> {
    use std::io::{self, IsTerminal};

    use super::console;
    use crate::editor::lsp::transport::{Ending, serve};

    if io::stdin().is_terminal() {
        let note = "this server is for an editor to start, and is waiting for one; Ctrl-C ends it";
        console::write_stderr(&console::note(note));
    }
    match serve(Box::new(move |source, file| access.grant(source, file)))
        .map_err(|error| Failure::writing_stdout(&error))?
    {
        Ending::AfterShutdown => Ok(()),
        Ending::Abrupt => Err(Failure::Reported(1)),
    }
}

#[cfg(not(feature = "lsp"))]
pub(super) fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::missing_feature("lsp", "lsp"))
}
