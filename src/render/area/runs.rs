//! The union of many runs, which are the intervals that a shape covers on each sample line.
//!
//! Its size follows how intricate the union is, not how many pieces went into it.

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::Simd;

use super::simd::{Lanes, Positions, sort};
use crate::base::simd::vectorised;

/// The most `Runs` that are kept after merging. A shape with more is scanned in smaller windows.
const MAX_RUNS: usize = 1 << 16;
/// The number of `Runs` at which overlapping ones are first merged.
const FIRST_COMPACTION: usize = 1 << 12;
const NO_RUNS: u32 = u32::MAX;

/// At most one run on each line of a strip: the positions from `left` up to but not including
/// `right`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Runs {
    pub left: Positions,
    pub right: Positions,
}

impl Runs {
    /// Creates runs from their ends. An empty run is stored as `ABSENT`.
    #[inline(always)]
    pub fn new<S: Simd>(left: Lanes<S>, right: Lanes<S>) -> Self {
        let empty = left.is_at_least(right);
        Self { left: (left | empty).store(), right: (right | empty).store() }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> (Lanes<S>, Lanes<S>) {
        (self.left.load(simd), self.right.load(simd))
    }

    /// Merges `other` into these runs and returns true, unless that would bridge a gap on some
    /// line.
    #[inline(always)]
    fn try_merge(&mut self, other: &Self, simd: impl Simd) -> bool {
        let ((left, right), (other_left, other_right)) = (self.load(simd), other.load(simd));
        let fits = !left.max(other_left).is_above_unsigned(right.min_unsigned(other_right)).any();
        if fits {
            (self.left, self.right) =
                (left.min_unsigned(other_left).store(), right.max(other_right).store());
        }
        fits
    }
}

/// Replaces runs with their union, sorted and disjoint on each line. Which start goes with which
/// end does not matter to a union, so starts and ends are sorted separately. An end that is not
/// before the next start is then dropped, along with that start.
#[inline(always)]
pub(super) fn merge_runs(all: &mut Vec<Runs>, is_cancelled: &dyn Fn() -> bool, simd: impl Simd) {
    let mut is_disjoint = all.len() < 2;
    while !is_disjoint {
        sort(
            all,
            is_cancelled,
            #[inline(always)]
            |a, b| {
                a.left.compare_exchange(&mut b.left, simd);
                a.right.compare_exchange(&mut b.right, simd);
            },
        );
        is_disjoint = true;
        for index in 1..all.len() {
            let (end, start) = (all[index - 1].right.load(simd), all[index].left.load(simd));
            let overlaps = end.is_at_least(start) & start.is_at_least(Lanes::splat(simd, 0));
            all[index - 1].right = (end | overlaps).store();
            all[index].left = (start | overlaps).store();
            is_disjoint &= !overlaps.any();
        }
    }
    while let Some(last) = all.last()
        && last.left.load(simd).is_absent()
    {
        all.pop();
    }
}

/// The runs of every strip of a window, as a linked list for each strip.
pub(super) struct Strips {
    /// For each strip, the index of its latest runs.
    latest: Vec<u32>,
    runs: Vec<Runs>,
    /// For each entry of `runs`, the index of the previous entry of the same strip.
    previous: Vec<u32>,
    /// The length of `runs` at which overlapping runs are next merged.
    compact_at: usize,
    pub overflowed: bool,
}

thread_local! {
    /// The emptied `runs` and `previous` of the shape before. To allocate them takes a large part
    /// of a small shape's time.
    static SPARE: Cell<(Vec<Runs>, Vec<u32>)> = Cell::default();
}

impl Drop for Strips {
    fn drop(&mut self) {
        if self.runs.capacity() <= FIRST_COMPACTION {
            self.runs.clear();
            self.previous.clear();
            SPARE.set((std::mem::take(&mut self.runs), std::mem::take(&mut self.previous)));
        }
    }
}

impl Strips {
    pub fn new(strips: usize) -> Self {
        let (latest, (runs, previous)) = (vec![NO_RUNS; strips], SPARE.take());
        Self { latest, runs, previous, compact_at: FIRST_COMPACTION, overflowed: false }
    }

    #[inline(always)]
    pub fn add(&mut self, strip: usize, runs: &Runs, simd: impl Simd) {
        // Pieces come in the order of the path, so most touch the one before.
        if let Some(latest) = self.runs.get_mut(self.latest[strip] as usize)
            && latest.try_merge(runs, simd)
        {
            return;
        }
        if self.runs.len() == self.runs.capacity() {
            self.grow();
        }
        self.previous.push(std::mem::replace(&mut self.latest[strip], self.runs.len() as u32));
        self.runs.push(*runs);
    }

    /// Returns the first range of empty strips among some strips.
    pub fn first_gap(&self, strips: Range<usize>) -> Range<usize> {
        let latest = &self.latest[strips.clone()];
        let used = latest.iter().take_while(|&&it| it != NO_RUNS).count();
        let empty = latest[used..].iter().take_while(|&&it| it == NO_RUNS).count();
        strips.start + used..strips.start + used + empty
    }

    #[cold]
    fn grow(&mut self) {
        if self.runs.len() >= self.compact_at {
            self.compact();
        }
        let more = self.runs.len().max(2 * self.latest.len());
        self.runs.reserve(more);
        self.previous.reserve(more);
    }

    fn compact(&mut self) {
        let (mut runs, mut previous, mut merged) = (Vec::new(), Vec::new(), Vec::new());
        for strip in 0..self.latest.len() {
            let first = runs.len();
            runs.extend_from_slice(vectorised!(simd => self.read(strip, &mut merged, simd)));
            self.latest[strip] = NO_RUNS;
            for index in first..runs.len() {
                previous.push(std::mem::replace(&mut self.latest[strip], index as u32));
            }
        }
        self.overflowed |= runs.len() > MAX_RUNS;
        self.compact_at = self.compact_at.max(2 * runs.len());
        runs.reserve(self.compact_at - runs.len());
        (self.runs, self.previous) = (runs, previous);
    }

    /// Returns the runs of a strip, sorted and disjoint. `merged` is scratch space for the result.
    #[inline(always)]
    pub fn read<'a>(
        &'a self,
        strip: usize,
        merged: &'a mut Vec<Runs>,
        simd: impl Simd,
    ) -> &'a [Runs] {
        let mut index = self.latest[strip] as usize;
        if self.previous.get(index) == Some(&NO_RUNS) {
            return &self.runs[index..=index];
        }
        merged.clear();
        while let Some(runs) = self.runs.get(index) {
            merged.push(*runs);
            index = self.previous[index] as usize;
        }
        // `MAX_RUNS` keeps this short.
        let never_cancelled = || false;
        merge_runs(merged, &never_cancelled, simd);
        merged
    }
}
