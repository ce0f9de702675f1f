//! Wide and anti-aliased shapes against a supersampled model of the pen.

use proptest::prelude::*;
use proptest::sample::select;

use super::reference::{P, Pen, StrokePiece, densely, ellipse, mix, plus, winding};
use super::{alpha, cells, on_transparent};
use crate::support::seeded;

const SIDE: u32 = 28;

/// A statement, with its ideal outline computed independently of the renderer.
#[derive(Clone, Debug)]
struct Model {
    statement: String,
    paths: Vec<Vec<P>>,
    closed: bool,
    /// Whether the paths stand for curves, whose many small corners are round.
    smooth: bool,
}

fn koch(a: P, e: P, depth: u32) -> Vec<P> {
    if depth == 0 {
        return vec![a, e];
    }
    let (b, d) = (mix(a, e, 1.0 / 3.0), mix(a, e, 2.0 / 3.0));
    let c = turned(b, d, -60.0, 1.0);
    [(a, b), (b, c), (c, d), (d, e)].iter().flat_map(|&(p, q)| koch(p, q, depth - 1)).collect()
}

fn ccurve(a: P, b: P, depth: u32) -> Vec<P> {
    let c = turned(a, b, 45.0, 0.5_f64.sqrt());
    if depth == 0 {
        vec![a, b]
    } else {
        [ccurve(a, c, depth - 1), ccurve(c, b, depth - 1)].concat()
    }
}

/// `p` turned and scaled about a pivot.
fn turned(pivot: P, p: P, degrees: f64, scale: f64) -> P {
    let ((x, y), (sin, cos)) = (plus(p, pivot, -1.0), degrees.to_radians().sin_cos());
    plus(pivot, (x * cos - y * sin, x * sin + y * cos), scale)
}

fn weighted(points: &[P], weights: &[f64]) -> P {
    points.iter().zip(weights).fold((0.0, 0.0), |sum, (&point, &weight)| plus(sum, point, weight))
}

fn model(kind: usize, points: [P; 5], (r, q): P, (from, sweep): P) -> Model {
    let [a, b, c, d, e] = points;
    let (to, ab, bc, ca) = (from + sweep, mix(a, b, 0.5), mix(b, c, 0.5), mix(c, a, 0.5));
    let cubic = |t: f64| {
        let s = 1.0 - t;
        weighted(&points, &[s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t])
    };
    let spline = |t: f64| {
        let piece = ((t * 3.0) as usize).min(2);
        let u = t * 3.0 - piece as f64;
        weighted(&points[piece..], &[(1.0 - u) * (1.0 - u) / 2.0, 0.5 + u - u * u, u * u / 2.0])
    };
    let arc = ellipse(a, (r, q), from, sweep);
    let (statement, paths) = match kind {
        0 => (format!("line {a:?} to {b:?}"), vec![vec![a, b]]),
        1 => (format!("polyline {points:?}"), vec![points.to_vec()]),
        2 => (format!("koch {a:?} to {b:?} depth 2"), vec![koch(a, b, 2)]),
        3 => (format!("ccurve {a:?} to {b:?} depth 3"), vec![ccurve(a, b, 3)]),
        4 => (format!("arc {a:?} radius ({r}, {q}) from {from} to {to}"), vec![arc]),
        5 => (format!("bezier {:?}", [a, b, c, d]), vec![densely(cubic)]),
        6 => (format!("bspline {points:?} degree 2 knots uniform"), vec![densely(spline)]),
        7 => (format!("circle {a:?} radius {r}"), vec![ellipse(a, (r, r), 0.0, 360.0)]),
        8 => (format!("ellipse {a:?} radius ({r}, {q})"), vec![ellipse(a, (r, q), 0.0, 360.0)]),
        9 => (
            format!("sector {a:?} radius ({r}, {q}) from {from} to {to}"),
            vec![[vec![a], arc, vec![a]].concat()],
        ),
        10 => (format!("rect {a:?} to {b:?}"), vec![vec![a, (b.0, a.1), b, (a.0, b.1), a]]),
        11 => (format!("polygon {points:?}"), vec![vec![a, b, c, d, e, a]]),
        12 => (format!("polygon {points:?} rule nonzero"), vec![vec![a, b, c, d, e, a]]),
        _ => (
            format!("gasket {a:?}, {b:?}, {c:?} depth 1"),
            vec![vec![a, ab, ca, a], vec![ab, b, bc, ab], vec![ca, bc, c, ca]],
        ),
    };
    Model { statement, paths, closed: kind >= 7, smooth: (4..=9).contains(&kind) }
}

fn any_pen(widths: &'static [f64]) -> impl Strategy<Value = Pen> {
    let dashes = &[None, None, Some((4.37, 3.13)), Some((1.71, 5.03))][..];
    let (caps, joins) = (&["butt", "round", "square"][..], &["miter", "round", "bevel"][..]);
    (select(widths), select(caps), select(joins), select(dashes))
        .prop_map(|(width, cap, join, dash)| Pen { width, cap, join, dash, follows_curve: false })
}

/// The script, which draws the outline in red and the inside in blue, and the pieces of its stroke.
fn prepare(model: &Model, mut pen: Pen) -> (String, Vec<StrokePiece>) {
    if model.smooth {
        (pen.join, pen.follows_curve) = ("round", true);
    }
    let Pen { width, cap, join, .. } = pen;
    let dash = pen.dash.map_or("solid".into(), |(on, off)| format!("[{on}, {off}]"));
    let mut pieces: Vec<_> =
        model.paths.iter().flat_map(|path| pen.stroke(path, model.closed)).collect();
    let mut script =
        format!("color red width {width} cap {cap} join {join} dash {dash}\n{}", model.statement);
    if model.statement.starts_with("gasket") {
        pieces.extend(model.paths.iter().cloned().map(StrokePiece::polygon));
    } else if model.closed {
        script += " fill blue";
    }
    (script, pieces)
}

/// The fractions of some sample points that show the outline and the inside.
fn coverages(model: &Model, pieces: &[StrokePiece], pixel: P, samples: &[P]) -> P {
    let near: Vec<&StrokePiece> = pieces.iter().filter(|piece| piece.is_near(pixel)).collect();
    let has_inside = model.closed && !model.statement.starts_with("gasket");
    let in_row = |side: &&[P]| {
        side[0].1.min(side[1].1) < pixel.1 + 0.6 && side[0].1.max(side[1].1) > pixel.1 - 0.6
    };
    let sides: Vec<&[P]> = model.paths[0].windows(2).filter(in_row).collect();
    let crosses_pixel = |side: &&[P]| {
        side[0].0.min(side[1].0) < pixel.0 + 0.6 && side[0].0.max(side[1].0) > pixel.0 - 0.6
    };
    let is_inside = |p: P| match winding(sides.iter().copied(), p) {
        turns if model.statement.ends_with("nonzero") => turns != 0,
        turns => turns % 2 != 0,
    };
    let uniform = match has_inside {
        true => (!sides.iter().any(crosses_pixel)).then(|| is_inside(pixel)),
        false => Some(false),
    };
    let (mut outline, mut inside) = (0.0, 0.0);
    for &offset in samples {
        let p = plus(pixel, offset, 1.0);
        if near.iter().any(|piece| (piece.holds)(p)) {
            outline += 1.0;
        } else if uniform.unwrap_or_else(|| is_inside(p)) {
            inside += 1.0;
        }
    }
    (outline / samples.len() as f64, inside / samples.len() as f64)
}

/// A Fibonacci lattice over a pixel: every sample has a row and a column of its own.
fn lattice() -> Vec<P> {
    let place = |n: u32| (f64::from(n % 233) + 0.5) / 233.0 - 0.5;
    (0..233).map(|n| (place(n), place(n * 144))).collect()
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn coverage_is_within_a_sixteenth_of_a_supersampled_reference(
        kind in 0..14_usize,
        points in proptest::array::uniform5((2.0..26.0, 2.0..26.0)),
        radii in (1.0..13.0, 1.0..13.0),
        angles in (-180.0..180.0, 5.0..355.0),
        pen in any_pen(&[0.3, 1.0, 1.0, 2.0, 3.4, 7.0]),
        is_transformed: bool,
    ) {
        let mut model = model(kind, points, radii, angles);
        if is_transformed {
            let skew = |p: P| turned((14.0, 14.0), (p.0, p.1 * 0.75), 25.0, 1.0);
            model.paths.iter_mut().flatten().for_each(|p| *p = skew(*p));
        }
        let (script, pieces) = prepare(&model, pen);
        let transform = if is_transformed { "rotate 25 around (14, 14); scale (1, 0.75)" } else { "" };
        let script = format!("antialias on; {transform}\n{script}");
        let (picture, samples) = (on_transparent(SIDE, SIDE, &script), lattice());
        for (x, y) in cells(&picture) {
            let [red, _, blue, alpha] = picture.get(x, y).unwrap().channels().map(|c| f64::from(c) / 255.0);
            let seen = (red * alpha, blue * alpha);
            let expected = coverages(&model, &pieces, (x.into(), y.into()), &samples);
            let error = (seen.0 - expected.0).abs().max((seen.1 - expected.1).abs());
            prop_assert!(error <= 1.0 / 16.0, "{seen:?}, not {expected:?}, at ({x}, {y}) of\n{script}");
        }
    }

    /// Fractals and gaskets are left out, since they also snap the points that they compute.
    #[test]
    fn a_wide_outline_covers_the_pixel_centres_under_the_pen(
        kind in select(&[0, 1, 4, 5, 6, 7, 8, 9, 10, 11, 12][..]),
        columns in Just((2..26).collect::<Vec<u8>>()).prop_shuffle(),
        rows in Just((2..26).collect::<Vec<u8>>()).prop_shuffle(),
        radii in (1..13_u8, 1..13_u8),
        angles in (-180.0..180.0, 5.0..355.0),
        pen in any_pen(&[1.5, 2.0, 3.0, 4.0, 9.0]),
    ) {
        let points = std::array::from_fn(|i| (columns[i].into(), rows[i].into()));
        let model = model(kind, points, (radii.0.into(), radii.1.into()), angles);
        let (script, pieces) = prepare(&model, pen);
        let picture = on_transparent(SIDE, SIDE, &script);
        let ring = (0..24).map(|n| turned((0.0, 0.0), (0.03, 0.0), f64::from(15 * n + 1), 1.0));
        let around: Vec<P> = ring.chain([(1e-6, 0.0)]).collect();
        for (x, y) in cells(&picture) {
            let [red, _, blue, _] = picture.get(x, y).unwrap().channels().map(|c| f64::from(c) / 255.0);
            // A centre on the very edge may go either way.
            let (outline, inside) = coverages(&model, &pieces, (x.into(), y.into()), &around);
            let on_edge = outline.fract() > 0.0;
            let agrees = on_edge || (red == outline && (blue - inside).abs() < 1.0);
            prop_assert!(agrees, "({x}, {y}) of\n{script}");
        }
    }
}

#[test]
fn an_antialiased_point_is_a_disc() {
    for width in [0.5, 1.0, 2.0, 7.3] {
        let picture =
            on_transparent(12, 12, &format!("point (5.3, 6.1) width {width} antialias on"));
        let disc = StrokePiece::disc((5.3, 6.1), width / 2.0);
        for (x, y) in cells(&picture) {
            let samples =
                lattice().into_iter().map(|offset| plus((x.into(), y.into()), offset, 1.0));
            let expected = samples.filter(|&p| (disc.holds)(p)).count() as f64 / 233.0;
            assert!((f64::from(alpha(&picture, x, y)) / 255.0 - expected).abs() <= 1.0 / 16.0);
        }
    }
}

/// The model knows no fonts, so the reference here is the same text, aliased and 32 times as large.
#[test]
fn antialiased_text_is_a_large_aliased_one_shrunk() {
    for font in ["stroke", "starburst"] {
        let text = format!("cap round join round; text (1.25, 0.75) \"&R\" font {font} size 17");
        let small = on_transparent(28, 20, &format!("antialias on width 1.5; {text}"));
        let enlarge = "translate (16, 16); scale 32; width 48";
        let large = on_transparent(28 * 32, 20 * 32, &format!("{enlarge}; {text}"));
        for (x, y) in cells(&small) {
            let block =
                (0..1024).map(|n| f64::from(alpha(&large, x * 32 + n % 32, y * 32 + n / 32)));
            let error = block.sum::<f64>() / 1024.0 - f64::from(alpha(&small, x, y));
            assert!(error.abs() <= 255.0 / 16.0, "{font} at ({x}, {y})");
        }
    }
}
