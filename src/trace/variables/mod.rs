//! Tables of a script's own loops and functions, as `scan trace --variables` prints them.
//!
//! `selection` picks the loops and functions, `plan` picks their columns, and `tabulator` monitors
//! the running script and sends the rows.

mod open_table;
mod plan;
mod row_buffer;
mod selection;
mod tabulator;

pub(crate) use plan::Plan;
pub(super) use selection::Selection;
pub(super) use tabulator::Tabulator;
