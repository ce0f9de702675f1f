//! Quicker ways to exactly the pixels of the algorithms in `raster`, mostly by leaving out the
//! steps that are off the canvas. A trace runs the plain algorithm instead, except for the rows of
//! a disc and for a recursive fill too deep for the stack.
//!
//! | Fast path | Stands in for | Held equal in `render/tests/` |
//! |---|---|---|
//! | `line` | all five lines | `lines.rs` |
//! | `circle`, `ellipse` | the midpoint and Bresenham circles, and the midpoint ellipse | `ovals.rs` |
//! | `perimeter` | every circle and ellipse, when it is large | `ovals.rs` |
//! | `sector` | the scan-line fill of an arc's pixels | `ovals.rs` |
//! | `triangle` | the scan-line fill | `polygons.rs` |
//! | `fill` | the recursive fill | `fills.rs` |
//!
//! Those tests also cover the short cuts taken elsewhere: the hidden parts of curves (`curves.rs`)
//! and of fractals (`canvas.rs`), the bit rows of `seed_fill` (`fills.rs`), and `batch` with its
//! brushes (`canvas.rs`). Bands, threads and blending are tested in their own files.

pub(super) mod circle;
pub(super) mod ellipse;
pub(super) mod fill;
pub(super) mod line;
pub(super) mod perimeter;
pub(super) mod sector;
pub(super) mod triangle;

/// The first number after `low`, up to `high`, that passes a test which fails at `low`, passes at
/// `high` and changes only once between them.
pub(super) fn first_passing(mut low: i64, mut high: i64, passes: impl Fn(i64) -> bool) -> i64 {
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle }
    }
    high
}
