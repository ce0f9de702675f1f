//! Gives the tables of a script's own working a last column, with the pixels of each row.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::grid::Grid;
use super::printer::Printer;
use crate::base::geometry::Pixel;
use crate::inspect::{Note, Table, Value};
use crate::trace::plan::add_pixels_column;

/// How a cell lists pixels.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    /// After this many entries it only counts.
    most: usize,
    /// This many pixels side by side make one entry.
    shortest_run: i64,
}

pub(super) const FOR_PEOPLE: Listing = Listing { most: 24, shortest_run: 5 };
/// A spreadsheet's cell holds 32,767 characters.
pub(super) const FOR_SPREADSHEETS: Listing = Listing { most: 2000, shortest_run: i64::MAX };

pub(super) struct WithPixels<P> {
    printer: P,
    is_script: bool,
    /// The row whose pixels are still coming.
    cells: Option<Vec<Value>>,
    list: PixelList,
}

struct PixelList {
    listing: Listing,
    /// Each is a y, the x that came first and the x that came last.
    runs: Vec<(i64, i64, i64)>,
    count: u64,
    is_cut: bool,
}

impl PixelList {
    fn add(&mut self, y: i64, first: i64, last: i64) {
        self.count += first.abs_diff(last) + 1;
        let is_full = self.runs.len() == self.listing.most;
        match self.runs.last_mut() {
            _ if self.is_cut => {}
            Some(run) if run.0 == y && run.1 <= run.2 && first == run.2 + 1 => run.2 = last,
            Some(run) if run.0 == y && run.1 >= run.2 && last == run.2 - 1 => run.2 = first,
            _ if is_full => self.is_cut = true,
            _ => self.runs.push((y, first, last)),
        }
    }

    /// The list as text, after which it is empty again.
    fn take(&mut self) -> Value {
        let Listing { most, shortest_run } = self.listing;
        let mut entries = Vec::new();
        for (y, from, to) in self.runs.drain(..) {
            let (length, step) = ((to - from).abs() + 1, (to - from).signum());
            if length >= shortest_run {
                entries.push(format!("({from} to {to}, {y})"));
            } else {
                let pixels =
                    (0..length).map(|index| Pixel::new(from + index * step, y).to_string());
                entries.extend(pixels.take((most + 1).saturating_sub(entries.len())));
            }
        }
        if self.is_cut || entries.len() > most {
            entries.truncate(most);
            entries.push(format!("… {} in all", self.count));
        }
        (self.count, self.is_cut) = (0, false);
        if entries.is_empty() { Value::Empty } else { Value::Text(entries.join(" ")) }
    }

    /// Lists pixels that were painted beside a loop.
    fn of(&mut self, pixels: &Value) -> Value {
        let Value::Points(points) = pixels else { return pixels.clone() };
        points.iter().for_each(|point| self.add(point.y as i64, point.x as i64, point.x as i64));
        self.take()
    }
}

impl<P: Printer> WithPixels<P> {
    pub fn new(printer: P, listing: Listing) -> Self {
        let list = PixelList { listing, runs: Vec::new(), count: 0, is_cut: false };
        Self { printer, is_script: false, cells: None, list }
    }

    fn end_row(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let Some(mut cells) = self.cells.take() else { return Ok(()) };
        cells.push(self.list.take());
        self.printer.row(&cells, out)
    }
}

impl<P: Printer> Printer for WithPixels<P> {
    fn begin_statement(&mut self, line: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
        self.printer.begin_statement(line, text, out)
    }

    fn begin_run(&mut self, mut table: Table, out: &mut dyn Write) -> io::Result<()> {
        self.is_script = table.is_script();
        if self.is_script {
            add_pixels_column(&mut table);
            table.setup.iter_mut().for_each(|given| given.value = self.list.of(&given.value));
        }
        self.printer.begin_run(table, out)
    }

    fn notes(&mut self, notes: Vec<Note>, out: &mut dyn Write) -> io::Result<()> {
        self.printer.notes(notes, out)
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        if !self.is_script {
            return self.printer.row(cells, out);
        }
        self.end_row(out)?;
        self.cells = Some(cells.to_vec());
        Ok(())
    }

    fn plot(&mut self, y: i64, xs: RangeInclusive<i64>, _: &mut dyn Write) -> io::Result<()> {
        if self.cells.is_some() {
            self.list.add(y, *xs.start(), *xs.end());
        }
        Ok(())
    }

    fn end_run(&mut self, after: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
        self.end_row(out)?;
        self.printer.end_run(after.map(|pixels| self.list.of(pixels)).as_ref(), out)
    }

    fn end_statement(&mut self, pixels: &Grid, out: &mut dyn Write) -> io::Result<()> {
        self.printer.end_statement(pixels, out)
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.printer.finish(out)
    }
}
