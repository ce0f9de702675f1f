//! Where the text of `print` statements goes.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::{Failure, progress};
use crate::base::halt::Halt;
use crate::lang::diagnostic::printable;

const BUFFER_BYTES: usize = 1 << 14;
const KEPT_BYTES: usize = 1 << 16;

/// How long a script may go on printing into a closed pipe. Most finish, and so still get their
/// picture, while an endless loop before `| head` ends soon.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    Stdout,
    Stderr,
    /// Kept for `Printer::take_kept`, up to a limit.
    Kept,
    Nowhere,
}

/// Writes whole lines: at once to a terminal, and otherwise in batches.
pub(super) struct Printer {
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
            Stream::Kept | Stream::Nowhere => false,
        };
        Self { stream, is_terminal, buffer: String::new(), closed_at: None, failure: None }
    }

    /// If the text cannot be written, this cancels the run and `finish` says why.
    pub fn print(&mut self, text: &str, halt: &Halt) {
        if self.stream == Stream::Nowhere || self.is_full() {
            return;
        }
        for piece in text.split_inclusive(['\n', '\t']) {
            let words = piece.trim_end_matches(['\n', '\t']);
            self.buffer.push_str(&printable(words));
            self.buffer.push_str(&piece[words.len()..]);
        }
        self.buffer.push('\n');
        if self.is_terminal || self.buffer.len() >= BUFFER_BYTES {
            // A pager waits for its user, which uses up none of the time limit. A terminal is only
            // slow, and an endless loop that prints to one must still end on time.
            if self.is_terminal {
                self.flush()
            } else {
                halt.with_timer_paused(|| self.flush())
            }
            if self.closed_at.is_some_and(|closed_at| closed_at.elapsed() > GRACE) {
                self.failure = Some(Failure::ClosedPipe);
            }
            if self.failure.is_some() {
                halt.cancel();
            }
        }
    }

    /// Call this after each run.
    pub fn finish(&mut self) -> Result<(), Failure> {
        self.flush();
        self.failure.take().map_or(Ok(()), Err)
    }

    pub fn take_kept(&mut self) -> String {
        if self.is_full() {
            self.buffer.push_str("(any more output is left out)\n");
        }
        std::mem::take(&mut self.buffer)
    }

    fn is_full(&self) -> bool {
        self.stream == Stream::Kept && self.buffer.len() > KEPT_BYTES
    }

    fn flush(&mut self) {
        let lines = self.buffer.as_bytes();
        let written = match self.stream {
            _ if lines.is_empty() => return,
            Stream::Stdout => progress::aside(|| io::stdout().write_all(lines)),
            Stream::Stderr => progress::aside(|| io::stderr().write_all(lines)),
            Stream::Kept | Stream::Nowhere => return,
        };
        self.buffer.clear();
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.closed_at.get_or_insert_with(Instant::now);
            }
            Err(error) => self.failure = Some(Failure::writing_stdout(&error)),
        }
    }
}
