//! Where a running script sends its shapes.

use super::{CanvasSpec, Shape, Style};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::raster::Observer;

/// Receives one frame of a script. `Canvas` just paints; tracing and stepping wrap one.
pub(crate) trait Surface {
    /// Called once, before any shape or read, even if the script draws nothing.
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped>;

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped>;

    /// Takes a `point` by its pixel, if that is enough, and says whether it has.
    fn plot(&mut self, _at: Pixel, _color: Color, _style: &Style, _span: Span) -> bool {
        false
    }

    /// The colour that the shapes so far have left at a pixel; `None` off the canvas.
    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped>;

    /// Called when the script has run to its end. Says whether any shape reached the canvas.
    fn finish(&mut self) -> Result<bool, Stopped>;

    /// Who wants the working of a call of a function such as `liang_barsky`. This alone may come
    /// before `open`.
    fn observe_call(&mut self, _function: &'static str, _call: Span) -> Option<&mut dyn Observer> {
        None
    }
}

/// Why a surface ends a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stopped {
    /// The `Halt` was set while the statement at this span was being painted.
    Halted(Span),
    /// The surface has seen all that it wants, which is no error.
    EarlyExit,
    /// The machine lacks the memory for the canvas or the shape.
    OutOfMemory,
}
