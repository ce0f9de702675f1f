//! The Koch curve.
//!
//! A segment becomes four, each a third as long: straight on, turned by −60°, turned by +60°, and
//! straight on again. The peak stands over the middle, at a height of sin 60° / 3 = √3/6.

use std::ops::ControlFlow;

use super::{Next, Reach, Segment};

const PEAK: f64 = -0.288_675_134_594_812_9;
pub(super) const REACH: Reach = ((0.0, 1.0), (PEAK, 0.0));

pub(crate) fn generate(
    segment: Segment,
    visit: &mut impl FnMut(Segment) -> Next,
) -> ControlFlow<()> {
    if visit(segment).enters(segment.depth)? {
        let Segment { from: a, to: e, depth } = segment;
        let third = (e - a) / 3.0;
        let (b, c, d) = (a + third, segment.place(0.5, PEAK), e - third);
        for (from, to) in [(a, b), (b, c), (c, d), (d, e)] {
            generate(Segment { from, to, depth: depth - 1 }, visit)?;
        }
    }
    ControlFlow::Continue(())
}
