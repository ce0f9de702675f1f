//! The spelling and rank of each operator.

use super::ast::{Arithmetic, Bitwise, Comparison, Operator};
use super::literal::with_plain_minus;

/// The ranks of `not`, and of the prefixes `-` and `~`, among those of `Operator::rank`.
pub(super) const NOT_RANK: u8 = 3;
pub(super) const NEGATE_RANK: u8 = 10;

const SIGNS: [(&str, Operator); 18] = [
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

pub(crate) fn signs() -> impl Iterator<Item = &'static str> {
    SIGNS.iter().map(|&(sign, _)| sign)
}

impl Operator {
    pub(crate) fn from_sign(typed: &str) -> Option<Self> {
        let typed = with_plain_minus(typed);
        SIGNS
            .iter()
            .find(|(sign, _)| sign.eq_ignore_ascii_case(&typed))
            .map(|&(_, operator)| operator)
    }

    pub(crate) fn sign(self) -> &'static str {
        SIGNS.iter().find(|&&(_, operator)| operator == self).map_or("", |(sign, _)| sign)
    }

    /// A higher rank binds more tightly.
    pub(super) fn rank(self) -> u8 {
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
            Self::Arithmetic(Arithmetic::Bitwise(Bitwise::Invert | Bitwise::Xor)) => NEGATE_RANK,
            Self::Arithmetic(Arithmetic::Power) => 11,
        }
    }
}
