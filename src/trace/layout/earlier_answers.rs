//! Keeps the result of one question, such as a clipped line, out of the questions that use it.

use std::collections::HashSet;

use super::block::Sentence;
use crate::base::geometry::{Point, Snap};
use crate::raster::Role;
use crate::trace::table::{Note, Row};
use crate::trace::value::Value;

/// No worksheet has more answers than this.
const MAX_POINTS: usize = 10_000;

/// The points that calls of built-in functions have returned so far, as text.
#[derive(Default)]
pub(super) struct EarlierAnswers(HashSet<String>);

impl EarlierAnswers {
    /// Adds the result of a call, which is in its last row. Points among its arguments are skipped.
    pub fn add(&mut self, last_row: &Row, call: &str) {
        let side_tables = last_row.notes.iter().filter_map(|note| match note {
            Note::Table(table) => Some(table.rows.iter().flatten()),
            _ => None,
        });
        let points =
            last_row.cells.iter().chain(side_tables.flatten()).flat_map(|cell| match cell {
                Value::Point(point) => std::slice::from_ref(point),
                Value::Points(points) => points,
                _ => &[],
            });
        for &point in points.filter(|point| !call.contains(&point.to_string())) {
            if self.0.len() < MAX_POINTS {
                let rounded = Point::from(Snap::Round.pixel(point)).to_string();
                self.0.extend([point.to_string(), Value::Point(point).to_string(), rounded]);
            }
        }
    }

    /// Returns `text` as a sentence, in which each point that is an earlier answer is a gap.
    pub fn conceal_in(&self, text: &str) -> Sentence {
        let mut sentence = Sentence::new(String::new());
        let mut given_from = 0;
        for (close, _) in text.match_indices(')') {
            let Some(open) = text[given_from..close].rfind('(') else { continue };
            let (before, point) = text[given_from..=close].split_at(open);
            if self.contains(point) {
                sentence = sentence.with_part(before.to_owned(), Role::Given);
                sentence = sentence.with_part(point.to_owned(), Role::Answer);
                given_from = close + 1;
            }
        }
        sentence.with_part(text[given_from..].to_owned(), Role::Given)
    }

    pub fn contains(&self, point: &str) -> bool {
        self.0.contains(point)
    }
}
