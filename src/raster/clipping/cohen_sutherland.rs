//! Cohen–Sutherland line clipping.
//!
//! Each end gets an outcode with a bit for each side that it lies beyond: top, bottom, right, left.
//! Two zero codes accept the segment, and a shared bit rejects it. Otherwise an outside end moves
//! to the side that it is beyond, and the test is made again.

use super::{Side, window_of};
use crate::base::geometry::{Bounds, Point};
use crate::raster::rule::Values;
use crate::raster::{Observer, OptionalObserver, answer, argument, begin, given, note, step};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn cohen_sutherland(
    a: Point,
    b: Point,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    report_start(window, &mut observer);
    let mut ends = [a, b];
    // An end is never beyond a side that it has been moved to, whatever rounding may suggest.
    let mut clipped_sides = [0, 0];
    loop {
        let codes = [0, 1].map(|end| outcode(ends[end], window) & !clipped_sides[end]);
        if codes[0] | codes[1] == 0 {
            report_step(ends, codes, format_args!("accept"), &mut observer);
            return Some(ends.map(|end| window.clamp(end)));
        }
        if codes[0] & codes[1] != 0 {
            report_step(ends, codes, format_args!("reject"), &mut observer);
            return None;
        }
        let (end, name) = if codes[0] != 0 { (0, "a") } else { (1, "b") };
        // The side of the highest bit that is set.
        let side = Side::ALL[codes[end].ilog2() as usize];
        report_crossing(side, [a, b], window, &mut observer);
        report_step(ends, codes, format_args!("move {name} to the {}", side.name()), &mut observer);
        ends[end] = side.crossing(a, b, window);
        clipped_sides[end] |= bit(side);
    }
}

pub(super) fn outcode(point: Point, window: Bounds) -> u8 {
    Side::ALL.into_iter().filter(|side| side.distance(point, window) < 0.0).map(bit).sum()
}

pub(super) fn bit(side: Side) -> u8 {
    1 << side as u8
}

fn report_start(Bounds { min, max }: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        "cohen_sutherland",
        [
            (argument("min"), "", min),
            (argument("max"), "", max),
            (given("bits"), "", "top, bottom, right, left")
        ],
        [
            answer("a").rule_by(|row| end_rule("a", row)),
            answer("code_a").rule_by(|_| outcode_rule("{a}")),
            answer("b").rule_by(|row| end_rule("b", row)),
            answer("code_b").rule_by(|_| outcode_rule("{b}")),
            answer("and").rule("Write 1 only where both {code_a} and {code_b} have a 1."),
            answer("choice").one_of(CHOICES).rule_by(choice_rule)
        ],
    );
}

/// Reports the arithmetic of a crossing. It uses the original ends, so that no rounding builds up.
fn report_crossing(
    side: Side,
    [a, b]: [Point; 2],
    window: Bounds,
    observer: &mut impl OptionalObserver,
) {
    if observer.observer().is_none() {
        return;
    }
    let (working, result) = side.working(a, b, window);
    note!(observer, "intersections", [
        answer("side").one_of(&["top", "bottom", "right", "left"]).rule(SIDES) => side.name(),
        answer("point").rule_by(intersection_rule) => side.crossing(a, b, window),
        answer("working").optional().rule_by(intersection_rule) => &format!("{working} = {result}"),
    ]);
}

fn report_step(
    [a, b]: [Point; 2],
    [m, n]: [u8; 2],
    choice: std::fmt::Arguments<'_>,
    observer: &mut impl OptionalObserver,
) {
    let bits = |code: u8| format!("{code:04b}");
    step!(observer, [a, &bits(m), b, &bits(n), &bits(m & n), &choice.to_string()]);
}

const CHOICES: &[&str] = &[
    "accept",
    "reject",
    "move a to the top",
    "move a to the bottom",
    "move a to the right",
    "move a to the left",
    "move b to the top",
    "move b to the bottom",
    "move b to the right",
    "move b to the left",
];

const SIDES: &str = "This table has a row for each move in the table above, in the same order.";

pub(super) fn outcode_rule(point: &str) -> String {
    format!(
        "The four bits for {point} are: top if y > {{max.y}}, bottom if y < {{min.y}}, right if \
         x > {{max.x}}, and left if x < {{min.x}}."
    )
}

fn end_rule(end: &str, row: &dyn Values) -> String {
    let last_move = row.text("previous choice");
    match Side::named_in(last_move) {
        None => format!("The table starts with the line's own ends, so {end} is {{{end}}}."),
        Some(side) if last_move.starts_with(&format!("move {end}")) => {
            let (working, _) =
                side.working(row.point("first a"), row.point("first b"), window_of(row));
            format!(
                "{end} moves to the {}, where {}. Then {working}.",
                side.name(),
                side.equation()
            )
        }
        Some(_) => format!("The other end moved, so {end} is still {{{end}}}."),
    }
}

fn choice_rule(row: &dyn Values) -> String {
    let moving = match row.text("choice") {
        "accept" => return "Both codes are 0000, so the whole line is inside.".into(),
        "reject" => return "The codes share a 1, so both ends are beyond the same side.".into(),
        _ if row.number("code_a") != 0.0 => "a is outside, with the code {code_a}",
        _ => "a is inside, but b has the code {code_b}",
    };
    format!(
        "The codes share no 1, and {moving}. Move that end to the side of its first 1, in the order \
         {{bits}}."
    )
}

fn intersection_rule(row: &dyn Values) -> String {
    let Some(side) = Side::named_in(row.text("side")) else { return SIDES.into() };
    let (working, _) = row.text("working").rsplit_once(" = ").unwrap_or_default();
    format!("At the {}, {}. Then {working}.", side.name(), side.equation())
}
