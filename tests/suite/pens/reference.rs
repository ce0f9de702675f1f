//! A slow model of the pen that shares no code with the real one. It follows a dense polyline, and
//! answers one question: is this point under the pen?

use std::f64::consts::TAU;

/// A point, as (x, y).
pub type P = (f64, f64);

/// a + b·k
pub fn plus(a: P, b: P, k: f64) -> P {
    (a.0 + b.0 * k, a.1 + b.1 * k)
}

pub fn mix(a: P, b: P, t: f64) -> P {
    plus(a, plus(b, a, -1.0), t)
}

fn distance(a: P, b: P) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

/// The direction from `a` to `b`, as a unit vector.
fn heading(a: P, b: P) -> P {
    plus((0.0, 0.0), plus(b, a, -1.0), 1.0 / distance(a, b))
}

/// `p` as seen from `origin` when facing along `direction`: how far ahead, and how far aside.
fn seen_from(origin: P, direction: P, p: P) -> P {
    let (x, y) = plus(p, origin, -1.0);
    (x * direction.0 + y * direction.1, y * direction.0 - x * direction.1)
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub width: f64,
    pub cap: &'static str,
    pub join: &'static str,
    /// The dash and gap lengths, in pixels.
    pub dash: Option<(f64, f64)>,
    pub follows_curve: bool,
}

/// Part of what a pen covers, all within `radius` of `center`.
pub struct StrokePiece {
    center: P,
    radius: f64,
    pub holds: Box<dyn Fn(P) -> bool>,
}

impl StrokePiece {
    pub fn is_near(&self, p: P) -> bool {
        distance(self.center, p) < self.radius + 0.75
    }

    pub fn disc(center: P, radius: f64) -> Self {
        Self { center, radius, holds: Box::new(move |p| distance(center, p) <= radius) }
    }

    /// Creates a polygon, whose first corner must be repeated at the end.
    pub fn polygon(corners: Vec<P>) -> Self {
        let center = corners[0];
        let radius = corners.iter().map(|&corner| distance(center, corner)).fold(0.0, f64::max);
        Self { center, radius, holds: Box::new(move |p| winding(corners.windows(2), p) != 0) }
    }
}

/// How often a closed outline goes round a point. Sides that are not level with it may be left out.
pub fn winding<'a>(sides: impl Iterator<Item = &'a [P]>, p: P) -> i32 {
    let crossing =
        sides.map(|side| (side[0], side[1])).filter(|(a, b)| (a.1 <= p.1) != (b.1 <= p.1));
    let beyond = crossing.filter(|&(a, b)| mix(a, b, (p.1 - a.1) / (b.1 - a.1)).0 > p.0);
    beyond.map(|(a, b)| if a.1 < b.1 { 1 } else { -1 }).sum()
}

pub fn ellipse(center: P, (a, b): P, from: f64, degrees: f64) -> Vec<P> {
    let at = |t: f64| {
        let angle = (from + degrees * t) / 360.0 * TAU;
        (center.0 + a * angle.cos(), center.1 + b * angle.sin())
    };
    densely(at)
}

/// Samples a curve for t from 0 to 1, most densely at the ends, where caps need true directions.
pub fn densely(at: impl Fn(f64) -> P) -> Vec<P> {
    (0..=1200).map(|i| at((1.0 - (f64::from(i) / 2400.0 * TAU).cos()) / 2.0)).collect()
}

impl Pen {
    /// Returns the pieces of a path's stroke. A closed path repeats its first point at the end.
    pub fn stroke(&self, points: &[P], closed: bool) -> Vec<StrokePiece> {
        let mut points = points.to_vec();
        points.dedup_by(|a, b| distance(*a, *b) < 1e-9);
        let last = points.len() - 1;
        let (leaving, arriving) =
            (heading(points[0], points[1]), heading(points[last - 1], points[last]));
        let total: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        let dashes: Vec<(f64, f64)> =
            match self.dash {
                None => vec![(-1.0, total + 1.0)],
                Some((on, off)) => (0..=((total + 1.0) / (on + off)) as u32)
                    .map(|n| f64::from(n) * (on + off))
                    .map(|d| {
                        if self.cap == "butt" { (d - 0.5, d + on - 0.5) } else { (d, d + on - 1.0) }
                    })
                    .collect(),
            };
        let is_down = |at: f64| dashes.iter().any(|&(start, end)| start < at && at < end);
        let mut pieces = Vec::new();
        let joins_up = closed && is_down(0.0) && is_down(total);
        let mut travelled = 0.0;
        if joins_up {
            pieces.extend(self.join(points[0], arriving, leaving));
        } else if self.cap == "butt" {
            points.push(plus(points[last], arriving, 0.5));
            points.insert(0, plus(points[0], leaving, -0.5));
            travelled = -0.5;
        }
        for (i, pair) in points.windows(2).enumerate() {
            let (direction, length) = (heading(pair[0], pair[1]), distance(pair[0], pair[1]));
            if i > 0 && is_down(travelled) {
                let before = heading(points[i - 1], pair[0]);
                pieces.extend(self.join(pair[0], before, direction));
                // Along a curve, unlike at a corner, the pen's other side swings round as well.
                if self.follows_curve && length.max(distance(points[i - 1], pair[0])) < 0.6 {
                    pieces.extend(self.join(pair[0], direction, before));
                }
            }
            for &(start, end) in &dashes {
                let (from, to) = (start - travelled, end - travelled);
                if from >= length || to <= 0.0 {
                    continue;
                }
                let (tail, head) = (from.max(0.0), to.min(length));
                pieces.push(self.bar(plus(pair[0], direction, tail), direction, head - tail));
                if from >= 0.0 || (i == 0 && !joins_up) {
                    pieces.extend(
                        self.cap(plus(pair[0], direction, tail), (-direction.0, -direction.1)),
                    );
                }
                if to <= length || (i + 2 == points.len() && !joins_up) {
                    pieces.extend(self.cap(plus(pair[0], direction, head), direction));
                }
            }
            travelled += length;
        }
        pieces
    }

    fn bar(&self, start: P, direction: P, length: f64) -> StrokePiece {
        let half = self.width / 2.0;
        let holds = move |p| {
            let (ahead, aside) = seen_from(start, direction, p);
            (0.0..=length).contains(&ahead) && aside.abs() <= half
        };
        StrokePiece {
            center: plus(start, direction, length / 2.0),
            radius: half.hypot(length / 2.0),
            holds: Box::new(holds),
        }
    }

    fn cap(&self, at: P, outwards: P) -> Option<StrokePiece> {
        match self.cap {
            "square" => Some(self.bar(at, outwards, self.width / 2.0)),
            "round" => {
                Self { join: "round", ..*self }.join(at, outwards, (-outwards.0, -outwards.1))
            }
            _ => None,
        }
    }

    /// Returns the join: what lies past the end of one side and before the start of the next.
    fn join(&self, at: P, before: P, after: P) -> Option<StrokePiece> {
        let half = self.width / 2.0;
        let half_turn_cos = distance((-before.0, -before.1), after) / 2.0;
        if half_turn_cos < 1e-9 && self.join != "round" {
            return Some(self.bar(at, before, 0.5));
        }
        let join = if self.join == "miter" && half_turn_cos < 0.25 { "bevel" } else { self.join };
        let outwards = heading(after, before);
        let holds = move |p| {
            let (first, second) = (seen_from(at, before, p), seen_from(at, after, p));
            let within = || match join {
                "round" => distance(at, p) <= half,
                "miter" => first.1.abs() <= half && second.1.abs() <= half,
                _ => seen_from(at, outwards, p).0 <= half * half_turn_cos,
            };
            first.0 >= 0.0 && second.0 <= 0.0 && within()
        };
        let radius = if join == "miter" { half / half_turn_cos } else { half };
        (distance(before, after) > 1e-9).then(|| StrokePiece {
            center: at,
            radius,
            holds: Box::new(holds),
        })
    }
}
