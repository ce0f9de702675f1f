//! Working as headings, sentences and tables of text.

use std::ops::{ControlFlow, RangeInclusive};

use scanlang::Source;
use scanlang::inspect::{Event, Note, Row, Table, Value as Cell};
use serde::Serialize;

use crate::problem::{SourceLocation, line_label};

/// More would slow the page as its user types.
const MAX_LINES: usize = 1000;
const LONGEST_TEXT: usize = 300;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Block {
    Heading { text: String, algorithm: &'static str, location: SourceLocation },
    Text { text: String },
    Table(Grid),
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Grid {
    caption: String,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    /// The row of the step that is being shown.
    current: Option<usize>,
}

pub struct Sheet<'a> {
    script: &'a Source,
    blocks: Vec<Block>,
    /// The table that is getting rows, and the one that they have added to beside it.
    open: Grid,
    beside: Grid,
    lines: usize,
    /// Whether the open table has a last column for the pixels that follow each row.
    lists_pixels: bool,
}

impl<'a> Sheet<'a> {
    pub fn new(script: &'a Source) -> Self {
        let (blocks, open, beside, lines, lists_pixels) = Default::default();
        Self { script, blocks, open, beside, lines, lists_pixels }
    }

    pub fn take(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Table(table) => {
                self.begin(&table);
                self.lists_pixels = table.algorithm == "script";
                self.open.headings.extend(self.lists_pixels.then(|| "pixels".to_owned()));
            }
            Event::Row(mut row) => {
                row.cells.extend(self.lists_pixels.then_some(Cell::Empty));
                self.add(&row, false);
            }
            Event::Plot { y, xs, .. } if self.lists_pixels => self.list(y, xs),
            Event::After(pixels) => self.say(&format!("After the loop: {pixels}")),
            _ => {}
        }
        if self.lines < MAX_LINES {
            return ControlFlow::Continue(());
        }
        self.say("The rest is left out. `scan trace` prints it all.");
        ControlFlow::Break(())
    }

    pub fn begin(&mut self, table: &Table) {
        self.close();
        let (file, start) = self.script.locate(table.range.start);
        let statement = file.text().get(start..start + table.range.len()).unwrap_or_default();
        let text = match &table.call {
            Some(call) => format!("{} in {call}", statement.trim_end()),
            None if statement.is_empty() => line_label(self.script, table.file, table.line),
            None => statement.to_owned(),
        };
        let location = SourceLocation::new(self.script, &table.range);
        self.blocks.push(Block::Heading {
            text: short(&text),
            algorithm: table.algorithm,
            location,
        });
        let setup = table.setup.iter().filter(|given| given.value != Cell::Empty);
        self.say(&Vec::from_iter(setup.map(|given| short(&given.to_string()))).join(";  "));
        table.notes.iter().for_each(|note| self.note(note));
        self.close();
        self.open.headings = table.headings().collect();
        self.lines += 5;
    }

    pub fn add(&mut self, row: &Row, is_current: bool) {
        row.notes.iter().for_each(|note| self.note(note));
        if is_current {
            self.open.current = Some(self.open.rows.len());
        }
        self.open.rows.push(texts(&row.cells));
        self.lines += 1;
    }

    pub fn finish(mut self) -> Vec<Block> {
        self.close();
        self.blocks
    }

    fn list(&mut self, y: i64, xs: RangeInclusive<i64>) {
        let Some(cell) = self.open.rows.last_mut().and_then(|row| row.last_mut()) else { return };
        for x in xs {
            if cell.ends_with('…') {
                break;
            }
            let space = if cell.is_empty() { "" } else { " " };
            *cell += &if cell.len() < LONGEST_TEXT {
                format!("{space}({x}, {y})")
            } else {
                " …".to_owned()
            };
        }
    }

    fn note(&mut self, note: &Note) {
        let words = |name: &str| name.replace('_', " ");
        let (columns, rows): (&[&str], Vec<_>) = match note {
            Note::Remark(text) => return self.say(text),
            Note::Given(given) => return self.say(&given.to_string()),
            Note::Matrix(rows) => (&[], rows.map(|row| texts(&row.map(Cell::Real))).into()),
            Note::Table(table) => {
                (table.columns, table.rows.iter().take(MAX_LINES).map(|row| texts(row)).collect())
            }
            _ => return,
        };
        if self.beside.caption != words(note.name()) {
            let (caption, headings) = (words(note.name()), columns.iter().map(|it| words(it)));
            let next = Grid { caption, headings: headings.collect(), ..Grid::default() };
            self.blocks.extend(std::mem::replace(&mut self.beside, next).into_block());
        }
        self.lines += rows.len();
        self.beside.rows.extend(rows);
    }

    /// Interrupts the open table, which goes on below under the same headings.
    fn say(&mut self, text: &str) {
        self.close();
        self.blocks.extend((!text.is_empty()).then(|| Block::Text { text: text.to_owned() }));
    }

    fn close(&mut self) {
        let next = Grid { headings: self.open.headings.clone(), ..Grid::default() };
        self.blocks.extend(std::mem::replace(&mut self.open, next).into_block());
        self.blocks.extend(std::mem::take(&mut self.beside).into_block());
    }
}

impl Grid {
    /// Without the columns that no row uses.
    fn into_block(mut self) -> Option<Block> {
        for column in (0..self.headings.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self.rows.first().is_some_and(|row| !row.is_empty()).then_some(Block::Table(self))
    }
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| short(&cell.to_string())).collect()
}

pub fn short(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
