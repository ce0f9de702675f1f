use crate::base::geometry::Point;
use crate::raster::fractal::Segment;
use crate::render::shape::FractalKind;

fn vertices(curve: FractalKind, depth: u32) -> Vec<Point> {
    let whole = Segment { from: Point::default(), to: Point::new(6.0, 0.0), depth };
    let mut vertices = vec![whole.from];
    curve.generate(whole, &mut |segment| {
        vertices.extend((segment.depth == 0).then_some(segment.to));
        true
    });
    vertices
}

#[test]
fn koch_turns_towards_minus_y_and_the_c_curve_towards_plus_y() {
    let expected = [(0.0, 0.0), (2.0, 0.0), (3.0, -3_f64.sqrt()), (4.0, 0.0), (6.0, 0.0)];
    let errors = vertices(FractalKind::Koch, 1).into_iter().zip(expected);
    assert!(errors.map(|(a, (x, y))| (a - Point::new(x, y)).length()).all(|error| error < 1e-12));
    let expected = [(0.0, 0.0), (0.0, 3.0), (3.0, 3.0), (6.0, 3.0), (6.0, 0.0)];
    assert_eq!(vertices(FractalKind::C, 2), expected.map(|(x, y)| Point::new(x, y)));
}

#[test]
fn a_fractal_curve_stays_within_its_hull() {
    for (curve, depth) in [(FractalKind::Koch, 7), (FractalKind::C, 16)] {
        let [min, _, max, _] =
            curve.hull(Segment { from: Point::default(), to: Point::new(6.0, 0.0), depth });
        for Point { x, y } in vertices(curve, depth) {
            assert!(min.x - 1e-12 <= x && x <= max.x + 1e-12);
            assert!(min.y - 1e-12 <= y && y <= max.y + 1e-12);
        }
    }
}
