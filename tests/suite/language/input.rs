//! `mouse`, `held` and `pressed`, and the recordings that they read.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use scanlang::{Recording, RenderOptions, Script, Source};

use super::generate;
use crate::support::seeded;

const CLICK: &str = "0 move 20 31\n4 down mouse\n9 up mouse\n40 end\n";

fn recording(bytes: impl Into<Vec<u8>>) -> Recording {
    Recording::from_bytes("a.input", bytes.into()).unwrap()
}

fn script(text: &str, input: &str) -> Script {
    Script::compile(Source::new("", text)).unwrap().with_recording(recording(input))
}

fn printed(script: &Script, frame: u32) -> String {
    let mut options = RenderOptions::default();
    options.frame = frame;
    let mut lines = Vec::new();
    script.render(&options, |line| lines.push(line.to_owned())).unwrap();
    lines.join("\n")
}

#[test]
fn an_event_takes_effect_in_its_frame_and_a_tap_is_pressed_but_not_held() {
    let text = "def where() { return Mouse }; print where(), held(\"a\"), pressed(\"A\")";
    let script = script(text, "1 move -2 3\n1 down a\n3 up a\n4 down a\n4 up a\n");
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|frame| printed(&script, frame)),
        [
            "(0, 0) false false",
            "(-2, 3) true true",
            "(-2, 3) true false",
            "(-2, 3) false false",
            "(-2, 3) false true",
            "(-2, 3) false false",
        ]
    );
}

#[test]
fn only_a_script_that_reads_input_and_has_no_animate_takes_its_frames_from_the_recording() {
    for (text, expected) in [
        ("point mouse", Some((41, 30.0))),
        ("animate 5 fps 10; print held(\"a\"); point (1, 1)", Some((5, 10.0))),
        ("let mouse = (1, 1); def held(n) { return n }; point held(mouse)", None),
    ] {
        let script = script(text, CLICK);
        let frame = script.render(&RenderOptions::default(), |_| {}).unwrap();
        assert_eq!(frame.animation.map(|it| (it.frames, it.fps)), expected, "{text}");
        assert_eq!(script.warnings(), [], "{text}");
    }
}

#[test]
fn keep_variables_follow_a_change_of_recording() {
    let text = "keep n = 0; if held(\"a\") { n += 1 }; print n";
    let first = script(text, "510 down a\n520 end");
    assert_eq!(printed(&first, 520), "11");
    let second = first.with_recording(recording("510 down a\n515 up a\n520 end"));
    assert_eq!(second.recording().shared_frames(first.recording()), 515);
    assert_eq!([printed(&second, 520), printed(&first, 520)], ["5", "11"]);
}

#[test]
fn a_recording_reads_the_same_however_it_was_saved() {
    let utf16 = [0xfeff].into_iter().chain(CLICK.encode_utf16()).flat_map(u16::to_le_bytes);
    for bytes in [
        CLICK.into(),
        CLICK.replace('\n', "\r\n").into(),
        CLICK.replace('\n', "\r").into(),
        CLICK.replace('\n', " # note\n\n \t\n  ").replace(' ', " \t").into(),
        format!("\u{feff}{}", CLICK.to_uppercase().trim_end()).into(),
        Vec::from_iter(utf16),
    ] {
        assert_eq!(recording(bytes).to_string(), CLICK);
    }
    assert_eq!(recording(""), Recording::default());
}

#[test]
fn a_malformed_recording_gets_an_error_at_its_line() {
    for (line, message) in [
        ("6 jump", "this is not an event of a recording"),
        ("6 move 1", "this is not an event of a recording"),
        ("6 down a b", "this is not an event of a recording"),
        ("6 down shift", "there is no key `shift`"),
        ("6 move 1.5 2", "`1.5` is not a pixel's coordinate"),
        ("6 move 1 -1000000001", "`-1000000001` is not a pixel's coordinate"),
        ("-6 end", "a recording has no frame `-6`"),
        ("216000 end", "a recording has no frame `216000`"),
        ("4 up a", "frame 4 comes after frame 5"),
    ] {
        let text = format!("5 down a\r\n\r\n{line}\r\n");
        let report = Recording::from_bytes("a.input", text.into()).unwrap_err();
        let error = &report.diagnostics()[0];
        let position = report.script().position(error.range().unwrap().start);
        assert_eq!((error.message(), position.line), (message, 3));
    }
    for (bytes, words) in [(&b"5 end\n6 up a"[..], "already ended"), (b"\x89PNG", "not plain text")]
    {
        let report = Recording::from_bytes("a.input", bytes.to_vec()).unwrap_err();
        assert!(report.to_string().contains(words), "{report}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_recording_is_written_as_it_was_read_and_damage_gets_a_message_fit_to_show(
        events in vec(
            (select(&[0, 0, 1, 511, 512]), select(&["down a", "up a", "down 7", "up 7", "move -3 9"])),
            0..9,
        ),
        edits in vec((any::<Index>(), any::<u8>()), 0..3),
    ) {
        let mut frame = 0;
        let mut text = String::from("\n");
        for (gap, event) in events {
            frame += gap;
            text += &format!("{frame} {event}\n");
        }
        prop_assert_eq!(recording(&*text).frames(), frame + 1);
        let mut bytes = text.into_bytes();
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = byte;
        }
        generate::check_recording(&bytes);
    }
}
