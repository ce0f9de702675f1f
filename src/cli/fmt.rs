//! `scan fmt`: formats scripts in place, or checks that they are formatted.

use std::io::{self, IsTerminal};

use super::access::Access;
use super::destination::Destination;
use super::input::{Input, ManyScripts};
use super::{Failure, atomic, console};
use crate::editor::format::{encoding::encode_like, format};
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;

const EXAMPLES: &str = "\
Examples:
  scan fmt house.scan                 Rewrite house.scan, unless it has errors
  scan fmt --check lab                List the scripts in a folder that would change
  scan fmt -e \"LINE(0,0)to(9,4)\"      Print the result, as `scan fmt -` does";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    scripts: ManyScripts,
    /// Change nothing, and fail if a script is not laid out already
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    access: Access,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let inputs = args.scripts.inputs();
    let failures = inputs.iter().filter_map(|input| format_one(input, &args).err());
    match failures.inspect(Failure::show).map(|failure| failure.exit_status()).max() {
        Some(status @ 1..) => Err(Failure::Reported(status)),
        _ => Ok(()),
    }
}

fn format_one(input: &Input, args: &Args) -> Result<(), Failure> {
    let bytes = input.read_bytes()?;
    let source = input.decode(bytes.clone(), &args.access)?;
    let formatted = format(&source)?;
    let is_unchanged = match input {
        // Nobody ends the text of `-e` with a line end.
        Input::Text(text) => formatted.trim_end_matches('\n') == text.trim_end_matches('\n'),
        Input::File(_) | Input::Stdin => formatted == source.text(),
    };
    if args.check {
        return if is_unchanged { Ok(()) } else { report_difference(&source, &formatted) };
    }
    let encoded = || {
        encode_like(&bytes, source.text(), &formatted).ok_or_else(|| {
            Failure::new(format!("`{}` would not read back the same once formatted", input.name()))
                .with_hint("save it as UTF-8 first, and keep it well under the limit on size")
        })
    };
    match input.file() {
        Some(_) if is_unchanged => Ok(()),
        Some(path) => {
            if !args.scripts.paths.iter().any(|typed| typed == path) {
                atomic::refuse_link_out(path)?;
            }
            Destination::File(path.to_owned()).write_bytes(&encoded()?)
        }
        None if io::stdout().is_terminal() => {
            let lines = formatted.lines().map(|line| printable(line) + "\n");
            console::write_stdout(&lines.collect::<String>())
        }
        None => Destination::Stdout.write_bytes(&encoded()?),
    }
}

fn report_difference(source: &Source, formatted: &str) -> Result<(), Failure> {
    let common_bytes =
        source.text().bytes().zip(formatted.bytes()).take_while(|(a, b)| a == b).count();
    let (name, line) = (printable(source.name()), source.line_of(common_bytes));
    console::write_verdict(&format!("{name}:{line}: not formatted\n"))?;
    Err(Failure::Reported(1))
}
