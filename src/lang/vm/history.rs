//! What the variables of `keep` held as frames began, so that few frames need running again.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::limits;
use crate::lang::value::Constant;

const MAX_SNAPSHOTS: usize = 256;
/// Room for a frame's own snapshot and the next one's, however large.
const MAX_BYTES: usize = 2 * limits::KEPT_BYTES;

/// The kept variables as one frame begins, in the order of `Program::kept`.
#[derive(Default)]
pub(crate) struct Snapshot {
    pub frame: u32,
    pub(super) values: Vec<Constant>,
    pub(super) bytes: usize,
}

/// Snapshots in bounded memory: close together near the latest frame to run, and ever sparser
/// away from it. So both playing on and going back a frame are quick.
#[derive(Default)]
pub(crate) struct History(Mutex<BTreeMap<u32, Arc<Snapshot>>>);

impl History {
    /// The last one at or before a frame. That of frame 0 is empty.
    pub fn nearest(&self, frame: u32) -> Arc<Snapshot> {
        self.snapshots().range(..=frame).next_back().map(|(_, it)| it.clone()).unwrap_or_default()
    }

    pub fn record(&self, snapshot: Snapshot) -> Arc<Snapshot> {
        let (latest, snapshot, mut all) = (snapshot.frame, Arc::new(snapshot), self.snapshots());
        all.insert(latest, snapshot.clone());
        while all.len() > MAX_SNAPSHOTS
            || all.values().map(|it| it.bytes).sum::<usize>() > MAX_BYTES
        {
            let frames: Vec<u32> = [0].into_iter().chain(all.keys().copied()).collect();
            // The gap that it would leave, for its distance from where the work is.
            let loss = |at: usize| {
                let gap = frames.get(at + 1).unwrap_or(&frames[at]) - frames[at - 1];
                f64::from(gap) / f64::from(frames[at].abs_diff(latest))
            };
            let spare = (1..frames.len()).filter(|&at| ![latest - 1, latest].contains(&frames[at]));
            let Some(least) = spare.min_by(|&a, &b| loss(a).total_cmp(&loss(b))) else { break };
            all.remove(&frames[least]);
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
        for (bytes, most) in [(1, MAX_SNAPSHOTS), (MAX_BYTES / 16, 16)] {
            let (history, mut runs) = (History::default(), 0);
            for wanted in (0..FRAMES).chain((0..FRAMES).rev()) {
                for frame in history.nearest(wanted).frame..=wanted {
                    history.record(Snapshot { frame: frame + 1, values: Vec::new(), bytes });
                    runs += 1;
                }
                assert!(history.snapshots().len() <= most);
                assert_eq!(history.nearest(wanted).frame, wanted);
            }
            assert!(runs < 10 * FRAMES, "{runs}");
        }
    }
}
