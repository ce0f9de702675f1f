//! Expands wildcards and explains single quotes, which a Unix shell handles but the shells of
//! Windows leave to the program.

use std::any::TypeId;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, Command};
use glob::MatchOptions;

use super::Failure;

/// Expands `*` and `?` in the files that a subcommand reads. As in bash, the matches are in order,
/// and a pattern with none stays as it is.
pub(super) fn expand_wildcards(args: Vec<OsString>, cli: &Command) -> Vec<OsString> {
    let is_path = |arg: &Arg| arg.get_value_parser().type_id() == TypeId::of::<PathBuf>();
    let reads_files = |it: &&Command| it.get_name() != "new" && it.get_positionals().any(is_path);
    let Some(command) = args.get(1).and_then(|name| cli.find_subcommand(name)).filter(reads_files)
    else {
        return args;
    };
    let takes_value = |arg: &OsString| {
        let mut options = command.get_opts().filter(|option| option.get_action().takes_values());
        options.any(|option| is_named(option, &arg.to_string_lossy()))
    };
    let mut expanded = args[..2].to_vec();
    let mut is_value = false;
    for arg in &args[2..] {
        let pattern = arg.to_str().filter(|arg| !is_value && !arg.starts_with('-'));
        expanded.extend(pattern.and_then(glob_matches).unwrap_or_else(|| vec![arg.clone()]));
        is_value = !is_value && takes_value(arg);
    }
    expanded
}

/// Returns whether `typed` is the long or short name of an option, with its dashes.
pub(super) fn is_named(option: &Arg, typed: &str) -> bool {
    option.get_long().is_some_and(|long| typed == format!("--{long}"))
        || option.get_short().is_some_and(|short| typed == format!("-{short}"))
}

/// Returns the files that a pattern matches, or `None` if it is not a pattern or matches nothing.
fn glob_matches(pattern: &str) -> Option<Vec<OsString>> {
    if !pattern.contains(['*', '?']) || Path::new(pattern).symlink_metadata().is_ok() {
        return None;
    }
    let options = MatchOptions { case_sensitive: !cfg!(windows), ..MatchOptions::new() };
    // Brackets are common in names, and `**` could follow a cycle of links.
    let mut escaped = pattern.replace('[', "[[]");
    while escaped.contains("**") {
        escaped = escaped.replace("**", "*");
    }
    // `glob`'s own option to skip hidden files panics on a name that is not Unicode.
    let hidden_parts = |path: &Path| {
        path.iter().filter(|part| *part != "." && part.as_encoded_bytes().starts_with(b".")).count()
    };
    let paths = glob::glob_with(&escaped, options).ok()?.flatten();
    let visible = paths.filter(|path| hidden_parts(path) <= hidden_parts(Path::new(pattern)));
    let to_arg = |path: PathBuf| match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path).into_os_string(),
        _ => path.into_os_string(),
    };
    Some(visible.map(to_arg).collect::<Vec<_>>()).filter(|args| !args.is_empty())
}

/// Fails with an explanation if an argument still has its single quotes, as it does under cmd.exe.
/// No script starts with one.
pub(super) fn refuse_single_quotes(args: &[OsString]) -> Result<(), Failure> {
    let args: Vec<_> = args.iter().map(|arg| arg.to_string_lossy()).collect();
    for (index, arg) in args.iter().enumerate().skip(1) {
        if !arg.starts_with('\'') || Path::new(&**arg).exists() {
            continue;
        }
        let rest = &args[index..];
        let last = rest.iter().position(|arg| arg.ends_with('\''));
        let quoted = &rest[..=last.unwrap_or(0)];
        let message = "cmd.exe does not take `'` for a quote";
        let failure = match quoted {
            [_, _, ..] => Failure::usage(message),
            _ if args[index - 1] == "-e" => Failure::new(message),
            _ => continue,
        };
        let text = quoted.join(" ");
        return Err(failure.with_hint(format!(
            "use double quotes, which every shell takes: \"{}\"",
            if last.is_some() { text.trim_matches('\'') } else { "…" }
        )));
    }
    Ok(())
}
