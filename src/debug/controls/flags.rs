//! Writes parameter values as `--set` flags.

use super::Controls;
use crate::base::geometry::Point;
use crate::lang::parameter::ParameterValue;

/// The characters that bash, PowerShell or cmd.exe interpret between double quotes.
const SPECIAL: &str = "\"$`\\!%";

impl Controls {
    /// Returns the `--set` flags for the values that differ from the script's, written so that
    /// bash, PowerShell and cmd.exe all read them alike.
    pub fn flags(&self) -> String {
        let flags = self.changed_values().map(|(parameter, value)| {
            let setting = format!("{}={}", parameter.name, literal(value));
            let is_bare = setting.chars().all(|c| c.is_ascii_alphanumeric() || "=_-.".contains(c));
            if is_bare { format!("--set {setting}") } else { format!("--set \"{setting}\"") }
        });
        flags.collect::<Vec<_>>().join(" ")
    }
}

/// Writes a value with every digit, so that `Parameter::read` gives the same value back.
pub(super) fn literal(value: &ParameterValue) -> String {
    let point = |point: &Point| format!("({}, {})", point.x, point.y);
    let character = |c: char| match c {
        ' '..='~' if !SPECIAL.contains(c) => c.to_string(),
        _ if c.is_alphanumeric() => c.to_string(),
        _ => c.escape_unicode().to_string(),
    };
    match value {
        ParameterValue::Number(number) => number.to_string(),
        ParameterValue::Point(value) => point(value),
        ParameterValue::Points(points) => {
            format!("[{}]", points.iter().map(point).collect::<Vec<_>>().join(", "))
        }
        ParameterValue::Boolean(value) => value.to_string(),
        ParameterValue::Text(text) => text.chars().map(character).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::controls;
    use super::*;
    use ParameterValue::{Boolean, Number, Points, Text};

    const ALL: &str = r#"param n = 1; param a = (0, 0); param ps = [(0, 0)]; param on = true
        param s = "x""#;

    #[test]
    fn flags_list_only_changed_values_and_quote_only_if_needed() {
        let mut controls = controls(ALL);
        assert_eq!(controls.flags(), "");
        controls.set(0, Number(-0.5));
        controls.set(1, ParameterValue::Point(Point::new(2.0, -7.0)));
        controls.set(4, Text("5% é".into()));
        assert_eq!(controls.flags(), r#"--set n=-0.5 --set "a=(2, -7)" --set "s=5\u{25} é""#);
    }

    #[test]
    fn every_flag_value_reads_back_and_has_nothing_that_a_shell_would_change() {
        let controls = controls(ALL);
        let texts = ["", " 007 ", "\"a\"", "“a”", "$x `y` %z% !!", "a\\", "\\u{41}", "\n\u{1b}[2J"];
        let others = [
            (0, Number(0.1 + 0.2)),
            (0, Number(-1e300)),
            (2, Points(Vec::new())),
            (2, Points(vec![Point::new(1.0 / 3.0, -2.0), Point::default()])),
            (3, Boolean(false)),
        ];
        for (index, value) in texts.map(|text| (4, Text(text.into()))).into_iter().chain(others) {
            let written = literal(&value);
            assert_eq!(controls.script().parameters()[index].read(&written), value);
            let is_special = |c: char| SPECIAL.contains(c) || !(' '..='~').contains(&c);
            assert!(!written.replace("\\u", "").contains(is_special), "{written}");
        }
    }
}
