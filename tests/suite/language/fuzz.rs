//! A quick, seeded version of the fuzzer in `fuzz/`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use scanlang::{Script, Source};

use super::generate::{self, Depth};
use super::messages;
use crate::support::seeded;

const SPLINTERS: &[&str] = &[
    "", "(", ")", "[", "]", "{", "}", "\"", "“", "#", "#a", "/*", "//", "\n", "\r", ";", ",", "-",
    "−", "=", ".", "\\", " ", "é", "\u{200b}", "\u{301}", "\x1b", "1e999", " to ", "else ", "not ",
    "?", ":", "&", "|", "~", "<<", "0x", "x: ",
];

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn extreme_numbers_never_panic(bytes in vec(any::<u8>(), 0..80)) {
        let script = generate::script(&bytes);
        if let Err(report) = Script::compile(Source::new("generated.scan", &script)) {
            panic!("{report}");
        }
        generate::check(script.into_bytes(), Depth::Run);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn mangled_scripts_get_messages_fit_to_show(
        script in select(messages::mistaken_scripts()),
        edits in vec((any::<Index>(), 0..3_usize, select(SPLINTERS)), 1..4),
    ) {
        let mut letters: Vec<char> = script.chars().collect();
        for (at, removed, splinter) in edits {
            let at = at.index(letters.len() + 1);
            letters.splice(at..letters.len().min(at + removed), splinter.chars());
        }
        generate::check(String::from_iter(letters).into_bytes(), Depth::Compile);
    }
}
