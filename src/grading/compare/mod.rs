//! Compares two drawings pixel by pixel and frame by frame, for `scan test`, `diff` and `mark`.

pub(crate) mod comparison;
pub(crate) mod frame;
pub(super) mod off_canvas;
pub(super) mod optional;
mod pair;
pub(crate) mod panels;
mod side;
pub(super) mod ties;

use super::{Drawing, Error};
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::debug::replay::{Replay, ReplayError};
use crate::lang::diagnostic::abridged;
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use comparison::{Blame, Painter, PixelDifference};
use pair::{Cell, CellDifference, FramePair, PaintedCell};

pub use comparison::Comparison;
pub(crate) use side::Side;

/// The options of [`compare()`]. By default every pixel must have the same colour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompareOptions {
    /// What the description and the panels call the two drawings. The default is `A` and `B`.
    pub names: [String; 2],
    /// Whether to compare only which pixels differ from the background, and not their colours.
    /// A list of pixels is always compared so.
    pub shape_only: bool,
    /// How far each channel of two colours may differ, unless only shape is compared.
    pub tolerance: u8,
    /// Whether to accept either pixel at a tie, where a line passes exactly between two.
    pub accept_ties: bool,
    /// Whether to draw [`Comparison::panels`].
    pub panels: bool,
    /// The time limit and the host for each frame of a script. Its `frame` is ignored.
    pub render: RenderOptions,
    /// The indices of the sides whose lines are searched for ties.
    pub(crate) tie_sides: &'static [usize],
    /// Whether the first side is a key, whose optional pixels may differ.
    pub(crate) accepts_optional_pixels: bool,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self {
            names: ["A", "B"].map(String::from),
            shape_only: false,
            tolerance: 0,
            accept_ties: false,
            panels: false,
            render: RenderOptions::default(),
            tie_sides: &[0, 1],
            accepts_optional_pixels: false,
        }
    }
}

/// Compares every frame of two drawings.
///
/// # Errors
/// If a script fails, a later frame of a file is damaged, a listed coordinate does not fit in 32
/// bits, or memory runs out.
pub fn compare(
    a: impl Into<Drawing>,
    b: impl Into<Drawing>,
    options: &CompareOptions,
) -> Result<Comparison, Error> {
    let open = |drawing| Side::open(drawing, &options.render, render_silently);
    compare_silently(&mut [open(a.into())?, open(b.into())?], options)
}

/// Renders a frame, and discards its `print` output.
pub(super) fn render_silently(script: &Script, options: &RenderOptions) -> Result<Frame, Error> {
    Ok(script.render(options, |_| {})?)
}

/// Compares two sides that are at their first frames, and discards their `print` output.
pub(super) fn compare_silently(
    sides: &mut [Side; 2],
    options: &CompareOptions,
) -> Result<Comparison, Error> {
    compare_sides(sides, options, |_, script, options| render_silently(script, options), || {})
}

/// Compares two sides that are at their first frames.
///
/// `render` renders each later frame of the script on side 0 or 1, so that a front end can show
/// its output and warnings. `on_next_frame` is called whenever both sides have advanced.
pub(crate) fn compare_sides<E: From<Error>>(
    sides: &mut [Side; 2],
    options: &CompareOptions,
    mut render: impl FnMut(usize, &Script, &RenderOptions) -> Result<Frame, E>,
    on_next_frame: impl Fn(),
) -> Result<Comparison, E> {
    let mut comparison = Comparison { names: options.names.clone(), ..Comparison::default() };
    if has_list(sides) {
        draw_lists(sides, &mut comparison)?;
    }
    let longer = usize::from(sides[1].stored_frames() > sides[0].stored_frames());
    if sides[1 - longer].stored_frames() < sides[longer].stored_frames() {
        let fps = sides[longer].fps();
        sides[1 - longer].split_merged_frames(fps);
    }
    loop {
        compare_frame(sides, options, &mut comparison)?;
        comparison.compared_frames += 1;
        let mut advance =
            |side: usize| sides[side].advance(|it, options| render(side, it, options));
        let has_advanced = [advance(0)?, advance(1)?];
        if has_advanced != [true, true] {
            let frame_count = |side: usize| match has_advanced[side] {
                true => sides[side].frame_count(),
                false => comparison.compared_frames,
            };
            return Ok(Comparison { frame_counts: [0, 1].map(frame_count), ..comparison });
        }
        on_next_frame();
    }
}

fn has_list(sides: &[Side; 2]) -> bool {
    sides.iter().any(|side| side.list().is_some())
}

/// Draws each list of pixels on a canvas like the other side's, and records what falls off it.
fn draw_lists(sides: &mut [Side; 2], comparison: &mut Comparison) -> Result<(), Error> {
    let canvas = match sides.each_ref().map(Side::list) {
        [Some(a), Some(b)] => Side::canvas_for([a, b]),
        [a, _] => sides[usize::from(a.is_some())].view().spec,
    };
    for side in [0, 1] {
        let off_canvas = sides[side].draw_list(canvas).ok_or(ReplayError::OutOfMemory)?;
        comparison.off_canvas[side] = sides[1 - side].view().not_drawn(off_canvas)?;
    }
    Ok(())
}

/// Compares the current frames of the sides, and adds the result to `comparison`.
fn compare_frame(
    sides: &[Side; 2],
    options: &CompareOptions,
    comparison: &mut Comparison,
) -> Result<(), Error> {
    let shape_only = options.shape_only || has_list(sides);
    let mut pair = FramePair::new(sides.each_ref().map(Side::view), shape_only, options.tolerance)?;
    if comparison.differing_frames == 0 {
        comparison.sizes = pair.pictures().map(|picture| (picture.width(), picture.height()));
    }
    if options.accepts_optional_pixels && pair.is_same_size() && pair.difference().is_some() {
        pair.accept_optional_pixels()?;
    }
    let Some(mut difference) = pair.difference() else { return Ok(()) };
    if !pair.is_same_size() || options.tie_sides.is_empty() {
        comparison.differs_beyond_ties = true;
    } else if options.accept_ties {
        pair.accept_ties(options.tie_sides)?;
        let remaining = pair.difference();
        comparison.accepted_at_ties += difference.count - remaining.map_or(0, |it| it.count);
        let Some(remaining) = remaining else { return Ok(()) };
        difference = remaining;
        comparison.differs_beyond_ties = true;
    } else if !comparison.differs_beyond_ties {
        // This is only for a note, so to run out of time here is no error.
        let is_unknown = pair.accept_ties(options.tie_sides).is_err();
        comparison.differs_beyond_ties = is_unknown || pair.difference().is_some();
        pair.reject_ties();
    }
    comparison.differing_frames += 1;
    if comparison.differing_frames > 1 {
        return Ok(());
    }
    comparison.first_differing_frame = comparison.compared_frames;
    if pair.is_same_size() {
        comparison.pixels = Some(explain(&pair, difference, sides));
    }
    if options.panels {
        let names = options.names.each_ref().map(String::as_str);
        let differs = |cell| pair.differs_at(cell);
        let panels = panels::side_by_side(pair.pictures(), names, difference.first, &differs)?;
        comparison.panels = Some(panels);
    }
    Ok(())
}

/// Converts a difference to the script's coordinates, and finds the statements behind it.
fn explain(pair: &FramePair<'_>, difference: CellDifference, sides: &[Side; 2]) -> PixelDifference {
    let spec = sides[1].spec().or(sides[0].spec()).unwrap_or_default();
    let pixel = |(column, row): Cell| spec.pixel_at(column.into(), row.into());
    let CellDifference { count, first, min, max } = difference;
    let blame = |side: &Side| match (side.script(), side.list()) {
        (Some((script, options)), _) => {
            let source = script.source();
            let painter = |PaintedCell { cell, statement, shape }| Painter {
                shape,
                pixel: pixel(cell),
                line: source.line_of(statement.range().start),
                file: source.locate(statement.range().start).0.name().to_owned(),
                citation: source.cite(source.line_at(statement.range().start)),
                statement: abridged(source.slice(statement)),
            };
            match pair.first_painted(&Replay::new(script, options)) {
                Ok(painted) => Blame::Script(painted.map(painter)),
                Err(error) => Blame::Unknown(error.to_string()),
            }
        }
        (None, Some(listed)) => Blame::List { has_first: listed.contains(&pixel(first)) },
        (None, None) => Blame::Picture,
    };
    PixelDifference {
        count,
        bounds: PixelRect::between(pixel(min), pixel(max)),
        first: pixel(first),
        is_upside_down: pair.is_upside_down(),
        colors: pair.pictures().map(|it| it.get(first.0, first.1).unwrap_or(Color::TRANSPARENT)),
        is_unpainted: pair.is_unpainted(first),
        painted_in_first: pair.painted_in_first(),
        blames: sides.each_ref().map(blame),
    }
}
