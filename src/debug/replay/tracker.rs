//! Keeps count of a watched run: its steps, its shapes, and the latest turns of its loops.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::state::Turns;
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::script::Script;
use crate::lang::vm::monitor::State;
use crate::render::shape::{Geometry, Shape};
use crate::trace::pixel_list::{ListStyle, PixelList, add_pixels_column};
use crate::trace::table::Row;
use crate::trace::value::Value;
use crate::trace::variables::Plan;

const ROWS: usize = 24;
/// The pixels that a row of `Turns` has as data.
const PIXELS_IN_A_ROW: usize = 16;
const ITEMS_IN_A_CELL: usize = 6;
/// In a deep recursion, only so many of the innermost loops keep their rows.
const LOOPS_WITH_ROWS: usize = 32;
const LOOPS_SHOWN: usize = 2;
/// A rough guess at how many steps take as long as a shape, unless that is a point.
const SHAPE_WORK: u64 = 32;

/// A marked script, with the plans of its loops' tables.
pub(super) struct Planned {
    pub script: Script,
    plans: Vec<OnceLock<Plan>>,
}

#[derive(Clone)]
pub(super) struct Tracker {
    /// How many have been begun. They are numbered from 0.
    pub steps: u64,
    pub shapes: u64,
    /// How many shapes there were at the latest step.
    pub shapes_at_step: u64,
    /// A measure of the time that all of it took.
    pub work: u64,
    /// For the top level and then each call in progress, its latest step and the one before.
    pub frames: Vec<[Option<u64>; 2]>,
    loops: Vec<Loop>,
    ended: Option<Loop>,
}

#[derive(Clone)]
struct Loop {
    routine: RoutineId,
    depth: usize,
    turns: u64,
    rows: VecDeque<(Vec<Value>, PixelList)>,
}

impl Planned {
    pub fn new(script: &Script) -> Self {
        let script = script.instrumented();
        Self {
            plans: script.debug_info().routines.iter().map(|_| OnceLock::new()).collect(),
            script,
        }
    }

    fn plan(&self, routine: RoutineId) -> &Plan {
        self.plans[routine].get_or_init(|| Plan::new(self.script.debug_info(), routine, &[]))
    }
}

impl Tracker {
    pub fn new() -> Self {
        let (frames, loops) = (vec![[None; 2]], Vec::new());
        Self { steps: 0, shapes: 0, shapes_at_step: 0, work: 0, frames, loops, ended: None }
    }

    /// About how much a copy takes.
    pub fn bytes(&self) -> usize {
        let rows = self.loops.len().min(LOOPS_WITH_ROWS) * ROWS * 1024;
        size_of_val(&self.frames[..]) + size_of_val(&self.loops[..]) + rows
    }

    #[inline]
    pub fn mark(&mut self, kind: HookKind, state: &State<'_>, planned: &Planned) {
        let depth = state.depth();
        match kind {
            HookKind::Statement => {
                self.frames[depth] = [Some(self.steps), self.frames[depth][0]];
                (self.steps, self.work) = (self.steps + 1, self.work + 1);
                self.shapes_at_step = self.shapes;
            }
            HookKind::Call(function) => {
                // The table of an earlier call would pass for this one's.
                let routines = &planned.script.debug_info().routines;
                self.ended.take_if(|it| routines[it.routine].owner == Some(function));
                self.frames.push([None; 2]);
            }
            HookKind::Return => {
                self.update(0, state, planned);
                while let Some(ended) = self.loops.pop_if(|it| it.depth == depth) {
                    self.ended = Some(ended);
                }
                self.frames.pop();
            }
            HookKind::LoopStart(routine) => {
                self.update(0, state, planned);
                if let Some(far) = self.loops.len().checked_sub(LOOPS_WITH_ROWS) {
                    self.loops[far].rows = VecDeque::new();
                }
                self.loops.push(Loop { routine, depth, turns: 0, rows: VecDeque::new() });
            }
            HookKind::Iteration(routine) => {
                let Some(Loop { turns, rows, .. }) = self.loops.last_mut() else { return };
                let outline = planned.script.debug_info();
                let cells =
                    planned.plan(routine).row(outline, routine, 0, &state.top(), ITEMS_IN_A_CELL);
                let oldest = (rows.len() == ROWS).then(|| rows.pop_front()).flatten();
                let mut pixels = oldest
                    .map_or_else(|| PixelList::new(ListStyle::FOR_PEOPLE), |(_, pixels)| pixels);
                pixels.clear();
                rows.push_back((cells, pixels));
                *turns += 1;
            }
            HookKind::LoopEnd(_) => self.ended = self.loops.pop(),
            HookKind::ScopeEnd(first) => self.update(first, state, planned),
        }
    }

    fn update(&mut self, first: usize, state: &State<'_>, planned: &Planned) {
        if let Some(innermost) = self.loops.last_mut().filter(|it| it.depth == state.depth())
            && let Some((cells, _)) = innermost.rows.back_mut()
        {
            planned.plan(innermost.routine).update(cells, first, &state.top(), ITEMS_IN_A_CELL);
        }
    }

    #[inline]
    pub fn shape(&mut self, shape: &Shape) {
        self.shapes += 1;
        let Geometry::Point(at) = shape.geometry else { return self.work += SHAPE_WORK };
        let Pixel { x, y } = shape.style.pixel_of(at);
        let rows =
            self.loops.iter_mut().rev().take(LOOPS_WITH_ROWS).filter_map(|it| it.rows.back_mut());
        // An outer turn has all the pixels of an inner one.
        for (_, pixels) in rows {
            pixels.add(y, x, x);
        }
    }

    pub fn turns(&self, state: &State<'_>, planned: &Planned) -> Vec<Turns> {
        let script = &planned.script;
        let turns = |it: &Loop, is_running: bool| {
            let plan = planned.plan(it.routine);
            let mut table = plan.head(script.debug_info(), script.source());
            add_pixels_column(&mut table);
            let row = |(cells, pixels): &(Vec<Value>, PixelList)| {
                let first = pixels.pixels().take(PIXELS_IN_A_ROW).map(Pixel::into).collect();
                Row::of_script([&cells[..], &[Value::Points(first)]].concat())
            };
            let mut rows: Vec<_> = it.rows.iter().map(row).collect();
            if let Some(last) = rows.last_mut().filter(|_| is_running) {
                plan.update(&mut last.cells, 0, &state.frame(it.depth), ITEMS_IN_A_CELL);
            }
            let listed_pixels = it.rows.iter().map(|(_, pixels)| pixels.to_value()).collect();
            Turns { table, rows, count: it.turns, is_running, listed_pixels }
        };
        let running = self.loops[self.loops.len().saturating_sub(LOOPS_SHOWN)..].iter();
        let ended = self.ended.iter().filter(|_| self.loops.is_empty());
        running.map(|it| turns(it, true)).chain(ended.map(|it| turns(it, false))).collect()
    }
}
