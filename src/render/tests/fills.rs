use proptest::collection::vec;
use proptest::prelude::*;

use super::shapes::shape;
use super::{Log, opened};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::raster::tests::seeded;
use crate::render::shape::{
    CanvasSpec, Connectivity, FillMethod, Geometry, SeedFill, Style, Surface,
};

const WIDTH: i64 = 131;
const HEIGHT: i64 = 6;
const SHADES: [u8; 8] = [255, 255, 255, 255, 255, 250, 100, 0];
const PAINT: Color = Color::rgb(100, 100, 100);

/// The textbook's fill, on the machine's stack.
fn visit(at: Pixel, neighbours: usize, is_open: &dyn Fn(Pixel) -> bool, order: &mut Vec<Pixel>) {
    if is_open(at) && !order.contains(&at) {
        order.push(at);
        let steps = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
        for (dx, dy) in &steps[..neighbours] {
            visit(Pixel::new(at.x + dx, at.y + dy), neighbours, is_open, order);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn both_fills_reach_what_recursion_reaches(
        shades in vec(prop::sample::select(&SHADES), (WIDTH * HEIGHT) as usize),
        x in 0..WIDTH, y in 0..HEIGHT, eight: bool, bounded: bool, tolerance in 4..=5_u8,
    ) {
        let spec = CanvasSpec { width: WIDTH as u32, height: HEIGHT as u32, ..CanvasSpec::default() };
        let index = |p: Pixel| (p.y * WIDTH + p.x) as usize;
        let seed = Pixel::new(x, y);
        let is_open = |p: Pixel| {
            let is_like = |shade: u8| shades[index(p)].abs_diff(shade) <= tolerance;
            spec.window().contains(p)
                && if bounded { !is_like(0) && !is_like(100) } else { is_like(shades[index(seed)]) }
        };
        let mut order = Vec::new();
        visit(seed, if eight { 8 } else { 4 }, &is_open, &mut order);
        let before: Vec<_> = shades.iter().map(|&shade| Color::rgb(shade, shade, shade)).collect();
        let mut after = before.clone();
        order.iter().for_each(|&pixel| after[index(pixel)] = PAINT);

        for using in [FillMethod::Span, FillMethod::Recursive] {
            let connect = if eight { Connectivity::Eight } else { Connectivity::Four };
            let boundary = bounded.then_some(Color::BLACK);
            let fill = Geometry::Fill(SeedFill { seed: seed.into(), boundary, connect, tolerance, using });
            let (mut canvas, mut log) = (opened(spec), Log::default());
            canvas.picture.pixels_mut().copy_from_slice(&before);
            let (fill, mut unobserved) = (shape(fill, Some(PAINT), None, Style::default()), canvas.clone());
            canvas.paint_observed(&fill, &mut log).unwrap();
            unobserved.draw(fill).unwrap();
            prop_assert_eq!(unobserved.picture.pixels(), &after);
            prop_assert_eq!(canvas.picture.pixels(), &after);
            prop_assert!(using == FillMethod::Span || log.chosen == order);
        }
    }
}
