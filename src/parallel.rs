//! Work shared among the cores, with results that do not depend on how many there are.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{OnceLock, mpsc};
use std::thread;

/// As much as the main thread has on most systems.
const STACK_BYTES: usize = 8 << 20;

/// Calls `work` for each job on any core, and `take` on this thread with the results in the jobs'
/// order. After an error from `take`, no more jobs start.
pub(crate) fn in_order<J: Sync, T: Send, E>(
    jobs: &[J],
    work: impl Fn(&J) -> T + Sync,
    mut take: impl FnMut(&J, T) -> Result<(), E>,
) -> Result<(), E> {
    let next = AtomicUsize::new(0);
    let do_next = || {
        let index = next.fetch_add(1, Relaxed);
        jobs.get(index).map(|job| (index, work(job)))
    };
    thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for _ in (1..jobs.len()).take_while(|&threads| threads < cores()) {
            let (sender, do_next) = (sender.clone(), &do_next);
            let help = move || std::iter::from_fn(do_next).all(|done| sender.send(done).is_ok());
            // If no thread is to be had, this one does all the work.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help);
        }
        drop(sender);
        let (mut early, mut taken) = (BTreeMap::new(), 0);
        while let Some((index, result)) =
            finished.try_recv().ok().or_else(do_next).or_else(|| finished.recv().ok())
        {
            early.insert(index, result);
            while let Some(result) = early.remove(&taken) {
                take(&jobs[taken], result)?;
                taken += 1;
            }
        }
        Ok(())
    })
}

fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_until_one_is_refused() {
        let jobs: Vec<u64> = (0..200).collect();
        let mut squares = Vec::new();
        let slow_square = |&n: &u64| {
            thread::sleep(std::time::Duration::from_micros(n % 7 * 50));
            n * n
        };
        let ended = in_order(&jobs, slow_square, |&n, square| {
            squares.push(square);
            if n == 150 { Err(n) } else { Ok(()) }
        });
        assert_eq!(ended, Err(150));
        assert_eq!(squares, (0..=150).map(|n| n * n).collect::<Vec<_>>());
    }
}
