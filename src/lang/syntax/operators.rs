//! The symbol and precedence of each operator.

use super::ast::{Arithmetic, Bitwise, Comparison, Operator};
use super::literal::with_plain_minus;

/// The precedence of `not`, on the scale of `Operator::precedence`.
pub(super) const NOT_PRECEDENCE: u8 = 3;
/// The precedence of the prefixes `-` and `~`.
pub(super) const NEGATE_PRECEDENCE: u8 = 10;

const SYMBOLS: [(&str, Operator); 18] = [
    ("+", Operator::Arithmetic(Arithmetic::Add)),
    ("-", Operator::Arithmetic(Arithmetic::Subtract)),
    ("*", Operator::Arithmetic(Arithmetic::Multiply)),
    ("/", Operator::Arithmetic(Arithmetic::Divide)),
    ("%", Operator::Arithmetic(Arithmetic::Remainder)),
    ("^", Operator::Arithmetic(Arithmetic::Power)),
    ("&", Operator::Arithmetic(Arithmetic::Bitwise(Bitwise::And))),
    ("|", Operator::Arithmetic(Arithmetic::Bitwise(Bitwise::Or))),
    ("<<", Operator::Arithmetic(Arithmetic::Bitwise(Bitwise::ShiftLeft))),
    (">>", Operator::Arithmetic(Arithmetic::Bitwise(Bitwise::ShiftRight))),
    ("==", Operator::Compare(Comparison::Equal)),
    ("!=", Operator::Compare(Comparison::NotEqual)),
    ("<", Operator::Compare(Comparison::Less)),
    ("<=", Operator::Compare(Comparison::LessOrEqual)),
    (">", Operator::Compare(Comparison::Greater)),
    (">=", Operator::Compare(Comparison::GreaterOrEqual)),
    ("and", Operator::And),
    ("or", Operator::Or),
];

pub(crate) fn symbols() -> impl Iterator<Item = &'static str> {
    SYMBOLS.iter().map(|&(symbol, _)| symbol)
}

impl Operator {
    pub(crate) fn from_symbol(lexeme: &str) -> Option<Self> {
        let lexeme = with_plain_minus(lexeme);
        SYMBOLS
            .iter()
            .find(|(symbol, _)| symbol.eq_ignore_ascii_case(&lexeme))
            .map(|&(_, operator)| operator)
    }

    pub(crate) fn symbol(self) -> &'static str {
        SYMBOLS.iter().find(|&&(_, operator)| operator == self).map_or("", |(symbol, _)| symbol)
    }

    /// Returns the precedence. An operator with a higher one binds more tightly.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Compare(_) => 4,
            Self::Arithmetic(Arithmetic::Bitwise(Bitwise::Or)) => 5,
            Self::Arithmetic(Arithmetic::Bitwise(Bitwise::And)) => 6,
            Self::Arithmetic(Arithmetic::Bitwise(Bitwise::ShiftLeft | Bitwise::ShiftRight)) => 7,
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 8,
            Self::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Remainder) => {
                9
            }
            // These two are written as a prefix and as a call.
            Self::Arithmetic(Arithmetic::Bitwise(Bitwise::Invert | Bitwise::Xor)) => {
                NEGATE_PRECEDENCE
            }
            Self::Arithmetic(Arithmetic::Power) => 11,
        }
    }
}
