//! Holds back the rows of a script's table while they may still change, in bounded memory.

use std::collections::VecDeque;

use crate::trace::Event;
use crate::trace::table::Row;
use crate::trace::value::Value;

/// The most cells, items of lists and runs of pixels that are held, at about 40 bytes each.
const MAX_HELD: usize = 1 << 16;

/// A horizontal run of pixels: its y, and its first and last x.
pub(super) type PixelRun = (i64, i64, i64);

pub(super) fn plot((y, first, last): PixelRun) -> Event {
    Event::Plot { y, xs: first..=last }
}

/// The rows that have not been sent. A call's row waits here because the call may paint after the
/// calls that it makes, whose rows come below its own.
#[derive(Default)]
pub(super) struct RowBuffer {
    held_rows: VecDeque<HeldRow>,
    sent_rows: u64,
    /// The size of the held rows, in the units of `MAX_HELD`.
    weight: usize,
}

struct HeldRow {
    cells: Vec<Value>,
    pixels: Vec<PixelRun>,
    weight: usize,
}

impl RowBuffer {
    /// Adds a row, and returns its number.
    pub fn push(&mut self, cells: Vec<Value>, send: &mut dyn FnMut(Event)) -> u64 {
        let weight = 2 + cells.iter().map(Value::weight).sum::<usize>();
        self.held_rows.push_back(HeldRow { cells, pixels: Vec::new(), weight });
        self.weight += weight;
        self.send_down_to(MAX_HELD.max(weight), send);
        self.sent_rows + self.held_rows.len() as u64 - 1
    }

    /// Returns the latest row's cells, unless it has been sent.
    pub fn latest(&mut self) -> Option<&mut [Value]> {
        self.held_rows.back_mut().map(|row| &mut row.cells[..])
    }

    /// Adds pixels to a row. Returns `false` if that is too late, because a row below it has been
    /// sent.
    pub fn plot(&mut self, row: u64, run: PixelRun, send: &mut dyn FnMut(Event)) -> bool {
        match row.checked_sub(self.sent_rows).map(|index| &mut self.held_rows[index as usize]) {
            Some(row) => {
                row.pixels.push(run);
                row.weight += 1;
                self.weight += 1;
                self.send_down_to(MAX_HELD, send);
            }
            None if row + 1 == self.sent_rows => send(plot(run)),
            None => return false,
        }
        true
    }

    pub fn flush(&mut self, send: &mut dyn FnMut(Event)) {
        self.send_down_to(0, send);
    }

    fn send_down_to(&mut self, max_weight: usize, send: &mut dyn FnMut(Event)) {
        while self.weight > max_weight
            && let Some(HeldRow { cells, pixels, weight }) = self.held_rows.pop_front()
        {
            self.weight -= weight;
            self.sent_rows += 1;
            send(Event::Row(Row::of_script(cells)));
            pixels.into_iter().map(plot).for_each(&mut *send);
        }
    }
}
