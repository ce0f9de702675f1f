//! The table of a script's loop or function while it is still getting rows.

use std::rc::Rc;

use super::plan::Plan;
use super::row_buffer::{self, PixelRun, RowBuffer};
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::VariableId;
use crate::lang::vm::monitor::{StackFrame, State};
use crate::trace::Event;
use crate::trace::pixel_list::add_pixels_before;
use crate::trace::table::Table;
use crate::trace::tracer::Recorder;
use crate::trace::value::Value;

/// The most pixels that are listed from before a loop, and from after it.
const MAX_PIXELS_OUTSIDE_LOOP: usize = 10_000;

pub(super) struct OpenTable {
    pub plan: Rc<Plan>,
    pub is_loop: bool,
    /// The call depth at which the loop runs.
    pub depth: usize,
    pub is_running: bool,
    head: PendingHead,
    rows: RowBuffer,
    /// The row of the iteration, or that of each call in progress with the call's depth.
    current: Vec<(u64, usize)>,
}

/// A table's head, which is sent with the first row because by then the script has chosen its
/// canvas.
struct PendingHead {
    table: Table,
    before: Vec<PixelRun>,
    is_sent: bool,
}

impl PendingHead {
    fn send(&mut self, event: Event, recorder: &mut Recorder<'_>) {
        if !std::mem::replace(&mut self.is_sent, true) {
            let mut table =
                Table { y_grows_upwards: recorder.y_grows_upwards, ..self.table.clone() };
            if !self.before.is_empty() {
                add_pixels_before(&mut table, pixels_of(&self.before));
            }
            recorder.send(Event::Table(table));
            self.before.drain(..).for_each(|run| recorder.send(row_buffer::plot(run)));
        }
        recorder.send(event);
    }
}

fn pixels_of(runs: &[PixelRun]) -> Value {
    let pixels =
        |&(y, first, last): &PixelRun| (first..=last).map(move |x| Pixel::new(x, y).into());
    Value::Points(runs.iter().flat_map(pixels).take(MAX_PIXELS_OUTSIDE_LOOP).collect())
}

impl OpenTable {
    pub fn of_calls(plan: Rc<Plan>, table: Table) -> Self {
        let head = PendingHead { table, before: Vec::new(), is_sent: false };
        Self {
            plan,
            is_loop: false,
            depth: 0,
            is_running: false,
            head,
            rows: RowBuffer::default(),
            current: Vec::new(),
        }
    }

    pub fn of_loop(plan: Rc<Plan>, table: Table, before: Vec<PixelRun>, depth: usize) -> Self {
        let mut open =
            Self { is_loop: true, depth, is_running: true, ..Self::of_calls(plan, table) };
        open.head.before = before;
        open
    }

    /// Returns whether more calls, which would get this head, can go in the same table.
    pub fn continues_with(&self, head: &Table) -> bool {
        !self.is_loop && self.head.table == *head
    }

    /// Returns how many of the table's calls are in progress.
    pub fn calls(&self) -> usize {
        self.current.len()
    }

    pub fn begin_row(&mut self, cells: Vec<Value>, depth: usize, recorder: &mut Recorder<'_>) {
        let send = &mut |event| self.head.send(event, recorder);
        if self.is_loop || self.current.is_empty() {
            self.current.clear();
            self.rows.flush(send);
        }
        self.current.push((self.rows.push(cells, send), depth));
    }

    pub fn leave_call(&mut self, depth: usize) {
        self.current.pop_if(|(_, call_depth)| *call_depth == depth);
        self.is_running = !self.current.is_empty();
    }

    /// Updates the latest row's local variables, from `first` on.
    pub fn update(&mut self, first: VariableId, frame: &StackFrame<'_>) {
        if let Some(row) = self.rows.latest() {
            self.plan.update(row, first, frame);
        }
    }

    pub fn record_store(&mut self, variable: VariableId, state: &State<'_>) {
        if let Some(row) = self.rows.latest() {
            self.plan.record_store(row, variable, self.depth, state);
        }
    }

    pub fn plot(&mut self, run: PixelRun, recorder: &mut Recorder<'_>) {
        let depth = self.current.len();
        let Some((row, _)) = self.current.last_mut() else {
            // The loop's test is painting, before the first iteration.
            if self.head.before.len() < MAX_PIXELS_OUTSIDE_LOOP {
                self.head.before.push(run);
            }
            return;
        };
        let send = &mut |event| self.head.send(event, recorder);
        if !self.rows.plot(*row, run, send) {
            // The call's own row has been sent, so it continues in one that has only its depth.
            let mut cells = vec![Value::Empty; self.plan.width()];
            cells[0] = Value::Whole(depth as i128);
            *row = self.rows.push(cells, send);
            self.rows.plot(*row, run, send);
        }
    }

    /// Ends the table. `after` has the pixels that were painted just after a loop.
    pub fn close(mut self, after: &[PixelRun], recorder: &mut Recorder<'_>) {
        let send = &mut |event| self.head.send(event, recorder);
        self.rows.flush(send);
        if !after.is_empty() {
            send(Event::After(pixels_of(after)));
            after.iter().copied().map(row_buffer::plot).for_each(&mut *send);
        }
        send(Event::End);
    }
}
