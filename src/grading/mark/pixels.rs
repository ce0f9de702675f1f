//! Compares the pixels that a submission painted in one case with the key's.

use std::collections::{BTreeSet, HashMap};

use super::PANEL_NAMES;
use super::canvas::CaseCanvas;
use super::cases::Case;
use super::rules::Rules;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::diagram::Area;
use crate::grading::compare::panels::side_by_side;

/// The pixels that are wrong in one case, each kind in the order of its painting.
#[derive(Default)]
pub(super) struct WrongPixels {
    pub extra: Vec<Pixel>,
    pub missing: Vec<Pixel>,
    /// The pixels that have the wrong colour, each with the key's colour.
    pub miscolored: Vec<(Pixel, Color)>,
}

impl WrongPixels {
    pub fn find(canvas: &CaseCanvas, case: &Case, rules: &Rules) -> Self {
        let is_painted = |pixel| canvas.painter(pixel).is_some();
        let is_close =
            |pixel, color, tolerance| !canvas.color(pixel).differs_by_more_than(tolerance, color);
        let has_color = |pixel, color| rules.tolerance.is_none_or(|it| is_close(pixel, color, it));
        let is_right =
            |&(pixel, color): &(Pixel, Color)| is_painted(pixel) && has_color(pixel, color);
        let mut wrong = Self::default();
        if canvas.painted().len() == case.pixels.len() && case.pixels.iter().all(is_right) {
            return wrong;
        }
        let at_ties = if rules.accepts_ties {
            let shows = |pixel, color: Option<Color>| color.is_some() == is_painted(pixel);
            case.ties.accepted(case.spec.background, shows)
        } else {
            BTreeSet::new()
        };
        let optional = case.optional.accepted(is_painted);
        // Whether a pixel may be painted by only one of the two, where the key's has this colour.
        let may_differ = |pixel, color| {
            at_ties.contains(&pixel)
                || optional.contains(&pixel)
                || rules.tolerance.is_some_and(|it| it > 0 && is_close(pixel, color, it))
        };
        // Where a line crosses other paint, its choice at a tie changes only colours.
        let mut colored_ties = None;
        let mut may_have_other_color = |pixel| {
            let shows = |pixel, color: Option<Color>| {
                color.map_or(!is_painted(pixel), |it| is_painted(pixel) && has_color(pixel, it))
            };
            case.optional.accepts_color(pixel, canvas.color(pixel), rules.tolerance.unwrap_or(0))
                || (at_ties.contains(&pixel)
                    && case.ties.has_line_statements()
                    && colored_ties
                        .get_or_insert_with(|| case.ties.accepted(case.spec.background, shows))
                        .contains(&pixel))
        };
        let expected: HashMap<_, _> = case.pixels.iter().copied().collect();
        for pixel in canvas.painted() {
            match expected.get(&pixel) {
                Some(&color) if !has_color(pixel, color) && !may_have_other_color(pixel) => {
                    wrong.miscolored.push((pixel, color));
                }
                None => {
                    let initial = case.initial_pixels.color(&case.spec, pixel);
                    let is_alike = case.invisible.contains(&pixel) && is_close(pixel, initial, 0);
                    if !is_alike && !may_differ(pixel, initial) {
                        wrong.extra.push(pixel);
                    }
                }
                _ => {}
            }
        }
        for &(pixel, color) in case.pixels.iter().filter(|&&(pixel, _)| !is_painted(pixel)) {
            // A fill need not paint what it can see has the colour already.
            let is_needless = case.reads_canvas && canvas.color(pixel) == color;
            if !is_needless && !may_differ(pixel, color) {
                wrong.missing.push(pixel);
            }
        }
        wrong
    }

    pub fn all(&self) -> impl Iterator<Item = Pixel> {
        let miscolored = self.miscolored.iter().map(|(pixel, _)| pixel);
        self.extra.iter().chain(&self.missing).chain(miscolored).copied()
    }

    /// Draws the panels of the part of the canvas that the case concerns. This overwrites `canvas`.
    pub fn panels(&self, canvas: &mut CaseCanvas, case: &Case) -> Option<Picture> {
        let wrong: BTreeSet<_> = self.all().collect();
        let pixels = canvas.painted().chain(case.pixels.iter().map(|&(pixel, _)| pixel));
        let bounds =
            pixels.map(PixelRect::at).fold(PixelRect::at(*wrong.first()?), PixelRect::union);
        let part = Area::of_window(&case.spec, bounds.grown(1).intersection(case.spec.window()));
        let found = part.cut_from(canvas.picture()).ok()?.into_owned();
        canvas.reset(case.spec, &case.initial_pixels).ok()?;
        case.pixels.iter().for_each(|&(pixel, color)| canvas.set(pixel, color));
        let expected = part.cut_from(canvas.picture()).ok()?;
        let differs = |(column, row): (u32, u32)| {
            wrong.contains(
                &case.spec.pixel_at(part.left + i64::from(column), part.top + i64::from(row)),
            )
        };
        side_by_side([&expected, &found], PANEL_NAMES, (0, 0), &differs).ok()
    }
}
