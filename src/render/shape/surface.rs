//! Where a running script sends its shapes.

use super::{CanvasSpec, Shape, Style};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::raster::Observer;

/// Receives one frame of a script. `Canvas` just paints; tracing and stepping wrap one.
pub(crate) trait Surface {
    /// Returns the surface that this one wraps, to which `open`, `read` and `finish` go by default.
    /// Without one, no pixels are kept.
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        None
    }

    /// Called once, before any shape or read, even if the script draws nothing.
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.inner().map_or(Ok(()), |inner| inner.open(spec))
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped>;

    /// A fast path for `point`. Returns false if the surface needs the whole shape, through `draw`.
    fn plot(&mut self, _at: Pixel, _color: Color, _style: &Style, _span: Span) -> bool {
        false
    }

    /// The colour that the shapes so far have left at a pixel; `None` off the canvas.
    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.inner().map_or(Ok(None), |inner| inner.read(at))
    }

    /// Called when the script has run to its end. Returns whether any shape reached the canvas.
    fn finish(&mut self) -> Result<bool, Stopped> {
        self.inner().map_or(Ok(true), Surface::finish)
    }

    /// Returns the observer that traces a call of a function such as `liang_barsky`, if there is
    /// one. This and `observe_value` are the only methods that may be called before `open`.
    fn observe_call(
        &mut self,
        _function: &'static str,
        _call: Span,
        _arguments: Formatter<'_>,
    ) -> Option<&mut dyn Observer> {
        None
    }

    /// Receives the value of an expression that a worksheet may have to state.
    fn observe_value(&mut self, _kind: ValueKind, _expression: Span, _value: Formatter<'_>) {}
}

/// Formats values as a script would write them, each cut short after the given number of characters.
pub(crate) type Formatter<'a> = &'a dyn Fn(usize) -> String;

/// The kind of expression that `Surface::observe_value` reports.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueKind {
    RandomNumber,
    /// A computed argument of a transform or of `clip`.
    TransformArgument,
}

/// Why a surface ends a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stopped {
    /// The `CancelToken` was set while the statement at this span was being painted.
    Cancelled(Span),
    /// The surface needs nothing more from the run. This is not an error.
    EarlyExit,
    /// Allocation failed for the canvas or the shape.
    OutOfMemory,
}
