//! Runs the cases in `tests/messages/`: each is `=== title`, a script, `---`, and what it is told.
//!
//! To add one, write the title and script, run with `SCAN_BLESS=1`, and read what was filled in.

use std::fs;
use std::path::PathBuf;

use scanlang::{RenderOptions, Report, Script, Source};

/// Everything that checking and running a script reports.
fn told(script: &str) -> String {
    let run = || {
        let script = Script::compile(Source::new("test.scan", script))?;
        let frame = script.render(&RenderOptions::default(), |_| {})?;
        Ok(Report::new(script.source().clone(), [script.warnings(), &frame.warnings].concat()))
    };
    run().unwrap_or_else(|report: Report| report).to_string()
}

fn case_files() -> Vec<(PathBuf, String)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/messages");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n")))
        .collect()
}

/// The title, script and expected messages of each case.
fn cases(file: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    file.strip_prefix("=== ").unwrap().split("\n=== ").map(|case| {
        let (title, rest) = case.split_once('\n').unwrap();
        let (script, expected) = rest.split_once("\n---\n").unwrap_or((rest, ""));
        (title, script.trim_end(), expected.trim_end())
    })
}

/// Every script that has a mistake, as a starting point for other tests.
pub fn mistaken_scripts() -> Vec<String> {
    let mut files = case_files();
    files.sort();
    files.iter().flat_map(|(_, file)| cases(file).map(|(_, script, _)| script.to_owned())).collect()
}

#[test]
fn each_mistake_gets_its_message() {
    let mut wrong = Vec::new();
    for (path, file) in case_files() {
        let mut blessed = Vec::new();
        for (title, script, expected) in cases(&file) {
            let actual = told(script);
            assert!(!actual.is_empty(), "{title}: there is no message");
            if actual.trim_end() != expected {
                wrong.push(format!(
                    "=== {title}\n{script}\n--- expected\n{expected}\n--- actual\n{actual}"
                ));
            }
            blessed.push(format!("=== {title}\n{script}\n---\n{actual}"));
        }
        if std::env::var_os("SCAN_BLESS").is_some() {
            fs::write(path, blessed.join("\n")).unwrap();
            wrong.clear();
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for script in [
        "print \"\x1b[2J\" +",
        "\x07\x1b]0;x\x07",
        "assert false, \"\x1b[31m\u{9b}\u{202e}\"",
        "text (0, 0), \"\x1b\"",
    ] {
        let text = told(script);
        assert!(text.contains('␛'), "{text}");
        assert!(
            !text.contains(|sign: char| (sign.is_control() && sign != '\n') || sign == '\u{202e}'),
            "{text:?}"
        );
    }
}

#[test]
fn a_huge_line_is_shortened_around_its_label() {
    let text =
        told(&format!("print \"é\", {}oops{}", "1 + ".repeat(50_000), " + 1".repeat(50_000)));
    assert!(text.contains("test.scan:1:200012"), "{text}");
    let line = text.lines().find(|line| line.contains("+ oops +")).unwrap();
    assert!(line.contains("│ …") && line.ends_with('…') && text.len() < 1000, "{text}");
    let label = text.lines().find(|line| line.contains('┬')).unwrap();
    assert_eq!(
        label.chars().position(|sign| sign == '─'),
        line.chars().position(|sign| sign == 'o')
    );
}

#[test]
fn a_flood_of_mistakes_is_capped() {
    for mistake in ["cirlce (1, 1)\n", "point (1 1)\n", ")\n", "point (1, 1) color \"red\"\n"] {
        let report = crate::support::try_render(&mistake.repeat(5000)).unwrap_err();
        assert_eq!(report.diagnostics().len(), 20);
        assert!(report.to_string().contains("test.scan:20:"));
        assert!(report.to_string().ends_with("only the first 20 are shown\n"));
    }
}
