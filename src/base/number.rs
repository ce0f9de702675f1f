//! Formats numbers for output.

use std::fmt;

/// Displays a number with at most 12 significant digits and no trailing zeros.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.fract() == 0.0 && self.0.abs() < 1e12 {
            return (self.0 as i64).fmt(f);
        }
        // The shortest text that reads back as the rounded value has no trailing zeros.
        let rounded: f64 = format!("{:.11e}", self.0).parse().unwrap_or(self.0);
        if (1e-6..1e15).contains(&rounded.abs()) {
            rounded.fmt(f)
        } else {
            fmt::LowerExp::fmt(&rounded, f)
        }
    }
}

/// Rounds to four decimal places, for a table. A small number keeps four significant digits
/// instead, unless it is small enough to be a rounding error.
pub(crate) fn to_four_places(value: f64) -> f64 {
    let text = match value.abs() {
        _ if value.fract() == 0.0 => return value,
        ..1e-12 => return 0.0,
        ..0.01 => format!("{value:.3e}"),
        _ => format!("{value:.4}"),
    };
    text.parse().unwrap_or(value)
}

/// Returns the characters in the longest integer from `low` to `high`.
pub(crate) fn widest_integer(low: i64, high: i64) -> usize {
    low.to_string().len().max(high.to_string().len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_twelve_digits_at_most() {
        for (number, text) in [
            (3.0, "3"),
            (-0.0, "0"),
            (0.1 + 0.2, "0.3"),
            (2.0 / 3.0, "0.666666666667"),
            (-1.45, "-1.45"),
            (0.999_999_999_999_9, "1"),
            (1_234_567_890_123.0, "1234567890120"),
            (1e21, "1e21"),
            (1.5e-7, "1.5e-7"),
        ] {
            assert_eq!(Number(number).to_string(), text);
        }
    }
}
