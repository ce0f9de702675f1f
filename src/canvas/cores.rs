//! Sharing work among the machine's cores.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::shape::Stopped;

/// Does every job on one of up to `threads` threads, this one included.
pub(super) fn share_out<Job>(
    jobs: impl ExactSizeIterator<Item = Job> + Send,
    threads: usize,
    work: impl Fn(Job) -> Result<(), Stopped> + Sync,
) -> Result<(), Stopped> {
    let others = threads.min(jobs.len()).saturating_sub(1);
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || std::iter::from_fn(next).try_for_each(&work);
    thread::scope(|scope| {
        // A thread that cannot start leaves its share to the rest.
        let start =
            |_| thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (0..others).map_while(start).collect();
        others.into_iter().fold(worker(), |result, other| {
            result.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}
