//! Describes one position of the stepper for the page.

use scanlang::Source;
use scanlang::inspect::{Moment, Phase, Progress, ScriptState, Table, Working};
use scanlang::raster::Pixel;
use serde::Serialize;

use crate::problem::{SourceLocation, line_label};
use crate::tables::{Subject, Trace, TraceFilter};

/// On a larger canvas, finding a step's pixels would slow each step.
const MAX_PIXELS_TO_SEARCH: usize = 1 << 20;

/// The script's state at one position in a frame.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Moment"))]
#[serde(rename_all = "camelCase")]
pub struct PageMoment {
    /// Whether the script has ended or failed here.
    is_at_end: bool,
    /// How much has been drawn, from 0 to 1.
    fraction: f64,
    /// How many shapes the picture has all or part of.
    shapes_begun: u64,
    /// The position in words, such as "Shape 1 of 2, step 3 of 8".
    summary: String,
    /// The current statement, or null at the end.
    location: Option<SourceLocation>,
    /// The pixels that the latest step chose and rejected.
    chosen: Option<[i64; 2]>,
    rejected: Option<[i64; 2]>,
    /// The row, first column and length of each run that the latest step painted.
    painted: Vec<[u32; 3]>,
    calls: Vec<String>,
    /// The variables in scope, with those that change first.
    variables: Vec<Variable>,
    /// How many older variables are left out.
    omitted_variables: usize,
    /// The latest rows of the algorithm or the loops that are running.
    trace: Trace,
}

/// A variable that is in scope, with its value as text.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Variable {
    name: String,
    value: String,
    has_changed: bool,
    was: Option<String>,
}

pub fn describe(script: &Source, moment: &Moment) -> PageMoment {
    let state = &moment.state;
    let drawing = moment.progress.as_ref().filter(|_| state.phase == Phase::Drawing);
    let working = drawing.and_then(|progress| progress.working.as_ref());
    let is_point = drawing.is_some_and(|progress| progress.pixel.is_some());
    let pair = |pixel: Pixel| [pixel.x, pixel.y];
    PageMoment {
        is_at_end: matches!(state.phase, Phase::Finished | Phase::Failed),
        fraction: moment.share(),
        shapes_begun: moment.progress.as_ref().map_or(0, |progress| progress.shape),
        summary: summary(moment),
        location: (state.phase != Phase::Finished)
            .then(|| SourceLocation::new(script, &state.range)),
        chosen: working
            .and_then(|it| it.row().chosen)
            .or(drawing.and_then(|it| it.pixel))
            .map(pair),
        rejected: working.and_then(|it| it.row().rejected).map(pair),
        painted: drawing.map(|progress| painted(moment, progress)).unwrap_or_default(),
        calls: calls(script, state),
        variables: variables(state),
        omitted_variables: state.omitted_variables,
        trace: trace(script, state, working.filter(|_| !is_point)),
    }
}

fn calls(script: &Source, state: &ScriptState) -> Vec<String> {
    let mut lines = Vec::new();
    let mut inner_depth = 0;
    for call in &state.calls {
        if inner_depth > call.depth + 1 {
            lines.push(format!("… {} more calls …", inner_depth - call.depth - 1));
        }
        inner_depth = call.depth;
        lines.push(format!("{}, from {}", call.text, line_label(script, call.file, call.line)));
    }
    lines
}

fn variables(state: &ScriptState) -> Vec<Variable> {
    let mut variables: Vec<_> = state.variables.iter().collect();
    // A loop's table has a column for each variable that it changes, so those keep their places.
    variables.sort_by_key(|variable| {
        let mut columns = state.loops.iter().flat_map(|it| &it.table.columns);
        let is_column = columns.any(|column| *column == variable.name);
        (!is_column, !is_column && !variable.has_changed)
    });
    let convert = |it: &scanlang::inspect::Variable| Variable {
        name: it.name.clone(),
        value: it.value.clone(),
        has_changed: it.has_changed,
        was: it.was.clone(),
    };
    variables.into_iter().map(convert).collect()
}

/// Returns the latest rows of an algorithm's table if there is one, or else of the running loops.
fn trace(script: &Source, state: &ScriptState, working: Option<&Working>) -> Trace {
    let mut trace = Trace::default();
    let mut append = |table: &Table, subject, blocks: Vec<_>, omits_rows: bool| {
        let filter = TraceFilter { subject, line: Some((table.file, table.line)), section: None };
        blocks.into_iter().for_each(|block| trace.push(script, block, filter));
        if omits_rows {
            trace.omission = Some("Earlier rows are left out. Copy includes them.".to_owned());
        }
    };
    if let Some(working) = working {
        let blocks = working.lay_out(script);
        append(working.table(), Subject::Algorithms, blocks, working.omits_earlier_rows());
    } else {
        for table in &state.loops {
            let omits_rows = table.count > table.rows.len() as u64;
            append(&table.table, Subject::Variables, table.lay_out(script), omits_rows);
        }
    }
    trace
}

fn summary(Moment { state, progress, shapes, .. }: &Moment) -> String {
    match (state.phase, progress) {
        (Phase::Drawing, Some(Progress { shape, step, steps, .. })) => {
            format!("Shape {shape} of {shapes}, step {step} of {steps}")
        }
        (Phase::Failed, _) => "Stopped by an error".to_owned(),
        (Phase::Finished, _) => "At the end".to_owned(),
        _ => format!("Before statement {} of {}", state.step, state.steps),
    }
}

/// Returns the row, first column and length of each run that the latest step painted.
fn painted(Moment { picture, .. }: &Moment, progress: &Progress) -> Vec<[u32; 3]> {
    let mut runs: Vec<[u32; 3]> = Vec::new();
    let rows = if picture.pixels().len() <= MAX_PIXELS_TO_SEARCH { picture.height() } else { 0 };
    for row in 0..rows {
        let is_new = |&column: &u32| progress.step_of(column, row) == Some(progress.step);
        for column in (0..picture.width()).filter(is_new) {
            match runs.last_mut() {
                Some([y, first, length]) if (*y, *first + *length) == (row, column) => *length += 1,
                _ => runs.push([row, column, 1]),
            }
        }
    }
    runs
}
