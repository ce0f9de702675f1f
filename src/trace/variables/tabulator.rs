//! Makes the tables of a script's own loops and functions, as a student would in a dry run.

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use super::open_table::OpenTable;
use super::plan::Plan;
use super::row_buffer::PixelRun;
use super::selection::Selection;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::script::Script;
use crate::lang::vm::monitor::{Monitor, Reply, State};
use crate::raster::Observer;
use crate::render::shape::{Formatter, Geometry, Shape, Stopped, Surface};
use crate::trace::Event;
use crate::trace::table::Table;
use crate::trace::tracer::Tracer;
use crate::trace::value::Value;

/// The most events of points that wait to see whether a loop follows them.
const MAX_PENDING_EVENTS: usize = 4096;

/// Monitors a running script and receives its shapes, to send the tables of its loops and
/// functions.
pub(in crate::trace) struct Tabulator<'a> {
    /// The tracer that has the canvas, and traces the built-in algorithms that run outside these
    /// tables.
    tracer: Tracer<'a>,
    script: &'a Script,
    selection: &'a Selection,
    plans: HashMap<RoutineId, Rc<Plan>>,
    /// The latest table, which stays open after its loop or call for what may yet belong to it.
    open: Option<OpenTable>,
    /// The calls in progress that belong to no table.
    calls: Vec<OuterCall>,
    /// The points that were painted outside any table, and may yet join the next or the latest.
    pending: Vec<PendingPoint>,
    pending_events: usize,
    /// How many of the pending points came before the end of the latest top-level loop.
    earlier_points: usize,
}

/// A call in progress that is not a row of any table.
struct OuterCall {
    /// How many of the pending points came before the call, or before the end of its latest loop.
    earlier_points: usize,
    /// Whether code in the call may have tables.
    allows_tables: bool,
    /// Whether the call only paints the first pixels for a later loop, which calls the same
    /// function.
    is_prologue: bool,
    /// The table that the call's points get if no loop takes them.
    table: Option<Rc<CallTable>>,
}

/// The head and the single row that a call would have as a table.
struct CallTable {
    plan: Rc<Plan>,
    head: Table,
    cells: Vec<Value>,
}

/// A point that was painted outside any table.
struct PendingPoint {
    /// The trace of the `point` statement.
    events: Vec<Event>,
    call: Option<Rc<CallTable>>,
    /// Whether `events` is wanted, if no table takes the point.
    is_selected: bool,
}

impl PendingPoint {
    fn runs(&self) -> impl Iterator<Item = PixelRun> {
        self.events.iter().filter_map(|event| match event {
            Event::Plot { y, xs } => Some((*y, *xs.start(), *xs.end())),
            _ => None,
        })
    }
}

impl<'a> Tabulator<'a> {
    /// Makes a tabulator for an instrumented script.
    pub fn new(tracer: Tracer<'a>, script: &'a Script, selection: &'a Selection) -> Self {
        Self {
            tracer,
            script,
            selection,
            plans: HashMap::new(),
            open: None,
            calls: Vec::new(),
            pending: Vec::new(),
            pending_events: 0,
            earlier_points: 0,
        }
    }

    fn plan(&mut self, routine: RoutineId) -> Rc<Plan> {
        let make = || {
            Rc::new(Plan::new(
                self.script.debug_info(),
                routine,
                &self.selection.show,
                self.tracer.purpose,
            ))
        };
        Rc::clone(self.plans.entry(routine).or_insert_with(make))
    }

    fn head(&self, plan: &Plan, state: &State<'_>) -> Table {
        let values = plan.starting_values(&state.top());
        plan.head(self.script.debug_info(), self.script.source(), values)
    }

    fn is_running(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.is_running)
    }

    /// Returns whether tables may start in the innermost call.
    fn allows_tables(&self) -> bool {
        let outermost = self.selection.called_from.is_none();
        self.calls.last().map_or(outermost, |call| call.allows_tables && !call.is_prologue)
    }

    fn on_hook_in_table(&mut self, kind: HookKind, state: &State<'_>) {
        let Some(open) = &mut self.open else { return };
        let debug_info = self.script.debug_info();
        let depth = state.depth();
        let is_in_loop_frame = open.is_loop && depth == open.depth;
        match kind {
            HookKind::Iteration(id) if is_in_loop_frame && id == open.plan.routine => {
                let cells = open.plan.row(debug_info, id, 0, &state.top());
                open.begin_row(cells, depth, &mut self.tracer.recorder);
            }
            HookKind::Call(id) if !open.is_loop && open.plan.has_member(id) => {
                let cells = open.plan.row(debug_info, id, open.calls() + 1, &state.top());
                open.begin_row(cells, depth, &mut self.tracer.recorder);
            }
            HookKind::LoopEnd(id) if is_in_loop_frame && id == open.plan.routine => {
                open.is_running = false
            }
            HookKind::ScopeEnd(first) if is_in_loop_frame => open.update(first, &state.top()),
            HookKind::Store(variable) => open.record_store(variable, state),
            HookKind::Return if is_in_loop_frame => {
                open.update(0, &state.top());
                open.is_running = false;
                self.leave_call();
            }
            HookKind::Return if !open.is_loop => open.leave_call(depth),
            HookKind::LoopStart(id) | HookKind::Call(id) => {
                let is_loop = kind == HookKind::LoopStart(id);
                // The row may have to be sent before a long inner loop has ended.
                if is_in_loop_frame {
                    open.update(0, &state.top());
                }
                if (is_loop || debug_info.is_recursive(id)) && id != open.plan.routine {
                    self.record_inner_line(debug_info.routines[id].span);
                }
            }
            _ => {}
        }
    }

    fn record_inner_line(&mut self, span: Span) {
        let line = self.script.source().line_at(span.range().start);
        self.tracer.recorder.summary.inner_lines.insert(line);
    }

    fn on_hook_outside_table(&mut self, kind: HookKind, state: &State<'_>) {
        match kind {
            HookKind::LoopStart(id) if self.selection.is_chosen[id] && self.allows_tables() => {
                let earlier_points =
                    self.calls.last().map_or(self.earlier_points, |call| call.earlier_points);
                let points_before = self.pending.split_off(earlier_points);
                self.flush();
                let plan = self.plan(id);
                let head =
                    Table { call: state.top().call(|it| it.quoted()), ..self.head(&plan, state) };
                let before = points_before.iter().flat_map(PendingPoint::runs).collect();
                self.open = Some(OpenTable::of_loop(plan, head, before, state.depth()));
            }
            // What an outer loop paints after this one is not the start of its next run.
            HookKind::Iteration(_)
                if self.open.as_ref().is_some_and(|it| it.is_loop && it.depth == state.depth()) =>
            {
                self.flush();
            }
            // The points of a loop that has no table are not the start of the next loop.
            HookKind::LoopEnd(id) if self.script.debug_info().effects(id).paints_points => {
                let earlier_points = self
                    .calls
                    .last_mut()
                    .map_or(&mut self.earlier_points, |it| &mut it.earlier_points);
                *earlier_points = self.pending.len();
            }
            HookKind::Call(id) => self.enter_call(id, state),
            HookKind::Return => self.leave_call(),
            _ => {}
        }
    }

    fn enter_call(&mut self, id: RoutineId, state: &State<'_>) {
        let debug_info = self.script.debug_info();
        let caller = state.frame(state.depth() - 1);
        let site = caller.statement;
        let next_loop = debug_info.routines.iter().position(|it| {
            it.name.is_none() && it.owner == caller.function && it.span.start > site.start
        });
        let calls_this = |next: RoutineId| {
            self.selection.is_chosen[next] && debug_info.effects(next).calls.contains(&id)
        };
        let outer = self.calls.last();
        let is_prologue = outer.is_some_and(|it| it.is_prologue)
            || (self.allows_tables()
                && !debug_info.is_recursive(id)
                && next_loop.is_some_and(calls_this));
        let holds_site = |bytes: &std::ops::Range<usize>| bytes.contains(&site.range().start);
        let allows_tables = outer.is_some_and(|it| it.allows_tables)
            || self.selection.called_from.as_ref().is_none_or(holds_site);

        if allows_tables && !is_prologue && self.selection.is_chosen[id] {
            if !self.pending.is_empty() {
                self.flush_pending();
            }
            let plan = self.plan(id);
            let head = self.head(&plan, state);
            self.open_calls(plan, head).is_running = true;
            return self.on_hook_in_table(HookKind::Call(id), state);
        }
        let mut table = outer.and_then(|it| it.table.clone());
        if table.is_none()
            && allows_tables
            && self.selection.takes_any_function
            && debug_info.effects(id).paints_points
        {
            let plan = self.plan(id);
            let cells = plan.row(debug_info, id, 1, &state.top());
            table = Some(Rc::new(CallTable { head: self.head(&plan, state), plan, cells }));
        }
        self.calls.push(OuterCall {
            earlier_points: self.pending.len(),
            allows_tables,
            is_prologue,
            table,
        });
    }

    fn leave_call(&mut self) {
        if self.open.as_ref().is_some_and(|open| open.is_loop && open.depth == self.calls.len()) {
            self.flush();
        }
        self.calls.pop();
    }

    /// Returns the table for calls of a function: the latest table if it matches, or else a new
    /// one.
    fn open_calls(&mut self, plan: Rc<Plan>, head: Table) -> &mut OpenTable {
        if !self.open.as_ref().is_some_and(|open| open.continues_with(&head)) {
            self.close(Vec::new());
        }
        self.open.get_or_insert_with(|| OpenTable::of_calls(plan, head))
    }

    /// Sends all that is waiting, since something else comes next.
    fn flush(&mut self) {
        self.flush_pending();
        self.close(Vec::new());
    }

    /// Gives the pending points to the loop before them, or else to tables of their own.
    fn flush_pending(&mut self) {
        let pending = mem::take(&mut self.pending);
        self.pending_events = 0;
        self.earlier_points = 0;
        for call in self.calls.iter_mut().rev().take_while(|call| call.earlier_points > 0) {
            call.earlier_points = 0;
        }
        if self.open.as_ref().is_some_and(|open| open.is_loop) {
            return self.close(pending.iter().flat_map(PendingPoint::runs).collect());
        }
        let mut latest: Option<&Rc<CallTable>> = None;
        for point in &pending {
            if let Some(call) = &point.call {
                self.open_calls(Rc::clone(&call.plan), call.head.clone());
                let Some(open) = &mut self.open else { continue };
                let recorder = &mut self.tracer.recorder;
                if latest.replace(call).is_none_or(|latest| !Rc::ptr_eq(latest, call)) {
                    open.leave_call(0);
                    open.begin_row(call.cells.clone(), 0, recorder);
                }
                point.runs().for_each(|run| open.plot(run, recorder));
            } else if point.is_selected {
                self.close(Vec::new());
                point.events.iter().for_each(|event| self.tracer.recorder.send(event.clone()));
            }
        }
        self.open.iter_mut().for_each(|open| open.leave_call(0));
    }

    fn close(&mut self, after: Vec<PixelRun>) {
        self.tracer.recorder.end();
        if let Some(open) = self.open.take() {
            open.close(&after, &mut self.tracer.recorder);
        }
    }
}

impl Monitor for Tabulator<'_> {
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply {
        match kind {
            HookKind::Statement => {}
            _ if self.is_running() => self.on_hook_in_table(kind, state),
            _ => self.on_hook_outside_table(kind, state),
        }
        Reply::Continue
    }

    fn wants_threaded_code(&self) -> bool {
        true
    }

    /// A table within the call may have a column for a global that was named to be shown.
    fn needs_whole_global(&self, name: &str) -> bool {
        !self.is_running() && self.selection.show.iter().any(|it| it == name)
    }

    fn on_end(&mut self, state: &State<'_>) {
        if let Some(open) = self.open.as_mut().filter(|open| open.is_running && open.is_loop) {
            open.update(0, &state.frame(open.depth));
        }
        // A built-in algorithm that was cut off must not look as if it had ended.
        if self.open.is_some() || !self.pending.is_empty() {
            self.flush();
        }
    }
}

impl Surface for Tabulator<'_> {
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        Some(&mut self.tracer)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let is_point = matches!(shape.geometry, Geometry::Point(_));
        if !is_point && self.is_running() && self.tracer.selects(shape.span) {
            self.record_inner_line(shape.span);
        }
        if let Some(open) = self.open.as_mut().filter(|open| open.is_running) {
            let Tracer { canvas, recorder, .. } = &mut self.tracer;
            let mut plot = |y, first, last| open.plot((y, first, last), recorder);
            // A student's own pixel belongs in the table even if it is off the canvas.
            return if is_point {
                canvas.paint_observed(&shape, &mut PixelObserver(plot))
            } else {
                canvas.paint_reporting_spans(&shape, &mut plot)
            };
        }
        let is_selected = self.tracer.selects(shape.span);
        if !is_point {
            let is_between_calls = !is_selected && self.open.as_ref().is_some_and(|it| !it.is_loop);
            if is_between_calls {
                self.flush_pending()
            } else {
                self.flush()
            }
            return self.tracer.draw(shape);
        }
        if self.pending_events >= MAX_PENDING_EVENTS {
            self.flush_pending();
        }
        let events = self.tracer.paint_buffered(&shape)?;
        self.pending_events += events.len();
        let call = self.calls.last().and_then(|call| call.table.clone());
        self.pending.push(PendingPoint { events, call, is_selected });
        Ok(())
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.flush();
        self.tracer.finish()
    }

    fn observe_call(
        &mut self,
        function: &'static str,
        call: Span,
        arguments: Formatter<'_>,
    ) -> Option<&mut dyn Observer> {
        if !self.tracer.selects(call) {
            return None;
        }
        if self.is_running() {
            self.record_inner_line(call);
            return None;
        }
        self.flush();
        self.tracer.observe_call(function, call, arguments)
    }
}

/// An observer that passes plotted pixels to a function, and ignores steps.
struct PixelObserver<F>(F);

impl<F: FnMut(i64, i64, i64)> Observer for PixelObserver<F> {
    fn begin(&mut self, _: &crate::raster::Run<'_>) {}

    fn step(&mut self, _: &crate::raster::Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        (self.0)(y, first, last);
    }
}
