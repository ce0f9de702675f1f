//! The words that a submission may use, and the surfaces that enforce that.

use super::MarkOptions;
use super::canvas::CaseCanvas;
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::debug::replay::{Replay, ReplayError};
use crate::grading::Error;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::vm::monitor::{Monitor, Reply, State};
use crate::lang::vocabulary::{self, Effect, STATEMENTS};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Style, Surface};

pub(super) const LINE_CLIPPERS: [&str; 4] =
    ["cohen_sutherland", "liang_barsky", "cyrus_beck", "midpoint_subdivision"];
pub(super) const POLYGON_CLIPPER: &str = "sutherland_hodgman";
/// The styles that are forbidden unless allowed. With them a `point` would be a disc, be
/// anti-aliased or be clipped by Scan's own algorithms.
const STYLES: [&str; 3] = ["width", "antialias", "clip"];

/// What a submission may use, and how closely it must match the key.
pub(super) struct Rules {
    /// The words that are allowed besides `point`.
    allowed: Vec<&'static str>,
    /// How far each channel of a colour may be from the key's, or `None` if colours do not count.
    pub tolerance: Option<u8>,
    pub accepts_ties: bool,
}

/// The use of a word that is not allowed.
#[derive(Clone, Copy)]
pub(super) struct Violation {
    pub word: &'static str,
    pub span: Span,
}

/// Returns the built-in functions that run an algorithm, which are forbidden unless allowed.
fn algorithm_functions() -> impl Iterator<Item = &'static str> + Clone {
    LINE_CLIPPERS.into_iter().chain([POLYGON_CLIPPER, "bezier_at", "bspline_at", "inside"])
}

/// Returns the standard spelling of a word that can be allowed, or else a hint that lists them all.
pub(crate) fn allowable_word(typed: &str) -> Result<&'static str, String> {
    let drawing = STATEMENTS.iter().filter(|it| it.verb.effect() == Effect::Drawing);
    let words = drawing.map(|statement| statement.name).chain(STYLES).chain(algorithm_functions());
    let found = words.clone().find(|word| vocabulary::spells(typed.trim(), word));
    found.ok_or_else(|| format!("give some of {}", words.collect::<Vec<_>>().join(", ")))
}

impl Rules {
    pub fn new(options: &MarkOptions) -> Result<Self, Error> {
        let resolve = |typed: &String| {
            allowable_word(typed)
                .map_err(|hint| Error::with_hint(format!("`{typed}` cannot be allowed"), hint))
        };
        Ok(Self {
            allowed: options.allow.iter().map(resolve).collect::<Result<_, _>>()?,
            tolerance: options.tolerance.or(options.exact.then_some(0)),
            accepts_ties: !options.exact,
        })
    }

    pub fn allows(&self, word: &str) -> bool {
        self.allowed.contains(&word)
    }

    /// Returns the first in the text of those calls of built-in functions that are forbidden.
    pub fn forbidden_call(&self, calls: Vec<(Span, &'static str)>) -> Option<Violation> {
        let is_forbidden = |word| algorithm_functions().any(|it| it == word) && !self.allows(word);
        let (span, word) = calls.into_iter().filter(|&(_, word)| is_forbidden(word)).min()?;
        Some(Violation { word, span })
    }

    /// Returns the first forbidden statement or style with which a frame draws.
    pub fn forbidden_drawing(&self, replay: &Replay) -> Result<Option<Violation>, ReplayError> {
        let default_style = Style::default();
        let mut violation = None;
        replay.shapes(&mut |_, shape| {
            violation = self.violation_by(shape, &default_style);
            violation.is_none()
        })?;
        Ok(violation)
    }

    /// Returns the forbidden statement or style that a shape uses, if any. Whatever is already in
    /// `initial_style`, which the run started with, is allowed.
    fn violation_by(&self, shape: &Shape, initial_style: &Style) -> Option<Violation> {
        let style = &*shape.style;
        let is_point = shape.statement == "point";
        let [width, antialias, clip] = STYLES;
        let extent = |style: &Style| (style.clip.window(), style.clip.is_slanted());
        let uses = [
            (shape.statement, !is_point),
            (width, is_point && style.width > initial_style.width.max(1.0)),
            (
                antialias,
                is_point
                    && style.antialias != initial_style.antialias
                    && style.antialias.samples_coverage(),
            ),
            (clip, extent(style) != extent(initial_style)),
        ];
        let (word, _) = uses.into_iter().find(|(word, is_used)| *is_used && !self.allows(word))?;
        Some(Violation { word, span: shape.span })
    }
}

/// The surface for one case, which stops the run at the first shape that breaks the rules.
pub(super) struct RestrictedSurface<'a> {
    canvas: &'a mut CaseCanvas,
    rules: &'a Rules,
    initial_style: &'a Style,
    pub violation: Option<Violation>,
}

impl<'a> RestrictedSurface<'a> {
    pub fn new(canvas: &'a mut CaseCanvas, rules: &'a Rules, initial_style: &'a Style) -> Self {
        Self { canvas, rules, initial_style, violation: None }
    }
}

impl Surface for RestrictedSurface<'_> {
    /// Does nothing, since the case has chosen the canvas.
    fn open(&mut self, _: CanvasSpec) -> Result<(), Stopped> {
        Ok(())
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.violation = self.rules.violation_by(&shape, self.initial_style);
        if self.violation.is_some() { Err(Stopped::EarlyExit) } else { self.canvas.draw(&shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        Ok(true)
    }
}

/// Returns whether a shape paints an area, as a background does.
pub(crate) fn paints_area(shape: &Shape) -> bool {
    let is_area =
        matches!(shape.geometry, Geometry::Clear | Geometry::Fill(_) | Geometry::Image(_));
    is_area || shape.fill.is_some()
}

/// The monitor for a submission's top level, which may draw anything to try its function out.
///
/// Reading back what `line` has drawn would let it store the answers in a variable. So after a
/// forbidden shape, the first read of a pixel stops the run.
pub(super) struct TopLevelRun<'a> {
    canvas: Canvas,
    rules: &'a Rules,
    /// The function that is being marked.
    function: RoutineId,
    default_style: Style,
    has_forbidden_shape: bool,
    /// Whether the top level has painted an area, which may be a background of its own.
    has_filled: bool,
    pub was_stopped: bool,
}

impl<'a> TopLevelRun<'a> {
    pub fn new(rules: &'a Rules, function: RoutineId, cancel: &CancelToken) -> Self {
        Self {
            canvas: Canvas::new(cancel.clone()),
            rules,
            function,
            default_style: Style::default(),
            has_forbidden_shape: false,
            has_filled: false,
            was_stopped: false,
        }
    }

    /// Returns the colour on which the top level draws, if that is known.
    pub fn background(&self) -> Option<Color> {
        (!self.has_filled).then(|| self.canvas.spec().background)
    }
}

impl Monitor for TopLevelRun<'_> {
    fn on_hook(&mut self, kind: HookKind, _: &State<'_>) -> Reply {
        if kind == HookKind::Call(self.function) { Reply::Stop } else { Reply::Continue }
    }

    fn on_end(&mut self, _: &State<'_>) {}
}

impl Surface for TopLevelRun<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.has_filled |= paints_area(&shape);
        self.has_forbidden_shape |= self.rules.violation_by(&shape, &self.default_style).is_some();
        if self.has_forbidden_shape { Ok(()) } else { self.canvas.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.was_stopped = self.has_forbidden_shape;
        if self.has_forbidden_shape { Err(Stopped::EarlyExit) } else { self.canvas.read(at) }
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        Ok(true)
    }
}
