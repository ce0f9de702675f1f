//! The span fill.
//!
//! Take a seed from the stack, and fill the whole run of open pixels around it. Then look along
//! the rows above and below that run, and push one seed for each run of open pixels there. With
//! 8-connection the look reaches one pixel further at each end.

use std::collections::TryReserveError;

use super::{Connectivity, Region};
use crate::raster::columns::K;
use crate::raster::field::AnswerForm;
use crate::raster::rule::Values;
use crate::raster::{Cell, Field, Pixel, Sink, answer, step};

pub(crate) fn fill(
    seed: Pixel,
    connect: Connectivity,
    region: &mut impl Region,
) -> Result<(), TryReserveError> {
    let overhang = i64::from(connect == Connectivity::Eight);
    // Open pixels are on the canvas, so 16 bits hold their coordinates.
    let mut stack = Vec::new();
    if region.is_open(seed.x, seed.y) {
        stack.push((seed.x as i16, seed.y as i16));
    }
    report_start(seed, connect, region);
    let mut k = 0;

    while let Some((x, y)) = stack.pop().filter(|_| !region.sink().is_cancelled()) {
        let (x, y) = (i64::from(x), i64::from(y));
        if !region.is_open(x, y) {
            continue;
        }
        let (left, right) = region.run_around(x, y);
        let pixel = Pixel::new(x, y);
        let depth = stack.len() as i64 + 1;
        step!(region.sink(), [k, x, y, Cell::Spans(&[(left, right)]), depth], pixel);
        region.fill(y, left, right);
        k += 1;

        for row in [y - 1, y + 1] {
            let mut from = left - overhang;
            while let Some(x) = region.next_open(row, from, right + overhang) {
                stack.try_reserve(1)?;
                stack.push((x as i16, row as i16));
                from = region.run_around(x, row).1 + 2;
            }
        }
    }
    Ok(())
}

fn report_start(seed: Pixel, connect: Connectivity, region: &mut impl Region) {
    const COLUMNS: &[Field] = &[
        K,
        answer("x").rule_by(seed_rule),
        answer("y").rule_by(seed_rule),
        answer("spans").written_as(AnswerForm::Spans).rule(
            "From ({x}, {y}), go left and right while the pixels are open. Write the first x and \
             the last, as in “2 to 5”.",
        ),
        answer("stack_depth").rule("Count the seeds on the stack just before ({x}, {y}) is taken."),
    ];
    super::report_start("span", seed, connect, COLUMNS, region);
    if !region.is_open(seed.x, seed.y) {
        step!(region.sink(), [0, (), (), Cell::Spans(&[]), 0], None, seed);
    }
}

fn seed_rule(row: &dyn Values) -> String {
    if row.number("k") == 0.0 {
        return "The fill starts at the seed, {seed}.".into();
    }
    "The fill has painted x = {previous spans} in row {previous y}. It pushes the leftmost open \
     pixel of each run that touches this span, first in row y − 1 and then in row y + 1. Take the \
     latest seed that is still open."
        .into()
}
