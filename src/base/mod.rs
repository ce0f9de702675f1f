//! Basic types that every other module uses: colour, geometry, pictures, limits, cancellation and
//! threads.

pub(crate) mod cancel;
pub(crate) mod color;
pub(crate) mod encoding;
pub(crate) mod geometry;
pub(crate) mod limits;
pub(crate) mod memory;
pub(crate) mod number;
pub(crate) mod parallel;
pub(crate) mod picture;
pub(crate) mod prefault;
pub(crate) mod simd;
pub(crate) mod sort;
pub(crate) mod span;
