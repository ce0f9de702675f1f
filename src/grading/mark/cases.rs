//! Records the cases of an exercise: each call that the key makes of one function, with what it
//! painted and returned.

use std::collections::HashSet;

use super::MarkOptions;
use super::canvas::{CaseCanvas, InitialPixels};
use super::notes::AmbiguousShape;
use super::rules::{LINE_CLIPPERS, POLYGON_CLIPPER, paints_area};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point};
use crate::base::limits;
use crate::base::sort;
use crate::grading::Error;
use crate::grading::compare::off_canvas::leaves_canvas;
use crate::grading::compare::optional::OptionalPixels;
use crate::grading::compare::ties::Ties;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::diagnostic::shortened;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::value::{ValueRef, View};
use crate::lang::vm::monitor::{DrawState, Monitor, Reply, RunTarget, State};
use crate::lang::vm::recorded::{OwnedValue, PointLists, RecordedCall};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Surface};

/// The calls that a key makes of the function to be marked.
pub(super) struct Cases {
    pub function: String,
    pub parameters: Vec<String>,
    /// The cases, from the smallest to the largest.
    pub all: Vec<Case>,
    pub point_lists: PointLists,
}

/// One call of the key's function, and the answer that a submission must match.
pub(super) struct Case {
    /// The call as text, such as `f(1, 2)`.
    pub name: String,
    pub call: RecordedCall,
    pub spec: CanvasSpec,
    /// Whether the key's function reads the canvas.
    pub reads_canvas: bool,
    /// Whether the call fills an area, whose pixels have no natural order.
    pub is_fill: bool,
    /// What is on the canvas as the call begins. It is empty unless `reads_canvas`, so that a
    /// submission has nothing to copy from.
    pub initial_pixels: InitialPixels,
    /// The pixels that the call paints, with their colours, in the order of their painting.
    pub pixels: Vec<(Pixel, Color)>,
    /// Whether any of `pixels` has the background's colour.
    pub paints_background: bool,
    /// The pixels at which the call's paint leaves no mark, such as the white end of a gradient.
    pub invisible: HashSet<Pixel>,
    pub ties: Ties,
    pub optional: OptionalPixels,
    pub ambiguous: Option<AmbiguousShape>,
    pub returned: Option<OwnedValue>,
    /// The total magnitude of the arguments, which orders cases that paint equally many pixels.
    magnitude: f64,
    /// Whether the call draws off the canvas, where nothing is judged.
    pub is_off_canvas: bool,
}

impl Cases {
    /// Runs every frame of a key, and records each call of the function `name`. A recursive call
    /// is part of its caller's case.
    pub fn record(key: &Script, name: &str, options: &MarkOptions) -> Result<Self, Error> {
        let key = &key.instrumented();
        let function = find_function(key, name).map_err(|defined| {
            let hint = "define it in the key, and call it once for each case";
            unusable_key(key, &no_function(name, &defined), hint)
        })?;
        // Saving the canvas at every call is slow, so it is done only if a case needs it.
        let mut all = match record_frames(key, function, &options.render, false)? {
            Some(cases) => cases,
            None => record_frames(key, function, &options.render, true)?.unwrap_or_default(),
        };
        if all.is_empty() {
            let hint = "each call that the key makes is one case";
            return Err(unusable_key(key, &format!("never calls `{name}`"), hint));
        }
        if all.iter().all(|case| case.pixels.is_empty() && case.returned.is_none()) {
            let problem =
                format!("makes no call of `{name}` that paints a pixel or returns a value");
            let hint = "every submission would pass; see that its cases lie on the canvas";
            return Err(unusable_key(key, &problem, hint));
        }
        sort::by(&mut all, |a, b| {
            a.pixels.len().cmp(&b.pixels.len()).then(a.magnitude.total_cmp(&b.magnitude))
        });
        let debug_info = key.debug_info();
        let parameters = &debug_info.variables[debug_info.routines[function].parameters.clone()];
        let parameters = parameters.iter().map(|parameter| parameter.name.to_string()).collect();
        let point_lists = point_lists(key, function, &all, options);
        Ok(Self { function: name.to_owned(), parameters, all, point_lists })
    }
}

/// Decides how the lists of points that a key's function returns are compared.
fn point_lists(
    key: &Script,
    function: RoutineId,
    cases: &[Case],
    options: &MarkOptions,
) -> PointLists {
    let debug_info = key.debug_info();
    let functions = debug_info.effects(function).calls.iter().chain([&function]);
    let bodies: Vec<_> = functions.map(|&id| debug_info.routines[id].span.range()).collect();
    let mut calls = debug_info.builtin_calls();
    calls.retain(|(span, _)| bodies.iter().any(|body| body.contains(&span.range().start)));
    let clips_lines = calls.iter().any(|(_, name)| LINE_CLIPPERS.contains(name));
    let clips_polygons = calls.iter().any(|&(_, name)| name == POLYGON_CLIPPER);
    let mut results = cases.iter().filter_map(|case| case.returned.as_ref());
    if !options.any_order && (options.exact || !(clips_lines || clips_polygons)) {
        PointLists::InOrder
    } else if clips_polygons || (!clips_lines && results.any(|it| it.read(holds_polygon))) {
        PointLists::AsPolygons
    } else {
        PointLists::AsSegments
    }
}

pub(super) fn as_point(value: ValueRef<'_>) -> Option<Point> {
    if let View::Point(point) = value.view() { Some(point) } else { None }
}

/// Returns the points of a list of at least three points.
pub(super) fn as_polygon(value: ValueRef<'_>) -> Option<Vec<Point>> {
    let View::List(3..) = value.view() else { return None };
    value.items().map(as_point).collect()
}

fn holds_polygon(value: ValueRef<'_>) -> bool {
    as_polygon(value).is_some() || value.items().any(holds_polygon)
}

/// Finds a function by name in an instrumented script, or else returns the names of all
/// the script's functions.
pub(crate) fn find_function(script: &Script, name: &str) -> Result<RoutineId, Vec<String>> {
    let routines = &script.debug_info().routines;
    let names = routines.iter().map(|routine| routine.name.as_deref());
    // A file's functions hide those of the files that it uses, whose offsets are greater.
    let found = names.clone().enumerate().filter(|&(_, own)| own == Some(name));
    let found = found.map(|(id, _)| id).min_by_key(|&id| routines[id].header);
    found.ok_or_else(|| names.flatten().map(str::to_owned).collect())
}

/// Describes the lack of a function, as in "has no function `f`, only `g`".
pub(super) fn no_function(wanted: &str, defined: &[String]) -> String {
    if defined.is_empty() {
        return format!("has no function `{wanted}`");
    }
    let defined = format!("`{}`", defined.join("`, `"));
    format!("has no function `{wanted}`, only {}", shortened(&defined, 100))
}

fn unusable_key(key: &Script, problem: &str, hint: &str) -> Error {
    Error::with_hint(format!("the key `{}` {problem}", key.source().name()), hint)
}

/// Records the cases of every frame. Returns `None` if a case reads the canvas, but
/// `saves_initial_pixels` is false.
fn record_frames(
    script: &Script,
    function: RoutineId,
    options: &RenderOptions,
    saves_initial_pixels: bool,
) -> Result<Option<Vec<Case>>, Error> {
    let mut cases = Vec::new();
    let mut budget = limits::VALUE_BYTES;
    let (mut frame, mut frames) = (0, 1);
    while frame < frames {
        let options = RenderOptions { frame, ..options.clone() };
        let cancel = options.cancel_token();
        let mut recorder = CaseRecorder {
            script,
            function,
            frame,
            saves_initial_pixels,
            cancel: &cancel,
            canvas: Canvas::new(cancel.clone()),
            case_canvas: CaseCanvas::new(&cancel),
            pending: None,
            cases: &mut cases,
            budget: &mut budget,
            is_too_large: false,
        };
        let target = RunTarget::Monitor(&mut recorder, None);
        let outcome = script.run_on(&options, &cancel, target, &mut |_| {})?;
        if cancel.is_cancelled() {
            return Err(script.cancellation_report(&cancel).into());
        } else if recorder.is_too_large {
            let problem =
                format!("has cases that need more than {} GiB", limits::VALUE_BYTES >> 30);
            return Err(unusable_key(script, &problem, "make fewer calls, or smaller ones"));
        } else if recorder.pending.is_some() {
            return Ok(None);
        }
        frames = outcome.animation.map_or(frames, |animation| animation.frames);
        frame += 1;
    }
    Ok(Some(cases))
}

/// The monitor that records the cases of one frame of the key.
struct CaseRecorder<'a> {
    script: &'a Script,
    function: RoutineId,
    frame: u32,
    saves_initial_pixels: bool,
    cancel: &'a CancelToken,
    /// The key's own picture.
    canvas: Canvas,
    case_canvas: CaseCanvas,
    pending: Option<PendingCase>,
    cases: &'a mut Vec<Case>,
    /// The bytes that the cases may still take.
    budget: &'a mut usize,
    is_too_large: bool,
}

/// A case whose call has not returned yet.
struct PendingCase {
    depth: usize,
    name: String,
    arguments: Vec<OwnedValue>,
    magnitude: f64,
    draw_state: Option<DrawState>,
    initial_pixels: InitialPixels,
    shapes: Vec<Shape>,
    reads_canvas: bool,
}

impl CaseRecorder<'_> {
    /// Starts a case as its call begins. Returns `None` if the case is too large.
    fn begin_case(&mut self, state: &State<'_>) -> Option<()> {
        let top = state.top();
        let background = self.canvas.spec().background;
        let parameters = self.script.debug_info().routines[self.function].parameters.clone();
        let values: Vec<_> = parameters.filter_map(|parameter| top.value(parameter)).collect();
        self.pending = Some(PendingCase {
            depth: state.depth(),
            name: top.call(ValueRef::quoted_with_names)?,
            arguments: values
                .iter()
                .map(|&value| OwnedValue::of(value, self.budget))
                .collect::<Option<_>>()?,
            magnitude: values.into_iter().map(magnitude).sum(),
            draw_state: None,
            initial_pixels: match self.saves_initial_pixels {
                true => InitialPixels::of(self.canvas.picture().ok()?, background),
                false => InitialPixels::default(),
            },
            shapes: Vec::new(),
            reads_canvas: false,
        });
        Some(())
    }

    /// Finishes a case as its call returns, by painting its shapes again alone. Returns `None` if
    /// the case is too large.
    fn end_case(&mut self, state: &State<'_>) -> Option<()> {
        let pending = self.pending.take()?;
        let PendingCase { arguments, initial_pixels, shapes, reads_canvas, .. } = pending;
        let spec = self.canvas.spec();
        let initial_pixels = if reads_canvas { initial_pixels } else { InitialPixels::default() };
        let mut ties = Ties::new(spec.window());
        (0..).zip(&shapes).for_each(|(index, shape)| ties.add_shape(index, shape));
        ties.end_chain();
        self.case_canvas.reset(spec, &initial_pixels).ok()?;
        shapes.iter().try_for_each(|shape| self.case_canvas.paint(shape, &mut ties)).ok()?;
        self.case_canvas.forget_invisible_paint(&initial_pixels);
        let optional = OptionalPixels::of(&shapes, spec, self.cancel).ok()?;
        let invisible: HashSet<_> = self.case_canvas.invisible.iter().copied().collect();
        let pixel_count = self.case_canvas.painted().len() + invisible.len() + optional.count();
        let pixel_bytes = pixel_count * size_of::<(Pixel, Color)>();
        *self.budget =
            self.budget.checked_sub(size_of::<Case>() + initial_pixels.bytes() + pixel_bytes)?;
        let painted: Vec<_> = self.case_canvas.painted().collect();
        if !ties.has_line_statements() {
            ties.use_single_line(&painted, Color::BLACK);
        }
        let is_off_canvas = (painted.is_empty() && !shapes.is_empty() && invisible.is_empty())
            || shapes.iter().any(|shape| leaves_canvas(shape, spec, self.cancel));
        let returned = match state.return_value() {
            Some(value) => Some(OwnedValue::of(value, self.budget)?),
            None => None,
        };
        let pixels: Vec<_> =
            painted.into_iter().map(|pixel| (pixel, self.case_canvas.color(pixel))).collect();
        let call = RecordedCall { arguments, draw_state: pending.draw_state?, frame: self.frame };
        self.cases.push(Case {
            name: pending.name,
            call,
            spec,
            reads_canvas,
            is_fill: reads_canvas || shapes.iter().any(paints_area),
            initial_pixels,
            paints_background: pixels.iter().any(|&(_, color)| color == spec.background),
            pixels,
            invisible,
            ties,
            optional,
            ambiguous: AmbiguousShape::find(|visit| shapes.iter().for_each(visit)),
            returned,
            magnitude: pending.magnitude,
            is_off_canvas,
        });
        Some(())
    }

    /// Records that the pending case reads the canvas. Stops the run if its initial pixels were not
    /// saved.
    fn record_read(&mut self) -> Result<(), Stopped> {
        let Some(pending) = &mut self.pending else { return Ok(()) };
        pending.reads_canvas = true;
        if self.saves_initial_pixels { Ok(()) } else { Err(Stopped::EarlyExit) }
    }
}

/// Returns a measure of how large a value is, so that the simplest failing case can be reported.
fn magnitude(value: ValueRef<'_>) -> f64 {
    // Of two that are otherwise alike, the one without minus signs is simpler.
    let size = |number: f64| number.abs() + if number < 0.0 { 0.25 } else { 0.0 };
    match value.view() {
        View::Number(number) => size(number),
        View::Point(point) => size(point.x) + size(point.y),
        View::Vector(parts) => parts.iter().copied().map(size).sum(),
        View::Text(text) => text.len() as f64,
        _ => value.items().map(|item| 1.0 + magnitude(item)).sum(),
    }
}

impl Monitor for CaseRecorder<'_> {
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply {
        let reply = match (kind, &self.pending) {
            (HookKind::Call(function), None) if function == self.function => {
                self.begin_case(state).map(|()| Reply::SaveDrawState)
            }
            (HookKind::Return, Some(pending)) if pending.depth == state.depth() => {
                self.end_case(state).map(|()| Reply::Continue)
            }
            _ => Some(Reply::Continue),
        };
        self.is_too_large = reply.is_none();
        reply.unwrap_or(Reply::Stop)
    }

    fn on_draw_state(&mut self, draw_state: DrawState) {
        if let Some(pending) = &mut self.pending {
            pending.draw_state = Some(draw_state);
        }
    }

    fn on_end(&mut self, _: &State<'_>) {}
}

impl Surface for CaseRecorder<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        if matches!(shape.geometry, Geometry::Fill(_)) {
            self.record_read()?;
        }
        if let Some(pending) = &mut self.pending {
            self.is_too_large = size_of_val(&pending.shapes[..]) > *self.budget / 2;
            pending.shapes.push(shape.clone());
        }
        if self.is_too_large { Err(Stopped::EarlyExit) } else { self.canvas.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.record_read()?;
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}
