//! Keeps the memory of parallel jobs from adding up: small jobs run together, and a large one alone.

use std::cell::Cell;
use std::sync::{PoisonError, RwLock};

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

/// Runs a job with a small quota of memory. If that is too little, it runs the job again with no
/// quota while no other job runs, so the result never depends on the other jobs.
pub(crate) fn run_with_quota<T>(job: impl Fn() -> T) -> T {
    static RUNNING: RwLock<()> = RwLock::new(());
    {
        let _shared = RUNNING.read().unwrap_or_else(PoisonError::into_inner);
        QUOTA.set(Quota::Small);
        let result = job();
        if QUOTA.replace(Quota::Unlimited) == Quota::Small {
            return result;
        }
    }
    let _exclusive = RUNNING.write().unwrap_or_else(PoisonError::into_inner);
    job()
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
        let job = |bytes| {
            let others_before = running.fetch_add(1, SeqCst);
            thread::sleep(Duration::from_millis(2));
            let others_after = running.fetch_sub(1, SeqCst) - 1;
            (quota_allows(bytes), others_before + others_after)
        };
        thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert!(run_with_quota(|| job(SMALL_BYTES)).0));
                scope.spawn(|| assert_eq!(run_with_quota(|| job(SMALL_BYTES + 1)), (true, 0)));
            }
        });
    }
}
