//! Tells the teacher where a key accepts only Scan's pixels, although textbooks differ.

use super::rules::Rules;
use crate::grading::compare::optional::has_transparent_outline;
use crate::render::shape::Shape;

/// A shape of a key that has no optional pixels, although right methods differ in its pixels.
#[derive(Clone, Copy)]
pub(super) struct AmbiguousShape {
    statement: &'static str,
    /// The clauses with which a second such statement makes those pixels optional.
    clauses: &'static str,
    /// Whether it is a filled polygon with an outline, whose colour would still count.
    has_border: bool,
}

impl AmbiguousShape {
    /// Returns the first such shape of those that `for_each_shape` visits.
    pub fn find(for_each_shape: impl FnOnce(&mut dyn FnMut(&Shape))) -> Option<Self> {
        let (mut found, mut has_optional_pixels) = (None, false);
        for_each_shape(&mut |shape| {
            found = found.or_else(|| Self::of(shape));
            has_optional_pixels |= has_transparent_outline(shape);
        });
        found.filter(|_| !has_optional_pixels)
    }

    fn of(shape: &Shape) -> Option<Self> {
        let clauses = match shape.statement {
            _ if shape.style.width > 1.0 => return None,
            "circle" => "color transparent width 1.1",
            "ellipse" | "arc" => "color transparent width 1.4",
            "bezier" | "bspline" => "color transparent width 2 cap round",
            // A polygon with no outline is how a teacher asks for the half-open rule.
            "polygon" if shape.color.is_none() => return None,
            "polygon" | "triangle" if shape.fill.is_some() => "color transparent",
            _ => return None,
        };
        let has_border = matches!(shape.statement, "polygon" | "triangle") && shape.color.is_some();
        Some(Self { statement: shape.statement, clauses, has_border })
    }

    /// Says how to accept other methods, unless the teacher has asked for Scan's very pixels.
    pub fn note(self, rules: &Rules) -> Option<String> {
        let Self { statement, clauses, has_border } = self;
        let border = if has_border { ", and give the first `color none`" } else { "" };
        (rules.accepts_ties && !rules.allows(statement)).then(|| {
            format!(
                "textbooks differ about some pixels of the key's `{statement}`, but it accepts \
                only Scan's; to accept others, draw it a second time with `{clauses}` and no \
                `fill`{border}"
            )
        })
    }
}
