//! The recursive fill: paint the pixel if it is open, and then do the same for each neighbour.
//!
//! The calls can go as deep as the region is large, which soon overflows the machine's stack. So a
//! large region is left to `render/fast/fill.rs`, which makes the same calls on a stack of its own.

use super::{Connectivity, NEIGHBOURS, Region};
use crate::raster::columns::K;
use crate::raster::rule::Values;
use crate::raster::{Cell, Field, Pixel, Sink, answer, step};

pub(crate) fn fill(
    x: i64,
    y: i64,
    connect: Connectivity,
    region: &mut impl Region,
    calls: &mut Calls,
) {
    if !region.is_open(x, y) || region.sink().is_cancelled() {
        return;
    }
    calls.report_entry(Pixel::new(x, y), region);
    region.fill(y, x, x);
    for (dx, dy) in connect.neighbours() {
        fill(x + dx, y + dy, connect, region, calls);
    }
    calls.report_return();
}

/// The calls that painted a pixel, for the trace alone.
#[derive(Default)]
pub(crate) struct Calls {
    count: i64,
    stack: Vec<Pixel>,
}

impl Calls {
    fn report_entry(&mut self, pixel: Pixel, region: &mut impl Region) {
        let moved = self.stack.last().map(|&caller| pixel.minus(caller));
        let neighbour = NEIGHBOURS.iter().position(|&(x, y)| moved == Some(Pixel::new(x, y)));
        self.stack.push(pixel);
        report_call(self.count, neighbour, pixel, self.stack.len(), region);
        self.count += 1;
    }

    fn report_return(&mut self) {
        self.stack.pop();
    }
}

pub(crate) fn report_start(seed: Pixel, connect: Connectivity, region: &mut impl Region) {
    const COLUMNS: &[Field] = &[
        K,
        answer("move").one_of(&MOVES).rule_by(move_rule),
        answer("x").rule_by(move_rule),
        answer("y").rule_by(move_rule),
        answer("stack_depth").rule_by(depth_rule),
    ];
    super::report_start("recursive", seed, connect, COLUMNS, region);
    if !region.is_open(seed.x, seed.y) {
        step!(region.sink(), [0, (), (), (), 0], None, seed);
    }
}

/// Reports the row of a call that paints. `neighbour` says which of its caller's neighbours the
/// pixel is.
#[inline]
pub(crate) fn report_call(
    k: i64,
    neighbour: Option<usize>,
    pixel: Pixel,
    depth: usize,
    region: &mut impl Region,
) {
    let name = || neighbour.map_or(Cell::Empty, |index| MOVES[index].into());
    step!(region.sink(), [k, name(), pixel.x, pixel.y, depth as i64], pixel);
}

/// The name of the move to each of the `NEIGHBOURS`.
const MOVES: [&str; 8] =
    ["x+1", "y+1", "x−1", "y−1", "x+1, y+1", "x−1, y+1", "x−1, y−1", "x+1, y−1"];

/// Returns the pixel whose call made a row's call, unless that is the seed's.
fn caller(row: &dyn Values) -> Option<Pixel> {
    let (dx, dy) = NEIGHBOURS[MOVES.iter().position(|&name| name == row.text("move"))?];
    Some(Pixel::new(row.number("x") as i64 - dx, row.number("y") as i64 - dy))
}

fn move_rule(row: &dyn Values) -> String {
    let Some(caller) = caller(row) else { return "The fill starts at the seed, {seed}.".into() };
    let order = MOVES[..if row.text("connect") == "8" { 8 } else { 4 }].join("; ");
    format!(
        "The latest pixel that still has an open neighbour is {caller}. Move to the first open one, \
         in the order {order}."
    )
}

fn depth_rule(row: &dyn Values) -> String {
    let Some(caller) = caller(row) else {
        return "The call for the seed has depth 1, or 0 if the seed is not open.".into();
    };
    let depth = row.number("stack_depth") - 1.0;
    format!("This call is 1 deeper than the call for {caller} that made it, at depth {depth}.")
}
