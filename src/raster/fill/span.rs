//! The span fill.
//!
//! Take a seed from the stack, and fill the whole run of open pixels around it. Then look along
//! the rows above and below that run, and push one seed for each run of open pixels there. With
//! 8-connection the look reaches one pixel further at each end.

use std::collections::TryReserveError;

use super::{Region, report_setup};
use crate::base::geometry::Pixel;
use crate::raster::{Cell, Sink, step};
use crate::render::shape::Connectivity;

pub(crate) fn fill(
    seed: Pixel,
    connect: Connectivity,
    region: &mut impl Region,
) -> Result<(), TryReserveError> {
    let reach = i64::from(connect == Connectivity::Eight);
    report_setup("span", seed, 4 << reach, ["k", "x", "y", "spans", "stack_depth"], region);
    if !region.is_open(seed.x, seed.y) {
        step!(region.sink(), [0, (), (), Cell::Spans(&[]), 0], None, seed);
        return Ok(());
    }
    // Open pixels are on the canvas, so their coordinates are short.
    let mut stack = vec![(seed.x as i16, seed.y as i16)];
    let mut k = 0;

    while let Some((x, y)) = stack.pop() {
        let (x, y) = (i64::from(x), i64::from(y));
        if region.sink().halted() {
            break;
        }
        if !region.is_open(x, y) {
            continue;
        }
        let (left, right) = region.run_around(x, y);
        let depth = stack.len() as i64 + 1;
        step!(
            region.sink(),
            [k, x, y, Cell::Spans(&[(left, right)]), depth],
            Pixel::new(x, y),
            None
        );
        region.fill(y, left, right);
        k += 1;

        for row in [y - 1, y + 1] {
            let mut from = left - reach;
            while let Some(x) = region.next_open(row, from, right + reach) {
                stack.try_reserve(1)?;
                stack.push((x as i16, row as i16));
                from = region.run_around(x, row).1 + 2;
            }
        }
    }
    Ok(())
}
