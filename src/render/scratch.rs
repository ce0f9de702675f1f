//! Chooses how a shape keeps to painting each pixel once, and holds the buffers for that.

use super::names::line_method;
use super::paint::{Mask, Repeats, Weights};
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::render::shape::{Antialias, Geometry, LineMethod, Shape, Stopped};

/// Buffers that are made when a shape first needs them, and are blank between shapes.
#[derive(Default)]
pub(super) struct Scratch {
    pub mask: Option<Mask>,
    weights: Option<Weights>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Scratch {
    /// The cheapest way to paint each of a shape's pixels once.
    pub fn repeats_for(
        &mut self,
        shape: &Shape,
        window: PixelRect,
    ) -> Result<Repeats<'_>, Stopped> {
        let style = &shape.style;
        let has_partial_repeats = match &shape.geometry {
            Geometry::Clear => return Ok(Repeats::Replace),
            Geometry::Fill(_) => return Ok(Repeats::Harmless),
            Geometry::Point(_) | Geometry::Line { .. } if style.antialias != Antialias::Soft => {
                return Ok(Repeats::Harmless);
            }
            Geometry::Text { .. } => style.antialias == Antialias::On,
            geometry => !style.draws_areas() && line_method(geometry) == Some(LineMethod::Wu),
        };
        let is_one_opaque_color = shape.fill.is_none() && shape.color.is_none_or(Color::is_opaque);
        Ok(if style.antialias == Antialias::Soft {
            Repeats::Soft(get_or_make(&mut self.weights, || Weights::new(window))?)
        } else if has_partial_repeats {
            Repeats::LargestWins(get_or_make(&mut self.weights, || Weights::new(window))?)
        } else if is_one_opaque_color || style.antialias == Antialias::On {
            Repeats::Harmless
        } else {
            Repeats::FirstWins(get_or_make(&mut self.mask, || Mask::new(window))?)
        })
    }
}

/// The buffer in a slot, which is made first if the slot is empty.
pub(super) fn get_or_make<T>(
    slot: &mut Option<T>,
    make: impl FnOnce() -> Result<T, Stopped>,
) -> Result<&mut T, Stopped> {
    let buffer = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(buffer))
}
