//! One-pixel shapes, from script to picture.

mod conventions;
mod edge_cases;
mod outlines;
mod painting;
mod textbook;

use std::collections::BTreeSet;

use crate::support::{art, ink, render};

/// The pixels that statements paint on a canvas of 200 by 200.
#[track_caller]
fn pixels(statements: &str) -> BTreeSet<(i64, i64)> {
    ink(&render(&format!("canvas 200, 200\n{statements}")))
}

/// Compares with rows of characters, as `support::art` writes them, on a canvas of their size.
#[track_caller]
fn assert_draws(statements: &str, rows: &[&str]) {
    let script = format!("canvas {}, {}\n{statements}", rows[0].len(), rows.len());
    assert_eq!(art(&render(&script)).join("\n"), rows.join("\n"), "{statements}");
}
