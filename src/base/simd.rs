//! Vector instructions, as wide as the processor has. No result depends on their width.

use fearless_simd::Level;

/// Runs `simd => work` as compiled for this processor. Only what is inlined into it gains, so all
/// that takes `simd` should be `#[inline(always)]`.
macro_rules! vectorised {
    ($simd:ident => $work:expr) => {
        fearless_simd::dispatch!($crate::base::simd::level(), $simd => $work)
    };
}

pub(crate) use vectorised;

/// Adding this rounds a number to a whole one, and leaves that in the last bits of the sum. Unlike a
/// cast or `f64::ceil`, it is one vector instruction on every processor.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = TRIED.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
thread_local!(static TRIED: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) });

/// Runs a test as each lesser processor would, on this thread.
#[cfg(test)]
pub(crate) fn at_every_level(mut test: impl FnMut()) {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let lesser = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let lesser = [None];
    for level in lesser.into_iter().flatten().chain([best]) {
        TRIED.set(Some(level));
        test();
    }
    TRIED.set(None);
}
