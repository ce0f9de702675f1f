//! Standard output for a trace, which may be far longer than its reader can take in the time limit.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::base::cancel::CancelToken;

/// Standard output, where waiting for a reader such as `less` uses up none of the time limit.
pub(super) struct Stdout<'a> {
    cancel: &'a CancelToken,
    /// How long a terminal has taken since the time ran out.
    overtime: Duration,
}

impl<'a> Stdout<'a> {
    pub fn new(cancel: &'a CancelToken) -> Self {
        Self { cancel, overtime: Duration::ZERO }
    }
}

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// How long a terminal may take, after the time limit, to show the rows that were held
        /// back.
        const MAX_OVERTIME: Duration = Duration::from_millis(250);
        const CHUNK_BYTES: usize = 2000;
        let mut stdout = io::stdout();
        if !stdout.is_terminal() {
            return self.cancel.with_timer_paused(|| stdout.write(bytes));
        }
        if self.overtime > MAX_OVERTIME {
            return Ok(bytes.len());
        }
        // Whole lines, so that the error starts on one of its own.
        let end = bytes.iter().skip(CHUNK_BYTES).position(|&byte| byte == b'\n');
        let part = end.map_or(bytes, |end| &bytes[..=CHUNK_BYTES + end]);
        let start = Instant::now();
        stdout.write_all(part)?;
        if self.cancel.exceeded().is_some() && part.ends_with(b"\n") {
            self.overtime += start.elapsed();
        }
        Ok(part.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
