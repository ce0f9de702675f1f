//! What a Unix shell does to a command line, and the shells of Windows leave to the program.

use std::any::TypeId;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, Command};
use glob::MatchOptions;

use super::Failure;

/// Expands `*` and `?` in the files that a subcommand reads. As in bash, the matches are in order,
/// and a pattern with none stays as it is.
pub(super) fn expand_wildcards(words: Vec<OsString>, cli: &Command) -> Vec<OsString> {
    let is_path = |arg: &Arg| arg.get_value_parser().type_id() == TypeId::of::<PathBuf>();
    let reads_files = |it: &&Command| it.get_name() != "new" && it.get_positionals().any(is_path);
    let Some(command) = words.get(1).and_then(|name| cli.find_subcommand(name)).filter(reads_files)
    else {
        return words;
    };
    let takes_value = |word: &OsString| {
        let mut options = command.get_opts().filter(|option| option.get_action().takes_values());
        options.any(|option| is_named(option, &word.to_string_lossy()))
    };
    let (mut expanded, mut is_value) = (words[..2].to_vec(), false);
    for word in &words[2..] {
        let pattern = word.to_str().filter(|word| !is_value && !word.starts_with('-'));
        expanded.extend(pattern.and_then(matches).unwrap_or_else(|| vec![word.clone()]));
        is_value = !is_value && takes_value(word);
    }
    expanded
}

pub(super) fn is_named(option: &Arg, typed: &str) -> bool {
    option.get_long().is_some_and(|long| typed == format!("--{long}"))
        || option.get_short().is_some_and(|short| typed == format!("-{short}"))
}

fn matches(pattern: &str) -> Option<Vec<OsString>> {
    if !pattern.contains(['*', '?']) || Path::new(pattern).symlink_metadata().is_ok() {
        return None;
    }
    let options = MatchOptions { case_sensitive: !cfg!(windows), ..MatchOptions::new() };
    // Brackets are common in names, and `**` could follow links in a circle.
    let mut plain = pattern.replace('[', "[[]");
    while plain.contains("**") {
        plain = plain.replace("**", "*");
    }
    // The crate's own option for this panics on a name that is not Unicode.
    let hidden_parts = |path: &Path| {
        path.iter().filter(|part| *part != "." && part.as_encoded_bytes().starts_with(b".")).count()
    };
    let paths = glob::glob_with(&plain, options).ok()?.flatten();
    let shown = paths.filter(|path| hidden_parts(path) <= hidden_parts(Path::new(pattern)));
    let word = |path: PathBuf| match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path).into_os_string(),
        _ => path.into_os_string(),
    };
    Some(shown.map(word).collect::<Vec<_>>()).filter(|words| !words.is_empty())
}

/// Explains single quotes that reached us, as they do from cmd.exe. No script starts with one.
pub(super) fn refuse_single_quotes(words: &[OsString]) -> Result<(), Failure> {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    for (index, word) in words.iter().enumerate().skip(1) {
        if !word.starts_with('\'') || Path::new(&**word).exists() {
            continue;
        }
        let rest = &words[index..];
        let last = rest.iter().position(|word| word.ends_with('\''));
        let (message, quoted) =
            ("cmd.exe does not take `'` for a quote", &rest[..=last.unwrap_or(0)]);
        let failure = match quoted {
            [_, _, ..] => Failure::usage(message),
            _ if words[index - 1] == "-e" => Failure::new(message),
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
