//! Counts the memory that a running script holds in values.
//!
//! Values never leave the thread that made them, so the count is kept for each thread.

use std::cell::Cell;
use std::rc::Rc;

use crate::base::limits;
use crate::base::memory::{SMALL_BYTES, quota_allows};
use crate::lang::diagnostic::DiagnosticKind;
use crate::lang::fault::Fault;

/// The free memory that the machine must have beyond a script's large values.
const HEADROOM_BYTES: usize = 160 << 20;
const NO_MORE_MEMORY: &str = "this machine has no more memory for the script's values";

thread_local! {
    static BYTES_IN_USE: Cell<usize> = const { Cell::new(0) };
    /// The bytes that have been reserved since the headroom was last checked.
    static UNCHECKED_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// Bytes counted against the memory limit, until this is dropped.
#[derive(Debug, Default)]
pub(in crate::lang) struct MemoryReservation(usize);

impl MemoryReservation {
    #[inline]
    pub fn of(bytes: usize) -> Result<Self, Fault> {
        let mut reservation = Self::default();
        reservation.add(bytes)?;
        Ok(reservation)
    }

    #[inline]
    fn add(&mut self, bytes: usize) -> Result<(), Fault> {
        let total = BYTES_IN_USE.get().saturating_add(bytes);
        if total > SMALL_BYTES {
            check_large(total, bytes)?;
        }
        BYTES_IN_USE.set(total);
        self.0 += bytes;
        Ok(())
    }

    /// Counts the growth of a buffer of `T`s from `capacity` to at least `needed`, and has
    /// `reserve` do it. The buffer doubles while the limit allows, so that growing takes amortised
    /// constant time.
    #[inline]
    pub fn grow<T>(
        &mut self,
        capacity: usize,
        needed: usize,
        reserve: impl FnOnce(usize) -> Result<(), std::collections::TryReserveError>,
    ) -> Result<(), Fault> {
        if needed <= capacity {
            return Ok(());
        }
        let doubled = capacity + capacity.min(available() / size_of::<T>() / 2);
        let target = needed.max(doubled);
        self.add((target - capacity).saturating_mul(size_of::<T>()))?;
        reserve(target).map_err(|_| out_of_memory(NO_MORE_MEMORY))
    }
}

impl Drop for MemoryReservation {
    #[inline]
    fn drop(&mut self) {
        BYTES_IN_USE.set(BYTES_IN_USE.get() - self.0);
    }
}

/// A boxed value of fixed size, whose memory is counted.
#[derive(Debug)]
pub(in crate::lang) struct Counted<T> {
    pub value: T,
    /// Only `new` may make one, since dropping it gives its memory back.
    _private: (),
}

impl<T> Counted<T> {
    pub fn new(value: T) -> Result<Rc<Self>, Fault> {
        // The size is known from the type, so it need not be stored with each value.
        std::mem::forget(MemoryReservation::of(overhead::<Self>())?);
        Ok(Rc::new(Self { value, _private: () }))
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        drop(MemoryReservation(overhead::<Self>()));
    }
}

/// Returns whether the script's values take far more memory than any exercise needs.
pub(in crate::lang) fn is_usage_high() -> bool {
    BYTES_IN_USE.get() > limits::VALUE_BYTES / 8
}

/// Checks that the values may grow by `added` bytes, to `total`.
#[inline(never)]
fn check_large(total: usize, added: usize) -> Result<(), Fault> {
    if total > limits::VALUE_BYTES {
        let limit = limits::VALUE_BYTES >> 30;
        let message = format!("the script's values have passed the memory limit of {limit} GiB");
        return Err(out_of_memory(message));
    }
    if quota_allows(total) && has_headroom(added) {
        Ok(())
    } else {
        Err(out_of_memory(NO_MORE_MEMORY))
    }
}

/// Returns whether the machine has memory to spare, which it finds out now and then by asking for
/// some. Without this, the allocation of one small value would fail, and that ends the process.
fn has_headroom(added: usize) -> bool {
    // WebAssembly never gives memory back.
    if cfg!(target_family = "wasm") || !is_usage_high() {
        return true;
    }
    UNCHECKED_BYTES.set(UNCHECKED_BYTES.get() + added);
    if UNCHECKED_BYTES.get() < HEADROOM_BYTES / 8 {
        return true;
    }
    UNCHECKED_BYTES.set(0);
    let mut probe = Vec::<u8>::new();
    let is_available = probe.try_reserve_exact(added + HEADROOM_BYTES).is_ok();
    // The optimiser would remove an allocation that nothing uses.
    std::hint::black_box(probe);
    is_available
}

#[cold]
fn out_of_memory(message: impl Into<String>) -> Fault {
    Fault::new(message, "this needed more", "look for a list or string that grows without end")
        .with_kind(DiagnosticKind::MemoryLimit)
}

pub(super) fn available() -> usize {
    limits::VALUE_BYTES - BYTES_IN_USE.get()
}

/// Returns the bytes that an empty `Rc<T>` takes: the `T`, its counts, and the allocator's header.
pub(in crate::lang) const fn overhead<T>() -> usize {
    size_of::<T>() + 32
}
