//! Overdraw policies, which make a shape paint each pixel once, and the buffers that they need.

use super::coverage_buffer::CoverageBuffer;
use super::mask::Mask;
use crate::base::geometry::PixelRect;
use crate::render::shape::Stopped;

/// What to do about a pixel that a shape sends more than once. `M` is the type of the bit mask, and
/// `W` that of the coverage buffer.
pub(crate) enum Overdraw<M = (), W = ()> {
    /// No check: no pixel repeats, or painting it again changes nothing.
    Allowed,
    /// No check, and the colour replaces the pixel without blending.
    Replace,
    /// The first write wins, which is why an outline is drawn before its interior.
    FirstWins(M),
    /// The largest coverage wins, and the outline lies over the interior.
    LargestWins(W),
    /// Each pixel spreads to its neighbours, and the largest weight wins.
    Soft(W),
}

/// An overdraw policy with its buffer attached.
pub(super) type BufferedOverdraw<'a> = Overdraw<&'a mut Mask, &'a mut CoverageBuffer>;

/// Buffers that are allocated when a shape first needs them, and are cleared between shapes.
#[derive(Default)]
pub(crate) struct Scratch {
    pub mask: Option<Mask>,
    coverage: Option<CoverageBuffer>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Scratch {
    /// Attaches to a policy the buffer that it needs.
    pub fn attach(
        &mut self,
        overdraw: Overdraw,
        window: PixelRect,
    ) -> Result<BufferedOverdraw<'_>, Stopped> {
        let (mask, coverage) = (|| Mask::new(window), || CoverageBuffer::new(window));
        Ok(match overdraw {
            Overdraw::Allowed => Overdraw::Allowed,
            Overdraw::Replace => Overdraw::Replace,
            Overdraw::FirstWins(()) => {
                Overdraw::FirstWins(get_or_try_insert(&mut self.mask, mask)?)
            }
            Overdraw::LargestWins(()) => {
                Overdraw::LargestWins(get_or_try_insert(&mut self.coverage, coverage)?)
            }
            Overdraw::Soft(()) => Overdraw::Soft(get_or_try_insert(&mut self.coverage, coverage)?),
        })
    }
}

/// Returns the value in a slot, first filling an empty slot from `make`, which may fail.
pub(crate) fn get_or_try_insert<T>(
    slot: &mut Option<T>,
    make: impl FnOnce() -> Result<T, Stopped>,
) -> Result<&mut T, Stopped> {
    let buffer = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(buffer))
}
