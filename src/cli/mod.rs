//! The `scan` command: arguments, files and exit codes.

mod arguments;
pub(crate) mod atomic;
mod check;
mod compare;
mod completions;
pub(crate) mod console;
mod destination;
mod diff;
mod doc;
mod failure;
mod fmt;
mod input;
mod lsp;
mod new;
mod printer;
mod progress;
mod render;
mod runner;
mod test;
mod trace;
mod watch;

use std::process::ExitCode;

use arguments::Command;
pub(crate) use failure::Failure;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    match arguments::parse().and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.show();
            ExitCode::from(failure.exit_status())
        }
    }
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Watch(args) => watch::run(args),
        Command::Render(args) => render::run(args),
        Command::Trace(args) => trace::run(args),
        Command::Test(args) => test::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Check(args) => check::run(args),
        Command::Fmt(args) => fmt::run(args),
        Command::Lsp(args) => lsp::run(args),
        Command::Doc(args) => doc::run(args),
        Command::New(args) => new::run(args),
        Command::Completions(args) => completions::run(args),
    }
}
