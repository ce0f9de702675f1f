//! How a shape keeps to painting each pixel once, and the buffers for that.

use super::mask::Mask;
use super::weights::Weights;
use crate::base::geometry::PixelRect;
use crate::render::shape::Stopped;

/// What to do about a pixel that a shape sends more than once. `M` and `W` are the buffers.
pub(crate) enum Overdraw<M = (), W = ()> {
    /// Nothing: there are none, or painting again changes nothing.
    Harmless,
    /// Nothing, and the colour replaces the pixel without blending.
    Replace,
    /// The first wins, which is why an outline is drawn before its inside.
    FirstWins(M),
    /// The largest coverage wins, and the outline lies over the inside.
    LargestWins(W),
    /// Each pixel spreads to its neighbours, and the largest weight wins.
    Soft(W),
}

pub(super) type Buffered<'a> = Overdraw<&'a mut Mask, &'a mut Weights>;

/// Buffers that are made when a shape first needs them, and are blank between shapes.
#[derive(Default)]
pub(crate) struct Scratch {
    pub mask: Option<Mask>,
    weights: Option<Weights>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Scratch {
    pub fn lend(&mut self, overdraw: Overdraw, window: PixelRect) -> Result<Buffered<'_>, Stopped> {
        let (mask, weights) = (|| Mask::new(window), || Weights::new(window));
        Ok(match overdraw {
            Overdraw::Harmless => Overdraw::Harmless,
            Overdraw::Replace => Overdraw::Replace,
            Overdraw::FirstWins(()) => Overdraw::FirstWins(get_or_make(&mut self.mask, mask)?),
            Overdraw::LargestWins(()) => {
                Overdraw::LargestWins(get_or_make(&mut self.weights, weights)?)
            }
            Overdraw::Soft(()) => Overdraw::Soft(get_or_make(&mut self.weights, weights)?),
        })
    }
}

/// The buffer in a slot, which is made first if the slot is empty.
pub(crate) fn get_or_make<T>(
    slot: &mut Option<T>,
    make: impl FnOnce() -> Result<T, Stopped>,
) -> Result<&mut T, Stopped> {
    let buffer = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(buffer))
}
