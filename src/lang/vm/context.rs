//! What a script's commands act on: the canvas, the graphics state, and the target surface.

use std::sync::Arc;

use super::monitor::{CanvasOpener, RunTarget, SavedContext};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Point, Transform};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::picture::Animation;
use crate::base::span::Span;
use crate::lang::assets::font;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::draw::appearance::FrameVariation;
use crate::lang::draw::argument::check_in_range;
use crate::lang::draw::path_data;
use crate::lang::draw::request::{GraphicsState, Request, check_point_count};
use crate::lang::draw::warnings::Warnings;
use crate::lang::fault::Fault;
use crate::lang::value::memory::MemoryReservation;
use crate::lang::value::{Value, exact_i32};
use crate::lang::vocabulary::{StatementSpec, Verb};
use crate::render;
use crate::render::shape::{
    Antialias, CanvasSpec, ColorSource, Font, Geometry, RoundedRect, Shape, Stopped, Style,
};

pub(super) const DEFAULT_FPS: f64 = 30.0;

/// Why a run cannot go on.
pub(super) enum Interruption {
    /// A fault at the instruction that is running.
    Fault(Fault),
    Error(Diagnostic),
    Stopped(Stopped),
}

impl From<Fault> for Interruption {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Stopped> for Interruption {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// The drawing state of a run, and the target that receives its shapes.
pub(super) struct DrawContext<'a> {
    pub target: RunTarget<'a>,
    pub animation: Option<Animation>,
    pub warnings: Warnings,
    pub graphics: GraphicsState,
    /// Whether the latest `pixel` was off the canvas.
    pub has_read_outside: bool,
    /// The graphics states to restore as groups and calls end, each with its memory reservation.
    saved: Vec<(GraphicsState, MemoryReservation, Option<Value>)>,
    spec: CanvasSpec,
    /// The canvas's pixels, while it is known to be open with no transform in force.
    untransformed_window: Option<PixelRect>,
    canvas_opened_by: Option<CanvasOpener>,
    animated_by: Span,
    random_state: u64,
}

impl<'a> DrawContext<'a> {
    pub fn new(target: RunTarget<'a>) -> Self {
        Self {
            target,
            animation: None,
            warnings: Warnings::default(),
            graphics: GraphicsState {
                color: Some(ColorSource::Color(Color::BLACK)),
                style: Arc::default(),
                antialias_is_explicit: false,
            },
            has_read_outside: false,
            saved: Vec::new(),
            spec: CanvasSpec::default(),
            untransformed_window: None,
            canvas_opened_by: None,
            animated_by: Span::default(),
            random_state: 0,
        }
    }

    /// Estimates the memory that `save` would take.
    pub fn bytes(&self) -> usize {
        self.saved.len() * size_of::<Style>()
    }

    pub fn save(&self) -> SavedContext {
        // No `..` here, so that a new field cannot be forgotten.
        let Self {
            target: _,
            warnings: _,
            has_read_outside: _,
            untransformed_window: _,
            ref graphics,
            ref saved,
            animation,
            spec,
            canvas_opened_by,
            animated_by,
            random_state,
        } = *self;
        let graphics_stack =
            saved.iter().map(|(graphics, ..)| graphics).chain([graphics]).cloned().collect();
        SavedContext {
            graphics_stack,
            animation,
            spec,
            canvas_opened_by,
            animated_by,
            random_state,
        }
    }

    /// Restores saved state into a context that is still new.
    pub fn restore(&mut self, saved: &SavedContext) -> Result<(), Fault> {
        let SavedContext {
            ref graphics_stack,
            animation,
            spec,
            canvas_opened_by,
            animated_by,
            random_state,
        } = *saved;
        self.animation = animation;
        self.spec = spec;
        self.canvas_opened_by = canvas_opened_by;
        self.animated_by = animated_by;
        self.random_state = random_state;
        for (depth, graphics) in graphics_stack.iter().enumerate() {
            if depth > 0 {
                self.begin_group()?;
            }
            self.graphics = graphics.clone();
        }
        Ok(())
    }

    /// Runs a drawing, transform or style statement.
    #[inline]
    pub fn perform(
        &mut self,
        statement: &'static StatementSpec,
        request: Request<'_>,
        span: Span,
    ) -> Result<(), Interruption> {
        check_point_count(statement, request.points.len())?;
        let Request { points, clauses, .. } = &request;
        let transform = match statement.verb {
            Verb::Translate => Transform::translation(points[0]),
            Verb::Rotate => Transform::rotation(clauses.number()).around(clauses.around),
            Verb::Scale => Transform::scaling(points[0].x, points[0].y).around(clauses.around),
            Verb::Shear => Transform::shearing(points[0].x, points[0].y).around(clauses.around),
            Verb::Reflect => Transform::reflection(points[0], points[1]).ok_or_else(|| {
                Fault::new(
                    "a mirror needs two different points",
                    format!("both are {}", points[0]),
                    statement.usage(),
                )
            })?,
            Verb::Transform => {
                Transform { x_axis: points[0], y_axis: points[1], origin: points[2] }
            }
            Verb::Clip => return self.clip(points[0], points[1]),
            Verb::Canvas => return self.set_canvas(&request, span),
            Verb::Animate => return self.animate(&request, span),
            Verb::Seed => {
                self.random_state = (clauses.number() + 0.0).to_bits();
                return Ok(());
            }
            Verb::Print | Verb::Assert => unreachable!("these have instructions of their own"),
            Verb::Style => {
                self.graphics = request.graphics;
                return Ok(());
            }
            Verb::Line
            | Verb::Circle
            | Verb::Point
            | Verb::Polygon
            | Verb::Rect
            | Verb::Polyline
            | Verb::Ellipse
            | Verb::Arc
            | Verb::Sector
            | Verb::Bezier
            | Verb::BSpline
            | Verb::Path
            | Verb::Fill
            | Verb::Text
            | Verb::Image
            | Verb::Koch
            | Verb::CCurve
            | Verb::Gasket
            | Verb::Clear => return self.draw(statement, request, span),
        };
        self.transform(transform)
    }

    #[inline]
    fn draw(
        &mut self,
        statement: &'static StatementSpec,
        mut request: Request<'_>,
        span: Span,
    ) -> Result<(), Interruption> {
        self.spec(span)?;
        if statement.verb != Verb::Clear && request.points.is_empty() {
            return Ok(());
        }
        let geometry = request.geometry(statement.verb)?;
        let GraphicsState { color, mut style, antialias_is_explicit } = request.graphics;
        if let Geometry::Text(text) = &geometry {
            font::check(&text.text, &style)?;
            if style.font == Font::Outline && !antialias_is_explicit {
                Arc::make_mut(&mut style).antialias = Antialias::On;
            }
        }
        if style.transform != Transform::IDENTITY {
            check_transformed(&geometry, request.points, &style)?;
        }
        let shape = Shape {
            statement: statement.name,
            span,
            geometry,
            color,
            fill: request.clauses.fill,
            style,
        };
        self.warnings.record(&shape, &self.spec);
        Ok(self.target.draw(shape)?)
    }

    /// The fast path of `point`. Returns false if the surface needs a `Shape` or anything could be
    /// wrong.
    #[inline(always)]
    pub fn plot(&mut self, point: Point, color: Color, span: Span) -> bool {
        match self.untransformed_pixel(point) {
            Some(pixel) if self.warnings.can_skip_points(false) => {
                self.target.plot(pixel, color, &self.graphics.style, span)
            }
            _ => self.plot_anywhere(point, color, span),
        }
    }

    #[inline(never)]
    fn plot_anywhere(&mut self, point: Point, color: Color, span: Span) -> bool {
        let placed = self.place(point);
        let style = &*self.graphics.style;
        point.is_in_range()
            && placed.is_in_range()
            && self.warnings.can_skip_points(self.untransformed_window.is_none())
            && self.target.plot(snapped(placed, style), color, style, span)
    }

    /// Returns a point's pixel, if that is on the canvas and there is known to be no transform.
    #[inline(always)]
    fn untransformed_pixel(&self, point: Point) -> Option<Pixel> {
        let window = self.untransformed_window.as_ref()?;
        let pixel = snapped(point, &self.graphics.style);
        window.contains(pixel).then_some(pixel)
    }

    /// Transforms a point, and notes whether later ones can do without that.
    #[inline(always)]
    fn place(&mut self, point: Point) -> Point {
        let transform = &self.graphics.style.transform;
        if self.untransformed_window.is_none()
            && self.canvas_opened_by.is_some()
            && *transform == Transform::IDENTITY
        {
            self.untransformed_window = Some(self.spec.window());
        }
        transform.apply(point)
    }

    /// Returns the canvas's size and settings, which can no longer change once a statement has
    /// needed them.
    #[inline]
    pub fn spec(&mut self, needed_by: Span) -> Result<CanvasSpec, Stopped> {
        if self.canvas_opened_by.is_none() {
            self.canvas_opened_by = Some(CanvasOpener::FirstUse(needed_by));
            self.target.open(self.spec)?;
        }
        Ok(self.spec)
    }

    fn set_canvas(&mut self, request: &Request<'_>, span: Span) -> Result<(), Interruption> {
        if let Some(opener) = self.canvas_opened_by {
            return Err(Interruption::Error(match opener {
                CanvasOpener::CanvasStatement(earlier) => {
                    repeated_statement("canvas", span, earlier)
                }
                CanvasOpener::FirstUse(earlier) => {
                    Diagnostic::error("`canvas` must come before anything uses the canvas")
                        .at(span, "too late")
                        .at(earlier, "already used here")
                        .with_hint("move `canvas` to the top of the script")
                }
            }));
        }
        let [width, height] = request.clauses.numbers.map(|side| side as u32);
        let background = request.clauses.background.unwrap_or(self.spec.background);
        self.spec = CanvasSpec {
            width,
            height,
            background,
            origin: request.clauses.origin.unwrap_or(self.spec.origin),
        };
        self.canvas_opened_by = Some(CanvasOpener::CanvasStatement(span));
        Ok(self.target.open(self.spec)?)
    }

    fn animate(&mut self, request: &Request<'_>, span: Span) -> Result<(), Interruption> {
        let animation = Animation {
            frames: request.clauses.number() as u32,
            fps: request.clauses.fps.unwrap_or(DEFAULT_FPS),
        };
        if self.animation.replace(animation).is_some() {
            return Err(Interruption::Error(repeated_statement("animate", span, self.animated_by)));
        }
        self.animated_by = span;
        Ok(())
    }

    fn transform(&mut self, first: Transform) -> Result<(), Interruption> {
        let combined = self.graphics.style.transform.after(first);
        // Beyond this, only points that are all but zero could stay in range.
        let is_usable =
            |part: Point| part.x.abs() + part.y.abs() <= limits::MAGNITUDE * limits::MAGNITUDE;
        if ![combined.x_axis, combined.y_axis, combined.origin].into_iter().all(is_usable) {
            return Err(Fault::out_of_range("the transform", "far beyond that")
                .with_hint("transforms add up until the end of their `group { }`, and a loop does not end them")
                .into());
        }
        Arc::make_mut(&mut self.graphics.style).transform = combined;
        self.untransformed_window = None;
        Ok(())
    }

    fn clip(&mut self, a: Point, b: Point) -> Result<(), Interruption> {
        let style = Arc::make_mut(&mut self.graphics.style);
        check_transformed(&Geometry::Rect { from: a, to: b }, &[a, b], style)?;
        style.clip_to(a, b);
        Ok(())
    }

    /// Returns the colour of the pixel that `point` would paint.
    #[inline(always)]
    pub fn read(&mut self, point: Point, span: Span) -> Result<Option<Color>, Stopped> {
        let color = match self.untransformed_pixel(point) {
            Some(pixel) => self.target.read(pixel)?,
            None => self.read_anywhere(point, span)?,
        };
        self.has_read_outside = color.is_none();
        Ok(color)
    }

    #[inline(never)]
    fn read_anywhere(&mut self, point: Point, span: Span) -> Result<Option<Color>, Stopped> {
        self.spec(span)?;
        let placed = self.place(point);
        let pixel = snapped(placed, &self.graphics.style);
        let is_inside =
            placed.x.is_finite() && placed.y.is_finite() && self.spec.window().contains(pixel);
        if is_inside { self.target.read(pixel) } else { Ok(None) }
    }

    /// Returns the width and height that `text` would have.
    pub fn measure(&self, text: &str) -> Result<Point, Fault> {
        font::check(text, &self.graphics.style)?;
        Ok(render::text::measure(text, &self.graphics.style))
    }

    /// Returns the next number of the SplitMix64 sequence, in [0, 1). Scripts rely on this
    /// sequence.
    pub fn random(&mut self) -> f64 {
        self.random_state = self.random_state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.random_state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn begin_group(&mut self) -> Result<(), Fault> {
        // Deep recursion can keep a large clip, dash pattern or paint alive at every level.
        let outer = self.saved.last().map(|(graphics, ..)| graphics);
        let style_bytes =
            self.graphics.style.unshared_bytes(outer.map(|graphics| &*graphics.style));
        // As a value, a pattern's image is counted once however many hold it.
        let paint = match &self.graphics.color {
            Some(ColorSource::Paint(paint)) => Some(Value::paint(paint.clone())?),
            Some(ColorSource::Color(_)) | None => None,
        };
        self.saved.push((self.graphics.clone(), MemoryReservation::of(style_bytes)?, paint));
        Ok(())
    }

    pub fn end_group(&mut self) {
        if let Some((graphics, ..)) = self.saved.pop() {
            self.graphics = graphics;
            self.untransformed_window = None;
        }
    }

    pub fn finish(&mut self, end: Span, variation: Option<FrameVariation>) -> Result<(), Stopped> {
        self.spec(end)?;
        let reached_canvas = self.target.finish()?;
        self.warnings.finish(reached_canvas, variation, &self.spec);
        Ok(())
    }
}

/// Snaps a point to a pixel. Every rule leaves an integer as it is, which is quick to test for.
#[inline(always)]
fn snapped(point: Point, style: &Style) -> Pixel {
    match (exact_i32(point.x), exact_i32(point.y)) {
        (Some(x), Some(y)) => Pixel::new(x.into(), y.into()),
        _ => style.snap.pixel(point),
    }
}

fn repeated_statement(word: &str, span: Span, earlier: Span) -> Diagnostic {
    let error =
        Diagnostic::error(format!("`{word}` can run only once")).at(span, "the second time");
    let error = if earlier == span { error } else { error.at(earlier, "the first time") };
    error.with_hint(format!("keep one `{word}`, at the top of the script"))
}

/// Checks that a shape's points and sizes are still in range after the style's transform.
fn check_transformed(geometry: &Geometry, points: &[Point], style: &Style) -> Result<(), Fault> {
    let transform = &style.transform;
    let (along_x, along_y) = match *geometry {
        Geometry::Oval(oval) => oval.radius.semi_axes(),
        Geometry::Image(ref placed) => (placed.image.size().x, placed.image.size().y),
        Geometry::Text(_) => (style.size, style.size),
        Geometry::Path { ref contours, .. } => {
            return path_data::check_in_range(contours, transform);
        }
        Geometry::Rect { from, to } | Geometry::RoundedRect(RoundedRect { from, to, .. }) => {
            check_in_range(transform.apply(Point::new(from.x, to.y)))?;
            check_in_range(transform.apply(Point::new(to.x, from.y)))?;
            (0.0, 0.0)
        }
        Geometry::Clear
        | Geometry::Point(_)
        | Geometry::Line { .. }
        | Geometry::Polyline { .. }
        | Geometry::Polygon { .. }
        | Geometry::Bezier { .. }
        | Geometry::BSpline { .. }
        | Geometry::Fill(_)
        | Geometry::Fractal(_)
        | Geometry::Gasket { .. } => (0.0, 0.0),
    };
    for axis in [transform.x_axis * along_x, transform.y_axis * along_y] {
        check_in_range(axis)
            .map_err(|_| Fault::out_of_range("the size after transforms", Number(axis.length())))?;
    }
    points.iter().try_for_each(|&point| check_in_range(transform.apply(point)).map(drop))
}
