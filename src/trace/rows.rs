//! Holds back the rows of a script's table while they may still change, in bounded memory.

use std::collections::VecDeque;

use super::Event;
use super::table::{Row, Value};

/// The cells, items of lists and runs of pixels that are held, at about 40 bytes each.
const MAX_HELD: usize = 1 << 16;

/// A y, and the first and last x.
pub(super) type Run = (i64, i64, i64);

pub(super) fn plot((y, first, last): Run) -> Event {
    Event::Plot { y, xs: first..=last }
}

/// A call may paint after the calls that it makes, whose rows come below its own.
#[derive(Default)]
pub(super) struct Rows {
    held: VecDeque<Held>,
    sent: u64,
    weight: usize,
}

struct Held {
    cells: Vec<Value>,
    pixels: Vec<Run>,
    weight: usize,
}

impl Rows {
    /// Gives the row's number.
    pub fn push(&mut self, cells: Vec<Value>, send: &mut dyn FnMut(Event)) -> u64 {
        let weight = 2 + cells.iter().map(Value::weight).sum::<usize>();
        self.held.push_back(Held { cells, pixels: Vec::new(), weight });
        self.weight += weight;
        self.send_down_to(MAX_HELD.max(weight), send);
        self.sent + self.held.len() as u64 - 1
    }

    /// The latest row's cells, unless it has been sent.
    pub fn latest(&mut self) -> Option<&mut [Value]> {
        self.held.back_mut().map(|row| &mut row.cells[..])
    }

    /// Adds pixels to a row. It is too late for that if a row below it has been started since it
    /// was sent, and then the answer is `false`.
    pub fn plot(&mut self, row: u64, run: Run, send: &mut dyn FnMut(Event)) -> bool {
        match row.checked_sub(self.sent).map(|index| &mut self.held[index as usize]) {
            Some(held) => {
                held.pixels.push(run);
                (held.weight, self.weight) = (held.weight + 1, self.weight + 1);
                self.send_down_to(MAX_HELD, send);
            }
            None if row + 1 == self.sent => send(plot(run)),
            None => return false,
        }
        true
    }

    pub fn flush(&mut self, send: &mut dyn FnMut(Event)) {
        self.send_down_to(0, send);
    }

    fn send_down_to(&mut self, most: usize, send: &mut dyn FnMut(Event)) {
        while self.weight > most
            && let Some(Held { cells, pixels, weight }) = self.held.pop_front()
        {
            (self.weight, self.sent) = (self.weight - weight, self.sent + 1);
            send(Event::Row(Row::own(cells)));
            pixels.into_iter().map(plot).for_each(&mut *send);
        }
    }
}
