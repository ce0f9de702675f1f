//! Highlights the pixels that the latest step chose, rejected and painted.

use super::shapes::Clipped;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget, Viewport};
use crate::inspect::Progress;
use crate::preview::theme::{CHOSEN, REJECTED};

/// With fewer dots to a pixel than this, a highlight inside it could not be made out.
const MIN_DETAILED_SCALE: f64 = 6.0;
/// The gap between a smaller pixel and the frame that points it out.
const FRAME_GAP: i64 = 7;

pub(super) fn draw(screen: &mut Picture, viewport: &Viewport, progress: &Progress) {
    let mut screen = Clipped { screen, bounds: viewport.bounds };
    let row = progress.working.as_ref().map(|working| working.row());
    let (chosen, rejected) = row.map_or((progress.pixel, None), |row| (row.chosen, row.rejected));
    let cell = |pixel| cell(viewport, pixel);
    if viewport.scale < MIN_DETAILED_SCALE {
        if let Some(cell) = rejected.and_then(cell).filter(|_| viewport.scale >= 2.0) {
            screen.fill(cell, REJECTED);
        }
        if let Some(cell) = chosen.and_then(cell) {
            screen.border(cell.grown(FRAME_GAP), 2, CHOSEN);
        }
        return;
    }
    let thickness = (viewport.scale as i64 / 8).clamp(1, 4);
    frame_new_pixels(&mut screen, viewport, progress, (thickness + 2) / 2);
    if let Some(cell) = rejected.and_then(cell) {
        draw_cross(&mut screen, cell.grown(-cell.width() / 5), thickness);
    }
    if let Some(cell) = chosen.and_then(cell) {
        screen.border(cell.grown(thickness), 2 * thickness, CHOSEN);
    }
}

/// Returns the area of the candidate pixel that lost.
pub(super) fn rejected_cell(viewport: &Viewport, progress: &Progress) -> Option<Area> {
    cell(viewport, progress.working.as_ref()?.row().rejected?)
}

fn cell(viewport: &Viewport, pixel: Pixel) -> Option<Area> {
    let (column, row) = viewport.spec.cell_of(pixel);
    viewport.spec.window().contains(pixel).then(|| viewport.cell(column, row))
}

/// Frames every pixel that the step painted, such as a circle's mirror images or a fill's whole
/// span.
fn frame_new_pixels(
    screen: &mut Clipped<'_>,
    viewport: &Viewport,
    progress: &Progress,
    thickness: i64,
) {
    let shown = viewport.shown();
    let columns: Vec<_> = viewport.columns(shown.left, shown.right).collect();
    for row in viewport.rows(shown.top, shown.bottom) {
        let is_new = |column: &u32| progress.step_of(*column, row) == Some(progress.step);
        for run in columns.chunk_by(|a, b| is_new(a) == is_new(b)).filter(|run| is_new(&run[0])) {
            let first = viewport.cell(run[0].into(), row.into());
            let right = first.left + first.width() * run.len() as i64;
            screen.border(Area { right, ..first }, thickness, CHOSEN);
        }
    }
}

fn draw_cross(target: &mut dyn DrawTarget, square: Area, thickness: i64) {
    let last = square.width() - thickness;
    for along in 0..=last {
        for across in [along, last - along] {
            let dot = Area::new(square.left + across, square.top + along, thickness, thickness);
            target.fill(dot, REJECTED);
        }
    }
}
