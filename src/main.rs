//! The `scan` command.

fn main() -> std::process::ExitCode {
    scanlang::cli::main()
}
