//! The language: what scripts compute, and the messages for their mistakes.

mod curves;
mod data;
mod diagnostic_kinds;
mod files;
mod fuzz;
pub mod generate;
mod graphics_h;
mod input;
mod keep;
mod limits;
mod matrices;
mod messages;
mod param;
mod parsing;
mod semantics;
mod values;

use scanlang::{RenderOptions, Script, Source};

/// The lines that a script prints. It must have no error.
#[track_caller]
fn printed(script: &str) -> String {
    let mut lines = Vec::new();
    let result = Script::compile(Source::new("test.scan", script)).and_then(|script| {
        script.render(&RenderOptions::default(), |line| lines.push(line.to_owned()))
    });
    if let Err(report) = result {
        panic!("{report}");
    }
    lines.join("\n")
}
