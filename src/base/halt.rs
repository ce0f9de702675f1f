//! Stopping a run from outside: by cancelling it, or when its time is up.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::parallel;

/// What a run asks of the program around it. It asks often, and perhaps from another thread.
///
/// An [`AtomicBool`] is the simplest host: setting it cancels every run that it was given to.
pub trait Host: Send + Sync + RefUnwindSafe {
    /// The time since any fixed moment, for the time limit. The default is the system's clock.
    /// WebAssembly has none, so there only a host that tells the time gets a time limit.
    fn now(&self) -> Option<Duration> {
        system_time()
    }

    /// Whether to give up. The run then ends with an error.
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

/// The states of a `Halt`. The last two are final.
const RUNNING: u8 = 0;
/// No thread is watching, so every 256th call of `is_set` has to ask the host.
const POLLING: u8 = 1;
const CANCELLED: u8 = 2;
const TIMED_OUT: u8 = 3;
/// How often a watching thread asks the host.
const TICK: Duration = Duration::from_millis(5);

/// A flag that every long loop polls. Clones share it, and once set it stays set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halt(Arc<Shared>);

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

impl Halt {
    pub fn new(limit: Option<Duration>, host: Option<Arc<dyn Host>>) -> Self {
        Self(Arc::new(Shared { limit, host, ..Shared::default() }))
    }

    /// One relaxed load: cheap enough for every row of a shape or turn of a loop.
    #[inline]
    pub fn is_set(&self) -> bool {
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

    /// The first reason stands, whichever threads race to give one.
    fn stop(&self, reason: u8) {
        let unless_stopped = |state| (state <= POLLING).then_some(reason);
        let _ = self.0.state.fetch_update(Relaxed, Relaxed, unless_stopped);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.state.load(Relaxed) == CANCELLED
    }

    /// The time limit, if it was passed.
    pub fn exceeded(&self) -> Option<Duration> {
        self.0.limit.filter(|_| self.0.state.load(Relaxed) == TIMED_OUT)
    }

    /// Does `work` with the host and the time limit in force. Nested calls share the outer limit.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        if (self.0.limit.is_none() && self.0.host.is_none()) || self.timer().is_running {
            return work();
        }
        let deadline = self.0.limit.and_then(|limit| self.now()?.checked_add(limit));
        *self.timer() = Timer { is_running: true, deadline };
        self.check();
        let ((_alive, dropped), halt) = (mpsc::channel::<()>(), self.clone());
        let watchdog = move || {
            while dropped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                halt.check();
            }
        };
        if parallel::thread(256 << 10).is_none_or(|thread| thread.spawn(watchdog).is_err()) {
            self.0.state.fetch_max(POLLING, Relaxed);
        }
        let result = work();
        *self.timer() = Timer::default();
        result
    }

    /// Runs `wait` off the clock, so that a slow reader of our output uses up none of the limit.
    pub fn with_timer_paused<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.check();
        let (deadline, start) = (self.timer().deadline.take(), self.now());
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
