//! The words that a submission may use, and the surfaces that enforce that.

use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::parallel;
use crate::base::span::Span;
use crate::debug::replay::{Replay, ReplayError};
use crate::grading::Error;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::compile::{self, index::Referent};
use crate::lang::source::Source;
use crate::lang::vm::monitor::{Monitor, Reply, State};
use crate::lang::vocabulary::{self, Effect, STATEMENTS, Topic};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Style, Surface};

/// The clipping and curve functions, which are forbidden unless allowed.
const FUNCTIONS: [&str; 7] = [
    "cohen_sutherland",
    "liang_barsky",
    "cyrus_beck",
    "midpoint_subdivision",
    "sutherland_hodgman",
    "bezier_at",
    "bspline_at",
];
/// The styles that are forbidden unless allowed. With them a `point` would be a disc, be
/// anti-aliased or be clipped by Scan's own algorithms.
const STYLES: [&str; 3] = ["width", "antialias", "clip"];

/// What a submission may use, and how closely it must match the key.
pub(super) struct Rules {
    /// The words that are allowed besides `point`.
    allowed: Vec<&'static str>,
    /// Whether colours count, and a tie must be broken as the key breaks it.
    pub is_exact: bool,
}

/// The use of a word that is not allowed.
#[derive(Clone, Copy)]
pub(super) struct Violation {
    pub word: &'static str,
    pub span: Span,
}

/// Returns the standard spelling of a word that can be allowed, or else a hint that lists them all.
pub(crate) fn allowable_word(typed: &str) -> Result<&'static str, String> {
    let drawing = STATEMENTS.iter().filter(|it| it.verb.effect() == Effect::Drawing);
    let words = drawing.map(|statement| statement.name).chain(STYLES).chain(FUNCTIONS);
    let found = words.clone().find(|word| vocabulary::spells(typed.trim(), word));
    found.ok_or_else(|| format!("give some of {}", words.collect::<Vec<_>>().join(", ")))
}

impl Rules {
    pub fn new(allow: &[String], is_exact: bool) -> Result<Self, Error> {
        let resolve = |typed: &String| {
            allowable_word(typed)
                .map_err(|hint| Error::with_hint(format!("`{typed}` cannot be allowed"), hint))
        };
        Ok(Self { allowed: allow.iter().map(resolve).collect::<Result<_, _>>()?, is_exact })
    }

    /// Returns the first mention of a forbidden function anywhere in a script's text. The top level
    /// counts too, since it can store a result for later.
    pub fn forbidden_call(&self, source: &Source) -> Option<Violation> {
        let index = parallel::with_deep_stack(|| compile::semantic_index(source, None));
        index.referents.into_iter().find_map(|(span, referent)| {
            let Referent::BuiltIn { topic: Topic::Function(function), .. } = referent else {
                return None;
            };
            let word = function.name;
            let is_forbidden = FUNCTIONS.contains(&word) && !self.allowed.contains(&word);
            is_forbidden.then_some(Violation { word, span })
        })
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
        let (word, _) =
            uses.into_iter().find(|(word, is_used)| *is_used && !self.allowed.contains(word))?;
        Some(Violation { word, span: shape.span })
    }
}

/// A surface that stops a run at the first shape that breaks the rules.
pub(super) struct RestrictedSurface<'a> {
    surface: &'a mut dyn Surface,
    rules: &'a Rules,
    initial_style: &'a Style,
    pub violation: Option<Violation>,
}

impl<'a> RestrictedSurface<'a> {
    pub fn new(surface: &'a mut dyn Surface, rules: &'a Rules, initial_style: &'a Style) -> Self {
        Self { surface, rules, initial_style, violation: None }
    }
}

impl Surface for RestrictedSurface<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.surface.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.violation = self.rules.violation_by(&shape, self.initial_style);
        if self.violation.is_some() { Err(Stopped::EarlyExit) } else { self.surface.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.surface.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.surface.finish()
    }
}

/// The monitor for a submission's top level, which may draw anything to try its function out.
///
/// Reading back what `line` has drawn would let it store the answers in a variable. So after a
/// forbidden shape, the first read of a pixel stops the run.
pub(super) struct TopLevelRun<'a> {
    canvas: Canvas,
    rules: &'a Rules,
    /// The function whose calls are skipped.
    skipped: Option<RoutineId>,
    default_style: Style,
    has_forbidden_shape: bool,
    pub was_stopped: bool,
}

impl<'a> TopLevelRun<'a> {
    pub fn new(rules: &'a Rules, skipped: Option<RoutineId>, cancel: &CancelToken) -> Self {
        Self {
            canvas: Canvas::new(cancel.clone()),
            rules,
            skipped,
            default_style: Style::default(),
            has_forbidden_shape: false,
            was_stopped: false,
        }
    }
}

impl Monitor for TopLevelRun<'_> {
    fn on_hook(&mut self, kind: HookKind, _: &State<'_>) -> Reply {
        if Some(kind) == self.skipped.map(HookKind::Call) { Reply::Stop } else { Reply::Continue }
    }

    fn on_end(&mut self, _: &State<'_>) {}
}

impl Surface for TopLevelRun<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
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
