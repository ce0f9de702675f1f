//! The recursive fill with an explicit stack. Each entry is only the index of the neighbour that
//! the call moved to, since moving back undoes it.

use std::collections::{HashSet, TryReserveError};

use crate::raster::fill::recursive::{self, Calls, report_call};
use crate::raster::fill::{Connectivity, Region};
use crate::raster::{Pixel, Sink};

/// The deepest recursion that is safe on any thread's stack.
const MAX_RECURSION_DEPTH: usize = 1000;

/// Runs the recursive fill. A trace of a small region uses real recursion, and everything else an
/// explicit stack.
pub(crate) fn recursive(
    seed: Pixel,
    connect: Connectivity,
    region: &mut impl Region,
) -> Result<(), TryReserveError> {
    recursive::report_start(seed, connect, region);
    if region.sink().observer().is_some() && is_small(seed, connect, region) {
        recursive::fill(seed.x, seed.y, connect, region, &mut Calls::default());
        return Ok(());
    }
    with_explicit_stack(seed, connect, region)
}

fn is_small(seed: Pixel, connect: Connectivity, region: &mut impl Region) -> bool {
    let (mut seen, mut waiting) = (HashSet::new(), vec![(seed.x, seed.y)]);
    while let Some((x, y)) = waiting.pop().filter(|_| seen.len() <= MAX_RECURSION_DEPTH) {
        if region.is_open(x, y) && seen.insert((x, y)) {
            waiting.extend(connect.neighbours().iter().map(|(dx, dy)| (x + dx, y + dy)));
        }
    }
    seen.len() <= MAX_RECURSION_DEPTH
}

pub(crate) fn with_explicit_stack(
    seed: Pixel,
    connect: Connectivity,
    region: &mut impl Region,
) -> Result<(), TryReserveError> {
    let Pixel { mut x, mut y } = seed;
    let neighbours = connect.neighbours();
    if !region.is_open(x, y) {
        return Ok(());
    }
    report_call(0, None, seed, 1, region);
    region.fill(y, x, x);
    let mut calls: Vec<u8> = Vec::new();
    let (mut k, mut next) = (0, 0);

    while !region.sink().is_cancelled() {
        let Some((dx, dy)) = neighbours.get(next) else {
            let Some(came_by) = calls.pop().map(usize::from) else { break };
            let (dx, dy) = neighbours[came_by];
            (x, y, next) = (x - dx, y - dy, came_by + 1);
            continue;
        };
        if region.is_open(x + dx, y + dy) {
            calls.try_reserve(1)?;
            calls.push(next as u8);
            (x, y, k) = (x + dx, y + dy, k + 1);
            report_call(k, Some(next), Pixel::new(x, y), calls.len() + 1, region);
            region.fill(y, x, x);
            next = 0;
        } else {
            next += 1;
        }
    }
    Ok(())
}
