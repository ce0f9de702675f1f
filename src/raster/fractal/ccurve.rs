//! The Lévy C curve.
//!
//! A segment becomes the two short sides of the right-angled isosceles triangle that stands on it:
//! first turned by +45°, then by −45°.

use std::ops::ControlFlow;

use super::{Next, Reach, Segment};

pub(super) const REACH: Reach = ((-0.5, 1.5), (-0.25, 1.0));

pub(crate) fn generate(
    segment: Segment,
    visit: &mut impl FnMut(Segment) -> Next,
) -> ControlFlow<()> {
    if visit(segment).enters(segment.depth)? {
        let corner = segment.place(0.5, 0.5);
        for (from, to) in [(segment.from, corner), (corner, segment.to)] {
            generate(Segment { from, to, depth: segment.depth - 1 }, visit)?;
        }
    }
    ControlFlow::Continue(())
}
