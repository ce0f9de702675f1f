//! Makes the tables of a script's own loops and functions, as a student would in a dry run.

use std::collections::{BTreeSet, HashMap};
use std::mem;
use std::rc::Rc;

use super::choice::Choice;
use super::open::OpenTable;
use super::plan::Plan;
use super::rows::Run;
use super::table::{Table, Value};
use super::{Event, Tracer};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId, VariableId};
use crate::lang::script::Script;
use crate::lang::source::FileLine;
use crate::lang::vm::monitor::{Monitor, Reply, State};
use crate::raster::Observer;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Surface};

/// So many events of points wait to see whether a loop follows them.
const MAX_LOOSE: usize = 4096;

pub(crate) struct Tabulator<'a> {
    /// Has the canvas, and traces the built-in algorithms that run outside these tables.
    tracer: Tracer<'a>,
    script: &'a Script,
    choice: Choice,
    /// The items of a list that a cell keeps.
    most: usize,
    plans: HashMap<RoutineId, Rc<Plan>>,
    /// The latest table, which stays open after its loop or call for what may yet belong to it.
    open: Option<OpenTable>,
    /// The calls in progress that belong to no table.
    calls: Vec<OuterCall>,
    loose: Vec<Loose>,
    loose_events: usize,
    /// As `OuterCall::earlier`, outside any call.
    earlier: usize,
    /// The lines of the loops, recursive functions and built-in algorithms that ran inside a table's rows.
    pub inner_lines: BTreeSet<FileLine>,
}

struct OuterCall {
    /// How many of the loose points came before it, or before the end of its latest loop.
    earlier: usize,
    /// Whether what runs in it may have tables.
    is_wanted: bool,
    /// Whether it only paints the first pixels for the loop below, which calls it too.
    is_helper: bool,
    /// The table that its points get if no loop takes them.
    table: Option<Rc<CallTable>>,
}

struct CallTable {
    plan: Rc<Plan>,
    head: Table,
    cells: Vec<Value>,
}

/// A point that was painted outside any table.
struct Loose {
    /// Its own trace.
    events: Vec<Event>,
    call: Option<Rc<CallTable>>,
    /// Whether that trace is wanted, if no table takes the point.
    is_selected: bool,
}

impl Loose {
    fn runs(&self) -> impl Iterator<Item = Run> {
        self.events.iter().filter_map(|event| match event {
            Event::Plot { y, xs } => Some((*y, *xs.start(), *xs.end())),
            _ => None,
        })
    }
}

impl<'a> Tabulator<'a> {
    /// The script is a marked one. Lists in cells are cut short after `most` items.
    pub fn new(tracer: Tracer<'a>, script: &'a Script, choice: Choice, most: usize) -> Self {
        Self {
            tracer,
            script,
            choice,
            most,
            plans: HashMap::new(),
            open: None,
            calls: Vec::new(),
            loose: Vec::new(),
            loose_events: 0,
            earlier: 0,
            inner_lines: BTreeSet::new(),
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.tracer.recorder.is_done
    }

    fn plan(&mut self, routine: RoutineId) -> Rc<Plan> {
        let make = || Rc::new(Plan::new(self.script.debug_info(), routine, &self.choice.show));
        Rc::clone(self.plans.entry(routine).or_insert_with(make))
    }

    fn head(&self, plan: &Plan, state: &State<'_>) -> Table {
        plan.table(self.script.debug_info(), self.script.source(), &state.top(), self.most)
    }

    fn is_running(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.is_running)
    }

    /// Whether tables may start in the innermost call.
    fn is_wanted(&self) -> bool {
        let outermost = self.choice.called_from.is_none();
        self.calls.last().map_or(outermost, |call| call.is_wanted && !call.is_helper)
    }

    fn mark_in_table(&mut self, kind: HookKind, state: &State<'_>) {
        let Some(open) = &mut self.open else { return };
        let (outline, depth, most) = (self.script.debug_info(), state.depth(), self.most);
        let is_here = open.is_loop && depth == open.depth;
        let update =
            |open: &mut OpenTable, first: VariableId| open.update(first, &state.top(), most);
        match kind {
            HookKind::Iteration(id) if is_here && id == open.plan.routine => {
                let cells = open.plan.row(outline, id, 0, &state.top(), most);
                open.begin_row(cells, depth, &mut self.tracer.recorder);
            }
            HookKind::Call(id) if !open.is_loop && open.plan.has_member(id) => {
                let cells = open.plan.row(outline, id, open.calls() + 1, &state.top(), most);
                open.begin_row(cells, depth, &mut self.tracer.recorder);
            }
            HookKind::LoopEnd(id) if is_here && id == open.plan.routine => open.is_running = false,
            HookKind::ScopeEnd(first) if is_here => update(open, first),
            HookKind::Return if is_here => {
                update(open, 0);
                open.is_running = false;
                self.leave_call();
            }
            HookKind::Return if !open.is_loop => open.leave_call(depth),
            HookKind::LoopStart(id) | HookKind::Call(id) => {
                let is_loop = kind == HookKind::LoopStart(id);
                // The row may have to be sent before a long inner loop has ended.
                if is_here {
                    update(open, 0);
                }
                if (is_loop || outline.is_recursive(id)) && id != open.plan.routine {
                    self.note_inner(outline.routines[id].span);
                }
            }
            _ => {}
        }
    }

    fn note_inner(&mut self, span: Span) {
        self.inner_lines.insert(self.script.source().line_at(span.range().start));
    }

    fn mark_outside(&mut self, kind: HookKind, state: &State<'_>) {
        match kind {
            HookKind::LoopStart(id) if self.choice.is_chosen[id] && self.is_wanted() => {
                let earlier = self.calls.last().map_or(self.earlier, |call| call.earlier);
                let own = self.loose.split_off(earlier);
                self.settle();
                let plan = self.plan(id);
                let head = self.head(&plan, state);
                let before = own.iter().flat_map(Loose::runs).collect();
                self.open = Some(OpenTable::of_loop(plan, head, before, state.depth()));
            }
            // What an outer loop paints after this one is not the start of its next run.
            HookKind::Iteration(_)
                if self.open.as_ref().is_some_and(|it| it.is_loop && it.depth == state.depth()) =>
            {
                self.settle();
            }
            // Nor are the points of a loop that has no table the start of the next loop.
            HookKind::LoopEnd(id) if self.script.debug_info().effects(id).paints_points => {
                let earlier = self.calls.last_mut().map_or(&mut self.earlier, |it| &mut it.earlier);
                *earlier = self.loose.len();
            }
            HookKind::Call(id) => self.enter_call(id, state),
            HookKind::Return => self.leave_call(),
            _ => {}
        }
    }

    fn enter_call(&mut self, id: RoutineId, state: &State<'_>) {
        let (outline, caller) = (self.script.debug_info(), state.frame(state.depth() - 1));
        let site = caller.statement;
        let next_loop = outline.routines.iter().position(|it| {
            it.name.is_none() && it.owner == caller.function && it.span.start > site.start
        });
        let serves = |next: RoutineId| {
            self.choice.is_chosen[next] && outline.effects(next).calls.contains(&id)
        };
        let outer = self.calls.last();
        let is_helper = outer.is_some_and(|it| it.is_helper)
            || (self.is_wanted() && !outline.is_recursive(id) && next_loop.is_some_and(serves));
        let is_asked = |line: &std::ops::Range<usize>| line.contains(&site.range().start);
        let is_wanted = outer.is_some_and(|it| it.is_wanted)
            || self.choice.called_from.as_ref().is_none_or(is_asked);

        if is_wanted && !is_helper && self.choice.is_chosen[id] {
            if !self.loose.is_empty() {
                self.settle_loose();
            }
            let plan = self.plan(id);
            let head = self.head(&plan, state);
            self.open_calls(plan, head).is_running = true;
            return self.mark_in_table(HookKind::Call(id), state);
        }
        let mut table = outer.and_then(|it| it.table.clone());
        if table.is_none()
            && is_wanted
            && self.choice.takes_any_function
            && outline.effects(id).paints_points
        {
            let plan = self.plan(id);
            let cells = plan.row(outline, id, 1, &state.top(), self.most);
            table = Some(Rc::new(CallTable { head: self.head(&plan, state), plan, cells }));
        }
        self.calls.push(OuterCall { earlier: self.loose.len(), is_wanted, is_helper, table });
    }

    fn leave_call(&mut self) {
        if self.open.as_ref().is_some_and(|open| open.is_loop && open.depth == self.calls.len()) {
            self.settle();
        }
        self.calls.pop();
    }

    /// The table for calls of a function, which goes on if it is the latest.
    fn open_calls(&mut self, plan: Rc<Plan>, head: Table) -> &mut OpenTable {
        if !self.open.as_ref().is_some_and(|open| open.goes_on_with(&head)) {
            self.close(Vec::new());
        }
        self.open.get_or_insert_with(|| OpenTable::of_calls(plan, head))
    }

    /// Sends all that is waiting, since something else comes next.
    fn settle(&mut self) {
        self.settle_loose();
        self.close(Vec::new());
    }

    /// Gives the loose points to the loop before them, or else to tables of their own.
    fn settle_loose(&mut self) {
        let loose = mem::take(&mut self.loose);
        (self.loose_events, self.earlier) = (0, 0);
        self.calls.iter_mut().rev().take_while(|it| it.earlier > 0).for_each(|it| it.earlier = 0);
        if self.open.as_ref().is_some_and(|open| open.is_loop) {
            return self.close(loose.iter().flat_map(Loose::runs).collect());
        }
        let mut latest: Option<&Rc<CallTable>> = None;
        for point in &loose {
            if let Some(call) = &point.call {
                self.open_calls(Rc::clone(&call.plan), call.head.clone());
                let (Some(open), recorder) = (&mut self.open, &mut self.tracer.recorder) else {
                    continue;
                };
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

    fn close(&mut self, after: Vec<Run>) {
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
            _ if self.is_running() => self.mark_in_table(kind, state),
            _ => self.mark_outside(kind, state),
        }
        Reply::Continue
    }

    fn on_end(&mut self, state: &State<'_>) {
        if let Some(open) = self.open.as_mut().filter(|open| open.is_running && open.is_loop) {
            open.update(0, &state.frame(open.depth), self.most);
        }
        // A built-in algorithm that was cut off must not look as if it had ended.
        if self.open.is_some() || !self.loose.is_empty() {
            self.settle();
        }
    }
}

impl Surface for Tabulator<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.tracer.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let is_point = matches!(shape.geometry, Geometry::Point(_));
        if !is_point && self.is_running() && self.tracer.selects(shape.span) {
            self.note_inner(shape.span);
        }
        if let Some(open) = self.open.as_mut().filter(|open| open.is_running) {
            let Tracer { canvas, recorder, .. } = &mut self.tracer;
            let mut plot = |y, first, last| open.plot((y, first, last), recorder);
            // A student's own pixel belongs in the table even if it is off the canvas.
            return if is_point {
                canvas.paint_observed(&shape, &mut Plots(plot))
            } else {
                canvas.paint_reporting_spans(&shape, &mut plot)
            };
        }
        let is_selected = self.tracer.selects(shape.span);
        if !is_point {
            let is_between_calls = !is_selected && self.open.as_ref().is_some_and(|it| !it.is_loop);
            if is_between_calls {
                self.settle_loose()
            } else {
                self.settle()
            }
            return self.tracer.draw(shape);
        }
        if self.loose_events >= MAX_LOOSE {
            self.settle_loose();
        }
        let events = self.tracer.hold(&shape)?;
        self.loose_events += events.len();
        let call = self.calls.last().and_then(|call| call.table.clone());
        self.loose.push(Loose { events, call, is_selected });
        Ok(())
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.tracer.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.settle();
        self.tracer.finish()
    }

    fn observe_call(&mut self, function: &'static str, call: Span) -> Option<&mut dyn Observer> {
        if !self.tracer.selects(call) {
            return None;
        }
        if self.is_running() {
            self.note_inner(call);
            return None;
        }
        self.settle();
        self.tracer.observe_call(function, call)
    }
}

/// Hears only of pixels.
struct Plots<F>(F);

impl<F: FnMut(i64, i64, i64)> Observer for Plots<F> {
    fn begin(&mut self, _: &crate::raster::Run<'_>) {}

    fn step(&mut self, _: &crate::raster::Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        (self.0)(y, first, last);
    }
}
