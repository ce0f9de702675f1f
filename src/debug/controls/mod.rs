//! The effect of sliders and handles on a script's parameters, independent of any front end.

mod defaults;
mod flags;
mod handles;
mod slider;

pub use handles::Handle;
pub use slider::Slider;

use crate::base::number::Number;
use crate::lang::parameter::{Parameter, ParameterValue};
use crate::lang::script::Script;

/// A script whose parameters a user is changing. They are numbered as in [`Script::parameters`].
///
/// Each method that changes them returns whether it did, and so whether to render again.
#[derive(Clone, Debug)]
pub struct Controls {
    script: Script,
}

impl Controls {
    /// Creates controls with the values that the script has.
    pub fn new(script: Script) -> Self {
        Self { script }
    }

    /// Returns the script with the present values.
    pub fn script(&self) -> &Script {
        &self.script
    }

    /// Returns each parameter with its present value.
    pub fn values(&self) -> impl ExactSizeIterator<Item = (&Parameter, &ParameterValue)> {
        self.script.parameters().iter().zip(self.script.values())
    }

    /// Sets a parameter, unless it does not allow the value.
    pub fn set(&mut self, parameter: usize, value: ParameterValue) -> bool {
        let known = self.values().nth(parameter).filter(|(_, present)| **present != value);
        let changed = known.and_then(|(known, _)| self.script.with(&known.name, value).ok());
        changed.map(|script| self.script = script).is_some()
    }

    /// Resets every parameter to the value that is written in the script.
    pub fn reset(&mut self) -> bool {
        let defaults: Vec<_> = self.values().map(|(it, _)| it.default.clone()).collect();
        let changed = defaults.into_iter().enumerate().map(|(index, value)| self.set(index, value));
        changed.filter(|&has_changed| has_changed).count() > 0
    }

    /// Returns an edited script with the present value for each `param` statement whose text is
    /// unchanged, and with the same recording.
    pub fn carry_over(&self, edited: Script) -> Script {
        let edited = edited.with_recording(self.script.recording().clone());
        self.changed_values().fold(edited, |script, (parameter, value)| {
            let is_same = script.parameters().iter().any(|it| it.text == parameter.text);
            let carried = is_same.then(|| script.with(&parameter.name, value.clone()).ok());
            carried.flatten().unwrap_or(script)
        })
    }

    fn changed_values(&self) -> impl Iterator<Item = (&Parameter, &ParameterValue)> {
        self.values().filter(|(parameter, value)| parameter.default != **value)
    }
}

/// Rounds a number to the digits that the user is shown, which removes floating-point error.
fn round_as_shown(number: f64) -> f64 {
    Number(number).to_string().parse().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::source::Source;
    use ParameterValue::{Boolean, Number};

    pub(super) fn controls(text: &str) -> Controls {
        Controls::new(Script::compile(Source::new("", text)).unwrap())
    }

    #[test]
    fn only_an_allowed_and_different_value_is_a_change() {
        let mut controls = controls("param n = 1 to 5; param on = true");
        for (index, value) in
            [(0, Number(1.0)), (0, Number(6.0)), (1, Number(2.0)), (2, Number(2.0))]
        {
            assert!(!controls.set(index, value));
        }
        assert!(controls.set(0, Number(5.0)) && controls.set(1, Boolean(false)));
        assert_eq!([controls.reset(), controls.reset()], [true, false]);
        assert_eq!(controls.script().values(), [Number(1.0), Boolean(true)]);
    }

    #[test]
    fn a_value_survives_an_edit_unless_its_statement_changed() {
        let mut before = controls("param a = 1\nparam b = 1\nparam c = 1\nparam gone = 1");
        assert!((0..4).all(|index| before.set(index, Number(7.0))));
        let edited = controls("param new = 1\nparam c = 1 to 9\nparam b = 2\nparam a = 1 // same");
        assert_eq!(before.carry_over(edited.script).values(), [1.0, 1.0, 2.0, 7.0].map(Number));
    }
}
