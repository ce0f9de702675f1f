//! Stopping a run from outside: by cancelling it, or when its time is up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// A flag that every long loop polls. Clones share it, and once set it stays set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halt(Arc<Flags>);

#[derive(Debug, Default)]
struct Flags {
    halted: AtomicBool,
    timed_out: AtomicBool,
    waiting: AtomicBool,
    waited_nanos: AtomicU64,
}

/// Keeps a time limit in force until it is dropped.
pub(crate) struct Timer {
    _alive: mpsc::Sender<()>,
}

impl Halt {
    /// One relaxed load: cheap enough for every row of a shape or turn of a loop.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.0.halted.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.0.halted.store(true, Relaxed);
    }

    pub fn timed_out(&self) -> bool {
        self.0.timed_out.load(Relaxed)
    }

    /// Runs `wait` off the clock, so that a slow reader of our output uses up none of the limit.
    pub fn off_the_clock<T>(&self, wait: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        self.0.waiting.store(true, Relaxed);
        let result = wait();
        // A write that did not block is the script's own work, or `while true { print 1 }` would
        // hardly ever be on the clock.
        let waited = start.elapsed();
        if waited > Duration::from_millis(20) {
            self.0.waited_nanos.fetch_add(waited.as_nanos() as u64, Relaxed);
        }
        self.0.waiting.store(false, Relaxed);
        result
    }

    /// Sets the flag once `limit` has passed.
    pub fn start_timer(&self, limit: Duration) -> std::io::Result<Timer> {
        let (alive, dropped) = mpsc::channel();
        let flags = Arc::clone(&self.0);
        let start = Instant::now();
        flags.waited_nanos.store(0, Relaxed);
        let keep_time = move || {
            let mut left = limit;
            while dropped.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                let waiting = flags.waiting.load(Relaxed);
                let waited = Duration::from_nanos(flags.waited_nanos.load(Relaxed));
                left = limit.saturating_add(waited).saturating_sub(start.elapsed());
                if waiting {
                    left = left.max(Duration::from_millis(5));
                } else if left.is_zero() {
                    flags.timed_out.store(true, Relaxed);
                    flags.halted.store(true, Relaxed);
                    return;
                }
            }
        };
        thread::Builder::new().stack_size(64 << 10).spawn(keep_time)?;
        Ok(Timer { _alive: alive })
    }
}
