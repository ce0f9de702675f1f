//! The cases of an exercise: each call that the key makes of one function, and what came of it.

use super::easel::{Easel, Scenery};
use super::function_named;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::halt::Halt;
use crate::base::limits;
use crate::grading::compare::ties::Ties;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::value::{ValueRef, View};
use crate::lang::vm::monitor::{DrawState, Monitor, Reply, RunTarget, State};
use crate::lang::vm::recorded::{OwnedValue, RecordedCall};
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Surface};

pub(crate) struct Key {
    pub function: String,
    pub parameters: Vec<String>,
    /// How many cases draw off the canvas, where nothing is judged.
    pub off_canvas: usize,
    /// The smallest first.
    pub(super) cases: Vec<Case>,
}

pub(super) struct Case {
    /// Such as `f(1, 2)`.
    pub name: String,
    pub call: RecordedCall,
    pub spec: CanvasSpec,
    /// Whether the key's function reads the canvas.
    pub has_read: bool,
    /// Empty unless it does, so that there is nothing to copy from.
    pub scenery: Scenery,
    /// In the order of their painting.
    pub pixels: Vec<(Pixel, Color)>,
    pub ties: Ties,
    /// With how it is written.
    pub returned: Option<(OwnedValue, String)>,
    /// How far its arguments are from nothing.
    weight: f64,
    is_off_canvas: bool,
}

/// Why a script cannot serve as a key.
pub(crate) enum Unfit {
    Failed(Report),
    /// With the names of the functions that it has.
    NoFunction(Vec<String>),
    NoCalls,
    /// No call paints or returns anything, so that every submission would pass.
    NothingToJudge,
    TooLarge,
}

impl Key {
    /// Runs every frame. A call from within the function is part of its case, and no case itself.
    pub fn new(script: &Script, name: &str, options: &RenderOptions) -> Result<Self, Unfit> {
        let script = &script.instrumented();
        let function = function_named(script, name).map_err(Unfit::NoFunction)?;
        let mut cases = match record(script, function, options, false)? {
            Some(cases) => cases,
            None => record(script, function, options, true)?.unwrap_or_default(),
        };
        if cases.is_empty() {
            return Err(Unfit::NoCalls);
        }
        if cases.iter().all(|case| case.pixels.is_empty() && case.returned.is_none()) {
            return Err(Unfit::NothingToJudge);
        }
        cases.sort_by(|a, b| {
            a.pixels.len().cmp(&b.pixels.len()).then(a.weight.total_cmp(&b.weight))
        });
        let outline = script.debug_info();
        let parameters = &outline.variables[outline.routines[function].parameters.clone()];
        Ok(Self {
            function: name.to_owned(),
            parameters: parameters.iter().map(|parameter| parameter.name.to_string()).collect(),
            off_canvas: cases.iter().filter(|case| case.is_off_canvas).count(),
            cases,
        })
    }

    pub fn case_count(&self) -> usize {
        self.cases.len()
    }
}

/// `None` if a case reads the canvas, and scenery was not being kept.
fn record(
    script: &Script,
    function: RoutineId,
    options: &RenderOptions,
    keeps_scenery: bool,
) -> Result<Option<Vec<Case>>, Unfit> {
    let (mut cases, mut budget, mut frames, mut frame) = (Vec::new(), limits::VALUE_BYTES, 1, 0);
    while frame < frames {
        let options = RenderOptions { frame, ..options.clone() };
        let halt = options.halt();
        let mut recorder = Recorder {
            script,
            function,
            frame,
            keeps_scenery,
            halt: &halt,
            canvas: Canvas::new(halt.clone()),
            easel: Easel::new(&halt),
            open: None,
            cases: &mut cases,
            budget: &mut budget,
            is_too_large: false,
        };
        let audience = RunTarget::Monitor(&mut recorder, None);
        let outcome =
            script.run_on(&options, &halt, audience, &mut |_| {}).map_err(Unfit::Failed)?;
        if halt.is_set() {
            return Err(Unfit::Failed(script.halt_report(&halt)));
        } else if recorder.is_too_large {
            return Err(Unfit::TooLarge);
        } else if recorder.open.is_some() {
            return Ok(None);
        }
        frames = outcome.animation.map_or(frames, |animation| animation.frames);
        frame += 1;
    }
    Ok(Some(cases))
}

struct Recorder<'a> {
    script: &'a Script,
    function: RoutineId,
    frame: u32,
    keeps_scenery: bool,
    halt: &'a Halt,
    /// The key's own picture.
    canvas: Canvas,
    easel: Easel,
    open: Option<Open>,
    cases: &'a mut Vec<Case>,
    /// The bytes that the cases may still take.
    budget: &'a mut usize,
    is_too_large: bool,
}

/// A case whose call has not returned yet.
struct Open {
    depth: usize,
    name: String,
    arguments: Vec<OwnedValue>,
    weight: f64,
    setting: Option<DrawState>,
    scenery: Scenery,
    shapes: Vec<Shape>,
    has_read: bool,
}

impl Recorder<'_> {
    /// This and `end` give `None` if the case is too large.
    fn begin(&mut self, state: &State<'_>) -> Option<()> {
        let (top, spec) = (state.top(), self.canvas.spec());
        let parameters = self.script.debug_info().routines[self.function].parameters.clone();
        let values: Vec<_> = parameters.filter_map(|parameter| top.value(parameter)).collect();
        self.open = Some(Open {
            depth: state.depth(),
            name: top.call()?,
            arguments: values
                .iter()
                .map(|&value| OwnedValue::of(value, self.budget))
                .collect::<Option<_>>()?,
            weight: values.into_iter().map(weight).sum(),
            setting: None,
            scenery: match self.keeps_scenery {
                true => Scenery::of(self.canvas.picture().ok()?, spec.background),
                false => Scenery::default(),
            },
            shapes: Vec::new(),
            has_read: false,
        });
        Some(())
    }

    /// Paints the case again, alone.
    fn end(&mut self, state: &State<'_>) -> Option<()> {
        let Open { name, arguments, weight, setting, scenery, shapes, has_read, .. } =
            self.open.take()?;
        let (spec, scenery) =
            (self.canvas.spec(), if has_read { scenery } else { Scenery::default() });
        let mut ties = Ties::new(spec.window());
        (0..).zip(&shapes).for_each(|(index, shape)| ties.find(index, shape));
        ties.end_stroke();
        self.easel.reset(spec, &scenery).ok()?;
        shapes.iter().try_for_each(|shape| self.easel.paint(shape, &mut ties)).ok()?;
        let pixel_bytes = self.easel.painted().len() * size_of::<(Pixel, Color)>();
        *self.budget =
            self.budget.checked_sub(size_of::<Case>() + scenery.bytes() + pixel_bytes)?;
        let painted: Vec<_> = self.easel.painted().collect();
        if !ties.are_stated() {
            ties.or_one_line(&painted, Color::BLACK);
        }
        let is_off_canvas =
            (painted.is_empty() && !shapes.is_empty()) || strays(&shapes, spec, self.halt);
        let returned = match state.return_value() {
            Some(value) => Some((OwnedValue::of(value, self.budget)?, value.quoted())),
            None => None,
        };
        let pixels = painted.into_iter().map(|pixel| (pixel, self.easel.color(pixel))).collect();
        let call = RecordedCall { arguments, setting: setting?, frame: self.frame };
        self.cases.push(Case {
            name,
            call,
            spec,
            has_read,
            scenery,
            pixels,
            ties,
            returned,
            weight,
            is_off_canvas,
        });
        Some(())
    }

    fn note_read(&mut self) -> Result<(), Stopped> {
        let Some(open) = &mut self.open else { return Ok(()) };
        open.has_read = true;
        if self.keeps_scenery { Ok(()) } else { Err(Stopped::Satisfied) }
    }
}

/// Whether a shape has a pixel beyond the canvas, where a `clip` has not confined it.
fn strays(shapes: &[Shape], spec: CanvasSpec, halt: &Halt) -> bool {
    // An observer is told of every pixel, however small the canvas.
    let mut canvas = Canvas::new(halt.clone());
    let mut unconfined = shapes.iter().filter(|shape| {
        let clip = shape.style.clip.window();
        !matches!(shape.geometry, Geometry::Fill(_) | Geometry::Clear)
            && clip.intersection(spec.window()) != clip
    });
    canvas.open(CanvasSpec { width: 1, height: 1, ..spec }).is_ok()
        && unconfined.any(|shape| {
            let mut stray = Stray { canvas: spec.window(), is_found: false };
            let _ = canvas.paint_observed(shape, &mut stray);
            stray.is_found
        })
}

struct Stray {
    canvas: PixelRect,
    is_found: bool,
}

impl Observer for Stray {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, _: &Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        self.is_found |= [first, last].iter().any(|&x| !self.canvas.contains(Pixel::new(x, y)));
    }

    fn is_done(&self) -> bool {
        self.is_found
    }
}

fn weight(value: ValueRef<'_>) -> f64 {
    // Of two that are otherwise alike, the one without minus signs is simpler.
    let of = |number: f64| number.abs() + if number < 0.0 { 0.25 } else { 0.0 };
    match value.view() {
        View::Number(number) => of(number),
        View::Point(point) => of(point.x) + of(point.y),
        View::Point3(parts) => parts.into_iter().map(of).sum(),
        View::Text(text) => text.len() as f64,
        _ => value.items().map(|item| 1.0 + weight(item)).sum(),
    }
}

impl Monitor for Recorder<'_> {
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply {
        let reply = match (kind, &self.open) {
            (HookKind::Call(function), None) if function == self.function => {
                self.begin(state).map(|()| Reply::SaveDrawState)
            }
            (HookKind::Return, Some(open)) if open.depth == state.depth() => {
                self.end(state).map(|()| Reply::Continue)
            }
            _ => Some(Reply::Continue),
        };
        self.is_too_large = reply.is_none();
        reply.unwrap_or(Reply::Stop)
    }

    fn on_draw_state(&mut self, setting: DrawState) {
        if let Some(open) = &mut self.open {
            open.setting = Some(setting);
        }
    }

    fn on_end(&mut self, _: &State<'_>) {}
}

impl Surface for Recorder<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if matches!(shape.geometry, Geometry::Fill(_)) {
            self.note_read()?;
        }
        if let Some(open) = &mut self.open {
            self.is_too_large = size_of_val(&open.shapes[..]) > *self.budget / 2;
            open.shapes.push(shape.clone());
        }
        if self.is_too_large { Err(Stopped::Satisfied) } else { self.canvas.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.note_read()?;
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}
