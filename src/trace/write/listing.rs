//! Lists a script at the top of a worksheet, with the values that a reader cannot work out from its
//! text: those of its parameters, its frame and any random numbers that a question needs.

use std::collections::BTreeMap;

use crate::base::geometry::Transform;
use crate::base::span::Span;
use crate::lang::diagnostic::{abridged, printable, shortened};
use crate::lang::parameter::Parameter;
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::raster::Observer;
use crate::render::Canvas;
use crate::render::shape::{Formatter, Geometry, Shape, Stopped, Surface, ValueKind};
use crate::trace::Trace;

const MAX_LINES: usize = 1000;
const MAX_LINE_CHARACTERS: usize = 2000;
/// The most values that are listed for one expression.
const MAX_VALUES: usize = 60;

/// Runs the frame of a trace in silence, and returns the lines of its script and of the imported
/// files. Unless they are numbered, the empty lines at the start of a file are left out.
pub(crate) fn worksheet_listing(
    trace: &Trace<'_>,
    script: &Script,
    is_numbered: bool,
) -> Vec<String> {
    let options = &trace.options.render;
    let cancel = options.cancel_token();
    let mut recorder = ValueRecorder {
        canvas: Canvas::new(cancel.clone()),
        expressions: BTreeMap::new(),
        may_follow_answers: trace.traces_routines(),
        needs_random_numbers: trace.traces_routines(),
    };
    // The trace itself reports an error.
    let outcome = script.run(options, &cancel, &mut recorder, &mut |_| {});
    let source = script.source();
    let mut comments: BTreeMap<FileLine, Vec<String>> = BTreeMap::new();
    for (span, values) in recorder.expressions {
        if values.is_random && !recorder.needs_random_numbers {
            continue;
        }
        let comment = values.comment(&abridged(source.slice(span)));
        comments.entry(source.line_at(span.range().start)).or_default().push(comment);
    }

    let mut lines = Vec::new();
    if outcome.is_ok_and(|outcome| outcome.animation.is_some()) {
        lines.push(format!("// This is frame {}.", options.frame));
    }
    let main = with_parameter_values(script);
    let imported = source.files().skip(1).map(|(file, _)| file);
    for (file, source) in std::iter::once(&main).chain(imported).enumerate() {
        if file > 0 {
            lines.extend([String::new(), format!("// {}", printable(source.name()))]);
        }
        let count = source.line_of(source.text().trim_end().len());
        let text = source.text();
        let first =
            if is_numbered { 1 } else { source.line_of(text.len() - text.trim_start().len()) };
        let last = count.min(first - 1 + MAX_LINES);
        let margin =
            |label: &str| if is_numbered { format!("{label:>3}  ") } else { String::new() };
        for line in first..=last {
            let text = text[source.line_range(line)].replace('\t', "  ");
            lines.push(
                margin(&line.to_string()) + &printable(&shortened(&text, MAX_LINE_CHARACTERS)),
            );
            let comments = comments.remove(&FileLine { file, line }).unwrap_or_default();
            lines.extend(comments.iter().map(|comment| margin("") + comment));
        }
        if count > last {
            lines.push(format!("… {} more lines", count - last));
        }
    }
    lines
}

/// Returns each parameter that does not have its default value, with a text such as `b = (4, 2)`.
pub(super) fn changed_parameters(script: &Script) -> impl Iterator<Item = (&Parameter, String)> {
    let all = script.parameters().iter().zip(script.values());
    all.filter(|(parameter, value)| parameter.default != **value).map(|(parameter, value)| {
        (parameter, format!("{} = {}", parameter.name, value.quoted_within(MAX_LINE_CHARACTERS)))
    })
}

/// Returns the script with the value that ran in each `param` statement. No line moves.
fn with_parameter_values(script: &Script) -> Source {
    let mut text = script.source().text().to_owned();
    for (parameter, assignment) in changed_parameters(script) {
        let line_ends: String = parameter.text.matches(['\r', '\n']).collect();
        text =
            text.replace(&parameter.text, &format!("param {}{line_ends}", printable(&assignment)));
    }
    Source::new("", text)
}

/// The first values that an expression had, and a count of them all.
#[derive(Default)]
struct Values {
    first: Vec<String>,
    count: usize,
    is_random: bool,
}

impl Values {
    fn comment(&self, expression: &str) -> String {
        let mut values = self.first.join(", then ");
        if self.count > MAX_VALUES {
            values += &format!(", and {} more values", self.count - MAX_VALUES);
        }
        format!("// {expression} is {values}")
    }
}

/// A surface that records random numbers, and the computed arguments of transforms.
struct ValueRecorder {
    canvas: Canvas,
    expressions: BTreeMap<Span, Values>,
    /// Whether a transform's argument could be computed from an answer, and so must not be shown.
    may_follow_answers: bool,
    /// Whether a question depends on more than the values with which it is restated: on a loop, a
    /// transform, the picture under a fill, or an earlier answer that it has a gap for.
    needs_random_numbers: bool,
}

impl Surface for ValueRecorder {
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        Some(&mut self.canvas)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.needs_random_numbers |= self.may_follow_answers
            || shape.style.transform != Transform::IDENTITY
            || matches!(shape.geometry, Geometry::Fill(_));
        self.canvas.draw(shape)
    }

    fn observe_call(
        &mut self,
        _: &'static str,
        _: Span,
        _: Formatter<'_>,
    ) -> Option<&mut dyn Observer> {
        self.needs_random_numbers |= self.may_follow_answers;
        self.may_follow_answers = true;
        None
    }

    fn observe_value(&mut self, kind: ValueKind, expression: Span, format: Formatter<'_>) {
        if kind == ValueKind::TransformArgument && self.may_follow_answers {
            return;
        }
        let values = self.expressions.entry(expression).or_default();
        // In `rotate random(0, 90)`, the argument's value has just been recorded.
        if values.is_random && kind == ValueKind::TransformArgument {
            return;
        }
        values.is_random = kind == ValueKind::RandomNumber;
        values.count += 1;
        if values.count <= MAX_VALUES {
            values.first.push(printable(&format(MAX_LINE_CHARACTERS)).into_owned());
        }
    }
}
