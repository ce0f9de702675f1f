//! Counts the memory that a running script holds in values.
//!
//! Values never leave the thread that made them, so the count is kept for each thread.

use std::cell::Cell;
use std::rc::Rc;

use crate::base::limits;
use crate::lang::diagnostic::DiagnosticKind;
use crate::lang::fault::Fault;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// A share of the limit, given back when it is dropped.
#[derive(Debug, Default)]
pub(in crate::lang) struct MemoryReservation(usize);

impl MemoryReservation {
    pub fn of(bytes: usize) -> Result<Self, Fault> {
        let mut reservation = Self::default();
        reservation.add(bytes)?;
        Ok(reservation)
    }

    fn add(&mut self, bytes: usize) -> Result<(), Fault> {
        if bytes > spare() {
            return Err(out_of_memory(format!(
                "the script's values have passed the memory limit of {} GiB",
                limits::VALUE_BYTES >> 30
            )));
        }
        HELD.set(HELD.get() + bytes);
        self.0 += bytes;
        Ok(())
    }

    /// Pays for a buffer of `T`s to grow from `capacity` to at least `needed`, and has `reserve` do
    /// it. The buffer doubles while the limit allows, so that growing takes amortised constant time.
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
        let ample = capacity + capacity.min(spare() / size_of::<T>() / 2);
        let target = needed.max(ample);
        self.add((target - capacity).saturating_mul(size_of::<T>()))?;
        reserve(target)
            .map_err(|_| out_of_memory("this machine has no more memory for the script's values"))
    }
}

impl Drop for MemoryReservation {
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.0);
    }
}

/// A value of fixed size that is too large for a register.
#[derive(Debug)]
pub(in crate::lang) struct Counted<T> {
    pub value: T,
    _reservation: MemoryReservation,
}

impl<T> Counted<T> {
    pub fn new(value: T) -> Result<Rc<Self>, Fault> {
        Ok(Rc::new(Self { value, _reservation: MemoryReservation::of(overhead::<Self>())? }))
    }
}

/// Whether the script holds far more than any exercise needs.
pub(in crate::lang) fn is_much_held() -> bool {
    HELD.get() > limits::VALUE_BYTES / 8
}

#[cold]
fn out_of_memory(message: impl Into<String>) -> Fault {
    Fault::new(message, "this needed more", "look for a list or string that grows without end")
        .with_kind(DiagnosticKind::MemoryLimit)
}

fn spare() -> usize {
    limits::VALUE_BYTES - HELD.get()
}

/// What a shared value costs before it holds anything: itself, its counts, and the allocator's share.
pub(in crate::lang) const fn overhead<T>() -> usize {
    size_of::<T>() + 32
}
