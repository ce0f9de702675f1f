//! The small picture of a statement's pixels that ends its table.

use std::collections::HashMap;

use crate::base::geometry::{Pixel, PixelRect};
use crate::base::number::widest_integer;
use crate::trace::table::Table;

/// A larger grid would not fit on a screen.
const MAX_COLUMNS: i64 = 120;
const MAX_ROWS: i64 = 48;

const CHOSEN: &str = "██";
const COMPANION: &str = "▒▒";
const EMPTY: &str = " ·";

/// The pixels that one statement plotted, if they fit in 120 columns and 48 rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PixelGrid {
    pub(crate) y_grows_upwards: bool,
    /// Whether a script's own loop or function painted the pixels.
    pub(crate) is_script: bool,
    /// Whether the grid is for a student to fill in.
    pub(crate) is_worksheet: bool,
    /// The pixel that the latest step chose.
    pub(crate) chosen: Option<Pixel>,
    bounds: Option<PixelRect>,
    /// Each pixel, with `false` if it only came with a chosen one, as a mirror image does.
    pixels: HashMap<Pixel, bool>,
    is_too_large: bool,
}

impl PixelGrid {
    pub(crate) fn new(table: &Table) -> Self {
        Self {
            y_grows_upwards: table.y_grows_upwards,
            is_script: table.is_script(),
            ..Self::default()
        }
    }

    pub(crate) fn plot(&mut self, y: i64, first: i64, last: i64) {
        if self.is_too_large || first > last {
            return;
        }
        let run = PixelRect::between(Pixel::new(first, y), Pixel::new(last, y));
        let bounds = self.bounds.map_or(run, |bounds| bounds.union(run));
        self.bounds = Some(bounds);
        self.is_too_large =
            bounds.max.x - bounds.min.x >= MAX_COLUMNS || bounds.max.y - bounds.min.y >= MAX_ROWS;
        if !self.is_too_large {
            let is_chosen = first < last || self.chosen.is_none_or(|chosen| chosen == run.min);
            for x in first..=last {
                *self.pixels.entry(Pixel::new(x, y)).or_default() |= is_chosen;
            }
        }
    }

    /// Returns an empty grid whose edges are moved out to round numbers, which give little away.
    pub(crate) fn for_worksheet(&self) -> Self {
        let below = |coordinate: i64| (coordinate - 1).div_euclid(5) * 5;
        let bounds = self.bounds().map(|PixelRect { min, max }| PixelRect {
            min: Pixel::new(below(min.x), below(min.y)),
            max: Pixel::new(-below(-max.x), -below(-max.y)),
        });
        Self {
            y_grows_upwards: self.y_grows_upwards,
            is_worksheet: true,
            bounds,
            ..Self::default()
        }
    }

    /// Returns the rectangle around the pixels, or `None` if the grid is empty or too large.
    pub(crate) fn bounds(&self) -> Option<PixelRect> {
        self.bounds.filter(|_| !self.is_too_large)
    }

    /// Returns whether the statement plotted a pixel. A grid that is too large holds none.
    pub fn contains(&self, pixel: Pixel) -> bool {
        !self.is_too_large && self.pixels.contains_key(&pixel)
    }

    /// Draws the grid as lines of text, with `faint` applied to all but the pixels. Returns `None`
    /// if it is empty or wider than `width`.
    pub(crate) fn lines(
        &self,
        width: usize,
        faint: impl Fn(&str) -> String,
    ) -> Option<Vec<String>> {
        let PixelRect { min, max } = self.bounds()?;
        let margin = widest_integer(min.y, max.y);
        let mut labels = x_labels(min.x, max.x);
        labels.insert_str(0, &" ".repeat(margin + 2));
        let rule = format!("{}{}", "─".repeat(2 * (max.x - min.x + 1) as usize), " x");
        if (margin + 2 + rule.chars().count()).max(labels.len()) > width && !self.is_worksheet {
            return None;
        }

        let has_both_kinds =
            [true, false].iter().all(|kind| self.pixels.values().any(|v| v == kind));
        let row = |y: i64| {
            let symbol = |x: i64| match self.pixels.get(&Pixel::new(x, y)) {
                Some(false) if has_both_kinds => COMPANION,
                Some(_) => CHOSEN,
                None => EMPTY,
            };
            let symbols: Vec<&str> = (min.x..=max.x).map(symbol).collect();
            let runs = symbols.chunk_by(|a, b| a == b);
            let runs =
                runs.map(|run| if run[0] == EMPTY { faint(&run.concat()) } else { run.concat() });
            faint(&format!("{y:>margin$} │")) + &runs.collect::<String>()
        };
        let corner = if self.y_grows_upwards { '└' } else { '┌' };
        // From the x axis outwards.
        let mut lines = vec![faint(&labels), faint(&format!("{:margin$} {corner}{rule}", ""))];
        lines.extend((min.y..=max.y).map(row));
        lines.push(faint(&format!("{:margin$} y", "")));
        if self.y_grows_upwards {
            lines.reverse();
        }
        if has_both_kinds {
            let (chosen, companion) = (faint("chosen in the table"), faint("drawn with it"));
            lines.extend([String::new(), format!("{CHOSEN} {chosen}   {COMPANION} {companion}")]);
        }
        Some(lines)
    }
}

/// Returns the labels of the x axis, each ending in its pixel's column. If they are long, only
/// every second, fifth or tenth x has one.
fn x_labels(first: i64, last: i64) -> String {
    let fits = |every: &i64| 2 * *every as usize > widest_integer(first, last);
    let every = [1, 2, 5].into_iter().find(fits).unwrap_or(10);
    let mut labels = String::new();
    for x in (first..=last).filter(|x| x % every == 0 || last - first < every && *x == first) {
        let (label, end) = (x.to_string(), 2 * (x - first + 1) as usize);
        if labels.is_empty() || labels.len() + label.len() < end {
            labels += &format!("{label:>0$}", end - labels.len());
        }
    }
    labels
}
