//! Shorthand for showing an algorithm's working.
//!
//! These are macros so that nothing is computed for a table that nobody is watching.

/// Starts a run: `begin!(sink, "name", [("dx", "formula", dx), …], ["k", "x", …])`.
macro_rules! begin {
    ($sink:expr, $algorithm:expr, [$(($name:expr, $formula:expr, $value:expr)),* $(,)?], $columns:expr $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.begin(&$crate::raster::Run {
                algorithm: $algorithm,
                setup: &[$($crate::raster::Given::new($name, $formula, $value)),*],
                columns: &$columns,
            });
        }
    };
}

/// Adds a row: `step!(sink, [k, x, …], chosen, rejected)`. `()` leaves a cell empty.
macro_rules! step {
    ($sink:expr, [$($cell:expr),* $(,)?], $chosen:expr, $rejected:expr $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.step(&$crate::raster::Step {
                cells: &[$($crate::raster::Cell::from($cell)),*],
                chosen: $chosen.into(),
                rejected: $rejected.into(),
            });
        }
    };
}

pub(crate) use {begin, step};
