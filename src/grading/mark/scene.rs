//! The statement and the variables behind a wrong pixel, a wrong value or an error.

use std::collections::HashSet;

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::vm::monitor::{Monitor, Reply, RunTarget, State};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// A pixel is often painted by a small helper, whose caller has the variables that chose it.
const MAX_CALLS: usize = 3;
const MAX_VARIABLES: usize = 16;

/// The innermost calls in progress, from the inside out.
#[derive(Default)]
pub(crate) struct Scene(pub Vec<Level>);

pub(crate) struct Level {
    pub statement: Span,
    /// Names and values, the oldest first.
    pub variables: Vec<(String, String)>,
}

impl Scene {
    /// As a frame of a whole script draws the shape with this index. Empty if it gets no further.
    pub fn of_shape(script: &Script, options: &RenderOptions, shape: u64) -> Self {
        let (script, halt) = (&script.instrumented(), options.halt());
        let mut canvas = Canvas::new(halt.clone());
        let mut probe = Probe::new(&mut canvas, script, None, Some(shape));
        let ran = script.run_on(options, &halt, RunTarget::Monitor(&mut probe, None), &mut |_| {});
        if ran.is_ok() { probe.scene } else { Self::default() }
    }
}

/// Ends a run at one shape, and keeps the scene wherever the run ends.
pub(super) struct Probe<'a> {
    surface: &'a mut dyn Surface,
    /// Marked.
    script: &'a Script,
    /// If only this function is running, the globals that it leaves alone are of no interest.
    function: Option<RoutineId>,
    shapes_left: Option<u64>,
    pub scene: Scene,
}

impl<'a> Probe<'a> {
    pub fn new(
        surface: &'a mut dyn Surface,
        script: &'a Script,
        function: Option<RoutineId>,
        shape: Option<u64>,
    ) -> Self {
        Self { surface, script, function, shapes_left: shape, scene: Scene::default() }
    }
}

impl Monitor for Probe<'_> {
    fn on_hook(&mut self, _: HookKind, _: &State<'_>) -> Reply {
        Reply::Continue
    }

    fn on_end(&mut self, state: &State<'_>) {
        let outline = self.script.debug_info();
        let outermost = state.depth().saturating_sub(MAX_CALLS - 1);
        let changes = |id| self.function.is_none_or(|it| outline.effects(it).changes.contains(&id));
        let level = |depth| {
            let (frame, mut names) = (state.frame(depth), HashSet::new());
            let variable = |id: usize| {
                let variable = &outline.variables[id];
                let is_shown = !variable.is_global() || (depth == outermost && changes(id));
                let value = frame.value(id).filter(|_| names.insert(&variable.name) && is_shown)?;
                Some((variable.name.to_string(), value.quoted()))
            };
            let mut variables: Vec<_> =
                frame.variables().filter_map(variable).take(MAX_VARIABLES).collect();
            variables.reverse();
            Level { statement: frame.statement, variables }
        };
        self.scene = Scene((outermost..=state.depth()).rev().map(level).collect());
    }
}

impl Surface for Probe<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.surface.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if let Some(left) = &mut self.shapes_left {
            *left = left.checked_sub(1).ok_or(Stopped::Satisfied)?;
        }
        self.surface.draw(shape)
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.surface.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.surface.finish()
    }
}
