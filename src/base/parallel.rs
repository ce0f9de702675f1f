//! Runs work on several threads, with results that do not depend on how many there are.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError, mpsc};
use std::thread;

/// Enough stack to parse, walk and drop the most deeply nested script allowed, even unoptimised.
const DEEP_STACK_BYTES: usize = 24 << 20;
const SHALLOW_STACK_BYTES: usize = 2 << 20;

static CORES: LazyLock<AtomicUsize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from).into());

/// Returns how many threads one piece of work may be split among.
pub(crate) fn cores() -> usize {
    CORES.load(Relaxed)
}

/// Returns the number of cores, and makes `cores` return 1 from now on. This is for a caller that
/// spreads jobs over the cores itself, and must know how many threads there will be.
pub(crate) fn take_cores() -> usize {
    CORES.swap(1, Relaxed)
}

/// Returns a thread builder, or `None` on a platform without threads. Spawning may still fail.
pub(super) fn thread_builder(stack_bytes: usize) -> Option<thread::Builder> {
    if cfg!(target_family = "wasm") {
        None
    } else {
        Some(thread::Builder::new().stack_size(stack_bytes))
    }
}

/// Runs `work` on a thread with enough stack for any syntax tree, or on this thread if none can be
/// started.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut result = None;
    run_with_deep_stack(&mut || result = work.take().map(|work| work()));
    result.expect("the work runs exactly once")
}

/// The body of `with_deep_stack`. It is not generic, so that spawning is compiled only once.
fn run_with_deep_stack(run: &mut (dyn FnMut() + Send)) {
    let joined = thread::scope(|scope| {
        thread_builder(DEEP_STACK_BYTES)?.spawn_scoped(scope, &mut *run).ok().map(join)
    });
    joined.unwrap_or_else(run);
}

fn join<T>(worker: thread::ScopedJoinHandle<'_, T>) -> T {
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Runs `work` on every job, in any order, on up to `threads` threads, this one included.
pub(crate) fn try_for_each<Job, E: Send>(
    jobs: impl ExactSizeIterator<Item = Job> + Send,
    threads: usize,
    work: impl Fn(Job) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let others = threads.min(jobs.len()).saturating_sub(1);
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || std::iter::from_fn(next).try_for_each(&work);
    thread::scope(|scope| {
        // A thread that cannot start leaves its share to the rest.
        let start = |_| thread_builder(SHALLOW_STACK_BYTES)?.spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (0..others).map_while(start).collect();
        others.into_iter().fold(worker(), |result, other| result.and(join(other)))
    })
}

/// Calls `work` for each job on any core, and `take` on this thread with the results in the jobs'
/// order. After an error from `take`, no more jobs start.
pub(crate) fn map_in_order<J: Sync, T: Send, E>(
    jobs: &[J],
    work: impl Fn(&J) -> T + Sync,
    take: impl FnMut(&J, T) -> Result<(), E>,
) -> Result<(), E> {
    map_in_order_on(cores(), jobs, work, take)
}

/// Does as `map_in_order`, on at most `threads` threads, this one included.
pub(crate) fn map_in_order_on<J: Sync, T: Send, E>(
    threads: usize,
    jobs: &[J],
    work: impl Fn(&J) -> T + Sync,
    mut take: impl FnMut(&J, T) -> Result<(), E>,
) -> Result<(), E> {
    let results: Vec<Mutex<Option<T>>> = jobs.iter().map(|_| Mutex::new(None)).collect();
    let slot = |index: usize| results[index].lock().unwrap_or_else(PoisonError::into_inner);
    let run = |index: usize| {
        let result = work(&jobs[index]);
        *slot(index) = Some(result);
    };
    let mut outcome = Ok(());
    run_in_order(threads, jobs.len(), &run, &mut |index| {
        let result = slot(index).take().expect("a finished job has a result");
        outcome = take(&jobs[index], result);
        outcome.is_ok()
    });
    outcome
}

/// Calls `run` for each index below `count` on any core, and `take` on this thread for each in
/// order, until it returns false. It is not generic, so that the channel is compiled only once.
fn run_in_order(
    threads: usize,
    count: usize,
    run: &(dyn Fn(usize) + Sync),
    take: &mut dyn FnMut(usize) -> bool,
) {
    let next = AtomicUsize::new(0);
    let run_next = || {
        let index = next.fetch_add(1, Relaxed);
        if index >= count {
            return None;
        }
        run(index);
        Some(index)
    };
    thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for _ in 1..count.min(threads) {
            let sender = sender.clone();
            let help = move || std::iter::from_fn(run_next).all(|done| sender.send(done).is_ok());
            // If no thread can be started, this one does all the work.
            thread_builder(DEEP_STACK_BYTES).map(|thread| thread.spawn_scoped(scope, help));
        }
        drop(sender);
        let mut is_finished = vec![false; count];
        let mut taken = 0;
        while let Some(index) =
            finished.try_recv().ok().or_else(run_next).or_else(|| finished.recv().ok())
        {
            is_finished[index] = true;
            while taken < count && is_finished[taken] {
                if !take(taken) {
                    return;
                }
                taken += 1;
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn map_in_order_delivers_results_in_order_until_the_first_error() {
        let jobs: Vec<u64> = (0..200).collect();
        let mut squares = Vec::new();
        let slow_square = |&n: &u64| {
            thread::sleep(std::time::Duration::from_micros(n % 7 * 50));
            n * n
        };
        let ended = map_in_order(&jobs, slow_square, |&n, square| {
            squares.push(square);
            if n == 150 { Err(n) } else { Ok(()) }
        });
        assert_eq!(ended, Err(150));
        assert_eq!(squares, (0..=150).map(|n| n * n).collect::<Vec<_>>());
    }
}
