//! The `scan` command: arguments, files and exit codes.

/// Runs the command with the process's arguments.
pub fn main() -> std::process::ExitCode {
    todo!()
}
