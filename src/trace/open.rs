//! A table of a script's loop or function that is being made.

use std::rc::Rc;

use super::plan::{PIXELS, Plan, free_name};
use super::rows::{self, Rows, Run};
use super::table::{Given, Table, Value};
use super::{Event, Recorder};
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::VariableId;
use crate::lang::vm::monitor::StackFrame;

/// The most pixels that are listed from before a loop, and from after it.
const MAX_BESIDE: usize = 10_000;

pub(super) struct OpenTable {
    pub plan: Rc<Plan>,
    pub is_loop: bool,
    /// Of the call that holds the loop.
    pub depth: usize,
    pub is_running: bool,
    head: Head,
    rows: Rows,
    /// The row of the turn, or that of each call in progress with the call's depth.
    current: Vec<(u64, usize)>,
}

/// It waits for the first row to be sent, by when the script has chosen its canvas.
struct Head {
    table: Table,
    before: Vec<Run>,
    is_sent: bool,
}

impl Head {
    fn send(&mut self, event: Event, recorder: &mut Recorder<'_>) {
        if !std::mem::replace(&mut self.is_sent, true) {
            let mut table =
                Table { y_grows_upwards: recorder.y_grows_upwards, ..self.table.clone() };
            if !self.before.is_empty() {
                let name = free_name(PIXELS, table.setup.iter().map(|given| &*given.name));
                table.setup.push(Given::own(name, pixels_of(&self.before)));
            }
            recorder.send(Event::Table(table));
            self.before.drain(..).for_each(|run| recorder.send(rows::plot(run)));
        }
        recorder.send(event);
    }
}

fn pixels_of(runs: &[Run]) -> Value {
    let pixels = |&(y, first, last): &Run| (first..=last).map(move |x| Pixel::new(x, y).into());
    Value::Points(runs.iter().flat_map(pixels).take(MAX_BESIDE).collect())
}

impl OpenTable {
    pub fn of_calls(plan: Rc<Plan>, table: Table) -> Self {
        let head = Head { table, before: Vec::new(), is_sent: false };
        let (rows, current) = (Rows::default(), Vec::new());
        Self { plan, is_loop: false, depth: 0, is_running: false, head, rows, current }
    }

    pub fn of_loop(plan: Rc<Plan>, table: Table, before: Vec<Run>, depth: usize) -> Self {
        let mut open =
            Self { is_loop: true, depth, is_running: true, ..Self::of_calls(plan, table) };
        open.head.before = before;
        open
    }

    /// Whether more calls, which would get this head, can go in the same table.
    pub fn goes_on_with(&self, head: &Table) -> bool {
        !self.is_loop && self.head.table == *head
    }

    /// How many of the table's calls are in progress.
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
        self.current.pop_if(|(_, own)| *own == depth);
        self.is_running = !self.current.is_empty();
    }

    /// See `Plan::update`.
    pub fn update(&mut self, first: VariableId, frame: &StackFrame<'_>, most: usize) {
        if let Some(row) = self.rows.latest() {
            self.plan.update(row, first, frame, most);
        }
    }

    pub fn plot(&mut self, run: Run, recorder: &mut Recorder<'_>) {
        let depth = self.current.len();
        let Some((row, _)) = self.current.last_mut() else {
            // The loop's test is painting, before the first turn.
            return self.head.before.extend((self.head.before.len() < MAX_BESIDE).then_some(run));
        };
        let send = &mut |event| self.head.send(event, recorder);
        if !self.rows.plot(*row, run, send) {
            // The call's own row is long gone, so it goes on in one that has only its depth.
            let mut cells = vec![Value::Empty; self.plan.width()];
            cells[0] = Value::Whole(depth as i128);
            *row = self.rows.push(cells, send);
            self.rows.plot(*row, run, send);
        }
    }

    /// `after` has the pixels that were painted just after a loop.
    pub fn close(mut self, after: &[Run], recorder: &mut Recorder<'_>) {
        let send = &mut |event| self.head.send(event, recorder);
        self.rows.flush(send);
        if !after.is_empty() {
            send(Event::After(pixels_of(after)));
            after.iter().copied().map(rows::plot).for_each(&mut *send);
        }
        send(Event::End);
    }
}
