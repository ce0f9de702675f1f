//! The union of many runs on each sample line.
//!
//! Its size follows how intricate the union is, not how many pieces went into it.

use std::ops::Range;

/// With more separate runs than this, a smaller window must be tried.
const MOST_RUNS: usize = 1 << 19;
const NO_RUN: u32 = u32::MAX;

/// The places from `.0` up to but not including `.1`.
pub(super) type Run = (i64, i64);

pub(super) struct Runs {
    /// For each line, the head of its list in `links`.
    latest: Vec<u32>,
    /// Each run, with the one added to its line before it.
    links: Vec<(Run, u32)>,
    /// The number of links at which overlapping runs are next merged.
    tidy_at: usize,
    pub overflowed: bool,
}

impl Runs {
    pub fn new(lines: usize) -> Self {
        let links = Vec::with_capacity(lines);
        Self { latest: vec![NO_RUN; lines], links, tidy_at: 1 << 17, overflowed: false }
    }

    #[inline]
    pub fn add(&mut self, line: usize, (start, end): Run) {
        if start >= end {
            return;
        }
        let latest = self.latest[line];
        match self.links.get_mut(latest as usize) {
            // Pieces come in the order of the path, so most touch the one before.
            Some((run, _)) if start <= run.1 && run.0 <= end => {
                *run = (run.0.min(start), run.1.max(end));
            }
            _ => {
                self.latest[line] = self.links.len() as u32;
                self.links.push(((start, end), latest));
            }
        }
    }

    /// Merges overlapping runs if many have been added since the last time.
    #[inline]
    pub fn keep_small(&mut self) {
        if self.links.len() >= self.tidy_at {
            self.tidy();
        }
    }

    #[cold]
    fn tidy(&mut self) {
        let (mut links, mut merged) = (Vec::new(), Vec::new());
        for line in 0..self.latest.len() {
            self.read(line, &mut merged);
            self.latest[line] = NO_RUN;
            for &run in merged.iter().rev() {
                links.push((run, self.latest[line]));
                self.latest[line] = links.len() as u32 - 1;
            }
        }
        self.overflowed |= links.len() > MOST_RUNS;
        self.tidy_at = self.tidy_at.max(2 * links.len());
        self.links = links;
    }

    pub fn any_on(&self, lines: Range<usize>) -> bool {
        self.latest[lines].iter().any(|&link| link != NO_RUN)
    }

    /// Replaces `runs` with those of a line, in order and apart.
    #[inline]
    pub fn read(&self, line: usize, runs: &mut Vec<Run>) {
        runs.clear();
        let mut link = self.latest[line];
        while let Some(&(run, earlier)) = self.links.get(link as usize) {
            runs.push(run);
            link = earlier;
        }
        merge(runs);
    }
}

/// Sorts runs, and joins those that touch.
#[inline]
pub(super) fn merge(runs: &mut Vec<Run>) {
    if runs.len() > 1 {
        runs.sort_unstable_by_key(|run| run.0);
        runs.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
    }
}
