//! A lock-free cache of look-ups in a font, shared by all threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SLOT_BITS: u32 = 14;
const VALUE_BITS: u32 = 20;

/// A direct-mapped cache. Each slot packs a key above its value, or is 0, and a collision evicts.
pub(super) struct LookupCache(Box<[AtomicU64]>);

impl LookupCache {
    pub fn new() -> Self {
        Self((0..1 << SLOT_BITS).map(|_| AtomicU64::new(0)).collect())
    }

    /// Returns the cached value for a character and the one after it, or caches that of `find`,
    /// which must be below 2²⁰.
    #[inline]
    pub fn get(&self, character: char, next: Option<char>, find: impl FnOnce() -> u32) -> u32 {
        let key = (u64::from(character) + 1) << 21 | next.map_or(0, |it| u64::from(it) + 1);
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &self.0[(hash >> (64 - SLOT_BITS)) as usize];
        let entry = slot.load(Relaxed);
        if entry >> VALUE_BITS == key {
            return entry as u32 & ((1 << VALUE_BITS) - 1);
        }
        let value = find();
        slot.store(key << VALUE_BITS | u64::from(value), Relaxed);
        value
    }
}
