use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::recorder::{fast, textbook};
use super::shapes::{any_pixel, any_window, seeded};
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{FillRule, polygon, polygon_spans};
use crate::render::fast::triangle;

/// Counts the edges that cross each pixel's row at the pixel or to its left.
fn by_definition(vertices: &[Pixel], rule: FillRule, window: PixelRect) -> BTreeSet<Pixel> {
    let winding = |p: Pixel| -> i64 {
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        let crossing = edges.map(|(&a, &b)| {
            let (low, high, sign) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
            let [dx, dy] = [high.x - low.x, high.y - low.y].map(i128::from);
            let is_left = dx * i128::from(p.y - low.y) <= dy * i128::from(p.x - low.x);
            sign * i64::from((low.y..high.y).contains(&p.y) && is_left)
        });
        crossing.sum()
    };
    let PixelRect { min, max } = window;
    let all = (min.x..=max.x).flat_map(|x| (min.y..=max.y).map(move |y| Pixel::new(x, y)));
    all.filter(|&p| if rule == FillRule::EvenOdd { winding(p) % 2 != 0 } else { winding(p) != 0 })
        .collect()
}

fn any_vertex() -> impl Strategy<Value = Pixel> + Clone {
    prop_oneof![6 => any_pixel(15), 1 => any_pixel(1_000_000_000)]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_scan_line_fill_follows_its_rule(vertices in vec(any_vertex(), 1..9), window in any_window(16)) {
        for rule in [FillRule::EvenOdd, FillRule::NonZero] {
            let drawn = fast(window, |sink| polygon::fill(&vertices, rule, sink));
            prop_assert_eq!(drawn, by_definition(&vertices, rule, window));
        }
    }

    #[test]
    fn an_observed_scan_line_fill_follows_its_rule(vertices in vec(any_pixel(15), 1..9), window in any_window(16)) {
        let drawn = textbook(window, |sink| polygon::fill(&vertices, FillRule::EvenOdd, sink));
        prop_assert_eq!(drawn, by_definition(&vertices, FillRule::EvenOdd, window));
    }

    #[test]
    fn the_fast_triangle_fill_follows_the_scan_line_rule(corners in [any_vertex(), any_vertex(), any_vertex()], window in any_window(16)) {
        let drawn = fast(window, |sink| triangle::fill(corners, sink));
        prop_assert_eq!(&drawn, &fast(window, |sink| polygon::fill(&corners, FillRule::EvenOdd, sink)));
        prop_assert_eq!(drawn, by_definition(&corners, FillRule::EvenOdd, window));
    }
}

#[test]
fn the_public_polygon_fill_accepts_no_vertices_and_extreme_coordinates() {
    let mut spans = Vec::new();
    let (min, max) = (i32::MIN, i32::MAX);
    for vertices in [&[][..], &[(min, 0), (max, 0), (max, 1), (min, 1)]] {
        polygon_spans(vertices, FillRule::NonZero, |y, xs| spans.push((y, xs)));
    }
    assert_eq!(spans, [(0, min.into()..max.into())]);
}
