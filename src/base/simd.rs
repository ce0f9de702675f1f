//! Runtime dispatch to the widest SIMD instructions that the processor has. No result depends on
//! their width.

use fearless_simd::Level;

/// Evaluates `simd => work`, compiled once for each SIMD level. Only code that is inlined into it
/// is vectorised, so every function that takes `simd` should be `#[inline(always)]`.
macro_rules! vectorised {
    ($simd:ident => $work:expr) => {
        fearless_simd::dispatch!($crate::base::simd::level(), $simd => $work)
    };
}

pub(crate) use vectorised;

/// The magic number 1.5 × 2⁵². Adding it rounds an `f64` to an integer, and leaves that integer in
/// the low bits of the sum. Unlike a cast or `f64::ceil`, this is one vector instruction on every
/// processor.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = FORCED_LEVEL.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
thread_local!(static FORCED_LEVEL: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) });

/// Runs a test on this thread once for each SIMD level that the processor supports.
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
        FORCED_LEVEL.set(Some(level));
        test();
    }
    FORCED_LEVEL.set(None);
}
