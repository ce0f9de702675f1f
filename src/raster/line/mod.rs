//! Lines. Each method includes both ends, and takes one step for each pixel of the major axis.

pub(crate) mod bresenham;
pub(crate) mod dda;
pub(crate) mod direct;
pub(crate) mod midpoint;
pub(crate) mod wu;

use super::columns::sign_of_p;
use super::rule::Values;
use super::{Field, Pixel, Sink, StartingValue, answer, note};

/// The end at which `bresenham`, `midpoint` and `wu` start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The end with the smaller major coordinate, so that a line is the same from either end.
    Ascending,
    /// The end that the script gives first.
    Given,
}

/// Any line, as the one case that the textbooks treat: from (0, 0) to (dx, dy), with 0 ≤ dy ≤ dx.
#[derive(Clone, Copy)]
pub(crate) struct NormalizedLine {
    pub dx: i64,
    pub dy: i64,
    /// Whether x and y were swapped, to make x the major axis.
    pub steep: bool,
    /// The end at which the line starts, with x and y swapped if it is steep.
    pub start: Pixel,
    /// −1 if the line was mirrored, to make x grow, and otherwise 1.
    pub sx: i64,
    /// −1 if the line was mirrored, to make y grow, and otherwise 1.
    pub sy: i64,
    /// Whether the line starts at the second end.
    reversed: bool,
}

impl NormalizedLine {
    #[inline]
    pub fn new(from: Pixel, to: Pixel, direction: Direction) -> Self {
        let steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let (a, b) = (from.transposed_if(steep), to.transposed_if(steep));
        let reversed = direction == Direction::Ascending && a.x > b.x;
        let (start, end) = if reversed { (b, a) } else { (a, b) };
        let (dx, dy) = (end.x - start.x, end.y - start.y);
        let [sx, sy] = [dx, dy].map(|d| if d < 0 { -1 } else { 1 });
        Self { dx: dx.abs(), dy: dy.abs(), steep, start, sx, sy, reversed }
    }

    /// Returns the pixel of the real line that (x, y) stands for.
    #[inline]
    pub fn pixel(self, x: i64, y: i64) -> Pixel {
        self.start.plus(Pixel::new(self.sx * x, self.sy * y)).transposed_if(self.steep)
    }

    /// Picks a value by the line's slope, so that a trace can use the script's own axes.
    fn by_slope<T>(self, shallow: T, steep: T) -> T {
        if self.steep { steep } else { shallow }
    }

    fn report_reversal(self, sink: &mut impl Sink) {
        if self.reversed {
            note!(
                sink,
                "The ends were swapped, so that {} grows. `direction given` starts at {}.",
                self.by_slope("x", "y"),
                self.pixel(self.dx, self.dy),
            );
        }
    }

    /// Returns the starting values of a method that decides by p. `diagonal` is the formula of that
    /// step's increment, for a shallow and for a steep line.
    fn setup(self, p0: i64, diagonal: [&str; 2]) -> [StartingValue<'_>; 5] {
        let Self { dx, dy, .. } = self;
        [
            StartingValue::new(DISTANCES[0], "", self.by_slope(dx, dy)),
            StartingValue::new(DISTANCES[1], "", self.by_slope(dy, dx)),
            StartingValue::new(answer("p0"), self.by_slope("2dy − dx", "2dx − dy"), p0),
            StartingValue::new(answer("straight"), self.by_slope("2dy", "2dx"), 2 * dy),
            StartingValue::new(
                answer("diagonal"),
                self.by_slope(diagonal[0], diagonal[1]),
                2 * dy - 2 * dx,
            ),
        ]
    }

    /// Describes a step from height `yk` to (x, y). Returns what it does to the script's x and y,
    /// the pixel that it chose, and the one that it rejected.
    fn choice(self, x: i64, y: i64, yk: i64) -> (&'static str, Pixel, Pixel) {
        const MOVES: [[&str; 3]; 3] =
            [["x−1, y−1", "x−1", "x−1, y+1"], ["y−1", "", "y+1"], ["x+1, y−1", "x+1", "x+1, y+1"]];
        let chosen = self.pixel(x, y);
        let rejected = self.pixel(x, if y > yk { yk } else { yk + 1 });
        let step = chosen.minus(self.pixel(x - 1, yk));
        (MOVES[(step.x + 1) as usize][(step.y + 1) as usize], chosen, rejected)
    }
}

const DX: Field = answer("dx").rule("dx is the change in x: x₂ − x₁ = {last x} − {first x}.");
const DY: Field = answer("dy").rule("dy is the change in y: y₂ − y₁ = {last y} − {first y}.");

const DISTANCES: [Field; 2] = [
    DX.rule("dx is the distance between the ends along x: |{last x} − {first x}|."),
    DY.rule("dy is the distance between the ends along y: |{last y} − {first y}|."),
];

// The columns of the methods that decide by p.
const NEXT_P: Field = answer("next_p").supplementary().rule_by(next_p_rule);
const CHOICE: Field = answer("choice").rule_by(choice_rule).one_of(&[
    "x+1",
    "x+1, y+1",
    "x+1, y−1",
    "y+1",
    "x−1, y+1",
    "x−1",
    "y−1",
    "x−1, y−1",
]);
const X: Field = answer("x").rule_by(pixel_rule);
const Y: Field = answer("y").rule_by(pixel_rule);

fn is_diagonal(row: &dyn Values) -> bool {
    row.text("choice").contains(',')
}

fn decision(row: &dyn Values) -> String {
    sign_of_p(row, if is_diagonal(row) { "above" } else { "below" })
}

fn next_p_rule(row: &dyn Values) -> String {
    let sum = if is_diagonal(row) {
        "p + {diagonal.formula} = {p} + {diagonal}"
    } else {
        "p + {straight.formula} = {p} + {straight}"
    };
    format!("{}, so the next p is {sum}.", decision(row))
}

fn choice_rule(row: &dyn Values) -> String {
    let step = match is_diagonal(row) {
        true => "diagonal: both x and y move",
        false if row.number("dy") > row.number("dx") => "straight: only y moves",
        false => "straight: only x moves",
    };
    format!("{}, so the step is {step} towards ({{last x}}, {{last y}}).", decision(row))
}

fn pixel_rule(row: &dyn Values) -> String {
    if !row.has("p") {
        return "The first pixel is the end at which the line starts, ({x}, {y}).".into();
    }
    decision(row) + ", so take the step {choice} from ({previous x}, {previous y})."
}
