//! The midpoint ellipse.
//!
//! f(x, y) = B²x² + A²y² − A²B² is negative inside the ellipse. In region 1, while B²x < A²y, the
//! curve is shallow: x grows at each step, and p = f(x + 1, y − ½) says whether y falls. In region
//! 2 it is steep: y falls at each step, and p = f(x + ½, y − 1) says whether x grows. A flat
//! ellipse reaches y = 0 early, and then runs on to its tip.
//!
//! The halves bring in quarters, so the loops keep 4p, which is whole.

use super::columns::{K, carried_p, sign_of_p};
use super::rule::Values;
use super::symmetry::FOUR_MIRRORS;
use super::{Cell, Mirror, Note, Sink, StartingValue, answer, argument, begin, note, step};

/// Draws the ellipse with radii `a` and `b`. They are below 2³¹, so p needs 128 bits.
pub(crate) fn draw(a: i128, b: i128, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let (a2, b2) = (a * a, b * b);
    let (mut x, mut y) = (0, b);
    let mut p = 4 * b2 - 4 * a2 * b + a2;
    let mut reporter = Reporter::report_start(a, b, p, mirror, sink);
    mirror.four_way(x as i64, y as i64).plot(sink);

    while b2 * x < a2 * y && !sink.is_cancelled() {
        let (pk, yk) = (p, y);
        x += 1;
        if p < 0 {
            p += 4 * (2 * b2 * x + b2);
        } else {
            y -= 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + b2);
        }
        reporter.report(Some((1, pk, p)), y < yk, [x, y], sink);
        mirror.four_way(x as i64, y as i64).plot(sink);
    }

    p = b2 * (2 * x + 1).pow(2) - 4 * a2 * b2 + 4 * a2 * (y - 1).pow(2);
    reporter.report_region_2(p, [x, y], sink);
    while y > 0 && !sink.is_cancelled() {
        let (pk, xk) = (p, x);
        y -= 1;
        if p > 0 {
            p += 4 * (a2 - 2 * a2 * y);
        } else {
            x += 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + a2);
        }
        reporter.report(Some((2, pk, p)), x > xk, [x, y], sink);
        mirror.four_way(x as i64, y as i64).plot(sink);
    }

    while x < a && !sink.is_cancelled() {
        x += 1;
        reporter.report(None, false, [x, y], sink);
        mirror.four_way(x as i64, y as i64).plot(sink);
    }
}

/// Reports the ellipse's table, and holds what its rows share.
struct Reporter<'a> {
    k: i64,
    a2: i128,
    b2: i128,
    mirror: &'a Mirror<'a>,
}

impl<'a> Reporter<'a> {
    fn report_start(
        a: i128,
        b: i128,
        p: i128,
        mirror: &'a Mirror<'a>,
        sink: &mut impl Sink,
    ) -> Self {
        let center = mirror.center;
        let p = quarter_of(p);
        note!(sink, "Region 1 lasts while 2b²x < 2a²y.");
        begin!(
            sink,
            "midpoint",
            [
                (argument("center"), "", center),
                (argument("a"), "", a as i64),
                (argument("b"), "", b as i64),
                (answer("p0"), "b² − a²b + a²/4", p)
            ],
            [
                K,
                answer("region").data_only(),
                answer("p").rule_by(p_rule),
                answer("next_p").supplementary().rule_by(next_p_rule),
                answer("choice").one_of(&["E", "SE", "S"]).rule_by(step_rule),
                answer("x").rule_by(step_rule),
                answer("y").rule_by(step_rule),
                answer("two_b2_x").labelled("2b²x").supplementary().rule("2b²x = 2·{b}²·{x}."),
                answer("two_a2_y").labelled("2a²y").supplementary().rule("2a²y = 2·{a}²·{y}."),
                FOUR_MIRRORS
            ],
        );
        let images = mirror.four_way(0, b as i64);
        let fy = Cell::Whole(2 * a * a * b);
        step!(sink, [(), (), (), (), (), 0, b as i64, 0, fy, &images], images.first());
        Self { k: 0, a2: a * a, b2: b * b, mirror }
    }

    fn report_region_2(&self, p: i128, [x, y]: [i128; 2], sink: &mut impl Sink) {
        let Some(observer) = sink.observer().filter(|_| y > 0) else { return };
        let Self { a2, b2, .. } = self;
        let numbers = format!("{b2}·{x}.5² + {a2}·{}² − {a2}·{b2}", y - 1);
        let formula = format!("b²(x + ½)² + a²(y − 1)² − a²b² = {numbers}");
        let field = answer("region_2_p0").rule(
            "Put the last pixel of region 1 into the formula: \
             {b}²·({x} + ½)² + {a}²·({y} − 1)² − {a}²·{b}².",
        );
        let value = StartingValue::new(field, &formula, quarter_of(p));
        observer.note(&Note::Stage(value));
    }

    /// Reports a step to `to`. `decision` is the region, its p and the next p. The run to the tip
    /// has none of them.
    fn report(
        &mut self,
        decision: Option<(i64, i128, i128)>,
        diagonal: bool,
        to: [i128; 2],
        sink: &mut impl Sink,
    ) {
        if sink.observer().is_none() {
            return;
        }
        let [x, y] = to.map(|coordinate| coordinate as i64);
        let images = self.mirror.four_way(x, y);
        let (choice, rejected) = match (decision, diagonal) {
            (None, _) => ("E", None),
            (Some((1, ..)), false) => ("E", images.reflect_like_first(x, y - 1)),
            (Some((1, ..)), true) => ("SE", images.reflect_like_first(x, y + 1)),
            (Some(_), false) => ("S", images.reflect_like_first(x + 1, y)),
            (Some(_), true) => ("SE", images.reflect_like_first(x - 1, y)),
        };
        let [region, pk, p] = decision
            .map_or([Cell::Empty; 3], |(n, pk, p)| [n.into(), quarter_of(pk), quarter_of(p)]);
        let k = self.k;
        let (fx, fy) = (Cell::Whole(2 * self.b2 * to[0]), Cell::Whole(2 * self.a2 * to[1]));
        step!(sink, [k, region, pk, p, choice, x, y, fx, fy, &images], images.first(), rejected);
        self.k += 1;
    }
}

fn quarter_of(p: i128) -> Cell<'static> {
    if p % 4 == 0 { Cell::Whole(p / 4) } else { Cell::Real(p as f64 / 4.0) }
}

fn is_in_region_1(row: &dyn Values) -> bool {
    row.number("previous two_b2_x") < row.number("previous two_a2_y")
}

fn p_rule(row: &dyn Values) -> String {
    // The p₀ of region 2 is always below the last next p of region 1.
    if row.text("p") != row.text("previous next_p") && !is_in_region_1(row) {
        return "Region 2 starts from its own p₀, which is {region_2_p0}.".into();
    }
    carried_p(row)
}

fn decision(row: &dyn Values) -> String {
    if is_in_region_1(row) {
        format!("In region 1, {}", sign_of_p(row, "above"))
    } else {
        format!("In region 2, {}", sign_of_p(row, "below"))
    }
}

fn next_p_rule(row: &dyn Values) -> String {
    let sum = match row.text("choice") {
        "E" => "p + 2b²x + b² = {p} + {two_b2_x} + {b}²",
        "S" => "p − 2a²y + a² = {p} − {two_a2_y} + {a}²",
        _ if is_in_region_1(row) => "p + 2b²x − 2a²y + b² = {p} + {two_b2_x} − {two_a2_y} + {b}²",
        _ => "p + 2b²x − 2a²y + a² = {p} + {two_b2_x} − {two_a2_y} + {a}²",
    };
    let decision = decision(row);
    format!("{decision}, so the step is {{choice}}. With the new x and y, the next p is {sum}.")
}

fn step_rule(row: &dyn Values) -> String {
    let step = match row.text("choice") {
        "" => return "x and y are measured from the centre, and start at (0, b). b is {b}.".into(),
        _ if !row.has("p") => return "y has reached 0, so each step is E until x is {a}.".into(),
        "E" => "E: x grows by 1, and y stays",
        "S" => "S: x stays, and y falls by 1",
        _ => "SE: x grows by 1, and y falls by 1",
    };
    format!("{}, so the step from ({{previous x}}, {{previous y}}) is {step}.", decision(row))
}
