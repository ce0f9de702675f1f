//! Scripts in the forms in which people really save and paste them.

use scanlang::{Frame, RenderOptions, Report, Script, Source};

const CLEAN: &str = "canvas 60, 30 origin center\n// a comment\nlet step = 1e-1\nfor i in -2 to 2 {\n  \
    line (-20, i * 3) to (20, -i - step) color #ff0000 # red\n}\ntext (-25, 12), \"café au\"\n";

fn read(bytes: Vec<u8>) -> Result<(Script, Frame), Report> {
    let script = Script::compile(Source::from_bytes("test.scan", bytes)?)?;
    let frame = script.render(&RenderOptions::default(), |_| {})?;
    Ok((script, frame))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_picture() {
    let marked = format!("\u{feff}{CLEAN}");
    let between_letters: String = CLEAN
        .replace("//", "#")
        .replace("1e-1", "0.1")
        .chars()
        .flat_map(|letter| [letter, '\u{200b}'])
        .collect();
    let texts = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace('\n', " \t\n\n\t"),
        CLEAN
            .replace("line", "LINE")
            .replace("for", "For")
            .replace(" to ", " TO ")
            .replace("center", "CENTRE"),
        CLEAN.replace('é', "e\u{301}"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace(' ', "\u{200b} \u{feff}"),
        between_letters,
        CLEAN.replacen('"', "“", 1).replace('"', "”"),
        CLEAN.replace("au\"", "au”"),
        CLEAN.replace('-', "−"),
        CLEAN.replace('-', "–"),
    ];
    let wide = [&marked, CLEAN]
        .into_iter()
        .flat_map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    let clean = read(CLEAN.into()).unwrap().1.picture;
    for bytes in texts.into_iter().map(String::into_bytes).chain(wide) {
        let shown = format!("{:?}", String::from_utf8_lossy(&bytes));
        let (script, frame) = read(bytes).unwrap_or_else(|report| panic!("{shown}\n{report}"));
        assert!(
            frame.picture == clean && frame.warnings.is_empty() && script.warnings().is_empty(),
            "{shown}"
        );
    }
}

#[test]
fn a_file_that_is_not_unicode_is_read_as_windows_1252() {
    let (script, frame) = read(CLEAN.chars().map(|letter| letter as u8).collect()).unwrap();
    assert!(frame.picture == read(CLEAN.into()).unwrap().1.picture);
    assert!(script.warnings()[0].message().contains("Windows-1252"));
    // In a file that is mostly UTF-8, the warning points at the byte that is not.
    let (script, _) = read(b"// \xc3\xa9\n// \xe9".to_vec()).unwrap();
    assert_eq!(script.source().position(script.warnings()[0].range().unwrap().start).line, 2);
}

#[test]
fn a_file_that_is_not_a_script_is_reported_with_its_format() {
    for (bytes, name) in [
        (&b"\x89PNG\r\n\x1a\n\0\0"[..], "a PNG picture"),
        (b"%PDF-1.7\n", "a PDF document"),
        (b"{\\rtf1\\ansi line (0,0) to (1,1)}", "an RTF"),
        (b"PK\x03\x04", "an office document"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "a binary file"),
        (b"\xff\xfea\0b", "cut short"),
    ] {
        let message = read(bytes.to_vec()).err().unwrap().to_string();
        assert!(message.contains("test.scan") && message.contains(name), "{message}");
    }
}
