//! What a submission may use, and the surfaces that hold it to that.

use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::base::parallel;
use crate::base::span::Span;
use crate::debug::replay::{Replay, ReplayError};
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::compile::{self, index::Mention};
use crate::lang::source::Source;
use crate::lang::vm::monitor::{Monitor, Reply, State};
use crate::lang::vocabulary::{Effect, STATEMENTS, Topic};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Style, Surface};

/// The clipping and curve functions.
const FUNCTIONS: [&str; 7] = [
    "cohen_sutherland",
    "liang_barsky",
    "cyrus_beck",
    "midpoint_subdivision",
    "sutherland_hodgman",
    "bezier_at",
    "bspline_at",
];
/// With these, a `point` would be a disc, be anti-aliased or be clipped by Scan's own algorithms.
const STYLES: [&str; 3] = ["width", "antialias", "clip"];

pub(crate) struct Rules {
    /// Some of `Rules::words`.
    pub allowed: Vec<&'static str>,
    /// Whether colours count, and a tie must be broken as the key breaks it.
    pub is_exact: bool,
}

/// The use of a word that is not allowed.
#[derive(Clone, Copy)]
pub(crate) struct Breach {
    pub word: &'static str,
    pub span: Span,
}

impl Rules {
    /// All that can be allowed.
    pub fn words() -> impl Iterator<Item = &'static str> + Clone {
        let drawing = STATEMENTS.iter().filter(|it| it.verb.effect() == Effect::Drawing);
        drawing.map(|statement| statement.name).chain(STYLES).chain(FUNCTIONS)
    }

    /// Anywhere in the text, since a value from the top level can be kept for later.
    pub fn forbidden_call(&self, source: &Source) -> Option<Breach> {
        let index = parallel::with_deep_stack(|| compile::index_of(source, None));
        index.mentions.into_iter().find_map(|(span, mention)| {
            let Mention::BuiltIn { topic: Topic::Function(function), .. } = mention else {
                return None;
            };
            let word = function.name;
            (FUNCTIONS.contains(&word) && !self.allowed.contains(&word))
                .then_some(Breach { word, span })
        })
    }

    /// The first in a frame of a whole script.
    pub fn forbidden_drawing(&self, replay: &Replay) -> Result<Option<Breach>, ReplayError> {
        let (plain, mut breach) = (Style::default(), None);
        replay.shapes(&mut |_, shape| {
            breach = self.forbids(shape, &plain);
            breach.is_none()
        })?;
        Ok(breach)
    }

    /// `given` is the style that the script started with.
    fn forbids(&self, shape: &Shape, given: &Style) -> Option<Breach> {
        let (style, is_point, [width, antialias, clip]) =
            (&*shape.style, shape.statement == "point", STYLES);
        let extent = |style: &Style| (style.clip.window(), style.clip.is_slanted());
        let uses = [
            (shape.statement, !is_point),
            (width, is_point && style.width > given.width.max(1.0)),
            (
                antialias,
                is_point
                    && style.antialias != given.antialias
                    && style.antialias.samples_coverage(),
            ),
            (clip, extent(style) != extent(given)),
        ];
        let (word, _) =
            uses.into_iter().find(|(word, is_used)| *is_used && !self.allowed.contains(word))?;
        Some(Breach { word, span: shape.span })
    }
}

/// Ends a run at its first breach.
pub(super) struct Policed<'a> {
    surface: &'a mut dyn Surface,
    rules: &'a Rules,
    given: &'a Style,
    pub breach: Option<Breach>,
}

impl<'a> Policed<'a> {
    pub fn new(surface: &'a mut dyn Surface, rules: &'a Rules, given: &'a Style) -> Self {
        Self { surface, rules, given, breach: None }
    }
}

impl Surface for Policed<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.surface.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.breach = self.rules.forbids(&shape, self.given);
        if self.breach.is_some() { Err(Stopped::Satisfied) } else { self.surface.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.surface.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.surface.finish()
    }
}

/// Takes a submission's top level, which may try its function out in any way. But to read back
/// what `line` has drawn would let it keep the answers in a variable, so there the run ends.
pub(super) struct Rehearsal<'a> {
    canvas: Canvas,
    rules: &'a Rules,
    /// The function whose calls are left out.
    skipped: Option<RoutineId>,
    plain: Style,
    is_tainted: bool,
    pub was_cut_short: bool,
}

impl<'a> Rehearsal<'a> {
    pub fn new(rules: &'a Rules, skipped: Option<RoutineId>, halt: &Halt) -> Self {
        let (canvas, plain) = (Canvas::new(halt.clone()), Style::default());
        Self { canvas, rules, skipped, plain, is_tainted: false, was_cut_short: false }
    }
}

impl Monitor for Rehearsal<'_> {
    fn on_hook(&mut self, kind: HookKind, _: &State<'_>) -> Reply {
        if Some(kind) == self.skipped.map(HookKind::Call) { Reply::Stop } else { Reply::Continue }
    }

    fn on_end(&mut self, _: &State<'_>) {}
}

impl Surface for Rehearsal<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.is_tainted |= self.rules.forbids(&shape, &self.plain).is_some();
        if self.is_tainted { Ok(()) } else { self.canvas.draw(shape) }
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.was_cut_short = self.is_tainted;
        if self.is_tainted { Err(Stopped::Satisfied) } else { self.canvas.read(at) }
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        Ok(true)
    }
}
