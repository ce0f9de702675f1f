//! Parses the command line. Each subcommand's own arguments are declared in its file.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand as _};

use super::{
    Failure, check, completions, console, diff, doc, fmt, lsp, mark, new, render, shell, test,
    trace, watch,
};
use crate::lang::diagnostic::printable;

const EXAMPLES: &str = "\
Examples:
  scan new house.scan                    Start a script
  scan house.scan                        See it in a window that redraws on every save
  scan render house.scan                 Write house.png
  scan trace -e \"line (1,1) to (8,5)\"    Show Bresenham's decision table
  scan doc circle                        Look up one word of the language";

/// Draw with the classic scan-conversion algorithms, and see why each pixel is where it is
#[derive(Parser)]
#[command(name = "scan", bin_name = "scan", version, after_help = EXAMPLES)]
#[command(override_usage = "scan <COMMAND>\n       scan <FILE>", max_term_width = 100)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Subcommand,
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Show the picture in a window, and redraw on every save
    Watch(watch::Args),
    /// Write the picture to a file or the terminal
    Render(render::Args),
    /// Print each algorithm's working, step by step
    Trace(trace::Args),
    /// Run scripts, and compare each with its expected picture
    Test(test::Args),
    /// Compare two scripts, pictures or lists of pixels, pixel by pixel
    Diff(diff::Args),
    /// Mark a class's submissions against a key
    Mark(mark::Args),
    /// Report errors and warnings, and write nothing
    Check(check::Args),
    /// Lay scripts out in the standard style
    Fmt(fmt::Args),
    /// Run the language server, for an editor
    Lsp(lsp::Args),
    /// Explain one word of the language, or list them all
    Doc(doc::Args),
    /// Write a script to start from
    New(new::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

pub(super) fn parse(mut args: Vec<OsString>) -> Result<Subcommand, Failure> {
    if args.get(1).is_some_and(|arg| names_a_script(arg)) {
        args.insert(1, "watch".into());
    }
    shell::refuse_single_quotes(&args)?;
    // Building clap's description of the command is slow, so it is done twice only for a wildcard.
    if args.iter().any(|arg| arg.to_string_lossy().contains(['*', '?'])) {
        args = shell::expand_wildcards(args, &Cli::command());
    }
    Cli::try_parse_from(args).map(|cli| cli.command).map_err(report_clap_error)
}

/// Returns whether the first argument is a script, as in `scan FILE`. A bare word that is not a
/// file is taken for a misspelt subcommand.
fn names_a_script(arg: &OsStr) -> bool {
    let text = arg.to_string_lossy();
    if text.starts_with('-') {
        return text == "-" || text == "-e";
    }
    let is_subcommand = text == "help" || Subcommand::has_subcommand(&text);
    !is_subcommand && (text.contains(['.', '/', '\\']) || Path::new(arg).is_file())
}

/// Shows the help, the version or a usage error, and returns the exit status as a failure.
fn report_clap_error(mut error: clap::Error) -> Failure {
    if !error.use_stderr() {
        let text = error_text(&error, console::stdout_is_colored());
        return console::write_stdout(&text).err().unwrap_or(Failure::Reported(0));
    }
    if error.kind() == ErrorKind::UnknownArgument {
        // The stock tip is to pass the option as a file's name, which is hardly ever what is meant.
        error.remove(ContextKind::Suggested);
        if let Some(ContextValue::String(typed)) = error.get(ContextKind::InvalidArg)
            && let Some(tip) = misplaced_option_tip(typed)
        {
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
    }
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(typed)) = error.get(kind) {
            let safe = printable(typed).into_owned();
            if safe != *typed {
                // The tips quote what was typed too.
                error.remove(ContextKind::Suggested);
                error.insert(kind, ContextValue::String(safe));
            }
        }
    }
    console::write_stderr(&error_text(&error, console::stderr_is_colored()));
    Failure::Reported(2)
}

/// Returns a tip that names the subcommands which have an option that was given to another.
fn misplaced_option_tip(typed: &str) -> Option<String> {
    let is_typed = |option| shell::is_named(option, typed);
    let cli = Cli::command();
    let owners = cli.get_subcommands().filter(|command| command.get_arguments().any(is_typed));
    let owners: Vec<_> = owners.map(|command| format!("'scan {}'", command.get_name())).collect();
    (!owners.is_empty()).then(|| format!("'{typed}' is an option of {}", owners.join(", ")))
}

fn error_text(error: &clap::Error, colored: bool) -> String {
    if colored { error.render().ansi().to_string() } else { error.render().to_string() }
}
