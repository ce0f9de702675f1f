//! The manual stays true: its scripts run, its links lead somewhere, and its output is real.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{scan, try_render};

/// The path and text of the README, the contributors' guide and each page under `docs/`.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root.join(name)));
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n")))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_script_runs() {
    let mut count = 0;
    for (path, page) in pages() {
        for script in blocks(&page, "scan") {
            if let Err(report) = try_render(script) {
                panic!("{}\n{report}", path.display());
            }
            count += 1;
        }
    }
    assert!(count > 20, "only {count} scripts were found");
}

#[test]
fn the_readme_shows_the_script_that_its_first_command_draws() {
    let readme = include_str!("../../README.md");
    let shown = blocks(readme, "scan").next().unwrap();
    assert_eq!(shown, include_str!("../../examples/snowflake.scan"));
    assert!(blocks(readme, "sh").next().unwrap().contains("render examples/snowflake.scan"));
}

/// Returns the anchor that GitHub gives a line of Markdown, if the line is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    Some(title.chars().filter(is_kept).collect::<String>().replace(' ', "-"))
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).chain(page.split("src=\"").skip(1));
        let targets = targets.filter_map(|rest| rest.split([')', '"']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (name, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if name.is_empty() { path.clone() } else { path.with_file_name(name) };
            assert!(file.exists(), "{} links to {target}", path.display());
            if !heading.is_empty() {
                let text = fs::read_to_string(file).unwrap();
                let is_there = text.lines().filter_map(anchor).any(|it| it == heading);
                assert!(is_there, "{} links to {target}", path.display());
            }
        }
    }
}

/// A `text` block that starts with `$ scan` shows what that really prints, if the script is given
/// by `-e "SCRIPT"`, or is `mine.scan`, which stands for the script above.
#[test]
fn every_transcript_is_real() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for (path, page) in pages() {
        for block in page.split("```").skip(1).step_by(2) {
            if let Some(script) = block.strip_prefix("scan\n") {
                fs::write(folder.path().join("mine.scan"), script).unwrap();
            }
            let transcript = block.strip_prefix("text\n$ scan ").and_then(|it| it.split_once('\n'));
            let Some((call, shown)) = transcript else { continue };
            let args: Vec<_> = match call.strip_suffix('"').and_then(|it| it.split_once(" -e \"")) {
                Some((command, script)) => command.split(' ').chain(["-e", script]).collect(),
                None if call.ends_with(" mine.scan") => call.split(' ').collect(),
                None => continue,
            };
            let output = scan().current_dir(&folder).args(args).output().unwrap();
            let actual = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert_eq!(actual.trim_end(), shown.trim_end(), "{}", path.display());
            count += 1;
        }
    }
    assert!(count >= 4, "only {count} transcripts were found");
}

/// Whether bash, PowerShell and cmd.exe all give a program the same words for this command.
fn suits_every_shell(command: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " -_./=*|>".contains(c);
    let is_safe_in_quotes = |c: char| c.is_ascii() && !"$`\\%!".contains(c);
    let parts: Vec<_> = command.split('"').collect();
    parts.len() % 2 == 1
        && !command.starts_with("./")
        && parts.iter().step_by(2).all(|part| part.chars().all(is_plain))
        && parts
            .iter()
            .skip(1)
            .step_by(2)
            .all(|it| !it.is_empty() && it.chars().all(is_safe_in_quotes))
}

#[test]
fn every_command_in_the_readme_and_the_help_suits_every_shell_or_names_its_own() {
    let help = |words: &[&str]| {
        let output = scan().args(words).arg("--help").assert().success().get_output().clone();
        String::from_utf8(output.stdout).unwrap().replace("\r\n", "\n")
    };
    let (_, readme) = pages().into_iter().find(|(path, _)| path.ends_with("README.md")).unwrap();
    let transcripts = readme.lines().filter_map(|line| line.strip_prefix("$ "));
    let mut commands: Vec<String> =
        blocks(&readme, "sh").flat_map(str::lines).chain(transcripts).map(String::from).collect();

    let overview = help(&[]);
    let list = overview.split("Commands:\n").nth(1).unwrap().split("\n  help").next().unwrap();
    let names = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let pages = names.filter(|name| !name.is_empty()).map(|name| help(&[name]));
    for page in pages.chain([overview.clone()]) {
        for example in page.split_once("Examples:\n").unwrap().1.lines() {
            let (command, about) = example.trim().split_once("  ").unwrap_or((example, ""));
            let shells = ["In bash", "In zsh", "In fish", "In PowerShell", "In cmd.exe"];
            if !shells.iter().any(|shell| about.contains(shell)) {
                commands.push(command.to_owned());
            }
        }
    }
    assert!(commands.len() > 40, "only {} commands were found", commands.len());
    commands.retain(|command| !suits_every_shell(command));
    assert!(commands.is_empty(), "{commands:#?}");
}
