//! Liang–Barsky line clipping.
//!
//! The segment is A + t(B − A) for t from 0 to 1, and each side asks that t·p ≤ q. Where p < 0 the
//! line is entering, and t = q/p may raise the start t₁. Where p > 0 it is leaving, and t may lower
//! the end t₂. Nothing is left if t₁ passes t₂, or if p = 0 and q < 0: parallel, and outside.

use super::{Side, operand, window_of};
use crate::base::geometry::{Bounds, Point};
use crate::base::number::{Number, to_four_places};
use crate::raster::rule::Values;
use crate::raster::{
    Cell, Field, Observer, OptionalObserver, answer, argument, begin, row_name, step,
};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn liang_barsky(
    a: Point,
    b: Point,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let (mut t1, mut t2) = (0.0, 1.0);
    let mut ends = [a, b];
    report_start(dx, dy, window, &mut observer);

    for (side, p) in Side::ALL.into_iter().zip([-dx, dx, -dy, dy]) {
        let q = side.distance(a, window);
        let t = q / p;
        // The crossing is A + t(B − A), found without the rounding error in t.
        if p < 0.0 && t > t1 {
            (t1, ends[0]) = (t, side.crossing(a, b, window));
        } else if p > 0.0 && t < t2 {
            (t2, ends[1]) = (t, side.crossing(a, b, window));
        }
        if t1 > t2 || (p == 0.0 && q < 0.0) {
            report_step(side, [p, q, t, t1, t2], None, &mut observer);
            return None;
        }
        report_step(side, [p, q, t, t1, t2], Some(&ends), &mut observer);
    }
    Some(ends.map(|end| window.clamp(end)))
}

fn report_start(dx: f64, dy: f64, window: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        "liang_barsky",
        [
            (answer("dx").rule("dx is the x of the second end minus the x of the first."), "", dx),
            (answer("dy").rule("dy is the y of the second end minus the y of the first."), "", dy),
            (argument("min"), "", window.min),
            (argument("max"), "", window.max)
        ],
        [
            row_name("side"),
            answer("p").rule_by(p_rule),
            answer("q").rule_by(q_rule),
            T,
            CHOICE,
            T1,
            T2,
            ENDS
        ],
    );
}

fn report_step(
    side: Side,
    [p, q, t, t1, t2]: [f64; 5],
    ends: Option<&[Point]>,
    observer: &mut impl OptionalObserver,
) {
    let (t, choice) = t_and_choice(p, t, ends.is_none());
    let ends = ends.map_or(Cell::Empty, Cell::Points);
    step!(observer, [side.name(), p + 0.0, q, t, choice, t1, t2, ends]);
}

/// Returns the table's cells for t and for what a side does.
pub(super) fn t_and_choice(p: f64, t: f64, is_rejected: bool) -> (Cell<'static>, &'static str) {
    let choice = match p {
        _ if is_rejected => "reject",
        ..0.0 => "entering",
        0.0 => "parallel",
        _ => "leaving",
    };
    // Adding zero turns −0 into 0.
    (if t.is_finite() { Cell::Real(t + 0.0) } else { Cell::Empty }, choice)
}

pub(super) const T: Field = answer("t").rule("t = q/p = {q}/{p}.");
pub(super) const CHOICE: Field =
    answer("choice").one_of(&["entering", "leaving", "parallel", "reject"]).rule_by(choice_rule);
pub(super) const T1: Field = answer("t1").rule_by(|row| {
    let old = if row.has("previous t1") { "{previous t1}" } else { "0" };
    match row.number("p") {
        ..0.0 => format!("p is below 0, so t₁ becomes the larger of {old} and t = {{t}}."),
        _ => format!("t₁ changes only where p is below 0, so it is still {old}."),
    }
});
pub(super) const T2: Field = answer("t2").rule_by(|row| {
    let old = if row.has("previous t2") { "{previous t2}" } else { "1" };
    match row.number("p") > 0.0 {
        true => format!("p is above 0, so t₂ becomes the smaller of {old} and t = {{t}}."),
        false => format!("t₂ changes only where p is above 0, so it is still {old}."),
    }
});
const ENDS: Field = answer("ends").rule(
    "The two ends are (x₁ + t·dx, y₁ + t·dy) at t = {t1} and at t = {t2}, where (x₁, y₁) is the \
     line's own first end, dx = {dx} and dy = {dy}.",
);

fn p_rule(row: &dyn Values) -> String {
    let formula = match Side::named_in(row.text("side")) {
        Some(Side::Left) => "−dx, and dx is {dx}",
        Some(Side::Right) => "dx, and dx is {dx}",
        Some(Side::Bottom) => "−dy, and dy is {dy}",
        Some(Side::Top) | None => "dy, and dy is {dy}",
    };
    format!("For the {{side}} side, p = {formula}.")
}

fn q_rule(row: &dyn Values) -> String {
    let (Bounds { min, max }, q) = (window_of(row), row.number("q"));
    // The table does not hold the line's first end, but q is its distance from the side.
    let (formula, numbers) = match Side::named_in(row.text("side")) {
        Some(Side::Left) => ("x₁ − xmin", [min.x + q, min.x]),
        Some(Side::Right) => ("xmax − x₁", [max.x, max.x - q]),
        Some(Side::Bottom) => ("y₁ − ymin", [min.y + q, min.y]),
        Some(Side::Top) | None => ("ymax − y₁", [max.y, max.y - q]),
    };
    let [first, second] = numbers.map(|it| Number(to_four_places(it)));
    format!(
        "For the {{side}} side, q = {formula} = {first} − {}. Here (x₁, y₁) is always the line's \
         own first end.",
        operand(second)
    )
}

fn choice_rule(row: &dyn Values) -> String {
    match row.text("choice") {
        "accept" => "No side has rejected the line, so the part from t₁ to t₂ is inside.",
        "reject" if row.has("t") => "This side makes t₁ = {t1} pass t₂ = {t2}, so nothing is left.",
        "reject" => "p is 0 and q is {q}, so the line is parallel to this side, and outside it.",
        _ => "p is {p}. The line is entering if p < 0, leaving if p > 0, and parallel if p = 0.",
    }
    .into()
}
