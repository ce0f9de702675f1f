//! `scan completions`: prints a completion script for a shell.

use clap_complete::Shell;

use super::{Failure, console};

const EXAMPLES: &str = "\
Examples:
  scan completions bash > ~/.local/share/bash-completion/completions/scan    In bash
  scan completions zsh > ~/.zfunc/_scan                                      In zsh
  scan completions fish > ~/.config/fish/completions/scan.fish               In fish
  scan completions powershell | Out-String | Invoke-Expression               In PowerShell";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell that will read it
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(super) fn run(args: Args, mut cli: clap::Command) -> Result<(), Failure> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "scan", &mut script);
    console::write_stdout(&String::from_utf8_lossy(&script))
}
