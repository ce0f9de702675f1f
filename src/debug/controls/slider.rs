//! The range of a number's slider, and its stops: the values that it snaps to.

use super::round_as_shown;
use crate::lang::parameter::{Parameter, ParameterValue};

/// How far, in steps, a stop may lie beyond an end through rounding alone.
const TOLERANCE: f64 = 1e-9;

/// A slider for a number. It chooses whichever of `from`, `to` and `step` the script leaves out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slider {
    low: f64,
    high: f64,
    step: f64,
    /// A stop, from which the others are counted.
    anchor: f64,
}

impl Slider {
    /// Returns the slider of a parameter, or `None` unless that is a number without choices.
    pub fn of(parameter: &Parameter) -> Option<Self> {
        let (&ParameterValue::Number(default), []) = (&parameter.default, &parameter.choices[..])
        else {
            return None;
        };
        let is_integer = |number: f64| number.fract() == 0.0;
        let min_extent = match default.abs() {
            size if is_integer(size) => 10.0,
            0.1.. => 1.0,
            _ => 0.0,
        };
        let wanted = (2.0 * default.abs()).clamp(min_extent, f64::MAX);
        let power = libm::exp10(libm::log10(wanted).floor());
        let round = [1.0, 2.0, 5.0, 10.0].map(|digit| round_as_shown(digit * power));
        let extent =
            round.into_iter().find(|it| (wanted..=f64::MAX).contains(it)).unwrap_or(wanted);
        let low = parameter.from.unwrap_or(if default > 0.0 { 0.0 } else { -extent });
        let high = parameter.to.unwrap_or(extent);
        let has_integer_steps =
            [default, low, high].into_iter().all(is_integer) && high - low > 2.0;
        let fine_step = libm::exp10(libm::log10(high - low).floor() - 2.0);
        let Some(step) = parameter.step else {
            let step = if has_integer_steps || !fine_step.is_normal() { 1.0 } else { fine_step };
            return Some(Self { low, high, step, anchor: 0.0 });
        };
        // The script's own steps may fall short of an end.
        let unclamped = Self { low, high, step, anchor: parameter.from.unwrap_or(default) };
        let low = unclamped.value_at_step((unclamped.steps_to(low) - TOLERANCE).ceil());
        Some(Self {
            low,
            high: unclamped.value_at_step((unclamped.steps_to(high) + TOLERANCE).floor()),
            ..unclamped
        })
    }

    /// Returns how far along the slider a value lies, from 0 to 1.
    pub fn share_of(self, value: f64) -> f64 {
        // Halving first keeps the differences from overflowing.
        let fraction = (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) }
    }

    /// Returns the stop that is nearest to a fraction of the way along. Both ends are stops.
    pub fn value_at(self, fraction: f64) -> f64 {
        match fraction {
            ..=0.0 => self.low,
            1.0.. => self.high,
            _ => self.nudged(self.low * (1.0 - fraction) + self.high * fraction, 0),
        }
    }

    /// Returns the stop that lies `steps` stops on from a value, or the nearest stop if that is 0.
    pub fn nudged(self, value: f64, steps: i32) -> f64 {
        let nearest = self.steps_to(value).round();
        let steps = f64::from(steps);
        let is_on_the_way = (self.value_at_step(nearest) - round_as_shown(value)) * steps > 0.0;
        self.value_at_step(nearest + if is_on_the_way { steps - steps.signum() } else { steps })
    }

    fn steps_to(self, value: f64) -> f64 {
        (value - self.anchor) / self.step
    }

    fn value_at_step(self, steps: f64) -> f64 {
        let exact = self.anchor + steps * self.step;
        // Near zero, the rounding error of the sum would be all of its digits.
        let places = (9.0 - libm::log10(self.step)).max(0.0) as usize;
        round_as_shown(format!("{exact:.places$}").parse().unwrap_or(exact))
            .clamp(self.low, self.high)
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::controls;
    use super::*;

    fn slider(rest: &str) -> Option<Slider> {
        Slider::of(&controls(&format!("param n = {rest}")).script().parameters()[0])
    }

    #[test]
    fn a_slider_chooses_the_ends_and_step_that_the_script_leaves_out() {
        for (rest, ends, second) in [
            ("3", [0.0, 10.0], 1.0),
            ("0", [-10.0, 10.0], -9.0),
            ("-40", [-100.0, 100.0], -99.0),
            ("60", [0.0, 200.0], 1.0),
            ("0.5", [0.0, 1.0], 0.01),
            ("0.00002", [0.0, 0.00005], 0.0000001),
            ("0 from -2.34567 to 2.34567", [-2.34567, 2.34567], -2.34),
            ("0 from 0 to 1", [0.0, 1.0], 0.01),
            ("1 from 0 to 3", [0.0, 3.0], 1.0),
            ("5 from 2", [2.0, 10.0], 3.0),
            ("-5 to -2", [-10.0, -2.0], -9.0),
            ("3 step 2", [1.0, 9.0], 3.0),
            ("0 from 0 to 10 step 3", [0.0, 9.0], 3.0),
            ("2 from 2 to 2", [2.0, 2.0], 2.0),
        ] {
            let slider = slider(rest).unwrap();
            assert_eq!([slider.value_at(-1.0), slider.value_at(1.0)], ends, "{rest}");
            assert_eq!(slider.nudged(ends[0], 1), second, "{rest}");
        }
        assert_eq!([slider("1 in [1, 2]"), slider("true")], [None, None]);
    }

    #[test]
    fn slider_stops_are_exact_decimals() {
        let slider = slider("0 from -0.3 to 0.7 step 0.1").unwrap();
        for tenths in -3..=7 {
            let value = f64::from(tenths) / 10.0;
            assert_eq!(
                slider.value_at(slider.share_of(value) + 0.04).to_string(),
                value.to_string()
            );
        }
    }

    #[test]
    fn default_slider_stops_are_round_whatever_the_ends() {
        let slider = slider("0 from -2.34567 to 2.34567").unwrap();
        assert_eq!([0.5, 0.75].map(|fraction| slider.value_at(fraction)), [0.0, 1.17]);
    }

    #[test]
    fn a_nudge_from_between_two_stops_skips_neither() {
        let slider = slider("4 from 0 to 12 step 3").unwrap();
        assert_eq!([-2, -1, 0, 1, 2].map(|by| slider.nudged(4.0, by)), [0.0, 3.0, 3.0, 6.0, 9.0]);
    }

    #[test]
    fn a_slider_with_an_extreme_range_gives_values_within_it() {
        let huge = ["1e308", "0 from -1e308 to 1e308", "0 from -1e308 to 1e308 step 1"];
        for rest in huge.into_iter().chain(["1e-320", "0 from 0 to 1e-320", "1 step 1e-320"]) {
            let slider = slider(rest).unwrap();
            for value in [0.0, 0.3, 1.0].map(|fraction| slider.value_at(fraction)) {
                assert!((slider.low..=slider.high).contains(&value), "{rest}");
                assert!((0.0..=1.0).contains(&slider.share_of(value)), "{rest}");
            }
        }
    }
}
