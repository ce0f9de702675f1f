//! Remembers the answers to recent look-ups in a font, for all threads at once.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SLOT_BITS: u32 = 14;
const ANSWER_BITS: u32 = 20;

/// Each slot holds a question above its answer, or 0. Two questions may take turns in one slot.
pub(super) struct Memo(Box<[AtomicU64]>);

impl Memo {
    pub fn new() -> Self {
        Self((0..1 << SLOT_BITS).map(|_| AtomicU64::new(0)).collect())
    }

    /// What `find` says of a character and the one after it, which must be below 2²⁰.
    #[inline]
    pub fn get(&self, character: char, next: Option<char>, find: impl FnOnce() -> u32) -> u32 {
        let question = (u64::from(character) + 1) << 21 | next.map_or(0, |it| u64::from(it) + 1);
        let hash = question.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &self.0[(hash >> (64 - SLOT_BITS)) as usize];
        let known = slot.load(Relaxed);
        if known >> ANSWER_BITS == question {
            return known as u32 & ((1 << ANSWER_BITS) - 1);
        }
        let answer = find();
        slot.store(question << ANSWER_BITS | u64::from(answer), Relaxed);
        answer
    }
}
