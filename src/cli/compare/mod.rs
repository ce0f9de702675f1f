//! Compares two pictures or animations pixel by pixel, for `scan test` and `scan diff`.

mod side;

use super::console::{abridged, counted};
use super::{Failure, progress};
use crate::base::geometry::PixelRect;
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::inspect::compare::{Difference, first_painted, panels};
use crate::lang::diagnostic::printable;

pub(super) use side::Side;

/// How two sides differ.
pub(super) struct Mismatch {
    /// Never empty, and safe for a terminal.
    pub lines: Vec<String>,
    /// The first frame that differs, as each side has it and between them the difference.
    pub panels: Option<Picture>,
}

/// Both sides must be at their first frame. `names` is what the report calls them.
pub(super) fn compare(
    sides: &mut [Side<'_>; 2],
    names: [&str; 2],
) -> Result<Option<Mismatch>, Failure> {
    let fuller = usize::from(sides[1].stored_frames() > sides[0].stored_frames());
    let (frames, fps) = (sides[fuller].stored_frames(), sides[fuller].fps());
    if sides[1 - fuller].stored_frames() < frames {
        sides[1 - fuller].unmerge(fps);
    }
    progress::add_work(frames - 1);

    let (mut lines, mut panels) = (Vec::new(), None);
    let (mut compared, mut differing, mut first_differing) = (0, 0_u32, 0);
    let lengths = loop {
        let pictures = sides.each_ref().map(Side::picture);
        if let Some(difference) = Difference::between(pictures) {
            if differing == 0 {
                lines = describe(&difference, sides, names);
                panels = Some(panels::side_by_side(pictures, names, difference.first)?);
                first_differing = compared;
            }
            differing += 1;
        }
        compared += 1;
        match [sides[0].advance()?, sides[1].advance()?] {
            [true, true] => progress::advance(),
            [first, second] => {
                break [(first, 0), (second, 1)]
                    .map(|(goes_on, side)| if goes_on { sides[side].length() } else { compared });
            }
        }
    };
    if differing > 0 && compared > 1 {
        let verb = if differing == 1 { "differs" } else { "differ" };
        let summary =
            format!("{differing} of {compared} frames {verb}; in frame {first_differing}:");
        lines.insert(0, summary);
    }
    if lengths[0] != lengths[1] {
        let ([first, second], frames) = (names, counted(lengths[0], "frame"));
        lines.insert(0, format!("{first} has {frames}, but {second} has {}", lengths[1]));
    }
    let lines: Vec<String> = lines.iter().map(|line| printable(line).into_owned()).collect();
    Ok((!lines.is_empty()).then_some(Mismatch { lines, panels }))
}

fn describe(difference: &Difference, sides: &[Side<'_>; 2], names: [&str; 2]) -> Vec<String> {
    let pictures = sides.each_ref().map(Side::picture);
    let [first_size, second_size] = pictures.map(|p| format!("{} by {}", p.width(), p.height()));
    if first_size != second_size {
        let [first, second] = names;
        return vec![format!("{first} is {first_size} pixels, but {second} is {second_size}")];
    }
    // Pixels go by the names that a script gives them.
    let spec = sides[1].spec().or(sides[0].spec()).unwrap_or_default();
    let pixel = |(column, row): (u32, u32)| spec.pixel_at(column.into(), row.into());
    let PixelRect { min, max } = PixelRect::between(pixel(difference.min), pixel(difference.max));
    let verb = if difference.count == 1 { "differs" } else { "differ" };
    let (count, first) = (counted(difference.count, "pixel"), pixel(difference.first));
    let mut lines =
        vec![format!("{count} {verb}, within {min} to {max}"), format!("the first is {first}:")];
    let mut afterthoughts = Vec::new();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    for (side, name) in sides.iter().zip(names) {
        let color = side.picture().get(difference.first.0, difference.first.1);
        let color =
            color.map(|color| color.name().map_or_else(|| color.to_string(), str::to_owned));
        let mut line = format!("  {name:width$}  {}", color.unwrap_or_default());
        if let Some((runner, frame)) = side.script() {
            let source = runner.source();
            let statement = |span: Span| {
                let line = source.line_of(span.range().start);
                format!("line {line}: {}", abridged(source.slice(span)))
            };
            match first_painted(&runner.replay(frame), pictures) {
                Ok(Some((at, span))) if at == difference.first => {
                    line += &format!(", painted by {}", statement(span))
                }
                // The difference stands, whoever painted it.
                Err(abandoned) => line += &format!(", painter unknown: {abandoned}"),
                Ok(culprit) => {
                    line.push_str(", the background");
                    afterthoughts.extend(culprit.map(|(at, span)| {
                        let (at, statement) = (pixel(at), statement(span));
                        format!("the first that {name} paints is {at}, by {statement}")
                    }));
                }
            }
        }
        lines.push(line);
    }
    lines.append(&mut afterthoughts);
    lines
}
