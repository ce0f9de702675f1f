//! A quick, seeded version of the fuzzer in `tests/fuzz/`.

use std::sync::Arc;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use scanlang::{FileError, Files, Format, RenderOptions, Script, Source};

use super::generate::{self, Depth};
use super::messages;
use crate::support::{render, seeded};

const FRAGMENTS: &[&str] = &[
    "", "(", ")", "[", "]", "{", "}", "\"", "“", "#", "#a", "/*", "//", "\n", "\r", ";", ",", "-",
    "−", "=", ".", "\\", " ", "é", "\u{200b}", "\u{301}", "\x1b", "1e999", " to ", "else ", "not ",
    "?", ":", "&", "|", "~", "<<", "0x", "x: ",
];

/// A text as `a.scan`, with a sound file after it.
struct Used(String);

impl Files for Used {
    fn read(&self, path: &str, _: usize) -> Result<Vec<u8>, FileError> {
        Ok(if path == "a.scan" { self.0.clone().into() } else { "let é = 1".into() })
    }
}

/// Runs `calls` in a script that uses a text. No mistake may reach from one file into another.
fn check_used(text: &str, calls: &str) {
    let source = Source::new("main.scan", format!("use \"a.scan\"; use \"b.scan\"; {calls}"));
    let mut options = RenderOptions::default();
    options.time_limit = Some(Duration::from_millis(30));
    let script = Script::compile(source.with_files(Arc::new(Used(text.to_owned())), ""));
    let Err(report) = script.and_then(|script| script.render(&options, |_| {})) else { return };
    assert!(!report.to_string().contains("Failed to read"), "{report}");
    for range in report.diagnostics().iter().filter_map(|diagnostic| diagnostic.range()) {
        let (file, start) = report.script().locate(range.start);
        assert!(file.name() != "b.scan" && start + range.len() <= file.text().len(), "{report}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn extreme_numbers_never_panic(bytes in vec(any::<u8>(), 0..80)) {
        let script = generate::script(&bytes);
        if let Err(report) = Script::compile(Source::new("generated.scan", &script)) {
            panic!("{report}");
        }
        check_used(&script, "f(2, (9, 9))");
        generate::check(script.into_bytes(), Depth::Run);
    }

    #[test]
    fn damaged_files_get_messages_fit_to_show(
        format in select(&[Format::Png, Format::Gif, Format::Bmp, Format::Ppm, Format::Pbm]),
        edits in vec((any::<Index>(), any::<u8>()), 0..4),
    ) {
        let mut file = Vec::new();
        render("canvas 9, 7; circle (4, 3) radius 3 fill red").encode(format, &mut file).unwrap();
        for (at, byte) in edits {
            *at.get_mut(&mut file) = byte;
        }
        generate::check_file(&file);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn mangled_scripts_get_messages_fit_to_show(
        script in select(messages::mistaken_scripts()),
        edits in vec((any::<Index>(), 0..3_usize, select(FRAGMENTS)), 1..4),
    ) {
        let mut letters: Vec<char> = script.chars().collect();
        for (at, removed, splinter) in edits {
            let at = at.index(letters.len() + 1);
            letters.splice(at..letters.len().min(at + removed), splinter.chars());
        }
        let script = String::from_iter(letters);
        check_used(&script, "");
        generate::check(script.into_bytes(), Depth::Compile);
    }
}
