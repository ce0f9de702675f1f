//! Barycentric coordinates, by which Gouraud shading mixes the colours of a triangle's corners.
//!
//! A point P cuts the triangle ABC into PBC, PCA and PAB. The weight of a corner is the area of the
//! part opposite to it, as a share of the whole: 1 at that corner, and 0 along the opposite side.
//! Twice the area of PBC is the cross product (C − B) × (P − B), which is called an edge function.

use super::{Field, Point, answer};

/// A triangle with its edge functions.
#[derive(Clone, Copy)]
pub(crate) struct Triangle {
    pub corners: [Point; 3],
    /// The side opposite to each corner: its start, and the vector to its end. The sides are
    /// directed so that the edge functions are positive inside.
    pub sides: [(Point, Point); 3],
}

impl Triangle {
    pub fn new(corners @ [a, b, c]: [Point; 3]) -> Self {
        let sign = (b - a).cross(c - a).signum();
        let sides = [(b, c), (c, a), (a, b)].map(|(start, end)| (start, (end - start) * sign));
        Self { corners, sides }
    }

    pub fn area(&self) -> f64 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a).abs() / 2.0
    }

    /// Returns the corners' weights at a point, which sum to 1. Beyond a side, the opposite corner
    /// has no weight.
    pub fn weights(&self, point: Point) -> [f64; 3] {
        let areas = self.sides.map(|(start, along)| along.cross(point - start).max(0.0));
        let total: f64 = areas.iter().sum();
        if self.area() > 0.0 && total > 0.0 {
            areas.map(|area| area / total + 0.0)
        } else {
            [1.0 / 3.0; 3]
        }
    }
}

pub(crate) const CORNERS: [Field; 3] = {
    const RULE: &str = "v₁, v₂ and v₃ are the corners, in the order of the question.";
    [answer("v1").rule(RULE), answer("v2").rule(RULE), answer("v3").rule(RULE)]
};

pub(crate) const CORNER_COLORS: [Field; 3] = {
    const RULE: &str = "Write the corner's colour in hexadecimal, as in #ff8000.";
    [
        answer("c1").optional().rule(RULE),
        answer("c2").optional().rule(RULE),
        answer("c3").optional().rule(RULE),
    ]
};

pub(crate) const AREA: Field = answer("area").rule(
    "The area is half of |(v₂ − v₁) × (v₃ − v₁)| = \
     |({v2.x} − {v1.x})·({v3.y} − {v1.y}) − ({v2.y} − {v1.y})·({v3.x} − {v1.x})|.",
);

pub(crate) const WEIGHTS: [Field; 3] = [
    answer("w1").rule("Divide the area of the triangle ({x}, {y}), {v2}, {v3} by {area}."),
    answer("w2").rule("Divide the area of the triangle ({x}, {y}), {v3}, {v1} by {area}."),
    answer("w3").rule("Divide the area of the triangle ({x}, {y}), {v1}, {v2} by {area}."),
];

pub(crate) const COLOR: Field = answer("color").optional().rule(
    "Work out {w1}·{c1} + {w2}·{c2} + {w3}·{c3} for each of red, green and blue, and round it.",
);
