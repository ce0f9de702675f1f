//! The fills, images and clips of `snap off`, against integer arithmetic.
//!
//! Lengths are whole tenths, which binary fractions cannot hold, and many edges pass exactly
//! through pixel centres.

use proptest::prelude::*;
use proptest::sample::select;
use scanlang::{Color, Picture};

use super::cells;
use crate::support::{art, render, seeded};

const SIDE: i128 = 41;

/// Statements, and the matrix [a, b, c, d] in tenths by which (x, y) goes to (ax + by, cx + dy).
pub const TRANSFORMS: [(&str, [i128; 4]); 14] = [
    ("scale 1", [10, 0, 0, 10]),
    ("scale 0.1; scale 10", [10, 0, 0, 10]),
    ("scale 1 / 49; scale 49", [10, 0, 0, 10]),
    ("scale 1.5", [15, 0, 0, 15]),
    ("scale 1.3", [13, 0, 0, 13]),
    ("scale (2, 0.5)", [20, 0, 0, 5]),
    ("scale (-1, 1)", [-10, 0, 0, 10]),
    ("scale (1, -1)", [10, 0, 0, -10]),
    ("rotate 90", [0, -10, 10, 0]),
    ("rotate 17; rotate 163", [-10, 0, 0, -10]),
    ("rotate 45; scale sqrt(2)", [10, -10, 10, 10]),
    ("rotate atan2(4, 3)", [6, -8, 8, 6]),
    ("shear (0.5, 0)", [10, 5, 0, 10]),
    ("shear (0, 0.1)", [10, 0, 1, 10]),
];

/// A point of the shape's own plane, in tenths: (u / w, v / w), where w is above 0.
type Homogeneous = [i128; 3];
/// A polynomial of degree 1 or 2, which is below 0 on the inner side of a border.
type Border = Box<dyn Fn(Homogeneous) -> i128>;

#[derive(Clone, Debug)]
struct View {
    origin: &'static str,
    /// The translation from the middle of the canvas, in tenths.
    shift: (i128, i128),
    transforms: [(&'static str, [i128; 4]); 2],
}

impl View {
    fn render(&self, statements: &str) -> Picture {
        let middle = if self.origin == "center" { 0 } else { SIDE / 2 };
        render(&format!(
            "canvas {SIDE}, {SIDE} origin {}; snap off; color none
             translate ({middle}, {middle}) + {}; {}; {}\n{statements}",
            self.origin,
            point(self.shift),
            self.transforms[0].0,
            self.transforms[1].0,
        ))
    }

    /// Takes a pixel, counted from the middle of the canvas, back through the transforms.
    fn invert(&self, x: i128, y: i128) -> Homogeneous {
        let start = [10 * x - self.shift.0, 10 * y - self.shift.1, 1];
        self.transforms.iter().fold(start, |[u, v, w], &(_, [a, b, c, d])| {
            let determinant = a * d - b * c;
            [10 * (d * u - b * v), 10 * (a * v - c * u), determinant * w]
                .map(|it| it * determinant.signum())
        })
    }

    /// Returns whether the pixel at a column and row is within all the borders. A centre that is on
    /// one goes with the points just towards +x, or if those are on it too, just towards +y.
    fn is_inside(&self, borders: &[Border], (column, row): (u32, u32)) -> bool {
        let (x, down) = (i128::from(column) - SIDE / 2, i128::from(row) - SIDE / 2);
        let y = if self.origin == "topleft" { down } else { -down };
        borders.iter().all(|border| {
            let at = |dx, dy| border(self.invert(x + dx, y + dy));
            [at(0, 0), at(1, 0) - at(-1, 0), at(1, 0), at(0, 1)] < [0; 4]
        })
    }
}

fn any_view() -> impl Strategy<Value = View> {
    let shift = || select(&[0, 0, 0, 5, -5, 3][..]);
    let origin = select(&["topleft", "bottomleft", "center"][..]);
    (origin, (shift(), shift()), proptest::array::uniform2(select(&TRANSFORMS[..])))
        .prop_map(|(origin, shift, transforms)| View { origin, shift, transforms })
}

/// A length in tenths, which is most often whole.
fn tenths(low: i128, high: i128) -> impl Strategy<Value = i128> {
    prop_oneof![2 => (low..=high).prop_map(|n| 10 * n), 1 => 10 * low..=10 * high]
}

fn number(tenths: i128) -> f64 {
    tenths as f64 / 10.0
}

fn point((x, y): (i128, i128)) -> String {
    format!("({}, {})", number(x), number(y))
}

/// The half-plane that lies a quarter turn, from +x towards +y, from a direction.
fn half_plane((x, y): (i128, i128), (dx, dy): (i128, i128)) -> Border {
    Box::new(move |[u, v, w]| dy * (u - x * w) - dx * (v - y * w))
}

fn rectangle(min: (i128, i128), max: (i128, i128)) -> Vec<Border> {
    let sides = [(min, (1, 0)), (max, (0, 1)), (max, (-1, 0)), (min, (0, -1))];
    sides.map(|(through, direction)| half_plane(through, direction)).into()
}

fn ellipse((x, y): (i128, i128), a: i128, b: i128) -> Border {
    Box::new(move |[u, v, w]| {
        (b * (u - x * w)).pow(2) + (a * (v - y * w)).pow(2) - (a * b * w).pow(2)
    })
}

/// Statements that fill shapes of half-sizes `a` and `b` about a centre, each with the convex parts
/// whose union it is.
fn shapes((x, y): (i128, i128), a: i128, b: i128) -> Vec<(String, Vec<Vec<Border>>)> {
    let at = |dx, dy| point((x + dx, y + dy));
    let xy = |dx, dy| format!("{} {}", number(x + dx), number(y + dy));
    let (center, radii, rx, ry) = (at(0, 0), point((a, b)), number(a), number(b));
    let rect = format!("rect {} to {}", at(-a, -b), at(a, b));
    let inset = |dx, dy| rectangle((x - a + dx, y - b + dy), (x + a - dx, y + b - dy));
    let r = a.min(b).min(50);
    let corner = |(sx, sy)| vec![ellipse((x + sx * (a - r), y + sy * (b - r)), r, r)];
    let mut rounded = vec![inset(r, 0), inset(0, r)];
    rounded.extend([(1, 1), (1, -1), (-1, 1), (-1, -1)].map(corner));
    let oval = || ellipse((x, y), a, b);
    let bottom = || half_plane((x, y + b), (-1, 0));
    let parabola = || -> Border {
        Box::new(move |[u, v, w]| b * (u - x * w).pow(2) - a * a * (v - y * w) * w)
    };
    vec![
        (rect.clone(), vec![inset(0, 0)]),
        (format!("{rect} width 7 dash dotted"), vec![inset(0, 0)]),
        (format!("{rect} radius {}", number(r)), rounded),
        (
            format!("triangle {}, {}, {}", at(-a, b), at(0, -b), at(a, b)),
            vec![vec![
                half_plane((x, y - b), (a, -2 * b)),
                half_plane((x, y - b), (a, 2 * b)),
                bottom(),
            ]],
        ),
        (format!("circle {center} radius {rx}"), vec![vec![ellipse((x, y), a, a)]]),
        (format!("ellipse {center} radius {radii}"), vec![vec![oval()]]),
        (
            format!("sector {center} radius {radii} from 45 to 180"),
            vec![vec![oval(), half_plane((x, y), (a, b)), half_plane((x, y), (1, 0))]],
        ),
        (format!("sector {center} radius {radii} from 0 to 0"), vec![]),
        (
            format!("arc {center} radius {radii} from 0 to 270"),
            vec![vec![oval(), half_plane((x + a, y), (a, b))]],
        ),
        (
            format!(
                "path \"M {0} A {rx} {ry} 0 1 1 {1} A {rx} {ry} 0 0 1 {0}\"",
                xy(a, 0),
                xy(0, -b)
            ),
            vec![vec![oval()]],
        ),
        (
            format!("bezier {}, {}, {}", at(-a, b), at(0, -b), at(a, b)),
            vec![vec![parabola(), bottom()]],
        ),
        (
            format!("bspline {}, {}, {} degree 2", at(-a, b), at(0, -b), at(a, b)),
            vec![vec![parabola(), bottom()]],
        ),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn an_exact_fill_paints_the_centres_inside_the_true_shape(
        view in any_view(),
        center in (tenths(-3, 3), tenths(-3, 3)),
        (a, b) in (tenths(1, 13), tenths(1, 13)),
    ) {
        for (statement, parts) in shapes(center, a, b) {
            let picture = view.render(&format!("{statement} fill black"));
            for cell in cells(&picture) {
                let is_inside = parts.iter().any(|borders| view.is_inside(borders, cell));
                let expected = if is_inside { Color::BLACK } else { Color::WHITE };
                let seen = picture.get(cell.0, cell.1);
                prop_assert_eq!(seen, Some(expected), "{:?} of {}\n{}", cell, statement, art(&picture).join("\n"));
            }
        }
    }

    #[test]
    fn an_exact_image_is_its_rectangle_cut_into_cells(
        view in any_view(),
        (x, y) in (tenths(-3, 1), tenths(-3, 1)),
        zoom in 1..5_i128,
    ) {
        let sprite = "sprite([\"abc\", \"def\"], \"a\", #100, \"b\", #200, \"c\", #300, \
                      \"d\", #400, \"e\", #500, \"f\", #600)";
        let at = point((x, y));
        let picture = view.render(&format!("scale {zoom}; image {at}, {sprite}"));
        let texels = [0, 1, 2, 3, 4, 5].map(|index| {
            // The image is upright, so its first row has the larger y where y grows upwards.
            let row = if view.origin == "topleft" { index / 3 } else { 1 - index / 3 };
            let min = (zoom * (x + 10 * (index % 3)), zoom * (y + 10 * row));
            let color = Color::rgb(17 * (index as u8 + 1), 0, 0);
            (rectangle(min, (min.0 + 10 * zoom, min.1 + 10 * zoom)), color)
        });
        for cell in cells(&picture) {
            let texel = texels.iter().find(|(borders, _)| view.is_inside(borders, cell));
            let expected = texel.map_or(Color::WHITE, |&(_, color)| color);
            prop_assert_eq!(picture.get(cell.0, cell.1), Some(expected), "{:?}", cell);
        }
        let corner = point((x + 30, y + 20));
        let patterned = format!("rect (0, 0) to {corner} - {at} fill pattern({sprite})");
        prop_assert_eq!(view.render(&format!("scale {zoom}; translate {at}; {patterned}")), picture);
    }

    #[test]
    fn an_exact_clip_keeps_the_centres_inside_the_true_rectangle(
        view in any_view(),
        min in (tenths(-9, 0), tenths(-9, 0)),
        max in (tenths(0, 9), tenths(0, 9)),
    ) {
        let picture = view.render(&format!("clip {} to {}; clear black", point(max), point(min)));
        let borders = rectangle(min, max);
        for cell in cells(&picture) {
            let is_kept = picture.get(cell.0, cell.1) == Some(Color::BLACK);
            prop_assert_eq!(is_kept, view.is_inside(&borders, cell), "{:?}", cell);
        }
    }

    /// The far vertices make edges as shallow as 1 in 30,000.
    #[test]
    fn a_polygon_on_whole_pixels_has_the_pixels_of_the_scanline_fill(
        vertices in prop::collection::vec((prop_oneof![4 => -3..24, 1 => -30_000..30_000], -3..24), 3..8),
        rule in select(&["evenodd", "nonzero"][..]),
    ) {
        let polygon = format!("canvas 20, 20; polygon {vertices:?} color none fill black rule {rule}");
        prop_assert_eq!(art(&render(&format!("{polygon} snap off"))), art(&render(&polygon)));
    }
}

/// Some of these centres are within a thousandth of a pixel of the circle.
#[test]
fn a_large_exact_circle_has_every_centre_right() {
    let picture =
        render("canvas 700, 700; circle (0.3, 0.1) radius 690.7 color none fill black snap off");
    for (x, y) in cells(&picture) {
        let square = (10 * i64::from(x) - 3).pow(2) + (10 * i64::from(y) - 1).pow(2);
        assert_eq!(picture.get(x, y) == Some(Color::BLACK), square < 6907 * 6907, "({x}, {y})");
    }
}
