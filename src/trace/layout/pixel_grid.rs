//! The small picture of a statement's pixels that ends its table.

use std::collections::HashMap;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::number::widest_integer;
use crate::trace::table::Table;

/// The most columns, and the most rows, that fit on a printed page.
const MAX_SIDE: i64 = 120;
/// The most rows of a grid in a format other than HTML, so that it fits on a screen.
const MAX_TEXT_ROWS: i64 = 48;

const CHOSEN: &str = "██";
const COMPANION: &str = "▒▒";
const EMPTY: &str = " ·";

/// The pixels that one statement plotted, if they fit in 120 columns and rows.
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
    pub(crate) is_too_large: bool,
    is_too_tall_for_text: bool,
    /// The picture before a fill, by rows, if the grid is for a lesson's question.
    pub(crate) backdrop: Vec<(Pixel, Color)>,
}

impl PixelGrid {
    pub(crate) fn new(table: &Table) -> Self {
        Self {
            y_grows_upwards: table.y_grows_upwards,
            is_script: table.is_script(),
            backdrop: table.backdrop.clone(),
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
        let extent = bounds.max.minus(bounds.min);
        self.is_too_large = extent.x.max(extent.y) >= MAX_SIDE;
        self.is_too_tall_for_text = extent.y >= MAX_TEXT_ROWS;
        if !self.is_too_large {
            let is_chosen = first < last || self.chosen.is_none_or(|chosen| chosen == run.min);
            for x in first..=last {
                *self.pixels.entry(Pixel::new(x, y)).or_default() |= is_chosen;
            }
        }
    }

    /// Returns an empty grid with the [`rounded_bounds`](Self::rounded_bounds) of this one.
    pub(crate) fn for_worksheet(&self) -> Self {
        Self {
            is_worksheet: true,
            bounds: self.rounded_bounds(),
            pixels: HashMap::new(),
            backdrop: self.backdrop.clone(),
            ..*self
        }
    }

    /// Returns the bounds with their edges moved out to multiples of 5, which give little away.
    /// A grid with a backdrop has the bounds of that.
    pub(crate) fn rounded_bounds(&self) -> Option<PixelRect> {
        if let [(first, _), .., (last, _)] = self.backdrop[..] {
            return Some(PixelRect::between(first, last));
        }
        let bounds = self.bounds.filter(|_| !self.is_too_large);
        if self.is_worksheet {
            return bounds;
        }
        let below = |coordinate: i64| (coordinate - 1).div_euclid(5) * 5;
        bounds.map(|PixelRect { min, max }| PixelRect {
            min: Pixel::new(below(min.x), below(min.y)),
            max: Pixel::new(-below(-max.x), -below(-max.y)),
        })
    }

    /// Returns the rectangle around the pixels, or `None` if the grid is empty or too large for text.
    pub(crate) fn bounds(&self) -> Option<PixelRect> {
        self.bounds.filter(|_| !self.is_too_large && !self.is_too_tall_for_text)
    }

    /// Returns whether the statement plotted a pixel. A grid that is too large holds none.
    pub fn contains(&self, pixel: Pixel) -> bool {
        !self.is_too_large && self.pixels.contains_key(&pixel)
    }

    /// Returns whether a step chose a pixel, or `None` if the pixel was not plotted.
    pub(crate) fn is_chosen(&self, pixel: Pixel) -> Option<bool> {
        self.pixels.get(&pixel).copied()
    }

    /// Returns whether the grid has both chosen pixels and others that came with them.
    pub(crate) fn has_companions(&self) -> bool {
        [true, false].iter().all(|kind| self.pixels.values().any(|is_chosen| is_chosen == kind))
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

        let has_companions = self.has_companions();
        let row = |y: i64| {
            let symbol = |x: i64| match self.is_chosen(Pixel::new(x, y)) {
                Some(false) if has_companions => COMPANION,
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
        if has_companions {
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
