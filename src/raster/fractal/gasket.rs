//! The Sierpiński gasket.
//!
//! The midpoints of a triangle's sides cut it into four. The three at the corners remain.

use std::ops::ControlFlow;

use super::{Next, Triangle};

pub(crate) fn generate(
    triangle: Triangle,
    visit: &mut impl FnMut(Triangle) -> Next,
) -> ControlFlow<()> {
    if visit(triangle).enters(triangle.depth)? {
        let [a, b, c] = triangle.corners;
        let (ab, bc, ca) = ((a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0);
        for corners in [[a, ab, ca], [ab, b, bc], [ca, bc, c]] {
            generate(Triangle { corners, depth: triangle.depth - 1 }, visit)?;
        }
    }
    ControlFlow::Continue(())
}
