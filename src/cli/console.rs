//! Writes to standard output and standard error. Unlike `println!`, nothing here panics on a closed
//! pipe.

use std::collections::BTreeSet;
use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex};

use super::{Failure, progress};
use crate::lang::diagnostic::printable;

/// A colour for the command's own messages, as its ANSI code.
#[derive(Clone, Copy)]
pub(crate) enum TextColor {
    Red = 31,
    Green = 32,
    Yellow = 33,
    Cyan = 36,
}

impl TextColor {
    /// Returns `text` in bold and in this colour, or unchanged unless `colored`.
    pub fn paint(self, text: &str, colored: bool) -> String {
        if colored { format!("\x1b[1;{}m{text}\x1b[0m", self as u8) } else { text.to_owned() }
    }
}

/// Whether standard output and standard error obey ANSI escapes. Windows's classic console does
/// only once it is asked to.
static STREAMS_OBEY_ESCAPES: LazyLock<[bool; 2]> = LazyLock::new(|| {
    #[cfg(windows)]
    return {
        use winapi_util::console::Console;
        // A terminal that is no console, such as Git Bash's, needs no asking.
        [Console::stdout(), Console::stderr()].map(|console| {
            console.ok().is_none_or(|mut it| it.set_virtual_terminal_processing(true).is_ok())
        })
    };
    #[cfg(not(windows))]
    [true; 2]
});

/// Turns ANSI escapes on. Call it first, since `--format term` needs them even where messages have
/// no colour.
pub(crate) fn enable_escapes() {
    LazyLock::force(&STREAMS_OBEY_ESCAPES);
}

pub(crate) fn stdout_is_colored() -> bool {
    is_colored(&io::stdout(), STREAMS_OBEY_ESCAPES[0])
}

pub(crate) fn stderr_is_colored() -> bool {
    is_colored(&io::stderr(), STREAMS_OBEY_ESCAPES[1])
}

fn is_colored(stream: &impl IsTerminal, obeys_escapes: bool) -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|term| term == "dumb");
    let is_forced = is_set("CLICOLOR_FORCE") && env::var_os("CLICOLOR_FORCE") != Some("0".into());
    !is_set("NO_COLOR") && (is_forced || (stream.is_terminal() && obeys_escapes && !is_dumb))
}

/// Returns the number of columns, if standard output is a terminal.
pub(crate) fn terminal_width() -> Option<usize> {
    terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into())
}

/// Writes text that is already safe for a terminal to standard output.
pub(crate) fn write_stdout(text: &str) -> Result<(), Failure> {
    let written = progress::suspend(|| {
        let mut stdout = io::stdout().lock();
        stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
    });
    written.map_err(|error| Failure::writing_stdout(&error))
}

/// Writes text that is already safe for a terminal to standard error. A failure is ignored, since
/// there is nowhere to report it.
pub(crate) fn write_stderr(text: &str) {
    if !text.is_empty() {
        let _ = progress::suspend(|| io::stderr().write_all(text.as_bytes()));
    }
}

/// Writes a pass or a failure to standard output. A closed pipe is ignored, so that the exit status
/// still gives the verdict.
pub(crate) fn write_verdict(text: &str) -> Result<(), Failure> {
    match write_stdout(text) {
        Err(Failure::ClosedPipe) => Ok(()),
        written => written,
    }
}

/// Formats a `note:` line for standard error.
pub(crate) fn note(text: &str) -> String {
    format!("{} {}\n", TextColor::Cyan.paint("note:", stderr_is_colored()), printable(text))
}

/// Writes a note to standard error, unless the same one has been written this way before.
pub(crate) fn note_once(text: &str) {
    static WRITTEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if WRITTEN.lock().is_ok_and(|mut written| written.insert(text.to_owned())) {
        write_stderr(&note(text));
    }
}

/// Formats one entry of the report of `scan test` or `scan mark`, safe for a terminal.
pub(crate) fn report_entry(
    color: TextColor,
    verdict: &str,
    subject: &str,
    details: &[String],
) -> String {
    let verdict = color.paint(&format!("{verdict:7}"), stdout_is_colored());
    let mut text = format!("{verdict} {}\n", printable(subject));
    text.extend(details.iter().map(|line| format!("        {}\n", printable(line))));
    text
}

/// Escapes, in one line of JSON, the controls that JSON allows raw but a terminal would obey.
pub(crate) fn escape_controls(json: String) -> String {
    let shown = printable(&json);
    if shown == json {
        return json;
    }
    let escaped = |(raw, shown): (char, char)| {
        if raw == shown { raw.to_string() } else { format!("\\u{:04x}", u32::from(raw)) }
    };
    json.chars().zip(shown.chars()).map(escaped).collect()
}

impl Failure {
    /// Formats the failure for a terminal. The text is empty or ends with a newline.
    pub fn to_text(&self, colored: bool) -> String {
        match self {
            Self::Script(report) => report.to_text(colored),
            Self::Message { message, hint, .. } => {
                let error = TextColor::Red.paint("error:", colored);
                let hint = hint.as_deref().map_or_else(String::new, |hint| {
                    format!("  {} {}\n", TextColor::Cyan.paint("help:", colored), printable(hint))
                });
                format!("{error} {}\n{hint}", printable(message))
            }
            Self::Reported(_) | Self::ClosedPipe => String::new(),
        }
    }

    /// Writes the failure to standard error.
    pub fn show(&self) {
        write_stderr(&self.to_text(stderr_is_colored()));
    }
}
