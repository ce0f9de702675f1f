//! Cancellation and time limits: a shared flag that stops a run from outside.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::parallel;

/// The clock and cancellation flag that a run polls: often, and perhaps from another thread.
///
/// An [`AtomicBool`] is the simplest host: setting it cancels every run that it was given to.
pub trait Host: Send + Sync + RefUnwindSafe {
    /// The time since any fixed instant, for the time limit. The default is the system's clock.
    /// WebAssembly has none, so there only a host that tells the time gets a time limit.
    fn now(&self) -> Option<Duration> {
        system_time()
    }

    /// Returns whether to cancel the run, which then ends with an error.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Host for AtomicBool {
    fn is_cancelled(&self) -> bool {
        self.load(Relaxed)
    }
}

impl fmt::Debug for dyn Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Host")
    }
}

fn system_time() -> Option<Duration> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    if cfg!(target_family = "wasm") { None } else { Some(START.elapsed()) }
}

/// The initial state of a `CancelToken`. Of its four states, `CANCELLED` and `TIMED_OUT` are final.
const RUNNING: u8 = 0;
/// Running with no watchdog thread, so every 256th call of `is_cancelled` asks the host itself.
const POLLING: u8 = 1;
const CANCELLED: u8 = 2;
const TIMED_OUT: u8 = 3;
/// How often the watchdog thread asks the host.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A cancellation token with an optional time limit, which every long loop polls. Clones share one
/// flag, and once set it stays set.
#[derive(Clone, Debug, Default)]
pub(crate) struct CancelToken(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    state: AtomicU8,
    polls: AtomicU8,
    limit: Option<Duration>,
    host: Option<Arc<dyn Host>>,
    timer: Mutex<Timer>,
}

#[derive(Debug, Default)]
struct Timer {
    is_running: bool,
    deadline: Option<Duration>,
}

impl CancelToken {
    pub fn new(limit: Option<Duration>, host: Option<Arc<dyn Host>>) -> Self {
        Self(Arc::new(Shared { limit, host, ..Shared::default() }))
    }

    /// Returns whether the run must stop. This is one relaxed load, cheap enough for every scanline
    /// or loop iteration.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.state.load(Relaxed) != RUNNING && self.poll()
    }

    #[cfg_attr(not(target_family = "wasm"), cold)]
    fn poll(&self) -> bool {
        if self.0.polls.fetch_add(1, Relaxed) == 0 {
            self.check();
        }
        self.0.state.load(Relaxed) > POLLING
    }

    pub fn cancel(&self) {
        self.stop(CANCELLED);
    }

    /// Sets the flag. If threads race to set it, the first reason wins.
    fn stop(&self, reason: u8) {
        let unless_stopped = |state| (state <= POLLING).then_some(reason);
        let _ = self.0.state.fetch_update(Relaxed, Relaxed, unless_stopped);
    }

    /// Returns whether the run was cancelled by a caller or the host, and not by its time limit.
    pub fn is_cancelled_on_request(&self) -> bool {
        self.0.state.load(Relaxed) == CANCELLED
    }

    /// Returns the time limit if the run has timed out.
    pub fn exceeded(&self) -> Option<Duration> {
        self.0.limit.filter(|_| self.0.state.load(Relaxed) == TIMED_OUT)
    }

    /// Runs `work` with a watchdog that enforces cancellation and the time limit. Nested calls
    /// share the outer limit.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        if (self.0.limit.is_none() && self.0.host.is_none()) || self.timer().is_running {
            return work();
        }
        let _watchdog = self.start_watchdog();
        let result = work();
        *self.timer() = Timer::default();
        result
    }

    /// Starts the timer, and a thread that polls the host until the returned sender is dropped.
    fn start_watchdog(&self) -> mpsc::Sender<()> {
        let deadline = self.0.limit.and_then(|limit| self.now()?.checked_add(limit));
        *self.timer() = Timer { is_running: true, deadline };
        self.check();
        let (alive, dropped) = mpsc::channel();
        let cancel = self.clone();
        let watchdog = move || {
            while dropped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                cancel.check();
            }
        };
        let builder = parallel::thread_builder(256 << 10);
        if builder.is_none_or(|builder| builder.spawn(watchdog).is_err()) {
            self.0.state.fetch_max(POLLING, Relaxed);
        }
        alive
    }

    /// Runs `wait` without counting its time, so that a slow reader of the output uses up none of
    /// the limit.
    pub fn with_timer_paused<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.check();
        let deadline = self.timer().deadline.take();
        let start = self.now();
        let result = wait();
        // A write that did not block is the script's own work, or `while true { print 1 }` would
        // hardly ever be on the clock.
        let waited = self.now().zip(start).map(|(now, start)| now.saturating_sub(start));
        let waited = waited.filter(|waited| waited.as_millis() >= 20).unwrap_or_default();
        self.timer().deadline = deadline.and_then(|deadline| deadline.checked_add(waited));
        result
    }

    fn check(&self) {
        let deadline = self.timer().deadline;
        if self.0.host.as_ref().is_some_and(|host| host.is_cancelled()) {
            self.cancel();
        } else if deadline.is_some() && self.now() >= deadline {
            self.stop(TIMED_OUT);
        }
    }

    fn now(&self) -> Option<Duration> {
        self.0.host.as_ref().map_or_else(system_time, |host| host.now())
    }

    fn timer(&self) -> MutexGuard<'_, Timer> {
        self.0.timer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
