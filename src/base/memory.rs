//! Keeps the memory of parallel jobs from adding up: small jobs run together, and a large one alone.

use std::cell::Cell;
use std::sync::RwLock;

use super::parallel;

/// The most that a job may put into one picture, or into all its values, while others run.
pub(crate) const SMALL_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quota {
    Unlimited,
    Small,
    Exceeded,
}

thread_local! {
    static QUOTA: Cell<Quota> = const { Cell::new(Quota::Unlimited) };
}

/// Does as `parallel::map_in_order_on`, but gives each job a small quota of memory. A job that
/// exceeds it runs again with no quota while no other runs, so no result depends on the other jobs.
pub(crate) fn map_in_order<J: Sync, T: Send, E>(
    threads: usize,
    jobs: &[J],
    work: impl Fn(&J) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let running = RwLock::new(());
    let run_with_quota = |job: &J| {
        let _shared = running.read();
        QUOTA.set(Quota::Small);
        let result = work(job);
        (QUOTA.replace(Quota::Unlimited) == Quota::Small).then_some(result)
    };
    // Every large job runs on this thread, because the allocator may keep the memory that one frees
    // for the same thread.
    let run_alone = |job: &J| {
        let _exclusive = running.write();
        work(job)
    };
    parallel::map_in_order_on(threads, jobs, run_with_quota, |job, result| {
        take(result.unwrap_or_else(|| run_alone(job)))
    })
}

/// Returns whether this thread's quota allows so many bytes. If it does not, the caller must fail
/// as if the machine lacked them.
pub(crate) fn quota_allows(bytes: usize) -> bool {
    let is_allowed = bytes <= SMALL_BYTES || QUOTA.get() == Quota::Unlimited;
    if !is_allowed {
        QUOTA.set(Quota::Exceeded);
    }
    is_allowed
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::thread;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_job_that_exceeds_its_quota_runs_again_alone() {
        let running = &AtomicUsize::new(0);
        let job = |&bytes: &usize| {
            let others_before = running.fetch_add(1, SeqCst);
            thread::sleep(Duration::from_millis(2));
            let others_after = running.fetch_sub(1, SeqCst) - 1;
            (bytes, quota_allows(bytes), others_before + others_after)
        };
        let jobs = [SMALL_BYTES, SMALL_BYTES, SMALL_BYTES + 1].repeat(10);
        let mut finished = Vec::new();
        let outcome = map_in_order(8, &jobs, job, |(bytes, is_allowed, others)| {
            finished.push(bytes);
            if is_allowed && (bytes == SMALL_BYTES || others == 0) { Ok(()) } else { Err(others) }
        });
        assert_eq!((outcome, finished), (Ok(()), jobs));
    }
}
