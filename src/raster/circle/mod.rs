//! Circles. All methods but `dda` work out one octant, and mirror it eight ways. `polynomial` and
//! `trigonometric` draw ellipses too, from one quadrant.

pub(crate) mod bresenham;
pub(crate) mod dda;
pub(crate) mod midpoint;
pub(crate) mod polynomial;
pub(crate) mod trigonometric;

use super::columns::{K, P, sign_of_p};
use super::rule::Values;
use super::symmetry::EIGHT_MIRRORS;
use super::{Cell, Field, Mirror, Sink, StartingValue, answer, argument, given, step};
use crate::base::geometry::Radius;

/// The values 0, step, 2·step and so on up to an end, at which a formula is evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Samples {
    step: f64,
    end: f64,
    pub count: i64,
}

impl Samples {
    fn up_to(end: f64, step: f64) -> Self {
        // A finer step than this finds no more pixels.
        let step = step.max(end * 1e-15);
        Self { step, end, count: (end / step + 1e-9) as i64 + 1 }
    }

    pub fn value(self, k: i64) -> f64 {
        (k as f64 * self.step).min(self.end)
    }
}

/// Returns the centre, the radii and the step: the starting values of a method that takes
/// `Samples`.
fn sampled_setup(
    radius: Radius,
    samples: Samples,
    mirror: &Mirror<'_>,
) -> Vec<StartingValue<'static>> {
    let mut setup = vec![StartingValue::new(argument("center"), "", mirror.center)];
    match radius {
        Radius::Circle(r) => setup.push(StartingValue::new(argument("r"), "", r)),
        Radius::Ellipse(a, b) => setup.extend([
            StartingValue::new(argument("a"), "", a),
            StartingValue::new(argument("b"), "", b),
        ]),
    }
    setup.push(StartingValue::new(given("step"), "", samples.step));
    setup
}

/// Returns the columns of a method that decides by p.
const fn columns(next_p_rule: fn(&dyn Values) -> String) -> [Field; 7] {
    [
        K,
        P,
        answer("next_p").supplementary().rule_by(next_p_rule),
        answer("choice").one_of(&["E", "SE"]).rule_by(step_rule),
        answer("x").rule_by(step_rule),
        answer("y").rule_by(step_rule),
        EIGHT_MIRRORS,
    ]
}

fn step_rule(row: &dyn Values) -> String {
    let step = match row.text("choice") {
        "" => return "x and y are measured from the centre, and start at (0, r). r is {r}.".into(),
        "E" => "E: x grows by 1, and y stays",
        _ => "SE: x grows by 1, and y falls by 1",
    };
    let sign = sign_of_p(row, "above");
    format!("{sign}, so the step from ({{previous x}}, {{previous y}}) is {step}.")
}

/// Words the rule for the next p, given its sum after a step E and after a step SE.
fn next_p_rule(row: &dyn Values, east: &str, south_east: &str) -> String {
    let sum = if row.text("choice") == "E" { east } else { south_east };
    format!("{}, so the next p is {sum}. This uses the row above.", sign_of_p(row, "above"))
}

fn report_first(y: i64, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let images = mirror.eight_way(0, y);
    step!(sink, [(), (), (), (), 0, y, &images], images.first());
}

/// Reports the row of a step from height `yk` to (x, y), decided by `pk`, which it turns into `p`.
#[inline]
fn report_step(
    [pk, p]: [Cell; 2],
    yk: i64,
    (x, y): (i64, i64),
    mirror: &Mirror<'_>,
    sink: &mut impl Sink,
) {
    if sink.observer().is_some() {
        let (choice, rejected_y) = if y == yk { ("E", yk - 1) } else { ("SE", yk) };
        let images = mirror.eight_way(x, y);
        let rejected = images.reflect_like_first(x, rejected_y);
        step!(sink, [x - 1, pk, p, choice, x, y, &images], images.first(), rejected);
    }
}
