use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;

use super::canvas::opened;
use super::recorder::{Log, Recorder};
use super::shapes::{any_pixel, seeded, shape};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::Sink;
use crate::raster::fill::{Region, recursive};
use crate::render::fast;
use crate::render::shape::{
    CanvasSpec, Connectivity, FillMethod, Geometry, SeedFill, Style, Surface,
};

/// The columns, rows and column width of each test grid. Some regions of the first are too large
/// for real recursion. The second has long spans, and more than one block of bits in a row.
const GRIDS: [(i64, i64, i64); 2] = [(131, 12, 1), (11, 3, 97)];
const SHADES: [u8; 8] = [255, 255, 255, 255, 255, 250, 100, 0];
const PAINT: Color = Color::rgb(100, 100, 100);

/// An independent recursive fill.
fn visit(at: Pixel, neighbours: usize, open: &mut BTreeSet<Pixel>, order: &mut Vec<Pixel>) {
    if open.remove(&at) {
        order.push(at);
        let steps = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
        for (dx, dy) in &steps[..neighbours] {
            visit(Pixel::new(at.x + dx, at.y + dy), neighbours, open, order);
        }
    }
}

/// The open pixels, and a sink for those that are filled.
struct Open(BTreeSet<Pixel>, Recorder);

impl Region for Open {
    fn is_open(&mut self, x: i64, y: i64) -> bool {
        self.0.contains(&Pixel::new(x, y))
    }

    fn run_around(&mut self, _: i64, _: i64) -> (i64, i64) {
        unreachable!("only the span fill asks")
    }

    fn next_open(&mut self, y: i64, first: i64, last: i64) -> Option<i64> {
        (first..=last).find(|&x| self.is_open(x, y))
    }

    fn fill(&mut self, y: i64, first: i64, last: i64) {
        (first..=last).for_each(|x| assert!(self.0.remove(&Pixel::new(x, y))));
        self.1.span(y, first, last);
    }

    fn describe(&self) -> String {
        String::new()
    }

    fn sink(&mut self) -> &mut impl Sink {
        &mut self.1
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_explicit_stack_fill_makes_the_same_calls_as_recursion(open in btree_set(any_pixel(6), 60..130), seed in any_pixel(6)) {
        for connect in [Connectivity::Four, Connectivity::Eight] {
            let [mut real, mut own] = [(); 2].map(|()| Open(open.clone(), Recorder::new(PixelRect::EVERYTHING, true)));
            [&mut real, &mut own].into_iter().for_each(|it| recursive::report_start(seed, connect, it));
            recursive::fill(seed.x, seed.y, connect, &mut real, &mut Default::default());
            fast::fill::with_explicit_stack(seed, connect, &mut own).unwrap();
            prop_assert_eq!(real.1.pixels.is_empty(), !open.contains(&seed));
            prop_assert_eq!((real.1.pixels, real.1.log.unwrap().rows), (own.1.pixels, own.1.log.unwrap().rows));
        }
    }

    #[test]
    fn span_and_recursive_fills_match_an_independent_flood_fill(
        cells in vec(select(&SHADES), 131 * 12), (columns, height, stretch) in select(&GRIDS),
        at: u16, eight: bool, bounded: bool, tolerance in 4..=5_u8,
    ) {
        let width = columns * stretch;
        let spec = CanvasSpec { width: width as u32, height: height as u32, ..CanvasSpec::default() };
        let shades: Vec<_> = (0..width * height).map(|i| cells[(i / stretch) as usize]).collect();
        let (index, pixel) = (|p: Pixel| (p.y * width + p.x) as usize, |i| Pixel::new(i % width, i / width % height));
        let seed = pixel(at.into());
        let is_open = |&p: &Pixel| {
            let is_like = |shade: u8| shades[index(p)].abs_diff(shade) <= tolerance;
            if bounded { !is_like(0) && !is_like(100) } else { is_like(shades[index(seed)]) }
        };
        let (mut open, mut order) = ((0..width * height).map(pixel).filter(is_open).collect(), Vec::new());
        visit(seed, if eight { 8 } else { 4 }, &mut open, &mut order);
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
