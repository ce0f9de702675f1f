//! Lists a frame's ideal shapes: the continuous lines and curves that its pixels approximate.

use std::ops::ControlFlow;

use super::{Replay, ReplayError};
use crate::base::geometry::{Pixel, PixelRect};
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::ideal::{self, Element};

/// Which ideal shapes [`Script::ideal_shapes`] gives, and how finely it flattens them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IdealOptions {
    /// How many shapes to give, from the first. The default is all.
    pub shapes: u64,
    /// Opposite corners of the visible part of the canvas.
    pub corners: [Pixel; 2],
    /// How far, in pixels, a straight piece may stray from its curve. The default is 0.1.
    pub tolerance: f64,
}

impl IdealOptions {
    /// Creates options for every shape that may show between two corners.
    pub fn between(a: Pixel, b: Pixel) -> Self {
        Self { shapes: u64::MAX, corners: [a, b], tolerance: 0.1 }
    }
}

impl Script {
    /// Runs a frame, and gives `visit` the pieces of its ideal shapes until it says to break.
    ///
    /// # Errors
    /// As for [`render`](Self::render), unless the shapes that were asked for came first.
    pub fn ideal_shapes(
        &self,
        options: &RenderOptions,
        ideal: IdealOptions,
        mut visit: impl FnMut(Element) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        let replay = Replay::new(self, options);
        let mut is_done = false;
        let ended = replay.ideal_shapes(ideal, &mut |element| {
            if !is_done && visit(element).is_break() {
                is_done = true;
                replay.cancel.cancel();
            }
        });
        if is_done { Ok(()) } else { ended.map_err(|error| replay.report(error)) }
    }
}

impl Replay {
    pub fn ideal_shapes(
        &self,
        IdealOptions { shapes, corners: [a, b], tolerance }: IdealOptions,
        visit: &mut dyn FnMut(Element),
    ) -> Result<(), ReplayError> {
        let mut seen = 0;
        self.shapes(&mut |spec, shape| {
            seen += 1;
            if seen <= shapes {
                ideal::elements(
                    shape,
                    spec,
                    PixelRect::between(a, b),
                    tolerance,
                    &self.cancel,
                    visit,
                );
            }
            seen < shapes
        })?;
        Ok(())
    }
}
