//! Work that is done off the window's thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, SyncSender, TryRecvError};
use std::thread;
use std::time::Duration;

use crate::lang::options::RenderOptions;

/// As much as a program's main thread commonly has.
const STACK_BYTES: usize = 8 << 20;

/// Set when a job's result is no longer wanted.
pub(crate) type Cancel = Arc<AtomicBool>;

/// For a frame that has ended in time before, and so needs no limit.
pub(super) fn again(frame: u32, cancel: &Cancel) -> RenderOptions {
    RenderOptions { frame, time_limit: None, host: Some(cancel.clone()) }
}

/// Lets the window's thread sleep until there is news.
pub(super) struct Alarm {
    waker: Waker,
    rung: Receiver<()>,
}

#[derive(Clone)]
pub(super) struct Waker(SyncSender<()>);

impl Alarm {
    pub fn new() -> Self {
        let (ring, rung) = mpsc::sync_channel(1);
        Self { waker: Waker(ring), rung }
    }

    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    pub fn sleep(&self, at_most: Duration) {
        let _ = self.rung.recv_timeout(at_most);
    }
}

impl Waker {
    pub fn wake(&self) {
        // If the channel is full, the alarm is ringing already.
        let _ = self.0.try_send(());
    }
}

/// Runs one job at a time, each on a thread of its own. Dropping it cancels the job.
pub(super) struct Task<T> {
    waker: Waker,
    running: Option<(Receiver<T>, Cancel)>,
}

impl<T: Send + 'static> Task<T> {
    pub fn new(waker: &Waker) -> Self {
        Self { waker: waker.clone(), running: None }
    }

    /// Cancels the job before, if it is still running.
    pub fn start(&mut self, job: impl FnOnce(&Cancel) -> T + Send + 'static) {
        self.start_under(Cancel::default(), job);
    }

    /// Like `start`, for a job whose state already answers to a `Cancel`.
    pub fn start_under(&mut self, cancel: Cancel, job: impl FnOnce(&Cancel) -> T + Send + 'static) {
        self.cancel();
        let (send, result) = mpsc::channel();
        self.running = Some((result, cancel.clone()));
        let waker = self.waker.clone();
        // A job that cannot start ends like one that was cancelled.
        let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            if send.send(job(&cancel)).is_ok() {
                waker.wake();
            }
        });
    }

    /// The job's result, once.
    pub fn finished(&mut self) -> Option<T> {
        let result = self.running.as_ref()?.0.try_recv();
        if !matches!(result, Err(TryRecvError::Empty)) {
            self.running = None;
        }
        result.ok()
    }
}

impl<T> Task<T> {
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub fn cancel(&mut self) {
        if let Some((_, cancel)) = self.running.take() {
            cancel.store(true, Relaxed);
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// A value that is worked out in the background, and again whenever its key changes.
pub(super) struct Derived<K, T> {
    task: Task<Option<T>>,
    asked: Option<K>,
    latest: Option<(K, T)>,
}

impl<K: Copy + PartialEq, T: Send + 'static> Derived<K, T> {
    pub fn new(waker: &Waker) -> Self {
        Self { task: Task::new(waker), asked: None, latest: None }
    }

    /// A running job is left to end, or a key that keeps changing would never get a value.
    pub fn want(&mut self, key: K, job: impl FnOnce(&Cancel) -> Option<T> + Send + 'static) {
        if !self.task.is_running() && self.asked.replace(key) != Some(key) {
            self.task.start(job);
        }
    }

    /// Whether a new value has arrived.
    pub fn update(&mut self) -> bool {
        let Some(value) = self.task.finished() else { return false };
        self.latest = self.asked.zip(value);
        true
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    /// The newest value with its key, which may be out of date.
    pub fn latest(&self) -> Option<(K, &T)> {
        self.latest.as_ref().map(|(key, value)| (*key, value))
    }

    pub fn forget(&mut self) {
        self.task.cancel();
        (self.asked, self.latest) = (None, None);
    }
}
