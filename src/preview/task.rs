//! Runs jobs off the window's thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use crate::lang::options::RenderOptions;

/// The stack of a job's thread, which is as large as a main thread's commonly is.
const STACK_BYTES: usize = 8 << 20;

/// A flag that is set when a job's result is no longer wanted.
pub(crate) type CancelFlag = Arc<AtomicBool>;

/// Returns the options for a frame that has ended in time before, and so needs no time limit.
pub(super) fn replay_options(frame: u32, cancel: &CancelFlag) -> RenderOptions {
    RenderOptions { frame, time_limit: None, host: Some(cancel.clone()) }
}

/// A slot for one background job at a time, each on a thread of its own. Dropping it cancels the
/// job.
pub(super) struct Task<T> {
    /// The job shares this until it ends, whether or not it leaves a result.
    result: Option<Arc<Mutex<Option<T>>>>,
    /// Only `cancel` replaces this flag, so a job may keep it in a result that a later job uses.
    cancel: CancelFlag,
}

impl<T> Task<T> {
    pub fn new() -> Self {
        Self { result: None, cancel: CancelFlag::default() }
    }

    /// Starts a job, and cancels the previous one if that is still running. The job's end unparks
    /// this thread.
    pub fn start(&mut self, job: impl FnOnce(&CancelFlag) -> T + Send + 'static)
    where
        T: Send + 'static,
    {
        self.cancel();
        self.cancel.store(false, Relaxed);
        let result = Arc::clone(self.result.insert(Arc::default()));
        let cancel = self.cancel.clone();
        spawn(Box::new(move || {
            let value = job(&cancel);
            *result.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
        }));
    }

    /// Returns the job's result, once.
    pub fn take_result(&mut self) -> Option<T> {
        let result = self.result.take_if(|result| Arc::strong_count(result) == 1)?;
        result.lock().ok()?.take()
    }

    pub fn is_running(&self) -> bool {
        self.result.is_some()
    }

    /// Asks the running job to end early. Its result still arrives.
    pub fn interrupt(&self) {
        self.cancel.store(true, Relaxed);
    }

    /// Asks the running job to end early, and discards its result.
    pub fn cancel(&mut self) {
        if self.result.take().is_some() {
            std::mem::take(&mut self.cancel).store(true, Relaxed);
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// Runs a job on a new thread, and then unparks this one. A job that cannot start is dropped. This
/// is not generic, so that spawning is compiled only once.
fn spawn(job: Box<dyn FnOnce() + Send>) {
    let owner = thread::current();
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        job();
        owner.unpark();
    });
}

/// A value that is computed in the background, and again whenever its key changes.
pub(super) struct BackgroundCache<K, T> {
    task: Task<Option<T>>,
    requested: Option<K>,
    latest: Option<(K, T)>,
}

impl<K: Copy + PartialEq, T: Send + 'static> BackgroundCache<K, T> {
    pub fn new() -> Self {
        Self { task: Task::new(), requested: None, latest: None }
    }

    /// Starts to compute the value for a new key. A running job is left to end, or a key that keeps
    /// changing would never get a value.
    pub fn request(&mut self, key: K, job: impl FnOnce(&CancelFlag) -> Option<T> + Send + 'static) {
        if !self.task.is_running() && self.requested.replace(key) != Some(key) {
            self.task.start(job);
        }
    }

    /// Takes in a finished value, and returns whether there was one.
    pub fn update(&mut self) -> bool {
        let Some(value) = self.task.take_result() else { return false };
        self.latest = self.requested.zip(value);
        true
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    /// Returns the newest value with its key, which may be out of date.
    pub fn latest(&self) -> Option<(K, &T)> {
        self.latest.as_ref().map(|(key, value)| (*key, value))
    }

    pub fn clear(&mut self) {
        self.task.cancel();
        self.requested = None;
        self.latest = None;
    }
}
