//! Warnings about shapes, each given once however often its statement runs.

#![deny(clippy::wildcard_enum_match_arm)]

use std::collections::HashSet;

use super::appearance::{Appearance, FrameVariation};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::assets::font;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::value::Vector;
use crate::render::shape::{CanvasSpec, ColorSource, Font, Geometry, Mode, SeedFill, Shape};
use crate::render::typeface::Typeface;
use crate::render::{self, Rasterizer};

#[derive(Default)]
pub(in crate::lang) struct Warnings {
    pub found: Vec<Diagnostic>,
    first_shape: Option<Span>,
    /// Whether `clear` has painted a clipped part of the canvas, which shows as a shape does.
    has_clipped_clear: bool,
    appearance: Appearance,
    warned: HashSet<Span>,
    missing_characters: HashSet<char>,
    /// The ids of the typefaces that have had a warning.
    warned_typefaces: HashSet<u64>,
}

impl Warnings {
    #[inline]
    pub fn record(&mut self, shape: &Shape, spec: &CanvasSpec) {
        self.appearance.record(shape, spec);
        if !matches!(shape.geometry, Geometry::Clear) {
            self.first_shape.get_or_insert(shape.span);
        } else if !shape.style.clip.is_none() {
            self.has_clipped_clear |= shape.style.clip.window().intersects(spec.window());
        }
        if shape.style.mode == Mode::Xor {
            self.warn_about_black(shape);
        }
        if let Geometry::Text(text) = &shape.geometry {
            self.warn_about_characters(&text.text, shape);
            self.warn_about_typeface(&text.text, shape);
        } else if let Geometry::Fill(fill) = &shape.geometry {
            self.warn_about_seed(fill, shape, spec);
        } else if shape.geometry.names_a_method() {
            self.warn_about_method(shape);
        }
    }

    /// Returns whether `record` would learn nothing from a point.
    #[inline]
    pub fn can_skip_points(&self, is_transformed: bool) -> bool {
        self.first_shape.is_some() && self.appearance.can_skip_points(is_transformed)
    }

    /// Gives a warning, unless this place in the script has had one.
    pub fn warn_once(&mut self, span: Span, warning: Diagnostic) {
        if self.warned.insert(span) {
            self.warn(warning);
        }
    }

    /// Warns of a point that a perspective matrix mirrors.
    #[cold]
    pub fn warn_about_projection(&mut self, point: Vector, span: Span) {
        if self.warned.insert(span) {
            self.warn(
                Diagnostic::warning("this point is behind the eye, so it comes out mirrored")
                    .at(span, format!("this projects {point}"))
                    .with_hint("`perspective(d)` looks from z = d towards z = 0: move the eye or the point")
                    .with_note("to clip after projecting, multiply `(x, y, z, 1)`, and keep what has w > 0"),
            );
        }
    }

    fn warn_about_seed(&mut self, fill: &SeedFill, shape: &Shape, spec: &CanvasSpec) {
        let seed = shape.style.pixel_of(fill.seed);
        if !spec.window().contains(seed) && self.warned.insert(shape.span) {
            let warning =
                Diagnostic::warning("this `fill` starts off the canvas, so it does nothing");
            self.warn(
                warning
                    .at(shape.span, format!("it starts at {seed}"))
                    .with_hint(canvas_extent(spec)),
            );
        }
    }

    fn warn_about_black(&mut self, shape: &Shape) {
        let colors = || shape.color.iter().chain(&shape.fill);
        let is_black = colors().count() > 0
            && colors().all(|color| *color == ColorSource::Color(Color::BLACK));
        if is_black && shape.geometry != Geometry::Clear && self.warned.insert(shape.span) {
            self.warn(
                Diagnostic::warning("in `mode xor`, black changes nothing")
                    .at(shape.span, "drawn in black, whose bits are all 0")
                    .with_hint("`color white` inverts every pixel, and so shows as black on white"),
            );
        }
    }

    fn warn_about_method(&mut self, shape: &Shape) {
        const HINT: &str =
            "`using` chooses among one-pixel algorithms; leave it out to accept this one";
        let route = Rasterizer::of(shape);
        if let Some(reason) = route.overruled_by()
            && self.warned.insert(shape.span)
        {
            let warning =
                Diagnostic::warning(format!("{reason} rules out the algorithm named here"));
            let label = format!("drawn by `{}` instead", route.name(shape));
            self.warn(warning.at(shape.span, label).with_hint(HINT));
        }
    }

    fn warn_about_characters(&mut self, text: &str, shape: &Shape) {
        let is_outline = shape.style.font == Font::Outline;
        if is_outline && text.chars().any(needs_shaping) && self.warned.insert(shape.span) {
            self.warn(
                Diagnostic::warning("this writing system needs shaping, which Scan does not do")
                    .at(shape.span, "drawn letter by letter, from left to right")
                    .with_hint(
                        "set the words in a drawing program, and give their outlines to `path`",
                    ),
            );
        }
        let mut missing = render::text::missing_characters(text, &shape.style);
        missing.retain(|&character| self.missing_characters.insert(character));
        if missing.is_empty() {
            return;
        }
        let names: Vec<_> = missing
            .iter()
            .take(8)
            .map(|&one| format!("{one} (U+{:04X})", u32::from(one)))
            .collect();
        let more = if missing.len() > names.len() { ", and others" } else { "" };
        self.warn(
            Diagnostic::warning(format!("the font lacks {}{more}", names.join(", ")))
                .at(shape.span, "drawn as a box")
                .with_hint(if missing.iter().all(|&it| Typeface::built_in().has(it)) {
                    "`font outline` has the most: Latin, Greek, Cyrillic and many signs"
                } else {
                    "`font file(\"name.ttf\")` draws with a font of your own"
                }),
        );
    }

    fn warn_about_typeface(&mut self, text: &str, shape: &Shape) {
        if let Some(face) = shape.style.typeface()
            && !self.warned_typefaces.contains(&face.id)
            && let Some(warning) = font::warning(face, text, shape.span)
        {
            self.warned_typefaces.insert(face.id);
            self.warn(warning);
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.found.len() < limits::DIAGNOSTICS {
            self.found.push(warning);
        }
    }

    /// Adds the warnings about the whole picture. Only an animation has a `variation`, and it may
    /// well have empty frames.
    pub fn finish(
        &mut self,
        reached_canvas: bool,
        variation: Option<FrameVariation>,
        spec: &CanvasSpec,
    ) {
        if reached_canvas {
            self.appearance
                .warnings(variation.unwrap_or_default())
                .into_iter()
                .for_each(|warning| self.warn(warning));
        } else if let Some(first) = self.first_shape
            && variation.is_none()
            && !self.has_clipped_clear
        {
            let message = "nothing is visible: every shape is off the canvas, clipped away, colourless or too thin";
            self.warn(
                Diagnostic::warning(message)
                    .at(first, "the first shape")
                    .with_hint(canvas_extent(spec)),
            );
        }
    }
}

fn canvas_extent(spec: &CanvasSpec) -> String {
    let window = spec.window();
    format!("the canvas runs from {} to {}", window.min, window.max)
}

/// Returns whether a character is Hebrew or Arabic, or from a script of India or South-East Asia.
fn needs_shaping(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{18af}')
}
