//! Warnings about how the whole picture looks, which can be given only when it is finished.

use std::collections::{HashMap, HashSet};

use crate::base::color::Color;
use crate::base::geometry::{Point, Transform};
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::hint::{Hint, HintAction};
use crate::render::shape::{CanvasSpec, Font, Geometry, Shape};
use crate::render::text::font::bitmap::Face;

/// What may differ between frames. A colour may be fading or a size growing, which one frame cannot
/// tell, so neither gets a warning.
#[derive(Clone, Copy, Default)]
pub(in crate::lang) struct FrameVariation {
    pub color_varies: bool,
    pub size_varies: bool,
}

/// What the shapes so far tell about how the picture will look.
#[derive(Default)]
pub(in crate::lang) struct Appearance {
    /// The colour that `clear` has given the canvas.
    cleared: Option<Color>,
    has_contrast: bool,
    /// The first shape in the colour of the background.
    first_invisible: Option<(Span, Color)>,
    sprite: SpriteDetector,
    /// The size of each statement's bitmap text, unless it varies.
    sizes: HashMap<Span, Option<f64>>,
}

/// Detects a sprite drawn as scaled points, which come out as scattered dots.
#[derive(Default)]
struct SpriteDetector {
    first: Option<Span>,
    points: HashSet<(i64, i64)>,
    is_ruled_out: bool,
}

impl SpriteDetector {
    /// How many points are enough to judge by.
    const MAX_POINTS: usize = 1024;

    fn record(&mut self, shape: &Shape) {
        let Transform { x_axis, y_axis, .. } = shape.style.transform;
        let leaves_gaps = x_axis.length().min(y_axis.length()) >= 2.0 && shape.style.width <= 1.0;
        match shape.geometry {
            Geometry::Point(Point { x, y })
                if leaves_gaps && x.fract() == 0.0 && y.fract() == 0.0 =>
            {
                self.first.get_or_insert(shape.span);
                if self.points.len() < Self::MAX_POINTS {
                    self.points.insert((i64::from(x as i32), i64::from(y as i32)));
                }
            }
            Geometry::Clear => {}
            // Beside other shapes, the points are probably those of a plot.
            _ => self.is_ruled_out = true,
        }
    }

    fn warning(&self) -> Option<Diagnostic> {
        let has = |(x, y): (i64, i64), (dx, dy)| self.points.contains(&(x + dx, y + dy));
        let has_pair = |offset| self.points.iter().any(|&point| has(point, offset));
        let is_alone = |&&point: &&(i64, i64)| {
            (0..9).filter(|cell| has(point, (cell % 3 - 1, cell / 3 - 1))).count() == 1
        };
        // Most of a sprite's pixels touch another, unlike the points of a plot.
        let is_sprite = !self.is_ruled_out
            && self.points.len() > 3
            && has_pair((1, 0))
            && has_pair((0, 1))
            && 4 * self.points.iter().filter(is_alone).count() <= self.points.len();
        let warning = Diagnostic::warning("`scale` moves points apart, and does not enlarge them");
        let first = self.first.filter(|_| is_sprite)?;
        let advice = "`scale` does enlarge an image, as in `image (0, 0), sprite([\".#.\", \"###\"], \"#\", red)`; \
             or leave it out, and enlarge the picture";
        let hint = Hint::with_action(format!("{advice} with `--zoom`"), HintAction::Zoom, advice);
        Some(warning.at(first, "these are scattered dots").with_hint(hint))
    }
}

impl Appearance {
    #[inline]
    pub fn record(&mut self, shape: &Shape, spec: &CanvasSpec) {
        if !self.has_contrast {
            self.record_colors(shape, spec);
        }
        // The axes of a plot may be drawn before it is scaled.
        if !self.sprite.is_ruled_out
            && (shape.style.transform != Transform::IDENTITY
                || matches!(shape.geometry, Geometry::Line { .. }))
        {
            self.sprite.record(shape);
        }
        if matches!(shape.geometry, Geometry::Text(_)) && shape.style.font == Font::Bitmap {
            let size = self.sizes.entry(shape.span).or_insert(Some(shape.style.size));
            *size = size.filter(|&size| size == shape.style.size);
        }
    }

    /// Returns whether `record` would learn nothing from a point.
    #[inline]
    pub fn can_skip_points(&self, is_transformed: bool) -> bool {
        self.has_contrast && (self.sprite.is_ruled_out || !is_transformed)
    }

    fn record_colors(&mut self, shape: &Shape, spec: &CanvasSpec) {
        let Some(colors @ [color, _]) = shape.solid_colors() else {
            self.has_contrast = true;
            return;
        };
        let backdrop = self.cleared.unwrap_or(spec.background);
        if matches!(shape.geometry, Geometry::Clear)
            && self.first_invisible.is_none()
            && shape.style.clip.is_none()
        {
            self.cleared = Some(color.unwrap_or(Color::TRANSPARENT));
            return;
        }
        for color in colors.into_iter().flatten() {
            self.has_contrast |= color != backdrop || !color.is_opaque();
            self.first_invisible.get_or_insert((shape.span, color));
        }
    }

    pub fn warnings(&self, variation: FrameVariation) -> Vec<Diagnostic> {
        let first_invisible = self
            .first_invisible
            .filter(|_| !self.has_contrast && !variation.color_varies)
            .map(|(span, color)| {
                let name = color.name_or_hex();
                let other = if color.channels()[1] < 128 { "white" } else { "black" };
                Diagnostic::warning(
                    "nothing is visible: every shape has the colour of the background",
                )
                .at(span, format!("{name} on {name}"))
                .with_hint(format!("choose another colour before drawing, as in `color {other}`"))
            });
        let sizes = self
            .sizes
            .iter()
            .filter(|_| !variation.size_varies)
            .filter_map(|(&span, &size)| Some((span, size?)));
        let bitmap_size = sizes
            .filter_map(|(span, size)| bitmap_size_warning(span, size))
            .min_by_key(Diagnostic::span);
        [first_invisible, self.sprite.warning(), bitmap_size].into_iter().flatten().collect()
    }
}

/// Warns of a size at which bitmap text is a quarter wider than at a slightly larger one.
fn bitmap_size_warning(span: Span, size: f64) -> Option<Diagnostic> {
    let width = |size: f64| {
        let (face, enlargement) = Face::fitting(size);
        f64::from(face.width) * f64::from(enlargement)
    };
    let larger = |size: f64| {
        (1..=5)
            .map(|more| size.floor() + f64::from(more))
            .find(|&it| width(size) >= 1.25 * width(it))
    };
    let above = larger(size)?;
    let below =
        (1..=9).map(|less| size.floor() - f64::from(less)).find(|&it| larger(it).is_none())?;
    let [size, below, above] = [size, below, above].map(Number);
    Some(
        Diagnostic::warning(format!(
            "bitmap text of size {size} is wider and cruder than size {above}"
        ))
        .at(span, "a small face, much enlarged")
        .with_hint(format!(
            "write `size {below}` or `size {above}`, or use `font outline`, which suits any size"
        )),
    )
}
