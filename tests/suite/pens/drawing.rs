//! Random drawings: every statement, with every style and kind of transform.

use proptest::prelude::*;
use proptest::sample::select;

/// Untransformed points lie within this distance of (0, 0) along each axis.
pub const SPREAD: i32 = 18;

/// Statements with `A` to `E` for points, `R` and `Q` for radii, and `S` and `T` for angles.
pub const OPEN: &[&str] = &[
    "point A",
    "line A to B",
    "line A to A",
    "polyline A, B, C, D, E",
    "polyline A, B, A",
    "arc A radius R from S to T",
    "arc A radius (R, Q) from S to T",
    "bezier A, B, C",
    "bezier A, B, C, D, E",
    "bezier A, A, B, B",
    "bspline A, B, C, D, E",
    "bspline A, B, C, D, E degree 2 knots uniform",
    "koch A to B depth 2",
    "koch A to B depth 4",
    "ccurve A to B depth 5",
    "gasket A, B, C depth 2",
    "text A, \"g8\\nж\" font bitmap size 9",
    "text A, \"Ok\" font bitmap size 21 align center",
    "text A, \"R&d\" font stroke size 22 align center",
    "text A, \"K4\" font starburst size 19 align right",
    "text A, \"fjÅ\\n8\" font outline size 23 align center valign middle",
    "text A, \"Ty\" font outline size 9 valign baseline",
    "path \"M\" + xy(A) + \"Q\" + xy(B) + xy(C) + \"T\" + xy(D) + \"M\" + xy(E) + \"h 9\"",
];

/// Open curves that take a `fill` clause.
const CURVES: &[&str] = &[
    "arc A radius R from S to T",
    "arc A radius (R, Q) from S to T",
    "bezier A, B, C, D, E",
    "bspline A, B, C, D, E",
    "path \"M\" + xy(A) + \"C\" + xy(B) + xy(C) + xy(D) + \"M\" + xy(E) + \"l 9 2 -7 8\" rule nonzero",
];

/// Writes a point as path data.
pub const XY: &str = "def xy(p) { return \" \" + p.x + \" \" + p.y }";

/// Closed shapes, which take a `fill` clause.
pub const CLOSED: &[&str] = &[
    "rect A to B",
    "rect A to B radius R",
    "path \"M\" + xy(A) + \"L\" + xy(B) + \"C\" + xy(C) + xy(D) + xy(E) + \"Z\"",
    "path \"M\" + xy(A) + \"a\" + xy((R, Q)) + \" \" + S + \" 1 0 7 -3 L\" + xy(B) + \"Z\"",
    "path \"M\" + xy(A) + \"h 9 a 6 6 0 0 1 6 6 a 15 4 0 0 1 -15 4 z\"",
    "triangle A, B, C",
    "polygon A, B, C, D, E",
    "polygon A, B, C, D, E rule nonzero",
    "circle A radius R",
    "ellipse A radius (R, Q)",
    "sector A radius R from S to T",
    "sector A radius (R, Q) from S to T",
];

const NAMED: &[&str] = &[
    "line A to B using midpoint",
    "line A to B using dda",
    "line A to B using direct",
    "line A to B using wu",
    "polyline A, B, C, D using wu",
    "triangle A, B, C using wu fill ink",
    "koch A to B depth 2 using dda",
    "circle A radius R using bresenham",
    "circle A radius R using dda fill ink",
    "circle A radius R using polynomial",
    "circle A radius R using trigonometric",
    "ellipse A radius (R, Q) using polynomial fill ink",
    "ellipse A radius (R, Q) using trigonometric",
    "arc A radius R from S to T using dda",
    "sector A radius R from S to T using trigonometric",
    "bezier A, B, C, D using dda",
];

const TRANSFORMS: &[&str] = &[
    "rotate 90",
    "rotate 33",
    "rotate 225",
    "scale 1.5",
    "scale (0.5, -1.25)",
    "scale (1, 0)",
    "scale 0",
    "shear (0.5, 0)",
    "shear (1, 1)",
];

/// One statement, and the style and transform before it. It paints in the colour named `ink`.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub statement: String,
    pub style: String,
    transform: Option<&'static str>,
    /// The points in quarters of a pixel, which stay exact when they move.
    points: [(i32, i32); 5],
    radii: (i32, i32),
    angles: (i32, i32),
}

impl Drawing {
    /// The script that draws it with its (0, 0) at a pixel, by adding to every coordinate.
    pub fn at(&self, x: i32, y: i32) -> String {
        let quarters = |count: i32| f64::from(count) / 4.0;
        let mut script = String::new();
        for (name, (dx, dy)) in ["A", "B", "C", "D", "E"].iter().zip(self.points) {
            script +=
                &format!("let {name} = ({}, {}); ", quarters(4 * x + dx), quarters(4 * y + dy));
        }
        let (r, q, (s, t)) = (quarters(self.radii.0), quarters(self.radii.1), self.angles);
        script += &format!("let R = {r}; let Q = {q}; let S = {s}; let T = {t}\n");
        if let Some(transform) = self.transform {
            script += &format!("{transform} around ({x}, {y})\n");
        }
        format!("{script}color ink {}\n{}\n", self.style, self.statement)
    }
}

/// Any statement in any style.
pub fn any_drawing() -> impl Strategy<Value = Drawing> {
    let closed =
        (select([CLOSED, CURVES].concat()), select(&["", " fill ink", " fill ink color none"][..]))
            .prop_map(|(statement, paint)| format!("{statement}{paint}"));
    let statement = prop_oneof![
        3 => select(OPEN).prop_map(String::from),
        3 => closed,
        1 => select(NAMED).prop_map(String::from),
    ];
    drawing(statement, &["solid", "solid", "dashed", "dotted", "[5, 2, 0, 3]", "[1.5, 2.25]"])
}

pub fn drawing(
    statement: impl Strategy<Value = String>,
    dashes: &'static [&'static str],
) -> impl Strategy<Value = Drawing> {
    let style = (
        select(&[0.4, 1.0, 1.0, 1.0, 1.1, 2.0, 3.0, 4.5, 11.0][..]),
        select(&["butt", "round", "square"][..]),
        select(&["miter", "round", "bevel"][..]),
        select(dashes),
        select(&["off", "off", "on", "on", "soft"][..]),
        select(&["round", "floor", "off"][..]),
    )
        .prop_map(|(width, cap, join, dash, antialias, snap)| {
            format!(
                "width {width} cap {cap} join {join} dash {dash} antialias {antialias} snap {snap}"
            )
        });
    let coordinate =
        || prop_oneof![(-SPREAD..=SPREAD).prop_map(|n| 4 * n), -4 * SPREAD..=4 * SPREAD];
    let points = proptest::array::uniform5((coordinate(), coordinate()));
    let angle = || prop_oneof![(-4..8).prop_map(|n| 45 * n), -400..400];
    let transform = proptest::option::weighted(0.4, select(TRANSFORMS));
    (statement, style, transform, points, (0..64, 0..64), (angle(), angle())).prop_map(
        |(statement, style, transform, points, radii, angles)| Drawing {
            statement,
            style,
            transform,
            points,
            radii,
            angles,
        },
    )
}
