//! The recursive fill.
//!
//! The textbook's fill(x, y) paints the pixel if it is open, and then calls itself on each
//! neighbour. Those calls can go as deep as the region is large, so they are kept on a stack of
//! our own. It needs only the neighbour that each call stepped to, since stepping back undoes it.

use std::collections::TryReserveError;

use super::{Region, report_setup};
use crate::base::geometry::Pixel;
use crate::raster::{Sink, step};
use crate::render::shape::Connectivity;

const NEIGHBOURS: [(i64, i64, &str); 8] = [
    (1, 0, "x+1"),
    (0, 1, "y+1"),
    (-1, 0, "x−1"),
    (0, -1, "y−1"),
    (1, 1, "x+1, y+1"),
    (-1, 1, "x−1, y+1"),
    (-1, -1, "x−1, y−1"),
    (1, -1, "x+1, y−1"),
];

pub(crate) fn fill(
    seed: Pixel,
    connect: Connectivity,
    region: &mut impl Region,
) -> Result<(), TryReserveError> {
    let count: u8 = if connect == Connectivity::Eight { 8 } else { 4 };
    report_setup("recursive", seed, count, ["k", "move", "x", "y", "stack_depth"], region);
    let Pixel { mut x, mut y } = seed;
    if !region.is_open(x, y) {
        step!(region.sink(), [0, (), (), (), 0], None, seed);
        return Ok(());
    }
    step!(region.sink(), [0, (), x, y, 1], seed, None);
    region.fill(y, x, x);
    let mut calls: Vec<u8> = Vec::new();
    let (mut k, mut next) = (0, 0);

    while !region.sink().halted() {
        if next == count {
            let Some(came_by) = calls.pop() else { break };
            let (dx, dy, _) = NEIGHBOURS[usize::from(came_by)];
            (x, y, next) = (x - dx, y - dy, came_by + 1);
            continue;
        }
        let (dx, dy, name) = NEIGHBOURS[usize::from(next)];
        if region.is_open(x + dx, y + dy) {
            calls.try_reserve(1)?;
            calls.push(next);
            (x, y, k, next) = (x + dx, y + dy, k + 1, 0);
            step!(region.sink(), [k, name, x, y, calls.len() as i64 + 1], Pixel::new(x, y), None);
            region.fill(y, x, x);
        } else {
            next += 1;
        }
    }
    Ok(())
}
