//! The `scan` command: arguments, files and exit codes.

mod access;
mod arguments;
mod atomic;
mod check;
mod completions;
mod console;
mod destination;
mod diff;
mod doc;
mod failure;
mod fmt;
mod folders;
mod input;
mod lsp;
mod mark;
mod new;
mod options;
mod printer;
mod progress;
mod render;
mod runner;
mod shell;
mod test;
mod trace;
mod watch;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::CommandFactory;

use arguments::{Cli, Subcommand};
use failure::Failure;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    main_with(std::env::args_os().collect())
}

/// Runs the command with these arguments, of which the first is the program's name.
pub fn main_with(args: Vec<OsString>) -> ExitCode {
    console::enable_escapes();
    match arguments::parse(args).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.show();
            ExitCode::from(failure.exit_status())
        }
    }
}

fn run(command: Subcommand) -> Result<(), Failure> {
    match command {
        Subcommand::Watch(args) => watch::run(args),
        Subcommand::Render(args) => render::run(args),
        Subcommand::Trace(args) => trace::run(args),
        Subcommand::Test(args) => test::run(args),
        Subcommand::Diff(args) => diff::run(args),
        Subcommand::Mark(args) => mark::run(args),
        Subcommand::Check(args) => check::run(args),
        Subcommand::Fmt(args) => fmt::run(args),
        Subcommand::Lsp(args) => lsp::run(args),
        Subcommand::Doc(args) => doc::run(args, &Cli::command()),
        Subcommand::New(args) => new::run(args),
        Subcommand::Completions(args) => completions::run(args, Cli::command()),
    }
}
