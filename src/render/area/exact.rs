//! Aliased fills under `snap off`, which paint exactly the pixel centres inside the true shape.

use super::{Flattening, Path, PathSink, Region, Segment};
use crate::base::geometry::Point;
use crate::render::shape::settle_ties;

impl Region<'_> {
    /// Sets the fill to the paths that `build` sends, measured from a whole pixel and not rounded.
    pub fn fill_exactly(&mut self, build: impl FnOnce(&mut Path<'_>)) {
        let flattening = Flattening { is_exact: true, ..Flattening::for_fill(self.view()) };
        build(&mut Path::new(&mut ExactFill(self), flattening));
    }
}

/// A path sink that settles the ties of each edge, and adds it to a region's fill.
struct ExactFill<'a, 'r>(&'a mut Region<'r>);

impl PathSink for ExactFill<'_, '_> {
    fn segment(&mut self, segment: &Segment) {
        let (from, to) = (settle_ties(segment.from), settle_ties(segment.to));
        self.0.segment(&Segment { from, to, ..*segment });
    }

    fn end(&mut self, start: Point, last: Point, closed: bool) {
        self.0.end(settle_ties(start), settle_ties(last), closed);
    }

    fn is_stopped(&self) -> bool {
        self.0.is_stopped()
    }
}
