//! Lists pixels in a cell, and gives the table of a script's loop or function a column of such
//! lists.

use super::table::{Given, Row, Table, first_unused_name};
use super::value::Value;
use crate::base::geometry::Pixel;

/// The name of the column or starting value that lists pixels, and its name if a variable has that
/// one.
pub(super) const PIXELS: [&str; 2] = ["pixels", "pixels painted"];

/// How a cell lists pixels.
#[derive(Clone, Copy)]
pub(crate) struct ListStyle {
    /// After this many entries, the list only gives the total.
    max_entries: usize,
    /// This many pixels side by side make one entry, such as `(0 to 29, 0)`.
    shortest_run: i64,
}

impl ListStyle {
    pub const DISPLAY: Self = Self { max_entries: 24, shortest_run: 5 };
    /// A spreadsheet's cell holds 32,767 characters.
    pub const CSV: Self = Self { max_entries: 2000, shortest_run: i64::MAX };
}

/// The first pixels that were painted, in order, and a count of them all.
#[derive(Clone)]
pub(crate) struct PixelList {
    style: ListStyle,
    /// Horizontal runs, each as its y, the x that came first and the x that came last.
    runs: Vec<(i64, i64, i64)>,
    count: u64,
    is_truncated: bool,
    /// How many further shapes were drawn without reporting their pixels.
    pub unlisted_shapes: u64,
}

impl PixelList {
    pub fn new(style: ListStyle) -> Self {
        Self { style, runs: Vec::new(), count: 0, is_truncated: false, unlisted_shapes: 0 }
    }

    /// Adds the pixels of row `y` from `first` to `last`.
    #[inline]
    pub fn add(&mut self, y: i64, first: i64, last: i64) {
        self.count += first.abs_diff(last) + 1;
        let is_full = self.runs.len() == self.style.max_entries;
        match self.runs.last_mut() {
            _ if self.is_truncated => {}
            Some(run) if run.0 == y && run.1 <= run.2 && first == run.2 + 1 => run.2 = last,
            Some(run) if run.0 == y && run.1 >= run.2 && last == run.2 - 1 => run.2 = first,
            _ if is_full => self.is_truncated = true,
            _ => self.runs.push((y, first, last)),
        }
    }

    pub fn clear(&mut self) {
        self.runs.clear();
        self.count = 0;
        self.is_truncated = false;
        self.unlisted_shapes = 0;
    }

    /// Returns the pixels that the list has kept, in the order that they were added.
    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.runs.iter().copied().flat_map(pixels_of)
    }

    /// Returns the list as a cell's text.
    pub fn to_value(&self) -> Value {
        let ListStyle { max_entries, shortest_run } = self.style;
        let mut entries = Vec::new();
        for &run @ (y, from, to) in &self.runs {
            if (to - from).abs() + 1 >= shortest_run {
                entries.push(format!("({from} to {to}, {y})"));
            } else {
                let wanted = (max_entries + 1).saturating_sub(entries.len());
                entries.extend(pixels_of(run).take(wanted).map(|pixel| pixel.to_string()));
            }
        }
        if self.is_truncated || entries.len() > max_entries {
            entries.truncate(max_entries);
            entries.push(format!("… {} in all", self.count));
        }
        match self.unlisted_shapes {
            0 => {}
            1 => entries.push("[1 shape]".to_owned()),
            count => entries.push(format!("[{count} shapes]")),
        }
        if entries.is_empty() { Value::Empty } else { Value::Text(entries.join(" ")) }
    }
}

fn pixels_of((y, from, to): (i64, i64, i64)) -> impl Iterator<Item = Pixel> {
    (0..=(to - from).abs()).map(move |index| Pixel::new(from + index * (to - from).signum(), y))
}

/// Appends the column of pixels to the head of a script's table.
pub(crate) fn add_pixels_column(table: &mut Table) {
    table.columns.push(first_unused_name(PIXELS, table.columns.iter().map(|name| &**name)));
}

/// Appends the pixels from just before a script's loop to its starting values.
pub(crate) fn add_pixels_before(table: &mut Table, pixels: Value) {
    let name = first_unused_name(PIXELS, table.setup.iter().map(|given| &*given.name));
    table.setup.push(Given::of_script(name, pixels));
}

/// Fills in the column of pixels of a script's tables, by holding each row until its pixels have
/// come. The tables of built-in algorithms pass through unchanged.
pub(super) struct PixelColumn {
    is_script: bool,
    held_row: Option<Row>,
    list: PixelList,
}

impl PixelColumn {
    pub fn new(style: ListStyle) -> Self {
        Self { is_script: false, held_row: None, list: PixelList::new(style) }
    }

    /// Starts a table. A script's gains the column, and has the pixels from before its loop listed.
    pub fn begin(&mut self, table: &mut Table) {
        self.is_script = table.is_script();
        if self.is_script {
            add_pixels_column(table);
            for given in &mut table.setup {
                given.value = self.to_list(std::mem::replace(&mut given.value, Value::Empty));
            }
        }
    }

    /// Takes the next row, and returns the row that is now complete, if any.
    pub fn push(&mut self, row: Row) -> Option<Row> {
        if !self.is_script {
            return Some(row);
        }
        let complete = self.take_row();
        self.held_row = Some(row);
        complete
    }

    /// Adds pixels to the held row, if there is one.
    pub fn plot(&mut self, y: i64, first: i64, last: i64) {
        if self.held_row.is_some() {
            self.list.add(y, first, last);
        }
    }

    /// Returns the held row, completed with its pixels.
    pub fn take_row(&mut self) -> Option<Row> {
        let mut row = self.held_row.take()?;
        row.cells.push(self.list.to_value());
        self.list.clear();
        Some(row)
    }

    /// Returns `Value::Points` listed in the column's style, and any other value as it is.
    pub fn to_list(&self, value: Value) -> Value {
        let Value::Points(points) = value else { return value };
        let mut list = PixelList::new(self.list.style);
        for point in points {
            list.add(point.y as i64, point.x as i64, point.x as i64);
        }
        list.to_value()
    }
}
