//! The manual stays true: its scripts run, its links lead somewhere, and its output is real.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{scan, try_render};

/// The path and text of the README and of each page under `docs/`.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root.join("README.md")]);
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
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).chain(page.split("src=\"").skip(1));
        for target in targets.filter_map(|rest| rest.split([')', '#', '"']).next()) {
            let is_there = target.contains("://") || path.with_file_name(target).exists();
            assert!(is_there, "{} links to {target}", path.display());
        }
    }
}

/// A `text` block that starts with `$ scan COMMAND -e 'SCRIPT'` shows what that really prints.
#[test]
fn every_transcript_is_real() {
    let mut count = 0;
    for (path, page) in pages() {
        for (call, shown) in blocks(&page, "text")
            .filter_map(|block| block.strip_prefix("$ scan ")?.split_once('\n'))
        {
            let Some((command, script)) =
                call.strip_suffix('\'').and_then(|call| call.split_once(" -e '"))
            else {
                continue;
            };
            let output = scan().args(command.split(' ')).args(["-e", script]).output().unwrap();
            let actual = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert_eq!(actual.trim_end(), shown.trim_end(), "{}", path.display());
            count += 1;
        }
    }
    assert!(count >= 2, "only {count} transcripts were found");
}
