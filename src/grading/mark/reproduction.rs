//! Writes a failing case as a script, so that a student can step through it.

use super::cases::Case;
use super::{Exercise, Key, Verdict};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Transform};
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::render::shape::{CanvasSpec, Mode, Origin};

/// A script that shows why a submission failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reproduction {
    /// The student's code on its own lines. For a function, it ends with the failing call.
    pub source: Source,
    /// The frame in which it fails.
    pub frame: u32,
    /// The first pixel that it paints wrongly, if it paints any so.
    pub pixel: Option<Pixel>,
}

/// Where a submission first fails.
#[derive(Clone, Copy, Debug)]
pub(super) struct FirstFailure {
    /// The index of the case, or for a whole picture the frame.
    pub index: usize,
    /// The first pixel that it paints wrongly.
    pub pixel: Option<Pixel>,
}

impl Key {
    /// Returns a script for a verdict's first failure. If the key marks a function, `submission`
    /// must only define it, and have no `canvas` statement.
    pub(crate) fn reproduce(&self, verdict: &Verdict, submission: &Source) -> Option<Reproduction> {
        let FirstFailure { index, pixel } = verdict.first_failure?;
        let Exercise::Function(cases, _) = &self.exercise else {
            return Some(Reproduction { source: submission.clone(), frame: index as u32, pixel });
        };
        let case = &cases.all[index];
        let mut lines: Vec<_> = submission.text().lines().map(str::trim_end).collect();
        // The canvas shares the first line, so that the others keep their numbers.
        let first = match lines[0] {
            "" => canvas_statement(case.spec),
            line => format!("{}; {line}", canvas_statement(case.spec)),
        };
        lines[0] = &first;
        let text = format!("{}\n\n{}\n", lines.join("\n").trim_end(), call(case, &cases.function));
        // An image or a paint among the arguments has no text that a script could hold.
        let script = Script::compile(submission.with_text(0, text)).ok()?;
        Some(Reproduction { source: script.source().clone(), frame: case.call.frame, pixel })
    }
}

fn canvas_statement(CanvasSpec { width, height, background, origin }: CanvasSpec) -> String {
    let origin = match origin {
        Origin::TopLeft => "topleft",
        Origin::BottomLeft => "bottomleft",
        Origin::Center => "center",
    };
    format!("canvas {width}, {height} origin {origin} background {}", background.name_or_hex())
}

/// Returns the statements that prepare the canvas and the style for a case, and then make its call.
fn call(case: &Case, function: &str) -> String {
    let mut lines = vec!["// This is the smallest case that fails.".to_owned()];
    if case.call.frame > 0 {
        lines.push(format!("animate {}", case.call.frame + 1));
    }
    for (first, last, color) in case.initial_pixels.spans(&case.spec) {
        lines.push(format!("line {first} to {last} color {}", color.name_or_hex()));
    }
    let state = &case.call.draw_state;
    let style = state.style();
    if let Some(color) = state.color().filter(|&color| color != Color::BLACK) {
        lines.push(format!("color {}", color.name_or_hex()));
    }
    if style.width != 1.0 {
        lines.push(format!("width {}", style.width));
    }
    if style.mode == Mode::Xor {
        lines.push("mode xor".to_owned());
    }
    if !style.clip.is_none() {
        lines.push(format!("clip {} to {}", style.clip.window().min, style.clip.window().max));
    }
    if style.transform != Transform::IDENTITY {
        let Transform { x_axis, y_axis, origin } = style.transform;
        let rows =
            [[x_axis.x, y_axis.x, origin.x], [x_axis.y, y_axis.y, origin.y], [0.0, 0.0, 1.0]];
        lines.push(format!("transform matrix({rows:?})"));
    }
    let arguments: Vec<_> = case.call.arguments.iter().map(|it| it.literal()).collect();
    let call = format!("{function}({})", arguments.join(", "));
    lines.push(match &case.returned {
        Some(value) => {
            format!("print {call} // should be {}", value.read(|it| it.quoted_with_names()))
        }
        None => call,
    });
    lines.join("\n")
}
