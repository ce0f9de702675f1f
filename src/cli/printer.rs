//! Writes the output of a script's `print` statements.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::{Failure, progress};
use crate::base::cancel::CancelToken;
use crate::lang::diagnostic::printable;

const BUFFER_BYTES: usize = 1 << 14;
const MAX_CAPTURED_BYTES: usize = 1 << 16;

/// How long a script may go on printing into a closed pipe. Most finish, and so still get their
/// picture, while an endless loop before `| head` ends soon.
const CLOSED_PIPE_GRACE: Duration = Duration::from_secs(1);

/// Where a script's `print` output goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    Stdout,
    Stderr,
    /// A buffer of limited size, which `Printer::take_captured` returns.
    Captured,
    Discarded,
}

/// A writer of whole lines, which go at once to a terminal, and otherwise in batches.
pub(super) struct Printer {
    /// Whether a closed pipe ends a script that goes on printing. If not, the lines are discarded.
    pub stops_at_closed_pipe: bool,
    stream: Stream,
    is_terminal: bool,
    buffer: String,
    closed_at: Option<Instant>,
    failure: Option<Failure>,
}

impl Printer {
    pub fn new(stream: Stream) -> Self {
        let is_terminal = match stream {
            Stream::Stdout => io::stdout().is_terminal(),
            Stream::Stderr => io::stderr().is_terminal(),
            Stream::Captured | Stream::Discarded => false,
        };
        Self {
            stops_at_closed_pipe: true,
            stream,
            is_terminal,
            buffer: String::new(),
            closed_at: None,
            failure: None,
        }
    }

    /// Prints one line. If it cannot be written, this cancels the run, and `finish` returns the
    /// failure.
    pub fn print(&mut self, text: &str, cancel: &CancelToken) {
        if self.stream == Stream::Discarded || self.is_full() {
            return;
        }
        for piece in text.split_inclusive(['\n', '\t']) {
            let content = piece.trim_end_matches(['\n', '\t']);
            self.buffer.push_str(&printable(content));
            self.buffer.push_str(&piece[content.len()..]);
        }
        self.buffer.push('\n');
        if self.is_terminal || self.buffer.len() >= BUFFER_BYTES {
            // A pager waits for its user, which uses up none of the time limit. A terminal is only
            // slow, and an endless loop that prints to one must still end on time.
            if self.is_terminal {
                self.flush()
            } else {
                cancel.with_timer_paused(|| self.flush())
            }
            if self.closed_at.is_some_and(|closed_at| closed_at.elapsed() > CLOSED_PIPE_GRACE) {
                self.failure = Some(Failure::ClosedPipe);
            }
            if self.failure.is_some() {
                cancel.cancel();
            }
        }
    }

    /// Flushes the output of a run, and returns any failure to write it.
    pub fn finish(&mut self) -> Result<(), Failure> {
        self.flush();
        self.failure.take().map_or(Ok(()), Err)
    }

    pub fn take_captured(&mut self) -> String {
        if self.is_full() {
            self.buffer.push_str("(any more output is left out)\n");
        }
        std::mem::take(&mut self.buffer)
    }

    fn is_full(&self) -> bool {
        self.stream == Stream::Captured && self.buffer.len() > MAX_CAPTURED_BYTES
    }

    fn flush(&mut self) {
        let lines = self.buffer.as_bytes();
        let written = match self.stream {
            _ if lines.is_empty() => return,
            Stream::Stdout => progress::suspend(|| io::stdout().write_all(lines)),
            Stream::Stderr => progress::suspend(|| io::stderr().write_all(lines)),
            Stream::Captured | Stream::Discarded => return,
        };
        self.buffer.clear();
        match written {
            Ok(()) => {}
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                self.failure = Some(Failure::writing_stdout(&error));
            }
            Err(_) if self.stops_at_closed_pipe => {
                self.closed_at.get_or_insert_with(Instant::now);
            }
            Err(_) => self.stream = Stream::Discarded,
        }
    }
}
