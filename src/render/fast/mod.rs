//! Fast paths that give exactly the pixels of the reference algorithms in `raster`, mostly by
//! skipping the steps that are off the canvas. A trace runs the reference algorithm instead, except
//! for the rows of a disc and for a recursive fill too deep for the stack.
//!
//! | Fast path | Replaces | Compared with it in `render/tests/` |
//! |---|---|---|
//! | `line` | all five lines | `lines.rs` |
//! | `circle`, `ellipse` | the midpoint and Bresenham circles, and the midpoint ellipse | `ovals.rs` |
//! | `perimeter` | every circle and ellipse, when it is large | `ovals.rs` |
//! | `sector` | the scan-line fill of an arc's pixels | `ovals.rs` |
//! | `triangle` | the scan-line fill | `polygons.rs` |
//! | `fill` | the recursive fill | `fills.rs` |
//!
//! Those tests also cover the fast paths elsewhere: the hidden parts of curves (`curves.rs`)
//! and of fractals (`canvas.rs`), the bit rows of `seed_fill` (`fills.rs`), and `batch` with its
//! blitter (`canvas.rs`). Bands, threads and blending are tested in their own files.

pub(super) mod circle;
pub(super) mod ellipse;
pub(super) mod fill;
pub(super) mod line;
pub(super) mod perimeter;
pub(super) mod sector;
pub(super) mod triangle;

/// Binary search: returns the first number in `low + 1..=high` that passes a test. The test must
/// fail at `low`, pass at `high` and change only once between them.
pub(super) fn bisect(mut low: i64, mut high: i64, passes: impl Fn(i64) -> bool) -> i64 {
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle }
    }
    high
}
