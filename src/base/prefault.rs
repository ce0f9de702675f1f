//! Asks the system for a large buffer's memory in bulk.
//!
//! Pages normally arrive one fault at a time, as each is first touched. For a canvas, that takes
//! longer than most drawing does: `docs/performance.md` has the measurement.

/// Hints to the kernel that all of `buffer` is about to be written.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no madvise")]
pub(crate) fn will_fill<T>(buffer: &mut [T]) {
    /// A multiple of every page size in use.
    const ALIGNMENT: usize = 64 << 10;
    const HUGE_PAGE: usize = 2 << 20;

    let (start, bytes) = (buffer.as_mut_ptr().cast::<u8>(), size_of_val(buffer));
    let skipped = start.align_offset(ALIGNMENT);
    let length = bytes.saturating_sub(skipped) / ALIGNMENT * ALIGNMENT;
    let advice =
        if length >= 2 * HUGE_PAGE { libc::MADV_HUGEPAGE } else { libc::MADV_POPULATE_WRITE };
    if length > 0 {
        // SAFETY: the range lies within `buffer`, which is borrowed exclusively, and neither advice
        // changes its contents or permissions. A kernel that lacks one returns an error, harmlessly.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, advice) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn will_fill<T>(_: &mut [T]) {}
