//! Reads a recording from its file.

use super::{HINT_KEY_NAMES, InputEvent, Key, Recording};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report, brief};
use crate::lang::fault::Fault;
use crate::lang::source::Source;

const HINT_FORMS: &str = "a line is a frame and an event, as in `0 move 20 31`, `4 down space`, `9 up space` or `40 end`";

impl Recording {
    /// Reads a recording from the contents of a file, which is decoded as a script is.
    ///
    /// # Errors
    /// The first mistake, at its line. The report's [`script`](Report::script) is the file's text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Report> {
        let is_too_large = bytes.len() > limits::SCRIPT_BYTES;
        let source = Source::from_bytes(name, bytes).map_err(|report| {
            let error = Diagnostic::error(if is_too_large {
                format!("this recording is past the limit of {} MiB", limits::SCRIPT_BYTES >> 20)
            } else {
                "this is not plain text, so it is not a recording".to_owned()
            });
            let error = error.with_hint(HINT_FORMS).with_kind(DiagnosticKind::File);
            Report::new(report.script().clone(), vec![error])
        })?;
        parse(source.text()).map_err(|error| Report::new(source, vec![error]))
    }
}

fn parse(text: &str) -> Result<Recording, Diagnostic> {
    let mut recording = Recording::default();
    let mut has_ended = false;
    let mut line_start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.split('#').next().unwrap_or_default().trim_end();
        let span = Span::new(line_start, line_start + content.len());
        line_start += line.len();
        if content.is_empty() {
            continue;
        }
        let error = |fault: Fault| fault.with_kind(DiagnosticKind::Syntax).at(span);
        let (frame, event) = parse_line(content).map_err(error)?;
        if has_ended {
            let hint = "`end` must be the last event: remove it, or move it down";
            return Err(error(Fault::new("the recording has already ended", "after `end`", hint)));
        }
        let last = recording.frames() - 1;
        if frame < last {
            let message = format!("frame {frame} comes after frame {last}");
            let hint = "put the lines in the order of their frames";
            return Err(error(Fault::new(message, "out of order", hint)));
        }
        match event {
            Some(event) => recording.push(frame, event),
            None => recording.end_at(frame),
        }
        has_ended = event.is_none();
    }
    Ok(recording)
}

/// Returns a line's frame, and its event unless that is `end`.
fn parse_line(line: &str) -> Result<(u32, Option<InputEvent>), Fault> {
    let line = line.to_ascii_lowercase();
    // A fifth word is enough to make the line wrong.
    let words: Vec<_> = line.split_whitespace().take(5).collect();
    let (frame, event) = match words[..] {
        [frame, "move", x, y] => (frame, Some(InputEvent::Move(coordinate(x)?, coordinate(y)?))),
        [frame, "down", name] => (frame, Some(InputEvent::Down(Key::parse(name)?))),
        [frame, "up", name] => (frame, Some(InputEvent::Up(Key::parse(name)?))),
        [frame, "end"] => (frame, None),
        _ => return Err(Fault::new("this is not an event of a recording", "here", HINT_FORMS)),
    };
    let number = frame.parse().ok().filter(|&number| number < Recording::MAX_FRAMES);
    let number = number.ok_or_else(|| {
        let hint = format!("a frame is a whole number from 0 to {}", Recording::MAX_FRAMES - 1);
        Fault::new(format!("a recording has no frame `{}`", brief(frame)), "here", hint)
    })?;
    Ok((number, event))
}

fn coordinate(word: &str) -> Result<i32, Fault> {
    word.parse().ok().filter(|&number| f64::from(number).abs() <= limits::MAGNITUDE).ok_or_else(
        || {
            let hint = "`move` takes two whole numbers of at most a billion, as in `0 move 20 31`";
            Fault::new(format!("`{}` is not a pixel's coordinate", brief(word)), "here", hint)
        },
    )
}

impl Key {
    /// Returns the key with a name, or else the fault that lists the names.
    pub(in crate::lang) fn parse(name: &str) -> Result<Self, Fault> {
        Self::named(name).ok_or_else(|| {
            Fault::new(format!("there is no key `{}`", brief(name)), "unknown key", HINT_KEY_NAMES)
        })
    }
}
