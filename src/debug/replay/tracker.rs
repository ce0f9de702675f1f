//! Counts the statements and shapes of an instrumented run, and keeps the latest iterations of its
//! loops.

use std::collections::VecDeque;
use std::mem;
use std::sync::OnceLock;

use super::state::{Item, Turns};
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::script::Script;
use crate::lang::vm::monitor::{SkippedIterations, State};
use crate::render::shape::{Geometry, Shape};
use crate::trace::Purpose;
use crate::trace::pixel_list::{ListStyle, PixelList, add_pixels_before, add_pixels_column};
use crate::trace::table::Row;
use crate::trace::value::Value;
use crate::trace::variables::Plan;

const MAX_ROWS: usize = 24;
/// The most pixels that one row lists, which is more than a panel can show.
const MAX_ROW_PIXELS: usize = 16;
/// Listing a shape's pixels is much slower than drawing it. So after this many in a frame, shapes
/// other than points are only counted.
const MAX_LISTED_SHAPES: u64 = 2000;
/// In a deep recursion, only so many of the innermost loops keep their rows.
const LOOPS_WITH_ROWS: usize = 32;
const LOOPS_SHOWN: usize = 2;
/// Roughly how many statements take as long as one shape, other than a point.
const SHAPE_COST: u64 = 32;
/// How many of the latest assignments to items are remembered.
const MAX_STORES: usize = 4;
/// A loop is short if it has made this many iterations, none of more than `SHORT_STATEMENTS`.
const MIN_SHORT_ITERATIONS: u64 = 64;
/// It is small in tests, so that their short scripts skip iterations too.
pub(super) const SHORT_STATEMENTS: u64 = if cfg!(test) { 400 } else { 40_000 };

/// The latest items to be assigned, each with its statement's number and its call's depth.
type Stores = VecDeque<(Item, u64, usize)>;

/// A script compiled with debug hooks, and the columns of its loops' tables.
pub(super) struct InstrumentedScript {
    pub script: Script,
    plans: Vec<OnceLock<Plan>>,
    /// For each routine, whether it is a function with a loop in it.
    has_loop: Vec<bool>,
}

/// The progress of a run, which each checkpoint has a copy of.
#[derive(Clone)]
pub(super) struct RunTracker {
    /// How many statements have been begun.
    pub statements: u64,
    pub shapes: u64,
    /// How many shapes had been drawn when the latest statement began.
    pub shapes_at_statement: u64,
    /// An estimate of the running time so far, in statements.
    pub cost: u64,
    /// For the top level and then each call in progress, the numbers of its latest statement and of
    /// the one before.
    pub call_stack: Vec<[Option<u64>; 2]>,
    /// The record of each routine that is a loop.
    pub loop_profiles: Vec<LoopProfile>,
    /// The innermost loop's own stores. They end with it, so that it makes no difference whether
    /// its last iterations were skipped.
    stores: Stores,
    /// How many shapes have had their pixels listed.
    listed_shapes: u64,
    /// The points that will be the first pixels of a loop, if one starts next.
    points_before_loop: PixelList,
    loops: Vec<Loop>,
    /// The loop that ended last.
    ended: Option<Loop>,
}

/// The lengths of a loop's iterations, in all of its runs.
#[derive(Clone, Copy, Default)]
pub(super) struct LoopProfile {
    iterations: u64,
    /// The most statements that an iteration has had. Skipped ones count as a single iteration.
    longest: u64,
}

/// A loop in progress, with the rows of its latest iterations.
#[derive(Clone)]
struct Loop {
    routine: RoutineId,
    depth: usize,
    /// How many statements came before the loop, and before its latest reported iteration.
    start: u64,
    iteration_start: u64,
    /// How many statements came before the latest skipped iterations, until the rows are complete.
    skipped_at: Option<u64>,
    starting_values: Vec<Value>,
    points_before: PixelList,
    stores_before: Stores,
    iterations: u64,
    rows: VecDeque<(Vec<Value>, PixelList)>,
}

impl InstrumentedScript {
    pub fn new(script: &Script) -> Self {
        let script = script.instrumented();
        let routines = &script.debug_info().routines;
        let mut has_loop = vec![false; routines.len()];
        routines.iter().filter_map(|it| it.owner).for_each(|owner| has_loop[owner] = true);
        Self { plans: routines.iter().map(|_| OnceLock::new()).collect(), has_loop, script }
    }

    fn plan(&self, routine: RoutineId) -> &Plan {
        self.plans[routine]
            .get_or_init(|| Plan::new(self.script.debug_info(), routine, &[], Purpose::Display))
    }
}

impl RunTracker {
    pub fn new(instrumented: &InstrumentedScript) -> Self {
        Self {
            loop_profiles: vec![LoopProfile::default(); instrumented.plans.len()],
            stores: VecDeque::new(),
            statements: 0,
            shapes: 0,
            shapes_at_statement: 0,
            cost: 0,
            call_stack: vec![[None; 2]],
            listed_shapes: 0,
            points_before_loop: PixelList::new(ListStyle::DISPLAY),
            loops: Vec::new(),
            ended: None,
        }
    }

    /// Estimates the memory that a copy of this tracker takes.
    pub fn bytes(&self) -> usize {
        let rows = self.loops.len().min(LOOPS_WITH_ROWS) * MAX_ROWS * 1024;
        size_of_val(&self.call_stack[..]) + size_of_val(&self.loops[..]) + rows
    }

    #[inline]
    pub fn on_hook(
        &mut self,
        kind: HookKind,
        state: &State<'_>,
        instrumented: &InstrumentedScript,
    ) {
        let depth = state.depth();
        match kind {
            HookKind::Statement => {
                self.call_stack[depth] = [Some(self.statements), self.call_stack[depth][0]];
                self.statements += 1;
                self.cost += 1;
                self.shapes_at_statement = self.shapes;
            }
            HookKind::Call(function) => {
                // The table of an earlier call would pass for this one's.
                let routines = &instrumented.script.debug_info().routines;
                self.ended.take_if(|it| routines[it.routine].owner == Some(function));
                self.call_stack.push([None; 2]);
                if instrumented.has_loop[function] {
                    self.points_before_loop.clear();
                }
            }
            HookKind::Return => {
                self.update(0, state, instrumented);
                while self.loops.last().is_some_and(|it| it.depth == depth) {
                    self.end_loop();
                }
                self.call_stack.pop();
            }
            HookKind::LoopStart(routine) => {
                self.update(0, state, instrumented);
                if let Some(outer) = self.loops.len().checked_sub(LOOPS_WITH_ROWS) {
                    self.loops[outer].rows = VecDeque::new();
                    self.loops[outer].starting_values = Vec::new();
                }
                let plan = instrumented.plan(routine);
                self.loops.push(Loop {
                    routine,
                    depth,
                    start: self.statements,
                    iteration_start: self.statements,
                    skipped_at: None,
                    starting_values: plan.starting_values(&state.top()),
                    points_before: self.points_before_loop.clone(),
                    stores_before: mem::take(&mut self.stores),
                    iterations: 0,
                    rows: VecDeque::new(),
                });
            }
            HookKind::Iteration(routine) => {
                self.end_iteration();
                let Some(Loop { iterations, rows, skipped_at, .. }) = self.loops.last_mut() else {
                    return;
                };
                let debug_info = instrumented.script.debug_info();
                let cells = instrumented.plan(routine).row(debug_info, routine, 0, &state.top());
                let oldest = if rows.len() == MAX_ROWS { rows.pop_front() } else { None };
                let mut pixels =
                    oldest.map_or_else(|| PixelList::new(ListStyle::DISPLAY), |(_, pixels)| pixels);
                pixels.clear();
                rows.push_back((cells, pixels));
                skipped_at.take_if(|_| rows.len() == MAX_ROWS);
                *iterations += 1;
                self.points_before_loop.clear();
            }
            HookKind::LoopEnd(_) => self.end_loop(),
            HookKind::ScopeEnd(first) => self.update(first, state, instrumented),
            HookKind::Store(variable) => {
                for it in self.loops.iter_mut().rev().take(LOOPS_WITH_ROWS) {
                    if let Some((cells, _)) = it.rows.back_mut() {
                        let plan = instrumented.plan(it.routine);
                        plan.record_store(cells, variable, it.depth, state);
                    }
                }
                if !self.is_skipping() {
                    let item = Item { variable, positions: state.stored_positions() };
                    self.stores.push_front((item, self.statements - 1, depth));
                    self.stores.truncate(MAX_STORES);
                }
            }
        }
    }

    fn end_iteration(&mut self) {
        if let Some(innermost) = self.loops.last_mut() {
            let profile = &mut self.loop_profiles[innermost.routine];
            profile.iterations += 1;
            profile.longest = profile.longest.max(self.statements - innermost.iteration_start);
            innermost.iteration_start = self.statements;
        }
    }

    fn end_loop(&mut self) {
        self.end_iteration();
        self.ended = self.loops.pop();
        if let Some(ended) = &mut self.ended {
            self.stores = mem::take(&mut ended.stores_before);
        }
        self.points_before_loop.clear();
    }

    /// Returns about how many statements fill the innermost loop's table, if that loop is short.
    pub fn statements_of_short_table(&self) -> Option<u64> {
        let Loop { routine, start, iterations, .. } = self.loops.last()?;
        let profile = self.loop_profiles[*routine];
        let is_short =
            profile.iterations >= MIN_SHORT_ITERATIONS && profile.longest <= SHORT_STATEMENTS;
        is_short.then(|| (self.statements - start) / iterations * MAX_ROWS as u64)
    }

    /// Drops the innermost loop's rows, since some of its iterations are to be skipped. Returns
    /// whether the rows of the outer loops still need to hear of assignments.
    pub fn begin_skipping(&mut self) -> bool {
        self.stores.clear();
        if let Some(innermost) = self.loops.last_mut() {
            innermost.rows.clear();
            innermost.skipped_at = Some(self.statements);
        }
        let rows = self.loops.iter().rev().take(LOOPS_WITH_ROWS).filter_map(|it| it.rows.back());
        rows.flat_map(|(cells, _)| cells).any(Value::takes_assignments)
    }

    fn is_skipping(&self) -> bool {
        self.loops.last().is_some_and(|it| it.skipped_at == Some(self.statements))
    }

    pub fn on_skipped_iterations(&mut self, skipped: SkippedIterations) {
        if let Some(recent) = self.call_stack.last_mut() {
            for number in skipped.recent_statements.into_iter().rev().flatten() {
                *recent = [Some(self.statements + number), recent[0]];
            }
        }
        if let Some(innermost) = self.loops.last_mut() {
            innermost.iterations += skipped.iterations;
        }
        self.statements += skipped.statements;
        self.cost += skipped.statements;
    }

    /// Returns how many statements came before the skipped iterations, if the tables that the
    /// debugger would show lack rows for any.
    pub fn first_missing_row(&self) -> Option<u64> {
        self.shown_loops().filter_map(|it| it.skipped_at).min()
    }

    fn shown_loops(&self) -> impl Iterator<Item = &Loop> {
        let running = &self.loops[self.loops.len().saturating_sub(LOOPS_SHOWN)..];
        running.iter().chain(self.ended.iter().filter(|_| self.loops.is_empty()))
    }

    /// Returns the latest items of the innermost call's variables to be assigned, from the statement
    /// with this number on.
    pub fn items_assigned_since(&self, first: u64, state: &State<'_>) -> Vec<Item> {
        let mut items = Vec::new();
        for (item, statement, depth) in self.stores.iter().rev() {
            if *statement >= first
                && state.is_variable_of(item.variable, *depth)
                && !items.contains(item)
            {
                items.push(item.clone());
            }
        }
        items
    }

    /// Refreshes the innermost loop's latest row from the variables, starting at number `first`.
    fn update(&mut self, first: usize, state: &State<'_>, instrumented: &InstrumentedScript) {
        if let Some(innermost) = self.loops.last_mut().filter(|it| it.depth == state.depth())
            && let Some((cells, _)) = innermost.rows.back_mut()
        {
            instrumented.plan(innermost.routine).update(cells, first, &state.top());
        }
    }

    /// Counts a shape that is about to be drawn. Returns whether its spans are wanted by `on_span`.
    #[inline]
    pub fn on_shape(&mut self, shape: &Shape) -> bool {
        if let Geometry::Point(point) = shape.geometry
            && !shape.style.draws_areas()
        {
            self.on_point(shape.style.pixel_of(point));
            return false;
        }
        self.shapes += 1;
        self.cost += SHAPE_COST;
        self.points_before_loop.clear();
        if self.loops.is_empty() {
            return false;
        }
        if self.listed_shapes == MAX_LISTED_SHAPES {
            self.current_pixel_lists().for_each(|list| list.unlisted_shapes += 1);
            return false;
        }
        self.listed_shapes += 1;
        true
    }

    /// Counts a `point` of one pixel, which belongs in the table even if it is off the canvas.
    #[inline]
    pub fn on_point(&mut self, Pixel { x, y }: Pixel) {
        self.shapes += 1;
        self.points_before_loop.add(y, x, x);
        self.on_span(y, x, x);
    }

    #[inline]
    pub fn on_span(&mut self, y: i64, first: i64, last: i64) {
        self.current_pixel_lists().for_each(|list| list.add(y, first, last));
    }

    /// Returns the list of each iteration in progress. An outer one has an inner one's pixels too.
    fn current_pixel_lists(&mut self) -> impl Iterator<Item = &mut PixelList> {
        let loops = self.loops.iter_mut().rev().take(LOOPS_WITH_ROWS);
        loops.filter_map(|it| Some(&mut it.rows.back_mut()?.1))
    }

    /// Returns the tables of the loops that the debugger shows.
    pub fn turns(&self, state: &State<'_>, instrumented: &InstrumentedScript) -> Vec<Turns> {
        let script = &instrumented.script;
        let is_running = !self.loops.is_empty();
        let turns = |it: &Loop| {
            let plan = instrumented.plan(it.routine);
            let mut table =
                plan.head(script.debug_info(), script.source(), it.starting_values.clone());
            if let pixels @ Value::Text(_) = it.points_before.to_value() {
                add_pixels_before(&mut table, pixels);
            }
            add_pixels_column(&mut table);
            let row = |(cells, pixels): &(Vec<Value>, PixelList)| {
                let first = pixels.pixels().take(MAX_ROW_PIXELS).map(Pixel::into).collect();
                Row::of_script([&cells[..], &[Value::Points(first)]].concat())
            };
            let mut rows: Vec<_> = it.rows.iter().map(row).collect();
            if let Some(last) = rows.last_mut().filter(|_| is_running) {
                plan.update(&mut last.cells, 0, &state.frame(it.depth));
            }
            let listed_pixels = it.rows.iter().map(|(_, pixels)| pixels.to_value()).collect();
            Turns { table, rows, count: it.iterations, is_running, listed_pixels }
        };
        self.shown_loops().map(turns).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inspect::{Move, Stepper};
    use crate::{RenderOptions, Source};

    #[test]
    fn shapes_past_the_limit_are_counted_in_place_of_their_pixels() {
        let text = format!("for i in 0 to {MAX_LISTED_SHAPES} {{ line (0, 0) to (1, 0) }}");
        let script = Script::compile(Source::new("", text)).unwrap();
        let mut stepper = Stepper::new(&script, &RenderOptions::default()).unwrap();
        let end = stepper.go(&[Move::End]).unwrap().unwrap();
        let last_rows = end.state.loops[0].listed_pixels.last_chunk::<2>().unwrap();
        assert_eq!(last_rows.each_ref().map(Value::to_string), ["(0, 0) (1, 0)", "[1 shape]"]);
    }
}
