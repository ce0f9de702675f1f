//! The kinds of mistake that a submission can make, and which one a case reports.

use super::backtrace::Breakpoint;
use super::canvas::CaseCanvas;
use super::cases::Case;
use super::pixels::WrongPixels;
use super::rules::Violation;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::vm::isolated::ReturnValue;
use crate::lang::vm::recorded::{Mismatch, PointLists};

/// The reason why a submission failed a case, or could not be tried on any.
pub(super) enum Mistake {
    /// The submission lacks the function, and has only those in `defined`.
    NoFunction {
        defined: Vec<String>,
    },
    /// The function takes this many parameters, and the key's takes another number.
    ParameterCount(usize),
    Violation(Violation),
    Error(Diagnostic),
    /// The function painted the wrong pixels.
    Pixels {
        /// The first pixel that it should not have painted.
        extra: Option<Pixel>,
        /// The first pixel that it left out.
        missing: Option<Pixel>,
        /// Whether `extra`, or else `missing`, is a pixel of a tie.
        is_tie: bool,
        last_painted: Option<Pixel>,
        /// Whether some of its paint left no mark.
        is_invisible: bool,
    },
    Color {
        pixel: Pixel,
        found: Color,
        expected: Color,
    },
    Value(Mismatch),
    NoValue {
        expected: String,
    },
}

impl Mistake {
    /// Returns the pixel that the function should not have painted, or not in that colour.
    pub fn painted_pixel(&self) -> Option<Pixel> {
        match *self {
            Self::Pixels { extra, .. } => extra,
            Self::Color { pixel, .. } => Some(pixel),
            _ => None,
        }
    }
}

/// A mistake, and where to stop in a second run of its case to get a backtrace, if anywhere.
type Located = (Mistake, Option<Breakpoint>);

/// Returns the mistake in a returned value, if the key returns one and this differs.
pub(super) fn value_mistake(
    case: &Case,
    returned: Option<ReturnValue>,
    lists: PointLists,
) -> Option<Located> {
    let expected = case.returned.as_ref()?;
    let mistake = match returned {
        Some(found) => Mistake::Value(expected.mismatch(found.value(), lists)?),
        None => Mistake::NoValue { expected: expected.read(|value| value.quoted_with_names()) },
    };
    Some((mistake, Some(Breakpoint::End)))
}

/// Returns the mistake to report among wrong pixels. It is a colour only if the shape is right.
pub(super) fn pixel_mistake(
    wrong: &WrongPixels,
    canvas: &CaseCanvas,
    case: &Case,
) -> Option<Located> {
    let painter = |pixel| canvas.painter(pixel).map(Breakpoint::Shape);
    let extra = wrong.extra.first().copied();
    let missing = wrong.missing.first().copied();
    let Some(first) = extra.or(missing) else {
        let &(pixel, expected) = wrong.miscolored.first()?;
        let found = canvas.color(pixel);
        return Some((Mistake::Color { pixel, found, expected }, painter(pixel)));
    };
    let is_tie = case.ties.contains(first);
    let last_painted = canvas.painted().next_back();
    // Where a line stops says why it misses a pixel. Where a fill stops does not.
    let breakpoint = extra.or(last_painted.filter(|_| !case.is_fill)).and_then(painter);
    let is_invisible = !canvas.invisible.is_empty();
    Some((Mistake::Pixels { extra, missing, is_tie, last_painted, is_invisible }, breakpoint))
}
