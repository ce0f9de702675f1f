//! Runs jobs off the window's thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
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

type Job = Box<dyn FnOnce() + Send>;

/// A slot for one background job at a time. Dropping it cancels the job.
pub(super) struct Task<T> {
    /// The job shares this until it ends, whether or not it leaves a result.
    result: Option<Arc<Mutex<Option<T>>>>,
    /// Only `cancel` replaces this flag, so a job may keep it in a result that a later job uses.
    cancel: CancelFlag,
    /// Jobs share a thread until one is cancelled. A frame that runs on the thread of the frame
    /// before need not copy its `keep` variables.
    worker: Option<Sender<Job>>,
}

impl<T> Task<T> {
    pub fn new() -> Self {
        Self { result: None, cancel: CancelFlag::default(), worker: None }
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
        let _ = self.worker.get_or_insert_with(spawn_worker).send(Box::new(move || {
            let value = job(&cancel);
            *result.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
        }));
    }

    /// Returns the job's result, once.
    pub fn take_result(&mut self) -> Option<T> {
        let result = self.result.take_if(|result| Arc::strong_count(result) == 1)?;
        let value = result.lock().ok()?.take();
        // If there is none, the thread could not start or has panicked.
        self.worker.take_if(|_| value.is_none());
        value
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
            self.worker = None;
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// Starts a thread that runs the jobs that it is sent, and unparks this one after each. If it cannot
/// start, they are dropped.
fn spawn_worker() -> Sender<Job> {
    let owner = thread::current();
    let (sender, jobs) = mpsc::channel::<Job>();
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        for job in jobs {
            job();
            owner.unpark();
        }
    });
    sender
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

#[cfg(test)]
mod tests {
    use super::*;

    fn result_of<T>(task: &mut Task<T>) -> T {
        loop {
            match task.take_result() {
                Some(result) => return result,
                None => thread::park(),
            }
        }
    }

    #[test]
    fn jobs_share_a_thread_but_none_waits_for_one_that_was_cancelled() {
        let mut task = Task::new();
        let next_thread = |task: &mut Task<_>| {
            task.start(|_| thread::current().id());
            result_of(task)
        };
        let first = next_thread(&mut task);
        assert_eq!(next_thread(&mut task), first);
        let (_release, blocker) = mpsc::channel();
        task.start(move |_| blocker.recv().unwrap_or(first));
        assert_ne!(next_thread(&mut task), first);
    }
}
