//! Writes parameter values into a script's text, as the new defaults.

use super::Controls;
use super::flags::literal;
use crate::lang::parameter::ParameterValue;

impl Controls {
    /// Returns the script's text with each changed value in place of its parameter's default.
    /// Everything else stays as it was written.
    pub fn text_with_values(&self) -> String {
        let mut text = self.script.source().text().to_owned();
        let defaults = self.values().zip(self.script.default_spans());
        let changed: Vec<_> = defaults.filter(|((it, value), _)| it.default != **value).collect();
        // From the last to the first, so that the other spans stay right.
        for ((_, value), span) in changed.into_iter().rev() {
            let range = span.range();
            // In `(3)from 0`, only the bracket keeps the value apart from the clause.
            if text[range.end..].starts_with(char::is_alphabetic) {
                text.insert(range.end, ' ');
            }
            text.replace_range(range, &source_literal(value));
        }
        text
    }
}

fn source_literal(value: &ParameterValue) -> String {
    let ParameterValue::Text(text) = value else { return literal(value) };
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', r"\n").replace('\t', r"\t"))
}

#[cfg(test)]
mod tests {
    use super::super::tests::controls;
    use super::*;
    use crate::base::geometry::Point;
    use ParameterValue::{Boolean, Number, Points, Text};

    #[test]
    fn only_the_defaults_of_changed_parameters_are_replaced() {
        let mut controls =
            controls("param é = 1+1 // two\r\nPARAM n=2 * 3   from -9 to 9 // six\nprint n, 2 * 3");
        controls.set(1, Number(-4.5));
        assert_eq!(
            controls.text_with_values(),
            "param é = 1+1 // two\r\nPARAM n=-4.5   from -9 to 9 // six\nprint n, 2 * 3"
        );
    }

    #[test]
    fn every_kind_of_value_becomes_the_default_whatever_was_written_before() {
        let cases = [
            ("(3)from 0", Number(0.1 + 0.2)),
            ("(1 + 2) * (3)", Number(-1e300)),
            ("-(2) to 5", Number(4.0)),
            ("1 in [1, 1 / 3]", Number(1.0 / 3.0)),
            ("((1, 2))", ParameterValue::Point(Point::new(-0.5, 7.0))),
            ("[\n  (1, 2),\n  (3, 4),\n]", Points(vec![Point::new(5.0, 6.0)])),
            ("[(1, 2)]", Points(Vec::new())),
            ("TRUE", Boolean(false)),
            ("“a”", Text("\"é\" “b” \\n \n\t// {}".into())),
        ];
        for (default, value) in cases {
            let mut before = controls(&format!("param p = {default}\nparam q = 1"));
            assert!(before.set(0, value.clone()) && before.set(1, Number(22.0)), "{default}");
            let after = controls(&before.text_with_values());
            assert_eq!(after.script().values(), [value, Number(22.0)], "{default}");
        }
    }
}
