//! A cache of the `keep` variables at the starts of frames, so that few frames need running again.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::limits;
use crate::lang::value::Constant;

const MAX_SNAPSHOTS: usize = 256;
/// The memory for all snapshots: enough for a frame's own and the next one's, however large.
const MAX_BYTES: usize = 2 * limits::KEPT_BYTES;

/// The `keep` variables as one frame begins, in the order of `Program::keep_variables`.
#[derive(Default)]
pub(crate) struct Snapshot {
    pub frame: u32,
    pub(super) values: Arc<[Constant]>,
    pub(super) bytes: usize,
}

/// Snapshots in bounded memory: close together near the latest frame to run, and ever sparser
/// away from it. So both playing on and going back a frame are quick.
#[derive(Default)]
pub(crate) struct History(Mutex<BTreeMap<u32, Arc<Snapshot>>>);

impl History {
    /// Returns the last snapshot at or before a frame. That of frame 0 is empty.
    pub fn nearest(&self, frame: u32) -> Arc<Snapshot> {
        self.snapshots().range(..=frame).next_back().map(|(_, it)| it.clone()).unwrap_or_default()
    }

    /// Returns a copy without the snapshots of the frames after `last`.
    pub fn up_to(&self, last: u32) -> Self {
        let mut snapshots = self.snapshots().clone();
        snapshots.retain(|&frame, _| frame <= last);
        Self(Mutex::new(snapshots))
    }

    /// Adds a snapshot, and evicts others to stay within the limits.
    pub fn record(&self, snapshot: Snapshot) -> Arc<Snapshot> {
        let latest = snapshot.frame;
        let snapshot = Arc::new(snapshot);
        let mut all = self.snapshots();
        all.insert(latest, snapshot.clone());
        while all.len() > MAX_SNAPSHOTS
            || all.values().map(|it| it.bytes).sum::<usize>() > MAX_BYTES
        {
            let frames: Vec<u32> = [0].into_iter().chain(all.keys().copied()).collect();
            // The gap that evicting it would leave, over its distance from the latest frame.
            let cost = |index: usize| {
                let gap = frames.get(index + 1).unwrap_or(&frames[index]) - frames[index - 1];
                f64::from(gap) / f64::from(frames[index].abs_diff(latest))
            };
            let evictable =
                (1..frames.len()).filter(|&index| ![latest - 1, latest].contains(&frames[index]));
            let Some(cheapest) = evictable.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) else {
                break;
            };
            all.remove(&frames[cheapest]);
        }
        snapshot
    }

    fn snapshots(&self) -> MutexGuard<'_, BTreeMap<u32, Arc<Snapshot>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snapshots_are_bounded_and_going_backwards_runs_few_frames() {
        const FRAMES: u32 = 1000;
        for (bytes, max_snapshots) in [(1, MAX_SNAPSHOTS), (MAX_BYTES / 16, 16)] {
            let history = History::default();
            let mut runs = 0;
            for wanted in (0..FRAMES).chain((0..FRAMES).rev()) {
                for frame in history.nearest(wanted).frame..=wanted {
                    history.record(Snapshot { frame: frame + 1, values: Arc::default(), bytes });
                    runs += 1;
                }
                assert!(history.snapshots().len() <= max_snapshots);
                assert_eq!(history.nearest(wanted).frame, wanted);
            }
            assert!(runs < 10 * FRAMES, "{runs}");
        }
    }
}
