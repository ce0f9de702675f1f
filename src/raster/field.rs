//! Declares the columns and starting values of an algorithm's table.
//!
//! A declaration is all that the command, the window, the playground and worksheets know of a
//! field.

use super::rule::{Rule, Values};

/// Says whether a worksheet shows a value or asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The value is part of the question.
    Given,
    /// The student works the value out.
    Answer,
}

/// The ways in which a student may write an answer in a lesson's question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AnswerForm {
    /// One value, or several in their order.
    Sequence,
    /// Values in any order.
    Set,
    /// The vertices of a polygon, starting from any of them.
    Cycle,
    /// Runs of x, such as "2 to 5, 8".
    Spans,
    /// One of these texts.
    Choice(&'static [&'static str]),
}

/// The declaration of one column or starting value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    /// The name in JSON and CSV. It is ASCII, such as `stack_depth`.
    pub key: &'static str,
    /// The name in a heading, where [`label_of`] would not make it from the key.
    label: Option<&'static str>,
    pub role: Role,
    /// Whether a given value becomes an answer unless the question states it.
    pub is_argument: bool,
    /// Whether the column is left out of laid-out tables.
    pub is_data_only: bool,
    /// Whether CSV puts the column after all the others, with the notes.
    pub is_supplementary: bool,
    /// Whether the cells hold the script's own text, which CSV must not respell in ASCII.
    pub is_verbatim: bool,
    /// Whether the column only tells its rows apart, so that a lesson's question fills it in.
    pub is_row_name: bool,
    /// Whether a lesson's question is solved without this answer.
    pub is_optional: bool,
    pub form: AnswerForm,
    pub rule: Option<Rule>,
}

/// Functions cannot be compared, so the rule is left out.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.role) == (other.key, other.role)
    }
}

/// Declares a value that the student works out.
pub(crate) const fn answer(key: &'static str) -> Field {
    Field {
        key,
        label: None,
        role: Role::Answer,
        is_argument: false,
        is_data_only: false,
        is_supplementary: false,
        is_verbatim: false,
        is_row_name: false,
        is_optional: false,
        form: AnswerForm::Sequence,
        rule: None,
    }
}

/// Declares a column that only tells the rows apart, such as the number of a step.
pub(crate) const fn row_name(key: &'static str) -> Field {
    Field { is_row_name: true, ..answer(key) }
}

/// Declares a value that is always part of the question, such as a fill rule.
pub(crate) const fn given(key: &'static str) -> Field {
    answer(key).with_role(Role::Given)
}

/// Declares a starting value that is given only if the question states it. Otherwise it has been
/// rounded or transformed, or is the answer to an earlier question.
pub(crate) const fn argument(key: &'static str) -> Field {
    Field { is_argument: true, ..given(key) }
}

impl Field {
    pub const fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub const fn labelled(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub const fn data_only(self) -> Self {
        Self { is_data_only: true, ..self }
    }

    pub const fn supplementary(self) -> Self {
        Self { is_supplementary: true, ..self }
    }

    pub const fn verbatim(self) -> Self {
        Self { is_verbatim: true, ..self }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub const fn written_as(self, form: AnswerForm) -> Self {
        Self { form, ..self }
    }

    pub const fn one_of(self, choices: &'static [&'static str]) -> Self {
        self.written_as(AnswerForm::Choice(choices))
    }

    pub const fn rule(self, sentence: &'static str) -> Self {
        Self { rule: Some(Rule::Fixed(sentence)), ..self }
    }

    pub const fn rule_by(self, sentence_for: fn(&dyn Values) -> String) -> Self {
        Self { rule: Some(Rule::PerRow(sentence_for)), ..self }
    }

    /// Returns the field's name in a heading.
    pub fn label(&self) -> String {
        self.label.map_or_else(|| label_of(self.key), str::to_owned)
    }
}

/// Returns the default label for a key: "stack depth" for `stack_depth`, and "p₀" for `p0`.
pub(crate) fn label_of(key: &str) -> String {
    let subscript = |digit: u32| char::from_u32(0x2080 + digit);
    let mut characters: Vec<char> = key.replace('_', " ").chars().collect();
    if let [.., before, last] = &mut characters[..]
        && before.is_alphabetic()
    {
        *last = last.to_digit(10).and_then(subscript).unwrap_or(*last);
    }
    characters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_has_spaces_for_underscores_and_a_final_digit_as_a_subscript() {
        assert_eq!(
            ["p0", "stack_depth", "code_24"].map(label_of),
            ["p₀", "stack depth", "code 24"]
        );
    }
}
